//! A program written against release 1.0, which uses every documented item of its three crates.
//!
//! It matches exhaustive enums without a wildcard, names every field of exhaustive structs, and
//! spells out the length of arrays, so that a type which grows or changes fails to compile.

/// Compiles only if each type has each trait, and can be shared between threads.
macro_rules! implement {
    ($($type:ty),+ => $($traits:tt)+) => {{
        fn check<T: Send + Sync + Unpin + $($traits)+>() {}
        $(check::<$type>();)+
    }};
}

mod code_points;
mod model;
mod names;
mod operations;
mod registry;

use idnaprops_registry::{Checks, Label, Table};

pub const LGR: &str = include_str!("../tables/lgr.xml");
pub const RFC_4290: &str = include_str!("../tables/rfc4290.txt");

pub fn load(text: &str) -> Table {
    Table::load(text.as_bytes()).unwrap()
}

pub fn label(text: &str) -> Label {
    Label::parse(text.as_bytes(), Checks::TableOnly).unwrap()
}

pub fn version(text: &str) -> idnaprops::UnicodeVersion {
    text.parse().unwrap()
}
