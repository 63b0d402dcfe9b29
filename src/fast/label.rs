//! Checks a decoded label. Its flags alone show that a usual one is valid; any other is put to the
//! plain rules.

use idnaprops_rules::layout::CharFlags;

use super::Miss;
use crate::{Options, bidi, label, properties};

const HYPHEN: u32 = b'-' as u32;

/// What was gathered while a label was decoded.
#[derive(Clone, Copy, Default)]
pub(super) struct Gathered {
    /// Every flag that any code point has, or may have.
    pub seen: u16,
    /// Every flag that two neighbours share, or may share.
    pub paired: u16,
}

/// What a valid label means for the Bidi rule across its name, as bits that a name collects.
pub(super) mod direction {
    /// It is right-to-left.
    pub const RIGHT_TO_LEFT: u8 = 1;
    /// It might break the rule if another label is.
    pub const DOUBTFUL: u8 = 2;
}

/// The label's [`direction`], if its flags show that it is valid.
#[inline(always)]
pub(super) fn usual(label: &[u32], gathered: Gathered, options: &Options) -> Option<u8> {
    const UNUSUAL: u16 = CharFlags::PROPERTY | CharFlags::UTS46_SPECIAL | CharFlags::NFC_UNSURE;
    let (seen, paired) = (CharFlags(gathered.seen), CharFlags(gathered.paired));
    let (&first, &last) = (label.first()?, label.last()?);
    let first_flags = properties::lookup(first)?;
    // The OR of the version numbers is at least the latest of them.
    if seen.any(UNUSUAL)
        || paired.any(CharFlags::NON_STARTER)
        || seen.since() > options.unicode().index()
        || last == HYPHEN
    {
        return None;
    }
    if seen.any(bidi::RIGHT_TO_LEFT) {
        let valid = first_flags.any(CharFlags::BIDI_R)
            && !seen.any(CharFlags::BIDI_L | CharFlags::BIDI_AN)
            && properties::lookup(last)?.any(CharFlags::BIDI);
        return valid.then_some(direction::RIGHT_TO_LEFT);
    }
    (first != HYPHEN && !first_flags.any(CharFlags::MARK)).then_some(direction::DOUBTFUL)
}

/// Whether a label that fills the start of `slots` may have hyphens in its third and fourth place.
#[inline(always)]
pub(super) fn may_be_reserved<const LEN: usize>(slots: &[u32; LEN]) -> bool {
    slots[2] == HYPHEN && slots[3] == HYPHEN
}

/// The label's [`direction`], or its fault, by the plain rules.
#[inline(never)]
pub(super) fn unusual(label: &[u32], options: &Options) -> Result<u8, Miss> {
    match label::check_unicode(label, options).map_err(Miss::Refused)? {
        true => Ok(direction::RIGHT_TO_LEFT),
        false => Ok(direction::DOUBTFUL),
    }
}
