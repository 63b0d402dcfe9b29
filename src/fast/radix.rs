//! Punycode's numbers (RFC 3492 sections 3.3 and 3.4) by table, with no division and no branch on
//! a digit. The tables are computed from `punycode`'s own functions.

use core::hint::select_unpredictable;

use crate::kernel::LANES;
use crate::punycode::{BASE, DAMP, INITIAL_BIAS, bias_for, digit_char, threshold};

/// Longer numbers are rare, and left to the plain path. These stay below 2^26, where the
/// reciprocals are exact.
pub(super) const MAX_DIGITS: usize = 5;

/// How numbers are written under one bias.
pub(super) struct Radix {
    thresholds: [u8; 8],
    weights: [u32; MAX_DIGITS],
    /// Of each place's `BASE - threshold`, times 2^32.
    reciprocals: [u32; MAX_DIGITS],
}

/// `bias_for` divides by this until the delta is at most `SMALL - 1`.
const STEP: usize = 35;
const SMALL: usize = 456;

/// The bias for a delta that takes no, one and two such divisions.
static BIASES: [u8; 3 * SMALL] = {
    let mut biases = [0; 3 * SMALL];
    let mut index = 0;
    while index < biases.len() {
        biases[index] = (BASE * (index / SMALL) as u32 + bias_for((index % SMALL) as u32)) as u8;
        index += 1;
    }
    biases
};

const BIAS_COUNT: usize = BIASES[3 * SMALL - 1] as usize + 1;

static RADIXES: [Radix; BIAS_COUNT] = {
    const BLANK: Radix =
        Radix { thresholds: [0; 8], weights: [0; MAX_DIGITS], reciprocals: [0; MAX_DIGITS] };
    let mut radixes = [BLANK; BIAS_COUNT];
    let mut bias = 0;
    while bias < BIAS_COUNT {
        let (mut place, mut weight) = (0, 1);
        while place < MAX_DIGITS {
            let t = threshold(place as u32, bias as u32);
            radixes[bias].thresholds[place] = t as u8;
            radixes[bias].weights[place] = weight;
            radixes[bias].reciprocals[place] = u32::MAX / (BASE - t) + 1;
            weight *= BASE - t;
            place += 1;
        }
        bias += 1;
    }
    radixes
};

/// Of each label length, times 2^31.
static RECIPROCALS: [u32; LANES + 1] = {
    let mut reciprocals = [0; LANES + 1];
    let mut len = 1;
    while len <= LANES {
        reciprocals[len] = (1u32 << 31).div_ceil(len as u32);
        len += 1;
    }
    reciprocals
};

static DIGITS: [u8; 256] = {
    let mut digits = [0; 256];
    let mut digit = 0;
    while digit < BASE {
        digits[digit as usize] = digit_char(digit);
        digit += 1;
    }
    digits
};

/// `number / len`, for a label length that the fast path takes.
#[inline(always)]
pub(super) fn divide(number: u32, len: usize) -> Option<u32> {
    Some(((u64::from(number) * u64::from(*RECIPROCALS.get(len)?)) >> 31) as u32)
}

impl Radix {
    pub const INITIAL: &Self = &RADIXES[INITIAL_BIAS as usize];

    /// The radix that follows `delta`, which made the label `len` long.
    #[inline(always)]
    pub fn after(delta: u32, len: usize, first: bool) -> Option<&'static Self> {
        let damped = if first { delta / DAMP } else { delta / 2 };
        let scaled = damped + divide(damped, len)?;
        let (once, twice) = (scaled / STEP as u32, scaled / (STEP * STEP) as u32);
        let small = SMALL as u32;
        let large = select_unpredictable(once < small, small + once, 2 * small + twice);
        let index = select_unpredictable(scaled < small, scaled, large);
        RADIXES.get(usize::from(*BIASES.get(index as usize)?))
    }

    /// The number that starts a run of digit values, and how many digits it has.
    #[inline(always)]
    pub fn read(&self, values: [u8; 8]) -> Option<(u32, usize)> {
        const TOP_BITS: u64 = u64::from_le_bytes([0x80; 8]);
        let values = u64::from_le_bytes(values);
        // A byte keeps its top bit unless it is below its threshold, which ends the number.
        let ends = !((values | TOP_BITS) - u64::from_le_bytes(self.thresholds)) & TOP_BITS;
        let digits = (values & (ends ^ ends.checked_sub(1)?)).to_le_bytes();
        let mut number = u32::from(digits[0]);
        for (&digit, weight) in digits.iter().zip(self.weights).skip(1) {
            number += u32::from(digit) * weight;
        }
        Some((number, ends.trailing_zeros() as usize / 8 + 1))
    }

    /// Writes `number`, and returns how many digits it has. The rest of `out` is spoiled.
    #[inline(always)]
    pub fn write(&self, mut number: u32, out: &mut [u8; MAX_DIGITS]) -> Option<usize> {
        let mut len = 1;
        for (place, slot) in out.iter_mut().enumerate() {
            let t = u32::from(self.thresholds[place]);
            len += usize::from(number >= t);
            let excess = u64::from(number.saturating_sub(t));
            let carried = ((excess * u64::from(self.reciprocals[place])) >> 32) as u32;
            let carried = if place + 1 < MAX_DIGITS { carried } else { 0 };
            *slot = DIGITS[usize::from((number - carried * (BASE - t)) as u8)];
            number = carried;
        }
        (len <= MAX_DIGITS).then_some(len)
    }
}
