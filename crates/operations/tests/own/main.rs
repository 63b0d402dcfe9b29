//! The operations, on tables that the tests write themselves.

mod collisions;
mod convert;
mod diff;
mod editions;
mod encodings;
mod impact;
mod lint;
mod loading;
#[path = "../../../registry/tests/support/meter.rs"]
mod meter;
#[allow(dead_code, reason = "only its random tables are needed here")]
#[path = "../../../registry/tests/engine/naive.rs"]
mod naive;
mod random_layouts;
#[path = "../support/mod.rs"]
mod support;
mod web_pages;

use idnaprops_registry::Table;

fn random_xml(seed: u64) -> String {
    naive::Lgr::random(&mut fastrand::Rng::with_seed(seed)).xml()
}

fn random_table(seed: u64) -> Table {
    support::load(random_xml(seed))
}

fn bazaar_with(old: &str, new: &str) -> Table {
    let text = str::from_utf8(Table::built_in(b"bazaar").unwrap()).unwrap();
    assert!(text.contains(old));
    support::load(text.replace(old, new))
}
