//! Measures recall and false alarms on the files of IDNAPROPS_DATA: `make accuracy`. It fails if a
//! figure leaves its bounds. With `--list` it also prints each miss and each false alarm.
//!
//! The names are only compared. None is ever resolved.

#[path = "../../../tests/data/read.rs"]
#[allow(dead_code, reason = "the suites share it")]
mod data;

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::process::ExitCode;

use idnaprops::limits::UNICODE_CAPACITY;
use idnaprops::{Options, check_name};
use idnaprops_guard::{Guard, NoFiles};

const SCRIPTS: &str =
    "arabic cyrillic devanagari greek han hangul hebrew japanese latin persian thai";
const ANY: RangeInclusive<f64> = 0.0..=100.0;

/// The safe names of the browsers' tests that `strict` flags. docs/deception.md explains each.
const EXPLAINED: &[&str] = &["ト゚.jp", "курс.com", "ჽჿხ.ge", "ჽჿხ.გე", "႐႑႕႖႗.mm", "႐႑႕႖႗.မြန်မာ"];

fn guard(preset: &str, protected: &[String]) -> Guard {
    let lines: String = protected.iter().map(|name| format!("protect {name}\n")).collect();
    Guard::load(format!("preset {preset}\n{lines}").as_bytes(), &mut NoFiles).unwrap()
}

fn lines(file: &str) -> Vec<String> {
    data::read(file).lines().filter(|line| !line.starts_with('#')).map(String::from).collect()
}

/// The names of a table's rows that have `wanted` in this column.
fn rows(file: &str, column: usize, wanted: &str) -> Vec<String> {
    let is_wanted = |line: &String| line.split('\t').nth(column) == Some(wanted);
    let rows = lines(&format!("deception/{file}")).into_iter().filter(is_wanted);
    rows.filter_map(|line| line.split('\t').next().map(String::from)).collect()
}

fn valid(names: impl IntoIterator<Item = String>) -> Vec<String> {
    let is_valid = |name: &String| check_name(name.as_bytes(), &Options::default()).is_ok();
    names.into_iter().filter(is_valid).collect()
}

fn shown(name: &str) -> String {
    let mut out = [0; UNICODE_CAPACITY];
    let len = idnaprops::to_unicode(name.as_bytes(), &mut out, &Options::default()).len;
    String::from_utf8_lossy(&out[..len]).into()
}

/// Prints the share of `names` that is flagged, and says whether it is within `bounds`.
fn cell(guard: &Guard, names: &[String], deceive: bool, bounds: RangeInclusive<f64>) -> bool {
    let verdict = |name: &String| guard.check_name(name.as_bytes());
    let flagged = names.iter().filter(|name| verdict(name).is_err()).count();
    let share = 100.0 * flagged as f64 / names.len() as f64;
    let is_within = bounds.contains(&share);
    print!(" {share:.2}% ({flagged}){} |", if is_within { "" } else { " OUT OF BOUNDS" });
    if std::env::args().any(|argument| argument == "--list") {
        for name in names.iter().filter(|name| verdict(name).is_err() != deceive) {
            let finding = verdict(name).err();
            let imitates = finding.and_then(|it| it.imitates?.ascii.to_str().ok());
            let rule = finding.map_or("missed", |it| it.offence.name());
            print!("\n\t{rule}\t{}\t{}", shown(name), imitates.unwrap_or_default());
        }
        println!();
    }
    is_within
}

/// Prints a cell for each guard, and says whether all are within their bounds.
fn row(
    title: &str,
    guards: &[Guard; 2],
    names: &[String],
    deceive: bool,
    bounds: [RangeInclusive<f64>; 2],
) -> bool {
    print!("| {title} | {} |", names.len());
    let cells =
        guards.iter().zip(bounds).map(|(guard, bounds)| cell(guard, names, deceive, bounds));
    let is_within = cells.filter(|is_within| !is_within).count() == 0;
    println!();
    is_within
}

fn main() -> ExitCode {
    let mut popular = lines("corpus/ascii-real.txt");
    popular.truncate(10_000);
    popular.extend(lines("deception/abuse-imitated.txt"));
    let presets = |names: &[String]| [guard("default", names), guard("strict", names)];
    let (usual, bare) = (presets(&popular), presets(&[]));
    let browser = presets(&lines("deception/chromium-test-protected.txt"));

    let homographs = valid(rows("abuse-idn.tsv", 3, "homograph"));
    let mixed: HashSet<String> = lines("deception/real-mixed-script.txt").into_iter().collect();
    let real = valid(lines("corpus/idn-real-ace.txt").into_iter().filter(|it| !mixed.contains(it)));
    let words = SCRIPTS.split(' ').flat_map(|script| lines(&format!("corpus/words-{script}.txt")));
    let words = valid(words.map(|word| word + ".com"));
    let [unsafe_names, safe_names] = ["unsafe", "safe"].map(|verdict| {
        valid(
            ["chromium-vectors.tsv", "firefox-vectors.tsv"].map(|it| rows(it, 1, verdict)).concat(),
        )
    });

    println!("| Flagged | Names | `default` | `strict` |\n| --- | --- | --- | --- |");
    let mut passed = true;
    for (title, guards, names, deceive, bounds) in [
        ("Block-listed homographs", &usual, &homographs, true, [99.0..=100.0, 99.0..=100.0]),
        ("The same, with nothing protected", &bare, &homographs, true, [ANY, ANY]),
        ("The browsers' unsafe names", &browser, &unsafe_names, true, [ANY, 95.0..=100.0]),
        ("The browsers' safe names", &browser, &safe_names, false, [ANY, ANY]),
        ("Real IDNs", &usual, &real, false, [0.0..=0.25, 0.0..=0.5]),
        ("The same, with nothing protected", &bare, &real, false, [ANY, ANY]),
        ("Words under `.com`", &usual, &words, false, [0.0..=0.3, ANY]),
    ] {
        passed &= row(title, guards, names, deceive, bounds);
    }

    let imitated = ["abuse-imitated.txt", "abuse-more-imitated.txt"];
    let imitated = imitated.map(|file| lines(&format!("deception/{file}"))).concat();
    let few = [guard("default", &imitated), guard("brands", &imitated)];
    popular.extend(imitated);
    let many = [guard("default", &popular), guard("brands", &popular)];
    let listed = lines("deception/abuse-idn.tsv");
    let listed = valid(listed.iter().filter_map(|row| row.split('\t').next().map(String::from)));
    let more = valid(lines("deception/abuse-more.txt"));

    println!("\n| Flagged | Names | `default` | `brands` |\n| --- | --- | --- | --- |");
    for (title, guards, names, deceive, bounds) in [
        ("Block-listed IDNs of every kind", &few, &listed, true, [ANY, 74.0..=100.0]),
        ("The same, from other lists", &few, &more, true, [ANY, 52.0..=100.0]),
        ("Real IDNs", &few, &real, false, [ANY, 0.0..=0.25]),
        ("The same, with 10,000 more protected", &many, &real, false, [ANY, ANY]),
        ("Words under `.com`", &few, &words, false, [ANY, 0.0..=0.1]),
    ] {
        passed &= row(title, guards, names, deceive, bounds);
    }

    let flagged = safe_names.iter().filter(|name| browser[1].check_name(name.as_bytes()).is_err());
    let flagged: Vec<String> = flagged.map(|name| shown(name)).collect();
    if flagged != EXPLAINED {
        println!("The manual explains other safe names than those flagged: {flagged:?}");
    }
    ExitCode::from(u8::from(!passed || flagged != EXPLAINED))
}
