//! The names of release 1.0 for a zone and its pair test. New code has no need of them.

use super::answer::Checked;
use super::pair::Kinship;
use super::tables::Zone;
use crate::eval::VariantDisposition;
use crate::label::{Checks, Label};
use crate::limits::TooComplex;
use crate::table::Table;

/// Another name for [`Zone`].
pub type TableSet<'a> = Zone<'a>;

impl Table {
    /// Another name for [`Zone::of`].
    #[must_use]
    pub fn alone(&self) -> Zone<'_> {
        Zone::of(self)
    }
}

/// Why two labels collide. [`Relation`](super::Relation) says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collision<'a> {
    /// The second is a variant of the first.
    SecondIsVariant(VariantDisposition<'a>),
    /// The first is a variant of the second.
    FirstIsVariant(VariantDisposition<'a>),
    /// Neither is a variant of the other, but their indexes are equal.
    SameIndex,
}

impl<'a> Zone<'a> {
    /// Whether either label is a variant of the other under one of the tables, or an index of one
    /// equals an index of the other, under the same table or two. [`Self::relation`] says more.
    ///
    /// # Errors
    /// A table derives one label from the other in too many different ways.
    pub fn collision(
        &self,
        first: &'a Label,
        second: &'a Label,
        checks: Checks,
    ) -> Result<Option<Collision<'a>>, TooComplex> {
        let found = self.link(Checked::new(first, checks), Checked::new(second, checks))?;
        Ok(found.map(|relation| match (relation.kinship, relation.disposition) {
            (_, None) => Collision::SameIndex,
            (Kinship::Reverse, Some(disposition)) => Collision::FirstIsVariant(disposition),
            (_, Some(disposition)) => Collision::SecondIsVariant(disposition),
        }))
    }
}
