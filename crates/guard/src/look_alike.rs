//! Finds the protected name that a label, or a part of one between hyphens, looks like.

use core::cell::Cell;

use idnaprops::limits::MAX_LABEL_OCTETS;
use idnaprops_layout::appearance::traits;

use crate::appearance::{HYPHEN, Summary, has, is_ascii};
use crate::breach::Breach;
use crate::deception::{Deception, Switches};
use crate::domain::MAX_DOMAIN_LABELS;
use crate::hash::code_point_of;
use crate::index::Key;
use crate::lists::{Lists, NameKey, label_key};
use crate::name::{Name, wire_labels};

/// The longest label that is taken for a `com`, a `net` or a `co`.
const MAX_SUFFIX_LEN: usize = 3;

/// No second level such as `co` is longer, even as an A-label.
const MAX_SECOND_LEVEL_OCTETS: usize = 16;

/// The offsets of the labels that [`Search::in_ascii_label`] must look at. Most labels pass on the
/// filter alone, and a protected one on its spelling.
#[inline(always)]
pub fn ascii_suspects(lists: &Lists, rules: Switches, wire: &[u8]) -> impl Iterator<Item = usize> {
    let may_imitate = move |text: &[u8]| {
        let key = label_key(lists.hasher.of_octets(text));
        lists.labels.may_have(key) && has_another_spelling(lists, key, text)
    };
    wire_labels(wire).filter_map(move |(offset, label)| {
        // Nobody chooses a top-level domain, and `com` must not pass for a protected `corn`.
        let is_top_level = label.len() <= MAX_SUFFIX_LEN && offset + label.len() + 1 == wire.len();
        let has_parts = || rules.any(Switches::BETWEEN_HYPHENS) && label.contains(&b'-');
        let is_suspect = !is_top_level
            && (may_imitate(label)
                || (has_parts() && label.split(|&it| it == b'-').any(may_imitate)));
        is_suspect.then_some(offset)
    })
}

fn has_another_spelling(lists: &Lists, key: Key, label: &[u8]) -> bool {
    let differs = |place| !lists.records.has_label(place, label);
    lists.labels.find(key).any(differs) || lists.labels.find(key.confined()).any(differs)
}

/// The search in one name.
pub struct Search<'a> {
    lists: &'a Lists,
    name: &'a Name<'a>,
    /// The folds of some neighbouring labels, each with its index, so that none is hashed twice.
    folds: [Cell<Option<(u8, u64)>>; MAX_DOMAIN_LABELS],
}

impl<'a> Search<'a> {
    #[inline(always)]
    pub fn new(lists: &'a Lists, name: &'a Name<'a>) -> Self {
        Self { lists, name, folds: Default::default() }
    }

    /// Looks at the IDN label at this offset, for those of `rules` that concern look-alikes.
    #[inline(always)]
    pub fn in_idn_label(
        &self,
        offset: usize,
        label: &[u32],
        summary: Summary,
        rules: Switches,
    ) -> Option<Breach> {
        if rules.has(Deception::LookAlike) {
            let mut found = self.in_text(label, summary, Some(offset), Deception::LookAlike);
            if found.is_none()
                && label.len() <= MAX_SUFFIX_LEN
                && !summary.has(traits::UNLIKE_ASCII)
            {
                found = self.forged_suffix(offset, label);
            }
            if found.is_none() && summary.has(traits::SLASH) {
                found = self.forged_path(offset, label);
            }
            if found.is_some() {
                return found;
            }
        }
        (rules.any(Switches::BETWEEN_HYPHENS) && label.contains(&HYPHEN))
            .then(|| self.between_hyphens(label, rules))?
    }

    /// Looks at the label at this offset, which is no IDN.
    pub fn in_ascii_label(&self, offset: usize, rules: Switches) -> Option<Breach> {
        let octets = self.name.octets(offset);
        let mut room = [0; MAX_LABEL_OCTETS];
        room.iter_mut().zip(octets).for_each(|(slot, &octet)| *slot = code_point_of(octet));
        let label = room.get(..octets.len())?;
        let whole =
            self.in_text(label, Summary::of(label), Some(offset), Deception::AsciiLookAlike);
        whole.or_else(|| {
            (rules.any(Switches::BETWEEN_HYPHENS) && label.contains(&HYPHEN))
                .then(|| self.between_hyphens(label, rules))?
        })
    }

    /// Whether a label has the fold of one that is protected everywhere.
    pub fn resembles_any(&self, label: &[u32], summary: Summary) -> bool {
        let find = |fold| self.lists.labels.find(label_key(fold)).next();
        self.lists.hasher.find_reading(label, summary, |_| true, find).is_some()
    }

    fn between_hyphens(&self, label: &[u32], rules: Switches) -> Option<Breach> {
        let (mut start, mut in_ascii) = (0, None);
        for part in label.split(|&it| it == HYPHEN) {
            let rule =
                if is_ascii(part) { Deception::AsciiLookAlike } else { Deception::LookAlike };
            if rules.has(rule)
                && self.lists.is_long_enough(part)
                && let Some(found) = self.in_text(part, Summary::of(part), None, rule)
            {
                if rule == Deception::LookAlike {
                    return Some(found.moved_by(start));
                }
                in_ascii.get_or_insert(found.moved_by(start));
            }
            start += part.len() + 1;
        }
        in_ascii
    }

