//! RFC 7940 section 6.2: character classes.

use super::reader::{Reader, code_point};
use crate::diagnostic::{Problem, Result};
use crate::memory::TryGrow;
use crate::model::{CodePointSet, NamedClass};
use crate::properties;
use crate::read::xml::Element;
use alloc::vec::Vec;

/// Whether a code point is in a combination, given whether it is in each of two operands.
type Combination = fn(bool, bool) -> bool;

impl<'a> Reader<'a, '_> {
    /// A class or a set operator directly under `rules`.
    pub(super) fn named_class(&mut self, element: &Element<'a>, name: &str) -> Result<()> {
        if self.class_names.find(self.token(name)?).is_some() {
            return Err(self.builder.malformed("two classes have one name").about(name));
        }
        if self.xml.take("by-ref")?.is_some() {
            return Err(element.error("name and by-ref exclude each other"));
        }
        let members = self.class(element)?;
        self.class_names.intern(name, element.line)?;
        self.named_classes.try_push(members)?;
        let class = NamedClass { name: self.builder.text(name)?, line: element.line, used: false };
        self.builder.model.named_classes.try_push(class)
    }

    /// The members of a `class` or a set operator. Recursion stops at the limit on nesting.
    pub(super) fn class(&mut self, element: &Element<'a>) -> Result<CodePointSet> {
        let (operands, keep): (_, Combination) = match element.name {
            "class" => {
                let members = self.simple_class(element)?;
                self.builder.spend_on_classes(members.edges().len())?;
                return Ok(members);
            }
            "complement" => (1..=1, |everything, operand| everything && !operand),
            "union" => (2..=usize::MAX, |left, right| left || right),
            "intersection" => (2..=2, |left, right| left && right),
            "difference" => (2..=2, |left, right| left && !right),
            "symmetric-difference" => (2..=2, |left, right| left != right),
            _ => return Err(element.error("an element is unknown or not allowed here")),
        };
        self.annotations()?;
        let mut members =
            (element.name == "complement").then(CodePointSet::everything).transpose()?;
        let mut count = 0;
        while let Some(child) = self.child()? {
            let operand = self.class(&child)?;
            let combined = match members {
                Some(so_far) => so_far.combine(&operand, keep)?,
                None => operand,
            };
            self.builder.spend_on_classes(combined.edges().len())?;
            members = Some(combined);
            count += 1;
        }
        let cause = "complement takes one class, union two or more, and the other operators two";
        members.filter(|_| operands.contains(&count)).ok_or_else(|| element.error(cause))
    }

    fn simple_class(&mut self, element: &Element<'a>) -> Result<CodePointSet> {
        if let Some(name) = self.xml.take("by-ref")? {
            self.last_comment()?;
            self.xml.leave()?;
            let Some(number) = self.class_names.find(&name).map(usize::from) else {
                return Err(self
                    .builder
                    .malformed("no class of this name is defined before this point")
                    .about(&*name));
            };
            self.builder.model.named_classes[number].used = true;
            return self.named_classes[number].try_clone();
        }
        let source = self.xml.take_one_of(&["from-tag", "property"])?;
        self.annotations()?;
        match (source, &*self.xml.content()?) {
            (Some((0, tag)), "") => self.tag_class(&tag),
            (Some((_, property)), "") if self.is_too_new => {
                let cause = "the class needs the properties of a later Unicode version than this \
                             library has (RFC 7940 section 4.3.7)";
                let newest = idnaprops::UnicodeVersion::NEWEST;
                Err(self.builder.malformed(cause).about(format_args!("{property}, after {newest}")))
            }
            (Some((_, property)), "") => {
                self.builder.spend_on_classes(properties::WORK)?;
                properties::class(&property, self.properties, element.line)
            }
            (None, list) if !list.is_empty() => listed_class(list, element),
            _ => Err(element
                .error("a class has one of by-ref, from-tag, property and a list of code points")),
        }
    }

    fn tag_class(&mut self, tag: &str) -> Result<CodePointSet> {
        let Some(number) = self.tags.find(self.token(tag)?) else {
            self.builder.warn(
                Problem::Doubtful,
                "no code point has this tag, so the class is empty",
                &tag,
            )?;
            return Ok(CodePointSet::default());
        };
        let ranges = &mut self.tagged[usize::from(number)];
        self.builder.spend_on_classes(ranges.len())?;
        CodePointSet::from_ranges(ranges)
    }
}

fn listed_class(list: &str, element: &Element<'_>) -> Result<CodePointSet> {
    let mut ranges = Vec::new();
    for item in list.split_ascii_whitespace() {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let (first, last) = (code_point(first, element.line)?, code_point(last, element.line)?);
        if first > last {
            return Err(element
                .error("the range ends before it starts")
                .about(format_args!(" has {item}")));
        }
        ranges.try_push((first, last))?;
    }
    CodePointSet::from_ranges(&mut ranges)
}
