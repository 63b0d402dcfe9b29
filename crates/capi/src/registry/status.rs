//! The statuses of registry tables.

use core::ffi::CStr;

use idnaprops_registry::{Problem, RefusalKind, Stop, Verdict};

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
/// `language`: no table of the set declares the language.
pub const IDNA_E_TABLE_LANGUAGE: idna_status = 71;
/// `registered`: the label is registered already.
pub const IDNA_E_TABLE_REGISTERED: idna_status = 72;
/// `reserved`: the label is reserved, or collides with one that is.
pub const IDNA_E_TABLE_RESERVED: idna_status = 73;
/// `same-entity`: the label is an allocatable variant of one that somebody else holds.
pub const IDNA_E_TABLE_SAME_ENTITY: idna_status = 74;
/// `idn-only`: the label has only ASCII, and the domain takes only IDNs.
pub const IDNA_E_TABLE_IDN_ONLY: idna_status = 75;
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
/// `out-of-memory`: an allocation failed.
pub const IDNA_E_TABLE_MEMORY: idna_status = -16;
/// `unreadable-table`: the file cannot be read; errno has the reason.
pub const IDNA_E_TABLE_FILE: idna_status = -17;
/// `not-found`: there is no built-in table of this name, or no warning or metadata of this number.
pub const IDNA_E_TABLE_NOT_FOUND: idna_status = -18;
/// `budget-spent`: the search for variants has taken all its steps.
pub const IDNA_E_TABLE_BUDGET: idna_status = -19;
/// `too-complex`: the table's mappings combine in too many ways on this label.
pub const IDNA_E_TABLE_TOO_COMPLEX: idna_status = -20;
/// `bad-registration`: the label, source or domain of an existing registration cannot be read.
pub const IDNA_E_TABLE_BAD_REGISTRATION: idna_status = -21;
/// `unknown-disposition`: a list names a disposition that no table of the set knows.
pub const IDNA_E_TABLE_DISPOSITION: idna_status = -22;

// The header needs the numbers written out.
const _: () = assert!(
    IDNA_E_TABLE_REPERTOIRE == RefusalKind::Repertoire.code()
        && IDNA_E_TABLE_CONTEXT == RefusalKind::Context.code()
        && IDNA_E_TABLE_ACTION == RefusalKind::Action.code()
        && IDNA_E_TABLE_BLOCKED == RefusalKind::Blocked.code()
        && IDNA_E_TABLE_COLLISION == RefusalKind::Collision.code()
        && IDNA_E_TABLE_LANGUAGE == RefusalKind::Language.code()
        && IDNA_E_TABLE_REGISTERED == RefusalKind::Registered.code()
        && IDNA_E_TABLE_RESERVED == RefusalKind::Reserved.code()
        && IDNA_E_TABLE_SAME_ENTITY == RefusalKind::SameEntity.code()
        && IDNA_E_TABLE_IDN_ONLY == RefusalKind::IdnOnly.code()
);

pub(super) fn of_verdict(verdict: &Verdict<'_>) -> idna_status {
    of_refusal(verdict.refusal_kind())
}

pub(super) fn of_refusal(refusal: Option<RefusalKind>) -> idna_status {
    refusal.map_or(IDNA_OK, RefusalKind::code)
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
        IDNA_E_TABLE_NOT_VARIANT => {
            (c"not-variant", c"the second label is no variant of the first (RFC 7940 section 8.2)")
        }
        IDNA_E_TABLE_VARIANT_CONFLICT => {
            (c"variant-conflict", c"a variant has conflicting dispositions (RFC 7940 section 8.4)")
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
        IDNA_E_TABLE_NOT_FOUND => {
            (c"not-found", c"there is no such built-in table, warning or metadata")
        }
        IDNA_E_TABLE_BUDGET => {
            (c"budget-spent", c"the search for variants has taken all its steps")
        }
        IDNA_E_TABLE_TOO_COMPLEX => {
            (c"too-complex", c"the table's mappings combine in too many ways on this label")
        }
        IDNA_E_TABLE_BAD_REGISTRATION => {
            (c"bad-registration", c"an existing registration has no readable label")
        }
        IDNA_E_TABLE_DISPOSITION => (c"unknown-disposition", c"no table knows the disposition"),
        _ => RefusalKind::from_code(status)?.c_words(),
    })
}
