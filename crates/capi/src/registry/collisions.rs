//! Collision keys and the exact pair test, under one table or several.

use alloc::boxed::Box;
use core::ffi::c_char;
use core::ptr;

use idnaprops_registry::{Collision, KEY_FORMAT_VERSION, Zone};

use super::load::{boxed, idna_table, table_of};
use super::options::{Settings, idna_table_options};
use super::status::{IDNA_E_TABLE_COLLISION, IDNA_E_TABLE_MEMORY, IDNA_E_TABLE_TOO_COMPLEX};
use super::text::write_digest;
use crate::pointers::{TextOut, items, store};
use crate::status::{IDNA_E_NULL, IDNA_OK, idna_status};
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

/// The tables under which one zone takes registrations. Threads may share it.
pub struct idna_table_set(Zone<'static>);

type Tables<'a> = Result<&'a Zone<'a>, idna_status>;

pub(super) unsafe fn set_of<'a>(set: *const idna_table_set) -> Tables<'a> {
    // SAFETY: a handle that is not NULL came from idna_table_set_new, and is not yet freed.
    unsafe { set.as_ref() }.map(|set| &set.0).ok_or(IDNA_E_NULL)
}

/// Calls `answer` with the table as a set of one.
#[inline(always)]
unsafe fn alone(
    table: *const idna_table,
    answer: impl FnOnce(Tables<'_>) -> idna_status,
) -> idna_status {
    // SAFETY: the header's contract.
    let set = core::mem::ManuallyDrop::new(unsafe { table_of(table) }.map(|table| table.alone()));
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

/// Joins the tables of one zone, for a key that spans them all. Their order does not matter to the
/// key. It allocates, and the tables must outlive the set. `*set` is NULL after any failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_new(
    tables: *const *mut idna_table,
    count: usize,
    set: *mut *mut idna_table_set,
) -> idna_status {
    // SAFETY: the header's contract.
    let make = || unsafe {
        let handles = items(tables, count)?;
        if set.is_null() || handles.is_empty() || handles.contains(&ptr::null_mut()) {
            return Err(IDNA_E_NULL);
        }
        let tables = handles.iter().flat_map(|&handle| table_of(handle));
        boxed(idna_table_set(Zone::collect(tables).or(Err(IDNA_E_TABLE_MEMORY))?))
    };
    let outcome = make();
    // SAFETY: the header's contract.
    unsafe { store(set, outcome.unwrap_or(ptr::null_mut())) };
    outcome.err().unwrap_or(IDNA_OK)
}

/// Frees a set, but not its tables. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_free(set: *mut idna_table_set) {
    if !set.is_null() {
        // SAFETY: `boxed` allocated it as a `Box` would.
        drop(unsafe { Box::from_raw(set) });
    }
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

/// A digest of the key fingerprint and of each table's fingerprint, in order. While it stays the
/// same, so does every answer that needs no language. It reads all the tables on each call.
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
