//! Adding match operators and rules (RFC 7940 section 6.3), and bounding what they can cost.

use super::builder::Builder;
use super::shape::{Presence, Shape};
use crate::diagnostic::{Problem, Refusal, Result};
use crate::limits::{self, LABEL_LENGTH};
use crate::memory::TryGrow;
use crate::model::{
    CodePointSet, Condition, Format, Needs, Node, NodeId, Operator, Rule, Span, Text,
};

/// The pattern of a rule that has been mentioned but not yet defined.
const UNDEFINED: NodeId = NodeId(u32::MAX);

/// How many times an operator is to match.
#[derive(Clone, Copy)]
pub(crate) struct Count {
    pub min: u32,
    pub max: Option<u32>,
}

impl Builder {
    fn shape(&self, node: NodeId) -> Shape {
        self.shapes[node.0 as usize]
    }

    /// Adds an operator, given the shape of its operands taken together.
    fn node(&mut self, operator: Operator, mut shape: Shape) -> Result<NodeId> {
        shape.size = shape.size.saturating_add(1);
        shape.depth += 1;
        let id = self.model.nodes.len();
        self.within(id + 1, limits::ALL_RULES_SIZE as usize, "too many match operators")?;
        self.within(shape.depth, limits::NESTING, "rules are nested too deeply")?;
        let too_large =
            "the rule has too many operators once references and counts are written out";
        self.within(shape.size as usize, limits::RULE_SIZE as usize, too_large)?;
        self.within(
            shape.loops as usize,
            limits::LOOPS_PER_RULE,
            "the rule repeats too many groups",
        )?;
        self.shapes.try_push(shape)?;
        self.model.nodes.try_push(Node { operator, loops: shape.loops })?;
        Ok(NodeId(id as u32))
    }

    /// Adds an operator that has no operands.
    pub fn leaf(&mut self, operator: Operator) -> Result<NodeId> {
        let class = if let Operator::Class(class) = operator { 1 << (class % 64) } else { 0 };
        let is = |edge| if operator == edge { Presence::Yes } else { Presence::No };
        let shape = Shape {
            has_start: is(Operator::Start),
            has_end: is(Operator::End),
            has_anchor: operator == Operator::Anchor,
            needs: Needs { all_of: class, one_of: class },
            ..Shape::default()
        };
        self.node(operator, shape)
    }

    /// Accounts for handling this many ranges of a class.
    pub fn spend_on_classes(&mut self, ranges: usize) -> Result<()> {
        self.class_work += ranges;
        self.within(self.class_work, limits::CLASS_WORK, "the classes hold too many ranges")
    }

    pub fn class(&mut self, members: CodePointSet) -> Result<NodeId> {
        let known = self.model.classes.iter().position(|class| *class == members);
        let number = known.unwrap_or(self.model.classes.len());
        self.spend_on_classes(number / 8)?;
        if known.is_none() {
            self.within(number + 1, limits::DEFINITIONS, "too many distinct classes and literals")?;
            self.model.classes.try_push(members)?;
        }
        self.leaf(Operator::Class(number as u16))
    }

    pub fn literal(&mut self, code_point: u32) -> Result<NodeId> {
        self.class(CodePointSet::range(code_point, code_point)?)
    }

    fn operands(&mut self, operands: &[NodeId]) -> Result<Span> {
        let start = self.model.operands.len();
        self.model.operands.try_extend(operands)?;
        Ok(Span::new(start, start + operands.len()))
    }

    /// Section 6.3.8 forbids these, but published tables have them among the alternatives of a choice.
    /// CORE's `^` and `$` may stand anywhere, as in any regular expression.
    fn misplaced(&mut self, edge: Presence, cause: &'static str) -> Result<()> {
        match edge {
            _ if self.model.format == Format::Core => Ok(()),
            Presence::No => Ok(()),
            Presence::InAChoice => self.warn(Problem::Doubtful, cause, &""),
            Presence::Yes => Err(self.malformed(cause)),
        }
    }

    pub fn sequence(&mut self, operands: &[NodeId]) -> Result<NodeId> {
        if let &[only] = operands {
            return Ok(only);
        }
        let mut shape = Shape::default();
        for (place, &operand) in operands.iter().enumerate() {
            let operand = self.shape(operand);
            let late_start = if place > 0 { operand.has_start } else { Presence::No };
            self.misplaced(
                late_start.max(shape.has_end),
                "the start of the label must be matched first, and its end last",
            )?;
            shape.absorb(operand);
            shape.needs.all_of |= operand.needs.all_of;
            if shape.needs.one_of == 0 {
                shape.needs.one_of = operand.needs.one_of;
            }
        }
        let operands = self.operands(operands)?;
        self.node(Operator::Sequence(operands), shape)
    }

