//! The closer look at a name in text, 64 bytes at a time. Masks settle its usual ASCII labels
//! together, and a loop visits only the others.

mod ascii_labels;
mod pass;
mod unicode_labels;

use pass::{Pass, Stopped, UNSURE};

use super::a_label::ALabels;
use super::answer::direction::{DOUBTFUL, RIGHT_TO_LEFT};
use super::answer::{Answer, Miss};
use super::kernel::Kernel;
use super::scan::{Place, Scan};
use super::utf8;
use super::window::{WIDTH, Window, below};
use crate::buffer::Output;
use crate::error::Fault;
use crate::limits::{ASCII_CAPACITY, MAX_NAME_OCTETS, UNICODE_CAPACITY};
use crate::options::{Options, check};
use crate::syntax::{self, ascii};
use crate::unicode::mapping;
use crate::unicode::version::UnicodeVersion;
use crate::walk::task::{Goal, Input, Task};

/// Checks a name or a label, and writes the form that the task asks for.
#[inline(always)]
pub(super) fn process<T: Task, K: Kernel>(
    kernel: K,
    name: &[u8],
    out: &mut Output<'_>,
    options: &Options,
) -> Answer {
    match one_pass::<T, K>(kernel, name, out, options) {
        Some(answer) => answer,
        None => after_mapping::<T, K>(kernel, name, out, options).unwrap_or(Answer::Unsure),
    }
}

/// `None` means that the name must be mapped first.
#[inline(always)]
fn one_pass<T: Task, K: Kernel>(
    kernel: K,
    name: &[u8],
    out: &mut Output<'_>,
    options: &Options,
) -> Option<Answer> {
    kernel.call(
        name,
        out,
        options,
        #[inline(always)]
        |kernel, name, out, options| {
            Pass { kernel, name, out, options, octets: 0, directions: 0, label_index: 0 }
                .answer::<T>()
        },
    )
}

/// Maps the whole name and tries again. A fault would then have the wrong offset, so this can only
/// say "valid".
#[inline(never)]
fn after_mapping<T: Task, K: Kernel>(
    kernel: K,
    name: &[u8],
    out: &mut Output<'_>,
    options: &Options,
) -> Option<Answer> {
    let buffer = &mut [0; ASCII_CAPACITY];
    out.len = 0;
    one_pass::<T, K>(kernel, mapped(name, buffer, options)?, out, options)
        .filter(|&answer| answer == Answer::Valid)
}

#[inline(never)]
fn mapped<'a>(
    name: &[u8],
    buffer: &'a mut [u8; ASCII_CAPACITY],
    options: &Options,
) -> Option<&'a [u8]> {
    // An older version must see the code points that it lacks, which mapping could hide.
    (options.unicode() == UnicodeVersion::NEWEST).then_some(())?;
    let mut len = 0;
    for (_, character) in syntax::utf8::characters(name) {
        let append = |code_point: u32| {
            let (bytes, width) = utf8::encode(code_point);
            buffer.get_mut(len..len + 4).ok_or(())?.copy_from_slice(&bytes.to_le_bytes());
            len += width as usize;
            Ok::<(), ()>(())
        };
        mapping::map(character?, false, append).ok()?;
    }
    buffer.get(..len)
}

/// Whether the directions of a name's labels leave the Bidi rule in doubt.
#[inline(always)]
fn has_bidi_doubt(directions: u8, options: &Options) -> bool {
    directions == RIGHT_TO_LEFT | DOUBTFUL && options.checks(check::BIDI_NAME)
}

/// A name without its final dot, where it may have one.
#[inline(always)]
pub(super) fn labels_of<'a, T: Task>(name: &'a [u8], options: &Options) -> &'a [u8] {
    let admits_final_dot = || {
        T::GOAL == Goal::Unicode
            || !(options.checks(check::UTS46) && options.checks(check::DNS_LENGTH))
    };
    match name {
        [labels @ .., b'.'] if T::INPUT == Input::Name && admits_final_dot() => labels,
        _ => name,
    }
}

impl<K: Kernel> Pass<'_, '_, K> {
    /// `None` means that the name must be mapped first.
    #[inline(always)]
    fn answer<T: Task>(mut self) -> Option<Answer> {
        match self.windows::<T>() {
            Ok(()) => Some(Answer::Valid),
            Err((Miss::Unsure, _)) => Some(Answer::Unsure),
            Err((Miss::Unmapped, _)) => None,
            Err((Miss::Refused(fault), start)) => Some(self.refusal::<T>(fault, start)),
        }
    }

