//! `preset brands`: a protected label among other characters, or with a typo.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{expect, load, verdict};

const NAMES: &str = "protect harbourbank.com\nprotect linden-kasse.de\nprotect visa.com\n\
    protect t-com.de\nprotect online.twitter.com\nprotect ing.nl\nprotect сбербанк.рф\n\
    protect amazon.com\nprotect ירושלים.com\n";

#[test]
fn a_brand_among_other_words() {
    expect(
        &format!("{NAMES}preset brands"),
        &[
            ("look-alike harbourbank.com", "härbourbank.com login-härbourbank.com"),
            ("look-alike visa.com", "my-vísa.com"),
            ("embedded-look-alike harbourbank.com", "härbourbanklogin.com myharbourbanķid.com"),
            ("embedded-look-alike harbourbank.com", "harb0urbank-sécurité.com myharbourþank.com"),
            ("embedded-look-alike harbourbank.com", "myharbourbank\u{308}.com"),
            ("embedded-look-alike linden-kasse.de", "línden-kasse-login.com"),
            ("embedded-look-alike t-com.de", "my-t-cóm.de"),
            ("embedded-look-alike online.twitter.com", "myłwiłłer.com"),
            ("embedded-look-alike amazon.com", "myánnazon.com myárnazon.com"),
            ("embedded-name harbourbank.com", "harbourbank-sécurité.com 日本harbourbank.com"),
            ("embedded-name linden-kasse.de", "linden-kasse-münchen.de"),
            ("embedded-name visa.com", "visa-sécurité.com é-visa-a.com"),
            ("embedded-name xn--80abap1arsf.xn--p1ai", "мойсбербанк.рф"),
            ("embedded-name xn--9dbhblg6di.com", "עירירושלים-12.com"),
            ("ok", "bücher.example harbourbank-login.com harbourbank.bücher.example сбербанк.com"),
            // These are short, or are a host's.
            ("ok", "évisa.com vísado.com ing-sécurité.nl online-bücher.de mytwittém.com"),
        ],
    );
}

#[test]
fn a_brand_with_a_typo() {
    expect(
        &format!("{NAMES}preset brands"),
        &[
            ("near-look-alike harbourbank.com", "hąrbourbankk.com ąrbourbank.com hąrbuorbank.com"),
            ("near-look-alike harbourbank.com", "hąrbour-bank.com harbour中ank.com"),
            ("near-look-alike linden-kasse.de", "líndenkasse.de"),
            ("near-look-alike amazon.com", "áazon.com áwazon.com máazon.com árnazn.com"),
            ("near-look-alike online.twitter.com", "łwiłłr.com"),
            ("ok", "harbourbankk.com hąrborbnk.com vísas.com ónlines.com"),
        ],
    );
}

#[test]
fn a_whole_look_alike_breaks_no_other_rule_of_brands() {
    let policy = format!("{NAMES}preset brands\ndisable look-alike");
    expect(&policy, &[("ok", "härbourbank.com łwitter.com")]);
}

#[test]
fn the_other_presets_get_no_new_rule() {
    let names = "härbourbanklogin.com hąrbourbankk.com harbourbank-sécurité.com línden-kasse-a.de";
    for preset in ["default", "strict"] {
        expect(&format!("{NAMES}preset {preset}"), &[("ok", names)]);
    }
}

/// Whether one omission, insertion, substitution or swap makes one text of the other.
fn is_one_edit(first: &[u8], second: &[u8]) -> bool {
    let same = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    match (&first[same..], &second[same..]) {
        ([], []) => false,
        ([a, b, ours @ ..], [c, d, theirs @ ..]) if (a, b, ours) == (d, c, theirs) => true,
        (ours, theirs) => [(1, 0), (0, 1), (1, 1)]
            .iter()
            .any(|&(a, b)| ours.get(a..).is_some_and(|rest| Some(rest) == theirs.get(b..))),
    }
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(23), ..Config::default() })]

    #[test]
    fn the_hashes_agree_with_a_plain_search(
        brands in prop::collection::vec("[am]{6,7}", 1..6),
        label in "[am]{0,7}á[am]{0,7}",
    ) {
        let folded = label.replace('á', "a");
        let is_whole = brands.contains(&folded);
        let is_near = brands.iter().any(|it| is_one_edit(it.as_bytes(), folded.as_bytes()));
        let accent = label.find('á').unwrap();
        let has_disguised = |brand: &String| {
            (0..=accent).any(|at| folded[at..].starts_with(brand) && at + brand.len() > accent)
        };
        let lines = String::from_iter(brands.iter().map(|it| format!("protect {it}.com\n")));
        for (rule, holds) in [
            ("near-look-alike", is_near && !is_whole),
            ("embedded-name", brands.iter().any(|it| label.contains(it))),
            ("embedded-look-alike", brands.iter().any(|it| *it != folded && has_disguised(it))),
        ] {
            let guard = load(&format!("{lines}disable look-alike\nenable {rule}"));
            let found = verdict(&guard, &format!("{label}.net"));
            prop_assert_eq!(found.starts_with(rule), holds, "{}: {}", rule, found);
        }
    }
}
