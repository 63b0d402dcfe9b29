//! What `scan` prints for each distinct name.

use crate::commands::guard;
use crate::exit::Result;
use crate::output::{json, text};
use crate::policy::Policy;
use crate::run::Report;

use super::block_list::BlockList;
use super::census::Name;

pub struct Listing<'a> {
    pub policy: &'a Policy,
    /// Whether the names that pass are listed too.
    pub lists_all: bool,
    /// It takes the place of the verdicts.
    pub block_list: Option<BlockList>,
    /// What is still to be printed.
    pub report: Report,
}

impl Listing<'_> {
    /// Adds a name. With the text of its line, it has only just been met, and so gets no count.
    pub fn add(&mut self, name: &Name<'_>, line_text: Option<&[u8]>) -> Result<()> {
        if !(name.fails || self.lists_all) {
            return Ok(());
        }
        if let Some(block_list) = &mut self.block_list {
            return block_list.add(name.entry.text, self.policy, &mut self.report);
        }
        self.report.record(&name.entry, |entry, report| {
            let count = line_text.is_none().then_some(name.count);
            guard::answer(self.policy, entry, false, count, report);
            match line_text.filter(|_| name.fails) {
                Some(line) if report.is_json() => {
                    json::Line::reopen(report.raw()).field("text", String::from_utf8_lossy(line));
                }
                Some(line) => report.line(format_args!("  line: {}", text::visible(line))),
                None => {}
            }
        });
        Ok(())
    }

    /// Prints what has been added since the last call.
    pub fn print(&mut self) -> Result<()> {
        self.report.take().print()
    }
}
