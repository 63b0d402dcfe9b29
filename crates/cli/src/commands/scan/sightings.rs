//! What one thread finds in one chunk of a text.

use std::ops::Range;

use idnaprops_input::chunks::{Chunk, LineCounter, line_around};
use idnaprops_input::find::{Finder, Kind, Sighting};

use super::census::{NameHasher, Spelling};
use crate::commands::doubtful;
use crate::policy::Policy;

/// How much of a line is shown on each side of a name, in bytes.
const SHOWN_BYTES: usize = 500;

struct Name {
    /// Where it lies in [`Sightings::bytes`].
    bytes: Range<usize>,
    hash: u32,
    line: u64,
    /// Where it starts in the chunk.
    offset: usize,
}

/// The lines in it count from 0, at the start of the chunk.
#[derive(Default)]
pub struct Sightings {
    /// Every name, one after another.
    bytes: Vec<u8>,
    names: Vec<Name>,
    /// The chunk's text, if lines are to be shown.
    text: Vec<u8>,
    /// What may hide a name.
    pub obstacles: Vec<(u64, &'static str)>,
    /// The chunk's own warnings, whose lines count from the start of the file.
    pub warnings: Vec<(u64, &'static str)>,
    pub doubtful_words: u64,
    pub line_ends: u64,
}

impl Sightings {
    /// A doubtful word counts as a name too if it imitates one that `policy` protects.
    pub fn new(chunk: &Chunk, policy: &Policy, hasher: &NameHasher, keeps_text: bool) -> Self {
        let text = chunk.text();
        let mut all = Self { warnings: chunk.warnings.clone(), ..Self::default() };
        let mut lines = LineCounter::new(text);
        Finder::new(policy.guard.checks_ascii()).find(text, |sighting| match sighting {
            Sighting::Name(found) => {
                all.doubtful_words += u64::from(found.kind == Kind::Doubtful && !found.is_part);
                let name = match found.kind {
                    Kind::Doubtful => doubtful::imitation(found.name, policy),
                    Kind::Name | Kind::Fragile => Some(found.name),
                };
                let Some(name) = name else { return };
                let (start, offset) = (all.bytes.len(), found.span.start);
                all.bytes.extend_from_slice(name);
                let (bytes, hash) = (start..all.bytes.len(), hasher.hash(name));
                all.names.push(Name { bytes, hash, line: lines.at(offset), offset });
            }
            Sighting::Obstacle(offset, cause) => {
                if all.obstacles.iter().all(|&(_, earlier)| earlier != cause) {
                    all.obstacles.push((lines.at(offset), cause));
                }
            }
        });
        let kept = if keeps_text && !all.names.is_empty() { text.to_vec() } else { Vec::new() };
        Self { line_ends: lines.at(text.len()), text: kept, ..all }
    }

    /// Each name, with the number of its line and its offset in the chunk.
    pub fn names(&self) -> impl Iterator<Item = (Spelling<'_>, u64, usize)> {
        self.names.iter().map(|name| {
            let spelling = Spelling { text: &self.bytes[name.bytes.clone()], hash: name.hash };
            (spelling, name.line, name.offset)
        })
    }

    /// The line around a name's offset. The chunk's text must have been kept.
    pub fn line_at(&self, offset: usize) -> &[u8] {
        line_around(&self.text, offset, SHOWN_BYTES)
    }
}
