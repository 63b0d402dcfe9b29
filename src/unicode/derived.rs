//! What RFC 5892 makes of a code point, and the flags that the rules read about it.

use idnaprops_derivation::rfc5892::{self, Categories, Derivation, Property};
use idnaprops_layout::{self as layout, CharFlags, LEAF_BITS};

use super::lookup;
use super::tables::categories;
use super::tables::flags::{CHANGES, FLAGS_INDEX, FLAGS_LEAVES};
use super::version::UnicodeVersion;
use crate::limits::MAX_CODE_POINT;

/// The RFC 5892 value of `code_point` in the newest Unicode. Above U+10FFFF it is DISALLOWED.
///
/// ```
/// use idnaprops::{Property, classify};
/// assert_eq!(classify('ß'.into()), Property::Pvalid);
/// assert_eq!(classify('A'.into()), Property::Disallowed);
/// ```
#[inline]
pub fn classify(code_point: u32) -> Property {
    flags(code_point).property()
}

/// The RFC 5892 value of `code_point` in any version of Unicode.
#[inline]
pub fn classify_in(code_point: u32, version: UnicodeVersion) -> Property {
    flags_in(code_point, version).property()
}

/// The categories of RFC 5892 section 2 that hold for `code_point`, and the step that decided.
pub fn derivation(code_point: u32, version: UnicodeVersion) -> Derivation {
    let exception =
        lookup::hashed(&categories::EXCEPTIONS, categories::EXCEPTIONS_MULTIPLIER, code_point);
    rfc5892::decide(categories_in(code_point, version), exception, None)
}

/// The categories that Unicode data decides: all but the two lists.
pub(crate) fn categories_in(code_point: u32, version: UnicodeVersion) -> Categories {
    if code_point > MAX_CODE_POINT {
        return Categories::default();
    }
    let newest = Categories(lookup::run(&categories::RUNS, code_point));
    let predicted = layout::predicted_categories(newest, classify_in(code_point, version));
    lookup::change(&categories::CHANGES, code_point, version.index()).map_or(predicted, Categories)
}

#[inline(always)]
pub(crate) fn flags(code_point: u32) -> CharFlags {
    try_flags(code_point).unwrap_or_else(beyond_unicode)
}

#[cold]
fn beyond_unicode() -> CharFlags {
    CharFlags(Property::Disallowed as u16 | CharFlags::UTS46_SPECIAL)
}

/// The flags in the newest Unicode, or `None` above U+10FFFF.
#[inline(always)]
pub(crate) fn try_flags(code_point: u32) -> Option<CharFlags> {
    lookup::trie(&FLAGS_INDEX, &FLAGS_LEAVES, code_point).map(CharFlags)
}

/// [`flags`] in the Basic Multilingual Plane, for tables that the compiler works out.
pub(crate) const fn basic_flags(code_point: u16) -> CharFlags {
    let place = FLAGS_INDEX[code_point as usize >> LEAF_BITS].wrapping_add(code_point);
    CharFlags(FLAGS_LEAVES[place as usize])
}

#[inline]
pub(crate) fn flags_in(code_point: u32, version: UnicodeVersion) -> CharFlags {
    let newest = flags(code_point);
    if newest.since() <= version.index() {
        return newest;
    }
    older_flags(code_point, version)
}

/// The flags of a code point that has been assigned or changed since `version`.
#[cold]
#[inline(never)]
fn older_flags(code_point: u32, version: UnicodeVersion) -> CharFlags {
    lookup::change(&CHANGES, code_point, version.index()).map_or(CharFlags::UNASSIGNED, CharFlags)
}
