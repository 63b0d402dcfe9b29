//! The `registry` subcommands on a zone of several tables, and on holders.

use std::io::Read;

use crate::common::{Ran, command, run, words};
use serde_json::json;

const DE: &str = "docs/examples/de.xml";
const FR: &str = "docs/examples/fr.xml";
const FR_2: &str = "docs/examples/fr-2.xml";

fn check(arguments: &str) -> Ran {
    words(&format!("registry check -t {FR} -t {DE} --json {arguments}"))
}

fn collisions(arguments: &str, input: &str) -> Ran {
    let line = format!("registry collisions -t {FR} -t {DE} --json {arguments}");
    run(&line.split_whitespace().collect::<Vec<_>>(), input)
}

#[test]
fn a_label_gets_its_tables_both_forms_and_the_key_of_the_zone() {
    let answers = check("MÜSLI müsli XN--STRAE-OQA maßé Cafe").json();
    let column =
        |key: &str| answers.iter().map(|it| it[key].clone()).collect::<serde_json::Value>();
    assert_eq!(column("ok"), json!([false, true, true, false, true]));
    assert_eq!(column("tables"), json!([[], [FR, DE], [DE], [], [FR, DE]]));
    assert_eq!(column("table"), json!([null, FR, DE, DE, FR]));
    assert_eq!(column("u_label"), json!([null, "müsli", "straße", "maßé", "cafe"]));
    assert_eq!([&answers[2]["a_label"], &answers[4]["a_label"]], ["xn--strae-oqa", "cafe"]);
    assert_eq!([&answers[3]["key"], &answers[3]["code_point"]], ["maße", "U+00E9"]);
}

#[test]
fn a_language_narrows_the_tables_but_not_the_key() {
    let ran = check("--language DE müsli café");
    assert_eq!(ran.column("tables"), [json!([DE]).to_string(), "[]".into()]);
    assert_eq!(ran.column("key")[1], "cafe");
    let ran = check("--language nl müsli");
    assert_eq!((ran.status, ran.column("rule")), (1, vec!["language".into()]));
    assert!(ran.err.contains("they declare fr, de"), "{}", ran.err);
}

#[test]
fn only_narrows_the_list_and_the_count() {
    let answer = &check("--variants 9 --only allocatable,activated süßmasse").json()[0];
    let variant =
        json!({"label": "süssmasse", "disposition": "allocatable", "a_label": "xn--sssmasse-65a"});
    assert_eq!((&answer["variants"], &answer["variant_count"]), (&json!([variant]), &json!(1)));
    assert_eq!(check("--only blocked süßmasse").column("variant_count"), ["2"]);
    assert_eq!(check("--only alocatable süß").status, 2);
}

#[test]
fn a_long_list_comes_whole_and_in_order_on_any_number_of_threads() {
    // Each list is longer than what is kept in memory, and than one piece of the output.
    let input = format!("{0}\nx\n{0}\n", "e".repeat(14));
    let [one, many] = ["1", "3"].map(|jobs| {
        run(&["registry", "check", "-t", FR, "--json", "--variants", "16000", "-j", jobs], &input)
    });
    assert!(one.out == many.out);
    assert_eq!(one.column("variant_count"), ["16384", "1", "16384"]);
    let list = &one.json()[2]["variants"];
    let labels: Vec<_> = list.as_array().unwrap().iter().map(|it| it["label"].as_str()).collect();
    assert!(labels.len() == 16000 && labels.is_sorted_by(|a, b| a < b));
}

