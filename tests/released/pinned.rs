//! Runs the command, and keeps the files of answers that the released one gave.
//!
//! Only the ignored tests write those files. They run the released command whose absolute path is
//! in IDNAPROPS_RECORD, which no other test reads.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use serde_json::Value;
use sha2::{Digest, Sha256};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/released");

/// The command that was just built.
pub fn our_command() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_idnaprops"))
}

/// Writes the file of this name anew, with the `answers` of the command of that `release`.
pub fn record(name: &str, release: &str, answers: impl Fn(&Path) -> String) {
    let program = PathBuf::from(env::var_os("IDNAPROPS_RECORD").expect("set IDNAPROPS_RECORD"));
    assert_eq!(run(&program, &["--version"], b"").1, format!("idnaprops {release}\n"));
    fs::write(Path::new(FOLDER).join(name), answers(&program)).unwrap();
}

/// The exit status and standard output of a command, run in this folder.
pub fn run(program: &Path, arguments: &[&str], input: &[u8]) -> (i32, String) {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(FOLDER).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    (output.status.code().expect("it died of a signal"), String::from_utf8(output.stdout).unwrap())
}

pub fn read(name: &str) -> String {
    fs::read_to_string(Path::new(FOLDER).join(name)).expect(name)
}

/// Fails unless each of our lines `agrees` with the released one in the file of this name.
pub fn compare(name: &str, ours: &str, agrees: impl Fn(&str, &str) -> bool) {
    let released = read(name);
    for (number, (released, ours)) in (1..).zip(released.lines().zip(ours.lines())) {
        assert!(agrees(released, ours), "{name}:{number}\nreleased: {released}\nnow:      {ours}");
    }
    assert_eq!(ours.lines().count(), released.lines().count(), "{name}: the number of lines");
}

/// One field of each line of JSON that has it, or `-` for each line that does not.
fn column(lines: &str, field: &str) -> Vec<String> {
    let value = |line| serde_json::from_str::<Value>(line).expect(line)[field].take();
    lines.lines().map(|line| value(line).as_str().unwrap_or("-").to_owned()).collect()
}

/// The table's fingerprint and its key fingerprint.
pub fn fingerprints(program: &Path, table: &str) -> String {
    let (status, lines) = run(program, &["registry", "info", "--json", "--table", table], b"");
    assert_eq!(status, 0, "{table}");
    format!("{} {}", column(&lines, "fingerprint")[0], column(&lines, "key_fingerprint")[1])
}

/// A line for each label, with what a registry stores: its disposition, index and key.
///
/// The IDNA2008 checks are off, since a later Unicode version may rightly admit more labels.
pub fn stored(program: &Path, table: &str, labels: &[String]) -> String {
    let arguments = ["registry", "check", "--json", "--quiet", "--table-only", "--table", table];
    let (status, lines) = run(program, &arguments, labels.join("\n").as_bytes());
    assert!(status < 2 && lines.lines().count() == labels.len(), "{table}");
    let [dispositions, indexes, keys] =
        ["disposition", "index", "key"].map(|it| column(&lines, it));
    let line = |at: usize| {
        format!("{} is {}, index={} key={}\n", labels[at], dispositions[at], indexes[at], keys[at])
    };
    (0..labels.len()).map(line).collect()
}

pub fn digest(text: &str) -> String {
    format!("{:x}", Sha256::digest(text))
}
