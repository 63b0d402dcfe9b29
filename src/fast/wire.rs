//! The closer look at a wire name, 64 bytes at a time. Masks settle its usual ASCII labels
//! together, and a loop visits only the others. Only a name with bad framing, or one that has a
//! refused label in the `url` profile, goes on to the plain walk.

use super::a_label::ALabels;
use super::answer::direction::{DOUBTFUL, RIGHT_TO_LEFT};
use super::answer::{Answer, Refusal};
use super::framing;
use super::kernel::{Kernel, usually};
use super::scan::Scan;
use super::sink::Sink;
use super::window::{WIDTH, Window};
use crate::buffer::CodePoints;
use crate::error::Fault;
use crate::limits::{MAX_LABEL_OCTETS, MAX_WIRE_OCTETS};
use crate::options::{Options, check};
use crate::rules::{bidi, label};
use crate::syntax::{ascii, punycode};

/// Checks a wire name, and gives each of its A-labels to `sink`. It is unsure only of the root, of
/// bad framing, and of refusals in the `url` profile.
#[inline(always)]
pub(super) fn process<K: Kernel>(
    kernel: K,
    name: &[u8],
    sink: &mut impl Sink,
    options: &Options,
) -> Answer {
    let verdict = kernel.call(
        name,
        sink,
        options,
        #[inline(always)]
        |kernel, name, sink, options| windows(kernel, name, sink, options),
    );
    match verdict {
        Some(Ok(())) => Answer::Valid,
        // The URL Standard does not look into the labels of an ASCII name.
        Some(Err(refusal)) if !options.checks(check::URL) => Answer::Refused(refusal.error()),
        _ => Answer::Unsure,
    }
}

/// The window after the first length byte of `name`, and the length bytes that end its labels.
#[inline(always)]
pub(super) fn first_window<K: Kernel>(kernel: K, name: &[u8]) -> Option<(Window<K>, u64)> {
    let (&first, rest) = name.split_first().filter(|&(&first, _)| first != 0)?;
    let bytes = rest.get(..WIDTH).unwrap_or(rest);
    let window = Window::load(kernel, bytes);
    let stops = framing::stops(kernel, window, first, bytes);
    usually(stops != 0).map(|()| (window, stops))
}

/// A label's number, and the offset of its first byte. Neither is above 255.
#[derive(Clone, Copy)]
struct Position {
    index: u8,
    offset: u8,
}

impl Position {
    /// The label at `start` in the window that has this position.
    #[inline(always)]
    fn of(self, scan: &Scan, start: usize) -> Self {
        let index = self.index + scan.labels_before(start) as u8;
        Self { index, offset: self.offset + start as u8 }
    }

    #[inline(always)]
    fn place(self, refusal: Refusal) -> Refusal {
        refusal.in_label(self.index, self.offset)
    }
}

/// `None` means that the framing is wrong, or that the name is the root.
#[inline(always)]
fn windows<K: Kernel>(
    kernel: K,
    name: &[u8],
    sink: &mut impl Sink,
    options: &Options,
) -> Option<Result<(), Refusal>> {
    usually(name.len() <= MAX_WIRE_OCTETS)?;
    let (mut rest, mut index) = (name, 0);
    // The first label that breaks the Bidi rule if the name has a right-to-left one.
    let (mut first_unfit, mut directions) = (None, 0);
    loop {
        let here = Position { index, offset: (name.len() - rest.len() + 1) as u8 };
        let (window, stops) = first_window(kernel, rest)?;
        let mut scan = Scan::of_wire(window, stops, options);
        rest = rest.get(scan.len() + 1..)?;
        let (is_last, mut unfit) = (rest == [0], scan.bidi_doubts);
        if scan.left != 0 {
            let labels = &mut ALabels::new(window);
            while scan.left != 0 {
                let place = scan.take();
                sink.label_at(usize::from(here.offset) + place.start);
                let visited = match ascii::is_ace_prefix(*labels.text.at(place.start)) {
                    true => labels.check(kernel, place, sink, options),
                    false => visit_octets(labels.text.label(place.start, place.end), options),
                };
                let direction = match visited {
                    Ok(direction) => direction,
                    Err(refusal) => {
                        // A fault in the framing comes before any other, and may lie further on.
                        usually(is_last || framing::reaches_root(kernel, rest))?;
                        return Some(Err(here.of(&scan, place.start).place(refusal)));
                    }
                };
                unfit = unfit & !place.bytes | u64::from(direction & DOUBTFUL != 0) << place.start;
                directions |= direction;
            }
        }
        if usually(unfit == 0).is_none() && first_unfit.is_none() {
            first_unfit = Some(here.of(&scan, scan.start_of(unfit)));
        }
        if is_last {
            break;
        }
        index += stops.count_ones() as u8;
    }
    match first_unfit.filter(|_| directions & RIGHT_TO_LEFT != 0) {
        Some(position) => {
            bidi_fault(name, position, options).map(|it| Err(position.place(it.into())))
        }
        None => Some(Ok(())),
    }
}

/// Checks a label that is no A-label, and returns its direction as [`ALabels::check`] does.
#[inline(never)]
fn visit_octets(label: &[u8], options: &Options) -> Result<u8, Refusal> {
    label::check_ascii(label, options)?;
    let is_unfit =
        options.checks(check::BIDI_NAME) && bidi::check(label, options.unicode()).is_err();
    Ok(if is_unfit { DOUBTFUL } else { 0 })
}

/// What is wrong with a label that is unfit for a name with a right-to-left label.
#[inline(never)]
fn bidi_fault(name: &[u8], position: Position, options: &Options) -> Option<Fault> {
    let (before, rest) = name.split_at_checked(position.offset.into())?;
    let label = rest.get(..usize::from(*before.last()?))?;
    let Some(digits) = ascii::strip_ace_prefix(label) else {
        return bidi::check(label, options.unicode()).err();
    };
    let slots = &mut [0; MAX_LABEL_OCTETS];
    let mut decoded = CodePoints::new(slots);
    punycode::decode_into(digits, &mut decoded, ascii::lower_case).ok()?;
    bidi::check(decoded.get(), options.unicode()).err().map(Fault::of_whole_label)
}
