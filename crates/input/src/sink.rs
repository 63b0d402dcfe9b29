//! Where every reader puts its names, its bad lines, and the text that it passes over.

use std::borrow::Cow;
use std::sync::Arc;

use idnaprops::{Flags, Options};
use percent_encoding::percent_decode;

use crate::batch::{Batch, Fault, Item};
use crate::convert;
use crate::error::Result;
use crate::find::{Finder, Kind, Sighting};
use crate::missed::{self, MissedNames};
use crate::quote::{EXCERPT_BYTES, excerpt, shortened};
use crate::settings::{Escapes, Format, Settings};
use crate::suffix::Suffix;
use crate::warnings::Warnings;

/// The suffix that most of so many names share is taken as that of the file.
const SAMPLE_NAMES: usize = 1000;

/// Gathers entries into batches, and delivers those.
pub(crate) struct Sink<'a> {
    pub(crate) warnings: Warnings,
    /// The entries so far.
    pub(crate) count: u64,
    batch: Batch,
    deliver: &'a mut dyn FnMut(Batch) -> Result<()>,
    missed: MissedNames,
    suffix: Option<Suffix>,
    /// The first entries of a file, while their suffix is still to be found.
    held: Option<Batch>,
    /// Exports show names with capitals that a registry does not store.
    drops_capitals: bool,
}

impl<'a> Sink<'a> {
    pub(crate) fn new(warnings: Warnings, deliver: &'a mut dyn FnMut(Batch) -> Result<()>) -> Self {
        Self {
            warnings,
            count: 0,
            batch: Batch::default(),
            deliver,
            missed: MissedNames::default(),
            suffix: None,
            held: None,
            drops_capitals: false,
        }
    }

    /// The entries that follow come from `file`. If `escaped`, they are in zone-file notation.
    pub(crate) fn enter(&mut self, file: &Arc<str>, escaped: bool) -> Result<()> {
        self.flush()?;
        self.batch = Batch::of_file(file, escaped);
        self.warnings.enter(file);
        Ok(())
    }

    /// Gets ready for the names of one file. [`Self::finish`] follows the last of them.
    pub(crate) fn start(&mut self, settings: &Settings, format: Format) {
        let is_export = settings.wants_labels && !matches!(format, Format::Names | Format::Zone);
        self.missed.reads_escapes = settings.escapes == Escapes::Everywhere
            || (settings.escapes == Escapes::InZones && format == Format::Zone);
        self.drops_capitals = is_export;
        self.set_suffix(settings.suffix.as_deref().map(Suffix::new));
        self.held = (is_export && self.suffix.is_none()).then(Batch::default);
    }

