//! Statuses, and the error report.
//!
//! The core has 1 to 63 and -1 to -15; registry tables have 64 to 95 and -16 to -31; the guard
//! has 96 to 127 and -32 to -47.

use idnaprops::{Error, Misuse};

/// IDNA_OK, a rule that the input broke (positive), or misuse or a short buffer (negative).
pub type idna_status = i32;

/// `ok`: the input is valid.
pub const IDNA_OK: idna_status = 0;
/// `utf8`: the text is not well-formed UTF-8 (RFC 3629 section 3).
pub const IDNA_E_UTF8: idna_status = 1;
/// `nul`: text may not hold NUL, where C programs would cut it short (RFC 1035 section 5.1 escapes
/// it).
pub const IDNA_E_NUL: idna_status = 2;
/// `disallowed`: the code point is not allowed in a label (RFC 5891 sections 4.2.2 and 5.4).
pub const IDNA_E_DISALLOWED: idna_status = 3;
/// `unassigned`: the code point is unassigned in this Unicode version (RFC 5891 sections 4.2.2 and
/// 5.4).
pub const IDNA_E_UNASSIGNED: idna_status = 4;
/// `not-nfc`: the label is not in Normalization Form C (RFC 5891 sections 4.1 and 5.4).
pub const IDNA_E_NOT_NFC: idna_status = 5;
/// `leading-mark`: a label may not start with a combining mark (RFC 5891 section 4.2.3.2).
pub const IDNA_E_LEADING_MARK: idna_status = 6;
/// `hyphen-3-4`: hyphens in the third and fourth positions are reserved (RFC 5891 section 4.2.3.1).
pub const IDNA_E_HYPHEN_3_4: idna_status = 7;
/// `hyphen-start-end`: a label may not start or end with a hyphen (RFC 5891 section 4.2.3.1).
pub const IDNA_E_HYPHEN_START_END: idna_status = 8;
/// `contextj`: a joiner is not allowed between these characters (RFC 5892 Appendix A.1 and A.2).
pub const IDNA_E_CONTEXTJ: idna_status = 9;
/// `contexto`: the character's contextual rule does not hold here (RFC 5892 Appendix A.3 to A.9).
pub const IDNA_E_CONTEXTO: idna_status = 10;
/// `bidi`: the label breaks the rule for right-to-left names (RFC 5893 section 2).
pub const IDNA_E_BIDI: idna_status = 11;
/// `std3`: of ASCII, a host name may hold only letters, digits and hyphens (RFC 5890 section
/// 2.3.1).
pub const IDNA_E_STD3: idna_status = 12;
/// `punycode`: what follows xn-- is not valid Punycode (RFC 3492 section 6.2).
pub const IDNA_E_PUNYCODE: idna_status = 13;
/// `fake-a-label`: the label is not the encoding of a non-ASCII label (RFC 5890 section 2.3.2.1).
pub const IDNA_E_FAKE_A_LABEL: idna_status = 14;
/// `empty-label`: the label is empty (RFC 1035 section 3.1).
pub const IDNA_E_EMPTY_LABEL: idna_status = 15;
/// `label-too-long`: the label is too long: DNS allows 63 octets, once encoded (RFC 1035 section
/// 2.3.4).
pub const IDNA_E_LABEL_TOO_LONG: idna_status = 16;
/// `name-too-long`: the name is too long: DNS allows 255 octets, or 253 as encoded text (RFC 1035
/// section 2.3.4).
pub const IDNA_E_NAME_TOO_LONG: idna_status = 17;
/// `dot-in-label`: a single label may not hold a dot (RFC 5890 section 2.2).
pub const IDNA_E_DOT_IN_LABEL: idna_status = 18;
/// `wire-pointer`: the wire name holds a compression pointer: expand it first (RFC 1035 section
/// 4.1.4).
pub const IDNA_E_WIRE_POINTER: idna_status = 19;
/// `wire-no-root`: the wire name ends before its root label (RFC 1035 section 3.1).
pub const IDNA_E_WIRE_NO_ROOT: idna_status = 20;
/// `wire-trailing`: bytes follow the wire name's root label (RFC 1035 section 3.1).
pub const IDNA_E_WIRE_TRAILING: idna_status = 21;
/// `bad-escape`: a backslash takes one character, or three digits up to 255 (RFC 1035 section 5.1).
pub const IDNA_E_BAD_ESCAPE: idna_status = 22;
/// `pair-mismatch`: the A-label does not decode to the U-label given with it (RFC 5891 section
/// 4.2.1).
pub const IDNA_E_PAIR_MISMATCH: idna_status = 23;
/// `below-level`: the code point's value is weaker than the level asked for (draft-faltstrom-
/// idnabis-tables-02 section 3).
pub const IDNA_E_BELOW_LEVEL: idna_status = 24;
/// `url-forbidden`: a URL's host may not hold this character (URL Standard section 3.2).
pub const IDNA_E_URL_FORBIDDEN: idna_status = 25;
/// `bad-pointer`: at most 128 compression pointers are followed, and each must lead to an earlier
/// name in the message (RFC 1035 section 4.1.4).
pub const IDNA_E_BAD_POINTER: idna_status = 26;

/// `short-buffer`: the output does not fit. `*out_len` is the length that it needs.
pub const IDNA_E_BUFFER: idna_status = -1;
/// `null-pointer`: a pointer is NULL where data is needed.
pub const IDNA_E_NULL: idna_status = -2;
/// `bad-options`: a size, profile, flag, rule set or level is unknown.
pub const IDNA_E_OPTIONS: idna_status = -3;
/// `unknown-version`: the library does not know this Unicode version.
pub const IDNA_E_UNICODE_VERSION: idna_status = -4;
/// `conflicting-options`: each option is known, but they do not go together.
pub const IDNA_E_CONFLICT: idna_status = -5;

/// What went wrong, and where. After success or misuse, all but `status` is 0.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct idna_error {
    /// What the call returned.
    pub status: idna_status,
    /// The code point at fault, after any mapping or decoding; 0 where none applies.
    pub code_point: u32,
    /// The label, from 0, from the left.
    pub label_index: usize,
    /// Bytes into the input. For an A-label it is the label's first character; for a fault in a
    /// wire name's framing, the length byte.
    pub offset: usize,
    /// For IDNA_E_BIDI, the condition of RFC 5893 section 2, 1 to 6. For IDNA_E_BELOW_LEVEL, the
    /// label's weakest idna_level. Otherwise 0.
    pub detail: u32,
    /// 0.
    pub reserved: u32,
}

impl From<idna_status> for idna_error {
    fn from(status: idna_status) -> Self {
        Self { status, ..Self::default() }
    }
}

impl From<Error> for idna_error {
    fn from(Error { rule, code_point, label_index, offset, detail, .. }: Error) -> Self {
        let (status, detail) = (rule as idna_status, detail.into());
        Self { status, code_point, label_index, offset, detail, reserved: 0 }
    }
}

pub(crate) fn misuse_status(misuse: Misuse) -> idna_status {
    if misuse == Misuse::UnknownVersion { IDNA_E_UNICODE_VERSION } else { IDNA_E_CONFLICT }
}
