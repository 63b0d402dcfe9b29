//! What the builder knows of each match operator.

use crate::model::Needs;

/// Whether an operator holds the start or the end of the label.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Presence {
    #[default]
    No,
    InAChoice,
    Yes,
}

/// What is known of an operator without a label to match.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    /// Operators, once references and counts are written out.
    pub size: u32,
    pub loops: u32,
    pub depth: usize,
    pub has_start: Presence,
    pub has_end: Presence,
    pub has_anchor: bool,
    pub needs: Needs,
}

impl Shape {
    /// Takes in all but the needs of an operand.
    pub fn absorb(&mut self, operand: Shape) {
        self.size = self.size.saturating_add(operand.size);
        self.loops = self.loops.saturating_add(operand.loops);
        self.depth = self.depth.max(operand.depth);
        self.has_start = self.has_start.max(operand.has_start);
        self.has_end = self.has_end.max(operand.has_end);
        self.has_anchor |= operand.has_anchor;
    }
}
