//! What one batch of names prints, and the count of a run.

use std::collections::BTreeMap;
use std::fmt;
use std::io::Write;

use idnaprops_input::{Entry, Fault};

use super::options::RunOptions;
use crate::exit::Result;
use crate::output::{self, json, text};

/// More than a batch of short answers comes to.
const LARGE_BYTES: usize = 1 << 20;

/// The answers to one batch.
pub struct Report {
    out: Vec<u8>,
    /// Lines for standard error, each with the length that `out` had when it was written.
    asides: Vec<(usize, String)>,
    is_json: bool,
    failures_only: bool,
    broken: Option<&'static str>,
    /// The count so far.
    pub tally: Tally,
}

impl Report {
    /// An empty report.
    pub fn new(options: &RunOptions) -> Self {
        Self {
            out: Vec::new(),
            asides: Vec::new(),
            is_json: options.json,
            failures_only: options.failures,
            broken: None,
            tally: Tally::default(),
        }
    }

    /// Counts `entry`, after `answer` has written its answer or its fault has been reported. A
    /// doubtful word gets no answer.
    pub fn record(&mut self, entry: &Entry<'_>, answer: impl FnOnce(&Entry<'_>, &mut Self)) {
        if entry.is_doubtful {
            self.tally.doubtful_words += u64::from(!entry.is_part);
            return;
        }
        let start = self.out.len();
        match entry.fault {
            Some(fault) => self.fault(entry, fault),
            None => answer(entry, self),
        }
        match self.broken.take() {
            Some(rule) => self.tally.by_rule.add(rule),
            None => {
                self.tally.passed += 1;
                if self.failures_only {
                    self.out.truncate(start);
                }
            }
        }
    }

    /// Whether the user asked for JSON.
    pub fn is_json(&self) -> bool {
        self.is_json
    }

    /// Counts the current name as failed, under `rule`. A name passes unless this is called.
    pub fn fail(&mut self, rule: &'static str) {
        self.broken = Some(rule);
    }

    /// Starts the current name's object with `input` and `ok`. Call [`Report::fail`] first: a
    /// failure also gets its `rule`, and its `file` and `line` if it has them.
    pub fn json(&mut self, entry: &Entry<'_>) -> json::Line<'_> {
        let mut line = json::Line::new(&mut self.out);
        line.input(entry.text).field("ok", self.broken.is_none()).optional("rule", self.broken);
        if let Some(place) = entry.place.filter(|_| self.broken.is_some()) {
            line.field("file", place.file).field("line", place.line);
        }
        line
    }

    /// Adds a line to standard output. Users' text goes through [`text`] first.
    pub fn line(&mut self, line: impl fmt::Display) {
        writeln!(self.out, "{line}").expect("written to memory");
    }

    /// The bytes for standard output, for an answer that is written in pieces.
    pub fn raw(&mut self) -> &mut Vec<u8> {
        &mut self.out
    }

    /// Takes all that is written and counted so far, if it is enough to be worth printing.
    pub(super) fn take_if_large(&mut self) -> Option<Self> {
        (self.out.len() >= LARGE_BYTES).then(|| self.take())
    }

    /// Takes all that is written and counted so far.
    pub fn take(&mut self) -> Self {
        Self {
            out: std::mem::take(&mut self.out),
            asides: std::mem::take(&mut self.asides),
            tally: std::mem::take(&mut self.tally),
            ..*self
        }
    }

    /// Adds `name: answer` to standard output.
    pub fn passed(&mut self, entry: &Entry<'_>, answer: impl fmt::Display) {
        if !(self.failures_only && self.broken.is_none()) {
            self.line(format_args!("{}: {answer}", text::visible(entry.text)));
        }
    }

    /// Adds a line to standard error.
    pub fn aside(&mut self, line: impl fmt::Display) {
        self.asides.push((self.out.len(), format!("{line}\n")));
    }

    fn fault(&mut self, entry: &Entry<'_>, Fault { rule, message }: &Fault) {
        self.fail(rule);
        if self.is_json {
            self.json(entry).field("message", message);
        } else {
            let place = entry.prefix();
            let (message, line) = (text::visible(message), text::visible(entry.text));
            self.aside(format_args!("{place}{rule}: {message}\n  {line}"));
        }
    }

    /// Writes both streams, in the order in which their lines were added.
    pub fn print(&self) -> Result<()> {
        let mut written = 0;
        for (at, aside) in &self.asides {
            let at = (*at).clamp(written, self.out.len());
            output::print(&self.out[std::mem::replace(&mut written, at)..at])?;
            output::summary(aside);
        }
        Ok(output::print(&self.out[written..])?)
    }
}

/// How many names passed, and how many broke each rule. It displays as the closing count.
#[derive(Debug, Default)]
pub struct Tally {
    passed: u64,
    by_rule: Counts,
    /// The words of a text that may be no names.
    pub doubtful_words: u64,
}

impl Tally {
    /// Adds another count to this one.
    pub fn merge(&mut self, other: &Self) {
        self.passed += other.passed;
        self.doubtful_words += other.doubtful_words;
        self.by_rule.merge(&other.by_rule);
    }

    /// The number of names that failed.
    pub fn failed(&self) -> u64 {
        self.by_rule.total()
    }

    /// The number of names.
    pub fn total(&self) -> u64 {
        self.passed + self.failed()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} read, {} passed, {} failed", self.total(), self.passed, self.failed())?;
        write!(f, "{}\n{}", DoubtfulWords(self.doubtful_words), self.by_rule)
    }
}

/// It displays as the end of a closing count, or as nothing if there were none.
pub struct DoubtfulWords(pub u64);

impl fmt::Display for DoubtfulWords {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            0 => Ok(()),
            1 => f.write_str("; 1 doubtful word"),
            count => write!(f, "; {count} doubtful words"),
        }
    }
}

/// A count for each name. It displays as indented lines, the largest count first.
#[derive(Debug, Default)]
pub struct Counts(BTreeMap<&'static str, u64>);

impl Counts {
    /// Counts `name` once more.
    pub fn add(&mut self, name: &'static str) {
        *self.0.entry(name).or_default() += 1;
    }

    /// Adds other counts to these.
    pub fn merge(&mut self, other: &Self) {
        for (name, count) in &other.0 {
            *self.0.entry(name).or_default() += count;
        }
    }

    /// The sum of the counts.
    pub fn total(&self) -> u64 {
        self.0.values().sum()
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<_> = self.0.iter().collect();
        names.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let width = self.total().to_string().len();
        names.iter().try_for_each(|(name, count)| writeln!(f, "  {count:>width$} {name}"))
    }
}
