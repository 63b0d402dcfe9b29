//! Punycode's numbers (RFC 3492 sections 3.3 and 3.4) by table, with no division and no branch on
//! a digit. The compiler works the tables out from `punycode`'s own functions.
//!
//! How a number is written depends on the bias, and the bias depends on the number before. So a
//! decoder cannot start on one number until it has finished the last, and the length of that chain
//! sets its speed. Here the chain has two multiplications and one load.

use core::hint::select_unpredictable;

use super::kernel::usually;
use super::window::WIDTH;
use crate::syntax::punycode::{BASE, INITIAL_BIAS, bias_for, threshold};

/// Longer numbers are rare, and the tables leave them out.
pub(super) const MAX_DIGITS: usize = 5;

/// A number from here up takes any label of the DNS past U+10FFFF. It is below 2^26, and every
/// number of more than [`READ_DIGITS`] is above it.
pub(super) const TOO_LARGE: u32 = 0x11_0000 * 60;
pub(super) const READ_DIGITS: usize = 8;

/// Section 6.1 divides a scaled delta by `STEP` until it is below `SMALL`.
pub(super) const STEP: usize = 35;
pub(super) const SMALL: usize = 456;

/// A state stands for a bias. It is what those divisions leave of a delta, plus `SMALL` for each of
/// them. It makes two divisions at most, so a delta that takes more has a state beyond the tables.
pub(super) const STATES: usize = 3 * SMALL;

const fn bias_of(state: usize) -> u32 {
    let steps = if state < STATES { state / SMALL } else { 2 };
    BASE * steps as u32 + bias_for((state - steps * SMALL) as u32)
}

/// The state in which the first number of a label is written.
pub(super) const INITIAL_STATE: usize = 2 * SMALL;
const _: () = assert!(bias_of(INITIAL_STATE) == INITIAL_BIAS);

/// The multipliers that stand in for divisions by one length of a label.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Length {
    /// `1 / len`, times 2^32. That makes a quotient exact for any number below 2^26.
    reciprocal: u64,
    /// `1 + 1 / len`, divided by no, one and two [`STEP`]s, each times two to its [`SCALING_BITS`].
    scalings: [u64; 3],
}

/// These make each product exact for a damped delta, which is below 2^25.
const SCALING_BITS: [u32; 3] = [32, 37, 42];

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
pub(super) fn divide(number: u32, len: usize) -> u32 {
    ((u64::from(number) * LENGTHS[len % WIDTH].reciprocal) >> 32) as u32
}

/// Section 6.1: the state that follows a delta, once that is damped, which made the label `len`
/// long.
#[inline(always)]
pub(super) fn state_after(damped: u32, len: usize) -> usize {
    let damped = u64::from(damped);
    let factors = &LENGTHS[len % WIDTH].scalings;
    let scale = |steps: usize| ((damped * factors[steps]) >> SCALING_BITS[steps]) as usize;
    // The script decides this branch, and so it goes the same way throughout most labels.
    match scale(0) {
        scaled @ ..SMALL => scaled,
        _ => select_unpredictable(scale(1) < SMALL, SMALL + scale(1), 2 * SMALL + scale(2)),
    }
}

const fn every_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// From the fourth digit on, every state has this threshold.
pub(super) const LATE_THRESHOLD: u32 = 26;

/// Add this to a threshold and subtract a digit, and the top bit shows that the digit is below it.
pub(super) const BELOW_THE_TOP_BIT: u32 = 0x7F;

/// How to read a number in one state.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct Reading {
    /// A byte for each of the first four digits: its threshold, plus [`BELOW_THE_TOP_BIT`].
    limits: u32,
    /// The weights of the third and fourth digits.
    weights: [u16; 2],
}

static READINGS: [Reading; STATES] = {
    let mut readings = [Reading { limits: 0, weights: [0; 2] }; STATES];
    let mut state = 0;
    while state < STATES {
        let bias = bias_of(state);
        assert!(threshold(3, bias) == LATE_THRESHOLD);
        let [a, b, c] = [threshold(0, bias), threshold(1, bias), threshold(2, bias)];
        let third = (BASE - a) * (BASE - b);
        readings[state] = Reading {
            limits: BELOW_THE_TOP_BIT * 0x0101_0101 + (a | b << 8 | c << 16 | LATE_THRESHOLD << 24),
            weights: [third as u16, (third * (BASE - c)) as u16],
        };
        state += 1;
    }
    readings
};

/// The limits of the first four digits in a state of the tables.
#[inline(always)]
pub(super) fn limits(state: usize) -> u32 {
    READINGS.get(state).map_or(0, |reading| reading.limits)
}

