//! The three rules that `preset brands` adds. They share one pass over a label.

use alloc::collections::TryReserveError;
use core::ops::Range;

use idnaprops_layout::appearance::traits;

use crate::appearance::Summary;
use crate::breach::Breach;
use crate::deception::{Deception, Switches};
use crate::display::in_display_order;
use crate::embedded::{Embedded, History};
use crate::lists::Lists;
use crate::near::Near;

pub struct Brands {
    embedded: Embedded,
    /// It takes the most memory, so it is built only if its rule is on.
    near: Option<Near>,
}

/// The first breach of each rule in a label.
#[derive(Default)]
pub struct Found {
    pub near: Option<Breach>,
    pub disguised: Option<Breach>,
    pub as_spelled: Option<Breach>,
}

impl Brands {
    pub fn index(lists: &Lists, rules: Switches) -> Result<Self, TryReserveError> {
        let near = rules.has(Deception::NearLookAlike).then(|| Near::index(lists));
        Ok(Self { near: near.transpose()?, embedded: Embedded::index(lists)? })
    }

    /// The ambiguous letters are all read the usual way, and then all the other way.
    pub fn find(&self, lists: &Lists, label: &[u32], summary: Summary) -> Found {
        if !lists.is_long_enough(label) {
            return Found::default();
        }
        let (mut found, mut original) = (Found::default(), None);
        let consider = &mut |shown: Range<usize>, places: &mut dyn Iterator<Item = u32>| {
            let span = match summary.has(traits::RIGHT_TO_LEFT) {
                true => label.len() - shown.end..label.len() - shown.start,
                false => shown,
            };
            found.add_part(lists, label, span, places);
        };
        in_display_order(label, summary, |shown| {
            let history = &mut { History::EMPTY };
            let readings =
                if summary.has(traits::AMBIGUOUS) { &[false, true][..] } else { &[false] };
            for &wants_second in readings {
                let read =
                    self.embedded.each_match(&lists.hasher, shown, wants_second, history, consider);
                original =
                    original.or_else(|| self.near.as_ref()?.original(&lists.hasher, read, history));
            }
        });
        found.near = original.and_then(|place| {
            let position = lists.records.first_difference(place, label)?;
            Some(Breach::imitation(Deception::NearLookAlike, position, place, 0..label.len()))
        });
        found
    }
}

impl Found {
    /// A part that is spelled as any of the protected labels at `places` is no disguise of another.
    fn add_part(
        &mut self,
        lists: &Lists,
        label: &[u32],
        span: Range<usize>,
        places: &mut dyn Iterator<Item = u32>,
    ) {
        let Some(part) = label.get(span.clone()).filter(|it| it.len() < label.len()) else {
            return;
        };
        let mut differing = None;
        for place in places {
            let breach = |rule, at| Breach::imitation(rule, span.start + at, place, span.clone());
            let Some(at) = lists.records.first_difference(place, part) else {
                self.as_spelled.get_or_insert(breach(Deception::EmbeddedName, 0));
                return;
            };
            differing.get_or_insert(breach(Deception::EmbeddedLookAlike, at));
        }
        self.disguised = self.disguised.or(differing);
    }
}
