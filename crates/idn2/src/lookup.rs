//! To ASCII. Like libidn2, it applies UTS #46 to the name and then IDNA2008 to each label.

use core::ffi::c_int;

use idnaprops::limits::{MAX_LABEL_OCTETS, MAX_NAME_OCTETS, MAX_WIRE_OCTETS};
use idnaprops::{Error, Rule};

use crate::code::{Code, Result};
use crate::decode;
use crate::flags::Flags;
use crate::text::{self, Ascii, Input};

#[inline]
pub fn to_ascii(name: &[u8], flags: c_int, out: &mut Ascii) -> Result {
    let flags = Flags::new(flags)?;
    let options = flags.at_once(name)?;
    // Nearly every name passes the stricter test, which takes one call.
    out.append(|room| idnaprops::to_ascii(name, room, &options).or(Err(Code::Disallowed)))
        .or_else(|_| step_by_step(name, flags, out))
}

#[inline(never)]
fn step_by_step(name: &[u8], flags: Flags, out: &mut Ascii) -> Result {
    text::utf8(name)?;
    let mut prepared = Input::new();
    if flags.maps() {
        map(name, flags, &mut prepared)?;
    } else if flags.normalizes() {
        prepared.push_normalized(name)?;
    } else {
        prepared.push(name)?;
    }
    let options = flags.idna2008()?;
    // One label at a time, since libidn2 leaves empty labels to its caller.
    out.push_labels(prepared.get(), |out, label| {
        let was_given = || text::labels(name).any(|given| given.eq_ignore_ascii_case(label));
        let is_trusted = flags.trusts_a_labels() && label.is_ascii() && was_given();
        if is_trusted && label.len() <= MAX_LABEL_OCTETS {
            if let Some(digits) = decode::digits(label).filter(|_| flags.maps()) {
                decode::decode(digits, &mut [0; MAX_LABEL_OCTETS])?;
            }
            return out.push(label);
        }
        let refusal = |error: Error| match error.rule {
            Rule::LabelTooLong if decode::digits(label).is_some() => Code::PunycodeBigOutput,
            // libidn2 encodes ASCII symbols, and then cannot decode them.
            Rule::Disallowed if flags.maps() && error.code_point < 0x80 => match was_given() {
                true => Code::PunycodeBadInput,
                false => Code::RoundTripFailed,
            },
            _ => Code::for_label(label, error),
        };
        out.append(|room| idnaprops::to_ascii(label, room, &options).map_err(refusal))
    })?;
    let encoded = out.get();
    if encoded.strip_suffix(b".").unwrap_or(encoded).len() > MAX_NAME_OCTETS {
        return Err(Code::TooBigDomain);
    }
    Ok(())
}

fn map(name: &[u8], flags: Flags, out: &mut Input) -> Result {
    let options = flags.uts46()?;
    let refusal = |error: Error| {
        let label = name.get(error.offset..).and_then(|rest| text::labels(rest).next());
        let a_label = label.filter(|label| decode::digits(label).is_some());
        match (error.rule, a_label) {
            (Rule::LabelTooLong, _) => Code::TooBigDomain,
            (Rule::Punycode, Some(label)) => decode::fault_in(label),
            (Rule::Disallowed | Rule::Unassigned | Rule::Std3, Some(_)) => {
                Code::InvalidNontransitional
            }
            (Rule::Unassigned, None) => Code::Disallowed,
            (rule, _) => rule.into(),
        }
    };
    out.append(|room| idnaprops::to_ascii(name, room, &options).map_err(refusal))?;
    // libidn2 reports such a name before any long label in it.
    if out.get().len().min(text::count(name)) > MAX_WIRE_OCTETS {
        return Err(Code::TooBigDomain);
    }
    Ok(())
}
