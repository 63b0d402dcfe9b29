//! Listing, counting and testing variants.

use core::ffi::c_char;
use core::mem::MaybeUninit;

use idnaprops_registry::{Dispositions, Evaluation, Label, Stop, Table, Variant};

use super::check::IDNA_TABLE_LABEL_CAPACITY;
use super::load::{idna_table, table_of};
use super::options::{Settings, idna_table_options};
use super::status::{self, IDNA_E_TABLE_NOT_VARIANT, IDNA_E_TABLE_TOO_COMPLEX};
use super::text::{array, of_table};
use crate::pointers::{slots, store};
use crate::status::{IDNA_E_BUFFER, idna_status};

/// A variant of a label.
#[repr(C)]
pub struct idna_table_variant {
    /// IDNA_OK, or IDNA_E_TABLE_VARIANT_CONFLICT if it also arises with another disposition.
    pub status: idna_status,
    /// 0.
    pub reserved: u32,
    /// Its disposition, never "invalid". In a conflict, that of the action that comes first.
    pub disposition: *const c_char,
    /// The length of `label`.
    pub len: usize,
    /// The variant, as NUL-terminated Unicode text.
    pub label: [c_char; IDNA_TABLE_LABEL_CAPACITY],
}

impl idna_table_variant {
    pub(super) fn new(table: &Table, Variant { label, disposition }: Variant<'_>) -> Self {
        let (label, len) = array(&label);
        Self {
            status: status::of_conflict(disposition.conflicting),
            reserved: 0,
            disposition: of_table(table, disposition.name),
            len,
            label,
        }
    }
}

/// How far a list of variants has come. Start from IDNA_TABLE_CURSOR_INIT, and keep the table,
/// label and flags the same. Its fields are private.
#[repr(C)]
pub struct idna_table_cursor {
    started: u32,
    conflicting: u32,
    len: u32,
    place: [u32; 69],
}

impl idna_table_cursor {
    const START: Self = Self { started: 0, conflicting: 0, len: 0, place: [0; 69] };

    fn place(&self) -> Option<Label> {
        Label::from_code_points(self.place.get(..self.len as usize)?).filter(|_| self.started != 0)
    }

    fn move_to(&mut self, place: &Label) {
        (self.started, self.len) = (1, place.code_points().len() as u32);
        self.place.iter_mut().zip(place.code_points()).for_each(|(slot, &it)| *slot = it);
    }
}

/// The variants that a caller asks for.
pub(super) struct Search<'a> {
    pub evaluation: &'a Evaluation<'a>,
    pub wanted: Dispositions<'a>,
    pub budget: u64,
}

impl<'a> Search<'a> {
    fn all(evaluation: &'a Evaluation<'a>, settings: Settings) -> Self {
        Self { evaluation, wanted: Dispositions::ALL, budget: settings.budget }
    }

