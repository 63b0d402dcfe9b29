//! One step of the plain walk: puts a label that has been read to the rules, and writes it.

use idnaprops_derivation::draft_faltstrom_02::Level;

use super::reader::Content;
use super::task::Goal;
use crate::buffer::{CodePoints, Full, Output, Unit};
use crate::error::{Fault, Rule};
use crate::limits::MAX_LABEL_OCTETS;
use crate::options::{Flags, Options, Profile, RuleSet, check};
use crate::rules::{bidi, label};
use crate::syntax::ascii::{self, ACE_PREFIX};
use crate::syntax::{punycode, zone};
use crate::unicode::draft_faltstrom_02;

/// What a name needs to know of one of its labels.
pub(super) struct Judged {
    /// What is wrong with the label itself, or else whether it is right-to-left.
    pub own: Result<bool, Fault>,
    /// What is wrong with it if the name has a right-to-left label.
    pub in_bidi_name: Result<(), Fault>,
    /// Its encoded length, where that counts.
    pub octets: usize,
}

/// What is the same for every label of a name.
pub(super) struct Step<'a, 'b> {
    pub options: &'a Options,
    pub goal: Goal,
    pub is_wire: bool,
    /// Whether the DNS limits hold. UTS #46 applies them in ToASCII only.
    pub dns_limits: bool,
    pub out: &'a mut Output<'b>,
}

impl Step<'_, '_> {
    /// Checks and writes a label. `spare` is room for as many code points as it may have.
    pub fn label(&mut self, content: Content<'_>, spare: CodePoints<'_>) -> Result<Judged, Full> {
        match content {
            Content::Encoded { text, decoded } => self.a_label(text, decoded),
            Content::Ascii(text) => {
                Ok(self.as_written(text, label::check_ascii(text, self.options)))
            }
            Content::Unicode(code_points) => self.u_label(code_points, spare),
            Content::TooLong => Err(Full),
        }
    }

    fn u_label(&mut self, label: &[u32], mut spare: CodePoints<'_>) -> Result<Judged, Full> {
        let own = label::check_unicode(label, self.options);
        let mut octets = 0;
        if self.goal == Goal::Unicode {
            self.show(label, 0);
            if own.is_ok() && self.dns_limits {
                octets = encode(label, self.options, &mut spare, &mut Output::counting())?;
            }
        } else if own.is_ok() {
            octets = encode(label, self.options, &mut spare, self.out)?;
        }
        Ok(self.judge(label, own, octets))
    }

    /// RFC 5891 section 5.3, and UTS #46 section 4, step 4.
    fn a_label(
        &mut self,
        text: &[u8],
        decoded: Result<&[u32], punycode::Error>,
    ) -> Result<Judged, Full> {
        let decoded = match decoded {
            _ if self.dns_limits && text.len() > MAX_LABEL_OCTETS => {
                return Ok(self.as_written(text, Err(Rule::LabelTooLong.into())));
            }
            Ok(decoded) => decoded,
            Err(punycode::Error::TooLong) => return Err(Full),
            Err(_) if self.options.flags().intersects(Flags::IGNORE_INVALID_PUNYCODE) => {
                return Ok(self.as_written(text, label::check_ascii_repertoire(text, self.options)));
            }
            Err(_) => return Ok(self.as_written(text, Err(Rule::Punycode.into()))),
        };
        let own = match ascii::is_ascii(decoded) {
            true => Err(Rule::FakeALabel.into()),
            false => label::check_unicode(decoded, self.options),
        };
        if self.goal == Goal::Unicode && self.may_show(decoded, own.is_ok()) {
            self.show(decoded, 0x80);
        } else {
            self.show(text, u32::MAX);
        }
        Ok(self.judge(decoded, own, text.len()))
    }

    /// Whether an A-label comes out decoded. An invalid one stays encoded, since its decoded text
    /// could mislead a reader. Only UTS #46 asks for it to be decoded anyway.
    fn may_show(&self, decoded: &[u32], is_valid: bool) -> bool {
        if !self.is_wire {
            return is_valid || self.options.profile() == Profile::Uts46;
        }
        // A wire name's text goes into logs, and this draft can pass even control characters.
        let has_levels = self.options.rules() == RuleSet::DraftFaltstrom02;
        is_valid && !(has_levels && draft_faltstrom_02::weakest(decoded).0 < Level::MaybeYes)
    }

    /// A label that comes out as the ASCII or octets that it is.
    fn as_written(&mut self, text: &[u8], own: Result<(), Fault>) -> Judged {
        self.show(text, u32::MAX);
        self.judge(text, own.map(|()| false), text.len())
    }

    /// Adds to the label's `own` verdict its length, and whether it could stand in a Bidi name.
    fn judge<T: Unit>(&self, label: &[T], own: Result<bool, Fault>, octets: usize) -> Judged {
        let too_long = self.dns_limits && octets > MAX_LABEL_OCTETS;
        let own = own.and_then(|it| if too_long { Err(Rule::LabelTooLong.into()) } else { Ok(it) });
        let in_bidi_name = match own == Ok(false) && self.options.checks(check::BIDI_NAME) {
            true => bidi::check(label, self.options.unicode()),
            false => Ok(()),
        };
        Judged { own, in_bidi_name, octets }
    }

    /// Writes a label as text. Of a wire label, the units below `octets_below` are octets, and get
    /// the escapes of a zone file.
    fn show<T: Unit>(&mut self, label: &[T], octets_below: u32) {
        if self.goal != Goal::Unicode && self.out.is_full() {
            // With no buffer left only the length matters, and valid ASCII keeps its length.
            return self.out.len += label.len();
        }
        let lower = self.options.checks(check::LOWER_CASE);
        for unit in label.iter().map(|&unit| unit.into()) {
            match if lower { ascii::lower_case(unit) } else { unit } {
                octet if self.is_wire && octet < octets_below => {
                    zone::write_escaped(octet as u8, self.out);
                }
                code_point => self.out.code_point(code_point),
            }
        }
    }
}

/// Writes a U-label as an A-label, and returns its length.
pub(super) fn encode(
    label: &[u32],
    options: &Options,
    spare: &mut CodePoints<'_>,
    out: &mut Output<'_>,
) -> Result<usize, Full> {
    let start = out.len;
    out.bytes(ACE_PREFIX);
    // Only draft-faltstrom-02 lets a capital get this far.
    punycode::encode_into(label, options.checks(check::LOWER_CASE), spare, out)?;
    Ok(out.len - start)
}
