//! Fingerprints: SHA-256 over a fixed spelling of a table, or of the rules for its keys.
//!
//! Registries store them, so the spelling must never change. Numbers are 32 bits, big-endian, and
//! each list follows its length.

use crate::Table;
use crate::key::{KEY_FORMAT_VERSION, KeyRules};
use crate::model::{Condition, Entry, Mapping, Model, NodeId, Operator, Quantifier, Types};
use core::fmt;
use sha2::{Digest, Sha256};

/// A SHA-256 digest, shown as 64 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(pub [u8; 32]);

impl Fingerprint {
    /// Its hexadecimal digits, in lower case.
    #[must_use]
    pub fn digits(&self) -> [u8; 64] {
        core::array::from_fn(|at| {
            let shift = if at % 2 == 0 { 4 } else { 0 };
            b"0123456789abcdef"[usize::from(self.0[at / 2 % 32] >> shift & 15)]
        })
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(str::from_utf8(&self.digits()).unwrap_or_default())
    }
}

/// Stands for something absent, and ends a list whose length is not known beforehand.
const NONE: u32 = u32::MAX;

struct Spelling(Sha256);

impl Spelling {
    fn new(subject: &str) -> Self {
        let mut spelling = Self(Sha256::new());
        spelling.text(subject);
        spelling
    }

    fn number(&mut self, number: u32) {
        self.0.update(number.to_be_bytes());
    }

    fn numbers(&mut self, numbers: &[u32]) {
        self.number(numbers.len() as u32);
        numbers.iter().for_each(|&number| self.number(number));
    }

    fn text(&mut self, text: &str) {
        self.number(text.len() as u32);
        self.0.update(text);
    }

    fn condition(&mut self, condition: Option<Condition>) {
        self.number(condition.map_or(NONE, |it| u32::from(it.rule) * 2 + u32::from(it.negated)));
    }

    fn types(&mut self, model: &Model, types: Types) {
        model.type_names(types).for_each(|name| self.text(name));
        self.number(NONE);
    }

    fn mappings(&mut self, model: &Model, mappings: &[Mapping]) {
        self.number(mappings.len() as u32);
        for mapping in mappings {
            self.numbers(model.target(mapping));
            self.types(model, mapping.types);
            self.condition(mapping.context);
        }
    }

    fn entry(&mut self, model: &Model, source: &[u32], entry: &Entry) {
        self.numbers(source);
        self.condition(entry.context);
        self.condition(entry.second_context);
        self.mappings(model, model.mappings(entry));
        self.mappings(model, model.index_choices(entry));
    }

    fn pattern(&mut self, model: &Model, node: NodeId) {
        match model.operator(node) {
            Some(Operator::Any) => self.number(0),
            Some(Operator::Start) => self.number(1),
            Some(Operator::End) => self.number(2),
            Some(Operator::Anchor) => self.number(3),
            Some(Operator::Focus) => self.number(4),
            Some(Operator::Class(class)) => {
                self.number(5);
                self.numbers(
                    model.classes.get(usize::from(class)).map_or(&[], |class| class.edges()),
                );
            }
            Some(operator @ (Operator::Sequence(operands) | Operator::Choice(operands))) => {
                self.number(if matches!(operator, Operator::Sequence(_)) { 6 } else { 7 });
                self.number(operands.len);
                model.operands(operands).iter().for_each(|&operand| self.pattern(model, operand));
            }
            Some(Operator::Repeat { body, min, max }) => {
                self.number(8);
                self.numbers(&[min.into(), max.map_or(NONE, u32::from)]);
                self.pattern(model, body);
            }
            None => {}
        }
    }

    fn finish(self) -> Fingerprint {
        Fingerprint(self.0.finalize().into())
    }
}

impl Table {
    /// A digest of all that decides this table's answers. Comments and layout play no part.
    #[must_use]
    pub fn fingerprint(&self) -> Fingerprint {
        of_table(self)
    }
}

fn of_table(table: &Table) -> Fingerprint {
    let Table { model, repertoire, .. } = table;
    let mut spelling = Spelling::new("idnaprops table 1");
    repertoire
        .singles(model)
        .for_each(|(code_point, entry)| spelling.entry(model, &[code_point], entry));
    repertoire.sequences(model).for_each(|entry| spelling.entry(model, model.source(entry), entry));
    spelling.number(NONE);
    model.rules.iter().for_each(|rule| spelling.pattern(model, rule.pattern));
    spelling.number(NONE);
    for action in &model.actions {
        spelling.text(model.text(action.disposition));
        spelling.condition(action.condition);
        spelling
            .text(action.trigger.map_or("", |(quantifier, _)| Quantifier::attribute(quantifier)));
        spelling.types(model, action.trigger.map_or(Types::NONE, |(_, types)| types));
    }
    // Only such tables spell this, so that all others keep the fingerprint of release 1.0.
    if model.has_unlisted_variants {
        spelling.text("unlisted variants");
    }
    spelling.finish()
}

pub(crate) fn of_keys(rules: &KeyRules) -> Fingerprint {
    let mut spelling = Spelling::new("idnaprops key");
    spelling.number(KEY_FORMAT_VERSION);
    rules.replacements().for_each(|(from, to)| spelling.numbers(&[from, to]));
    spelling.number(NONE);
    rules.dropped().for_each(|letter| spelling.number(letter));
    spelling.number(NONE);
    for (from, to) in rules.rewrites() {
        spelling.numbers(from);
        spelling.numbers(to);
    }
    spelling.finish()
}

/// Over the digits of the parts, as the pins of the PostgreSQL extension 1.0 were made. A zone
/// without policies has no numbers for them.
pub(crate) fn of_zone(
    rules: &KeyRules,
    tables: &[&Table],
    policies: impl Iterator<Item = [u32; 2]>,
) -> Fingerprint {
    let mut spelling = Spelling(Sha256::new());
    spelling.0.update(of_keys(rules).digits());
    tables.iter().for_each(|table| spelling.0.update(of_table(table).digits()));
    policies.for_each(|numbers| spelling.numbers(&numbers));
    spelling.finish()
}
