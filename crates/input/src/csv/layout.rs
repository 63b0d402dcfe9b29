//! Works out, from its first rows, how a table is laid out and which column has the names.

use std::cmp::Reverse;

use idnaprops_text::url;
use idnaprops_text::word::{is_dotted_name, is_plain};

use super::rows::{Row, Rows};
use super::titles::{is_sure_title, is_title, squeezed};
use crate::lines::Lines;
use crate::quote::excerpt;
use crate::settings::{Field, Settings};
use crate::spelling::is_idn_label;

/// Where two fit a file equally well, the earlier is taken.
const SEPARATORS: [u8; 4] = *b"\t;,|";

/// How many rows a title may have, and how many rows are looked at in all.
const MAX_TITLE_ROWS: usize = 20;
const SAMPLE_ROWS: usize = 500;

/// Columns past this one are only read if `--column` asks for them.
const MAX_GUESSED_COLUMNS: usize = 256;

/// The first rows of a file, cut at one separator.
pub(super) struct Sample {
    pub(super) separator: u8,
    rows: Vec<Row>,
    /// The number of cells in the header, or else in most rows.
    pub(super) width: usize,
    /// The header, if a title shows it.
    header: Option<usize>,
    /// The first row after any title and that header.
    body: usize,
}

/// Which rows and column to read.
pub(super) struct Layout {
    pub(super) column: usize,
    pub(super) header: Option<Row>,
    /// The lines before this are the title and the header.
    pub(super) first_line: u64,
}

impl Sample {
    /// The sample under the separator that suits it best.
    pub(super) fn new(sample: &[u8], settings: &Settings) -> Self {
        // Excel reads a first line that names the separator.
        let named = sample.strip_prefix(b"sep=").and_then(|rest| rest.first());
        let separators = named.map_or(&SEPARATORS[..], std::slice::from_ref);
        let tables = separators.iter().map(|&separator| Self::cut(sample, separator, settings));
        let merit = |it: &Self| {
            (it.fit(settings), it.width == 1, it.layout(settings).is_ok(), it.header.is_some())
        };
        tables.min_by_key(|table| Reverse(merit(table))).expect("there is a separator")
    }

    fn cut(sample: &[u8], separator: u8, settings: &Settings) -> Self {
        let (mut reader, mut row) =
            (Rows::new(Lines::of_sample(sample), separator), Row::default());
        // A comment has no say in the layout, but one above the rows may be their header.
        let (mut rows, mut comments) = (Vec::new(), Vec::new());
        while rows.len() < SAMPLE_ROWS && matches!(reader.next(&mut row, || Ok(())), Ok(true)) {
            if !row.is_sure_comment() {
                rows.push(row.clone());
            } else if rows.is_empty() && row.width() > 1 {
                comments.push(row.clone());
            }
        }
        let frequency = |width| rows.iter().filter(|row| row.width() == width).count();
        let usual = rows.iter().map(Row::width).max_by_key(|&width| (frequency(width), width));
        let heads_names = |comment: &Row| {
            let has_name = |column| {
                rows.iter().any(|it| is_word(it.cell(column)) || has_host(it.cell(column)))
            };
            let is_repeated = |column| {
                let title = squeezed(comment.cell(column));
                rows.first().is_some_and(|row| squeezed(row.cell(column)) == title)
            };
            Some(comment.width()) == usual
                && !(0..comment.width()).all(is_repeated)
                && comment.cells().enumerate().any(|(column, it)| is_title(it) && has_name(column))
        };
        let commented_header = comments.into_iter().rfind(heads_names);
        rows.splice(..0, commented_header);
        let usual =
            if settings.fields.is_empty() { usual.unwrap_or(1) } else { settings.fields.len() };

        let has_name = |row: &Row| row.cells().any(is_dotted_name);
        // A title may be padded with separators, but leaves most cells empty.
        let fullest = rows.iter().take(2 * MAX_TITLE_ROWS).map(Row::filled).max().unwrap_or(0);
        let is_title_row = |row: &&Row| {
            let is_sentence = usual == 1 && row.cells().any(|cell| cell.contains(&b' '));
            (row.width() != usual || row.filled() * 2 <= fullest || is_sentence)
                && !has_name(row)
                && row.fault.is_none()
        };
        let titles = rows.iter().take(MAX_TITLE_ROWS).take_while(is_title_row).count();
        // Any row above the first dotted name may be the header. Without dotted names only the
        // first row after the title may, since a label such as `domain` looks like a header too.
        let first_name = rows.iter().take(MAX_TITLE_ROWS + 1).position(has_name);
        let reach = first_name.unwrap_or(0).max(titles + 1);
        let is_header = |row: &Row| match (&settings.column, &settings.fields[..]) {
            (Some(title), _) if title.parse::<usize>().is_err() => titled(row, title).is_some(),
            (_, []) => row.cells().any(is_title) && !has_name(row),
            (_, fields) => {
                let mut pairs = fields.iter().zip(0..).filter(|(field, _)| **field != Field::Skip);
                pairs.all(|(field, index)| field.has_title(row.cell(index)))
            }
        };
        let headers = rows.iter().enumerate().take(reach).filter(|(_, row)| is_header(row));
        let header = headers.min_by_key(|(_, row)| Reverse(row.filled())).map(|(index, _)| index);
        let is_all_title = titles == rows.len() || !settings.fields.is_empty();
        let body = header.map_or(if is_all_title { 0 } else { titles }, |header| header + 1);
        let width =
            header.filter(|_| settings.fields.is_empty()).map_or(usual, |it| rows[it].width());
        Self { separator, rows, width, header, body }
    }

