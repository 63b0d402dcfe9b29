//! Searching for a label and its variant with different indexes (RFC 7940 section 8.5).
//!
//! Contexts make this impossible to read off the mappings (RFC 8228 section 16). So each mapping
//! is applied in ever larger surroundings, and the engine says what the two indexes are.

use hashbrown::{HashMap, HashSet};
use idnaprops_registry::{Checks, Evaluation, Label, Table};

use super::findings::{Check, Finding, Findings};
use crate::notation::spelled;
use crate::probes::{Frame, Probes};

/// The most neighbours that a mapping is given.
const NEIGHBOURS: u32 = 3;
/// The most labels that are tried, besides each mapping alone.
const BUDGET: usize = 2_000_000;
/// The most match operators that all those labels may need, by [`Probes::effort`]. This ends the
/// search after some seconds on a table with huge rules; no published table comes near it.
const EFFORT: u64 = 1_000_000_000;

#[derive(Clone, Copy)]
struct Swap<'a> {
    source: &'a [u32],
    target: &'a [u32],
    line: u32,
    /// What the two ends add to the effort of judging a label.
    effort: u64,
}

pub(super) fn check(table: &Table, findings: &mut Findings) {
    let (model, probes) = (table.model(), Probes::new(table));
    let mut swaps = Vec::new();
    for entry in &model.entries {
        let source = model.source(entry);
        for mapping in model.mappings(entry) {
            let (target, line) = (model.target(mapping), mapping.line);
            if target != source && !source.is_empty() {
                let effort = probes.effort(source) + probes.effort(target);
                swaps.push(Swap { source, target, line, effort });
            }
        }
    }
    if swaps.is_empty() {
        return;
    }
    let mut search = Search { table, findings, split: HashSet::new(), reported: HashSet::new() };
    let (mut budget, mut effort) = (BUDGET + swaps.len(), 0);
    for neighbours in 0..=NEIGHBOURS {
        swaps.retain(|swap| !search.is_split(swap));
        // A split that needs two neighbours or more comes from contexts or sequences. Those treat
        // all mappings of one kind alike, so it is enough to try one of each kind.
        if neighbours == 2 {
            keep_one_of_each_kind(&mut swaps, &probes);
        }
        for frame in probes.frames(neighbours).take_while(|_| !swaps.is_empty()) {
            let Some(left) = budget.checked_sub(swaps.len()) else { return };
            budget = left;
            let around = 2 * probes.effort_around(&frame);
            for swap in &swaps {
                effort += around + swap.effort;
                if effort > EFFORT {
                    let message = format!(
                        "the search for split indexes reached its limit on work at this mapping, \
                         among the labels of length {}",
                        neighbours + 1
                    );
                    return search.findings.add(swap.line, Check::Unfinished, message);
                }
                search.try_swap(swap, &frame);
            }
        }
        search.findings.index_search_depth = Some(neighbours + 1);
    }
}

fn keep_one_of_each_kind(swaps: &mut Vec<Swap<'_>>, probes: &Probes<'_>) {
    let (mut kinds, mut numbers, mut seen) = (HashMap::new(), HashMap::new(), HashSet::new());
    // Finding a piece's kind takes a pass over its mappings, so the answer is kept.
    let mut kind_of = |piece| {
        *numbers.entry(piece).or_insert_with(|| {
            let next = kinds.len();
            *kinds.entry(probes.kind(piece)).or_insert(next)
        })
    };
    swaps.retain(|swap| seen.insert([swap.source, swap.target].map(&mut kind_of)));
}

struct Search<'a, 'f> {
    table: &'a Table,
    findings: &'f mut Findings,
    /// The ends of the mappings that have an example, the lesser first.
    split: HashSet<[&'a [u32]; 2]>,
    /// The lines of the findings, each with that of the context which it upsets.
    reported: HashSet<(u32, Option<u32>)>,
}

impl<'a> Swap<'a> {
    fn ends(&self) -> [&'a [u32]; 2] {
        [self.source.min(self.target), self.source.max(self.target)]
    }
}

impl<'a> Search<'a, '_> {
    fn is_split(&self, swap: &Swap<'a>) -> bool {
        self.split.contains(&swap.ends())
    }

    fn try_swap(&mut self, swap: &Swap<'a>, frame: &Frame) -> Option<()> {
        let label = frame.around(swap.source)?;
        let original = self.table.evaluate(&label, Checks::TableOnly);
        let index = original.index()?;
        let variant = frame.around(swap.target)?;
        let swapped = self.table.evaluate(&variant, Checks::TableOnly);
        let other_index = swapped.index().filter(|other| *other != index)?;
        (!self.is_split(swap)).then_some(())?;
        original.disposition_of(&variant).ok()??;
        self.split.insert(swap.ends());

        let start = frame.before.len();
        let [before, after] = [(&original, &label, swap.source), (&swapped, &variant, swap.target)]
            .map(|(evaluation, label, piece)| {
                beside(evaluation, label, start..start + piece.len())
            });
        let lost = before.iter().find(|it| !after.contains(it));
        let upset = lost.or_else(|| after.iter().find(|it| !before.contains(it)));
        self.reported.insert((swap.line, upset.map(|it| it.line))).then_some(())?;

        let (source, target) = (spelled(swap.source), spelled(swap.target));
        let mut message = format!("a label changes its index when {source} becomes {target}");
        if let Some(Neighbour { source, line, .. }) = upset {
            let verb = if lost.is_some() { "stops" } else { "starts" };
            message +=
                &format!(", as the mapping of {} on line {line} {verb} applying", spelled(source));
        }
        let example = Some([(label, index.to_string()), (variant, other_index.to_string())]);
        self.findings.list.push(Finding {
            line: swap.line,
            check: Check::IndexSplit,
            message,
            example,
        });
        Some(())
    }
}

/// A mapping that applies outside the piece that was swapped.
#[derive(PartialEq)]
struct Neighbour<'a> {
    /// From the start of the label, or if negative from its end.
    position: isize,
    source: &'a [u32],
    line: u32,
}

fn beside<'a>(
    evaluation: &Evaluation<'a>,
    label: &'a Label,
    piece: std::ops::Range<usize>,
) -> Vec<Neighbour<'a>> {
    let (mut found, code_points) = (Vec::new(), label.code_points());
    evaluation.substitutions(|it| {
        let (source, is_after) = (&code_points[it.start..it.end], it.start >= piece.end);
        if it.target != source && (is_after || it.end <= piece.start) {
            let position =
                it.start as isize - if is_after { code_points.len() as isize } else { 0 };
            found.push(Neighbour { position, source, line: it.line });
        }
    });
    found
}
