//! Hashes of folds.
//!
//! A fold's hash is a polynomial in its units. So the hash of two texts together follows from
//! theirs, and each reading, part or edit of a label costs a few multiplications. Two folds with
//! the same 64 bits are taken to be the same.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use siphasher::sip::SipHasher13;

use crate::appearance::{FREE_CHOICES, Fold, Summary};
use crate::display::in_display_order;
use crate::tables::SEQUENCES;

/// Parts of a label are hashed only up to this length in units, so that a word has a bit for each.
pub const LENGTHS: usize = u64::BITS as usize;

/// The hash of some units, in a form that can be joined to others.
#[derive(Clone, Copy)]
pub struct Hash {
    pub value: u64,
    /// The base, to the power of the number of units.
    scale: u64,
}

impl Hash {
    pub const EMPTY: Self = Self { value: 0, scale: 1 };

    /// The value of a text with the value `before`, and then this one.
    #[inline(always)]
    pub fn after(self, before: u64) -> u64 {
        before.wrapping_mul(self.scale).wrapping_add(self.value)
    }

    #[inline(always)]
    pub fn then(self, next: Self) -> Self {
        Self { value: next.after(self.value), scale: self.scale.wrapping_mul(next.scale) }
    }
}

/// The hashes of one guard.
pub struct Hasher {
    base: u64,
    /// The base to each power that is below [`LENGTHS`].
    powers: [u64; LENGTHS],
    /// The hash of each octet's fold.
    octets: Vec<Hash>,
    /// The hash of each of the [`SEQUENCES`].
    sequences: Vec<Hash>,
}

impl Hasher {
    /// The base comes from a strong hash of all the listed names. So nobody can choose names that
    /// collide, since choosing them changes the base.
    pub fn for_names(names: &[u8]) -> Result<Self, TryReserveError> {
        // The powers of a number that is 5 modulo 8 take the longest to repeat.
        let base = SipHasher13::new().hash(names) & !7 | 5;
        let powers = core::array::from_fn(|power| base.wrapping_pow(power as u32));
        let mut hasher = Self { base, powers, octets: Vec::new(), sequences: Vec::new() };
        hasher.sequences.try_reserve_exact(SEQUENCES.len())?;
        for sequence in &SEQUENCES {
            let units = sequence.iter().take_while(|&&unit| unit != 0);
            let hash = units.fold(Hash::EMPTY, |hash, &it| hash.then(hasher.of_unit(it.into())));
            hasher.sequences.push(hash);
        }
        hasher.octets.try_reserve_exact(256)?;
        for octet in 0..=u8::MAX {
            hasher.octets.push(hasher.of_fold(Fold::of(code_point_of(octet))));
        }
        Ok(hasher)
    }

    /// What a text with this hash adds to that of a longer one, in which `length` units follow it.
    #[inline(always)]
    pub fn shifted(&self, value: u64, length: usize) -> u64 {
        value.wrapping_mul(self.powers[length % LENGTHS])
    }

    #[inline(always)]
    pub fn of_unit(&self, unit: u32) -> Hash {
        Hash { value: unit.into(), scale: self.base }
    }

    #[inline(always)]
    pub fn of_fold(&self, fold: Fold) -> Hash {
        fold.look_up(&self.sequences).map_or_else(|unit| self.of_unit(unit), |&hash| hash)
    }

    /// The usual reading of code points that are in display order.
    #[inline(always)]
    pub fn of_shown(&self, shown: &[u32]) -> Hash {
        shown.iter().fold(Hash::EMPTY, |hash, &it| hash.then(self.of_fold(Fold::of(it))))
    }

    /// The usual reading of a label, or of its start. The first letter has the label's direction.
    pub fn of_label(&self, label: &[u32]) -> u64 {
        in_display_order(label, Summary::of(label.get(..1).unwrap_or(label)), |shown| {
            self.of_shown(shown).value
        })
    }

    /// The fold of a wire label that is no A-label.
    #[inline(always)]
    pub fn of_octets(&self, label: &[u8]) -> u64 {
        let Some(hashes) = self.octets.first_chunk::<256>() else { return 0 };
        label.iter().fold(0, |value, &octet| hashes[usize::from(octet)].after(value))
    }

    /// Gives `find` each reading of a label, the usual one first, until it finds something.
    #[inline(always)]
    pub fn find_reading<T>(
        &self,
        label: &[u32],
        summary: Summary,
        mut find: impl FnMut(u64) -> Option<T>,
    ) -> Option<T> {
        in_display_order(
            label,
            summary,
            #[inline(always)]
            |shown| match summary.is_ambiguous() {
                false => find(self.of_shown(shown).value),
                true => self.find_among_readings(shown, find),
            },
        )
    }

    /// One pass hashes all the readings. The bits of a reading's number choose the second reading
    /// of each of the last ambiguous letters, and the lowest bit is for the latest.
    fn find_among_readings<T>(
        &self,
        shown: &[u32],
        find: impl FnMut(u64) -> Option<T>,
    ) -> Option<T> {
        const HALF: usize = 1 << (FREE_CHOICES - 1);
        let mut readings = [0; 2 * HALF];
        // What has been read since the last ambiguous letter is the same in all of them.
        let (mut common, mut ambiguous) = (Hash::EMPTY, 0);
        for &code_point in shown {
            let usual = common.then(self.of_fold(Fold::chosen(code_point, false)));
            let Some(second) = Fold::second(code_point) else {
                common = usual;
                continue;
            };
            let second = common.then(self.of_fold(second));
            if ambiguous < FREE_CHOICES {
                for number in (0..1 << ambiguous).rev() {
                    let before = readings[number % HALF];
                    readings[2 * (number % HALF)] = usual.after(before);
                    readings[2 * (number % HALF) + 1] = second.after(before);
                }
            } else {
                // The choice in the highest bit is made again, and so moves to the lowest.
                let before = readings;
                for number in 0..HALF {
                    readings[2 * number] = usual.after(before[number]);
                    readings[2 * number + 1] = second.after(before[HALF + number]);
                }
            }
            (common, ambiguous) = (Hash::EMPTY, ambiguous + 1);
        }
        let distinct = readings.iter().take(1 << ambiguous.min(FREE_CHOICES));
        distinct.map(|&value| common.after(value)).find_map(find)
    }

    /// A hash of octets as they are spelled, in any letter case. Others may share it.
    pub fn of_spelling(&self, octets: &[u8]) -> u64 {
        const LOWER_CASE: u64 = u64::from_le_bytes([0x20; 8]);
        let step = |value: u64, word: u64| {
            let product = u128::from(value ^ (word | LOWER_CASE)) * u128::from(self.base);
            product as u64 ^ (product >> 64) as u64
        };
        let (words, rest) = octets.as_chunks();
        let last = rest.iter().fold(0, |word, &octet| word << 8 | u64::from(octet));
        let start = self.base.rotate_left(32).wrapping_add(octets.len() as u64);
        step(words.iter().fold(start, |value, &it| step(value, u64::from_le_bytes(it))), last)
    }
}

/// The code point that an octet of a wire label stands for. One that is not printable ASCII is DEL,
/// so the label is still no IDN, and equals no listed one.
pub fn code_point_of(octet: u8) -> u32 {
    if octet.is_ascii_graphic() { octet.to_ascii_lowercase().into() } else { 0x7F }
}
