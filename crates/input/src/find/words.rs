//! Cuts a text into the words that could be names, and finds where each starts and ends.

use std::ops::Range;

use super::class::{is_divider, is_symbol, is_unpaired_mark, is_unspaced};
use super::rule::{Context, Kind, service_end};
use super::top_level::Ending;
use super::units::{Unit, at, follows, has_prefix, is_ascii, is_dot, is_wide_dot, starts_with};
use super::whole::whole_word;

/// Common top-level domains in scripts without spaces, where nothing else shows a name's end.
const UNSPACED_TOP_LEVEL: [&str; 17] = [
    "中国",
    "中國",
    "公司",
    "网络",
    "网址",
    "在线",
    "商标",
    "香港",
    "台灣",
    "台湾",
    "测试",
    "測試",
    "コム",
    "みんな",
    "テスト",
    "한국",
    "ไทย",
];

/// If more characters than this of a script without spaces stand right before a Latin name, they are
/// probably a sentence.
const MAX_RUN_IN: usize = 12;

/// What a word turns out to be.
pub(super) enum Word {
    /// The units of a name, or of a doubtful word.
    Name(Range<usize>, Kind),
    /// `xn--` at this unit starts no label that can be read.
    StrayPrefix(usize),
}

/// The name that is all of `stretch` but a final dot, if nothing about it needs a closer look.
/// Most names in a log are so. `hyphens` is the offset of the first `--`.
pub(super) fn bare_name(stretch: &[u8], hyphens: usize) -> Option<&[u8]> {
    let name = stretch.strip_suffix(b".").unwrap_or(stretch);
    let (before, label) = name.split_at_checked(hyphens.checked_sub(2)?)?;
    let pairs = || name.iter().zip(&name[1..]);
    let is_usual = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'-') | (byte == b'.');
    let is_odd = |(&one, &next): (&u8, &u8)| !is_usual(one) | ((one == b'.') & (next == b'.'));
    // Any later prefix must start a label too, as that of a top-level domain does.
    let is_stray = |five: &[u8]| {
        (five[0] != b'.') & (five[2] | 0x20 == b'n') & (five[3] == b'-') & (five[4] == b'-')
    };
    let is_bare = matches!(label, [b'x' | b'X', b'n' | b'N', b'-', b'-', _, ..])
        && matches!(before.last(), None | Some(b'.'))
        && name[0].is_ascii_alphanumeric()
        && name[name.len() - 1].is_ascii_alphabetic()
        && !pairs().fold(false, |any, pair| any | is_odd(pair))
        && !label.windows(5).fold(false, |any, five| any | is_stray(five));
    is_bare.then_some(name)
}

/// Calls `visit` for the names in `context`, in order. The parts of a name may follow it.
pub(super) fn find(context: &Context<'_>, visit: &mut dyn FnMut(Word)) {
    let units = context.units;
    // Where the last whole word ends, and the surest kind that a part of it can have.
    let (mut start, mut whole_end, mut kind_of_parts) = (0, 0, Kind::Name);
    while start < units.len() {
        let end = word_end(units, start);
        let word = trimmed(units, start..end);
        // Only a mark outside ASCII, before the word or after it, can make the whole word longer.
        let touches_a_mark = word.start > start || !at(units, end).is_ascii();
        if (touches_a_mark && start >= whole_end)
            && let Some(whole) = whole_word(context, start)
            && (whole.end >= word.end && whole != word)
            && let Some((whole, kind)) = context.decide(whole)
        {
            // A mark may also divide two names, or a name from other text. In Chinese and Japanese
            // that is likely.
            let is_sentence = units[whole.clone()].iter().any(|unit| unit.character == '、');
            kind_of_parts = if is_sentence { Kind::Fragile } else { Kind::Doubtful };
            whole_end = whole.end;
            visit(Word::Name(whole, if is_sentence { kind.max(Kind::Fragile) } else { kind }));
        }
        let surest = if start < whole_end { kind_of_parts } else { Kind::Name };
        if !word.is_empty() {
            split_run_ins(context, word, &mut |word| match word {
                Word::Name(range, kind) => visit(Word::Name(range, kind.max(surest))),
                stray => visit(stray),
            });
        }
        start = end.max(start + 1);
    }
}

