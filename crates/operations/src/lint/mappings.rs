//! Mappings that are not well behaved (RFC 8228 sections 3, 15 and 16).

use idnaprops_registry::model::{Condition, Mapping, Model};

use super::{Check, Findings};
use crate::notation::spelled;
use crate::slices::Interner;

/// The missing targets that one finding names.
const NAMED_TARGETS: usize = 4;

/// A mapping to something other than its source.
struct Arrow<'a> {
    to: u32,
    mapping: &'a Mapping,
}

/// Sources and targets by number, with the arrows that leave each.
struct Graph<'a> {
    model: &'a Model,
    nodes: Interner<u32>,
    arrows: Vec<Vec<Arrow<'a>>>,
}

pub(super) fn check(model: &Model, findings: &mut Findings) {
    let mut graph = Graph { model, nodes: Interner::default(), arrows: Vec::new() };
    for entry in model.entries.iter().filter(|entry| !model.mappings(entry).is_empty()) {
        let from = graph.node(model.source(entry));
        for mapping in model.mappings(entry) {
            let to = graph.node(model.target(mapping));
            if to != from {
                graph.arrows[from as usize].push(Arrow { to, mapping });
            } else if mapping.context.is_some() {
                let message = format!("the reflexive mapping of {} has a context", graph.name(to));
                findings.add(mapping.line, Check::ReflexiveContext, message);
            }
        }
    }
    let mut last_reached_from = vec![u32::MAX; graph.arrows.len()];
    for from in 0..graph.arrows.len() as u32 {
        graph.check_symmetry(from, findings);
        graph.check_contexts(from, findings);
        graph.check_transitivity(from, &mut last_reached_from, findings);
    }
}

impl<'a> Graph<'a> {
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

    fn leaving(&self, node: u32) -> &[Arrow<'a>] {
        &self.arrows[node as usize]
    }

    fn scope(&self, context: Option<Condition>) -> String {
        let Some((context, rule)) = context.and_then(|it| Some((it, self.model.rule(it)?))) else {
            return "everywhere".into();
        };
        let word = if context.negated { "unless" } else { "when" };
        format!("{word} {} matches", self.model.text(rule.name))
    }

    fn check_symmetry(&self, from: u32, findings: &mut Findings) {
        for &Arrow { to, mapping } in self.leaving(from) {
            let back = || self.leaving(to).iter().filter(|arrow| arrow.to == from);
            if back().any(|arrow| arrow.mapping.context == mapping.context) {
                continue;
            }
            let (source, target) = (self.name(from), self.name(to));
            let message = match back().next() {
                None => format!("{source} maps to {target}, but not back"),
                Some(Arrow { mapping: back, .. }) => {
                    let [there, here] = [mapping, back].map(|it| self.scope(it.context));
                    format!(
                        "{source} maps to {target} {there}, but back {here} (line {})",
                        back.line
                    )
                }
            };
            findings.add(mapping.line, Check::NotSymmetric, message);
        }
    }

    fn check_contexts(&self, from: u32, findings: &mut Findings) {
        for alike in self.leaving(from).chunk_by(|a, b| a.to == b.to) {
            let Some(always) = alike.iter().find(|it| it.mapping.context.is_none()) else {
                continue;
            };
            for Arrow { to, mapping } in alike.iter().filter(|it| it.mapping.context.is_some()) {
                let (source, target, line) = (self.name(from), self.name(*to), always.mapping.line);
                let scope = self.scope(mapping.context);
                let message =
                    format!("{source} maps to {target} {scope}, and everywhere (line {line})");
                findings.add(mapping.line, Check::VariantContext, message);
            }
        }
    }

    fn check_transitivity(
        &self,
        from: u32,
        last_reached_from: &mut [u32],
        findings: &mut Findings,
    ) {
        last_reached_from[from as usize] = from;
        self.leaving(from).iter().for_each(|arrow| last_reached_from[arrow.to as usize] = from);
        for first in self.leaving(from) {
            let mut missing = Vec::new();
            for second in self.leaving(first.to) {
                // Two different contexts are meant to exclude each other (section 16).
                let contexts = first.mapping.context.zip(second.mapping.context);
                if last_reached_from[second.to as usize] != from
                    && contexts.is_none_or(|(a, b)| a == b)
                {
                    last_reached_from[second.to as usize] = from;
                    missing.push(second.to);
                }
            }
            if missing.is_empty() {
                continue;
            }
            let names: Vec<_> =
                missing.iter().take(NAMED_TARGETS).map(|&it| self.name(it)).collect();
            let mut names = names.join(", ");
            if missing.len() > NAMED_TARGETS {
                names += &format!(" and {} more", missing.len() - NAMED_TARGETS);
            }
            let (source, middle) = (self.name(from), self.name(first.to));
            let message =
                format!("{source} maps to {middle}, but not to what that maps to: {names}");
            findings.add(first.mapping.line, Check::NotTransitive, message);
        }
    }
}
