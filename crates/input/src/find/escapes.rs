//! Undoes the escapes that logs, JSON, URLs and HTML put in a name.

use idnaprops_text::word::starts_in_any_case;

/// What some bytes of a text stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Character(char),
    /// A byte that is not UTF-8, which is a letter in some legacy encoding.
    Legacy(u8),
    /// A character that a DNS server wrote as octets, and so belongs to a label whatever it is.
    Octets(char),
    /// Markup that a reader of the text does not see.
    Nothing,
}

use Meaning::{Character, Legacy, Nothing, Octets};

/// A meaning, and how many bytes it takes.
type Decoded = (Meaning, usize);

/// What an escaped line end or tab is read as. It ends a word.
const BREAK: Meaning = Character('\n');

/// The longest name of an HTML entity has 31 letters.
const MAX_ENTITY_BYTES: usize = 33;

/// Each level of quoting doubles a backslash. No more than three levels are undone.
const MAX_BACKSLASHES: usize = 8;

/// How reports on threats write a dot, so that the name does not become a link.
const HARMLESS_DOTS: [&[u8]; 5] = [b"[.]", b"(.)", b"{.}", b"[dot]", b"(dot)"];

const WORD_BREAK_TAGS: [&[u8]; 3] = [b"<wbr>", b"<wbr/>", b"<wbr />"];

/// Whether a byte is one of the usual ones that start no escape.
#[inline]
pub(super) fn is_literal(byte: u8) -> bool {
    byte.is_ascii_lowercase() | matches!(byte, b'-'..=b':')
}

/// The meaning of the first bytes of `text`, which is not empty.
pub(super) fn first(text: &[u8]) -> Decoded {
    let escaped = match text[0] {
        b'%' => percent(text),
        b'\\' => backslash(text),
        b'&' => entity(text),
        // Syslog writes a control character in octal.
        b'#' => matches!(text, [_, b'0', b'0'..=b'3', b'0'..=b'7', ..])
            .then(|| Some((Character(char::from_u32(number(&text[1..4], 8)?)?), 4)))
            .flatten(),
        b'[' | b'(' | b'{' => one_of(&HARMLESS_DOTS, text).map(|length| (Character('.'), length)),
        b'<' => one_of(&WORD_BREAK_TAGS, text).map(|length| (Nothing, length)),
        0x80.. => utf8(text, |rest| Some((*rest.first()?, 1))).or(Some((Legacy(text[0]), 1))),
        _ => None,
    };
    escaped.unwrap_or((Character(text[0].into()), 1))
}

fn one_of(choices: &[&[u8]], text: &[u8]) -> Option<usize> {
    choices.iter().find(|it| starts_in_any_case(text, it)).map(|it| it.len())
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    let add = |sum: u32, &digit: &u8| {
        sum.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?)
    };
    digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())
}

/// The character whose UTF-8 starts `text`, where `byte` reads one byte and gives its length.
fn utf8(text: &[u8], byte: impl Fn(&[u8]) -> Option<(u8, usize)>) -> Option<Decoded> {
    let (mut bytes, mut length) = ([0; 4], 0);
    for count in 1..=bytes.len() {
        let (next, taken) = byte(&text[length..])?;
        (bytes[count - 1], length) = (next, length + taken);
        match str::from_utf8(&bytes[..count]) {
            Ok(whole) => return Some((Character(whole.chars().next()?), length)),
            Err(error) if error.error_len().is_some() => break,
            Err(_) => {}
        }
    }
    None
}

/// `%C3%BC`, or `%25C3%25BC` in a URL inside another.
fn percent(text: &[u8]) -> Option<Decoded> {
    let byte = |text: &[u8]| {
        let at = |start: usize| Some((number(text.get(start..start + 2)?, 16)? as u8, start + 2));
        text.starts_with(b"%").then_some(())?;
        text.starts_with(b"%25").then(|| at(3)).flatten().or_else(|| at(1))
    };
    utf8(text, byte).or_else(|| byte(text).map(|(byte, length)| (Legacy(byte), length)))
}