#[test]
fn a_list_ends_when_its_reader_does() {
    let label = "e".repeat(40);
    let arguments = ["registry", "check", "-t", FR, "--variants", "20000", &label, &label, &label];
    let mut child = command(&arguments).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_count_that_cannot_finish_is_given_up_early() {
    let ran = words(&format!(
        "registry check -t {FR} --variants 1 {} {}",
        "e".repeat(30),
        "e".repeat(12)
    ));
    let found = ran.out.split("from ").nth(1).unwrap().split(' ').next().unwrap();
    assert!(
        found.parse::<u32>().unwrap() < 1000 && ran.out.contains("variants: 4096"),
        "{}",
        ran.out
    );
}

#[test]
fn a_group_gives_places_tables_and_causes() {
    let group = &collisions("", "strasse\n\nmaus\nxn--strae-oqa\n").json()[0];
    let member = |label, line, table| json!({"label": label, "file": "<stdin>", "line": line, "table": table});
    assert_eq!(group["members"], json!([member("strasse", 1, FR), member("xn--strae-oqa", 4, DE)]));
    let link = json!({
        "labels": ["xn--strae-oqa", "strasse"], "cause": "variant", "disposition": "allocatable",
        "mapping": "U+00DF to U+0073 U+0073", "table": DE, "table_line": 14,
    });
    assert_eq!(group["links"], json!([link]));
}

#[test]
fn holders_tell_a_bundle_from_a_double_sale() {
    let verdicts = |input: &str| {
        let ran = collisions("--fields label,holder", input);
        (ran.status, ran.column("verdict").join(" "))
    };
    assert_eq!(
        verdicts("strasse,a\nstraße,a\nxn--strae-oqa,a\nmaus,a\nMAUS,a\n"),
        (0, "bundle".into())
    );
    assert_eq!(verdicts("strasse,a\nstraße,b\n"), (1, "double-sale".into()));
    assert_eq!(verdicts("cafe,a\ncafé,a\n"), (1, "not-allocatable".into()));
    assert_eq!(verdicts("maus,a\nMAUS,b\nдом,a\nдом,b\n"), (1, "double-sale double-sale".into()));
    assert_eq!(collisions("--fields label,holder --failures", "strasse,a\nstraße,a\n").out, "");
    // French has no U+00DF, so this one is no source.
    let ran = collisions("--fields label,holder,table", "strasse,a,de\nstraße,a,fr\n");
    assert_eq!(ran.column("verdict"), ["not-allocatable"]);
}

#[test]
fn fields_are_read_as_databases_and_spreadsheets_write_them() {
    for input in [
        "\u{FEFF}Holder,ID,Name\r\n\"Doe, \"\"J\"\"; Ltd\",1,strasse\r\n\"Doe, \"\"J\"\"; Ltd\",2,\"straße\"\r\n",
        "Doe, \"J\"; Ltd\t\tstrasse\nDoe, \"J\"; Ltd\t2\t straße \n",
        "\"Doe, \"\"J\"\"; Ltd\";1,5;strasse\n\"Doe, \"\"J\"\"; Ltd\";2;straße",
    ] {
        let ran = collisions("--fields holder,skip,label", input);
        assert_eq!((ran.status, ran.column("verdict")), (0, vec!["bundle".into()]), "{}", ran.err);
        assert_eq!(ran.json()[0]["members"][1]["holder"], "Doe, \"J\"; Ltd");
    }
    let ran =
        collisions("--fields label,holder,table", "a,b\na,b,de,c\na,,de\na,\"b,de\na,b,nl\na,b,\n");
    for part in [
        ":1: fields",
        ":2: fields",
        ":3: fields",
        ":4: fields",
        ":5: unknown-table",
        "bad lines: 5",
    ] {
        assert!(ran.status == 1 && ran.err.contains(part), "{part} in {}", ran.err);
    }
    assert!(
        collisions("--fields label,holder", "holder,label\na,b\n").err.contains("another place")
    );
    assert_eq!(collisions("--fields holder,table", "").status, 2);
}

#[test]
fn impact_judges_a_name_by_its_own_table() {
    let impact = |arguments: &str, input: &str| {
        let line = format!("registry impact --json {arguments}");
        run(&line.split(' ').collect::<Vec<_>>(), input)
    };
    let change = format!("-t {DE} --old {FR} --new {FR_2}");
    assert_eq!(impact(&change, "müsli\n").status, 0);
    let input = format!("müsli,fr\nmüde,de\nüber,{FR}\nübel,fr.xml\nübrig,fr-2\n");
    let ran = impact(&format!("{change} --fields label,table"), &input);
    assert_eq!(ran.column("input"), ["müsli", "über", "übel", "übrig"]);
    assert_eq!(ran.column("table"), [FR_2; 4]);

    let ran = impact(
        &format!("-t {DE} --old {FR} --fields label,table"),
        "maus,fr\nmaus,fr.xml\nhaus,de\n",
    );
    assert_eq!(
        [ran.column("change"), ran.column("rule")],
        [["becomes-invalid"; 2], ["own-table"; 2]]
    );
}

#[test]
fn impact_leaves_out_the_kinds_that_it_is_told_to() {
    let impact = |kinds: &str| {
        let arguments =
            ["registry", "impact", "--json", "--old", FR, "--new", FR_2, "--ignore", kinds];
        run(&arguments, "ça\nca\n")
    };
    let ran = impact("index-changes");
    assert_eq!(ran.column("change"), ["collision-appears"]);
    assert!(ran.err.contains("left out: 1\n  1 index-changes"), "{}", ran.err);
    assert_eq!(impact("index-changes,collision-appears").status, 0);
}

#[test]
fn diff_fails_only_if_answers_may_change() {
    let ran = words(&format!("registry diff --json {FR} {FR_2}"));
    assert_eq!(ran.column("part"), ["metadata", "repertoire", "repertoire", "mapping", "mapping"]);
    let removed = json!({
        "part": "repertoire", "change": "removed", "subject": "U+00FC", "old": "allowed anywhere",
        "old_line": 17, "message": "U+00FC removed: allowed anywhere",
    });
    assert_eq!((ran.status, &ran.json()[2]), (1, &removed));
    let redated = words(&format!("registry convert {FR} --table-version 7")).out;
    let ran = run(&["registry", "diff", FR, "/dev/stdin"], redated);
    assert_eq!((ran.status, ran.out.lines().count()), (0, 1));
}

#[test]
fn convert_offers_the_standard_dispositions() {
    let convert =
        |option| run(&["registry", "convert", option, "/dev/stdin"], "U+0061|U+0062\nU+0062").out;
    assert!(convert("--standard-dispositions").contains("disp=\"allocatable\""));
    assert!(convert("--standard-dispositions=blocked").contains("disp=\"blocked\""));
}
