//! Classifies arrays, at the speed of one load for each code point.

use super::derived::{basic_flags, classify};
use crate::buffer::Slot;

/// Surrogates start here, and hardly a code point after them in this plane may be in a label.
const FLAT: usize = 0xD800;
/// The compiler unrolls a loop of this fixed length.
const GROUP: usize = 8;

/// The start of the trie, laid flat. Only a program that classifies arrays links these 54 KiB.
static PROPERTIES: [u8; FLAT] = {
    let mut properties = [0; FLAT];
    let mut code_point = 0;
    while code_point < FLAT {
        properties[code_point] = basic_flags(code_point as u16).property() as u8;
        code_point += 1;
    }
    properties
};

/// [`classify`] for as many code points as `properties` has room for, each as its number.
pub fn classify_all(code_points: &[u32], properties: &mut [u8]) {
    classify_into(code_points, properties);
}

pub(crate) fn classify_into(code_points: &[u32], properties: &mut [impl Slot<u8>]) {
    let len = code_points.len().min(properties.len());
    let (groups, rest) = code_points[..len].as_chunks::<GROUP>();
    let (group_slots, rest_slots) = properties[..len].as_chunks_mut::<GROUP>();
    for (group, slots) in groups.iter().zip(group_slots) {
        one_by_one(group, slots);
    }
    one_by_one(rest, rest_slots);
}

#[inline(always)]
fn one_by_one(code_points: &[u32], properties: &mut [impl Slot<u8>]) {
    for (slot, &code_point) in properties.iter_mut().zip(code_points) {
        slot.set(match PROPERTIES.get(code_point as usize) {
            Some(&property) => property,
            None => beyond_the_array(code_point),
        });
    }
}

/// Being cold, this stays out of the loop's straight path.
#[cold]
#[inline(always)]
fn beyond_the_array(code_point: u32) -> u8 {
    classify(code_point) as u8
}
