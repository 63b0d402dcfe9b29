//! No run ends with status 0 and no warning while an IDN in its input went unjudged.

use crate::common::saving::{DOUBLE_SPACED, SAVED_FORMS, saved_form};
use crate::common::{Ran, on_file, run};
use data_encoding::BASE64_MIME;
use fastrand::Rng;
use idnaprops_input::ascii_form;

/// For each format: its start, a line, and other lines. `{}` is the place of a name.
const FORMATS: [(&str, &str, &[&str]); 15] = [
    ("", "{}", &["# {}", "{} # seen", "a.example {}", "\"{}\"", "*.{}", "{}:443"]),
    ("# hosts\n", "0.0.0.0 {}", &["::1\ta.example\t{}", "0.0.0.0 a # {}", "#0.0.0.0 {}"]),
    ("! ads\n", "||{}^", &["@@||a.example^$domain=~{}", "{}##.ad", "! {}", "/x/$redirect={}"]),
    ("", "address=/{}/0.0.0.0", &["server=/a.example/{}", "cname=a.example,{}", "domain={}"]),
    ("server:\n", "local-zone: \"{}\" refuse", &["local-data: \"a.example CNAME {}\""]),
    ("// suffixes\n", "{}", &["!{}", "// {}", "a.example {}"]),
    (
        "",
        "https://{}/a?b",
        &["me@{}", "Me <me@{}>", "http://a.example/?to={}", "http://{}@a.example"],
    ),
    (
        "Names, 2026\n\nid;Domain;Holder\n",
        "1;{};\"A; B\"",
        &["2;a.example;{}", "3;a;b;{}", "{}", "4;a;\"\n{}\""],
    ),
    ("", "7\t{}", &["{}\t7", "8\t\"{}", "9\ta.example {}"]),
    (
        "$ORIGIN example.\n@ SOA a b 1 2 3 4 5\n",
        "{}. NS a",
        &[
            "{} A bad",
            "a CNAME {}.",
            "a TXT \"{}\"",
            "a NS b ; {}",
            " {}. A 192.0.2.1",
            "$ORIGIN {}.",
            "$GENERATE 1-2 a$.{}. NS a",
            "a IN NEW {}",
            "a TXT \"b\n{}. NS c\"",
            "a.{}. NSEC3 1 0 0 - AA",
            "{}.a.example. A 192.0.2.1",
        ],
    ),
    ("", "{}. 60 in ns a.example.", &["12:{}. 60 in ns a.example.", "{}. [AGE:1] 60 A 192.0.2.1"]),
    (
        "",
        "Dec 25 02:31:01 dnsmasq[12]: query[A] {} from ::1",
        &["client ::1#53 ({}): query", "q={},t=A"],
    ),
    ("[\n", "{\"host\": \"{}\"},", &["{\"text\":\"a\\n{}\\n\"},"]),
    ("<!DOCTYPE html>\n", "<a href=\"//{}/\">a</a>", &["<td>{}</td>", "<!--{}-->"]),
    ("From: a@a.example\nSubject: a\n\n", "See {}.", &["> ({})"]),
];

const BAD_NAMES: [&str; 7] = [
    "xn--ls8h.la",
    "XN--A-0.example",
    "www.xn--a.example",
    "a.xn--s28h",
    "☃.example",
    "i❤.ws",
    "a\u{200D}b.рф",
];

/// Words that only a message about an IDN has.
const ABOUT_AN_IDN: [&str; 8] = [
    "IDN",
    "which hides",
    ": disallowed",
    ": punycode",
    ": contextj",
    "may be no name",
    "is encoded",
    "no owner is under this origin",
];

/// Each subcommand, with what it takes before a file's path.
const RUNS: [(&[&str], &[&str]); 7] = [
    (&["check"], &["--file"]),
    (&["check", "--format", "auto"], &[]),
    (&["to-ascii"], &["--file"]),
    (&["scan"], &[]),
    (&["to-unicode", "--rewrite"], &[]),
    (&["registry", "collisions", "-t", "docs/examples/fr.xml"], &[]),
    (&["check", "--label"], &["--file"]),
];

