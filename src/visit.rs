//! One label of a name: tells its form, decodes or encodes it, has it checked, and writes it.

use idnaprops_rules::draft_faltstrom_02::Level;

use crate::buffer::{CodePoints, Full, Output, Scratch, Unit};
use crate::error::Fault;
use crate::label::{self, ACE_PREFIX, is_ascii};
use crate::limits::MAX_LABEL_OCTETS;
use crate::name::Form;
use crate::options::check;
use crate::source::Source;
use crate::{Flags, Options, Profile, Rule, RuleSet, bidi, draft_faltstrom_02, punycode, zone};

/// What a name needs to know of one of its labels.
pub(crate) struct Visited {
    /// What is wrong with the label itself.
    pub own: Result<(), Fault>,
    /// What is wrong with it if the name has a right-to-left label.
    pub in_bidi_name: Result<(), Fault>,
    pub right_to_left: bool,
    /// Its encoded length, where that counts.
    pub octets: usize,
    /// Its weakest value, under draft-faltstrom-02.
    pub weakest: Level,
}

pub(crate) struct Visit<'a, 'b> {
    pub options: &'a Options,
    pub form: Form,
    pub dns_limits: bool,
    pub source: &'a Source<'a>,
    pub out: &'a mut Output<'b>,
}

impl Visit<'_, '_> {
    /// A label of ASCII text, or a wire label.
    pub fn octets(&mut self, label: &[u8], spare: &mut CodePoints<'_>) -> Result<Visited, Full> {
        let start = self.out.len;
        self.show(label, u32::MAX);
        // The URL Standard does not look into the labels of an ASCII name.
        let opaque =
            self.source.is_wire && self.form == Form::Ascii && self.options.checks(check::URL);
        match label::strip_ace_prefix(label).filter(|_| !opaque) {
            Some(digits) => self.a_label(label, digits, start, spare),
            None => Ok(self.judge_ascii(label, label::check_ascii(label, self.options))),
        }
    }

    /// A label that [`Source::read`] has put in the scratch memory.
    pub fn characters(&mut self, scratch: &mut Scratch<'_>) -> Result<Visited, Full> {
        let label = scratch.label.get();
        if is_ascii(label) {
            return self.mapped_to_ascii(scratch);
        }
        let own = match label::strip_ace_prefix(label) {
            Some(_) => Err(Rule::Punycode.into()),
            None => label::check_unicode(label, self.options),
        };
        let mut octets = 0;
        if self.form == Form::Unicode {
            self.show(label, 0);
            if own.is_ok() && self.dns_limits {
                octets = encode(scratch, self.options, &mut Output::new(&mut []))?;
            }
        } else if own.is_ok() {
            octets = encode(scratch, self.options, self.out)?;
        }
        Ok(self.judge(scratch.label.get(), own, octets))
    }

    #[cold]
    #[inline(never)]
    fn mapped_to_ascii(&mut self, scratch: &mut Scratch<'_>) -> Result<Visited, Full> {
        let mut buffer = [0; Scratch::LONG];
        let label = buffer.get_mut(..scratch.label.get().len()).ok_or(Full)?;
        label.iter_mut().zip(scratch.label.get()).for_each(|(octet, &ascii)| *octet = ascii as u8);
        self.octets(label, &mut scratch.spare)
    }

    /// RFC 5891 section 5.3, and UTS #46 section 4, step 4. The label is in the output from `start`.
    fn a_label(
        &mut self,
        label: &[u8],
        digits: &[u8],
        start: usize,
        decoded: &mut CodePoints<'_>,
    ) -> Result<Visited, Full> {
        if self.dns_limits && label.len() > MAX_LABEL_OCTETS {
            return Ok(self.judge_ascii(label, Ok(())));
        }
        match punycode::decode_into(digits, decoded, label::lower_case) {
            Ok(()) => {}
            Err(punycode::Error::TooLong) => return Err(Full),
            Err(_) if self.options.flags().intersects(Flags::IGNORE_INVALID_PUNYCODE) => {
                return Ok(
                    self.judge_ascii(label, label::check_ascii_repertoire(label, self.options))
                );
            }
            Err(_) => return Ok(self.judge_ascii(label, Err(Rule::Punycode.into()))),
        }
        let decoded = decoded.get();
        let own = match is_ascii(decoded) {
            true => Err(Rule::FakeALabel.into()),
            false => label::check_unicode(decoded, self.options),
        };
        let visited = self.judge(decoded, own, label.len());
        // UTS #46 shows what even a bad A-label decodes to. Elsewhere that would be a spoof.
        let shows_any = self.options.profile() == Profile::Uts46 && !self.source.is_wire;
        // At its weaker levels, draft-faltstrom-02 passes even control characters.
        let unsafe_to_log = self.source.is_wire && visited.weakest < Level::MaybeYes;
        if self.form == Form::Unicode && (own.is_ok() || shows_any) && !unsafe_to_log {
            self.out.len = start;
            self.show(decoded, 0x80);
        }
        Ok(Visited {
            own: visited.own.map_err(Fault::of_whole_label),
            in_bidi_name: visited.in_bidi_name.map_err(Fault::of_whole_label),
            ..visited
        })
    }

    fn judge_ascii(&self, label: &[u8], own: Result<(), Fault>) -> Visited {
        self.judge(label, own.map(|()| false), label.len())
    }

    /// `own` is the label's fault or else whether it is right-to-left.
    fn judge<T: Unit>(&self, label: &[T], own: Result<bool, Fault>, octets: usize) -> Visited {
        let too_long = self.dns_limits && octets > MAX_LABEL_OCTETS;
        let own = own.and_then(|it| if too_long { Err(Rule::LabelTooLong.into()) } else { Ok(it) });
        let in_bidi_name = match own == Ok(false) && self.options.checks(check::BIDI_NAME) {
            true => bidi::check(label, self.options.unicode()),
            false => Ok(()),
        };
        let weakest = match self.options.rules() {
            RuleSet::DraftFaltstrom02 => draft_faltstrom_02::weakest(label).0,
            _ => Level::Always,
        };
        Visited {
            own: own.map(drop),
            in_bidi_name,
            right_to_left: own == Ok(true),
            octets,
            weakest,
        }
    }

    /// Writes a label as text. Of a wire label, the units below `octets_below` are octets.
    fn show<T: Unit>(&mut self, label: &[T], octets_below: u32) {
        if self.form == Form::Ascii && self.out.is_full() {
            // A valid label of ASCII text comes out as long as it is, and a check wants no more.
            return self.out.len += label.len();
        }
        let lower = self.options.checks(check::LOWER_CASE);
        for unit in label.iter().map(|&unit| unit.into()) {
            match if lower { label::lower_case(unit) } else { unit } {
                octet if self.source.is_wire && octet < octets_below => {
                    zone::write_escaped(octet as u8, self.out);
                }
                code_point => self.out.code_point(code_point),
            }
        }
    }
}

/// Writes the scratch label as an A-label, and returns its length.
fn encode(
    scratch: &mut Scratch<'_>,
    options: &Options,
    out: &mut Output<'_>,
) -> Result<usize, Full> {
    // Only draft-faltstrom-02 lets a capital get this far.
    if options.checks(check::LOWER_CASE) {
        let label = scratch.label.get_mut();
        label.iter_mut().for_each(|code_point| *code_point = label::lower_case(*code_point));
    }
    let start = out.len;
    out.bytes(ACE_PREFIX);
    punycode::encode_into(scratch.label.get(), &mut scratch.spare, out)?;
    Ok(out.len - start)
}
