//! The text of a web page, which has prose after and between its entries too.

use crate::build::Builder;
use crate::diagnostic::{Problem, Result};
use crate::memory::append;
use crate::read::character_name::speaks_of_exceptions;
use crate::read::notation::{Line, after_u_plus, data_lines, leading_code_point};
use crate::read::prose::{self, ENTRY_OR_PROSE, warn_of_unlisted_mention};
use crate::read::{core_table, heading, list};
use alloc::{string::String, vec::Vec};

/// What a web page shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Page {
    /// In their order.
    pub lines: Vec<PageLine>,
    /// Whether `<html>` or `<body>` is never closed, which HTML allows and a broken download causes.
    pub is_left_open: bool,
}

/// A line that a web page shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PageLine {
    /// The line of the file on which it starts, from 1. Several may start on one.
    pub number: u32,
    /// Its text, without a line end. Tabs divide the cells of a row.
    pub text: String,
    /// Whether it stands in `<pre>`, where it is read as the line of a text table would be.
    pub is_preformatted: bool,
}

impl PageLine {
    /// A line with these fields.
    #[must_use]
    pub fn new(number: u32, text: String, is_preformatted: bool) -> Self {
        Self { number, text, is_preformatted }
    }

    fn content(&self) -> Option<Line<'_>> {
        data_lines(&self.text).next().map(|line| Line { number: self.number, ..line })
    }
}

/// Whether a line of text is an entry of a text table, or what is left of one, and not prose.
#[must_use]
pub fn resembles_entry(line: &str) -> bool {
    data_lines(line).next().is_some_and(|line| prose::resembles_entry(line.data))
}

pub(crate) fn read(page: &Page) -> Result<Builder> {
    let (mut builder, lines) = (Builder::new()?, &page.lines);
    if let Some(last) = lines.last().filter(|_| page.is_left_open) {
        builder.line = last.number;
        builder.warn(Problem::Doubtful, "the page has no end tag, and may be cut short", &"")?;
    }
    if let Some(garbled) = lines.iter().find(|line| line.text.contains('\u{FFFD}')) {
        builder.line = garbled.number;
        builder.warn(Problem::Doubtful, "the text is not in the page's encoding", &"")?;
    }
    let whole = joined(lines.iter())?;
    if core_table::recognises(&whole) {
        core_table::read(&whole, &mut builder)?;
    } else {
        read_list(lines, &mut builder)?;
    }
    heading::read(&mut builder)?;
    Ok(builder)
}

fn read_list(lines: &[PageLine], builder: &mut Builder) -> Result<()> {
    let first_entry = lines.iter().position(|line| resembles_entry(&line.text));
    let (preamble, body) = lines.split_at(first_entry.unwrap_or(lines.len()));
    refuse_stray_number(body, builder)?;
    let is_data = |line: &&PageLine| line.is_preformatted || resembles_entry(&line.text);
    list::read(&joined(preamble.iter().chain(body.iter().filter(is_data)))?, builder)?;

    let mut interruption = None;
    for (line, content) in body.iter().filter_map(|line| Some((line, line.content()?))) {
        if !is_data(&line) {
            warn_of_unlisted_mention(&content, builder)?;
            if interruption.is_none() || speaks_of_exceptions(content.data) {
                interruption = Some(content);
            }
        } else if let Some(text) = interruption.take() {
            text_between_entries(&text, builder)?;
        }
    }
    Ok(())
}

/// Where entries have `U+` or stand in `<pre>`, a bare number elsewhere is as likely a year.
fn refuse_stray_number(body: &[PageLine], builder: &mut Builder) -> Result<()> {
    let numbers = || {
        let contents = body.iter().filter_map(|line| Some((line, line.content()?.data)));
        contents.filter(|(_, data)| leading_code_point(data).is_some() && resembles_entry(data))
    };
    let is_bare =
        |(line, data): &(&PageLine, &str)| !line.is_preformatted && after_u_plus(data).is_none();
    match numbers().find(is_bare) {
        Some((line, data)) if !numbers().all(|number| is_bare(&number)) => {
            builder.line = line.number;
            Err(builder.malformed(ENTRY_OR_PROSE).about(data))
        }
        _ => Ok(()),
    }
}

/// Such text may be a mere heading, or say that the code points under it are not allowed.
fn text_between_entries(text: &Line<'_>, builder: &mut Builder) -> Result<()> {
    builder.line = text.number;
    if speaks_of_exceptions(text.data) {
        let cause = "text between the entries may change what those after it mean";
        return Err(builder.malformed(cause).about(text.data));
    }
    builder.warn(Problem::Doubtful, "text between the entries is passed over", &text.data)
}

/// Text with a LF for each line of the file, and a bare CR between lines that start on one.
fn joined<'a>(lines: impl Iterator<Item = &'a PageLine>) -> Result<String> {
    let (mut text, mut number) = (String::new(), 1);
    for line in lines {
        append(&mut text, "\r")?;
        while number < line.number {
            append(&mut text, "\n")?;
            number += 1;
        }
        append(&mut text, &line.text)?;
    }
    Ok(text)
}