    /// `offset` is given if `text` is a whole label, whose place in the name then counts too.
    #[inline(always)]
    fn in_text(
        &self,
        text: &[u32],
        summary: Summary,
        offset: Option<usize>,
        rule: Deception,
    ) -> Option<Breach> {
        self.lists.may_resemble(summary).then_some(())?;
        let passes = |fold| self.lists.labels.may_have(label_key(fold));
        let find = |fold| self.with_this_fold(text, fold, offset, rule);
        self.lists.hasher.find_reading(text, summary, passes, find)
    }

    /// A name with the same suffix is the likeliest original, so it comes first.
    fn with_this_fold(
        &self,
        text: &[u32],
        fold: u64,
        offset: Option<usize>,
        rule: Deception,
    ) -> Option<Breach> {
        let Lists { labels, names, records, .. } = self.lists;
        let (mut found, mut is_known_word) = (None, false);
        // True ends the search. With `mail.example` and `mall.example` protected, both are known
        // words, so an ASCII label is compared with every candidate.
        let mut is_settled_by = |place| {
            match records.first_difference(place, text) {
                Some(at) => {
                    _ = found.get_or_insert(Breach::imitation(rule, at, place, 0..text.len()))
                }
                None => is_known_word = rule == Deception::AsciiLookAlike,
            }
            is_known_word || (found.is_some() && rule == Deception::LookAlike)
        };
        let mut is_settled_by_a_name = |offset| {
            let after = self.name.count_after(offset, MAX_DOMAIN_LABELS);
            let mut is_settled_under = |kind: NameKey, labels| {
                names.find(kind.of(self.last_folds(labels)).and(fold)).any(&mut is_settled_by)
            };
            (after < MAX_DOMAIN_LABELS && is_settled_under(NameKey::Domain, after))
                || (2..after + 1).any(|labels| is_settled_under(NameKey::Host, labels))
        };
        if !offset.is_some_and(&mut is_settled_by_a_name) {
            labels.find(label_key(fold)).any(is_settled_by);
        }
        found.filter(|_| !is_known_word)
    }

    /// Looks for a protected domain whose suffix this label forges, as in `paypal.cóm`.
    fn forged_suffix(&self, offset: usize, label: &[u32]) -> Option<Breach> {
        let Lists { names, records, .. } = self.lists;
        let from_here = 1 + self.name.count_after(offset, MAX_DOMAIN_LABELS);
        (from_here + 1..MAX_DOMAIN_LABELS + 1).rev().find_map(|labels| {
            (labels <= self.name.offsets().len()).then_some(())?;
            names.find(NameKey::Domain.of(self.last_folds(labels))).find_map(|start| {
                let place = (from_here..labels).fold(start, |at, _| records.next_label(at));
                let position = records.first_difference(place, label)?;
                Some(Breach::imitation(Deception::LookAlike, position, place, 0..label.len()))
            })
        })
    }

    /// Looks for a protected domain right before a character that poses as `/`. A reader takes the
    /// rest of `paypal.comんlogin.example` for a path.
    fn forged_path(&self, offset: usize, label: &[u32]) -> Option<Breach> {
        let Lists { hasher, names, records, .. } = self.lists;
        let slash = label.iter().position(|&it| it >= 0x80 && has(it, traits::SLASH))?;
        let mut before = (0..self.name.index_of(offset)).rev();
        // A slash at the start of a label follows the domain's final dot.
        let top_level = match label.get(..slash)? {
            [] => self.fold_of(before.next()?),
            start => hasher.of_label(start),
        };
        let mut key = NameKey::Domain.of([top_level]);
        for (distance, index) in (1..MAX_DOMAIN_LABELS).zip(before) {
            key = key.and(self.fold_of(index));
            if let Some(start) = names.find(key).next() {
                let place = (0..distance).fold(start, |at, _| records.next_label(at));
                return Some(Breach::imitation(Deception::LookAlike, slash, place, 0..slash));
            }
            if self.name.octets(self.name.offset_of(index)).len() > MAX_SECOND_LEVEL_OCTETS {
                break;
            }
        }
        None
    }

    /// The folds of the last `count` labels, from the right.
    fn last_folds(&self, count: usize) -> impl Iterator<Item = u64> {
        (0..self.name.offsets().len()).rev().take(count).map(|index| self.fold_of(index))
    }

    /// The usual reading of the label with this index.
    fn fold_of(&self, index: usize) -> u64 {
        let known = &self.folds[index % MAX_DOMAIN_LABELS];
        if let Some((_, fold)) = known.get().filter(|&(its, _)| usize::from(its) == index) {
            return fold;
        }
        let offset = self.name.offset_of(index);
        let fold = match self.name.idn(offset) {
            Some(label) => self.lists.hasher.of_label(label),
            None => self.lists.hasher.of_octets(self.name.octets(offset)),
        };
        known.set(Some((index as u8, fold)));
        fold
    }
}
