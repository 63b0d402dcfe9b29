//! libidn2's error codes, and which of them stands for each rule of the core.

use core::ffi::{CStr, c_int};

use idnaprops::{Rule, punycode};

pub type Result<T = ()> = core::result::Result<T, Code>;

macro_rules! codes {
    ($($number:literal $code:ident $name:literal $message:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(i16)]
        #[allow(dead_code, reason = "callers can ask about codes that we never return")]
        pub enum Code {
            $($code = $number,)*
        }

        /// The name and the message of any number.
        pub fn describe(number: c_int) -> (&'static CStr, &'static CStr) {
            match number {
                0 => (c"IDN2_OK", c"success"),
                $($number => ($name, $message),)*
                _ => (c"IDN2_UNKNOWN", c"unknown error"),
            }
        }
    };
}

codes! {
    -100 Malloc c"IDN2_MALLOC" c"out of memory"
    -101 NoCodeset c"IDN2_NO_CODESET" c"the locale names no character encoding"
    -102 IconvFail c"IDN2_ICONV_FAIL" c"the text is not in the locale's character encoding"
    -200 Encoding c"IDN2_ENCODING_ERROR" c"the text is not valid Unicode, or the locale cannot show it"
    -201 Nfc c"IDN2_NFC" c"the text cannot be normalized"
    -202 PunycodeBadInput c"IDN2_PUNYCODE_BAD_INPUT" c"a label is not valid Punycode"
    -203 PunycodeBigOutput c"IDN2_PUNYCODE_BIG_OUTPUT" c"the result of Punycode is too long"
    -204 PunycodeOverflow c"IDN2_PUNYCODE_OVERFLOW" c"a Punycode number overflows"
    -205 TooBigDomain c"IDN2_TOO_BIG_DOMAIN" c"the name is too long: DNS allows 255 octets"
    -206 TooBigLabel c"IDN2_TOO_BIG_LABEL" c"a label is too long: DNS allows 63 octets"
    -207 InvalidALabel c"IDN2_INVALID_ALABEL" c"what was given as an A-label is not one"
    -208 Mismatch c"IDN2_UALABEL_MISMATCH" c"the A-label is not the encoding of the U-label"
    -209 InvalidFlags c"IDN2_INVALID_FLAGS" c"the flags contradict each other"
    -300 NotNfc c"IDN2_NOT_NFC" c"a label is not in Normalization Form C"
    -301 TwoHyphens c"IDN2_2HYPHEN" c"a label has hyphens in the third and fourth positions"
    -302 HyphenStartEnd c"IDN2_HYPHEN_STARTEND" c"a label starts or ends with a hyphen"
    -303 LeadingCombining c"IDN2_LEADING_COMBINING" c"a label starts with a combining mark"
    -304 Disallowed c"IDN2_DISALLOWED" c"a label holds a disallowed character"
    -305 ContextJ c"IDN2_CONTEXTJ" c"a joiner is not allowed between these characters"
    -306 ContextJNoRule c"IDN2_CONTEXTJ_NO_RULE" c"a joiner has no contextual rule"
    -307 ContextO c"IDN2_CONTEXTO" c"a character's contextual rule does not hold"
    -308 ContextONoRule c"IDN2_CONTEXTO_NO_RULE" c"a character has no contextual rule"
    -309 Unassigned c"IDN2_UNASSIGNED" c"a label holds an unassigned code point"
    -310 Bidi c"IDN2_BIDI" c"a label breaks the rule for right-to-left text"
    -311 DotInLabel c"IDN2_DOT_IN_LABEL" c"a label holds a dot"
    -312 InvalidTransitional c"IDN2_INVALID_TRANSITIONAL" c"a label holds a character that transitional UTS #46 forbids"
    -313 InvalidNontransitional c"IDN2_INVALID_NONTRANSITIONAL" c"a label holds a character that UTS #46 forbids"
    -314 RoundTripFailed c"IDN2_ALABEL_ROUNDTRIP_FAILED" c"a label would not decode again once encoded"
}

impl From<Rule> for Code {
    fn from(rule: Rule) -> Self {
        match rule {
            Rule::Utf8 => Self::Encoding,
            Rule::Unassigned => Self::Unassigned,
            Rule::NotNfc => Self::NotNfc,
            Rule::LeadingMark => Self::LeadingCombining,
            Rule::Hyphen34 => Self::TwoHyphens,
            Rule::HyphenStartEnd => Self::HyphenStartEnd,
            Rule::ContextJ => Self::ContextJ,
            Rule::ContextO => Self::ContextO,
            Rule::Bidi => Self::Bidi,
            Rule::Punycode | Rule::FakeALabel => Self::PunycodeBadInput,
            Rule::LabelTooLong => Self::TooBigLabel,
            Rule::NameTooLong => Self::TooBigDomain,
            _ => Self::Disallowed,
        }
    }
}

impl From<punycode::Error> for Code {
    fn from(error: punycode::Error) -> Self {
        match error {
            punycode::Error::Overflow => Self::PunycodeOverflow,
            punycode::Error::TooLong => Self::PunycodeBigOutput,
            _ => Self::PunycodeBadInput,
        }
    }
}
