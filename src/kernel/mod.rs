//! The vector kernels: a few operations on blocks of 32 bytes, once for each instruction set.
//!
//! The algorithms are in `fast`, written once and in safe code. Holding a kernel's value proves
//! that the CPU can run it.

#![allow(unsafe_code, reason = "vector intrinsics")]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(crate) mod neon;
pub(crate) mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) mod sse2;
#[cfg(test)]
pub(crate) mod tests;

use core::ffi::CStr;

/// The kernel that every CPU of the target has.
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub use neon::Neon as Baseline;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub use portable::Portable as Baseline;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use sse2::Sse2 as Baseline;

/// The bytes of a block, and the code points of a label that the fast path takes.
pub(crate) const LANES: usize = 32;

/// Operations on blocks of bytes.
#[allow(missing_docs, reason = "named as the instructions are")]
pub trait Kernel: Copy {
    const NAME: &'static CStr;

    /// 32 bytes.
    type Block: Copy;

    /// Calls `work` in a function of its own that may use this kernel's instructions.
    #[inline(never)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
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

    fn splat(self, byte: u8) -> Self::Block;

    fn and(self, left: Self::Block, right: Self::Block) -> Self::Block;

    fn or(self, left: Self::Block, right: Self::Block) -> Self::Block;

    /// Adds each pair of bytes, wrapping.
    fn add(self, left: Self::Block, right: Self::Block) -> Self::Block;

    /// 0xFF for each byte from `first` to `last`, and 0 for the others. Not every byte may be in
    /// that range.
    fn within(self, block: Self::Block, first: u8, last: u8) -> Self::Block;

    /// The top bit of each byte.
    fn mask(self, block: Self::Block) -> u32;

    /// A bit for each of `keys` that is less than `limit`.
    fn keys_below(self, keys: &[i32; LANES], limit: i32) -> u32;
}

/// Loads whole words, and shifts the last eight bytes into place: no copy, and few branches.
#[inline(always)]
fn padded_words(text: &[u8]) -> [u64; 8] {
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

/// Evaluates `$body` with `$kernel` bound to the best kernel that this CPU has.
macro_rules! with_best {
    (|$kernel:ident| $body:expr) => {
        'chosen: {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            if let Some($kernel) = $crate::kernel::avx2::Avx2::detect() {
                break 'chosen ($body);
            }
            let $kernel = $crate::kernel::Baseline;
            break 'chosen ($body);
        }
    };
}
pub(crate) use with_best;

/// The kernel in use: `avx2`, `sse2`, `neon` or `portable`.
pub fn kernel_name() -> &'static CStr {
    fn name_of<K: Kernel>(_: K) -> &'static CStr {
        K::NAME
    }
    with_best!(|kernel| name_of(kernel))
}
