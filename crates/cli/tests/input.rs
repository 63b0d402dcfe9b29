//! Lists and zones as people save them, and long runs.

mod common;

use std::io::{BufRead, BufReader, Write};

use common::{Ran, command, run, words};

const ZONE: &str = include_str!("samples/example.zone");

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    vec![
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.into(),
        marked.into(),
    ]
}

fn list(input: impl AsRef<[u8]>) -> Ran {
    run(&["check", "--json"], input)
}

fn zone(input: impl AsRef<[u8]>) -> Ran {
    run(&["check", "--json", "--zone"], input)
}

#[test]
fn lists_and_zones_read_alike_however_they_were_saved() {
    for names in [["bücher.example", "上海.中国", "𐐨"], ["中国", "上海", "台灣"]] {
        for form in saved_forms(&(names.join("\n") + "\n")) {
            let ran = list(&form);
            assert_eq!(ran.column("input"), names, "{form:?}");
            assert_eq!((ran.status, &ran.err[..]), (0, ""));
        }
    }
    for form in saved_forms(ZONE) {
        assert_eq!(zone(form).column("rule"), ["-", "-", "disallowed", "zone-syntax", "-"]);
    }
}

#[test]
fn only_spaces_and_tabs_are_trimmed() {
    let names = [
        "a",
        "\u{A0}ü",
        "ü\u{3000}",
        "ü\u{200C}",
        "\u{FEFF}ü",
        "u\u{308}",
        "ü\u{85}",
        "a\0b",
        "a\\ ",
    ];
    assert_eq!(list(format!(" \t{}", names.join(" \n"))).column("input"), names);
    assert_eq!(run(&["check", "--json", " a "], "").column("input"), [" a "]);
    assert_eq!(list("a\0b\n").column("rule"), ["nul"]);
    assert_eq!(list("ab\0\ncd\0\n").column("rule"), ["nul", "nul"]);
}

#[test]
fn line_numbers_count_blank_lines_and_any_line_end() {
    assert_eq!(list("a\r\n\r\n☃\r\r☃\n\n☃").column("line"), ["-", "3", "5", "7"]);
}

#[test]
fn ambiguous_lines_are_named_with_their_cause() {
    for (input, cause) in [
        ("Domain name\na\n", "<stdin>:1: warning: this looks like a title row"),
        ("labels\na\n", "<stdin>:1: warning: this looks like a title row"),
        ("a\nb.example,2024\nc,1\n", "<stdin>:2: warning: this looks like several columns"),
        ("a\n\"b.example\"\n", "<stdin>:2: warning: the quotes"),
        ("a\n\u{1B}[1mb\n", "<stdin>:2: warning: a control character"),
        ("# names\n", "<stdin>:1: warning: a list has no comments"),
        ("a.example b.example\n", "<stdin>:1: warning: the space"),
    ] {
        let ran = list(input);
        assert!(ran.err.contains(cause) && ran.err.lines().count() == 1, "{}", ran.err);
        assert_eq!(ran.json().len(), input.lines().count());
    }
    assert!(words("check --file /dev/null").err.contains("it holds no names"));
    let legacy = &list(b"a\nb\xFCcher\n").json()[1];
    assert_eq!((&legacy["rule"], &legacy["line"]), (&"utf8".into(), &2.into()));
    assert_eq!(legacy["input_hex"], "62fc63686572");
    assert!(legacy["hint"].as_str().unwrap().contains("legacy encoding"));
    for (head, cause) in
        [(&b"\x1F\x8B\x08\0"[..], "gzip"), (b"PK\x03\x04", "workbook"), (b"\xFF\xFE\0\0", "UTF-32")]
    {
        let ran = list(head);
        assert!(ran.status == 2 && ran.err.contains(cause));
    }
}

#[test]
fn a_huge_line_is_refused_and_the_run_goes_on() {
    let huge = "ü".repeat(5 << 20);
    let ran = list(format!("a\r\n{huge}\r\n☃\r\n{huge}"));
    assert_eq!(ran.column("rule"), ["-", "name-too-long", "disallowed", "name-too-long"]);
    assert_eq!(ran.column("line"), ["-", "2", "3", "4"]);
    assert!(ran.out.len() < 2000);
    assert_eq!(zone(format!("{huge}\na. A 192.0.2.1\n")).column("rule"), ["zone-syntax", "-"]);
}

#[test]
fn many_threads_keep_the_order_and_the_count() {
    let names: Vec<String> =
        (0..30_000).map(|n| format!("{}{n}", ["ü", "☃", "a.."][n % 3])).collect();
    for jobs in ["1", "5"] {
        let ran = run(&["check", "--json", "--jobs", jobs], names.join("\n"));
        assert_eq!(ran.column("input"), names);
        let count =
            "30000 read, 10000 passed, 20000 failed\n  10000 disallowed\n  10000 empty-label\n";
        assert_eq!(ran.err, count);
    }
    let ran = run(&["check", "--json", "--failures", "--quiet"], names.join("\n"));
    assert_eq!((ran.json().len(), &ran.err[..]), (20_000, ""));
}

