//! A label under all the tables of a set: which take it, and its variants and other relatives.

use core::ffi::c_char;

use idnaprops_registry::{Checks, Dispositions, Kinship, Label, Scope, Table, Variant, Zone};

use super::check::{IDNA_TABLE_LABEL_CAPACITY, idna_table_verdict};
use super::collisions::{
    IDNA_TABLE_FIRST_IS_VARIANT, IDNA_TABLE_NO_COLLISION, IDNA_TABLE_SAME_INDEX,
    IDNA_TABLE_SECOND_IS_VARIANT,
};
use super::options::{Settings, idna_table_options};
use super::set::{idna_table_set, view_of};
use super::status::{
    self, IDNA_E_TABLE_COLLISION, IDNA_E_TABLE_DISPOSITION, IDNA_E_TABLE_LANGUAGE,
    IDNA_E_TABLE_TOO_COMPLEX,
};
use super::text::{a_label_array, array, of_table, optional};
use super::variants::{self, idna_table_cursor, idna_table_variant};
use crate::pointers::{TextOut, slots, store, text};
use crate::status::{IDNA_OK, idna_status};
use crate::text::write;

/// In place of the number of a table or a registration: there is none.
pub const IDNA_TABLE_NONE: usize = 0xFFFF_FFFF;
/// A capacity that holds any A-label.
pub const IDNA_TABLE_A_LABEL_CAPACITY: usize = 64;
/// The two are one label, in any spelling. Only idna_table_set_relate tells this from a variant.
pub const IDNA_TABLE_SAME_LABEL: u32 = 4;

/// What the tables of a set say of a label. Tables are numbered from 0, as the set was given them.
#[repr(C)]
pub struct idna_table_answer {
    /// The verdict of `table`.
    pub verdict: idna_table_verdict,
    /// The label's own table, which is the first that takes it; or else the one that comes nearest.
    /// It is IDNA_TABLE_NONE if no table was asked, or IDNA2008 or a policy refuses the label.
    pub table: usize,
    /// How many tables take the label.
    pub table_count: usize,
    /// The label as Unicode text. This and the next two are empty if IDNA2008 refuses the label.
    pub u_label: [c_char; IDNA_TABLE_LABEL_CAPACITY],
    /// The spelling to store: its A-label, or ASCII in lower case.
    pub a_label: [c_char; IDNA_TABLE_A_LABEL_CAPACITY],
    /// Its collision key across all the tables, whatever the language.
    pub key: [c_char; IDNA_TABLE_LABEL_CAPACITY],
    /// 0.
    pub reserved: [u32; 8],
}

impl idna_table_answer {
    fn new(verdict: idna_table_verdict) -> Self {
        Self {
            verdict,
            table: IDNA_TABLE_NONE,
            table_count: 0,
            u_label: [0; IDNA_TABLE_LABEL_CAPACITY],
            a_label: [0; IDNA_TABLE_A_LABEL_CAPACITY],
            key: [0; IDNA_TABLE_LABEL_CAPACITY],
            reserved: [0; 8],
        }
    }

    /// Fills in the answer, and shows `note` each table that takes the label, after how many did.
    pub(super) fn fill(
        &mut self,
        zone: &Zone<'_>,
        text: &[u8],
        scope: Scope<'_>,
        checks: Checks,
        note: &mut dyn FnMut(usize, usize),
    ) -> Result<Label, idna_status> {
        let label = Label::parse(text, checks).map_err(|error| {
            self.verdict = idna_table_verdict::unreadable(error, text);
            self.verdict.status
        })?;
        let answer = zone.check(&label, scope, checks);
        self.verdict.status = status::of_refusal(answer.refusal());
        if let Some(evaluation) = answer.deciding_evaluation() {
            self.verdict.explain(evaluation, text);
        }
        if answer.passes_checks() {
            let key = zone.key(&label).or(Err(IDNA_E_TABLE_TOO_COMPLEX))?;
            (self.u_label, self.a_label, self.key) =
                (array(&label).0, a_label_array(&label), array(&key).0);
            self.table =
                answer.deciding_evaluation().and(answer.table()).unwrap_or(IDNA_TABLE_NONE);
        }
        for table in answer.tables() {
            note(self.table_count, table);
            self.table_count += 1;
        }
        Ok(label)
    }
}

