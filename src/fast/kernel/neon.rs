//! NEON, which is part of AArch64. A block is two registers.

use core::arch::aarch64::*;
use core::ffi::CStr;
use core::mem::transmute;

use super::{Kernel, LANES};

/// The kernel.
#[derive(Clone, Copy)]
pub(crate) struct Neon;

type Block = [uint8x16_t; 2];

impl Kernel for Neon {
    const NAME: &'static CStr = c"neon";
    const HAS_LOOKUP: bool = true;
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

    #[inline(always)]
    fn splat(self, byte: u8) -> Block {
        // SAFETY: this module is only compiled for targets with NEON.
        unsafe { [vdupq_n_u8(byte); 2] }
    }

    #[inline(always)]
    fn and(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has NEON.
        unsafe { [vandq_u8(a, c), vandq_u8(b, d)] }
    }

    #[inline(always)]
    fn or(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has NEON.
        unsafe { [vorrq_u8(a, c), vorrq_u8(b, d)] }
    }

    #[inline(always)]
    fn add(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has NEON.
        unsafe { [vaddq_u8(a, c), vaddq_u8(b, d)] }
    }

    #[inline(always)]
    fn within(self, block: Block, first: u8, last: u8) -> Block {
        let [a, b] = self.add(block, self.splat(first.wrapping_neg()));
        let [span, _] = self.splat(last - first);
        // SAFETY: the target has NEON.
        unsafe { [vcleq_u8(a, span), vcleq_u8(b, span)] }
    }

    #[inline(always)]
    fn equal(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has NEON.
        unsafe { [vceqq_u8(a, c), vceqq_u8(b, d)] }
    }

    #[inline(always)]
    fn less(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has NEON.
        unsafe {
            let [a, b, c, d] = [a, b, c, d].map(|half| vreinterpretq_s8_u8(half));
            [vcltq_s8(a, c), vcltq_s8(b, d)]
        }
    }

    #[inline(always)]
    fn previous(self, [a, b]: Block) -> Block {
        // SAFETY: the target has NEON.
        unsafe { [vextq_u8::<15>(vdupq_n_u8(0), a), vextq_u8::<15>(a, b)] }
    }

    #[inline(always)]
    fn high_halves(self, [a, b]: Block) -> Block {
        // SAFETY: the target has NEON.
        unsafe { [vshrq_n_u8::<4>(a), vshrq_n_u8::<4>(b)] }
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], block: Block) -> Block {
        // SAFETY: the target has NEON, and the load reads exactly the table.
        unsafe {
            let (table, [a, b]) = (vld1q_u8(table.as_ptr()), self.and(block, self.splat(0x0F)));
            [vqtbl1q_u8(table, a), vqtbl1q_u8(table, b)]
        }
    }

    #[inline(always)]
    fn shuffle(self, [a, b]: Block, places: Block) -> Block {
        // The look-up gives 0 for any place from 16 on.
        let [c, d] = self.and(places, self.splat(0x8F));
        // SAFETY: the target has NEON.
        unsafe { [vqtbl1q_u8(a, c), vqtbl1q_u8(b, d)] }
    }

    #[inline(always)]
    fn max(self, [a, b]: Block, [c, d]: Block) -> Block {
        // SAFETY: the target has NEON.
        unsafe { [vmaxq_u8(a, c), vmaxq_u8(b, d)] }
    }

    #[inline(always)]
    fn running_sums(self, block: Block, [start, _]: Block) -> [Block; 2] {
        // SAFETY: the target has NEON.
        unsafe {
            let zero = vdupq_n_u8(0);
            let [low, high] = block.map(|mut sums| {
                sums = vaddq_u8(sums, vextq_u8::<15>(zero, sums));
                sums = vaddq_u8(sums, vextq_u8::<14>(zero, sums));
                sums = vaddq_u8(sums, vextq_u8::<12>(zero, sums));
                vaddq_u8(sums, vextq_u8::<8>(zero, sums))
            });
            let low = vaddq_u8(low, start);
            let high = vaddq_u8(high, vdupq_laneq_u8::<15>(low));
            [[low, high], [vdupq_laneq_u8::<15>(high); 2]]
        }
    }

    #[inline(always)]
    fn mask(self, [low, high]: Block) -> u32 {
        // NEON has no such instruction: give each lane its bit, and add neighbours three times.
        let [bits, _] = self.words([0x8040_2010_0804_0201; 4]);
        // SAFETY: the target has NEON.
        unsafe {
            let own_bit = |half| vandq_u8(vcltzq_s8(vreinterpretq_s8_u8(half)), bits);
            let pairs = vpaddq_u8(own_bit(low), own_bit(high));
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
        }
    }

    #[inline(always)]
    fn keys_below(self, keys: &[i32; LANES], limit: i32) -> u32 {
        // SAFETY: the target has NEON, and both types are 128 bytes of any value.
        self.mask(unsafe {
            let keys: [[int32x4_t; 4]; 2] = transmute(*keys);
            let below = |four| vreinterpretq_u8_u32(vcltq_s32(four, vdupq_n_s32(limit)));
            keys.map(|half| {
                let [a, b, c, d] = half.map(below);
                vuzp1q_u8(vuzp1q_u8(a, b), vuzp1q_u8(c, d))
            })
        })
    }
}
