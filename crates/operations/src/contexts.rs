//! Which rules hold on no label or on all, as far as their form shows.
//!
//! ICANN's tables switch mappings on and off with such rules: `enabled` matches every label in one
//! edition and only the empty label in another.

use idnaprops_registry::model::{Condition, Model, NodeId, Operator};

use crate::ranges::listed;

/// Where a context holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holds {
    Everywhere,
    When(Condition),
    Nowhere,
}

pub(crate) struct Contexts<'a> {
    model: &'a Model,
    /// For each class, whether some entry holds a member of it.
    inhabited: Vec<bool>,
    /// For each rule, whether it matches, if that is the same on every label.
    constants: Vec<Option<bool>>,
}

impl<'a> Contexts<'a> {
    pub fn new(model: &'a Model) -> Self {
        let listed = listed([model]);
        let is_listed = |(first, last)| listed.overlaps(&(first..=last));
        let inhabited = model.classes.iter().map(|class| class.ranges().any(is_listed)).collect();
        let mut contexts = Self { model, inhabited, constants: Vec::new() };
        contexts.constants = model.rules.iter().map(|it| contexts.constant(it.pattern)).collect();
        contexts
    }

    pub fn holds(&self, context: Option<Condition>) -> Holds {
        let Some(context) = context else { return Holds::Everywhere };
        match self.constants[usize::from(context.rule)] {
            None => Holds::When(context),
            Some(matches) if matches == context.negated => Holds::Nowhere,
            Some(_) => Holds::Everywhere,
        }
    }

    /// Whether the rule at this place matches every label or none by its form alone.
    pub fn is_switch(&self, rule: usize) -> bool {
        self.constants[rule].is_some() && self.can_match(self.model.rules[rule].pattern)
    }

    /// Whether the repertoire has every class that the operator needs.
    pub fn can_match(&self, node: NodeId) -> bool {
        let can = |&operand: &NodeId| self.can_match(operand);
        match self.model.operator(node) {
            Some(Operator::Class(class)) => self.inhabited[usize::from(class)],
            Some(Operator::Sequence(operands)) => self.model.operands(operands).iter().all(can),
            Some(Operator::Choice(operands)) => self.model.operands(operands).iter().any(can),
            Some(Operator::Repeat { body, min, .. }) => min == 0 || can(&body),
            _ => true,
        }
    }

    fn constant(&self, pattern: NodeId) -> Option<bool> {
        use Operator::{Any, Choice, End, Repeat, Start};
        let mut steps = Vec::new();
        self.flatten(pattern, &mut steps);
        match steps[..] {
            _ if !self.can_match(pattern) => Some(false),
            // No label is empty.
            [Start, End] => Some(false),
            [Start, Repeat { body, min: 0 | 1, max: None }, End] => {
                (self.model.operator(body) == Some(Any)).then_some(true)
            }
            [Choice(operands)] => {
                let each: Vec<_> =
                    self.model.operands(operands).iter().map(|&it| self.constant(it)).collect();
                match each.contains(&Some(true)) {
                    true => Some(true),
                    false => (!each.contains(&None)).then_some(false),
                }
            }
            _ => {
                steps.retain(|step| !matches!(step, Repeat { min: 0, .. }));
                matches!(steps[..], [] | [Start | End | Any]).then_some(true)
            }
        }
    }

    /// Adds the operators that `node` matches in turn.
    fn flatten(&self, node: NodeId, steps: &mut Vec<Operator>) {
        match self.model.operator(node) {
            Some(Operator::Sequence(operands)) => {
                self.model.operands(operands).iter().for_each(|&it| self.flatten(it, steps));
            }
            Some(Operator::Focus) | None => {}
            Some(operator) => steps.push(operator),
        }
    }
}
