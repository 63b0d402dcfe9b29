//! How a zone's policy narrows the dispositions that a table gives to variants.

use crate::label::Label;

pub(super) const BLOCKED: &str = "blocked";

/// The variants that are `blocked`, whatever the table's actions say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Restriction {
    /// None of them.
    #[default]
    None,
    /// Those of ASCII alone.
    Ascii,
    /// All of them.
    All,
}

impl Restriction {
    /// The disposition of a variant to which the table gives `own`.
    pub(super) fn apply<'a>(self, variant: &Label, own: &'a str) -> &'a str {
        match self {
            Self::All => BLOCKED,
            Self::Ascii if variant.is_ascii() => BLOCKED,
            _ => own,
        }
    }

    /// The dispositions that [`Self::apply`] can make of `own`.
    pub(super) fn outcomes(self, own: &str) -> [&str; 2] {
        match self {
            Self::None => [own, own],
            Self::Ascii => [own, BLOCKED],
            Self::All => [BLOCKED, BLOCKED],
        }
    }
}
