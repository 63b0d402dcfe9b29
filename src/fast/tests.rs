//! Every kernel that this machine has, against the portable twin and the plain walk.

extern crate std;

use std::prelude::rust_2024::*;
use std::{format, vec};

use super::radix::{FOUR_DIGITS, Radix};
use super::{Goal, Job, Miss, short, u_label};
use crate::buffer::Output;
use crate::kernel::portable::Portable;
use crate::kernel::tests::{PageEdge, on_every_kernel};
use crate::kernel::{Kernel, LANES};
use crate::name::{Form, Input, process};
use crate::punycode::{self, INITIAL_BIAS};
use crate::{Flags, Options, Profile};

const PIECES: [&str; 24] = [
    "a",
    "example",
    "Z",
    "7",
    "-",
    ".",
    ".",
    ".",
    "_",
    "\0",
    "ü",
    "Ü",
    "яз",
    "例え",
    "אב",
    "ب\u{200C}ب",
    "\u{301}",
    "😎",
    "。",
    ".xn--bcher-kva.",
    ".XN--P1AI",
    ".xn--4db",
    ".xn--s28h.",
    ".xn--0",
];

fn every_options() -> Vec<Options> {
    let typed = Options::new(Profile::Lookup).with_flags(Flags::MAP | Flags::BIDI_NAME).unwrap();
    Profile::ALL.map(Options::new).into_iter().chain([typed]).collect()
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
    names.extend((0..30).map(|_| {
        let mut name = Vec::new();
        while name.len() < len {
            let piece = if random.bool() { "b" } else { PIECES[random.usize(..PIECES.len())] };
            name.extend(piece.bytes());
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

/// What each entry to the fast path says, and the text that it gives.
type Answers = Vec<Result<Vec<u8>, Miss>>;

fn answers<K: Kernel>(kernel: K, bytes: &[u8], options: &Options) -> Answers {
    let lenient = options.profile() == Profile::Lookup && options.flags() == Flags::NONE;
    let surely = |valid: Option<()>| valid.map(|()| Vec::new()).ok_or(Miss::Unsure);
    let mut copy = vec![0; LANES];
    let copied = short::convert(kernel, bytes, &mut copy, !lenient);
    let mut answers = vec![
        surely(short::host_name(kernel, bytes).map(drop)),
        surely(short::check_wire(kernel, bytes, lenient)),
        surely(copied).map(|_| copy[..bytes.len()].to_vec()),
        surely(u_label::is_usual(kernel, bytes, options.unicode())),
    ];
    answers.extend(ENTRIES[4..].iter().map(|&(input, goal)| {
        let out = &mut [0; 1024];
        let len = Job { bytes, input, goal, out, options, label_index: 0 }.run_on(kernel)?;
        Ok(out[..len].to_vec())
    }));
    answers
}

const ENTRIES: [(Input, Goal); 9] = [
    (Input::Name, Goal::Check),
    (Input::Wire, Goal::Check),
    (Input::Name, Goal::Ascii),
    (Input::Label, Goal::Check),
    (Input::Name, Goal::Check),
    (Input::Wire, Goal::Check),
    (Input::Label, Goal::Check),
    (Input::Name, Goal::Ascii),
    (Input::Name, Goal::Unicode),
];

#[test]
fn kernels_agree_at_every_length_and_at_page_edges() {
    let (mut random, mut page) = (fastrand::Rng::with_seed(3492), PageEdge::new());
    let mut vouched = [0; ENTRIES.len()];
    for len in 0..=260 {
        for text in names(len, &mut random) {
            let options = random.choice(every_options()).unwrap();
            for bytes in [as_wire(&text), text] {
                let twin = answers(Portable, &bytes, &options);
                let context = format!("{:?} {options:?}", String::from_utf8_lossy(&bytes));
                page.at_both_edges(&bytes, |bytes| {
                    on_every_kernel!(|kernel| {
                        assert_eq!(answers(kernel, bytes, &options), twin, "{context}");
                    });
                });
                for (entry, answer) in twin.iter().enumerate() {
                    let (Ok(text), (input, goal)) = (answer, ENTRIES[entry]) else { continue };
                    let form = if goal == Goal::Unicode { Form::Unicode } else { Form::Ascii };
                    let out = &mut [0; 1024];
                    let plain = process(&bytes, input, form, out, &options);
                    assert_eq!(plain.verdict, Ok(()), "entry {entry}: {context}");
                    assert!(goal == Goal::Check || *text == out[..plain.len], "{context}");
                    vouched[entry] += 1;
                }
            }
        }
    }
    assert!(vouched.iter().all(|&count| count > 5), "an entry never says valid: {vouched:?}");
}

#[test]
fn the_usual_names_take_the_fast_path() {
    let long = "a.".repeat(100) + "xn--p1ai";
    for name in
        ["www.example.com", "bücher.example", "例え.テスト", "xn--4db.com", "क्षमा.in", &long]
    {
        for options in &every_options() {
            let answers = answers(Portable, name.as_bytes(), options);
            assert!(answers[7..].iter().all(Result::is_ok), "{name} {options:?}");
        }
    }
}

fn plain_digits(number: u32, bias: u32) -> Vec<u8> {
    let mut digits = [0; 16];
    let mut out = Output::new(&mut digits);
    punycode::write_number(number, bias, &mut out);
    let len = out.len;
    digits[..len].to_vec()
}

#[test]
fn numbers_by_table_equal_the_rfc_s_arithmetic() {
    let mut random = fastrand::Rng::with_seed(36);
    for round in 0..300_000 {
        let sized = |random: &mut fastrand::Rng| random.u32(..1 << 22) >> random.u32(..22);
        let (delta, len, first) =
            (sized(&mut random) * random.u32(1..13), random.usize(1..64), random.bool());
        let (radix, bias) = match Radix::after(delta, len, first) {
            Some(radix) => (radix, punycode::adapt(delta, len as u32, first)),
            None => (Radix::INITIAL, INITIAL_BIAS),
        };
        let number = if round % 2 == 0 { round / 100 } else { sized(&mut random) };
        let expected = plain_digits(number, bias);
        let written = radix.write(number).map(|(digits, len)| digits[..len].to_vec());
        assert_eq!(written, Some(expected.clone()).filter(|digits| digits.len() <= 5), "{number}");
        let value =
            |at| expected.get(at).and_then(|&digit: &u8| punycode::digit_value(digit.into()));
        let values = core::array::from_fn(|at| value(at).unwrap_or(0xFF) as u8);
        assert_eq!(radix.read(values), written.map(|digits| (number, digits.len())));
    }
}

#[test]
fn the_bound_on_a_number_s_digits_holds_under_every_bias() {
    let longest = |number| (0..220).map(|bias| plain_digits(number, bias).len()).max().unwrap();
    assert_eq!((longest(FOUR_DIGITS as u32 - 1), longest(FOUR_DIGITS as u32)), (3, 4));
    assert_eq!(longest(3 * FOUR_DIGITS as u32), 4);
    assert_eq!(longest(0x1_0000 * LANES as u32), 6);
}
