//! Sets a web page's text in lines. A row of a table becomes one line, with tabs between its cells.

use super::entries::{Page, PageLine, resembles_entry};
use crate::diagnostic::{Diagnostic, Problem};
use crate::read::notation::is_among;

const PREFORMATTED: &[&str] = &["pre", "xmp", "listing", "textarea"];
/// The elements that start and end a line.
const BLOCKS: &[&str] = &[
    "html",
    "head",
    "body",
    "table",
    "pre",
    "p",
    "br",
    "hr",
    "div",
    "center",
    "blockquote",
    "address",
    "ul",
    "ol",
    "li",
    "dl",
    "dt",
    "dd",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "caption",
    "section",
    "article",
    "main",
    "header",
    "footer",
    "nav",
    "aside",
    "figure",
    "details",
    "summary",
    "option",
];
/// Words that a sentence has, and a character's name does not.
const SENTENCE_WORDS: &[&str] =
    &["the", "is", "are", "be", "may", "must", "shall", "can", "for", "as", "which"];

/// The other elements with which a page, or a piece of one, may start.
const OPENERS: &[&str] = &[
    "title", "meta", "link", "base", "script", "style", "a", "b", "i", "u", "em", "strong", "code",
    "tt", "font", "span", "img", "form", "tbody", "thead", "tr", "td", "xmp", "textarea",
];
/// The elements whose content a browser does not show.
const HIDDEN: &[&str] = &["script", "style", "title", "iframe", "template"];

fn malformed(line: u32, cause: &'static str) -> Diagnostic {
    Diagnostic::new(Problem::Malformed, line, cause)
}

/// What stands between the text so far and the next. Of several, the last in this order counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    /// A line end that a browser shows as a space.
    Wrap,
    Line,
    Cell,
    Row,
}

/// Makes a [`Page`] of the tags and text of an HTML document, which it is given in their order.
#[derive(Default)]
pub struct PageLayout {
    page: Page,
    gap: Gap,
    open_tables: u32,
    is_preformatted: bool,
    is_struck_out: bool,
    is_hidden: bool,
    last_line: Marks,
    /// The cell of its row that is being read, and that of this table's last entry, from 1.
    column: u32,
    entry_column: Option<u32>,
    cell_spans_rows: bool,
}

/// What a line has so far. Looking again for each piece would take quadratic time.
#[derive(Default)]
struct Marks {
    has_entry: bool,
    has_comment: bool,
    has_colon: bool,
}

