//! The label reader (`split` and `reader`), and the plain walk over a name (`name` and `label`).
//!
//! The plain walk can decide any input. The fast path answers for the usual ones, and leaves
//! the rest to the walk.

pub(crate) mod decoded;
pub(crate) mod idn_labels;
mod label;
pub(crate) mod name;
pub(crate) mod reader;
pub(crate) mod split;
pub(crate) mod task;
pub(crate) mod weakest;
