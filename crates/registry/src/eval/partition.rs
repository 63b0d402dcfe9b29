//! The ways of cutting a label into entries, and what may replace each (RFC 7940 8.1 and 8.2).

use super::matcher::{Anchor, Subject};
use crate::Table;
use crate::lookup::EntryId;
use crate::model::{Condition, Entry, Mapping, Types};
use crate::positions::{bit, members};

/// The entries that stand at each position of a label.
pub(super) struct Partitions<'a> {
    pub subject: Subject<'a>,
    /// The longest entry that matches at each position, whatever its context.
    longest: [EntryId; 64],
    /// Bit `n - 1` is set if the entry of `n` code points matches there and its context holds.
    lengths: [u16; 64],
    /// The positions from which entries lead to the end of the label.
    viable: u64,
    /// Whether any code point may stand anywhere, as under a blocking table.
    pub is_open: bool,
}

/// The first place that no entry covers, and the context that failed there, if one did.
pub(super) struct Gap {
    pub position: usize,
    pub context: Option<Condition>,
}

/// One thing that may stand for a part of a label in a variant: a mapping, or the part itself.
#[derive(Clone, Copy, Debug)]
pub struct Substitution<'a> {
    /// The position of the first code point replaced.
    pub start: usize,
    /// The position after the last.
    pub end: usize,
    /// What replaces them.
    pub target: &'a [u32],
    /// The line of the mapping or the entry.
    pub line: u32,
    pub(super) types: Types,
}

impl<'a> Partitions<'a> {
    #[inline]
    pub fn new(table: &'a Table, code_points: &'a [u32]) -> Self {
        let subject = Subject::new(table, code_points, false);
        let viable = bit(code_points.len());
        let mut this = Self {
            subject,
            longest: [EntryId::default(); 64],
            lengths: [0; 64],
            viable,
            is_open: false,
        };
        for position in (0..code_points.len()).rev() {
            let rest = code_points.get(position..).unwrap_or_default();
            let longest = table.repertoire.longest(&table.model, rest);
            let mut lengths = 0;
            for entry in table.repertoire.with_prefixes(&table.model, longest) {
                if unmet_context(&this.subject, entry, position).is_none() {
                    lengths |= length_bit(entry);
                }
            }
            if this.viable.wrapping_shr(position as u32 + 1) & u64::from(lengths) != 0 {
                this.viable |= bit(position);
            }
            this.longest[position % 64] = longest;
            this.lengths[position % 64] = lengths;
        }
        this
    }

    /// The partitions in which every entry that matches may stand, whatever its context, and a code
    /// point that has no entry stands for itself.
    pub fn open(table: &'a Table, code_points: &'a [u32]) -> Self {
        let subject = Subject::new(table, code_points, false);
        let mut longest = [EntryId::default(); 64];
        let mut lengths = [1; 64];
        for (position, (longest, lengths)) in
            longest.iter_mut().zip(&mut lengths).enumerate().take(code_points.len())
        {
            let rest = code_points.get(position..).unwrap_or_default();
            *longest = table.repertoire.longest(&table.model, rest);
            for entry in table.repertoire.with_prefixes(&table.model, *longest) {
                *lengths |= length_bit(entry);
            }
        }
        Self { subject, longest, lengths, viable: u64::MAX, is_open: true }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.subject.code_points.len()
    }

    #[inline]
    fn matching(&self, position: usize) -> impl Iterator<Item = &'a Entry> + use<'a> {
        let table = self.subject.table;
        table.repertoire.with_prefixes(&table.model, self.longest[position % 64])
    }

    /// The entries at a position that are part of some partition of the rest, longest first.
    #[inline]
    pub fn entries(&self, position: usize) -> impl Iterator<Item = &'a Entry> + use<'a> {
        let usable =
            self.lengths[position % 64] & self.viable.wrapping_shr(position as u32 + 1) as u16;
        self.matching(position).filter(move |entry| usable & length_bit(entry) != 0)
    }

    /// Whether a mapping of the entry at this position exists there.
    #[inline]
    pub fn applies(&self, mapping: &Mapping, entry: &Entry, position: usize) -> bool {
        self.subject.meets(mapping.context, Anchor::at(position, entry.code_points.len))
    }

    /// The types that keeping an entry as it is records, once for each reflexive mapping.
    #[inline]
    fn reflexive_types(&self, entry: &'a Entry, position: usize) -> impl Iterator<Item = Types> {
        let reflexive = entry.reflexive.of(&self.subject.table.model.mappings).iter();
        reflexive
            .filter(move |mapping| self.applies(mapping, entry, position))
            .map(|mapping| mapping.types)
    }

