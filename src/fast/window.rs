//! Up to 64 bytes of a name, with a bit mask for each class of byte.

use crate::kernel::{Kernel, LANES};

/// The bytes of a window. A label of 63 fits, with its dot.
pub(super) const WIDTH: usize = 2 * LANES;

pub(super) struct Window<K: Kernel> {
    pub kernel: K,
    /// The bytes, then zeros.
    blocks: [K::Block; 2],
}

/// A window's bytes in memory, with room to read a window's worth from any offset.
pub(super) struct Padded([[u8; LANES]; 4]);

impl Padded {
    /// `LEN` bytes from `offset`, which is taken modulo [`WIDTH`].
    #[inline(always)]
    pub fn at<const LEN: usize>(&self, offset: usize) -> &[u8; LEN] {
        self.0.as_flattened()[offset % WIDTH..].first_chunk().unwrap_or(&[0; LEN])
    }
}

/// The bits below `end`, which is at most [`WIDTH`].
#[inline(always)]
pub(super) fn below(end: usize) -> u64 {
    1u64.unbounded_shl(end as u32).wrapping_sub(1)
}

impl<K: Kernel> Window<K> {
    #[inline(always)]
    pub fn load(kernel: K, text: &[u8]) -> Self {
        Self { kernel, blocks: kernel.load(text) }
    }

    #[inline(always)]
    fn mask(&self, low: K::Block, high: K::Block) -> u64 {
        u64::from(self.kernel.mask(low)) | u64::from(self.kernel.mask(high)) << LANES
    }

    /// The bytes from `first` to `last`.
    #[inline(always)]
    pub fn within(&self, first: u8, last: u8) -> u64 {
        let [low, high] = self.blocks;
        self.mask(self.kernel.within(low, first, last), self.kernel.within(high, first, last))
    }

    #[inline(always)]
    pub fn equal(&self, byte: u8) -> u64 {
        self.within(byte, byte)
    }

    #[inline(always)]
    pub fn non_ascii(&self) -> u64 {
        self.mask(self.blocks[0], self.blocks[1])
    }

    /// The ASCII letters, of either case, and digits.
    #[inline(always)]
    pub fn letters_and_digits(&self) -> u64 {
        let ([low, high], kernel) = (self.blocks, self.kernel);
        self.mask(super::letters_and_digits(kernel, low), super::letters_and_digits(kernel, high))
    }

    /// The first byte of each character, if the `live` bytes, which are not all, are UTF-8 of the
    /// Basic Multilingual Plane. Surrogates get through, and are refused as code points.
    #[inline(always)]
    pub fn utf8_starts(&self, live: u64) -> Option<u64> {
        let (long, continuations) = (self.within(0xE0, 0xEF), self.within(0x80, 0xBF));
        let leads = self.within(0xC2, 0xEF);
        let overlong = self.equal(0xE0) << 1 & self.within(0x80, 0x9F);
        let stray = self.non_ascii() ^ (leads | continuations);
        let misplaced = (leads << 1 | long << 2) ^ continuations;
        // A character that is cut short shows in the byte after the live ones.
        ((misplaced | overlong | stray) & (live << 1 | 1) == 0).then_some(!continuations)
    }

    /// The bytes, with `shift` added to those from `first` to `last`.
    #[inline(always)]
    fn shifted(&self, [low, high]: [K::Block; 2], first: u8, last: u8, shift: u8) -> Padded {
        let kernel = self.kernel;
        let mut padded = [[0; LANES]; 4];
        for (index, block) in [low, high].into_iter().enumerate() {
            let chosen = kernel.within(self.blocks[index], first, last);
            padded[index] =
                kernel.bytes(kernel.add(block, kernel.and(chosen, kernel.splat(shift))));
        }
        Padded(padded)
    }

    /// The bytes, with ASCII in lower case if `lower`.
    #[inline(always)]
    pub fn text(&self, lower: bool) -> Padded {
        self.shifted(self.blocks, b'A', b'Z', if lower { 0x20 } else { 0 })
    }

    /// The value of each byte that is a Punycode digit.
    #[inline(always)]
    pub fn digit_values(&self) -> Padded {
        let ([low, high], kernel) = (self.blocks, self.kernel);
        let (case, minus_a) = (kernel.splat(0x20), kernel.splat(b'a'.wrapping_neg()));
        let letters =
            [kernel.add(kernel.or(low, case), minus_a), kernel.add(kernel.or(high, case), minus_a)];
        self.shifted(letters, b'0', b'9', b'a' - b'0' + 26)
    }
}