    /// Fills `out` from the cursor on, and counts in `written`.
    pub fn list_into<T>(
        &self,
        cursor: Option<&mut idna_table_cursor>,
        out: &mut [MaybeUninit<T>],
        written: &mut usize,
        convert: impl Fn(&Table, Variant<'_>) -> T,
    ) -> Result<idna_status, idna_status> {
        let mut own_cursor = idna_table_cursor::START;
        let cursor = cursor.unwrap_or(&mut own_cursor);
        let mut search = self.evaluation.variants_with(self.wanted, self.budget);
        cursor.place().iter().for_each(|place| search.resume(place));
        loop {
            let found = search.next();
            cursor.conflicting |= u32::from(search.conflicts_left_out() != 0);
            let Some(found) = found else { break };
            let variant = found.map_err(|stop| {
                if stop == Stop::BudgetSpent {
                    cursor.move_to(search.place());
                }
                status::of_stop(stop)
            })?;
            out.get_mut(*written)
                .ok_or(IDNA_E_BUFFER)?
                .write(convert(self.evaluation.table(), variant));
            *written += 1;
            cursor.conflicting |= u32::from(variant.disposition.conflicting);
            cursor.move_to(search.place());
        }
        Ok(status::of_conflict(cursor.conflicting != 0))
    }

    /// Stores the bound, and the count too if the caller wants it.
    pub unsafe fn count(
        &self,
        count: *mut u64,
        bound: *mut f64,
    ) -> Result<idna_status, idna_status> {
        let mut search = self.evaluation.variants_with(self.wanted, self.budget);
        // SAFETY: the header's contract.
        unsafe {
            store(bound, search.bound());
            let counted = (!count.is_null()).then(|| search.tally());
            let counted = counted.transpose().map_err(status::of_stop)?.unwrap_or_default();
            store(count, counted.variants);
            Ok(status::of_conflict(counted.conflicts != 0))
        }
    }
}

/// Calls `answer` if the label is eligible.
#[inline(always)]
unsafe fn with_eligible(
    table: *const idna_table,
    (label, len): (*const c_char, usize),
    options: *const idna_table_options,
    answer: impl FnOnce(&Evaluation<'_>, Settings) -> Result<idna_status, idna_status>,
) -> idna_status {
    let run = || {
        // SAFETY: the header's contract.
        let (table, settings) = unsafe { (table_of(table)?, Settings::read(options)?) };
        // SAFETY: the header's contract.
        let label = unsafe { settings.label(label, len) }?;
        let evaluation = table.evaluate(&label, settings.checks);
        match evaluation.verdict() {
            verdict if verdict.is_eligible() => answer(&evaluation, settings),
            verdict => Err(status::of_verdict(&verdict)),
        }
    };
    let (Ok(status) | Err(status)) = run();
    status
}

/// Lists the label itself and then its other variants in code point order, leaving out invalid
/// ones. `*count` is how many this call wrote. The work is in proportion to that, not to their
/// total. `cursor` may be NULL, for the first ones only.
///
/// At the end of the list it returns IDNA_OK, or IDNA_E_TABLE_VARIANT_CONFLICT if any variant had
/// that status. After IDNA_E_BUFFER (more follow) or IDNA_E_TABLE_BUDGET, another call with the
/// cursor goes on. An invalid label has no variants, and gets the status of idna_table_check.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_variants(
    table: *const idna_table,
    label: *const c_char,
    len: usize,
    cursor: *mut idna_table_cursor,
    out: *mut idna_table_variant,
    capacity: usize,
    count: *mut usize,
    options: *const idna_table_options,
) -> idna_status {
    let mut written = 0;
    // SAFETY: the header's contract.
    unsafe {
        let status = with_eligible(table, (label, len), options, |evaluation, settings| {
            let (search, out) = (Search::all(evaluation, settings), slots(out, capacity)?);
            search.list_into(cursor.as_mut(), out, &mut written, idna_table_variant::new)
        });
        store(count, written);
        status
    }
}

/// Counts what idna_table_variants lists. `*count` holds with IDNA_OK and with
/// IDNA_E_TABLE_VARIANT_CONFLICT, and is otherwise 0. `*bound` is an upper bound on it even after
/// IDNA_E_TABLE_BUDGET; with `count` NULL, only the bound is worked out, which is quick.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_count_variants(
    table: *const idna_table,
    label: *const c_char,
    len: usize,
    count: *mut u64,
    bound: *mut f64,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        store(count, 0);
        store(bound, 0.0);
        with_eligible(table, (label, len), options, |evaluation, settings| {
            Search::all(evaluation, settings).count(count, bound)
        })
    }
}

/// Whether `other` is a variant of `label`, without listing any. If so it returns IDNA_OK or
/// IDNA_E_TABLE_VARIANT_CONFLICT, and `*disposition` is that of `other` as this variant. If not it
/// returns IDNA_E_TABLE_NOT_VARIANT, or why a label is invalid, and `*disposition` is "invalid".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_is_variant(
    table: *const idna_table,
    label: *const c_char,
    len: usize,
    other: *const c_char,
    other_len: usize,
    disposition: *mut *const c_char,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        store(disposition, c"invalid".as_ptr());
        with_eligible(table, (label, len), options, |evaluation, settings| {
            let found = evaluation.disposition_of(&settings.label(other, other_len)?);
            let found = found.or(Err(IDNA_E_TABLE_TOO_COMPLEX))?.ok_or(IDNA_E_TABLE_NOT_VARIANT)?;
            store(disposition, of_table(evaluation.table(), found.name));
            Ok(status::of_conflict(found.conflicting))
        })
    }
}
