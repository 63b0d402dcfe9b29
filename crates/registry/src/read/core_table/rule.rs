//! The rules of CORE's tables (their sections 3 and 4), as actions and conditional mappings.

use super::{listed::Listed, pattern};
use crate::build::Builder;
use crate::diagnostic::Result;
use crate::memory::{TryGrow, numbered};
use crate::model::{Action, CodePointSet, Condition, Mapping, NodeId, Operator, Span, Text, Types};
use crate::read::notation::{Line, cut, take, take_code_point};
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Comment,
    LookBehind,
    Pattern,
    LookAhead,
    Action,
    Index,
    Variants,
}

const FIELDS: [(&str, Field); 7] = [
    ("Comment", Field::Comment),
    ("Look-behind", Field::LookBehind),
    ("Pattern", Field::Pattern),
    ("Look-ahead", Field::LookAhead),
    ("Action", Field::Action),
    ("Index", Field::Index),
    ("Variants", Field::Variants),
];

impl Field {
    /// The field that a line sets, and its value.
    pub fn of<'a>(line: &Line<'a>) -> Option<(Self, &'a str)> {
        let (name, value) = cut(line.data, ':')?;
        match FIELDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?.1 {
            Self::Comment => Some((Self::Comment, cut(line.whole, ':')?.1)),
            field => Some((field, value)),
        }
    }

    /// Refuses prose or a comment into which the line of a field has run.
    pub fn refuse_any_in(prose: &str, builder: &Builder) -> Result<()> {
        let ends_in_a_name = |text: &str| FIELDS.iter().any(|(name, _)| text.ends_with(name));
        if prose.match_indices(':').any(|(colon, _)| ends_in_a_name(&prose[..colon])) {
            return Err(builder
                .malformed("each field of a rule needs a line of its own")
                .about(prose));
        }
        Ok(())
    }

    /// Refuses prose that is a name and then a field's value: dropping it would change a rule.
    pub fn refuse_misspelt(prose: &str, builder: &Builder) -> Result<()> {
        let (name, value) = cut(prose, ':').or_else(|| cut(prose, ' ')).unwrap_or_default();
        let is_pattern = value.bytes().all(|byte| byte == b'u' || !matches!(byte, b'g'..=b'z'))
            && ["U+", "u+", "ZWNJ", "{", "(", "^", "$", "."].iter().any(|it| value.starts_with(it));
        let is_named = name.bytes().next().is_some_and(|first| first.is_ascii_alphabetic());
        if is_named && (is_pattern || value.eq_ignore_ascii_case("reject")) {
            return Err(builder.malformed("a field's name or colon is damaged").about(prose));
        }
        Ok(())
    }
}

/// The fields of the rule being read, each with its line.
#[derive(Default)]
pub(super) struct Draft<'a>([Option<(&'a str, u32)>; FIELDS.len()]);

impl<'a> Draft<'a> {
    pub fn set(&mut self, field: Field, value: &'a str, builder: &Builder) -> Result<()> {
        Field::refuse_any_in(value, builder)?;
        if self.0[field as usize].replace((value, builder.line)).is_some() {
            return Err(builder.malformed(
                "a field repeats before the rule has an Action, or an Index and Variants",
            ));
        }
        // One that strayed past the end of its own rule would otherwise join the next.
        if field == Field::LookAhead && !self.has(Field::Pattern) {
            return Err(builder
                .malformed("a Look-ahead stands between its Pattern and the end of its rule"));
        }
        Ok(())
    }

    fn has(&self, field: Field) -> bool {
        self.0[field as usize].is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    pub fn is_complete(&self) -> bool {
        self.has(Field::Action) || (self.has(Field::Index) && self.has(Field::Variants))
    }

    fn first_line(&self) -> u32 {
        self.0.iter().flatten().map(|&(_, line)| line).min().unwrap_or(0)
    }

    /// The field's value, or nothing. Errors are now about its line.
    fn visit(&self, field: Field, builder: &mut Builder) -> &'a str {
        let (value, line) = self.0[field as usize].unwrap_or(("", self.first_line()));
        builder.line = line;
        value
    }
}

/// A rule with an index and variants. It waits for the entries, which are added last.
struct VariantRule {
    applies_to: CodePointSet,
    context: Option<Condition>,
    index: Span,
    variants: Vec<Span>,
    line: u32,
    comment: Text,
}

#[derive(Default)]
pub(super) struct Rules {
    variant_rules: Vec<VariantRule>,
}

