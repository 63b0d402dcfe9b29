//! Opens a file as UTF-8, however it was saved: packed with gzip, or in another encoding.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use idnaprops_text::list::is_comment;
use idnaprops_text::{NotText, filled_lines};

use crate::appended::AppendedText;
use crate::error::{Error, Result};
use crate::gzip::Unpacked;
use crate::warnings::{Notice, Observer};

pub(crate) const STANDARD_INPUT: &str = "-";

/// How much of a file shows its format.
const SAMPLE_BYTES: usize = 64 << 10;
/// A sample that has only comments grows to this size.
const MAX_SAMPLE_BYTES: usize = 4 << 20;

type Reader = Box<dyn Read + Send>;

/// Whether a path means standard input.
pub(crate) fn is_standard_input(path: &Path) -> bool {
    [STANDARD_INPUT, "/dev/stdin", "/dev/fd/0"].iter().any(|name| path.as_os_str() == *name)
}

/// How a file was saved.
#[derive(Clone, Copy, Debug)]
pub struct Saving {
    /// Its encoding.
    pub encoding: &'static Encoding,
    /// The byte order mark that it starts with, or nothing.
    pub mark: &'static [u8],
    /// Whether it is packed with gzip.
    pub is_packed: bool,
}

impl Saving {
    fn new(head: &[u8], legacy: Option<&'static Encoding>, is_packed: bool) -> io::Result<Self> {
        let shown = idnaprops_text::detect(head).map_err(|kind| {
            let subject = if is_packed { "what gzip holds " } else { "" };
            io::Error::other(format!("{subject}{}", kind.message()))
        })?;
        let mark = if head.starts_with(shown.mark()) { shown.mark() } else { b"" };
        let encoding = match shown {
            idnaprops_text::Encoding::Utf8 => legacy.filter(|_| mark.is_empty()).unwrap_or(UTF_8),
            idnaprops_text::Encoding::Utf16Le => UTF_16LE,
            idnaprops_text::Encoding::Utf16Be => UTF_16BE,
        };
        Ok(Self { encoding, mark, is_packed })
    }
}

/// An open file. UTF-8 passes through as it is, damage included, for the library to name.
pub struct Opened {
    /// The path as given.
    pub path: PathBuf,
    /// The file's name in reports.
    pub name: Arc<str>,
    /// How it was saved.
    pub saving: Saving,
    pub(crate) reader: Reader,
}

impl Opened {
    /// `legacy` is the encoding of a file that shows none.
    pub fn new(
        path: &Path,
        legacy: Option<&'static Encoding>,
        observer: &Arc<dyn Observer>,
    ) -> Result<Self> {
        let is_piped = path == Path::new(STANDARD_INPUT);
        let name: Arc<str> =
            if is_piped { "<stdin>".into() } else { path.to_string_lossy().into() };
        let open = || {
            let raw: Reader =
                if is_piped { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
            let counter = observer.clone();
            let counted = watched(raw, move |bytes| counter.has_read(bytes.len() as u64));
            let (head, rest, is_packed) = unpack(counted)?;
            let saving = Saving::new(&head, legacy, is_packed)?;
            let mut body: Reader =
                Box::new(Cursor::new(head[saving.mark.len()..].to_vec()).chain(rest));
            if [UTF_16LE, UTF_16BE].contains(&saving.encoding) {
                let search = AppendedText::new(saving.encoding == UTF_16BE);
                body = watched(body, warn_of_appended_text(search, name.clone(), observer.clone()));
            }
            if saving.encoding != UTF_8 {
                let encoding = Some(saving.encoding);
                body = Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(body));
            }
            io::Result::Ok((saving, body))
        };
        let (saving, reader) = open().map_err(|cause| Error::in_file(&name, cause))?;
        Ok(Self { path: path.to_owned(), name, saving, reader })
    }

    /// The first lines, which are still to be read afterwards. On a pipe, this waits for them.
    pub fn sample(&mut self) -> Vec<u8> {
        let mut size = SAMPLE_BYTES;
        loop {
            let sample = self.peek(size, size);
            if !has_only_comments(&sample) || size >= MAX_SAMPLE_BYTES {
                return sample;
            }
            size *= 4;
        }
    }

    /// [`Self::sample`], but only as much as has arrived, unless that is all comments.
    pub fn arrived(&mut self) -> Vec<u8> {
        let sample = self.peek(1, SAMPLE_BYTES);
        // Without a space, it may be an odd name from a program that now waits for the answer.
        if has_only_comments(&sample) && sample.contains(&b' ') { self.sample() } else { sample }
    }

    /// Waits for `least` bytes, and gives up to `most`, less any line that this cuts in two.
    fn peek(&mut self, least: usize, most: usize) -> Vec<u8> {
        let (mut sample, mut length, mut failure) = (vec![0; most], 0, None);
        while length < least {
            match self.reader.read(&mut sample[length..]) {
                Ok(0) => break,
                Ok(more) => length += more,
                Err(cause) => {
                    failure = Some(cause);
                    break;
                }
            }
        }
        sample.truncate(length);
        // A terminal gives the end of its input only once.
        let has_ended = length < least;
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        let rest = rest.take(if has_ended { 0 } else { u64::MAX });
        self.reader = Box::new(Cursor::new(sample.clone()).chain(Deferred(failure)).chain(rest));
        if length == most {
            sample.truncate(memchr::memrchr2(b'\n', b'\r', &sample).unwrap_or(length));
        }
        sample
    }
}

fn has_only_comments(sample: &[u8]) -> bool {
    filled_lines(sample).all(is_comment)
}

/// An error that is met again once the bytes before it have been read.
struct Deferred(Option<io::Error>);

impl Read for Deferred {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// A reader that shows a function all that it reads.
struct Watched<F>(Reader, F);

fn watched(reader: Reader, watch: impl FnMut(&[u8]) + Send + 'static) -> Reader {
    Box::new(Watched(reader, watch))
}

impl<F: FnMut(&[u8])> Read for Watched<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&length| self.1(&buffer[..length]))
    }
}

/// Warns, once, if what is read as UTF-16 turns out to have other text in it.
fn warn_of_appended_text(
    mut search: AppendedText,
    file: Arc<str>,
    observer: Arc<dyn Observer>,
) -> impl FnMut(&[u8]) {
    let mut has_warned = false;
    move |bytes| {
        if !has_warned && search.is_shown_by(bytes) {
            has_warned = true;
            let message = &"this file is UTF-16, but part of it is ASCII or UTF-8; \
                            names in that part, and perhaps after it, are not read";
            observer.notice(&Notice { file: Some(&file), line: 0, is_warning: true, message });
        }
    }
}

/// The first bytes of a file's content, the rest of it, and whether gzip had packed it.
fn unpack(mut raw: Reader) -> io::Result<(Vec<u8>, Reader, bool)> {
    let head = read_head(&mut raw)?;
    if idnaprops_text::detect(&head) != Err(NotText::Gzip) {
        return Ok((head, raw, false));
    }
    let mut content: Reader = Box::new(Unpacked::new(Cursor::new(head).chain(raw)));
    Ok((read_head(&mut content)?, content, true))
}

fn read_head(reader: &mut Reader) -> io::Result<Vec<u8>> {
    let (mut head, mut block) = (Vec::new(), [0; 4096]);
    // A pipe may split a byte order mark, but a short first line must not wait for a second.
    while head.len() < 4 && !head.contains(&b'\n') {
        match reader.read(&mut block)? {
            0 => break,
            length => head.extend_from_slice(&block[..length]),
        }
    }
    Ok(head)
}
