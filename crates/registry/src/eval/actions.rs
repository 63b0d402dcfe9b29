//! Choosing the action that decides a label's disposition (RFC 7940 sections 7 and 8.3).

use super::matcher::{Anchor, Subject};
use crate::model::{Action, Quantifier, Types};

/// Whether the types recorded for a label trigger the action (section 7.2.1).
#[inline]
fn is_triggered(action: &Action, recorded: Types) -> bool {
    let Some((quantifier, listed)) = action.trigger else { return true };
    let considered = recorded.0 & action.considered_types().0;
    let all_listed = considered != 0 && considered & !listed.0 == 0;
    match quantifier {
        Quantifier::Any => recorded.intersects(listed),
        Quantifier::All => all_listed,
        Quantifier::Only => all_listed && !recorded.intersects(Types::UNMAPPED),
    }
}

/// The first action that a label triggers, with its number. The last action catches all.
#[inline]
pub(super) fn deciding_action<'a>(
    label: &Subject<'a>,
    recorded: Types,
) -> Option<(usize, &'a Action)> {
    let mut actions = label.table.model.actions.iter().enumerate();
    actions.find(|(_, action)| {
        is_triggered(action, recorded) && label.meets(action.condition, Anchor::NONE)
    })
}

/// Whether the actions make the subject invalid whatever types are recorded and whatever follows.
pub(super) fn invalid_regardless(subject: &Subject<'_>) -> bool {
    for action in &subject.table.model.actions {
        if !action.invalidates {
            if !subject.fails(action.condition, Anchor::NONE) {
                return false;
            }
        } else if action.trigger.is_none() && subject.meets(action.condition, Anchor::NONE) {
            return true;
        }
    }
    false
}