/// Runs `decide` on an empty answer, and gives that to the caller. A failure becomes its status.
#[inline(always)]
pub(super) unsafe fn with_answer(
    place: *mut idna_table_answer,
    decide: impl FnOnce(&mut idna_table_answer) -> Result<idna_status, idna_status>,
) -> idna_status {
    let mut answer = idna_table_answer::new(IDNA_OK.into());
    let status = decide(&mut answer).unwrap_or_else(|failure| {
        answer.verdict.status = failure;
        failure
    });
    // SAFETY: the header's contract.
    unsafe { store(place, answer) };
    status
}

/// Judges a U-label or an A-label under the tables that declare `language`, a NUL-terminated tag in
/// any letter case, or under all if that is NULL or empty. It returns IDNA_OK if any takes it, and
/// otherwise the nearest refusal, IDNA_E_TABLE_LANGUAGE or IDNA_E_TABLE_IDN_ONLY. `tables` gets the
/// numbers of those that take it, as far as `capacity` goes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_check(
    set: *const idna_table_set,
    label: *const c_char,
    len: usize,
    language: *const c_char,
    tables: *mut usize,
    capacity: usize,
    options: *const idna_table_options,
    answer: *mut idna_table_answer,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        with_answer(answer, |answer| {
            let (view, checks) = (view_of(set)?, Settings::read(options)?.checks);
            let tables = slots(tables, capacity)?;
            let note = &mut |at: usize, table| _ = tables.get_mut(at).map(|slot| slot.write(table));
            answer.fill(
                view.zone,
                text(label, len)?,
                view.scope(optional(language)),
                checks,
                note,
            )?;
            Ok(answer.verdict.status)
        })
    }
}

/// Writes the spelling in which to store a label: its A-label, or ASCII in lower case. No rule is
/// applied but that of length, so a name that has become invalid keeps its spelling.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_a_label(
    label: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
) -> idna_status {
    // SAFETY: the header's contract.
    let run = || unsafe {
        let out = TextOut::new(out, capacity, out_len)?;
        let label = Settings::read(core::ptr::null())?.label(label, len)?;
        let a_label = label.a_label().ok_or(idnaprops::Rule::LabelTooLong as idna_status)?;
        write(out, a_label.as_bytes().iter().map(|&byte| byte.into()))
    };
    run().err().unwrap_or(IDNA_OK)
}

/// What the second of two labels is to the first.
#[repr(C)]
pub struct idna_table_relation {
    /// IDNA_TABLE_NO_COLLISION, one of the three values after it, or IDNA_TABLE_SAME_LABEL.
    pub how: u32,
    /// 1 if the holder of the first may have the second: the first's own table makes it a variant
    /// with one of IDNA_TABLE_ALLOCATABLE. Otherwise 0.
    pub allocatable: u32,
    /// The table that relates them, or IDNA_TABLE_NONE.
    pub table: usize,
    /// The disposition of the one that is a variant, or "".
    pub disposition: *const c_char,
    /// 0.
    pub reserved: [u32; 4],
}

/// Like idna_table_set_collide, and says more. `language` is the one that the first label is
/// registered with, as for idna_table_set_check; its own table is asked before the others. If no
/// table declares it, the status is IDNA_E_TABLE_LANGUAGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_relate(
    set: *const idna_table_set,
    first: *const c_char,
    first_len: usize,
    language: *const c_char,
    second: *const c_char,
    second_len: usize,
    options: *const idna_table_options,
    relation: *mut idna_table_relation,
) -> idna_status {
    let mut found = idna_table_relation {
        how: IDNA_TABLE_NO_COLLISION,
        allocatable: 0,
        table: IDNA_TABLE_NONE,
        disposition: c"".as_ptr(),
        reserved: [0; 4],
    };
    // SAFETY: the header's contract.
    let mut run = || unsafe {
        let (view, settings) = (view_of(set)?, Settings::read(options)?);
        let (zone, scope) = (view.zone, view.scope(optional(language)));
        let (first, second) =
            (settings.label(first, first_len)?, settings.label(second, second_len)?);
        zone.within(scope).next().ok_or(IDNA_E_TABLE_LANGUAGE)?;
        let related = zone.relation(&first, scope, &second, settings.checks);
        let Some(related) = related.or(Err(IDNA_E_TABLE_TOO_COMPLEX))? else { return Ok(IDNA_OK) };
        found.how = match related.kinship {
            Kinship::Same => IDNA_TABLE_SAME_LABEL,
            Kinship::Variant => IDNA_TABLE_SECOND_IS_VARIANT,
            Kinship::Reverse => IDNA_TABLE_FIRST_IS_VARIANT,
            _ => IDNA_TABLE_SAME_INDEX,
        };
        found.allocatable = related.is_allocatable.into();
        found.table = related.table.unwrap_or(IDNA_TABLE_NONE);
        if let Some((table, disposition)) = zone.tables().get(found.table).zip(related.disposition)
        {
            found.disposition = of_table(table, disposition.name);
        }
        Ok(IDNA_E_TABLE_COLLISION)
    };
    let (Ok(status) | Err(status)) = run();
    // SAFETY: the header's contract.
    unsafe { store(relation, found) };
    status
}

