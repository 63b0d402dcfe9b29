//! Checks many names in one call.
//!
//! Every name gets a glance, without a call of its own. If many are left, and the kernel has
//! vectors of numbers, those whose only unusual labels are A-labels are decoded together in
//! [`Lanes`]. Whatever is still in doubt is decided alone, so each verdict is that of a single call.

use super::answer::Answer;
use super::decoder::Start;
use super::door::{Door, apart, is_open};
use super::kernel::best::with_best;
use super::kernel::words::Words;
use super::kernel::{Kernel, usually};
use super::lanes::{Kinds, Lanes, MAX_NAMES};
use super::letters::{LEFT_TO_RIGHT, RIGHT_TO_LEFT};
use super::name::labels_of;
use super::scan::Scan;
use super::window::{WIDTH, Window, below};
use super::wire;
use crate::error::Error;
use crate::options::{Options, check};
use crate::syntax::ascii;
use crate::walk::task::{Input, Task};

/// Fewer names than this are quicker alone than in lanes.
const MIN_FOR_LANES: usize = 16;
/// Lanes can only say "valid", so a flood of bad names would be decoded twice. This many names are
/// decided first, and if all are refused, the rest are decided alone too.
const SAMPLE: usize = 2;

/// Decides as many names as there are `slots`. `report` puts a name's verdict in its slot.
#[inline(always)]
pub fn check_all<T: Task, N: AsRef<[u8]>, S>(
    names: &[N],
    options: &Options,
    slots: &mut [S],
    report: impl Fn(&N, &mut S, Result<(), Error>) + Copy,
) {
    for (names, slots) in names.chunks(MAX_NAMES).zip(slots.chunks_mut(MAX_NAMES)) {
        with_best!(|kernel| kernel.call(
            names,
            *options,
            slots,
            #[inline(always)]
            |kernel, names, options, slots| {
                let (mut left, mut count) = ([0; MAX_NAMES], 0);
                for (number, (name, slot)) in names.iter().zip(&mut *slots).enumerate() {
                    match kernel.glance::<T>(name.as_ref(), &mut (), &options) {
                        Answer::Valid => report(name, slot, Ok(())),
                        Answer::Refused(error) => report(name, slot, Err(error)),
                        Answer::Unsure => {
                            (left[count % MAX_NAMES], count) = (number as u8, count + 1)
                        }
                    }
                }
                if count > 0 {
                    let left = left.get(..count).unwrap_or_default();
                    finish::<T, N, S>(kernel, names, left, &options, slots, report);
                }
            }
        ));
    }
}

/// Decides the names with the numbers in `left`.
#[inline(never)]
fn finish<T: Task, N: AsRef<[u8]>, S>(
    kernel: impl Kernel,
    names: &[N],
    left: &[u8],
    options: &Options,
    slots: &mut [S],
    report: impl Fn(&N, &mut S, Result<(), Error>),
) {
    let name = |number: u8| names.get(usize::from(number)).map_or(&[][..], AsRef::as_ref);
    let mut decide = |number: &u8, is_vouched_for: bool| {
        let verdict = match is_vouched_for {
            true => Ok(()),
            false => apart::<T>(kernel, name(*number), (), options).verdict,
        };
        let number = usize::from(*number);
        if let Some((name, slot)) = names.get(number).zip(slots.get_mut(number)) {
            report(name, slot, verdict);
        }
        verdict.is_ok()
    };
    let (sample, rest) = left.split_at_checked(SAMPLE).unwrap_or((left, &[]));
    let is_promising = sample.iter().filter(|number| decide(number, false)).count() > 0;
    let mut kinds = [0; MAX_NAMES];
    if is_promising && left.len() >= MIN_FOR_LANES && is_open(options) {
        kernel.call(
            rest,
            *options,
            &mut kinds,
            #[inline(always)]
            |kernel, left, options, kinds| {
                if let Some(words) = kernel.numbers() {
                    in_lanes::<T, _>(kernel, words, name, left, &options, kinds);
                }
            },
        );
    }
    rest.iter().for_each(|number| _ = decide(number, kinds[usize::from(*number)] != 0));
}

/// Fills `kinds` for the names with the numbers in `left`. Those that are surely valid get a bit.
#[inline(always)]
pub(super) fn in_lanes<'a, T: Task, K: Kernel>(
    kernel: K,
    words: impl Words,
    name: impl Fn(u8) -> &'a [u8],
    left: &[u8],
    options: &Options,
    kinds: &mut Kinds,
) {
    let (mut lanes, mut left) = (Lanes::new(), left.iter().copied());
    while left.len() > 0 {
        while lanes.has_room()
            && let Some(number) = left.next()
        {
            let queued = queue::<T, _>(kernel, name(number), number, &mut lanes, options);
            kinds[usize::from(number)] = queued.unwrap_or(0);
        }
        decode(kernel, words, &mut lanes, kinds);
    }
}

/// This is a function of its own, so that text and wire names share its code.
#[inline(always)]
fn decode(kernel: impl Kernel, words: impl Words, lanes: &mut Lanes, kinds: &mut Kinds) {
    kernel.call_apart(
        words,
        lanes,
        kinds,
        #[inline(always)]
        |_, words, lanes, kinds| lanes.decode(words, kinds),
    );
}

/// Puts a name's A-labels in lanes. If all else about it is valid, it returns the kinds of letter
/// that those labels may all be made of.
#[inline(always)]
fn queue<T: Task, K: Kernel>(
    kernel: K,
    name: &[u8],
    number: u8,
    lanes: &mut Lanes,
    options: &Options,
) -> Option<u8> {
    usually(name.len() < WIDTH)?;
    let (labels, window, mut scan);
    if T::INPUT == Input::Wire {
        let stops;
        (window, stops) = wire::first_window(kernel, name)?;
        scan = Scan::of_wire_in_a_batch(window, stops, options);
        labels = name.get(1..)?;
        usually(labels.get(scan.len()..) == Some(&[0]))?;
    } else {
        labels = labels_of::<T>(name, options);
        window = Window::load(kernel, labels);
        scan =
            Scan::of_text(window, window.equal(b'.') & below(labels.len()), labels.len(), options)?;
    }
    let spares_bidi = !options.checks(check::BIDI_NAME) | (scan.bidi_doubts == 0);
    let mut kinds = LEFT_TO_RIGHT | if spares_bidi { RIGHT_TO_LEFT } else { 0 };
    let offset = lanes.keep_name(window, labels.len());
    while scan.left != 0 {
        let place = scan.take();
        usually((scan.non_ascii | scan.unclean) & place.bytes == 0)?;
        usually(ascii::is_ace_prefix(*labels.get(place.start..)?.first_chunk()?))?;
        let start = Start::of(place, scan.hyphens)?;
        kinds &= start.kinds();
        lanes.push(start, offset, number);
    }
    Some(kinds)
}
