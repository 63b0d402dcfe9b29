//! Users' text, made safe to show.

use idnaprops_input::quote::boundary;
pub use idnaprops_input::quote::{
    EXCERPT_BYTES, excerpt, one_line, shortened, steers_display, visible,
};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// What to tell someone whose text is not UTF-8.
pub const NOT_UTF8: &str =
    "this may be in a legacy encoding such as Windows-1252; convert it to UTF-8, as with iconv";

/// `U+00E9`.
pub fn code_point(code_point: u32) -> String {
    format!("U+{code_point:04X}")
}

/// Two lines: the text around `offset`, and carets under the character there.
pub fn pointer(text: &[u8], offset: usize) -> [String; 2] {
    let (before, rest) = text.split_at(offset.min(text.len()));
    let start = if offset > EXCERPT_BYTES {
        boundary(before, before.len().saturating_sub(EXCERPT_BYTES))
    } else {
        0
    };
    let before = [if start > 0 { "..." } else { "" }, &visible(&before[start..])].concat();
    let first = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let length = first.map_or(rest.len().min(1), char::len_utf8);
    let width = visible(&rest[..length]).width();
    // A combining mark sits in the column of its base.
    let column = before.chars().filter_map(char::width).sum::<usize>();
    let column = column.saturating_sub(usize::from(width == 0 && length > 0));
    [
        format!("{before}{}", excerpt(rest)),
        format!("{}{}", " ".repeat(column), "^".repeat(width.max(1))),
    ]
}
