//! Why a name is refused, and why options are.

use core::ffi::CStr;
use core::fmt;

use crate::buffer::Unit;

/// Declares [`Rule`] from one row for each: its C status, its stable name and its message.
macro_rules! rules {
    ($($status:literal $rule:ident $name:literal $message:literal)*) => {
        /// A rule that input can break. Its number is the status that C callers get.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        #[repr(u8)]
        #[allow(missing_docs, reason = "each has its message")]
        pub enum Rule {
            $($rule = $status,)*
        }

        impl Rule {
            /// Every rule, by number.
            pub const ALL: &[Self] = &[$(Self::$rule,)*];

            /// [`Self::name`], for C.
            pub const fn c_name(self) -> &'static CStr {
                match self {
                    $(Self::$rule => $name,)*
                }
            }

            /// [`Self::message`], for C.
            pub const fn c_message(self) -> &'static CStr {
                match self {
                    $(Self::$rule => $message,)*
                }
            }
        }
    };
}

rules! {
    1 Utf8 c"utf8" c"the text is not well-formed UTF-8 (RFC 3629 section 3)"
    2 Nul c"nul" c"text may not hold NUL, where C programs would cut it short (RFC 1035 section 5.1 escapes it)"
    3 Disallowed c"disallowed" c"the code point is not allowed in a label (RFC 5891 sections 4.2.2 and 5.4)"
    4 Unassigned c"unassigned" c"the code point is unassigned in this Unicode version (RFC 5891 sections 4.2.2 and 5.4)"
    5 NotNfc c"not-nfc" c"the label is not in Normalization Form C (RFC 5891 sections 4.1 and 5.4)"
    6 LeadingMark c"leading-mark" c"a label may not start with a combining mark (RFC 5891 section 4.2.3.2)"
    7 Hyphen34 c"hyphen-3-4" c"hyphens in the third and fourth positions are reserved (RFC 5891 section 4.2.3.1)"
    8 HyphenStartEnd c"hyphen-start-end" c"a label may not start or end with a hyphen (RFC 5891 section 4.2.3.1)"
    9 ContextJ c"contextj" c"a joiner is not allowed between these characters (RFC 5892 Appendix A.1 and A.2)"
    10 ContextO c"contexto" c"the character's contextual rule does not hold here (RFC 5892 Appendix A.3 to A.9)"
    11 Bidi c"bidi" c"the label breaks the rule for right-to-left names (RFC 5893 section 2)"
    12 Std3 c"std3" c"of ASCII, a host name may hold only letters, digits and hyphens (RFC 5890 section 2.3.1)"
    13 Punycode c"punycode" c"what follows xn-- is not valid Punycode (RFC 3492 section 6.2)"
    14 FakeALabel c"fake-a-label" c"the label is not the encoding of a non-ASCII label (RFC 5890 section 2.3.2.1)"
    15 EmptyLabel c"empty-label" c"the label is empty (RFC 1035 section 3.1)"
    16 LabelTooLong c"label-too-long" c"the label is too long: DNS allows 63 octets, once encoded (RFC 1035 section 2.3.4)"
    17 NameTooLong c"name-too-long" c"the name is too long: DNS allows 255 octets, or 253 as encoded text (RFC 1035 section 2.3.4)"
    18 DotInLabel c"dot-in-label" c"a single label may not hold a dot (RFC 5890 section 2.2)"
    19 WirePointer c"wire-pointer" c"the wire name holds a compression pointer: expand it first (RFC 1035 section 4.1.4)"
    20 WireNoRoot c"wire-no-root" c"the wire name ends before its root label (RFC 1035 section 3.1)"
    21 WireTrailing c"wire-trailing" c"bytes follow the wire name's root label (RFC 1035 section 3.1)"
    22 BadEscape c"bad-escape" c"a backslash takes one character, or three digits up to 255 (RFC 1035 section 5.1)"
    23 PairMismatch c"pair-mismatch" c"the A-label does not decode to the U-label given with it (RFC 5891 section 4.2.1)"
    24 BelowLevel c"below-level" c"the code point's value is weaker than the level asked for (draft-faltstrom-idnabis-tables-02 section 3)"
    25 UrlForbidden c"url-forbidden" c"a URL's host may not hold this character (URL Standard section 3.2)"
    26 BadPointer c"bad-pointer" c"at most 128 compression pointers are followed, and each must lead to an earlier name in the message (RFC 1035 section 4.1.4)"
}

impl Rule {
    /// A short name that never changes, such as `not-nfc`.
    pub fn name(self) -> &'static str {
        text(self.c_name())
    }

    /// One line that states the rule and cites its source.
    pub fn message(self) -> &'static str {
        text(self.c_message())
    }
}

