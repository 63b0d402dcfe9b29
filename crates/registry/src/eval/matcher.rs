//! Matching rules against a label (RFC 7940 sections 6.3 and 6.4).
//!
//! An operator maps the set of positions where it may start to the set where it may end, so all
//! ways of matching advance together and nothing backtracks. A loop remembers the positions that
//! it has tried; its body therefore runs at most 64 times in all, however deeply loops nest.

use crate::Table;
use crate::limits::LOOPS_PER_RULE;
use crate::model::{Condition, NodeId, Operator, Rule};
use crate::positions::{bit, members};

/// A label, or the start of one, prepared for matching.
pub(super) struct Subject<'a> {
    pub table: &'a Table,
    pub code_points: &'a [u32],
    /// Whether more code points may follow.
    pub is_prefix: bool,
    /// The classes that occur, each as bit (its number mod 64).
    present: u64,
    /// Where each of the first 64 classes occurs. Few tables have more.
    occurrences: [u64; 64],
}

/// Where an anchor may start, and how many code points it covers.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    starts: u64,
    len: u32,
}

impl Anchor {
    /// For rules on the whole label: an anchor matches nowhere, and a focus anywhere.
    pub const NONE: Self = Self { starts: !0, len: 0 };

    #[inline]
    pub fn at(position: usize, len: u32) -> Self {
        Self { starts: bit(position), len }
    }
}

impl<'a> Subject<'a> {
    #[inline]
    pub fn new(table: &'a Table, code_points: &'a [u32], is_prefix: bool) -> Self {
        let mut subject = Self { table, code_points, is_prefix, present: 0, occurrences: [0; 64] };
        for (position, &code_point) in code_points.iter().enumerate() {
            let Some((&first, more)) = table.classes.of(code_point).split_first() else { break };
            subject.present |= more.iter().fold(first, |folded, word| folded | word);
            for class in members(first) {
                subject.occurrences[class % 64] |= bit(position);
            }
        }
        subject
    }

    #[inline]
    fn occurrences(&self, class: u16) -> u64 {
        let class = usize::from(class);
        self.occurrences.get(class).copied().unwrap_or_else(|| self.search_for(class))
    }

    /// Few tables have so many classes, so this stays out of the callers' loops.
    #[inline(never)]
    fn search_for(&self, class: usize) -> u64 {
        if self.present & bit(class) == 0 {
            return 0;
        }
        let holds = |&code_point: &u32| {
            self.table
                .classes
                .of(code_point)
                .get(class / 64)
                .is_some_and(|word| word & bit(class) != 0)
        };
        self.code_points
            .iter()
            .rev()
            .fold(0, |found, code_point| found << 1 | u64::from(holds(code_point)))
    }

    /// Whether a condition is met. For a prefix: whether it is met whatever follows.
    #[inline]
    pub fn meets(&self, condition: Option<Condition>, anchor: Anchor) -> bool {
        let Some(condition) = condition else { return true };
        let Some(rule) = self.table.model.rule(condition) else { return false };
        let is_optimistic = self.is_prefix && condition.negated;
        (self.match_ends(rule, anchor, is_optimistic) != 0) != condition.negated
    }

    /// Whether a condition fails. For a prefix: whether it fails whatever follows.
    pub fn fails(&self, condition: Option<Condition>, anchor: Anchor) -> bool {
        condition
            .is_some_and(|it| self.meets(Some(Condition { negated: !it.negated, ..it }), anchor))
    }

    /// The position of the code point to report for a match of the whole-label rule.
    pub fn locate(&self, rule: &Rule) -> Option<usize> {
        let ends = |anchor| self.match_ends(rule, anchor, false);
        let has_focus = ends(Anchor { starts: 0, len: 0 }) == 0;
        if has_focus {
            (0..self.code_points.len()).find(|&position| ends(Anchor::at(position, 0)) != 0)
        } else {
            members(ends(Anchor::NONE)).next()?.checked_sub(1)
        }
    }

    /// Where matches of the rule end. If `is_optimistic`, whatever follows a prefix is taken to match.
    #[inline]
    fn match_ends(&self, rule: &Rule, anchor: Anchor, is_optimistic: bool) -> u64 {
        let lacking = rule.needs.all_of & !self.present != 0
            || (rule.needs.one_of != 0 && rule.needs.one_of & self.present == 0);
        if lacking && !is_optimistic { 0 } else { self.run(rule.pattern, anchor, is_optimistic) }
    }

