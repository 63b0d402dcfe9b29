//! The plain implementation: walks a name label by label, and applies the rules for whole names.
//!
//! It decides every input. The fast path only spares it the usual ones.

use idnaprops_rules::draft_faltstrom_02::Level;

use crate::buffer::{Full, Output, Scratch};
use crate::limits::{MAX_NAME_OCTETS, MAX_TEXT_BYTES};
use crate::options::check;
use crate::source::Source;
use crate::visit::{Visit, Visited};
use crate::{Error, Options, Profile, Rule, url, utf8, uts46, wire};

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
        match self.visit(source, scratch) {
            Ok(None) => return true,
            Ok(Some(visited)) => self.add(&visited, source, scratch),
            Err(Full) => {
                self.outgrown = true;
                self.fail(Error::new(Rule::LabelTooLong, self.label_index, source.offset));
                // ToUnicode still owes its text. No wire label is this long.
                self.out.len = start;
                for (_, character) in utf8::characters(source.bytes) {
                    self.out.code_point(character.unwrap_or(char::REPLACEMENT_CHARACTER.into()));
                }
            }
        }
        false
    }

    fn visit(
        &mut self,
        source: &Source<'_>,
        scratch: &mut Scratch<'_>,
    ) -> Result<Option<Visited>, Full> {
        let Self { options, form, dns_limits, .. } = *self;
        let is_octets = source.is_octets();
        let flaw = if is_octets { source.nul() } else { source.read(options, scratch)? };
        if let Some((fault, offset)) = flaw {
            self.fail(fault.placed(self.label_index, source.offset + offset));
        }
        let mut visit = Visit { options, form, dns_limits, source, out: &mut self.out };
        match is_octets {
            true if source.bytes.is_empty() => Ok(None),
            true => visit.octets(source.bytes, &mut scratch.spare).map(Some),
            false if scratch.label.get().is_empty() => Ok(None),
            false => visit.characters(scratch).map(Some),
        }
    }

    fn add(&mut self, visited: &Visited, source: &Source<'_>, scratch: &mut Scratch<'_>) {
        self.right_to_left |= visited.right_to_left;
        self.weakest = self.weakest.min(visited.weakest);
        self.octets += visited.octets + 1;
        let (fault, first_of_its_kind) = match *visited {
            Visited { own: Err(fault), .. } => (fault, &mut self.first_error),
            _ if self.dns_limits && self.octets > MAX_NAME_OCTETS + 1 => {
                (Rule::NameTooLong.into(), &mut self.first_error)
            }
            Visited { in_bidi_name: Err(fault), .. } => (fault, &mut self.bidi_error),
            _ => return,
        };
        first_of_its_kind.get_or_insert_with(|| {
            let within =
                fault.position.map(|at| source.offset_of(at.into(), self.options, scratch));
            fault.placed(self.label_index, source.offset + within.unwrap_or(0))
        });
    }
}
