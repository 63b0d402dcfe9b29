//! The names of a zone, as the `domain` crate reads them.

use std::borrow::Cow;

use domain::base::ToName;

use crate::quote::excerpt;
use crate::spelling::{escapes_the_next, is_idn_label};

/// An absolute name.
#[derive(Clone)]
pub(super) struct Name {
    /// As written, with its origin after it.
    pub(super) text: Vec<u8>,
    name: domain::base::Name<Vec<u8>>,
}

impl Name {
    /// Without an origin, a relative name is taken from the root.
    pub(super) fn parse(word: &[u8], origin: Option<&Self>) -> Result<Self, String> {
        let origin = origin.map_or(&b"."[..], |origin| &origin.text);
        let word = &*without_octal(word);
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

    /// Whether this is `other`, however either is written.
    pub(super) fn is(&self, other: &Self) -> bool {
        self.name == other.name
    }

    /// Whether this is `other` or below it.
    pub(super) fn is_within(&self, other: &Self) -> bool {
        self.name.ends_with(&other.name)
    }

    /// The labels without their escapes, from the right, and without the root.
    pub(super) fn labels(&self) -> impl Iterator<Item = &[u8]> {
        self.name.iter().rev().skip(1).map(|label| label.as_slice())
    }

    pub(super) fn depth(&self) -> usize {
        self.name.label_count() - 1
    }

    /// The name of the last `depth` labels.
    pub(super) fn ancestor(&self, depth: usize) -> Self {
        let suffix = self.name.iter_suffixes().nth(self.depth().saturating_sub(depth));
        let name: domain::base::Name<Vec<u8>> = suffix.map_or(self.name.clone(), |it| it.to_name());
        let text = name.fmt_with_dot().to_string().into();
        Self { text, name }
    }

    /// Whether a server would publish bytes above 127 for it. The instance names of DNS-SD are
    /// meant to be so (RFC 6763 section 4.1.1).
    pub(super) fn has_raw_bytes(&self) -> bool {
        !self.name.as_slice().is_ascii()
            && !self.labels().take_while(|label| !is_protocol(label)).all(<[u8]>::is_ascii)
    }

    /// The name less any instance of DNS-SD in Unicode, which is no IDN.
    pub(super) fn without_instance(&self) -> Cow<'_, Self> {
        if self.name.as_slice().is_ascii() {
            return Cow::Borrowed(self);
        }
        let service = self.labels().position(is_protocol).map(|protocol| protocol + 2);
        match service.filter(|&depth| !self.labels().skip(depth).all(<[u8]>::is_ascii)) {
            Some(depth) => Cow::Owned(self.ancestor(depth)),
            None => Cow::Borrowed(self),
        }
    }

    /// Whether any label is an A-label, or Unicode in UTF-8.
    pub(super) fn is_idn(&self) -> bool {
        self.labels().any(|label| is_idn_label(label) && str::from_utf8(label).is_ok())
    }

    /// Whether its bytes are UTF-8, and so were meant as Unicode.
    pub(super) fn is_text(&self) -> bool {
        self.labels().all(|label| str::from_utf8(label).is_ok())
    }
}

pub(super) fn is_protocol(label: &[u8]) -> bool {
    label.eq_ignore_ascii_case(b"_tcp") || label.eq_ignore_ascii_case(b"_udp")
}

/// Route 53 and Windows write escapes in octal. That shows in `\052` for a wildcard, which nobody
/// writes for a 4, and in a number over 255.
fn without_octal(word: &[u8]) -> Cow<'_, [u8]> {
    let is_wildcard = matches!(word.strip_prefix(br"\052"), Some([] | [b'.', ..]));
    if !is_wildcard && !word.windows(2).any(|pair| pair == br"\3") {
        return word.into();
    }
    let (mut decimal, mut rest) = (Vec::new(), word);
    loop {
        let length = match *rest {
            [] => return decimal.into(),
            [b'\\', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', ..] => {
                let value =
                    [high, middle, low].iter().fold(0, |sum, digit| sum * 8 + (digit - b'0'));
                decimal.extend(
                    if value == b'*' { "*".into() } else { format!("\\{value:03}") }.bytes(),
                );
                rest = &rest[4..];
                continue;
            }
            [b'\\', _, ..] => 2,
            _ => 1,
        };
        decimal.extend(&rest[..length]);
        rest = &rest[length..];
    }
}

/// Whether a name ends in a dot that is not escaped.
pub(super) fn is_absolute(word: &[u8]) -> bool {
    word.strip_suffix(b".").is_some_and(|rest| !escapes_the_next(rest))
}

/// Servers take any byte in a name; the library wants all but printable ASCII escaped.
pub(super) fn ascii(word: &[u8]) -> Cow<'_, str> {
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

pub(super) fn quoted(word: &[u8]) -> String {
    format!("\"{}\"", excerpt(word))
}
