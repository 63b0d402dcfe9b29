//! The distinct names of all the input, each with its verdict, its count and its first place.
//!
//! A log may have millions, so each takes only its text and about 40 bytes.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use hashbrown::HashTable;
use idnaprops_input::{Entry, Place, ascii_form};

use crate::exit::{Result, Stop};
use crate::policy::Policy;
use crate::run::Counts;

struct Record {
    /// Where its text ends in [`Census::texts`].
    end: usize,
    line: u64,
    count: u64,
    /// The hash of its [`key`].
    hash: u32,
    fails: bool,
}

/// A distinct name.
pub struct Name<'a> {
    /// As it was first written, without escapes, and where.
    pub entry: Entry<'a>,
    pub count: u64,
    pub fails: bool,
}

pub struct Census<'a> {
    policy: &'a Policy,
    /// In the order in which the names first appear. A name's number is its place here.
    records: Vec<Record>,
    texts: Vec<u8>,
    numbers: HashTable<u32>,
    hasher: RandomState,
    /// Each file, with the number of the first name that is new in it.
    files: Vec<(usize, Arc<str>)>,
    /// How many distinct names break each rule.
    pub by_rule: Counts,
}

/// What all spellings of a name have in common: its ASCII form, if it has one.
fn key(spelling: &[u8]) -> Vec<u8> {
    ascii_form(spelling).map_or_else(|| spelling.to_ascii_lowercase(), String::into_bytes)
}

/// The table takes a place from the low bits of a hash, and a tag from the high ones.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<'a> Census<'a> {
    pub fn new(policy: &'a Policy) -> Self {
        Self {
            policy,
            records: Vec::new(),
            texts: Vec::new(),
            numbers: HashTable::new(),
            hasher: RandomState::new(),
            files: Vec::new(),
            by_rule: Counts::default(),
        }
    }

    /// The names that follow are in `file`.
    pub fn enter(&mut self, file: &Arc<str>) {
        self.files.push((self.records.len(), file.clone()));
    }

    /// Counts a name, and returns it if it is new.
    pub fn add(&mut self, spelling: &[u8], line: u64) -> Result<Option<Name<'_>>> {
        let number = self.find_or_insert(spelling, line)? as usize;
        self.records[number].count += 1;
        Ok((self.records[number].count == 1).then(|| self.name(number)))
    }

    fn find_or_insert(&mut self, spelling: &[u8], line: u64) -> Result<u32> {
        let own_key = key(spelling);
        let hash = self.hasher.hash_one(&own_key) as u32;
        let find = |is_same: &dyn Fn(&Record, &[u8]) -> bool| {
            let fits = |&number: &u32| {
                let record = &self.records[number as usize];
                record.hash == hash && is_same(record, self.text(number as usize))
            };
            self.numbers.find(widened(hash), fits).copied()
        };
        // Resolvers vary the letter case of each query, which changes no verdict.
        if let Some(number) = find(&|_, text| text.eq_ignore_ascii_case(spelling)) {
            return Ok(number);
        }
        let rule = self.policy.check(spelling).err().map(|finding| finding.offence.name());
        let fails = rule.is_some();
        // A spelling that passes never stands in for one that fails.
        if let Some(number) = find(&|record, text| record.fails == fails && key(text) == own_key) {
            return Ok(number);
        }
        let Self { records, texts, numbers, .. } = self;
        let count = records.len();
        let has_room = records.try_reserve(1).is_ok() && texts.try_reserve(spelling.len()).is_ok();
        let hash_of = |&number: &u32| widened(records[number as usize].hash);
        let (Ok(number), true) =
            (u32::try_from(count), has_room && numbers.try_reserve(1, hash_of).is_ok())
        else {
            // The names so far are still to be printed, which takes some memory too.
            self.numbers = HashTable::new();
            let message =
                format!("out of memory after {count} distinct names; scan the input in parts");
            return Err(Stop::error(message));
        };
        numbers.insert_unique(widened(hash), number, hash_of);
        texts.extend_from_slice(spelling);
        records.push(Record { end: texts.len(), line, count: 0, hash, fails });
        rule.into_iter().for_each(|rule| self.by_rule.add(rule));
        Ok(number)
    }

    /// The names, in the order in which they first appear.
    pub fn names(&self) -> impl ExactSizeIterator<Item = Name<'_>> {
        (0..self.records.len()).map(|number| self.name(number))
    }

    fn text(&self, number: usize) -> &[u8] {
        let start = number.checked_sub(1).map_or(0, |before| self.records[before].end);
        &self.texts[start..self.records[number].end]
    }

    fn name(&self, number: usize) -> Name<'_> {
        let Record { line, count, fails, .. } = self.records[number];
        let (_, file) = &self.files[self.files.partition_point(|it| it.0 <= number) - 1];
        let place = Some(Place { file, line });
        Name { entry: Entry { text: self.text(number), place, ..Entry::default() }, count, fails }
    }
}
