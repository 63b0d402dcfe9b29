//! Runs the built command on our own small inputs.

#[path = "../common/mod.rs"]
mod common;

mod guard;
mod input;
mod lists;
mod names;
mod no_false_all_clear;
mod properties;
mod registry_check;
mod registry_files;
mod registry_operations;
mod registry_policies;
mod registry_zone;
mod rewrite;
mod scan;
mod zones;
