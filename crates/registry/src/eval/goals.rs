//! Leaving out the variants whose types rule out every disposition that is wanted.
//!
//! Each action that gives a wanted disposition sets a goal: the types that a variant may record,
//! and those of which it needs one (RFC 7940 section 7.2.1). A pass from the end of the label finds
//! the positions from which each goal can still be met, so the search never enters a branch that
//! types would end later. Rules are not looked at here; the search tests them as it goes.

use super::partition::{Partitions, Substitution};
use super::restriction::Restriction;
use crate::model::{Action, Model, Quantifier, Types};
use crate::positions::bit;

/// The goals that are followed apart. Any more share the last, which then prunes less.
/// ICANN's Chinese tables, with four allocatable actions, need the most.
const GOALS: usize = 4;

/// A choice among dispositions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dispositions<'a>(Option<&'a [u8]>);

impl<'a> Dispositions<'a> {
    /// Every disposition.
    pub const ALL: Self = Self(None);
    /// Those of a variant that the holder of the original label may have (RFC 7940 section 7.3).
    /// The last two are what this crate calls the variants of RFC 3743 and RFC 4290.
    pub const ALLOCATABLE: Self = Self::only(b"allocatable,activated,preferred,variant");

    /// The dispositions of a list with commas, such as `allocatable,activated`.
    #[must_use]
    pub const fn only(list: &'a [u8]) -> Self {
        Self(Some(list))
    }

    /// Whether the disposition is among them.
    #[must_use]
    pub fn contains(self, disposition: &str) -> bool {
        self.0.is_none() || self.names().any(|name| name == disposition.as_bytes())
    }

    /// The names in the list. [`Self::ALL`] has none.
    pub(crate) fn names(self) -> impl Iterator<Item = &'a [u8]> {
        let list = self.0.into_iter().flat_map(|list| list.split(|&byte| byte == b','));
        list.map(<[u8]>::trim_ascii)
    }
}

/// Two sets of positions in the original label, apart by whether a needed type is recorded yet.
#[derive(Clone, Copy, Default)]
struct Positions {
    lacking: u64,
    having: u64,
}

#[derive(Clone, Copy, Default)]
struct Goal {
    forbidden: Types,
    /// A variant needs one of these, unless there are none.
    needed: Types,
    /// From where the goal can still be met.
    viable: Positions,
}

/// For each goal, the positions that a prefix stands for and from which the goal can be met.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress([Positions; GOALS]);

/// The goals of one search.
#[derive(Default)]
pub(super) struct Goals {
    list: [Goal; GOALS],
    count: usize,
}

impl Goals {
    /// The goals for a label whose substitutions have the `present` types between them, or `None`
    /// if every variant is wanted.
    pub fn new(
        label: &Partitions<'_>,
        present: Types,
        wanted: Dispositions<'_>,
        restriction: Restriction,
    ) -> Option<Self> {
        wanted.0?;
        let mut goals = Self::default();
        let is_wanted = |own: &str| restriction.outcomes(own).iter().any(|it| wanted.contains(it));
        goals.collect(&label.subject.table.model, present, is_wanted);
        for goal in &mut goals.list {
            goal.viable.having = bit(label.len());
        }
        for start in (0..label.len()).rev() {
            label.substitutions(start, |it| {
                goals.list.iter_mut().take(goals.count).for_each(|goal| goal.look_back(&it));
            });
        }
        Some(goals)
    }

    fn collect(&mut self, model: &Model, present: Types, is_wanted: impl Fn(&str) -> bool) {
        // A variant with one of these types is taken by an earlier action, whatever its text.
        let mut taken = Types::NONE;
        for action in &model.actions {
            let excluded = excluded_by(action);
            let needed = action.trigger.map_or(Types::NONE, |(_, listed)| listed);
            let available = Types(present.0 & !taken.0);
            if !action.invalidates
                && (action.trigger.is_none() || needed.intersects(available))
                && is_wanted(model.text(action.disposition))
            {
                self.add(taken | excluded, needed);
            }
            match (action.condition, action.trigger) {
                (None, None) => return,
                (None, Some(_)) if !excluded.intersects(available) => taken = taken | needed,
                _ => {}
            }
        }
    }

    fn add(&mut self, forbidden: Types, needed: Types) {
        if let Some(goal) = self.list.get_mut(self.count) {
            (goal.forbidden, goal.needed) = (forbidden, needed);
            self.count += 1;
        } else {
            let [.., last] = &mut self.list;
            (last.forbidden, last.needed) = (Types(last.forbidden.0 & forbidden.0), Types::NONE);
        }
    }

    /// The progress of the empty prefix.
    pub fn start(&self) -> Progress {
        Progress(self.list.map(|goal| match goal.needed {
            Types::NONE => Positions { lacking: 0, having: 1 },
            _ => Positions { lacking: 1, having: 0 },
        }))
    }

    /// Adds to `to` where a substitution leads from `from`. Returns whether it serves any goal.
    pub fn advance(&self, from: &Progress, step: &Substitution<'_>, to: &mut Progress) -> bool {
        let mut serves = false;
        for ((goal, from), to) in self.list.iter().zip(&from.0).zip(&mut to.0).take(self.count) {
            if step.types.intersects(goal.forbidden) {
                continue;
            }
            let moved = |set: u64| if set & bit(step.start) != 0 { bit(step.end) } else { 0 };
            let (lacking, having) = match step.types.intersects(goal.needed) {
                true => (0, moved(from.lacking | from.having)),
                false => (moved(from.lacking), moved(from.having)),
            };
            let (lacking, having) = (lacking & goal.viable.lacking, having & goal.viable.having);
            to.lacking |= lacking;
            to.having |= having;
            serves |= lacking | having != 0;
        }
        serves
    }

    /// Whether a substitution can be part of any variant that is wanted.
    pub fn allow(&self, step: &Substitution<'_>) -> bool {
        self.list.iter().take(self.count).any(|goal| !step.types.intersects(goal.forbidden))
    }
}

impl Goal {
    /// The goal can be met from the start of a substitution if it can from its end.
    fn look_back(&mut self, step: &Substitution<'_>) {
        let Positions { lacking, having } = &mut self.viable;
        if step.types.intersects(self.forbidden) || *having & bit(step.end) == 0 {
            return;
        }
        *having |= bit(step.start);
        if step.types.intersects(self.needed) || *lacking & bit(step.end) != 0 {
            *lacking |= bit(step.start);
        }
    }
}

/// The types of which any one keeps a variant from triggering the action.
fn excluded_by(action: &Action) -> Types {
    match action.trigger {
        None | Some((Quantifier::Any, _)) => Types::NONE,
        Some((Quantifier::All, listed)) => Types(action.considered_types().0 & !listed.0),
        Some((Quantifier::Only, listed)) => Types(!listed.0),
    }
}
