//! The names of a master file (RFC 1035 section 5).
//!
//! The `domain` crate reads names, classes, types and record data. Its own file reader holds the
//! whole zone in memory and cannot go on after an error, so `entries` cuts the file up for it.

mod entries;
mod generate;
mod include;
mod name;
mod record;

mod apex;
mod in_place;
mod records;

pub use in_place::{Piece, pieces};

use idnaprops_text::list::is_comment;

use self::apex::Apex;
use self::entries::{Entry, Word};
use self::include::Includes;
use self::name::Name;
use self::record::Record;
use self::records::Records;
use crate::error::{Error, Result};
use crate::lines::Lines;
use crate::open::Opened;
use crate::settings::Settings;
use crate::sink::Sink;
use crate::spelling::ascii_form;

const IN_COMMENT: &str = "an IDN in a comment is left to scan, and not judged here";

/// Whether most entries of a file are records or directives.
pub(crate) fn is_zone(sample: &[u8]) -> bool {
    let (mut lines, mut entry) = (Lines::of_sample(sample), Entry::default());
    let mut lead = 0;
    while matches!(entry.read(&mut lines, || Ok(())), Ok(true)) {
        let words = entry.words();
        let Some(first) = words.first().filter(|it| !is_comment(it.text)) else { continue };
        let is_directive = [&b"$ORIGIN"[..], b"$TTL", b"$GENERATE", b"$INCLUDE"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(first.text));
        let is_sound =
            |it: Record<'_>| !it.is_of_a_new_type() && !it.data.is_empty() && it.check().is_ok();
        let is_record =
            Record::parse(&words[usize::from(!entry.is_indented())..]).is_ok_and(is_sound);
        lead += if is_directive || is_record { 1 } else { -1 };
    }
    lead > 0
}

pub(crate) fn read(file: Opened, settings: &Settings, sink: &mut Sink<'_>) -> Result<()> {
    let parse = |option: &str, text: Option<&str>| {
        let name = text.map(|text| Name::parse(text.as_bytes(), None));
        name.transpose().map_err(|cause| Error::in_file(option, cause))
    };
    let origin = parse("--origin", settings.origin.as_deref())?;
    let suffix = settings.suffix.as_ref().map(|it| it.trim_matches('.'));
    let ascii_suffix = suffix.and_then(|suffix| ascii_form(suffix.as_bytes()));
    let suffix = parse("--suffix", ascii_suffix.as_deref().or(suffix))?;
    let apex = settings.wants_labels.then(|| Apex::new(suffix, origin.clone()));
    let records = Records::new(sink, apex, settings.is_audit);
    let mut zone = Zone { settings, records, includes: Includes::default(), generated_bytes: 0 };
    let read = zone.file(file, origin);
    zone.records.finish().and(read)
}

/// Follows the directives, and hands each record on with its origin.
struct Zone<'z, 'a> {
    settings: &'z Settings,
    records: Records<'z, 'a>,
    includes: Includes,
    generated_bytes: u64,
}

/// The file that a directive includes, with its origin, if it includes one; or why it is bad.
type Directed = std::result::Result<Option<(Opened, Option<Name>)>, String>;

impl Zone<'_, '_> {
    fn file(&mut self, file: Opened, mut origin: Option<Name>) -> Result<()> {
        self.includes.enter(&file.path);
        self.records.enter(&file.name)?;
        let (mut lines, mut entry) = (Lines::new(file), Entry::default());
        while entry.read(&mut lines, || self.records.sink.flush())? {
            let (line, words) = (entry.first.number, entry.words());
            self.records.sink.pass_over(line, &entry.comments, IN_COMMENT);
            let is_directive = words.first().is_some_and(|first| first.text.starts_with(b"$"));
            let verdict = match &entry.fault {
                Some(fault) if is_directive || words.is_empty() => Err(fault.clone()),
                None if words.is_empty() => Ok(None),
                None if is_directive => self.directive(&words, &mut origin)?,
                fault => {
                    let has_owner = !entry.is_indented();
                    self.records
                        .take(&words, has_owner, origin.as_ref(), fault.as_ref())?
                        .map(|()| None)
                }
            };
            match verdict {
                Ok(Some((included, origin))) => {
                    self.file(included, origin)?;
                    self.records.enter(&lines.name)?;
                }
                Ok(None) if entry.bare_breaks > 0 => self.records.sink.warnings.once(
                    line,
                    "a quoted string runs over several lines, which are read as its text",
                ),
                Ok(None) => {}
                Err(message) => self.records.syntax_fault(line, &entry.first.text, message)?,
            }
        }
        self.includes.leave();
        Ok(())
    }

