//! What the old tables blocked and the new ones do not. No existing name need show it: the harm is
//! done when somebody registers the variant.

use std::collections::{BTreeSet, HashSet};

use idnaprops_registry::{Checks, Label, Role, Scope, Substitution, Table, Zone};

use super::change::{Change, Side};
use crate::contexts::{Contexts, Holds};
use crate::notation::spelled;

/// A mapping of an old table whose target the new tables take, and no longer tie to its source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LostMapping {
    /// The place of the table among the old ones.
    pub table: usize,
    /// Its line there.
    pub line: u32,
    /// Such as `U+0061 to U+0430`.
    pub words: String,
}

/// All that a change stops blocking; see [`Change::lost_blocking`].
#[derive(Debug, Default)]
pub struct LostBlocking<'a> {
    mappings: Vec<LostMapping>,
    pairs: HashSet<[&'a [u32]; 2]>,
    tables: BTreeSet<usize>,
}

/// The tables that take labels, in any domain.
fn takers<'a>(zone: &Zone<'a>) -> impl Iterator<Item = (usize, &'a Table)> {
    let members = zone.members().enumerate().filter(|(_, it)| it.role != Role::Blocking);
    members.map(|(number, member)| (number, member.table))
}

impl<'a> Change<'a> {
    /// Compares the mappings of the two sides.
    pub fn lost_blocking(&self) -> LostBlocking<'a> {
        let [old, new] = self.0.each_ref().map(|policy| &policy.zone);
        let mut lost = LostBlocking::default();
        for (number, &table) in old.tables().iter().enumerate() {
            let (model, contexts) = (table.model(), Contexts::new(table.model()));
            let mappings = model.entries.iter().flat_map(|entry| {
                model.mappings(entry).iter().map(move |mapping| (model.source(entry), mapping))
            });
            for (source, mapping) in mappings {
                let (target, holds) = (model.target(mapping), contexts.holds(mapping.context));
                let is_lost = holds != Holds::Nowhere
                    && source != target
                    && model.type_names(mapping.types).all(|name| name != "invalid")
                    && takers(old).any(|(_, table)| table.can_hold(source))
                    && takers(new).any(|(_, table)| table.can_hold(target))
                    && !still_ties(new, [source, target], holds == Holds::Everywhere);
                if !is_lost {
                    continue;
                }
                lost.tables.insert(number);
                // A mapping and its reverse count as one.
                if lost.pairs.insert([source, target]) && !lost.pairs.contains(&[target, source]) {
                    let words = format!("{} to {}", spelled(source), spelled(target));
                    lost.mappings.push(LostMapping { table: number, line: mapping.line, words });
                }
            }
        }
        lost
    }
}

/// Whether the zone still makes the two sides of a mapping collide, as far as they show on their own.
fn still_ties(zone: &Zone<'_>, sides: [&[u32]; 2], held_everywhere: bool) -> bool {
    let [Some(source), Some(target)] = &sides.map(Label::from_code_points) else { return true };
    if zone.key(source) != zone.key(target) {
        return false;
    }
    // The key also covers mappings that are switched off, so only the pair test can tell.
    let is_eligible =
        |label| zone.evaluations(label, Checks::TableOnly).any(|it| it.verdict().is_eligible());
    !(held_everywhere && is_eligible(source) && is_eligible(target))
        || zone.relation(source, Scope::All, target, Checks::TableOnly) != Ok(None)
}

impl LostBlocking<'_> {
    /// The mappings, in the order of the old tables.
    pub fn mappings(&self) -> &[LostMapping] {
        &self.mappings
    }

    /// A label that `name` blocks before the change, and that anybody may register after it. This
    /// tries one candidate for each pair of tables, so it may miss some. Each that it gives is real.
    pub fn freed_variant(&self, change: &Change<'_>, name: &Label) -> Option<Label> {
        let (old, new) = (change.policy(Side::Old), change.policy(Side::New));
        self.tables.iter().find_map(|&table| {
            let mut steps = Vec::new();
            old.zone.evaluation(table, name, old.checks)?.substitutions(|step| {
                let source = &name.code_points()[step.start..step.end];
                steps.push((self.pairs.contains(&[source, step.target]), step));
            });
            steps.iter().find(|(is_lost, _)| *is_lost)?;
            takers(&new.zone).find_map(|(number, table)| {
                let variant = spell_under(table, name, &steps)?;
                let is_free = new.check(&variant, Scope::Table(number)).refusal().is_none()
                    && matches!(new.relation(name, &variant), Ok(None))
                    && matches!(old.relation(name, &variant), Ok(Some(_)));
                is_free.then_some(variant)
            })
        })
    }
}

/// A variant in code points that `table` has. At each place it takes a lost mapping if it can, and
/// else keeps what is there if it can.
fn spell_under(table: &Table, name: &Label, steps: &[(bool, Substitution<'_>)]) -> Option<Label> {
    let (name, mut position, mut variant) = (name.code_points(), 0, Vec::new());
    while position < name.len() {
        let usable =
            steps.iter().filter(|(_, it)| it.start == position && table.can_hold(it.target));
        let (_, step) =
            usable.min_by_key(|(is_lost, it)| (!is_lost, *it.target != name[it.start..it.end]))?;
        variant.extend(step.target);
        position = step.end;
    }
    Label::from_code_points(&variant)
}
