//! What every reader builds: the repertoire, mappings, rules and actions of RFC 7940.
//!
//! The parts refer to each other by number. Tools that inspect or rewrite a table read them
//! through [`Table::model`](crate::Table::model).

pub use crate::code_point_set::CodePointSet;
use alloc::{string::String, vec::Vec};
use core::ffi::CStr;

/// The format that a table was read from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// RFC 7940 XML.
    Lgr,
    /// CORE Association's tables of joining classes and pattern rules.
    Core,
    /// RFC 3743: code point; preferred variants; character variants.
    Rfc3743,
    /// RFC 4290: code point | variants.
    Rfc4290,
    /// A list of code points.
    #[default]
    Plain,
}

impl Format {
    /// A short name that never changes.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Lgr => "rfc7940",
            Self::Core => "core",
            Self::Rfc3743 => "rfc3743",
            Self::Rfc4290 => "rfc4290",
            Self::Plain => "plain",
        }
    }
}

/// A run of items in one of the model's lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) len: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, len: (end - start) as u32 }
    }

    pub(crate) fn range(self) -> core::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    #[inline]
    pub(crate) fn of<T>(self, items: &[T]) -> &[T] {
        items.get(self.range()).unwrap_or_default()
    }
}

/// A string of the table; see [`Model::text`]. The default is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Text(pub(crate) Span);

/// A rule that must match (`when`, `match`) or must not (`not-when`, `not-match`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Condition {
    /// The place of the rule in [`Model::rules`].
    pub rule: u16,
    /// Whether the rule must not match.
    pub negated: bool,
}

/// A code point, a range of them or a sequence in the repertoire (RFC 7940 section 5).
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Entry {
    pub(crate) code_points: Span,
    /// The end of a range; otherwise the entry's first code point.
    pub last: u32,
    /// Where the entry may stand.
    pub context: Option<Condition>,
    /// The `not-when` of an entry that also has a `when`, against section 5.2. Both must hold.
    pub second_context: Option<Condition>,
    /// Sorted by target.
    pub(crate) mappings: Span,
    /// Those of `mappings` that lead back to the entry.
    pub(crate) reflexive: Span,
    pub(crate) index_choices: Span,
    /// The line that lists it.
    pub line: u32,
    /// The table's comment on it.
    pub comment: Text,
}

/// A variant mapping (RFC 7940 section 5.3).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Mapping {
    pub(crate) target: Span,
    /// Its variant type: one or none.
    pub types: Types,
    /// Where the mapping exists.
    pub context: Option<Condition>,
    /// The line that declares it.
    pub line: u32,
    /// The table's comment on it.
    pub comment: Text,
}

/// A set of variant types; see [`Model::type_names`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Types(pub(crate) u64);

impl Types {
    /// No type.
    pub const NONE: Self = Self(0);
    pub(crate) const STANDARD_NAMES: [&str; 4] = ["invalid", "blocked", "allocatable", "activated"];
    pub(crate) const INVALID: Self = Self(1);
    pub(crate) const BLOCKED: Self = Self(2);
    pub(crate) const STANDARD: Self = Self(0b1111);
    /// Not a type: records that part of a label was kept without any mapping.
    pub(crate) const UNMAPPED: Self = Self(1 << 63);

    /// Whether the sets have a type in common.
    #[must_use]
    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl core::ops::BitOr for Types {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The place of a match operator in the model; see [`Model::operator`]. It sorts after its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

/// A match operator (RFC 7940 section 6.3.2). Look-behind and look-ahead are plain sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// Any one code point.
    Any,
    /// A member of the class at this place in [`Model::classes`]; a literal is a class of one.
    Class(u16),
    /// The start of the label.
    Start,
    /// The end of the label.
    End,
    /// The entry whose context is being tested.
    Anchor,
    /// Matches nothing, and marks the code point to name when the rule refuses a label.
    Focus,
    /// Each of [`Model::operands`] in turn.
    Sequence(Span),
    /// One of [`Model::operands`].
    Choice(Span),
    /// An operator several times over.
    Repeat {
        /// What is repeated.
        body: NodeId,
        /// The least number of times.
        min: u8,
        /// The greatest, if there is one.
        max: Option<u8>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub operator: Operator,
    /// How many loops it holds once written out; each needs a word of memory while matching.
    pub loops: u32,
}

/// Classes that a label must hold for a rule to match, each as bit (its number mod 64).
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Needs {
    pub all_of: u64,
    /// 0 asks for nothing.
    pub one_of: u64,
}

/// A named rule (RFC 7940 section 6.3).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// Its name.
    pub name: Text,
    /// The table's comment on it.
    pub comment: Text,
    /// What it matches, anywhere in a label.
    pub pattern: NodeId,
    /// The line that defines it.
    pub line: u32,
    /// Whether anything refers to it.
    pub used: bool,
    pub(crate) needs: Needs,
    /// Its operators, once references and counts are written out. Matching takes time in proportion.
    pub size: u32,
}

/// A class that the table names.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NamedClass {
    /// Its name.
    pub name: Text,
    /// The line that defines it.
    pub line: u32,
    /// Whether anything refers to it.
    pub used: bool,
}

/// How an action tests the variant types of a label (RFC 7940 section 7.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// `any-variant`
    Any,
    /// `all-variants`
    All,
    /// `only-variants`
    Only,
}

impl Quantifier {
    /// The attribute that stands for it in RFC 7940.
    #[must_use]
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Any => "any-variant",
            Self::All => "all-variants",
            Self::Only => "only-variants",
        }
    }
}

