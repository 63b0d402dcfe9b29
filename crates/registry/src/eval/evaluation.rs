//! One label under one table: its verdict, and the way to its index and variants.

use super::actions::{deciding_action, invalid_regardless};
use super::index::Index;
use super::partition::{Gap, Partitions, Substitution};
use super::restriction::Restriction;
use crate::model::{Action, Rule};
use crate::{Checks, Label, RefusalKind, Table};

/// The disposition of a label that is not eligible. Release 1.0 said that a NUL follows it.
const INVALID: &str = "invalid\0".split_at(7).0;

/// Why a label has its disposition.
#[derive(Clone, Copy, Debug)]
pub enum Reason<'a> {
    /// It breaks a rule of IDNA2008.
    Idna(idnaprops::Error),
    /// The table does not list a code point.
    Repertoire {
        /// Which code point of the label, from 0.
        position: usize,
    },
    /// The table lists a code point or sequence, but not for this context.
    Context {
        /// Which code point of the label, from 0.
        position: usize,
        /// The rule of its `when` or `not-when`.
        rule: &'a Rule,
    },
    /// It triggered an action.
    Action {
        /// Which action, from 0; the default actions follow the table's own.
        number: usize,
        /// The action.
        action: &'a Action,
    },
}

/// A label's disposition and the reason for it.
#[derive(Clone, Copy, Debug)]
pub struct Verdict<'a> {
    /// `invalid`, `blocked`, `valid` or any other word that the table uses.
    pub disposition: &'a str,
    /// What decided it.
    pub reason: Reason<'a>,
}

impl Verdict<'_> {
    /// The verdict on a label that IDNA2008 refuses, or on text that is no label.
    #[must_use]
    pub fn refused(error: idnaprops::Error) -> Self {
        Self { disposition: INVALID, reason: Reason::Idna(error) }
    }

    /// Whether the disposition is anything but `invalid` (RFC 7940 section 8.1).
    #[inline]
    #[must_use]
    pub fn is_eligible(&self) -> bool {
        matches!(self.reason, Reason::Action { action, .. } if !action.invalidates)
    }

    /// Why the label may not be registered, as a name that never changes: that of a rule of
    /// IDNA2008, or `repertoire`, `context`, `action` or `blocked`.
    #[must_use]
    pub fn refusal(&self) -> Option<&'static str> {
        self.refusal_kind().map(RefusalKind::name)
    }

    /// Why the label may not be registered, unless it may.
    #[must_use]
    pub fn refusal_kind(&self) -> Option<RefusalKind> {
        (!self.is_ok()).then(|| match self.reason {
            Reason::Idna(error) => RefusalKind::Idna(error),
            Reason::Repertoire { .. } => RefusalKind::Repertoire,
            Reason::Context { .. } => RefusalKind::Context,
            Reason::Action { .. } if self.is_eligible() => RefusalKind::Blocked,
            Reason::Action { .. } => RefusalKind::Action,
        })
    }

    /// The line of the table's action or context rule that decided, if the file has one.
    #[inline]
    #[must_use]
    pub fn line(&self) -> Option<u32> {
        match self.reason {
            Reason::Context { rule, .. } => Some(rule.line),
            Reason::Action { action, .. } => Some(action.line).filter(|&line| line != 0),
            Reason::Idna(_) | Reason::Repertoire { .. } => None,
        }
    }

    /// Whether the disposition is neither `invalid` nor `blocked`.
    #[must_use]
    pub fn is_ok(&self) -> bool {
        self.is_eligible() && self.disposition != "blocked"
    }
}

impl Table {
    /// Judges a label. The result also gives its index and its variants.
    #[inline]
    #[must_use]
    pub fn evaluate<'a>(&'a self, label: &'a Label, checks: Checks) -> Evaluation<'a> {
        Evaluation::new(self, label, checks, checks.apply(label), Restriction::None)
    }
}

/// A label that a table has judged.
pub struct Evaluation<'a> {
    pub(super) label: &'a Label,
    pub(super) partitions: Partitions<'a>,
    pub(super) checks: Checks,
    pub(super) restriction: Restriction,
    verdict: Verdict<'a>,
}

impl<'a> Evaluation<'a> {
    /// `outcome` is that of `checks` on the label.
    #[inline]
    pub(crate) fn new(
        table: &'a Table,
        label: &'a Label,
        checks: Checks,
        outcome: Result<(), idnaprops::Error>,
        restriction: Restriction,
    ) -> Self {
        let partitions = Partitions::new(table, label.code_points());
        let verdict = outcome.map_or_else(Verdict::refused, |()| judge(&partitions));
        Self { label, partitions, checks, restriction, verdict }
    }

