//! Exports with several columns: CSV and TSV, with or without a header and a title above it.

mod rows;
mod titles;

mod layout;

pub(crate) use titles::is_title;

use idnaprops_text::url::{self, Host};
use idnaprops_text::word::{is_dotted_name, is_plain};

use self::layout::{Layout, Sample, pieces};
use self::rows::{Row, Rows};
use crate::batch::Fault;
use crate::error::{Error, Result};
use crate::lines::Lines;
use crate::open::Opened;
use crate::quote::excerpt;
use crate::settings::{Field, Settings};
use crate::sink::Sink;
use crate::spelling::is_idn_label;

const BESIDE: &str = "an IDN in a title or another column is not judged";

/// Whether a file is better read as a table than as a list or as text.
pub(crate) fn is_table(sample: &[u8], settings: &Settings) -> bool {
    Sample::new(sample, settings).is_likely(settings)
}

pub(crate) fn read(mut file: Opened, settings: &Settings, sink: &mut Sink<'_>) -> Result<()> {
    let table = Sample::new(&file.sample(), settings);
    let layout = table.layout(settings).map_err(|cause| Error::in_file(&file.name, cause))?;
    if settings.column.is_none() && settings.fields.is_empty() {
        let title = layout.header.as_ref().map(|row| excerpt(row.cell(layout.column)));
        let (number, title) = (layout.column + 1, title.map(|it| format!(" ({it})")));
        let note = format!("read as a table, from column {number}{}", title.unwrap_or_default());
        sink.warnings.note(note);
    }
    let reader = Reader { layout, width: table.width, fields: &settings.fields };
    let mut rows = Rows::new(Lines::new(file), table.separator);
    let mut row = Row::default();
    while rows.next(&mut row, || sink.flush())? {
        reader.take(&mut row, sink)?;
    }
    Ok(())
}

struct Reader<'a> {
    layout: Layout,
    width: usize,
    fields: &'a [Field],
}

impl Reader<'_> {
    fn take(&self, row: &mut Row, sink: &mut Sink<'_>) -> Result<()> {
        let (line, column) = (row.first.number, self.layout.column);
        if self.is_comment(row) && row.fault.is_none() {
            row.cells().for_each(|cell| sink.pass_over(line, cell, BESIDE));
            return Ok(());
        }
        if let Some(fault) = row.fault.take().or_else(|| self.misfit(row)) {
            return sink.push_fault(line, &row.first.text, fault);
        }
        // Files that were joined repeat their header.
        let is_header =
            self.layout.header.as_ref().is_some_and(|it| it.first.text == row.first.text);
        // Databases draw a line under the header, and count the rows at the end.
        let is_remark = row.width() == 1 && matches!(row.cell(0), [b'(' | b'-' | b'+' | b'`', ..]);
        let is_left_out =
            line < self.layout.first_line || is_header || (is_remark && self.width > 1);
        for (index, cell) in row.cells().enumerate() {
            if is_left_out || index != column {
                sink.pass_over(line, cell, BESIDE);
            }
        }
        // The semicolon that ends an entity of HTML may have cut a name in two.
        let ends_in_an_entity = |cell: &[u8]| {
            memchr::memrchr(b'&', cell)
                .is_some_and(|at| !cell[at..].contains(&b' ') && !cell[at..].contains(&b'='))
        };
        if row.cells().any(ends_in_an_entity) {
            sink.pass_over(
                line,
                &row.first.text,
                "an IDN with entities of HTML may be cut at their semicolons",
            );
        }
        let (cell, warnings) = (row.cell(column), &mut sink.warnings);
        if is_left_out {
            if is_plain(cell) && is_idn_label(cell) && !is_title(cell) {
                warnings.once(line, "this row is taken for a title, and is left out");
            }
            return Ok(());
        }
        if row.cells().skip(self.width).any(|cell| !cell.is_empty()) {
            warnings.once(line, "this row has more cells than the others; is a quote missing?");
        }
        if cell.is_empty() && self.fields.is_empty() {
            warnings.once(line, "this row has no name, and is left out");
            return Ok(());
        }
        let field = |field| self.fields.iter().position(|&it| it == field);
        let others =
            [Field::Holder, Field::Table].map(|it| field(it).map_or(&b""[..], |at| row.cell(at)));
        take_cell(line, cell, others, sink)
    }

    /// A row may start with `#` and still be data, if it has the table's width and holds no prose.
    fn is_comment(&self, row: &Row) -> bool {
        let name = row.cell(self.layout.column);
        let is_prose =
            || name.contains(&b' ') || (row.cell(0).contains(&b' ') && !is_dotted_name(name));
        row.starts_like_a_comment() && (row.width() != self.width || is_prose())
    }

    /// Holders and tables are read by their places, so `--fields` takes no row of another width.
    fn misfit(&self, row: &Row) -> Option<Fault> {
        let fits = row.width() >= self.width && row.cells().skip(self.width).all(<[u8]>::is_empty);
        let is_title = row.first.number < self.layout.first_line;
        let message = || format!("the line does not have the {} fields of --fields", self.width);
        (!fits && !is_title && !self.fields.is_empty())
            .then(|| Fault { rule: "fields", message: message() })
    }
}

/// A cell holds a name, a URL or an address, or several names.
fn take_cell(line: u64, cell: &[u8], others: [&[u8]; 2], sink: &mut Sink<'_>) -> Result<()> {
    let [holder, table] = others;
    if is_plain(cell) {
        sink.push_fields(line, [cell, holder, table])
    } else if let Some(Host { name: host, .. }) = url::host(cell) {
        sink.pass_around(line, cell, &[host], BESIDE);
        if host.is_empty() { Ok(()) } else { sink.push_host(line, [host, holder, table]) }
    } else if pieces(cell).next().is_some() && pieces(cell).all(is_dotted_name) {
        pieces(cell).try_for_each(|name| sink.push_host(line, [name, holder, table]))
    } else {
        if cell.contains(&b' ') {
            sink.warnings.once(line, "the space in this cell is read as part of a name");
        }
        sink.push_fields(line, [cell, holder, table])
    }
}
