//! Up to 64 bytes of a name, and a bit mask for each class of byte.

use super::kernel::{Kernel, LANES};

/// The bytes of a window. A label of 63 fits, with its dot.
pub(super) const WIDTH: usize = 2 * LANES;

/// A window in registers.
#[derive(Clone, Copy)]
pub(super) struct Window<K: Kernel> {
    kernel: K,
    blocks: [K::Block; 2],
}

/// A window in memory, with room to read a window's worth from any offset.
pub(super) struct Padded([[u8; LANES]; 4]);

impl Padded {
    /// `LEN` bytes from `offset`, which is taken modulo [`WIDTH`].
    #[inline(always)]
    pub fn at<const LEN: usize>(&self, offset: usize) -> &[u8; LEN] {
        self.0.as_flattened()[offset % WIDTH..].first_chunk().unwrap_or(&[0; LEN])
    }

    /// The bytes from `start` to `end`.
    #[inline(always)]
    pub fn label(&self, start: usize, end: usize) -> &[u8] {
        self.at::<WIDTH>(start).get(..end - start).unwrap_or_default()
    }

    #[inline(always)]
    pub fn window<K: Kernel>(&self, kernel: K) -> Window<K> {
        Window { kernel, blocks: [kernel.block(self.0[0]), kernel.block(self.0[1])] }
    }
}

/// The bits below `end`, which is taken modulo [`WIDTH`].
#[inline(always)]
pub(super) fn below(end: usize) -> u64 {
    (1 << (end % WIDTH)) - 1
}

/// 0xFF for each ASCII letter, of either case, and each digit.
#[inline(always)]
pub(super) fn letters_and_digits<K: Kernel>(kernel: K, block: K::Block) -> K::Block {
    let letters = kernel.within(kernel.or(block, kernel.splat(0x20)), b'a', b'z');
    kernel.or(letters, kernel.within(block, b'0', b'9'))
}

impl<K: Kernel> Window<K> {
    /// The start of `text`, and then zeros.
    #[inline(always)]
    pub fn load(kernel: K, text: &[u8]) -> Self {
        Self { kernel, blocks: kernel.load(text) }
    }

    /// The window with zeros for its second block, whose work the compiler can then leave out.
    #[inline(always)]
    pub fn first_block(self) -> Self {
        Self { blocks: [self.blocks[0], self.kernel.splat(0)], ..self }
    }

    #[inline(always)]
    pub fn blocks(self) -> [K::Block; 2] {
        self.blocks
    }

    #[inline(always)]
    pub fn store(self) -> Padded {
        let [low, high] = self.blocks;
        Padded([self.kernel.bytes(low), self.kernel.bytes(high), [0; LANES], [0; LANES]])
    }

    /// The bytes whose top bit is set.
    #[inline(always)]
    pub fn mask(self) -> u64 {
        let [low, high] = self.blocks;
        u64::from(self.kernel.mask(low)) | u64::from(self.kernel.mask(high)) << LANES
    }

    /// 0xFF for the bytes from `first` to `last`.
    #[inline(always)]
    pub fn within(self, first: u8, last: u8) -> Self {
        let Self { kernel, blocks: [low, high] } = self;
        Self { kernel, blocks: [kernel.within(low, first, last), kernel.within(high, first, last)] }
    }

    /// The bytes that have this value.
    #[inline(always)]
    pub fn equal(self, byte: u8) -> u64 {
        self.within(byte, byte).mask()
    }

    #[inline(always)]
    pub fn letters_and_digits(self) -> u64 {
        let Self { kernel, blocks: [low, high] } = self;
        let blocks = [letters_and_digits(kernel, low), letters_and_digits(kernel, high)];
        Self { kernel, blocks }.mask()
    }

    /// Adds `other`'s bytes to these, wrapping.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let (kernel, [a, b], [c, d]) = (self.kernel, self.blocks, other.blocks);
        Self { kernel, blocks: [kernel.add(a, c), kernel.add(b, d)] }
    }

    /// Adds `shift` to the bytes from `first` to `last`.
    #[inline(always)]
    pub fn shifting(self, first: u8, last: u8, shift: u8) -> Self {
        let Self { kernel, blocks: [low, high] } = self.within(first, last);
        let shift = kernel.splat(shift);
        self.plus(Self { kernel, blocks: [kernel.and(low, shift), kernel.and(high, shift)] })
    }

    #[inline(always)]
    pub fn lower_case(self) -> Self {
        self.shifting(b'A', b'Z', b'a' - b'A')
    }

    /// The value of each byte that is a Punycode digit.
    #[inline(always)]
    pub fn digit_values(self) -> Self {
        let Self { kernel, blocks: [low, high] } = self;
        let (case, minus_a) = (kernel.splat(0x20), kernel.splat(b'a'.wrapping_neg()));
        let lower = Self { kernel, blocks: [kernel.or(low, case), kernel.or(high, case)] };
        let [low, high] = self.within(b'0', b'9').blocks;
        let after_letters = kernel.splat(b'a' - b'0' + 26);
        let blocks = [kernel.and(low, after_letters), kernel.and(high, after_letters)];
        lower.plus(Self { kernel, blocks: [minus_a; 2] }).plus(Self { kernel, blocks })
    }
}
