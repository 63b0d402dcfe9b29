//! How a zone's policy narrows the dispositions that a table gives to variants.

use crate::label::Label;
use crate::model::Model;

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
    /// The disposition of a variant to which the table `model` gives `own`.
    pub(super) fn apply<'a>(self, model: &'a Model, variant: &Label, own: &'a str) -> &'a str {
        match self {
            Self::All => model.blocked(),
            Self::Ascii if variant.is_ascii() => model.blocked(),
            _ => own,
        }
    }

    /// The dispositions that [`Self::apply`] can make of `own`.
    pub(super) fn outcomes(self, own: &str) -> [&str; 2] {
        match self {
            Self::None => [own, own],
            Self::Ascii => [own, "blocked"],
            Self::All => ["blocked"; 2],
        }
    }
}
