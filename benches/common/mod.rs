//! What both benchmarks time: each kind of work, its inputs, and every library's way to do it.

mod classify;
mod corpus;
mod entrants;
mod floods;
mod guard;
mod libraries;
mod names;
mod slowest;

use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use cpu_time::ThreadTime;
pub use entrants::{Entry, Inputs};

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
    /// Goes through the inputs once, and gives the time that its calls took.
    pub pass: Box<dyn Fn() -> Duration + Sync>,
}

impl Contender {
    /// Times all of `pass` by the thread's own clock, so that another process on the machine counts
    /// for less. Its result only keeps the calls alive.
    pub fn new(name: &str, pass: impl Fn() -> usize + Sync + 'static) -> Self {
        let timed = move || {
            let start = ThreadTime::now();
            black_box(pass());
            start.elapsed()
        };
        Self { name: name.to_owned(), pass: Box::new(timed) }
    }
}

/// Builds and loads the libraries, reads the names, and checks that the answers agree. Says on
/// standard error what it has to do without.
pub fn prepare(own_names: Option<&Path>, avx2: bool, baseline: Option<&Path>) -> Vec<Work> {
    let libraries = libraries::Libraries::load(avx2, baseline);
    let corpus = corpus::Corpus::load(own_names);
    let mut works = names::works(&libraries, &corpus);
    works.extend(classify::works(&libraries, &corpus));
    works.extend(guard::works(&libraries, &corpus));
    works
}

/// A call of ours on wire names, for the search for slow ones.
pub struct Subject {
    pub title: &'static str,
    pub peer: Entry,
    /// The call under each of its settings.
    pub ours: Vec<Entry>,
    /// The names that the search starts from.
    pub starts: Vec<String>,
    pub class_of: Box<ClassOf>,
}

/// The class of a name under the setting with this number, if its ratio to the peer counts.
pub type ClassOf = dyn Fn(&str, usize) -> Option<String>;

/// [`prepare`], for the search.
pub fn subjects(own_names: Option<&Path>, avx2: bool) -> Vec<Subject> {
    let libraries = libraries::Libraries::load(avx2, None);
    let corpus = corpus::Corpus::load(own_names);
    vec![names::subject(&libraries, &corpus), guard::subject(&libraries, &corpus)]
}
