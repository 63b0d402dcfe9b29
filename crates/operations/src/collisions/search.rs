//! Which labels of a bucket are variants of which, without trying every pair.
//!
//! The permutations of a label form a small automaton. All the automata run at once down the tree
//! of the labels' prefixes. Automata with the same future share their states, and runs that are in
//! one state and already in one group go on as one. So a million labels that are all variants of
//! each other make a few runs, and a million that are not soon part ways.

use idnaprops_registry::{Evaluation, Label};

use super::bucket::Bucket;
use super::forest::Forest;
use crate::slices::{Interner, Slices, Texts};

/// A code point, and the state that it leads to. A state is its sorted list of edges.
type Edge = (u32, u32);

/// The edge that marks a state in which a permutation may end.
const END: Edge = (u32::MAX, 0);

/// The automaton of `member`, partway through.
#[derive(Clone, Copy)]
struct Run {
    state: u32,
    member: u32,
}

pub(super) fn join_variants(bucket: &Bucket<'_>, table: usize, forest: &mut Forest) {
    let (mut states, mut spellings) = (Interner::default(), Texts::default());
    let (mut runs, mut targets) = (Vec::new(), Vec::new());
    for member in bucket.members() {
        let label = bucket.label(member);
        let evaluation = bucket.evaluation(table, &label);
        if evaluation.verdict().is_eligible() {
            runs.push(Run { state: automaton(&label, &evaluation, &mut states), member });
        }
        targets.extend(evaluation.can_be_variant().then_some(member));
        spellings.push(label.to_string().as_bytes());
    }
    targets.sort_unstable_by_key(|&member| spellings.get(member));
    let states = states.into_slices();
    Search { bucket, table, forest, states, spellings: &spellings }.descend(&targets, 0, runs);
}

/// The first state of the automaton that accepts the permutations of an eligible label.
fn automaton(label: &Label, evaluation: &Evaluation<'_>, states: &mut Interner<Edge>) -> u32 {
    let mut substitutions = Vec::new();
    evaluation.substitutions(|it| substitutions.push(it));
    let mut state_at = [states.intern(&[]); 64];
    state_at[label.code_points().len()] = states.intern(&[END]);
    let mut edges = Vec::new();
    for alternatives in substitutions.chunk_by(|a, b| a.start == b.start).rev() {
        edges.clear();
        for it in alternatives {
            let after = state_at[it.end];
            match it.target.split_first() {
                None => edges.extend_from_slice(states.get(after)),
                Some((&first, rest)) => {
                    let prepend = |next, &code_point| states.intern(&[(code_point, next)]);
                    edges.push((first, rest.iter().rev().fold(after, prepend)));
                }
            }
        }
        edges.sort_unstable();
        edges.dedup();
        state_at[alternatives[0].start] = states.intern(&edges);
    }
    state_at[0]
}

struct Search<'a> {
    bucket: &'a Bucket<'a>,
    table: usize,
    forest: &'a mut Forest,
    states: Slices<Edge>,
    /// Each member in UTF-8, which sorts as its code points do.
    spellings: &'a Texts,
}

impl Search<'_> {
    /// `targets` are sorted, and `runs` have read the `depth` bytes that they all start with.
    fn descend(&mut self, mut targets: &[u32], depth: usize, mut runs: Vec<Run>) {
        let mut identity = |run: &Run| (run.state, self.forest.root(run.member));
        runs.sort_unstable_by_key(&mut identity);
        runs.dedup_by_key(|run| identity(run));
        let spellings = self.spellings;
        let next = |member: u32| {
            spellings.get(member)[depth..].utf8_chunks().next()?.valid().chars().next()
        };
        while let Some(&first) = targets.first().filter(|_| !runs.is_empty()) {
            let character = next(first);
            let (branch, rest) =
                targets.split_at(targets.partition_point(|&it| next(it) == character));
            targets = rest;
            match character {
                None => self.confirm(first, &runs),
                Some(character) => {
                    let advanced = self.advance(&runs, character.into());
                    if rest.is_empty() {
                        // Free the runs before the last branch, or a long common prefix would
                        // keep a copy of them at each level of the recursion.
                        runs = Vec::new();
                    }
                    self.descend(branch, depth + character.len_utf8(), advanced);
                }
            }
        }
    }

    fn advance(&self, runs: &[Run], code_point: u32) -> Vec<Run> {
        let onward = |&Run { state, member }: &Run| {
            let edges = self.states.get(state).iter().filter(move |edge| edge.0 == code_point);
            edges.map(move |&(_, state)| Run { state, member })
        };
        runs.iter().flat_map(onward).collect()
    }

    /// Puts the pair test to each run that has `target` as a permutation.
    fn confirm(&mut self, target: u32, runs: &[Run]) {
        for run in runs {
            if self.states.get(run.state).last() == Some(&END) && !self.join(run.member, target) {
                // An action refused this permutation for its variant types. The run stands for
                // other labels too, from which the same permutation may have other types.
                for member in self.bucket.members() {
                    self.join(member, target);
                }
                return;
            }
        }
    }

    /// Joins the two if `target` is a variant of `member`, and says whether they are in one group.
    fn join(&mut self, member: u32, target: u32) -> bool {
        if self.forest.are_joined(member, target) {
            return true;
        }
        let original = self.bucket.label(member);
        let evaluation = self.bucket.evaluation(self.table, &original);
        let answer = evaluation.disposition_of(&self.bucket.label(target));
        if answer != Ok(None) {
            self.forest.join(member, target, answer.is_ok());
        }
        answer != Ok(None)
    }
}
