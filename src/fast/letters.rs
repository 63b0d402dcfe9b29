//! The plain letters: code points that are valid anywhere in a label, in every profile and Unicode
//! version. A label made of them needs no rule but those about hyphens and direction.

use idnaprops_layout::CharFlags;

use super::kernel::words::{GROUP, Words};
use crate::unicode::derived::basic_flags;

/// The bit of [`kind`] for a plain left-to-right letter.
pub(super) const LEFT_TO_RIGHT: u8 = 1;
/// The bit of [`kind`] for a plain right-to-left letter.
pub(super) const RIGHT_TO_LEFT: u8 = 1 << 4;

/// A code point with one of these flags is refused, mapped, or subject to a rule of its own.
pub(super) const NEEDS_A_RULE: u16 =
    CharFlags::PROPERTY | CharFlags::UTS46_SPECIAL | CharFlags::NFC_UNSURE;

/// The [`LEFT_TO_RIGHT`] or [`RIGHT_TO_LEFT`] bit of a letter or mark that is valid in every
/// profile and version, or 0.
pub(super) const fn direction_if_usual(flags: CharFlags) -> u8 {
    match flags.0 & (CharFlags::BIDI_R | CharFlags::BIDI_AN) {
        _ if flags.any(NEEDS_A_RULE) || flags.since() != 0 => 0,
        0 => LEFT_TO_RIGHT,
        CharFlags::BIDI_R => RIGHT_TO_LEFT,
        _ => 0,
    }
}

/// Two bits for each code point of the Basic Multilingual Plane. That is one load where the trie
/// takes two, and a whole alphabet fits in one line of the cache.
static KINDS: [u8; 0x1_0000 / 4] = {
    let mut kinds = [0; 0x1_0000 / 4];
    let mut code_point = 0x80;
    while code_point <= 0xFFFF {
        let flags = basic_flags(code_point as u16);
        if flags.any(CharFlags::BIDI_L | CharFlags::BIDI_R)
            && !flags.any(CharFlags::BIDI_EN | CharFlags::MARK | CharFlags::NON_STARTER)
        {
            kinds[code_point / 4] |= direction_if_usual(flags) << (code_point % 4);
        }
        code_point += 1;
    }
    kinds
};

/// Has the [`LEFT_TO_RIGHT`] or [`RIGHT_TO_LEFT`] bit if the code point is a plain letter. Its
/// other bits mean nothing.
#[inline(always)]
pub(super) fn kind(code_point: u16) -> u8 {
    (u32::from(KINDS[usize::from(code_point / 4)]) >> (code_point % 4)) as u8
}

/// [`kind`] of the code point in the low half of each of `lanes`.
#[inline(always)]
pub(super) fn kinds<W: Words>(words: W, lanes: &[u32; GROUP]) -> W {
    let mut bytes = [0; GROUP];
    for lane in 0..GROUP {
        bytes[lane] = KINDS[usize::from(lanes[lane] as u16 / 4)].into();
    }
    words.load(bytes) >> (words.load(*lanes) & words.load([3; GROUP]))
}