    /// Finds the common suffix of the entries that are held, and takes them in.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let Some(held) = self.held.take() else { return Ok(()) };
        let names = held.entries().filter(|it| it.fault.is_none()).map(|it| it.text);
        if let Some(suffix) = Suffix::common_to(names.collect::<Vec<_>>().into_iter()) {
            let name = excerpt(&suffix.ascii);
            self.warnings
                .note(format_args!("the suffix {name} is taken off; --suffix names another"));
            self.set_suffix(Some(suffix));
        }
        held.entries().zip(held.lines()).try_for_each(|(entry, line)| match entry.fault {
            Some(fault) => self.add([entry.text, b"", b""], Item::fault(line, fault.clone())),
            None => self.push_fields(line, [entry.text, entry.holder, entry.table]),
        })
    }

    fn set_suffix(&mut self, suffix: Option<Suffix>) {
        if let Some(suffix) = &suffix {
            missed::warn_if_invalid(suffix.ascii.as_bytes(), &mut self.warnings);
        }
        self.suffix = suffix;
    }

    /// Takes a name.
    pub(crate) fn push(&mut self, line: u64, name: &[u8]) -> Result<()> {
        self.push_fields(line, [name, b"", b""])
    }

    /// Takes a name with its holder and its table.
    pub(crate) fn push_fields(&mut self, line: u64, fields: [&[u8]; 3]) -> Result<()> {
        if self.held.is_some() {
            return self.add(fields, Item::name(line));
        }
        let [whole, holder, table] = fields;
        let stripped = self.suffix.as_ref().map_or(Some(whole), |suffix| suffix.strip(whole));
        if stripped.is_none() {
            self.warnings.once(line, "this name has another suffix, and stays whole");
        }
        let name = stripped.unwrap_or(whole);
        let lower = if self.drops_capitals { without_capitals(name) } else { None };
        if lower.is_some() {
            let cause = "a label with capitals is read in lower case";
            self.warnings.once_with(line, cause, format_args!(": {}", excerpt(name)));
        }
        self.push_unchanged(line, [lower.as_ref().map_or(name, String::as_bytes), holder, table])
    }

    /// [`Self::push_fields`], for a host that a URL may have written with percent escapes.
    pub(crate) fn push_host(&mut self, line: u64, [host, holder, table]: [&[u8]; 3]) -> Result<()> {
        self.push_fields(line, [&Cow::from(percent_decode(host)), holder, table])
    }

    /// [`Self::push_fields`], for a label that has lost its suffix already.
    pub(crate) fn push_unchanged(&mut self, line: u64, fields: [&[u8]; 3]) -> Result<()> {
        self.missed.in_name(line, fields[0], &mut self.warnings);
        self.add(fields, Item::name(line))
    }

    /// Takes each IDN in `text`. `line_at` gives the line of each offset, and gets rising ones.
    pub(crate) fn push_all_in(
        &mut self,
        text: &[u8],
        finder: &mut Finder,
        mut line_at: impl FnMut(usize) -> u64,
    ) -> Result<()> {
        let mut pushed = Ok(());
        finder.find(text, |sighting| match sighting {
            _ if pushed.is_err() => {}
            Sighting::Name(found) if found.kind == Kind::Doubtful => {
                let item = Item::doubtful(line_at(found.span.start), found.is_part);
                pushed = self.add([found.name, b"", b""], item);
            }
            Sighting::Name(found) => pushed = self.push(line_at(found.span.start), found.name),
            Sighting::Obstacle(offset, cause) => self.warnings.once(line_at(offset), cause),
        });
        pushed
    }

    /// Takes a line that gave no name.
    pub(crate) fn push_fault(&mut self, line: u64, text: &[u8], fault: Fault) -> Result<()> {
        self.add([&shortened(text, EXCERPT_BYTES), b"", b""], Item::fault(line, fault))
    }

    /// Gives the warning `cause` if `text`, which gives no entry, holds an IDN.
    pub(crate) fn pass_over(&mut self, line: u64, text: &[u8], cause: &'static str) {
        self.pass_around(line, text, &[], cause);
    }

    /// [`Self::pass_over`], for a text of which the parts `taken` do give entries.
    pub(crate) fn pass_around(
        &mut self,
        line: u64,
        text: &[u8],
        taken: &[&[u8]],
        cause: &'static str,
    ) {
        self.missed.in_rest(line, text, taken, cause, &mut self.warnings);
    }

    fn add(&mut self, fields: [&[u8]; 3], item: Item) -> Result<()> {
        if let Some(held) = &mut self.held {
            held.push(fields, item);
            return if held.len() < SAMPLE_NAMES { Ok(()) } else { self.finish() };
        }
        self.count += 1;
        self.batch.push(fields, item);
        if self.batch.is_full() { self.flush() } else { Ok(()) }
    }

    /// Delivers the entries so far.
    pub(crate) fn flush(&mut self) -> Result<()> {
        if self.batch.len() == 0 { Ok(()) } else { (self.deliver)(self.batch.take()) }
    }
}

/// A Unicode label in lower case, if it has capitals and is valid without them.
fn without_capitals(label: &[u8]) -> Option<String> {
    let text = str::from_utf8(label).ok().filter(|text| !text.is_ascii())?;
    text.chars().any(char::is_uppercase).then_some(())?;
    let (lower, verdict) =
        convert::to_unicode(label, &Options::default().with_flags(Flags::MAP).ok()?);
    verdict.ok().filter(|()| lower.as_bytes() != label).map(|()| lower)
}
