//! `classify`, `explain`, `table`, `diff` and `versions`.

use crate::common::{run, words};
use serde_json::json;

const MINIATURE: &str = "crates/ucd/tests/miniature";

fn changes(sides: &str) -> (i32, Vec<String>) {
    let ran = words(&format!("diff --json {sides}"));
    let changed = ran.json().into_iter().filter(|object| object["kind"] == "changed");
    let fields = ["code_point", "old", "new", "cause"];
    (
        ran.status,
        changed.map(|each| fields.map(|key| each[key].as_str().unwrap()).join(" ")).collect(),
    )
}

fn file(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

#[test]
fn classify_reads_text_code_points_and_ranges() {
    let ran = words("classify --json aA u+00b7 U+200C..U+200D U+D800 U+10FFFF 힣 U+4E00 U+0378");
    assert_eq!(ran.status, 0);
    assert_eq!(ran.column("code_point")[..5], ["U+0061", "U+0041", "U+00B7", "U+200C", "U+200D"]);
    assert_eq!(ran.column("property")[..4], ["PVALID", "DISALLOWED", "CONTEXTO", "CONTEXTJ"]);
    assert_eq!(
        ran.column("name")[6..],
        ["<noncharacter>", "HANGUL SYLLABLE HIH", "CJK UNIFIED IDEOGRAPH-4E00", "<reserved>"]
    );
    let ran = run(&["classify", "--json"], "\u{FEFF} u+00e9 U+41\r\n\r\né");
    assert_eq!(ran.column("code_point"), ["U+00E9", "U+0041", "U+00E9"]);
}

#[test]
fn what_is_no_code_point_is_misuse_and_the_rest_is_answered() {
    for bad in ["U+", "U+110000", "U++41", "U+62..U+61", "U+GG", "U+FFFFFFFFF"] {
        let ran = words(&format!("classify {bad} a"));
        assert!(ran.status == 2 && ran.err.contains(bad) && ran.out.starts_with("U+0061"), "{bad}");
    }
}

#[test]
fn classify_follows_the_version_and_the_rules() {
    for (options, value) in [
        ("--unicode 5.1 U+19DA", "UNASSIGNED"),
        ("--unicode 5.2.0 U+19DA", "PVALID"),
        ("--rules draft-ietf-03 U+002D", "CONTEXTO"),
        ("--rules draft-faltstrom-02 --unicode 5 U+0628", "MAYBE YES"),
        (&format!("--ucd {MINIATURE} U+0378"), "PVALID"),
        (&format!("--ucd {MINIATURE} --rules draft-ietf-03 U+002D"), "CONTEXTO"),
        (&format!("--ucd {MINIATURE} --rules draft-faltstrom-02 U+0379"), "MAYBE NOT"),
    ] {
        assert_eq!(words(&format!("classify --json {options}")).column("property"), [value]);
    }
}

#[test]
fn explain_gives_categories_rule_and_history() {
    let [sharp_s, joiner, digit, sigma] = &words("explain --json ß U+200D U+19DA ς").json()[..]
    else {
        panic!()
    };
    let letters: Vec<_> =
        sharp_s["categories"].as_array().unwrap().iter().map(|each| &each["letter"]).collect();
    assert_eq!(letters, ["A", "B", "F"]);
    assert_eq!(sharp_s["decided_by"], "Exceptions");
    assert_eq!(
        joiner["contextual_rule"],
        json!({"section": "A.2", "description": "after a virama", "lookup": true})
    );
    assert_eq!(
        digit["history"][1],
        json!({"rules": "rfc5892", "from": "5.2.0", "to": "5.2.0", "property": "PVALID"})
    );
    assert!(sigma["notes"][0].as_str().unwrap().starts_with("draft-ietf-03 prints PVALID"));
    assert_eq!(sharp_s["notes"], json!([]));
}

#[test]
fn explain_marks_the_code_point_that_fails() {
    for (name, position) in
        [("l·l·", Some(3)), ("ü.xn--ab-0ea", Some(2)), ("ab-", Some(2)), ("bücher", None)]
    {
        let ran = words(&format!("explain --json {name}"));
        let object = &ran.json()[0];
        let marked =
            object["code_points"].as_array().unwrap().iter().position(|each| each["fails"] == true);
        assert_eq!(
            (ran.status, marked, &object["ok"]),
            (0, position, &position.is_none().into()),
            "{name}"
        );
    }
    assert!(words("explain a·b").out.contains("\n> U+00B7 "));
    assert!(words(&format!("explain --ucd {MINIATURE} ab")).out.contains("not checked"));
}

#[test]
fn table_covers_every_code_point_in_either_format() {
    let table = words("table --unicode 5.2").out;
    assert!(
        table.starts_with("0000..002C  ; DISALLOWED  # <control>..COMMA\n002D        ; PVALID ")
    );
    assert!(table.ends_with("\nEFFFE..10FFFF; DISALLOWED  # <noncharacter>..<noncharacter>\n"));
    let csv = words(&format!("table --format csv --ucd {MINIATURE}")).out;
    assert!(csv.starts_with("Codepoint,Property,Status,Description\r\n0000,DISALLOWED,,NULL\r\n"));
    assert!(csv.contains("\r\n0378,PVALID,,INVENTED LETTER ONE\r\n0379,DISALLOWED,"));
}

#[test]
fn the_lists_can_be_extended() {
    let (list, bad) = (file("u+19da ; PVALID\r\n00DF ; DISALLOWED"), file("\n19DA ; VALID\n"));
    let (list, bad) = (list.path().display(), bad.path().display());
    let ran = words(&format!("explain --json --backward-compatible {list} U+19DA ß"));
    assert_eq!(ran.column("property"), ["PVALID", "PVALID"]);
    assert_eq!(ran.column("decided_by"), ["BackwardCompatible", "Exceptions"]);
    assert!(words(&format!("table --exceptions {list}")).out.contains("\n19D0..19DA  ; PVALID"));
    let expected = [
        "U+00DF PVALID DISALLOWED another value in Exceptions",
        "U+19DA DISALLOWED PVALID now in Exceptions",
    ];
    assert_eq!(changes(&format!("12 12 --exceptions {list}")).1, expected);
    let ran = words(&format!("table --exceptions {bad}"));
    assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(&format!("{bad}:2: ")));
    assert_eq!(words(&format!("table --rules draft-faltstrom-02 --exceptions {list}")).status, 2);
}

