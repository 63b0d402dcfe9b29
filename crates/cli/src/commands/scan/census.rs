//! The distinct names of all the input, each with its verdict, its count and its first place.
//!
//! A log may have millions, so each takes only its text and about 40 bytes.

use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;
use std::sync::Arc;

use hashbrown::HashTable;
use idnaprops_input::{Entry, Place, ascii_form};

use crate::exit::{Result, Stop};
use crate::policy::Policy;
use crate::run::Counts;

/// The threads that search need some memory too, and cannot report that they lack it. So the census
/// gives up once it leaves less than this.
const SPARE_BYTES: usize = 8 << 20;

struct Record {
    /// Where its text ends in [`Census::texts`].
    end: usize,
    line: u64,
    count: u64,
    /// The hash of its [`key`].
    hash: u32,
    fails: bool,
}

/// Gives all spellings of a name one hash. That takes a conversion, so each thread does its own.
#[derive(Clone, Default)]
pub struct NameHasher(RandomState);

impl NameHasher {
    pub fn hash(&self, spelling: &[u8]) -> u32 {
        self.0.hash_one(key(spelling)) as u32
    }
}

/// A name as one line has it, and its hash.
pub struct Spelling<'a> {
    pub text: &'a [u8],
    pub hash: u32,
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
    pub hasher: NameHasher,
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

pub fn out_of_memory(names: usize) -> Stop {
    Stop::error(format!("out of memory after {names} distinct names; scan the input in parts"))
}

impl<'a> Census<'a> {
    pub fn new(policy: &'a Policy) -> Self {
        Self {
            policy,
            records: Vec::new(),
            texts: Vec::new(),
            numbers: HashTable::new(),
            hasher: NameHasher::default(),
            files: Vec::new(),
            by_rule: Counts::default(),
        }
    }

    /// The names that follow are in `file`.
    pub fn enter(&mut self, file: &Arc<str>) {
        self.files.push((self.records.len(), file.clone()));
    }

    /// Counts a name, and returns it if it is new.
    pub fn add(&mut self, spelling: Spelling<'_>, line: u64) -> Result<Option<Name<'_>>> {
        let number = self.find_or_insert(spelling, line)? as usize;
        self.records[number].count += 1;
        Ok((self.records[number].count == 1).then(|| self.name(number)))
    }

    fn find_or_insert(&mut self, spelling: Spelling<'_>, line: u64) -> Result<u32> {
        let Spelling { text: spelling, hash } = spelling;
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
        if let Some(number) =
            find(&|record, text| record.fails == fails && key(text) == key(spelling))
        {
            return Ok(number);
        }
        let count = self.records.len();
        let (Ok(number), true) = (u32::try_from(count), self.make_room(spelling.len())) else {
            // The names so far are still to be printed, which takes some memory too.
            self.numbers = HashTable::new();
            return Err(out_of_memory(count));
        };
        let Self { records, texts, numbers, .. } = self;
        numbers.insert_unique(widened(hash), number, |&it| widened(records[it as usize].hash));
        texts.extend_from_slice(spelling);
        records.push(Record { end: texts.len(), line, count: 0, hash, fails });
        rule.into_iter().for_each(|rule| self.by_rule.add(rule));
        Ok(number)
    }

    /// Reserves memory for one more name of this length; false if there is none.
    fn make_room(&mut self, length: usize) -> bool {
        let capacities =
            |it: &Self| [it.records.capacity(), it.texts.capacity(), it.numbers.capacity()];
        let before = capacities(self);
        let Self { records, texts, numbers, .. } = self;
        let has_spare = || black_box(&mut Vec::<u8>::new()).try_reserve(SPARE_BYTES).is_ok();
        records.try_reserve(1).is_ok()
            && texts.try_reserve(length).is_ok()
            && numbers.try_reserve(1, |&it| widened(records[it as usize].hash)).is_ok()
            && (capacities(self) == before || has_spare())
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
