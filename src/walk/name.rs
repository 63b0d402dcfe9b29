//! The plain walk: goes through a name label by label, and applies the rules for whole names.

use super::label::{Judged, Step};
use super::reader::{Content, Label, LabelRoom, Scratch};
use super::split::{Labels, RawLabel};
use super::task::{Converted, Goal, Input};
use crate::buffer::{Full, Output};
use crate::error::{Error, Rule};
use crate::limits::{MAX_LABEL_CODE_POINTS, MAX_LABEL_OCTETS, MAX_NAME_OCTETS, MAX_TEXT_BYTES};
use crate::options::{Flags, Options, Profile, check};
use crate::rules::url;
use crate::syntax::utf8;

const SHORT_LABEL: usize = 16;

/// Decides any input, and writes the form that `goal` asks for.
#[inline(never)]
pub(crate) fn walk(
    bytes: &[u8],
    input: Input,
    goal: Goal,
    out: &mut Output<'_>,
    options: &Options,
) -> Converted {
    out.len = 0;
    let verdict = Walk::new(input, goal, out, options).run(bytes);
    if verdict.is_err() && input == Input::Name && options.checks(check::URL) {
        // "Domain to Unicode" returns its input on any error (URL Standard section 3.3).
        out.len = 0;
        if goal == Goal::Unicode && bytes.len() <= MAX_TEXT_BYTES {
            show_unread(bytes, out);
        }
    }
    Converted { len: out.len, verdict }
}

/// Writes text as it was given, but for bad UTF-8 and NUL.
fn show_unread(text: &[u8], out: &mut Output<'_>) {
    for (_, character) in utf8::characters(text) {
        out.code_point(character.unwrap_or(char::REPLACEMENT_CHARACTER.into()));
    }
}

struct Walk<'a, 'b> {
    step: Step<'a, 'b>,
    input: Input,
    /// The octets of the encoded labels so far, with a dot after each.
    octets: usize,
    first_error: Option<Error>,
    /// What breaks the Bidi rule if the name turns out to have a right-to-left label.
    bidi_error: Option<Error>,
    right_to_left: bool,
}

impl<'a, 'b> Walk<'a, 'b> {
    fn new(input: Input, goal: Goal, out: &'a mut Output<'b>, options: &'a Options) -> Self {
        let exempt = goal == Goal::Unicode && options.checks(check::UTS46);
        let dns_limits = options.checks(check::DNS_LENGTH) && !exempt;
        Self {
            step: Step { options, goal, is_wire: input == Input::Wire, dns_limits, out },
            input,
            octets: 0,
            first_error: None,
            bidi_error: None,
            right_to_left: false,
        }
    }

    fn run(&mut self, bytes: &[u8]) -> Result<(), Error> {
        match self.input {
            Input::Wire => self.wire(bytes)?,
            Input::Label if bytes.len() > MAX_TEXT_BYTES => self.fail(Rule::LabelTooLong, 0, 0),
            Input::Name if bytes.len() > MAX_TEXT_BYTES => self.fail(Rule::NameTooLong, 0, 0),
            Input::Label => self.text(RawLabel::alone(bytes, self.step.options)?.bytes)?,
            Input::Name => self.text(bytes)?,
        }
        self.first_error.or(self.bidi_error.filter(|_| self.right_to_left)).map_or(Ok(()), Err)
    }

    fn text(&mut self, text: &[u8]) -> Result<(), Error> {
        let Step { options, goal, .. } = self.step;
        if options.checks(check::URL) && goal != Goal::Unicode && text.is_ascii() {
            return url::ascii_name(text, self.step.out);
        }
        let mut labels = Labels::of_text(text, options);
        while let Some(raw) = labels.next() {
            let is_last = labels.is_finished();
            if self.label(raw) {
                self.empty_label(&raw, is_last, text);
            }
            if is_last && self.step.out.len > MAX_TEXT_BYTES {
                self.fail(Rule::NameTooLong, raw.index, raw.offset);
            }
            if is_last || self.is_decided() {
                break;
            }
            self.step.out.byte(b'.');
        }
        Ok(())
    }

    fn wire(&mut self, name: &[u8]) -> Result<(), Error> {
        for raw in Labels::of_wire(name)? {
            self.label(raw);
            if self.is_decided() {
                break;
            }
            self.step.out.byte(b'.');
        }
        if name == [0] {
            self.step.out.byte(b'.');
            if self.step.options.profile() != Profile::Lookup {
                self.fail(Rule::EmptyLabel, 0, 0);
            }
        }
        Ok(())
    }