#[test]
fn each_name_is_answered_before_the_next_is_sent() {
    let mut child = command(&["to-ascii"]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (name, answer) in [("a\n", "a"), ("ü\r", "xn--tda"), ("\nb\n", "b")] {
        stdin.write_all(name.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for arguments in [&["check"][..], &["check", "-j1"], &["classify"], &["explain"], &["table"]] {
        let mut child = command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        let mut stdin = child.stdin.take().unwrap();
        while stdin.write_all(&b"example\n".repeat(1000)).is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for arguments in [&["check", "a"][..], &["classify", "a"], &["versions"], &["table"]] {
        let full = std::fs::File::create("/dev/full").unwrap();
        assert_eq!(command(arguments).stdout(full).output().unwrap().status.code(), Some(2));
    }
}

#[test]
fn a_zone_gives_each_owner_once() {
    let ran = zone(
        "$origin example.\n$TTL 1w2d\n\
         @ 1h IN SOA ns host ( 1 ; a comment ( \"\n 2h 1h\n 2w 1h )\n\tMX 0 .\n\
         a in 60 aaaa 2001:db8::1\nA TXT \"; ( \\\"\"\n\
         a\\.b\\032 LOC 52 22 23.000 N 4 53 32.000 E -2.00m\n\
         *.w CLASS1 TYPE1 \\# 4 c0000201\n\
         $ORIGIN sub\n_sip._tcp SRV 0 0 5060 @\nother.test. CNAME bücher\n ALIAS a.\n",
    );
    let owners = [
        "example.",
        "a.example.",
        "a\\.b\\032.example.",
        "*.w.example.",
        "_sip._tcp.sub.example.",
        "other.test.",
    ];
    assert_eq!(ran.column("input"), owners);
    assert_eq!((ran.status, &ran.err[..]), (0, "6 read, 6 passed, 0 failed\n"));
}

#[test]
fn owners_are_judged_through_their_escapes_or_as_u_labels() {
    let ran = zone("\\120n--s28h. NS a.\nb\\252cher. NS a.\n☃. NS a.\nü. NS a.\n");
    assert_eq!(ran.column("rule"), ["disallowed", "-", "disallowed", "-"]);
    assert!(ran.err.contains("<stdin>:3: warning: a server publishes these bytes as they are"));
}

#[test]
fn a_bad_line_is_reported_and_the_zone_goes_on() {
    let long = format!("{}. NS a.", "a".repeat(64));
    for (line, cause) in [
        ("this is garbage", "no record type"),
        ("a.", "no type"),
        (" a. A 192.0.2.1", "starts with a space"),
        ("a. A 192.0.2", "bad A record"),
        ("a. NS b. c.", "too many fields"),
        ("a..b. NS a.", "no domain name"),
        ("a\\999. NS a.", "no domain name"),
        (&long, "no domain name"),
        ("a. TXT \"open", "quote"),
        ("a. TXT ( b", "never closed"),
        ("a. TXT b )", "closes nothing"),
        ("$TTL soon", "$TTL"),
        ("$GENERATE 1-9 a$ A 192.0.2.$", "$GENERATE"),
        ("$INCLUDE missing.zone", "cannot include missing.zone"),
    ] {
        let ran = zone(format!("first. NS a.\n{line}\nnext. NS a.\nlast. TXT ( a\n)\n"));
        assert_eq!(ran.column("line"), ["-", "2", "-", "-"], "{line}");
        assert!(ran.column("message")[1].contains(cause), "{}", ran.out);
        assert_eq!(ran.status, 1);
    }
}

#[test]
fn includes_have_their_own_origin_and_line_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let main = folder.path().join("main");
    std::fs::write(&main, "$INCLUDE part sub\nafter NS a.\n").unwrap();
    std::fs::write(folder.path().join("part"), "in NS a.\n$ORIGIN x.\n$INCLUDE main\n").unwrap();
    let ran = run(&["check", "--json", "--origin", "test", "--zone", main.to_str().unwrap()], "");
    assert_eq!(ran.column("input"), ["in.sub.test.", "$INCLUDE main", "after.test."]);
    assert!(ran.column("file")[1].ends_with("part") && ran.column("line")[1] == "3");
    assert!(ran.column("message")[1].ends_with("it includes itself"));
}

#[test]
fn labels_are_those_directly_below_the_apex() {
    let ran = words("check --json --label --zone crates/cli/tests/samples/example.zone");
    assert_eq!(ran.column("input")[..2], ["xn--bcher-kva", "xn--ls8h"]);
    let text = "co.test. SOA a. b. 1 1 1 1 1\na.co.test. NS b.\nns.A.co.test. A 192.0.2.1\nx.other. NS b.\n";
    let ran = run(&["check", "--json", "--label", "--zone"], text);
    assert_eq!(ran.column("input"), ["a"]);
    assert!(ran.err.contains("<stdin>:4: warning: this name is outside the zone"));
    assert!(zone("www NS a.\n").err.contains("give --origin"));
}
