//! Finds the protected labels among a label's other characters.
//!
//! One pass over the label keeps the hash of what comes before each unit, from which that of any
//! part follows. A table says for each run of six units how long a protected fold can be that starts
//! or ends so. Only a part whose start and end agree with its length is looked up.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::ops::Range;

use crate::appearance::{Fold, HYPHEN};
use crate::hash::{Hasher, LENGTHS};
use crate::index::{Entries, Index, Key, MIXER, zeroed};
use crate::lists::{Lists, label_key};
use crate::records::Scope;
use crate::spellings::{as_shown, each_spelling};
use crate::tables::SEQUENCES;

/// A label with fewer letters is inside too many words, so it counts only between hyphens.
pub const MIN_BRAND_LETTERS: usize = 6;

/// The units in a run. Each letter has at least one, so every long fold has a run.
const RUN: usize = MIN_BRAND_LETTERS;

/// The protected labels, as they are sought inside others.
pub struct Embedded {
    /// By their folds. The key of a short one is confined.
    labels: Index,
    /// By the hash of a run, a bit for the length of each long fold that starts or ends with it.
    lengths_by_run: Vec<u64>,
    /// The same for the short folds, by the length of their last word.
    short_lengths: [u64; LENGTHS],
}

/// How far a pass over a label has got.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// The hash of what has been read.
    pub hash: u64,
    /// How many units that is.
    pub count: usize,
    /// Bit n says that a letter started n units ago.
    pub letter_starts: u64,
}

/// What a pass knew after each number of units. Later entries overwrite those [`LENGTHS`] earlier.
pub struct History {
    hashes: [u64; LENGTHS],
    /// The lengths for the run that ended there.
    lengths: [u64; LENGTHS],
    /// The position of the letter that started there.
    positions: [u8; LENGTHS],
}

/// Takes a part of a label, and the places of the protected labels that have its fold.
pub type Consider<'a> = dyn FnMut(Range<usize>, &mut dyn Iterator<Item = u32>) + 'a;

/// The folds of those code points of a label that are more than an accent.
pub fn letters(label: &[u32]) -> impl Iterator<Item = Fold> {
    label.iter().map(|&it| Fold::of(it)).filter(|fold| !fold.is_empty())
}

#[inline(always)]
fn place_of_run(hash: u64, places: usize) -> usize {
    (((hash.wrapping_mul(MIXER) >> 32) * places as u64) >> 32) as usize
}

impl History {
    pub const EMPTY: Self =
        Self { hashes: [0; LENGTHS], lengths: [0; LENGTHS], positions: [0; LENGTHS] };

    /// The hash of what has been read, without its last `length` units.
    #[inline(always)]
    pub fn hash_before(&self, read: Progress, length: usize) -> u64 {
        self.hashes[read.count.wrapping_sub(length) % LENGTHS]
    }

    /// The hash of those last units.
    #[inline(always)]
    pub fn hash_of_last(&self, hasher: &Hasher, read: Progress, length: usize) -> u64 {
        read.hash.wrapping_sub(hasher.shifted(self.hash_before(read, length), length))
    }
}

impl Embedded {
    pub fn index(lists: &Lists) -> Result<Self, TryReserveError> {
        let hasher = &lists.hasher;
        let brands = || lists.protected_labels().filter(|(_, it)| it.scope == Scope::Everywhere);
        let mut lengths_by_run: Vec<u64> = zeroed(8 * brands().count() + 1)?;
        let (mut entries, mut short_lengths) = (Entries::default(), [0; LENGTHS]);
        for (place, brand) in brands() {
            as_shown(brand.label, |shown, _| {
                let is_short = letters(shown).count() < MIN_BRAND_LETTERS;
                each_spelling(shown, |spelling| {
                    let units = || letters(spelling).flat_map(Fold::units);
                    let (count, key) = (units().count(), label_key(hasher.of_shown(spelling)));
                    let length = if (1..LENGTHS).contains(&count) { 1 << count } else { 0 };
                    if is_short {
                        let last_word =
                            units().fold(0, |len, it| if it == HYPHEN { 0 } else { len + 1 });
                        short_lengths[last_word % LENGTHS] |= length;
                        return entries.add(key.confined(), place);
                    }
                    for start in [0, count - RUN] {
                        let run = units().skip(start).take(RUN);
                        let hash = run.fold(0, |hash, unit| hasher.of_unit(unit).after(hash));
                        let at = place_of_run(hash, lengths_by_run.len());
                        lengths_by_run[at] |= length;
                    }
                    entries.add(key, place)
                })
            })?;
        }
        let is_same = |a, b| lists.records.label_at(a) == lists.records.label_at(b);
        Ok(Self { labels: Index::new(entries, is_same)?, lengths_by_run, short_lengths })
    }