    /// Covers the label with the longest entry at each step (section 8.1), and returns the
    /// types of the reflexive mappings met on the way (section 8.1.1).
    #[inline]
    pub fn cover(&self) -> Result<Types, Gap> {
        let (mut position, mut types) = (0, Types::NONE);
        while position < self.len() {
            let lengths = self.lengths[position % 64];
            let Some(entry) =
                self.matching(position).find(|entry| lengths & length_bit(entry) != 0)
            else {
                let shortest = self.matching(position).last();
                let context =
                    shortest.and_then(|entry| unmet_context(&self.subject, entry, position));
                return Err(Gap { position, context });
            };
            types = types | self.reflexive_types(entry, position).next().unwrap_or(Types::UNMAPPED);
            position += entry.code_points.len as usize;
        }
        Ok(types)
    }

    /// The first position at which a reflexive mapping records one of these types.
    pub fn first_reflexive(&self, types: Types) -> Option<usize> {
        self.boundaries().find(|&position| {
            let mut recorded =
                self.entries(position).flat_map(|entry| self.reflexive_types(entry, position));
            recorded.any(|found| found.intersects(types))
        })
    }

    /// Calls `visit` with everything that may stand for an entry that starts at `start`.
    #[inline]
    pub fn substitutions(&self, start: usize, mut visit: impl FnMut(Substitution<'a>)) {
        let table = self.subject.table;
        if self.is_open
            && let Some(target) = self.subject.code_points.get(start..=start)
        {
            visit(Substitution { start, end: start + 1, target, line: 0, types: Types::UNMAPPED });
        }
        for entry in self.entries(start) {
            let end = start + entry.code_points.len as usize;
            let mut offer = |target, types: Types, line| {
                if !types.intersects(table.fatal_types) {
                    visit(Substitution { start, end, target, line, types });
                }
            };
            if self.reflexive_types(entry, start).next().is_none() {
                offer(
                    self.subject.code_points.get(start..end).unwrap_or_default(),
                    Types::UNMAPPED,
                    entry.line,
                );
            }
            for mapping in table.model.mappings(entry) {
                if self.applies(mapping, entry, start) {
                    offer(table.model.target(mapping), mapping.types, mapping.line);
                }
            }
        }
    }

    /// The positions at which some partition starts an entry.
    pub fn boundaries(&self) -> impl Iterator<Item = usize> + use<> {
        let mut reached = 1;
        for position in 0..self.len() {
            if reached & bit(position) != 0 {
                reached |= u64::from(self.lengths[position % 64]).wrapping_shl(position as u32 + 1)
                    & self.viable;
            }
        }
        members(reached & (bit(self.len()) - 1))
    }
}

/// Whether entries cover the code points, as they must those of a label.
pub(crate) fn is_covered(table: &Table, code_points: &[u32]) -> bool {
    Partitions::new(table, code_points).cover().is_ok()
}

/// The context, if any, that keeps an entry from standing at a position.
#[inline]
fn unmet_context(subject: &Subject<'_>, entry: &Entry, position: usize) -> Option<Condition> {
    let is_unmet = |&context: &Condition| {
        !subject.meets(Some(context), Anchor::at(position, entry.code_points.len))
    };
    Some(entry.context?).filter(is_unmet).or_else(|| entry.second_context.filter(is_unmet))
}

#[inline]
fn length_bit(entry: &Entry) -> u16 {
    1u16.wrapping_shl(entry.code_points.len.wrapping_sub(1))
}

/// Whether every variant that starts with `prefix` is invalid because entries cannot cover it.
pub(super) fn has_gap_whatever_follows(prefix: &Subject<'_>) -> bool {
    let Table { model, repertoire, .. } = prefix.table;
    if model.has_unlisted_variants {
        return false;
    }
    let mut position = 0;
    while let Some(rest @ [_, ..]) = prefix.code_points.get(position..) {
        if repertoire.continues(model, rest) {
            return false;
        }
        let anchor = |entry: &Entry| Anchor::at(position, entry.code_points.len);
        let mut possible = repertoire
            .with_prefixes(model, repertoire.longest(model, rest))
            .filter(|entry| !prefix.fails(entry.context, anchor(entry)));
        let Some(entry) = possible.next() else { return true };
        // With two candidates in doubt, it is not known where the next entry starts.
        if possible.next().is_some() && unmet_context(prefix, entry, position).is_some() {
            return false;
        }
        position += entry.code_points.len as usize;
    }
    false
}