    /// A label under a blocking table, of which only the mappings count. The label is eligible if
    /// the zone's other tables say so.
    pub(crate) fn for_blocking(
        table: &'a Table,
        label: &'a Label,
        checks: Checks,
        outcome: Result<(), idnaprops::Error>,
        is_eligible: bool,
    ) -> Self {
        let model = &table.model;
        // The last default action gives `valid` to any label.
        let verdict = match (outcome, model.actions.iter().enumerate().next_back()) {
            (Err(error), _) => Verdict::refused(error),
            (Ok(()), Some((number, action))) if is_eligible => Verdict {
                disposition: model.text(action.disposition),
                reason: Reason::Action { number, action },
            },
            _ => Verdict { disposition: INVALID, reason: Reason::Repertoire { position: 0 } },
        };
        let partitions = Partitions::open(table, label.code_points());
        Self { label, partitions, checks, restriction: Restriction::All, verdict }
    }

    /// The label's own disposition, with its reflexive mappings applied.
    #[inline]
    #[must_use]
    pub fn verdict(&self) -> Verdict<'a> {
        self.verdict
    }

    /// The table that judged it.
    #[must_use]
    pub fn table(&self) -> &'a Table {
        self.partitions.subject.table
    }

    /// The rule that decided the verdict, if one of the table's did.
    #[must_use]
    pub fn deciding_rule(&self) -> Option<&'a Rule> {
        match self.verdict.reason {
            Reason::Context { rule, .. } => Some(rule),
            Reason::Action { action, .. } => {
                self.partitions.subject.table.model.rule(action.condition?)
            }
            Reason::Idna(_) | Reason::Repertoire { .. } => None,
        }
    }

    /// The table's comment on the deciding action, or else on the deciding rule; may be empty.
    #[must_use]
    pub fn comment(&self) -> &'a str {
        let model = &self.partitions.subject.table.model;
        match self.verdict.reason {
            Reason::Action { action, .. } if action.comment.0.len != 0 => {
                model.text(action.comment)
            }
            _ => model.text(self.deciding_rule().map(|rule| rule.comment).unwrap_or_default()),
        }
    }

    /// The position, from 0, and the value of the code point that the verdict is about.
    ///
    /// For a rule that matched, that is the pattern character in CORE's format and the last code
    /// point of the earliest match in RFC 7940. For an action on variant types, it is the first
    /// entry with such a reflexive mapping.
    #[must_use]
    pub fn culprit(&self) -> Option<(usize, u32)> {
        let position = match self.verdict.reason {
            Reason::Idna(error) => (error.code_point != 0).then_some(error.offset)?,
            Reason::Repertoire { position } | Reason::Context { position, .. } => position,
            Reason::Action { action, .. } => match (action.condition, action.trigger) {
                (Some(condition), _) if !condition.negated => {
                    self.partitions.subject.locate(self.deciding_rule()?)?
                }
                (_, Some((_, types))) if !self.verdict.is_ok() => {
                    self.partitions.first_reflexive(types)?
                }
                _ => return None,
            },
        };
        Some((position, *self.label.code_points().get(position)?))
    }

    /// The index that the table's format defines, unless the label is invalid.
    #[inline]
    #[must_use]
    pub fn index(&self) -> Option<Index<'a>> {
        self.verdict.is_eligible().then(|| Index::new(&self.partitions))
    }

    /// Whether the label could be a variant of another. An invalid label can: a table may list a
    /// code point only as the target of mappings (RFC 7940 section 7.2.1), or in RFC 3743 and
    /// RFC 4290 not list it at all.
    #[must_use]
    pub fn can_be_variant(&self) -> bool {
        let subject = &self.partitions.subject;
        match self.verdict.reason {
            Reason::Action { .. } | Reason::Repertoire { .. } if self.partitions.is_open => true,
            Reason::Action { .. } => !invalid_regardless(subject),
            Reason::Repertoire { .. } => subject.table.model.has_unlisted_variants,
            Reason::Idna(_) | Reason::Context { .. } => false,
        }
    }

    /// Calls `visit` with all that may stand for each part of an eligible label in its variants.
    pub fn substitutions(&self, mut visit: impl FnMut(Substitution<'a>)) {
        if self.verdict.is_eligible() {
            self.partitions
                .boundaries()
                .for_each(|start| self.partitions.substitutions(start, &mut visit));
        }
    }
}

/// RFC 7940 section 8.3, for an original label.
#[inline]
fn judge<'a>(label: &Partitions<'a>) -> Verdict<'a> {
    let model = &label.subject.table.model;
    let decided = label.cover().and_then(|types| {
        let action = deciding_action(&label.subject, types).filter(|_| label.len() > 0);
        action.ok_or(Gap { position: 0, context: None })
    });
    match decided {
        Ok((number, action)) => Verdict {
            disposition: model.text(action.disposition),
            reason: Reason::Action { number, action },
        },
        Err(Gap { position, context }) => {
            let reason = match context.and_then(|context| model.rule(context)) {
                Some(rule) => Reason::Context { position, rule },
                None => Reason::Repertoire { position },
            };
            Verdict { disposition: INVALID, reason }
        }
    }
}