/// A variant in both forms.
#[repr(C)]
pub struct idna_table_set_variant {
    /// Its Unicode text and disposition.
    pub variant: idna_table_variant,
    /// Its A-label, or ASCII. With IDNA_TABLE_FLAG_TABLE_ONLY it is empty if that is too long.
    pub a_label: [c_char; IDNA_TABLE_A_LABEL_CAPACITY],
}

/// Calls `answer` with the label under its own table, if it is eligible there.
#[inline(always)]
unsafe fn under_own_table(
    set: *const idna_table_set,
    (label, len): (*const c_char, usize),
    [language, dispositions]: [*const c_char; 2],
    options: *const idna_table_options,
    answer: impl FnOnce(variants::Search<'_>) -> Result<idna_status, idna_status>,
) -> idna_status {
    // SAFETY: the header's contract.
    let run = || unsafe {
        let (view, settings) = (view_of(set)?, Settings::read(options)?);
        let wanted = optional(dispositions).map_or(Dispositions::ALL, Dispositions::only);
        if view.zone.unknown_disposition(wanted).is_some() {
            return Err(IDNA_E_TABLE_DISPOSITION);
        }
        let label = settings.label(label, len)?;
        let own = view.zone.check(&label, view.scope(optional(language)), settings.checks);
        let evaluation = own.deciding_evaluation().filter(|it| it.verdict().is_eligible());
        let evaluation = evaluation.ok_or(status::of_refusal(own.refusal()))?;
        answer(variants::Search { evaluation, wanted, budget: settings.budget })
    };
    let (Ok(status) | Err(status)) = run();
    status
}

/// Like idna_table_variants, under the label's own table (see idna_table_set_check). It lists only
/// the variants that have one of `dispositions`, a NUL-terminated list with commas such as
/// IDNA_TABLE_ALLOCATABLE, and the others cost next to nothing. NULL or an empty list means all.
///
/// A name in the list that no table of the set knows is IDNA_E_TABLE_DISPOSITION. The list ends with
/// IDNA_E_TABLE_VARIANT_CONFLICT also if a conflict kept a variant out of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_variants(
    set: *const idna_table_set,
    label: *const c_char,
    len: usize,
    language: *const c_char,
    dispositions: *const c_char,
    cursor: *mut idna_table_cursor,
    out: *mut idna_table_set_variant,
    capacity: usize,
    count: *mut usize,
    options: *const idna_table_options,
) -> idna_status {
    let mut written = 0;
    let both_forms = |table: &Table, variant: Variant<'_>| idna_table_set_variant {
        a_label: a_label_array(&variant.label),
        variant: idna_table_variant::new(table, variant),
    };
    // SAFETY: the header's contract.
    unsafe {
        let status =
            under_own_table(set, (label, len), [language, dispositions], options, |search| {
                search.list_into(cursor.as_mut(), slots(out, capacity)?, &mut written, both_forms)
            });
        store(count, written);
        status
    }
}

/// Like idna_table_count_variants, for what idna_table_set_variants lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_set_count_variants(
    set: *const idna_table_set,
    label: *const c_char,
    len: usize,
    language: *const c_char,
    dispositions: *const c_char,
    count: *mut u64,
    bound: *mut f64,
    options: *const idna_table_options,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        store(count, 0);
        store(bound, 0.0);
        under_own_table(set, (label, len), [language, dispositions], options, |it| {
            it.count(count, bound)
        })
    }
}