/// `IDNAPROPS_SEED` tries another seed.
fn seeded(seed: u64) -> Rng {
    Rng::with_seed(std::env::var("IDNAPROPS_SEED").map_or(seed, |other| other.parse().unwrap()))
}

fn is_all_clear(ran: &Ran) -> bool {
    ran.status == 0 && !ran.err.contains("warning")
}

/// The lines of a file, with a place for one more among them.
struct Lines {
    before: String,
    after: String,
}

impl Lines {
    fn new(rng: &mut Rng, start: &str, line: &str) -> Self {
        // Some files are longer than what is looked at to recognise them.
        let count = if rng.u8(..20) == 0 { 6000 } else { rng.usize(..6) };
        let place = if rng.bool() { count } else { rng.usize(..=count) };
        let line = |n: usize| line.replace("{}", &format!("n{n}.example")) + "\n";
        Self {
            before: start.to_owned() + &String::from_iter((0..place).map(line)),
            after: (place..count).map(line).collect(),
        }
    }

    fn with(&self, planted: &str) -> String {
        format!("{}{planted}\n{}", self.before, self.after)
    }
}

/// A name in one place of one file, under one subcommand.
struct Case<'a> {
    lines: Lines,
    /// The line or lines with `{}` in them.
    place: &'a str,
    /// The first turns give each subcommand a file, and the later ones standard input.
    turn: usize,
    /// Which of the saved forms the file has.
    saving: usize,
}

/// What a run says about the planted name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Answer {
    /// A message about the name or its line says that an IDN is invalid, or is not judged.
    Reported,
    /// Its line fails, or is said to be left out, for a reason that may hold for any name.
    LineRejected,
    /// The run stopped, and asked for the option that would settle how the file is read.
    Refused,
    Nothing,
}

impl Case<'_> {
    /// Plants `name`, spelled as `written`.
    fn answer(&self, name: &str, written: &str) -> (Answer, String) {
        let (arguments, before_path) = RUNS[self.turn % RUNS.len()];
        let text = self.lines.with(&self.place.replace("{}", written));
        let saved = saved_form(&text, self.saving);
        let ran = match self.turn < RUNS.len() {
            false => run(arguments, saved),
            true => on_file(&[arguments, before_path].concat(), saved),
        };
        // Only failures and warnings have a line's number.
        let marks: Vec<_> = self.line_numbers().map(|number| format!(":{number}: ")).collect();
        // A warning about a suffix has only the label at fault, and in its ASCII form.
        let ascii = ascii_form(name.as_bytes()).unwrap_or(name.into());
        let label = ascii.split('.').find(|label| label.starts_with("xn--")).unwrap_or(name);
        let is_about_it = |message: &&str| {
            marks.iter().any(|mark| message.contains(mark))
                || (message.contains("warning")
                    && (message.contains(name) || message.contains(label)))
        };
        let messages: Vec<_> = ran.out.lines().chain(ran.err.lines()).filter(is_about_it).collect();
        let says_so = |message: &&str| ABOUT_AN_IDN.iter().any(|words| message.contains(words));
        let rejects = |message: &&str| !message.contains("warning") || message.contains("left out");
        assert!(messages.is_empty() || !is_all_clear(&ran));
        let answer = if messages.iter().any(says_so) {
            Answer::Reported
        } else if messages.iter().any(rejects) {
            Answer::LineRejected
        } else if ran.status == 2 && ["--column", "--format"].iter().any(|it| ran.err.contains(it))
        {
            Answer::Refused
        } else {
            Answer::Nothing
        };
        (answer, format!("{arguments:?}, form {}, on\n{text:.400}\n{:.600}", self.saving, ran.err))
    }

    /// The numbers that the planted lines have in the saved file.
    fn line_numbers(&self) -> impl Iterator<Item = usize> {
        let first = self.lines.before.lines().count();
        let spacing = if self.saving == DOUBLE_SPACED { 2 } else { 1 };
        (first..first + self.place.lines().count()).map(move |index| index * spacing + 1)
    }

    fn assert_reported(&self, name: &str, written: &str) -> Answer {
        let (answer, run) = self.answer(name, written);
        assert!(answer != Answer::Nothing, "{name} is not reported by {run}");
        answer
    }
}

