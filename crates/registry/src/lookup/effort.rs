//! How much work a table's rules take, counted in match operators.

use crate::model::{Condition, Model};

/// Trying a mapping or starting a match takes about as long as this many operators.
pub(crate) const OVERHEAD: u64 = 4;

/// The effort of testing a condition on a label of `len` code points.
pub(crate) fn effort_of_test(model: &Model, condition: Option<Condition>, len: u64) -> u64 {
    let Some(rule) = condition.and_then(|condition| model.rule(condition)) else { return 0 };
    // The body of a loop runs up to once for each position.
    let has_loop = model.nodes.get(rule.pattern.0 as usize).is_some_and(|node| node.loops > 0);
    OVERHEAD + u64::from(rule.size) * if has_loop { len + 1 } else { 1 }
}

/// The effort of judging a label under one table, at the lengths 0 and 1. It grows evenly.
#[derive(Debug)]
pub(crate) struct Effort {
    pub actions: [u64; 2],
    /// That of the entry with the largest.
    pub context: [u64; 2],
}

impl Effort {
    pub fn new(model: &Model) -> Self {
        let mut effort = Self { actions: [0; 2], context: [0; 2] };
        for len in 0..2 {
            let test = |condition| effort_of_test(model, condition, len as u64);
            let contexts =
                model.entries.iter().map(|it| test(it.context) + test(it.second_context));
            effort.actions[len] = model.actions.iter().map(|it| 1 + test(it.condition)).sum();
            effort.context[len] = contexts.max().unwrap_or(0);
        }
        effort
    }
}