/// Marks of direction and the like, which editors put around a name.
fn is_padding(character: char) -> bool {
    matches!(character, '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}')
        || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn word_end(units: &[Unit], start: usize) -> usize {
    let is_host = follows(units, start, "://");
    let is_anchored = is_host || follows(units, start, "@");
    let mut has_a_label = false;
    let mut belongs = |index: usize| match units[index].character {
        'x' | 'X' => {
            has_a_label |= has_prefix(&units[index..]);
            true
        }
        'a'..='z' | 'A'..='Z' | '0'..='9' | '-' | '_' => true,
        // Two dots are a fault in a name, but in prose they are an ellipsis.
        '.' => {
            index > start
                && (at(units, index + 1) != '.'
                    || (at(units, index + 2) != '.'
                        && (has_a_label || is_host || is_known_ending(&units[index + 2..]))))
        }
        _ if units[index].is_in_a_label => true,
        '\0'..='\u{7F}' => false,
        wide if is_wide_dot(wide) => {
            index > start && (is_anchored || has_a_label || ends_a_name(&units[index + 1..]))
        }
        // Punctuation that a label may hold, and dashes that pass for a hyphen.
        '·' | '׳' | '״' | '་' | '・' | '‐' | '‑' | '–' | '－' => {
            let next = at(units, index + 1);
            index > start && (next.is_alphanumeric() || matches!(next, '.' | '・'))
        }
        // A deceptive host may hold a mark that looks like a dot, a slash or a hyphen.
        mark if is_host && is_unpaired_mark(mark) && !"、，；：！？…".contains(mark) => {
            index > start && at(units, index + 1).is_alphanumeric()
        }
        // The lines of a drawn table.
        '\u{2500}'..='\u{259F}' => false,
        other => !is_divider(other),
    };
    (start..units.len()).find(|&index| !belongs(index)).unwrap_or(units.len())
}

fn is_known_ending(units: &[Unit]) -> bool {
    let letters =
        units.iter().take(64).map(|unit| unit.character).take_while(char::is_ascii_lowercase);
    Ending::of(&letters.collect::<String>()).exists()
}

/// Whether a wide dot before `units` is more likely in a name than at the end of a sentence.
fn ends_a_name(units: &[Unit]) -> bool {
    let ends_there = |length| !at(units, length).is_alphanumeric();
    unspaced_top_level(units).is_some_and(ends_there) || is_known_ending(units)
}

fn unspaced_top_level(units: &[Unit]) -> Option<usize> {
    let mut known = UNSPACED_TOP_LEVEL.iter().filter(|_| is_unspaced(at(units, 0)));
    known.find(|it| starts_with(units, it)).map(|it| it.chars().count())
}

/// Drops what prose and markup put against a name.
fn trimmed(units: &[Unit], Range { mut start, mut end }: Range<usize>) -> Range<usize> {
    // An arrow or the like points at a name, unless it is a label by itself.
    let is_pointer = |index| {
        matches!(at(units, index), '\u{2190}'..='\u{21FF}' | '\u{25A0}'..='\u{25FF}' | '©')
            && at(units, index + 1).is_alphanumeric()
    };
    while start < end
        && (matches!(at(units, start), '.' | '-')
            || is_padding(at(units, start))
            || is_pointer(start)
            || (at(units, start) == '_' && has_prefix(&units[start + 1..end])))
    {
        start += 1;
    }
    while start < end && (is_dot(&units[end - 1]) || is_padding(at(units, end - 1))) {
        end -= 1;
    }
    start..end
}

/// Cuts a word where a name runs into text of a script without spaces, and takes each piece.
fn split_run_ins(context: &Context<'_>, word: Range<usize>, visit: &mut dyn FnMut(Word)) {
    let units = context.units;
    let (mut start, mut label_start, mut end) = (word.start, word.start, word.end);
    let is_plain = is_ascii(&units[word.clone()]);
    if is_plain {
        label_start += units[word.clone()].iter().rposition(is_dot).map_or(0, |dot| dot + 1);
    }
    for index in if is_plain { 0..0 } else { word.clone() } {
        let (unit, rest) = (&units[index], &units[index..word.end]);
        let before = &units[label_start..index];
        let is_run_in = |last: &Unit| is_symbol(last.character) || is_unspaced(last.character);
        let starts_anew = has_prefix(rest) && before.last().is_some_and(is_run_in);
        // After an A-label or a top-level domain, a name cannot go on in such a script.
        let has_ended = !unit.character.is_ascii()
            && (2..64).contains(&before.len())
            && is_ascii(before)
            && is_run_in(unit)
            && ((has_prefix(before) && before.len() > 4)
                || (label_start > start && !rest.iter().take(64).any(is_dot)));
        if starts_anew || has_ended {
            piece(context, start..index, visit);
            (start, label_start) = (index, index);
        } else if is_dot(unit) {
            label_start = index + 1;
        }
    }
    if label_start > start {
        let last = &units[label_start..end];
        if !is_plain && let Some(length) = unspaced_top_level(last) {
            end = label_start + length;
        }
        while !has_prefix(last) && end > label_start + 1 && matches!(at(units, end - 1), '_' | '-')
        {
            end -= 1;
        }
    }
    piece(context, start..end, visit);
}

/// Reports what one word holds: a name, a doubtful word, or a prefix that starts no label.
fn piece(context: &Context<'_>, mut range: Range<usize>, visit: &mut dyn FnMut(Word)) {
    let units = context.units;
    if let Some(length) = service_end(&units[range.clone()]) {
        visit(Word::Name(range.start..range.start + length, Kind::Doubtful));
        range.start = range.end.min(range.start + length + 1);
    }
    stray_prefixes(units, range.clone(), visit);
    let Some((range, kind)) = context.decide(range) else { return };
    let first = units[range.clone()].split(is_dot).next().unwrap_or_default();
    let run_in = first.iter().rposition(|it| is_unspaced(it.character)).map_or(0, |at| at + 1);
    if run_in == 0 || context.is_host(range.start) {
        return visit(Word::Name(range, kind));
    }
    // Only a person can tell where such a name starts, so each likely start is judged.
    let is_mixed = run_in < first.len();
    let is_long = run_in > MAX_RUN_IN;
    let has_particle =
        first.iter().any(|it| matches!(it.character, 'は' | 'を' | 'が' | 'へ' | '请'));
    let stands_whole = || whole_word(context, range.start).is_some_and(|whole| whole == range);
    if !(is_mixed && is_long) || stands_whole() {
        let is_in_a_sentence = is_mixed || has_particle || is_long;
        visit(Word::Name(
            range.clone(),
            if is_in_a_sentence { kind.max(Kind::Fragile) } else { kind },
        ));
    }
    if is_mixed
        && (is_long || context.wants_ascii || !is_ascii(&first[run_in..]))
        && let Some((latin, own_kind)) = context.decide(range.start + run_in..range.end)
    {
        visit(Word::Name(latin, own_kind.max(kind).max(Kind::Fragile)));
    }
}

/// Reports each `xn--` in a word that starts no label.
fn stray_prefixes(units: &[Unit], word: Range<usize>, visit: &mut dyn FnMut(Word)) {
    let mut start = word.start;
    for label in units[word.clone()].split(is_dot) {
        // The prefix alone is text about A-labels, unless a tag divides it from its label.
        let is_cut_off = word.len() == 4 && at(units, word.end) == '<';
        // Only the first in a label counts, since the Punycode after it may hold `xn--` again.
        match (0..label.len()).find(|&index| has_prefix(&label[index..])) {
            Some(index) if index > 0 || is_cut_off => visit(Word::StrayPrefix(start + index)),
            _ => {}
        }
        start += label.len() + 1;
    }
}
