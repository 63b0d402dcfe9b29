//! `--rewrite` and `--in-place`: converts the names inside a text or a zone, and no other byte.

mod replacement;

mod target;

use std::ops::Range;
use std::sync::Arc;

use idnaprops::{Labels, Options, check_name};
use idnaprops_input::chunks::{Chunk, Chunks, LineCounter};
use idnaprops_input::find::{ENCODED, Finder, Found, Kind, Sighting};
use idnaprops_input::zone::{self, Piece};
use idnaprops_input::{Opened, Warnings, is_idn_label, warn_of_missed_labels};

use self::target::{NOT_PLAIN, Target};
use crate::convert;
use crate::exit::{Outcome, Result, Stop};
use crate::input::{Entry, Format, Place, Source};
use crate::output::{self, Console, text};
use crate::refusal::Refusal;
use crate::run::{self, Report, RunOptions, Tally};

/// The form that names are converted to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Ascii,
    Unicode,
}

pub struct Job<'a> {
    pub form: Form,
    pub options: &'a Options,
    pub in_place: bool,
    pub run: &'a RunOptions,
}

/// Some bytes of a name, and what takes their place.
type Edit = (Range<usize>, String);

impl Job<'_> {
    pub fn run(&self, source: &Source) -> Result<Outcome> {
        if self.in_place && source.has_standard_input() {
            return Err(Stop::error("--in-place needs files; --rewrite reads standard input"));
        }
        if !self.in_place {
            run::refuse_own_output(source.paths())?;
        } else if let Some(path) = source.paths().iter().find(|it| it.exists() && !it.is_file()) {
            // This comes first, since opening a named pipe would wait for its writer.
            return Err(Stop::in_file(path.display(), NOT_PLAIN));
        }
        let console = Console::new(source, self.run.quiet);
        let mut tally = Tally::default();
        let read = source.each_file(console.clone(), |mut file, warnings| {
            let is_zone = source.is_zone(&mut file);
            if !is_zone && source.settings.format != Some(Format::Text) {
                warn_of_missed_labels(&mut file, warnings);
            }
            let (name, target) = (file.name.clone(), Target::new(&file, self.in_place)?);
            let mut copy = Copier { job: self, name, target, tally: &mut tally, console: &console };
            if is_zone { copy.zone(file, warnings) } else { copy.text(file, warnings) }?;
            copy.target.finish()
        });
        console.finish();
        match read {
            Ok(()) if !self.run.quiet && source.has_files() => output::summary(&tally),
            Ok(()) | Err(Stop::ClosedPipe) => {}
            Err(stop) => return Err(stop),
        }
        Ok(Outcome::failed_if(tally.failed() > 0))
    }

    /// What converting changes in a name. Its plain ASCII labels keep their letter case.
    fn edits(&self, name: &[u8]) -> std::result::Result<Vec<Edit>, idnaprops::Error> {
        let converted = match self.form {
            Form::Ascii => convert::to_ascii(name, self.options)?,
            Form::Unicode => {
                let (converted, verdict) = convert::to_unicode(name, self.options);
                verdict.map(|()| converted)?
            }
        };
        let labels: Vec<_> = Labels::of_text(name, self.options).collect();
        let results: Vec<&str> = converted.split('.').collect();
        let dots = name.len() - labels.iter().map(|label| label.bytes.len()).sum::<usize>();
        // Mapping has made or changed a dot.
        if labels.len() != results.len() || dots >= labels.len() {
            return Ok(vec![(0..name.len(), converted)]);
        }
        let changed = labels.iter().zip(results).filter(|(label, result)| {
            is_idn_label(label.bytes) && !label.bytes.eq_ignore_ascii_case(result.as_bytes())
        });
        Ok(changed
            .map(|(it, result)| (it.offset..it.offset + it.bytes.len(), result.into()))
            .collect())
    }
}

/// Copies one file.
struct Copier<'a> {
    job: &'a Job<'a>,
    name: Arc<str>,
    target: Target,
    tally: &'a mut Tally,
    console: &'a Console,
}