#[test]
fn diff_finds_the_changes_of_rfc_6452_and_unicode_11() {
    let rfc_6452 = [
        "U+0CF1 DISALLOWED PVALID General_Category So -> Lo",
        "U+0CF2 DISALLOWED PVALID General_Category So -> Lo",
        "U+19DA PVALID DISALLOWED General_Category Nd -> No",
    ];
    assert_eq!(changes("5.2 6.0"), (1, rfc_6452.map(String::from).into()));
    assert_eq!(
        changes("10 11"),
        (1, vec!["U+111C9 DISALLOWED PVALID General_Category Po -> Mn".into()])
    );
}

#[test]
fn new_code_points_are_no_change_but_lost_ones_are() {
    let reiwa = |kind: &str| json!({"kind": kind, "first": "U+32FF", "last": "U+32FF", "count": 1, "property": "DISALLOWED"});
    let (forwards, backwards) = (words("diff --json 12.0 12.1"), words("diff --json 12.1 12.0"));
    assert_eq!((forwards.status, forwards.json()), (0, vec![reiwa("new")]));
    assert_eq!((backwards.status, backwards.json()), (1, vec![reiwa("removed")]));
}

#[test]
fn diff_compares_rule_sets() {
    assert_eq!(changes("rfc5892@5.1 draft-ietf-03").1.len(), 33);
    let (_, found) = changes("draft-faltstrom-02 5.0");
    assert!(found.contains(
        &"U+00DF NEVER PVALID decided by step 3: H, and B, C or D, now by Exceptions".into()
    ));
    assert!(!found.iter().any(|change| change.starts_with("U+0061 ")));
}

#[test]
fn diff_names_the_property_that_moved_between_folders() {
    let next = tempfile::tempdir().unwrap();
    for entry in std::fs::read_dir(format!("../../{MINIATURE}")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap().replace("0915; T;", "0915; C;");
        let text = text.replace("<super> 0061", "").replace("1100 ; L\n", "");
        std::fs::write(next.path().join(path.file_name().unwrap()), text).unwrap();
    }
    let sides = format!("{MINIATURE} {}", next.path().display());
    let expected = [
        "U+00AA DISALLOWED PVALID NFKC: no longer in Unstable",
        "U+0915 PVALID DISALLOWED Case_Folding: now in Unstable",
        "U+1100 DISALLOWED PVALID Hangul_Syllable_Type: no longer in OldHangulJamo",
    ];
    assert_eq!(changes(&sides).1, expected);
    assert_eq!(
        changes(&format!("--rules draft-faltstrom-02 {sides}")).1,
        ["U+00AA NEVER ALWAYS NFKC: no longer in rule B"]
    );

    std::fs::write(next.path().join("Blocks.txt"), "\n20D0..2OFF; Marks\n").unwrap();
    let ran = words(&format!("diff {sides}"));
    assert!(ran.status == 2 && ran.err.contains("Blocks.txt:2: "));
}

#[test]
fn versions_are_listed_with_their_rule_sets() {
    let listed = words("versions --json").json();
    assert_eq!(listed.len(), idnaprops::UnicodeVersion::all().len());
    assert_eq!(
        listed[1],
        json!({"unicode": "5.1.0", "rules": ["rfc5892", "draft-ietf-03"], "default": false})
    );
}

#[test]
fn explain_decodes_a_labels_that_only_mapping_shows() {
    for name in ["xn--p1ai。jp", "XN--P1AI.jp", "ｘｎ--p1ai．jp"] {
        let ran = words(&format!("explain --json --map {name}"));
        let object = &ran.json()[0];
        let listed =
            object["code_points"].as_array().unwrap().iter().map(|each| &each["code_point"]);
        let listed: Vec<_> = listed.take(2).collect();
        assert_eq!(listed, ["U+0440", "U+0444"], "{name}");
    }
}

#[test]
fn usage_errors_hold_no_terminal_escape() {
    for command in
        ["\x1B[2J", "check --\x1B[2J", "check --profile \x1B]0;x\x07", "table --unicode \u{9B}2J"]
    {
        let ran = words(command);
        assert_eq!(ran.status, 2, "{command:?}");
        assert!(!ran.err.contains(|it: char| it.is_control() && it != '\n'), "{:?}", ran.err);
    }
}
