//! Any other text, of which each IDN is an entry.

use crate::chunks::{Chunk, Chunks, LineCounter};
use crate::error::Result;
use crate::find::Finder;
use crate::open::Opened;
use crate::sink::Sink;

pub(crate) fn read(file: Opened, sink: &mut Sink<'_>) -> Result<()> {
    let (mut finder, mut first_line) = (Finder::default(), 1);
    let (mut chunks, mut chunk) = (Chunks::decoded(file), Chunk::default());
    while chunks.next(&mut chunk)? {
        chunk.warnings.iter().for_each(|&(line, cause)| sink.warnings.once(line, cause));
        let (text, mut lines) = (chunk.text(), LineCounter::new(chunk.text()));
        sink.push_all_in(text, &mut finder, |offset| first_line + lines.at(offset))?;
        first_line += lines.at(text.len());
        sink.flush()?;
    }
    Ok(())
}
