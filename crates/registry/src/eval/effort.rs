//! What one step of the search for variants takes from the budget.
//!
//! A step tries every mapping at its place and tests the rules, so counting steps alone would let
//! a table with thousands of either hold a caller for minutes. Effort is in match operators.

use super::partition::Partitions;
use crate::limits::STEP_EFFORT;
use crate::model::{Condition, Model};

/// Trying a mapping or starting a match takes about as long as this many operators.
const OVERHEAD: u64 = 4;

fn of_test(model: &Model, condition: Option<Condition>) -> u64 {
    let rule = condition.and_then(|condition| model.rule(condition));
    rule.map_or(0, |rule| OVERHEAD + u64::from(rule.size))
}

/// The effort of judging a label under one table.
#[derive(Debug)]
pub(crate) struct Effort {
    actions: u64,
    /// That of the entry with the largest.
    context: u64,
}

impl Effort {
    pub fn new(model: &Model) -> Self {
        let test = |condition| of_test(model, condition);
        let contexts = model.entries.iter().map(|it| test(it.context) + test(it.second_context));
        Self {
            actions: model.actions.iter().map(|action| 1 + test(action.condition)).sum(),
            context: contexts.max().unwrap_or(0),
        }
    }
}

/// The price of steps on one label.
pub(super) struct Price {
    judging: u64,
    /// Trying the mappings at the position that has the most.
    mapping: u64,
}

impl Price {
    pub fn new(original: &Partitions<'_>) -> Self {
        let (model, effort) = (&original.subject.table.model, &original.subject.table.effort);
        let mut mapping = 0;
        for position in original.boundaries() {
            let mappings = original.entries(position).flat_map(|entry| model.mappings(entry));
            mapping = mapping.max(mappings.map(|it| OVERHEAD + of_test(model, it.context)).sum());
        }
        Self { judging: effort.actions + effort.context * original.len() as u64, mapping }
    }

    /// What a step counts for, if it tries the mappings at this many positions.
    pub fn of_step(&self, positions: u32) -> u64 {
        1 + (self.judging + self.mapping * u64::from(positions)) / STEP_EFFORT
    }
}
