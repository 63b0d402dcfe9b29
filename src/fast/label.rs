//! Checks a decoded label. Its flags alone show that a usual one is valid; any other is put to the
//! plain rules.

use core::hint::select_unpredictable;

use idnaprops_rules::layout::CharFlags;

use crate::error::Fault;
use crate::label::HYPHEN;
use crate::{Options, UnicodeVersion, bidi, label};

/// What was gathered while a label was decoded.
#[derive(Clone, Copy)]
pub(super) struct Gathered {
    /// Every flag that any code point has, or may have.
    pub seen: u16,
    /// Every flag that two neighbours share, or may share.
    pub paired: u16,
    /// The flags of the first and of the last code point.
    pub ends: [u16; 2],
}

/// What a valid label means for the Bidi rule across its name, as bits that a name collects.
pub(super) mod direction {
    /// It is right-to-left.
    pub const RIGHT_TO_LEFT: u8 = 1;
    /// It might break the rule if another label is.
    pub const DOUBTFUL: u8 = 2;
}

/// The [`direction`] of the label that fills the first `len` of `slots`, if its flags show that it
/// is valid. The tests share one branch, since scripts come in no order.
#[inline(always)]
pub(super) fn usual<const LEN: usize>(
    slots: &[u32; LEN],
    len: usize,
    Gathered { seen, paired, ends: [first_flags, last_flags] }: Gathered,
    unicode: UnicodeVersion,
) -> Option<u8> {
    const UNUSUAL: u16 = CharFlags::PROPERTY | CharFlags::UTS46_SPECIAL | CharFlags::NFC_UNSURE;
    let (first, last) = (slots[0], *slots.get(len.wrapping_sub(1))?);
    if first == HYPHEN || last == HYPHEN || (slots[2] == HYPHEN && slots[3] == HYPHEN) {
        return None;
    }
    let right_to_left = seen & bidi::RIGHT_TO_LEFT != 0;
    let bidi_doubts = !first_flags & CharFlags::BIDI_R
        | seen & (CharFlags::BIDI_L | CharFlags::BIDI_AN)
        | u16::from(last_flags & CharFlags::BIDI == 0);
    let doubts = seen & UNUSUAL
        | paired & CharFlags::NON_STARTER
        | first_flags & CharFlags::MARK
        | select_unpredictable(right_to_left, bidi_doubts, 0);
    // The OR of the version numbers is at least the latest of them.
    (doubts == 0 && CharFlags(seen).since() <= unicode.index()).then_some(if right_to_left {
        direction::RIGHT_TO_LEFT
    } else {
        direction::DOUBTFUL
    })
}

/// The label's [`direction`], or its fault, by the plain rules.
#[inline(never)]
pub(super) fn unusual(label: &[u32], options: &Options) -> Result<u8, Fault> {
    match label::check_unicode(label, options)? {
        true => Ok(direction::RIGHT_TO_LEFT),
        false => Ok(direction::DOUBTFUL),
    }
}
