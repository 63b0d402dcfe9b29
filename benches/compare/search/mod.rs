//! `make slow-names`: a seeded search that mutates wire names towards our worst ratio to the peer.
//!
//! One kind of name would soon crowd out all others, so the search keeps the worst name of each
//! class, and also the one that takes us longest. It ends when it stops finding worse.

mod mutation;

use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::Instant;

use crate::common::{Entry, Inputs, Subject};

/// A name is timed in this many copies, so that reading the clock hardly counts.
const COPIES: usize = 48;
/// The quickest of this many passes counts at first, and of the second for a name that may be kept.
const PASSES: [usize; 2] = [3, 40];
/// A name must be worse by this factor to count as progress, since timings drift.
const PROGRESS: f64 = 1.03;
const LONGEST: &str = "the longest time";

struct Finding {
    name: String,
    contender: String,
    nanoseconds: f64,
    ratio: f64,
}

impl Finding {
    fn badness(&self, class: &str) -> f64 {
        if class == LONGEST { self.nanoseconds } else { 1.0 / self.ratio }
    }
}

/// Searches until `patience` names in a row have brought no progress, and prints what it kept.
pub fn run(subject: &Subject, seed: u64, patience: usize) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut worst: BTreeMap<String, Finding> = BTreeMap::new();
    for name in &subject.starts {
        consider(subject, name, &mut worst);
    }
    let (mut tried, mut last_progress) = (0, 0);
    while tried - last_progress < patience {
        let kept: Vec<&str> = worst.values().map(|finding| &*finding.name).collect();
        let name = mutation::offspring(&kept, &subject.starts, &mut random);
        tried += 1;
        if consider(subject, &name, &mut worst) {
            last_progress = tried;
        }
    }
    println!("\n{}: {tried} names tried, with seed {seed}", subject.title);
    for (class, Finding { name, contender, nanoseconds, ratio }) in &worst {
        println!("  {class}: {ratio:.2} times the peer, {nanoseconds:.0} ns, in {contender}");
        println!("    {name:?}");
    }
}

/// Keeps `name` in each class in which it is the worst. Returns whether that is progress.
fn consider(subject: &Subject, name: &String, worst: &mut BTreeMap<String, Finding>) -> bool {
    let mut is_progress = false;
    let peer_at_first = nanoseconds(&subject.peer, name, PASSES[0]);
    for (number, entry) in subject.ours.iter().enumerate() {
        let finding = |peer: f64, passes: usize| {
            let (name, nanoseconds) = (name.clone(), nanoseconds(entry, name, passes));
            Finding { name, contender: entry.name.clone(), nanoseconds, ratio: peer / nanoseconds }
        };
        let rough = finding(peer_at_first, PASSES[0]);
        for class in (subject.class_of)(name, number).into_iter().chain([LONGEST.to_owned()]) {
            let record = worst.get(&class).map_or(0.0, |it| it.badness(&class));
            if rough.badness(&class) <= record {
                continue;
            }
            // Noise only ever adds time, so the mildest of several timings is nearest the truth.
            let timings =
                (0..3).map(|_| finding(nanoseconds(&subject.peer, name, PASSES[1]), PASSES[1]));
            let exact = timings.min_by(|a, b| a.badness(&class).total_cmp(&b.badness(&class)));
            if let Some(exact) = exact.filter(|it| it.badness(&class) > record) {
                is_progress |= exact.badness(&class) > record * PROGRESS;
                worst.insert(class, exact);
            }
        }
    }
    is_progress
}

fn nanoseconds(entry: &Entry, name: &String, passes: usize) -> f64 {
    let inputs = Inputs::new(&[name; COPIES], entry.as_wire);
    let pass = |_| {
        let start = Instant::now();
        black_box(entry.call.pass(&inputs, 0..COPIES));
        start.elapsed()
    };
    (0..passes).map(pass).min().unwrap_or_default().as_secs_f64() * 1e9 / COPIES as f64
}