/// What a label that breaks the Bidi condition with this number has done.
const fn bidi_message(condition: u8) -> Option<&'static CStr> {
    Some(match condition {
        1 => c"beside right-to-left text, a label must start with a letter (RFC 5893 section 2, condition 1)",
        2 => c"a right-to-left label may not hold this character (RFC 5893 section 2, condition 2)",
        3 => c"a right-to-left label must end in a letter or digit (RFC 5893 section 2, condition 3)",
        4 => c"a right-to-left label may not mix European and Arabic digits (RFC 5893 section 2, condition 4)",
        5 => c"a left-to-right label may not hold this character (RFC 5893 section 2, condition 5)",
        6 => c"beside right-to-left text, a label must end in a letter or digit (RFC 5893 section 2, condition 6)",
        _ => return None,
    })
}

pub(crate) fn text(ascii: &'static CStr) -> &'static str {
    ascii.to_str().unwrap_or_default()
}

/// A refusal: the rule, and where the input broke it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The rule.
    pub rule: Rule,
    /// The code point at fault, after any mapping or decoding; 0 where none applies.
    pub code_point: u32,
    /// The label, from 0, from the left.
    pub label_index: usize,
    /// Bytes into the input. For an A-label it is the label's first character.
    pub offset: usize,
    /// For [`Rule::Bidi`], the condition, 1 to 6. For [`Rule::BelowLevel`], the label's weakest
    /// [`Level`](crate::Level) as a number. Otherwise 0.
    pub detail: u8,
}

impl Error {
    /// An error at a place, with no code point and no detail.
    pub const fn new(rule: Rule, label_index: usize, offset: usize) -> Self {
        Self { rule, code_point: 0, label_index, offset, detail: 0 }
    }

    /// The rule's message or, where there is a more exact one, that.
    pub fn message(&self) -> &'static str {
        text(self.c_message())
    }

    /// [`Self::message`], for C.
    pub fn c_message(&self) -> &'static CStr {
        let exact = bidi_message(self.detail).filter(|_| self.rule == Rule::Bidi);
        exact.unwrap_or(self.rule.c_message())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: ", self.rule.name())?;
        if self.code_point != 0 {
            write!(formatter, "U+{:04X} in ", self.code_point)?;
        }
        write!(formatter, "label {}, byte {}: {}", self.label_index, self.offset, self.message())
    }
}

impl core::error::Error for Error {}

/// A broken rule within one label, before its place in the input is worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub rule: Rule,
    pub detail: u8,
    pub code_point: u32,
    /// Code points into the label; `None` blames the label as a whole.
    pub position: Option<u16>,
}

impl Fault {
    pub fn at<T: Unit>(rule: Rule, label: &[T], position: usize) -> Self {
        let code_point = label.get(position).map_or(0, |&unit| unit.into());
        Self { rule, detail: 0, code_point, position: Some(position as u16) }
    }

    pub fn because(self, detail: u8) -> Self {
        Self { detail, ..self }
    }

    /// Blames the label as a whole: an A-label's code points have no place in the input.
    pub fn of_whole_label(self) -> Self {
        Self { position: None, ..self }
    }

    pub fn placed(self, label_index: usize, offset: usize) -> Error {
        let Self { rule, code_point, detail, .. } = self;
        Error { rule, code_point, label_index, offset, detail }
    }
}

impl From<Rule> for Fault {
    fn from(rule: Rule) -> Self {
        Self { rule, detail: 0, code_point: 0, position: None }
    }
}

/// Options that make no sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misuse {
    /// The library does not know this Unicode version.
    UnknownVersion,
    /// A flag is unknown, or does not apply to the profile.
    Flags,
    /// UTS #46 is defined on the newest Unicode and on no draft.
    Uts46NeedsNewest,
    /// A draft is built in on its own Unicode version only.
    DraftNeedsItsVersion,
    /// Only draft-faltstrom-02 has levels.
    LevelNeedsItsDraft,
}

impl Misuse {
    /// One line that says what is wrong.
    pub const fn c_message(self) -> &'static CStr {
        match self {
            Self::UnknownVersion => c"the library does not know this Unicode version",
            Self::Flags => c"a flag is unknown, or does not apply to this profile",
            Self::Uts46NeedsNewest => c"uts46 and url take only the newest Unicode, and no draft",
            Self::DraftNeedsItsVersion => c"a draft is built in on its own Unicode version only",
            Self::LevelNeedsItsDraft => c"only draft-faltstrom-02 has levels",
        }
    }
}

impl fmt::Display for Misuse {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(text(self.c_message()))
    }
}

impl core::error::Error for Misuse {}
