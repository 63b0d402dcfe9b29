//! The work on names and labels.

use std::ops::Range;

use super::corpus::Corpus;
use super::libraries::{Call, Libraries, Out, Settings, libidn2_call};
use super::{Contender, Work, slowest};

const PROFILES: [&str; 3] = ["lookup", "register", "uts46"];
const FLAG_MAP: u32 = 1;
const UNICODE_6_3: u32 = 6 << 16 | 3 << 8;

#[derive(Clone, Copy, PartialEq)]
enum Job {
    ToAscii,
    ToUnicode,
    /// The peers have no such call, and get the same name as text.
    CheckWire,
    CheckLabel,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Valid,
    /// Valid once mapped, so `lookup` and `register` get the flag for that.
    Typed,
    Refused,
    /// Refused as a host name. `lookup` passes these, and sits out.
    NoHostName,
}

pub fn works(libraries: &Libraries, corpus: &Corpus) -> Vec<Work> {
    use {Job::*, Kind::*};
    let Corpus { ascii, unicode, encoded, words } = corpus;
    let mut works = Vec::new();
    let mut add = |title: &str, job: Job, kind: Kind, names: &[String]| {
        works.extend(work(libraries, title, job, kind, names));
    };
    add("ASCII name to ASCII", ToAscii, Valid, ascii);
    add("Check an ASCII wire name", CheckWire, Valid, ascii);
    add("Unicode name to ASCII", ToAscii, Valid, unicode);
    add("A-label name to Unicode", ToUnicode, Valid, encoded);
    add("Check an A-label wire name", CheckWire, Valid, encoded);
    add("Check one U-label", CheckLabel, Valid, &corpus.labels());
    add("Check one U-label: of the real names", CheckLabel, Valid, &corpus.labels_of_names());
    for (script, words) in words {
        add(&format!("Check one U-label: {script}"), CheckLabel, Valid, words);
    }
    add("Mixed case: ASCII name to ASCII", ToAscii, Valid, &each(ascii, mix_case));
    add("Mixed case: Unicode name to ASCII", ToAscii, Typed, &each(unicode, mix_case));
    add("Mixed case: A-label name to Unicode", ToUnicode, Valid, &each(encoded, mix_case));
    add("Refused: ASCII name to ASCII", ToAscii, NoHostName, &each(ascii, inserting('_')));
    add("Refused: Unicode name to ASCII", ToAscii, Refused, &each(unicode, inserting('\u{E000}')));
    add("Refused: check an A-label wire name", CheckWire, Refused, &each(encoded, damage));
    for (title, valid, name) in slowest::names() {
        let kind = if valid { Valid } else { Refused };
        add(&format!("Slow wire name: {title}"), CheckWire, kind, &vec![name; 200]);
    }
    works
}

fn each(names: &[String], change: impl Fn(&str, &mut fastrand::Rng) -> String) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(20);
    names.iter().map(|name| change(name, &mut random)).collect()
}

fn mix_case(name: &str, random: &mut fastrand::Rng) -> String {
    let mixed = |letter: char| {
        if random.bool() { letter.to_uppercase().collect() } else { letter.to_string() }
    };
    name.chars().map(mixed).collect()
}

fn inserting(bad: char) -> impl Fn(&str, &mut fastrand::Rng) -> String {
    move |name, random| {
        let places: Vec<usize> = name.char_indices().map(|(at, _)| at).collect();
        let (before, after) = name.split_at(places[random.usize(..places.len())]);
        format!("{before}{bad}{after}")
    }
}

/// Adds random digits to the first A-label, as a flood of random names would.
fn damage(name: &str, random: &mut fastrand::Rng) -> String {
    let start = name.find("xn--").unwrap_or(0);
    let (before, after) =
        name.split_at(name[start..].find('.').map_or(name.len(), |at| start + at));
    let digits: String = (0..random.usize(1..8)).map(|_| random.alphanumeric()).collect();
    format!("{before}{}{after}", digits.to_lowercase())
}

/// Names one after another in memory, with a NUL after each.
struct Inputs {
    bytes: Vec<u8>,
    spans: Vec<Range<u32>>,
}

impl Inputs {
    fn new(names: &[&String], as_wire: bool) -> Self {
        let mut inputs = Self { bytes: Vec::new(), spans: Vec::new() };
        for name in names {
            let start = inputs.bytes.len() as u32;
            if as_wire {
                for label in name.split_terminator('.').chain([""]) {
                    inputs.bytes.push(label.len() as u8);
                    inputs.bytes.extend(label.bytes());
                }
            } else {
                inputs.bytes.extend(name.bytes());
            }
            inputs.spans.push(start..inputs.bytes.len() as u32);
            inputs.bytes.push(0);
        }
        inputs
    }

    fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.spans.iter().map(|span| &self.bytes[span.start as usize..span.end as usize])
    }
}

/// One library's call, before the inputs are settled.
struct Entry {
    name: String,
    as_wire: bool,
    call: Box<dyn Entrant>,
}

