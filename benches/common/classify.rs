//! The work on code points, against a flat array of 1.1 MB.

#![allow(unsafe_code, reason = "calls through the C ABI")]

use std::hint::black_box;

use super::corpus::{Corpus, shuffle};
use super::libraries::{Libraries, Loaded};
use super::{Contender, Work};

const CODE_POINTS: usize = 0x11_0000;
const BATCH: usize = 1024;

type Classify = extern "C" fn(u32) -> u32;
type ClassifyIn = extern "C" fn(u32, u32, &mut u32) -> i32;
type ClassifyArray = unsafe extern "C" fn(*const u32, usize, *mut u8) -> i32;

/// The calls on code points of one build of the library.
#[derive(Clone, Copy)]
struct Calls {
    one: Classify,
    in_version: ClassifyIn,
    array: ClassifyArray,
}

impl Calls {
    fn of(library: Loaded) -> Option<Self> {
        // SAFETY: the types are those of the header.
        unsafe {
            Some(Self {
                one: library.function("idna_classify")?,
                in_version: library.function("idna_classify_in")?,
                array: library.function("idna_classify_array")?,
            })
        }
    }
}

pub fn works(libraries: &Libraries, corpus: &Corpus) -> Vec<Work> {
    // SAFETY: the types are those of `peer/src/lib.rs`.
    let peer = unsafe {
        let fill: Option<extern "C" fn(*const u8)> = libraries.peer.function("peer_fill_flat");
        fill.zip(libraries.peer.function::<Classify>("peer_classify_flat"))
    };
    let (fill, flat_call) = peer.expect("the peer's exports");
    let calls_of = |library| Calls::of(library).expect("our own exports");
    let (ours, baseline) = (calls_of(libraries.ours), libraries.baseline.map(calls_of));
    let flat: &[u8] =
        (0..CODE_POINTS as u32).map(|each| (ours.one)(each) as u8).collect::<Vec<u8>>().leak();
    fill(flat.as_ptr());

    let text = corpus.labels().concat() + &corpus.unicode.concat();
    let mut code_points: Vec<u32> = text.chars().map(u32::from).collect();
    shuffle(&mut code_points);
    let code_points: &[u32] = code_points.leak();

    let in_version = move |classify_in: ClassifyIn, version: u32| {
        move || {
            let mut property = 0;
            code_points.iter().map(|&each| classify_in(each, version, &mut property) as usize).sum()
        }
    };
    let calls = |call: Classify| move || code_points.iter().map(|&each| call(each) as usize).sum();
    let flat_loop = move |batch: &[u32], out: &mut [u8; BATCH]| {
        for (slot, &each) in out.iter_mut().zip(batch) {
            *slot = flat.get(each as usize).copied().unwrap_or(3);
        }
    };
    let array = |classify_array: ClassifyArray| {
        batches(code_points, move |batch, out| {
            // SAFETY: a batch is no longer than `out`.
            unsafe { classify_array(batch.as_ptr(), batch.len(), out.as_mut_ptr()) };
        })
    };
    let work = |title: &str, contenders: Vec<Contender>, baseline: Option<Contender>| Work {
        title: title.to_owned(),
        count: code_points.len(),
        left_out: 0,
        contenders: contenders.into_iter().chain(baseline).collect(),
    };
    vec![
        work(
            "Classify a code point",
            vec![
                Contender::new("flat array", calls(flat_call)),
                Contender::new("idna_classify", calls(ours.one)),
            ],
            baseline.map(|it| Contender::new("baseline idna_classify", calls(it.one))),
        ),
        work(
            "Classify in a version",
            vec![
                Contender::new("Unicode 18", in_version(ours.in_version, 18 << 16)),
                Contender::new("Unicode 12", in_version(ours.in_version, 12 << 16)),
                Contender::new("Unicode 5.0", in_version(ours.in_version, 5 << 16)),
            ],
            baseline.map(|it| {
                Contender::new("baseline Unicode 5.0", in_version(it.in_version, 5 << 16))
            }),
        ),
        work(
            "Classify an array",
            vec![
                Contender::new("flat array, inlined", batches(code_points, flat_loop)),
                Contender::new("idna_classify_array", array(ours.array)),
            ],
            baseline.map(|it| Contender::new("baseline", array(it.array))),
        ),
    ]
}

fn batches(
    code_points: &'static [u32],
    classify: impl Fn(&[u32], &mut [u8; BATCH]),
) -> impl Fn() -> usize {
    move || {
        let mut out = [0; BATCH];
        code_points.chunks(BATCH).for_each(|batch| classify(batch, black_box(&mut out)));
        out[0].into()
    }
}
