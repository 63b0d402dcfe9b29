//! `check --policy`, `explain --policy` and `skeleton`.

use crate::common::{run, words};

const POLICY: &str = "--policy docs/examples/resolver.policy";

#[test]
fn check_gives_the_guards_verdict() {
    let ran = words(&format!(
        "check --json {POLICY} público.pt xn--pple-43d.com búcher.de ☃.com shopж.ru"
    ));
    assert_eq!(ran.status, 1);
    assert_eq!(ran.column("rule"), ["-", "look-alike", "look-alike", "disallowed", "mixed-script"]);
    assert_eq!(ran.column("imitates"), ["-", "apple.com", "bücher.example", "-", "-"]);
    assert_eq!(ran.column("action"), ["-", "refused", "refused", "count", "refused"]);
    assert_eq!(ran.column("hint")[3], "it passes with allow-emoji yes");
    assert_eq!(words(&format!("check {POLICY} bücher.example")).status, 0);
}

#[test]
fn typed_names_escapes_and_zones() {
    for arguments in ["--map WWW。PÁYPAL.com", r"--escapes a\.b.\120n--pypal-4ve.com"] {
        let ran = words(&format!("check --json {POLICY} {arguments}"));
        assert_eq!([ran.column("imitates"), ran.column("label_index")], [["paypal.com"], ["1"]]);
    }
    let arguments = format!("check --json --zone {POLICY}");
    let ran = run(
        &Vec::from_iter(arguments.split(' ')),
        "$ORIGIN test.\nxn--pypal-4ve 60 IN A 192.0.2.1\n",
    );
    assert_eq!(ran.column("rule"), ["look-alike"]);
}

#[test]
fn a_bad_policy_or_option_stops_the_run() {
    for (arguments, said) in [
        ("--policy docs/examples/brands.txt", "brands.txt:2: \"apple.com\" is not a setting"),
        ("--policy no/such", "no/such: No such file"),
        (&format!("{POLICY} --allow-symbols"), "only --map goes with --policy"),
    ] {
        let ran = words(&format!("check {arguments} a"));
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(said), "{}", ran.err);
    }
}

#[test]
fn the_name_stands_above_its_original() {
    let folder = tempfile::tempdir().unwrap();
    let policy = folder.path().join("policy");
    std::fs::write(
        &policy,
        "preset brands\nprotect paypal.com\nprotect a.loop.com\nprotect エコカー.jp",
    )
    .unwrap();
    for (name, lines) in [
        ("a.pаypa1.net", ["a.pаypa1.net", "   ^   ^ U+0430", "  paypal.com is"]),
        ("my-p\u{323}aypal.de", ["my-p\u{323}aypal.de", "   ^ U+0323", "   paypal.com is"]),
        ("a.paypal.cóm", ["a.paypal.cóm", "          ^ U+00F3", "  paypal.com is"]),
        ("myp\u{E1}ypal.de", ["myp\u{E1}ypal.de", "   ^ U+00E1", "  paypal.com is"]),
        ("é-paypal.de", ["é-paypal.de", "  ^^^^^^ U+0070", "  paypal.com is"]),
        ("payp\u{E1}ll.de", ["payp\u{E1}ll.de", "    ^ U+00E1", "paypal.com is"]),
        ("paypal.comんa.de", ["paypal.comんa.de", "          ^^ U+3093", "paypal.com is"]),
        ("www.lóop.de", ["www.lóop.de", "     ^ U+00F3", "  a.loop.com is"]),
        ("エコ力ー.jp", ["エコ力ー.jp", "    ^^ U+529B", "エコカー.jp is"]),
    ] {
        let ran = run(&["check", "--policy", policy.to_str().unwrap(), name], "");
        let printed: Vec<&str> = ran.out.lines().skip(1).collect();
        let agrees = |at: usize| printed[at].starts_with(&format!("  {}", lines[at]));
        assert!((0..3).all(agrees), "{}", ran.out);
    }
}

#[test]
fn policy_shows_what_is_protected_and_warns_of_short_labels() {
    let show = |policy| run(&["policy", "--json", "/dev/stdin"], policy);
    let ran = show("disable mixed-script\nprotect a.bücher.co.uk\nprotect mit.edu\nallow b.test");
    let protected = ran.json().into_iter().filter(|line| line["kind"] == "protect");
    let protected = protected.map(|it| format!("{} {} {}", it["label"], it["scope"], it["under"]));
    assert_eq!(
        Vec::from_iter(protected),
        [
            r#""bücher" "everywhere" null"#,
            r#""a" "within" "bücher.co.uk""#,
            r#""mit" "before" "edu""#
        ]
    );
    assert!(ran.out.contains("look-alike") && !ran.out.contains("mixed-script"), "{}", ran.out);
    assert!(ran.out.ends_with("{\"kind\":\"allow\",\"name\":\"b.test\"}\n"), "{}", ran.out);
    assert!(ran.status == 0 && ran.err.contains("write protect-label mit.edu"), "{}", ran.err);
    assert_eq!(show("protect mit.edu\nprotect-label mit.edu\nprotect gov.uk").err, "");
    assert_eq!(show("protect a b").status, 2);
}

#[test]
fn skeleton_takes_a_direction() {
    let ran = words("skeleton --json --direction ltr --against loo ססו וסס");
    assert_eq!(
        [ran.column("skeleton"), ran.column("bidi_skeleton")],
        [["ool", "loo"], ["loo", "ool"]]
    );
    assert_eq!(ran.column("confusable"), ["whole-script", "no"]);
}

#[test]
fn explain_gives_each_script() {
    let object = &words(&format!("explain --json {POLICY} xn--pple-43d")).json()[0];
    assert_eq!((&object["rule"], &object["imitates"]), (&"look-alike".into(), &"apple.com".into()));
    let seen =
        |at: usize| ["script", "fails"].map(|key| object["code_points"][at][key].to_string());
    assert_eq!([seen(0), seen(1)], [["\"Cyrillic\"", "true"], ["\"Latin\"", "false"]]);
}

#[test]
fn skeleton_answers_for_each_label() {
    let ran = words("skeleton --json --against apple app1e xn--80ak6aa92e аpple m1२ a.b");
    assert_eq!(ran.column("skeleton"), ["apple", "apple", "apple", "rnl२", "-"]);
    assert_eq!(
        ran.column("restriction_level"),
        ["ascii", "single", "minimally", "moderately", "-"]
    );
    assert_eq!(ran.column("mixed_numbers"), ["false", "false", "false", "true", "-"]);
    assert_eq!(
        ran.column("confusable"),
        ["single-script", "whole-script", "mixed-script", "no", "-"]
    );
    assert_eq!((ran.status, &*ran.column("rule")[4]), (1, "dot-in-label"));
}

#[test]
fn explain_without_a_policy_only_warns() {
    let ran = words("explain --json xn--pypal-4ve.com bücher.de");
    assert_eq!(
        [ran.column("ok"), ran.column("warning")],
        [["true", "true"], ["mixed-script", "-"]]
    );
    assert!(words("explain xn--pypal-4ve").out.contains("LETTER A (LetterDigits), Cyrillic\n"));
}
