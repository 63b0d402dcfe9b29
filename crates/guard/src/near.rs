//! Finds a protected label that is one edit from looking like a label: `near-look-alike`.
//!
//! Each protected label is indexed with each of its edits, where a wildcard stands for a letter
//! that is put in. A query then takes at most one look-up for each of its letters, whatever is
//! protected.

use alloc::collections::TryReserveError;

use idnaprops::limits::MAX_LABEL_OCTETS;

use crate::appearance::Fold;
use crate::embedded::{History, MIN_BRAND_LETTERS, Progress, bits, letters};
use crate::hash::{Hash, Hasher, LENGTHS};
use crate::index::{Entries, Index, Key};
use crate::lists::Lists;
use crate::records::Scope;
use crate::spellings::as_shown;

/// A unit that no fold has.
const WILDCARD: u32 = 0x11_0000;

/// The starts and the ends of the protected folds are indexed too, in steps of so many units. What
/// lies on each side of an edit must be among them, which spares most look-ups.
const STEP: usize = 4;

/// What a key stands for.
#[derive(Clone, Copy)]
enum Kind {
    Edit,
    Start,
    End,
}

impl Kind {
    #[inline(always)]
    fn key(self, hash: u64) -> Key {
        Key::new(self as u8, hash)
    }
}

/// The edits of the protected labels.
pub struct Near(Index);

impl Near {
    pub fn index(lists: &Lists) -> Result<Self, TryReserveError> {
        let mut entries = Entries::default();
        for (place, brand) in lists.protected_labels() {
            if brand.scope == Scope::Everywhere {
                as_shown(brand.label, |shown, _| {
                    if letters(shown).count() < MIN_BRAND_LETTERS {
                        return Ok(());
                    }
                    let mut add = |kind: Kind, hash| entries.add(kind.key(hash), place);
                    each_edit(&lists.hasher, shown, |edit| add(Kind::Edit, edit))?;
                    each_side(&lists.hasher, shown, add)
                })?;
            }
        }
        // One original is enough for each edit.
        Ok(Self(Index::new(entries, |_, _| true)?))
    }

    /// The place of the original of a label that has been read. A label that needs no edit to look
    /// like a protected one is found too. Its loop is quicker with the registers to itself.
    #[inline(never)]
    pub fn original(&self, hasher: &Hasher, read: Progress, history: &History) -> Option<u32> {
        (MIN_BRAND_LETTERS - 1..LENGTHS).contains(&read.count).then_some(())?;
        let find = |hash| self.0.find(Kind::Edit.key(hash)).next();
        let most_before = most_on_a_side(read.count, |units| {
            self.0.may_have(Kind::Start.key(history.hash_before(read, read.count - units)))
        });
        let most_after = most_on_a_side(read.count, |units| {
            self.0.may_have(Kind::End.key(history.hash_of_last(hasher, read, units)))
        });
        // The wildcard replaces each letter in turn, from the right.
        let mut after = 0;
        for length in bits(read.letter_starts) {
            if after > most_after {
                break;
            }
            if read.count - length <= most_before {
                let through_it =
                    if after == 0 { read.hash } else { history.hash_before(read, after) };
                let replaced = hasher.of_unit(WILDCARD).after(history.hash_before(read, length));
                let change = hasher.shifted(replaced.wrapping_sub(through_it), after);
                if let found @ Some(_) = find(read.hash.wrapping_add(change)) {
                    return found;
                }
            }
            after = length;
        }
        // Omissions and swaps are indexed as they are.
        find(read.hash)
    }
}

/// The most of a label's `count` units that can stand on one side of an edit.
#[inline(always)]
fn most_on_a_side(count: usize, is_known: impl Fn(usize) -> bool) -> usize {
    let mut units = STEP;
    while units < count && is_known(units) {
        units += STEP;
    }
    units - 1
}

/// Calls `add` with the hashes of a fold's first and last [`STEP`] units, of twice as many, and so on.
fn each_side<E>(
    hasher: &Hasher,
    shown: &[u32],
    mut add: impl FnMut(Kind, u64) -> Result<(), E>,
) -> Result<(), E> {
    let units = || letters(shown).flat_map(Fold::units);
    let (count, append) = (units().count(), |hash, unit| hasher.of_unit(unit).after(hash));
    (STEP..=count.min(LENGTHS)).step_by(STEP).try_for_each(|length| {
        add(Kind::Start, units().take(length).fold(0, append))?;
        add(Kind::End, units().skip(count - length).fold(0, append))
    })
}

/// Calls `add` with the hash of each omission, swap, substitution and insertion of a letter.
fn each_edit<E>(
    hasher: &Hasher,
    shown: &[u32],
    mut add: impl FnMut(u64) -> Result<(), E>,
) -> Result<(), E> {
    let mut room = [Hash::EMPTY; MAX_LABEL_OCTETS];
    let count = room.iter_mut().zip(letters(shown)).map(|(it, fold)| *it = hasher.of_fold(fold));
    let count = count.count();
    // For each position, the hash of the letters from there on.
    let mut rests = [Hash::EMPTY; MAX_LABEL_OCTETS + 1];
    (0..count).rev().for_each(|at| rests[at] = room[at].then(rests[at + 1]));
    let (wildcard, mut before) = (hasher.of_unit(WILDCARD), 0);
    for (at, &letter) in room[..count].iter().enumerate() {
        add(rests[at + 1].after(before))?;
        add(wildcard.then(rests[at + 1]).after(before))?;
        add(wildcard.then(rests[at]).after(before))?;
        if at + 1 < count {
            add(room[at + 1].then(letter).then(rests[at + 2]).after(before))?;
        }
        before = letter.after(before);
    }
    add(wildcard.after(before))
}