impl Copier<'_> {
    /// The edits of a name. One that fails has none, and is reported.
    fn convert(&mut self, name: &[u8], line: u64) -> Result<Vec<Edit>> {
        let place = Some(Place { file: &self.name, line });
        let (entry, options) = (Entry { text: name, place, ..Entry::default() }, self.job.options);
        let (mut report, mut edits) = (Report::new(self.job.run), Vec::new());
        report.record(&entry, |entry, report| match self.job.edits(name) {
            Ok(all) => match self.target.admit(all.iter().map(|(_, text)| text.as_str())) {
                Ok(()) => edits = all,
                Err(cause) => {
                    report.fail("encoding");
                    let (place, name) = (entry.prefix(), text::excerpt(name));
                    report.aside(format_args!("{place}{name}: encoding: {cause}"));
                }
            },
            Err(error) => {
                let refusal = Refusal::new(error, name, options).with_cure(check_name);
                refusal.report(entry, report, true, |_| {});
            }
        });
        self.tally.merge(&report.tally);
        if report.tally.failed() > 0 {
            self.console.without_bar(|| report.print())?;
        }
        Ok(edits)
    }

    fn zone(&mut self, mut file: Opened, warnings: &mut Warnings) -> Result<()> {
        // What has arrived may end inside a character, so it is cut after its last ASCII.
        let start = file.arrived();
        self.target.inspect(&start[..start.iter().rposition(u8::is_ascii).map_or(0, |at| at + 1)]);
        zone::pieces(file, warnings, &mut |piece| {
            let (Piece::Text(written) | Piece::Name { written, .. }) = piece;
            self.target.inspect(written);
            let Piece::Name { name, line, .. } = piece else { return self.target.write(written) };
            match self.convert(name, line)? {
                edits if edits.is_empty() => self.target.write(written),
                edits => self.target.write(&edited(name, edits)),
            }
        })
    }

    fn text(&mut self, file: Opened, warnings: &mut Warnings) -> Result<()> {
        let (mut finder, mut first_line, mut is_encoded) = (Finder::default(), 1, false);
        let (mut chunks, mut chunk) = (Chunks::exact(file), Chunk::default());
        while chunks.next(&mut chunk)? {
            let text = chunk.text();
            self.target.inspect(text);
            chunk.warnings.iter().for_each(|&(line, cause)| warnings.once(line, cause));
            let (mut lines, mut edits, mut outcome) = (LineCounter::new(text), Vec::new(), Ok(()));
            finder.find(text, |sighting| match sighting {
                Sighting::Obstacle(at, cause) => {
                    is_encoded |= cause == ENCODED;
                    warnings.once(first_line + lines.at(at), cause);
                }
                Sighting::Name(found) if found.is_part => {}
                Sighting::Name(mut found) => {
                    // Encoded mail may not hold raw UTF-8.
                    if is_encoded && self.job.form == Form::Unicode {
                        found.kind = found.kind.max(Kind::Fragile);
                    }
                    let line = first_line + lines.at(found.span.start);
                    match self.convert_if_safe(&found, line, warnings) {
                        Ok(own) => edits
                            .extend(own.into_iter().map(|(part, new)| (found.span_of(part), new))),
                        Err(stop) => outcome = Err(stop),
                    }
                }
            });
            outcome?;
            first_line += lines.at(text.len());
            self.target.write(&edited(text, edits))?;
            self.target.flush()?;
        }
        Ok(())
    }

    fn convert_if_safe(
        &mut self,
        found: &Found<'_>,
        line: u64,
        warnings: &mut Warnings,
    ) -> Result<Vec<Edit>> {
        let is_converted = || self.job.edits(found.name).is_ok_and(|edits| edits.is_empty());
        match found.kind {
            Kind::Name => return self.convert(found.name, line),
            Kind::Fragile if is_converted() => return self.convert(found.name, line),
            Kind::Fragile => {}
            Kind::Doubtful => self.tally.doubtful_words += 1,
        }
        if found.may_be_a_name() && !is_converted() {
            let name = text::excerpt(found.name);
            let message = format!("{name} may be no name, or only part of one, and stays as it is");
            warnings.each(line, "words stay as they are", message);
        }
        Ok(Vec::new())
    }
}

/// `text` with these edits, which are in order.
fn edited(text: &[u8], edits: Vec<Edit>) -> Vec<u8> {
    let (mut out, mut done) = (Vec::with_capacity(text.len()), 0);
    for (range, new) in edits {
        out.extend_from_slice(&text[done..range.start]);
        out.extend_from_slice(new.as_bytes());
        done = range.end;
    }
    out.extend_from_slice(&text[done..]);
    out
}
