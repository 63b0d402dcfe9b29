//! The subcommands.

pub mod classify;
mod code_points;
pub mod diff;
pub mod explain;
pub mod labels;
pub mod manual;
pub mod names;
pub mod table;
pub mod versions;
