//! Decodes many A-labels side by side, one in each lane of a vector (RFC 3492 section 6.2).
//!
//! One label's numbers must be decoded one after another, but different labels do not wait for each
//! other. So each round takes one number from every label that has any left, and packs those that
//! go on. All the arithmetic is on integers.
//!
//! A lane takes a label of up to 32 plain letters, whose numbers have up to five digits. Any other
//! label is left in doubt. Most tests are subtractions, whose top bit shows that a limit is passed.

use super::decoder::{Decoded, Start};
use super::kernel::words::{GROUP, Words};
use super::kernel::{Kernel, per_lane};
use super::letters;
use super::numbers::{
    self, BELOW_THE_TOP_BIT, INITIAL_STATE, LATE_THRESHOLD, READ_DIGITS, SMALL, STATES, STEP,
};
use super::window::{WIDTH, Window};
use crate::syntax::punycode::{BASE, DAMP, INITIAL_N};

/// The names that are taken at a time. Each is known by a number of one byte.
pub(super) const MAX_NAMES: usize = 256;
const MAX_LABELS: usize = 256;
/// A name of one window has no more A-labels than this.
const LABELS_PER_NAME: usize = WIDTH / 5;
/// The bytes of all the names whose labels are in lanes.
const TEXT_BYTES: usize = 4096;
const MAX_CODE_POINTS: usize = 32;
/// A round takes as long for one label as for eight, so this many are quicker one by one.
const LAST_LABELS: usize = 4;

/// For each name, the bits of [`letters::kind`] that all its A-labels share. A doubt clears them.
pub(super) type Kinds = [u8; MAX_NAMES];

/// A word for each label, and room to store a whole group after the last.
type Column = [u32; MAX_LABELS + GROUP];

/// The labels that are being decoded. A label's state is packed into four words, so that packing
/// the lanes moves little.
#[repr(C, align(64))]
pub(super) struct Lanes {
    /// Where its next number starts in `values`, and in the high half where its last one ends.
    places: Column,
    /// From the low bits up: the RFC's `n` in 16 bits, its `i` in 8, and the label's length in 8.
    progress: Column,
    /// A bit for each of its code points that is a hyphen.
    hyphens: Column,
    /// From the low bits up: the state of its next number in 16 bits, the kinds that its code points
    /// before `n` share in 8, and the number of its name in 8.
    tags: Column,
    /// The tags of the labels that have no number left, with their last code point for a state.
    finished: Column,
    /// The names, as the values of their digits.
    values: [u8; TEXT_BYTES + WIDTH],
    count: usize,
    finished_count: usize,
    used: usize,
}

