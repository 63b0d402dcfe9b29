//! What the suites share, beside the helpers of the engine's own.

#[path = "../../../registry/tests/support/mod.rs"]
mod engine;

use std::collections::{BTreeMap, BTreeSet, HashMap};

pub use engine::*;
use idnaprops_operations::Policy;
use idnaprops_operations::collisions::{Finder, Found, Texts};
use idnaprops_registry::{Checks, Table};

pub fn find(policy: &Policy<'_>, labels: &[String]) -> (Texts, Found) {
    let (mut finder, mut texts) = (Finder::new(policy), Texts::default());
    let marker = finder.marker();
    for text in labels {
        let (number, label) = (texts.push(text.as_bytes()), policy.parse(text.as_bytes()).unwrap());
        if policy.standing(&label).can_collide {
            finder.add(number, marker.mark(&label).unwrap());
        }
    }
    let found = finder.finish(&texts, 2, &|_| {});
    (texts, found)
}

pub fn groups(tables: &[&Table], checks: Checks, labels: &[String]) -> Vec<Vec<u32>> {
    let policy = Policy::new(tables.iter().copied(), checks).unwrap();
    find(&policy, labels).1.groups().map(|group| group.members()).collect()
}

/// The colliding pairs, from full lists of variants and from indexes: no key, no pair test.
pub fn brute_force_pairs(
    tables: &[&Table],
    checks: Checks,
    labels: &[String],
) -> BTreeSet<[u32; 2]> {
    let numbers: HashMap<_, u32> = labels.iter().map(|text| label(text)).zip(0..).collect();
    let (mut pairs, mut by_index) = (BTreeSet::new(), HashMap::<String, Vec<u32>>::new());
    for (label, &number) in &numbers {
        for evaluation in tables.iter().map(|table| table.evaluate(label, checks)) {
            let variants = evaluation.variants(u64::MAX).map(|it| it.unwrap().label);
            let mut others: Vec<u32> =
                variants.filter_map(|it| numbers.get(&it).copied()).collect();
            if let Some(index) = evaluation.index() {
                let holders = by_index.entry(index.to_string()).or_default();
                others.extend(&*holders);
                holders.push(number);
            }
            others.retain(|&other| other != number);
            pairs.extend(others.iter().map(|&other| [number.min(other), number.max(other)]));
        }
    }
    pairs
}

/// Asserts that the groups are what the pairs connect, and returns how many there are.
#[track_caller]
pub fn assert_groups_are_exact(tables: &[&Table], checks: Checks, labels: &[String]) -> usize {
    let pairs = brute_force_pairs(tables, checks, labels);
    let mut least: Vec<u32> = (0..labels.len() as u32).collect();
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        for [a, b] in pairs.iter().map(|pair| pair.map(|it| it as usize)) {
            is_settled &= least[a] == least[b];
            let lower = least[a].min(least[b]);
            (least[a], least[b]) = (lower, lower);
        }
    }
    let mut expected = BTreeMap::<u32, Vec<u32>>::new();
    (0..).zip(least).for_each(|(number, group)| expected.entry(group).or_default().push(number));
    let expected: Vec<_> = expected.into_values().filter(|group| group.len() > 1).collect();
    assert_eq!(groups(tables, checks, labels), expected);
    expected.len()
}

/// The disposition, the index and the first variants.
pub fn answer(table: &Table, text: &str) -> String {
    let label = label(text);
    let evaluation = table.evaluate(&label, ALONE);
    let (verdict, index) = (evaluation.verdict(), evaluation.index().map(|it| it.to_string()));
    let variants: Vec<_> = evaluation.variants(300).take(20).collect();
    format!("{} {:?} {index:?} {variants:?}", verdict.disposition, verdict.refusal())
}
