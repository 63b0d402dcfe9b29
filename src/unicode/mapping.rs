//! The mapping step of UTS #46 (section 4, step 1).

use idnaprops_derivation::rfc5892::Property;
use idnaprops_layout::CharFlags;
use idnaprops_layout::mapping::{FIRST_DISTANCE, NO_DISTANCE, SELECTORS};

use super::derived;
use super::lookup::trie;
use super::tables::mapping::{TARGETS, VALUES_INDEX, VALUES_LEAVES};
use crate::syntax::utf8;

/// The length of the label separator that `text` starts with, if it does (section 2.3).
#[inline]
pub(crate) fn separator_len(text: &[u8]) -> Option<usize> {
    match text {
        [b'.', ..] => Some(1),
        // U+3002, U+FF0E and U+FF61.
        [0xE3, 0x80, 0x82, ..] | [0xEF, 0xBC, 0x8E, ..] | [0xEF, 0xBD, 0xA1, ..] => Some(3),
        _ => None,
    }
}

enum Target {
    One(u32),
    Text(&'static [u8]),
}

/// Gives `emit` each code point that `code_point` maps to. A disallowed one maps to itself.
#[inline]
pub(crate) fn map<E>(
    code_point: u32,
    transitional: bool,
    mut emit: impl FnMut(u32) -> Result<(), E>,
) -> Result<(), E> {
    let deviation = if transitional { deviation(code_point) } else { None };
    match deviation.or_else(|| target(code_point)).unwrap_or(Target::One(code_point)) {
        Target::One(mapped) => emit(mapped),
        Target::Text(text) => utf8::characters(text).filter_map(|(_, it)| it).try_for_each(emit),
    }
}

/// Whether nontransitional processing maps or ignores it.
#[inline]
pub(crate) fn is_mapped(code_point: u32) -> bool {
    target(code_point).is_some()
}

/// The mapping of a code point that maps to exactly one.
pub(crate) fn single(code_point: u32) -> Option<u32> {
    match target(code_point)? {
        Target::One(mapped) => Some(mapped),
        Target::Text(text) => utf8::characters(text).next()?.1,
    }
}

/// Whether [`Flags::TRANSITIONAL`](crate::Flags::TRANSITIONAL) changes how `text` is mapped.
///
/// ```
/// assert!(idnaprops::has_deviation("faß".as_bytes()));
/// assert!(!idnaprops::has_deviation("bücher".as_bytes()));
/// ```
pub fn has_deviation(text: &[u8]) -> bool {
    !text.is_ascii()
        && utf8::characters(text).any(|(_, character)| character.and_then(deviation).is_some())
}

/// What Transitional_Processing alone maps.
fn deviation(code_point: u32) -> Option<Target> {
    match code_point {
        0x00DF | 0x1E9E => Some(Target::Text(b"ss")),
        0x03C2 => Some(Target::One(0x03C3)),
        0x200C | 0x200D => Some(Target::Text(b"")),
        _ => None,
    }
}

#[inline]
fn target(code_point: u32) -> Option<Target> {
    let flags = derived::try_flags(code_point)?;
    if !flags.any(CharFlags::UTS46_SPECIAL) || flags.property() == Property::Unassigned {
        return None;
    }
    match trie(&VALUES_INDEX, &VALUES_LEAVES, code_point) {
        Some(0) => None,
        Some(distance @ FIRST_DISTANCE..) => {
            Some(Target::One(code_point + u32::from(distance) - u32::from(NO_DISTANCE)))
        }
        Some(offset) => {
            let (&len, rest) = TARGETS.get(usize::from(offset)..)?.split_first()?;
            rest.get(..usize::from(len)).map(Target::Text)
        }
        None => SELECTORS.contains(&code_point).then_some(Target::Text(b"")),
    }
}
