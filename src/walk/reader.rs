//! The second half of the label reader: maps a label if asked, decodes an A-label, and keeps each
//! code point's place in the input.

use idnaprops_derivation::rfc5892::Property;

use super::split::RawLabel;
use crate::buffer::{CodePoints, Full};
use crate::error::{Error, Fault, Rule};
use crate::limits::MAX_LABEL_CODE_POINTS;
use crate::options::{Flags, Options, check};
use crate::syntax::{ascii, punycode, utf8};
use crate::unicode::normalize::{self, CODE_POINT, TAG_SHIFT};
use crate::unicode::version::UnicodeVersion;
use crate::unicode::{derived, mapping};

/// Memory to read labels of up to `LEN` code points in. 63 hold any label that fits the DNS, unless
/// it must be normalized. A label never needs more than [`MAX_LABEL_CODE_POINTS`].
pub struct LabelRoom<const LEN: usize> {
    code_points: [u32; LEN],
    spare: [u32; LEN],
    offsets: [Offset; LEN],
}

impl<const LEN: usize> LabelRoom<LEN> {
    /// Room that can be used for one label after another.
    #[inline]
    pub const fn new() -> Self {
        const { assert!(LEN <= MAX_LABEL_CODE_POINTS) };
        Self { code_points: [0; LEN], spare: [0; LEN], offsets: [[0; 2]; LEN] }
    }

    #[inline]
    pub(super) fn scratch(&mut self) -> Scratch<'_> {
        let Self { code_points, spare, offsets } = self;
        Scratch { code_points, spare, offsets }
    }
}

impl<const LEN: usize> Default for LabelRoom<LEN> {
    fn default() -> Self {
        Self::new()
    }
}

/// A [`LabelRoom`] of any size, so that the code below is compiled once.
pub(super) struct Scratch<'a> {
    code_points: &'a mut [u32],
    spare: &'a mut [u32],
    offsets: &'a mut [Offset],
}

/// A `u16`, kept as bytes so that the same memory can hold ASCII text. That saves stack.
type Offset = [u8; 2];

/// Where each code point starts in its label.
#[derive(Clone, Copy, Debug)]
enum Offsets<'a> {
    OneByteEach,
    Listed(&'a [Offset]),
    /// The list has moved to the spare room, since the label was mapped to ASCII.
    Moved(&'a [u32]),
}

/// What a label turned out to be, after any mapping.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content<'a> {
    /// No IDN: ASCII text, or the octets of a wire label. It may be empty.
    Ascii(&'a [u8]),
    /// Text with a code point that is not ASCII.
    Unicode(&'a [u32]),
    /// ASCII text or a wire label that starts with `xn--`.
    Encoded {
        /// The label, with its prefix.
        text: &'a [u8],
        /// What it decodes to, with ASCII in lower case.
        decoded: Result<&'a [u32], punycode::Error>,
    },
    /// Unicode text that did not fit in the room.
    TooLong,
}

/// A label that has been read. No rule has been applied to it, but those that reading needs.
#[derive(Clone, Copy, Debug)]
pub struct Label<'a> {
    /// What it holds.
    pub content: Content<'a>,
    /// The first fault that reading met: bad UTF-8, NUL, a code point that mapping would hide from
    /// an older Unicode version, or `xn--` before Unicode text. Reading goes on past it.
    pub flaw: Option<Error>,
    /// Where the label starts in the input.
    offset: usize,
    offsets: Offsets<'a>,
}

impl Label<'_> {
    /// Each code point, after its offset in the input. An A-label gives those that it decodes to,
    /// all at the label's own offset; if it does not decode, it gives its ASCII.
    pub fn code_points(&self) -> impl Iterator<Item = (usize, u32)> {
        let (octets, code_points): (&[u8], &[u32]) = match self.content {
            Content::Ascii(text) | Content::Encoded { text, decoded: Err(_) } => (text, &[]),
            Content::Unicode(all) | Content::Encoded { decoded: Ok(all), .. } => (&[], all),
            Content::TooLong => (&[], &[]),
        };
        let all = octets.iter().map(|&octet| octet.into()).chain(code_points.iter().copied());
        all.enumerate().map(|(position, code_point)| (self.offset_of(position), code_point))
    }

    /// The offset in the input of the code point at `position`.
    pub fn offset_of(&self, position: usize) -> usize {
        self.offset
            + match (self.content, self.offsets) {
                (Content::Encoded { decoded: Ok(_), .. }, _) => 0,
                (_, Offsets::OneByteEach) => position,
                (_, Offsets::Listed(all)) => listed(all, position) as usize,
                (_, Offsets::Moved(all)) => all.get(position).map_or(0, |&it| it as usize),
            }
    }
}

