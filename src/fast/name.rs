//! The second stage: a name, a window at a time. Masks settle its usual ASCII labels together, and
//! a loop visits only the others.

use core::ops::Range;

use super::a_label::{self, Place};
use super::label::direction::{DOUBTFUL, RIGHT_TO_LEFT};
use super::scan::Labels;
use super::window::{Padded, WIDTH, Window, below};
use super::{Goal, Job, Miss, Passed, u_label};
use crate::error::Fault;
use crate::kernel::Kernel;
use crate::label::{self, ACE_PREFIX};
use crate::limits::{MAX_NAME_OCTETS, UNICODE_CAPACITY};
use crate::name::Input;
use crate::options::check;
use crate::wire;

/// A longer wire name with an IDN label goes straight to the plain walk. Otherwise a sender could
/// make both paths do all their work, by putting a doubt in the last label.
const MAX_WIRE_IDN: usize = 128;

/// The length of the result, if the input is surely valid and the job's buffer has room to spare.
/// A wire name can only be checked.
#[inline(always)]
pub(super) fn process<K: Kernel>(kernel: K, job: &mut Job<'_>) -> Result<usize, Miss> {
    let Job { bytes: name, input, goal, options, .. } = *job;
    let admits_final_dot = || {
        !(options.checks(check::UTS46) && options.checks(check::DNS_LENGTH))
            || goal == Goal::Unicode
    };
    // Without its first length byte and its root, a wire name is text whose dots are lengths.
    let (mut first_len, mut rest, final_dot) = match (input, name) {
        _ if name.len() >= UNICODE_CAPACITY => return Err(Miss::Unsure),
        (Input::Wire, [len, labels @ .., 0]) => (*len, labels, false),
        (Input::Wire, _) => return Err(Miss::Unsure),
        (Input::Name, [labels @ .., b'.']) if admits_final_dot() => (0, labels, true),
        _ => (0, name, false),
    };
    let mut walk = Walk { written: 0, octets: rest.len(), directions: 0 };
    loop {
        let window = Window::load(kernel, rest);
        let dots = match input {
            Input::Wire => length_bytes(first_len, rest).ok_or(Miss::Unsure)?,
            _ => window.equal(b'.'),
        };
        if input == Input::Label && dots != 0 {
            return Err(Miss::Unsure);
        }
        // Stop at the last dot, unless the name ends here with a label that is not too long.
        let len = match rest.len() {
            len @ ..WIDTH => len,
            _ => dots.checked_ilog2().ok_or(Miss::Unsure)? as usize,
        };
        if let Err((miss, start)) = walk.labels(kernel, window, dots & below(len), len, job) {
            let before = name.len() - rest.len() - usize::from(final_dot || input == Input::Wire);
            job.label_index += (dots & below(start)).count_ones() as usize;
            return Err(walk.place(miss, before + start, job));
        }
        let Some([dot, after @ ..]) = rest.get(len..) else { break };
        (first_len, rest) = (*dot, after);
        job.label_index += dots.count_ones() as usize;
        walk.dot(job)?;
    }
    if final_dot {
        walk.dot(job)?;
    }
    let bidi_doubt =
        walk.directions == RIGHT_TO_LEFT | DOUBTFUL && options.checks(check::BIDI_NAME);
    if walk.octets > MAX_NAME_OCTETS || bidi_doubt { Err(Miss::Unsure) } else { Ok(walk.written) }
}

/// A bit for each length byte in the first window of `labels`, which start `first_len` bytes in.
#[inline(always)]
fn length_bytes(first_len: u8, labels: &[u8]) -> Option<u64> {
    let (mut at, mut bits) = (usize::from(first_len), 0);
    while let Some(&len) = labels.get(at).filter(|_| at < WIDTH) {
        bits |= 1 << at;
        at += usize::from(len) + 1;
    }
    (at == labels.len() || labels.len() >= WIDTH).then_some(bits)
}

struct Walk {
    written: usize,
    /// At least the encoded length of the labels so far, plus the bytes of the others.
    octets: usize,
    directions: u8,
}

