//! Mappings that are not well behaved (RFC 8228 sections 3, 15 and 16).

use idnaprops_registry::Table;
use idnaprops_registry::model::{Entry, Model};

use super::findings::{Check, Findings};
use crate::contexts::{Contexts, Holds};
use crate::notation::spelled;
use crate::slices::Interner;

/// The missing targets that one finding names.
const NAMED_TARGETS: usize = 4;
/// The pairs of mappings in a row that the check of transitivity may follow: under a second's work.
const TRANSITIVITY_WORK: usize = 200_000_000;

/// A mapping to something other than its source, which applies somewhere.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Arrow {
    to: u32,
    holds: Holds,
    line: u32,
}

/// Sources and targets by number, with the sorted arrows that leave each.
struct Graph<'a> {
    model: &'a Model,
    nodes: Interner<u32>,
    arrows: Vec<Vec<Arrow>>,
}

pub(super) fn check(table: &Table, contexts: &Contexts<'_>, findings: &mut Findings) {
    let graph = Graph::new(table, contexts, findings);
    for from in graph.all_nodes() {
        graph.check_symmetry(from, findings);
        graph.check_contexts(from, findings);
    }
    graph.check_transitivity(findings);
}

impl<'a> Graph<'a> {
    fn new(table: &'a Table, contexts: &Contexts<'_>, findings: &mut Findings) -> Self {
        let model = table.model();
        let is_off = |entry: &Entry| {
            [entry.context, entry.second_context]
                .map(|it| contexts.holds(it))
                .contains(&Holds::Nowhere)
        };
        // A code point outside a text table's first column has no line on which to map back.
        let is_out_of_play = |target: &[u32]| match table.entry(target) {
            Some(entry) => target.len() == 1 && is_off(entry),
            None => {
                model.has_unlisted_variants && target.iter().any(|&it| table.entry(&[it]).is_none())
            }
        };
        let mut graph = Self { model, nodes: Interner::default(), arrows: Vec::new() };
        for entry in model.entries.iter().filter(|it| !model.mappings(it).is_empty() && !is_off(it))
        {
            let from = graph.node(model.source(entry));
            for mapping in model.mappings(entry) {
                let (holds, line) = (contexts.holds(mapping.context), mapping.line);
                if holds == Holds::Nowhere || is_out_of_play(model.target(mapping)) {
                    continue;
                }
                let to = graph.node(model.target(mapping));
                if to != from {
                    graph.arrows[from as usize].push(Arrow { to, holds, line });
                } else if holds != Holds::Everywhere {
                    let message =
                        format!("the reflexive mapping of {} has a context", graph.name(to));
                    findings.add(line, Check::ReflexiveContext, message);
                }
            }
            graph.arrows[from as usize].sort_unstable();
        }
        graph
    }

    fn all_nodes(&self) -> std::ops::Range<u32> {
        0..self.arrows.len() as u32
    }

    fn node(&mut self, code_points: &[u32]) -> u32 {
        let node = self.nodes.intern(code_points);
        if node as usize == self.arrows.len() {
            self.arrows.push(Vec::new());
        }
        node
    }

    fn name(&self, node: u32) -> String {
        spelled(self.nodes.get(node))
    }

    fn leaving(&self, node: u32) -> &[Arrow] {
        &self.arrows[node as usize]
    }

    fn between(&self, from: u32, to: u32) -> &[Arrow] {
        let arrows = self.leaving(from);
        &arrows[arrows.partition_point(|it| it.to < to)..arrows.partition_point(|it| it.to <= to)]
    }

    fn scope(&self, holds: Holds) -> String {
        let Holds::When(context) = holds else { return "everywhere".into() };
        let word = if context.negated { "unless" } else { "when" };
        let rule = &self.model.rules[usize::from(context.rule)];
        format!("{word} {} matches", self.model.text(rule.name))
    }

