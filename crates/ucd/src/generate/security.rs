//! The data of UTS #39, for the newest release.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use idnaprops_layout::hangul;
use idnaprops_layout::security::{ALLOWED_TYPES, IDENTIFIER_TYPES, IDEOGRAPHS, PROTOTYPE_LENGTHS};

use super::normalization::canonical_decomposition;
use super::release::Release;
use super::source::{Output, Source};
use super::value_names::Values;
use crate::file::{Binary, Enumerated, File};
use crate::{CODE_POINTS, Error};

/// A search reads through one group. Smaller groups would be quicker, and need a larger index.
const PROTOTYPES_IN_A_GROUP: usize = 32;

/// The files of UTS #39, and the properties that it reads.
pub(super) struct Data<'a> {
    pub(super) release: &'a Release,
    pub(super) inputs: Vec<PathBuf>,
    pub(super) prototypes: BTreeMap<u32, Vec<u32>>,
    pub(super) ignorable: Binary,
    /// Script, by its long name.
    pub(super) script: Enumerated,
    /// Each code point's set of [`IDENTIFIER_TYPES`].
    types: Vec<u16>,
    /// Script_Extensions by long names, where it is not just Script.
    extensions: BTreeMap<u32, Vec<String>>,
    script_values: Values,
}

impl<'a> Data<'a> {
    pub(super) fn load(unicode: &Path, release: &'a Release) -> Result<Self, Error> {
        let folder = unicode.join("security").join(release.name());
        let own = ["confusables.txt", "IdentifierType.txt"].map(|name| folder.join(name));
        let shared = [
            "DerivedCoreProperties.txt",
            "Scripts.txt",
            "ScriptExtensions.txt",
            "PropertyValueAliases.txt",
            "UnicodeData.txt",
        ]
        .map(|name| release.ucd.path(name));
        let ([confusables, types], [core, scripts, extensions, aliases, _]) = (&own, &shared);
        let script_values = Values::read(&File::read(aliases)?, "sc");
        Ok(Self {
            release,
            prototypes: read_prototypes(&File::read(confusables)?)?,
            ignorable: Binary::select(&File::read(core)?, "Default_Ignorable_Code_Point")?,
            script: Enumerated::read(scripts, "Unknown")?,
            types: read_types(&File::read(types)?)?,
            extensions: read_extensions(&File::read(extensions)?, &script_values)?,
            script_values,
            inputs: own.into_iter().chain(shared).collect(),
        })
    }

    pub(super) fn is_allowed(&self, code_point: u32) -> bool {
        self.types[code_point as usize] & ALLOWED_TYPES != 0
    }

    /// Script_Extensions.
    pub(super) fn scripts(&self, code_point: u32) -> Vec<&str> {
        match self.extensions.get(&code_point) {
            Some(scripts) => scripts.iter().map(String::as_str).collect(),
            None => vec![self.script.get(code_point)],
        }
    }

    /// The Recommended scripts of UAX #31, which are those that have a character in the profile.
    pub(super) fn recommended_scripts(&self) -> BTreeSet<&str> {
        let allowed = (0..CODE_POINTS).filter(|&code_point| self.is_allowed(code_point));
        let scripts = allowed.map(|code_point| self.script.get(code_point));
        scripts.filter(|script| !["Common", "Inherited"].contains(script)).collect()
    }

    /// The full canonical decomposition, with its marks in no particular order.
    pub(super) fn decomposed(&self, code_point: u32) -> Vec<u32> {
        if let Some((lead, vowel, trail)) = hangul::decompose(code_point) {
            return [lead, vowel].into_iter().chain(trail).collect();
        }
        match canonical_decomposition(self.release, code_point) {
            [] => vec![code_point],
            parts => parts.iter().flat_map(|&part| self.decomposed(part)).collect(),
        }
    }

    /// The skeleton of one code point, with its marks in no particular order.
    pub(super) fn skeleton(&self, code_point: u32) -> Vec<u32> {
        let prototype = |part: u32| self.prototypes.get(&part).cloned().unwrap_or(vec![part]);
        let parts = self.decomposed(code_point).into_iter();
        let prototypes = parts.filter(|&part| !self.ignorable.contains(part)).flat_map(prototype);
        prototypes.flat_map(|part| self.decomposed(part)).collect()
    }

    pub(super) fn tables(&self) -> Result<Output, Error> {
        let mut source = Source::default();
        self.write_prototypes(&mut source)?;
        source.runs("IGNORABLE", |code_point| Some(self.ignorable.contains(code_point).into()));
        self.write_types(&mut source);
        self.write_scripts(&mut source);
        let category = |&code_point: &u32| self.release.ucd.general_category(code_point) == "Nd";
        source.item("// Unicode encodes decimal digits only in rows from 0 to 9.", 0);
        source.array("ZEROS", &(0..CODE_POINTS).filter(category).step_by(10).collect::<Vec<_>>());
        write_mirrors(&mut source);
        source.finish("src/unicode/tables/security.rs", "The data of UTS #39.", &self.inputs)
    }

