//! Fingerprints, indexes and collision keys under the published tables. Needs `IDNAPROPS_DATA`.
//!
//! Each line of `published.txt` has a table's path, its fingerprint and key fingerprint, and the
//! number and digest of its labels with their dispositions, indexes and keys.

mod pinned;

use std::path::Path;

use idnaprops_registry::{Table, model::Entry};
use pinned::{compare, digest, fingerprints, our_command, read, record, stored};

/// Labels made from the table's own file, which reach its mappings, sequences and contexts: each
/// entry and each target alone, and then joined to others.
fn labels_of(table: &Table) -> Vec<String> {
    let model = table.model();
    let spellings = |entry: &Entry| {
        let targets = model.mappings(entry).iter().map(|mapping| model.target(mapping));
        targets.chain([model.source(entry)]).map(text).collect::<Vec<_>>()
    };
    let mut parts: Vec<String> = model.entries.iter().flat_map(spellings).collect();
    parts.retain(|part| !part.is_empty() && !part.contains(['.', ' ']));
    parts.sort();
    parts.dedup();
    let part = |at: usize| &parts[at % parts.len()];
    let joined =
        (0..500).map(|at| format!("{}{}{}", part(at * 131), part(at * 17 + at / 7), part(at)));
    parts.iter().cloned().chain(joined).collect()
}

fn text(code_points: &[u32]) -> String {
    code_points.iter().map(|&code_point| char::from_u32(code_point).unwrap()).collect()
}

fn answers(program: &Path) -> String {
    let data = std::env::var("IDNAPROPS_DATA").expect("set IDNAPROPS_DATA to the data folder");
    let line = |released: &str| {
        let name = released.split(' ').next().unwrap();
        let path = format!("{data}/{name}");
        let labels = labels_of(&Table::load(&std::fs::read(&path).expect(name)).unwrap());
        let stored = digest(&stored(program, &path, &labels));
        format!("{name} {} {} {stored}\n", fingerprints(program, &path), labels.len())
    };
    let released = read("published.txt");
    assert!(released.lines().count() > 150);
    released.lines().map(line).collect()
}

#[test]
fn what_a_registry_stored_still_holds() {
    compare("published.txt", &answers(our_command()), str::eq);
}

#[test]
#[ignore = "it overwrites the released answers"]
fn record_1_0() {
    record("published.txt", "1.0.0", answers);
}
