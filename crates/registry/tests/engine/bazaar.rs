//! The built-in .بازار table, and CORE's format at large.

use idnaprops_registry::{Checks, Collision, Table};

use crate::bad_tables::assert_refused;
use crate::support::*;

#[test]
fn it_has_104_code_points_and_no_warning() {
    let table = bazaar();
    assert_eq!((table.model().entries.len(), table.warnings().len()), (104, 0));
}

#[test]
fn each_reject_rule_names_its_pattern_character() {
    let table = bazaar();
    for (text, rule, position) in [
        ("بط\u{200C}ب", "reject-1", 1),
        ("1ب", "reject-2", 0),
        ("ب--ب", "reject-3", 2),
        ("ب٢ب1", "reject-4", 3),
        ("ب1٢", "reject-5", 2),
        ("ب1۳ب", "reject-6", 2),
    ] {
        let label = label(text);
        let evaluation = table.evaluate(&label, ALONE);
        assert_eq!(table.model().text(evaluation.deciding_rule().unwrap().name), rule);
        assert_eq!(evaluation.culprit().unwrap().0, position);
        assert!(!evaluation.verdict().is_eligible() && !evaluation.comment().is_empty());
    }
}

#[test]
fn variants_depend_on_joining() {
    let table = bazaar();
    for (text, expected_index, count) in [
        ("\u{6CC}\u{627}", "\u{64A}\u{627}", 2),
        ("\u{628}\u{6CC}", "\u{628}\u{649}", 2),
        ("\u{628}\u{6CC}\u{200C}\u{628}", "\u{628}\u{649}\u{200C}\u{628}", 2),
        ("\u{628}\u{64A}", "\u{628}\u{64A}", 1),
        ("\u{628}\u{6A9}", "\u{628}\u{6A9}", 1),
        ("\u{6A8}\u{627}", "\u{6A4}\u{627}", 2),
        ("\u{627}\u{6A8}\u{627}", "\u{627}\u{6A8}\u{627}", 1),
        ("\u{647}\u{6A4}\u{627}", "\u{647}\u{6A0}\u{627}", 12),
        ("\u{6D5}\u{6A4}\u{627}", "\u{647}\u{6A4}\u{627}", 4),
    ] {
        assert_eq!(index(&table, text), expected_index);
        assert_eq!(variant_list(&table, text, ALONE).len(), count, "{text}");
    }
}

#[test]
fn thirty_digits_have_three_variants() {
    let (table, label) = (bazaar(), label(&format!("ب{}", "1234567890".repeat(3))));
    for checks in [ALONE, Checks::default()] {
        let evaluation = table.evaluate(&label, checks);
        assert_eq!(evaluation.count_variants(1000).unwrap().variants, 3);
        assert_eq!(evaluation.variant_bound(), 3f64.powi(30));
    }
}

#[test]
fn the_key_finds_what_the_index_misses() {
    let table = bazaar();
    let (a, b) = (label("\u{647}\u{6A4}\u{627}"), label("\u{6D5}\u{6A4}\u{627}"));
    assert!(matches!(
        table.alone().collision(&a, &b, ALONE),
        Ok(Some(Collision::SecondIsVariant(_)))
    ));
    let alphabet =
        "\u{647}\u{6D5}\u{6BE}\u{6A0}\u{6A4}\u{627}\u{649}\u{64A}\u{6CC}\u{200C}1\u{661}";
    let (pairs, missed_by_index) =
        assert_keys_find_all_collisions(&table, &all_labels(alphabet, 4));
    println!("bazaar: {pairs} colliding pairs, {missed_by_index} with different indexes");
    assert!(missed_by_index > 0);
}

const LATIN: &str =
    "Any title\n\nU+0061; D\nU+0062; R\nU+0063; T\nU+0064; L\n\n2. Syntax\nProse.\n\n";