/// The number that starts a run of digit values, and how many digits it has. `None` means that it
/// is [`TOO_LARGE`].
#[inline(always)]
pub(super) fn read(state: usize, values: &[u8; READ_DIGITS]) -> Option<(u32, usize)> {
    if usually(state < STATES).is_some() {
        let Reading { limits, weights: [third, fourth] } = READINGS[state];
        let second = BASE + BELOW_THE_TOP_BIT - (limits & 0xFF);
        let below = limits.wrapping_sub(u32::from_le_bytes(*values.first_chunk()?));
        let ends = below & 0x8080_8080;
        // A digit counts unless one before it is below its threshold. It is multiplied either way,
        // so that the product need not wait for that test.
        let part = |place: usize, weight: u32| {
            let counts = below & 0x8080_8080 >> (8 * (4 - place)) == 0;
            select_unpredictable(counts, u32::from(values[place]) * weight, 0)
        };
        let (third, fourth) = (u32::from(third), u32::from(fourth));
        let number = (u32::from(values[0]) + part(2, third)) + (part(3, fourth) + part(1, second));
        if usually(ends != 0).is_some() {
            return Some((number, ends.trailing_zeros() as usize / 8 + 1));
        }
        if let fifth @ ..LATE_THRESHOLD = values[4].into() {
            return Some((number + fifth * fourth * (BASE - LATE_THRESHOLD), MAX_DIGITS));
        }
    }
    read_digit_by_digit(bias_of(state), values)
}

/// [`read`] without the tables.
#[inline(always)]
fn read_digit_by_digit(bias: u32, values: &[u8; READ_DIGITS]) -> Option<(u32, usize)> {
    let (mut number, mut weight) = (0, 1);
    for (place, &digit) in values.iter().enumerate() {
        let threshold = u64::from(threshold(place as u32, bias));
        number += u64::from(digit) * weight;
        if u64::from(digit) < threshold {
            return (number < TOO_LARGE.into()).then_some((number as u32, place + 1));
        }
        weight *= u64::from(BASE) - threshold;
    }
    None
}

/// How to write a number under one bias. Each array is for the digits after the first.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(super) struct Writing {
    /// The least number that has each of these digits, and then the least that is too long.
    floors: [u32; MAX_DIGITS],
    /// One over the digit's weight, times two to the power of its [`SCALES`].
    reciprocals: [u32; MAX_DIGITS - 1],
    /// What each unit that is carried into the digit adds to a word whose bytes are the digits.
    carries: [u32; MAX_DIGITS - 1],
}

/// These keep each reciprocal within 32 bits, and exact for a number below 2^22, which is any delta
/// of 32 code points of the Basic Multilingual Plane.
const SCALES: [u32; MAX_DIGITS - 1] = [35, 38, 41, 45];

/// Biases that have the same thresholds share a [`Writing`]. This gives its place.
const fn writing_number(bias: u32) -> usize {
    let (mut number, mut lower) = (0, 0);
    while lower < bias {
        let place = lower / BASE;
        number += (threshold(place, lower) != threshold(place, lower + 1)) as usize;
        lower += 1;
    }
    number
}

static WRITING_NUMBERS: [u8; STATES] = {
    let mut numbers = [0; STATES];
    let mut state = 0;
    while state < STATES {
        numbers[state] = writing_number(bias_of(state)) as u8;
        state += 1;
    }
    numbers
};

const MAX_BIAS: u32 = bias_of(STATES - 1);

static WRITINGS: [Writing; writing_number(MAX_BIAS) + 1] = {
    let mut writings = [Writing::new(0); writing_number(MAX_BIAS) + 1];
    let mut bias = 0;
    while bias <= MAX_BIAS {
        writings[writing_number(bias)] = Writing::new(bias);
        bias += 1;
    }
    writings
};

impl Writing {
    const fn new(bias: u32) -> Self {
        let mut writing = Self {
            floors: [0; MAX_DIGITS],
            reciprocals: [0; MAX_DIGITS - 1],
            carries: [0; MAX_DIGITS - 1],
        };
        let (mut place, mut weight, mut floor) = (0, 1, 0);
        while place < MAX_DIGITS {
            let t = threshold(place as u32, bias);
            floor += t * weight;
            weight *= BASE - t;
            writing.floors[place] = floor;
            if place < MAX_DIGITS - 1 {
                writing.reciprocals[place] = (1u64 << SCALES[place]).div_ceil(weight as u64) as u32;
                writing.carries[place] = (256 - (BASE - t)) << (8 * place);
            }
            place += 1;
        }
        writing
    }

    #[inline(always)]
    pub fn of(state: usize) -> Option<&'static Self> {
        WRITINGS.get(usize::from(*WRITING_NUMBERS.get(state)?))
    }

    /// The digits of `number`, padded, and how many there are. What is carried into each digit
    /// comes straight from the number, so no digit waits for another.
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
        // Values below 26 become letters, and the others numerals.
        let numerals = (values + every_byte(0x80 - 26)) >> 7 & every_byte(1);
        let characters = values + every_byte(b'a') - numerals * u64::from(b'a' + 26 - b'0');
        Some((characters.to_le_bytes(), len))
    }
}
