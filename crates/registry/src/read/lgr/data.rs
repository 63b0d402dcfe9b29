//! RFC 7940 section 5: code points and variants.

use super::reader::{Reader, code_point};
use crate::diagnostic::{Problem, Result};
use crate::memory::TryGrow;
use crate::model::{Condition, Span, Text, Types};
use crate::read::xml::Element;
use alloc::vec::Vec;

impl<'a> Reader<'a, '_> {
    pub(super) fn data(&mut self) -> Result<()> {
        while let Some(element) = self.child()? {
            match element.name {
                "char" => self.char_entry(&element)?,
                "range" => self.range_entry(&element)?,
                _ => return Err(element.error("expected <char> or <range>")),
            }
        }
        Ok(())
    }

    fn range_entry(&mut self, element: &Element<'a>) -> Result<()> {
        let first = code_point(&self.xml.require("first-cp")?, element.line)?;
        let last = code_point(&self.xml.require("last-cp")?, element.line)?;
        self.tag(element, first, last)?;
        let [context, second] = self.entry_contexts()?;
        let comment = self.comment()?;
        self.builder.range(first, last, context, comment)?;
        self.builder.restrict(second);
        self.xml.leave()
    }

    fn char_entry(&mut self, element: &Element<'a>) -> Result<()> {
        let source = self.cp()?;
        // A sequence cannot have tags (section 5.5), so there the attribute is left over.
        if let &[only] = source.of(&self.builder.model.code_points) {
            self.tag(element, only, only)?;
        }
        let [context, second] = self.entry_contexts()?;
        let comment = self.comment()?;
        self.builder.entry(source, context, comment)?;
        self.builder.restrict(second);
        let mut has_variants = false;
        while let Some(variant) = self.child()? {
            has_variants = true;
            let types = self.variant(&variant)?;
            if source.len == 0 && types != Types::INVALID {
                let cause = "a mapping from the empty sequence is never applied, whatever its type";
                self.builder.warn(Problem::Doubtful, cause, &"")?;
            }
        }
        if source.len == 0 && !has_variants {
            return Err(element.error("an empty cp needs a variant"));
        }
        self.builder.end_entry()
    }

    fn variant(&mut self, element: &Element<'a>) -> Result<Types> {
        if element.name != "var" {
            return Err(element.error("expected <var>"));
        }
        let target = self.cp()?;
        let types = match self.xml.take("type")? {
            Some(name) => self.variant_type(&name)?,
            None => Types::NONE,
        };
        let (context, comment) = (self.context()?, self.comment()?);
        self.builder.mapping(target, types, context, comment)?;
        self.xml.leave()?;
        Ok(types)
    }

    fn variant_type(&mut self, name: &str) -> Result<Types> {
        if let Some(known) = self.builder.known_type(name) {
            return Ok(known);
        }
        if self.token(name)?.starts_with('_') {
            return Err(self
                .builder
                .malformed("a type may not start with an underscore")
                .about(name));
        }
        self.builder.variant_type(name)
    }

    fn cp(&mut self) -> Result<Span> {
        let (text, line) = (self.xml.require("cp")?, self.builder.line);
        self.builder
            .code_points(&mut text.split_ascii_whitespace().map(|digits| code_point(digits, line)))
    }

    fn context(&mut self) -> Result<Option<Condition>> {
        let context = self.xml.take_one_of(&["when", "not-when"])?;
        context.map(|(which, rule)| self.builder.condition(&rule, which == 1)).transpose()
    }

    /// Section 5.2 allows one, but a published table has both.
    fn entry_contexts(&mut self) -> Result<[Option<Condition>; 2]> {
        let first = self.context()?;
        let second = match first {
            Some(Condition { negated: false, .. }) => self.xml.take("not-when")?,
            _ => None,
        };
        let Some(rule) = second else { return Ok([first, None]) };
        self.builder.warn(
            Problem::Doubtful,
            "when and not-when exclude each other; both are applied",
            &"",
        )?;
        Ok([first, Some(self.builder.condition(&rule, true)?)])
    }

    fn comment(&mut self) -> Result<Text> {
        let comment = self.annotations()?;
        self.builder.text(&comment)
    }

    fn tag(&mut self, element: &Element<'a>, first: u32, last: u32) -> Result<()> {
        self.lists += 1;
        for tag in self.xml.take("tag")?.unwrap_or_default().split_ascii_whitespace() {
            let number = self.tags.intern(tag, element.line)?;
            self.list_once(number, tag)?;
            if usize::from(number) == self.tagged.len() {
                self.token(tag)?;
                self.tagged.try_push(Vec::new())?;
            }
            let ranges = &mut self.tagged[usize::from(number)];
            match ranges.last_mut() {
                Some((_, end)) if *end + 1 == first => *end = last,
                _ => ranges.try_push((first, last))?,
            }
        }
        Ok(())
    }
}
