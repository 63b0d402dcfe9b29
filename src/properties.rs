//! What RFC 5892 makes of a code point, and the Unicode properties that label checks read.

use idnaprops_rules::layout::{self, CharData, CharFlags, joining};
use idnaprops_rules::rfc5892::{self, Categories, Derivation, Property};

use crate::UnicodeVersion;
use crate::tables::properties::{
    CHANGES, FLAGS_INDEX, FLAGS_LEAVES, JOINING_INDEX, JOINING_LEAVES, SCRIPT_RUNS,
};
use crate::tables::{self, categories};

/// The last code point.
pub(crate) const MAX_CODE_POINT: u32 = char::MAX as u32;

const UNASSIGNED: CharData = CharData { flags: CharFlags::UNASSIGNED.0, joining: 0, script: 0 };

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
        tables::hashed(&categories::EXCEPTIONS, categories::EXCEPTIONS_MULTIPLIER, code_point);
    rfc5892::decide(categories_in(code_point, version), exception, None)
}

/// The categories that Unicode data decides: all but the two lists.
pub(crate) fn categories_in(code_point: u32, version: UnicodeVersion) -> Categories {
    if code_point > MAX_CODE_POINT {
        return Categories::default();
    }
    let newest = Categories(tables::run(&categories::RUNS, code_point));
    let predicted = layout::predicted_categories(newest, classify_in(code_point, version));
    tables::change(&categories::CHANGES, code_point, version.index()).map_or(predicted, Categories)
}

#[inline(always)]
pub(crate) fn flags(code_point: u32) -> CharFlags {
    lookup(code_point).unwrap_or_else(beyond_unicode)
}

#[cold]
fn beyond_unicode() -> CharFlags {
    CharFlags(Property::Disallowed as u16 | CharFlags::UTS46_SPECIAL)
}

/// The flags in the newest Unicode, or `None` above U+10FFFF.
#[inline(always)]
pub(crate) fn lookup(code_point: u32) -> Option<CharFlags> {
    tables::trie(&FLAGS_INDEX, &FLAGS_LEAVES, code_point).map(CharFlags)
}

#[inline]
pub(crate) fn flags_in(code_point: u32, version: UnicodeVersion) -> CharFlags {
    let newest = flags(code_point);
    if newest.since() <= version.index() {
        return newest;
    }
    CharFlags(older_data(code_point, version).flags)
}

/// The [`joining`] bits, of a code point that some profile allows.
pub(crate) fn joining_in(code_point: u32, version: UnicodeVersion) -> u8 {
    let newest = flags(code_point);
    if newest.since() <= version.index() {
        let surprise = tables::trie(&JOINING_INDEX, &JOINING_LEAVES, code_point).unwrap_or(0);
        return joining::predicted(newest) ^ surprise;
    }
    older_data(code_point, version).joining
}

/// The [`layout::script`] bit.
#[inline(never)]
pub(crate) fn script_in(code_point: u32, version: UnicodeVersion) -> u16 {
    if flags(code_point).since() <= version.index() {
        return tables::run(&SCRIPT_RUNS, code_point);
    }
    older_data(code_point, version).script
}

/// The data of a code point that has been assigned or changed since `version`.
#[cold]
#[inline(never)]
fn older_data(code_point: u32, version: UnicodeVersion) -> CharData {
    tables::change(&CHANGES, code_point, version.index()).unwrap_or(UNASSIGNED)
}
