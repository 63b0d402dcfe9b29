//! The closer look at a name, 64 bytes at a time. Masks settle its usual ASCII labels together,
//! and a loop visits only the others.

use super::answer::direction::{DOUBTFUL, RIGHT_TO_LEFT};
use super::answer::{Answer, Miss};
use super::kernel::Kernel;
use super::scan::{Place, Scan, dots_of_wire};
use super::sink::NextLabel;
use super::window::{Padded, WIDTH, Window, below};
use super::{a_label, u_label, utf8};
use crate::buffer::Output;
use crate::error::Fault;
use crate::limits::{ASCII_CAPACITY, MAX_NAME_OCTETS, UNICODE_CAPACITY};
use crate::options::{Options, check};
use crate::rules::label;
use crate::syntax::{self, ascii, wire};
use crate::unicode::mapping;
use crate::unicode::version::UnicodeVersion;
use crate::walk::idn_labels::IdnLabels;
use crate::walk::task::{CheckWire, Goal, Input, Task};

/// A longer wire name with an IDN label goes straight to the plain walk. Otherwise a sender could
/// make both paths do all their work, by putting a doubt in the last label.
const MAX_WIRE_IDN: usize = 128;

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
        None if T::INPUT == Input::Wire => Answer::Unsure,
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
        |kernel, name, out, options| Pass::new(kernel, name, out, options).answer::<T>(),
    )
}

