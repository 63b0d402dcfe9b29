//! The parts of a record, as the `domain` crate reads them.

use std::borrow::Cow;

use domain::base::iana::{Class, Rtype};
use domain::base::name::Name;
use domain::base::scan::IterScanner;
use domain::rdata::{A, Aaaa, Mx, Ns, Srv};

use crate::output::text::excerpt;

/// Types that servers take and the library does not: one of RFC 1348, and vendors' own.
const OTHER_TYPES: [&[u8]; 4] = [b"NSAP-PTR", b"ALIAS", b"ANAME", b"LUA"];

/// An absolute name.
#[derive(Clone)]
pub(super) struct Owner {
    /// As written, with its origin after it.
    pub(super) text: Vec<u8>,
    name: Name<Vec<u8>>,
}

impl Owner {
    /// Without an origin, a relative name is taken from the root.
    pub(super) fn parse(word: &[u8], origin: Option<&Self>) -> Result<Self, String> {
        let origin = origin.map_or(&b"."[..], |origin| &origin.text);
        let text = match word {
            b"" => return Err("a name is empty".into()),
            b"@" => origin.to_vec(),
            _ if is_absolute(word) => word.to_vec(),
            _ if origin == b"." => [word, origin].concat(),
            _ => [word, b".", origin].concat(),
        };
        match ascii(&text).parse() {
            Ok(name) => Ok(Self { text, name }),
            Err(cause) => Err(format!("{} is no domain name: {cause}", quoted(word))),
        }
    }

    /// Whether this is `apex` or below it; no apex is the root.
    pub(super) fn is_within(&self, apex: Option<&Self>) -> bool {
        apex.is_none_or(|apex| self.name.ends_with(&apex.name))
    }

    /// The label directly below `apex`.
    pub(super) fn label_below(&self, apex: Option<&Self>) -> Option<&[u8]> {
        let depth = apex.map_or(1, |apex| apex.name.label_count());
        self.name.iter().rev().nth(depth).map(|label| label.as_slice())
    }
}

/// Whether a name ends in a dot that is not escaped.
pub(super) fn is_absolute(word: &[u8]) -> bool {
    let Some(rest) = word.strip_suffix(b".") else { return false };
    rest.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 0
}

/// Seconds, or BIND's notation with units, such as `1h30m`.
pub(super) fn is_time(word: &[u8]) -> bool {
    word.first().is_some_and(u8::is_ascii_digit)
        && word.iter().all(|byte| byte.is_ascii_digit() || b"smhdwSMHDW".contains(byte))
}

/// Reads what follows the owner, and gives the record's type if the library knows it.
pub(super) fn check(words: &[&[u8]]) -> Result<Option<Rtype>, String> {
    let is_class = |word: &[u8]| Class::from_bytes(word).is_some();
    let (class_and_time, rest) = words
        .split_at(words.iter().take(2).take_while(|word| is_time(word) || is_class(word)).count());
    let [rtype, data @ ..] = rest else { return Err("the record has no type".into()) };
    if OTHER_TYPES.iter().any(|other| other.eq_ignore_ascii_case(rtype)) {
        return Ok(None);
    }
    let rtype =
        Rtype::from_bytes(rtype).ok_or_else(|| format!("{} is no record type", quoted(rtype)))?;
    let is_internet = |word: &&[u8]| Class::from_bytes(word).is_none_or(|class| class == Class::IN);
    // RFC 3597's generic form fits any type.
    if class_and_time.iter().all(is_internet) && data.first().is_none_or(|word| word != b"\\#") {
        check_data(rtype, data).map_err(|cause| format!("bad {rtype} record: {cause}"))?;
    }
    Ok(Some(rtype))
}

/// Only addresses and names are checked. For other types servers accept more notations than the
/// library does, and none of them bears on the owner.
fn check_data(rtype: Rtype, data: &[&[u8]]) -> Result<(), String> {
    let mut scanner = IterScanner::<_, Vec<u8>>::new(data.iter().map(|word| ascii(word)));
    let scanned = match rtype {
        Rtype::A => A::scan(&mut scanner).map(drop),
        Rtype::AAAA => Aaaa::scan(&mut scanner).map(drop),
        Rtype::NS | Rtype::CNAME | Rtype::DNAME | Rtype::PTR => Ns::scan(&mut scanner).map(drop),
        Rtype::MX => Mx::scan(&mut scanner).map(drop),
        Rtype::SRV => Srv::scan(&mut scanner).map(drop),
        _ => return Ok(()),
    };
    scanned.map_err(|cause| cause.to_string())?;
    if scanner.is_exhausted() { Ok(()) } else { Err("it has too many fields".into()) }
}

/// Servers take any byte in a name; the library wants all but printable ASCII escaped.
fn ascii(word: &[u8]) -> Cow<'_, str> {
    if let Some(plain) = str::from_utf8(word).ok().filter(|_| word.iter().all(u8::is_ascii_graphic))
    {
        return plain.into();
    }
    let mut text = String::new();
    let mut is_escaped = false;
    for &byte in word {
        match byte {
            b'!'..=b'~' => text.push(byte.into()),
            _ if is_escaped => text += &format!("{byte:03}"),
            _ => text += &format!("\\{byte:03}"),
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    text.into()
}

fn quoted(word: &[u8]) -> String {
    format!("\"{}\"", excerpt(word))
}