    fn empty_label(&mut self, raw: &RawLabel<'_>, is_last: bool, text: &[u8]) {
        if self.refuses_empty(raw, is_last, text) {
            self.fail(Rule::EmptyLabel, raw.index, raw.offset);
        } else if !is_last {
            // The dot after it counts towards the name's length.
            self.octets += 1;
            if self.is_too_long() {
                self.fail(Rule::NameTooLong, raw.index, raw.offset);
            }
        }
    }

    fn is_too_long(&self) -> bool {
        self.step.dns_limits && self.octets > MAX_NAME_OCTETS + 1
    }

    fn refuses_empty(&self, raw: &RawLabel<'_>, is_last: bool, text: &[u8]) -> bool {
        let after_final_dot = is_last && raw.index > 0;
        let is_root = || {
            let mut labels = Labels::of_text(text, self.step.options);
            labels.clone().take(3).count() == 2 && labels.all(|label| label.bytes.is_empty())
        };
        match self.step.options.profile() {
            _ if self.input == Input::Label => true,
            _ if self.step.options.flags().intersects(Flags::ALLOW_EMPTY_LABELS) => false,
            Profile::Lookup => !after_final_dot && (raw.index > 0 || !is_root()),
            Profile::Register => !after_final_dot,
            Profile::Uts46 if self.step.goal == Goal::Unicode => !after_final_dot,
            Profile::Uts46 => self.step.dns_limits,
            Profile::Url => is_last && raw.index == 0,
        }
    }

    /// ToUnicode goes on after an error, since it must give text even for an invalid name.
    fn is_decided(&self) -> bool {
        self.first_error.is_some() && self.step.goal != Goal::Unicode
    }

    fn fail(&mut self, rule: Rule, label_index: usize, offset: usize) {
        self.first_error.get_or_insert(Error::new(rule, label_index, offset));
    }

    /// Checks and writes one label. Returns whether it is empty, which only the caller can judge.
    fn label(&mut self, raw: RawLabel<'_>) -> bool {
        // Zeroing the buffer is much of the work on a short label, and a name can have 127 labels.
        // So the smallest buffer is tried first.
        let short = (raw.bytes.len() <= SHORT_LABEL).then(|| self.label_within::<SHORT_LABEL>(raw));
        short
            .unwrap_or(Err(Full))
            .or_else(|Full| self.label_within::<{ MAX_LABEL_OCTETS + 1 }>(raw))
            .unwrap_or_else(|Full| self.long_label(raw))
    }

    #[cold]
    fn long_label(&mut self, raw: RawLabel<'_>) -> bool {
        self.label_within::<MAX_LABEL_CODE_POINTS>(raw).unwrap_or_else(|Full| {
            self.fail(Rule::LabelTooLong, raw.index, raw.offset);
            show_unread(raw.bytes, self.step.out);
            false
        })
    }

    /// This is a function of its own, so that only a long label needs the stack for a long buffer.
    #[inline(never)]
    fn label_within<const LEN: usize>(&mut self, raw: RawLabel<'_>) -> Result<bool, Full> {
        self.label_in(raw, LabelRoom::<LEN>::new().scratch())
    }

    /// [`Self::label`], unless the label outgrows `scratch`. Then it has changed nothing.
    #[inline(never)]
    fn label_in<'c>(&mut self, raw: RawLabel<'c>, scratch: Scratch<'c>) -> Result<bool, Full> {
        let (mut label, spare) = raw.read_in(scratch);
        let Step { is_wire, goal, options, .. } = self.step;
        if is_wire && goal != Goal::Unicode && options.checks(check::URL) {
            // The URL Standard does not look into the labels of an ASCII name.
            label.content = Content::Ascii(raw.bytes);
        }
        if matches!(label.content, Content::Ascii([])) {
            self.first_error = self.first_error.or(label.flaw);
            return Ok(true);
        }
        let judged = self.step.label(label.content, spare)?;
        if self.first_error.is_none() {
            self.first_error = label.flaw;
        }
        self.add(&judged, &raw, &label);
        Ok(false)
    }

    fn add(&mut self, judged: &Judged, raw: &RawLabel<'_>, label: &Label<'_>) {
        self.right_to_left |= judged.own == Ok(true);
        self.octets += judged.octets + 1;
        let (fault, first_of_its_kind) = match *judged {
            Judged { own: Err(fault), .. } => (fault, &mut self.first_error),
            _ if self.is_too_long() => (Rule::NameTooLong.into(), &mut self.first_error),
            Judged { in_bidi_name: Err(fault), .. } => (fault, &mut self.bidi_error),
            _ => return,
        };
        let offset = fault.position.map_or(raw.offset, |at| label.offset_of(at.into()));
        first_of_its_kind.get_or_insert(fault.placed(raw.index, offset));
    }
}
