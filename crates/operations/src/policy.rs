//! A [`Zone`] together with its IDNA2008 checks, so that bulk work need not pass them to each call.

use idnaprops_registry::{
    Answer, Checks, Diagnostic, Evaluation, Label, Reason, RefusalKind, Relation, Scope, Table,
    TooComplex, Zone,
};

use crate::slices::Texts;

/// A [`Zone`], and the checks that apply beside its tables. It decides nothing of its own.
#[derive(Debug)]
pub struct Policy<'a> {
    pub(crate) zone: Zone<'a>,
    pub(crate) checks: Checks,
}

/// How a label fares under the table that suits it best.
pub struct Standing<'a> {
    /// The place of that table among those of the policy.
    pub table: usize,
    /// Its answer.
    pub evaluation: Evaluation<'a>,
    /// Whether the label is eligible, or could be another's variant, under any of the tables.
    pub can_collide: bool,
}

/// The rule of IDNA2008 that makes a text no label at all, given how it stands in each edition of a
/// zone. There is none if any edition accepts it. A wildcard and a label that starts with an
/// underscore (RFC 8552) are exempt: zone files rightly hold them, and nobody registers them.
pub fn malformed(text: &[u8], standings: &[Standing<'_>]) -> Option<idnaprops::Error> {
    if text == b"*" || text.starts_with(b"_") {
        return None;
    }
    standings.iter().try_fold(None, |_, standing| match standing.evaluation.verdict().reason {
        Reason::Idna(error) => Some(Some(error)),
        _ => None,
    })?
}

impl<'a> Policy<'a> {
    /// The policy of a zone that takes a label if one of `tables` does.
    ///
    /// # Errors
    /// Memory ran out.
    ///
    /// # Panics
    /// There is no table.
    pub fn new(
        tables: impl IntoIterator<Item = &'a Table>,
        checks: Checks,
    ) -> Result<Self, Diagnostic> {
        Ok(Self::of(Zone::collect(tables)?, checks))
    }

    /// Any zone, with these checks.
    ///
    /// # Panics
    /// It has no table.
    pub fn of(zone: Zone<'a>, checks: Checks) -> Self {
        assert!(!zone.tables().is_empty(), "a policy needs a table");
        Self { zone, checks }
    }

    /// The checks.
    pub fn checks(&self) -> Checks {
        self.checks
    }

    /// The tables taken together.
    pub fn zone(&self) -> &Zone<'a> {
        &self.zone
    }

    /// Reads a U-label or an A-label.
    ///
    /// # Errors
    /// As [`Label::parse`].
    pub fn parse(&self, text: &[u8]) -> Result<Label, idnaprops::Error> {
        Label::parse(text, self.checks)
    }

    /// A label that was read once already.
    pub(crate) fn reread(&self, texts: &Texts, number: u32) -> Label {
        self.parse(texts.get(number)).expect("only labels have marks")
    }

    /// [`Zone::check`], with the policy's checks.
    pub fn check<'l>(&'l self, label: &'l Label, scope: Scope<'l>) -> Answer<'l> {
        self.zone.check(label, scope, self.checks)
    }

    /// Asks the tables in turn. If none takes the label, the one of the first domain that came closest
    /// answers.
    pub fn standing<'l>(&'l self, label: &'l Label) -> Standing<'l> {
        let domains = self.zone.domains().len();
        let takes =
            |&domain: &usize| self.check(label, Scope::Domain(domain, b"")).refusal().is_none();
        let domain = (0..domains).filter(|_| domains > 1).find(takes).unwrap_or(0);
        self.standing_within(label, Scope::Domain(domain, b"")).expect("a policy has a table")
    }

    /// [`Self::standing`] under the tables in `scope`, if there are any.
    pub(crate) fn standing_within<'l>(
        &'l self,
        label: &'l Label,
        scope: Scope<'l>,
    ) -> Option<Standing<'l>> {
        let answer = self.check(label, scope);
        let can_collide = answer.can_collide();
        answer.into_decision().map(|(table, evaluation)| Standing {
            table,
            evaluation,
            can_collide,
        })
    }

    pub(crate) fn evaluations<'l>(
        &'l self,
        label: &'l Label,
    ) -> impl Iterator<Item = Evaluation<'l>> {
        self.zone.evaluations(label, self.checks)
    }

    /// Why the zone refuses a label that has this [`Self::standing`], if it does.
    pub fn refusal(&self, label: &Label, standing: &Standing<'_>) -> Option<RefusalKind> {
        match standing.evaluation.verdict().refusal_kind() {
            found @ Some(RefusalKind::Idna(_)) => found,
            _ if self.bars_ascii(label, standing.table) => Some(RefusalKind::IdnOnly),
            found => found,
        }
    }

    /// Whether a label is refused for its ASCII in the domain of a table.
    pub(crate) fn bars_ascii(&self, label: &Label, table: usize) -> bool {
        let domain = self.zone.domain_of(Scope::Table(table));
        self.zone.domains()[domain].is_idn_only && label.is_ascii()
    }

    pub(crate) fn relation<'l>(
        &'l self,
        first: &'l Label,
        second: &'l Label,
    ) -> Result<Option<Relation<'l>>, TooComplex> {
        self.zone.relation(first, Scope::All, second, self.checks)
    }
}
