//! Words that stand whole between spaces or quotes. Any symbol or punctuation outside ASCII belongs
//! to such a word, as it does in some names that were really sold.

use std::ops::Range;

use idnaprops_text::is_line_end;

use super::class::{is_quote, is_unspaced};
use super::rule::{Context, ending_of};
use super::top_level::Ending;
use super::units::{Unit, at, has_prefix, is_ascii, is_dot};

/// How far the end of a quotation is looked for, in bytes.
const MAX_QUOTATION: usize = 1000;

/// The word at `start`, if it stands whole and ends in what could be a top-level domain.
pub(super) fn whole_word(context: &Context<'_>, start: usize) -> Option<Range<usize>> {
    let units = context.units;
    let is_host = context.is_host(start);
    let is_opening = |it: char| it.is_whitespace() || "\"'`([{<=;|".contains(it);
    let [before, earlier] = [1, 2].map(|back| at(units, start.wrapping_sub(back)));
    if !(is_host || is_opening(before) || (is_quote(before) && is_opening(earlier))) {
        return None;
    }
    let belongs = |index: usize| match at(units, index) {
        _ if units[index].is_in_a_label => true,
        '.' => index > start && at(units, index + 1) != '.',
        '-' => index > start,
        ascii @ '\0'..='\u{7F}' => ascii.is_ascii_alphanumeric() || ascii == '_',
        '、' => [index.wrapping_sub(1), index + 1].iter().all(|&it| is_unspaced(at(units, it))),
        // The lines of a drawn table, and other forms of ASCII's own punctuation.
        '\u{2500}'..='\u{259F}' | '’' | '…' | '。' => false,
        wide @ '\u{FF01}'..='\u{FF64}' => wide.is_alphanumeric() || wide == '－',
        other => !other.is_whitespace() && !other.is_control(),
    };
    let end = (start..units.len()).find(|&index| !belongs(index)).unwrap_or(units.len());
    let is_closed = match (at(units, end), at(units, end + 1)) {
        (':', '0'..='9') => true,
        (after, _) if is_host || after.is_whitespace() || "\"'`)]>\\".contains(after) => true,
        // Before other punctuation, a mark at the word's start is more likely an arrow or a quote.
        (after, _) => after.is_ascii() && at(units, start).is_alphanumeric(),
    };
    let is_outside = |unit: &&Unit| unit.character == '.' || is_quote(unit.character);
    let outside = units[start..end].iter().rev().take_while(is_outside).count();
    let (name, after) = units[start..end].split_at(end - start - outside);
    if !is_closed || is_ascii(name) {
        return None;
    }
    let last = &name[name.iter().rposition(is_dot)? + 1..];
    let could_be_top_level = match ending_of(last) {
        // Without a known one, a mark before the word is more likely a bullet or an arrow.
        Ending::Unknown => {
            last.iter().all(|it| it.character.is_ascii_lowercase()) && at(name, 0).is_alphanumeric()
        }
        ending => ending.exists(),
    };
    let is_quotation = is_quote(at(name, 0))
        && (after.iter().any(|unit| is_quote(unit.character)) || line_has_a_quote(context.rest));
    // An A-label shows by itself where its name starts.
    let has_a_label = (0..name.len()).any(|index| has_prefix(&name[index..]));
    (could_be_top_level && !is_quotation && !has_a_label).then_some(start..start + name.len())
}

/// Whether a quote outside ASCII stands in `text` before its first line ends.
fn line_has_a_quote(text: &[u8]) -> bool {
    let line = text.iter().take(MAX_QUOTATION).take_while(|&&byte| !is_line_end(byte));
    String::from_utf8_lossy(&text[..line.count()]).contains(is_quote)
}
