//! `registry collisions`, `impact`, `lint` and `convert`. docs/running-a-registry.md pins their text.

use crate::common::{run, words};
use serde_json::json;

const COLLISIONS: [&str; 5] = ["registry", "collisions", "--table", "bazaar", "--json"];
const OLD: &str = "docs/examples/latin-1.txt";
const NEW: &str = "docs/examples/latin-2.txt";

#[test]
fn groups_hold_the_labels_as_given_in_their_order() {
    let ran = run(&COLLISIONS, "هڤا\nکتاب\nباب\nXN--MGBCE3H\nەڤا\nباب\n");
    assert_eq!(ran.column("labels"), [r#"["هڤا","ەڤا"]"#, r#"["کتاب","XN--MGBCE3H"]"#]);
    assert_eq!((ran.status, &*ran.err), (1, "6 read, 1 repeated, 4 colliding, groups: 2\n"));
    assert_eq!(run(&COLLISIONS, "باب\nlatin\n").status, 0);
}

#[test]
fn a_bad_line_is_reported_with_its_number_and_the_run_goes_on() {
    let input =
        ["کتاب\n".as_bytes(), b"\xFF\nxn--0\na.example\n-\x1B\nlatin\n", "كتاب\n".as_bytes()];
    let ran = run(&COLLISIONS, input.concat());
    assert_eq!((ran.status, ran.json().len()), (1, 1));
    for part in
        [":2: utf8", ":3: punycode", ":4: not-a-label", ":5: ", "bad lines: 4", "1 repertoire"]
    {
        assert!(ran.err.contains(part), "{part} in {}", ran.err);
    }
    assert!(!ran.err.contains('\x1B'));
}

#[test]
fn output_does_not_depend_on_the_threads() {
    let input: String =
        (0..20_000).map(|n| format!("{}{}\n", ["e", "é", "ß"][n % 3], n / 4)).collect();
    for command in [&["collisions", "-t", NEW][..], &["impact", "--old", OLD, "--new", NEW]] {
        let [one, many] =
            ["1", "5"].map(|jobs| run(&[&["registry"], command, &["-j", jobs]].concat(), &input));
        assert!(one.out.lines().count() >= 5000 && one.out == many.out && one.err == many.err);
    }
}

#[test]
fn one_key_spans_repeated_tables() {
    let ran =
        run(&["registry", "collisions", "-t", "bazaar", "-t", NEW], "cafe\nکتاب\ncafé\nكتاب\n");
    assert_eq!(ran.out, "cafe café\nکتاب كتاب\n");
}

#[test]
fn impact_gives_each_change_its_cause() {
    let ran =
        run(&["registry", "impact", "--json", "--old", OLD, "--new", NEW], "cafe\nstraße\ncafé\n");
    assert_eq!(ran.column("change"), ["becomes-invalid", "index-changes", "collision-appears"]);
    assert_eq!(ran.column("rule"), ["repertoire", "mapping", "mapping"]);
    assert_eq!(ran.column("line"), ["2", "3", "-"]);
    assert_eq!((ran.status, &ran.json()[2]["labels"]), (1, &json!(["cafe", "café"])));
    let same = run(&["registry", "impact", "--old", NEW, "--new", NEW], "cafe\ncafé\n");
    assert_eq!((same.status, &*same.out), (0, ""));
    assert!(same.err.contains("keys stay valid"));
}

#[test]
fn impact_compares_unicode_versions() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("table.txt");
    std::fs::write(&table, "U+0061\nU+AB60\n").unwrap();
    let arguments =
        ["registry", "impact", "--json", "--old-unicode", "7", "-t", table.to_str().unwrap()];
    let ran = run(&arguments, "a\u{AB60}\n");
    assert_eq!([ran.column("change"), ran.column("rule")], [["becomes-valid"], ["unassigned"]]);
}

#[test]
fn lint_fails_on_a_fault_unless_it_is_allowed() {
    let ran = words("registry lint --json --table bazaar");
    assert_eq!((ran.status, ran.column("rule")), (1, vec!["index-split".into()]));
    assert_ne!(ran.json()[0]["example"][0]["index"], ran.json()[0]["example"][1]["index"]);
    assert_eq!(words("registry lint bazaar --allow index-split").status, 0);
    let ran = words("registry lint no-such-table bazaar");
    assert!(
        ran.status == 2 && ran.err.contains("no-such-table") && ran.out.contains("index-split")
    );
}

#[test]
fn converted_text_cannot_steer_a_terminal() {
    let ran = run(
        &["registry", "convert", "/dev/stdin", "--scope", "<x>"],
        "U+0061 # a\u{202E}\u{9B}b\n",
    );
    assert!(ran.out.contains("a&#x202E;&#x9B;b") && ran.out.contains("&lt;x&gt;"), "{}", ran.out);
}

#[test]
fn misuse_exits_with_2() {
    for line in [
        "collisions",
        "impact -t bazaar",
        "impact --old bazaar",
        "lint",
        "convert",
        "convert a -t b",
    ] {
        assert_eq!(words(&format!("registry {line}")).status, 2, "{line}");
    }
}
