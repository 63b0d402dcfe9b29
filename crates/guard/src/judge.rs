//! Goes through a name's labels, and finds the deception that is to be named.

use alloc::collections::TryReserveError;

use crate::actions::Actions;
use crate::appearance::Summary;
use crate::brands::Brands;
use crate::breach::Breach;
use crate::context::Home;
use crate::deception::{Deception, Switches};
use crate::finding::{Finding, Likeness, Offence};
use crate::hash::code_point_of;
use crate::lists::Lists;
use crate::look_alike::{Search, ascii_suspects};
use crate::name::Name;
use crate::rules;

/// The rules against deception, with the lists that they need.
pub struct Judge {
    pub switches: Switches,
    pub actions: Actions,
    pub lists: Lists,
    /// It is built only if one of its rules is on.
    brands: Option<Brands>,
}

/// A breach, and the label that it is in.
#[derive(Clone, Copy)]
pub struct Verdict {
    breach: Breach,
    code_point: u32,
    label_index: u8,
    offset: u8,
}

impl Judge {
    pub fn new(
        switches: Switches,
        actions: Actions,
        lists: Lists,
    ) -> Result<Self, TryReserveError> {
        let brands = switches.any(Switches::BRAND_RULES).then(|| Brands::index(&lists, switches));
        Ok(Self { brands: brands.transpose()?, switches, actions, lists })
    }

    /// Judges a name by those of `rules` that are switched on.
    #[inline(always)]
    pub fn verdict(&self, name: &Name<'_>, rules: Switches) -> Option<Verdict> {
        let mut trial = Trial {
            judge: self,
            name,
            wanted: self.switches.narrowed_to(rules),
            best: None,
            first_own_label: None,
            home: None,
        };
        let search = Search::new(&self.lists, name);
        for (offset, label) in name.idns.iter() {
            trial.idn_label(&search, offset, label);
        }
        if trial.wanted.has(Deception::AsciiLookAlike) {
            trial.ascii_labels(&search);
        }
        let (offset, breach) = trial.best?;
        self.unless_allowed(name, offset, breach)
    }

    fn unless_allowed(&self, name: &Name<'_>, offset: usize, breach: Breach) -> Option<Verdict> {
        (!self.lists.allows(name)).then_some(())?;
        let position = usize::from(breach.position);
        let code_point = match name.idn(offset) {
            Some(label) => label.get(position).copied(),
            None => name.octets(offset).get(position).map(|&octet| code_point_of(octet)),
        };
        let (label_index, offset) = (name.index_of(offset) as u8, offset as u8);
        Some(Verdict { breach, code_point: code_point.unwrap_or(0), label_index, offset })
    }

    pub fn finding(&self, verdict: &Verdict) -> Finding<'_> {
        let Verdict { breach, code_point, label_index, offset } = *verdict;
        let original = self.lists.records.name_around(breach.original);
        let [start, end] = breach.span;
        Finding {
            offence: Offence::Deceptive(breach.rule),
            code_point,
            label_index: label_index.into(),
            offset: offset.into(),
            detail: breach.position,
            imitates: original.map(|(name, _)| name),
            likeness: original.map(|(_, index)| Likeness {
                start,
                end,
                original_index: index as u8,
            }),
        }
    }
}

/// The judging of one name.
struct Trial<'a> {
    judge: &'a Judge,
    name: &'a Name<'a>,
    /// The rules that would be named before the best breach so far. No other is tried.
    wanted: Switches,
    /// That breach, after the offset of its label.
    best: Option<(usize, Breach)>,
    /// These two are worked out when they are first needed.
    first_own_label: Option<usize>,
    home: Option<Home>,
}

// What few names need is not inlined, which would push the usual path out of the registers.
impl Trial<'_> {
    #[inline(always)]
    fn idn_label(&mut self, search: &Search<'_>, offset: usize, label: &[u32]) {
        if !self.wanted.has_a_rule() {
            return;
        }
        let summary = Summary::of(label);
        self.offer(offset, search.in_idn_label(offset, label, summary, self.wanted));
        if self.wanted.any(Switches::BRAND_RULES) {
            self.brand_rules(search, offset, label, summary);
        }
        let suspected = rules::suspicions(summary);
        if suspected.any(self.wanted) {
            self.label_rules(suspected, offset, label, summary);
        }
    }

    #[inline(never)]
    fn ascii_labels(&mut self, search: &Search<'_>) {
        for offset in ascii_suspects(&self.judge.lists, self.wanted, self.name.wire) {
            if self.wanted.has(Deception::AsciiLookAlike) && self.name.idn(offset).is_none() {
                self.offer(offset, search.in_ascii_label(offset, self.wanted));
            }
        }
    }

    #[inline(never)]
    fn brand_rules(&mut self, search: &Search<'_>, offset: usize, label: &[u32], summary: Summary) {
        let Judge { lists, brands: Some(brands), .. } = self.judge else { return };
        let found = brands.find(lists, label, summary);
        // A label that needs no edit is for `look-alike`.
        self.offer(offset, found.near.filter(|_| !search.resembles_any(label, summary)));
        self.offer(offset, found.disguised);
        self.offer(offset, found.as_spelled);
    }

    #[inline(never)]
    fn label_rules(&mut self, suspected: Switches, offset: usize, label: &[u32], summary: Summary) {
        for rule in Switches(suspected.0 & self.wanted.0).rules() {
            if self.wanted.has(rule) {
                let home = || *self.home.get_or_insert_with(|| Home::of(self.name));
                let position = rules::confirm(rule, label, summary, home);
                self.offer(offset, position.map(|position| Breach::at(rule, position)));
            }
        }
    }

    #[inline(always)]
    fn offer(&mut self, offset: usize, found: Option<Breach>) {
        if let Some(breach) = found.filter(|breach| self.wanted.has(breach.rule)) {
            self.keep(offset, breach);
        }
    }

    /// A protected name's own labels pass.
    fn keep(&mut self, offset: usize, breach: Breach) {
        let Judge { lists, actions, .. } = self.judge;
        let mut first_own_label =
            || *self.first_own_label.get_or_insert_with(|| lists.first_own_label(self.name));
        if !lists.may_own(self.name, offset) || offset < first_own_label() {
            self.best = Some((offset, breach));
            self.wanted = self.wanted.narrowed_to(actions.preferred_to(breach.rule));
        }
    }
}
