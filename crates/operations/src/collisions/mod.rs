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
use std::sync::Mutex;
use std::thread;

use hashbrown::DefaultHashBuilder;
use idnaprops_registry::{Label, TooComplex};

use crate::Policy;
pub use crate::slices::Texts;
pub use cause::Cause;
pub use groups::{Found, Group};
pub(crate) use holders::is_same_name;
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

    /// Finds the groups on `jobs` threads. `progress` hears of each further number of labels done.
    pub fn finish(self, texts: &Texts, jobs: usize, progress: &(dyn Fn(usize) + Sync)) -> Found {
        let (shards, found) = (Mutex::new(self.shards), Mutex::new(Found::default()));
        let next = || shards.lock().expect("no holder panics").pop();
        let work = || {
            while let Some(shard) = next() {
                let labels = shard.len();
                let part = shard::resolve(self.policy, texts, shard, self.links_repeats);
                progress(labels);
                found.lock().expect("no holder panics").absorb(part);
            }
        };
        thread::scope(|scope| {
            for _ in 1..jobs.min(SHARDS) {
                // A thread that cannot start leaves its share to the others.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        let mut found = found.into_inner().expect("no holder panics");
        found.links.sort_unstable();
        found
    }
}
