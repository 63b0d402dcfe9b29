//! Tracing a changed answer to the line of a table, or the rule of IDNA2008, that changed it.

use idnaprops_registry::{Checks, Label, Reason, Registration, Role, Substitution, UPlus};

use super::change::{Change, Side};
use crate::Standing;
use crate::notation::spelled;
use crate::steps::steps_towards;

/// What one side has and the other lacks.
#[derive(Clone, Debug)]
pub struct Cause {
    /// A rule of IDNA2008, or `repertoire`, `context`, `action`, `mapping`, `index`, `own-table`,
    /// `idn-only` or `variant`.
    pub rule: &'static str,
    /// The side that the message speaks of.
    pub side: Side,
    /// The place of the table in that side's policy, unless IDNA2008 decided.
    pub table: Option<usize>,
    /// The line of that table, if one decided.
    pub line: Option<u32>,
    /// The code point at fault.
    pub code_point: Option<u32>,
    /// A sentence. It may quote the table.
    pub message: String,
}

impl Cause {
    fn new(rule: &'static str, side: Side, table: usize, message: String) -> Self {
        Self { rule, side, table: Some(table), line: None, code_point: None, message }
    }

    /// The tables of `side` do not include the name's own.
    pub(super) fn of_missing_table(side: Side) -> Self {
        let message = format!("none of the {} tables stands for the name's own", side.name());
        Self { table: None, ..Self::new("own-table", side, 0, message) }
    }

    /// Why a label has its disposition on one side.
    pub(super) fn of_standing(
        change: &Change<'_>,
        side: Side,
        label: &Label,
        standing: &Standing<'_>,
    ) -> Self {
        if change.policy(side).bars_ascii(label, standing.table) {
            let message = format!("the {} zone takes no label of ASCII alone", side.name());
            return Self { table: None, ..Self::new("idn-only", side, 0, message) };
        }
        Self::of_verdict(change, side, standing)
    }

    /// Why the holder of `source` may no longer have `variant`.
    pub(super) fn of_bundle(
        change: &Change<'_>,
        source: &Registration<'_>,
        variant: &Registration<'_>,
    ) -> Self {
        let (side, policy) = (Side::New, change.policy(Side::New));
        // In another domain, it is that domain's table which must allocate the variant.
        let is_at_home =
            policy.zone.domain_of(source.scope) == policy.zone.domain_of(variant.scope);
        let scope = if is_at_home || policy.check(&source.label, source.scope).refusal().is_some() {
            source.scope
        } else {
            variant.scope
        };
        let Some(own) = policy.standing_within(&source.label, scope) else {
            return Self::of_missing_table(side);
        };
        if policy.check(&source.label, scope).refusal().is_some() {
            return Self::of_standing(change, side, &source.label, &own);
        }
        if policy.bars_ascii(&variant.label, own.table) {
            return Self::of_standing(change, side, &variant.label, &own);
        }
        let (source, variant) = (source.label, variant.label);
        let role = policy.zone.members().nth(own.table).map(|member| member.role);
        let message = match own.evaluation.disposition_of(&variant) {
            _ if role == Some(Role::BlockAllVariants) => "the new table blocks all variants".into(),
            Ok(Some(it)) => {
                format!("the new table gives {} to {variant} as a variant of {source}", it.name)
            }
            _ => format!("the new table does not make {variant} a variant of {source}"),
        };
        Self::new("variant", side, own.table, message)
    }

    fn of_verdict(change: &Change<'_>, side: Side, standing: &Standing<'_>) -> Self {
        let (evaluation, policy) = (&standing.evaluation, change.policy(side));
        let model = policy.zone.tables()[standing.table].model();
        let code_point = evaluation.culprit().map(|(_, code_point)| code_point);
        let culprit = code_point.map_or("the label".into(), |it| UPlus(it).to_string());
        let (the_table, mut table) = (format!("the {} table", side.name()), Some(standing.table));
        let (rule, line, mut message) = match evaluation.verdict().reason {
            Reason::Idna(error) => {
                table = None;
                let version = match policy.checks {
                    Checks::Register(version) => format!(" in Unicode {version}"),
                    Checks::TableOnly => String::new(),
                };
                (error.rule.name(), 0, format!("{culprit}{version}: {}", error.message()))
            }
            Reason::Repertoire { .. } => {
                ("repertoire", 0, format!("{the_table} does not list {culprit}"))
            }
            Reason::Context { rule, .. } => {
                ("context", rule.line, format!("{the_table} does not allow {culprit} here"))
            }
            Reason::Action { action, .. } => {
                let disposition = model.text(action.disposition);
                let which = if action.line == 0 { "a default action" } else { "an action" };
                let at = code_point.map(|_| format!(" at {culprit}")).unwrap_or_default();
                ("action", action.line, format!("{which} of {the_table} gives {disposition}{at}"))
            }
        };
        if let Some(rule) = evaluation.deciding_rule() {
            message += &format!(", rule {}", model.text(rule.name));
        }
        if !evaluation.comment().is_empty() {
            message += &format!(": {}", evaluation.comment());
        }
        Self { rule, side, table, line: (line != 0).then_some(line), code_point, message }
    }

