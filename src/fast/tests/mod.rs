//! Every kernel that this machine has, against the portable twin and the plain walk.

extern crate std;

mod lanes;
mod numbers;
mod wire;

use std::prelude::rust_2024::*;
use std::{format, vec};

use idnaprops_derivation::rfc5892::Property;

use super::alphabets;
use super::answer::Answer;
use super::door::{Door, look_closer};
use super::kernel::portable::Portable;
use super::kernel::tests::{PageEdge, on_every_kernel};
use super::kernel::{Kernel, LANES};
use crate::buffer::{Buffer, Output};
use crate::options::{Flags, Options, Profile};
use crate::syntax::punycode;
use crate::unicode::derived::classify;
use crate::unicode::version::UnicodeVersion;
use crate::walk::name::walk;
use crate::walk::task::{CheckLabel, CheckName, CheckWire, Goal, Input, Task, ToAscii, ToUnicode};

const PIECES: &str = "a example Z 7 - . . . _ \0 ü Ü яз 例え אב ب\u{200C}ب \u{301} 😎 。 \u{E000} ← \
    \u{338} \u{AD} \u{1100} \u{1161} ที่ \u{1C80} .xn--bcher-kva. .XN--P1AI .xn--4db .xn--s28h. .xn--0 .xn--";

fn every_options() -> Vec<Options> {
    let lookup = |flags| Options::default().with_flags(flags).unwrap();
    let oldest = |options: Options| options.with_unicode(UnicodeVersion::all().next().unwrap());
    let lax = Options::new(Profile::Uts46).with_flags(Flags::NO_STD3 | Flags::NO_HYPHENS);
    let mut all = Profile::ALL.map(Options::new).to_vec();
    all.extend([lookup(Flags::MAP | Flags::BIDI_NAME), lookup(Flags::ALLOW_SYMBOLS), lax.unwrap()]);
    all.push(lookup(Flags::LIBIDN2));
    all.extend([Flags::NONE, Flags::MAP].map(|flags| oldest(lookup(flags)).unwrap()));
    all
}

/// Names of exactly `len` bytes: a plain one, that with each byte spoiled, and random ones.
fn names(len: usize, random: &mut fastrand::Rng) -> Vec<Vec<u8>> {
    let plain: Vec<u8> = (0..len).map(|at| if at % 11 == 9 { b'.' } else { b'a' }).collect();
    let mut names = vec![plain.clone()];
    for at in 0..len.min(70) {
        let mut spoiled = plain.clone();
        spoiled[at..].iter_mut().take(random.usize(1..3)).for_each(|byte| {
            *byte = *random.choice(b"-.-./@[`{:A\0\x80\xC3\xE0").unwrap();
        });
        names.push(spoiled);
    }
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    names.extend((0..if len < 40 { 300 } else { 30 }).map(|_| {
        let mut name = Vec::new();
        while name.len() < len {
            name.extend(if random.bool() { "b" } else { random.choice(&pieces).unwrap() }.bytes());
        }
        name[..len].to_vec()
    }));
    names
}

/// The wire name that has as many bytes as `text`, whose first and last it drops.
fn as_wire(text: &[u8]) -> Vec<u8> {
    let labels = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
    let labels = labels.split(|&byte| byte == b'.');
    labels.flat_map(|label| [&[label.len() as u8], label].concat()).chain([0]).collect()
}

/// An answer, and the text that comes with it.
type Said = (Answer, Vec<u8>);

fn said<T: Task>(call: impl FnOnce(&mut [u8]) -> (Answer, usize)) -> Said {
    let mut buffer = [0; 1024];
    let (answer, len) = call(&mut buffer);
    let len = if answer == Answer::Valid && T::GOAL != Goal::Check { len } else { 0 };
    (answer, buffer[..len].to_vec())
}

/// What a glance and a closer look say.
fn stages<T: Task, K: Kernel>(kernel: K, bytes: &[u8], options: &Options) -> [Said; 2] {
    [
        said::<T>(|mut out| (kernel.glance::<T>(bytes, &mut out, options), bytes.len())),
        said::<T>(|mut out| {
            let out = &mut out.output();
            (look_closer::<T, K>(kernel, bytes, out, options), out.len)
        }),
    ]
}

/// How often each stage has said "valid" and "refused".
#[derive(Debug, Default)]
struct Tally([[usize; 2]; 2]);

impl Tally {
    /// Whatever a stage is sure of, on any kernel, must be what the plain walk says.
    fn compare<T: Task>(&mut self, bytes: &[u8], options: &Options) {
        let plain = said::<T>(|mut out| {
            let plain = walk(bytes, T::INPUT, T::GOAL, &mut out.output(), options);
            (plain.verdict.map_or_else(Answer::Refused, |()| Answer::Valid), plain.len)
        });
        let context = || format!("{:?} {:?} {options:?}", T::GOAL, String::from_utf8_lossy(bytes));
        on_every_kernel!(|kernel| {
            let stages = stages::<T, _>(kernel, bytes, options);
            for (counts, stage) in self.0.iter_mut().zip(stages) {
                if stage.0 != Answer::Unsure {
                    assert_eq!(stage, plain, "{}", context());
                    counts[usize::from(stage.0 != Answer::Valid)] += 1;
                }
            }
        });
    }
}

