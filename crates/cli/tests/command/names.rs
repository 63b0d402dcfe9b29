//! `check`, the conversions, `oldest`, `kind` and `pair`.

use crate::common::{run, words};
use serde_json::json;

#[test]
fn json_has_one_object_for_each_input() {
    let ran = run(&["to-ascii", "--json", "bücher.example", "www.☃.example", ""], "");
    assert_eq!((ran.status, &ran.err[..]), (1, ""));
    let expected =
        json!({"input": "bücher.example", "ok": true, "output": "xn--bcher-kva.example"});
    assert_eq!(ran.json()[0], expected);
    assert_eq!(ran.column("rule"), ["-", "disallowed", "empty-label"]);
    assert_eq!(ran.column("code_point"), ["-", "U+2603", "-"]);
    assert_eq!(ran.column("label_index"), ["-", "1", "0"]);
    assert_eq!(ran.column("offset"), ["-", "4", "0"]);
}

#[test]
fn conversions_keep_messages_out_of_their_results() {
    let ran = words("to-ascii ☃ faß.example");
    assert_eq!((ran.status, &ran.out[..]), (1, "xn--fa-hia.example\n"));
    assert!(ran.err.starts_with("☃: disallowed: "));
    let ran = words("to-unicode xn--s28h.xn--p1ai");
    assert_eq!((ran.status, &ran.out[..]), (1, "xn--s28h.рф\n"));
    assert_eq!(words("to-unicode --json xn--s28h.xn--p1ai").column("output"), ["xn--s28h.рф"]);
}

#[test]
fn a_result_may_be_longer_than_a_dns_name() {
    let ran = words(&format!("to-ascii --profile url {}a", "ü.".repeat(500)));
    assert_eq!(ran.out, format!("{}a\n", "xn--tda.".repeat(500)));
}

#[test]
fn each_option_reaches_the_library() {
    let long = "a".repeat(64);
    for (base, option, name, rule) in [
        ("lookup", "--map", "Bücher", "disallowed"),
        ("lookup", "--allow-symbols", "xn--s28h", "disallowed"),
        ("lookup --map", "--transitional", "a\u{200D}b", "contextj"),
        ("lookup", "--escapes", "b\\\u{FC}", "disallowed"),
        ("lookup --rules draft-faltstrom-02", "--level never", "ß", "below-level"),
        ("uts46", "--no-std3", "_a", "std3"),
        ("uts46", "--no-hyphens", "ab--c", "hyphen-3-4"),
        ("uts46", "--no-bidi", "1ا", "bidi"),
        ("uts46", "--no-joiners", "a\u{200D}b", "contextj"),
        ("uts46", "--no-dns-length", &long, "label-too-long"),
        ("uts46 --no-hyphens", "--ignore-invalid-punycode", "xn--0", "punycode"),
    ] {
        assert_eq!(words(&format!("check --json -p {base} {name}")).column("rule"), [rule]);
        assert_eq!(words(&format!("check -p {base} {option} {name}")).status, 0, "{option}");
    }
    for (option, name, rule) in [
        ("--bidi-name", "1.ا", "bidi"),
        ("--label", "a.b", "dot-in-label"),
        ("--escapes", "a\\256", "bad-escape"),
        ("--unicode 7", "ꞵ", "unassigned"),
        ("--profile register", "a·b", "contexto"),
        ("--rules draft-ietf-03", "ς", "disallowed"),
    ] {
        assert_eq!(words(&format!("check --no-fast-path {name}")).status, 0, "{name}");
        assert_eq!(words(&format!("check --json {option} {name}")).column("rule"), [rule]);
    }
}

#[test]
fn misuse_exits_2_and_says_what_to_do() {
    for (line, advice) in [
        ("check --unicode 4 a", "5.0.0, 5.1.0"),
        ("check --rules draft-ietf-03 --unicode 12 a", "--ucd"),
        ("check --profile uts46 --unicode 12 a", "newest"),
        ("check --no-std3 a", "--no-std3 needs the profile uts46 or url"),
        ("check --transitional a", "needs --map"),
        ("check --level never a", "draft-faltstrom-02"),
        ("check --file missing.txt", "missing.txt: "),
        ("check --file docs", "docs: "),
        ("oldest --profile url a", "newest"),
        ("oldest --unicode 12 a", "no --unicode"),
    ] {
        let ran = words(line);
        assert_eq!((ran.status, &ran.out[..]), (2, ""), "{line}");
        assert!(ran.err.contains(advice), "{line}: {}", ran.err);
    }
}

