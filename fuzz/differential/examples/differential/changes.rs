//! The code points that Unicode has changed since 15.0, the version of ICU 72.

use std::path::Path;

use idnaprops::UnicodeVersion;
use idnaprops_ucd::file::{Enumerated, File};
use idnaprops_ucd::{CODE_POINTS, Error};

/// What 15.1 changed in the mapping table, of which we have no older one: `ẞ`, `≠`, `≮` and `≯`.
const CHANGED_IN_15_1: [usize; 4] = [0x1E9E, 0x2260, 0x226E, 0x226F];

/// For each code point, whether it is new, or has changed in a property that UTS #46 reads.
pub fn since_unicode_15(data: &Path) -> Result<Vec<bool>, Error> {
    let newest = UnicodeVersion::NEWEST.to_string();
    let [old, new] = ["15.1.0", &newest].map(|version| mappings(data, version));
    let mut changed: Vec<bool> = old?.iter().zip(&new?).map(|(old, new)| old != new).collect();
    for code_point in CHANGED_IN_15_1 {
        changed[code_point] = true;
    }
    for property in ["GeneralCategory", "BidiClass", "JoiningType"] {
        let [old, new] = ["15.0.0", &newest].map(|version| {
            let path = format!("unicode/ucd/{version}/extracted/Derived{property}.txt");
            Enumerated::read(&data.join(path), "")
        });
        let (old, new) = (old?, new?);
        for code_point in 0..CODE_POINTS {
            changed[code_point as usize] |= old.get(code_point) != new.get(code_point);
        }
    }
    Ok(changed)
}

/// Each code point's status and mapping. STD3 had statuses of its own until 16.0.
fn mappings(data: &Path, version: &str) -> Result<Vec<(u8, Vec<u32>)>, Error> {
    let file = File::read(&data.join(format!("unicode/idna/{version}/IdnaMappingTable.txt")))?;
    let mut mappings = vec![(0, Vec::new()); CODE_POINTS as usize];
    for record in file.records() {
        let status = record.word(1)?.trim_start_matches("disallowed_STD3_").as_bytes()[0];
        let target = record.sequence(record.field(2).unwrap_or_default())?;
        for code_point in record.range()? {
            mappings[code_point as usize] = (status, target.clone());
        }
    }
    Ok(mappings)
}
