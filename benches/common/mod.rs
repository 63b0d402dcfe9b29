//! What both benchmarks time: each kind of work, its inputs, and every library's way to do it.

mod classify;
mod corpus;
mod libraries;
mod names;
mod slowest;

use std::path::Path;

/// One kind of work.
pub struct Work {
    pub title: String,
    /// Calls in one pass.
    pub count: usize,
    /// Inputs that were left out because the libraries do not all give the intended answer.
    pub left_out: usize,
    /// The first is the one that the others are compared with.
    pub contenders: Vec<Contender>,
}

/// One library's way to do some work.
pub struct Contender {
    pub name: String,
    /// Goes through the inputs once. The result only keeps the calls alive.
    pub pass: Box<dyn Fn() -> usize + Sync>,
}

/// Builds and loads the libraries, reads the names, and checks that the answers agree. Says on
/// standard error what it has to do without.
pub fn prepare(own_names: Option<&Path>, avx2: bool) -> Vec<Work> {
    let libraries = libraries::Libraries::load(avx2);
    let corpus = corpus::Corpus::load(own_names);
    let mut works = names::works(&libraries, &corpus);
    works.extend(classify::works(&libraries, &corpus));
    works
}
