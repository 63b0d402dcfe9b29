//! Long wire names of many labels, against the plain walk.

use super::std::prelude::rust_2024::*;
use super::std::vec;
use super::{Tally, every_options, stages, word};
use crate::fast::answer::Answer;
use crate::fast::kernel::tests::{PageEdge, on_every_kernel};
use crate::fast::{door, framing};
use crate::limits::{MAX_LABEL_OCTETS, MAX_WIRE_OCTETS};
use crate::options::{Options, Profile};
use crate::syntax::punycode;
use crate::syntax::wire::check_framing;
use crate::walk::idn_labels::IdnLabels;
use crate::walk::task::{CheckName, CheckWire, ToUnicode};

fn letters(random: &mut fastrand::Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| random.lowercase() as u8).collect()
}

/// A label that something may be wrong with.
fn unusual_label(random: &mut fastrand::Rng) -> Vec<u8> {
    let known = "xn--tda xn--4db XN--P1AI xn--1-eha xn--1-dha xn--11b2f xn--x-xbb xn--ls8h xn--a \
                 xn-- xn--- xn--a- xn--_-eha xn--99999a xn--ib9b xn--j50i xn--jqa 1 1a a- -a ab--c _ *";
    let len = random.usize(1..40) >> random.usize(..4);
    let mut label = match random.u8(..8) {
        0..3 => random.choice(known.split(' ').collect::<Vec<_>>()).unwrap().into(),
        3 => (0..=len).map(|_| random.u8(..) >> random.u8(..8)).collect(),
        4 => b"xn--".iter().copied().chain((0..len).map(|_| random.alphanumeric() as u8)).collect(),
        _ => {
            let word: Vec<u32> = word(random, len + 1).chars().map(u32::from).collect();
            let mut digits = [0; 400];
            let len = punycode::encode(&word, &mut digits).unwrap();
            [b"xn--", &digits[..len]].concat()
        }
    };
    match random.u8(..24) {
        0 => label.extend((0..random.usize(1..10)).map(|_| random.digit(10) as u8).chain(*b"a")),
        1 => {
            label.insert(random.usize(..label.len()), *random.choice(b"-_.\0\x01\x15\xC3").unwrap())
        }
        _ => {}
    }
    label.truncate(MAX_LABEL_OCTETS);
    label
}

/// Labels that mostly have about one length, and a few unusual ones.
fn labels(random: &mut fastrand::Rng) -> Vec<Vec<u8>> {
    let (longest, oddity) = (*random.choice(&[1, 1, 3, 9, 30, 63]).unwrap(), random.u32(1..7));
    let mut room =
        if random.bool() { MAX_WIRE_OCTETS - 1 } else { random.usize(..MAX_WIRE_OCTETS) };
    let mut labels = vec![];
    loop {
        let len =
            if random.u8(..24) == 0 { random.usize(40..64) } else { random.usize(1..=longest) };
        let is_odd = random.u32(..1 << oddity) == 0;
        let label = if is_odd { unusual_label(random) } else { letters(random, len) };
        let Some(left) = room.checked_sub(label.len() + 1) else { return labels };
        room = left;
        labels.push(label);
    }
}

fn framed(labels: &[Vec<u8>]) -> Vec<u8> {
    labels.iter().flat_map(|label| [&[label.len() as u8], &label[..]].concat()).chain([0]).collect()
}

/// Changes one byte, or the length, which mostly breaks the framing.
fn damage(name: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let at = random.usize(..name.len());
    match random.u8(..8) {
        0 => name.truncate(at),
        1 => name.extend(vec![random.u8(..3); random.usize(1..4)]),
        2 => name.splice(..0, *b"\x01a").for_each(drop),
        _ => name[at] = random.u8(..) >> random.u8(..8) >> random.u8(..2),
    }
}

#[test]
fn the_fast_path_decides_every_framed_name_as_the_plain_walk_does() {
    let (mut random, mut page) = (fastrand::Rng::with_seed(1035), PageEdge::new());
    let (mut tally, every_options) = (Tally::default(), every_options());
    for round in 0..20_000 {
        let (labels, options) = (labels(&mut random), random.choice(&every_options).unwrap());
        let mut name = framed(&labels);
        page.at_both_edges(&name, |name| tally.compare::<CheckWire>(name, options));
        if options.profile() != Profile::Url && !labels.is_empty() {
            on_every_kernel!(|kernel| {
                let [_, (answer, _)] = stages::<CheckWire, _>(kernel, &name, options);
                assert_ne!(answer, Answer::Unsure, "{name:?} {options:?}");
            });
        }
        match round % 2 {
            0 => tally.compare::<CheckName>(&labels.join(&b'.'), options),
            _ => tally.compare::<ToUnicode>(&labels.join(&b'.'), options),
        }
        damage(&mut name, &mut random);
        tally.compare::<CheckWire>(&name, options);
    }
    assert!(tally.0[1].iter().all(|&count| count > 50_000), "{tally:?}");
}

#[test]
fn short_runs_of_telling_bytes_agree_at_both_ends_of_a_block() {
    const BYTES: [u8; 6] = [0, 1, 2, b'a', b'-', b'_'];
    let mut tally = Tally::default();
    for len in 1..=6 {
        for number in 0..BYTES.len().pow(len) {
            let end = (0..len).map(|at| BYTES[number / BYTES.len().pow(at) % BYTES.len()]);
            for start in [&b""[..], b"\x1Aabcdefghijklmnopqrstuvwxyz"] {
                let name: Vec<u8> = start.iter().copied().chain(end.clone()).collect();
                let profile =
                    if name.contains(&b'_') { Profile::Register } else { Profile::Lookup };
                tally.compare::<CheckWire>(&name, &Options::new(profile));
            }
        }
    }
    assert!(tally.0.iter().flatten().all(|&count| count > 50), "{tally:?}");
}

#[test]
fn inspection_gets_the_labels_that_the_plain_reader_gets() {
    let (mut random, every_options) = (fastrand::Rng::with_seed(63), every_options());
    let listed = |labels: &IdnLabels| -> Vec<(usize, Vec<u32>)> {
        labels.iter().map(|(offset, label)| (offset, label.to_vec())).collect()
    };
    let mut count = 0;
    for _ in 0..20_000 {
        let (name, options) =
            (framed(&labels(&mut random)), random.choice(&every_options).unwrap());
        if let Ok(seen) = door::inspect(&name, options, listed) {
            let mut plain = IdnLabels::new();
            plain.read(&name);
            assert_eq!(seen.unwrap_or_default(), listed(&plain), "{name:?}");
            count += plain.iter().count();
        }
    }
    assert!(count > 2000, "{count}");
}

#[test]
fn the_root_is_reached_exactly_where_the_framing_is_right() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(255), [0; 2]);
    for _ in 0..30_000 {
        let mut name = framed(&labels(&mut random));
        if random.u8(..4) != 0 {
            damage(&mut name, &mut random);
        }
        name.truncate(MAX_WIRE_OCTETS);
        let is_right = check_framing(&name).is_ok();
        on_every_kernel!(|kernel| assert_eq!(
            framing::reaches_root(kernel, &name),
            is_right,
            "{name:?}"
        ));
        counts[usize::from(is_right)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 5000), "{counts:?}");
}
