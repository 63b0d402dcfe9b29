//! The progress bar, and the readers' warnings, which make way for it.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use idnaprops_input::{Notice, Observer, Source};
use indicatif::{ProgressBar, ProgressStyle};

use super::streams::warn;

/// Shows a run on standard error.
pub struct Console {
    bar: ProgressBar,
    /// Notes are then dropped, but warnings never are.
    is_quiet: bool,
}

impl Console {
    /// The bar shows only on a terminal, and not while someone is typing the names.
    pub fn new(source: &Source, is_quiet: bool) -> Arc<Self> {
        let is_typed = source.has_standard_input() && io::stdin().is_terminal();
        let (bar, template) = match source.size() {
            _ if is_quiet || is_typed || source.paths().is_empty() => (ProgressBar::hidden(), ""),
            Some(size) => {
                (ProgressBar::new(size), "{wide_bar} {percent}% of {total_bytes}, {eta} left")
            }
            None => (ProgressBar::no_length(), "{bytes} read in {elapsed}"),
        };
        let style = ProgressStyle::with_template(template).expect("a fixed template");
        Arc::new(Self { bar: bar.with_style(style), is_quiet })
    }

    /// Calls `print` with the bar out of the way.
    pub fn without_bar<T>(&self, print: impl FnOnce() -> T) -> T {
        // Making way takes the bar's lock, for which the reader would then wait.
        if self.bar.is_hidden() { print() } else { self.bar.suspend(print) }
    }

    /// Removes the bar.
    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }
}

impl Observer for Console {
    fn notice(&self, notice: &Notice<'_>) {
        if notice.is_warning || !self.is_quiet {
            self.without_bar(|| warn(notice));
        }
    }

    fn has_read(&self, bytes: u64) {
        self.bar.inc(bytes);
    }

    fn will_read(&self, bytes: u64) {
        self.bar.inc_length(bytes);
    }
}

/// A bar for work after the reading. It is hidden unless standard error is a terminal.
pub fn progress_bar(steps: usize, activity: &'static str, is_quiet: bool) -> ProgressBar {
    if is_quiet {
        return ProgressBar::hidden();
    }
    let style =
        ProgressStyle::with_template("{wide_bar} {percent}% {msg}").expect("a fixed template");
    ProgressBar::new(steps as u64).with_style(style).with_message(activity)
}