    pub fn choice(&mut self, operands: &[NodeId]) -> Result<NodeId> {
        if let &[only] = operands {
            return Ok(only);
        }
        let mut shape = Shape { needs: Needs { all_of: !0, one_of: 0 }, ..Shape::default() };
        for &operand in operands {
            let operand = self.shape(operand);
            shape.absorb(operand);
            shape.needs.all_of &= operand.needs.all_of;
            shape.needs.one_of |= operand.needs.one_of;
        }
        shape.has_start = shape.has_start.min(Presence::InAChoice);
        shape.has_end = shape.has_end.min(Presence::InAChoice);
        if operands.iter().any(|&operand| self.shape(operand).needs.one_of == 0) {
            shape.needs.one_of = 0;
        }
        let operands = self.operands(operands)?;
        self.node(Operator::Choice(operands), shape)
    }

    pub fn repeat(&mut self, body: NodeId, count: Count) -> Result<NodeId> {
        let mut shape = self.shape(body);
        if shape.has_anchor {
            return Err(self.malformed("the anchor cannot be repeated"));
        }
        self.misplaced(
            shape.has_start.max(shape.has_end),
            "the start and the end cannot be repeated",
        )?;
        // More rounds than a label has code points can only add rounds that match nothing.
        let min = count.min.min(LABEL_LENGTH as u32 + 1);
        let max = count.max.filter(|&max| max < LABEL_LENGTH as u32);
        let copies = max.unwrap_or(min + 1);
        let one_code_point =
            matches!(self.model.operator(body), Some(Operator::Any | Operator::Class(_)));
        shape.size *= copies;
        shape.loops = shape.loops * copies + u32::from(max.is_none() && !one_code_point);
        if min == 0 {
            shape.needs = Needs::default();
        }
        self.node(Operator::Repeat { body, min: min as u8, max: max.map(|max| max as u8) }, shape)
    }

    pub fn has_anchor(&self, node: NodeId) -> bool {
        self.shape(node).has_anchor
    }

    fn rule_number(&mut self, name: &str) -> Result<u16> {
        let number = self.rule_names.intern(name, self.line)?;
        if usize::from(number) == self.model.rules.len() {
            let name = self.text(name)?;
            let (comment, needs) = (Text::default(), Needs::default());
            let (pattern, line) = (UNDEFINED, self.line);
            let rule = Rule { name, comment, pattern, line, used: false, needs, size: 0 };
            self.model.rules.try_push(rule)?;
        }
        Ok(number)
    }

    /// A test of the named rule, which may be defined later.
    pub fn condition(&mut self, name: &str, negated: bool) -> Result<Condition> {
        let rule = self.rule_number(name)?;
        self.model.rules[usize::from(rule)].used = true;
        Ok(Condition { rule, negated })
    }

    pub fn is_rule_defined(&self, name: &str) -> bool {
        self.rule_names
            .find(name)
            .is_some_and(|rule| self.model.rules[usize::from(rule)].pattern != UNDEFINED)
    }

    /// The pattern of a rule whose definition is complete, so that no rule can refer to itself.
    pub fn rule_pattern(&mut self, name: &str) -> Result<NodeId> {
        if !self.is_rule_defined(name) {
            return Err(self
                .malformed("no rule of this name is defined before this point")
                .about(name));
        }
        let rule = self.condition(name, false)?.rule;
        Ok(self.model.rules[usize::from(rule)].pattern)
    }

    pub fn define_rule(&mut self, name: &str, comment: &str, pattern: NodeId) -> Result<()> {
        let Shape { size, needs, .. } = self.shape(pattern);
        self.rules_size += size;
        self.within(
            self.rules_size as usize,
            limits::ALL_RULES_SIZE as usize,
            "the rules have too many operators",
        )?;
        let number = self.rule_number(name)?;
        let comment = self.text(comment)?;
        let rule = &mut self.model.rules[usize::from(number)];
        *rule = Rule { comment, pattern, line: self.line, needs, size, ..*rule };
        Ok(())
    }

    pub(super) fn require_rules_defined(&self) -> Result<()> {
        match self.model.rules.iter().find(|rule| rule.pattern == UNDEFINED) {
            Some(rule) => Err(Refusal::malformed(rule.line, "the rule is never defined")
                .about(self.model.text(rule.name))),
            None => Ok(()),
        }
    }
}
