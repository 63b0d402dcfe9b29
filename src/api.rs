//! The checks and conversions.

use idnaprops_rules::draft_faltstrom_02::Level;

use crate::buffer::Output;
use crate::kernel::{Kernel, with_best};
use crate::limits::MAX_LABEL_OCTETS;
use crate::name::{Form, Input, process};
use crate::stages::{self, First};
use crate::{Error, Misuse, Options, Rule, RuleSet, UnicodeVersion, utf8, zone};

/// Whether the first stage applies under `$options`, and this method of it says "valid".
macro_rules! first_stage {
    ($options:expr, $method:ident($($argument:expr),*)) => {
        First::under($options).is_some_and(|first| {
            with_best!(|kernel| kernel.run(#[inline(always)] || first.$method(kernel, $($argument),*)))
        })
    };
}

/// Checks one label, given as UTF-8 or as an A-label. A dot is refused.
pub fn check_label(label: &[u8], options: &Options) -> Result<(), Error> {
    if first_stage!(options, check_label(label)) {
        return Ok(());
    }
    stages::check_label(label, options)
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
pub fn check_name(name: &[u8], options: &Options) -> Result<(), Error> {
    if first_stage!(options, check_name(name)) {
        return Ok(());
    }
    stages::check_name(name, options)
}

/// Checks an uncompressed wire name, which ends with its root byte. Its labels are octets: only
/// one that starts with `xn--` is an IDN.
pub fn check_wire(name: &[u8], options: &Options) -> Result<(), Error> {
    if first_stage!(options, check_wire(name)) {
        return Ok(());
    }
    stages::check_wire(name, options)
}

/// Checks a name with the escapes of a zone file, as [`check_wire`] would check its octets. The
/// final dot is optional.
pub fn check_zone_name(name: &[u8], options: &Options) -> Result<(), Error> {
    zone::check(name, options)
}

/// [`check_label`] for a label of at most 63 code points. An error's offset counts code points.
pub fn check_code_points(label: &[u32], options: &Options) -> Result<(), Error> {
    if label.len() > MAX_LABEL_OCTETS {
        return Err(Error::new(Rule::LabelTooLong, 0, 0));
    }
    let mut buffer = [0; 4 * MAX_LABEL_OCTETS];
    let mut text = Output::new(&mut buffer);
    for (position, &code_point) in label.iter().enumerate() {
        if code_point == 0 || char::from_u32(code_point).is_none() {
            let rule = if code_point == 0 { Rule::Nul } else { Rule::Disallowed };
            return Err(Error { code_point, ..Error::new(rule, 0, position) });
        }
        text.code_point(code_point);
    }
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
pub fn to_ascii(name: &[u8], out: &mut [u8], options: &Options) -> Result<usize, Error> {
    if first_stage!(options, convert(name, out)) {
        return Ok(name.len());
    }
    stages::to_ascii(name, out, options)
}

/// The result of a conversion to Unicode, which gives text for display even with an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Converted {
    /// The length of the text, in bytes of UTF-8. If it is above the buffer's, it did not fit.
    pub len: usize,
    /// Whether the name is valid.
    pub verdict: Result<(), Error>,
}

/// Checks a name and writes it for display, with its A-labels decoded.
///
/// A bad A-label stays encoded, except in `uts46`, whose standard decodes it. Bad UTF-8 and NUL
/// show as U+FFFD. What `out` holds beyond the text is unspecified.
///
/// ```
/// let mut out = [0; idnaprops::limits::UNICODE_CAPACITY];
/// let shown = idnaprops::to_unicode(b"xn--s28h.xn--p1ai", &mut out, &Default::default());
/// assert_eq!(&out[..shown.len], "xn--s28h.рф".as_bytes());
/// assert!(shown.verdict.is_err());
/// ```
pub fn to_unicode(name: &[u8], out: &mut [u8], options: &Options) -> Converted {
    if first_stage!(options, convert(name, out)) {
        return Converted { len: name.len(), verdict: Ok(()) };
    }
    stages::to_unicode(name, out, options)
}

/// Checks a wire name and writes it for display, with its final dot. Valid A-labels are decoded,
/// and other octets get the escapes of a zone file. Bytes that are no wire name give no text.
pub fn wire_to_unicode(name: &[u8], out: &mut [u8], options: &Options) -> Converted {
    let outcome = process(name, Input::Wire, Form::Unicode, out, options);
    Converted { len: outcome.len, verdict: outcome.verdict }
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

/// The weakest value that draft-faltstrom-02 gives any code point of `name`, A-labels decoded.
/// An error means that the name cannot be read, or is too long.
pub fn weakest_level(name: &[u8], options: &Options) -> Result<Level, Error> {
    let lenient = options
        .with_rules(RuleSet::DraftFaltstrom02)
        .or_else(|_| Options::default().with_rules(RuleSet::DraftFaltstrom02))
        .and_then(|options| options.with_level(Level::Never));
    let outcome = process(name, Input::Name, Form::Ascii, &mut [], &lenient.unwrap_or(*options));
    outcome.verdict.map(|()| outcome.weakest)
}
