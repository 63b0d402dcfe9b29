//! The kinds of label that RFC 5890 section 2.3 names, and how the two forms of an IDN relate.

use core::ffi::CStr;

use crate::buffer::CodePoints;
use crate::limits::MAX_LABEL_OCTETS;
use crate::{Error, Options, Rule, check_label, label, punycode, utf8};

/// What RFC 5890 section 2.3 calls a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LabelKind {
    /// A host name label: letters, digits and inner hyphens, at most 63.
    NrLdh = 0,
    /// The same, with hyphens in the third and fourth positions but no `xn--`.
    ReservedLdh = 1,
    /// The encoding of a U-label.
    ALabel = 2,
    /// An LDH label that starts with `xn--` and is no A-label.
    FakeALabel = 3,
    /// A non-ASCII label that could be registered.
    ULabel = 4,
    /// Any other ASCII, such as `_dmarc` or `-a`.
    NonLdh = 5,
    /// Anything else that is not ASCII.
    NonAscii = 6,
}

impl LabelKind {
    /// Every kind, by number.
    pub const ALL: [Self; 7] = [
        Self::NrLdh,
        Self::ReservedLdh,
        Self::ALabel,
        Self::FakeALabel,
        Self::ULabel,
        Self::NonLdh,
        Self::NonAscii,
    ];

    /// A short name that never changes.
    pub fn name(self) -> &'static str {
        crate::error::text(self.c_name())
    }

    /// [`Self::name`], for C.
    pub const fn c_name(self) -> &'static CStr {
        match self {
            Self::NrLdh => c"nr-ldh",
            Self::ReservedLdh => c"reserved-ldh",
            Self::ALabel => c"a-label",
            Self::FakeALabel => c"fake-a-label",
            Self::ULabel => c"u-label",
            Self::NonLdh => c"non-ldh",
            Self::NonAscii => c"non-ascii",
        }
    }
}

/// The kind of `label`. RFC 5890 defines A-labels and U-labels by the rules for registration, so
/// only the Unicode version and the rule set of `options` count.
///
/// ```
/// use idnaprops::{LabelKind, Options, label_kind};
/// assert_eq!(label_kind(b"xn--bcher-kva", &Options::default()), LabelKind::ALabel);
/// assert_eq!(label_kind(b"_dmarc", &Options::default()), LabelKind::NonLdh);
/// ```
pub fn label_kind(label: &[u8], options: &Options) -> LabelKind {
    let is_valid = || check_label(label, &options.for_registration()).is_ok();
    let is_ldh = (1..=MAX_LABEL_OCTETS).contains(&label.len())
        && label.iter().all(|&byte| label::is_ldh(byte.into()))
        && !matches!(label, [b'-', ..] | [.., b'-']);
    match label {
        _ if !label.is_ascii() && is_valid() => LabelKind::ULabel,
        _ if !label.is_ascii() => LabelKind::NonAscii,
        _ if !is_ldh => LabelKind::NonLdh,
        _ if label::strip_ace_prefix(label).is_some() => match is_valid() {
            true => LabelKind::ALabel,
            false => LabelKind::FakeALabel,
        },
        [_, _, b'-', b'-', ..] => LabelKind::ReservedLdh,
        _ => LabelKind::NrLdh,
    }
}

/// Checks an A-label, and that it decodes to exactly `u_label` (RFC 5891 section 4.2.1).
///
/// An error's label index is 0 for the A-label and 1 for the U-label, which is never mapped.
pub fn check_pair(a_label: &[u8], u_label: &[u8], options: &Options) -> Result<(), Error> {
    check_label(a_label, options)?;
    // Only on the way to Unicode does the URL Standard look into an A-label.
    crate::to_unicode(a_label, &mut [], options).verdict?;
    if label::strip_ace_prefix(a_label).is_none() || !a_label.is_ascii() {
        return Err(Error::new(Rule::PairMismatch, 0, 0));
    }
    let mut buffer = [0; MAX_LABEL_OCTETS];
    let mut decoded = decode_label(a_label, &mut buffer)?.iter().copied();
    for (offset, character) in utf8::characters(u_label) {
        let code_point = character.ok_or(Error::new(Rule::Utf8, 1, offset))?;
        if decoded.next() != Some(code_point) {
            return Err(Error { code_point, ..Error::new(Rule::PairMismatch, 1, offset) });
        }
    }
    decoded.next().map_or(Ok(()), |_| Err(Error::new(Rule::PairMismatch, 1, u_label.len())))
}

/// The code points of a label that is given as an A-label, in any letter case, or as UTF-8.
///
/// It applies no rule but those that reading needs: UTF-8 without NUL, Punycode that decodes to
/// something other than ASCII, and a length from 1 to 63.
pub fn decode_label<'a>(
    label: &[u8],
    out: &'a mut [u32; MAX_LABEL_OCTETS],
) -> Result<&'a [u32], Error> {
    let refuse = |rule: Rule, offset: usize| Error::new(rule, 0, offset);
    let mut len = 0;
    if let Some(digits) = label::strip_ace_prefix(label) {
        if label.len() > MAX_LABEL_OCTETS {
            return Err(refuse(Rule::LabelTooLong, 0));
        }
        if let Some(offset) = label.iter().position(|&byte| byte == 0) {
            return Err(refuse(Rule::Nul, offset));
        }
        let mut decoded = CodePoints::new(out);
        punycode::decode_into(digits, &mut decoded, label::lower_case)
            .or(Err(refuse(Rule::Punycode, 0)))?;
        let decoded = decoded.into_slice();
        let is_fake = label::is_ascii(decoded);
        return if is_fake { Err(refuse(Rule::FakeALabel, 0)) } else { Ok(decoded) };
    }
    for (offset, character) in utf8::characters(label) {
        *out.get_mut(len).ok_or(refuse(Rule::LabelTooLong, 0))? = match character {
            None => return Err(refuse(Rule::Utf8, offset)),
            Some(0) => return Err(refuse(Rule::Nul, offset)),
            Some(code_point) => code_point,
        };
        len += 1;
    }
    out.get(..len).filter(|_| len > 0).ok_or(refuse(Rule::EmptyLabel, 0))
}
