//! The exact groups in one share of the hashes.

use super::bucket::Bucket;
use super::forest::Forest;
use super::groups::{Found, Link};
use super::search;
use crate::Policy;
use crate::slices::{Interner, Texts};

/// Sorted, these bring equal keys together, and among those the repeats of a label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Record {
    pub key_hash: u64,
    pub label_hash: u32,
    pub number: u32,
}

pub(super) fn resolve(
    policy: &Policy<'_>,
    texts: &Texts,
    mut shard: Vec<Record>,
    links_repeats: bool,
) -> Found {
    shard.sort_unstable();
    let (mut found, mut buckets) = (Found::default(), Vec::new());
    for records in shard.chunk_by(|a, b| a.key_hash == b.key_hash).filter(|it| it.len() > 1) {
        let mut repeats = Vec::new();
        let numbers = without_repeats(policy, texts, records, |pair| {
            found.repeats += 1;
            repeats.extend(links_repeats.then_some(pair));
        });
        if numbers.len() + repeats.len() > 1 {
            buckets.push((Bucket { policy, texts, numbers }, repeats));
        }
    }
    // One bucket may hold all the labels, and then its links need the room.
    drop(shard);
    buckets
        .into_iter()
        .for_each(|(bucket, repeats)| found.absorb(resolve_bucket(&bucket, &repeats)));
    found
}

/// Each of `repeats` is the number of a label of the bucket, and that of a later copy of it.
fn resolve_bucket(bucket: &Bucket<'_>, repeats: &[[u32; 2]]) -> Found {
    let mut forest = Forest::new(bucket.numbers.len());
    // Equal indexes settle nearly every real bucket, and cost least.
    join_equal_indexes(bucket, &mut forest);
    for table in 0..bucket.policy.zone.tables().len() {
        if !forest.is_one_set() {
            search::join_variants(bucket, table, &mut forest);
        }
    }
    let link_repeat = |&pair: &[u32; 2]| {
        let member = bucket.numbers.partition_point(|&number| number < pair[0]);
        let group = bucket.numbers[forest.root(member as u32) as usize];
        Link { group, pair, is_confirmed: true }
    };
    let repeats: Vec<_> = repeats.iter().map(link_repeat).collect();
    let mut links = forest.into_links(&bucket.numbers);
    links.extend(repeats);
    Found { links, repeats: 0 }
}

fn without_repeats(
    policy: &Policy<'_>,
    texts: &Texts,
    records: &[Record],
    mut on_repeat: impl FnMut([u32; 2]),
) -> Vec<u32> {
    let is_same = |a: u32, b: u32| {
        texts.get(a) == texts.get(b) || policy.reread(texts, a) == policy.reread(texts, b)
    };
    let mut numbers = Vec::new();
    for alike in records.chunk_by(|a, b| a.label_hash == b.label_hash) {
        let start = numbers.len();
        for record in alike {
            match numbers[start..].iter().find(|&&earlier| is_same(earlier, record.number)) {
                Some(&earlier) => on_repeat([earlier, record.number]),
                None => numbers.push(record.number),
            }
        }
    }
    numbers.sort_unstable();
    numbers
}

fn join_equal_indexes(bucket: &Bucket<'_>, forest: &mut Forest) {
    let (mut indexes, mut first_holders) = (Interner::default(), Vec::new());
    let mut spelling = String::new();
    for member in bucket.members() {
        let label = bucket.label(member);
        for index in bucket.policy.evaluations(&label).filter_map(|it| it.index()) {
            spelling.clear();
            spelling.extend(index.code_points().filter_map(char::from_u32));
            match first_holders.get(indexes.intern(spelling.as_bytes()) as usize) {
                Some(&holder) => forest.join(holder, member, true),
                None => first_holders.push(member),
            }
        }
    }
}
