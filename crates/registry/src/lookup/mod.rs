//! The structures that are worked out from a table's model once, so that evaluation is quick.

mod classes;
mod effort;
mod repertoire;

pub(crate) use classes::ClassIndex;
pub(crate) use effort::{Effort, OVERHEAD, effort_of_test};
pub(crate) use repertoire::{EntryId, Repertoire};