impl<'a> RawLabel<'a> {
    /// Reads the label. Text is mapped and normalized if the options say so.
    #[inline]
    pub fn read<'b, const LEN: usize>(&self, room: &'b mut LabelRoom<LEN>) -> Label<'b>
    where
        'a: 'b,
    {
        self.read_in(room.scratch()).0
    }

    /// [`Self::read`], which also gives back the part of the room that the label does not use.
    pub(super) fn read_in(self, scratch: Scratch<'a>) -> (Label<'a>, CodePoints<'a>) {
        let Scratch { code_points, spare, offsets } = scratch;
        let (mut text, mut spare) = (CodePoints::new(code_points), CodePoints::new(spare));
        let mut label = Label {
            content: Content::TooLong,
            flaw: None,
            offset: self.offset,
            offsets: Offsets::OneByteEach,
        };
        if self.is_wire || self.bytes.is_ascii() {
            let nul = self.bytes.iter().position(|&byte| !self.is_wire && byte == 0);
            label.flaw = nul.map(|at| Error::new(Rule::Nul, self.index, self.offset + at));
            label.content = read_ascii(self.bytes, text);
        } else if self.read_unicode(&mut label.flaw, &mut text, &mut spare, offsets).is_ok() {
            if ascii::is_ascii(text.get()) {
                let len = text.get().len();
                spare.clear();
                (0..len).for_each(|position| _ = spare.push(listed(offsets, position)));
                label.offsets = Offsets::Moved(spare.into_slice());
                let mapped = offsets.as_flattened_mut().get_mut(..len).unwrap_or_default();
                mapped.iter_mut().zip(text.get()).for_each(|(byte, &unit)| *byte = unit as u8);
                label.content = read_ascii(mapped, text);
                return (label, CodePoints::new(&mut []));
            }
            if ascii::strip_ace_prefix(text.get()).is_some() {
                label.flaw.get_or_insert(Error::new(Rule::Punycode, self.index, self.offset));
            }
            (label.content, label.offsets) =
                (Content::Unicode(text.into_slice()), Offsets::Listed(offsets));
        }
        (label, spare)
    }

    /// Fills `text` with the label's code points, and `offsets` with where each starts.
    fn read_unicode(
        &self,
        flaw: &mut Option<Error>,
        text: &mut CodePoints<'_>,
        spare: &mut CodePoints<'_>,
        offsets: &mut [Offset],
    ) -> Result<(), Full> {
        let maps = self.options.checks(check::MAP);
        let transitional = self.options.flags().intersects(Flags::TRANSITIONAL);
        for (offset, character) in utf8::characters(self.bytes) {
            if let Some(fault) = flaw_in(character, &self.options) {
                flaw.get_or_insert(fault.placed(self.index, self.offset + offset));
            }
            let mut push = |code_point: u32| {
                let slot = offsets.get_mut(text.get().len()).ok_or(Full)?;
                *slot = u16::try_from(offset).or(Err(Full))?.to_ne_bytes();
                text.push(code_point)
            };
            let code_point = character.unwrap_or(char::REPLACEMENT_CHARACTER.into());
            if maps { mapping::map(code_point, transitional, push) } else { push(code_point) }?;
        }
        if maps && !normalize::is_nfc(text.get()) {
            normalize_with_offsets(text, spare, offsets)?;
        }
        Ok(())
    }
}

fn listed(offsets: &[Offset], position: usize) -> u32 {
    offsets.get(position).map_or(0, |&offset| u16::from_ne_bytes(offset).into())
}

/// RFC 5891 section 5.3, and UTS #46 section 4, step 4.
fn read_ascii<'a>(text: &'a [u8], mut room: CodePoints<'a>) -> Content<'a> {
    let Some(digits) = ascii::strip_ace_prefix(text) else { return Content::Ascii(text) };
    let decoded = punycode::decode_into(digits, &mut room, ascii::lower_case);
    Content::Encoded { text, decoded: decoded.map(|()| room.into_slice()) }
}

#[inline]
fn flaw_in(character: Option<u32>, options: &Options) -> Option<Fault> {
    match character {
        None => Some(Rule::Utf8.into()),
        Some(0) => Some(Rule::Nul.into()),
        // The mapping is always the newest, and could turn a code point that the chosen version
        // lacks into one that it has.
        Some(code_point) => (options.checks(check::MAP)
            && options.unicode() != UnicodeVersion::NEWEST
            && derived::classify_in(code_point, options.unicode()) == Property::Unassigned)
            .then(|| Fault { code_point, ..Rule::Unassigned.into() }),
    }
}

/// Puts `text` into NFC. Each code point carries its old position along, to find its offset again.
#[cold]
fn normalize_with_offsets(
    text: &mut CodePoints<'_>,
    spare: &mut CodePoints<'_>,
    offsets: &mut [Offset],
) -> Result<(), Full> {
    (0..).zip(text.get_mut()).for_each(|(position, unit)| *unit |= position << TAG_SHIFT);
    normalize::normalize(text, spare)?;
    spare.clear();
    for tagged in text.get_mut() {
        spare.push(listed(offsets, (*tagged >> TAG_SHIFT) as usize))?;
        *tagged &= CODE_POINT;
    }
    offsets.iter_mut().zip(spare.get()).for_each(|(slot, &it)| *slot = (it as u16).to_ne_bytes());
    Ok(())
}
