//! The generated tables (`make tables`), and how to read each shape of table.

#[rustfmt::skip]
pub mod categories;
#[rustfmt::skip]
pub mod drafts;
#[rustfmt::skip]
pub mod mapping;
#[rustfmt::skip]
pub mod normalization;
#[rustfmt::skip]
pub mod properties;
#[rustfmt::skip]
pub mod versions;

use idnaprops_rules::layout::{Change, CharFlags, LEAF_BITS, RUN_VALUE_BITS, slot_of};
use idnaprops_rules::rfc5892::Property;

/// Reads a two-level trie. Code points past its index have no value.
#[inline(always)]
pub fn trie<T: Copy>(index: &[u16], leaves: &[T], code_point: u32) -> Option<T> {
    let distance = index.get((code_point >> LEAF_BITS) as usize)?;
    leaves.get(usize::from(distance.wrapping_add(code_point as u16))).copied()
}

/// Reads a perfect hash of properties.
pub fn hashed(slots: &[u32], multiplier: u32, code_point: u32) -> Option<Property> {
    let entry =
        slots.get(slot_of(code_point, multiplier, slots.len())).filter(|&&it| it != u32::MAX)?;
    (entry >> RUN_VALUE_BITS == code_point).then(|| CharFlags(*entry as u16).property())
}

/// The value of the run that holds `code_point`.
#[inline(never)]
pub fn run(runs: &[u32], code_point: u32) -> u16 {
    let after = runs.partition_point(|run| run >> RUN_VALUE_BITS <= code_point);
    runs.get(after.wrapping_sub(1)).map_or(0, |run| (run % (1 << RUN_VALUE_BITS)) as u16)
}

/// What `code_point` had in the version with this number, if a change records it.
pub fn change<T: Copy>(changes: &[Change<T>], code_point: u32, version: u8) -> Option<T> {
    let first = changes.partition_point(|change| change.code_points.1 < code_point);
    let mut own =
        changes.iter().skip(first).take_while(|change| change.code_points.0 <= code_point);
    own.find(|change| (change.versions.0..=change.versions.1).contains(&version))
        .map(|change| change.value)
}
