//! Goes through the arguments and files, and gives each file to the reader of its format.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use idnaprops_text::word::is_plain;

use crate::batch::Batch;
use crate::error::{Error, Result};
use crate::lines::Lines;
use crate::open::{Opened, STANDARD_INPUT, is_standard_input};
use crate::settings::{Escapes, Field, Format, Settings};
use crate::sink::Sink;
use crate::warnings::{Observer, Warnings};
use crate::{csv, list, recognise, text, zone};

const NO_ZONE: &str = "--origin goes only with a zone; for a list, use --suffix";

/// Names that are yet to be read.
#[derive(Clone, Debug)]
pub struct Source {
    names: Vec<OsString>,
    paths: Vec<PathBuf>,
    /// How the files are read.
    pub settings: Settings,
}

impl Source {
    /// These names, and then those in these files. With neither, it reads standard input.
    pub fn new(names: Vec<OsString>, mut paths: Vec<PathBuf>, settings: Settings) -> Self {
        if names.is_empty() && paths.is_empty() {
            paths.push(STANDARD_INPUT.into());
        }
        Self { names, paths, settings }
    }

    /// Sets [`Settings::wants_labels`].
    pub fn labels(mut self) -> Self {
        self.settings.wants_labels = true;
        self
    }

    /// Sets [`Settings::fields`].
    pub fn fields(mut self, fields: &[Field]) -> Self {
        self.settings.fields = fields.to_vec();
        self
    }

    /// The files, as they were given. `-` is standard input.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Whether the user gave a file, or the format of standard input.
    pub fn has_files(&self) -> bool {
        self.settings.format.is_some()
            || self.paths.iter().any(|path| path.as_os_str() != STANDARD_INPUT)
    }

    /// Whether names come from standard input.
    pub fn has_standard_input(&self) -> bool {
        self.paths.iter().any(|path| is_standard_input(path))
    }

    /// The size of the files, if all are plain files.
    pub fn size(&self) -> Option<u64> {
        let size = |path: &PathBuf| path.metadata().ok().filter(|data| data.is_file());
        self.paths.iter().map(|path| Some(size(path)?.len())).sum()
    }

    /// Opens each file in turn, for a caller that reads it by itself.
    pub fn each_file<E: From<Error>>(
        &self,
        observer: Arc<dyn Observer>,
        mut read: impl FnMut(Opened, &mut Warnings) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.check_paths()?;
        let mut warnings = Warnings::new(observer.clone());
        let outcome = self.paths.iter().try_for_each(|path| {
            let file = Opened::new(path, self.settings.encoding, &observer)?;
            warnings.enter(&file.name);
            read(file, &mut warnings)
        });
        warnings.finish();
        outcome
    }

    /// Hands every entry to `deliver`, in order. An error from `deliver` stops the reading.
    pub fn read<E: From<Error>>(
        &self,
        observer: Arc<dyn Observer>,
        mut deliver: impl FnMut(Batch) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.check_settings()?;
        self.check_paths()?;
        // The readers know only their own type of error, so the caller's is kept here.
        let mut delivered = Ok(());
        let mut deliver = |batch| {
            if delivered.is_ok() {
                delivered = deliver(batch);
            }
            if delivered.is_ok() { Ok(()) } else { Err(Error::new("the caller has stopped")) }
        };
        let mut sink = Sink::new(Warnings::new(observer), &mut deliver);
        let read = self.read_all(&mut sink);
        sink.warnings.finish();
        delivered.and(read.map_err(E::from))
    }

    /// Whether a file is to be read as a zone. Unless a format is named, this waits for its sample.
    pub fn is_zone(&self, file: &mut Opened) -> bool {
        match self.settings.format {
            None | Some(Format::Auto) => zone::is_zone(&file.sample()),
            Some(format) => format == Format::Zone,
        }
    }

