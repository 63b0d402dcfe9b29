//! The two sides of a change.

use idnaprops_registry::Label;

use crate::policy::{Policy, Standing};

/// Before or after the change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Before.
    Old,
    /// After.
    New,
}

impl Side {
    /// `old` or `new`.
    pub fn name(self) -> &'static str {
        ["old", "new"][self as usize]
    }

    pub(super) fn other(self) -> Self {
        [Self::New, Self::Old][self as usize]
    }
}

/// The old policy and the new.
#[derive(Debug)]
pub struct Change<'a>(pub [Policy<'a>; 2]);

impl<'a> Change<'a> {
    /// The policy of one side.
    pub fn policy(&self, side: Side) -> &Policy<'a> {
        &self.0[side as usize]
    }

    /// How a label fares before and after.
    pub fn standings<'l>(&'l self, label: &'l Label) -> [Standing<'l>; 2] {
        self.0.each_ref().map(|policy| policy.standing(label))
    }
}