    fn directive(&mut self, words: &[Word<'_>], origin: &mut Option<Name>) -> Result<Directed> {
        Ok(match (&words[0].text.to_ascii_uppercase()[..], &words[1..]) {
            (b"$ORIGIN", [name]) => Name::parse(name.text, origin.as_ref()).map(|parsed| {
                let is_idn = parsed.is_idn();
                self.records.origin(&parsed, is_idn.then_some(name.line));
                *origin = Some(parsed);
                None
            }),
            (b"$TTL", [time]) if record::is_time(time.text) => Ok(None),
            (b"$INCLUDE", [file]) => self.include(file, Ok(origin.clone())),
            (b"$INCLUDE", [file, name]) => {
                self.include(file, Name::parse(name.text, origin.as_ref()).map(Some))
            }
            (b"$GENERATE", [range, record @ ..]) if record.len() >= 3 => {
                self.generate(range, record, origin.as_ref())?.map(|()| None)
            }
            (b"$ORIGIN", _) => Err("$ORIGIN takes one name".into()),
            (b"$TTL", _) => Err("$TTL takes one time, such as 3600 or 1h".into()),
            (b"$INCLUDE", _) => Err("$INCLUDE takes a file and, if need be, an origin".into()),
            (b"$GENERATE", _) => Err("$GENERATE takes a range, an owner, a type and data".into()),
            _ => Err("the directives are $ORIGIN, $TTL, $INCLUDE and $GENERATE".into()),
        })
    }

    fn include(
        &mut self,
        file: &Word<'_>,
        origin: std::result::Result<Option<Name>, String>,
    ) -> Directed {
        let (encoding, origin) = (self.settings.encoding, origin?);
        let observer = &self.records.sink.warnings.observer;
        Ok(Some((self.includes.open(file.text, encoding, observer)?, origin)))
    }

    /// Takes the records of a `$GENERATE`, and gives the first fault among them.
    fn generate(
        &mut self,
        range: &Word<'_>,
        template: &[Word<'_>],
        origin: Option<&Name>,
    ) -> Result<std::result::Result<(), String>> {
        let values = match generate::range(range.text) {
            Ok(values) => values,
            Err(cause) => return Ok(Err(cause)),
        };
        let mut verdict = Ok(());
        for value in values {
            let texts = template.iter().map(|word| generate::expand(word.text, value));
            let texts = match texts.collect::<std::result::Result<Vec<_>, _>>() {
                Ok(texts) => texts,
                Err(cause) => return Ok(Err(cause)),
            };
            // A word that expands to little still takes time, so it counts with a minimum size.
            let lengths =
                texts.iter().zip(template).map(|(text, word)| text.len().max(word.text.len()));
            self.generated_bytes += lengths.map(|length| length as u64 + 16).sum::<u64>();
            if self.generated_bytes > generate::MAX_TOTAL_BYTES {
                let limit = generate::MAX_TOTAL_BYTES >> 20;
                return Ok(Err(format!(
                    "a zone's $GENERATE lines may make {limit} MiB of records"
                )));
            }
            // Data of several fields stands in one pair of quotes.
            let (last, others) = texts.split_last().expect("a template has three words");
            let fields = last.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty());
            let texts = others.iter().map(Vec::as_slice).chain(fields);
            let words: Vec<_> = texts.map(|text| Word { text, ..*range }).collect();
            verdict = verdict.and(self.records.take(&words, true, origin, None)?);
        }
        Ok(verdict)
    }
}
