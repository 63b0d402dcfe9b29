//! The repertoire of a table in CORE's format.

use crate::model::Text;

/// The values of the second column.
pub(super) const JOINING_CLASSES: [char; 5] = ['L', 'R', 'D', 'U', 'T'];

/// A line of the repertoire.
pub(super) struct Listed {
    pub code_point: u32,
    pub joining_class: char,
    pub line: u32,
    pub comment: Text,
}
