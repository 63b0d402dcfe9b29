//! Files as people save them, standard input, and long runs.

use std::io::{BufRead, BufReader, Write};

use crate::common::saving::{gzip, saved_forms};
use crate::common::{Ran, command, run, words};

const ZONE: &str = include_str!("samples/example.zone");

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
        assert_eq!(zone(form).column("rule"), ["-", "-", "disallowed", "-", "zone-syntax", "-"]);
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
        ("# names\n", "<stdin>:1: warning: this line is read as a name"),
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
    let ran = run(&["check", "--json", "--encoding", "latin1"], b"b\xFCcher\n");
    assert_eq!((ran.status, ran.column("input")), (0, vec!["bücher".into()]));
}

#[test]
fn what_is_no_text_is_named() {
    let tar = [&b"names.txt"[..], &[0; 248], b"ustar\0", &[0; 300]].concat();
    let whole = gzip(b"a.example\nb.example\n");
    for (file, cause) in [
        (&b"PK\x03\x04"[..], "workbook"),
        (b"\xFF\xFE\0\0", "UTF-32"),
        (b"\xFD7zXZ\0", "xz"),
        (b"\x28\xB5\x2F\xFD", "zstd"),
        (b"\0\0\0\x02\0\0\0\x01\x67\x6B\0\0", "named-compilezone"),
        (b"\xD4\xC3\xB2\xA1\x02\0", "packet capture"),
        (b"SQLite format 3\0", "SQLite"),
        (&gzip(&tar), "tar"),
        (&gzip(&whole), "gzip"),
        (&whole[..whole.len() - 3], "cut short"),
    ] {
        for arguments in
            [&["check"][..], &["check", "--zone"], &["scan"], &["to-ascii", "--rewrite"]]
        {
            let ran = run(arguments, file);
            assert!(ran.status == 2 && ran.err.contains(cause), "{cause}: {}", ran.err);
        }
    }
}

#[test]
fn gzip_is_read_to_its_last_member_but_not_without_end() {
    assert_eq!(list([gzip(b"a\nb"), gzip(b"c\n")].concat()).column("input"), ["a", "bc"]);
    let ran = run(&["scan"], gzip(&[b' '; 1 << 20]).repeat(300));
    assert!(ran.status == 2 && ran.err.contains("over 256 MiB"), "{}", ran.err);
}

#[test]
fn standard_input_keeps_one_answer_for_each_line_and_warns_of_each_hidden_idn() {
    let lines = [
        "||xn--ls8h.la^",
        "0.0.0.0 xn--ls8h.la",
        "https://xn--ls8h.la/",
        "1,xn--ls8h.la",
        "%F0%9F%92%A9.la",
        "a.example",
        "*.xn--bcher-kva.example",
    ];
    for arguments in [&["check", "--json"][..], &["to-ascii", "--json", "-f", "/dev/stdin"]] {
        let ran = run(arguments, lines.join("\n"));
        assert_eq!(ran.column("input"), lines);
        assert_eq!(ran.err.matches("which hides").count(), 5, "{}", ran.err);
    }
    assert!(list("||xn--ls8h.la^\n".repeat(130)).err.contains("30 more names hide an IDN"));
    assert!(words("check ||xn--ls8h.la^").err.contains("which hides xn--ls8h.la"));
    assert!(words("check README.md").err.contains("--file reads that file"));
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
