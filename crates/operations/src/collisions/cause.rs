//! Why two labels of a group collide.

use idnaprops_registry::{Kinship, Label, Scope, TooComplex};

use crate::Policy;
use crate::notation::spelled;
use crate::steps::steps_towards;

/// Why two labels collide. Its strings may quote the table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cause {
    /// `variant`, `same-index`, `same-label`, or `too-complex` if they are only assumed to collide.
    pub kind: &'static str,
    /// Whether it is the first label that is a variant of the second.
    pub is_reversed: bool,
    /// The place of the table that relates them.
    pub table: Option<usize>,
    /// The variant's disposition.
    pub disposition: Option<String>,
    /// The first mapping that makes the variant, in words, and its line.
    pub mapping: Option<(String, u32)>,
}

impl Cause {
    /// The cause for two labels, each with the scope that it is registered under, if they collide.
    /// Where either is an allocatable variant of the other, that is the cause.
    pub fn of(policy: &Policy<'_>, pair: [(&Label, Scope<'_>); 2]) -> Option<Self> {
        let relate = |from: usize| {
            policy.zone.relation(pair[from].0, pair[from].1, pair[1 - from].0, policy.checks)
        };
        let plain =
            |kind| Self { kind, is_reversed: false, table: None, disposition: None, mapping: None };
        let forward = match relate(0) {
            Ok(found) => found?,
            Err(TooComplex) => return Some(plain("too-complex")),
        };
        let backward = (!forward.is_allocatable).then(|| relate(1).ok()?).flatten();
        let backward =
            backward.filter(|it| it.is_allocatable || forward.kinship == Kinship::Reverse);
        let (relation, is_reversed) = (backward.unwrap_or(forward), backward.is_some());
        let [original, variant] = [is_reversed, !is_reversed].map(|it| pair[usize::from(it)].0);
        let table = relation.table.filter(|_| relation.kinship == Kinship::Variant);
        Some(Self {
            is_reversed,
            table: relation.table,
            disposition: relation.disposition.map(|it| it.name.into()),
            mapping: table.and_then(|table| first_mapping(policy, table, original, variant)),
            ..plain(relation.kinship.name())
        })
    }
}

fn first_mapping(
    policy: &Policy<'_>,
    table: usize,
    original: &Label,
    variant: &Label,
) -> Option<(String, u32)> {
    let (mut all, source) = (Vec::new(), original.code_points());
    policy.zone.evaluation(table, original, policy.checks)?.substitutions(|it| all.push(it));
    let step = steps_towards(&all, source.len(), variant.code_points())
        .find(|it| *it.target != source[it.start..it.end])?;
    let words = format!("{} to {}", spelled(&source[step.start..step.end]), spelled(step.target));
    Some((words, step.line))
}
