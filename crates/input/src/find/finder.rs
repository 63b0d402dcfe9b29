//! Vector searches pass over all text that cannot hold an IDN. Only the stretch around each hit, from
//! one space, comma or double quote to the next, is read character by character.

use std::ops::Range;

use idnaprops_text::word::starts_in_any_case;
use memchr::memmem;

use super::escapes::{self, Meaning};
use super::rule::{Context, Kind};
use super::top_level::Ending;
use super::units::{self, Unit};
use super::words::{self, Word};

const STRAY_PREFIX: &str = "xn-- stands inside a word here, which is not read as an IDN";
const BINARY: &str = "this is no plain text; a name that is packed or encoded in it is not found";
/// The warning about a part of a mail that is met outside a mail, or in one that is not decoded.
pub const ENCODED: &str = "this part of a mail is encoded, and the names in it are not found";

/// What a search meets.
pub enum Sighting<'a> {
    /// A name, or a doubtful word.
    Name(Found<'a>),
    /// The offset of something that may hide one, and the warning to give.
    Obstacle(usize, &'static str),
}

/// A name or a doubtful word in a text.
pub struct Found<'a> {
    /// The name without escapes, in the form and letter case that it is written in.
    pub name: &'a [u8],
    /// How sure it is that this is a name.
    pub kind: Kind,
    /// Whether it lies inside the word that was found before it, and is another reading of that.
    pub is_part: bool,
    /// Where the name stands in the text.
    pub span: Range<usize>,
    /// Its characters. This is empty if the text has the name without any escape.
    units: &'a [Unit],
}

impl Found<'_> {
    /// False for a doubtful word that cannot end in a top-level domain, such as `café.txt`.
    pub fn may_be_a_name(&self) -> bool {
        let last = self.name.rsplit(|&byte| byte == b'.').next().unwrap_or_default();
        self.kind != Kind::Doubtful || Ending::of(&String::from_utf8_lossy(last)).is_possible()
    }

    /// Where these bytes of the name stand in the text.
    pub fn span_of(&self, part: Range<usize>) -> Range<usize> {
        let (mut offset, mut span) = (0, self.span.start + part.start..self.span.start + part.end);
        for unit in self.units {
            if offset == part.start {
                span.start = unit.start;
            }
            offset += if unit.legacy_byte.is_some() { 1 } else { unit.character.len_utf8() };
            if offset == part.end {
                span.end = unit.end;
            }
        }
        span
    }
}

/// What a text must have where it holds an IDN, or hides one.
#[derive(Clone, Copy)]
enum Sign {
    Prefix,
    WrappedPrefix,
    NotAscii,
    Escape,
    Nul,
    EncodedPart,
    EncodedWord,
    /// A dot, or the end of what stands for one, as in `[.]` and `(3)`. It is looked for only where
    /// names of plain ASCII are wanted.
    Dot,
}

const SIGNS: [Sign; 8] = [
    Sign::Prefix,
    Sign::WrappedPrefix,
    Sign::NotAscii,
    Sign::Escape,
    Sign::Nul,
    Sign::EncodedPart,
    Sign::EncodedWord,
    Sign::Dot,
];

/// A search. It keeps its buffers from one text to the next.
pub struct Finder {
    hyphens: memmem::Finder<'static>,
    wrapped_hyphen: memmem::Finder<'static>,
    encoded_part: memmem::Finder<'static>,
    encoded_word: memmem::Finder<'static>,
    units: Vec<Unit>,
    name: Vec<u8>,
    wants_ascii: bool,
}

impl Default for Finder {
    fn default() -> Self {
        Self {
            hyphens: memmem::Finder::new("--"),
            wrapped_hyphen: memmem::Finder::new("-<wbr"),
            encoded_part: memmem::Finder::new("ncoding:"),
            encoded_word: memmem::Finder::new("=?"),
            units: Vec::new(),
            name: Vec::new(),
            wants_ascii: false,
        }
    }
}

/// Whether a byte can be in no name and in no escape, so that a text may be cut there.
pub(crate) fn is_gap(byte: u8) -> bool {
    matches!(byte, b'\0' | b'\t'..=b'\r' | b' ' | b'"' | b',')
}

impl Finder {
    /// A search for IDNs and, if `wants_ascii`, for names of plain ASCII too.
    pub fn new(wants_ascii: bool) -> Self {
        Self { wants_ascii, ..Self::default() }
    }

