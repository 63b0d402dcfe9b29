//! An A-label of letters, digits and inner hyphens.

use idnaprops_rules::layout::CharFlags;

use super::label::{self, Gathered};
use super::radix::{Radix, divide};
use super::window::{Padded, WIDTH};
use super::{Miss, Passed, utf8};
use crate::buffer::CodePoints;
use crate::error::Fault;
use crate::kernel::{Kernel, LANES};
use crate::label::{ACE_PREFIX, lower_case};
use crate::punycode::{self, INITIAL_N};
use crate::{Options, Rule, properties};

/// The code points, with room to move a block of them from any place.
type Slots = [u32; WIDTH + LANES];

/// Where an A-label is in its window.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub start: usize,
    pub last_hyphen: usize,
    pub end: usize,
}

/// Checks the label and, given `out`, writes its U-label there.
#[inline(always)]
pub(super) fn process<K: Kernel>(
    kernel: K,
    text: &Padded,
    place: Place,
    out: Option<&mut [u8]>,
    options: &Options,
) -> Result<Passed, Miss> {
    // Apart, or its masks would be hoisted out of the loop over labels, and every name would pay.
    kernel.run(
        #[inline(always)]
        move || {
            let mut slots: Slots = [0; WIDTH + LANES];
            let usual = decode(kernel, text, place, &mut slots).and_then(|(len, seen)| {
                let direction =
                    label::usual(slots.get(..len)?, Gathered { seen, paired: seen }, options);
                Some((len, direction.filter(|_| !label::may_be_reserved(&slots))))
            });
            let (count, direction) = match usual {
                Some((count, Some(direction))) => (count, direction),
                _ => unusual(text, place, usual.map(|(count, _)| count), &mut slots, options)?,
            };
            let len = match out {
                Some(out) => utf8::write(&slots, count, out).ok_or(Miss::Unsure)?,
                None => 0,
            };
            Ok(Passed { len: len as u16, direction })
        },
    )
}

/// RFC 3492 section 6.2. Returns the label's length, and every flag that it has or may have.
#[inline(always)]
fn decode<K: Kernel>(
    kernel: K,
    text: &Padded,
    Place { start, last_hyphen, end }: Place,
    slots: &mut Slots,
) -> Option<(usize, u16)> {
    let values = text.window(kernel).digit_values().store();
    let first = start + ACE_PREFIX.len();
    // A delimiter with nothing before it is no Punycode.
    (last_hyphen != first).then_some(())?;
    let basic = last_hyphen.saturating_sub(first);
    for block in 0..=usize::from(basic > LANES) {
        let ascii = text.at::<LANES>(first + block * LANES);
        for (slot, &byte) in slots[block * LANES..].iter_mut().zip(ascii) {
            *slot = u32::from(byte | 0x20);
        }
    }
    let mut seen = if basic > 0 { CharFlags::BIDI_L } else { 0 };
    let (mut at, mut len) = (last_hyphen + 1, basic);
    let (mut n, mut i, mut radix) = (INITIAL_N, 0, Radix::INITIAL);
    loop {
        let (delta, digit_count) = radix.read(*values.at(at))?;
        at += digit_count;
        (at <= end).then_some(())?;
        len += 1;
        let rounds = divide(i + delta, len)?;
        n += rounds;
        let index = (i + delta - rounds * len as u32) as usize % WIDTH;
        if len > LANES && index < LANES {
            slots.copy_within(index + LANES..index + 2 * LANES, index + LANES + 1);
        }
        let moved: [u32; LANES] = *slots[index..].first_chunk()?;
        *slots[index + 1..].first_chunk_mut()? = moved;
        slots[index] = n;
        seen |= properties::lookup(n)?.0;
        if at == end {
            return Some((len, seen));
        }
        i = index as u32 + 1;
        radix = Radix::after(delta, len, len == basic + 1)?;
    }
}

/// Asks the plain rules, and the plain decoder too unless the label is `decoded` to characters.
#[inline(never)]
fn unusual(
    text: &Padded,
    Place { start, end, .. }: Place,
    decoded: Option<usize>,
    slots: &mut Slots,
    options: &Options,
) -> Result<(usize, u8), Miss> {
    let is_text = |&len: &usize| slots.iter().take(len).all(|&n| char::from_u32(n).is_some());
    let len = match decoded.filter(is_text) {
        Some(len) => len,
        None => {
            let digits = text.at::<WIDTH>(start).get(ACE_PREFIX.len()..end - start);
            let mut label = CodePoints::new(slots);
            punycode::decode_into(digits.unwrap_or_default(), &mut label, lower_case)
                .or(Err(Miss::Refused(Rule::Punycode.into())))?;
            label.get().len()
        }
    };
    match label::unusual(slots.get(..len).unwrap_or_default(), options) {
        Ok(direction) => Ok((len, direction)),
        Err(Miss::Refused(fault)) => Err(Miss::Refused(Fault { position: None, ..fault })),
        Err(other) => Err(other),
    }
}
