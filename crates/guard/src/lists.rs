//! The protected and allowed names, and the keys by which they are found.

use alloc::collections::TryReserveError;

use idnaprops_layout::appearance::traits;

use crate::appearance::Summary;
use crate::hash::Hasher;
use crate::index::{Entries, Index, Key};
use crate::name::Name;
use crate::records::{ProtectedLabel, Record, Records, Role, Scope, without_labels};
use crate::spellings::{as_shown, each_spelling};

/// What a key of [`Lists::names`] is made of.
#[derive(Clone, Copy)]
pub enum NameKey {
    /// The spellings of a protected name's labels, from the right.
    Own = 0,
    /// The same for an allowed name.
    Allowed = 1,
    /// The folds of a protected domain's labels, from the right.
    Domain = 2,
    /// The same, and then the fold of a label of one of its protected hosts.
    Host = 3,
    /// The spelling of one A-label of a protected name.
    OwnALabel = 4,
}

impl NameKey {
    #[inline(always)]
    pub fn of(self, hashes: impl IntoIterator<Item = u64>) -> Key {
        hashes.into_iter().fold(Key::new(self as u8, 0), Key::and)
    }
}

/// The key of a fold in [`Lists::labels`].
#[inline(always)]
pub fn label_key(fold: u64) -> Key {
    Key::new(0, fold)
}

/// The names, indexed.
pub struct Lists {
    pub records: Records,
    pub hasher: Hasher,
    /// Every protected label by its fold. The key is confined unless it is protected everywhere.
    pub labels: Index,
    /// Whole names, by a [`NameKey`].
    pub names: Index,
    /// The most labels in a protected name, and in an allowed one.
    depths: [usize; 2],
    protects_other_scripts: bool,
    /// The fewest code points in a label that is protected everywhere.
    shortest: usize,
}

/// [`Lists`] while their keys are collected.
struct Draft<'a> {
    hasher: &'a Hasher,
    labels: Entries,
    names: Entries,
    depths: [usize; 2],
    protects_other_scripts: bool,
    shortest: usize,
}

impl Lists {
    pub fn index(records: Records) -> Result<Self, TryReserveError> {
        let hasher = Hasher::for_names(records.as_bytes())?;
        let (labels, names) = Default::default();
        let mut draft = Draft {
            hasher: &hasher,
            labels,
            names,
            depths: [0; 2],
            protects_other_scripts: false,
            shortest: usize::MAX,
        };
        // A domain that is listed itself comes before its hosts, and so is the one that is named.
        let mut has_hosts = false;
        for record in records.iter() {
            match record.host_labels() {
                0 => draft.add(record, 0)?,
                _ => has_hosts = true,
            }
        }
        for record in records.iter().take_while(|_| has_hosts) {
            if let host_labels @ 1.. = record.host_labels() {
                draft.add(record, host_labels)?;
            }
        }
        let Draft { labels, names, depths, protects_other_scripts, shortest, .. } = draft;
        let labels = Index::new(labels, |a, b| records.label_at(a) == records.label_at(b))?;
        let names = Index::new(names, |a, b| records.name_from(a) == records.name_from(b))?;
        Ok(Self { records, hasher, labels, names, depths, protects_other_scripts, shortest })
    }

    /// Each protected label after its place, in the policy's order and with any repeats.
    pub fn protected_labels(&self) -> impl Iterator<Item = (u32, ProtectedLabel<'_>)> {
        let protected = self.records.iter().filter(|record| record.role != Role::Allowed);
        protected.flat_map(Record::protected_labels)
    }

    /// False if a label with this summary can have the fold of no protected label.
    #[inline(always)]
    pub fn may_resemble(&self, summary: Summary) -> bool {
        self.protects_other_scripts || !summary.has(traits::UNLIKE_ASCII)
    }

    /// Whether a part of a label is long enough to be taken for a protected label. A character
    /// passes for two letters at best, as `œ` does.
    #[inline(always)]
    pub fn is_long_enough(&self, part: &[u32]) -> bool {
        2 * part.len() >= self.shortest
    }

    #[inline(always)]
    pub fn allows_any(&self) -> bool {
        self.depths[NameKey::Allowed as usize] > 0
    }