impl PageLayout {
    fn widen(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    /// Whether a web page, or a piece of one, may start with this element.
    #[must_use]
    pub fn can_start_with(name: &str) -> bool {
        is_among(name, BLOCKS) || is_among(name, OPENERS)
    }

    /// Adds a start tag, whose name is in lower case. `spans_rows` is whether it has a `rowspan`
    /// other than 1.
    pub fn start_tag(&mut self, name: &str, is_self_closing: bool, spans_rows: bool) {
        self.is_hidden = is_among(name, HIDDEN) && !is_self_closing;
        self.tag(name, false);
        self.cell_spans_rows |= spans_rows;
    }

    /// Adds an end tag.
    pub fn end_tag(&mut self, name: &str) {
        self.is_hidden = false;
        self.tag(name, true);
    }

    /// Looks at the source of a tag that starts on this line. A stray `<` in a comment of the table
    /// starts a tag, which runs on over the next entries.
    ///
    /// # Errors
    /// The tag hides entries.
    pub fn check_markup(source: &str, line: u32) -> Result<(), Diagnostic> {
        let is_entry = |text: &str| {
            let text = text.split(['#', '<', '>']).next().unwrap_or_default();
            // Attributes and styles hold numbers too.
            !text.contains(['=', ':']) && resembles_entry(text)
        };
        if source.lines().skip(1).any(is_entry) {
            return Err(malformed(line, "a < starts a tag that hides entries; write &lt;"));
        }
        Ok(())
    }

    fn tag(&mut self, name: &str, is_end: bool) {
        match name {
            "td" | "th" => {
                (self.column, self.cell_spans_rows) = (self.column + u32::from(!is_end), false);
                // IANA's heading is a table too, whose cells hold lines such as `Version: 1.0<br>`.
                let ends_field = self.last_line.has_colon && self.gap == Gap::Line;
                self.widen(if ends_field { Gap::Row } else { Gap::Cell });
            }
            "tr" => {
                self.column = 0;
                self.widen(Gap::Row);
            }
            "table" => {
                (self.column, self.entry_column, self.cell_spans_rows) = (0, None, false);
                self.open_tables =
                    self.open_tables.saturating_add_signed(if is_end { -1 } else { 1 });
                self.widen(Gap::Row);
            }
            "s" | "del" | "strike" => self.is_struck_out = !is_end,
            "body" | "html" => {
                self.page.is_left_open = !is_end;
                (self.is_preformatted, self.open_tables) = (false, 0);
                self.widen(Gap::Row);
            }
            _ if is_among(name, PREFORMATTED) => {
                self.is_preformatted = !is_end;
                self.widen(Gap::Line);
            }
            _ if is_among(name, BLOCKS) => self.widen(Gap::Line),
            _ => {}
        }
    }

    /// Adds text from the line of the file that has this number.
    ///
    /// # Errors
    /// It is an entry whose place on the page puts its meaning in doubt.
    pub fn text(&mut self, piece: &str, starts_line: bool, number: u32) -> Result<(), Diagnostic> {
        if self.is_hidden {
            return Ok(());
        }
        if starts_line {
            self.widen(if self.is_preformatted { Gap::Line } else { Gap::Wrap });
        }
        let piece = if self.gap == Gap::None { piece } else { piece.trim_start() };
        if piece.is_empty() {
            return Ok(());
        }
        let is_entry = resembles_entry(piece);
        if is_entry && self.is_struck_out {
            return Err(malformed(number, "an entry is struck out; remove it or the mark"));
        }
        if is_entry && self.gap == Gap::Cell && self.last_line.has_comment {
            return Err(malformed(number, "an entry stands in the cell after a comment"));
        }
        let joint = match self.gap {
            Gap::None => Some(""),
            Gap::Wrap if !is_entry || self.is_continued_by(piece) => Some(" "),
            Gap::Cell => Some("\t"),
            _ => None,
        };
        if let (Some(joint), Some(line)) = (joint, self.page.lines.last_mut()) {
            line.text.extend([joint, piece]);
            line.is_preformatted |= self.is_preformatted;
        } else {
            self.page.lines.push(PageLine::new(number, piece.into(), self.is_preformatted));
            self.last_line = Marks::default();
        }
        if is_entry && !self.last_line.has_entry {
            self.keep_to_one_column(joint.is_none(), number)?;
        }
        self.gap = Gap::None;
        self.last_line.has_entry |= is_entry;
        self.last_line.has_comment |= piece.contains('#');
        self.last_line.has_colon |= piece.contains(':');
        Ok(())
    }

    /// A code point further right than the entry above it, or beside it, may be a variant of that.
    fn keep_to_one_column(&mut self, starts_line: bool, number: u32) -> Result<(), Diagnostic> {
        let is_shifted = self.entry_column.replace(self.column).is_some_and(|it| it < self.column);
        if is_shifted && starts_line || self.cell_spans_rows && !self.is_preformatted {
            return Err(malformed(number, "entries must stand in one column, each in one row"));
        }
        Ok(())
    }

    /// Whether `piece`, which on its own is like an entry, is the rest of a name or of a sentence.
    fn is_continued_by(&self, piece: &str) -> bool {
        let data = piece.split('#').next().unwrap_or_default();
        let mut words = data.split(|it: char| !it.is_ascii_alphanumeric());
        if self.last_line.has_entry {
            let is_number = |word: &str| {
                word.contains(|it: char| it.is_ascii_digit())
                    || word.len() > 3 && word.bytes().all(|byte| byte.is_ascii_hexdigit())
            };
            !words.any(is_number)
        } else {
            words.any(|word| SENTENCE_WORDS.contains(&word))
        }
    }

    /// The page, unless it ends where entries may be missing.
    #[must_use]
    pub fn finish(self) -> Option<Page> {
        (!self.is_preformatted && !self.is_hidden && self.open_tables == 0).then_some(self.page)
    }
}