/// [`process`] for a wire name, which also keeps its decoded labels.
#[inline(always)]
pub(super) fn inspect<K: Kernel>(
    kernel: K,
    name: &[u8],
    labels: &mut IdnLabels,
    options: &Options,
) -> Answer {
    kernel.call(
        name,
        labels,
        options,
        #[inline(always)]
        |kernel, name, labels, options| {
            let out = &mut Output::counting();
            let pass = Pass { idn_labels: Some(labels), ..Pass::new(kernel, name, out, options) };
            pass.answer::<CheckWire>().unwrap_or(Answer::Unsure)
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

/// The bytes from a name's first label to its last: a wire name without its first length byte and
/// its root, or text without a final dot. `None` leaves the name to the plain walk.
#[inline(always)]
pub(super) fn labels_of<'a, T: Task>(name: &'a [u8], options: &Options) -> Option<&'a [u8]> {
    let admits_final_dot = || {
        T::GOAL == Goal::Unicode
            || !(options.checks(check::UTS46) && options.checks(check::DNS_LENGTH))
    };
    match (T::INPUT, name) {
        (Input::Wire, [_, labels @ .., 0]) => Some(labels),
        (Input::Wire, _) => None,
        (Input::Name, [labels @ .., b'.']) if admits_final_dot() => Some(labels),
        _ => Some(name),
    }
}

/// A miss, and the offset of its label.
type Stopped = (Miss, usize);

const UNSURE: Stopped = (Miss::Unsure, 0);

struct Pass<'a, 'b, K> {
    kernel: K,
    name: &'a [u8],
    out: &'a mut Output<'b>,
    /// Where a wire name's decoded labels go, if the caller wants them.
    idn_labels: Option<&'a mut IdnLabels>,
    options: &'a Options,
    /// No less than the length of the encoded name, up to the last label that has been visited.
    octets: usize,
    /// The [`direction`](super::answer::direction) bits of the labels so far.
    directions: u8,
    /// The labels of the windows so far or, after a miss, the labels before it.
    label_index: usize,
}

impl<'a, 'b, K: Kernel> Pass<'a, 'b, K> {
    #[inline(always)]
    fn new(kernel: K, name: &'a [u8], out: &'a mut Output<'b>, options: &'a Options) -> Self {
        Self {
            kernel,
            name,
            out,
            idn_labels: None,
            options,
            octets: 0,
            directions: 0,
            label_index: 0,
        }
    }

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
        let is_wire = T::INPUT == Input::Wire;
        let labels = labels_of::<T>(name, options).filter(|_| name.len() < UNICODE_CAPACITY);
        let labels = labels.ok_or(UNSURE)?;
        self.octets = labels.len();
        let (mut rest, mut offset) = (labels, 0);
        loop {
            let window = Window::load(kernel, rest);
            if T::INPUT == Input::Label && name.len() < WIDTH && window.mask() != 0 {
                return self.lone_u_label(window);
            }
            let dots = match is_wire {
                true => name.get(offset..).and_then(dots_of_wire).ok_or(UNSURE)?,
                false => window.equal(b'.'),
            };
            if T::INPUT == Input::Label && dots != 0 {
                return Err(UNSURE);
            }
            // A window takes whole labels only, so it stops at its last dot if the name goes on.
            let len = match rest.len() {
                len @ ..WIDTH => len,
                _ => dots.checked_ilog2().ok_or(UNSURE)? as usize,
            };
            let in_name = usize::from(is_wire) + offset;
            if let Err((miss, start)) = self.labels::<T>(window, dots & below(len), len, in_name) {
                self.label_index += (dots & below(start)).count_ones() as usize;
                return Err((miss, in_name + start));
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

    /// Handles the whole labels in the first `len` bytes of a window, which are fewer than all.
    /// The window starts at `offset` in the name.
    #[inline(always)]
    fn labels<T: Task>(
        &mut self,
        window: Window<K>,
        dots: u64,
        len: usize,
        offset: usize,
    ) -> Result<(), Stopped> {
        let Self { kernel, options, .. } = *self;
        let mut scan = Scan::new(window, dots, len, options).ok_or(UNSURE)?;
        self.directions |= if scan.bidi_doubts != 0 { DOUBTFUL } else { 0 };
        let lowers = T::INPUT != Input::Wire && options.checks(check::LOWER_CASE);
        let text = if lowers { window.lower_case() } else { window }.store();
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
            let has_prefix = ascii::is_ace_prefix(*text.at(start));
            if !is_unicode && !has_prefix {
                // The lower case in `text` changes neither a fault's place nor its code point.
                let label = text.at::<WIDTH>(start).get(..end - start).unwrap_or_default();
                label::check_ascii(label, options)
                    .map_err(|fault| (Miss::Refused(fault), start))?;
                continue;
            }
            if T::GOAL == if is_unicode { Goal::Ascii } else { Goal::Unicode } {
                self.copy::<T>(&text, copied, start);
                copied = end;
            }
            if T::GOAL == Goal::Ascii && vouched & bytes != 0 {
                u_label::write(kernel, &text, bytes, self.out).ok_or(UNSURE)?;
                continue;
            }
            let direction = match (T::INPUT == Input::Wire, is_unicode) {
                (true, _) if self.name.len() > MAX_WIRE_IDN => Err(Miss::Unsure),
                (_, false) if scan.unclean & bytes == 0 => {
                    let hyphens = scan.hyphens;
                    if let Some(labels) = self.idn_labels.as_deref_mut() {
                        let sink = &mut NextLabel(labels, offset + start);
                        a_label::process(kernel, &text, place, hyphens, sink, options)
                    } else if T::GOAL == Goal::Unicode {
                        a_label::process(kernel, &text, place, hyphens, self.out, options)
                    } else if T::INPUT == Input::Wire {
                        a_label::process(kernel, &text, place, hyphens, &mut (), options)
                    } else {
                        a_label::check_apart(kernel, &text, place, hyphens, options)
                    }
                }
                (false, true) if !has_prefix && hidden_capitals & bytes == 0 => {
                    let passed = match T::GOAL {
                        Goal::Ascii => {
                            u_label::process::<K, true>(kernel, &text, place, self.out, options)
                        }
                        _ => u_label::process::<K, false>(kernel, &text, place, self.out, options),
                    };
                    passed.map(|passed| self.count_octets(passed, place))
                }
                _ => Err(Miss::Unsure),
            };
            self.directions |= direction.map_err(|miss| (miss, start))?;
        }
        self.copy::<T>(&text, copied, len);
        Ok(())
    }

    /// Tries an alphabet on each U-label, until one is left in doubt. Returns the bytes of those
    /// that are valid. This comes before any is encoded, so that a bad name is refused cheaply.
    #[inline(always)]
    fn try_alphabets(
        &mut self,
        text: &Padded,
        mut scan: Scan,
        hidden_capitals: u64,
    ) -> Result<u64, Stopped> {
        let mut vouched = 0;
        while scan.left != 0 {
            let place @ Place { start, bytes, .. } = scan.take();
            if scan.non_ascii & bytes == 0
                || hidden_capitals & bytes != 0
                || ascii::is_ace_prefix(*text.at(start))
            {
                break;
            }
            let passed =
                u_label::try_alphabet(self.kernel, text, place, scan.non_ascii, self.options);
            let Some(passed) = passed.map_err(|miss| (miss, start))? else { break };
            self.directions |= self.count_octets(passed, place);
            vouched |= bytes;
        }
        Ok(vouched)
    }

    /// Counts a U-label's encoded length in place of its bytes. Returns its direction.
    #[inline(always)]
    fn count_octets(&mut self, (direction, len): u_label::Passed, place: Place) -> u8 {
        self.octets = self.octets + usize::from(len) - (place.end - place.start);
        direction
    }

    /// A lone U-label needs no scan for others.
    #[inline(always)]
    fn lone_u_label(&mut self, window: Window<K>) -> Result<(), Stopped> {
        let (text, end) = (window.store(), self.name.len());
        let place = Place { start: 0, end, bytes: below(end) };
        if (window.equal(b'.') | window.equal(0)) & place.bytes != 0
            || ascii::is_ace_prefix(*text.at(0))
        {
            return Err(UNSURE);
        }
        let passed =
            u_label::process::<K, false>(self.kernel, &text, place, self.out, self.options);
        passed.map(drop).map_err(|miss| (miss, 0))
    }

    #[inline(always)]
    fn copy<T: Task>(&mut self, text: &Padded, start: usize, end: usize) {
        if T::GOAL != Goal::Check {
            self.out.padded(text.at::<WIDTH>(start), end - start);
        }
    }

    #[inline(always)]
    fn dot<T: Task>(&mut self) {
        if T::GOAL != Goal::Check {
            self.out.byte(b'.');
        }
    }

    /// The error for a fault in the label at `start`, if the plain walk would meet none before it.
    #[inline(always)]
    fn refusal<T: Task>(&self, fault: Fault, start: usize) -> Answer {
        let Self { name, options, .. } = *self;
        // ToUnicode owes its text, and the URL Standard spares a name that is all ASCII.
        if T::GOAL == Goal::Unicode || options.checks(check::URL) || self.octets > MAX_NAME_OCTETS {
            return Answer::Unsure;
        }
        // A dot comes first in a lone label, and mapping might make one further on.
        if T::INPUT == Input::Label && options.checks(check::MAP) {
            return Answer::Unsure;
        }
        // A fault in the framing comes first, and may lie beyond the window.
        if T::INPUT == Input::Wire && name.len() > WIDTH && wire::check_framing(name).is_err() {
            return Answer::Unsure;
        }
        let offset = start + usize::from(fault.position.unwrap_or(0));
        Answer::Refused(fault.placed(self.label_index, offset))
    }
}
