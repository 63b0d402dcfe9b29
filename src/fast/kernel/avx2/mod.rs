//! AVX2, with the bit instructions that came with it. A block is one register.
//!
//! It uses neither `pdep` nor `pext`, which AMD processors before Zen 3 run in microcode.

mod drafts;
mod words;

use core::arch::x86_64::*;
use core::ffi::CStr;
use core::mem::transmute;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::blocks::padded_words;
use super::drafts::{DRAFT_LEN, Draft};
use super::words::Words;
use super::{HALF, Kernel, LANES, per_lane, usually};
use crate::buffer::Output;

/// The kernel. Only a probe of the CPU makes one, which is why its methods may use AVX2.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

const UNKNOWN: u8 = 0;
const ABSENT: u8 = 1;
const PRESENT: u8 = 2;

/// Threads that race to fill it store the same answer.
static SUPPORT: AtomicU8 = AtomicU8::new(UNKNOWN);

impl Avx2 {
    /// The kernel, if [`Self::probe_once`] has found that this CPU has it.
    #[inline(always)]
    pub fn detected() -> Option<Self> {
        (SUPPORT.load(Relaxed) == PRESENT).then_some(Self(()))
    }

    /// Asks the CPU, unless that has been done.
    #[inline(always)]
    pub fn probe_once() {
        if SUPPORT.load(Relaxed) == UNKNOWN {
            probe();
        }
    }

    /// Whether a masked load of `span` bytes from the start of `text`, which is not empty, ends in
    /// the same page as the text.
    ///
    /// The lanes that a mask leaves out are not read, but some CPUs and emulators fault if those
    /// lanes lie in a page that is not mapped.
    #[inline(always)]
    fn stays_in_its_pages(text: &[u8], span: usize) -> bool {
        let start = text.as_ptr().addr();
        (start.wrapping_add(span - 1) ^ start.wrapping_add(text.len()).wrapping_sub(1)) < PAGE
    }

    /// The block at `offset` in `text`, with zeros after the text's end. A masked load takes the
    /// whole groups of four bytes, and a shuffle puts the last four bytes in their place.
    ///
    /// # Safety
    /// `text` has 4 to 64 bytes, `offset` is 0 or 32, and the block stays in the text's pages.
    #[inline(always)]
    unsafe fn masked_block(self, text: &[u8], offset: usize) -> __m256i {
        let slide = 2 * LANES - text.len() + offset;
        // SAFETY: `self` proves AVX2. `slide` is at most 92, so both rows lie within their tables.
        // The mask selects only groups that lie within `text`, as its last four bytes do.
        unsafe {
            let mask = _mm256_loadu_si256(SLIDES.0[0].as_ptr().add(slide).cast());
            let places = _mm256_loadu_si256(SLIDES.0[1].as_ptr().add(slide).cast());
            let groups = _mm256_maskload_epi32(text.as_ptr().wrapping_add(offset).cast(), mask);
            let last = text.as_ptr().add(text.len() - 4).cast::<i32>().read_unaligned();
            self.or(groups, _mm256_shuffle_epi8(_mm256_set1_epi32(last), places))
        }
    }
}

/// No x86-64 system has smaller pages.
const PAGE: usize = 4096;

#[repr(align(64))]
struct Slides([[u8; 4 * LANES]; 2]);

/// Two rows whose middle stands for the end of a text. In the first, the bytes before the middle
/// are set. In the second, the last four of those are numbered, and all others shuffle in a zero.
static SLIDES: Slides = {
    let mut rows = [[0; 4 * LANES], [0x80; 4 * LANES]];
    let mut at = 0;
    while at < 2 * LANES {
        rows[0][at] = 0xFF;
        rows[1][at] = if at < 2 * LANES - 4 { 0x80 } else { at as u8 % 4 };
        at += 1;
    }
    Slides(rows)
};

