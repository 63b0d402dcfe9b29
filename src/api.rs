//! The checks and conversions.

use crate::buffer::Buffer;
use crate::error::{Error, Misuse, Rule};
use crate::fast::door::{self, decide};
use crate::fast::{batch, host_name};
use crate::limits::{MAX_LABEL_OCTETS, MAX_WIRE_OCTETS};
use crate::options::Options;
use crate::syntax::kind::LabelKind;
use crate::syntax::{ascii, packet, utf8, zone};
use crate::unicode::version::UnicodeVersion;
use crate::walk::decoded::{check_readable, decode_label};
use crate::walk::idn_labels::IdnLabels;
use crate::walk::name::walk;
use crate::walk::task::{
    CheckLabel, CheckName, CheckWire, Converted, Goal, Input, ToAscii, ToUnicode,
};

/// Checks one label, given as UTF-8 or as an A-label. A dot is refused.
#[inline]
pub fn check_label(label: &[u8], options: &Options) -> Result<(), Error> {
    decide::<CheckLabel>(label, (), options).verdict
}

/// Checks a name, given as UTF-8. It passes exactly when [`to_ascii`] does.
///
/// ```
/// use idnaprops::{Options, Rule, check_name};
/// assert!(check_name("_dmarc.bücher.example".as_bytes(), &Options::default()).is_ok());
/// let error = check_name("www.☃.example".as_bytes(), &Options::default()).unwrap_err();
/// assert_eq!((error.rule, error.code_point), (Rule::Disallowed, 0x2603));
/// assert_eq!((error.label_index, error.offset), (1, 4));
/// ```
#[inline]
pub fn check_name(name: &[u8], options: &Options) -> Result<(), Error> {
    decide::<CheckName>(name, (), options).verdict
}

/// Checks an uncompressed wire name, which ends with its root byte. Its labels are octets: only
/// one that starts with `xn--` is an IDN.
#[inline]
pub fn check_wire(name: &[u8], options: &Options) -> Result<(), Error> {
    decide::<CheckWire>(name, (), options).verdict
}

/// [`check_name`] for as many names as `verdicts` has room for. From a few dozen names on, this is
/// quicker than a call for each.
///
/// ```
/// let mut verdicts = [Ok(()); 2];
/// idnaprops::check_name_array(&["xn--p1ai", "xn--ls8h"], &Default::default(), &mut verdicts);
/// assert_eq!(verdicts.map(|verdict| verdict.is_ok()), [true, false]);
/// ```
pub fn check_name_array(
    names: &[impl AsRef<[u8]>],
    options: &Options,
    verdicts: &mut [Result<(), Error>],
) {
    batch::check_all::<CheckName, _, _>(names, options, verdicts, |_, slot, verdict| {
        *slot = verdict
    });
}

/// [`check_name_array`] for wire names, as [`check_wire`] takes them.
pub fn check_wire_array(
    names: &[impl AsRef<[u8]>],
    options: &Options,
    verdicts: &mut [Result<(), Error>],
) {
    batch::check_all::<CheckWire, _, _>(names, options, verdicts, |_, slot, verdict| {
        *slot = verdict
    });
}

/// Whether a wire name surely has no A-label, so that `lookup` passes it if its framing is right.
/// `false` decides nothing. This is the C header's inline test.
#[inline]
pub fn wire_is_plain(name: &[u8]) -> bool {
    host_name::has_no_hyphen_pair(name)
}

/// A name in a DNS message, as [`check_packet_name`] finds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct PacketName {
    /// Where the name's own bytes stop: after its root, or after its first pointer. It is `None` if
    /// they cannot be read.
    pub end: Option<usize>,
    /// Whether the name is valid. An error's offset counts from the start of the message.
    pub verdict: Result<(), Error>,
}

/// [`check_wire`] for the name at `offset` in a DNS message, following its compression pointers
/// (RFC 1035 section 4.1.4), up to [`MAX_POINTERS`](crate::limits::MAX_POINTERS) of them.
///
/// ```
/// let message = b"\x08xn--ls8h\0\x03www\xC0\x00";
/// let name = idnaprops::check_packet_name(message, 10, &Default::default());
/// let error = name.verdict.unwrap_err();
/// assert_eq!((name.end, error.label_index, error.offset), (Some(16), 1, 1));
/// ```
pub fn check_packet_name(packet: &[u8], offset: usize, options: &Options) -> PacketName {
    let (buffer, mut end) = (&mut [0; MAX_WIRE_OCTETS], None);
    let verdict = packet::expand(packet, offset, buffer, &mut end).and_then(|name| {
        check_wire(name, options).map_err(|error| Error {
            offset: packet::offset_in(packet, offset, error.offset),
            ..error
        })
    });
    PacketName { end, verdict }
}

/// [`check_wire`], and then `inspect` if the name is valid and has an A-label. The labels are
/// decoded only once for both.
///
/// ```
/// let first_letter = |labels: &idnaprops::IdnLabels| labels.iter().next().map(|(at, all)| (at, all[0]));
/// let seen = idnaprops::inspect_wire(b"\x01a\x08xn--p1ai\0", &Default::default(), first_letter)?;
/// assert_eq!(seen, Some(Some((3, 'р'.into()))));
/// # Ok::<(), idnaprops::Error>(())
/// ```
#[inline]
pub fn inspect_wire<T>(
    name: &[u8],
    options: &Options,
    inspect: impl FnOnce(&IdnLabels) -> T,
) -> Result<Option<T>, Error> {
    door::inspect(name, options, inspect)
}