#[test]
fn the_pointer_stands_under_the_fault() {
    let pointer = |name: &str| {
        words(&format!("check {name}")).out.lines().skip(1).collect::<Vec<_>>().join("\n")
    };
    assert!(pointer("日本_").starts_with("  日本_\n      ^ U+005F LOW LINE"));
    assert!(
        pointer("a\u{200D}b").starts_with("  a\\u{200D}b\n   ^^^^^^^^ U+200D ZERO WIDTH JOINER")
    );
    // The first middle dot is in order; the second is at fault.
    let a_label = words("to-ascii l·l·").out;
    assert!(
        pointer(&format!("-p register {}", a_label.trim())).contains("\n  l·l·\n     ^ U+00B7")
    );
}

#[test]
fn a_refusal_names_its_cure() {
    let ran = words("check --json Bücher.example 例え。テスト ☃ a..b");
    assert_eq!(ran.column("mapped"), ["bücher.example", "例え.テスト", "-", "-"]);
    assert_eq!(ran.column("hint")[2..], ["it passes with --allow-symbols", "-"]);
    assert!(words("to-ascii Bücher").err.ends_with("hint: it passes with --map, as bücher\n"));
    assert!(words("check --unicode 7 ꞵ").out.ends_with("valid from Unicode 8.0.0 on\n"));
}

#[test]
fn users_text_cannot_steer_a_terminal() {
    let name = "a\u{1B}[2J\n\u{7F}.\u{9B}\u{202E}\u{2028}";
    for subcommand in ["check", "to-ascii", "to-unicode", "oldest", "kind", "explain"] {
        for format in ["--json", "--"] {
            let ran = run(&[subcommand, format, name, "a\u{1B}b"], "");
            let all = ran.out + &ran.err;
            assert!(
                !all.contains(['\u{1B}', '\u{7F}', '\u{9B}', '\u{202E}', '\u{2028}']),
                "{all:?}"
            );
        }
    }
    assert_eq!(run(&["check", "--json", name], "").column("input"), [name]);
    assert_eq!(words("to-unicode xn--mgbn2ecje63gr19l").out, "می\u{200C}خواهم\n");
}

#[test]
fn the_older_draft_reports_the_weakest_value() {
    let ran = words("check --json --rules draft-faltstrom-02 ü ب ß");
    assert_eq!(ran.column("level"), ["ALWAYS", "MAYBE YES", "NEVER"]);
    assert_eq!(ran.column("ok"), ["true", "true", "false"]);
}

#[test]
fn oldest_skips_a_version_that_refused_the_name() {
    let ran = words("oldest --json bücher ꞵ a\u{111C9} \u{19DA}");
    assert_eq!(ran.column("oldest"), ["5.0.0", "8.0.0", "11.0.0", "-"]);
    assert_eq!(ran.status, 1);
}

#[test]
fn kinds_and_pairs() {
    let kinds = json!(["non-ldh", "a-label", "fake-a-label", "u-label", "nr-ldh"]);
    assert_eq!(words("kind --json _a.xn--p1ai.xn--s28h.ü.a.").json()[0]["kinds"], kinds);
    assert_eq!(words("pair XN--BCHER-KVA bücher").status, 0);
    let ran = words("pair --json xn--bcher-kva büchen");
    assert_eq!((ran.status, ran.column("rule")), (1, vec!["pair-mismatch".into()]));
}

#[test]
fn the_manual_and_completions_cover_the_subcommands() {
    let manual = words("manual").out;
    assert!(manual.contains(".SS \"idnaprops to-ascii\"") && manual.contains("allow\\-symbols"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(words(&format!("completions {shell}")).out.contains("to-unicode"));
    }
}

#[test]
fn no_cure_is_offered_that_would_not_help() {
    let ran = words("to-unicode --profile url xn--p1ai.xn--a");
    assert_eq!(ran.status, 1);
    assert!(!(ran.out + &ran.err).contains("hint"));
}
