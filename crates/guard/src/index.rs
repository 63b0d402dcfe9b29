//! A hash table that is built once, behind a Bloom filter.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

/// A query can be spelled like only one of the labels that share a fold, so two are enough to find
/// another. That bounds the work on any key.
const MAX_ENTRIES_FOR_A_KEY: usize = 2;

/// Words with up to four bits set. A key takes one and rotates it, which is quicker than setting
/// four bits of its own.
static FOUR_BITS: [u64; 256] = {
    let (mut words, mut at, mut random) = ([0; 256], 0, 1u64);
    while at < 4 * words.len() {
        random = random.wrapping_mul(MIXER).wrapping_add(1);
        words[at / 4] |= 1 << (random >> 58);
        at += 1;
    }
    words
};

/// An odd number whose bits have no pattern: 2^64 divided by the golden ratio.
pub const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

/// What an entry is found by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key(u64);

impl Key {
    /// `kind` keeps apart the keys of one index that mean different things.
    #[inline(always)]
    pub fn new(kind: u8, hash: u64) -> Self {
        Self(hash.wrapping_add(u64::from(kind) << 56).wrapping_mul(MIXER) & !1)
    }

    /// The key of a sequence of hashes, with one more at its end.
    #[inline(always)]
    pub fn and(self, hash: u64) -> Self {
        Self::new(0, self.0.rotate_left(32) ^ hash)
    }

    /// Another key, which the filter does not tell from this one. It marks an entry that holds only
    /// in some places, so that one test of the filter serves both.
    #[inline(always)]
    pub fn confined(self) -> Self {
        Self(self.0 | 1)
    }

    /// A number below `len`, from the high bits.
    #[inline(always)]
    fn scaled(self, len: usize) -> usize {
        (((self.0 >> 32) * len as u64) >> 32) as usize
    }

    #[inline(always)]
    fn filter_bits(self) -> u64 {
        FOUR_BITS[usize::from((self.0 >> 24) as u8)].rotate_left((self.0 >> 32) as u32)
    }
}

/// A key, and the place in the records that it leads to.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// In halves, so that a slot takes 12 bytes.
    key: [u32; 2],
    place: u32,
}

impl Slot {
    #[inline(always)]
    fn key(&self) -> Key {
        Key(u64::from(self.key[1]) << 32 | u64::from(self.key[0]))
    }
}

/// The entries of an index that is still to be built.
#[derive(Default)]
pub struct Entries(Vec<Slot>);

impl Entries {
    pub fn add(&mut self, key: Key, place: u32) -> Result<(), TryReserveError> {
        self.0.try_reserve(1)?;
        self.0.push(Slot { key: [key.0 as u32, (key.0 >> 32) as u32], place });
        Ok(())
    }
}

pub struct Index {
    /// The entries, bucket after bucket. A bucket has one on average, so that no client can find a
    /// key that takes long.
    slots: Vec<Slot>,
    /// Where each bucket starts, and where the last one ends.
    starts: Vec<u32>,
    /// At two bytes a key it stays in the cache when the slots cannot, and it settles nearly every
    /// key that is not there.
    filter: Vec<u64>,
}

impl Index {
    /// Of the entries with one key, it keeps the first two that `is_same` tells apart.
    pub fn new(
        Entries(entries): Entries,
        is_same: impl Fn(u32, u32) -> bool,
    ) -> Result<Self, TryReserveError> {
        let len = entries.len();
        let mut index =
            Self { slots: zeroed(len)?, starts: zeroed(len + 2)?, filter: zeroed(len / 4 + 1)? };
        // A counting sort. No step waits for the one before, so their misses of the cache overlap.
        for key in entries.iter().map(Slot::key) {
            let (bucket, word) = (index.bucket_of(key), key.scaled(index.filter.len()));
            index.starts[bucket] += 1;
            index.filter[word] |= key.filter_bits();
        }
        (1..index.starts.len()).for_each(|at| index.starts[at] += index.starts[at - 1]);
        for entry in entries.into_iter().rev() {
            let bucket = index.bucket_of(entry.key());
            index.starts[bucket] -= 1;
            index.slots[index.starts[bucket] as usize] = entry;
        }
        index.drop_repeats(is_same);
        Ok(index)
    }

    fn drop_repeats(&mut self, is_same: impl Fn(u32, u32) -> bool) {
        let mut kept = 0;
        for bucket in 0..self.starts.len() - 1 {
            let (all, first) = (self.starts[bucket]..self.starts[bucket + 1], kept);
            self.starts[bucket] = first as u32;
            for at in all {
                let entry = self.slots[at as usize];
                let known = self.slots[first..kept].iter().filter(|it| it.key == entry.key);
                let is_enough = |(count, it): (usize, &Slot)| {
                    count == MAX_ENTRIES_FOR_A_KEY || is_same(it.place, entry.place)
                };
                if !(1..).zip(known).any(is_enough) {
                    (self.slots[kept], kept) = (entry, kept + 1);
                }
            }
        }
        self.slots.truncate(kept);
        self.starts.last_mut().into_iter().for_each(|end| *end = kept as u32);
    }

    /// False if there is no entry with this key, whether [confined](Key::confined) or not.
    #[inline(always)]
    pub fn may_have(&self, key: Key) -> bool {
        let (word, bits) = (self.filter.get(key.scaled(self.filter.len())), key.filter_bits());
        word.is_some_and(|word| word & bits == bits)
    }

    /// The places that have this key, in the order in which they were added.
    #[inline(always)]
    pub fn find(&self, key: Key) -> impl Iterator<Item = u32> {
        let bucket = if self.may_have(key) { self.bucket(key) } else { None };
        bucket.unwrap_or_default().iter().filter(move |it| it.key() == key).map(|it| it.place)
    }

    #[inline(always)]
    fn bucket(&self, key: Key) -> Option<&[Slot]> {
        let &[start, end] = self.starts.get(self.bucket_of(key)..)?.first_chunk()?;
        self.slots.get(start as usize..end as usize)
    }

    #[inline(always)]
    fn bucket_of(&self, key: Key) -> usize {
        key.scaled(self.starts.len().saturating_sub(1))
    }
}

pub fn zeroed<T: Copy + Default>(len: usize) -> Result<Vec<T>, TryReserveError> {
    let mut all = Vec::new();
    all.try_reserve_exact(len)?;
    all.resize(len, T::default());
    Ok(all)
}
