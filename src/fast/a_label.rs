//! An A-label of letters, digits and inner hyphens.

use idnaprops_rules::layout::CharFlags;

use super::label::{self, Gathered};
use super::radix::{Radix, divide};
use super::window::{Padded, WIDTH};
use super::{Miss, Passed, utf8};
use crate::buffer::CodePoints;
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

/// Where [`decode`] gave up.
#[derive(Clone, Copy)]
enum Stuck {
    /// At the number that starts here.
    Number {
        at: u8,
        bias: u8,
    },
    /// At this value for a code point.
    Value(u32),
    Elsewhere,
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
            let decoded = decode(kernel, text, place, &mut slots);
            let usual = decoded.ok().and_then(|(count, seen)| {
                let flags = |at: usize| Some(properties::lookup(*slots.get(at)?)?.0);
                let gathered =
                    Gathered { seen, paired: seen, ends: [flags(0)?, flags(count - 1)?] };
                Some((count, label::usual(&slots, count, gathered, options.unicode())?))
            });
            let (count, direction) = match usual {
                Some(usual) => usual,
                None => unusual(text, place, decoded.map(|(count, _)| count), &mut slots, options)?,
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
) -> Result<(usize, u16), Stuck> {
    let values = text.window(kernel).digit_values().store();
    let first = start + ACE_PREFIX.len();
    // A delimiter with nothing before it is no Punycode.
    (last_hyphen != first).then_some(()).ok_or(Stuck::Elsewhere)?;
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
        let number = radix.read(*values.at(at)).filter(|(_, digit_count)| at + digit_count <= end);
        let (delta, digit_count) =
            number.ok_or(Stuck::Number { at: at as u8, bias: radix.bias })?;
        at += digit_count;
        len += 1;
        let rounds = divide(i + delta, len).ok_or(Stuck::Elsewhere)?;
        n += rounds;
        let index = (i + delta - rounds * len as u32) as usize % WIDTH;
        if len > LANES && index < LANES {
            slots.copy_within(index + LANES..index + 2 * LANES, index + LANES + 1);
        }
        slots.copy_within(index..index + LANES, index + 1);
        slots[index] = n;
        seen |= properties::lookup(n).ok_or(Stuck::Value(n))?.0;
        if at == end {
            return Ok((len, seen));
        }
        i = index as u32 + 1;
        radix = Radix::after(delta, len, len == basic + 1).ok_or(Stuck::Elsewhere)?;
    }
}

/// Asks the plain rules. If [`decode`] got stuck, it asks the plain decoder about that step first,
/// which spares a flood of random labels a second decoding.
#[inline(never)]
fn unusual(
    text: &Padded,
    Place { start, end, .. }: Place,
    decoded: Result<usize, Stuck>,
    slots: &mut Slots,
    options: &Options,
) -> Result<(usize, u8), Miss> {
    let bytes =
        |from: usize| text.at::<WIDTH>(from).get(..end.wrapping_sub(from)).unwrap_or_default();
    let suspect = match decoded {
        Ok(len) => slots.iter().take(len).try_for_each(|&n| punycode::character(n).map(drop)),
        Err(Stuck::Value(n)) => punycode::character(n).map(drop),
        Err(Stuck::Number { at, bias }) => {
            punycode::read_number(&mut bytes(at.into()).iter(), bias.into()).map(drop)
        }
        Err(Stuck::Elsewhere) => Ok(()),
    };
    let len = suspect.and_then(|()| {
        decoded.or_else(|_| {
            let mut label = CodePoints::new(slots);
            punycode::decode_into(bytes(start + ACE_PREFIX.len()), &mut label, lower_case)?;
            Ok(label.get().len())
        })
    });
    let len = len.or(Err(Miss::Refused(Rule::Punycode.into())))?;
    let direction = label::unusual(slots.get(..len).unwrap_or_default(), options)
        .map_err(|fault| Miss::Refused(fault.of_whole_label()))?;
    Ok((len, direction))
}
