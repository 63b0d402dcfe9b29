//! A label's disposition, the reason for it, and its index.

use core::ffi::c_char;

use idnaprops_registry::{Evaluation, Label, Reason, Verdict, limits};

use super::load::{idna_table, table_of};
use super::options::{Settings, idna_table_options};
use super::status;
use super::text::of_table;
use crate::pointers::{TextOut, items, store};
use crate::status::idna_status;
use crate::text;

/// A capacity that holds any variant and any collision key.
pub const IDNA_TABLE_LABEL_CAPACITY: usize = 256;
/// A capacity that holds any index. Only a table that maps to sequences needs more than
/// IDNA_TABLE_LABEL_CAPACITY.
pub const IDNA_TABLE_INDEX_CAPACITY: usize = 4096;

const _: () = assert!(
    IDNA_TABLE_LABEL_CAPACITY > 4 * limits::LABEL_LENGTH
        && IDNA_TABLE_INDEX_CAPACITY > 4 * limits::LABEL_LENGTH * limits::SEQUENCE_LENGTH
);

/// A label's disposition, and why. No string is ever NULL.
#[repr(C)]
pub struct idna_table_verdict {
    /// What the call returned.
    pub status: idna_status,
    /// The code point at fault; 0 where none applies.
    pub code_point: u32,
    /// Its place among the code points of the U-label, from 0.
    pub position: usize,
    /// Its place in bytes of the input; 0 for an A-label.
    pub offset: usize,
    /// "valid", "invalid", "blocked", "allocatable", or any other word that the table uses. It is
    /// "invalid" after misuse too.
    pub disposition: *const c_char,
    /// The name of the table's rule that decided, or "".
    pub rule: *const c_char,
    /// The table's comment on the deciding action or rule; for IDNA2008, the rule's message; or "".
    pub comment: *const c_char,
    /// The number of the deciding action, from 0, or -1. The five default actions of RFC 7940
    /// follow the table's own.
    pub action: i32,
    /// The line of that action or rule in the table, or 0.
    pub line: u32,
    /// 0.
    pub reserved: [u32; 4],
}

impl From<idna_status> for idna_table_verdict {
    fn from(status: idna_status) -> Self {
        Self {
            status,
            code_point: 0,
            position: 0,
            offset: 0,
            disposition: c"invalid".as_ptr(),
            rule: c"".as_ptr(),
            comment: c"".as_ptr(),
            action: -1,
            line: 0,
            reserved: [0; 4],
        }
    }
}

impl idna_table_verdict {
    pub(super) fn unreadable(error: idnaprops::Error, text: &[u8]) -> Self {
        let status = status::of_verdict(&Verdict::refused(error));
        let idnaprops::Error { code_point, offset, .. } = error;
        let position = if code_point == 0 { 0 } else { Label::position_in(text, offset) };
        Self { code_point, position, offset, comment: error.c_message().as_ptr(), ..status.into() }
    }

    /// Adds the reason to a verdict that has only its status.
    pub(super) fn explain(&mut self, evaluation: &Evaluation<'_>, text: &[u8]) {
        let (verdict, table) = (evaluation.verdict(), evaluation.table());
        if verdict.is_eligible() {
            self.disposition = of_table(table, verdict.disposition);
        }
        self.comment = of_table(table, evaluation.comment());
        self.line = verdict.line().unwrap_or(0);
        if let Some(rule) = evaluation.deciding_rule() {
            self.rule = of_table(table, table.model().text(rule.name));
        }
        match verdict.reason {
            Reason::Action { number, .. } => self.action = number as i32,
            Reason::Idna(error) => self.comment = error.c_message().as_ptr(),
            Reason::Repertoire { .. } | Reason::Context { .. } => {}
        }
        if let Some((position, code_point)) = evaluation.culprit().filter(|_| !verdict.is_ok()) {
            (self.position, self.code_point) = (position, code_point);
            self.offset = Label::offset_in(text, position);
        }
    }
}

unsafe fn judge(
    table: *const idna_table,
    label: Result<&[u8], idna_status>,
    index: Result<Option<TextOut<'_>>, idna_status>,
    options: *const idna_table_options,
    verdict: *mut idna_table_verdict,
) -> idna_status {
    let answer = || {
        // SAFETY: the header's contract.
        let (table, Settings { checks, .. }) =
            unsafe { (table_of(table)?, Settings::read(options)?) };
        let (text, out) = (label?, index?);
        let label = Label::parse(text, checks)
            .map_err(|error| idna_table_verdict::unreadable(error, text))?;
        let evaluation = table.evaluate(&label, checks);
        let mut answer = idna_table_verdict::from(status::of_verdict(&evaluation.verdict()));
        if let Some(out) = out
            && let Some(index) = evaluation.index()
            && let Err(status) = text::write(out, index.code_points())
        {
            answer.status = status;
        }
        if !verdict.is_null() {
            answer.explain(&evaluation, text);
        }
        Ok(answer)
    };
    let (Ok(answer) | Err(answer)): Result<_, idna_table_verdict> = answer();
    let status = answer.status;
    // SAFETY: the header's contract.
    unsafe { store(verdict, answer) };
    status
}

/// Judges one U-label or A-label. It returns IDNA_OK unless the disposition is "invalid" or
/// "blocked": then the rule of IDNA2008, or IDNA_E_TABLE_REPERTOIRE, _CONTEXT, _ACTION or _BLOCKED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_check(
    table: *const idna_table,
    label: *const c_char,
    len: usize,
    options: *const idna_table_options,
    verdict: *mut idna_table_verdict,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe { judge(table, items(label.cast(), len), Ok(None), options, verdict) }
}

/// Like idna_table_check, and writes the index that the table's format defines, as Unicode text.
/// An invalid label leaves an empty string; a blocked one has an index.
///
/// Equal indexes do not find every collision; idna_table_key does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn idna_table_index(
    table: *const idna_table,
    label: *const c_char,
    len: usize,
    out: *mut c_char,
    capacity: usize,
    out_len: *mut usize,
    options: *const idna_table_options,
    verdict: *mut idna_table_verdict,
) -> idna_status {
    // SAFETY: the header's contract.
    unsafe {
        let out = TextOut::new(out, capacity, out_len).map(Some);
        judge(table, items(label.cast(), len), out, options, verdict)
    }
}
