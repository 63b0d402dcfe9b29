//! Eight numbers in one register. No operation reads or changes the floating-point state.

use core::arch::x86_64::*;
use core::mem::transmute;

use crate::fast::kernel::words::{GROUP, Words, operators};

/// Holding one proves that the CPU has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Register(__m256i);

impl Register {
    /// # Safety
    /// The CPU has AVX2.
    #[inline(always)]
    pub unsafe fn zero() -> Self {
        // SAFETY: our caller's contract.
        Self(unsafe { _mm256_setzero_si256() })
    }
}

/// Calls an intrinsic on the two operands of an operator.
macro_rules! intrinsic {
    ($name:ident($left:ident, $right:ident)) => {
        // SAFETY: the operands prove AVX2.
        unsafe { $name($left, $right) }
    };
}

operators! {
    Register, |left, right|
    Add::add => intrinsic!(_mm256_add_epi32(left, right)),
    Sub::sub => intrinsic!(_mm256_sub_epi32(left, right)),
    Mul::mul => intrinsic!(_mm256_mullo_epi32(left, right)),
    BitAnd::bitand => intrinsic!(_mm256_and_si256(left, right)),
    BitOr::bitor => intrinsic!(_mm256_or_si256(left, right)),
    BitXor::bitxor => intrinsic!(_mm256_xor_si256(left, right)),
    Shl::shl => intrinsic!(_mm256_sllv_epi32(left, right)),
    Shr::shr => intrinsic!(_mm256_srlv_epi32(left, right)),
}

impl Words for Register {
    #[inline(always)]
    fn load(self, lanes: [u32; GROUP]) -> Self {
        // SAFETY: both types are 32 bytes of any value.
        Self(unsafe { transmute::<[u32; GROUP], __m256i>(lanes) })
    }

    #[inline(always)]
    fn load_halves(self, [a, b, c, d, e, f, g, h]: [u64; GROUP]) -> [Self; 2] {
        // SAFETY: `self` proves AVX2, and both types are 64 bytes of any value.
        unsafe {
            // The shuffle works within each half of a register, which this order makes up for.
            let [left, right]: [__m256; 2] = transmute([a, b, e, f, c, d, g, h]);
            [
                Self(_mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(left, right))),
                Self(_mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(left, right))),
            ]
        }
    }

    #[inline(always)]
    fn store(self) -> [u32; GROUP] {
        // SAFETY: both types are 32 bytes of any value.
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn high_product(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe {
            // The multiplication takes every other lane.
            let even = _mm256_mul_epu32(self.0, other.0);
            let odd =
                _mm256_mul_epu32(_mm256_srli_epi64::<32>(self.0), _mm256_srli_epi64::<32>(other.0));
            _mm256_blend_epi32::<0b1010_1010>(_mm256_srli_epi64::<32>(even), odd)
        })
    }

    #[inline(always)]
    fn weigh_bytes(self, weights: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_maddubs_epi16(self.0, weights.0) })
    }

    #[inline(always)]
    fn weigh_halves(self, weights: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_madd_epi16(self.0, weights.0) })
    }

    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_cmpeq_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_cmpgt_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn choose(self, if_set: Self, if_clear: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe {
            let (mask, if_set) = (_mm256_castsi256_ps(self.0), _mm256_castsi256_ps(if_set.0));
            _mm256_castps_si256(_mm256_blendv_ps(_mm256_castsi256_ps(if_clear.0), if_set, mask))
        })
    }

    #[inline(always)]
    fn pick(self, places: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_permutevar8x32_epi32(self.0, places.0) })
    }

    #[inline(always)]
    fn mask(self) -> u8 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_ps(_mm256_castsi256_ps(self.0)) as u8 }
    }
}
