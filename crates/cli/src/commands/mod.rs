//! The subcommands.

pub mod classify;
mod code_points;
pub mod diff;
mod doubtful;
pub mod explain;
mod guard;
pub mod labels;
pub mod manual;
pub mod names;
pub mod policy;
mod rewrite;
pub mod scan;
pub mod skeleton;
pub mod table;
pub mod versions;
