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

    /// The usual reading of code points that are in display order. Its loop is quicker with the
    /// registers to itself.
    #[inline(never)]
    pub fn of_shown(&self, shown: &[u32]) -> u64 {
        shown.iter().fold(0, |value, &it| self.of_fold(Fold::of(it)).after(value))
    }

    /// The usual reading of a label, or of its start. The first letter has the label's direction.
    pub fn of_label(&self, label: &[u32]) -> u64 {
        in_display_order(label, Summary::of(label.get(..1).unwrap_or(label)), |shown| {
            self.of_shown(shown)
        })
    }

    /// The fold of a wire label that is no A-label.
    #[inline(always)]
    pub fn of_octets(&self, label: &[u8]) -> u64 {
        let Some(hashes) = self.octets.first_chunk::<256>() else { return 0 };
        label.iter().fold(0, |value, &octet| hashes[usize::from(octet)].after(value))
    }

    /// Gives `find` each reading of a label that `passes` a quick test, the usual one first, until it
    /// finds something.
    #[inline(always)]
    pub fn find_reading<T>(
        &self,
        label: &[u32],
        summary: Summary,
        passes: impl Fn(u64) -> bool,
        mut find: impl FnMut(u64) -> Option<T>,
    ) -> Option<T> {
        in_display_order(
            label,
            summary,
            #[inline(always)]
            |shown| {
                if !summary.is_ambiguous() {
                    return Some(self.of_shown(shown)).filter(|&it| passes(it)).and_then(find);
                }
                let readings = &mut Readings { hashes: [0; READINGS], count: 1 };
                self.read_all_ways(shown, readings);
                let mut rest = readings.hashes.get(..readings.count)?.iter();
                loop {
                    if let found @ Some(_) = find(*rest.find(|&&it| passes(it))?) {
                        return found;
                    }
                }
            },
        )
    }

    /// One pass hashes all the readings of a label that has an ambiguous letter.
    fn read_all_ways(&self, shown: &[u32], readings: &mut Readings) {
        // The two readings of the latest ambiguous letter, and what has been read since.
        let (mut latest, mut common) = (None, Hash::EMPTY);
        for &code_point in shown {
            let usual = self.of_fold(Fold::chosen(code_point, false));
            let Some(second) = Fold::second(code_point) else {
                common = common.then(usual);
                continue;
            };
            match latest.replace([usual, self.of_fold(second)]) {
                Some(both) => readings.choose(both.map(|it: Hash| it.then(common))),
                None => readings.hashes[0] = common.value,
            }
            common = Hash::EMPTY;
        }
        if let Some(both) = latest {
            readings.choose(both.map(|it| it.then(common)));
        }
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

const READINGS: usize = 1 << FREE_CHOICES;

/// The hashes of the readings of a label's start. The bits of a reading's number choose the second
/// reading of each of the last ambiguous letters, and the lowest bit is for the latest.
struct Readings {
    hashes: [u64; READINGS],
    count: usize,
}

impl Readings {
    /// Goes on with an ambiguous letter. Once there is no room for a new choice, the one in the
    /// highest bit is made again, and so moves to the lowest.
    #[inline(always)]
    fn choose(&mut self, [usual, second]: [Hash; 2]) {
        const HALF: usize = READINGS / 2;
        if self.count == READINGS {
            let before = self.hashes;
            for number in 0..HALF {
                self.hashes[2 * number] = usual.after(before[number]);
                self.hashes[2 * number + 1] = second.after(before[HALF + number]);
            }
            return;
        }
        for number in (0..self.count.min(HALF)).rev() {
            let before = self.hashes[number];
            (self.hashes[2 * number], self.hashes[2 * number + 1]) =
                (usual.after(before), second.after(before));
        }
        self.count *= 2;
    }
}

/// The code point that an octet of a wire label stands for. One that is not printable ASCII is DEL,
/// so the label is still no IDN, and equals no listed one.
pub fn code_point_of(octet: u8) -> u32 {
    if octet.is_ascii_graphic() { octet.to_ascii_lowercase().into() } else { 0x7F }
}