    pub(super) fn of_index(
        change: &Change<'_>,
        label: &Label,
        standings: &[Standing<'_>; 2],
        indexes: &[Vec<u32>; 2],
    ) -> Self {
        let mapping = |side: Side| {
            let [own, other] = [side, side.other()].map(|it| &standings[it as usize]);
            let mut others = Vec::new();
            other.evaluation.substitutions(|it| others.push(it));
            Self::of_mapping(side, own, label, &others, &indexes[side as usize])
        };
        mapping(Side::New).or_else(|| mapping(Side::Old)).unwrap_or_else(|| {
            let [old, new] = indexes;
            let position = old.iter().zip(new).take_while(|(a, b)| a == b).count();
            Self::of_declared_index(change, Side::New, standings[1].table, label, position)
        })
    }

    /// Why `variant` is one of `original` on `side` alone.
    pub(super) fn of_variant(
        change: &Change<'_>,
        side: Side,
        original: &Label,
        variant: &Label,
    ) -> Self {
        Self::of_refusal(change, side, [original, variant])
            .or_else(|| Self::of_new_way(change, side, original, variant.code_points()))
            .or_else(|| Self::of_refusal(change, side, [variant, original]))
            .unwrap_or_else(|| {
                let (side, name) = (side.other(), side.other().name());
                let table = change.policy(side).standing(original).table;
                let message = format!("the {name} table's actions make the variant invalid");
                Self::new("action", side, table, message)
            })
    }

    /// Why two labels have one index on `side` alone.
    pub(super) fn of_same_index(change: &Change<'_>, side: Side, pair: [&Label; 2]) -> Self {
        let [first, second] = pair;
        let of_own_index = |label: &Label| {
            let changes = change.of_name(label, &change.standings(label));
            changes.into_iter().find(|it| it.kind == "index-changes").map(|it| it.cause)
        };
        Self::of_refusal(change, side, pair)
            .or_else(|| Self::of_refusal(change, side, [second, first]))
            .or_else(|| pair.into_iter().find_map(of_own_index))
            .unwrap_or_else(|| {
                let message = format!("the {} tables give both one index", side.name());
                Self::new("index", side, change.policy(side).standing(first).table, message)
            })
    }

    /// The other side refuses `original`, or has no place for `variant` even as a variant.
    fn of_refusal(
        change: &Change<'_>,
        side: Side,
        [original, variant]: [&Label; 2],
    ) -> Option<Self> {
        let standing = |label| change.policy(side.other()).standing(label);
        let refused = Some(standing(original)).filter(|it| !it.evaluation.verdict().is_eligible());
        let refused = refused.or_else(|| Some(standing(variant)).filter(|it| !it.can_collide))?;
        Some(Self::of_verdict(change, side.other(), &refused))
    }

    /// A mapping towards `goal` that some table of `side` applies to the label, and none of the other.
    fn of_new_way(change: &Change<'_>, side: Side, label: &Label, goal: &[u32]) -> Option<Self> {
        let mut others = Vec::new();
        for evaluation in change.policy(side.other()).evaluations(label) {
            evaluation.substitutions(|it| others.push(it));
        }
        change.policy(side).evaluations(label).enumerate().find_map(|(table, evaluation)| {
            let standing = Standing { table, evaluation, can_collide: true };
            Self::of_mapping(side, &standing, label, &others, goal)
        })
    }

    /// A mapping that is not among `others`, on some way from the label to `goal`.
    fn of_mapping(
        side: Side,
        standing: &Standing<'_>,
        label: &Label,
        others: &[Substitution<'_>],
        goal: &[u32],
    ) -> Option<Self> {
        let mut own = Vec::new();
        standing.evaluation.substitutions(|it| own.push(it));
        let source = |it: &Substitution<'_>| &label.code_points()[it.start..it.end];
        let is_new = |it: &Substitution<'_>| {
            let is_it = |other: &Substitution<'_>| {
                (other.start, other.end, other.target) == (it.start, it.end, it.target)
            };
            it.target != source(it) && !others.iter().any(is_it)
        };
        let found = steps_towards(&own, label.code_points().len(), goal).find(is_new)?;
        let (from, to) = (spelled(source(&found)), spelled(found.target));
        let message = format!("only the {} table maps {from} to {to} here", side.name());
        Some(Self {
            line: Some(found.line),
            code_point: source(&found).first().copied(),
            ..Self::new("mapping", side, standing.table, message)
        })
    }

    /// The mappings are the same, so a table names its index outright, as CORE's do.
    fn of_declared_index(
        change: &Change<'_>,
        side: Side,
        number: usize,
        label: &Label,
        position: usize,
    ) -> Self {
        let table = change.policy(side).zone.tables()[number];
        let code_point = label.code_points().get(position).copied();
        let entry = code_point.and_then(|it| table.entry(&[it]));
        let line = entry.map(|entry| {
            let model = table.model();
            let mut rules = model.index_choices(entry).iter().chain(model.mappings(entry));
            rules.next().map_or(entry.line, |rule| rule.line)
        });
        let message = format!("the {} table chooses another index here", side.name());
        Self { line, code_point, ..Self::new("index", side, number, message) }
    }
}