    /// Reads a label, with the usual or the second reading of all its ambiguous letters. Its loop is
    /// quicker with the registers to itself.
    #[inline(never)]
    pub fn each_match(
        &self,
        hasher: &Hasher,
        shown: &[u32],
        wants_second: bool,
        history: &mut History,
        consider: &mut Consider<'_>,
    ) -> Progress {
        let (mut read, by_run) = (Progress::default(), &self.lengths_by_run[..]);
        let mut pass = Pass {
            labels: &self.labels,
            hasher,
            history,
            consider,
            starts_before: if wants_second { 0 } else { usize::MAX },
        };
        let mut words = Words { starts: 1, count: 0 };
        // The lengths of the long folds that may end here.
        let mut lengths = 0;
        for (position, &code_point) in shown.iter().enumerate() {
            let sequence = Fold::chosen(code_point, wants_second).look_up(&SEQUENCES);
            // An accent belongs to the letter before it, so a match ends only at the next letter.
            if let Ok([0, ..]) = sequence {
                continue;
            }
            if lengths & read.letter_starts != 0 {
                pass.long_parts(read, lengths, position);
            }
            if code_point == HYPHEN {
                pass.short_parts(read, words.end_one(read, &self.short_lengths), position);
            }
            if wants_second && code_point >= 0x80 {
                pass.starts_before = read.count + 1;
            }
            pass.history.positions[read.count % LENGTHS] = position as u8;
            read.letter_starts |= 1;
            let mut add = |unit: u32| {
                pass.history.hashes[read.count % LENGTHS] = read.hash;
                read.hash = hasher.of_unit(unit).after(read.hash);
                (read.count, read.letter_starts) = (read.count + 1, read.letter_starts << 1);
                let run = pass.history.hash_of_last(hasher, read, RUN);
                lengths = by_run.get(place_of_run(run, by_run.len())).copied().unwrap_or(0);
                pass.history.lengths[read.count % LENGTHS] = lengths;
            };
            match sequence {
                Ok(units) => units.iter().take_while(|&&it| it != 0).for_each(|&it| add(it.into())),
                Err(unit) => add(unit),
            }
        }
        pass.long_parts(read, lengths, shown.len());
        pass.short_parts(read, words.end_one(read, &self.short_lengths), shown.len());
        read
    }
}

/// Where the words between hyphens start.
struct Words {
    /// Bit n says that one started n units before `count`.
    starts: u64,
    count: usize,
}

impl Words {
    /// Ends a word, before a hyphen or at the end. Gives the lengths that whole words up to here
    /// have, and short folds too.
    fn end_one(&mut self, read: Progress, short_lengths: &[u64; LENGTHS]) -> u64 {
        let last_word = read.count - self.count;
        let lengths = self.starts.checked_shl(last_word as u32).unwrap_or(0);
        *self = Self { starts: lengths << 1 | 1, count: read.count + 1 };
        lengths & short_lengths[last_word % LENGTHS]
    }
}

/// What a pass needs to look a part up.
struct Pass<'a, 'b> {
    labels: &'a Index,
    hasher: &'a Hasher,
    history: &'a mut History,
    consider: &'a mut Consider<'b>,
    /// A part that starts at this unit or later is all ASCII, so the first reading has tried it.
    starts_before: usize,
}

impl Pass<'_, '_> {
    /// Tries the parts with these lengths that end before the code point at `end`.
    #[inline(always)]
    fn long_parts(&mut self, read: Progress, lengths: u64, end: usize) {
        for length in bits(lengths & read.letter_starts) {
            let after_its_first_run = (read.count + RUN).wrapping_sub(length) % LENGTHS;
            if self.history.lengths[after_its_first_run] >> length & 1 != 0 {
                self.look_up(read, length, end, false);
            }
        }
    }

    #[inline(always)]
    fn short_parts(&mut self, read: Progress, lengths: u64, end: usize) {
        bits(lengths).for_each(|length| self.look_up(read, length, end, true));
    }

    #[inline(always)]
    fn look_up(&mut self, read: Progress, length: usize, end: usize, is_short: bool) {
        if read.count - length >= self.starts_before {
            return;
        }
        let key = label_key(self.history.hash_of_last(self.hasher, read, length));
        if self.labels.may_have(key) {
            let start = self.history.positions[read.count.wrapping_sub(length) % LENGTHS];
            self.report(start.into()..end, if is_short { key.confined() } else { key });
        }
    }

    #[cold]
    fn report(&mut self, part: Range<usize>, key: Key) {
        (self.consider)(part, &mut self.labels.find(key));
    }
}

/// The numbers of the bits that are set, from the lowest.
#[inline(always)]
pub fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (word != 0).then_some(word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(lowest)
    })
}
