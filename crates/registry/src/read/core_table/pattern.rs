//! The pattern language of CORE's tables (their section 2).

use super::listed::{JOINING_CLASSES, Listed};
use crate::build::{Builder, Count};
use crate::diagnostic::{Problem, Result, UPlus};
use crate::limits::NESTING;
use crate::memory::TryGrow;
use crate::model::{CodePointSet, NodeId, Operator};
use crate::read::notation::{after_u_plus, cut, take, take_code_point};
use alloc::vec::Vec;

pub(super) const ZERO_WIDTH_NON_JOINER: u32 = 0x200C;
/// The zeros of the digit classes `{1}`, `{2}` and `{3}`.
const ZEROS: [u32; 3] = [0x0030, 0x0660, 0x06F0];

pub(super) fn parse(text: &str, repertoire: &[Listed], builder: &mut Builder) -> Result<NodeId> {
    let mut parser = Parser { rest: text, repertoire, builder };
    let pattern = parser.alternatives(0)?;
    match parser.rest {
        "" => Ok(pattern),
        rest => {
            Err(parser.builder.malformed("a parenthesis closes that was never opened").about(rest))
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    repertoire: &'a [Listed],
    builder: &'a mut Builder,
}

impl Parser<'_> {
    fn take(&mut self, mark: &str) -> bool {
        take(&mut self.rest, mark)
    }

    fn alternatives(&mut self, depth: usize) -> Result<NodeId> {
        self.builder.within(depth, NESTING, "groups are nested too deeply")?;
        let mut alternatives = Vec::new();
        loop {
            let mut items = Vec::new();
            while items.is_empty() || !(self.rest.is_empty() || self.rest.starts_with(['|', ')'])) {
                let mut item = self.atom(depth)?;
                if self.take("*") {
                    item = self.builder.repeat(item, Count { min: 0, max: None })?;
                }
                items.try_push(item)?;
            }
            alternatives.try_push(self.builder.sequence(&items)?)?;
            if !self.take("|") {
                return self.builder.choice(&alternatives);
            }
        }
    }

    fn atom(&mut self, depth: usize) -> Result<NodeId> {
        for (mark, operator) in [(".", Operator::Any), ("^", Operator::Start), ("$", Operator::End)]
        {
            if self.take(mark) {
                return self.builder.leaf(operator);
            }
        }
        if self.take("(") {
            let group = self.alternatives(depth + 1)?;
            let closed = self.take(")");
            closed.then_some(group).ok_or_else(|| self.builder.malformed("a group is never closed"))
        } else if self.take("{") {
            self.class()
        } else if self.take("ZWNJ") {
            self.builder.literal(ZERO_WIDTH_NON_JOINER)
        } else if after_u_plus(self.rest).is_some() {
            let code_point = take_code_point(&mut self.rest, self.builder.line)?;
            self.builder.spend_on_classes(self.repertoire.len() / 16)?;
            if !self.repertoire.iter().any(|listed| listed.code_point == code_point) {
                let cause = "the pattern names a code point that the table does not list";
                self.builder.warn(Problem::Doubtful, cause, &UPlus(code_point))?;
            }
            self.builder.literal(code_point)
        } else {
            let cause = "expected U+XXXX, ZWNJ, a {class}, a (group), a dot, ^ or $";
            Err(self.builder.malformed(cause).about(self.rest))
        }
    }

    /// The union of the classes that are named up to the closing brace.
    fn class(&mut self) -> Result<NodeId> {
        let is_class = |name: char| JOINING_CLASSES.contains(&name) || ('1'..='3').contains(&name);
        let is_union = |names: &str| (1..=8).contains(&names.len()) && names.chars().all(is_class);
        let Some((names, rest)) = cut(self.rest, '}').filter(|(names, _)| is_union(names)) else {
            let cause = "a class is some of L, R, D, U, T, 1, 2 and 3 between braces";
            return Err(self.builder.malformed(cause).about(self.rest));
        };
        self.rest = rest;
        self.builder.spend_on_classes(self.repertoire.len())?;
        let mut ranges = Vec::new();
        let is_named = |class: char| names.contains(class);
        for listed in self.repertoire.iter().filter(|listed| is_named(listed.joining_class)) {
            ranges.try_push((listed.code_point, listed.code_point))?;
        }
        for (_, zero) in ('1'..).zip(ZEROS).filter(|&(name, _)| is_named(name)) {
            ranges.try_push((zero, zero + 9))?;
        }
        self.builder.class(CodePointSet::from_ranges(&mut ranges)?)
    }
}
