//! To Unicode. libidn2 only decodes: programs show emoji names through it, and expect the letter
//! case that they gave.

use idnaprops::limits::{MAX_LABEL_OCTETS, MAX_WIRE_OCTETS};
use idnaprops::{Options, punycode};

use crate::code::{Code, Result};
use crate::text::{self, Unicode};

pub const ACE_PREFIX: &[u8] = b"xn--";

#[inline]
pub fn to_unicode(name: &[u8], out: &mut Unicode) -> Result {
    // The core is quicker, and has the same text for a valid name without capitals.
    if !name.iter().fold(false, |found, byte| found | byte.is_ascii_uppercase()) {
        let by_core = out.append(|room| {
            let converted = idnaprops::to_unicode(name, room, &Options::default());
            converted.verdict.map(|()| converted.len).or(Err(Code::Disallowed))
        });
        if by_core.is_ok() {
            return Ok(());
        }
    }
    label_by_label(name, out)
}

#[inline(never)]
fn label_by_label(name: &[u8], out: &mut Unicode) -> Result {
    text::utf8(name)?;
    out.push_labels(name, |out, label| match digits(label) {
        Some(digits) => out.push_code_points(decode(digits, &mut [0; MAX_LABEL_OCTETS])?),
        None if text::count(label) > MAX_LABEL_OCTETS => Err(Code::TooBigLabel),
        None => out.push(label),
    })?;
    if text::count(out.get()) > MAX_WIRE_OCTETS { Err(Code::TooBigDomain) } else { Ok(()) }
}

/// What follows `xn--`, in any letter case.
pub fn digits(label: &[u8]) -> Option<&[u8]> {
    let (prefix, digits) = label.split_at_checked(ACE_PREFIX.len())?;
    prefix.eq_ignore_ascii_case(ACE_PREFIX).then_some(digits)
}

/// Punycode as libidn2 reads it: host name characters and `_` only, and at least one insertion.
pub fn decode<'a>(digits: &[u8], out: &'a mut [u32]) -> Result<&'a [u32]> {
    let is_expected = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
    if matches!(digits, [] | [.., b'-']) || !digits.iter().all(is_expected) {
        return Err(Code::PunycodeBadInput);
    }
    Ok(punycode::decode(digits, out)?)
}

/// Why `label` does not decode; the core has one rule for all such labels.
pub fn fault_in(label: &[u8]) -> Code {
    let fault = decode(digits(label).unwrap_or_default(), &mut [0; MAX_LABEL_OCTETS]).err();
    fault.unwrap_or(Code::PunycodeBadInput)
}
