//! Labels side by side, against one at a time.

use super::std::format;
use super::std::prelude::rust_2024::*;
use super::word;
use crate::fast::kernel::tests::on_every_kernel;
use crate::fast::kernel::{Kernel, words};
use crate::fast::lanes::MAX_NAMES;
use crate::fast::letters::{self, LEFT_TO_RIGHT, RIGHT_TO_LEFT};
use crate::fast::{batch, door};
use crate::options::{Flags, Options, Profile};
use crate::syntax::punycode;
use crate::walk::task::CheckName;

/// Which of the names the lanes vouch for. Every kernel must say what the twin says.
fn vouched(names: &[String]) -> Vec<bool> {
    let numbers: Vec<u8> = (0..names.len()).map(|number| number as u8).collect();
    let (name, options) = (|at: u8| names[usize::from(at)].as_bytes(), &Options::default());
    let (of_twin, of_kernel) = (&mut [0; MAX_NAMES], &mut [0; MAX_NAMES]);
    on_every_kernel!(|kernel| {
        let twin = words::Array::default();
        batch::in_lanes::<CheckName, _>(kernel, twin, name, &numbers, options, of_twin);
        if let Some(words) = kernel.numbers() {
            batch::in_lanes::<CheckName, _>(kernel, words, name, &numbers, options, of_kernel);
            assert_eq!(of_kernel, of_twin);
        }
    });
    of_twin[..names.len()].iter().map(|&kinds| kinds != 0).collect()
}

#[test]
fn lanes_vouch_for_usual_names() {
    let names = "www.xn--bcher-kva.de xn----7sbb4ac0ad0be6cf.xn--p1ai xn--4dbrk0ce.com xn--fiq228c.cn \
                 xn--r8jz45g.xn--zckzah xn--3e0b707e xn--n8jx07hl8f.jp xn--ls8h.la xn----eha xn--tda9";
    let names: Vec<String> = names.split(' ').map(String::from).collect();
    assert_eq!(vouched(&names), [&[true; 7][..], &[false; 3]].concat());
}

/// A lane that decoded a number wrongly would vouch for a bad label, or fail to for a plain one.
#[test]
fn lanes_vouch_for_nearly_every_plain_label_and_for_no_invalid_one() {
    let mut random = fastrand::Rng::with_seed(8);
    let strictest = Options::new(Profile::Register).with_flags(Flags::NO_FAST_PATH).unwrap();
    let (mut plain, mut missed) = (0, 0);
    for _ in 0..200 {
        let one = |_| {
            let len = random.usize(1..36) >> random.usize(..3);
            let label: Vec<u32> = word(&mut random, len + 1).chars().map(u32::from).collect();
            let mut digits = [0; 400];
            let len = punycode::encode(&label, &mut digits).unwrap();
            (label, format!("xn--{}", str::from_utf8(&digits[..len]).unwrap()))
        };
        let (labels, names): (Vec<_>, Vec<_>) = (0..MAX_NAMES).map(one).unzip();
        for ((label, name), is_vouched_for) in labels.iter().zip(&names).zip(vouched(&names)) {
            let is_valid =
                door::decide::<CheckName>(name.as_bytes(), (), &strictest).verdict.is_ok();
            assert!(is_valid || !is_vouched_for, "{name}");
            let kind = |&it: &u32| match u16::try_from(it) {
                Ok(..0x80) => LEFT_TO_RIGHT,
                basic => basic.map_or(0, letters::kind),
            };
            let kinds = label.iter().map(kind).fold(LEFT_TO_RIGHT | RIGHT_TO_LEFT, |a, b| a & b);
            let is_plain = is_valid && kinds != 0 && label.len() <= 32;
            plain += usize::from(is_plain);
            missed += usize::from(is_plain && !is_vouched_for);
        }
    }
    assert!(plain > 10_000 && missed < plain / 200, "{missed} of {plain}");
}
