//! The CORE Association's format: code points with joining classes, then rules of several lines.
//!
//! Prose may stand before the first entry and under a numbered heading. Anywhere else, and
//! wherever it looks like data, it is an error: a damaged table must not load in part.

mod listed;
mod pattern;
mod rule;

use super::notation::{Line, after_u_plus, before, cut, data_lines, take_code_point};
use crate::build::Builder;
use crate::diagnostic::{Result, UPlus};
use crate::memory::TryGrow;
use crate::model::Format;
use alloc::vec::Vec;
use listed::{JOINING_CLASSES, Listed};
use rule::{Draft, Field, Rules};

/// Whether `data` ends in a second column of one letter.
fn has_class_column(data: &str) -> bool {
    cut(data, ';').is_some_and(|(_, class)| matches!(class.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z']))
}

fn is_entry(data: &str) -> bool {
    let digits = after_u_plus(data).unwrap_or_default();
    digits.starts_with(|first: char| first.is_ascii_hexdigit()) || has_class_column(data)
}

/// Such as `3. Rules` or `4.1 YEH Group`.
fn is_heading(data: &str) -> bool {
    cut(data, ' ').is_some_and(|(number, _)| {
        number.contains('.') && number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
    })
}

pub(super) fn recognises(text: &str) -> bool {
    let first_entry = data_lines(text).find(|line| is_entry(line.data));
    first_entry.is_some_and(|line| has_class_column(line.data))
        || data_lines(text).any(|line| matches!(Field::of(&line), Some((Field::Pattern, _))))
}

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<()> {
    builder.model.format = Format::Core;
    let (mut repertoire, mut rules, mut draft) = (Vec::new(), Rules::default(), Draft::default());
    let (mut prose_allowed, mut rules_begun) = (true, false);
    for line in data_lines(text) {
        builder.line = line.number;
        let field = Field::of(&line)
            .filter(|&(field, _)| field != Field::Comment || !repertoire.is_empty());
        if let Some((field, value)) = field {
            (prose_allowed, rules_begun) = (false, true);
            draft.set(field, value, builder)?;
            if draft.is_complete() {
                rules.add(&core::mem::take(&mut draft), &repertoire, builder)?;
            }
        } else if !draft.is_empty() {
            return Err(builder.malformed("expected the next field of the rule").about(line.data));
        } else if is_entry(line.data) {
            if rules_begun {
                return Err(builder.malformed("a code point is listed after the first rule"));
            }
            if repertoire.is_empty() {
                builder.model.preamble = builder.text(before(text, line.data))?;
            }
            prose_allowed = false;
            repertoire.try_push(listed(&line, builder)?)?;
        } else if is_heading(line.data) || prose_allowed {
            if !repertoire.is_empty() {
                Field::refuse_any_in(line.data, builder)?;
                Field::refuse_misspelt(line.data, builder)?;
            }
            prose_allowed = true;
        } else {
            let cause = "expected a code point, a field of a rule or a numbered heading";
            return Err(builder.malformed(cause).about(line.data));
        }
    }
    if !draft.is_empty() {
        return Err(builder.malformed("the last rule lacks an Action, or an Index and Variants"));
    }
    repertoire.iter().try_for_each(|listed| rules.add_entry(listed, builder))
}

fn listed(line: &Line<'_>, builder: &mut Builder) -> Result<Listed> {
    let (mut first, class) = cut(line.data, ';').unwrap_or((line.data, ""));
    let code_point = take_code_point(&mut first, line.number)?;
    let joining_class = class.parse::<char>().ok().map(|letter| letter.to_ascii_uppercase());
    let Some(joining_class) =
        joining_class.filter(|it| first.is_empty() && JOINING_CLASSES.contains(it))
    else {
        let cause = "expected a code point, a semicolon and one of L, R, D, U and T";
        return Err(builder.malformed(cause).about(line.data));
    };
    if let Some(swallowed) = line.swallowed_entry() {
        return Err(builder
            .malformed("an entry stands inside the comment")
            .about(UPlus(swallowed)));
    }
    Ok(Listed {
        code_point,
        joining_class,
        line: line.number,
        comment: builder.text(line.comment)?,
    })
}
