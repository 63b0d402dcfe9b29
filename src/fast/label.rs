//! One IDN label of at most 32 code points: read from either form, checked, and written in either.

use core::hint::select_unpredictable;
use core::ops::Range;

use idnaprops_rules::layout::CharFlags;

use super::radix::{MAX_DIGITS, Radix, divide};
use super::window::{Padded, WIDTH, below};
use crate::kernel::{Kernel, LANES};
use crate::label::ACE_PREFIX;
use crate::limits::MAX_LABEL_OCTETS;
use crate::punycode::INITIAL_N;
use crate::{Options, bidi, label, properties};

const HYPHEN: u32 = b'-' as u32;

/// Room to write an A-label without checking each store.
pub(super) type AsciiRoom = [u8; WIDTH + 8];
/// The same for a U-label.
pub(super) type UnicodeRoom = [u8; 4 * LANES + 4];

/// The code points, with room to move [`LANES`] of them at once.
pub(super) type Slots = [u32; 2 * LANES];

/// A label whose ASCII is lower-case letters, digits and hyphens.
pub(super) struct Label<'a> {
    slots: &'a Slots,
    len: usize,
    /// How many of its code points are ASCII.
    basic: usize,
    /// Every flag that any code point has, or may have.
    seen: CharFlags,
    /// Every flag that two neighbours share, or may share.
    paired: CharFlags,
}

impl<'a> Label<'a> {
    /// Decodes the characters that start at the bits of `starts`, and copies those that are ASCII
    /// to their place in the A-label.
    #[inline(always)]
    pub fn from_utf8(
        text: &Padded,
        mut starts: u64,
        slots: &'a mut Slots,
        encoded: &mut AsciiRoom,
    ) -> Option<Self> {
        let (mut len, mut basic) = (0, 0);
        let (mut seen, mut paired, mut previous) = (0, 0, 0);
        while starts != 0 {
            let [lead, second, third] = text.at(starts.trailing_zeros() as usize).map(u32::from);
            starts &= starts - 1;
            let two = (lead & 0x1F) << 6 | second & 0x3F;
            let wide = select_unpredictable(lead < 0xE0, two, two << 6 | third & 0x3F);
            let code_point = select_unpredictable(lead < 0x80, lead, wide);
            let flags = properties::flags(code_point).0;
            (seen, paired, previous) = (seen | flags, paired | flags & previous, flags);
            slots[len % WIDTH] = code_point;
            encoded[ACE_PREFIX.len() + basic % WIDTH] = lead as u8;
            len += 1;
            basic += usize::from(lead < 0x80);
        }
        let (seen, paired) = (CharFlags(seen), CharFlags(paired));
        (len <= LANES).then_some(Self { slots, len, basic, seen, paired })
    }

    /// RFC 3492 section 6.2. The ASCII part and the digits are at these offsets of a window.
    #[inline(always)]
    pub fn from_punycode(
        text: &Padded,
        values: &Padded,
        ascii: Range<usize>,
        digits: Range<usize>,
        slots: &'a mut Slots,
    ) -> Option<Self> {
        for (slot, &byte) in slots.iter_mut().zip(text.at::<LANES>(ascii.start)) {
            *slot = u32::from(byte | 0x20);
        }
        let basic = ascii.len();
        let mut seen = if basic > 0 { CharFlags::BIDI_L } else { 0 };
        let (mut at, mut len) = (digits.start, basic);
        let (mut n, mut i, mut radix) = (INITIAL_N, 0u32, Radix::INITIAL);
        loop {
            let (delta, digit_count) = radix.read(*values.at(at))?;
            at += digit_count;
            len += 1;
            // A number that runs past the label is nonsense, and is refused below.
            let rounds = divide(i.wrapping_add(delta), len)?;
            n = n.wrapping_add(rounds);
            i = i.wrapping_add(delta).wrapping_sub(rounds.wrapping_mul(len as u32)) % LANES as u32;
            let index = i as usize;
            let moved: [u32; LANES] = *slots[index..].first_chunk()?;
            *slots[index + 1..].first_chunk_mut()? = moved;
            slots[index] = n;
            seen |= properties::flags(n).0;
            i += 1;
            if at >= digits.end {
                let seen = CharFlags(seen);
                return (at == digits.end).then_some(Self {
                    slots,
                    len,
                    basic,
                    seen,
                    paired: seen,
                });
            }
            radix = Radix::after(delta, len, len == basic + 1)?;
        }
    }

    /// If the label is valid in itself, whether it is right-to-left.
    #[inline(always)]
    pub fn check(&self, options: &Options) -> Option<bool> {
        const UNUSUAL: u16 = CharFlags::PROPERTY | CharFlags::UTS46_SPECIAL | CharFlags::NFC_UNSURE;
        let label = self.slots.get(..self.len)?;
        let (&first, &last) = (label.first()?, label.last()?);
        let first_flags = properties::flags(first);
        let hyphens = (first == HYPHEN) | (last == HYPHEN) | (self.slots[2..4] == [HYPHEN, HYPHEN]);
        let flags = self.seen.0 & UNUSUAL
            | self.paired.0 & CharFlags::NON_STARTER
            | first_flags.0 & CharFlags::MARK;
        // The OR of the version numbers is at least the latest of them.
        if flags == 0 && !hyphens && self.seen.since() <= options.unicode().index() {
            if !self.seen.any(bidi::RIGHT_TO_LEFT) {
                return Some(false);
            }
            if !self.seen.any(CharFlags::BIDI_L | CharFlags::BIDI_AN)
                && first_flags.any(CharFlags::BIDI_R)
                && properties::flags(last).any(CharFlags::BIDI)
            {
                return Some(true);
            }
        }
        label::check_unicode(label, options).ok()
    }