    /// Whether the name is an allowed one, or below one.
    pub fn allows(&self, name: &Name<'_>) -> bool {
        self.longest_suffix(NameKey::Allowed, name).is_some()
    }

    /// False if the label at this offset is surely none of a protected name's own.
    pub fn may_own(&self, name: &Name<'_>, offset: usize) -> bool {
        let key = || NameKey::OwnALabel.of([self.hasher.of_spelling(name.octets(offset))]);
        !matches!(name.octets(offset), [b'x' | b'X', b'n' | b'N', b'-', b'-', ..])
            || self.names.may_have(key())
    }

    /// The offset of the first label that belongs to a protected name, or else the name's length.
    pub fn first_own_label(&self, name: &Name<'_>) -> usize {
        self.longest_suffix(NameKey::Own, name).unwrap_or(name.wire.len())
    }

    /// The offset at which the longest listed suffix starts.
    fn longest_suffix(&self, kind: NameKey, name: &Name<'_>) -> Option<usize> {
        let &depth = self.depths.get(kind as usize).filter(|&&depth| depth > 0)?;
        let (mut key, mut longest) = (kind.of([]), None);
        for offset in name.offsets().rev().take(depth) {
            key = key.and(self.hasher.of_spelling(name.octets(offset)));
            if self.names.find(key).any(|place| self.is_suffix(place, name, offset)) {
                longest = Some(offset);
            }
        }
        longest
    }

    /// Whether the listed name at `place` is the rest of `name` from this label on.
    fn is_suffix(&self, place: u32, name: &Name<'_>, offset: usize) -> bool {
        let end = name.labels_from(offset).try_fold(place, |at, label| {
            self.records.has_label(at, label).then_some(at + label.len() as u32 + 1)
        });
        end == Some(place + self.records.name_from(place).len() as u32 + 1)
    }
}

impl Draft<'_> {
    fn add(&mut self, record: Record<'_>, host_labels: usize) -> Result<(), TryReserveError> {
        let (place, ascii) = record.ascii;
        if record.role == Role::Allowed {
            return self.add_spelling(NameKey::Allowed, place, ascii);
        }
        self.add_spelling(NameKey::Own, place, ascii)?;
        if record.unicode != record.ascii {
            for label in ascii.split('.').filter(|label| label.starts_with("xn--")) {
                self.names.add(
                    NameKey::OwnALabel.of([self.hasher.of_spelling(label.as_bytes())]),
                    place,
                )?;
            }
        }
        if host_labels > 0 {
            let domain = without_labels(ascii, host_labels);
            self.add_spelling(NameKey::Own, place + (ascii.len() - domain.len()) as u32, domain)?;
        }
        record.protected_labels().try_for_each(|(place, label)| self.add_label(place, label))
    }

    fn add_spelling(&mut self, kind: NameKey, at: u32, name: &str) -> Result<(), TryReserveError> {
        let labels = name.as_bytes().rsplit(|&byte| byte == b'.');
        let depth = &mut self.depths[kind as usize];
        *depth = labels.clone().count().max(*depth);
        self.names.add(kind.of(labels.map(|label| self.hasher.of_spelling(label))), at)
    }

    fn add_label(&mut self, place: u32, it: ProtectedLabel<'_>) -> Result<(), TryReserveError> {
        let hasher = self.hasher;
        let fold_of = |label: &str| match label.is_ascii() {
            true => hasher.of_octets(label.as_bytes()),
            false => as_shown(label, |shown, _| hasher.of_shown(shown)),
        };
        let kind = if it.is_of_a_host { NameKey::Host } else { NameKey::Domain };
        let under = kind.of(it.under.rsplit_terminator('.').map(fold_of));
        let mut add = |fold| {
            let (key, is_confined) = (label_key(fold), it.scope != Scope::Everywhere);
            self.labels.add(if is_confined { key.confined() } else { key }, place)?;
            self.names.add(under.and(fold), place)
        };
        as_shown(it.label, |shown, summary| {
            self.protects_other_scripts |= summary.has(traits::UNLIKE_ASCII);
            if it.scope == Scope::Everywhere {
                self.shortest = self.shortest.min(shown.len());
            }
            each_spelling(shown, |spelling| add(hasher.of_shown(spelling)))
        })
    }
}
