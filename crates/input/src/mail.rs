//! Undoes the encodings of a mail (RFC 2045 to 2047), and keeps the numbers of its lines.
//!
//! Whatever cannot be decoded is left as it is, with the header that announces its encoding. The
//! search then meets that header, and warns.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};
use idnaprops_text::is_line_end;
use idnaprops_text::word::starts_in_any_case;
use mailparse::body::Body;
use mailparse::{MailHeaderMap, ParsedMail, parse_mail};

const ATTACHMENT: &str = "this attachment is no text, and is not searched; save it as text";
const CHARSET: &str = "this part's character set is unknown, so it is searched as UTF-8";

const TRANSFER: &str = "content-transfer-encoding";

/// How deep a message may lie inside other messages.
const MAX_NESTING: usize = 10;

/// The library's time grows with the square of a header field, so it gets no larger one to decode.
const MAX_FIELD_BYTES: usize = 8 << 10;

/// Whether a file starts as a message or a mailbox does.
pub(crate) fn is_mail(sample: &[u8]) -> bool {
    const FIELDS: [&str; 8] = [
        TRANSFER,
        "content-type",
        "from",
        "message-id",
        "mime-version",
        "received",
        "return-path",
        "subject",
    ];
    let lines = sample.trim_ascii_start().split(|&byte| is_line_end(byte));
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with(b"From "));
    let mut fields = lines.filter(|line| !line[0].is_ascii_whitespace()).map_while(field_name);
    fields.any(|name| FIELDS.iter().any(|known| name.eq_ignore_ascii_case(known.as_bytes())))
}

fn field_name(line: &[u8]) -> Option<&[u8]> {
    let name = &line[..memchr::memchr(b':', line)?];
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.".contains(byte);
    (name.first()?.is_ascii_alphabetic() && name.iter().all(is_plain)).then_some(name)
}

/// Whether a line after a blank one starts the next message of a mailbox. A sentence may start with
/// "From" too, but has no time of day.
pub(crate) fn starts_a_message(line: &[u8]) -> bool {
    line.starts_with(b"From ")
        && line.windows(3).any(|it| matches!(it, [b'0'..=b'9', b':', b'0'..=b'9']))
}

/// A message with its encodings undone.
pub(crate) struct Decoded<'a> {
    raw: &'a [u8],
    /// How much of `raw` has been dealt with.
    done: usize,
    /// It has as many lines as the message. An encoded part stands whole on its first line.
    pub(crate) text: Vec<u8>,
    /// What to warn of, each with its offset in `text`.
    pub(crate) warnings: Vec<(usize, &'static str)>,
}

impl<'a> Decoded<'a> {
    /// The lines of `raw` end in LF.
    pub(crate) fn new(raw: &'a [u8]) -> Self {
        let mut decoded = Self { raw, done: 0, text: Vec::new(), warnings: Vec::new() };
        if !has_huge_content_field(raw) {
            decoded.message(raw.trim_ascii_start(), 0);
        }
        decoded.replace(raw.len()..raw.len(), b"");
        decoded
    }

    fn message(&mut self, raw: &[u8], depth: usize) {
        let Ok(mail) = parse_mail(raw) else { return };
        for part in mail.parts() {
            let (raw_body, body) = self.body(part);
            for header in &part.headers {
                let value = header.get_value_raw();
                let is_transfer = header.get_key_raw().eq_ignore_ascii_case(TRANSFER.as_bytes());
                if is_transfer && !matches!(body, Content::Undecoded) {
                    self.replace(self.place(value), b"");
                } else if value.len() <= MAX_FIELD_BYTES
                    && value.is_ascii()
                    && memchr::memmem::find(value, b"=?").is_some()
                {
                    self.replace(self.place(value), header.get_value().as_bytes());
                }
            }
            match body {
                Content::Text(text) => self.replace(self.place(raw_body), &text),
                Content::Message if depth < MAX_NESTING => self.message(raw_body, depth + 1),
                _ => {}
            }
        }
    }

