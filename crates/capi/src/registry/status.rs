//! The statuses of registry tables.

use core::ffi::CStr;

use idnaprops_registry::{Problem, Reason, Stop, Verdict};

use crate::status::{IDNA_OK, idna_status};

/// `repertoire`: the table does not list a code point.
pub const IDNA_E_TABLE_REPERTOIRE: idna_status = 64;
/// `context`: the table lists a code point or sequence, but not for this context.
pub const IDNA_E_TABLE_CONTEXT: idna_status = 65;
/// `action`: one of the table's actions or reject rules makes the label invalid.
pub const IDNA_E_TABLE_ACTION: idna_status = 66;
/// `blocked`: the label is eligible, but its disposition is "blocked".
pub const IDNA_E_TABLE_BLOCKED: idna_status = 67;
/// `not-variant`: the second label is no variant of the first.
pub const IDNA_E_TABLE_NOT_VARIANT: idna_status = 68;
/// `variant-conflict`: a variant arises with conflicting dispositions (RFC 7940 section 8.4).
pub const IDNA_E_TABLE_VARIANT_CONFLICT: idna_status = 69;
/// `collision`: one label is a variant of the other, or their indexes are equal.
pub const IDNA_E_TABLE_COLLISION: idna_status = 70;
/// `malformed-table`: the table breaks its format.
pub const IDNA_E_TABLE_MALFORMED: idna_status = 80;
/// `table-limit`: the table passes a limit on size, nesting or the number of its parts.
pub const IDNA_E_TABLE_LIMIT: idna_status = 81;
/// `table-version`, a warning: the table's Unicode version is unknown or missing.
pub const IDNA_W_TABLE_VERSION: idna_status = 88;
/// `swallowed-entry`, a warning: an entry stands inside a comment.
pub const IDNA_W_TABLE_SWALLOWED_ENTRY: idna_status = 89;
/// `doubtful-table`, a warning: the table probably does not say what its author meant.
pub const IDNA_W_TABLE_DOUBTFUL: idna_status = 90;
/// `out-of-memory`: an allocation failed while loading.
pub const IDNA_E_TABLE_MEMORY: idna_status = -16;
/// `unreadable-table`: the file cannot be read; errno has the reason.
pub const IDNA_E_TABLE_FILE: idna_status = -17;
/// `not-found`: there is no built-in table of this name, or no warning of this number.
pub const IDNA_E_TABLE_NOT_FOUND: idna_status = -18;
/// `budget-spent`: the search for variants has taken all its steps.
pub const IDNA_E_TABLE_BUDGET: idna_status = -19;
/// `too-complex`: the table's mappings combine in too many ways on this label.
pub const IDNA_E_TABLE_TOO_COMPLEX: idna_status = -20;

pub(super) fn of_verdict(verdict: &Verdict<'_>) -> idna_status {
    match verdict.reason {
        Reason::Idna(error) => error.rule as idna_status,
        Reason::Repertoire { .. } => IDNA_E_TABLE_REPERTOIRE,
        Reason::Context { .. } => IDNA_E_TABLE_CONTEXT,
        Reason::Action { .. } if verdict.is_ok() => IDNA_OK,
        Reason::Action { .. } if verdict.is_eligible() => IDNA_E_TABLE_BLOCKED,
        Reason::Action { .. } => IDNA_E_TABLE_ACTION,
    }
}

pub(super) fn of_problem(problem: Problem) -> idna_status {
    match problem {
        Problem::Malformed => IDNA_E_TABLE_MALFORMED,
        Problem::Limit => IDNA_E_TABLE_LIMIT,
        Problem::OutOfMemory => IDNA_E_TABLE_MEMORY,
        Problem::UnicodeVersion => IDNA_W_TABLE_VERSION,
        Problem::SwallowedEntry => IDNA_W_TABLE_SWALLOWED_ENTRY,
        _ => IDNA_W_TABLE_DOUBTFUL,
    }
}

pub(super) fn of_stop(stop: Stop) -> idna_status {
    match stop {
        Stop::BudgetSpent => IDNA_E_TABLE_BUDGET,
        Stop::TooComplex => IDNA_E_TABLE_TOO_COMPLEX,
    }
}

pub(super) fn of_conflict(is_conflicting: bool) -> idna_status {
    if is_conflicting { IDNA_E_TABLE_VARIANT_CONFLICT } else { IDNA_OK }
}

/// A status's name and message, if it is one of these.
pub(crate) fn describe(status: idna_status) -> Option<(&'static CStr, &'static CStr)> {
    Some(match status {
        IDNA_E_TABLE_REPERTOIRE => {
            (c"repertoire", c"the table does not list the code point (RFC 7940 section 8.1)")
        }
        IDNA_E_TABLE_CONTEXT => {
            (c"context", c"the table does not allow the code point here (RFC 7940 section 5.2)")
        }
        IDNA_E_TABLE_ACTION => {
            (c"action", c"a rule of the table makes the label invalid (RFC 7940 section 7)")
        }
        IDNA_E_TABLE_BLOCKED => (c"blocked", c"the table blocks the label (RFC 7940 section 7.3)"),
        IDNA_E_TABLE_NOT_VARIANT => {
            (c"not-variant", c"the second label is no variant of the first (RFC 7940 section 8.2)")
        }
        IDNA_E_TABLE_VARIANT_CONFLICT => {
            (c"variant-conflict", c"a variant has conflicting dispositions (RFC 7940 section 8.4)")
        }
        IDNA_E_TABLE_COLLISION => {
            (c"collision", c"the labels are variants, or share an index (RFC 7940 section 8.5)")
        }
        IDNA_E_TABLE_MALFORMED => (c"malformed-table", c"the table breaks its format"),
        IDNA_E_TABLE_LIMIT => (c"table-limit", c"the table passes a limit"),
        IDNA_W_TABLE_VERSION => {
            (c"table-version", c"the table's Unicode version is unknown or missing")
        }
        IDNA_W_TABLE_SWALLOWED_ENTRY => (c"swallowed-entry", c"an entry stands inside a comment"),
        IDNA_W_TABLE_DOUBTFUL => {
            (c"doubtful-table", c"the table probably does not say what was meant")
        }
        IDNA_E_TABLE_MEMORY => (c"out-of-memory", c"an allocation failed"),
        IDNA_E_TABLE_FILE => (c"unreadable-table", c"the file cannot be read"),
        IDNA_E_TABLE_NOT_FOUND => (c"not-found", c"there is no such built-in table or warning"),
        IDNA_E_TABLE_BUDGET => {
            (c"budget-spent", c"the search for variants has taken all its steps")
        }
        IDNA_E_TABLE_TOO_COMPLEX => {
            (c"too-complex", c"the table's mappings combine in too many ways on this label")
        }
        _ => return None,
    })
}