/// Checks a name with the escapes of a zone file, as [`check_wire`] would check its octets. The
/// final dot is optional.
pub fn check_zone_name(name: &[u8], options: &Options) -> Result<(), Error> {
    check_wire(zone::to_wire(name, &mut [0; MAX_WIRE_OCTETS])?, options)
        .map_err(|error| Error { offset: zone::offset_in(name, error.offset), ..error })
}

/// [`check_label`] for a label of at most 63 code points. An error's offset counts code points.
pub fn check_code_points(label: &[u32], options: &Options) -> Result<(), Error> {
    check_readable(label)?;
    let mut buffer = [0; 4 * MAX_LABEL_OCTETS];
    let mut room = &mut buffer[..];
    let mut text = room.output();
    label.iter().for_each(|&code_point| text.code_point(code_point));
    let len = text.len;
    let text = buffer.get(..len).unwrap_or_default();
    check_label(text, options).map_err(|error| {
        let before = utf8::characters(text).take_while(|&(offset, _)| offset < error.offset);
        Error { offset: before.count(), ..error }
    })
}

/// Checks a name and writes its ASCII form. Returns the length of that form; if it is above
/// `out.len()`, the text did not fit. What `out` holds beyond the text is unspecified.
///
/// ```
/// let mut out = [0; idnaprops::limits::ASCII_CAPACITY];
/// let len = idnaprops::to_ascii("bücher.example".as_bytes(), &mut out, &Default::default())?;
/// assert_eq!(&out[..len], b"xn--bcher-kva.example");
/// # Ok::<(), idnaprops::Error>(())
/// ```
#[inline]
pub fn to_ascii(name: &[u8], out: &mut [u8], options: &Options) -> Result<usize, Error> {
    let Converted { len, verdict } = decide::<ToAscii>(name, out, options);
    verdict.map(|()| len)
}

/// Checks a name and writes it for display, with its A-labels decoded.
///
/// A bad A-label stays encoded, except in `uts46`, whose standard decodes it. In `url`, any error
/// leaves the whole name as it was given. Bad UTF-8 and NUL show as U+FFFD. What `out` holds beyond
/// the text is unspecified.
///
/// ```
/// let mut out = [0; idnaprops::limits::UNICODE_CAPACITY];
/// let shown = idnaprops::to_unicode(b"xn--s28h.xn--p1ai", &mut out, &Default::default());
/// assert_eq!(&out[..shown.len], "xn--s28h.рф".as_bytes());
/// assert!(shown.verdict.is_err());
/// ```
#[inline]
pub fn to_unicode(name: &[u8], out: &mut [u8], options: &Options) -> Converted {
    decide::<ToUnicode>(name, out, options)
}

/// Checks a wire name and writes it for display, with its final dot. Valid A-labels are decoded,
/// and other octets get the escapes of a zone file. Bytes that are no wire name give no text.
pub fn wire_to_unicode(name: &[u8], mut out: &mut [u8], options: &Options) -> Converted {
    walk(name, Input::Wire, Goal::Unicode, &mut out.output(), options)
}

/// The oldest Unicode version such that `name` is valid in it and in every later one. The version
/// in `options` plays no part.
///
/// The outer error is for options that have only one version: `uts46`, `url` and the drafts. The
/// inner one is why the newest version refuses the name.
pub fn oldest_version(
    name: &[u8],
    options: &Options,
) -> Result<Result<UnicodeVersion, Error>, Misuse> {
    let mut oldest = UnicodeVersion::NEWEST;
    UnicodeVersion::all().try_for_each(|version| options.with_unicode(version).map(drop))?;
    for version in UnicodeVersion::all().rev() {
        match check_name(name, &options.with_unicode(version)?) {
            Ok(()) => oldest = version,
            Err(error) if version == UnicodeVersion::NEWEST => return Ok(Err(error)),
            Err(_) => break,
        }
    }
    Ok(Ok(oldest))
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
        && label.iter().all(|&byte| ascii::is_ldh(byte.into()))
        && !matches!(label, [b'-', ..] | [.., b'-']);
    match label {
        _ if !label.is_ascii() && is_valid() => LabelKind::ULabel,
        _ if !label.is_ascii() => LabelKind::NonAscii,
        _ if !is_ldh => LabelKind::NonLdh,
        _ if ascii::strip_ace_prefix(label).is_some() => match is_valid() {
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
    to_unicode(a_label, &mut [], options).verdict?;
    if ascii::strip_ace_prefix(a_label).is_none() || !a_label.is_ascii() {
        return Err(Error::new(Rule::PairMismatch, 0, 0));
    }
    compare_forms(a_label, u_label)
}

/// This is a function of its own, so that its buffer and the walk's are not on the stack together.
#[inline(never)]
fn compare_forms(a_label: &[u8], u_label: &[u8]) -> Result<(), Error> {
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
