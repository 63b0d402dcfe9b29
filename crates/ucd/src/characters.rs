//! UnicodeData.txt.

use crate::file::{CODE_POINTS, Error, File, Record, quoted};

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

/// The entry of each code point.
pub(crate) struct Characters {
    entries: Vec<Character>,
    entry_of: Vec<u32>,
}

impl Characters {
    pub(crate) fn parse(file: &File) -> Result<Self, Error> {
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
