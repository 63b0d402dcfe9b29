//! How to read each shape of generated table.

use idnaprops_derivation::rfc5892::Property;
pub use idnaprops_layout::trie;
use idnaprops_layout::{
    BUCKETS, Change, CharFlags, RUN_VALUE_BITS, bucket_of, seeded_slot_of, slot_of,
};

/// Reads a perfect hash of properties.
pub fn hashed(slots: &[u32], multiplier: u32, code_point: u32) -> Option<Property> {
    let entry =
        slots.get(slot_of(code_point, multiplier, slots.len())).filter(|&&it| it != u32::MAX)?;
    (entry >> RUN_VALUE_BITS == code_point).then(|| CharFlags(*entry as u16).property())
}

/// Reads a perfect hash of many keys. One that it lacks gets the value of another.
#[inline]
pub fn seeded(seeds: &[u16; BUCKETS], slots: &[u16], key: u64) -> u16 {
    slots.get(seeded_slot_of(key, seeds[bucket_of(key)], slots.len())).copied().unwrap_or(0)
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
    own.find(|change| change.applies_to(version)).map(|change| change.value)
}