/// Each place of each format under each subcommand, with the name to plant.
fn cases() -> Vec<(Case<'static>, &'static str)> {
    let (rng, mut cases) = (&mut seeded(5892), Vec::new());
    for (start, line, others) in FORMATS {
        for place in others.iter().chain([&line]) {
            let mut savings: Vec<_> = (0..SAVED_FORMS).cycle().take(2 * RUNS.len()).collect();
            rng.shuffle(&mut savings);
            for (turn, saving) in savings.into_iter().enumerate() {
                let case = Case { lines: Lines::new(rng, start, line), place, turn, saving };
                cases.push((case, rng.choice(BAD_NAMES).unwrap()));
            }
        }
    }
    cases
}

#[test]
fn a_bad_name_in_any_place_of_any_format_is_reported() {
    let answers: Vec<_> =
        cases().iter().map(|(case, name)| case.assert_reported(name, name)).collect();
    let reported = answers.iter().filter(|&&answer| answer == Answer::Reported).count();
    assert!(reported * 3 > answers.len() * 2, "only {reported} of {}", answers.len());
}

/// The control. The test above must not owe its success to warnings that any name would get.
#[test]
fn a_harmless_name_in_the_same_places_is_not() {
    for (case, _) in cases() {
        let (answer, run) = case.answer("harmless.example", "harmless.example");
        assert!(answer != Answer::Reported, "a harmless name is reported by {run}");
    }
}

#[test]
fn a_bad_name_in_escapes_is_reported() {
    let rng = &mut seeded(3492);
    let spellings: [fn(char) -> String; 4] = [
        |it| it.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect(),
        |it| it.to_string().bytes().map(|byte| format!("\\{byte:03}")).collect(),
        |it| format!("\\u{:04x}", u32::from(it)),
        |it| format!("&#{};", u32::from(it)),
    ];
    for (start, line, _) in [FORMATS[0], FORMATS[6], FORMATS[11], FORMATS[12], FORMATS[13]] {
        for (spell, name) in spellings.iter().flat_map(|spell| BAD_NAMES.map(|name| (spell, name)))
        {
            let escaped =
                |it: char| if it.is_ascii() && rng.bool() { it.into() } else { spell(it) };
            let written: String = name.chars().map(escaped).collect();
            let (lines, turn) = (Lines::new(rng, start, line), rng.usize(..2 * RUNS.len()));
            Case { lines, place: line, turn, saving: 0 }.assert_reported(name, &written);
        }
    }
    for name in BAD_NAMES {
        let body = BASE64_MIME.encode(format!("{} {name}", "a".repeat(rng.usize(..99))).as_bytes());
        let (lines, turn) =
            (Lines::new(rng, "Subject: a\n", "To: b@{}"), rng.usize(..2 * RUNS.len()));
        let lines = Lines { after: String::new(), ..lines };
        let place = "Content-Transfer-Encoding: base64\n\n{}";
        Case { lines, place, turn, saving: 0 }.assert_reported(name, &body);
    }
}

#[test]
fn a_bad_label_without_a_dot_is_found_or_warned_of() {
    for text in
        ["cafe\n☃\n", "id,label\n1,☃\n", "domain,note\na.example,☃\n", "$ORIGIN example.\n☃ NS a\n"]
    {
        for (arguments, before_path) in RUNS {
            assert!(
                !is_all_clear(&on_file(&[arguments, before_path].concat(), text)),
                "{arguments:?} {text}"
            );
        }
    }
    for text in ["||a.example^\n☃^\n", "address=/a.example/\ndomain=☃\n"] {
        assert_eq!(on_file(&["check", "--file"], text).status, 1, "{text}");
    }
}

#[test]
fn without_a_bad_name_each_format_is_all_clear() {
    let rng = &mut Rng::with_seed(1035);
    for (start, line, _) in FORMATS {
        let text = Lines::new(rng, start, line).with(&line.replace("{}", "xn--bcher-kva.example"));
        let is_list = !["Dec", "{\"", "<a", "See"].iter().any(|it| line.starts_with(it));
        let ran = on_file(if is_list { &["check", "--file"] } else { &["scan"] }, &text);
        assert!(is_all_clear(&ran), "{text:.300}\n{}", ran.err);
    }
}
