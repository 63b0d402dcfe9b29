//! The ways to go through a list of names: one by one, in batches, and with a cold cache.

use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

use super::Contender;
use super::libraries::{Call, Out, Span};

/// Names one after another in memory, with a NUL after each.
pub struct Inputs {
    bytes: Vec<u8>,
    ranges: Vec<Range<u32>>,
    /// The same, as a batch takes them.
    spans: Vec<Span>,
}

impl Inputs {
    pub fn new(names: &[&String], as_wire: bool) -> Self {
        let mut inputs = Self { bytes: Vec::new(), ranges: Vec::new(), spans: Vec::new() };
        for name in names {
            let start = inputs.bytes.len() as u32;
            if as_wire {
                for label in name.split_terminator('.').chain([""]) {
                    inputs.bytes.push(label.len() as u8);
                    inputs.bytes.extend(label.bytes());
                }
            } else {
                inputs.bytes.extend(name.bytes());
            }
            inputs.ranges.push(start..inputs.bytes.len() as u32);
            inputs.bytes.push(0);
        }
        inputs.spans =
            inputs.iter().map(|name| [name.as_ptr().expose_provenance(), name.len()]).collect();
        inputs
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.part(0..self.ranges.len())
    }

    fn part(&self, part: Range<usize>) -> impl Iterator<Item = &[u8]> {
        self.ranges[part].iter().map(|span| &self.bytes[span.start as usize..span.end as usize])
    }
}

/// One library's call, before the inputs are settled.
pub struct Entry {
    pub name: String,
    pub as_wire: bool,
    pub call: Box<dyn Entrant>,
}

/// A [`Call`] with its loops compiled for it, so that a pass makes no call but the library's.
pub trait Entrant: Sync {
    fn answers(&self, inputs: &Inputs) -> Vec<Option<Vec<u8>>>;
    fn pass(&self, inputs: &Inputs, part: Range<usize>) -> usize;
}

impl<C: Call> Entrant for C {
    fn answers(&self, inputs: &Inputs) -> Vec<Option<Vec<u8>>> {
        let out: &mut Out = &mut [0; size_of::<Out>()];
        inputs
            .iter()
            .map(|name| self(name, out).map(|len| out[..len].to_ascii_lowercase()))
            .collect()
    }

    fn pass(&self, inputs: &Inputs, part: Range<usize>) -> usize {
        let (call, out) = (*self, &mut [0; size_of::<Out>()]);
        inputs.part(part).map(|name| call(name, out).unwrap_or(1)).sum()
    }
}

const LARGEST_BATCH: usize = 256;

/// A call that takes this many names at a time.
pub struct InBatches<F>(pub usize, pub F);

impl<F: Fn(&[Span], &mut [i32]) + Sync> Entrant for InBatches<F> {
    fn answers(&self, inputs: &Inputs) -> Vec<Option<Vec<u8>>> {
        let mut statuses = vec![0; inputs.spans.len()];
        for (names, statuses) in inputs.spans.chunks(self.0).zip(statuses.chunks_mut(self.0)) {
            self.1(names, statuses);
        }
        statuses.iter().map(|&status| (status == 0).then(Vec::new)).collect()
    }

    fn pass(&self, inputs: &Inputs, part: Range<usize>) -> usize {
        // On the heap, this would be charged for tidying up after libidn2's allocations.
        let statuses = &mut [0; LARGEST_BATCH][..self.0];
        inputs.spans[part].chunks(self.0).for_each(|names| self.1(names, statuses));
        statuses[0] as usize
    }
}

/// Twice the largest second-level cache of today's servers.
const EVICTION_BYTES: usize = 4 << 20;
/// The names between one eviction and the next.
const COLD_GROUP: usize = 8;

impl Entry {
    /// Goes through `names` without a pause.
    pub fn warm(self, names: &[&String]) -> Contender {
        let (inputs, all) = (Inputs::new(names, self.as_wire), 0..names.len());
        Contender::new(&self.name, move || self.call.pass(&inputs, all.clone()))
    }

    /// Goes through `names` as a busy server would: its other work empties the first two levels of
    /// the cache between small groups. Only the calls are timed, and two readings of the clock.
    pub fn cold(self, names: &[&String]) -> Contender {
        let (inputs, other_work) = (Inputs::new(names, self.as_wire), vec![1u8; EVICTION_BYTES]);
        let touch =
            |bytes: &[u8]| black_box(bytes).iter().step_by(64).fold(0, |all, one| all ^ one);
        let pass = move || {
            let group = |number: usize| {
                let part = number * COLD_GROUP..inputs.ranges.len().min((number + 1) * COLD_GROUP);
                black_box(touch(&other_work));
                // A server has just read its packets.
                inputs.part(part.clone()).for_each(|name| _ = black_box(touch(name)));
                black_box(Instant::now());
                let start = Instant::now();
                black_box(self.call.pass(&inputs, part));
                start.elapsed()
            };
            (0..inputs.ranges.len().div_ceil(COLD_GROUP)).map(group).sum()
        };
        Contender { name: self.name, pass: Box::new(pass) }
    }

    pub fn new(name: &str, call: impl Entrant + 'static) -> Self {
        Self { name: name.to_owned(), as_wire: false, call: Box::new(call) }
    }
}
