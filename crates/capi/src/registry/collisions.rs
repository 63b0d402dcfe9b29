//! Collision keys and the exact pair test, under one table or several.

use core::ffi::c_char;

use idnaprops_registry::{Collision, KEY_FORMAT_VERSION, Zone};

use super::load::{idna_table, table_of};
use super::options::{Settings, idna_table_options};
use super::set::{idna_table_set, view_of};
use super::status::{IDNA_E_TABLE_COLLISION, IDNA_E_TABLE_TOO_COMPLEX};
use super::text::write_digest;
use crate::pointers::{TextOut, store};
use crate::status::{IDNA_OK, idna_status};
use crate::text::write;

/// The version of the collision key's definition. It is part of each key fingerprint.
pub const IDNA_TABLE_KEY_VERSION: u32 = 1;

const _: () = assert!(IDNA_TABLE_KEY_VERSION == KEY_FORMAT_VERSION);

/// The labels do not collide.
pub const IDNA_TABLE_NO_COLLISION: u32 = 0;
/// The second label is a variant of the first, or is the same label.
pub const IDNA_TABLE_SECOND_IS_VARIANT: u32 = 1;
/// The first label is a variant of the second, but not the second of the first.
pub const IDNA_TABLE_FIRST_IS_VARIANT: u32 = 2;
/// Neither is a variant of the other, but their indexes are equal.
pub const IDNA_TABLE_SAME_INDEX: u32 = 3;

type Tables<'a> = Result<&'a Zone<'a>, idna_status>;

unsafe fn set_of<'a>(set: *const idna_table_set) -> Tables<'a> {
    // SAFETY: the header's contract.
    Ok(unsafe { view_of(set) }?.zone)
}

/// Calls `answer` with the table as a set of one.
#[inline(always)]
unsafe fn alone(
    table: *const idna_table,
    answer: impl FnOnce(Tables<'_>) -> idna_status,
) -> idna_status {
    // SAFETY: the header's contract.
    let set = core::mem::ManuallyDrop::new(unsafe { table_of(table) }.map(Zone::of));
    // A set of one owns nothing, and leaving out its drop keeps `free` off this path.
    answer(set.as_ref().map_err(|&status| status))
}

unsafe fn key(
    tables: Tables<'_>,
    (label, len): (*const c_char, usize),
    out: Result<TextOut<'_>, idna_status>,
    options: *const idna_table_options,
) -> idna_status {
    let run = || {
        // SAFETY: the header's contract.
        let (tables, out, label) =
            (tables?, out?, unsafe { Settings::read(options)?.label(label, len) }?);
        let key = tables.key(&label).or(Err(IDNA_E_TABLE_TOO_COMPLEX))?;
        write(out, key.code_points().iter().copied())
    };
    run().err().unwrap_or(IDNA_OK)
}

unsafe fn collide(
    tables: Tables<'_>,
    [first, second]: [(*const c_char, usize); 2],
    how: *mut u32,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    let run = || unsafe {
        let (tables, settings) = (tables?, Settings::read(options)?);
        let (first, second) =
            (settings.label(first.0, first.1)?, settings.label(second.0, second.1)?);
        Ok(
            match tables
                .collision(&first, &second, settings.checks)
                .or(Err(IDNA_E_TABLE_TOO_COMPLEX))?
            {
                None => IDNA_TABLE_NO_COLLISION,
                Some(Collision::SecondIsVariant(_)) => IDNA_TABLE_SECOND_IS_VARIANT,
                Some(Collision::FirstIsVariant(_)) => IDNA_TABLE_FIRST_IS_VARIANT,
                Some(Collision::SameIndex) => IDNA_TABLE_SAME_INDEX,
            },
        )
    };
    let outcome = run();
    // SAFETY: the header's contract.
    unsafe { store(how, outcome.unwrap_or(IDNA_TABLE_NO_COLLISION)) };
    match outcome {
        Ok(IDNA_TABLE_NO_COLLISION) => IDNA_OK,
        Ok(_) => IDNA_E_TABLE_COLLISION,
        Err(status) => status,
    }
}

fn key_fingerprint(tables: Tables<'_>, out: Result<TextOut<'_>, idna_status>) -> idna_status {
    tables.and_then(|tables| write_digest(out?, tables.key_fingerprint())).err().unwrap_or(IDNA_OK)
}

/// Writes a label's collision key, as Unicode text that may be empty. Labels that collide always
/// have equal keys; for equal keys, idna_table_collide decides. Any label that can be read has a
/// key, valid or not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_key(
    table: *const idna_table,
    label: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        alone(table, |set| key(set, (label, len), TextOut::new(out, capacity, out_len), options))
    }
}

/// The exact pair test. It returns IDNA_E_TABLE_COLLISION if either label is a variant of the other
/// or their indexes are equal, and IDNA_OK if not. `*how` is IDNA_TABLE_NO_COLLISION or one of the
/// three values after it. An invalid label has no variants and no index, but may be a variant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_collide(
    table: *const idna_table,
    first: *const c_char,
    first_len: usize,
    second: *const c_char,
    second_len: usize,
    how: *mut u32,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        alone(table, |set| collide(set, [(first, first_len), (second, second_len)], how, options))
    }
}

/// A digest of all that decides the keys. Store it with them, and rebuild them when it changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_key_fingerprint(
    table: *const idna_table,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { alone(table, |set| key_fingerprint(set, TextOut::new(out, capacity, out_len))) }
}

/// Like idna_table_key, across all the tables of a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_key(
    set: *const idna_table_set,
    label: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { key(set_of(set), (label, len), TextOut::new(out, capacity, out_len), options) }
}

/// Like idna_table_collide: a variant under any table counts, as do equal indexes under any two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_collide(
    set: *const idna_table_set,
    first: *const c_char,
    first_len: usize,
    second: *const c_char,
    second_len: usize,
    how: *mut u32,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { collide(set_of(set), [(first, first_len), (second, second_len)], how, options) }
}

/// Like idna_table_key_fingerprint, for the keys of a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_key_fingerprint(
    set: *const idna_table_set,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { key_fingerprint(set_of(set), TextOut::new(out, capacity, out_len)) }
}

/// A digest of the key fingerprint and of each table's fingerprint, in order, and of the policies.
/// While it stays the same, so does every answer that needs no language. It reads all the tables on
/// each call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_fingerprint(
    set: *const idna_table_set,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
) -> idna_status {
    // SAFETY: the header's contract.
    let write = || unsafe {
        write_digest(TextOut::new(out, capacity, out_len)?, set_of(set)?.fingerprint())
    };
    write().err().unwrap_or(IDNA_OK)
}
