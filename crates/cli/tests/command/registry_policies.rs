//! The `registry` subcommands under a zone's policies, and what `impact` says of bundles and blocking.

use serde_json::json;

use crate::common::{Ran, run};

const DE: &str = "docs/examples/de.xml";
const FR: &str = "docs/examples/fr.xml";
const RU: &str = "docs/examples/ru.txt";
const COMMON: &str = "docs/examples/common.txt";

fn registry(line: &str, input: &str) -> Ran {
    run(&format!("registry {line} --json").split_whitespace().collect::<Vec<_>>(), input)
}

#[test]
fn a_blocking_table_makes_labels_collide_and_takes_none() {
    let (tables, names) = (format!("-t {DE} -t {RU}"), "pace1\nрасе1\n");
    assert_eq!(registry(&format!("collisions {tables}"), names).status, 0);
    let zone = format!("{tables} --blocking-table {COMMON}");
    let link = &registry(&format!("collisions {zone}"), names).json()[0]["links"][0];
    assert_eq!([&link["table"], &link["disposition"]], [COMMON, "blocked"]);
    let answers =
        registry(&format!("check {zone} --variant-of pace1"), "pace1\nрасе1\npасе\n").json();
    assert_eq!([&answers[0]["tables"], &answers[2]["tables"]], [&json!([DE]), &json!([])]);
    assert_eq!(
        [&answers[1]["key"], &answers[1]["as_variant"]["disposition"]],
        ["pace1", "blocked"]
    );
    assert_eq!(registry(&format!("info {zone}"), "").json()[2]["role"], "blocking");
    assert_eq!(registry(&format!("check --blocking-table {COMMON}"), "a").status, 2);
}

#[test]
fn idns_only_refuses_ascii_everywhere() {
    let ran = registry(&format!("check -t {DE} --idn-only straße maus --variants 5"), "");
    let answers = ran.json();
    assert_eq!((ran.status, &answers[0]["variants"][1]["disposition"]), (1, &json!("blocked")));
    assert_eq!([&answers[1]["rule"], &answers[1]["disposition"]], ["idn-only", "invalid"]);
    let ran = registry(
        &format!("collisions -t {DE} --idn-only --fields label,holder"),
        "maß,a\nmass,a\n",
    );
    assert_eq!(ran.column("verdict"), ["not-allocatable"]);
    assert!(ran.err.contains("1 idn-only"), "{}", ran.err);
    let ran = registry(&format!("impact -t {DE} --new-idn-only"), "maus\nmüsli\n");
    assert_eq!([ran.column("change"), ran.column("rule")], [["becomes-invalid"], ["idn-only"]]);
}

#[test]
fn all_variants_are_blocked_under_the_table_that_is_named() {
    let allocatable = |name: &str| {
        registry(
            &format!("check -t {FR} -t {DE} --block-all-variants {name} --only allocatable"),
            "maß",
        )
    };
    for (name, count) in [("de", "0"), ("de.xml", "0"), (DE, "0"), ("FR", "1")] {
        assert_eq!(allocatable(name).column("variant_count"), [count], "{name}");
    }
    assert_eq!(allocatable("nl").status, 2);
}

#[test]
fn a_bundle_spans_the_domains_whose_tables_allocate_it() {
    let zone = format!("--domain one={DE} --domain two={DE} --domain three={FR}");
    let verdict = |more: &str, names: &str| {
        let line = format!("collisions {zone} {more} --fields label,holder,table");
        registry(&line, &format!("maß,a,one=de\n{names}\n")).column("verdict").join(" ")
    };
    assert_eq!(verdict("", "maß,a,two\nmass,a,two=de"), "bundle");
    assert_eq!(verdict("", "maß,b,two"), "double-sale");
    assert_eq!(verdict("", "mass,a,three"), "not-allocatable");
    assert_eq!(verdict("--block-all-variants two=de", "mass,a,two"), "not-allocatable");
    assert_eq!(verdict("--block-all-variants two=de", "mass,a,one\nmaß,a,two"), "bundle");
    assert_eq!(
        registry(&format!("check {zone} --in-domain THREE"), "maß").column("rule"),
        ["repertoire"]
    );
    for misuse in ["--in-domain four", "--idn-only=four", "--domain four"] {
        assert_eq!(registry(&format!("check {zone} {misuse}"), "maß").status, 2, "{misuse}");
    }
}

#[test]
fn only_does_not_hide_a_conflict() {
    let table = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='0062'/>
        <char cp='0061'><var cp='0062' type='blocked'/><var cp='0062' when='r' type='allocatable'/></char>
        </data><rules><rule name='r'><any/></rule></rules></lgr>";
    let ran = registry("check -t /dev/stdin --only allocatable a", table);
    assert_eq!(
        [ran.column("variant_status"), ran.column("variant_count")],
        [["variant-conflict"], ["0"]]
    );
}

#[test]
fn impact_reports_a_bundle_that_breaks_with_holders_or_without() {
    let change = format!("impact -t {DE} --new-block-all-variants de");
    for (fields, names) in
        [("", "mass\nmaus\nmaß\n"), ("--fields label,holder", "mass,a\nmaß,a\nfuss,a\nfuß,b\n")]
    {
        let ran = registry(&format!("{change} {fields}"), names);
        assert_eq!((ran.status, ran.column("change")), (1, vec!["bundle-breaks".into()]));
        let found = &ran.json()[0];
        assert_eq!([&found["labels"], &found["unlawful"]], [&json!(["maß", "mass"]); 2]);
    }
    assert_eq!(registry(&format!("{change} --ignore bundle-breaks"), "mass\nmaß\n").status, 0);
}

#[test]
fn impact_tells_a_new_bundle_from_a_new_double_sale() {
    let line = format!(
        "impact -t {FR} --new {DE} --fields label,holder --ignore becomes-valid,index-changes"
    );
    let ran = registry(&line, "mass,a\nmaß,a\nfuss,a\nfuß,b\n");
    assert_eq!(ran.column("lawful"), ["true", "false"]);
}

#[test]
fn exceptions_are_the_names_that_the_new_tables_would_not_admit() {
    let line = format!("impact --old {FR} --new {DE} --exceptions");
    let ran = registry(
        &format!("{line} --fields label,holder"),
        "mass,a\nça,a\nmaß,a\nfuss,a\nfuß,b\nMASS,a\n",
    );
    assert_eq!((ran.status, ran.column("input").join(" ")), (1, "ça fuss fuß".into()));
    assert_eq!(ran.column("rule"), ["repertoire", "same-entity", "collision"]);
    assert_eq!(ran.json()[1]["related"], "fuß");
    assert_eq!(registry(&line, "mass\n").status, 2);
}

#[test]
fn impact_warns_of_blocking_that_is_lost_and_not_of_any_that_is_gained() {
    let impact = |side| {
        registry(
            &format!("impact -q -t {DE} -t {RU} --{side}-blocking-table {COMMON}"),
            "maus\npace\ncap\n",
        )
    };
    let ran = impact("old");
    for part in ["mappings lost: 4", "at least 2", "pace no longer blocks расе"] {
        assert!(ran.err.contains(part) && ran.out.is_empty(), "{}", ran.err);
    }
    assert_eq!(impact("new").err, "");
}
