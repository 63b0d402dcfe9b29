//! The labels whose keys have one hash. Only these can collide with each other.

use idnaprops_registry::{Evaluation, Label};

use crate::Policy;
use crate::slices::Texts;

/// Distinct labels. A member is a place in `numbers`.
pub(super) struct Bucket<'a> {
    pub policy: &'a Policy<'a>,
    pub texts: &'a Texts,
    /// Ascending.
    pub numbers: Vec<u32>,
}

impl Bucket<'_> {
    pub fn members(&self) -> std::ops::Range<u32> {
        0..self.numbers.len() as u32
    }

    /// A label under the table at this place.
    pub fn evaluation<'l>(&'l self, table: usize, label: &'l Label) -> Evaluation<'l> {
        self.policy.zone.evaluation(table, label, self.policy.checks).expect("the table exists")
    }

    pub fn label(&self, member: u32) -> Label {
        self.policy.reread(self.texts, self.numbers[member as usize])
    }
}
