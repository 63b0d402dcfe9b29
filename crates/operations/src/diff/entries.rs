//! The differences in the repertoire and in the mappings of its entries.

use std::collections::{BTreeMap, BTreeSet};

use idnaprops_registry::Table;
use idnaprops_registry::model::{Entry, Format, Mapping, Model, Quantifier};

use super::difference::{Difference, Part, Stated};
use super::rules::Rules;
use crate::convert::index::not_the_smallest;
use crate::notation::spelled;
use crate::ranges;

/// Neighbouring code points that changed in the same way make one difference.
pub(super) fn repertoire(tables: [&Table; 2], rules: &Rules<'_>) -> Vec<Difference> {
    let compare = |source: &[u32]| {
        let entries = tables.map(|table| table.entry(source));
        let only_in_variants = tables.map(|table| is_only_in_variants(table, source));
        let [old, new] = [0, 1].map(|side| {
            let tests = |it: &Entry| [it.context, it.second_context].map(|it| rules.test(side, it));
            Some((tests(entries[side]?), only_in_variants[side]))
        });
        let stated = |side: usize| {
            let Entry { context, second_context, line, .. } = *entries[side]?;
            let [first, second] = [context, second_context].map(|it| rules.words(side, it));
            let place = match only_in_variants[side] {
                true => " only in variants",
                false if first.is_empty() => " anywhere",
                false => "",
            };
            Some(Stated { line, text: format!("allowed{place}{first}{second}") })
        };
        (old != new).then(|| Difference::new(Part::Repertoire, spelled(source), [0, 1].map(stated)))
    };
    let models = tables.map(Table::model);
    let mut runs: Vec<((u32, u32), Difference)> = Vec::new();
    for code_point in ranges::listed(models).into_iter().flatten() {
        match (compare(&[code_point]), runs.last_mut()) {
            (Some(next), Some(((_, last), run)))
                if *last + 1 == code_point && run.values == next.values =>
            {
                *last = code_point;
            }
            (next, _) => runs.extend(next.map(|it| ((code_point, code_point), it))),
        }
    }
    let singles = runs.into_iter().map(|((first, last), it)| Difference {
        subject: ranges::spelled(&[first..=last].into()),
        ..it
    });
    let sequences = sources(models, |model, entry| model.source(entry).len() > 1);
    singles
        .chain(sequences.into_iter().filter_map(compare))
        .chain(unlisted_variants(models))
        .collect()
}

/// The same mappings make more variants in a format that lets them leave the repertoire.
fn unlisted_variants(models: [&Model; 2]) -> Option<Difference> {
    let [old, new] = models.map(|model| model.has_unlisted_variants);
    let stated = |has_them: bool| has_them.then(|| Stated { line: 0, text: "allowed".into() });
    let subject = "variants outside the first column".into();
    (old != new).then(|| Difference::new(Part::Repertoire, subject, [old, new].map(stated)))
}

/// Whether the entry's reflexive mapping makes a label invalid (RFC 7940 section 7.2.1).
fn is_only_in_variants(table: &Table, source: &[u32]) -> bool {
    let model = table.model();
    let mappings = table.entry(source).into_iter().flat_map(|entry| model.mappings(entry));
    mappings.filter(|it| model.target(it) == source).any(|reflexive| {
        model.actions.iter().any(|action| {
            matches!((action.condition, action.trigger),
                (None, Some((Quantifier::Any, types))) if types.intersects(reflexive.types))
                && model.text(action.disposition) == "invalid"
        })
    })
}

/// The code points of the chosen entries of both tables.
fn sources(models: [&Model; 2], is_chosen: impl Fn(&Model, &Entry) -> bool) -> BTreeSet<&[u32]> {
    let entries =
        models.into_iter().flat_map(|model| model.entries.iter().map(move |it| (model, it)));
    entries.filter(|(model, it)| is_chosen(model, it)).map(|(model, it)| model.source(it)).collect()
}

/// One difference for each source and target, and then those of declared indexes.
pub(super) fn mappings(tables: [&Table; 2], rules: &Rules<'_>) -> Vec<Difference> {
    let models = tables.map(Table::model);
    let is_mapped = |model: &Model, entry: &Entry| {
        !model.mappings(entry).is_empty() || !model.index_choices(entry).is_empty()
    };
    let (mut found, mut indexes) = (Vec::new(), Vec::new());
    for source in sources(models, is_mapped) {
        let entries = tables.map(|table| table.entry(source));
        let mut by_target = BTreeMap::<_, [Vec<&Mapping>; 2]>::new();
        for (side, model) in models.into_iter().enumerate() {
            for mapping in entries[side].into_iter().flat_map(|entry| model.mappings(entry)) {
                by_target.entry(model.target(mapping)).or_default()[side].push(mapping);
            }
        }
        for (target, given) in by_target {
            let kind = |side: usize, it: &Mapping| {
                models[side].type_names(it.types).next().unwrap_or("without a type")
            };
            let [old, new] = [0, 1].map(|side| {
                let each =
                    given[side].iter().map(|it| (kind(side, it), rules.test(side, it.context)));
                each.collect::<BTreeSet<_>>()
            });
            let stated = |side: usize| {
                let words =
                    |it: &&Mapping| kind(side, it).to_owned() + &rules.words(side, it.context);
                let text = given[side].iter().map(words).collect::<Vec<_>>().join(", and ");
                Some(Stated { line: given[side].first()?.line, text })
            };
            if old != new {
                let subject = format!("{} to {}", spelled(source), spelled(target));
                found.push(Difference::new(Part::Mapping, subject, [0, 1].map(stated)));
            }
        }
        if let [Some(old), Some(new)] = entries {
            indexes.extend(index(models, [old, new], rules));
        }
    }
    found.extend(indexes);
    found
}

/// CORE's format declares each index. Elsewhere it is the smallest variant, and so follows from
/// the mappings.
fn index(models: [&Model; 2], entries: [&Entry; 2], rules: &Rules<'_>) -> Option<Difference> {
    let is_core = models.map(|model| model.format == Format::Core);
    let is_declared = [0, 1].map(|side| {
        is_core[side]
            && (is_core[1 - side] || not_the_smallest(models[side], entries[side]).is_some())
    });
    let choices = |side: usize| models[side].index_choices(entries[side]).iter();
    let [old, new] = [0, 1].map(|side| {
        let meaning = |it: &Mapping| (models[side].target(it), rules.test(side, it.context));
        is_declared[side].then(|| choices(side).map(meaning).collect::<Vec<_>>())
    });
    let stated = |side: usize| {
        let words =
            |it: &Mapping| spelled(models[side].target(it)) + &rules.words(side, it.context);
        let text = match (is_declared[side], choices(side).len()) {
            (false, _) => "its smallest variant".into(),
            (true, 0) => "itself".into(),
            (true, _) => choices(side).map(words).collect::<Vec<_>>().join(", else "),
        };
        Some(Stated { line: choices(side).next().map_or(entries[side].line, |it| it.line), text })
    };
    let subject = || spelled(models[0].source(entries[0]));
    (old != new).then(|| Difference::new(Part::Index, subject(), [0, 1].map(stated)))
}
