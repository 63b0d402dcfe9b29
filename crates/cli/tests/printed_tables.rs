//! What the command prints, against the published tables in the folder IDNAPROPS_DATA.

mod common;

use common::{run, words};
use idnaprops::UnicodeVersion;

fn data(path: &str) -> String {
    format!("{}/{path}", std::env::var("IDNAPROPS_DATA").expect("set IDNAPROPS_DATA"))
}

fn read(path: &str) -> String {
    std::fs::read_to_string(data(path)).expect(path)
}

fn table(options: &[&str]) -> String {
    let ran = run(&[&["table"], options].concat(), "");
    assert_eq!((ran.status, &ran.err[..]), (0, ""));
    ran.out
}

fn hex(digits: &str) -> Option<usize> {
    usize::from_str_radix(digits.trim(), 16).ok()
}

/// The value of each code point, from a table that starts at U+0000 and has no gaps.
fn values(table: &str) -> Vec<&str> {
    let mut values = Vec::new();
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        let (range, rest) = line.split_once(';').unwrap();
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        assert_eq!(hex(first), Some(values.len()));
        values.resize(hex(last).unwrap() + 1, rest.split('#').next().unwrap().trim());
    }
    values
}

fn assert_same_lines(ours: &str, theirs: &str) {
    ours.lines().zip(theirs.lines()).for_each(|(ours, theirs)| assert_eq!(ours, theirs));
    assert!(ours == theirs, "the lengths or the line ends differ");
}

#[test]
fn rfc_5892_appendix_b_row_for_row() {
    let (rfc, ours) = (read("specs/rfc5892.txt"), table(&["--unicode", "5.2"]));
    let is_row = |line: &&str| {
        line.split(['.', ';']).next().and_then(hex).is_some()
            && line.contains(" # ")
            && !line.starts_with(' ')
    };
    let rows: Vec<&str> = rfc.lines().filter(is_row).collect();
    assert_eq!(rows.len(), ours.lines().count());
    for (ours, printed) in ours.lines().zip(rows) {
        // The RFC cuts its rows at the margin of the page.
        assert_eq!(ours[..ours.len().min(72)].trim_end(), printed);
    }
}

#[test]
fn ianas_files_row_for_row() {
    let both = |version: &str| {
        let theirs = read(&format!("unicode/iana/{version}/idna-tables-properties.csv"));
        (table(&["--format", "csv", "--unicode", version]), theirs)
    };
    let (ours, theirs) = both("12.0.0");
    assert_same_lines(&ours, &theirs);

    // The older files describe ranges such as the ideographs in other words, and in quotes.
    for (ours, theirs) in ["6.3.0", "11.0.0"].map(both) {
        let (ours, theirs) = (ours.replace(",,", ","), theirs.replace(",,", ","));
        assert_eq!(ours.lines().count(), theirs.lines().count());
        for (ours, theirs) in ours.lines().zip(theirs.lines()).skip(1) {
            let values = theirs.split_once('"').map(|(values, _)| values);
            assert!(values.map_or(ours == theirs, |values| ours.starts_with(values)), "{ours}");
        }
    }
}

#[test]
fn every_ucd_folder_gives_the_built_in_table() {
    for version in UnicodeVersion::all().map(|version| version.to_string()) {
        let derived = table(&["--ucd", &data(&format!("unicode/ucd/{version}"))]);
        assert_same_lines(&derived, &table(&["--unicode", &version]));
    }
}

#[test]
fn the_drafts_differ_from_their_prints_only_where_explain_says() {
    for (rules, version, misprints) in
        [("draft-ietf-03", "5.1.0", 1), ("draft-faltstrom-02", "5.0.0", 154)]
    {
        let ours = table(&["--rules", rules]);
        let folder = data(&format!("unicode/ucd/{version}"));
        assert_same_lines(&table(&["--rules", rules, "--ucd", &folder]), &ours);
        let ours = values(&ours);
        assert!(ours == values(&read(&format!("sources/{rules}.derived.txt"))), "{rules}");

        let printed = read(&format!("sources/{rules}.printed.txt"));
        let differing =
            values(&printed).into_iter().enumerate().filter(|&(cp, value)| value != ours[cp]);
        let expected: Vec<String> =
            differing.map(|(cp, value)| format!("U+{cp:04X} {rules} prints {value}")).collect();
        assert_eq!(expected.len(), misprints);

        let (mut noted, mut code_point) = (Vec::new(), "");
        let explained = words("explain U+0000..U+FFFF").out;
        for line in explained.lines() {
            if line.starts_with("U+") {
                code_point = &line[..6];
            } else if let Some(note) =
                line.strip_prefix("  note").filter(|note| note.contains(rules))
            {
                noted.push(format!("{code_point} {}", note.split(',').next().unwrap().trim()));
            }
        }
        assert_eq!(noted, expected);
    }
}

#[test]
fn a_diff_of_folders_is_the_diff_of_their_versions() {
    for (old, new) in [("5.0.0", "6.0.0"), ("10.0.0", "18.0.0")] {
        let folders = [old, new].map(|version| data(&format!("unicode/ucd/{version}")));
        let ran = run(&["diff", "--json", &folders[0], &folders[1]], "");
        assert_eq!(ran.status, 1);
        assert_same_lines(&ran.out, &words(&format!("diff --json {old} {new}")).out);
    }
}

#[test]
fn every_name_is_that_of_unicode_data() {
    let ours = words("classify U+0000..U+10FFFF").out;
    let ours: Vec<&str> = ours.lines().map(|line| &line[20..]).collect();
    for line in read(&format!("unicode/ucd/{}/UnicodeData.txt", UnicodeVersion::NEWEST)).lines() {
        let fields: Vec<&str> = line.split(';').collect();
        assert!(fields[1].starts_with('<') || fields[1] == ours[hex(fields[0]).unwrap()], "{line}");
    }
}

#[test]
fn real_names_convert_both_ways() {
    let (unicode, ace) = (read("corpus/idn-real.txt"), read("corpus/idn-real-ace.txt"));
    for (subcommand, from, to) in [("to-ascii", &unicode, &ace), ("to-unicode", &ace, &unicode)] {
        let answers = run(&[subcommand, "--json"], from).json();
        assert_eq!(answers.len(), to.lines().count());
        let passed: Vec<_> =
            answers.iter().zip(to.lines()).filter(|(answer, _)| answer["ok"] == true).collect();
        assert!(passed.len() * 100 > answers.len() * 98);
        passed.into_iter().for_each(|(answer, expected)| assert_eq!(answer["output"], expected));
    }
}
