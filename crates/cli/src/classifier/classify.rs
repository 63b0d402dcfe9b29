//! A classifier: a rule set applied to one body of Unicode data.

use std::fmt;
use std::path::{Path, PathBuf};

use idnaprops::{RuleSet, UnicodeVersion};
use idnaprops_derivation::draft_ietf_03;
use idnaprops_derivation::rfc5892::{self, Category};
use idnaprops_ucd::Database;
use idnaprops_ucd::derive::{self, Lists};
use idnaprops_ucd::file::File;

use super::verdict::Verdict;
use crate::characters;
use crate::exit::{Result, Stop};
use crate::options::version_for;

/// Files that extend RFC 5892's two lists.
#[derive(clap::Args, Clone, Debug, Default)]
#[group(skip)]
pub struct ListOptions {
    /// Extend the Exceptions list from lines such as `19DA ; PVALID`. May be repeated
    #[arg(long, value_name = "FILE")]
    pub exceptions: Vec<PathBuf>,

    /// Extend the BackwardCompatible list likewise
    #[arg(long, value_name = "FILE")]
    pub backward_compatible: Vec<PathBuf>,
}

/// The Unicode data that a user names.
#[derive(Clone, Debug)]
pub enum Choice {
    /// A version in the library, or else the rule set's own.
    Version(Option<UnicodeVersion>),
    /// A folder of UCD files.
    Folder(PathBuf),
}

enum Data {
    BuiltIn(UnicodeVersion),
    Folder { path: PathBuf, ucd: &'static Database, rules: Box<FolderRules> },
}

enum FolderRules {
    Rfc5892(derive::rfc5892::Rules<'static>, Lists),
    Faltstrom(derive::draft_faltstrom_02::Rules<'static>),
}

/// A value for every code point. It displays as `rfc5892 on Unicode 12.0.0`.
pub struct Classifier {
    /// The rule set.
    pub rules: RuleSet,
    data: Data,
    /// The lists, where the user has extended them.
    extended: Option<Lists>,
}

impl Classifier {
    /// One of the library's classifiers. A draft must get its own version.
    pub fn built_in(rules: RuleSet, version: UnicodeVersion) -> Self {
        Self { rules, data: Data::BuiltIn(version), extended: None }
    }

    /// Reads whatever files `choice` and `lists` name.
    pub fn load(rules: RuleSet, choice: &Choice, lists: &ListOptions) -> Result<Self> {
        let extended = extended_lists(rules, lists)?;
        let data = match choice {
            Choice::Version(version) => Data::BuiltIn(version_for(rules, *version)?),
            Choice::Folder(path) => read_folder(rules, path)?,
        };
        Ok(Self { rules, data, extended })
    }

    /// Whether the user has extended the lists.
    pub fn is_extended(&self) -> bool {
        self.extended.is_some()
    }

    /// The Unicode version, unless the data is a folder's.
    pub fn version(&self) -> Option<UnicodeVersion> {
        match self.data {
            Data::BuiltIn(version) => Some(version),
            Data::Folder { .. } => None,
        }
    }

    /// The value of a code point up to U+10FFFF, and how it was reached.
    pub fn verdict(&self, cp: u32) -> Verdict {
        let verdict = match &self.data {
            Data::BuiltIn(version) => match self.rules {
                RuleSet::DraftIetf03 => Verdict::Rfc(idnaprops::draft_ietf_03::derivation(cp)),
                RuleSet::DraftFaltstrom02 => {
                    Verdict::Draft(idnaprops::draft_faltstrom_02::derivation(cp))
                }
                _ => Verdict::Rfc(idnaprops::derivation(cp, *version)),
            },
            Data::Folder { rules, .. } => match &**rules {
                FolderRules::Rfc5892(rules, lists) => Verdict::Rfc(rules.derive(cp, lists)),
                FolderRules::Faltstrom(rules) => Verdict::Draft(rules.derive(cp)),
            },
        };
        match (verdict, &self.extended) {
            (Verdict::Rfc(derived), Some(lists)) => {
                Verdict::Rfc(lists.decide(cp, derived.categories))
            }
            _ => verdict,
        }
    }

    /// General_Category, in two letters.
    pub fn general_category(&self, code_point: u32) -> &'static str {
        match self.data {
            Data::BuiltIn(version) => characters::general_category_in(code_point, version),
            Data::Folder { ucd, .. } => ucd.general_category(code_point),
        }
    }

    /// Whether the data has a character here.
    pub fn assigns(&self, code_point: u32) -> bool {
        self.general_category(code_point) != "Cn"
    }

    /// The name as UnicodeData.txt has it, or a label such as `<reserved>`.
    pub fn listed_name(&self, code_point: u32) -> &'static str {
        let name = match self.data {
            Data::BuiltIn(_) => characters::listed_name(code_point),
            Data::Folder { ucd, .. } => ucd.character(code_point).map(|entry| &entry.name[..]),
        };
        name.filter(|_| self.assigns(code_point)).unwrap_or(characters::unlisted_label(code_point))
    }

    /// The name for people.
    pub fn name(&self, code_point: u32) -> std::borrow::Cow<'static, str> {
        characters::spelled_out(code_point, self.listed_name(code_point))
    }

    /// Which Unicode property puts a code point in `category`, where the UCD files can tell.
    pub fn ground(&self, category: Category, code_point: u32) -> Option<&'static str> {
        let Data::Folder { rules, .. } = &self.data else { return None };
        let FolderRules::Rfc5892(rules, _) = &**rules else { return None };
        rules.ground(category, code_point)
    }
}

impl fmt::Display for Classifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lists = if self.is_extended() { " with extended lists" } else { "" };
        write!(f, "{}{lists} on ", self.rules.name())?;
        match &self.data {
            Data::BuiltIn(version) => write!(f, "Unicode {version}"),
            Data::Folder { path, .. } => {
                f.write_str(&crate::output::text::visible(path.as_os_str().as_encoded_bytes()))
            }
        }
    }
}

/// The lists of a rule set that has any.
fn own_lists(rules: RuleSet) -> Option<Lists> {
    match rules {
        RuleSet::DraftFaltstrom02 => None,
        RuleSet::DraftIetf03 => Some(Lists::new(&draft_ietf_03::EXCEPTIONS)),
        _ => Some(Lists::new(&rfc5892::EXCEPTIONS)),
    }
}

fn extended_lists(rules: RuleSet, files: &ListOptions) -> Result<Option<Lists>> {
    if files.exceptions.is_empty() && files.backward_compatible.is_empty() {
        return Ok(None);
    }
    let no_lists = || Stop::error(format!("{} has no lists to extend", rules.name()));
    let mut lists = own_lists(rules).ok_or_else(no_lists)?;
    for path in &files.exceptions {
        lists.extend_exceptions(&File::read(path)?)?;
    }
    for path in &files.backward_compatible {
        lists.extend_backward_compatible(&File::read(path)?)?;
    }
    Ok(Some(lists))
}

fn read_folder(rules: RuleSet, path: &Path) -> Result<Data> {
    // The rules borrow the database, and both are needed until the process ends.
    let ucd: &'static Database = Box::leak(Box::new(Database::load(path)?));
    let rules = match own_lists(rules) {
        Some(lists) => FolderRules::Rfc5892(derive::rfc5892::Rules::load(ucd)?, lists),
        None => FolderRules::Faltstrom(derive::draft_faltstrom_02::Rules::load(ucd)?),
    };
    Ok(Data::Folder { path: path.to_owned(), ucd, rules: Box::new(rules) })
}
