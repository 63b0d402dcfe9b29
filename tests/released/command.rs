//! The command's arguments, exit statuses and JSON fields.
//!
//! A `command.txt` has each command after `$`, what the release printed, and its status after `?`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::pinned::{compare, our_command, read, record, run};

/// These fields hold words for people, or depend on the newest Unicode version. Each must still be
/// there, with a value of its type.
const FREE: [&str; 7] = ["message", "hint", "description", "cause", "notes", "to", "default"];

/// Whether `ours` has all that `released` has. A later release may add fields.
fn covers(released: &Value, ours: &Value) -> bool {
    match (released, ours) {
        (Value::Object(released), Value::Object(ours)) => {
            released.iter().all(|(name, released)| {
                ours.get(name).is_some_and(|ours| match FREE.contains(&name.as_str()) {
                    true => std::mem::discriminant(released) == std::mem::discriminant(ours),
                    false => covers(released, ours),
                })
            })
        }
        (Value::Array(released), Value::Array(ours)) => {
            released.len() == ours.len() && released.iter().zip(ours).all(|(a, b)| covers(a, b))
        }
        _ => released == ours,
    }
}

fn agrees(released: &str, ours: &str) -> bool {
    // Where a command chose no Unicode version, it reports the newest.
    let newest = format!(r#""unicode":"{}""#, idnaprops::UnicodeVersion::NEWEST);
    let released = &released.replace(r#""unicode":"18.0.0""#, &newest);
    match (serde_json::from_str(released), serde_json::from_str(ours)) {
        (Ok(released), Ok(ours)) => covers(&released, &ours),
        _ => released == ours,
    }
}

/// Runs a command line, which may end in `| head -N`. Its standard input is not UTF-8.
fn transcript(program: &Path, line: &str) -> String {
    let (arguments, count) = match line.split_once(" | head -") {
        Some((arguments, count)) => (arguments, count.parse().unwrap()),
        None => (line, usize::MAX),
    };
    let (status, output) = run(program, &arguments.split(' ').collect::<Vec<_>>(), b"b\xFCcher\n");
    format!("$ {line}\n{}? {status}\n", String::from_iter(output.split_inclusive('\n').take(count)))
}

/// The transcripts of all the commands in the file of this name.
fn answers(program: &Path, name: &str) -> String {
    let released = read(name);
    let commands: Vec<&str> = released.lines().filter_map(|line| line.strip_prefix("$ ")).collect();
    assert!(commands.len() > 40);
    commands.into_iter().map(|line| transcript(program, line)).collect()
}

#[test]
fn scripts_get_what_they_got() {
    for name in ["command.txt", "1.1/command.txt"] {
        compare(name, &answers(our_command(), name), agrees);
    }
}

#[test]
fn a_file_is_converted_in_place() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("page.txt"), read("1.1/inputs/page.txt"));
    fs::write(&path, &text).unwrap();
    let convert = |subcommand| {
        let outcome = run(our_command(), &[subcommand, "--in-place", path.to_str().unwrap()], b"");
        assert_eq!(outcome, (0, String::new()));
        fs::read_to_string(&path).unwrap()
    };
    assert_eq!(convert("to-ascii"), "See https://xn--bcher-kva.com/ today.\n");
    assert_eq!(convert("to-unicode"), text);
}

#[test]
#[ignore = "it overwrites the released answers"]
fn record_1_0() {
    record("command.txt", "1.0.0", |program| answers(program, "command.txt"));
}

#[test]
#[ignore = "it overwrites the released answers"]
fn record_1_1() {
    record("1.1/command.txt", "1.1.0", |program| answers(program, "1.1/command.txt"));
}

#[test]
fn only_an_added_field_or_new_wording_agrees() {
    let released = r#"{"ok":false,"message":"old","variants":[{"label":"a"}]}"#;
    assert!(agrees(released, r#"{"ok":false,"message":"new","variants":[{"label":"a","x":1}]}"#));
    for (from, to) in [
        ("false", "true"),
        ("\"ok\"", "\"passed\""),
        ("\"old\"", "null"),
        ("\"message\"", "\"text\""),
        ("\"a\"", "\"b\""),
        ("}]", "},{}]"),
    ] {
        assert!(!agrees(released, &released.replace(from, to)), "{from} became {to}");
    }
}
