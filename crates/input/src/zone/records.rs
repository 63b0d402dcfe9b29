//! Takes the names out of each record: its owner and, in an audit, those in its data.

use std::sync::Arc;

use domain::base::iana::Rtype;

use super::apex::{Apex, Role};
use super::entries::Word;
use super::name::{self, Name};
use super::record::Record;
use crate::batch::Fault;
use crate::error::Result;
use crate::find::Finder;
use crate::quote::excerpt;
use crate::sink::Sink;
use crate::spelling;

const RAW_BYTES: &str = "a server publishes these bytes as they are, not an A-label";
const IN_DATA: &str = "an IDN in record data is left to check --audit, and not judged here";

/// Whether a record could be read, or else why not.
type Verdict = std::result::Result<(), String>;

/// Whether a name as it is written, perhaps with escapes, has an IDN.
fn is_idn(word: &[u8]) -> bool {
    match word.contains(&b'\\') {
        true => Name::parse(word, None).is_ok_and(|name| name.is_idn()),
        false => spelling::has_idn_label(word),
    }
}

pub(super) struct Records<'z, 'a> {
    pub(super) sink: &'z mut Sink<'a>,
    /// Set if labels are wanted in place of names.
    apex: Option<Apex>,
    /// Set in an audit.
    finder: Option<Finder>,
    /// The owner of the last record, which a line without one has too.
    owner: Option<Name>,
    /// The last owner that was delivered.
    previous: Vec<u8>,
    /// An origin with an IDN that no owner has used so far, and its line.
    unused_origin: Option<(Name, u64)>,
}

impl<'z, 'a> Records<'z, 'a> {
    pub(super) fn new(sink: &'z mut Sink<'a>, apex: Option<Apex>, is_audit: bool) -> Self {
        let finder = is_audit.then(Finder::default);
        Self { sink, apex, finder, owner: None, previous: Vec::new(), unused_origin: None }
    }

    /// The records that follow are in `file`.
    pub(super) fn enter(&mut self, file: &Arc<str>) -> Result<()> {
        self.apex.as_mut().map(|apex| apex.release(self.sink)).transpose()?;
        self.sink.enter(file, self.apex.is_none())
    }

    pub(super) fn finish(&mut self) -> Result<()> {
        self.leave_origin();
        self.apex.as_mut().map_or(Ok(()), |apex| apex.finish(self.sink))
    }

    /// Notes a new origin, with its line if it is an IDN.
    pub(super) fn origin(&mut self, origin: &Name, idn_line: Option<u64>) {
        self.apex.iter_mut().for_each(|apex| apex.origin(origin));
        if !self.unused_origin.as_ref().is_some_and(|(unused, _)| origin.is_within(unused)) {
            self.leave_origin();
        }
        self.unused_origin = idn_line.map(|line| (origin.clone(), line));
    }

    fn leave_origin(&mut self) {
        if let Some((_, line)) = self.unused_origin.take() {
            self.sink.warnings.once(line, "no owner is under this origin, so it is not judged");
        }
    }

    pub(super) fn syntax_fault(&mut self, line: u64, text: &[u8], message: String) -> Result<()> {
        let fault = Fault { rule: "zone-syntax", message };
        match &mut self.apex {
            Some(apex) => apex.fault(line, text, fault, self.sink),
            None => self.sink.push_fault(line, text, fault),
        }
    }