/// An action (RFC 7940 section 7).
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Action {
    /// The disposition that it gives.
    pub disposition: Text,
    /// The rule that triggers it.
    pub condition: Option<Condition>,
    /// The variant types that trigger it.
    pub trigger: Option<(Quantifier, Types)>,
    /// The table's comment on it.
    pub comment: Text,
    /// The line that defines it; 0 for one that the format implies.
    pub line: u32,
    /// Whether it is one of the five of section 7.6.
    pub is_default: bool,
    pub(crate) invalidates: bool,
}

impl Action {
    /// The types that `all-variants` and `only-variants` look at. The default actions ignore those
    /// that they do not know (section 8.3, step 3).
    #[inline]
    pub(crate) fn considered_types(&self) -> Types {
        if self.is_default { Types::STANDARD } else { Types(!Types::UNMAPPED.0) }
    }
}

/// An element of an RFC 7940 table's metadata (section 4.3).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Metadata {
    /// Its name, such as `language` or `reference`.
    pub element: &'static str,
    /// A version's `comment`, a scope's or description's `type`, or a reference's `id`.
    pub attribute: Text,
    /// Its text.
    pub value: Text,
    /// Its line; 0 in a text table.
    pub line: u32,
}

/// The content of a table.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Model {
    /// The format that it was read from.
    pub format: Format,
    /// The Unicode version that it declares, or the nearest earlier one that exists.
    pub unicode: Option<idnaprops::UnicodeVersion>,
    /// The repertoire, in the order of the file.
    pub entries: Vec<Entry>,
    /// The rules, in the order of first mention.
    pub rules: Vec<Rule>,
    /// The actions in order of precedence, the default ones last.
    pub actions: Vec<Action>,
    /// The distinct classes that rules match.
    pub classes: Vec<CodePointSet>,
    /// The classes that the table names.
    pub named_classes: Vec<NamedClass>,
    /// The lines that stand before the first entry of a text table.
    pub preamble: Text,
    /// The metadata, in the order of the file. A text table has only what its heading states.
    pub metadata: Vec<Metadata>,
    /// Whether some mapping leads outside the repertoire, in a format that lets its variants do so:
    /// RFC 3743 (section 3.2.3) or RFC 4290 (section 6.1).
    pub has_unlisted_variants: bool,
    pub(crate) mappings: Vec<Mapping>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) operands: Vec<NodeId>,
    pub(crate) type_names: Vec<Text>,
    pub(crate) code_points: Vec<u32>,
    /// A NUL follows each.
    pub(crate) strings: String,
}

impl Model {
    /// The string.
    #[inline]
    #[must_use]
    pub fn text(&self, text: Text) -> &str {
        self.strings.get(text.0.range()).unwrap_or_default()
    }

    /// A string that was borrowed from this table, as C needs it. It is `None` for any other.
    #[must_use]
    pub fn c_text(&self, text: &str) -> Option<&CStr> {
        let start = text.as_ptr().addr().checked_sub(self.strings.as_ptr().addr())?;
        CStr::from_bytes_with_nul(self.strings.as_bytes().get(start..)?.get(..=text.len())?).ok()
    }

    /// The entry's code points; for a range, its first.
    #[inline]
    #[must_use]
    pub fn source(&self, entry: &Entry) -> &[u32] {
        entry.code_points.of(&self.code_points)
    }

    /// What the mapping leads to; empty for a null variant.
    #[inline]
    #[must_use]
    pub fn target(&self, mapping: &Mapping) -> &[u32] {
        mapping.target.of(&self.code_points)
    }

    /// The entry's variant mappings, sorted by target.
    #[inline]
    #[must_use]
    pub fn mappings(&self, entry: &Entry) -> &[Mapping] {
        entry.mappings.of(&self.mappings)
    }

    /// What stands for the entry in an index: the first of these whose context holds, or itself.
    #[inline]
    #[must_use]
    pub fn index_choices(&self, entry: &Entry) -> &[Mapping] {
        entry.index_choices.of(&self.mappings)
    }

    /// The values of the [`Self::metadata`] with this element's name.
    pub fn declared(&self, element: &[u8]) -> impl Iterator<Item = Text> {
        self.metadata.iter().filter(move |it| it.element.as_bytes() == element).map(|it| it.value)
    }

    /// The rule that a condition tests.
    #[must_use]
    pub fn rule(&self, condition: Condition) -> Option<&Rule> {
        self.rules.get(usize::from(condition.rule))
    }

    /// The match operator.
    #[must_use]
    pub fn operator(&self, node: NodeId) -> Option<Operator> {
        self.nodes.get(node.0 as usize).map(|node| node.operator)
    }

    /// The operands of a sequence or a choice.
    #[inline]
    #[must_use]
    pub fn operands(&self, operands: Span) -> &[NodeId] {
        operands.of(&self.operands)
    }

    /// The word "blocked" among this table's strings, where [`Self::c_text`] finds it.
    pub(crate) fn blocked(&self) -> &str {
        self.type_names(Types::BLOCKED).next().unwrap_or_default()
    }

    /// The names of the types in a set.
    pub fn type_names(&self, types: Types) -> impl Iterator<Item = &str> {
        let names = self.type_names.iter().enumerate();
        names.filter(move |&(bit, _)| types.0 >> bit & 1 == 1).map(|(_, &name)| self.text(name))
    }
}
