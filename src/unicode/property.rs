//! The Unicode properties of RFC 7940 section 6.2.3, in every version. The contextual rules,
//! registry tables and the command all read them here.

use core::ops::RangeInclusive;

use idnaprops_layout::{History, RUN_VALUE_BITS};
use phf_shared::PhfBorrow;

use super::lookup;
use super::tables::properties::{
    self, AGES, JOINING_TYPE_INDEX, JOINING_TYPE_LEAVES, SCRIPT_IN_RULES_INDEX,
    SCRIPT_IN_RULES_LEAVES,
};
use super::tables::value_names::{self, Name, POOL};
use super::version::UnicodeVersion;
use crate::limits::MAX_CODE_POINT;

/// A property of code points. Its values are numbers that may change between releases of this
/// library, so store their names.
///
/// ```
/// use idnaprops::{UnicodeProperty, UnicodeVersion};
/// let script = UnicodeProperty::from_name("sc").unwrap();
/// let value = script.value('я'.into(), UnicodeVersion::NEWEST);
/// assert_eq!(script.value_names(value), ["Cyrl", "Cyrillic"]);
/// assert_eq!(script.values_named("Cyrillic"), Some(value..=value));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "Unicode's own names")]
pub enum UnicodeProperty {
    GeneralCategory,
    Script,
    CombiningClass,
    BidiClass,
    JoiningType,
    IndicSyllabicCategory,
    Deprecated,
}

static BY_NAME: phf::Map<&str, UnicodeProperty> = phf::phf_map! {
    "gc" | "General_Category" => UnicodeProperty::GeneralCategory,
    "sc" | "Script" => UnicodeProperty::Script,
    "ccc" | "Canonical_Combining_Class" => UnicodeProperty::CombiningClass,
    "bc" | "Bidi_Class" => UnicodeProperty::BidiClass,
    "jt" | "Joining_Type" => UnicodeProperty::JoiningType,
    "InSC" | "Indic_Syllabic_Category" => UnicodeProperty::IndicSyllabicCategory,
    "Dep" | "Deprecated" => UnicodeProperty::Deprecated,
};

impl PhfBorrow<str> for Name {
    fn borrow(&self) -> &str {
        text(*self)
    }
}

fn text(Name(offset, len): Name) -> &'static str {
    POOL.get(usize::from(offset)..usize::from(offset) + usize::from(len)).unwrap_or_default()
}

/// Chooses `$module`'s table for `$property`. Where the property is a constant, a program links
/// only that one.
macro_rules! table_of {
    ($property:expr, $($module:ident)::+) => {
        match $property {
            Self::GeneralCategory => $($module)::+::GENERAL_CATEGORY,
            Self::Script => $($module)::+::SCRIPT,
            Self::CombiningClass => $($module)::+::CANONICAL_COMBINING_CLASS,
            Self::BidiClass => $($module)::+::BIDI_CLASS,
            Self::JoiningType => $($module)::+::JOINING_TYPE,
            Self::IndicSyllabicCategory => $($module)::+::INDIC_SYLLABIC_CATEGORY,
            Self::Deprecated => $($module)::+::DEPRECATED,
        }
    };
}

impl UnicodeProperty {
    /// The property with this short or long name, such as `sc` or `Script`.
    pub fn from_name(name: &str) -> Option<Self> {
        BY_NAME.get(name).copied()
    }

    /// The value with this short or long name, or the values of a group of general categories.
    pub fn values_named(self, name: &str) -> Option<RangeInclusive<u8>> {
        table_of!(self, value_names).by_name.get(name).map(|&(first, last)| first..=last)
    }

    /// A value's first two names, which are the short and the long one. A number that is no value
    /// has empty names.
    #[inline]
    pub fn value_names(self, value: u8) -> [&'static str; 2] {
        let names = table_of!(self, value_names).by_value.get(usize::from(value));
        names.map_or([""; 2], |names| names.map(text))
    }

    /// Whether `version` has this property. One that has not gets the first values that it had.
    pub fn exists_in(self, version: UnicodeVersion) -> bool {
        self.history().since <= version.index()
    }

    /// The value of a code point. Anything above U+10FFFF counts as U+10FFFF.
    #[inline]
    pub fn value(self, code_point: u32, version: UnicodeVersion) -> u8 {
        let code_point = code_point.min(MAX_CODE_POINT);
        let history = self.history();
        let is_assigned = lookup::run(&AGES, code_point) <= version.index().into();
        let runs = if is_assigned { history.assigned } else { history.unassigned };
        let changed = lookup::change(history.changes, code_point, version.index());
        changed.unwrap_or_else(|| lookup::run(runs, code_point) as u8)
    }

    /// [`Self::value`] for the contextual rules, of a code point that `version` is known to assign.
    /// A script that no such rule names may come out as Unknown.
    #[inline(always)]
    pub(crate) fn in_context(self, code_point: u32, version: UnicodeVersion) -> u8 {
        let history = self.history();
        if version != UnicodeVersion::NEWEST
            && let Some(older) = lookup::change(history.changes, code_point, version.index())
        {
            return older;
        }
        // A sender can fill a name with code points that have contextual rules, so their neighbours
        // must not each cost a search.
        let in_trie = match self {
            Self::JoiningType => {
                lookup::trie(&JOINING_TYPE_INDEX, &JOINING_TYPE_LEAVES, code_point)
            }
            Self::Script => {
                lookup::trie(&SCRIPT_IN_RULES_INDEX, &SCRIPT_IN_RULES_LEAVES, code_point)
            }
            _ => None,
        };
        in_trie.unwrap_or_else(|| lookup::run(history.assigned, code_point) as u8)
    }

    /// All code points in order, as ranges that each have one value. Neighbours may have the same.
    pub fn runs(self, version: UnicodeVersion) -> impl Iterator<Item = (RangeInclusive<u32>, u8)> {
        let History { mut assigned, mut unassigned, changes, .. } = self.history();
        let (mut ages, mut next, version) = (&AGES[..], 0, version.index());
        let changes = changes.iter().filter(move |it| it.applies_to(version));
        let mut changes = changes.peekable();
        core::iter::from_fn(move || {
            let first = Some(next).filter(|&first| first <= MAX_CODE_POINT)?;
            if let Some(change) = changes.next_if(|change| change.code_points.0 == first) {
                next = change.code_points.1 + 1;
                return Some((first..=change.code_points.1, change.value));
            }
            let (age, end_of_age) = advance(&mut ages, first);
            let runs = if age <= version { &mut assigned } else { &mut unassigned };
            let (value, end) = advance(runs, first);
            next = changes.peek().map_or(end, |change| change.code_points.0.min(end));
            next = next.min(end_of_age);
            Some((first..=next - 1, value))
        })
    }

    #[inline(always)]
    fn history(self) -> History {
        table_of!(self, properties)
    }
}

/// Drops the runs that end before `code_point`. Returns its value, and where the next run starts.
fn advance(runs: &mut &[u32], code_point: u32) -> (u8, u32) {
    while let [_, next, ..] = **runs
        && next >> RUN_VALUE_BITS <= code_point
    {
        *runs = &runs[1..];
    }
    let end = runs.get(1).map_or(MAX_CODE_POINT + 1, |next| next >> RUN_VALUE_BITS);
    (runs.first().map_or(0, |&run| run as u8), end)
}
