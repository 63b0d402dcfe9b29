//! Whether a group of colliding labels keeps the same-entity rule.

use idnaprops_registry::{Placement, RefusalKind, Registration};

use crate::Policy;

/// The largest group of which [`placements`] tests every pair.
pub const JUDGED_ONE_BY_ONE: usize = 1024;

/// What a group amounts to, once its holders are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tenure {
    /// One holder has one label, which the input repeats.
    OneName,
    /// One holder has a label and allocatable variants of it, which is lawful.
    Bundle,
    /// One holder has them all, but no label has all the others as allocatable variants.
    NotAllocatable,
    /// Labels that collide have different holders.
    DoubleSale,
}

impl Tenure {
    /// Judges a group, by the rule of [`Zone::form_bundles`](idnaprops_registry::Zone::form_bundles).
    pub fn of<'r>(
        policy: &Policy<'_>,
        members: impl Iterator<Item = Registration<'r>> + Clone,
    ) -> Self {
        let Some(first) = members.clone().next() else { return Self::OneName };
        if members.clone().any(|it| it.holder != first.holder) {
            return Self::DoubleSale;
        }
        if members.clone().all(|it| policy.zone.is_same_name(&it, &first)) {
            return Self::OneName;
        }
        match policy.zone.common_source(members, policy.checks) {
            Ok(Some(_)) => Self::Bundle,
            Ok(None) | Err(_) => Self::NotAllocatable,
        }
    }

    /// A name that never changes.
    pub fn name(self) -> &'static str {
        match self {
            Self::OneName => "one-name",
            Self::Bundle => "bundle",
            Self::NotAllocatable => "not-allocatable",
            Self::DoubleSale => "double-sale",
        }
    }
}

/// How each member of a group stands, as [`Zone::form_bundles`](idnaprops_registry::Zone::form_bundles)
/// says. An input may list a name twice, so a repeat with the same holder is no fault here.
///
/// A group of more than [`JUDGED_ONE_BY_ONE`], or one whose tests take too much work, is judged as a
/// whole: unless it is one bundle, every member is taken to collide.
pub fn placements<'r>(
    policy: &Policy<'_>,
    members: impl ExactSizeIterator<Item = Registration<'r>> + Clone,
) -> Vec<Placement> {
    let mut placed = vec![Placement::default(); members.len()];
    if members.len() <= JUDGED_ONE_BY_ONE {
        let names: Vec<_> = members.clone().collect();
        if policy.zone.form_bundles(&names, policy.checks, &mut placed).is_ok() {
            for (number, name) in names.iter().enumerate() {
                let is_first_copy = |it: &usize| names[*it].holder == name.holder;
                if placed[number].refusal == Some(RefusalKind::Registered)
                    && let Some(first) = placed[number].obstacle.filter(is_first_copy)
                {
                    placed[number] = placed[first];
                }
            }
            return placed;
        }
    }
    let mut whole = Placement::default();
    let is_lawful = matches!(Tenure::of(policy, members), Tenure::Bundle | Tenure::OneName);
    whole.refusal = (!is_lawful).then_some(RefusalKind::Collision);
    placed.fill(whole);
    placed
}
