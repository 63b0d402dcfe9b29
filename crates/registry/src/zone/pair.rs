//! The exact test of two labels, under all the tables of a zone (RFC 7940 section 8.5).

use super::answer::Checked;
use super::policy::Role;
use super::tables::{Scope, Zone};
use crate::{Checks, Dispositions, Label, TooComplex, VariantDisposition};

/// What the second of two labels is to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kinship {
    /// The same label, in any spelling.
    Same,
    /// A variant of it.
    Variant,
    /// No variant of it, but the first is a variant of the second.
    Reverse,
    /// Neither is a variant of the other, but their indexes are equal.
    SameIndex,
}

impl Kinship {
    /// A name that never changes.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Same => "same-label",
            Self::Variant => "variant",
            Self::Reverse => "reverse-variant",
            Self::SameIndex => "same-index",
        }
    }
}

/// How two labels are related; see [`Zone::relation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relation<'a> {
    /// What the second is to the first.
    pub kinship: Kinship,
    /// The place of the table that relates them, unless they are the same label.
    pub table: Option<usize>,
    /// The disposition of the one that is a variant, if one is.
    pub disposition: Option<VariantDisposition<'a>>,
    /// Whether the holder of the first may have the second: the first's own table makes it a
    /// variant with one of [`Dispositions::ALLOCATABLE`].
    pub is_allocatable: bool,
}

impl<'a> Relation<'a> {
    fn new(
        kinship: Kinship,
        table: Option<usize>,
        disposition: Option<VariantDisposition<'a>>,
    ) -> Self {
        Self { kinship, table, disposition, is_allocatable: false }
    }
}

impl<'a> Zone<'a> {
    /// How `second` is related to `first`, if they collide under any of the tables. The own table
    /// of `first`, which is the first in `scope` that takes it, is asked before the others.
    ///
    /// # Errors
    /// A table derives one label from the other in too many different ways.
    pub fn relation(
        &'a self,
        first: &'a Label,
        scope: Scope<'a>,
        second: &'a Label,
        checks: Checks,
    ) -> Result<Option<Relation<'a>>, TooComplex> {
        if first == second {
            return Ok(Some(Relation::new(Kinship::Same, None, None)));
        }
        let first = Checked::new(first, checks);
        let own = self.answer(first, scope);
        if let Some(evaluation) = own.evaluation().filter(|it| it.verdict().is_ok())
            && let Some(disposition) = evaluation.disposition_of(second)?
        {
            return Ok(Some(Relation {
                is_allocatable: Dispositions::ALLOCATABLE.contains(disposition.name),
                ..Relation::new(Kinship::Variant, own.table(), Some(disposition))
            }));
        }
        self.link(first, Checked::new(second, checks))
    }

    /// Whether the table at this place takes `source`, and lets its holder have `variant` too.
    pub(super) fn allocates(
        &self,
        table: usize,
        source: &Label,
        variant: &Label,
        checks: Checks,
    ) -> Result<bool, TooComplex> {
        let evaluation = self.if_listed(table, Checked::new(source, checks));
        let Some(evaluation) = evaluation.filter(|it| it.verdict().is_ok()) else {
            return Ok(false);
        };
        let found = evaluation.disposition_of(variant)?;
        Ok(found.is_some_and(|it| Dispositions::ALLOCATABLE.contains(it.name)))
    }

    /// The relation of two labels under any table, whichever is their own.
    pub(super) fn link(
        &self,
        first: Checked<'a>,
        second: Checked<'a>,
    ) -> Result<Option<Relation<'a>>, TooComplex> {
        // A blocking table says least about a pair, so it is asked last.
        let is_blocking = |number: &usize| self.policies.of_table(*number).0 == Role::Blocking;
        let all = || 0..self.tables().len();
        let in_order = || all().filter(|it| !is_blocking(it)).chain(all().filter(is_blocking));
        for (kinship, original, other) in
            [(Kinship::Variant, first, second), (Kinship::Reverse, second, first)]
        {
            for number in in_order() {
                if let Some(evaluation) = self.if_listed(number, original)
                    && let found @ Some(_) = evaluation.disposition_of(other.label)?
                {
                    return Ok(Some(Relation::new(kinship, Some(number), found)));
                }
            }
        }
        let index = |label, number| self.if_listed(number, label)?.index();
        let shared = in_order().find(|&number| {
            index(first, number).is_some_and(|own| {
                all().any(|other| index(second, other).is_some_and(|it| it == own))
            })
        });
        Ok(shared.map(|number| Relation::new(Kinship::SameIndex, Some(number), None)))
    }
}
