//! The tables of one zone taken together: collision keys and the exact pair test.

use crate::diagnostic::Diagnostic;
use crate::key::KeyRules;
use crate::memory::TryGrow;
use crate::{Checks, Fingerprint, Label, Table, TooComplex, VariantDisposition, fingerprint};
use alloc::vec::Vec;

/// Why two labels collide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collision<'a> {
    /// The second is a variant of the first.
    SecondIsVariant(VariantDisposition<'a>),
    /// The first is a variant of the second.
    FirstIsVariant(VariantDisposition<'a>),
    /// Neither is a variant of the other, but their indexes are equal.
    SameIndex,
}

#[derive(Debug)]
enum Members<'a> {
    One(&'a Table),
    Several(Vec<&'a Table>, KeyRules),
}

/// The tables under which one zone takes registrations. [`Table::alone`] makes a set of one.
#[derive(Debug)]
pub struct TableSet<'a>(Members<'a>);

impl<'a> TableSet<'a> {
    /// Works out the key that spans these tables. Their order does not matter to it.
    ///
    /// # Errors
    /// Memory ran out.
    pub fn new(tables: &[&'a Table]) -> Result<Self, Diagnostic> {
        Self::collect(tables.iter().copied())
    }

    /// [`Self::new`], from an iterator.
    ///
    /// # Errors
    /// Memory ran out.
    pub fn collect(tables: impl IntoIterator<Item = &'a Table>) -> Result<Self, Diagnostic> {
        let mut members = Vec::new();
        tables.into_iter().try_for_each(|table| members.try_push(table))?;
        if let [only] = members[..] {
            return Ok(Self::of_one(only));
        }
        let rules = KeyRules::new(&mut members.iter().map(|table| &table.model))?;
        Ok(Self(Members::Several(members, rules)))
    }

    pub(crate) fn of_one(table: &'a Table) -> Self {
        Self(Members::One(table))
    }

    fn key_rules(&self) -> &KeyRules {
        match &self.0 {
            Members::One(table) => &table.key_rules,
            Members::Several(_, rules) => rules,
        }
    }

    /// The tables.
    #[must_use]
    pub fn tables(&self) -> &[&'a Table] {
        match &self.0 {
            Members::One(table) => core::slice::from_ref(table),
            Members::Several(tables, _) => tables,
        }
    }

    /// The collision key of any label, eligible or not. Labels that collide have equal keys.
    /// It is never longer than the label, and may be empty.
    ///
    /// # Errors
    /// Rewriting passed [`KEY_REWRITES`](crate::limits::KEY_REWRITES) steps.
    pub fn key(&self, label: &Label) -> Result<Label, TooComplex> {
        self.key_rules().key(label)
    }

    /// A digest of all that decides the keys. Stored keys hold for as long as it stays the same.
    #[must_use]
    pub fn key_fingerprint(&self) -> Fingerprint {
        fingerprint::of_keys(self.key_rules())
    }

    /// Whether keys are equal only for labels that the mappings connect. If not, the mappings of
    /// sequences have no finite normal form, and the key ignores some of their code points.
    #[must_use]
    pub fn key_is_exact(&self) -> bool {
        self.key_rules().dropped().next().is_none()
    }

    /// Whether either label is a variant of the other under one of the tables, or an index of one
    /// equals an index of the other, under the same table or two.
    ///
    /// # Errors
    /// A table derives one label from the other in too many different ways.
    pub fn collision(
        &self,
        first: &'a Label,
        second: &'a Label,
        checks: Checks,
    ) -> Result<Option<Collision<'a>>, TooComplex> {
        let mut same_index = false;
        for table in self.tables() {
            let evaluation = table.evaluate(first, checks);
            if let Some(disposition) = evaluation.disposition_of(second)? {
                return Ok(Some(Collision::SecondIsVariant(disposition)));
            }
            if let Some(disposition) = table.evaluate(second, checks).disposition_of(first)? {
                return Ok(Some(Collision::FirstIsVariant(disposition)));
            }
            if let Some(index) = evaluation.index() {
                let shares_it = |other: &&Table| {
                    other.evaluate(second, checks).index().is_some_and(|it| it == index)
                };
                same_index = same_index || self.tables().iter().any(shares_it);
            }
        }
        Ok(same_index.then_some(Collision::SameIndex))
    }
}
