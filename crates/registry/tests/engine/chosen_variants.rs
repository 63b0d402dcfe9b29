//! Variants of chosen dispositions cost steps in proportion to their own number.

use idnaprops_registry::{Dispositions, Table};

use crate::support::*;

/// The variants, and the steps that all of them took.
fn search(table: &Table, text: &str, wanted: &str) -> (Vec<String>, u64) {
    let original = label(text);
    let evaluation = table.evaluate(&original, ALONE);
    let mut search = evaluation.variants_with(Dispositions::only(wanted.as_bytes()), 10_000);
    (search.by_ref().map(|it| it.unwrap().label.to_string()).collect(), search.spent())
}

const LETTERS: &str = "<range first-cp='0078' last-cp='007A'/>";

#[test]
fn a_type_that_an_earlier_action_takes_is_never_followed() {
    let data = "<char cp='0061'><var cp='0078' type='blocked'/></char>
                <char cp='0062'><var cp='0079' type='allocatable'/></char>";
    let table = lgr(&format!("{LETTERS}{data}"), "");
    let run = "a".repeat(40);
    let (found, steps) = search(&table, &format!("b{run}"), "allocatable,activated");
    assert_eq!(found, [format!("y{run}")]);
    assert!(steps < 200, "{steps}");
}

#[test]
fn a_type_that_is_needed_is_seen_from_afar() {
    let data = "<char cp='0061'><var cp='0078' type='allocatable'/></char>
                <char cp='0062'><var cp='0079' type='now'/></char>";
    let table = lgr(&format!("{LETTERS}{data}"), "<action disp='activated' any-variant='now'/>");
    assert_eq!(search(&table, &"a".repeat(40), "activated"), (vec![], 1));
    assert_eq!(search(&table, &"a".repeat(40), "valid").0.len(), 1);
    assert_eq!(search(&table, "baa", "activated").0, ["yaa", "yax", "yxa", "yxx"]);
}

#[test]
fn a_last_letter_that_spoils_every_variant_ends_the_search_at_once() {
    let data =
        "<char cp='0061'><var cp='0078' type='simple'/><var cp='0079' type='simple'/></char>";
    let rules = "<action disp='allocatable' only-variants='simple'/>";
    let table = lgr(&format!("{LETTERS}{data}"), rules);
    assert_eq!(search(&table, &format!("{}z", "a".repeat(40)), "allocatable"), (vec![], 1));
}

#[test]
fn more_wanted_actions_than_are_followed_apart_lose_nothing() {
    let each = |item: &dyn Fn(u32) -> String| (0..12).map(item).collect::<String>();
    let mappings = each(&|n| format!("<var cp='{:04X}' type='t{n}'/>", 0x62 + n));
    let table = lgr(
        &format!("<char cp='0061'>{mappings}</char><range first-cp='0062' last-cp='007A'/>"),
        &each(&|n| format!("<action disp='allocatable' only-variants='t{n}'/>")),
    );
    let expected: Vec<_> = ('b'..='m').map(|letter| format!("{letter}{letter}")).collect();
    assert_eq!(search(&table, "aa", "allocatable").0, expected);
}

#[test]
fn the_estimate_sees_what_rules_exclude() {
    let (table, original) = (bazaar(), label(&format!("ب{}", "1".repeat(30))));
    let evaluation = table.evaluate(&original, ALONE);
    let mut search = evaluation.variants(1000);
    search.nth(1);
    assert!(search.bound() > 1e14 && search.estimate() == 3.0, "{}", search.estimate());
}

#[test]
fn a_conflict_counts_even_if_it_keeps_its_variant_out_of_the_list() {
    let data = "<char cp='0061'><var cp='0078' type='blocked'/>
                <var cp='0078' when='always' type='allocatable'/></char>";
    let table = lgr(&format!("{LETTERS}{data}"), "<rule name='always'><start/></rule>");
    let original = label("ay");
    let evaluation = table.evaluate(&original, ALONE);
    let count = |wanted: &[u8]| {
        let count = evaluation.variants_with(Dispositions::only(wanted), 100).tally().unwrap();
        (count.variants, count.conflicts)
    };
    assert_eq!([count(b"allocatable"), count(b"blocked")], [(0, 1), (1, 1)]);
}
