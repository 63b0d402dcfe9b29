//! A label as code points, and the IDNA2008 checks that stand outside every table.

use crate::limits::LABEL_LENGTH;
use core::fmt::{self, Write};
use idnaprops::{Error, LabelRoom, Options, Profile, RawLabel, Rule, UnicodeVersion};

/// Which rules apply to a label and its variants besides the table's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checks {
    /// None: the label is taken exactly as given.
    TableOnly,
    /// The registration rules of RFC 5891 section 4, in this Unicode version.
    Register(UnicodeVersion),
}

impl Default for Checks {
    fn default() -> Self {
        Self::Register(UnicodeVersion::NEWEST)
    }
}

impl Checks {
    pub(crate) fn apply(self, label: &Label) -> Result<(), Error> {
        let Self::Register(version) = self else { return Ok(()) };
        let register = Options::new(Profile::Register);
        // A variant that happens to spell an A-label must not pass as the label that it encodes.
        idnaprops::check_decoded(
            label.code_points(),
            &register.with_unicode(version).unwrap_or(register),
        )
    }

    /// Whether every label that starts with `prefix` is certain to be refused.
    pub(crate) fn exclude_all_from(self, prefix: &Label) -> bool {
        // Of the Bidi conditions only those on the last character can be met later, and
        // repeating the first character meets them whenever anything does.
        let mut completed = *prefix;
        let Some(&first) = prefix.code_points().first() else { return false };
        completed.push(first)
            && self.apply(&completed).is_err_and(|error| {
                matches!(
                    error.rule,
                    Rule::Disallowed | Rule::Unassigned | Rule::LeadingMark | Rule::Bidi
                )
            })
    }
}

/// Up to 63 code points.
#[derive(Clone, Copy)]
pub struct Label {
    code_points: [u32; LABEL_LENGTH],
    len: usize,
}

impl Label {
    pub(crate) const EMPTY: Self = Self { code_points: [0; LABEL_LENGTH], len: 0 };

    /// Reads a U-label in UTF-8, or an A-label.
    ///
    /// Under [`Checks::Register`] a label that is all ASCII is lower-cased, as that profile does.
    ///
    /// # Errors
    /// The text is empty, too long, not UTF-8, a broken A-label, or a name with a dot.
    #[inline]
    pub fn parse(text: &[u8], checks: Checks) -> Result<Self, Error> {
        let mut label = Self::EMPTY;
        let alone = RawLabel::alone(text, &Options::default())?;
        label.len = idnaprops::decode_label(alone.bytes, &mut label.code_points)?.len();
        if checks != Checks::TableOnly && text.is_ascii() {
            for code_point in label.code_points_mut() {
                if let Ok(byte) = u8::try_from(*code_point) {
                    *code_point = byte.to_ascii_lowercase().into();
                }
            }
        }
        Ok(label)
    }

    /// Where the code point at `position` starts in the text that a label was read from. In an
    /// A-label it has no place of its own, so that is 0.
    #[must_use]
    pub fn offset_in(text: &[u8], position: usize) -> usize {
        let room = &mut LabelRoom::<LABEL_LENGTH>::new();
        let label = RawLabel::whole(text, &Options::default()).read(room);
        label.code_points().nth(position).map_or(0, |(offset, _)| offset)
    }

    /// How many code points of `text` come before the byte at `offset`.
    #[must_use]
    pub fn position_in(text: &[u8], offset: usize) -> usize {
        text.iter().take(offset).filter(|&byte| byte & 0xC0 != 0x80).count()
    }

    /// The label made of these code points, unless there are more than 63.
    #[must_use]
    pub fn from_code_points(code_points: &[u32]) -> Option<Self> {
        let mut label = Self::EMPTY;
        code_points.iter().all(|&code_point| label.push(code_point)).then_some(label)
    }

    /// The code points.
    #[inline]
    #[must_use]
    pub fn code_points(&self) -> &[u32] {
        self.code_points.get(..self.len).unwrap_or_default()
    }

    /// Whether it has only ASCII, and so is no IDN.
    #[must_use]
    pub fn is_ascii(&self) -> bool {
        self.code_points().iter().all(|&code_point| code_point < 0x80)
    }

    /// Appends a code point if there is room.
    pub(crate) fn push(&mut self, code_point: u32) -> bool {
        let Some(slot) = self.code_points.get_mut(self.len) else { return false };
        *slot = code_point;
        self.len += 1;
        true
    }

    pub(crate) fn code_points_mut(&mut self) -> &mut [u32] {
        self.code_points.get_mut(..self.len).unwrap_or_default()
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    pub(crate) fn pop(&mut self) -> Option<u32> {
        self.len = self.len.checked_sub(1)?;
        self.code_points.get(self.len).copied()
    }
}

impl PartialEq for Label {
    fn eq(&self, other: &Self) -> bool {
        self.code_points() == other.code_points()
    }
}

impl Eq for Label {}

impl core::hash::Hash for Label {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.code_points().hash(state);
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_code_points(self.code_points().iter().copied(), f)
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X?}", self.code_points())
    }
}

pub(crate) fn write_code_points(
    mut code_points: impl Iterator<Item = u32>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    code_points.try_for_each(|code_point| {
        f.write_char(char::from_u32(code_point).unwrap_or(char::REPLACEMENT_CHARACTER))
    })
}
