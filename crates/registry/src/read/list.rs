//! The tables with one entry a line: RFC 3743 section 5, RFC 4290 section 5 and plain lists.

use super::notation::{
    Line, after_u_plus, before, data_lines, leading_code_point, take, take_code_point,
};
use crate::build::Builder;
use crate::diagnostic::{Problem, Refusal, Result, UPlus};
use crate::model::{Action, Format, Quantifier, Span, Text, Types};

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<()> {
    let entries = || data_lines(text).skip_while(|line| is_heading(line.data));
    let separator = entries().find_map(|line| line.data.bytes().find(|byte| b";|".contains(byte)));
    builder.model.format = match separator {
        Some(b';') => Format::Rfc3743,
        Some(_) => Format::Rfc4290,
        None => Format::Plain,
    };
    if let Some(first) = entries().next() {
        builder.model.preamble = builder.text(before(text, first.data))?;
    }
    let mut reader = Reader { builder, rest: "" };
    entries().try_for_each(|line| reader.entry(&line))?;
    add_actions(builder)
}

/// RFC 3743's `Reference` and `Version` lines.
fn is_heading(mut data: &str) -> bool {
    (take(&mut data, "Reference") || take(&mut data, "Version"))
        && data.starts_with(|first: char| first.is_ascii_digit())
}

const VARIANT: &str = "variant";
const PREFERRED: &str = "preferred";
/// The type of a code point that is its own preferred variant.
const PREFERRED_ITSELF: &str = "r-preferred";

/// A variant is `preferred` if all of it comes from that column; the label itself is `valid`.
fn add_actions(builder: &mut Builder) -> Result<()> {
    builder.line = 0;
    let [variant, preferred, itself] = [VARIANT, PREFERRED, PREFERRED_ITSELF]
        .map(|name| builder.known_type(name).unwrap_or_default());
    for (disposition, quantifier, types, needed) in [
        ("valid", Quantifier::Only, itself, itself),
        (PREFERRED, Quantifier::Only, itself | preferred, preferred),
        (VARIANT, Quantifier::Any, preferred | variant, preferred | variant),
    ] {
        if needed != Types::NONE {
            let trigger = Some((quantifier, types));
            builder.action(disposition, "", Action { trigger, ..Action::default() })?;
        }
    }
    Ok(())
}

struct Reader<'a, 'b> {
    builder: &'b mut Builder,
    /// What is still to be read of the line's data.
    rest: &'a str,
}

impl<'a> Reader<'a, '_> {
    fn unexpected(&self, cause: &'static str) -> Refusal {
        self.builder.malformed(cause).about(self.rest)
    }

    fn entry(&mut self, line: &Line<'a>) -> Result<()> {
        (self.builder.line, self.rest) = (line.number, line.data);
        if let Some(swallowed) = line.swallowed_entry() {
            let cause = "an entry stands inside the comment, where it has no effect";
            self.builder.warn(Problem::SwallowedEntry, cause, &UPlus(swallowed))?;
        }
        if leading_code_point(self.rest).is_none() {
            return Err(
                self.unexpected("expected a code point; a title or a note needs a # before it")
            );
        }
        let comment = self.builder.text(line.comment)?;
        let source = self.sequence()?;
        match (self.builder.model.format, source.of(&self.builder.model.code_points)) {
            (Format::Plain | Format::Rfc4290, &[first]) if take(&mut self.rest, "..") => {
                let last = take_code_point(&mut self.rest, line.number)?;
                self.builder.range(first, last, None, comment)?;
            }
            (Format::Plain, &[first, last]) if first < last && line.data.contains('-') => {
                let cause =
                    "a hyphen is ambiguous here; write .. for a range or a space for a sequence";
                return Err(self.builder.malformed(cause).about(line.data));
            }
            (Format::Plain, &[again]) if self.builder.single(again).is_some() => {
                self.builder.warn(
                    Problem::Doubtful,
                    "a code point is listed twice",
                    &UPlus(again),
                )?;
            }
            _ => self.entry_with_variants(source, comment)?,
        }
        match self.rest {
            "" => Ok(()),
            _ => {
                Err(self.unexpected("extra text or columns follow the entry; a comment needs a #"))
            }
        }
    }

    fn entry_with_variants(&mut self, source: Span, comment: Text) -> Result<()> {
        self.builder.entry(source, None, comment)?;
        if self.builder.model.format == Format::Rfc3743 {
            for column in [PREFERRED, VARIANT] {
                if !take(&mut self.rest, ";") {
                    return Err(
                        self.unexpected("an RFC 3743 entry has three columns between semicolons")
                    );
                }
                self.variants(source, column, ",")?;
            }
        } else if take(&mut self.rest, "|") {
            self.variants(source, VARIANT, ":")?;
        }
        self.builder.end_entry()
    }

    /// A column of variants, which may be empty.
    fn variants(&mut self, source: Span, column: &'static str, separator: &str) -> Result<()> {
        let mut more = !self.rest.is_empty() && !self.rest.starts_with(';');
        while more {
            let target = self.sequence()?;
            let pool = &self.builder.model.code_points;
            let kind = match (target.of(pool) == source.of(pool), column) {
                (true, PREFERRED) => Some(PREFERRED_ITSELF),
                (true, _) => None,
                (false, _) => Some(column),
            };
            if let Some(kind) = kind.filter(|_| !self.builder.has_mapping(target, None)) {
                let types = self.builder.variant_type(kind)?;
                self.builder.mapping(target, types, None, Text::default())?;
            }
            more = take(&mut self.rest, separator);
        }
        Ok(())
    }

    /// Code points joined by spaces or hyphens, each with any list of references. A tab, or a
    /// number without the `U+` of the one before, starts a spreadsheet's next column instead.
    fn sequence(&mut self) -> Result<Span> {
        let (rest, line) = (&mut self.rest, self.builder.line);
        let joined_by_hyphens = self.builder.model.format != Format::Rfc3743;
        let mut more = true;
        self.builder.code_points(&mut core::iter::from_fn(|| {
            let start = more.then_some(*rest)?;
            let code_point = take_code_point(rest, line);
            if take(rest, "(") {
                *rest =
                    rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ');
                if !take(rest, ")") {
                    let cause = "references are numbers between parentheses";
                    return Some(Err(Refusal::malformed(line, cause).about(*rest)));
                }
            }
            let is_next_column = start.as_bytes()[..start.len() - rest.len()].contains(&b'\t')
                || after_u_plus(start).is_some() && after_u_plus(rest).is_none();
            more = (joined_by_hyphens && take(rest, "-"))
                || (!is_next_column && leading_code_point(rest).is_some());
            Some(code_point)
        }))
    }
}
