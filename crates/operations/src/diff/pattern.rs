//! A rule's pattern in one form for every format, so that equal patterns compare equal.

use std::fmt;
use std::rc::Rc;

use idnaprops_registry::model::{Model, NodeId, Operator};

use crate::ranges::{self, Ranges};

/// A match operator with its references written out. Groups that change nothing are dissolved.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Pattern {
    /// `any`, `start`, `end` or `anchor`.
    Word(&'static str),
    Class(Rc<Ranges>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, u8, Option<u8>),
}

impl Pattern {
    /// `classes` stand in for those of the model.
    pub fn new(model: &Model, classes: &[Rc<Ranges>], node: NodeId) -> Self {
        let each =
            |operands| model.operands(operands).iter().map(|&it| Self::new(model, classes, it));
        match model.operator(node) {
            Some(Operator::Any) => Self::Word("any"),
            Some(Operator::Start) => Self::Word("start"),
            Some(Operator::End) => Self::Word("end"),
            Some(Operator::Anchor) => Self::Word("anchor"),
            Some(Operator::Focus) | None => Self::Sequence(Vec::new()),
            Some(Operator::Class(class)) => Self::Class(classes[usize::from(class)].clone()),
            Some(Operator::Sequence(operands)) => Self::sequence(each(operands)),
            Some(Operator::Choice(operands)) => Self::choice(each(operands)),
            Some(Operator::Repeat { body, min: 1, max: Some(1) }) => {
                Self::new(model, classes, body)
            }
            Some(Operator::Repeat { body, min, max }) => {
                Self::Repeat(Box::new(Self::new(model, classes, body)), min, max)
            }
        }
    }

    fn sequence(operands: impl Iterator<Item = Self>) -> Self {
        let steps = operands.flat_map(|operand| match operand {
            Self::Sequence(steps) => steps,
            step => vec![step],
        });
        Self::group(steps.collect(), Self::Sequence)
    }

    /// The alternatives are sorted, and those that are classes become one.
    fn choice(operands: impl Iterator<Item = Self>) -> Self {
        let (mut members, mut alternatives) = (None::<Ranges>, Vec::new());
        for alternative in operands.flat_map(|operand| match operand {
            Self::Choice(alternatives) => alternatives,
            alternative => vec![alternative],
        }) {
            match alternative {
                Self::Class(class) => members.get_or_insert_default().extend(class.iter().cloned()),
                other => alternatives.push(other),
            }
        }
        alternatives.extend(members.map(|it| Self::Class(Rc::new(it))));
        alternatives.sort_unstable();
        alternatives.dedup();
        Self::group(alternatives, Self::Choice)
    }

    fn group(operands: Vec<Self>, make: fn(Vec<Self>) -> Self) -> Self {
        <[Self; 1]>::try_from(operands).map_or_else(make, |[only]| only)
    }

    /// Whether `new` differs only in its classes. If so, those that differ are added to `pairs`.
    pub fn pair_classes<'a>(&'a self, new: &'a Self, pairs: &mut Vec<[&'a Ranges; 2]>) -> bool {
        match (self, new) {
            (Self::Class(old), Self::Class(new)) => {
                pairs.extend((old != new).then_some([&**old, &**new]));
                true
            }
            (Self::Sequence(old), Self::Sequence(new)) | (Self::Choice(old), Self::Choice(new)) => {
                old.len() == new.len() && old.iter().zip(new).all(|(a, b)| a.pair_classes(b, pairs))
            }
            (Self::Repeat(old, a, b), Self::Repeat(new, c, d)) => {
                (a, b) == (c, d) && old.pair_classes(new, pairs)
            }
            _ => self == new,
        }
    }
}

/// Much like a regular expression: `start [U+0030..U+0039] (any U+002D){0,}`.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |operands: &[Self], separator| {
            operands.iter().map(Self::to_string).collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Word(word) => f.write_str(word),
            Self::Class(class) => match class.first().zip(class.last()) {
                Some((first, last)) if first.start() == last.end() => {
                    f.write_str(&ranges::spelled(class))
                }
                _ => write!(f, "[{}]", ranges::spelled(class)),
            },
            Self::Sequence(steps) if steps.is_empty() => f.write_str("()"),
            Self::Sequence(steps) => f.write_str(&joined(steps, " ")),
            Self::Choice(alternatives) => write!(f, "({})", joined(alternatives, " | ")),
            Self::Repeat(body, min, max) => {
                let max = max.map(|max| max.to_string()).unwrap_or_default();
                match **body {
                    Self::Sequence(_) | Self::Repeat(..) => write!(f, "({body}){{{min},{max}}}"),
                    _ => write!(f, "{body}{{{min},{max}}}"),
                }
            }
        }
    }
}