impl Lanes {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            places: [0; MAX_LABELS + GROUP],
            progress: [0; MAX_LABELS + GROUP],
            hyphens: [0; MAX_LABELS + GROUP],
            tags: [0; MAX_LABELS + GROUP],
            finished: [0; MAX_LABELS + GROUP],
            values: [0; TEXT_BYTES + WIDTH],
            count: 0,
            finished_count: 0,
            used: 0,
        }
    }

    /// Whether any name of one window still fits.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.count + LABELS_PER_NAME <= MAX_LABELS && self.used + WIDTH <= TEXT_BYTES
    }

    /// Keeps the first `len` bytes of a name's window. Returns where they start, for [`Self::push`].
    #[inline(always)]
    pub fn keep_name<K: Kernel>(&mut self, window: Window<K>, len: usize) -> usize {
        let (values, offset) = (window.digit_values().store(), self.used);
        self.values[offset % TEXT_BYTES..][..WIDTH].copy_from_slice(values.at::<WIDTH>(0));
        self.used += len;
        offset
    }

    /// Adds an A-label of the name with this `number`, which was kept at `offset`.
    #[inline(always)]
    pub fn push(&mut self, start: Start, offset: usize, number: u8) {
        let lane = self.count % MAX_LABELS;
        self.places[lane] = (offset + start.at) as u32 | ((offset + start.end) as u32) << 16;
        self.progress[lane] = INITIAL_N | (start.basic as u32) << 24;
        self.hyphens[lane] = start.hyphens as u32;
        self.tags[lane] = INITIAL_STATE as u32 | 0xFF << 16 | u32::from(number) << 24;
        self.count += 1;
    }

    /// Decodes every label, clears the `kinds` that it lacks, and leaves the lanes empty.
    #[inline(always)]
    pub fn decode(&mut self, words: impl Words, kinds: &mut Kinds) {
        self.round::<true>(words);
        while self.count > LAST_LABELS {
            self.round::<false>(words);
        }
        for &tag in self.finished.iter().take(self.finished_count) {
            kinds[tag as usize >> 24] &= letters::kind(tag as u16) & (tag >> 16) as u8;
        }
        for lane in 0..self.count.min(LAST_LABELS) {
            kinds[self.tags[lane] as usize >> 24] &= self.finish_alone(lane).unwrap_or(0);
        }
        (self.count, self.finished_count, self.used) = (0, 0, 0);
    }

    /// Decodes the rest of one label. Returns the kinds that it has, if it is plain.
    #[inline(always)]
    fn finish_alone(&self, lane: usize) -> Option<u8> {
        let (places, progress, tag) = (self.places[lane], self.progress[lane], self.tags[lane]);
        let label = Decoded {
            len: progress as usize >> 24,
            n: progress & 0xFFFF,
            i: progress >> 16 & 0xFF,
            hyphens: self.hyphens[lane].into(),
            kinds: (tag >> 16) as u8 & letters::kind(progress as u16),
        };
        let digits = (places & 0xFFFF) as usize..(places >> 16) as usize;
        let values = |at: usize| self.values_at(at);
        let label = label.finish::<2>((tag & 0xFFFF) as usize, digits, values, |_, _, _| {})?;
        label.direction_if_plain().map(|_| label.kinds)
    }

    #[inline(always)]
    fn values_at(&self, at: usize) -> &[u8; READ_DIGITS] {
        self.values[at % TEXT_BYTES..].first_chunk().unwrap_or(&[0; READ_DIGITS])
    }

    /// Decodes one number of every label. What an unused lane computes is thrown away.
    #[inline(always)]
    fn round<const IS_FIRST: bool>(&mut self, words: impl Words) {
        let all = |value: u32| words.load([value; GROUP]);
        let (count, mut kept, mut finished) = (self.count.min(MAX_LABELS), 0, self.finished_count);
        for first in (0..count).step_by(GROUP) {
            let (places, progress) = (group(&self.places, first), group(&self.progress, first));
            let tags = group(&self.tags, first);
            let (mut digits, mut limits) = ([0; GROUP], [numbers::limits(INITIAL_STATE); GROUP]);
            for lane in 0..GROUP {
                digits[lane] = u64::from_le_bytes(*self.values_at(places[lane] as usize));
                if !IS_FIRST {
                    limits[lane] = numbers::limits((tags[lane] as u16).into());
                }
            }
            let (delta, digit_count, is_too_long) =
                read_numbers(words.load_halves(digits), words.load(limits));
            // The last round's code point is looked up now, when nothing has to wait for it.
            let kinds = match IS_FIRST {
                true => all(0xFF),
                false => letters::kinds(words, progress),
            };
            let places = words.load(*places) + digit_count;
            let hyphens = words.load(*group(&self.hyphens, first));
            let label = insert::<IS_FIRST, _>(words.load(*progress), hyphens, delta);

            let digits_left = (places >> all(16)) - (places & all(0xFFFF));
            let is_last = digits_left - all(1);
            let has_doubt =
                is_too_long | label.has_doubt | digits_left | is_last & label.has_stray_hyphen;
            let kinds = has_doubt.choose(all(0), kinds & all(0xFF));
            let tags = words.load(*tags) & (kinds << all(16) | all(0xFF << 24));

            let live = ((1u32 << (count - first).min(GROUP)) - 1) as u8;
            let ends = (is_last | has_doubt).mask();
            let (ending, going_on) =
                (Packing::of(words, live & ends), Packing::of(words, live & !ends));
            ending.store(tags | label.progress & all(0xFFFF), &mut self.finished, finished);
            going_on.store(places, &mut self.places, kept);
            going_on.store(label.progress, &mut self.progress, kept);
            going_on.store(label.hyphens, &mut self.hyphens, kept);
            going_on.store(tags | label.state, &mut self.tags, kept);
            (finished, kept) = (finished + ending.count, kept + going_on.count);
        }
        (self.count, self.finished_count) = (kept, finished);
    }
}

#[inline(always)]
fn group(column: &Column, first: usize) -> &[u32; GROUP] {
    column[first % MAX_LABELS..].first_chunk().unwrap_or(&[0; GROUP])
}

/// [`numbers::read`] in each lane, from the values of the next four digits and of those after them.
/// Gives each number, how many digits it has, and whether it is too long for a lane.
#[inline(always)]
fn read_numbers<W: Words>([digits, later_digits]: [W; 2], limits: W) -> (W, W, W) {
    let all = |value: u32| digits.load([value; GROUP]);
    let every_byte = |byte: u32| all(byte * 0x0101_0101);
    let ends = (limits - digits) & every_byte(0x80);
    let (kept, has_fifth) = (ends ^ (ends - all(1)), ends.equal(all(0)));
    let count = (((kept & every_byte(1)) * every_byte(1)) >> all(24)) - has_fifth;
    let fifth = later_digits & all(0xFF) & has_fifth;

    // A digit weighs as much as the one before it, times the base less that one's threshold.
    let factors = every_byte(BASE + BELOW_THE_TOP_BIT) - limits;
    let in_pairs = (factors << all(8)) & all(0xFF00_FF00) | all(0x0001_0001);
    let fifth_as_fourth = fifth * all((BASE - LATE_THRESHOLD) << 24);
    let pairs = (digits & kept).weigh_bytes(in_pairs) + fifth_as_fourth.weigh_bytes(in_pairs);
    let third = (factors & all(0xFF)).weigh_bytes(factors >> all(8));
    let number = pairs.weigh_halves(third << all(16) | all(1));
    (number, count, all(LATE_THRESHOLD - 1) - fifth)
}

