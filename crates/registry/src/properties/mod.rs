//! The Unicode properties of RFC 7940 section 6.2.3, in every version.
//!
//! Classes are built only while a table loads, so the data is stored for size: each version as its
//! changes to the one before.

#[rustfmt::skip]
mod data;

use crate::diagnostic::{Refusal, Result};
use crate::model::CodePointSet;
use idnaprops::UnicodeVersion;

/// What building one class counts for against [`CLASS_WORK`](crate::limits::CLASS_WORK).
pub(crate) const WORK: usize = 2048;

struct Property {
    /// Its aliases, between commas.
    names: &'static str,
    /// The values, between spaces, each as its aliases and those of its groups.
    values: &'static str,
    /// The place of the first version that has the property.
    since: usize,
    /// For each version, a count of runs and then each run's distance from the last, length and
    /// value. Numbers take seven bits a byte, low bits first; the top bit says that more follow.
    changes: &'static [u8],
}

fn has_alias(aliases: &str, name: &str) -> bool {
    aliases.split(',').any(|alias| alias == name)
}

/// The code points that have a `property:value`.
pub(crate) fn class(
    name: &str,
    version: Option<UnicodeVersion>,
    line: u32,
) -> Result<CodePointSet> {
    let error = |cause| Refusal::malformed(line, cause).about(name);
    let (property, value) = name.split_once(':').unwrap_or((name, ""));
    let property = data::PROPERTIES.iter().find(|known| has_alias(known.names, property));
    let property =
        property.ok_or_else(|| error("the properties are gc, sc, ccc, bc, jt, InSC and Dep"))?;
    let version = version
        .map(|version| usize::from(version.index()))
        .filter(|&version| version >= property.since);
    let version = version
        .ok_or_else(|| error("there is no data for the property in so old a Unicode version"))?;
    let mut wanted = [false; 256];
    for (wanted, aliases) in wanted.iter_mut().zip(property.values.split(' ')) {
        *wanted = has_alias(aliases, value);
    }
    if !wanted.contains(&true) {
        return Err(error("the property has no such value"));
    }

    let mut bytes = property.changes.iter();
    let mut members = CodePointSet::default();
    for _ in 0..=version {
        let (mut joining, mut leaving) = (CodePointSet::default(), CodePointSet::default());
        let mut end = 0;
        for _ in 0..next_number(&mut bytes) {
            let first = end + next_number(&mut bytes);
            end = first + next_number(&mut bytes);
            let is_wanted = wanted[next_number(&mut bytes) as usize];
            if is_wanted { &mut joining } else { &mut leaving }.push(first, end - 1)?;
        }
        members = members.difference(&leaving)?.union(&joining)?;
    }
    Ok(members)
}

fn next_number(bytes: &mut core::slice::Iter<'_, u8>) -> u32 {
    let mut number = 0;
    for (place, &byte) in bytes.enumerate() {
        number |= u32::from(byte & 0x7F) << (7 * place);
        if byte < 0x80 {
            break;
        }
    }
    number
}