/// The number in an escape: backslashes, `prefix`, and so many digits.
fn numbered(text: &[u8], prefix: &[u8], digits: usize, radix: u32) -> Option<(u32, usize)> {
    let start = backslashes(text);
    let rest = text[start..].strip_prefix(prefix).filter(|_| start > 0)?;
    Some((number(rest.get(..digits)?, radix)?, start + prefix.len() + digits))
}

fn backslashes(text: &[u8]) -> usize {
    text.iter().take(MAX_BACKSLASHES).take_while(|&&byte| byte == b'\\').count()
}

fn backslash(text: &[u8]) -> Option<Decoded> {
    let start = backslashes(text);
    let bytes = |prefix, digits, radix| {
        utf8(text, |rest| {
            let (value, length) = numbered(rest, prefix, digits, radix)?;
            Some((value.try_into().ok()?, length))
        })
    };
    let character = |(value, length)| Some((Character(char::from_u32(value)?), length));
    let escaped = match text[start..] {
        [b'u' | b'x', b'{', ref rest @ ..] => {
            let digits = rest.iter().take(7).position(|&byte| byte == b'}');
            digits.and_then(|count| character((number(&rest[..count], 16)?, start + count + 3)))
        }
        [b'u', ..] => utf16(text),
        [b'U', ..] => numbered(text, b"U", 8, 16).and_then(character),
        // Python and JavaScript write Latin-1 this way too.
        [b'x', ..] => bytes(b"x", 2, 16).or_else(|| character(numbered(text, b"x", 2, 16)?)),
        // DNS servers count in decimal, and C in octal. No first byte of UTF-8 fits both.
        [b'0'..=b'9', ..] => match bytes(b"", 3, 10) {
            Some((Character(it), length)) if !it.is_ascii_control() => Some((Octets(it), length)),
            decimal => decimal.or_else(|| bytes(b"", 3, 8)).or_else(|| {
                let (value, length) = numbered(text, b"", 3, 10)?;
                Some((value.try_into().map_or(BREAK, Legacy), length))
            }),
        },
        [b'n' | b'r' | b't', ..] if start % 2 == 1 => Some((BREAK, start + 1)),
        [b'e', b'[', ..] => Some((Character('\u{1B}'), start + 1)),
        [mark @ (b'.' | b'-' | b'_' | b'/'), ..] => Some((Character(mark.into()), start + 1)),
        _ => None,
    };
    escaped.or(Some((Character('\\'), start)))
}

/// `\u00FC`, or a pair of surrogates.
fn utf16(text: &[u8]) -> Option<Decoded> {
    let (first, length) = numbered(text, b"u", 4, 16)?;
    if let Some(character) = char::from_u32(first) {
        return Some((Character(character), length));
    }
    let pair = numbered(&text[length..], b"u", 4, 16).and_then(|(second, more)| {
        let character = char::decode_utf16([first as u16, second as u16]).next()?.ok()?;
        Some((Character(character), length + more))
    });
    pair.or(Some((Character(char::REPLACEMENT_CHARACTER), length)))
}

/// `&uuml;` or `&#252;`. HTML lets a number end without its semicolon.
fn entity(text: &[u8]) -> Option<Decoded> {
    let is_numbered = text.get(1) == Some(&b'#');
    let is_hex = is_numbered && matches!(text.get(2), Some(b'x' | b'X'));
    let start = 1 + usize::from(is_numbered) + usize::from(is_hex);
    let radix = if is_hex {
        16
    } else if is_numbered {
        10
    } else {
        36
    };
    let is_part = |byte: &&u8| char::from(**byte).is_digit(radix);
    let end = start + text[start..].iter().take(MAX_ENTITY_BYTES).take_while(is_part).count();
    let is_closed = text.get(end) == Some(&b';');
    (is_closed || is_numbered).then_some(())?;
    let whole = [str::from_utf8(&text[..end]).ok()?, ";"].concat();
    let decoded = html_escape::decode_html_entities(&whole);
    let character = decoded.chars().next().filter(|_| decoded != whole)?;
    Some((Character(character), end + usize::from(is_closed)))
}