impl Rules {
    pub fn add(
        &mut self,
        draft: &Draft<'_>,
        repertoire: &[Listed],
        builder: &mut Builder,
    ) -> Result<()> {
        let comment = draft.visit(Field::Comment, builder);
        let mut parse = |field| match draft.visit(field, builder) {
            "" => Ok(None),
            text => pattern::parse(text, repertoire, builder).map(Some),
        };
        let (behind, pattern, ahead) =
            (parse(Field::LookBehind)?, parse(Field::Pattern)?, parse(Field::LookAhead)?);
        builder.line = draft.first_line();
        let pattern = pattern.ok_or_else(|| builder.malformed("the rule has no Pattern"))?;

        if draft.has(Field::Action) {
            let name = numbered("reject-", builder.model.actions.len() + 1)?;
            let parts = [behind, Some(builder.leaf(Operator::Focus)?), Some(pattern), ahead];
            let condition = Some(define(&name, comment, &parts, builder)?);
            builder.action("invalid", comment, Action { condition, ..Action::default() })?;
            let action = draft.visit(Field::Action, builder);
            if !action.eq_ignore_ascii_case("reject")
                || draft.has(Field::Index)
                || draft.has(Field::Variants)
            {
                let cause = "the only Action is reject, and it takes no Index or Variants";
                return Err(builder.malformed(cause).about(action));
            }
            return Ok(());
        }

        let number = self.variant_rules.len() + 1;
        builder.within(number, crate::limits::DEFINITIONS, "too many rules")?;
        let mut context = None;
        if behind.is_some() || ahead.is_some() {
            let parts = [behind, Some(builder.leaf(Operator::Anchor)?), ahead];
            context = Some(define(&numbered("variant-", number)?, comment, &parts, builder)?);
        }
        draft.visit(Field::Pattern, builder);
        let applies_to = characters_matching(pattern, builder)?;
        let [index] = targets(draft.visit(Field::Index, builder), builder)?[..] else {
            return Err(builder.malformed("a rule has one Index"));
        };
        let variants = targets(draft.visit(Field::Variants, builder), builder)?;
        let (line, comment) = (draft.first_line(), builder.text(comment)?);
        self.variant_rules.try_push(VariantRule {
            applies_to,
            context,
            index,
            variants,
            line,
            comment,
        })
    }

    /// Adds a code point with what the rules say of it. Where several match, the first sets the index.
    pub fn add_entry(&self, listed: &Listed, builder: &mut Builder) -> Result<()> {
        builder.line = listed.line;
        builder.spend_on_classes(self.variant_rules.len())?;
        let source = builder.code_point(listed.code_point)?;
        builder.entry(source, None, listed.comment)?;
        let is_itself = |target: Span, builder: &Builder| {
            target.of(&builder.model.code_points) == [listed.code_point]
        };
        let blocked = builder.variant_type("blocked")?;
        let mut choices = Vec::new();
        for rule in
            self.variant_rules.iter().filter(|rule| rule.applies_to.contains(listed.code_point))
        {
            let &VariantRule { context, index, line, comment, .. } = rule;
            builder.line = line;
            builder.spend_on_classes(rule.variants.len())?;
            for &target in &rule.variants {
                if !is_itself(target, builder) && !builder.has_mapping(target, context) {
                    builder.mapping(target, blocked, context, comment)?;
                }
            }
            choices.try_push(Mapping {
                target: index,
                types: Types::NONE,
                context,
                line,
                comment,
            })?;
        }
        builder.end_entry()?;
        while choices.pop_if(|last| is_itself(last.target, builder)).is_some() {}
        builder.declare_index(&choices)
    }
}

fn define(
    name: &str,
    comment: &str,
    parts: &[Option<NodeId>],
    builder: &mut Builder,
) -> Result<Condition> {
    let mut present = Vec::new();
    parts.iter().flatten().try_for_each(|&part| present.try_push(part))?;
    let pattern = builder.sequence(&present)?;
    builder.define_rule(name, comment, pattern)?;
    builder.condition(name, false)
}

fn characters_matching(pattern: NodeId, builder: &mut Builder) -> Result<CodePointSet> {
    match builder.model.operator(pattern) {
        Some(Operator::Any) => CodePointSet::everything(),
        Some(Operator::Class(class)) => builder.model.classes[usize::from(class)].try_clone(),
        Some(Operator::Choice(operands)) => {
            operands.range().try_fold(CodePointSet::default(), |set, at| {
                let more = characters_matching(builder.model.operands[at], builder)?;
                builder.spend_on_classes(set.edges().len() + more.edges().len())?;
                set.union(&more)
            })
        }
        _ => Err(builder.malformed("the Pattern of a rule with variants must match one character")),
    }
}

/// Code points or sequences between commas.
fn targets(mut text: &str, builder: &mut Builder) -> Result<Vec<Span>> {
    let (mut targets, line) = (Vec::new(), builder.line);
    loop {
        let mut more = true;
        targets.try_push(builder.code_points(&mut core::iter::from_fn(|| {
            let zwnj = more.then(|| take(&mut text, "ZWNJ"))?;
            let code_point = if zwnj {
                Ok(pattern::ZERO_WIDTH_NON_JOINER)
            } else {
                take_code_point(&mut text, line)
            };
            more = !text.is_empty() && !text.starts_with(',');
            Some(code_point)
        }))?)?;
        if !take(&mut text, ",") {
            return Ok(targets);
        }
    }
}