    fn write_prototypes(&self, source: &mut Source) -> Result<(), Error> {
        let is_reached = |&from: &u32| self.decomposed(from) == [from];
        let sources: Vec<u32> = self.prototypes.keys().copied().filter(is_reached).collect();
        let (mut firsts, mut offsets, mut pool) = (Vec::new(), Vec::new(), String::new());
        let outgrown = || self.release.surprise("the prototypes outgrow their layout");
        for group in sources.chunks(PROTOTYPES_IN_A_GROUP) {
            firsts.push(group[0]);
            offsets.push(u16::try_from(pool.len()).map_err(|_| outgrown())?);
            let mut last = group[0];
            for &from in group {
                let skeleton = self.skeleton(from);
                let len = Some(skeleton.len() as u32).filter(|&len| len < PROTOTYPE_LENGTHS);
                let head =
                    len.and_then(|len| char::from_u32((from - last) * PROTOTYPE_LENGTHS + len));
                pool.push(head.ok_or_else(outgrown)?);
                pool.extend(skeleton.into_iter().filter_map(char::from_u32));
                last = from;
            }
        }
        offsets.push(u16::try_from(pool.len()).map_err(|_| outgrown())?);
        source.item(
            "// The first code point of each group of prototypes, and where its text starts.",
            0,
        );
        source.array("GROUP_FIRSTS", &firsts);
        source.array("GROUP_OFFSETS", &offsets);
        source.item(
            "// Only for code points that NFD leaves alone. Each prototype is decomposed.",
            0,
        );
        let escapes: Vec<String> = pool.chars().map(|it| it.escape_unicode().to_string()).collect();
        let lines: Vec<String> = escapes.chunks(11).map(<[String]>::concat).collect();
        let text = format!("pub static PROTOTYPES: &str = \"\\\n    {}\";", lines.join("\\\n    "));
        source.item(text, pool.len());
        Ok(())
    }

    fn write_types(&self, source: &mut Source) {
        let sets: Vec<u16> = BTreeSet::from_iter(self.types.iter().copied()).into_iter().collect();
        source.array("TYPE_SETS", &sets);
        let ideographs = Vec::from_iter(IDEOGRAPHS);
        let bit = |at: usize, &it: &u32| u8::from(self.is_allowed(it)) << at;
        let byte = |eight: &[u32]| eight.iter().enumerate().map(|(at, it)| bit(at, it)).sum();
        source
            .array::<u8>("COMMON_IDEOGRAPHS", &ideographs.chunks(8).map(byte).collect::<Vec<_>>());
        source.item(
            "// Places in TYPE_SETS, but for the common ideographs and what is unassigned.",
            0,
        );
        source.runs("TYPES", |code_point| {
            self.release.ucd.character(code_point)?;
            (!IDEOGRAPHS.contains(&code_point) || !self.is_allowed(code_point)).then_some(())?;
            Some(sets.partition_point(|&set| set < self.types[code_point as usize]) as u16)
        });
    }

    fn write_scripts(&self, source: &mut Source) {
        let number = |script: &str| self.script_values.find(script).expect("a listed script");
        let mut lists = vec![0];
        let mut offsets = BTreeMap::new();
        for scripts in BTreeSet::from_iter(self.extensions.values()) {
            offsets.insert(scripts, lists.len() as u16);
            lists.push(scripts.len() as u8);
            lists.extend(scripts.iter().map(|script| number(script)));
        }
        source.item("// Each list is a count, and then that many values of Script.", 0);
        source.array("SCRIPT_LISTS", &lists);
        source.item("// Offsets in SCRIPT_LISTS. The list is empty where Script says it all.", 0);
        source.runs("EXTENSIONS", |cp| Some(self.extensions.get(&cp).map_or(0, |it| offsets[it])));
        let recommended: Vec<u8> = self.recommended_scripts().into_iter().map(number).collect();
        source.array("RECOMMENDED_SCRIPTS", &recommended);
    }
}

/// Bidi_Mirroring_Glyph comes from a crate, since the data folder has no BidiMirroring.txt.
fn write_mirrors(source: &mut Source) {
    let pair = |it: char| Some([it, unicode_bidi_mirroring::get_mirrored(it)?].map(u32::from));
    let pairs = ('\0'..=char::MAX).filter_map(pair).map(|pair| format!("{pair:?}"));
    let (major, minor, _) = unicode_bidi_mirroring::UNICODE_VERSION;
    source
        .item(format!("// Each character and its mirror image, as of Unicode {major}.{minor}."), 0);
    source.array_of("MIRRORS", "[u16; 2]", 4, &Vec::from_iter(pairs));
}

fn read_prototypes(file: &File) -> Result<BTreeMap<u32, Vec<u32>>, Error> {
    file.records()
        .map(|record| Ok((*record.range()?.start(), record.sequence(record.word(1)?)?)))
        .collect()
}

fn read_types(file: &File) -> Result<Vec<u16>, Error> {
    // The first type, Not_Character, is the default.
    let mut types = vec![1; CODE_POINTS as usize];
    for (range, names) in file.ranges()? {
        let mut set = 0;
        for name in names.split_whitespace() {
            let bit = IDENTIFIER_TYPES.iter().position(|&known| known == name);
            set |= 1 << bit.ok_or_else(|| file.error(format!("{name} is no Identifier_Type")))?;
        }
        range.for_each(|code_point| types[code_point as usize] = set);
    }
    Ok(types)
}

fn read_extensions(file: &File, scripts: &Values) -> Result<BTreeMap<u32, Vec<String>>, Error> {
    let mut extensions = BTreeMap::new();
    for (range, names) in file.ranges()? {
        let long = |name| scripts.long_name(name).ok_or(file.error(format!("{name} is no script")));
        let list = names.split_whitespace().map(long).collect::<Result<Vec<_>, _>>()?;
        extensions.extend(range.map(|code_point| (code_point, list.clone())));
    }
    Ok(extensions)
}
