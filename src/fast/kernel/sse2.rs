//! SSE2, which is part of x86-64. A block is two registers.

use core::arch::x86_64::*;
use core::ffi::CStr;
use core::mem::transmute;

use super::blocks::padded_words;
use super::{Kernel, LANES};

/// The kernel.
#[derive(Clone, Copy)]
pub(crate) struct Sse2;

type Block = [__m128i; 2];

impl Kernel for Sse2 {
    const NAME: &'static CStr = c"sse2";
    const HAS_LOOKUP: bool = false;
    type Block = Block;

    #[inline(always)]
    fn words(self, words: [u64; 4]) -> Block {
        // SAFETY: both types are 32 bytes of any value.
        unsafe { transmute(words) }
    }

    #[inline(always)]
    fn block(self, bytes: [u8; LANES]) -> Block {
        // SAFETY: both types are 32 bytes of any value.
        unsafe { transmute(bytes) }
    }

    #[inline(always)]
    fn bytes(self, block: Block) -> [u8; LANES] {
        // SAFETY: both types are 32 bytes of any value.
        unsafe { transmute(block) }
    }

    /// [`padded_words`] with vector shifts. Those can shift a whole word out, where a scalar shift
    /// needs a branch on the length.
    #[inline(always)]
    fn load(self, text: &[u8]) -> [Block; 2] {
        let Some(last_word) = text.len().checked_sub(8) else {
            return [self.words([padded_words(text)[0], 0, 0, 0]), self.splat(0)];
        };
        // SAFETY: the target has SSE2, and eight bytes from `at` lie within `text`.
        let pair = |offset: usize| unsafe {
            let [low, high] = [offset, offset + 8].map(|wanted| {
                let at = wanted.min(last_word);
                let word = _mm_loadl_epi64(text.as_ptr().add(at).cast());
                _mm_srl_epi64(word, _mm_cvtsi64_si128(8 * (wanted - at) as i64))
            });
            _mm_unpacklo_epi64(low, high)
        };
        [[pair(0), pair(16)], [pair(32), pair(48)]]
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Block {
        // SAFETY: this module is only compiled for targets with SSE2.
        unsafe { [_mm_set1_epi8(byte as i8); 2] }
    }

    #[inline(always)]
    fn and(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has SSE2.
        unsafe { [_mm_and_si128(a, c), _mm_and_si128(b, d)] }
    }

    #[inline(always)]
    fn or(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has SSE2.
        unsafe { [_mm_or_si128(a, c), _mm_or_si128(b, d)] }
    }

    #[inline(always)]
    fn add(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has SSE2.
        unsafe { [_mm_add_epi8(a, c), _mm_add_epi8(b, d)] }
    }

    #[inline(always)]
    fn within(self, block: Block, first: u8, last: u8) -> Block {
        // The only comparison is signed, so move the range to the top of the signed bytes.
        let [a, b] = self.add(block, self.splat(127u8.wrapping_sub(last)));
        let [below, _] = self.splat(126u8.wrapping_sub(last - first));
        // SAFETY: the target has SSE2.
        unsafe { [_mm_cmpgt_epi8(a, below), _mm_cmpgt_epi8(b, below)] }
    }

    #[inline(always)]
    fn equal(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has SSE2.
        unsafe { [_mm_cmpeq_epi8(a, c), _mm_cmpeq_epi8(b, d)] }
    }

    #[inline(always)]
    fn less(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has SSE2.
        unsafe { [_mm_cmpgt_epi8(c, a), _mm_cmpgt_epi8(d, b)] }
    }

    #[inline(always)]
    fn mask(self, [low, high]: Block) -> u32 {
        // SAFETY: the target has SSE2.
        unsafe { (_mm_movemask_epi8(low) | _mm_movemask_epi8(high) << 16) as u32 }
    }

    #[inline(always)]
    fn keys_below(self, keys: &[i32; LANES], limit: i32) -> u32 {
        // SAFETY: the target has SSE2, and both types are 128 bytes of any value.
        self.mask(unsafe {
            let keys: [[__m128i; 4]; 2] = transmute(*keys);
            keys.map(|half| {
                let [a, b, c, d] = half.map(|four| _mm_cmplt_epi32(four, _mm_set1_epi32(limit)));
                _mm_packs_epi16(_mm_packs_epi32(a, b), _mm_packs_epi32(c, d))
            })
        })
    }
}
