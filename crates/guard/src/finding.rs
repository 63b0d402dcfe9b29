//! What the guard says of a name that is not fine.

use core::ffi::CStr;

use idnaprops::{Error, Rule};

use crate::deception::Deception;

/// What a server does with a query. The number is the response code (RFC 1035 section 4.1.1).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Answer as usual.
    #[default]
    Count = 0,
    /// Answer that the name does not exist.
    Nxdomain = 3,
    /// Refuse the query.
    Refused = 5,
}

impl Action {
    /// Its word in a policy.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Nxdomain => "nxdomain",
            Self::Refused => "refused",
        }
    }
}

/// The rule that a name broke.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offence {
    /// The name is not valid.
    Invalid(Rule),
    /// The name is valid, and deceives.
    Deceptive(Deception),
}

impl Offence {
    /// How many there are.
    pub const COUNT: usize = Rule::ALL.len() + Deception::ALL.len();

    /// Every one, in the order of their statuses.
    pub fn all() -> impl Iterator<Item = Self> {
        let invalid = Rule::ALL.iter().copied().map(Self::Invalid);
        invalid.chain(Deception::ALL.iter().copied().map(Self::Deceptive))
    }

    /// Its place in [`Self::all`], which can change between releases.
    pub const fn index(self) -> usize {
        match self {
            Self::Invalid(rule) => rule as usize - Rule::ALL[0] as usize,
            Self::Deceptive(rule) => Rule::ALL.len() + rule.index(),
        }
    }

    /// Whether the name is valid, and deceives.
    pub const fn is_deceptive(self) -> bool {
        matches!(self, Self::Deceptive(_))
    }

    /// The status that C callers get.
    pub const fn status(self) -> u8 {
        match self {
            Self::Invalid(rule) => rule as u8,
            Self::Deceptive(rule) => rule as u8,
        }
    }

    /// The rule's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Invalid(rule) => rule.name(),
            Self::Deceptive(rule) => rule.c_name().to_str().unwrap_or_default(),
        }
    }

    /// One line that says what is wrong.
    pub fn message(self) -> &'static str {
        match self {
            Self::Invalid(rule) => rule.message(),
            Self::Deceptive(rule) => rule.c_message().to_str().unwrap_or_default(),
        }
    }
}

/// A protected name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Protected<'a> {
    /// Its ASCII form, in lower case and without a final dot.
    pub ascii: &'a CStr,
    /// Whether the policy has it in its Unicode form.
    pub is_written_in_unicode: bool,
}

/// How the label at fault lines up with the protected name that it imitates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Likeness {
    /// How many code points of the decoded label come before the imitation.
    pub start: u8,
    /// How many come before its end.
    pub end: u8,
    /// The label of the protected name that they imitate, from 0, from the left.
    pub original_index: u8,
}

/// Why a name is not fine, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding<'a> {
    /// The rule.
    pub offence: Offence,
    /// The code point at fault, after any mapping or decoding; 0 where none applies.
    pub code_point: u32,
    /// The label, from 0, from the left.
    pub label_index: usize,
    /// Bytes into the input. For a deceptive name it is the label's first character.
    pub offset: usize,
    /// [`Error::detail`] for an invalid name. For a deceptive one, how many code points of the
    /// decoded label come before the one at fault.
    pub detail: u8,
    /// The name that a look-alike imitates.
    pub imitates: Option<Protected<'a>>,
    /// Where it imitates that name.
    pub likeness: Option<Likeness>,
}

impl Finding<'_> {
    /// The library's error, if the name is invalid.
    pub fn error(&self) -> Option<Error> {
        let Offence::Invalid(rule) = self.offence else { return None };
        let mut error = Error::new(rule, self.label_index, self.offset);
        (error.code_point, error.detail) = (self.code_point, self.detail);
        Some(error)
    }
}

impl From<Error> for Finding<'_> {
    fn from(Error { rule, code_point, label_index, offset, detail, .. }: Error) -> Self {
        let offence = Offence::Invalid(rule);
        Self { offence, code_point, label_index, offset, detail, imitates: None, likeness: None }
    }
}