    /// A bound on the A-label's length, if a cheap one shows that it fits.
    ///
    /// Under any bias, a number has at most 3 digits and one more for each [`FOUR_DIGITS`] in it,
    /// and at most 6 in the Basic Multilingual Plane. A delta is less than the label's length
    /// times one more than the step between two code points.
    #[inline(always)]
    pub fn encoded_len_bound(&self) -> Option<usize> {
        let (fixed, count) = (ACE_PREFIX.len() + self.basic + 1, self.len - self.basic);
        let mut bound = fixed + 6 * count;
        if bound > MAX_LABEL_OCTETS {
            let (mut least, mut most) = (u32::MAX, 0);
            for (lane, &code_point) in (0..).zip(&self.slots[..LANES]) {
                let code_point = if lane < self.len as u32 { code_point } else { 0 };
                least = least.min(code_point.wrapping_sub(INITIAL_N));
                most = most.max(code_point);
            }
            let steps = most.wrapping_sub(least.wrapping_add(INITIAL_N)) as usize + count;
            bound = fixed + 3 + 3 * count + steps * self.len / FOUR_DIGITS;
        }
        (bound <= MAX_LABEL_OCTETS).then_some(bound)
    }

    /// RFC 3492 section 6.3: completes the A-label that [`Self::from_utf8`] began. Comparing each
    /// code point with all the others at once gives its turn and its index, so nothing is sorted.
    #[inline(always)]
    pub fn encode<K: Kernel>(&self, kernel: K, out: &mut AsciiRoom) -> Option<usize> {
        let (slots, len, basic) = (self.slots, self.len, self.basic);
        kernel.run(
            #[inline(always)]
            || {
                let mut keys = [0; LANES];
                for (lane, (key, &code_point)) in (0..).zip(keys.iter_mut().zip(slots)) {
                    *key = (code_point * LANES as u32 + lane) as i32;
                }
                let live = below(len) as u32;
                let mut left = live & !kernel.keys_below(&keys, INITIAL_N as i32 * LANES as i32);
                let mut turns = [0u32; LANES];
                while left != 0 {
                    let lane = left.trailing_zeros() as usize % LANES;
                    let earlier = live & kernel.keys_below(&keys, keys[lane]);
                    let index = (earlier & (left - 1) & !left).count_ones();
                    turns[earlier.count_ones() as usize % LANES] = slots[lane] << 8 | index;
                    left &= left - 1;
                }

                out[..ACE_PREFIX.len()].copy_from_slice(ACE_PREFIX);
                out[ACE_PREFIX.len() + basic % WIDTH] = b'-';
                let mut at = ACE_PREFIX.len() + basic + usize::from(basic > 0);
                let (mut n, mut i, mut radix) = (INITIAL_N, 0, Radix::INITIAL);
                for (turn, &packed) in (basic + 1..).zip(turns.get(basic..len)?) {
                    let (code_point, index) = (packed >> 8, packed & 0xFF);
                    let delta = (code_point - n) * turn as u32 + index - i;
                    at += radix.write(delta, out[at % WIDTH..].first_chunk_mut::<MAX_DIGITS>()?)?;
                    radix = Radix::after(delta, turn, turn == basic + 1)?;
                    (n, i) = (code_point, index + 1);
                }
                (at <= MAX_LABEL_OCTETS).then_some(at)
            },
        )
    }

    /// Writes UTF-8, and returns its length.
    #[inline(always)]
    pub fn write_utf8(&self, out: &mut UnicodeRoom) -> Option<usize> {
        let mut at = 0;
        for &code_point in self.slots.get(..self.len)? {
            let (bytes, len) = utf8_of(code_point);
            *out[at % (4 * LANES)..].first_chunk_mut()? = bytes;
            at += len;
        }
        Some(at)
    }
}

/// The least number that has four digits under some bias.
pub(super) const FOUR_DIGITS: usize = 1261;

/// A character's UTF-8, padded, and its length. Only the rare length of four takes a branch.
#[inline(always)]
pub(super) fn utf8_of(code_point: u32) -> ([u8; 4], usize) {
    let tail = code_point >> 6 & 0x3F | (code_point & 0x3F) << 8;
    if code_point > 0xFFFF {
        let head = code_point >> 18 | (code_point >> 12 & 0x3F) << 8;
        return ((0x8080_80F0 | head | tail << 16).to_le_bytes(), 4);
    }
    let (is_ascii, is_short) = (code_point < 0x80, code_point < 0x800);
    let wide =
        select_unpredictable(is_short, 0x80C0 | tail, 0x80_80E0 | code_point >> 12 | tail << 8);
    let len = 3 - usize::from(is_ascii) - usize::from(is_short);
    (select_unpredictable(is_ascii, code_point, wide).to_le_bytes(), len)
}