    fn run(&self, pattern: NodeId, anchor: Anchor, is_optimistic: bool) -> u64 {
        let last = bit(self.code_points.len());
        let end = if self.is_prefix && !is_optimistic { 0 } else { last };
        let beyond = if is_optimistic { last } else { 0 };
        let run = Run { subject: self, anchor, inside: last - 1, end, beyond };
        let anywhere = last | (last - 1);
        if run.loops(pattern) == 0 {
            run.advance(pattern, anywhere, &mut [])
        } else {
            run.advance(pattern, anywhere, &mut [0; LOOPS_PER_RULE])
        }
    }
}

/// One match of one rule.
struct Run<'a> {
    subject: &'a Subject<'a>,
    anchor: Anchor,
    /// The positions that have a code point.
    inside: u64,
    /// Where the label may end.
    end: u64,
    /// The position that stands for all that follows a prefix, where any code point matches.
    beyond: u64,
}

impl Run<'_> {
    #[inline]
    fn loops(&self, node: NodeId) -> usize {
        self.subject.table.model.nodes.get(node.0 as usize).map_or(0, |node| node.loops as usize)
    }

    /// Takes the memory of `node`'s loops off the front of `tried`.
    #[inline]
    fn claim<'t>(&self, node: NodeId, tried: &mut &'t mut [u64]) -> &'t mut [u64] {
        if tried.is_empty() {
            return &mut [];
        }
        tried.split_off_mut(..self.loops(node)).unwrap_or_default()
    }

    /// Where `node` can end if it starts at one of `from`. Recursion stops at `limits::NESTING`.
    #[inline]
    fn advance(&self, node: NodeId, from: u64, tried: &mut [u64]) -> u64 {
        let step = |matching: u64| (from & matching) << 1 | from & self.beyond;
        match self.subject.table.model.operator(node) {
            Some(Operator::Class(class)) => step(self.subject.occurrences(class)),
            Some(Operator::Any) => step(self.inside),
            Some(Operator::Start) => from & 1,
            Some(Operator::End) => from & self.end,
            Some(Operator::Anchor) if self.anchor.len == 0 => 0,
            Some(Operator::Anchor | Operator::Focus) => {
                (from & self.anchor.starts).wrapping_shl(self.anchor.len)
            }
            Some(compound) => self.advance_compound(compound, from, tried),
            None => 0,
        }
    }

    /// This is the recursive part. Keeping it out of line lets the simple operators be inlined.
    #[inline(never)]
    fn advance_compound(&self, operator: Operator, from: u64, mut tried: &mut [u64]) -> u64 {
        let model = &self.subject.table.model;
        match operator {
            Operator::Sequence(operands) => {
                let mut reached = from;
                for &operand in model.operands(operands) {
                    if reached == 0 {
                        break;
                    }
                    reached = self.advance(operand, reached, self.claim(operand, &mut tried));
                }
                reached
            }
            Operator::Choice(operands) => {
                model.operands(operands).iter().fold(0, |reached, &operand| {
                    reached | self.advance(operand, from, self.claim(operand, &mut tried))
                })
            }
            Operator::Repeat { body, min, max } => {
                let (mut reached, mut enough) = (from, 0);
                for round in 0..max.unwrap_or(min) {
                    enough |= if round >= min { reached } else { 0 };
                    reached = self.advance(body, reached, self.claim(body, &mut tried));
                }
                if max.is_some() { enough | reached } else { self.star(body, reached, tried) }
            }
            _ => 0,
        }
    }

    fn star(&self, body: NodeId, from: u64, tried: &mut [u64]) -> u64 {
        // Adding a start to a run of matching positions carries through to the end of the run.
        let through = |matching: u64| from | ((from & matching).wrapping_add(matching) ^ matching);
        match self.subject.table.model.operator(body) {
            Some(Operator::Any) => return through(self.inside),
            Some(Operator::Class(class)) => return through(self.subject.occurrences(class)),
            _ => {}
        }
        let Some((own, inner)) = tried.split_first_mut() else { return 0 };
        let (mut reached, mut fresh) = (0, from & !*own);
        while fresh != 0 {
            *own |= fresh;
            reached |= fresh;
            fresh = self.advance(body, fresh, inner) & !*own;
        }
        reached
    }
}
