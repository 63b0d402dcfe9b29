//! RFC 7940 sections 6 and 7: classes, rules and actions.

use hashbrown::{HashMap, HashSet};
use idnaprops_registry::model::{Action, CodePointSet, Condition, Model, NodeId, Operator};

use super::remarks::Remarks;
use super::vocabulary::Vocabulary;
use super::xml::{Element, hexadecimal};

/// ICANN's type for the reflexive mapping of a code point that may stand only in variants.
pub(super) const UNLISTED: &str = "out-of-repertoire-var";

/// The names of the rules and classes in the XML, where they are IDs and must all differ.
pub(super) struct Names {
    rules: Vec<String>,
    classes: Vec<String>,
}

/// Whether every edition of XML takes this as a name without a colon.
pub(super) fn is_plain_name(name: &str) -> bool {
    name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && name.chars().all(|it| it.is_ascii_alphanumeric() || "-_.".contains(it))
}

impl Names {
    pub fn new(model: &Model, remarks: &mut Remarks) -> Self {
        let taken: HashSet<&str> = model.rules.iter().map(|rule| model.text(rule.name)).collect();
        let fresh = |stem: &'static str| {
            (1..)
                .map(move |number| format!("{stem}-{number}"))
                .filter(|it| !taken.contains(it.as_str()))
        };
        let mut spare = fresh("rule");
        let rules = model.rules.iter().map(|rule| match model.text(rule.name) {
            name if is_plain_name(name) => name.into(),
            name => {
                let new = spare.next().unwrap_or_default();
                remarks
                    .note(rule.line, format!("rule {name} becomes {new}, a name that XML allows"));
                new
            }
        });
        Self { rules: rules.collect(), classes: fresh("class").take(model.classes.len()).collect() }
    }

    /// Adds the first attribute for a rule that must match, or the second for one that must not.
    pub fn test(
        &self,
        element: Element,
        attributes: [&'static str; 2],
        condition: Option<Condition>,
    ) -> Element {
        let Some(Condition { rule, negated }) = condition else { return element };
        element.with(attributes[usize::from(negated)], &self.rules[usize::from(rule)])
    }
}

pub(super) fn section(
    model: &Model,
    vocabulary: Vocabulary,
    names: &Names,
    remarks: &mut Remarks,
) -> Element {
    let mut writer = Writer { model, names, defined: HashMap::new(), classes: Vec::new() };
    // A rule may refer only to earlier ones, and operands sort before their operator.
    let mut rules: Vec<_> = model.rules.iter().zip(&names.rules).collect();
    rules.sort_by_key(|(rule, _)| (rule.pattern, rule.line));
    let mut elements = Vec::new();
    for (rule, name) in rules {
        let element = Element::new("rule")
            .with("name", name)
            .with_any("comment", remarks.legible(rule.line, model.text(rule.comment)));
        elements.push(element.holding(writer.content(rule.pattern)));
        writer.defined.entry(rule.pattern).or_insert(name);
    }
    if model.has_unlisted_variants {
        elements.push(Element::new("action").with("disp", "invalid").with("any-variant", UNLISTED));
    }
    let actions = model.actions.iter().filter(|action| !action.is_default);
    elements.extend(actions.filter_map(|it| action(model, it, vocabulary, names, remarks)));

    writer.classes.sort_unstable();
    writer.classes.dedup();
    let classes = writer
        .classes
        .iter()
        .map(|&number| class(&model.classes[number]).with("name", &names.classes[number]));
    Element::new("rules").holding(classes).holding(elements)
}

fn action(
    model: &Model,
    action: &Action,
    vocabulary: Vocabulary,
    names: &Names,
    remarks: &mut Remarks,
) -> Option<Element> {
    let element =
        Element::new("action").with("disp", vocabulary.translate(model.text(action.disposition)));
    let mut element = names.test(element, ["match", "not-match"], action.condition);
    if let Some((quantifier, types)) = action.trigger {
        let types: Vec<_> = model.type_names(types).collect();
        if types.is_empty() {
            remarks.note(action.line, "no mapping has a type of this action; it is left out");
            return None;
        }
        element = element.with(quantifier.attribute(), types.join(" "));
    }
    Some(element.with_any("comment", remarks.legible(action.line, model.text(action.comment))))
}

