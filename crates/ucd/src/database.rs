//! One release of the UCD: the files that every derivation reads.

use std::path::{Path, PathBuf};

use crate::CODE_POINTS;
use crate::file::{Binary, Enumerated, Error, File, Record, quoted};
use crate::normalize::Normalizer;

const GENERAL_CATEGORIES: [&str; 29] = [
    "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd", "Nl", "No", "Pc", "Pd", "Ps", "Pe", "Pi",
    "Pf", "Po", "Sm", "Sc", "Sk", "So", "Zs", "Zl", "Zp", "Cc", "Cf", "Cs", "Co",
];

/// The last entry of UnicodeData.txt in every release: a file without it was cut short.
const LAST_ASSIGNED: u32 = 0x10_FFFD;

/// An entry of UnicodeData.txt: one character, or a range that shares its data.
#[derive(Debug)]
pub struct Character {
    /// The name, or a label such as `<control>` or `<CJK Ideograph>`.
    pub name: String,
    /// General_Category, in two letters.
    pub general_category: &'static str,
    /// Canonical_Combining_Class.
    pub combining_class: u8,
    /// Bidi_Class, abbreviated.
    pub bidi_class: String,
    /// One step of decomposition; empty where there is none.
    pub decomposition: Vec<u32>,
    /// Whether the decomposition is for compatibility only.
    pub compatibility: bool,
    /// Whether there is a simple lowercase mapping.
    pub has_lowercase: bool,
}

impl Character {
    fn parse(record: &Record<'_>) -> Result<Self, Error> {
        if record.fields.len() != 15 {
            return Err(record.error(format!("{} fields, not 15", record.fields.len())));
        }
        let name = record.word(1)?;
        // Names go into CSV, where a spreadsheet would run one that starts like a formula.
        if !name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '<') {
            return Err(record.error(format!("{} is no character name", quoted(name))));
        }
        let category = record.word(2)?;
        let class = record.word(3)?;
        let tagged = record.field(5)?.split_once('>');
        Ok(Self {
            name: name.replace(", First>", ">"),
            general_category: GENERAL_CATEGORIES
                .into_iter()
                .find(|&known| known == category)
                .ok_or_else(|| {
                    record.error(format!("{} is no General_Category", quoted(category)))
                })?,
            combining_class: class
                .parse()
                .map_err(|_| record.error(format!("{} is no combining class", quoted(class))))?,
            bidi_class: record.word(4)?.to_owned(),
            decomposition: record.sequence(tagged.map_or(record.field(5)?, |(_, rest)| rest))?,
            compatibility: tagged.is_some(),
            has_lowercase: !record.sequence(record.field(13)?)?.is_empty(),
        })
    }
}

/// UnicodeData.txt.
pub(crate) struct Characters {
    entries: Vec<Character>,
    entry_of: Vec<u32>,
}

impl Characters {
    fn parse(file: &File) -> Result<Self, Error> {
        let mut entries = Vec::new();
        let mut entry_of = vec![u32::MAX; CODE_POINTS as usize];
        let mut next = 0;
        let mut records = file.records();
        while let Some(record) = records.next() {
            let character = Character::parse(&record)?;
            let first = record.code_point(record.field(0)?)?;
            let mut last = first;
            if record.field(1)?.ends_with(", First>") {
                let is_end = |end: &Record<'_>| end.field(1).is_ok_and(|n| n.ends_with(", Last>"));
                let end = records.next().filter(is_end);
                let end = end.ok_or_else(|| record.error("a range has no Last line"))?;
                last = end.code_point(end.field(0)?)?;
            } else if character.name.ends_with(", Last>") {
                return Err(record.error("a range has no First line"));
            }
            if first < next || last < first {
                return Err(record.error(format!("U+{first:04X} is out of order")));
            }
            entry_of[first as usize..=last as usize].fill(entries.len() as u32);
            entries.push(character);
            next = last + 1;
        }
        if next <= LAST_ASSIGNED {
            return Err(file.error_at_end("cut short: it does not reach U+10FFFD"));
        }
        Ok(Self { entries, entry_of })
    }

    pub(crate) fn get(&self, code_point: u32) -> Option<&Character> {
        self.entries.get(*self.entry_of.get(code_point as usize)? as usize)
    }
}

/// A folder of UCD files, laid out as on unicode.org.
pub struct Database {
    folder: PathBuf,
    characters: Characters,
    pub(crate) normalizer: Normalizer,
    pub(crate) prop_list: File,
    pub(crate) noncharacters: Binary,
    pub(crate) blocks: Enumerated,
}

impl Database {
    /// Reads UnicodeData.txt, CompositionExclusions.txt, PropList.txt and Blocks.txt.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let unicode_data = File::read(&folder.join("UnicodeData.txt"))?;
        let characters = Characters::parse(&unicode_data)?;
        let exclusions = File::read_released(&folder.join("CompositionExclusions.txt"))?;
        let prop_list = File::read_released(&folder.join("PropList.txt"))?;
        Ok(Self {
            folder: folder.to_owned(),
            normalizer: Normalizer::new(&characters, &unicode_data, &exclusions)?,
            characters,
            noncharacters: Binary::select(&prop_list, "Noncharacter_Code_Point")?,
            prop_list,
            blocks: Enumerated::read(&folder.join("Blocks.txt"), "No_Block")?,
        })
    }

    /// The path of one of this release's files.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// The entry of an assigned code point.
    pub fn character(&self, code_point: u32) -> Option<&Character> {
        self.characters.get(code_point)
    }

    /// General_Category, in two letters.
    pub fn general_category(&self, code_point: u32) -> &'static str {
        self.character(code_point).map_or("Cn", |character| character.general_category)
    }

    /// Canonical_Combining_Class.
    pub fn combining_class(&self, code_point: u32) -> u8 {
        self.character(code_point).map_or(0, |character| character.combining_class)
    }

    /// Normalization Form KC, by this release's own data.
    pub fn nfkc(&self, text: &[u32]) -> Vec<u32> {
        self.normalizer.nfkc(&self.characters, text)
    }
}
