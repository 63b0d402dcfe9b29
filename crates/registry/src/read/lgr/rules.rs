//! RFC 7940 sections 6.3, 6.4 and 7: rules and actions.

use super::reader::{Reader, code_point};
use crate::build::Count;
use crate::diagnostic::{Problem, Result};
use crate::limits::VARIANT_TYPES;
use crate::memory::TryGrow;
use crate::model::{Action, NodeId, Operator, Quantifier, Types};
use crate::read::notation::number;
use crate::read::xml::Element;
use alloc::vec::Vec;

/// The elements of a context rule, in their order (section 6.4.2).
const POSITIONAL: [&str; 3] = ["look-behind", "anchor", "look-ahead"];

impl<'a> Reader<'a, '_> {
    pub(super) fn rules(&mut self) -> Result<()> {
        while let Some(element) = self.child()? {
            if element.name == "action" {
                self.action()?;
                continue;
            }
            let name = self.xml.require("name")?;
            if element.name != "rule" {
                self.named_class(&element, &name)?;
                continue;
            }
            if self.builder.is_rule_defined(self.token(&name)?) {
                return Err(self.builder.malformed("two rules have one name").about(&*name));
            }
            let comment = self.annotations()?;
            let pattern = self.sequence(&element)?;
            self.builder.define_rule(&name, &comment, pattern)?;
        }
        Ok(())
    }

    /// The match operators inside an element. Recursion stops at the limit on nesting.
    fn operands(&mut self, parent: &Element<'a>) -> Result<Vec<NodeId>> {
        let mut operands = Vec::new();
        let mut positional = POSITIONAL.into_iter();
        let (mut positional_count, mut has_anchor) = (0, false);
        while let Some(child) = self.child()? {
            if POSITIONAL.contains(&child.name) {
                if parent.name != "rule" || !positional.any(|name| name == child.name) {
                    return Err(child.error("look-behind, anchor and look-ahead stand directly in a rule, in that order"));
                }
                positional_count += 1;
                has_anchor |= child.name == "anchor";
            }
            operands.try_push(self.operator(&child)?)?;
        }
        if positional_count > 0 && (!has_anchor || positional_count < operands.len()) {
            return Err(parent.error(
                "a context is an anchor with nothing but look-behind and look-ahead beside it",
            ));
        }
        self.builder.line = parent.line;
        Ok(operands)
    }

    fn sequence(&mut self, parent: &Element<'a>) -> Result<NodeId> {
        let operands = self.operands(parent)?;
        self.builder.sequence(&operands)
    }

    fn operator(&mut self, element: &Element<'a>) -> Result<NodeId> {
        let is_countable =
            !POSITIONAL.contains(&element.name) && !matches!(element.name, "start" | "end");
        let written = if is_countable { self.xml.take("count")? } else { None };
        let node = self.single_operator(element)?;
        let Some(written) = written else { return Ok(node) };
        self.builder.line = element.line;
        let cause = "a count is n (from 1), n+ or n:m (m from n and from 1)";
        let count =
            count(&written).ok_or_else(|| self.builder.malformed(cause).about(&*written))?;
        self.builder.repeat(node, count)
    }

    fn single_operator(&mut self, element: &Element<'a>) -> Result<NodeId> {
        let leaf = match element.name {
            "any" => Operator::Any,
            "start" => Operator::Start,
            "end" => Operator::End,
            "anchor" => Operator::Anchor,
            "char" => return self.literal(element),
            "rule" => return self.nested_rule(element),
            "look-behind" | "look-ahead" => {
                self.last_comment()?;
                return self.sequence(element);
            }
            "choice" => {
                self.last_comment()?;
                return match &*self.operands(element)? {
                    [] | [_] => Err(element.error("a choice has two alternatives or more")),
                    alternatives => self.builder.choice(alternatives),
                };
            }
            _ => {
                let members = self.class(element)?;
                return self.builder.class(members);
            }
        };
        self.last_comment()?;
        self.xml.leave()?;
        self.builder.leaf(leaf)
    }

    fn literal(&mut self, element: &Element<'a>) -> Result<NodeId> {
        let mut literals = Vec::new();
        for digits in self.xml.require("cp")?.split_ascii_whitespace() {
            literals.try_push(self.builder.literal(code_point(digits, element.line)?)?)?;
        }
        if literals.is_empty() {
            return Err(element.error("a literal has one code point or more"));
        }
        self.annotations()?;
        self.xml.leave()?;
        self.builder.sequence(&literals)
    }

    fn nested_rule(&mut self, element: &Element<'a>) -> Result<NodeId> {
        let name = self.xml.take("by-ref")?;
        self.annotations()?;
        let Some(name) = name else { return self.sequence(element) };
        self.xml.leave()?;
        self.builder.rule_pattern(&name)
    }

    fn action(&mut self) -> Result<()> {
        const QUANTIFIERS: [Quantifier; 3] = [Quantifier::Any, Quantifier::All, Quantifier::Only];
        let disposition = self.xml.require("disp")?;
        let mut action = Action::default();
        if let Some((which, name)) = self.xml.take_one_of(&["match", "not-match"])? {
            let pattern = self.builder.rule_pattern(&name)?;
            if self.builder.has_anchor(pattern) {
                let cause = "an action tests a rule that has an anchor, which matches nowhere";
                self.builder.warn(Problem::Doubtful, cause, &name)?;
            }
            action.condition = Some(self.builder.condition(&name, which == 1)?);
        }
        if let Some((which, names)) =
            self.xml.take_one_of(&QUANTIFIERS.map(Quantifier::attribute))?
        {
            action.trigger = Some((QUANTIFIERS[which], self.listed_types(&names)?));
        }
        let comment = self.annotations()?;
        self.builder.action(self.token(&disposition)?, &comment, action)?;
        self.xml.leave()
    }

    fn listed_types(&mut self, names: &str) -> Result<Types> {
        if names.is_empty() {
            return Err(self.builder.malformed("a trigger lists one variant type or more"));
        }
        let mut types = Types::NONE;
        for name in names.split_ascii_whitespace() {
            // A type that no mapping has can trigger nothing, so it is kept only if there is room.
            if self.builder.model.type_names.len() < VARIANT_TYPES {
                self.builder.variant_type(self.token(name)?)?;
            }
            types = types | self.builder.known_type(name).unwrap_or_default();
        }
        Ok(types)
    }
}

/// Section 6.3.3.
fn count(text: &str) -> Option<Count> {
    if let Some(min) = text.strip_suffix('+') {
        return Some(Count { min: number(min)?, max: None });
    }
    let (min, max) = text.split_once(':').unwrap_or((text, text));
    let (min, max) = (number(min)?, number(max)?);
    (max >= min.max(1)).then_some(Count { min, max: Some(max) })
}
