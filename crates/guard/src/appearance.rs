//! What code points look like: their traits, and the fold that look-alikes have in common.

use idnaprops_layout::appearance::{Digest, SEQUENCE_LEN, SEQUENCE_NUMBERS, traits};
use idnaprops_layout::trie;

use crate::tables::{DIGESTS, FOLDS_INDEX, FOLDS_LEAVES, PLACES_INDEX, PLACES_LEAVES, SEQUENCES};

pub const HYPHEN: u32 = b'-' as u32;

/// A label's ambiguous letters are read both ways, each on its own up to this many. Later ones
/// follow the earlier, which bounds the work on any label.
pub const FREE_CHOICES: usize = 4;

/// What the tables know of a code point that a valid label can hold.
#[inline(always)]
pub fn digest(code_point: u32) -> &'static Digest {
    let place = trie(&PLACES_INDEX, &PLACES_LEAVES, code_point).unwrap_or(0);
    DIGESTS.get(usize::from(place)).unwrap_or(&DIGESTS[0])
}

/// Whether a code point has any of these [`traits`].
#[inline(always)]
pub fn has(code_point: u32, traits: u16) -> bool {
    digest(code_point).traits & traits != 0
}

pub fn is_ascii(text: &[u32]) -> bool {
    text.iter().all(|&code_point| code_point < 0x80)
}

/// What all the code points of a label have together. It rules out most rules for most labels.
#[derive(Clone, Copy)]
pub struct Summary {
    /// The usual scripts that all of it fits. If there is one, it does not mix scripts.
    pub scripts: u32,
    traits: u16,
}

impl Summary {
    /// Inlined into the judge, its loop would keep the two sums in memory.
    #[inline(never)]
    pub fn of(label: &[u32]) -> Self {
        let mut all = Self { scripts: u32::MAX, traits: 0 };
        for digest in label.iter().map(|&code_point| digest(code_point)) {
            all.scripts &= digest.usual_scripts;
            all.traits |= digest.traits;
        }
        all
    }

    /// Whether any code point has any of these [`traits`].
    #[inline(always)]
    pub fn has(self, traits: u16) -> bool {
        self.traits & traits != 0
    }

    /// Whether the label has several readings. Only one that passes for ASCII has.
    #[inline(always)]
    pub fn is_ambiguous(self) -> bool {
        self.has(traits::AMBIGUOUS) && !self.has(traits::UNLIKE_ASCII)
    }
}

/// The folds of ASCII, without the steps of the trie.
static ASCII_FOLDS: [u16; 0x80] = {
    let (mut values, mut at) = ([0; 0x80], 0);
    while at < values.len() {
        let value = FOLDS_LEAVES[FOLDS_INDEX[0] as usize + at];
        values[at] = if value == 0 { at as u16 } else { value };
        at += 1;
    }
    values
};

/// What a reader takes one code point for: up to four code points, which are called its units.
#[derive(Clone, Copy)]
pub struct Fold(u32);

impl Fold {
    /// The usual reading.
    #[inline(always)]
    pub fn of(code_point: u32) -> Self {
        let value = trie(&FOLDS_INDEX, &FOLDS_LEAVES, code_point).unwrap_or(0);
        Self(core::hint::select_unpredictable(value == 0, code_point, value.into()))
    }

    /// The other reading of an ambiguous letter.
    #[inline(always)]
    pub fn second(code_point: u32) -> Option<Self> {
        let value = if code_point < 0x80 { 0 } else { digest(code_point).second_reading };
        (value != 0).then_some(Self(value.into()))
    }

    /// The second reading if that is asked for and there is one, and otherwise the usual one.
    #[inline(always)]
    pub fn chosen(code_point: u32, wants_second: bool) -> Self {
        match ASCII_FOLDS.get(code_point as usize) {
            Some(&value) => Self(value.into()),
            None if wants_second => {
                Self::second(code_point).unwrap_or_else(|| Self::of(code_point))
            }
            None => Self::of(code_point),
        }
    }

    /// Its entry in a list that runs beside [`SEQUENCES`], or else its only unit.
    #[inline(always)]
    pub fn look_up<T>(self, by_sequence: &[T]) -> Result<&T, u32> {
        let place = self.0.wrapping_sub(SEQUENCE_NUMBERS.start.into());
        by_sequence.get(place as usize).ok_or(self.0)
    }

    pub fn units(self) -> impl Iterator<Item = u32> + Clone {
        let all: [u32; SEQUENCE_LEN] =
            self.look_up(&SEQUENCES).map_or_else(|unit| [unit, 0, 0, 0], |it| it.map(u32::from));
        all.into_iter().take_while(|&unit| unit != 0)
    }

    /// Whether it has no unit, as an accent has none.
    pub fn is_empty(self) -> bool {
        self.look_up(&SEQUENCES).is_ok_and(|units| units[0] == 0)
    }
}
