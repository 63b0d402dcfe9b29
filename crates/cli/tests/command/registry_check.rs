//! `registry check` and `registry info`.

use crate::common::{Ran, run, words};
use serde_json::json;

const TABLE: &str = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
<char cp='0061'><var cp='0063' type='allocatable'/></char><range first-cp='0062' last-cp='0063'/>
<char cp='0061 0062'><var cp='0063 0062' type='blocked'/></char><char cp='00E9' not-when='first'/>
</data><rules><rule name='first' comment='not&#x202E;first'><look-behind><start/></look-behind><anchor/></rule>
<rule name='double'><char cp='0062 0062'/></rule><action disp='blocked' match='double'/></rules></lgr>";

fn under(table: &str, arguments: &str) -> Ran {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, table).unwrap();
    let start = ["registry", "check", "--table", file.path().to_str().unwrap()];
    run(&start.into_iter().chain(arguments.split(' ')).collect::<Vec<_>>(), "")
}

#[test]
fn each_answer_has_its_reason() {
    let ran = under(TABLE, "--json xn--c-bga aéx éa cbb a- xn--");
    assert_eq!(ran.status, 1);
    assert_eq!(ran.column("ok"), ["true", "false", "false", "false", "false", "false"]);
    assert_eq!(
        ran.column("rule")[..5],
        ["-", "repertoire", "context", "blocked", "hyphen-start-end"]
    );
    assert_eq!(
        ran.column("disposition"),
        ["valid", "invalid", "invalid", "blocked", "invalid", "invalid"]
    );
    assert_eq!(ran.column("index"), ["cé", "-", "-", "cbb", "-", "-"]);
    assert_eq!(ran.column("key")[..2], ["aé", "aéx"]);
    assert_eq!(ran.column("code_point"), ["-", "U+0078", "U+00E9", "U+0062", "U+002D", "-"]);
    assert_eq!([&ran.column("position")[1], &ran.column("offset")[1]], ["2", "3"]);
    assert_eq!(ran.column("table_rule")[2..4], ["first", "double"]);
    assert_eq!(ran.column("table_line")[2..4], ["4", "5"]);
    assert!(ran.err.contains("warning") && ran.err.contains("line 1: no Unicode version"));
    assert!(under(TABLE, "éa").out.contains("rule first: not\\u{202E}first"));
}

#[test]
fn the_table_can_be_applied_alone() {
    assert_eq!(words("registry check --table bazaar ب-").status, 1);
    assert_eq!(words("registry check --table bazaar --table-only ب-").status, 0);
    assert_eq!(under("U+0560", "ՠ").status, 0);
    assert_eq!(under("U+0560", "--json --unicode 10 ՠ").column("rule"), ["unassigned"]);
}

#[test]
fn variants_are_counted_within_the_budget() {
    let ran = words("registry check --table bazaar --json --variants 2 ب12 ب a");
    assert_eq!(ran.column("variant_count"), ["3", "1", "0"]);
    assert_eq!(ran.column("variant_bound"), ["9", "1", "0"]);
    assert_eq!(ran.column("variants_stopped_early"), ["true", "false", "false"]);
    let expected = json!([
        {"label": "ب12", "disposition": "valid", "a_label": "xn--12-etd"},
        {"label": "ب١٢", "disposition": "blocked", "a_label": "xn--ngb8id"},
    ]);
    assert_eq!(ran.json()[0]["variants"], expected);

    let long = format!("--json --variants 100 --budget 500 {}", "a".repeat(63));
    let answer = &under("U+0061|U+0062:U+0063\nU+0062\nU+0063", &long).json()[0];
    assert_eq!(
        (&answer["variant_count"], &answer["variant_status"]),
        (&json!(null), &json!("budget-spent"))
    );
    assert_eq!(answer["variants"].as_array().unwrap().len(), 100);
    assert!(answer["variant_bound"].as_f64().unwrap() >= 3f64.powi(63));
}

#[test]
fn a_conflict_leaves_the_label_standing() {
    let ran = under(TABLE, "--json --variants 9 ab");
    assert_eq!((ran.status, ran.column("variant_status")), (0, vec!["variant-conflict".into()]));
    assert_eq!(
        ran.json()[0]["variants"][1],
        json!({"label": "cb", "disposition": "blocked", "a_label": "cb", "conflict": true})
    );
}

#[test]
fn a_pair_is_tested_without_a_list() {
    let answers = under(TABLE, "--json --variant-of aa ca cb").json();
    assert_eq!(answers[0]["as_variant"], json!({"status": "ok", "disposition": "allocatable"}));
    assert_eq!(answers[1]["as_variant"], json!({"status": "not-variant", "disposition": null}));
    assert_eq!(under(TABLE, "--variant-of x a").status, 2);
}

#[test]
fn labels_come_from_standard_input() {
    let ran = run(&["registry", "check", "--table", "bazaar", "--json"], "\u{FEFF}کتاب\r\n\r\n1ب");
    assert_eq!(ran.column("disposition"), ["valid", "invalid"]);
}

#[test]
fn a_bad_table_stops_the_run() {
    let ran = under("U+0061\nU+62\n", "a");
    assert!(
        ran.status == 2 && ran.out.is_empty() && ran.err.contains("line 2: expected a code point")
    );
    assert_eq!(words("registry check --table absent.xml a").status, 2);
}

#[test]
fn info_gives_what_a_registry_stores() {
    let ran = words("registry info --table bazaar --json");
    assert_eq!(ran.column("code_points"), ["104", "-"]);
    assert_eq!(ran.column("key_version"), ["-", "1"]);
    assert_eq!(ran.column("key_fingerprint")[1].len(), 64);
}
