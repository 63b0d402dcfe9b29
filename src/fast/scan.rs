//! Finds, by masks, the labels of a window that need more than a glance.

use core::ops::Range;

use super::window::{WIDTH, Window, below};
use crate::Options;
use crate::kernel::Kernel;
use crate::options::check;

/// Each field has a bit for each byte of the window.
pub(super) struct Labels {
    /// The first byte of each label.
    firsts: u64,
    /// The byte after each label.
    stops: u64,
    /// Some byte of each label that has yet to be visited.
    left: u64,
    pub hyphens: u64,
    pub non_ascii: u64,
    /// ASCII other than letters, digits and inner hyphens.
    pub unclean: u64,
    /// Digits that start a label.
    pub leading_digits: u64,
}

impl Labels {
    /// The labels of the first `len` bytes, which are fewer than all. `None` if one is empty or
    /// holds NUL.
    #[inline(always)]
    pub fn find<K: Kernel>(
        window: Window<K>,
        dots: u64,
        len: usize,
        options: &Options,
    ) -> Option<Self> {
        let (firsts, stops, inside) = (dots << 1 | 1, dots | 1 << (len % WIDTH), below(len) ^ dots);
        (stops & firsts == 0).then_some(())?;
        let (hyphens, non_ascii) = (window.equal(b'-') & inside, window.mask() & inside);
        let odd = inside & !(window.letters_and_digits() | hyphens | non_ascii);
        let unclean = odd | hyphens & (firsts | stops >> 1);
        let reserved = firsts & hyphens >> 2 & hyphens >> 3;
        let mut left = reserved | non_ascii;
        if unclean != 0 {
            (window.equal(0) & odd == 0).then_some(())?;
            left |= if options.checks(check::STD3 | check::UTS46) { unclean } else { 0 };
        }
        let leading_digits = window.within(b'0', b'9').mask() & firsts;
        Some(Self { firsts, stops, left, hyphens, non_ascii, unclean, leading_digits })
    }

    /// The next label to visit: where it is, and a mask of its bytes.
    #[inline(always)]
    pub fn next(&mut self) -> Option<(Range<usize>, u64)> {
        let before = self.left.checked_sub(1)? & !self.left;
        let start = (self.firsts & (before << 1 | 1)).checked_ilog2().unwrap_or(0) as usize;
        let end = (self.stops & !before).trailing_zeros() as usize;
        let bytes = below(end) ^ below(start);
        self.left &= !bytes;
        Some((start..end, bytes))
    }
}