    fn body(&self) -> &[Row] {
        &self.rows[self.body..]
    }

    /// How many rows have the table's several cells.
    fn fit(&self, settings: &Settings) -> usize {
        let label = settings.fields.iter().position(|&field| field == Field::Label);
        let fits = |row: &&Row| match label {
            Some(label) => {
                row.width() == self.width
                    && !row.cell(label).iter().any(|it| SEPARATORS.contains(it))
            }
            // Tabs at the end of a line are only white space, and make no columns.
            None if self.separator == b'\t' && row.filled() < 2 => false,
            None => row.width() == self.width || (self.header.is_some() && row.width() > 1),
        };
        let from_the_header = &self.rows[self.header.unwrap_or(self.body)..];
        let count = from_the_header.iter().filter(fits).count();
        let is_most = self.width > 1 && count * 2 > from_the_header.len();
        if is_most || label.is_some() { count } else { 0 }
    }

    /// Whether the file is better read as a table than as a list or as text.
    pub(super) fn is_likely(&self, settings: &Settings) -> bool {
        if self.fit(settings) > 0 {
            return self.header.is_some()
                || !self.columns(|it| is_word(it) || has_host(it)).is_empty();
        }
        let is_quoted = |row: &&Row| row.width() == 1 && row.first.text.starts_with(b"\"");
        self.rows.iter().filter(is_quoted).count() * 2 > self.rows.len()
            || (self.header.is_some() && self.width == 1 && self.columns(has_host) == [0])
    }

    /// The columns in which most cells that are not empty pass `test`.
    fn columns(&self, test: impl Fn(&[u8]) -> bool) -> Vec<usize> {
        let passes = |&column: &usize| {
            let cells = self.body().iter().map(|row| row.cell(column)).filter(|it| !it.is_empty());
            // One row of two may be a header that no title showed.
            let (passing, all) = (cells.clone().filter(|cell| test(cell)).count(), cells.count());
            passing > 0 && passing * 2 >= all
        };
        (0..self.width.min(MAX_GUESSED_COLUMNS)).filter(passes).collect()
    }

    pub(super) fn layout(&self, settings: &Settings) -> Result<Layout, String> {
        let column = self.column(settings)?;
        let (mut header, mut body) = (self.header, self.body);
        // A word without a dot above a column of dotted names is a header, whatever it says.
        let is_text = |it: char| it.is_alphanumeric() || it.is_ascii();
        let is_heading = |cell: &[u8]| {
            str::from_utf8(cell).is_ok_and(|text| text.chars().all(is_text) && !text.contains('.'))
                && !(cell.is_ascii() && is_idn_label(cell))
        };
        if header.is_none() && self.columns(has_host).contains(&column) {
            let is_above = |row: &&Row| row.fault.is_none() && is_heading(row.cell(column));
            body += self.body().iter().take(MAX_TITLE_ROWS).take_while(is_above).count();
            header = (body > self.body).then(|| body - 1);
        }
        let after_the_last = self.rows.last().map_or(0, |row| row.first.number + 1);
        let first_line = self.rows.get(body).map_or(after_the_last, |row| row.first.number);
        Ok(Layout { column, header: header.map(|index| self.rows[index].clone()), first_line })
    }

