//! Collisions that appear or vanish.

use idnaprops_registry::Kinship;

use super::cause::Cause;
use super::change::{Change, Side};
use crate::collisions::{Group, Texts};

/// In a group of up to this many labels every pair is compared. In a larger one only the pairs
/// that connect it are, which still name every label that collides on one side alone.
pub const ALL_PAIRS_UP_TO: usize = 32;

/// Two names that collide on one side only.
#[derive(Clone, Debug)]
pub struct PairChange {
    /// `collision-appears` or `collision-vanishes`.
    pub kind: &'static str,
    /// Their numbers.
    pub pair: [u32; 2],
    /// Why.
    pub cause: Cause,
}

impl Change<'_> {
    /// The pairs of a group found on `side` that do not collide on the other side.
    pub fn of_group(
        &self,
        side: Side,
        group: Group<'_>,
        texts: &Texts,
    ) -> impl Iterator<Item = PairChange> {
        let members = group.members();
        let pairs: Vec<[u32; 2]> = if members.len() <= ALL_PAIRS_UP_TO {
            let with_later =
                |(at, &a): (usize, &u32)| members[at + 1..].iter().map(move |&b| [a, b]);
            members.iter().enumerate().flat_map(with_later).collect()
        } else {
            group.links().collect()
        };
        pairs.into_iter().filter_map(move |pair| self.of_pair(side, pair, texts))
    }

    fn of_pair(&self, side: Side, pair: [u32; 2], texts: &Texts) -> Option<PairChange> {
        let [first, second] = &pair.map(|number| self.policy(side).reread(texts, number));
        // A pair that takes too much work to test is assumed to collide, as in the groups.
        if self.policy(side.other()).relation(first, second) != Ok(None) {
            return None;
        }
        let cause =
            match self.policy(side).relation(first, second).transpose()?.map(|it| it.kinship) {
                Ok(Kinship::Reverse) => Cause::of_variant(self, side, second, first),
                Ok(Kinship::SameIndex) => Cause::of_same_index(self, side, [first, second]),
                _ => Cause::of_variant(self, side, first, second),
            };
        let kind = if side == Side::New { "collision-appears" } else { "collision-vanishes" };
        Some(PairChange { kind, pair, cause })
    }
}