    fn check_symmetry(&self, from: u32, findings: &mut Findings) {
        for &Arrow { to, holds, line } in self.leaving(from) {
            let back = self.between(to, from);
            if back.binary_search_by_key(&holds, |arrow| arrow.holds).is_ok() {
                continue;
            }
            let (source, target) = (self.name(from), self.name(to));
            let message = match back.first() {
                None => format!("{source} maps to {target}, but not back"),
                Some(back) => {
                    let [there, here] = [holds, back.holds].map(|it| self.scope(it));
                    format!(
                        "{source} maps to {target} {there}, but back {here} (line {})",
                        back.line
                    )
                }
            };
            findings.add(line, Check::NotSymmetric, message);
        }
    }

    fn check_contexts(&self, from: u32, findings: &mut Findings) {
        for alike in self.leaving(from).chunk_by(|a, b| a.to == b.to) {
            let [Arrow { holds: Holds::Everywhere, line: always, .. }, others @ ..] = alike else {
                continue;
            };
            for &Arrow { to, holds, line } in others {
                let (source, target, scope) = (self.name(from), self.name(to), self.scope(holds));
                let (check, fault) = match holds {
                    Holds::Everywhere => (
                        Check::DuplicateMapping,
                        format!(
                            "again (line {always}); if the two types give different \
                             dispositions, the variant has a conflict"
                        ),
                    ),
                    _ => {
                        (Check::VariantContext, format!("{scope}, and everywhere (line {always})"))
                    }
                };
                findings.add(line, check, format!("{source} maps to {target} {fault}"));
            }
        }
    }

    /// In a sound table all members of a variant set reach the same set, themselves included. So
    /// the sets are numbered, and only a mapping between two different ones is followed further.
    fn check_transitivity(&self, findings: &mut Findings) {
        let mut sets = Interner::default();
        let set_of = |node: u32| {
            let mut set: Vec<_> = self.leaving(node).iter().map(|it| it.to).chain([node]).collect();
            set.sort_unstable();
            set.dedup();
            sets.intern(&set)
        };
        let sets: Vec<u32> = self.all_nodes().map(set_of).collect();
        let (mut last_reached_from, mut work) = (vec![u32::MAX; sets.len()], 0);
        for from in self.all_nodes() {
            last_reached_from[from as usize] = from;
            self.leaving(from).iter().for_each(|arrow| last_reached_from[arrow.to as usize] = from);
            for first in self.leaving(from) {
                if sets[first.to as usize] == sets[from as usize] {
                    continue;
                }
                work += self.leaving(first.to).len();
                if work > TRANSITIVITY_WORK {
                    let message = "the check of transitivity reached its limit on work here";
                    return findings.add(first.line, Check::Unfinished, message.into());
                }
                self.follow(from, first, &mut last_reached_from, findings);
            }
        }
    }

    /// Reports what lies one mapping beyond `first`, and is not yet reached from `from`.
    fn follow(
        &self,
        from: u32,
        first: &Arrow,
        last_reached_from: &mut [u32],
        findings: &mut Findings,
    ) {
        let mut missing = Vec::new();
        for second in self.leaving(first.to) {
            // Two different contexts are meant to exclude each other (section 16).
            let exclude =
                matches!((first.holds, second.holds), (Holds::When(a), Holds::When(b)) if a != b);
            if last_reached_from[second.to as usize] != from && !exclude {
                last_reached_from[second.to as usize] = from;
                missing.push(second.to);
            }
        }
        if missing.is_empty() {
            return;
        }
        let names: Vec<_> = missing.iter().take(NAMED_TARGETS).map(|&it| self.name(it)).collect();
        let mut names = names.join(", ");
        if missing.len() > NAMED_TARGETS {
            names += &format!(" and {} more", missing.len() - NAMED_TARGETS);
        }
        let (source, middle) = (self.name(from), self.name(first.to));
        let message = format!("{source} maps to {middle}, but not to what that maps to: {names}");
        findings.add(first.line, Check::NotTransitive, message);
    }
}
