//! The groups that collisions connect, among any number of labels.
//!
//! Labels that collide have equal keys. So each label leaves its text and a hash of its key, the
//! hashes are sorted, and only labels that share one are looked at again.

mod bucket;
mod cause;
mod forest;
mod groups;
mod holders;
mod search;
mod shard;

use std::collections::TryReserveError;
use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use idnaprops_registry::{Label, TooComplex};

use crate::Policy;
pub use crate::slices::Texts;
pub use cause::Cause;
pub use groups::{Found, Group};
pub use holders::{JUDGED_ONE_BY_ONE, Tenure, placements};
use shard::Record;

/// The hashes are sorted in this many parts, which threads share out.
const SHARDS: usize = 256;

/// What is kept of a label besides its text.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    key_hash: u64,
    label_hash: u32,
}

/// Makes the marks for one [`Finder`], on any thread.
pub struct Marker<'a> {
    policy: &'a Policy<'a>,
    hasher: DefaultHashBuilder,
}

impl Marker<'_> {
    /// The mark of a label.
    ///
    /// # Errors
    /// Its key takes too much work.
    pub fn mark(&self, label: &Label) -> Result<Mark, TooComplex> {
        let key_hash = self.hasher.hash_one(self.policy.zone.key(label)?);
        Ok(Mark { key_hash, label_hash: self.hasher.hash_one(label) as u32 })
    }
}

/// Collects labels, and then finds their groups.
pub struct Finder<'a> {
    policy: &'a Policy<'a>,
    hasher: DefaultHashBuilder,
    shards: Vec<Vec<Record>>,
    links_repeats: bool,
}

impl<'a> Finder<'a> {
    /// A finder without labels.
    pub fn new(policy: &'a Policy<'a>) -> Self {
        Self {
            policy,
            hasher: DefaultHashBuilder::default(),
            shards: vec![Vec::new(); SHARDS],
            links_repeats: false,
        }
    }

    /// Makes each repeat of a label a member of that label's group, as it must be if the two may
    /// have different holders. Otherwise repeats are only counted.
    pub fn link_repeats(&mut self) {
        self.links_repeats = true;
    }

    /// The source of this finder's marks.
    pub fn marker(&self) -> Marker<'a> {
        Marker { policy: self.policy, hasher: self.hasher.clone() }
    }

    /// Adds the label that has this number in the [`Texts`].
    pub fn add(&mut self, number: u32, Mark { key_hash, label_hash }: Mark) {
        self.shards[key_hash as usize % SHARDS].push(Record { key_hash, label_hash, number });
    }

    /// [`Self::add`], with an error if memory runs out.
    ///
    /// # Errors
    /// Memory ran out.
    pub fn try_add(&mut self, number: u32, mark: Mark) -> Result<(), TryReserveError> {
        self.shards[mark.key_hash as usize % SHARDS].try_reserve(1)?;
        self.add(number, mark);
        Ok(())
    }

    /// How many labels were added.
    pub fn count(&self) -> usize {
        self.shards.iter().map(Vec::len).sum()
    }

    /// Cuts the search into shares, which the caller may give to any threads. [`Found::join`] puts
    /// their results together.
    pub fn into_shares(self, texts: &'a Texts) -> impl Iterator<Item = Share<'a>> {
        let Self { policy, links_repeats, shards, .. } = self;
        shards.into_iter().map(move |records| Share { policy, texts, records, links_repeats })
    }
}

/// Some of a [`Finder`]'s labels, none of which collides with one in another share.
pub struct Share<'a> {
    policy: &'a Policy<'a>,
    texts: &'a Texts,
    records: Vec<Record>,
    links_repeats: bool,
}

impl Share<'_> {
    /// How many labels it has.
    pub fn count(&self) -> usize {
        self.records.len()
    }

    /// Finds its groups.
    pub fn search(self) -> Found {
        Found::join([shard::resolve(self.policy, self.texts, self.records, self.links_repeats)])
    }
}
