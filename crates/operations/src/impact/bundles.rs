//! Bundles that stop being lawful.

use std::collections::BTreeMap;

use idnaprops_registry::{Placement, Registration};

use super::cause::Cause;
use super::change::{Change, Side};
use crate::collisions::placements;

/// A bundle that is lawful before the change and not after it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BundleChange {
    /// `bundle-breaks`.
    pub kind: &'static str,
    /// The numbers of its names, with the source first.
    pub members: Vec<u32>,
    /// Those of them that the new tables would not admit.
    pub unlawful: Vec<u32>,
    /// Why.
    pub cause: Cause,
}

impl Change<'_> {
    /// The bundles that break among the members of a group found on the old side. `name` gives each
    /// member as it is registered before and after.
    pub fn of_bundles<'r>(
        &self,
        members: &[u32],
        name: impl Fn(u32) -> [Registration<'r>; 2],
    ) -> Vec<BundleChange> {
        let mut holdings = BTreeMap::<_, Vec<u32>>::new();
        members.iter().for_each(|&it| holdings.entry(name(it)[0].holder).or_default().push(it));
        let holdings = holdings.into_values().filter(|members| members.len() > 1);
        let mut changes: Vec<_> = holdings.filter_map(|it| self.of_holding(it, &name)).collect();
        changes.sort_by_key(|change| change.members[0]);
        changes
    }

    /// The same for the members that one holder has.
    fn of_holding<'r>(
        &self,
        mut members: Vec<u32>,
        name: &impl Fn(u32) -> [Registration<'r>; 2],
    ) -> Option<BundleChange> {
        let source_on = |side: Side| {
            let (policy, names) =
                (self.policy(side), members.iter().map(|&it| name(it)[side as usize]));
            policy.zone.common_source(names, policy.checks).ok().flatten()
        };
        let source = source_on(Side::Old).filter(|_| source_on(Side::New).is_none())?;
        members[..=source].rotate_right(1);
        let names = members.iter().map(|&it| name(it)[1]);
        let placed = placements(self.policy(Side::New), names.clone());
        // The bundle breaks if a name leaves it, even lawfully. A repeat of the source does not count.
        let head = name(members[0])[1];
        let is_outside = |(it, placement): &(Registration<'_>, &Placement)| {
            !self.policy(Side::New).zone.is_same_name(it, &head) && placement.source != Some(0)
        };
        let (variant, _) = names.zip(&placed).find(is_outside)?;
        let unlawful = members.iter().zip(&placed).filter(|(_, it)| it.refusal.is_some());
        let unlawful: Vec<u32> = unlawful.map(|(&member, _)| member).collect();
        // A name that the new tables refuse is reported by itself, so its bundle may need no report.
        let is_dropped = |&member: &u32| {
            let names = name(member);
            let is_taken =
                |it: usize| self.0[it].check(&names[it].label, names[it].scope).refusal().is_none();
            is_taken(0) && !is_taken(1)
        };
        if unlawful.iter().all(is_dropped) {
            return None;
        }
        let cause = Cause::of_bundle(self, &head, &variant);
        Some(BundleChange { kind: "bundle-breaks", members, unlawful, cause })
    }
}