#[cold]
fn probe() {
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
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_features<A, B, C, T>(
    a: A,
    b: B,
    c: C,
    kernel: Avx2,
    work: impl FnOnce(Avx2, A, B, C) -> T,
) -> T {
    work(kernel, a, b, c)
}

#[cold]
#[inline(never)]
fn rarely_padded_words(text: &[u8]) -> [u64; 8] {
    padded_words(text)
}

impl Kernel for Avx2 {
    const NAME: &'static CStr = c"avx2";
    const HAS_LOOKUP: bool = true;
    type Block = __m256i;

    #[inline(always)]
    fn call<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(Self, A, B, C) -> T) -> T {
        // SAFETY: `probe` found each of the features.
        unsafe { with_features(a, b, c, self, work) }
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

    #[inline(always)]
    fn load(self, text: &[u8]) -> [__m256i; 2] {
        if let [low, high, ..] = *text.as_chunks().0 {
            return [self.block(low), self.block(high)];
        }
        if usually(text.len() >= 4).is_none() {
            let word = text.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
            return [self.words([word, 0, 0, 0]), self.splat(0)];
        }
        if !Self::stays_in_its_pages(text, 2 * LANES) {
            let [a, b, c, d, e, f, g, h] = rarely_padded_words(text);
            return [self.words([a, b, c, d]), self.words([e, f, g, h])];
        }
        // SAFETY: the length and the page have just been tested.
        unsafe { [self.masked_block(text, 0), self.masked_block(text, LANES)] }
    }

    #[inline(always)]
    fn load_block(self, text: &[u8]) -> Option<__m256i> {
        usually((4..2 * LANES).contains(&text.len()))?;
        usually(Self::stays_in_its_pages(text, LANES))?;
        // SAFETY: the length and the page have just been tested.
        Some(unsafe { self.masked_block(text, 0) })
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
    fn equal(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cmpeq_epi8(left, right) }
    }

    #[inline(always)]
    fn less(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cmpgt_epi8(right, left) }
    }

    #[inline(always)]
    fn previous(self, block: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_alignr_epi8::<15>(block, _mm256_permute2x128_si256::<0x08>(block, block)) }
    }

    #[inline(always)]
    fn high_halves(self, block: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { self.and(_mm256_srli_epi16::<4>(block), self.splat(0x0F)) }
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], block: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2, and both types are 16 bytes of any value.
        unsafe {
            let table = _mm256_broadcastsi128_si256(transmute::<[u8; 16], __m128i>(*table));
            _mm256_shuffle_epi8(table, self.and(block, self.splat(0x0F)))
        }
    }

    #[inline(always)]
    fn shuffle(self, block: __m256i, places: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_shuffle_epi8(block, places) }
    }

    #[inline(always)]
    fn max(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_max_epu8(left, right) }
    }

    #[inline(always)]
    fn running_sums(self, block: __m256i, start: __m256i) -> [__m256i; 2] {
        // In each group of `size` bytes, this gives the second half the last byte of the first.
        const fn spread(size: usize, lane: usize) -> u8 {
            let place = lane % HALF / size * size + size / 2 - 1;
            if lane % size < size / 2 { 0x80 } else { place as u8 }
        }
        // SAFETY: `self` proves AVX2.
        unsafe {
            // Four bytes below 64 add up without a carry.
            let mut sums = _mm256_mullo_epi32(block, self.splat(1));
            sums = self.add(
                sums,
                self.shuffle(sums, self.block(per_lane!(LANES, |lane| spread(8, lane)))),
            );
            sums = self.add(
                sums,
                self.shuffle(sums, self.block(per_lane!(LANES, |lane| spread(16, lane)))),
            );
            let totals = self.shuffle(sums, self.splat(15));
            let swapped = _mm256_permute2x128_si256::<0x01>(totals, totals);
            let after_other = self.add(start, swapped);
            let before = _mm256_blend_epi32::<0xF0>(start, after_other);
            [self.add(sums, before), self.add(after_other, totals)]
        }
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

    #[inline(always)]
    fn text_draft<'a>(self, ascii: &[u8; DRAFT_LEN]) -> impl Draft<Output<'a>> {
        // SAFETY: `self` proves AVX2.
        unsafe { drafts::Registers::new(ascii) }
    }

    #[inline(always)]
    fn array_draft(self, ascii: &[u8; DRAFT_LEN]) -> impl Draft<[u32; DRAFT_LEN]> {
        // SAFETY: `self` proves AVX2.
        unsafe { drafts::Registers::new(ascii) }
    }

    #[inline(always)]
    fn numbers(self) -> Option<impl Words> {
        // SAFETY: `self` proves AVX2.
        Some(unsafe { words::Register::zero() })
    }
}
