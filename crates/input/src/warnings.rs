//! What the readers have to say about a file, beside its names.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::sync::Arc;

use crate::batch::Place;

/// A run gives so many warnings of one kind. The rest are only counted.
const MAX_OF_A_KIND: u64 = 100;

/// Whoever shows a run to its user. `()` shows nothing.
pub trait Observer: Send + Sync {
    /// Takes a warning or a note.
    fn notice(&self, notice: &Notice<'_>);

    /// So many more bytes of the files, as they are stored, have been read.
    fn has_read(&self, _bytes: u64) {}

    /// A file of so many bytes is to be read too, since another includes it.
    fn will_read(&self, _bytes: u64) {}
}

impl Observer for () {
    fn notice(&self, _: &Notice<'_>) {}
}

/// A warning or a note. It displays as `file:line: warning: message`.
pub struct Notice<'a> {
    /// Nothing if it is about an argument or the whole run.
    pub file: Option<&'a str>,
    /// From 1, or 0 for the whole file.
    pub line: u64,
    /// If not, it only tells how the file is read, and nothing is in doubt.
    pub is_warning: bool,
    /// It may quote the file.
    pub message: &'a dyn Display,
}

impl Display for Notice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file, self.line) {
            (None, _) => {}
            (Some(file), 0) => write!(f, "{file}: ")?,
            (Some(file), line) => write!(f, "{}: ", Place { file, line })?,
        }
        write!(f, "{}: {}", if self.is_warning { "warning" } else { "note" }, self.message)
    }
}

/// Passes warnings on to an [`Observer`], less the repeats and any past the cap.
pub struct Warnings {
    pub(crate) observer: Arc<dyn Observer>,
    file: Option<Arc<str>>,
    /// The causes that this file has been warned of.
    said: Vec<&'static str>,
    count_by_kind: BTreeMap<&'static str, u64>,
}

impl Warnings {
    /// Starts a run. [`Self::finish`] ends it.
    pub fn new(observer: Arc<dyn Observer>) -> Self {
        Self { observer, file: None, said: Vec::new(), count_by_kind: BTreeMap::new() }
    }

    /// The lines that follow are in `file`.
    pub fn enter(&mut self, file: &Arc<str>) {
        self.file = Some(file.clone());
        self.said.clear();
    }

    /// Warns of a line, or of the whole file if `line` is 0, once for each file and cause.
    pub fn once(&mut self, line: u64, cause: &'static str) {
        self.once_with(line, cause, "");
    }

    /// [`Self::once`], with words about this line after the cause.
    pub(crate) fn once_with(&mut self, line: u64, cause: &'static str, detail: impl Display) {
        if !self.has_said(cause) {
            self.said.push(cause);
            self.warn(line, format_args!("{cause}{detail}"));
        }
    }

    pub(crate) fn has_said(&self, cause: &'static str) -> bool {
        self.said.contains(&cause)
    }

    /// Gives a warning that can only come once in a file.
    pub(crate) fn warn(&mut self, line: u64, message: impl Display) {
        self.each(line, "warnings about files are not shown", message);
    }

    /// Gives a warning that any number of lines may get. `kind` ends the sentence "7 more ...".
    pub fn each(&mut self, line: u64, kind: &'static str, message: impl Display) {
        let count = self.count_by_kind.entry(kind).or_default();
        *count += 1;
        if *count <= MAX_OF_A_KIND {
            self.say(line, true, &message);
        }
    }

    /// Tells how the file is read, where nothing is in doubt.
    pub(crate) fn note(&self, message: impl Display) {
        self.say(0, false, &message);
    }

    /// Says how many warnings were past the cap.
    pub fn finish(mut self) {
        self.file = None;
        for (kind, count) in self.count_by_kind.iter().filter(|it| *it.1 > MAX_OF_A_KIND) {
            self.say(0, true, &format_args!("{} more {kind}", count - MAX_OF_A_KIND));
        }
    }

    fn say(&self, line: u64, is_warning: bool, message: &dyn Display) {
        self.observer.notice(&Notice { file: self.file.as_deref(), line, is_warning, message });
    }
}
