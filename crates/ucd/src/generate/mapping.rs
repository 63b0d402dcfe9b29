//! The UTS #46 mapping table (section 5).

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::source::Source;
use super::{Output, Release};
use crate::file::File;
use crate::{CODE_POINTS, Error};

/// The core names these itself (`src/uts46.rs`), so a release that changes them must stop here.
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

    pub(super) fn tables(&self) -> Result<Output, Error> {
        // Offset 0 stands for "not mapped".
        let mut pool: Vec<u8> = vec![0];
        let mut offsets: HashMap<&str, u16> = HashMap::new();
        let mut values = vec![0u16; self.statuses.len()];
        for (status, value) in self.statuses.iter().zip(&mut values) {
            let Status::Mapped(target) = status else { continue };
            let next = u16::try_from(pool.len())
                .map_err(|_| Error::in_file(&self.path, "the mappings outgrow their offsets"))?;
            *value = *offsets.entry(target).or_insert_with(|| {
                pool.push(target.len() as u8);
                pool.extend(target.bytes());
                next
            });
        }
        let mut source = Source::default();
        source.trie("OFFSETS", 128, &values);
        source.item("// At each offset, a length and then that many bytes of UTF-8.", 0);
        source.array("TARGETS", &pool);
        let inputs = std::slice::from_ref(&self.path);
        source.finish("src/tables/mapping.rs", "What UTS #46 maps a code point to.", inputs)
    }
}
