//! Faults in a table that loads.

mod code_points;
mod index;
mod mappings;
mod rules;

use idnaprops::UnicodeVersion;
use idnaprops_registry::{Label, Problem, Table};

/// A kind of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Check {
    /// IDNA2008 forbids a code point.
    Disallowed,
    /// The Unicode version lacks a code point.
    Unassigned,
    /// An entry is not in Normalization Form C.
    NotNfc,
    /// A mapping has no reverse.
    NotSymmetric,
    /// Two mappings in a row reach something that no single one does.
    NotTransitive,
    /// One mapping is given both with a context and without (RFC 8228 section 16).
    VariantContext,
    /// A reflexive mapping has a context, which the same section advises against.
    ReflexiveContext,
    /// A label and its variant have different indexes.
    IndexSplit,
    /// Nothing in use refers to a rule.
    UnusedRule,
    /// Nothing refers to a class.
    UnusedClass,
    /// An earlier action takes every label that an action would.
    UnreachableAction,
    /// No label over the repertoire matches a rule.
    UnreachableRule,
    /// An action waits for variant types that no mapping has.
    IdleAction,
    /// A comment holds what looks like an entry.
    SwallowedEntry,
    /// The Unicode version is missing, or never existed.
    UnicodeVersion,
    /// The reader found something that its author probably did not mean.
    Doubtful,
}

impl Check {
    /// Every check with its name, which never changes.
    pub const NAMES: [(Self, &'static str); 16] = [
        (Self::Disallowed, "disallowed"),
        (Self::Unassigned, "unassigned"),
        (Self::NotNfc, "not-nfc"),
        (Self::NotSymmetric, "not-symmetric"),
        (Self::NotTransitive, "not-transitive"),
        (Self::VariantContext, "variant-context"),
        (Self::ReflexiveContext, "reflexive-context"),
        (Self::IndexSplit, "index-split"),
        (Self::UnusedRule, "unused-rule"),
        (Self::UnusedClass, "unused-class"),
        (Self::UnreachableAction, "unreachable-action"),
        (Self::UnreachableRule, "unreachable-rule"),
        (Self::IdleAction, "idle-action"),
        (Self::SwallowedEntry, "swallowed-entry"),
        (Self::UnicodeVersion, "unicode-version"),
        (Self::Doubtful, "doubtful"),
    ];

    /// Its name.
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(check, _)| *check == self).expect("every check is listed").1
    }

    /// Whether sound tables have such findings too: ICANN's share one set of rules and actions,
    /// whether or not a script needs them.
    pub fn is_note(self) -> bool {
        matches!(
            self,
            Self::ReflexiveContext
                | Self::UnreachableRule
                | Self::IdleAction
                | Self::UnicodeVersion
        )
    }
}

/// One fault.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Its line.
    pub line: u32,
    /// Its kind.
    pub check: Check,
    /// A sentence. It may quote the table.
    pub message: String,
    /// For [`Check::IndexSplit`]: a label and its variant, each with its index.
    pub example: Option<[(Label, String); 2]>,
}

/// All that was found.
#[derive(Debug, Default)]
pub struct Findings {
    /// In the order of the file.
    pub list: Vec<Finding>,
    /// The search for [`Check::IndexSplit`] covered the labels of up to this many entries.
    /// `None` if the table has no mappings to search.
    pub index_search_depth: Option<u32>,
}

impl Findings {
    fn add(&mut self, line: u32, check: Check, message: String) {
        self.list.push(Finding { line, check, message, example: None });
    }
}

/// Runs every check. Code points are judged in `unicode`, or else in the table's declared version,
/// or else in the newest.
pub fn lint(table: &Table, unicode: Option<UnicodeVersion>) -> Findings {
    let (mut findings, model) = (Findings::default(), table.model());
    for warning in table.warnings() {
        let check = match warning.problem {
            Problem::SwallowedEntry => Check::SwallowedEntry,
            Problem::UnicodeVersion => Check::UnicodeVersion,
            _ => Check::Doubtful,
        };
        findings.add(warning.line, check, warning.message().to_string());
    }
    let unicode = unicode.or(model.unicode).unwrap_or(UnicodeVersion::NEWEST);
    code_points::check(table, unicode, &mut findings);
    mappings::check(model, &mut findings);
    rules::check(model, &mut findings);
    index::check(table, &mut findings);
    findings.list.sort_by_key(|finding| (finding.line, finding.check));
    findings
}