    /// Calls `visit` for each IDN in `text`, in order.
    pub fn find(&mut self, text: &[u8], mut visit: impl FnMut(Sighting<'_>)) {
        // One search rules out three signs in most logs.
        let has_rare_bytes = memchr::memchr3(0, b'<', b'?', text).is_some();
        let mut hits = SIGNS.map(|sign| match sign {
            Sign::Nul | Sign::WrappedPrefix | Sign::EncodedWord if !has_rare_bytes => text.len(),
            Sign::Dot if !self.wants_ascii => text.len(),
            _ => self.next(sign, text, 0),
        });
        let mut done = 0;
        loop {
            let first = (0..SIGNS.len()).min_by_key(|&index| hits[index]).unwrap_or(0);
            let at = hits[first];
            let obstacle = match SIGNS[first] {
                _ if at == text.len() => return,
                Sign::Nul => BINARY,
                Sign::EncodedPart | Sign::EncodedWord => ENCODED,
                Sign::Prefix | Sign::WrappedPrefix | Sign::NotAscii | Sign::Escape | Sign::Dot => {
                    if at >= done {
                        done = self.stretch(text, at, &mut visit);
                    }
                    hits[first] = self.next(SIGNS[first], text, done);
                    continue;
                }
            };
            // One warning of each kind is enough.
            hits[first] = text.len();
            visit(Sighting::Obstacle(at, obstacle));
        }
    }

    /// The offset of the next `sign` from `start` on, or else the length of `text`.
    fn next(&self, sign: Sign, text: &[u8], mut start: usize) -> usize {
        while let Some(rest) = text.get(start..) {
            let distance = match sign {
                Sign::Prefix => self.hyphens.find(rest),
                Sign::WrappedPrefix => self.wrapped_hyphen.find(rest),
                Sign::NotAscii => Some(encoding_rs::Encoding::ascii_valid_up_to(rest)),
                Sign::Escape => memchr::memchr3(b'%', b'\\', b'&', rest),
                Sign::Nul => memchr::memchr(0, rest),
                Sign::Dot => memchr::memchr3(b'.', b')', b']', rest),
                Sign::EncodedPart => self.encoded_part.find(rest),
                Sign::EncodedWord => self.encoded_word.find(rest),
            };
            let Some(at) = distance.map(|distance| start + distance) else { break };
            if is_real(sign, &text[..at], &text[at..]) {
                return at;
            }
            start = at + 1;
        }
        text.len()
    }

    /// Reads the stretch between two gaps that holds the offset `at`, and returns its end.
    fn stretch(&mut self, text: &[u8], at: usize, visit: &mut impl FnMut(Sighting<'_>)) -> usize {
        // The one escape with a space in it is `<wbr />`.
        let parts = |&at: &usize| is_gap(text[at]) && !text[..at].ends_with(b"<wbr");
        let start = (0..at).rev().find(parts).map_or(0, |gap| gap + 1);
        let end = (at..text.len()).find(parts).unwrap_or(text.len());
        if let Some(name) = words::bare_name(&text[start..end], at - start) {
            let span = start..start + name.len();
            visit(Sighting::Name(Found {
                name,
                kind: Kind::Name,
                is_part: false,
                span,
                units: &[],
            }));
            return end;
        }
        let Self { units, name, wants_ascii, .. } = self;
        units::read(&text[..end], start, units);
        let stretch = &text[start..end];
        let has_drive = has_drive_letter(stretch);
        // A converted label would not match the length that Windows writes before it, and in a
        // path of Windows `\t` is no escape.
        let is_fragile =
            units::has_counted_labels(stretch) || has_drive || stretch.starts_with(br"\\");
        let surest = if is_fragile { Kind::Fragile } else { Kind::Name };
        let context = Context { units, rest: &text[end..], has_drive, wants_ascii: *wants_ascii };
        let mut word_end = 0;
        words::find(&context, &mut |word| match word {
            Word::StrayPrefix(index) => visit(Sighting::Obstacle(units[index].start, STRAY_PREFIX)),
            Word::Name(range, kind) => {
                let is_part = range.start < word_end;
                word_end = word_end.max(range.end);
                let units = &units[range];
                name.clear();
                units.iter().for_each(|unit| unit.write(name));
                visit(Sighting::Name(Found {
                    name,
                    kind: kind.max(surest),
                    is_part,
                    span: units[0].start..units[units.len() - 1].end,
                    units,
                }));
            }
        });
        end
    }
}

/// Whether a stretch holds the start of a path of Windows, such as `C:\`.
fn has_drive_letter(stretch: &[u8]) -> bool {
    let is_drive = |before: &[u8]| {
        let word = before.rsplit(|byte| !byte.is_ascii_alphanumeric()).next();
        matches!(word, Some([b'A'..=b'Z' | b'a'..=b'z']))
    };
    memchr::memchr_iter(b':', stretch)
        .any(|colon| stretch.get(colon + 1) == Some(&b'\\') && is_drive(&stretch[..colon]))
}

/// Whether the hit between `before` and `rest` is what `sign` looks for.
fn is_real(sign: Sign, before: &[u8], rest: &[u8]) -> bool {
    match sign {
        Sign::WrappedPrefix | Sign::NotAscii | Sign::Nul => true,
        Sign::Dot => rest.get(1).is_some_and(|next| next.is_ascii_alphabetic() || *next == b'}'),
        // A colour or a tag may stand between `xn` and its hyphens.
        Sign::Prefix => matches!(before.last(), Some(b'n' | b'N' | b'm' | b'K' | b'>')),
        Sign::Escape => match escapes::first(rest).0 {
            Meaning::Character(it) | Meaning::Octets(it) => {
                !it.is_ascii() || matches!(it, 'n' | 'N' | '-' | '.')
            }
            Meaning::Legacy(_) => true,
            Meaning::Nothing => false,
        },
        Sign::EncodedPart => {
            let value = rest["ncoding:".len()..rest.len().min(40)].trim_ascii_start();
            starts_in_any_case(value, b"base64") || starts_in_any_case(value, b"quoted-printable")
        }
        // RFC 2047 section 2: the name of a character set, and then B or Q.
        Sign::EncodedWord => {
            let mut parts = rest[2..rest.len().min(40)].split(|&byte| byte == b'?');
            matches!((parts.nth(1), parts.next()), (Some([b'B' | b'b' | b'Q' | b'q']), Some(_)))
        }
    }
}
