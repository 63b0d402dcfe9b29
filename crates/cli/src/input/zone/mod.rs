//! The owner names of a master file (RFC 1035 section 5).
//!
//! The `domain` crate reads names, classes, types and record data. Its own file reader holds the
//! whole zone in memory and cannot go on after an error, so [`entries`] cuts the file up for it.

mod entries;
mod record;

use std::path::{Path, PathBuf};

use domain::base::iana::Rtype;

use self::entries::{Entries, Tokens};
use self::record::Owner;
use super::batch::{Batcher, Fault};
use super::lines::Lines;
use crate::exit::{Result, Stop};

const MAX_INCLUDE_DEPTH: usize = 10;

#[derive(Clone, Debug)]
pub(super) struct Settings {
    pub(super) origin: Option<String>,
    pub(super) labels_only: bool,
}

pub(super) fn read(lines: Lines, settings: &Settings, batcher: &mut Batcher<'_>) -> Result<()> {
    let origin = settings.origin.as_ref().map(|text| Owner::parse(text.as_bytes(), None));
    let origin = origin.transpose().map_err(|cause| Stop::in_file("--origin", cause))?;
    let mut zone = Zone {
        labels_only: settings.labels_only,
        apex: origin.clone(),
        previous: None,
        open_files: Vec::new(),
        batcher,
    };
    zone.file(lines, origin)
}

/// What an entry asks for.
enum Step {
    Nothing,
    Owner(Owner),
    Include(Lines, Option<Owner>),
}

struct Zone<'a, 'b> {
    labels_only: bool,
    /// The owner of the SOA record; until there is one, the first origin.
    apex: Option<Owner>,
    /// The last name or label that was delivered.
    previous: Option<Vec<u8>>,
    open_files: Vec<PathBuf>,
    batcher: &'a mut Batcher<'b>,
}

impl Zone<'_, '_> {
    fn file(&mut self, lines: Lines, mut origin: Option<Owner>) -> Result<()> {
        let (name, path) = (lines.name.clone(), lines.path.clone());
        self.open_files.push(path.canonicalize().unwrap_or_default());
        self.batcher.enter(&name, !self.labels_only)?;
        let mut entries = Entries::new(lines);
        while let Some(entry) = entries.next(|| self.batcher.flush())? {
            let line = entry.first.number;
            match entry.tokens.and_then(|tokens| self.step(tokens, line, &path, &mut origin)) {
                Ok(Step::Nothing) => {}
                Ok(Step::Owner(owner)) => self.deliver(&owner, line)?,
                Ok(Step::Include(lines, origin)) => {
                    self.file(lines, origin)?;
                    self.batcher.enter(&name, !self.labels_only)?;
                }
                Err(message) => {
                    let fault = Fault { rule: "zone-syntax", message };
                    self.batcher.push(line, &entry.first.text, Some(fault))?;
                }
            }
        }
        self.open_files.pop();
        Ok(())
    }

    fn step(
        &mut self,
        tokens: &Tokens,
        line: u64,
        path: &Path,
        origin: &mut Option<Owner>,
    ) -> std::result::Result<Step, String> {
        let words: Vec<&[u8]> = tokens.words().collect();
        let [first, rest @ ..] = &words[..] else { return Ok(Step::Nothing) };
        if first.starts_with(b"$") {
            return self.directive(first, rest, path, origin);
        }
        if tokens.is_indented {
            record::check(&words).map_err(|cause| {
                format!("{cause} (a line that starts with a space has no owner name)")
            })?;
            return Ok(Step::Nothing);
        }
        let owner = Owner::parse(first, origin.as_ref())?;
        if record::check(rest)? == Some(Rtype::SOA) {
            self.apex = Some(owner.clone());
        }
        if origin.is_none() && !record::is_absolute(first) {
            self.batcher.warn(line, "no origin is set, so the root stands in; give --origin");
        }
        if !first.is_ascii() {
            self.batcher.warn(line, "a server publishes these bytes as they are, not an A-label");
        }
        if first.iter().any(u8::is_ascii_control) {
            self.batcher.warn(line, "a control character is read as part of the name");
        }
        Ok(Step::Owner(owner))
    }

    fn directive(
        &mut self,
        name: &[u8],
        arguments: &[&[u8]],
        path: &Path,
        origin: &mut Option<Owner>,
    ) -> std::result::Result<Step, String> {
        match (&name.to_ascii_uppercase()[..], arguments) {
            (b"$ORIGIN", [name]) => {
                let name = Owner::parse(name, origin.as_ref())?;
                self.apex.get_or_insert_with(|| name.clone());
                *origin = Some(name);
                Ok(Step::Nothing)
            }
            (b"$TTL", [time]) if record::is_time(time) => Ok(Step::Nothing),
            (b"$INCLUDE", [file]) => Ok(Step::Include(self.include(file, path)?, origin.clone())),
            (b"$INCLUDE", [file, name]) => {
                let origin = Owner::parse(name, origin.as_ref())?;
                Ok(Step::Include(self.include(file, path)?, Some(origin)))
            }
            (b"$ORIGIN", _) => Err("$ORIGIN takes one name".into()),
            (b"$TTL", _) => Err("$TTL takes one time, such as 3600 or 1h".into()),
            (b"$INCLUDE", _) => Err("$INCLUDE takes a file and, if need be, an origin".into()),
            (b"$GENERATE", _) => {
                Err("$GENERATE is not read; expand it with named-compilezone".into())
            }
            _ => Err("the directives are $ORIGIN, $TTL and $INCLUDE".into()),
        }
    }

    /// Knot looks beside the including file and BIND in the working directory; this tries both.
    fn include(&self, file: &[u8], parent: &Path) -> std::result::Result<Lines, String> {
        let given = PathBuf::from(&*String::from_utf8_lossy(file));
        let beside = parent.with_file_name(&given);
        let path = if beside.exists() { beside } else { given };
        let refuse = |cause: &str| format!("cannot include {}: {cause}", path.display());
        let real = path.canonicalize().map_err(|cause| refuse(&cause.to_string()))?;
        if !real.is_file() {
            return Err(refuse("it is not a plain file"));
        }
        if self.open_files.contains(&real) {
            return Err(refuse("it includes itself"));
        }
        if self.open_files.len() > MAX_INCLUDE_DEPTH {
            return Err(refuse(&format!("includes are nested over {MAX_INCLUDE_DEPTH} deep")));
        }
        self.batcher.progress.inc_length(real.metadata().map_or(0, |data| data.len()));
        Lines::open(&path, self.batcher.progress).map_err(|stop| match stop {
            Stop::Error(message) => format!("cannot include {message}"),
            _ => refuse("it cannot be read"),
        })
    }

    fn deliver(&mut self, owner: &Owner, line: u64) -> Result<()> {
        let text = if self.labels_only {
            if !owner.is_within(self.apex.as_ref()) {
                self.batcher.warn(line, "this name is outside the zone, and is left out");
                return Ok(());
            }
            let Some(label) = owner.label_below(self.apex.as_ref()) else { return Ok(()) };
            label
        } else {
            &owner.text
        };
        if self.previous.as_ref().is_some_and(|previous| previous.eq_ignore_ascii_case(text)) {
            return Ok(());
        }
        text.clone_into(self.previous.get_or_insert_default());
        self.batcher.push(line, text, None)
    }
}
