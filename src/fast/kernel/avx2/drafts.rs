//! A draft in two registers, so that no insertion has to wait for the stores of the one before.

use core::arch::x86_64::*;
use core::array::from_fn;
use core::mem::transmute;

use crate::buffer::Output;
use crate::fast::kernel::drafts::{DRAFT_LEN, Draft, LOWER_CASE};
use crate::fast::kernel::per_lane;

/// The code points of one register.
const UNITS: usize = DRAFT_LEN / 2;

/// A code point in each lane of 16 bits. Holding one proves that the CPU has AVX2.
pub(super) struct Registers([__m256i; 2]);

impl Registers {
    /// # Safety
    /// The CPU has AVX2.
    #[inline(always)]
    pub unsafe fn new(ascii: &[u8; DRAFT_LEN]) -> Self {
        // SAFETY: our caller's contract, and both types are 32 bytes of any value.
        unsafe {
            let [low, high]: [__m128i; 2] = transmute(*ascii);
            let case = _mm256_set1_epi16(LOWER_CASE.into());
            let (low, high) = (_mm256_cvtepu8_epi16(low), _mm256_cvtepu8_epi16(high));
            Self([_mm256_or_si256(low, case), _mm256_or_si256(high, case)])
        }
    }

    /// The lanes above `index` take their lower neighbour, and the one at `index` takes `unit`.
    #[inline(always)]
    fn insert_unit(&mut self, unit: u16, index: usize) {
        let [low, high] = self.0;
        // SAFETY: `self` proves AVX2, and both types are 64 bytes of any value.
        unsafe {
            let places: [__m256i; 2] =
                transmute::<[u16; DRAFT_LEN], _>(per_lane!(DRAFT_LEN, |at| at as u16));
            let (unit, index) = (_mm256_set1_epi16(unit as i16), _mm256_set1_epi16(index as i16));
            // A shift works within each half of a register, and so needs the half below it.
            let moved = [
                _mm256_alignr_epi8::<14>(low, _mm256_permute2x128_si256::<0x08>(low, low)),
                _mm256_alignr_epi8::<14>(high, _mm256_permute2x128_si256::<0x21>(low, high)),
            ];
            for part in 0..2 {
                let is_own = _mm256_cmpeq_epi16(places[part], index);
                let is_later = _mm256_cmpgt_epi16(places[part], index);
                let with_unit = _mm256_blendv_epi8(self.0[part], unit, is_own);
                self.0[part] = _mm256_blendv_epi8(with_unit, moved[part], is_later);
            }
        }
    }

    /// Writes the first `len` code points of one register as UTF-8, four at a time.
    #[inline(always)]
    fn write_utf8(&self, part: usize, len: usize, out: &mut Output<'_>) {
        // SAFETY: `self` proves AVX2, and each pair of types has as many bytes, of any value.
        let (groups, extra_bytes) = unsafe {
            let (units, all) = (self.0[part], |value: u16| _mm256_set1_epi16(value as i16));
            let has_two = _mm256_cmpgt_epi16(_mm256_srli_epi16::<7>(units), all(0));
            let has_three = _mm256_cmpgt_epi16(_mm256_srli_epi16::<11>(units), all(0));
            let sizes = _mm256_blendv_epi8(has_two, has_three, all(0xFF00));
            let extra_bytes = _mm256_movemask_epi8(sizes) as u32;

            // Each code point gets three bytes, of which a shorter one needs only the last.
            let middle = _mm256_and_si256(_mm256_slli_epi16::<2>(units), all(0x3F00));
            let marks = _mm256_xor_si256(_mm256_and_si256(has_three, all(0x4000)), all(0xC0E0));
            let first_two =
                _mm256_or_si256(_mm256_or_si256(_mm256_srli_epi16::<12>(units), middle), marks);
            let continuation = _mm256_or_si256(_mm256_and_si256(units, all(0x3F)), all(0x80));
            let last = _mm256_blendv_epi8(units, continuation, has_two);
            let [a, c]: [__m128i; 2] = transmute(_mm256_unpacklo_epi16(first_two, last));
            let [b, d]: [__m128i; 2] = transmute(_mm256_unpackhi_epi16(first_two, last));

            let mut groups = [a, b, c, d];
            for (group, sizes) in groups.iter_mut().zip(extra_bytes.to_le_bytes()) {
                let places = transmute::<[u8; 16], __m128i>(PACKINGS.0[usize::from(sizes)]);
                *group = _mm_shuffle_epi8(*group, places);
            }
            (transmute::<[__m128i; 4], [[u8; 16]; 4]>(groups), extra_bytes)
        };
        let sizes = extra_bytes.to_le_bytes().map(|extra| 4 + extra.count_ones() as usize);
        let own_extra_bytes = u64::from(extra_bytes) & ((1 << (2 * len)) - 1);
        out.pieces(&groups, sizes, len + own_extra_bytes.count_ones() as usize);
    }
}

#[repr(align(64))]
struct Packings([[u8; 16]; 256]);

/// The shuffle that closes the gaps between four code points, each in four bytes. Its number has
/// two bits for each of them, of which as many are set as it has bytes after its first.
static PACKINGS: Packings = {
    let mut packings = [[0; 16]; 256];
    let mut sizes = 0;
    while sizes < 256 {
        let (mut from, mut to) = (0, 0);
        while from < 16 {
            let extra = (sizes as u8 >> (from / 4 * 2) & 3).count_ones() as u8;
            if from % 4 + extra >= 2 && from % 4 < 3 {
                packings[sizes][to] = from;
                to += 1;
            }
            from += 1;
        }
        sizes += 1;
    }
    Packings(packings)
};

impl Draft<Output<'_>> for Registers {
    #[inline(always)]
    fn insert(&mut self, code_point: u32, index: usize) {
        self.insert_unit(code_point as u16, index);
    }

    #[inline(always)]
    fn write(&self, len: usize, out: &mut Output<'_>) -> Option<()> {
        (len <= DRAFT_LEN).then_some(())?;
        self.write_utf8(0, len.min(UNITS), out);
        if len > UNITS {
            self.write_utf8(1, len - UNITS, out);
        }
        Some(())
    }
}

impl Draft<[u32; DRAFT_LEN]> for Registers {
    #[inline(always)]
    fn insert(&mut self, code_point: u32, index: usize) {
        self.insert_unit(code_point as u16, index);
    }

    #[inline(always)]
    fn write(&self, len: usize, array: &mut [u32; DRAFT_LEN]) -> Option<()> {
        // SAFETY: both types are 64 bytes of any value.
        let units: [u16; DRAFT_LEN] = unsafe { transmute(self.0) };
        (len <= DRAFT_LEN).then(|| *array = from_fn(|at| units[at].into()))
    }
}
