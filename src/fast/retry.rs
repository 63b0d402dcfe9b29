//! The two usual reasons for a valid name to miss the fast path, and their cures: the name needs
//! mapping, or the caller's buffer has no room to spare.

use super::{Goal, Job, Miss, utf8};
use crate::limits::ASCII_CAPACITY;
use crate::{UnicodeVersion, uts46};

/// The length of the result, if a second run shows that the input is valid.
#[inline(never)]
pub(super) fn again(job: &mut Job<'_>, miss: Miss) -> Option<usize> {
    let tight = job.goal != Goal::Check && job.out.len() < ASCII_CAPACITY;
    if tight {
        let spacious = &mut [0; ASCII_CAPACITY];
        let mut roomy = Job { out: spacious, label_index: 0, ..*job };
        let len = roomy.run().map_or_else(|miss| mapped(&mut roomy, miss), Some)?;
        if let (Some(out), Some(text)) = (job.out.get_mut(..len), spacious.get(..len)) {
            out.copy_from_slice(text);
        }
        return Some(len);
    }
    mapped(job, miss)
}

#[inline(never)]
fn mapped(job: &mut Job<'_>, miss: Miss) -> Option<usize> {
    // An older version must see the code points that it lacks, which mapping could hide.
    if miss != Miss::Unmapped || job.options.unicode() != UnicodeVersion::NEWEST {
        return None;
    }
    let (mut buffer, mut len) = ([0; ASCII_CAPACITY], 0);
    for (_, character) in crate::utf8::characters(job.bytes) {
        let append = |code_point: u32| {
            let (bytes, width) = utf8::encode(code_point);
            buffer.get_mut(len..len + 4).ok_or(())?.copy_from_slice(&bytes.to_le_bytes());
            len += width as usize;
            Ok::<(), ()>(())
        };
        uts46::map(character?, false, append).ok()?;
    }
    Job { bytes: buffer.get(..len)?, out: job.out, label_index: 0, ..*job }.run().ok()
}
