//! The inputs of `classify` and `explain`: text, `U+XXXX` or `U+XXXX..U+YYYY`.

use std::ffi::OsString;
use std::io::Write;
use std::ops::RangeInclusive;

use idnaprops_ucd::CODE_POINTS;

use crate::exit::{Outcome, Result, Stop};
use crate::input::{Entry, InputOptions};
use crate::output::{self, Console, text};
use crate::run;

/// What one input names.
pub(crate) enum Subject<'a> {
    Text(&'a str),
    Ranges(Vec<RangeInclusive<u32>>),
}

impl<'a> Subject<'a> {
    fn parse(entry: &Entry<'a>) -> std::result::Result<Self, String> {
        if let Some(fault) = entry.fault {
            return Err(fault.message.clone());
        }
        let text = str::from_utf8(entry.text).map_err(|_| text::NOT_UTF8)?;
        if without_prefix(text).is_none() {
            return Ok(Self::Text(text));
        }
        text.split_ascii_whitespace()
            .map(range)
            .collect::<std::result::Result<_, _>>()
            .map(Self::Ranges)
    }

    pub(crate) fn for_each(&self, each: impl FnMut(u32) -> Result<()>) -> Result<()> {
        match self {
            Self::Text(text) => text.chars().map(u32::from).try_for_each(each),
            Self::Ranges(ranges) => ranges.iter().cloned().flatten().try_for_each(each),
        }
    }
}

fn without_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("U+").or(text.strip_prefix("u+"))
}

fn range(word: &str) -> std::result::Result<RangeInclusive<u32>, String> {
    let code_point = |part: &str| {
        let digits = without_prefix(part).unwrap_or(part);
        match u32::from_str_radix(digits, 16) {
            Ok(CODE_POINTS..) => Err("the last code point is U+10FFFF"),
            Ok(value) if !digits.starts_with('+') => Ok(value),
            _ => Err("expected U+XXXX or U+XXXX..U+YYYY, in hexadecimal"),
        }
    };
    let (first, last) = word.split_once("..").unwrap_or((word, word));
    let range = code_point(first)?..=code_point(last)?;
    if range.is_empty() { Err("the range runs backwards".into()) } else { Ok(range) }
}

/// Calls `answer` for each argument, or else each line of standard input. An input that cannot be
/// read is reported, the others are answered, and the run ends as misuse.
pub(crate) fn each_subject(
    arguments: &[OsString],
    mut answer: impl FnMut(&Subject<'_>, &mut dyn Write) -> Result<()>,
) -> Result<Outcome> {
    let mut out = output::stdout();
    let mut unread = 0;
    let source = InputOptions::default().names(arguments);
    run::refuse_own_output(source.paths())?;
    source.read(Console::new(&source, true), |batch| {
        for entry in batch.entries() {
            match Subject::parse(&entry) {
                Ok(subject) => answer(&subject, &mut out)?,
                Err(cause) => {
                    out.flush()?;
                    output::warn(format_args!(
                        "{}{}: {cause}",
                        entry.prefix(),
                        text::excerpt(entry.text)
                    ));
                    unread += 1;
                }
            }
        }
        Result::Ok(out.flush()?)
    })?;
    if unread == 0 { Ok(Outcome::Passed) } else { Err(Stop::Reported) }
}