    /// A mistyped last file should not surface after an hour's work on the first.
    fn check_paths(&self) -> Result<()> {
        for path in self.paths.iter().filter(|path| !is_standard_input(path)) {
            path.metadata().map_err(|cause| Error::in_file(path.display(), cause))?;
        }
        Ok(())
    }

    fn check_settings(&self) -> Result<()> {
        let Settings { format, column, fields, origin, suffix, .. } = &self.settings;
        let is_not = |wanted| format.is_some_and(|it| it != wanted && it != Format::Auto);
        if is_not(Format::Csv) && (column.is_some() || !fields.is_empty()) {
            return Err(Error::new("--column and --fields go only with --format csv"));
        }
        if is_not(Format::Zone) && origin.is_some() {
            return Err(Error::new(NO_ZONE));
        }
        match suffix {
            Some(suffix) if !is_plain(suffix.trim_matches('.').as_bytes()) => {
                Err(Error::new("--suffix takes a domain name, such as co.example"))
            }
            _ => Ok(()),
        }
    }

    fn read_all(&self, sink: &mut Sink<'_>) -> Result<()> {
        sink.start(&self.settings, Format::Names);
        for name in &self.names {
            let path = Path::new(name);
            if path.is_file() || name == STANDARD_INPUT {
                let warning = "is judged as a name; --file reads that file";
                sink.warnings.warn(0, format_args!("{} {warning}", path.display()));
            }
            sink.push(0, name.as_encoded_bytes())?;
        }
        for path in &self.paths {
            let before = sink.count;
            let read = self.read_file(path, sink);
            sink.flush()?;
            read?;
            // An empty zone is an error, so that a failed transfer cannot pass the audit.
            if sink.count == before && self.settings.is_audit {
                let cause = "it holds no records; did the transfer fail?";
                return Err(Error::in_file(path.display(), cause));
            } else if sink.count == before && self.has_files() {
                sink.warnings.warn(0, "it holds no names");
            }
        }
        sink.flush()
    }

    /// The format that the user named, or else the one that the file shows.
    fn format_of(&self, file: &mut Opened) -> Format {
        let settings = &self.settings;
        match settings.format {
            _ if !settings.fields.is_empty() || settings.column.is_some() => Format::Csv,
            // Programs drive standard input a line at a time.
            None if is_standard_input(&file.path) || settings.escapes == Escapes::Everywhere => {
                Format::Names
            }
            None if !file.path.is_file() => recognise::format(&file.arrived(), settings),
            None | Some(Format::Auto) => recognise::format(&file.sample(), settings),
            Some(format) => format,
        }
    }

    fn read_file(&self, path: &Path, sink: &mut Sink<'_>) -> Result<()> {
        let settings = &self.settings;
        let mut file = Opened::new(path, settings.encoding, &sink.warnings.observer)?;
        let format = self.format_of(&mut file);
        let is_recognised = settings.format != Some(format);
        let needs_entries = settings.wants_labels || settings.origin.is_some();
        if settings.origin.is_some() && !matches!(format, Format::Zone | Format::Text) {
            return Err(Error::in_file(&file.name, NO_ZONE));
        } else if format == Format::Text && is_recognised && needs_entries {
            let cause = "this is no list, table or zone; give its --format";
            return Err(Error::in_file(&file.name, cause));
        }
        sink.enter(&file.name, false)?;
        match format {
            Format::Names | Format::Csv => {}
            _ if !is_recognised => {}
            Format::Text => sink.warnings.warn(
                0,
                "this is no list, so only its IDNs are read; scan counts them, and --format \
                 names another way to read it",
            ),
            _ => sink.warnings.note(format_args!("read as {}", format.description())),
        }
        sink.start(settings, format);
        let read = match format {
            Format::Zone => zone::read(file, settings, sink),
            Format::Csv => csv::read(file, settings, sink),
            Format::Text => text::read(file, sink),
            _ => list::read(Lines::new(file), format, sink),
        };
        sink.finish().and(read)
    }
}
