//! What a kernel does with blocks of 32 bytes. An operation's default body says what it means.

use core::array::from_fn;
use core::ffi::CStr;

use super::constant::per_lane;
use super::drafts::{self, DRAFT_LEN, Draft, Insertion};
use super::words::{self, Words};
use crate::buffer::Output;
use crate::syntax::ascii::lower_case;

/// The bytes of a block, and the code points of a U-label that the fast path takes.
pub(crate) const LANES: usize = 32;
/// The bytes among which a shuffle can choose.
pub(crate) const HALF: usize = LANES / 2;

/// Operations on blocks of bytes.
pub(crate) trait Kernel: Copy {
    const NAME: &'static CStr;

    /// Whether [`Self::lookup`] and [`Self::shuffle`] are single instructions, and so worth using.
    const HAS_LOOKUP: bool;

    /// 32 bytes.
    type Block: Copy;

    /// Calls `work` in a function of its own, which may use this kernel's instructions. The
    /// arguments travel in registers, where a closure's own would travel in memory.
    #[inline(never)]
    fn call<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(Self, A, B, C) -> T) -> T {
        work(self, a, b, c)
    }

    /// [`Self::call`], from code that is itself compiled for this kernel. The compiler would inline
    /// that call whatever its attributes say, and it cannot inline this one.
    #[inline(never)]
    fn call_apart<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(Self, A, B, C) -> T) -> T {
        self.call(a, b, c, work)
    }

    /// The bytes of four little-endian words.
    fn words(self, words: [u64; 4]) -> Self::Block;

    fn block(self, bytes: [u8; LANES]) -> Self::Block;

    fn bytes(self, block: Self::Block) -> [u8; LANES];

    /// The first 64 bytes of `text`, or all of it and then zeros. It reads nothing else.
    #[inline(always)]
    fn load(self, text: &[u8]) -> [Self::Block; 2] {
        let [a, b, c, d, e, f, g, h] = padded_words(text);
        [self.words([a, b, c, d]), self.words([e, f, g, h])]
    }

    /// The first block of [`Self::load`], if `text` has 4 to 63 bytes and is quick to load.
    #[inline(always)]
    fn load_block(self, text: &[u8]) -> Option<Self::Block> {
        usually((4..2 * LANES).contains(&text.len()))?;
        Some(self.load(text)[0])
    }

    fn splat(self, byte: u8) -> Self::Block;

    fn and(self, left: Self::Block, right: Self::Block) -> Self::Block;

    fn or(self, left: Self::Block, right: Self::Block) -> Self::Block;

    /// Adds each pair of bytes, wrapping.
    fn add(self, left: Self::Block, right: Self::Block) -> Self::Block;

    /// 0xFF for each byte from `first` to `last`, and 0 for the others. The range must not
    /// cover all 256 values.
    fn within(self, block: Self::Block, first: u8, last: u8) -> Self::Block;

    /// 0xFF for each pair of equal bytes, and 0 for the others.
    fn equal(self, left: Self::Block, right: Self::Block) -> Self::Block;

    /// 0xFF for each byte of `left` that is less than that of `right`, as signed numbers.
    fn less(self, left: Self::Block, right: Self::Block) -> Self::Block;

    /// The byte before each one, and 0 for the first.
    #[inline(always)]
    fn previous(self, block: Self::Block) -> Self::Block {
        let bytes = self.bytes(block);
        self.block(from_fn(|lane| lane.checked_sub(1).map_or(0, |before| bytes[before])))
    }

    /// The high four bits of each byte, as a number.
    #[inline(always)]
    fn high_halves(self, block: Self::Block) -> Self::Block {
        self.block(self.bytes(block).map(|byte| byte >> 4))
    }

    /// The entry of `table` that the low four bits of each byte choose.
    #[inline(always)]
    fn lookup(self, table: &[u8; 16], block: Self::Block) -> Self::Block {
        self.block(self.bytes(block).map(|byte| table[usize::from(byte % 16)]))
    }

    /// For each of `places`, the byte in its own half of `block` that its low four bits choose, or
    /// 0 if its top bit is set.
    #[inline(always)]
    fn shuffle(self, block: Self::Block, places: Self::Block) -> Self::Block {
        let (bytes, places) = (self.bytes(block), self.bytes(places));
        self.block(from_fn(|lane| match usize::from(places[lane]) {
            0x80.. => 0,
            place => bytes[lane / HALF * HALF + place % HALF],
        }))
    }

    /// The greater of each pair of bytes.
    #[inline(always)]
    fn max(self, left: Self::Block, right: Self::Block) -> Self::Block {
        let (left, right) = (self.bytes(left), self.bytes(right));
        self.block(from_fn(|lane| left[lane].max(right[lane])))
    }

    /// For each byte, the sum of it, of all before it and of `start`, wrapping; and the last such
    /// sum in every lane. Each byte must be below 64, and `start` the same in every lane.
    #[inline(always)]
    fn running_sums(self, block: Self::Block, start: Self::Block) -> [Self::Block; 2] {
        let mut sum = self.bytes(start)[0];
        let sums = self.bytes(block).map(|byte| {
            sum = sum.wrapping_add(byte);
            sum
        });
        [self.block(sums), self.splat(sum)]
    }

    /// The top bit of each byte.
    fn mask(self, block: Self::Block) -> u32;

    /// A bit for each of `keys` that is less than `limit`.
    fn keys_below(self, keys: &[i32; LANES], limit: i32) -> u32;

    /// A draft that ends up as UTF-8.
    #[inline(always)]
    fn text_draft<'a>(self, ascii: &[u8; DRAFT_LEN]) -> impl Draft<Output<'a>> {
        drafts::Text::new(ascii)
    }

    /// A draft that ends up as code points.
    #[inline(always)]
    fn array_draft(self, ascii: &[u8; DRAFT_LEN]) -> impl Draft<[u32; DRAFT_LEN]> {
        drafts::Array::new(ascii)
    }

    /// Writes the label that `insertions` make of `ascii` in lower case. It has at most 63 code
    /// points.
    ///
    /// This undoes them from the last to the first, so that no code point has to be moved. Each
    /// lane stands for a place in the whole label, and holds the index that it had at that time.
    #[inline(always)]
    fn replay(self, ascii: &[u8], insertions: &[Insertion], label: &mut [u32; 2 * LANES]) {
        let mut low = self.block(per_lane!(LANES, |lane| lane as u8));
        let mut high = self.add(low, self.splat(LANES as u8));
        let mut free = u64::MAX;
        for insertion in insertions.iter().rev() {
            let index = self.splat(insertion.index());
            let later = [self.less(index, low), self.less(index, high)];
            let mask = u64::from(self.mask(later[0])) | u64::from(self.mask(later[1])) << LANES;
            let place = (mask >> 1).trailing_zeros() as usize % label.len();
            label[place] = insertion.code_point();
            free ^= 1 << place;
            // Adding 0xFF moves each later place down by one.
            (low, high) = (self.add(low, later[0]), self.add(high, later[1]));
        }
        for &byte in ascii {
            label[free.trailing_zeros() as usize % label.len()] = lower_case(byte.into());
            free &= free.wrapping_sub(1);
        }
    }

    /// A vector of numbers, if this kernel has them.
    #[inline(always)]
    fn numbers(self) -> Option<impl Words> {
        None::<words::Array>
    }
}

/// The first 64 bytes of `text` as words, and then zeros. A word that would pass the end is loaded
/// from the last eight bytes and shifted down, which takes neither a copy nor a branch.
#[inline(always)]
pub(super) fn padded_words(text: &[u8]) -> [u64; 8] {
    let mut words = [0; 8];
    let Some(last_word) = text.len().checked_sub(8) else {
        words[0] = text.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        return words;
    };
    for (index, word) in words.iter_mut().enumerate() {
        let at = (8 * index).min(last_word);
        let bytes = text.get(at..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; 8]);
        *word = u64::from_le_bytes(*bytes).unbounded_shr(8 * (8 * index - at) as u32);
    }
    words
}

/// Goes on only if `condition` holds, and tells the compiler that it nearly always does. Without
/// that, it merges neighbouring tests, which takes more instructions than their branches do.
#[inline(always)]
pub fn usually(condition: bool) -> Option<()> {
    #[cold]
    fn rarely() {}
    if !condition {
        rarely();
    }
    condition.then_some(())
}