#[test]
fn kernels_agree_with_the_plain_walk_at_every_length_and_at_page_edges() {
    let (mut random, mut page) = (fastrand::Rng::with_seed(3492), PageEdge::new());
    let (mut tallies, every_options) = (<[Tally; 5]>::default(), every_options());
    for len in 0..=260 {
        for text in names(len, &mut random) {
            let options = random.choice(&every_options).unwrap();
            page.at_both_edges(&text, |text| {
                tallies[0].compare::<CheckName>(text, options);
                tallies[1].compare::<ToAscii>(text, options);
                tallies[2].compare::<ToUnicode>(text, options);
                tallies[3].compare::<CheckLabel>(text, options);
            });
            for bytes in [as_wire(&text), text] {
                page.at_both_edges(&bytes, |it| tallies[4].compare::<CheckWire>(it, options));
            }
        }
    }
    let often = |tally: &Tally| tally.0.map(|counts| counts.map(|count| count > 50));
    let (both, valid) = ([true, true], [true, false]);
    assert_eq!(
        [0, 1, 2, 4].map(|at| often(&tallies[at])),
        [[both; 2], [both; 2], [valid; 2], [both; 2]]
    );
    assert_eq!(often(&tallies[3])[1], both);
}

/// A label whose characters are near one another, as those of a word are, with some ASCII.
fn word(random: &mut fastrand::Rng, len: usize) -> String {
    let around =
        [0xC0..0x600, 0x600..0x700, 0x900..0x1100, 0x3000..0x3100, 0x4D00..0xD800, 0x80..0x2_0000];
    let start = random.choice(around).map(|range| random.u32(range)).unwrap();
    let spread = *random.choice(&[8, 40, 256, 20_000]).unwrap();
    let mut one = || match random.u8(..12) {
        0 => random.choice(['a', '-', '1', '-', 'z']),
        _ => char::from_u32(start + random.u32(..spread)),
    };
    (0..len).filter_map(|_| one()).collect()
}

#[test]
fn words_of_every_script_agree_with_the_plain_walk_in_both_forms() {
    let (mut random, every_options) = (fastrand::Rng::with_seed(5892), every_options());
    let mut tally = Tally::default();
    for _ in 0..40_000 {
        let len = if random.u8(..8) == 0 { random.usize(8..40) } else { random.usize(1..8) };
        let (word, options) = (word(&mut random, len), random.choice(&every_options).unwrap());
        tally.compare::<CheckLabel>(word.as_bytes(), options);
        tally.compare::<ToAscii>(format!("a.{word}.b").as_bytes(), options);

        let mut digits = [0; 400];
        let len = punycode::encode(&word.chars().map(u32::from).collect::<Vec<_>>(), &mut digits);
        let mut name = [b".xn--", &digits[..len.unwrap()]].concat();
        name.extend(
            (0..random.usize(..6) / 4 * random.usize(1..8)).map(|_| random.alphanumeric() as u8),
        );
        tally.compare::<ToUnicode>(&name[1..], options);
        name.push(b'.');
        tally.compare::<CheckWire>(&as_wire(&name), options);
    }
    assert!(tally.0[1].iter().all(|&count| count > 50_000), "{tally:?}");
}

#[test]
fn an_alphabet_covers_only_what_is_valid_everywhere() {
    let strictest = Options::new(Profile::Register).with_unicode("5.0".parse().unwrap()).unwrap();
    let mut covered = 0;
    let mut check = |label: &[u8]| {
        let twin = alphabets::check(Portable, label).is_some();
        on_every_kernel!(|kernel| assert!(twin || alphabets::check(kernel, label).is_none()));
        for options in [strictest, Options::new(Profile::Uts46)].iter().filter(|_| twin) {
            let plain = walk(label, Input::Label, Goal::Check, &mut Output::counting(), options);
            assert_eq!(plain.verdict, Ok(()), "{:?}", String::from_utf8_lossy(label));
            covered += 1;
        }
    };
    for it in '\u{80}'..='\u{FFFF}' {
        for label in
            [format!("{it}{it}"), format!("aa{it}"), format!("1{it}1"), format!("ก{it}\u{E38}")]
        {
            check(label.as_bytes());
        }
    }
    // The longest labels, with the widest steps, have the longest A-labels. Some get a bad byte.
    let mut random = fastrand::Rng::with_seed(32);
    for _ in 0..60_000 {
        let ranges = [0xE0..0x1B0, 0x430..0x4F0, 0x3041..0x3094, 0x4E00..0xD780];
        let (first, rest) = (random.usize(..4), random.usize(..4));
        let mut label = String::new();
        while label.len() < LANES - 2 {
            let range = ranges[if label.is_empty() { first } else { rest }].clone();
            let next =
                if random.u8(..10) == 0 { Some('a') } else { char::from_u32(random.u32(range)) };
            label.extend(next.filter(|&it| classify(it.into()) == Property::Pvalid));
        }
        let mut label = label.into_bytes();
        if random.bool() {
            label[random.usize(..LANES - 2)] = random.u8(0x70..);
        }
        check(&label);
    }
    assert!(covered > 200_000, "{covered}");
}

#[test]
fn the_usual_names_take_the_fast_path() {
    let long = "a.".repeat(100) + "xn--p1ai";
    for name in
        ["www.example.com", "bücher.example", "例え.テスト", "xn--4db.com", "क्षमा.in", &long]
    {
        for options in &every_options() {
            let (name, valid) = (name.as_bytes(), Answer::Valid);
            assert_eq!(stages::<ToAscii, _>(Portable, name, options)[1].0, valid, "{options:?}");
            assert_eq!(stages::<ToUnicode, _>(Portable, name, options)[1].0, valid, "{options:?}");
        }
    }
    for word in "bücher łódź ελλάδα россия ישראל مصر-1 ایران क्षमा ที่ดิน 例え 中文 한국히".split(' ')
    {
        assert!(alphabets::check(Portable, word.as_bytes()).is_some(), "{word}");
    }
}
