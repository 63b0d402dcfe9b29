//! The engine, on tables that the tests write themselves.

mod allocation;
mod bad_tables;
mod bazaar;
mod bundles;
mod chosen_variants;
mod keys;
mod libidn;
mod limits;
#[path = "../support/meter.rs"]
mod meter;
mod naive;
mod policies;
mod prose;
mod random_tables;
mod rfc7940;
#[path = "../support/mod.rs"]
mod support;
mod text_tables;
mod zone;
