//! What the search for variants takes from its budget.
//!
//! A step tries every mapping at its place, tests the rules and reads the prefix, so counting steps
//! alone would let a large table or a long label hold a caller for minutes. Effort is in match
//! operators, and [`STEP_EFFORT`] of them count as one more step.

use super::partition::Partitions;
use crate::limits::STEP_EFFORT;
use crate::lookup::{OVERHEAD, effort_of_test};

/// Carrying one derivation past one position takes about as long as this many operators.
const DERIVING: u64 = 64;

/// The prices on one label, in steps.
pub(super) struct Price {
    judging: u64,
    /// Trying the mappings at the position that has the most, and at an average one.
    most_mappings: u64,
    mean_mappings: u64,
}

impl Price {
    pub fn new(original: &Partitions<'_>) -> Self {
        let (model, effort) = (&original.subject.table.model, &original.subject.table.effort);
        let len = original.len() as u64;
        let (mut most_mappings, mut all_mappings) = (0, 0);
        for position in original.boundaries() {
            let mappings = original.entries(position).flat_map(|entry| model.mappings(entry));
            let here = mappings.map(|it| OVERHEAD + effort_of_test(model, it.context, len)).sum();
            (most_mappings, all_mappings) = (most_mappings.max(here), all_mappings + here);
        }
        let at_this_length = |[empty, one]: [u64; 2]| empty + (one - empty) * len;
        Self {
            judging: at_this_length(effort.actions) + at_this_length(effort.context) * len,
            most_mappings,
            mean_mappings: all_mappings / len.max(1),
        }
    }

    /// A step that tries the mappings at this many positions.
    pub fn of_step(&self, positions: u32) -> u64 {
        1 + (self.judging + self.most_mappings * u64::from(positions)) / STEP_EFFORT
    }

    /// Judging a prefix or a variant of this length, which Punycode makes quadratic. The step itself
    /// covers that up to 26 code points.
    pub fn of_reading(len: usize) -> u64 {
        (len * len * 3 / 2) as u64 / STEP_EFFORT
    }

    /// Carrying derivations past this many positions in all.
    pub fn of_deriving(&self, positions: u64) -> u64 {
        positions * (DERIVING + self.mean_mappings) / STEP_EFFORT
    }
}
