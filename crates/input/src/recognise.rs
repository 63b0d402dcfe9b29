//! Tells a file's format from its first lines.

use idnaprops_text::list::{self, Shape};
use idnaprops_text::word::is_plain;
use idnaprops_text::{filled_lines, is_line_end};

use crate::characters::general_category;
use crate::open::Opened;
use crate::settings::{Format, Settings};
use crate::warnings::Warnings;
use crate::{csv, mail, zone};

/// The format that most entries of `sample` have. What its comments say has no part in that.
pub(crate) fn format(sample: &[u8], settings: &Settings) -> Format {
    let all: Vec<_> = filled_lines(sample).map(|line| (line, list::shape(line))).collect();
    let entries: Vec<_> = all.iter().copied().filter(|it| it.1 != Shape::Comment).collect();
    let count = |wanted: &[Shape]| entries.iter().filter(|it| wanted.contains(&it.1)).count();
    let is_most = |wanted: &[Shape]| count(wanted) * 2 > entries.len();

    if count(&[Shape::Plain]) < entries.len() && zone::is_zone(sample) {
        return Format::Zone;
    }
    let own_formats = [
        (Shape::Hosts, Format::Hosts),
        (Shape::Filter, Format::Filter),
        (Shape::Setting, Format::Dnsmasq),
    ];
    if let Some((_, format)) = own_formats.into_iter().find(|&(shape, _)| is_most(&[shape])) {
        return format;
    }
    if all.first().is_some_and(|(line, _)| line.starts_with(b"[Adblock")) {
        return Format::Filter;
    }
    let is_markup = matches!(entries.first(), Some(([b'{' | b'[' | b'<', ..], Shape::Unknown)));
    if (is_markup && !is_most(&[Shape::Plain])) || mail::is_mail(sample) {
        return Format::Text;
    }
    // Commas in comments would look like columns. If every line starts like a comment, though, the
    // lines may be rows whose first cell is empty or a number such as `#1`.
    let bare = if entries.is_empty() { sample.to_vec() } else { without_comments(sample) };
    if csv::is_table(&bare, settings) {
        return Format::Csv;
    }
    if is_most(&[Shape::Url, Shape::Address]) {
        return Format::Urls;
    }
    let has_words = |(line, shape): &&(&[u8], Shape)| {
        *shape == Shape::Unknown && line.iter().any(|byte| b" \t\"".contains(byte))
    };
    if entries.iter().filter(has_words).count() * 2 > entries.len() {
        return Format::Text;
    }
    // In a list of odd names, one may start with another comment's mark, as `!a` does.
    let is_sure_comment = |(index, &(line, shape)): (usize, &(&[u8], Shape))| {
        let is_only_marks = !line.iter().any(|&it| it.is_ascii_alphanumeric() || it > 0x7F);
        shape == Shape::Comment
            && (index == 0 || line[0] == b'#' || line.contains(&b' ') || is_only_marks)
    };
    let has_comments = all.iter().enumerate().any(is_sure_comment)
        || entries.iter().any(|&(line, shape)| before_remark(line, shape).is_some());
    let has_rules = count(&[Shape::Hosts, Shape::Filter, Shape::Setting, Shape::Url]) > 0;
    let has_odd_names =
        count(&[Shape::Unknown]) * 4 > entries.len() && is_most(&[Shape::Plain, Shape::Unknown]);
    if has_comments || (has_rules && !has_odd_names) { Format::List } else { Format::Names }
}

/// The one name, URL or address of a line, if a comment follows it.
fn before_remark(line: &[u8], shape: Shape) -> Option<&[u8]> {
    let first = line.split(|byte| b" \t".contains(byte)).next()?;
    let is_one_entry = matches!(shape, Shape::Plain | Shape::Url | Shape::Address);
    (is_one_entry && list::is_comment(line[first.len()..].trim_ascii_start())).then_some(first)
}

fn without_comments(sample: &[u8]) -> Vec<u8> {
    let lines = sample.split(|&byte| is_line_end(byte)).filter_map(|whole| {
        let line = Some(whole.trim_ascii()).filter(|line| !line.is_empty())?;
        let shape = list::shape(line);
        (shape != Shape::Comment).then(|| before_remark(line, shape).unwrap_or(whole))
    });
    lines.collect::<Vec<_>>().join(&b'\n')
}

/// Warns if a search of this file as text would miss its names. That is so for a zone and for a
/// list of labels, since a Unicode label without a dot looks like any other word.
pub fn warn_of_missed_labels(file: &mut Opened, warnings: &mut Warnings) {
    let sample = file.sample();
    let lines = filled_lines(&sample).filter(|line| !list::is_comment(line));
    let is_relative = |line: &[u8]| line.starts_with(b"$") || !line.is_ascii();
    let rows = lines.clone().filter(|line| is_row(line));
    let is_label = |cell: &[u8]| is_plain(cell) && !cell.is_ascii() && !cell.contains(&b'.');
    let has_label = |row: &[u8]| row.split(|byte| b",;\t".contains(byte)).any(is_label);
    if lines.clone().any(is_relative) && zone::is_zone(&sample) {
        let cause =
            "this looks like a zone, whose relative names are missed; check --audit reads them";
        warnings.once(0, cause);
    } else if rows.clone().count() * 2 > lines.count() && rows.clone().any(has_label) {
        let cause = "this looks like a list of labels, which are missed; check --file reads them";
        warnings.once(0, cause);
    }
}

/// Whether a line could be a row of names. Prose, markup and binary data have other characters.
fn is_row(line: &[u8]) -> bool {
    let fits = |it: char| match it.is_ascii() {
        true => it.is_ascii_alphanumeric() || "-_.,;\t\":/@".contains(it),
        false => !general_category(it.into()).starts_with(['P', 'Z']) || "·・་׳״".contains(it),
    };
    !line.starts_with(b".") && line.utf8_chunks().all(|it| it.valid().chars().all(fits))
}
