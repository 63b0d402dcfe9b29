//! Rules, classes and actions that have no effect.

use hashbrown::HashSet;
use idnaprops_registry::model::{Action, Model, NodeId, Operator, Quantifier, Types};

use super::findings::{Check, Findings};
use crate::contexts::Contexts;

pub(super) fn check(model: &Model, contexts: &Contexts<'_>, findings: &mut Findings) {
    let mappings = || model.entries.iter().flat_map(|entry| model.mappings(entry));
    let conditions = (model.entries.iter().flat_map(|entry| [entry.context, entry.second_context]))
        .chain(mappings().map(|mapping| mapping.context))
        .chain(model.entries.iter().flat_map(|it| model.index_choices(it)).map(|it| it.context))
        .chain(model.actions.iter().map(|action| action.condition));
    let mut in_use = HashSet::new();
    for rule in conditions.flatten().filter_map(|condition| model.rule(condition)) {
        mark(model, rule.pattern, &mut in_use);
    }

    for (number, rule) in model.rules.iter().enumerate() {
        let name = model.text(rule.name);
        if !rule.used {
            let check =
                if contexts.is_switch(number) { Check::UnusedSwitch } else { Check::UnusedRule };
            findings.add(rule.line, check, format!("nothing refers to rule {name}"));
        } else if !in_use.contains(&rule.pattern) {
            let message = format!("nothing that is in use depends on rule {name}");
            findings.add(rule.line, Check::UnusedRule, message);
        } else if !contexts.can_match(rule.pattern) {
            let message = format!("rule {name} needs a code point that the table does not list");
            findings.add(rule.line, Check::UnreachableRule, message);
        }
    }
    for class in model.named_classes.iter().filter(|class| !class.used) {
        let message = format!("nothing refers to class {}", model.text(class.name));
        findings.add(class.line, Check::UnusedClass, message);
    }
    check_actions(model, mappings().fold(Types::NONE, |types, it| types | it.types), findings);
}

fn mark(model: &Model, node: NodeId, in_use: &mut HashSet<NodeId>) {
    match model.operator(node).filter(|_| in_use.insert(node)) {
        Some(Operator::Sequence(operands) | Operator::Choice(operands)) => {
            model.operands(operands).iter().for_each(|&operand| mark(model, operand, in_use));
        }
        Some(Operator::Repeat { body, .. }) => mark(model, body, in_use),
        _ => {}
    }
}

fn check_actions(model: &Model, given: Types, findings: &mut Findings) {
    for (number, action) in model.actions.iter().enumerate().filter(|(_, it)| it.line != 0) {
        let earlier = || model.actions[..number].iter().filter(|it| triggers_first(it, action));
        let on_every_label =
            earlier().find(|it| it.condition.is_none() || it.condition == action.condition);
        let tested: HashSet<_> =
            earlier().filter_map(|it| Some((it.condition?.rule, it.condition?.negated))).collect();
        let both_ways = earlier()
            .rfind(|it| it.condition.is_some_and(|it| tested.contains(&(it.rule, !it.negated))));
        if let Some(earlier) = on_every_label.or(both_ways) {
            let message =
                format!("by line {}, every label that it would take is taken", earlier.line);
            findings.add(action.line, Check::UnreachableAction, message);
        } else if let Some((_, types)) = action.trigger.filter(|(_, it)| !it.intersects(given)) {
            let names = model.type_names(types).collect::<Vec<_>>().join(" or ");
            findings.add(
                action.line,
                Check::IdleAction,
                format!("no mapping has the type {names}"),
            );
        }
    }
}

/// Whether all variant types that trigger `later` also trigger `earlier` (RFC 7940 section 7.2.1).
fn triggers_first(earlier: &Action, later: &Action) -> bool {
    let strictness = |quantifier| match quantifier {
        Quantifier::Any => 0,
        Quantifier::All => 1,
        Quantifier::Only => 2,
    };
    match (earlier.trigger, later.trigger) {
        (None, _) => true,
        (Some(_), None) => false,
        (Some((first, wide)), Some((second, narrow))) => {
            wide | narrow == wide && strictness(first) <= strictness(second)
        }
    }
}