/// Labels after an insertion.
struct Grown<W> {
    progress: W,
    hyphens: W,
    /// The state in which the next number is written.
    state: W,
    has_doubt: W,
    /// Whether a hyphen is first or last, or two are third and fourth.
    has_stray_hyphen: W,
}

/// Inserts the code point that each `delta` stands for.
#[inline(always)]
fn insert<const IS_FIRST: bool, W: Words>(progress: W, hyphens: W, delta: W) -> Grown<W> {
    let all = |value: u32| progress.load([value; GROUP]);
    let (old_len, old_i) = (progress >> all(24), progress >> all(16) & all(0xFF));
    let len = old_len + all(1);
    let quotient = (delta + delta).high_product(half_reciprocals(old_len));
    // The old `i` and the remainder are both below the length, so they carry once at most.
    let i = old_i + delta - quotient * len;
    let carries = i.greater(old_len);
    let (n, index) = ((progress & all(0xFFFF)) + quotient - carries, i - (len & carries));
    let hyphens = hyphens + (hyphens & all(u32::MAX) << index);

    // Section 6.1. Damping the quotient gives the same as dividing the damped delta.
    let scaled = match IS_FIRST {
        true => divide(delta, all(reciprocal(DAMP))) + divide(quotient, all(reciprocal(DAMP))),
        false => (delta >> all(1)) + (quotient >> all(1)),
    };
    let (small, step) = (SMALL as u32, STEP as u32);
    let (once, twice) = (scaled.greater(all(small - 1)), scaled.greater(all(small * step - 1)));
    let divided = divide(scaled, twice.choose(all(reciprocal(step * step)), all(reciprocal(step))));
    let state = once.choose(divided + all(small), scaled) + (twice & all(small));

    let has_no_state = all(STATES as u32 - 1) - state;

    let stray = hyphens | hyphens >> all(2) & hyphens >> all(3) | hyphens >> old_len;
    Grown {
        progress: n & all(0xFFFF) | (index + all(1)) << all(16) | len << all(24),
        hyphens,
        state: has_no_state.choose(all(0), state),
        has_doubt: (all(0xFFFF) - n) | (all(MAX_CODE_POINTS as u32) - len) | has_no_state,
        has_stray_hyphen: stray << all(31),
    }
}

/// 2^32 over `divisor`, rounded up. That makes [`divide`] exact for every number that a lane keeps.
const fn reciprocal(divisor: u32) -> u32 {
    u32::MAX / divisor + 1
}

#[inline(always)]
fn divide<W: Words>(number: W, reciprocal: W) -> W {
    number.high_product(reciprocal)
}

/// Half the [`reciprocal`] of one more than each lane, since the whole one of 1 does not fit.
#[inline(always)]
fn half_reciprocals<W: Words>(less_one: W) -> W {
    const HALVES: [u32; MAX_CODE_POINTS] =
        per_lane!(MAX_CODE_POINTS, |less_one| reciprocal(2 * (less_one as u32 + 1)));
    let from = |group: usize| less_one.load(HALVES.as_chunks().0[group]).pick(less_one);
    let has_bit = |bit: u32| less_one << less_one.load([31 - bit; GROUP]);
    has_bit(4).choose(has_bit(3).choose(from(3), from(2)), has_bit(3).choose(from(1), from(0)))
}

/// How to move some of a group's lanes to its front.
struct Packing<W> {
    places: W,
    count: usize,
}

/// For each set of lanes, their numbers, in four bits each.
static PACKINGS: [u32; 1 << GROUP] = {
    let mut packings = [0; 1 << GROUP];
    let mut lanes = 1;
    while lanes < packings.len() {
        packings[lanes] = packings[lanes & (lanes - 1)] << 4 | lanes.trailing_zeros();
        lanes += 1;
    }
    packings
};

impl<W: Words> Packing<W> {
    #[inline(always)]
    fn of(words: W, lanes: u8) -> Self {
        let shifts = words.load(per_lane!(GROUP, |lane| 4 * lane as u32));
        let places = words.load([PACKINGS[usize::from(lanes)]; GROUP]) >> shifts;
        Self { places, count: lanes.count_ones() as usize }
    }

    /// Stores the chosen lanes of `values` from `at` on, and nonsense after them.
    #[inline(always)]
    fn store(&self, values: W, column: &mut Column, at: usize) {
        column[at % MAX_LABELS..][..GROUP].copy_from_slice(&values.pick(self.places).store());
    }
}
