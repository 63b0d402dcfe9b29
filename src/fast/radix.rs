//! Punycode's numbers (RFC 3492 sections 3.3 and 3.4) by table, with no division and no branch on
//! a digit. The tables are computed from `punycode`'s own functions.

use core::hint::select_unpredictable;

use super::window::WIDTH;
use crate::punycode::{BASE, DAMP, INITIAL_BIAS, bias_for, threshold};

/// Longer numbers are rare, and left to the plain path. These stay below 2^26.
const MAX_DIGITS: usize = 5;

/// The least number that has four digits under some bias.
pub(super) const FOUR_DIGITS: usize = 1261;

/// How numbers are written under one bias. Each array is for the places after the first.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(super) struct Radix {
    /// One of the biases that it serves.
    pub bias: u8,
    /// Of every place; zero past the last.
    thresholds: [u8; 8],
    weights: [u32; MAX_DIGITS - 1],
    /// Of each weight, times two to the power of its place's [`SCALES`].
    reciprocals: [u32; MAX_DIGITS - 1],
    /// What a unit carried into the place adds to the digits, when they are the bytes of a word.
    carries: [u32; MAX_DIGITS - 1],
    /// The least number that reaches the place, and then the least that is too long.
    floors: [u32; MAX_DIGITS],
}

/// These keep each reciprocal within 32 bits, and exact for a number below 2^22, which is any delta
/// of 32 code points of the Basic Multilingual Plane.
const SCALES: [u32; MAX_DIGITS - 1] = [35, 38, 41, 45];

/// `bias_for` divides by this until the delta is at most `SMALL - 1`.
const STEP: usize = 35;
const SMALL: usize = 456;

/// Biases that differ only where the thresholds are clamped share a radix. This numbers those.
const fn radix_number(bias: u32) -> usize {
    let (mut number, mut lower) = (0, 0);
    while lower < bias {
        let place = lower / BASE;
        number += (threshold(place, lower) != threshold(place, lower + 1)) as usize;
        lower += 1;
    }
    number
}

/// The radix after a delta that takes no, one and two such divisions.
static RADIX_NUMBERS: [u8; 3 * SMALL] = {
    let mut numbers = [0; 3 * SMALL];
    let mut index = 0;
    while index < numbers.len() {
        let bias = BASE * (index / SMALL) as u32 + bias_for((index % SMALL) as u32);
        numbers[index] = radix_number(bias) as u8;
        index += 1;
    }
    numbers
};

const MAX_BIAS: u32 = 2 * BASE + bias_for(SMALL as u32 - 1);

static RADIXES: [Radix; radix_number(MAX_BIAS) + 1] = {
    let mut radixes = [Radix::new(0); radix_number(MAX_BIAS) + 1];
    let mut bias = 0;
    while bias <= MAX_BIAS {
        radixes[radix_number(bias)] = Radix::new(bias);
        bias += 1;
    }
    radixes
};

/// What dividing by a label's length takes.
#[derive(Clone, Copy)]
struct Length {
    /// Times 2^32, which makes division exact below 2^26.
    reciprocal: u64,
    /// `1 + 1 / len`, over no, one and two [`STEP`]s. Taking all three from the delta at once
    /// shortens the chain from one number to the next, which is what bounds decoding.
    scalings: [u64; 3],
}

static LENGTHS: [Length; WIDTH] = {
    let mut lengths = [Length { reciprocal: 0, scalings: [0; 3] }; WIDTH];
    let mut index = 3;
    while index < 3 * WIDTH {
        let (len, steps) = (index / 3, index % 3);
        let divisor = (len * STEP.pow(steps as u32)) as u64;
        lengths[len].reciprocal = (1u64 << 32).div_ceil(len as u64);
        lengths[len].scalings[steps] = ((len as u64 + 1) << SCALING_BITS[steps]).div_ceil(divisor);
        index += 1;
    }
    lengths
};

/// `number / len`, for the length of a label.
#[inline(always)]
pub(super) fn divide(number: u32, len: usize) -> Option<u32> {
    Some(((u64::from(number) * LENGTHS.get(len)?.reciprocal) >> 32) as u32)
}

