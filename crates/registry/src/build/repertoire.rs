//! Adding entries and their mappings (RFC 7940 section 5).

use super::builder::Builder;
use crate::diagnostic::{Refusal, Result, UPlus};
use crate::limits;
use crate::memory::TryGrow;
use crate::model::{Condition, Entry, Mapping, Span, Text, Types};

impl Builder {
    /// Stores a code point or a sequence, for use as an entry or a target.
    pub fn code_points(
        &mut self,
        code_points: &mut dyn Iterator<Item = Result<u32>>,
    ) -> Result<Span> {
        let start = self.model.code_points.len();
        for (before, code_point) in code_points.enumerate() {
            self.within(before + 1, limits::SEQUENCE_LENGTH, "too many code points in a sequence")?;
            let code_point = code_point?;
            if char::from_u32(code_point).is_none() {
                return Err(self
                    .malformed("a surrogate is not a character")
                    .about(UPlus(code_point)));
            }
            self.model.code_points.try_push(code_point)?;
        }
        Ok(Span::new(start, self.model.code_points.len()))
    }

    pub fn code_point(&mut self, code_point: u32) -> Result<Span> {
        self.code_points(&mut core::iter::once(Ok(code_point)))
    }

    /// The entry that lists this code point on its own.
    pub fn single(&self, code_point: u32) -> Option<&Entry> {
        self.repertoire.single(&self.model, code_point)
    }

    pub fn range(
        &mut self,
        first: u32,
        last: u32,
        context: Option<Condition>,
        comment: Text,
    ) -> Result<()> {
        if first > last {
            return Err(self.malformed("the range ends before it starts").about(UPlus(first)));
        }
        let code_points = self.code_point(first)?;
        self.add(Entry { code_points, last, context, comment, ..Entry::default() })
    }

    /// Adds a code point or a sequence. Its mappings follow, and then [`Self::end_entry`].
    pub fn entry(
        &mut self,
        code_points: Span,
        context: Option<Condition>,
        comment: Text,
    ) -> Result<()> {
        let last = code_points.of(&self.model.code_points).first().copied().unwrap_or(0);
        self.add(Entry { code_points, last, context, comment, ..Entry::default() })
    }

    fn add(&mut self, mut entry: Entry) -> Result<()> {
        let number = self.model.entries.len() as u32;
        if let &[first] = self.model.source(&entry) {
            if let Some((twice, earlier)) =
                (first..=entry.last).find_map(|cp| Some((cp, self.single(cp)?)))
            {
                let error = self.malformed("a code point is listed twice");
                let (twice, line) = (UPlus(twice), earlier.line);
                return Err(error.about(format_args!("{twice} is also on line {line}")));
            }
            self.repertoire.add_range(first, entry.last, number)?;
        } else {
            self.repertoire.add_sequence(number)?;
        }
        entry.line = self.line;
        entry.mappings.start = self.model.mappings.len() as u32;
        self.model.entries.try_push(entry)
    }

    /// Gives the entry added last a second context.
    pub fn restrict(&mut self, second_context: Option<Condition>) {
        self.replace_open_entry(Entry { second_context, ..self.open_entry() });
    }

    /// Gives the entry added last a comment, if it comes from the current line.
    pub fn comment_on_entry(&mut self, comment: &str) -> Result<()> {
        let comment = self.text(comment)?;
        if let Some(open) = self.model.entries.last_mut().filter(|open| open.line == self.line) {
            open.comment = comment;
        }
        Ok(())
    }

    fn open_entry(&self) -> Entry {
        self.model.entries.last().copied().unwrap_or_default()
    }

    /// Whether the entry added last has a mapping to this target in this context.
    pub fn has_mapping(&self, target: Span, context: Option<Condition>) -> bool {
        let target = target.of(&self.model.code_points);
        let so_far = &self.model.mappings[self.open_entry().mappings.start as usize..];
        so_far
            .iter()
            .any(|known| known.context == context && self.model.target(known).iter().eq(target))
    }

    /// Adds a mapping to the entry added last.
    pub fn mapping(
        &mut self,
        target: Span,
        types: Types,
        context: Option<Condition>,
        comment: Text,
    ) -> Result<()> {
        let count = self.model.mappings.len() + 1;
        self.within(count, limits::MAPPINGS, "too many variant mappings")?;
        let of_entry = count - self.open_entry().mappings.start as usize;
        self.within(of_entry, limits::MAPPINGS_PER_ENTRY, "too many variants of one entry")?;
        self.refuse_nul(target)?;
        self.model.mappings.try_push(Mapping { target, types, context, line: self.line, comment })
    }

    /// Ends the mappings of the entry added last. Its index is the smallest of itself and them.
    pub fn end_entry(&mut self) -> Result<()> {
        let mut entry = self.open_entry();
        let pool = &self.model.code_points;
        let start = entry.mappings.start as usize;
        let mappings = &mut self.model.mappings[start..];
        let identity = |mapping: &Mapping| (mapping.target.of(pool), mapping.context);
        mappings.sort_unstable_by_key(identity);
        if let Some(pair) =
            mappings.windows(2).find(|pair| identity(&pair[0]) == identity(&pair[1]))
        {
            let line = pair[0].line.max(pair[1].line);
            return Err(Refusal::malformed(line, "the same variant is given twice in one context"));
        }
        let source = entry.code_points.of(pool);
        let smaller = start + mappings.partition_point(|mapping| mapping.target.of(pool) < source);
        let not_larger =
            start + mappings.partition_point(|mapping| mapping.target.of(pool) <= source);
        entry.mappings = Span::new(start, start + mappings.len());
        entry.index_choices = Span::new(start, smaller);
        entry.reflexive = Span::new(smaller, not_larger);
        self.replace_open_entry(entry);
        Ok(())
    }

    /// Overrides the index of the entry just ended with targets and contexts, best first.
    pub fn declare_index(&mut self, choices: &[Mapping]) -> Result<()> {
        let start = self.model.mappings.len();
        self.within(start + choices.len(), limits::MAPPINGS, "too many variant mappings")?;
        choices.iter().try_for_each(|choice| self.refuse_nul(choice.target))?;
        self.model.mappings.try_extend(choices)?;
        let index_choices = Span::new(start, start + choices.len());
        self.replace_open_entry(Entry { index_choices, ..self.open_entry() });
        Ok(())
    }

    /// On either side of a mapping, NUL could reach an index or a key and cut a C string short.
    fn refuse_nul(&self, target: Span) -> Result<()> {
        let sides = [self.open_entry().code_points, target];
        match sides.iter().any(|side| side.of(&self.model.code_points).contains(&0)) {
            true => Err(self.malformed("a variant or an index may not involve NUL")),
            false => Ok(()),
        }
    }

    fn replace_open_entry(&mut self, entry: Entry) {
        if let Some(open) = self.model.entries.last_mut() {
            *open = entry;
        }
    }
}