    #[inline(always)]
    fn windows<T: Task>(&mut self) -> Result<(), Stopped> {
        let Self { kernel, name, options, .. } = *self;
        if name.len() >= UNICODE_CAPACITY {
            return Err(UNSURE);
        }
        let labels = labels_of::<T>(name, options);
        self.octets = labels.len();
        let (mut rest, mut offset) = (labels, 0);
        loop {
            let window = Window::load(kernel, rest);
            if T::INPUT == Input::Label && name.len() < WIDTH && window.mask() != 0 {
                return self.lone_u_label(window);
            }
            let dots = window.equal(b'.');
            if T::INPUT == Input::Label && dots != 0 {
                return Err(UNSURE);
            }
            // A window takes whole labels only, so it stops at its last dot if the name goes on.
            let len = match rest.len() {
                len @ ..WIDTH => len,
                _ => dots.checked_ilog2().ok_or(UNSURE)? as usize,
            };
            if let Err((miss, start)) = self.labels::<T>(window, dots & below(len), len) {
                self.label_index += (dots & below(start)).count_ones() as usize;
                return Err((miss, offset + start));
            }
            let Some([_, after @ ..]) = rest.get(len..) else { break };
            (rest, offset) = (after, offset + len + 1);
            self.label_index += dots.count_ones() as usize;
            self.dot::<T>();
        }
        if labels.len() < name.len() {
            self.dot::<T>();
        }
        let has_doubt = self.octets > MAX_NAME_OCTETS || has_bidi_doubt(self.directions, options);
        if has_doubt { Err(UNSURE) } else { Ok(()) }
    }

    /// Handles the whole labels in the first `len` bytes of a window; `len` is below 64.
    #[inline(always)]
    fn labels<T: Task>(&mut self, window: Window<K>, dots: u64, len: usize) -> Result<(), Stopped> {
        let options = self.options;
        let mut scan = Scan::of_text(window, dots, len, options).ok_or(UNSURE)?;
        self.directions |= if scan.bidi_doubts != 0 { DOUBTFUL } else { 0 };
        let lowers = options.checks(check::LOWER_CASE);
        let text = if lowers { window.lower_case() } else { window }.store();
        let mut a_labels = if T::GOAL == Goal::Unicode { Some(ALabels::new(window)) } else { None };
        // Without mapping, a U-label's capitals must not pass as the lower case that `text` has.
        let hidden_capitals = match lowers && !options.checks(check::MAP) {
            true => window.within(b'A', b'Z').mask(),
            false => 0,
        };

        let vouched = match K::HAS_LOOKUP && T::INPUT == Input::Name && scan.non_ascii != 0 {
            true => self.try_alphabets(&text, scan, hidden_capitals)?,
            false => 0,
        };
        scan.left &= if T::GOAL == Goal::Ascii { u64::MAX } else { !vouched };

        // The labels that need no conversion are copied in runs, from here on.
        let mut copied = 0;
        while scan.left != 0 {
            let place @ Place { start, end, bytes } = scan.take();
            let is_unicode = scan.non_ascii & bytes != 0;
            let is_idn = is_unicode || ascii::is_ace_prefix(*text.at(start));
            if is_idn && T::GOAL == if is_unicode { Goal::Ascii } else { Goal::Unicode } {
                self.copy::<T>(&text, copied, start);
                copied = end;
            }
            match (is_unicode, is_idn) {
                (true, _) => self.u_label::<T>(&text, place, vouched, hidden_capitals),
                (false, true) => self.a_label(&text, a_labels.as_mut(), place),
                (false, false) => self.ascii_label(&text, place),
            }
            .map_err(|miss| (miss, start))?;
        }
        self.copy::<T>(&text, copied, len);
        Ok(())
    }

    /// The error for a fault in the label at `start`, if the plain walk would meet none before it.
    #[inline(always)]
    fn refusal<T: Task>(&self, fault: Fault, start: usize) -> Answer {
        let options = self.options;
        // ToUnicode must give output even for an invalid name, and the URL Standard does not look
        // into a name that is all ASCII.
        if T::GOAL == Goal::Unicode || options.checks(check::URL) || self.octets > MAX_NAME_OCTETS {
            return Answer::Unsure;
        }
        // A dot comes first in a lone label, and mapping might make one further on.
        if T::INPUT == Input::Label && options.checks(check::MAP) {
            return Answer::Unsure;
        }
        let offset = start + usize::from(fault.position.unwrap_or(0));
        Answer::Refused(fault.placed(self.label_index, offset))
    }
}
