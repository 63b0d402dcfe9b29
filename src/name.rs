//! The plain implementation: walks a name label by label, checks each, and writes the result.
//!
//! It decides every input and builds every error. The fast path only spares it the usual ones.

use idnaprops_rules::draft_faltstrom_02::Level;

use crate::buffer::{Full, Output, Scratch};
use crate::error::Fault;
use crate::label::{self, ACE_PREFIX};
use crate::limits::{MAX_LABEL_OCTETS, MAX_NAME_OCTETS, MAX_TEXT_BYTES};
use crate::options::check;
use crate::source::Source;
use crate::{Error, Flags, Options, Profile, Rule, RuleSet};
use crate::{bidi, draft_faltstrom_02, punycode, url, utf8, uts46, wire, zone};

/// What the caller holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Input {
    Label,
    Name,
    Wire,
}

/// Which form of the name is written. A check is ToASCII into an empty buffer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Ascii,
    Unicode,
}

pub(crate) struct Outcome {
    pub verdict: Result<(), Error>,
    /// The length of the whole result, whether or not it fitted.
    pub len: usize,
    /// Under draft-faltstrom-02, the weakest value in the labels that were read.
    pub weakest: Level,
}

#[inline(never)]
pub(crate) fn process(
    bytes: &[u8],
    input: Input,
    form: Form,
    out: &mut [u8],
    options: &Options,
) -> Outcome {
    let mut attempt = |scratch: &mut Scratch<'_>| {
        let mut walk = Walk::new(form, out, options);
        let verdict = walk.input(bytes, input, scratch);
        (Outcome { verdict, len: walk.out.len, weakest: walk.weakest }, walk.outgrown)
    };
    match Scratch::with::<{ Scratch::SHORT }, _>(&mut attempt) {
        (outcome, false) => outcome,
        (_, true) => Scratch::with::<{ Scratch::LONG }, _>(&mut attempt).0,
    }
}

struct Walk<'a> {
    options: &'a Options,
    form: Form,
    out: Output<'a>,
    /// Whether the DNS limits hold. UTS #46 applies them in ToASCII only.
    dns_limits: bool,
    label_index: usize,
    /// The octets of the encoded labels so far, with a dot after each.
    octets: usize,
    first_error: Option<Error>,
    /// What breaks the Bidi rule if the name turns out to have a right-to-left label.
    bidi_error: Option<Error>,
    right_to_left: bool,
    weakest: Level,
    /// A label did not fit in the scratch memory.
    outgrown: bool,
}

impl<'a> Walk<'a> {
    fn new(form: Form, out: &'a mut [u8], options: &'a Options) -> Self {
        let exempt = form == Form::Unicode && options.checks(check::UTS46);
        Self {
            options,
            form,
            out: Output::new(out),
            dns_limits: options.checks(check::DNS_LENGTH) && !exempt,
            label_index: 0,
            octets: 0,
            first_error: None,
            bidi_error: None,
            right_to_left: false,
            weakest: Level::Always,
            outgrown: false,
        }
    }

    #[inline(never)]
    fn input(
        &mut self,
        bytes: &[u8],
        input: Input,
        scratch: &mut Scratch<'_>,
    ) -> Result<(), Error> {
        if input == Input::Wire {
            self.wire(bytes, scratch)?;
        } else if bytes.len() > MAX_TEXT_BYTES {
            let rule = if input == Input::Label { Rule::LabelTooLong } else { Rule::NameTooLong };
            return Err(Error::new(rule, 0, 0));
        } else {
            self.text(bytes, input, scratch)?;
        }
        self.first_error.or(self.bidi_error.filter(|_| self.right_to_left)).map_or(Ok(()), Err)
    }

    fn text(&mut self, text: &[u8], input: Input, scratch: &mut Scratch<'_>) -> Result<(), Error> {
        let (first, after_first) = self.split_label(text);
        if input == Input::Label && after_first.is_some() {
            let dot = utf8::characters(text).find(|&(offset, _)| offset >= first.len());
            let code_point = dot.and_then(|(_, dot)| dot).unwrap_or(0);
            return Err(Error { code_point, ..Error::new(Rule::DotInLabel, 0, first.len()) });
        }
        if self.options.checks(check::URL) && self.form == Form::Ascii && text.is_ascii() {
            return url::ascii_name(text, &mut self.out);
        }
        if first.is_empty() && after_first.is_some_and(<[u8]>::is_empty) && self.admits_root() {
            self.out.byte(b'.');
            return Ok(());
        }
        let (mut bytes, mut rest, mut offset) = (first, after_first, 0);
        loop {
            let source = Source { bytes, offset, is_wire: false };
            if self.label(&source, scratch) && self.refuses_empty(input, rest.is_none()) {
                self.fail(Error::new(Rule::EmptyLabel, self.label_index, offset));
            }
            let Some(next) = rest.filter(|_| !self.is_decided()) else { break };
            self.out.byte(b'.');
            self.label_index += 1;
            offset = text.len() - next.len();
            (bytes, rest) = self.split_label(next);
        }
        if self.out.len > MAX_TEXT_BYTES {
            self.fail(Error::new(Rule::NameTooLong, self.label_index, offset));
        }
        Ok(())
    }

