//! AVX2, with the bit instructions that came with it. A block is one register.
//!
//! It uses neither `pdep` nor `pext`, which AMD processors before Zen 3 run in microcode.

use core::arch::x86_64::*;
use core::ffi::CStr;
use core::mem::transmute;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::{Kernel, LANES};

/// The kernel. Only a probe of the CPU makes one, which is why its methods may use AVX2.
#[derive(Clone, Copy)]
pub struct Avx2(());

const UNKNOWN: u8 = 0;
const ABSENT: u8 = 1;
const PRESENT: u8 = 2;

/// Threads that race to fill it store the same answer.
static SUPPORT: AtomicU8 = AtomicU8::new(UNKNOWN);

impl Avx2 {
    /// The kernel, if an earlier [`Self::detect`] has found it. This never calls a function.
    #[inline(always)]
    pub fn detected() -> Option<Self> {
        (SUPPORT.load(Relaxed) == PRESENT).then_some(Self(()))
    }

    /// The kernel, if this CPU has it.
    #[inline(always)]
    pub fn detect() -> Option<Self> {
        let support = SUPPORT.load(Relaxed);
        (support == PRESENT || (support == UNKNOWN && probe())).then_some(Self(()))
    }
}

#[cold]
fn probe() -> bool {
    const POPCNT_OSXSAVE_AVX: u32 = 1 << 23 | 1 << 27 | 1 << 28;
    const BMI1_AVX2_BMI2: u32 = 1 << 3 | 1 << 5 | 1 << 8;
    const LZCNT: u32 = 1 << 5;
    const SYSTEM_SAVES_YMM: u32 = 0b110;
    let has = |register: u32, bits: u32| register & bits == bits;
    // SAFETY: every x86-64 CPU has CPUID, and OSXSAVE says that XGETBV works.
    let present = unsafe {
        !cfg!(feature = "no-avx2")
            && __cpuid(0).eax >= 7
            && has(__cpuid(1).ecx, POPCNT_OSXSAVE_AVX)
            && has(_xgetbv(0) as u32, SYSTEM_SAVES_YMM)
            && has(__cpuid_count(7, 0).ebx, BMI1_AVX2_BMI2)
            && has(__cpuid(0x8000_0001).ecx, LZCNT)
    };
    SUPPORT.store(if present { PRESENT } else { ABSENT }, Relaxed);
    present
}

/// Compiles a function for the features that an [`Avx2`] proves.
#[doc(hidden)]
#[macro_export]
macro_rules! for_avx2 {
    ($function:item) => {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        $function
    };
}

for_avx2! {
    #[inline(never)]
    fn with_features<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}

impl Kernel for Avx2 {
    const NAME: &'static CStr = c"avx2";
    type Block = __m256i;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        // SAFETY: `probe` found each of the features.
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn words(self, words: [u64; 4]) -> __m256i {
        // SAFETY: both types are 32 bytes of any value.
        unsafe { transmute(words) }
    }

    #[inline(always)]
    fn block(self, bytes: [u8; LANES]) -> __m256i {
        // SAFETY: both types are 32 bytes of any value.
        unsafe { transmute(bytes) }
    }

    #[inline(always)]
    fn bytes(self, block: __m256i) -> [u8; LANES] {
        // SAFETY: both types are 32 bytes of any value.
        unsafe { transmute(block) }
    }

    /// Masked loads take the whole groups of four bytes, and the rest is blended in.
    #[inline(always)]
    fn load(self, text: &[u8]) -> [__m256i; 2] {
        let len = text.len().min(2 * LANES);
        let whole = len / 4;
        let rest = match *text {
            [.., a, b, c, d] => {
                u64::from(u32::from_le_bytes([a, b, c, d])) << (8 * (len % 4)) >> 32
            }
            [a, b, c] => u32::from_le_bytes([a, b, c, 0]).into(),
            [a, b] => u16::from_le_bytes([a, b]).into(),
            [a] => a.into(),
            [] => 0,
        } as i32;
        // SAFETY: `self` proves AVX2. A masked load touches only the groups that its mask selects,
        // and those are the first `whole`, which lie within `text`.
        unsafe {
            let (count, rest) = (_mm256_set1_epi32(whole as i32), _mm256_set1_epi32(rest));
            let mut groups = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let mut blocks = [rest; 2];
            for (index, block) in blocks.iter_mut().enumerate() {
                let start = text.as_ptr().wrapping_add(index * LANES).cast();
                let loaded = _mm256_maskload_epi32(start, _mm256_cmpgt_epi32(count, groups));
                *block = self.or(loaded, self.and(rest, _mm256_cmpeq_epi32(count, groups)));
                groups = _mm256_add_epi32(groups, _mm256_set1_epi32(8));
            }
            blocks
        }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn and(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_and_si256(left, right) }
    }

    #[inline(always)]
    fn or(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_or_si256(left, right) }
    }

    #[inline(always)]
    fn add(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi8(left, right) }
    }

    #[inline(always)]
    fn within(self, block: __m256i, first: u8, last: u8) -> __m256i {
        // The only comparison is signed, so move the range to the top of the signed bytes.
        let moved = self.add(block, self.splat(127u8.wrapping_sub(last)));
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cmpgt_epi8(moved, self.splat(126u8.wrapping_sub(last - first))) }
    }

    #[inline(always)]
    fn mask(self, block: __m256i) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_epi8(block) as u32 }
    }

    #[inline(always)]
    fn keys_below(self, keys: &[i32; LANES], limit: i32) -> u32 {
        // SAFETY: `self` proves AVX2, and both types are 128 bytes of any value.
        self.mask(unsafe {
            let [a, b, c, d]: [__m256i; 4] = transmute(*keys);
            let limit = _mm256_set1_epi32(limit);
            let low =
                _mm256_packs_epi32(_mm256_cmpgt_epi32(limit, a), _mm256_cmpgt_epi32(limit, b));
            let high =
                _mm256_packs_epi32(_mm256_cmpgt_epi32(limit, c), _mm256_cmpgt_epi32(limit, d));
            // Packing works within each half of a register, which this undoes.
            let in_order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
            _mm256_permutevar8x32_epi32(_mm256_packs_epi16(low, high), in_order)
        })
    }
}
