//! Reads one label of the input as code points, and finds a code point's place in it again.

use idnaprops_rules::rfc5892::Property;

use crate::buffer::{Full, Scratch};
use crate::error::Fault;
use crate::normalize::{self, TAG_SHIFT};
use crate::options::check;
use crate::{Flags, Options, Rule, UnicodeVersion, properties, utf8, uts46};

const REPLACEMENT: u32 = char::REPLACEMENT_CHARACTER as u32;

/// One label, as the caller gave it.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub bytes: &'a [u8],
    /// Where the label starts in the input.
    pub offset: usize,
    /// The bytes are the octets of a wire label, not UTF-8.
    pub is_wire: bool,
}

/// A fault that reading found, and its offset in the label.
pub(crate) type Flaw = (Fault, usize);

impl Source<'_> {
    /// Whether each byte is one unit of the label, so that there is nothing to read.
    pub fn is_octets(&self) -> bool {
        self.is_wire || self.bytes.is_ascii()
    }

    /// The one flaw that ASCII text can have.
    pub fn nul(&self) -> Option<Flaw> {
        let text = if self.is_wire { &[] } else { self.bytes };
        text.iter().position(|&byte| byte == 0).map(|offset| (Rule::Nul.into(), offset))
    }

    /// Fills the scratch label, mapped and normalized if the options say so. Reading goes on past
    /// the first flaw, since ToUnicode always gives its text.
    pub fn read(&self, options: &Options, scratch: &mut Scratch<'_>) -> Result<Option<Flaw>, Full> {
        let flaw = self.read_characters(options, scratch, false)?;
        if options.checks(check::MAP) && !normalize::is_nfc(scratch.label.get()) {
            normalize::normalize(scratch)?;
        }
        Ok(flaw)
    }

    /// With `tagged`, each code point carries the position that it had before normalization.
    fn read_characters(
        &self,
        options: &Options,
        Scratch { label, .. }: &mut Scratch<'_>,
        tagged: bool,
    ) -> Result<Option<Flaw>, Full> {
        let mut first_flaw = None;
        label.clear();
        for (offset, character) in utf8::characters(self.bytes) {
            let code_point = character.unwrap_or(REPLACEMENT);
            let flaw = match character {
                None => Some(Rule::Utf8.into()),
                Some(0) => Some(Rule::Nul.into()),
                // The mapping is the newest, and must not hide what an older version lacks.
                _ if options.checks(check::MAP) && is_too_new(code_point, options) => {
                    Some(Fault { code_point, ..Rule::Unassigned.into() })
                }
                _ => None,
            };
            first_flaw = first_flaw.or(flaw.map(|fault| (fault, offset)));
            each_mapped(code_point, options, |mapped| {
                let tag = if tagged { label.get().len() as u32 } else { 0 };
                label.push(tag << TAG_SHIFT | mapped)
            })?;
        }
        Ok(first_flaw)
    }

    /// The offset in the label of the character that [`Self::read`] put at `position`. Only an
    /// error needs it, so it is worked out again here and not kept; this spoils the scratch label.
    #[cold]
    pub fn offset_of(
        &self,
        position: usize,
        options: &Options,
        scratch: &mut Scratch<'_>,
    ) -> usize {
        if self.is_octets() {
            return position;
        }
        let mut left = position;
        if options.checks(check::MAP)
            && self.read_characters(options, scratch, false).is_ok()
            && !normalize::is_nfc(scratch.label.get())
            && self.read_characters(options, scratch, true).is_ok()
            && normalize::normalize(scratch).is_ok()
        {
            left =
                scratch.label.get().get(position).map_or(0, |tagged| tagged >> TAG_SHIFT) as usize;
        }
        let mut count_down = |_| left.checked_sub(1).map(|fewer| left = fewer).ok_or(());
        let mut characters = utf8::characters(self.bytes);
        let found = characters.find(|&(_, character)| {
            each_mapped(character.unwrap_or(REPLACEMENT), options, &mut count_down).is_err()
        });
        found.map_or(0, |(offset, _)| offset)
    }
}

fn is_too_new(code_point: u32, options: &Options) -> bool {
    options.unicode() != UnicodeVersion::NEWEST
        && properties::classify_in(code_point, options.unicode()) == Property::Unassigned
}

#[inline]
fn each_mapped<E>(
    code_point: u32,
    options: &Options,
    mut emit: impl FnMut(u32) -> Result<(), E>,
) -> Result<(), E> {
    if options.checks(check::MAP) {
        uts46::map(code_point, options.flags().intersects(Flags::TRANSITIONAL), emit)
    } else {
        emit(code_point)
    }
}