    fn wire(&mut self, name: &[u8], scratch: &mut Scratch<'_>) -> Result<(), Error> {
        wire::check_framing(name)?;
        for source in wire::labels(name) {
            self.label(&source, scratch);
            if self.is_decided() {
                return Ok(());
            }
            self.out.byte(b'.');
            self.label_index += 1;
        }
        if self.label_index == 0 {
            self.out.byte(b'.');
            if !self.admits_root() {
                self.fail(Error::new(Rule::EmptyLabel, 0, 0));
            }
        }
        Ok(())
    }

    /// The first label and, if a dot ends it, the text after that.
    fn split_label<'t>(&self, text: &'t [u8]) -> (&'t [u8], Option<&'t [u8]>) {
        let mut rest = text;
        while let [byte, after @ ..] = rest {
            if (*byte == b'.' || (*byte >= 0xE3 && self.options.checks(check::MAP)))
                && let Some(len) = uts46::separator_len(rest)
            {
                return (text.get(..text.len() - rest.len()).unwrap_or_default(), rest.get(len..));
            }
            rest = after;
        }
        (text, None)
    }

    fn admits_root(&self) -> bool {
        self.options.profile() == Profile::Lookup
    }

    fn refuses_empty(&self, input: Input, is_last: bool) -> bool {
        let after_final_dot = is_last && self.label_index > 0;
        match self.options.profile() {
            _ if input == Input::Label => true,
            Profile::Lookup | Profile::Register => !after_final_dot,
            Profile::Uts46 if self.form == Form::Unicode => !after_final_dot,
            Profile::Uts46 => self.dns_limits,
            Profile::Url => is_last && self.label_index == 0,
        }
    }

    /// ToUnicode goes on after an error, for the sake of its text.
    fn is_decided(&self) -> bool {
        self.first_error.is_some() && self.form == Form::Ascii
    }

    fn fail(&mut self, error: Error) {
        self.first_error.get_or_insert(error);
    }

    /// Checks and writes one label. Returns whether it is empty, which only the caller can judge.
    fn label(&mut self, source: &Source<'_>, scratch: &mut Scratch<'_>) -> bool {
        let start = self.out.len;
        let verdict = source.read(self.options, scratch).and_then(|flaw| {
            if let Some((fault, offset)) = flaw {
                self.fail(fault.placed(self.label_index, source.offset + offset));
            }
            if scratch.label.get().is_empty() {
                return Ok(None);
            }
            self.read_label(source, scratch).map(Some)
        });
        match verdict {
            Ok(None) => return true,
            Ok(Some(Verdict { own, in_bidi_name })) => {
                if let (Err(fault), None) = (own, self.first_error) {
                    self.first_error = Some(self.locate(fault, source, scratch));
                } else if let (Err(fault), None) = (in_bidi_name, self.bidi_error) {
                    self.bidi_error = Some(self.locate(fault, source, scratch));
                }
            }
            Err(Full) => {
                self.outgrown = true;
                self.fail(Error::new(Rule::LabelTooLong, self.label_index, source.offset));
                self.out.len = start;
                self.show_as_given(source);
            }
        }
        false
    }

    fn locate(&self, fault: Fault, source: &Source<'_>, scratch: &mut Scratch<'_>) -> Error {
        let within = fault.position.map(|at| source.offset_of(at.into(), self.options, scratch));
        fault.placed(self.label_index, source.offset + within.unwrap_or(0))
    }

    /// Handles a label that is in the scratch memory and is not empty.
    fn read_label(
        &mut self,
        source: &Source<'_>,
        scratch: &mut Scratch<'_>,
    ) -> Result<Verdict, Full> {
        let is_ascii =
            scratch.label.get().iter().fold(0, |all, code_point| all | code_point) < 0x80;
        // The URL Standard does not look into the labels of an ASCII name.
        let opaque = source.is_wire && self.form == Form::Ascii && self.options.checks(check::URL);
        if label::strip_ace_prefix(scratch.label.get()).is_some() && !opaque {
            self.a_label(source, is_ascii, scratch)
        } else if is_ascii || source.is_wire {
            let label = scratch.label.get();
            self.show(label, source);
            Ok(self.judge(label, label::check_ascii(label, self.options), label.len()))
        } else {
            self.u_label(source, scratch)
        }
    }

    fn u_label(&mut self, source: &Source<'_>, scratch: &mut Scratch<'_>) -> Result<Verdict, Full> {
        let own = self.check_unicode(scratch.label.get());
        if self.form == Form::Unicode {
            self.show(scratch.label.get(), source);
        }
        let mut counter = Output::new(&mut []);
        let start = if self.form == Form::Ascii { self.out.len } else { 0 };
        let mut octets = 0;
        if own.is_ok() && self.form == Form::Ascii {
            encode(scratch, self.options, &mut self.out)?;
            octets = self.out.len - start;
        } else if own.is_ok() && self.dns_limits {
            encode(scratch, self.options, &mut counter)?;
            octets = counter.len;
        }
        Ok(self.judge(scratch.label.get(), own, octets))
    }

    /// RFC 5891 section 5.3, and UTS #46 section 4, step 4.
    fn a_label(
        &mut self,
        source: &Source<'_>,
        is_ascii: bool,
        scratch: &mut Scratch<'_>,
    ) -> Result<Verdict, Full> {
        let start = self.out.len;
        let encoded = scratch.label.get();
        let octets = encoded.len();
        self.show(encoded, source);
        if is_ascii && self.dns_limits && octets > MAX_LABEL_OCTETS {
            return Ok(Rule::LabelTooLong.into());
        }
        let digits = encoded.get(ACE_PREFIX.len()..).unwrap_or_default();
        match punycode::read_insertions(digits, &mut scratch.spare) {
            Ok(()) => {}
            Err(punycode::Error::TooLong) => return Err(Full),
            Err(_)
                if is_ascii && self.options.flags().intersects(Flags::IGNORE_INVALID_PUNYCODE) =>
            {
                let own = label::check_ascii_repertoire(encoded, self.options);
                return Ok(self.judge(encoded, own, octets));
            }
            Err(_) => return Ok(Rule::Punycode.into()),
        }
        let decoded = scratch.label.resize(scratch.spare.get().len())?;
        punycode::apply_insertions(scratch.spare.get(), decoded);
        decoded.iter_mut().for_each(|code_point| *code_point = label::lower_case(*code_point));
        let own = match decoded.iter().all(|&code_point| code_point < 0x80) {
            true => Err(Rule::FakeALabel.into()),
            false => self.check_unicode(decoded),
        };
        // UTS #46 shows what even a bad A-label decodes to. Elsewhere that would be a spoof.
        let shows_any = self.options.profile() == Profile::Uts46 && !source.is_wire;
        if self.form == Form::Unicode && (own.is_ok() || shows_any) {
            self.out.len = start;
            self.show(decoded, source);
        }
        let whole = |fault: Fault| Fault { position: None, ..fault };
        let Verdict { own, in_bidi_name } = self.judge(decoded, own, octets);
        Ok(Verdict { own: own.map_err(whole), in_bidi_name: in_bidi_name.map_err(whole) })
    }

    fn check_unicode(&mut self, label: &[u32]) -> Result<(), Fault> {
        self.right_to_left |= label::check_unicode(label, self.options)?;
        Ok(())
    }

    /// Adds what the whole name asks of a label to its `own` verdict. `octets` is its encoded size.
    fn judge(&mut self, label: &[u32], own: Result<(), Fault>, octets: usize) -> Verdict {
        if self.options.rules() == RuleSet::DraftFaltstrom02 {
            self.weakest = self.weakest.min(draft_faltstrom_02::weakest(label).0);
        }
        self.octets += octets + 1;
        let own = match own {
            Ok(()) if self.dns_limits && octets > MAX_LABEL_OCTETS => {
                Err(Rule::LabelTooLong.into())
            }
            Ok(()) if self.dns_limits && self.octets > MAX_NAME_OCTETS + 1 => {
                Err(Rule::NameTooLong.into())
            }
            own => own,
        };
        let in_bidi_name = match own.is_ok() && self.options.checks(check::BIDI_NAME) {
            true => bidi::check(label, self.options.unicode()),
            false => Ok(()),
        };
        Verdict { own, in_bidi_name }
    }

    fn show(&mut self, label: &[u32], source: &Source<'_>) {
        let lower = self.options.checks(check::LOWER_CASE);
        // A decoded label is shorter than its source.
        let is_octets = source.is_wire && label.len() == source.bytes.len();
        for &code_point in label {
            match if lower { label::lower_case(code_point) } else { code_point } {
                octet if is_octets || (source.is_wire && octet < 0x80) => {
                    zone::write_escaped(octet as u8, &mut self.out);
                }
                code_point => self.out.code_point(code_point),
            }
        }
    }

    /// Writes a label that is too long to work on. No wire label is.
    fn show_as_given(&mut self, source: &Source<'_>) {
        for (_, character) in utf8::characters(source.bytes) {
            self.out.code_point(character.unwrap_or(char::REPLACEMENT_CHARACTER.into()));
        }
    }
}

/// What is wrong with a label: in itself, and if the name has a right-to-left label.
struct Verdict {
    own: Result<(), Fault>,
    in_bidi_name: Result<(), Fault>,
}

impl From<Rule> for Verdict {
    fn from(rule: Rule) -> Self {
        Self { own: Err(rule.into()), in_bidi_name: Ok(()) }
    }
}

/// Writes the scratch label as an A-label.
fn encode(scratch: &mut Scratch<'_>, options: &Options, out: &mut Output<'_>) -> Result<(), Full> {
    // Only draft-faltstrom-02 lets a capital get this far.
    if options.checks(check::LOWER_CASE) {
        let label = scratch.label.get_mut();
        label.iter_mut().for_each(|code_point| *code_point = label::lower_case(*code_point));
    }
    out.bytes(ACE_PREFIX);
    punycode::encode_into(scratch.label.get(), &mut scratch.spare, out)
}
