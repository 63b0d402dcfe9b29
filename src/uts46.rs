//! The mapping step of UTS #46 (section 4, step 1).

use idnaprops_rules::layout::CharFlags;

use crate::tables::mapping::{OFFSETS_INDEX, OFFSETS_LEAVES, TARGETS};
use crate::tables::trie;
use crate::{properties, utf8};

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

/// Gives `emit` each code point that `code_point` maps to. A disallowed one maps to itself.
#[inline]
pub(crate) fn map<E>(
    code_point: u32,
    transitional: bool,
    mut emit: impl FnMut(u32) -> Result<(), E>,
) -> Result<(), E> {
    match deviation(code_point).filter(|_| transitional).or_else(|| target(code_point)) {
        Some(target) => {
            utf8::characters(target).filter_map(|(_, mapped)| mapped).try_for_each(emit)
        }
        None => emit(code_point),
    }
}

/// Whether nontransitional processing maps or ignores it.
#[inline]
pub(crate) fn is_mapped(code_point: u32) -> bool {
    target(code_point).is_some()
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
fn deviation(code_point: u32) -> Option<&'static [u8]> {
    match code_point {
        0x00DF | 0x1E9E => Some(b"ss"),
        0x03C2 => Some("σ".as_bytes()),
        0x200C | 0x200D => Some(b""),
        _ => None,
    }
}

#[inline]
fn target(code_point: u32) -> Option<&'static [u8]> {
    if !properties::flags(code_point).any(CharFlags::UTS46_SPECIAL) {
        return None;
    }
    let offset = trie(&OFFSETS_INDEX, &OFFSETS_LEAVES, code_point).filter(|&offset| offset != 0)?;
    let (&len, rest) = TARGETS.get(usize::from(offset)..)?.split_first()?;
    rest.get(..usize::from(len))
}
