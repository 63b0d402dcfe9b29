//! Where a rewritten file goes, in the encoding that it came in.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use idnaprops_input::{Opened, Saving};

use super::replacement::Replacement;
use crate::exit::{Result, Stop};
use crate::output;

pub const NOT_PLAIN: &str = "--in-place takes only plain, unpacked files; use --rewrite";
const NOT_UTF8: &str = "it is not UTF-8, so names cannot be written into it in Unicode; \
                        give its --encoding, such as windows-1252";

enum Destination {
    Output(BufWriter<StdoutLock<'static>>),
    /// A failure to make or write the new file matters only if the old one is to be replaced.
    File(io::Result<Box<Replacement>>),
}

pub struct Target {
    name: Arc<str>,
    encoding: &'static Encoding,
    destination: Destination,
    /// Whether the file is only taken to be UTF-8, with no byte order mark to say so.
    is_unmarked_utf8: bool,
    /// What the file has shown so far: bytes that are not UTF-8, or that are in no text.
    is_legacy: bool,
    is_binary: bool,
    /// What has been put into it so far: any name, and one that is not ASCII.
    has_changed: bool,
    has_new_unicode: bool,
}

impl Target {
    pub fn new(file: &Opened, in_place: bool) -> Result<Self> {
        let Saving { encoding, mark, is_packed } = file.saving;
        let refuse = |cause: &dyn Display| Stop::in_file(&file.name, cause);
        // The others have two codes for some characters, so a copy could differ from the file.
        if ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) && !encoding.is_single_byte() {
            return Err(refuse(
                &"this encoding cannot be written back unchanged; convert it to UTF-8",
            ));
        }
        if in_place && is_packed {
            return Err(refuse(&NOT_PLAIN));
        }
        let destination = match in_place {
            true => Destination::File(Replacement::new(&file.path).map(Box::new)),
            false => Destination::Output(output::stdout()),
        };
        let mut target = Self {
            name: file.name.clone(),
            encoding,
            destination,
            is_unmarked_utf8: encoding == UTF_8 && mark.is_empty(),
            is_legacy: false,
            is_binary: false,
            has_changed: false,
            has_new_unicode: false,
        };
        target.write_encoded(mark)?;
        Ok(target)
    }

    /// Learns from a part of the old text, before any name in it is converted. The part must not end
    /// inside a character.
    pub fn inspect(&mut self, text: &[u8]) {
        // Text has no control characters but white space and the escape of a terminal's colours.
        let is_binary = |byte: u8| byte.is_ascii_control() & !matches!(byte, b'\t'..=b'\r' | 0x1B);
        self.is_binary |= text.iter().fold(false, |any, &byte| any | is_binary(byte));
        self.is_legacy |= self.is_unmarked_utf8 && str::from_utf8(text).is_err();
    }

    /// Notes that these texts go into the file, or says why they cannot.
    pub fn admit<'a>(
        &mut self,
        texts: impl Iterator<Item = &'a str>,
    ) -> std::result::Result<(), &'static str> {
        let new: String = texts.collect();
        if self.encoding.is_single_byte() && self.encoding.encode(&new).2 {
            return Err("the file's encoding lacks its letters");
        }
        // A file that is to be replaced is refused as a whole, once it has been read.
        if self.is_legacy && !new.is_ascii() && matches!(self.destination, Destination::Output(_)) {
            return Err("the file is not UTF-8; give its --encoding, such as windows-1252");
        }
        self.has_changed |= !new.is_empty();
        self.has_new_unicode |= !new.is_ascii();
        Ok(())
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if self.encoding == UTF_8 {
            return self.write_encoded(bytes);
        }
        // Decoding puts U+FFFD in the place of damage.
        let text =
            str::from_utf8(bytes).ok().filter(|it| !it.contains(char::REPLACEMENT_CHARACTER));
        let damaged = || format!("it is not all {}, so a copy would differ", self.encoding.name());
        let text = text.ok_or_else(|| Stop::in_file(&self.name, damaged()))?;
        let encoded: Cow<'_, [u8]> = match self.encoding {
            it if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            it => it.encode(text).0,
        };
        self.write_encoded(&encoded)
    }

    fn write_encoded(&mut self, bytes: &[u8]) -> Result<()> {
        match &mut self.destination {
            Destination::Output(out) => Ok(out.write_all(bytes)?),
            Destination::File(file) => {
                if let Ok(new) = file
                    && let Err(cause) = new.write(bytes)
                {
                    *file = Err(cause);
                }
                Ok(())
            }
        }
    }

    /// Prints what has been written, unless it goes to a file.
    pub fn flush(&mut self) -> Result<()> {
        match &mut self.destination {
            Destination::Output(out) => Ok(out.flush()?),
            Destination::File(_) => Ok(()),
        }
    }

    /// Until this is called, a file that is rewritten in place is untouched.
    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        let is_mixed = self.is_legacy && self.has_new_unicode;
        match self.destination {
            Destination::Output(_) if is_mixed => Err(Stop::in_file(&self.name, NOT_UTF8)),
            Destination::Output(_) => Ok(()),
            Destination::File(_) if !self.has_changed => Ok(()),
            Destination::File(_) if self.is_binary => {
                Err(left_alone(&self.name, "it is a binary file, which a conversion would break"))
            }
            Destination::File(_) if is_mixed => Err(left_alone(&self.name, NOT_UTF8)),
            Destination::File(new) => {
                new.and_then(|new| new.commit()).map_err(|cause| left_alone(&self.name, cause))
            }
        }
    }
}

fn left_alone(file: &str, cause: impl Display) -> Stop {
    Stop::in_file(file, format_args!("not replaced: {cause}"))
}