    /// Takes a record's names. Its owner is taken even if the rest is bad, or has `fault` already.
    pub(super) fn take(
        &mut self,
        words: &[Word<'_>],
        has_owner: bool,
        origin: Option<&Name>,
        fault: Option<&String>,
    ) -> Result<Verdict> {
        let (line, record) = (words[0].line, Record::parse(&words[usize::from(has_owner)..]));
        let rtype = record.as_ref().ok().and_then(|record| record.rtype);
        // The signature of a transfer is no part of the zone.
        if rtype == Some(Rtype::TSIG) && !spelling::has_idn_label(words[0].text) {
            return Ok(Ok(()));
        }
        if has_owner {
            // Cloudflare writes the owner of the SOA record without its final dot.
            let whole = (rtype == Some(Rtype::SOA))
                .then(|| Name::parse(words[0].text, None).ok())
                .flatten();
            let is_origin = |it: &Name| origin.is_some_and(|origin| it.is(origin));
            self.owner = match whole
                .filter(is_origin)
                .map_or_else(|| Name::parse(words[0].text, origin), Ok)
            {
                Ok(owner) => Some(owner),
                Err(cause) => return Ok(Err(cause)),
            };
            self.warn_of_spelling(&words[0], origin);
        }
        self.take_owner(line, has_owner, record.as_ref().ok())?;
        let checked = record.and_then(|record| record.check().map(|()| record));
        match (fault, checked) {
            (Some(fault), _) => Ok(Err(fault.clone())),
            (_, Err(cause)) if has_owner => Ok(Err(cause)),
            (_, Err(cause)) => {
                Ok(Err(format!("{cause} (a line that starts with a space has no owner name)")))
            }
            (_, Ok(record)) => self.take_data(line, &record, origin),
        }
    }

    fn warn_of_spelling(&mut self, owner: &Word<'_>, origin: Option<&Name>) {
        let warnings = &mut self.sink.warnings;
        if origin.is_none() && !name::is_absolute(owner.text) {
            warnings.once(owner.line, "no origin is set, so the root stands in; give --origin");
        }
        if owner.text.iter().any(u8::is_ascii_control) {
            warnings.once(owner.line, "a control character is read as part of the name");
        }
    }

    fn take_owner(&mut self, line: u64, is_new: bool, record: Option<&Record<'_>>) -> Result<()> {
        let Some(owner) = self.owner.take() else { return Ok(()) };
        self.unused_origin.take_if(|(origin, _)| owner.is_within(origin));
        // Escapes that spell no text are meant as bytes.
        if self.finder.is_none()
            && owner.has_raw_bytes()
            && (owner.is_text() || !owner.text.is_ascii())
        {
            self.sink.warnings.once(line, RAW_BYTES);
        }
        let rtype = record.and_then(|record| record.rtype);
        if let Some(apex) = &mut self.apex {
            if rtype == Some(Rtype::SOA) {
                apex.soa(&owner, line, self.sink)?;
            }
            let role = match rtype {
                Some(Rtype::NS) => Role::Delegation,
                _ if record.is_some_and(Record::is_of_nsec3) => Role::Hash,
                _ => Role::Other,
            };
            if is_new || role == Role::Delegation {
                apex.owner(&owner, role, line, self.sink)?;
            }
        } else if is_new && !self.previous.eq_ignore_ascii_case(&owner.text) {
            self.previous.clone_from(&owner.text);
            self.push(line, &owner)?;
        }
        self.owner = Some(owner);
        Ok(())
    }

    fn push(&mut self, line: u64, name: &Name) -> Result<()> {
        if self.finder.is_some() && name.has_raw_bytes() {
            let message = format!("{RAW_BYTES}; to-ascii --zone --rewrite converts them");
            return self.sink.push_fault(line, &name.text, Fault { rule: "raw-bytes", message });
        }
        self.sink.push(line, &name.without_instance().text)
    }

    fn take_data(
        &mut self,
        line: u64,
        record: &Record<'_>,
        origin: Option<&Name>,
    ) -> Result<Verdict> {
        let warnings = &mut self.sink.warnings;
        if record.is_of_a_new_type() {
            let cause = "a record's type is unknown, so its data is not checked";
            warnings.once_with(line, cause, format_args!(": {}", excerpt(record.type_name)));
        }
        if record.is_generic() && !record.name_places().is_empty() {
            warnings.once(line, "the names in data of the generic form are not read");
        }
        if self.finder.is_none() && warnings.has_said(IN_DATA) {
            return Ok(Ok(()));
        }
        // A text such as SPF's is cut into strings at any byte (RFC 7208 section 3.3).
        let is_cut = record.data.len() > 1 && record.data[0].text.starts_with(b"v=");
        let joined: Vec<u8> =
            record.data.iter().filter(|_| is_cut).flat_map(|it| it.text).copied().collect();
        let whole =
            record.data.first().filter(|_| is_cut).map(|first| Word { text: &joined, ..*first });
        let fields =
            record.fields().filter(|_| !is_cut).chain(whole.iter().map(|word| (word, false)));
        for (word, is_name) in fields {
            match (&mut self.finder, is_name) {
                (None, true) if is_idn(word.text) => {
                    let detail = format!(": {}", excerpt(word.text));
                    self.sink.warnings.once_with(word.line, IN_DATA, detail);
                }
                (None, _) => self.sink.pass_over(word.line, word.text, IN_DATA),
                // The root says that there is no such host.
                (Some(_), true) if word.text == b"." => {}
                (Some(_), true) => match Name::parse(word.text, origin) {
                    Ok(name) => self.push(word.line, &name)?,
                    Err(cause) => return Ok(Err(cause)),
                },
                (Some(finder), false) => self.sink.push_all_in(word.text, finder, |_| word.line)?,
            }
        }
        Ok(Ok(()))
    }
}