/// A [`Call`] with its loops compiled for it, so that a pass makes no call but the library's.
trait Entrant: Sync {
    fn answers(&self, inputs: &Inputs) -> Vec<Option<Vec<u8>>>;
    fn pass(&self, inputs: &Inputs) -> usize;
}

impl<C: Call> Entrant for C {
    fn answers(&self, inputs: &Inputs) -> Vec<Option<Vec<u8>>> {
        let out: &mut Out = &mut [0; size_of::<Out>()];
        inputs
            .iter()
            .map(|name| self(name, out).map(|len| out[..len].to_ascii_lowercase()))
            .collect()
    }

    fn pass(&self, inputs: &Inputs) -> usize {
        let (call, out) = (*self, &mut [0; size_of::<Out>()]);
        inputs.iter().map(|name| call(name, out).unwrap_or(1)).sum()
    }
}

impl Entry {
    fn new(name: &str, call: impl Call) -> Self {
        Self { name: name.to_owned(), as_wire: false, call: Box::new(call) }
    }
}

fn entries(libraries: &Libraries, job: Job, kind: Kind) -> Vec<Entry> {
    let (ours, peer, icu) = match job {
        Job::ToAscii => ("idna_to_ascii", "peer_to_ascii", "uidna_nameToASCII_UTF8"),
        Job::ToUnicode => ("idna_to_unicode", "peer_to_unicode", "uidna_nameToUnicodeUTF8"),
        Job::CheckWire => ("idna_check_wire", "peer_check", "uidna_nameToUnicodeUTF8"),
        Job::CheckLabel => ("idna_check_label", "peer_check", "uidna_labelToUnicodeUTF8"),
    };
    let wants_text = matches!(job, Job::ToAscii | Job::ToUnicode);
    let our_entry = |name: &str, profile: u32, unicode: u32| {
        let flags = if kind == Kind::Typed && profile < 2 { FLAG_MAP } else { 0 };
        let options: Settings = [size_of::<Settings>() as u32, profile, flags, unicode, 0, 0];
        match wants_text {
            true => Entry::new(name, libraries.our_conversion(ours, options)),
            false => Entry {
                as_wire: job == Job::CheckWire,
                ..Entry::new(name, libraries.our_check(ours, options))
            },
        }
    };
    let mut entries = vec![Entry::new("Rust idna", libraries.peer_call(peer))];
    let profiles = (0..).zip(PROFILES).skip(usize::from(kind == Kind::NoHostName));
    entries.extend(profiles.map(|(number, name)| our_entry(name, number, 0)));
    if kind == Kind::Valid {
        entries.push(our_entry("lookup, Unicode 6.3", 0, UNICODE_6_3));
    }
    entries.extend(libraries.icu.map(|it| Entry::new("ICU", it.call(icu, wants_text))));
    // libidn2 validates only on the way to ASCII, and takes any ASCII.
    let function = if job == Job::ToUnicode { "idn2_to_unicode_8z8z" } else { "idn2_to_ascii_8z" };
    for (name, library) in [("libidn2", libraries.libidn2), ("stand-in", libraries.stand_in)] {
        let library = library.filter(|_| kind != Kind::NoHostName);
        entries.extend(library.map(|it| Entry::new(name, libidn2_call(it, function, wants_text))));
    }
    entries
}

fn work(
    libraries: &Libraries,
    title: &str,
    job: Job,
    kind: Kind,
    names: &[String],
) -> Option<Work> {
    let mut entries = entries(libraries, job, kind);
    let all: Vec<&String> = names.iter().collect();
    let answers = |entry: &Entry| entry.call.answers(&Inputs::new(&all, entry.as_wire));
    let expected = answers(&entries[0]);
    let passes = matches!(kind, Kind::Valid | Kind::Typed);
    let mut agreed: Vec<bool> = expected.iter().map(|answer| answer.is_some() == passes).collect();
    entries.retain(|entry| {
        let same: Vec<bool> = answers(entry).iter().zip(&expected).map(|(a, b)| a == b).collect();
        // One library that is wrong on most of the inputs must not take them from the others.
        let takes_part = 2 * same.iter().filter(|&&same| same).count() >= same.len();
        if takes_part {
            agreed.iter_mut().zip(same).for_each(|(agreed, same)| *agreed &= same);
        } else {
            eprintln!("{title}: {} gives other answers, and is left out", entry.name);
        }
        takes_part
    });
    let kept: Vec<&String> =
        names.iter().zip(agreed).filter_map(|(name, ok)| ok.then_some(name)).collect();
    if kept.is_empty() {
        eprintln!("{title}: no inputs");
        return None;
    }
    entries.push(Entry::new("empty call", libraries.peer_call("peer_empty")));
    let contender = |Entry { name, as_wire, call }: Entry| {
        let inputs = Inputs::new(&kept, as_wire);
        Contender { name, pass: Box::new(move || call.pass(&inputs)) }
    };
    Some(Work {
        title: title.to_owned(),
        count: kept.len(),
        left_out: names.len() - kept.len(),
        contenders: entries.into_iter().map(contender).collect(),
    })
}