impl Walk {
    /// Handles the whole labels in the first `len` bytes of a window, which are fewer than all. A
    /// miss comes with the start of its label.
    #[inline(always)]
    fn labels<K: Kernel>(
        &mut self,
        kernel: K,
        window: Window<K>,
        dots: u64,
        len: usize,
        job: &mut Job<'_>,
    ) -> Result<(), (Miss, usize)> {
        const UNSURE: (Miss, usize) = (Miss::Unsure, 0);
        let (options, goal) = (job.options, job.goal);
        let mut labels = Labels::find(window, dots, len, options).ok_or(UNSURE)?;
        let Labels { hyphens, non_ascii, unclean, leading_digits, .. } = labels;
        self.directions |= if unclean | leading_digits != 0 { DOUBTFUL } else { 0 };
        let lower = options.checks(check::LOWER_CASE);
        let text = if lower { window.lower_case() } else { window }.store();
        // Without mapping, a U-label's capitals must not pass as the lower case that `text` has.
        let hidden = match lower && !options.checks(check::MAP) {
            true => window.within(b'A', b'Z').mask(),
            false => 0,
        };

        let mut copied = 0;
        while let Some((Range { start, end }, bytes)) = labels.next() {
            let is_unicode = non_ascii & bytes != 0;
            if !is_unicode && !has_ace_prefix(*text.at(start)) {
                let label = text.at::<WIDTH>(start).get(..end - start).unwrap_or_default();
                let verdict = label::check_ascii(label, options);
                // The lower case in `text` changes neither a fault's place nor its code point.
                verdict.map_err(|fault| (Miss::Refused(fault), start))?;
                continue;
            }
            if job.input == Input::Wire && job.bytes.len() > MAX_WIRE_IDN {
                return Err(UNSURE);
            }
            let converts = goal == if is_unicode { Goal::Ascii } else { Goal::Unicode };
            let mut out = None;
            if converts {
                self.copy(&text, copied, start, job).ok_or(UNSURE)?;
                (out, copied) = (job.out.get_mut(self.written..), end);
            }
            let passed = if !is_unicode && unclean & bytes == 0 {
                let last_hyphen = (hyphens & bytes).checked_ilog2().unwrap_or(0) as usize;
                a_label::process(kernel, &text, Place { start, last_hyphen, end }, out, options)
            } else if is_unicode && hidden & bytes == 0 && job.input != Input::Wire {
                match out {
                    Some(out) => u_label::to_ascii(kernel, &text, bytes, out, options),
                    None => u_label::check(kernel, &text, bytes, options),
                }
            } else {
                return Err(UNSURE);
            };
            let Passed { len, direction } = passed.map_err(|miss| (miss, start))?;
            self.directions |= direction;
            self.written += if converts { len.into() } else { 0 };
            if is_unicode {
                self.octets = self.octets + usize::from(len) - (end - start);
            }
        }
        self.copy(&text, copied, len, job).ok_or(UNSURE)
    }

    /// A copy of fixed size costs less than one that branches on its length.
    #[inline(always)]
    fn copy(&mut self, text: &Padded, start: usize, end: usize, job: &mut Job<'_>) -> Option<()> {
        if job.goal != Goal::Check {
            let room = job.out.get_mut(self.written..self.written + WIDTH)?;
            room.copy_from_slice(text.at::<WIDTH>(start));
            self.written += end - start;
        }
        Some(())
    }

    #[inline(always)]
    fn dot(&mut self, job: &mut Job<'_>) -> Result<(), Miss> {
        if job.goal != Goal::Check {
            *job.out.get_mut(self.written).ok_or(Miss::Unsure)? = b'.';
            self.written += 1;
        }
        Ok(())
    }

    /// Passes on a fault that the plain rules found in the label at `offset`, if the plain walk
    /// would have met nothing before it.
    #[inline(always)]
    fn place(&self, miss: Miss, offset: usize, job: &Job<'_>) -> Miss {
        let Miss::Refused(fault) = miss else { return miss };
        let framing_unknown = job.input == Input::Wire && job.bytes.len() > WIDTH;
        if self.octets > MAX_NAME_OCTETS
            || (framing_unknown && wire::check_framing(job.bytes).is_err())
        {
            return Miss::Unsure;
        }
        let position = Some(offset as u16 + fault.position.unwrap_or(0));
        Miss::Refused(Fault { position, ..fault })
    }
}

#[inline(always)]
fn has_ace_prefix(start: [u8; 4]) -> bool {
    u32::from_le_bytes(start) | 0x2020 == u32::from_le_bytes(*ACE_PREFIX)
}
