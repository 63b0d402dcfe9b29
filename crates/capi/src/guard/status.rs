//! The statuses of the guard.

use core::ffi::CStr;

use idnaprops_guard::{Offence, ProblemKind};

use crate::status::idna_status;

/// `look-alike`: the label looks like that of a protected name.
pub const IDNA_E_LOOK_ALIKE: idna_status = 96;
/// `mixed-script`: the label mixes scripts that are not written together (UTS #39 section 5.2).
pub const IDNA_E_MIXED_SCRIPT: idna_status = 97;
/// `mixed-numbers`: the label has digits of two systems (UTS #39 section 5.3).
pub const IDNA_E_MIXED_NUMBERS: idna_status = 98;
/// `whole-script`: every letter has an ASCII twin, and the top-level domain does not use this
/// script.
pub const IDNA_E_WHOLE_SCRIPT: idna_status = 99;
/// `hidden-mark`: the mark is repeated, or hidden by its letter (UTS #39 section 5.4).
pub const IDNA_E_HIDDEN_MARK: idna_status = 100;
/// `rare-letter`: no language in common use has this letter (UTS #39 section 3.1).
pub const IDNA_E_RARE_LETTER: idna_status = 101;
/// `punctuation`: the symbol looks like a slash, a dot, a hyphen or another part of a URL.
pub const IDNA_E_PUNCTUATION: idna_status = 102;
/// `restricted-character`: browsers do not show this character in a name (UTS #39 section 3.1).
pub const IDNA_E_RESTRICTED_CHARACTER: idna_status = 103;
/// `ascii-like`: the label reads as ASCII, and the top-level domain does not use this script.
pub const IDNA_E_ASCII_LIKE: idna_status = 104;
/// `misplaced-character`: beside these neighbours, the character passes for another.
pub const IDNA_E_MISPLACED_CHARACTER: idna_status = 105;
/// `foreign-letter`: the letter passes for ASCII, and the top-level domain does not use it.
pub const IDNA_E_FOREIGN_LETTER: idna_status = 106;
/// `ascii-look-alike`: the label is ASCII, and looks like that of a protected name.
pub const IDNA_E_ASCII_LOOK_ALIKE: idna_status = 107;
/// `embedded-look-alike`: a part of the label looks like the label of a protected name.
pub const IDNA_E_EMBEDDED_LOOK_ALIKE: idna_status = 108;
/// `near-look-alike`: the label is one edit from looking like that of a protected name.
pub const IDNA_E_NEAR_LOOK_ALIKE: idna_status = 109;
/// `embedded-name`: the label is an IDN, and holds the label of a protected name.
pub const IDNA_E_EMBEDDED_NAME: idna_status = 110;
/// `any-idn`: the label is an IDN, and the policy does not allow this name.
pub const IDNA_E_ANY_IDN: idna_status = 111;
/// `malformed-policy`: a line of the policy, or a setting, makes no sense.
pub const IDNA_E_POLICY_MALFORMED: idna_status = 120;
/// `policy-limit`: the policy is too large, or names too many files.
pub const IDNA_E_POLICY_LIMIT: idna_status = 121;
/// `policy-memory`: an allocation failed while loading a policy.
pub const IDNA_E_POLICY_MEMORY: idna_status = -32;
/// `unreadable-policy`: the policy, or a list that it names, cannot be read.
pub const IDNA_E_POLICY_FILE: idna_status = -33;

pub(super) fn of_problem(kind: ProblemKind) -> idna_status {
    match kind {
        ProblemKind::Limit => IDNA_E_POLICY_LIMIT,
        ProblemKind::OutOfMemory => IDNA_E_POLICY_MEMORY,
        ProblemKind::Unreadable => IDNA_E_POLICY_FILE,
        _ => IDNA_E_POLICY_MALFORMED,
    }
}

pub(super) fn offence_of(status: idna_status) -> Option<Offence> {
    Offence::all().find(|offence| status == offence.status().into())
}

/// A status's name and message, if it is one of these.
pub(crate) fn describe(status: idna_status) -> Option<(&'static CStr, &'static CStr)> {
    Some(match (status, offence_of(status)) {
        (_, Some(Offence::Deceptive(rule))) => (rule.c_name(), rule.c_message()),
        (IDNA_E_POLICY_MALFORMED, _) => (c"malformed-policy", c"the policy breaks its format"),
        (IDNA_E_POLICY_LIMIT, _) => (c"policy-limit", c"the policy passes a limit"),
        (IDNA_E_POLICY_MEMORY, _) => (c"policy-memory", c"an allocation failed"),
        (IDNA_E_POLICY_FILE, _) => (c"unreadable-policy", c"the file cannot be read"),
        _ => return None,
    })
}