/// These make each product exact for a damped delta, which is below 2^25.
const SCALING_BITS: [u32; 3] = [32, 37, 42];

const fn every_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

impl Radix {
    pub const INITIAL: &Self = &RADIXES[radix_number(INITIAL_BIAS)];

    const fn new(bias: u32) -> Self {
        let mut radix = Self {
            bias: bias as u8,
            thresholds: [0; 8],
            weights: [0; MAX_DIGITS - 1],
            reciprocals: [0; MAX_DIGITS - 1],
            carries: [0; MAX_DIGITS - 1],
            floors: [0; MAX_DIGITS],
        };
        let (mut place, mut weight, mut floor) = (0, 1, 0);
        while place < MAX_DIGITS {
            let t = threshold(place as u32, bias);
            floor += t * weight;
            weight *= BASE - t;
            (radix.thresholds[place], radix.floors[place]) = (t as u8, floor);
            if place < MAX_DIGITS - 1 {
                radix.weights[place] = weight;
                radix.reciprocals[place] = (1u64 << SCALES[place]).div_ceil(weight as u64) as u32;
                radix.carries[place] = (256 - (BASE - t)) << (8 * place);
            }
            place += 1;
        }
        radix
    }

    /// The radix that follows `delta`, which made the label `len` long.
    #[inline(always)]
    pub fn after(delta: u32, len: usize, first: bool) -> Option<&'static Self> {
        let damped = u64::from(if first { delta / DAMP } else { delta / 2 });
        let factors = &LENGTHS.get(len)?.scalings;
        let scale = |steps: usize| ((damped * factors[steps]) >> SCALING_BITS[steps]) as u32;
        let (scaled, once, twice) = (scale(0), scale(1), scale(2));
        let small = SMALL as u32;
        let large = select_unpredictable(once < small, small + once, 2 * small + twice);
        let index = select_unpredictable(scaled < small, scaled, large);
        RADIXES.get(usize::from(*RADIX_NUMBERS.get(index as usize)?))
    }

    /// The number that starts a run of digit values, and how many digits it has.
    #[inline(always)]
    pub fn read(&self, values: [u8; 8]) -> Option<(u32, usize)> {
        const TOP_BITS: u64 = every_byte(0x80);
        let values = u64::from_le_bytes(values);
        // A byte keeps its top bit unless it is below its threshold, which ends the number.
        let ends = !((values | TOP_BITS) - u64::from_le_bytes(self.thresholds)) & TOP_BITS;
        let digits = values & (ends ^ ends.checked_sub(1)?);
        // One product sums the first digit and the fourth's part, which spares the loop a register.
        let [second, third, fourth, fifth] = self.weights.map(u64::from);
        let outer = ((digits & 0xFF00_00FF) * (fourth | 1 << 24)) >> 24 & 0xFF_FFFF;
        let inner = (digits >> 8 & 0xFF) * second + (digits >> 16 & 0xFF) * third;
        let number = (outer + inner + (digits >> 32) * fifth) as u32;
        Some((number, ends.trailing_zeros() as usize / 8 + 1))
    }

    /// The digits of `number`, padded, and how many there are. What is carried into each place
    /// comes straight from the number, so no place waits for another.
    #[inline(always)]
    pub fn write(&self, number: u32) -> Option<([u8; 8], usize)> {
        (number < self.floors[MAX_DIGITS - 1]).then_some(())?;
        let (mut values, mut len) = (u64::from(number), MAX_DIGITS);
        for (place, scale) in SCALES.into_iter().enumerate() {
            len -= usize::from(number < self.floors[place]);
            let excess = u64::from(number.saturating_sub(self.floors[place]));
            let carried = (excess * u64::from(self.reciprocals[place])) >> scale;
            values += carried * u64::from(self.carries[place]);
        }
        let numerals = (values + every_byte(0x80 - 26)) >> 7 & every_byte(1);
        let characters = values + every_byte(b'a') - numerals * u64::from(b'a' + 26 - b'0');
        Some((characters.to_le_bytes(), len))
    }
}
