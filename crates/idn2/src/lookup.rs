//! To ASCII. Like libidn2, it applies UTS #46 to the name and then IDNA2008 to each label.

use core::ffi::c_int;

use idnaprops::limits::{MAX_LABEL_OCTETS, MAX_NAME_OCTETS, MAX_WIRE_OCTETS};
use idnaprops::{Error, Rule};

use crate::code::{Code, Result};
use crate::flags::Flags;
use crate::text::{self, Ascii, Input};
use crate::{decode, refusal};

#[inline]
pub fn to_ascii(name: &[u8], flags: c_int, out: &mut Ascii) -> Result {
    let flags = Flags::new(flags)?;
    let options = flags.at_once(name)?;
    // Nearly every name passes a test that is stricter than libidn2's, and takes only one call.
    let mut fault = None;
    let at_once = out.append(|room| {
        let converted = idnaprops::to_ascii(name, room, &options);
        fault = converted.err();
        converted.or(Err(Code::Disallowed))
    });
    at_once.or_else(|_| after_the_stricter_test(name, fault, flags, out))
}

#[inline(never)]
fn after_the_stricter_test(
    name: &[u8],
    fault: Option<Error>,
    flags: Flags,
    out: &mut Ascii,
) -> Result {
    let text = text::utf8(name)?;
    match fault {
        Some(error) if flags.maps() && refusal::is_unmappable(text, error, &flags.uts46()?) => {
            Err(Code::Disallowed)
        }
        _ => step_by_step(name, flags, out),
    }
}

/// libidn2's own steps, for a name in well-formed UTF-8.
#[inline(never)]
fn step_by_step(name: &[u8], flags: Flags, out: &mut Ascii) -> Result {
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
    out.push_labels(prepared.get(), |out, raw| {
        let label = raw.bytes;
        let was_given = || text::labels(name).any(|given| given.bytes.eq_ignore_ascii_case(label));
        let is_trusted = flags.trusts_a_labels() && label.is_ascii() && was_given();
        if is_trusted && label.len() <= MAX_LABEL_OCTETS {
            if let Some(digits) = raw.punycode().filter(|_| flags.maps()) {
                decode::decode(digits, &mut [0; MAX_LABEL_OCTETS])?;
            }
            return out.push(label);
        }
        let refusal = |error: Error| match error.rule {
            Rule::LabelTooLong if raw.punycode().is_some() => Code::PunycodeBigOutput,
            _ => match refusal::undecodable(&raw) {
                Some(code) if was_given() => code,
                _ => refusal::of_label(label, error, flags.maps(), &options),
            },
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
    let refusal = |error| refusal::of_mapped_name(name, error, &options);
    out.append(|room| idnaprops::to_ascii(name, room, &options).map_err(refusal))?;
    // libidn2 reports such a name before any long label in it.
    if out.get().len().min(text::count(name)) > MAX_WIRE_OCTETS {
        return Err(Code::TooBigDomain);
    }
    Ok(())
}
