//! Which rule of the new table is which of the old, and how they differ.

use std::rc::Rc;

use hashbrown::HashMap;
use idnaprops_registry::model::{Condition, Format, Model};

use super::difference::{Difference, Part, Stated};
use super::pattern::Pattern;
use crate::ranges;

/// A condition in a form that is equal in both tables if it tests the same rule in the same way.
pub(super) type Test = Option<(usize, bool)>;

/// The rules of both tables. Each array has the old table first.
pub(super) struct Rules<'a> {
    models: [&'a Model; 2],
    patterns: [Vec<Pattern>; 2],
    /// One number for the rules that have one pattern, or that are two editions of one rule.
    identities: [Vec<usize>; 2],
    /// The rules that were edited, each by its place in the two tables.
    edited: Vec<[usize; 2]>,
}

impl<'a> Rules<'a> {
    pub fn new(models: [&'a Model; 2]) -> Self {
        // A property's class grows with each Unicode version, mostly where no table looks.
        let listed = ranges::listed(models);
        let patterns = models.map(|model| {
            let within = model.classes.iter().map(|it| &ranges::of_class(it) & &listed);
            let classes: Vec<_> = within.map(Rc::new).collect();
            Vec::from_iter(model.rules.iter().map(|it| Pattern::new(model, &classes, it.pattern)))
        });
        let mut numbers = HashMap::new();
        let identities = patterns.each_ref().map(|patterns| {
            let number = |pattern| {
                let next = numbers.len();
                *numbers.entry(pattern).or_insert(next)
            };
            patterns.iter().map(number).collect()
        });
        let unused_number = numbers.len();
        drop(numbers);
        let mut rules = Self { models, patterns, identities, edited: Vec::new() };
        rules.find_edited(unused_number);
        rules
    }

    /// A rule was edited if it keeps its name and not its pattern. CORE's rules are named by their
    /// place, so there the name counts only if neither pattern has just moved.
    fn find_edited(&mut self, unused_number: usize) {
        let names_are_given = self.models.iter().all(|model| model.format == Format::Lgr);
        let by_name: HashMap<_, _> =
            (0..self.patterns[0].len()).map(|old| (self.name(0, old), old)).collect();
        let is_edited = |&[old, new]: &[usize; 2]| {
            self.identities[0][old] != self.identities[1][new]
                && (names_are_given || self.is_alone(0, old) && self.is_alone(1, new))
        };
        let namesakes = (0..self.patterns[1].len())
            .filter_map(|new| Some([*by_name.get(self.name(1, new))?, new]));
        self.edited = namesakes.filter(is_edited).collect();
        for (number, &[old, new]) in (unused_number..).zip(&self.edited) {
            (self.identities[0][old], self.identities[1][new]) = (number, number);
        }
    }

    fn name(&self, side: usize, rule: usize) -> &'a str {
        self.models[side].text(self.models[side].rules[rule].name)
    }

    /// Whether the other table has no such rule.
    fn is_alone(&self, side: usize, rule: usize) -> bool {
        !self.identities[1 - side].contains(&self.identities[side][rule])
    }

    pub fn test(&self, side: usize, condition: Option<Condition>) -> Test {
        condition.map(|it| (self.identities[side][usize::from(it.rule)], it.negated))
    }

    /// The condition in words, with a space before it; empty if there is none.
    pub fn words(&self, side: usize, condition: Option<Condition>) -> String {
        let Some(Condition { rule, negated }) = condition else { return String::new() };
        format!(" {} {}", if negated { "unless" } else { "when" }, self.name(side, rule.into()))
    }

    pub fn differences(&self) -> Vec<Difference> {
        let stated = |side: usize, rule: usize| {
            let line = self.models[side].rules[rule].line;
            Some(Stated { line, text: self.patterns[side][rule].to_string() })
        };
        let mut found = Vec::new();
        for side in 0..2 {
            for rule in (0..self.patterns[side].len()).filter(|&it| self.is_alone(side, it)) {
                let mut sides = [None, None];
                sides[side] = stated(side, rule);
                found.push(Difference::new(Part::Rule, self.name(side, rule).into(), sides));
            }
        }
        for &[old, new] in &self.edited {
            let sides = [stated(0, old), stated(1, new)];
            found.push(Difference {
                detail: class_changes(&self.patterns[0][old], &self.patterns[1][new]),
                ..Difference::new(Part::Rule, self.name(1, new).into(), sides)
            });
        }
        found
    }
}

/// What the classes of a rule gain and lose, if nothing else in it changed.
fn class_changes(old: &Pattern, new: &Pattern) -> Option<String> {
    let mut pairs = Vec::new();
    old.pair_classes(new, &mut pairs).then_some(())?;
    pairs.sort_unstable();
    pairs.dedup();
    let describe = |&[old, new]: &[&ranges::Ranges; 2]| {
        let changes =
            [("gains", ranges::difference(new, old)), ("loses", ranges::difference(old, new))];
        let changes = changes.iter().filter(|(_, members)| !members.is_empty());
        let words: Vec<_> =
            changes.map(|(verb, members)| format!("{verb} {}", ranges::spelled(members))).collect();
        format!("a class {}", words.join(", and "))
    };
    Some(pairs.iter().map(describe).collect::<Vec<_>>().join("; "))
}
