//! The UTS #46 mapping table (section 5).

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use idnaprops_derivation::rfc5892::Property;
use idnaprops_layout::mapping as layout;

use super::release::Release;
use super::source::{Output, Source};
use crate::file::File;
use crate::{CODE_POINTS, Error};

/// The core names these itself (`src/unicode/mapping.rs`), so a release that changes them must stop here.
const DEVIATIONS: [u32; 4] = [0x00DF, 0x03C2, 0x200C, 0x200D];
const DOTS: [u32; 3] = [0x3002, 0xFF0E, 0xFF61];

#[derive(Clone, PartialEq)]
enum Status {
    Valid,
    Deviation,
    /// Ignored code points map to nothing.
    Mapped(String),
    Disallowed,
}

pub(super) struct Table {
    pub(super) path: PathBuf,
    statuses: Vec<Status>,
}

impl Table {
    pub(super) fn load(unicode: &Path, release: &Release) -> Result<Self, Error> {
        let path = unicode.join("idna").join(release.name()).join("IdnaMappingTable.txt");
        let file = File::read(&path)?;
        let mut statuses = Vec::new();
        for record in file.records() {
            let range = record.range()?;
            let status = match record.word(1)? {
                "valid" => Status::Valid,
                "deviation" if range.clone().all(|cp| DEVIATIONS.contains(&cp)) => {
                    Status::Deviation
                }
                "ignored" => Status::Mapped(String::new()),
                "mapped" => {
                    let target = record.sequence(record.word(2)?)?;
                    if target.contains(&0x2E) && !range.clone().all(|cp| DOTS.contains(&cp)) {
                        return Err(record.error("a new label separator"));
                    }
                    Status::Mapped(target.into_iter().filter_map(char::from_u32).collect())
                }
                "disallowed" => Status::Disallowed,
                other => return Err(record.error(format!("unexpected status {other:?}"))),
            };
            if *range.start() as usize != statuses.len() {
                return Err(record.error("the ranges leave a gap or overlap"));
            }
            statuses.resize(*range.end() as usize + 1, status);
        }
        if statuses.len() != CODE_POINTS as usize {
            return Err(file.error("cut short: it does not reach U+10FFFF"));
        }
        Ok(Self { path, statuses })
    }

    /// See `CharFlags::UTS46_SPECIAL`.
    pub(super) fn is_special(&self, code_point: u32) -> bool {
        matches!(code_point, 0x200C | 0x200D)
            || !matches!(self.statuses[code_point as usize], Status::Valid | Status::Deviation)
    }

    /// What `code_point` maps to, if that is one code point.
    pub(super) fn single(&self, code_point: u32) -> Option<u32> {
        let Status::Mapped(target) = &self.statuses[code_point as usize] else { return None };
        target.parse::<char>().ok().map(u32::from)
    }

    /// See [`layout`] for the values.
    pub(super) fn tables(&self, release: &Release) -> Result<Output, Error> {
        let mut pool: Vec<u8> = vec![0];
        let mut offsets: HashMap<&str, usize> = HashMap::new();
        let mut values: Vec<Option<u16>> = Vec::new();
        for (code_point, status) in (0..).zip(&self.statuses) {
            let assigned = release.properties[code_point as usize] != Property::Unassigned;
            let distance = self.single(code_point).and_then(|target| {
                let biased = (target + u32::from(layout::NO_DISTANCE)).checked_sub(code_point)?;
                u16::try_from(biased).ok().filter(|&value| value >= layout::FIRST_DISTANCE)
            });
            let selector = layout::SELECTORS.contains(&code_point);
            if (selector && *status != Status::Mapped(String::new()))
                || (!assigned && *status != Status::Disallowed)
            {
                return Err(release.surprise(format!("U+{code_point:04X} maps in a new way")));
            }
            values.push(match status {
                _ if selector || !assigned || !self.is_special(code_point) => None,
                Status::Mapped(_) if distance.is_some() => distance,
                Status::Mapped(target) => Some(*offsets.entry(target).or_insert_with(|| {
                    pool.push(target.len() as u8);
                    pool.extend(target.bytes());
                    pool.len() - target.len() - 1
                }) as u16),
                _ => Some(0),
            });
        }
        if pool.len() > layout::FIRST_DISTANCE.into() {
            return Err(Error::in_file(&self.path, "the mappings outgrow their offsets"));
        }
        let mut source = Source::default();
        source.trie("VALUES", &values);
        source.array("TARGETS", &pool);
        let inputs = std::slice::from_ref(&self.path);
        source.finish("src/unicode/tables/mapping.rs", "What UTS #46 maps a code point to.", inputs)
    }
}
