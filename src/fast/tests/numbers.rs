//! Punycode's numbers by table, against the RFC's arithmetic.

use super::std::prelude::rust_2024::*;
use crate::buffer::Buffer;
use crate::fast::kernel::LANES;
use crate::fast::numbers::{self, MAX_DIGITS, READ_DIGITS, STATES, TOO_LARGE, Writing};
use crate::syntax::punycode::{self, FOUR_DIGITS};

fn plain_digits(number: u32, bias: u32) -> Vec<u8> {
    let mut digits = [0; 16];
    let mut room = &mut digits[..];
    let mut out = room.output();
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
        let state = numbers::state_after(delta / if first { punycode::DAMP } else { 2 }, len);
        let bias = punycode::adapt(delta, len as u32, first);
        let number = match round % 4 {
            0 => round / 100,
            1 => random.u32(..) >> random.u32(..12),
            _ => sized(&mut random),
        };
        let expected = plain_digits(number, bias);
        if state < STATES && number < 1 << 22 {
            let written = Writing::of(state).unwrap().write(number);
            assert_eq!(
                written.map(|(digits, len)| digits[..len].to_vec()),
                (expected.len() <= MAX_DIGITS).then(|| expected.clone())
            );
        }
        let value =
            |at| expected.get(at).and_then(|&digit: &u8| punycode::digit_value(digit.into()));
        let values = core::array::from_fn(|at| value(at).unwrap_or(0xFF) as u8);
        let read = numbers::read(state, &values);
        assert_eq!(read, (number < TOO_LARGE).then_some((number, expected.len())), "{state}");
    }
}

#[test]
fn the_bounds_on_a_number_s_digits_hold_under_every_bias() {
    let longest = |number| (0..220).map(|bias| plain_digits(number, bias).len()).max().unwrap();
    assert_eq!((longest(FOUR_DIGITS as u32 - 1), longest(FOUR_DIGITS as u32)), (3, 4));
    assert_eq!(longest(3 * FOUR_DIGITS as u32), 4);
    assert_eq!(longest(0x1_0000 * LANES as u32), 6);
    assert_eq!(longest(0x11_0000 * 64), READ_DIGITS);
}
