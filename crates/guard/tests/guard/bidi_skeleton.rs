//! UTS #39's bidiSkeleton, and the guard's own shorter way to the same order.

use idnaprops::security::{Direction, DisplayOrder};
use idnaprops::{Options, Rule, check_decoded};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use unicode_bidi::{Level, ParagraphBidiInfo};

use crate::{load, verdict};

fn code_points(text: &str) -> Vec<u32> {
    text.chars().map(u32::from).collect()
}

fn shown(text: &str, direction: Direction) -> String {
    let order = DisplayOrder::of(&code_points(text), direction).unwrap();
    order.iter().filter_map(|&it| char::from_u32(it)).collect()
}

#[test]
fn a_pair_can_be_confusable_only_from_left_to_right() {
    let skeleton = |text, direction| {
        Vec::from_iter(DisplayOrder::of(&code_points(text), direction).unwrap().skeleton())
    };
    let [first, second] = ["A1<\u{5E9}\u{5C2}", "\u{391}\u{5E9}\u{5BA}>1"];
    assert_eq!(skeleton(first, Direction::LeftToRight), code_points("Al<\u{5E9}\u{307}"));
    assert_eq!(skeleton(first, Direction::LeftToRight), skeleton(second, Direction::LeftToRight));
    assert_ne!(skeleton(first, Direction::RightToLeft), skeleton(second, Direction::RightToLeft));
}

#[test]
fn marks_follow_their_base_and_controls_are_refused() {
    assert_eq!(shown("ب\u{64E}\u{651}\u{200C}ا", Direction::LeftToRight), "اب\u{64E}\u{651}");
    for text in ["a\u{202E}b", "a\u{2067}", "a\n", "a\u{1}"] {
        let error = DisplayOrder::of(&code_points(text), Direction::FirstStrong).err().unwrap();
        assert_eq!((error.rule, error.offset), (Rule::Disallowed, 1), "{text:?}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 6000, rng_seed: RngSeed::Fixed(9), ..Config::default() })]

    #[test]
    fn the_order_is_that_of_another_implementation(
        text in "[abאבاب12١٢+$,! ()\\[\\]<-]{1,12}",
        choice in 0..3usize,
    ) {
        let (direction, level) = [
            (Direction::LeftToRight, Some(Level::ltr())),
            (Direction::RightToLeft, Some(Level::rtl())),
            (Direction::FirstStrong, None),
        ][choice];
        let levels = ParagraphBidiInfo::new(&text, level).reordered_levels_per_char(0..text.len());
        let characters = Vec::from_iter(text.chars());
        let mirrored = |it| "()[]<".chars().zip(")(][>".chars()).find(|pair| pair.0 == it);
        let expected = ParagraphBidiInfo::reorder_visual(&levels).into_iter().map(|at| {
            mirrored(characters[at]).filter(|_| levels[at].is_rtl()).map_or(characters[at], |it| it.1)
        });
        prop_assert_eq!(shown(&text, direction), String::from_iter(expected));
    }

    #[test]
    fn the_guard_reads_a_valid_label_in_that_order(
        label in "[סו][סו23\u{5B8}-]{2,6}[סו23]|[اه][اه23\u{64E}-]{2,6}[اه23]|[اه][اه١٥-]{2,6}ا",
    ) {
        let order = shown(&label, Direction::LeftToRight);
        let ascii = order.replace(['ס', 'ه', '٥'], "o").replace(['ו', 'ا', '١'], "l");
        let ascii = ascii.replace(['\u{5B8}', '\u{64E}'], "");
        let is_valid = |text: &str| check_decoded(&code_points(text), &Options::default()).is_ok();
        if is_valid(&label) && is_valid(&ascii) {
            let guard = load(&format!("protect {ascii}.com"));
            prop_assert_eq!(verdict(&guard, &format!("{label}.com")), format!("look-alike {ascii}.com"));
        }
    }
}
