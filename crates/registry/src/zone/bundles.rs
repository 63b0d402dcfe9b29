//! The bundles that existing names form, whatever order they were registered in.
//!
//! A holder's names that collisions connect are lawful if one of them, the source, has each of the
//! others as an allocatable variant. Which name is the source need not be known beforehand.

use super::admission::Registration;
use super::tables::Zone;
use crate::label::Checks;
use crate::limits::TooComplex;
use crate::refusal::RefusalKind;

/// How an existing name stands among the others; see [`Zone::form_bundles`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// Why the zone would not admit the name, unless it is lawful.
    pub refusal: Option<RefusalKind>,
    /// The place of the name that heads its bundle, unless it does so itself.
    pub source: Option<usize>,
    /// The place of the name that is in its way, if one is.
    pub obstacle: Option<usize>,
    /// The place of its own table, if it has one. A variant's is the table that allocates it.
    pub table: Option<usize>,
    /// How many names it could head, itself among them. It is 0 once the name has its bundle.
    reach: usize,
}

impl Zone<'_> {
    /// Sorts existing names into bundles, and judges each. `placements` gets one for each name, and
    /// should be as long. `names` must hold all the names that have a key, or none of them. Each pair
    /// is tested a few times.
    ///
    /// The name that could head the most becomes a source first. Among equals it is one that is its
    /// own [`Registration::source`], and then the earliest. A source may be under any table in its
    /// scope that takes it, and a variant in the same domain answers to that table alone.
    ///
    /// ```
    /// use idnaprops_registry::{Checks, Label, Placement, Registration, Table, Zone};
    ///
    /// let table = Table::load(b"U+0061..U+007A\nU+00DF|U+0073-U+0073")?;
    /// let name = |text: &str| {
    ///     Registration::new(Label::parse(text.as_bytes(), Checks::default()).unwrap(), Some(b"anna"))
    /// };
    /// let mut placements = [Placement::default(); 2];
    /// let names = [name("strasse"), name("straße")];
    /// Zone::of(&table).form_bundles(&names, Checks::default(), &mut placements)?;
    /// assert_eq!(placements.map(|it| (it.refusal, it.source)), [(None, Some(1)), (None, None)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The test of some pair takes too much work.
    pub fn form_bundles(
        &self,
        names: &[Registration<'_>],
        checks: Checks,
        placements: &mut [Placement],
    ) -> Result<(), TooComplex> {
        for (name, placement) in names.iter().zip(&mut *placements) {
            *placement = self.as_source(name, names, checks)?;
        }
        while let Some((number, source, table)) = next_source(names, placements) {
            for (at, (name, placement)) in names.iter().zip(&mut *placements).enumerate() {
                let is_free = placement.reach > 0 || placement.refusal.is_some();
                if at == number {
                    placement.reach = 0;
                } else if is_free
                    && let table @ Some(_) = self.table_in_bundle(source, table, name, checks)?
                {
                    *placement = Placement { source: Some(number), table, ..Placement::default() };
                }
            }
        }
        for (number, name) in names.iter().enumerate().filter(|(_, it)| it.holder.is_some()) {
            let bundle_of = |at: usize| placements.get(at).and_then(|it| it.source).unwrap_or(at);
            let others = names.iter().enumerate().filter_map(|(at, other)| {
                // Of a name that its holder has twice, only the later copy is at fault.
                let is_copy =
                    at >= number && other.holder == name.holder && self.is_same_name(other, name);
                let source = names.get(bundle_of(at))?.label;
                let other = Registration { source, ..*other };
                (!is_copy).then_some((at, other, bundle_of(at) == bundle_of(number)))
            });
            let is_refused = placements.get(number).is_some_and(|it| it.refusal.is_some());
            if let Some((refusal, obstacle)) = self.obstacle(name, is_refused, others, checks)?
                && let Some(placement) = placements.get_mut(number)
            {
                (placement.refusal, placement.obstacle) = (Some(refusal), Some(obstacle));
            }
        }
        Ok(())
    }

    /// The place of the first name that could head all the others, so that [`Self::form_bundles`]
    /// makes one bundle of them. This needs no memory, and few tests for each name that cannot.
    ///
    /// # Errors
    /// The test of some pair takes too much work.
    pub fn common_source<'r>(
        &self,
        names: impl Iterator<Item = Registration<'r>> + Clone,
        checks: Checks,
    ) -> Result<Option<usize>, TooComplex> {
        // The name that one candidate could not head is likely to rule out the next too.
        let mut hardest = None;
        for (number, source) in names.clone().enumerate() {
            'tables: for table in self.check(&source.label, source.scope, checks).tables() {
                for name in hardest.into_iter().chain(names.clone()) {
                    if self.table_in_bundle(&source, table, &name, checks)?.is_none() {
                        hardest = Some(name);
                        continue 'tables;
                    }
                }
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// A name as the source of its own bundle, under the table with which it could head the most.
    fn as_source(
        &self,
        source: &Registration<'_>,
        names: &[Registration<'_>],
        checks: Checks,
    ) -> Result<Placement, TooComplex> {
        if source.holder.is_none() {
            return Ok(Placement::default());
        }
        let answer = self.check(&source.label, source.scope, checks);
        let mut best = Placement { refusal: answer.refusal(), ..Placement::default() };
        for table in answer.tables() {
            let mut reach = 0;
            for name in names {
                reach += usize::from(self.table_in_bundle(source, table, name, checks)?.is_some());
            }
            if reach > best.reach {
                (best.reach, best.table) = (reach, Some(table));
            }
            if reach == names.len() {
                break;
            }
        }
        Ok(best)
    }

    /// The table under which `name` is in the bundle of `source`, whose own is `table`, if it can be.
    fn table_in_bundle(
        &self,
        source: &Registration<'_>,
        table: usize,
        name: &Registration<'_>,
        checks: Checks,
    ) -> Result<Option<usize>, TooComplex> {
        if name.holder != source.holder {
            return Ok(None);
        }
        if self.domain_of(name.scope) != self.domain_of(source.scope) {
            return self.allocating_table(&source.label, &name.label, name.scope, |_| true, checks);
        }
        let is_member = name.label == source.label
            || self.allocates(table, &source.label, &name.label, checks)?;
        Ok(is_member.then_some(table))
    }
}

/// Of the names that have no bundle yet, the one to become a source next, with its place and table.
fn next_source<'n, 'r>(
    names: &'n [Registration<'r>],
    placements: &[Placement],
) -> Option<(usize, &'n Registration<'r>, usize)> {
    let candidates = names.iter().zip(placements).enumerate().filter(|(_, (_, it))| it.reach > 0);
    // Of equal items `max_by_key` takes the last, which in reverse is the earliest.
    let (number, (name, placement)) =
        candidates.rev().max_by_key(|(_, (name, it))| (it.reach, name.label == name.source))?;
    Some((number, name, placement.table?))
}