#[test]
fn the_pattern_language() {
    let rule = "Look-behind: ^ (U+0061 U+0062 | {LT})*\nPattern: {R} | U+0064\nLook-ahead: . . $ | $\nAction: reject";
    let table = load(format!("{LATIN}{rule}"));
    let rejected = ["b", "abcb", "dabbaa", "ab", "bb", "ba", "aab"]
        .map(|it| disposition(&table, it) == "invalid");
    assert_eq!(rejected, [true, true, true, false, false, false, false]);
}

#[test]
fn the_edges_may_stand_anywhere_in_a_pattern() {
    for rule in [
        "Pattern: ^ U+0061",
        "Look-behind: {T}* ^\nPattern: U+0061",
        "Look-behind: ^ (^ | {T})* ^*\nPattern: U+0061\nLook-ahead: $ {T}*",
    ] {
        let table = load(format!("{LATIN}{rule}\nAction: reject"));
        assert_eq!(["a", "ba"].map(|it| disposition(&table, it)), ["invalid", "valid"], "{rule}");
        assert!(table.warnings().is_empty());
    }
}

#[test]
fn a_damaged_field_is_not_taken_for_prose() {
    let rest = "Pattern: U+0061\nAction: reject\n";
    for damaged in ["Lookbehind: U+0062", "Look behind: ^", "Pattern {D} u+00e9", "Acton: reject"] {
        assert_refused(format!("{LATIN}{damaged}\n{rest}"), 11, "is damaged");
    }
    assert_refused(format!("{LATIN}{rest}Look-ahead: $\n{rest}"), 13, "a Look-ahead stands");
    let prose = "Note: U+0061 is a letter.\n- {T} marks\n3.1 ZWNJ\n";
    let table = load(format!("Comment: a title\n{LATIN}{prose}{rest}"));
    assert_eq!(disposition(&table, "a"), "invalid");
}

#[test]
fn the_first_matching_rule_gives_the_index() {
    let table = load(format!(
        "{LATIN}Pattern: U+0061\nLook-ahead: $\nIndex: U+0061\nVariants: U+0061, U+0062\n\
         Pattern: {{D}}\nIndex: U+0064\nVariants: U+0064"
    ));
    assert_eq!(index(&table, "aa"), "da");
    assert_eq!(variants(&table, "a"), "a=valid b=blocked d=blocked");
}

#[test]
fn damage_is_refused_at_its_line() {
    let file = std::str::from_utf8(Table::built_in(b"bazaar").unwrap()).unwrap();
    for (sound, damaged, cause) in [
        ("\nU+0623; R", " U+0623; R", "inside the comment"),
        ("U+200C; U", "U+200C;", "one of L, R"),
        ("U+200C; U", "U+200C; X", "one of L, R"),
        ("U+0031; U", "U+0030; U", "twice"),
        ("U+0031; U", "Page 2", "expected a code point"),
        ("\nLook-behind: U+002D", " Look-behind: U+002D", "a line of its own"),
        ("{T}* {RD}", "{T}\\* {RD}", "expected U+XXXX"),
        ("{T}* {RD}", "({T}* {RD}", "never closed"),
        ("{T}* {RD}", "{T}*) {RD}", "never opened"),
        ("{T}* {RD}", "{T}* |", "expected U+XXXX"),
        ("{123}", "{124}", "a class is"),
        ("Action: reject", "Action: accept", "only Action"),
        ("Action: reject", "Acton: reject", "next field"),
        ("Index: U+064A", "Pattern: U+064A", "repeats"),
        ("Pattern: U+0646 | U+06BA", "Pattern: U+0646 U+06BA", "one character"),
    ] {
        let line = file[..file.find(sound).unwrap()].matches('\n').count() as u32 + 1;
        assert_refused(file.replacen(sound, damaged, 1), line, cause);
    }
    let cut = &file[..file.rfind("Variants").unwrap()];
    assert_refused(cut, cut.lines().count() as u32, "last rule");
}

#[test]
fn it_declares_the_arabic_script() {
    assert_eq!(bazaar().languages().collect::<Vec<_>>(), ["und-Arab"]);
}
