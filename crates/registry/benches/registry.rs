//! Disposition and index against Rust `idna`, and loading against a bare XML parse.
//!
//! It first prints ratios from interleaved rounds, which hold on a busy machine; then criterion
//! times each piece. `-- --list` stops after the ratios. Needs `IDNAPROPS_DATA`.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use criterion::{Criterion, Throughput};
use idna::uts46::{AsciiDenyList, ErrorPolicy, Hyphens, Uts46};
use idnaprops_registry::{Checks, Label, Table};

/// Each table with its real words. The corpus has no Myanmar, but the reference answers do.
const TABLES: [(&str, &str); 9] = [
    ("bazaar", "corpus/words-persian.txt"),
    ("sl2024-und-Arab", "corpus/words-arabic.txt"),
    ("sl2024-und-Latn", "corpus/words-latin.txt"),
    ("rz5-und-Cyrl", "corpus/words-cyrillic.txt"),
    ("sl2024-und-Deva", "corpus/words-devanagari.txt"),
    ("sl2024-und-Mymr", "tables/golden/sl2024-und-Mymr.tsv"),
    ("sl2024-und-Jpan", "corpus/words-japanese.txt"),
    ("sl2024-zh", "corpus/words-han.txt"),
    ("fv2024-und-Latn", "corpus/words-latin.txt"),
];
const LARGEST: &str = "tables/lgr/sl2024-und-Hani.xml";
const ROUNDS: usize = 60;

fn read(path: &str) -> Vec<u8> {
    let data = std::env::var_os("IDNAPROPS_DATA").expect("set IDNAPROPS_DATA");
    std::fs::read(Path::new(&data).join(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The words that are eligible, since those take the longest.
fn words(table: &Table, path: &str) -> Vec<String> {
    let text = String::from_utf8(read(path)).unwrap();
    let lines = text.lines().filter(|line| !line.contains('\t') || line.ends_with("\tword"));
    let words = lines.map(|line| line.split('\t').next().unwrap().to_owned());
    words.filter(|word| judge(table, word, &mut String::new())).collect()
}

/// From UTF-8 to the disposition and the index in UTF-8, with the IDNA2008 checks.
fn judge(table: &Table, word: &str, out: &mut String) -> bool {
    let Ok(label) = Label::parse(word.as_bytes(), Checks::default()) else { return false };
    let evaluation = table.evaluate(&label, Checks::default());
    black_box(evaluation.verdict().disposition);
    let index = evaluation.index();
    index.map(|index| out.extend(index.code_points().filter_map(char::from_u32))).is_some()
}

/// The peer's quickest check: ToUnicode, which encodes nothing and so skips the length.
fn peer(word: &str, out: &mut String) -> bool {
    let (ascii, hyphens, policy) = (AsciiDenyList::STD3, Hyphens::Check, ErrorPolicy::FailFast);
    Uts46::new().process(word.as_bytes(), ascii, hyphens, policy, |_, _, _| true, out, None).is_ok()
}

/// Ours and a peer's way of doing the same amount of work.
struct Contest {
    name: String,
    items: usize,
    ours: Box<dyn Fn()>,
    peer: Box<dyn Fn()>,
}

fn each(words: Vec<String>, work: impl Fn(&str, &mut String) -> bool + 'static) -> Box<dyn Fn()> {
    Box::new(move || {
        let mut out = String::with_capacity(4096);
        for word in &words {
            out.clear();
            black_box((work(black_box(word), &mut out), &out));
        }
    })
}

fn contests() -> Vec<Contest> {
    let mut contests = Vec::new();
    for (name, path) in TABLES {
        let file = Table::built_in(name.as_bytes()).map(Vec::from);
        let table =
            Table::load(&file.unwrap_or_else(|| read(&format!("tables/lgr/{name}.xml")))).unwrap();
        let words = words(&table, path);
        contests.push(Contest {
            name: name.into(),
            items: words.len(),
            ours: each(words.clone(), move |word, out| judge(&table, word, out)),
            peer: each(words, peer),
        });
    }
    let (file, copy) = (read(LARGEST), read(LARGEST));
    let tokens = move || {
        xmlparser::Tokenizer::from(str::from_utf8(&copy).unwrap())
            .map(Result::unwrap)
            .map(black_box)
            .count()
    };
    contests.push(Contest {
        name: "load".into(),
        items: 1,
        ours: Box::new(move || drop(black_box(Table::load(&file).unwrap()))),
        peer: Box::new(move || assert!(tokens() > 0)),
    });
    contests
}

fn main() {
    let contests = contests();
    println!("{:<16} {:>6} {:>10} {:>10} {:>6}", "", "items", "ours, ns", "peer, ns", "ratio");
    for Contest { name, items, ours, peer } in &contests {
        let mut best = [f64::MAX; 2];
        for _ in 0..ROUNDS {
            for (best, work) in best.iter_mut().zip([ours, peer]) {
                let start = Instant::now();
                work();
                *best = best.min(start.elapsed().as_nanos() as f64 / *items as f64);
            }
        }
        println!(
            "{name:<16} {items:>6} {:>10.0} {:>10.0} {:>6.1}",
            best[0],
            best[1],
            best[0] / best[1]
        );
    }
    let mut criterion = Criterion::default().configure_from_args();
    for Contest { name, items, ours, peer } in &contests {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(*items as u64));
        group.bench_function("idnaprops", |bencher| bencher.iter(ours));
        group.bench_function("peer", |bencher| bencher.iter(peer));
    }
    criterion.final_summary();
}
