//! Finds, by masks, the labels of a window that are more than letters, digits and inner hyphens.

use super::kernel::{Kernel, usually};
use super::window::{WIDTH, Window, below};
use crate::options::{Options, check};

/// The checks that look into a wire label that is no A-label.
const RULES_FOR_ASCII: u16 = check::STD3 | check::UTS46 | check::BIDI_NAME;

/// Where a label is in its window.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub start: usize,
    pub end: usize,
    /// A bit for each of its bytes.
    pub bytes: u64,
}

/// The labels of a window. Each field has a bit for each byte.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    /// The first byte of each label.
    firsts: u64,
    /// The byte after each label.
    stops: u64,
    /// At least one byte of each label that has yet to be visited.
    pub left: u64,
    pub hyphens: u64,
    pub non_ascii: u64,
    /// Bytes other than letters, digits and inner hyphens. In text, only those that are ASCII.
    pub unclean: u64,
    /// The bytes for which an ASCII label might break the Bidi rule beside a right-to-left one. In
    /// a label that needs no visit, each of them surely does.
    pub bidi_doubts: u64,
}

impl Scan {
    /// Scans the first `len` bytes of text; `len` is below 64. `dots` are those that
    /// separate labels. `None` means that a label is empty or holds NUL.
    #[inline(always)]
    pub fn of_text<K: Kernel>(
        window: Window<K>,
        dots: u64,
        len: usize,
        options: &Options,
    ) -> Option<Self> {
        let inside = below(len) ^ dots;
        let mut scan = Self::new(window, dots | 1 << (len % WIDTH), inside, window.mask() & inside);
        (scan.stops & (dots << 1 | 1) == 0).then_some(())?;
        scan.left |= scan.non_ascii;
        if scan.unclean != 0 {
            (window.equal(0) & inside == 0).then_some(())?;
            scan.left |= if options.checks(check::STD3 | check::UTS46) { scan.unclean } else { 0 };
        }
        Some(scan)
    }

    /// Scans the labels of a wire name, each of which ends before one of `stops`. There are no
    /// Bidi doubts unless the options ask for that rule across the name.
    #[inline(always)]
    pub fn of_wire<K: Kernel>(window: Window<K>, stops: u64, options: &Options) -> Self {
        let scan = Self::of_wire_labels(window, stops);
        // A resolver's usual options have no rule for a label that is no A-label.
        if usually(!options.checks(RULES_FOR_ASCII)).is_some() {
            return Self { bidi_doubts: 0, ..scan };
        }
        let bidi_doubts = if options.checks(check::BIDI_NAME) { scan.bidi_doubts } else { 0 };
        Self { left: scan.left | scan.unclean, bidi_doubts, ..scan }
    }

    /// [`Self::of_wire`] for a loop over names, where its branch would make the compiler take the
    /// masks out of the vectors byte by byte. The Bidi doubts are there under any options.
    #[inline(always)]
    pub fn of_wire_in_a_batch<K: Kernel>(window: Window<K>, stops: u64, options: &Options) -> Self {
        let scan = Self::of_wire_labels(window, stops);
        let is_strict = options.checks(RULES_FOR_ASCII);
        Self { left: scan.left | scan.unclean & u64::from(is_strict).wrapping_neg(), ..scan }
    }

    #[inline(always)]
    fn of_wire_labels<K: Kernel>(window: Window<K>, stops: u64) -> Self {
        Self::new(window, stops, below((stops | 1).ilog2() as usize) & !stops, 0)
    }

    #[inline(always)]
    fn new<K: Kernel>(window: Window<K>, stops: u64, inside: u64, non_ascii: u64) -> Self {
        let (firsts, hyphens) = (stops << 1 | 1, window.equal(b'-') & inside);
        let odd = inside & !(window.letters_and_digits() | hyphens | non_ascii);
        let unclean = odd | hyphens & (firsts | stops >> 1);
        // A label needs a visit if it has hyphens where `xn--` has them.
        let left = firsts & hyphens >> 2 & hyphens >> 3;
        let bidi_doubts = unclean | window.within(b'0', b'9').mask() & firsts & inside;
        Self { firsts, stops, left, hyphens, non_ascii, unclean, bidi_doubts }
    }

    /// Where the last label ends.
    #[inline(always)]
    pub fn len(&self) -> usize {
        (self.stops | 1).ilog2() as usize
    }

    /// How many labels end before `offset`.
    #[inline(always)]
    pub fn labels_before(&self, offset: usize) -> usize {
        (self.stops & below(offset)).count_ones() as usize
    }

    /// Where the first label starts that has one of `bytes`.
    #[inline(always)]
    pub fn start_of(&self, bytes: u64) -> usize {
        (self.firsts & (bytes ^ bytes.wrapping_sub(1)) | 1).ilog2() as usize
    }

    /// Takes the next label to visit. If none is left, the place means nothing.
    #[inline(always)]
    pub fn take(&mut self) -> Place {
        let before = self.left.wrapping_sub(1) & !self.left;
        let start = self.start_of(self.left);
        let end = (self.stops & !before).trailing_zeros() as usize;
        let bytes = below(end) ^ below(start);
        self.left &= !bytes;
        Place { start, end, bytes }
    }
}
