//! What a conversion tells its user.

use super::xml;

/// Something that was not carried over as it stood.
#[derive(Clone, Debug)]
pub struct Remark {
    /// Its line in the source; 0 if it has none.
    pub line: u32,
    /// Whether the XML gives some label another answer because of it.
    pub changes_answers: bool,
    /// A sentence. It may quote the table.
    pub message: String,
}

#[derive(Default)]
pub(super) struct Remarks(pub Vec<Remark>);

impl Remarks {
    pub fn note(&mut self, line: u32, message: impl Into<String>) {
        self.0.push(Remark { line, changes_answers: false, message: message.into() });
    }

    /// The text, less what XML 1.0 cannot hold in any form.
    pub fn legible(&mut self, line: u32, text: &str) -> String {
        if !text.chars().all(xml::can_hold) {
            self.note(line, "XML cannot hold a control character of this text; it becomes U+FFFD");
        }
        text.replace(|it| !xml::can_hold(it), "\u{FFFD}")
    }
}