fn class(members: &CodePointSet) -> Element {
    let spell = |(first, last): (u32, u32)| match first == last {
        true => format!("{first:04X}"),
        false => format!("{first:04X}-{last:04X}"),
    };
    let ranges: Vec<_> = members.ranges().map(spell).collect();
    if ranges.is_empty() {
        // The schema has no empty list.
        return Element::new("difference")
            .holding(["002D"; 2].map(|it| Element::new("class").saying(it)));
    }
    Element::new("class").saying(ranges.join(" "))
}

struct Writer<'a> {
    model: &'a Model,
    names: &'a Names,
    /// The patterns of the rules written so far.
    defined: HashMap<NodeId, &'a str>,
    /// The classes referred to so far.
    classes: Vec<usize>,
}

impl Writer<'_> {
    /// The operators that `node` matches in turn, unless it is written as a reference.
    fn steps(&self, node: NodeId) -> Vec<NodeId> {
        let is_written = |&it: &NodeId| self.model.operator(it) != Some(Operator::Focus);
        match self.model.operator(node).filter(|_| !self.defined.contains_key(&node)) {
            Some(Operator::Sequence(operands)) => {
                self.model.operands(operands).iter().copied().filter(is_written).collect()
            }
            _ => vec![node],
        }
    }

    fn anchor_among(&self, steps: &[NodeId]) -> Option<usize> {
        steps.iter().position(|&step| self.model.operator(step) == Some(Operator::Anchor))
    }

    /// The children of a `rule` that matches what `node` does (sections 6.3.2 and 6.4.2).
    fn content(&mut self, node: NodeId) -> Vec<Element> {
        let steps = self.steps(node);
        let Some(anchor) = self.anchor_among(&steps) else { return self.operators(&steps) };
        let behind = self.look("look-behind", &steps[..anchor]);
        let ahead = self.look("look-ahead", &steps[anchor + 1..]);
        [behind, Some(Element::new("anchor")), ahead].into_iter().flatten().collect()
    }

    fn look(&mut self, name: &'static str, steps: &[NodeId]) -> Option<Element> {
        let steps = if let [only] = *steps { self.steps(only) } else { steps.into() };
        (!steps.is_empty()).then(|| Element::new(name).holding(self.operators(&steps)))
    }

    fn operators(&mut self, nodes: &[NodeId]) -> Vec<Element> {
        nodes.iter().map(|&node| self.operator(node)).collect()
    }

    fn operator(&mut self, node: NodeId) -> Element {
        if let Some(&name) = self.defined.get(&node) {
            return Element::new("rule").with("by-ref", name);
        }
        match self.model.operator(node) {
            Some(Operator::Any) => Element::new("any"),
            Some(Operator::Start) => Element::new("start"),
            Some(Operator::End) => Element::new("end"),
            Some(Operator::Class(class)) => self.class(class.into()),
            Some(Operator::Choice(operands)) => {
                Element::new("choice").holding(self.operators(self.model.operands(operands)))
            }
            Some(Operator::Repeat { body, min, max }) => {
                let count = match max {
                    None => format!("{min}+"),
                    Some(max) if max == min => min.to_string(),
                    Some(max) => format!("{min}:{max}"),
                };
                let element = match self.model.operator(body) {
                    // An element has room for one count.
                    Some(Operator::Repeat { .. }) => {
                        Element::new("rule").holding([self.operator(body)])
                    }
                    _ => self.operator(body),
                };
                element.with("count", count)
            }
            Some(Operator::Sequence(_) | Operator::Anchor) => {
                Element::new("rule").holding(self.content(node))
            }
            Some(Operator::Focus) | None => Element::new("rule"),
        }
    }

    fn class(&mut self, number: usize) -> Element {
        let mut ranges = self.model.classes[number].ranges();
        match (ranges.next(), ranges.next()) {
            (Some((first, last)), None) if first == last => {
                Element::new("char").with("cp", hexadecimal(&[first]))
            }
            _ => {
                self.classes.push(number);
                Element::new("class").with("by-ref", &self.names.classes[number])
            }
        }
    }
}
