//! How one label breaks a rule.

use core::ops::Range;

use crate::deception::Deception;

/// A rule that a label breaks, and where.
#[derive(Clone, Copy)]
pub struct Breach {
    pub rule: Deception,
    /// The position in the label of the code point at fault.
    pub position: u8,
    /// The positions of the first code point that imitates, and of the one after the last.
    pub span: [u8; 2],
    /// The place in the records of the label that is imitated, or 0.
    pub original: u32,
}

impl Breach {
    pub fn at(rule: Deception, position: usize) -> Self {
        Self::imitation(rule, position, 0, 0..0)
    }

    pub fn imitation(rule: Deception, position: usize, original: u32, span: Range<usize>) -> Self {
        Self { rule, position: position as u8, span: [span.start as u8, span.end as u8], original }
    }

    /// The same in a label that has `count` more code points before it.
    pub fn moved_by(self, count: usize) -> Self {
        let moved = |position: u8| position.wrapping_add(count as u8);
        Self { position: moved(self.position), span: self.span.map(moved), ..self }
    }
}