    fn column(&self, settings: &Settings) -> Result<usize, String> {
        let header = self.header.map(|index| &self.rows[index]);
        if let Some(label) = settings.fields.iter().position(|&field| field == Field::Label) {
            let is_misplaced = |row: &Row| {
                [Field::Holder, Field::Table].iter().any(|it| it.has_title(row.cell(label)))
                    && row.cells().any(is_title)
            };
            return match self.rows.first().is_some_and(is_misplaced) {
                true => Err("the header has the label in another place than --fields".into()),
                false => Ok(label),
            };
        }
        if let Some(wanted) = &settings.column {
            let column = match wanted.parse::<usize>() {
                Ok(number) => number.checked_sub(1).filter(|&index| index < self.width),
                Err(_) => header.and_then(|header| titled(header, wanted)),
            };
            let all = self.described(0..self.width);
            return column.ok_or_else(|| format!("it has no column {wanted}, only {all}"));
        }
        match self.candidates(header, settings.wants_labels)[..] {
            [column] => Ok(column),
            _ if self.width <= 1 => Ok(0),
            [] => Err(format!(
                "no column is clearly one of names; give --column one of {}",
                self.described(0..self.width)
            )),
            ref several => Err(format!(
                "the column is ambiguous; give --column one of {}",
                self.described(several.iter().copied())
            )),
        }
    }

    /// The columns that most likely hold the names.
    fn candidates(&self, header: Option<&Row>, wants_labels: bool) -> Vec<usize> {
        let titled = |test: fn(&[u8]) -> bool| {
            let all = 0..self.width.min(MAX_GUESSED_COLUMNS);
            all.filter(|&it| header.is_some_and(|row| test(row.cell(it)))).collect::<Vec<_>>()
        };
        let dotted = self.columns(|cell| pieces(cell).all(is_dotted_name));
        let only = |columns: &[usize], others: &[usize]| -> Vec<usize> {
            columns.iter().copied().filter(|column| others.contains(column)).collect()
        };
        let (words, hosts) = (self.columns(is_word), self.columns(has_host));
        // People's names have capitals, and labels have none.
        let is_label = |cell: &[u8]| {
            is_word(cell)
                && is_idn_label(cell)
                && !String::from_utf8_lossy(cell).chars().any(char::is_uppercase)
        };
        let has_label = |&it: &usize| self.body().iter().any(|row| is_label(row.cell(it)));
        let labels: Vec<usize> = words.iter().copied().filter(has_label).collect();
        let (sure, titled) = (titled(is_sure_title), titled(is_title));
        let (titled_labels, titled_hosts) = (only(&titled, &labels), only(&titled, &hosts));
        // If one titled column holds whole names and another holds labels, the choice is ambiguous.
        let against = |claim: Vec<usize>, rivals: &[usize]| {
            if claim.is_empty() { claim } else { [&claim[..], rivals].concat() }
        };
        let any_labels = if wants_labels || dotted.is_empty() { &labels } else { &titled_labels };
        let by_content = [&dotted[..], any_labels].concat();
        let claims = [
            against(only(&sure, &hosts), &titled_labels),
            against(only(&sure, &words), &titled_hosts),
            only(&titled, &by_content),
            titled_hosts,
            sure,
            by_content,
            hosts,
            only(&titled, &words),
            words,
        ];
        let mut best = claims.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default();
        best.sort_unstable();
        best.dedup();
        best
    }

    /// Columns by their numbers, each with its title or first cell.
    fn described(&self, columns: impl Iterator<Item = usize>) -> String {
        let row = self.rows.get(self.header.unwrap_or(self.body));
        let describe = |column: usize| {
            format!("{} ({})", column + 1, excerpt(row.map_or(&b""[..], |row| row.cell(column))))
        };
        columns.take(MAX_TITLE_ROWS).map(describe).collect::<Vec<_>>().join(", ")
    }
}

fn titled(header: &Row, title: &str) -> Option<usize> {
    let exact = header.cells().position(|cell| cell == title.as_bytes());
    let title = squeezed(title.as_bytes());
    exact.or_else(|| header.cells().position(|cell| !title.is_empty() && squeezed(cell) == title))
}

/// The words of a cell, which may list several names.
pub(super) fn pieces(cell: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let is_gap = |byte: &u8| byte.is_ascii_whitespace() || b",;|".contains(byte);
    cell.split(is_gap).filter(|piece| !piece.is_empty())
}

/// Whether a cell could be a label, and is no number or date.
fn is_word(cell: &[u8]) -> bool {
    is_plain(cell) && cell.iter().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
}

fn has_host(cell: &[u8]) -> bool {
    url::host(cell).is_some() || pieces(cell).all(is_dotted_name)
}
