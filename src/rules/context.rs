//! The contextual rules of RFC 5892 Appendix A.

use core::ffi::CStr;
use core::ops::RangeInclusive;

use crate::unicode::normalize;
use crate::unicode::property::UnicodeProperty;
use crate::unicode::tables::properties::{joining_type, script};
use crate::unicode::version::UnicodeVersion;

const ARABIC_INDIC_DIGITS: RangeInclusive<u32> = 0x0660..=0x0669;
const EXTENDED_ARABIC_INDIC_DIGITS: RangeInclusive<u32> = 0x06F0..=0x06F9;

/// A contextual rule, in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ContextualRule {
    /// The appendix that states it, such as `A.3`.
    pub section: &'static CStr,
    /// Where the code point is allowed.
    pub description: &'static CStr,
    /// Its Lookup flag: whether a lookup must test it too, and not only a registration.
    pub lookup: bool,
}

/// The rule that a CONTEXTJ or CONTEXTO code point must satisfy.
pub(super) fn in_words(code_point: u32) -> Option<ContextualRule> {
    Some(Context::of(code_point)?.in_words())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    NonJoiner,
    Joiner,
    MiddleDot,
    Keraia,
    Geresh,
    Gershayim,
    KatakanaMiddleDot,
    ArabicIndicDigit,
    ExtendedArabicIndicDigit,
}

impl Context {
    fn of(code_point: u32) -> Option<Self> {
        Some(match code_point {
            0x200C => Self::NonJoiner,
            0x200D => Self::Joiner,
            0x00B7 => Self::MiddleDot,
            0x0375 => Self::Keraia,
            0x05F3 => Self::Geresh,
            0x05F4 => Self::Gershayim,
            0x30FB => Self::KatakanaMiddleDot,
            digit if ARABIC_INDIC_DIGITS.contains(&digit) => Self::ArabicIndicDigit,
            digit if EXTENDED_ARABIC_INDIC_DIGITS.contains(&digit) => {
                Self::ExtendedArabicIndicDigit
            }
            _ => return None,
        })
    }

    fn in_words(self) -> ContextualRule {
        let (section, description) = match self {
            Self::NonJoiner => (c"A.1", c"after a virama, or between letters that would join"),
            Self::Joiner => (c"A.2", c"after a virama"),
            Self::MiddleDot => (c"A.3", c"between two letters l"),
            Self::Keraia => (c"A.4", c"before a Greek character"),
            Self::Geresh => (c"A.5", c"after a Hebrew character"),
            Self::Gershayim => (c"A.6", c"after a Hebrew character"),
            Self::KatakanaMiddleDot => (c"A.7", c"in a label with Hiragana, Katakana or Han"),
            Self::ArabicIndicDigit => (c"A.8", c"in a label without U+06F0..U+06F9"),
            Self::ExtendedArabicIndicDigit => (c"A.9", c"in a label without U+0660..U+0669"),
        };
        ContextualRule {
            section,
            description,
            lookup: matches!(self, Self::NonJoiner | Self::Joiner),
        }
    }
}

/// Tests the code points of one label.
pub(crate) struct Contexts {
    version: UnicodeVersion,
    /// A bit for each rule about the whole label that has held, so that none is run twice.
    proven: u16,
}

impl Contexts {
    pub(crate) fn new(version: UnicodeVersion) -> Self {
        Self { version, proven: 0 }
    }

    /// Whether `code_point` has a rule, and the text on either side satisfies it.
    pub(crate) fn holds(&mut self, before: &[u32], code_point: u32, after: &[u32]) -> bool {
        let Some(context) = Context::of(code_point) else { return false };
        let version = self.version;
        let is = |&other: &u32, scripts: &[u8]| has_script(other, scripts, version);
        let after_virama = || before.last().is_some_and(|&previous| normalize::is_virama(previous));
        let mut others = before.iter().chain(after);
        match context {
            Context::NonJoiner => {
                after_virama()
                    || (joins(before.iter().rev(), joining_type::LEFT_JOINING, version)
                        && joins(after.iter(), joining_type::RIGHT_JOINING, version))
            }
            Context::Joiner => after_virama(),
            Context::MiddleDot => before.last() == Some(&0x6C) && after.first() == Some(&0x6C),
            Context::Keraia => after.first().is_some_and(|next| is(next, &[script::GREEK])),
            Context::Geresh | Context::Gershayim => {
                before.last().is_some_and(|previous| is(previous, &[script::HEBREW]))
            }
            Context::KatakanaMiddleDot => self.once(context, || {
                others.any(|other| is(other, &[script::HIRAGANA, script::KATAKANA, script::HAN]))
            }),
            Context::ArabicIndicDigit => self.once(context, || {
                !others.any(|other| EXTENDED_ARABIC_INDIC_DIGITS.contains(other))
            }),
            Context::ExtendedArabicIndicDigit => {
                self.once(context, || !others.any(|other| ARABIC_INDIC_DIGITS.contains(other)))
            }
        }
    }

    fn once(&mut self, context: Context, test: impl FnOnce() -> bool) -> bool {
        let bit = 1 << context as u16;
        let holds = self.proven & bit != 0 || test();
        self.proven |= if holds { bit } else { 0 };
        holds
    }
}

/// Whether the Script of an assigned code point is one of these.
#[inline(never)]
pub(super) fn has_script(code_point: u32, scripts: &[u8], version: UnicodeVersion) -> bool {
    let script = UnicodeProperty::Script.in_context(code_point, version);
    scripts.iter().fold(false, |found, &wanted| found | (wanted == script))
}

/// Whether the nearest character that is not transparent has the Joining_Type `side`, or D.
fn joins<'a>(outwards: impl Iterator<Item = &'a u32>, side: u8, version: UnicodeVersion) -> bool {
    let mut types = outwards.map(|&other| UnicodeProperty::JoiningType.in_context(other, version));
    let nearest = types.find(|&found| found != joining_type::TRANSPARENT);
    nearest.is_some_and(|found| found == side || found == joining_type::DUAL_JOINING)
}
