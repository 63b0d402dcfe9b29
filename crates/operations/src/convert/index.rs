//! CORE's format declares each index. RFC 7940 cannot: there it is the smallest variant.

use idnaprops_registry::model::{Entry, Mapping, Model};
use idnaprops_registry::{Checks, Table};

use super::remarks::{Remark, Remarks};
use crate::notation::spelled;
use crate::probes::Probes;

/// The most neighbours, and the most surroundings, in which one entry is tried.
const NEIGHBOURS: u32 = 2;
const FRAMES: usize = 20_000;

/// Reports the entries that the XML gives another index.
pub(super) fn compare(table: &Table, converted: &Table, remarks: &mut Remarks) {
    let (model, probes) = (table.model(), Probes::new(table));
    let mut report = |entry: &Entry, detail: String| {
        let source = spelled(model.source(entry));
        let message = format!("the index of {source} is not carried over: {detail}");
        remarks.0.push(Remark { line: entry.line, changes_answers: true, message });
    };
    let mut contested = Vec::new();
    let mut is_sound = true;
    for entry in &model.entries {
        if let Some(detail) = not_the_smallest(model, entry) {
            report(entry, detail);
            is_sound = false;
        } else if has_several_contexts(model, entry) {
            contested.push(entry);
        }
    }
    // Where two rules match at once, CORE takes the first and the XML the smallest. Sample labels
    // are tried to find such a case, which proves nothing if other entries differ already.
    for entry in contested.into_iter().filter(|_| is_sound) {
        let mut frames = (0..=NEIGHBOURS).flat_map(|it| probes.frames(it)).take(FRAMES);
        let differing = frames.find_map(|frame| {
            let label = frame.around(model.source(entry))?;
            let [declared, smallest] = [table, converted].map(|it| {
                Some(
                    it.evaluate(&label, Checks::TableOnly)
                        .index()?
                        .code_points()
                        .collect::<Vec<_>>(),
                )
            });
            let (declared, smallest) = declared.zip(smallest)?;
            let agreeing = declared.iter().zip(&smallest).take_while(|(a, b)| a == b).count();
            (declared != smallest && agreeing == frame.before.len()).then(|| {
                let [label, declared, smallest] =
                    [label.code_points(), &declared, &smallest].map(spelled);
                format!("{label} has {declared} in the table, and {smallest} in the XML")
            })
        });
        differing.into_iter().for_each(|detail| report(entry, detail));
    }
}

/// Compares the two indexes for each context that holds alone, and where none does.
pub(crate) fn not_the_smallest(model: &Model, entry: &Entry) -> Option<String> {
    let (source, choices, mappings) =
        (model.source(entry), model.index_choices(entry), model.mappings(entry));
    let mut contexts = choices.iter().chain(mappings).map(|it| it.context);
    contexts.find_map(|context| {
        let applies = |it: &&Mapping| it.context.is_none() || it.context == context;
        let declared = choices.iter().find(applies).map_or(source, |it| model.target(it));
        let targets = mappings.iter().filter(applies).map(|it| model.target(it));
        let smallest = targets.fold(source, Ord::min);
        (declared != smallest).then(|| {
            format!("the table has {}, and the XML {}", spelled(declared), spelled(smallest))
        })
    })
}

fn has_several_contexts(model: &Model, entry: &Entry) -> bool {
    let rules = model.index_choices(entry).iter().chain(model.mappings(entry));
    let mut contexts = rules.filter_map(|it| it.context);
    contexts.next().is_some_and(|first| contexts.any(|other| other != first))
}
