//! Cuts CSV into rows of cells. A quoted cell may hold line breaks (RFC 4180 section 2).

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};
use idnaprops_text::list::is_comment;

use crate::batch::Fault;
use crate::error::Result;
use crate::lines::{Line, Lines, MAX_LINE_BYTES};

/// The most lines that one row may span. Beyond this, assume that the closing quote is missing.
const MAX_ROW_LINES: usize = 100;

/// One row that is not blank.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub(super) first: Line,
    /// Why it has no cells.
    pub(super) fault: Option<Fault>,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Row {
    pub(super) fn width(&self) -> usize {
        self.ends.len()
    }

    /// A cell without the spaces and quotes around it. One past the end is empty.
    pub(super) fn cell(&self, index: usize) -> &[u8] {
        let Some(&end) = self.ends.get(index) else { return b"" };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        let cell = self.bytes[start..end].trim_ascii();
        // CSV keeps the quotes after a space, and Excel writes `="text"` to keep text as it is.
        match cell.strip_prefix(b"=").unwrap_or(cell) {
            [b'"', inner @ .., b'"'] if !inner.contains(&b'"') => inner.trim_ascii(),
            _ => cell,
        }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.width()).map(|index| self.cell(index))
    }

    /// Whether its line starts as a comment does. A semicolon there may also end an empty cell.
    pub(super) fn starts_like_a_comment(&self) -> bool {
        let line = self.first.text.trim_ascii_start();
        is_comment(line) && (!line.starts_with(b";") || line.starts_with(b"; "))
    }

    /// Whether it starts like a comment, and not with a value such as `#12` or a spreadsheet's `#N/A`.
    pub(super) fn is_sure_comment(&self) -> bool {
        let is_value = match self.cell(0) {
            [b'#', rest @ ..] if self.width() > 1 && !rest.is_empty() => {
                !rest.iter().any(|&byte| byte.is_ascii_lowercase() || b" :".contains(&byte))
            }
            _ => false,
        };
        self.starts_like_a_comment() && !is_value
    }

    /// How many cells are not empty.
    pub(super) fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.is_empty()).count()
    }
}

pub(super) struct Rows {
    lines: Lines,
    reader: Reader,
}

impl Rows {
    pub(super) fn new(lines: Lines, separator: u8) -> Self {
        Self { lines, reader: ReaderBuilder::new().delimiter(separator).build() }
    }

    /// Reads the next row into `row`; false at the end.
    pub(super) fn next(
        &mut self,
        row: &mut Row,
        mut before_waiting: impl FnMut() -> Result<()>,
    ) -> Result<bool> {
        while self.lines.next(&mut row.first, &mut before_waiting)? {
            self.cut(row, &mut before_waiting)?;
            if row.fault.is_some() || row.filled() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn cut(&mut self, row: &mut Row, mut before_waiting: impl FnMut() -> Result<()>) -> Result<()> {
        let Row { first, fault, bytes, ends } = row;
        self.reader.reset();
        bytes.clear();
        ends.clear();
        *fault = first.excess("fields");
        if fault.is_some() || first.text.trim_ascii().is_empty() {
            return Ok(());
        }
        let mut taken = Vec::new();
        let mut text = &first.text;
        loop {
            feed(&mut self.reader, text, bytes, ends);
            if feed(&mut self.reader, b"\n", bytes, ends) {
                // Zeek starts its header with a word that heads no column.
                if ends.len() > 1 && bytes[..ends[0]] == *b"#fields" {
                    let length = ends.remove(0);
                    bytes.drain(..length);
                    ends.iter_mut().for_each(|end| *end -= length);
                }
                return Ok(());
            }
            let mut line = Line::default();
            let may_go_on = taken.len() < MAX_ROW_LINES
                && bytes.len() < MAX_LINE_BYTES
                && self.lines.may_look_ahead();
            if !may_go_on || !self.lines.next(&mut line, &mut before_waiting)? {
                break;
            }
            taken.push(line);
            text = &taken[taken.len() - 1].text;
        }
        self.lines.put_back(&mut taken);
        ends.clear();
        *fault = Some(Fault { rule: "fields", message: "a quote is never closed".into() });
        Ok(())
    }
}

/// Adds `text` to a row, and says whether that ended it.
fn feed(reader: &mut Reader, text: &[u8], bytes: &mut Vec<u8>, ends: &mut Vec<usize>) -> bool {
    // To the library, an empty text is the end of the file.
    if text.is_empty() {
        return false;
    }
    let (length, count) = (bytes.len(), ends.len());
    bytes.resize(length + text.len() + 1, 0);
    ends.resize(count + text.len() + 1, 0);
    let (result, _, written, ended) =
        reader.read_record(text, &mut bytes[length..], &mut ends[count..]);
    bytes.truncate(length + written);
    ends.truncate(count + ended);
    result == ReadRecordResult::Record
}
