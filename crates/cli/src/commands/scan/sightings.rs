//! What one thread finds in one chunk of a text.

use idnaprops_input::chunks::{Chunk, LineCounter};
use idnaprops_input::find::{Finder, Kind, Sighting};

use crate::commands::doubtful;
use crate::policy::Policy;

/// How much of a line is shown on each side of a name, in bytes.
const SHOWN_BYTES: usize = 500;

/// The lines in it count from 0, at the start of the chunk.
#[derive(Default)]
pub struct Sightings {
    /// Every name, one after another, and the end and line of each.
    bytes: Vec<u8>,
    names: Vec<(usize, u64)>,
    /// The text of each name's line, if that was asked for.
    line_texts: Vec<Box<[u8]>>,
    /// What may hide a name.
    pub obstacles: Vec<(u64, &'static str)>,
    /// The chunk's own warnings, whose lines count from the start of the file.
    pub warnings: Vec<(u64, &'static str)>,
    pub doubtful_words: u64,
    pub line_ends: u64,
}

impl Sightings {
    /// A doubtful word counts as a name too if it imitates one that `policy` protects.
    pub fn new(chunk: &Chunk, policy: &Policy, keeps_lines: bool) -> Self {
        let text = chunk.text();
        let mut all = Self { warnings: chunk.warnings.clone(), ..Self::default() };
        let mut lines = LineCounter::new(text);
        Finder::new(policy.guard.checks_ascii()).find(text, |sighting| match sighting {
            Sighting::Name(found) => {
                all.doubtful_words += u64::from(found.kind == Kind::Doubtful);
                if found.kind != Kind::Doubtful || doubtful::fails(found.name, policy) {
                    all.bytes.extend_from_slice(found.name);
                    all.names.push((all.bytes.len(), lines.at(found.span.start)));
                    all.line_texts.extend(keeps_lines.then(|| line_around(text, found.span.start)));
                }
            }
            Sighting::Obstacle(offset, cause) => {
                if all.obstacles.iter().all(|&(_, earlier)| earlier != cause) {
                    all.obstacles.push((lines.at(offset), cause));
                }
            }
        });
        Self { line_ends: lines.at(text.len()), ..all }
    }

    /// Each name, with the number of its line and, if it was kept, that line's text.
    pub fn names(&self) -> impl Iterator<Item = (&[u8], u64, Option<&[u8]>)> {
        let mut start = 0;
        self.names.iter().enumerate().map(move |(index, &(end, line))| {
            let name = &self.bytes[std::mem::replace(&mut start, end)..end];
            (name, line, self.line_texts.get(index).map(|text| &**text))
        })
    }
}

fn line_around(text: &[u8], offset: usize) -> Box<[u8]> {
    let is_in_line = |byte: &&u8| !matches!(byte, b'\n' | b'\r');
    let before = text[..offset].iter().rev().take(SHOWN_BYTES).take_while(is_in_line).count();
    let after = text[offset..].iter().take(SHOWN_BYTES).take_while(is_in_line).count();
    text[offset - before..offset + after].into()
}