    /// A part's body as it is written, and what that holds.
    fn body<'p>(&mut self, part: &'p ParsedMail<'p>) -> (&'p [u8], Content) {
        let (raw, is_base64, is_encoded) = match part.get_body_encoded() {
            Body::Base64(body) => (body.get_raw(), true, true),
            Body::QuotedPrintable(body) => (body.get_raw(), false, true),
            Body::SevenBit(body) | Body::EightBit(body) => (body.get_raw(), false, false),
            Body::Binary(body) => (body.get_raw(), false, false),
        };
        let (kind, subtype) = part.ctype.mimetype.split_once('/').unwrap_or(("text", ""));
        let is_text = matches!(kind, "text" | "message")
            || subtype.ends_with("json")
            || subtype.ends_with("xml");
        // The library takes an encoding that it does not know, or a second one, for none.
        let is_announced = part.headers.get_all_values(TRANSFER).iter().any(|value| {
            [&b"base64"[..], b"quoted"].iter().any(|it| starts_in_any_case(value.as_bytes(), it))
        });
        let content = if !part.subparts.is_empty() || (is_announced && !is_encoded) {
            Content::Undecoded
        } else if kind == "message" && !is_encoded {
            Content::Message
        } else if is_base64 && !is_text {
            if !matches!(kind, "image" | "audio" | "video" | "font") {
                self.warn(part, ATTACHMENT);
            }
            Content::NoText
        } else {
            // The library would drop any byte that should have been encoded and is not.
            let bytes = part.get_body_raw().ok().filter(|_| raw.is_ascii() || !is_encoded);
            let charset = self.charset(part, is_base64);
            match bytes {
                Some(bytes) if charset == UTF_8 => Content::Text(bytes),
                Some(bytes) => Content::Text(charset.decode(&bytes).0.into_owned().into()),
                None => Content::Undecoded,
            }
        };
        (raw, content)
    }

    fn charset(&mut self, part: &ParsedMail<'_>, is_base64: bool) -> &'static Encoding {
        // Mail that claims to be ASCII, and is not, is most often UTF-8.
        let label = Some(&part.ctype.charset).filter(|it| !it.eq_ignore_ascii_case("us-ascii"));
        match label.map(|label| Encoding::for_label_no_replacement(label.as_bytes())) {
            None => UTF_8,
            Some(None) => {
                self.warn(part, CHARSET);
                UTF_8
            }
            // Only base64 can carry UTF-16, whatever a part says.
            Some(Some(encoding)) if is_base64 => encoding,
            Some(Some(encoding)) => encoding.output_encoding(),
        }
    }

    fn warn(&mut self, part: &ParsedMail<'_>, cause: &'static str) {
        let start = self.place(part.raw_bytes).start;
        self.replace(start..start, b"");
        self.warnings.push((self.text.len(), cause));
    }

    /// Where a slice that the library gave lies in the message.
    fn place(&self, part: &[u8]) -> Range<usize> {
        // An empty one may lie anywhere.
        let start = match part {
            [] => self.done,
            _ => part.as_ptr().addr() - self.raw.as_ptr().addr(),
        };
        start..start + part.len()
    }

    /// Copies the message up to `old`, and writes `new` in the place of that.
    fn replace(&mut self, old: Range<usize>, new: &[u8]) {
        let line_ends = |text: &[u8]| memchr::memchr_iter(b'\n', text).count();
        self.text.extend_from_slice(&self.raw[self.done..old.start]);
        self.done = old.end;
        let count = line_ends(&self.raw[old]);
        let keeps_lines = line_ends(new) == count;
        let is_dropped = |byte: u8| byte == b'\r' || (byte == b'\n' && !keeps_lines);
        self.text.extend(new.iter().map(|&byte| if is_dropped(byte) { b' ' } else { byte }));
        self.text.extend(std::iter::repeat_n(b'\n', if keeps_lines { 0 } else { count }));
    }
}

enum Content {
    /// In UTF-8.
    Text(Vec<u8>),
    /// Another message.
    Message,
    /// An image or an attachment.
    NoText,
    /// It has parts of its own, or its encoding is damaged or unknown.
    Undecoded,
}

/// Whether a field that the library decodes unasked, such as Content-Type, is too large for it.
fn has_huge_content_field(message: &[u8]) -> bool {
    let mut field_bytes = None;
    message.split_inclusive(|&byte| byte == b'\n').any(|line| {
        field_bytes = match line {
            [b' ' | b'\t', ..] => field_bytes.map(|bytes| bytes + line.len()),
            _ => starts_in_any_case(line, b"content-").then_some(line.len()),
        };
        field_bytes > Some(MAX_FIELD_BYTES)
    })
}
