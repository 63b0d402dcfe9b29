//! The work on names and labels.

use idnaprops::{Options, Profile};

use super::corpus::Corpus;
use super::entrants::{Entry, InBatches, Inputs};
use super::libraries::{Libraries, Loaded, Out, Settings, libidn2_call};
use super::slowest::RefusedBy;
use super::{Subject, Work, floods, slowest};

const PROFILES: [&str; 3] = ["lookup", "register", "uts46"];
const FLAG_MAP: u32 = 1;
const UNICODE_6_3: u32 = 6 << 16 | 3 << 8;

#[derive(Clone, Copy, PartialEq)]
enum Job {
    ToAscii,
    ToUnicode,
    /// The peers have no such call, and get the same name as text.
    CheckWire,
    CheckName,
    CheckLabel,
}

/// How our side goes through the names. A peer has only single calls.
#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Singly,
    Batches(usize),
    /// With the header's inline test, which holds for `lookup` alone.
    Inline,
    Cold,
}

/// Evicting the cache is slow, so that takes only this many names.
const COLD_NAMES: usize = 1600;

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
    use {Job::*, Kind::*, Manner::*};
    let Corpus { ascii, unicode, encoded, words } = corpus;
    let mut works = Vec::new();
    let mut add = |title: &str, job: Job, kind: Kind, names: &[String]| {
        works.extend(work(libraries, title, job, kind, Singly, names));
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
    for (title, valid, names) in floods::floods(encoded) {
        add(&format!("Flood: {title}"), CheckWire, if valid { Valid } else { Refused }, &names);
    }
    for (title, refused_by, name) in slowest::names() {
        let kind = match refused_by {
            RefusedBy::None => Valid,
            RefusedBy::Strict => NoHostName,
            RefusedBy::All => Refused,
        };
        add(&title, CheckWire, kind, &vec![name; 200]);
    }

    let (flood, labels) = (each(encoded, damage), corpus.labels());
    let others: [(&str, Job, Kind, Manner, &[String]); 10] = [
        ("ASCII wire name, by the inline test", CheckWire, Valid, Inline, ascii),
        ("Batches of 32 ASCII names", CheckName, Valid, Batches(32), ascii),
        ("Batches of 32 ASCII wire names", CheckWire, Valid, Batches(32), ascii),
        ("Batches of 32 A-label wire names", CheckWire, Valid, Batches(32), encoded),
        ("Batches of 256 A-label wire names", CheckWire, Valid, Batches(256), encoded),
        ("Refused: batches of 256 A-label wire names", CheckWire, Refused, Batches(256), &flood),
        ("Cold cache: check an ASCII wire name", CheckWire, Valid, Cold, ascii),
        ("Cold cache: check an A-label wire name", CheckWire, Valid, Cold, encoded),
        ("Cold cache: A-label name to Unicode", ToUnicode, Valid, Cold, encoded),
        ("Cold cache: check one U-label", CheckLabel, Valid, Cold, &labels),
    ];
    for (title, job, kind, manner, names) in others {
        let count = if manner == Cold { names.len().min(COLD_NAMES) } else { names.len() };
        works.extend(work(libraries, title, job, kind, manner, &names[..count]));
    }
    works
}

/// `idna_check_wire` in each profile. A ratio counts if the peer gives the same verdict.
pub fn subject(libraries: &Libraries, corpus: &Corpus) -> Subject {
    let mut entries = entries(libraries, Job::CheckWire, Kind::Refused, Manner::Singly).into_iter();
    let peer = entries.next().expect("the peer comes first");
    let check = libraries.peer.peer_call("peer_check");
    let peer_passes =
        move |name: &str| check(name.as_bytes(), &mut [0; size_of::<Out>()]).is_some();
    let class_of = move |name: &str, profile: usize| {
        let wire = Inputs::new(&[&name.to_owned()], true);
        let options = Options::new(Profile::ALL[profile]);
        let verdict = idnaprops::check_wire(wire.iter().next()?, &options);
        (verdict.is_ok() == peer_passes(name)).then_some(())?;
        let size = match name.len() + 2 {
            ..=32 => "up to 32 octets",
            33..=64 => "33 to 64 octets",
            _ => "over 64 octets",
        };
        let Err(error) = verdict else {
            let kind = if name.contains("--") { "valid IDN" } else { "valid ASCII" };
            return Some(format!("{kind}, {size}"));
        };
        let labels: Vec<&str> = name.split('.').collect();
        let (before, label) = (labels[..error.label_index].join("."), labels[error.label_index]);
        Some(match error.label_index {
            _ if !peer_passes(&before) => "refused, by the peer at an earlier label".to_owned(),
            0 if label.len() > 4 && label.starts_with("xn--") => {
                format!("refused at a first A-label, {size}")
            }
            0 => format!("refused at another first label, {size}"),
            _ => format!("refused at a later label, {size}"),
        })
    };
    let floods = floods::floods(&corpus.encoded).into_iter().map(|(_, _, names)| names);
    let lists = floods.chain([corpus.ascii.clone(), corpus.encoded.clone()]);
    let known = slowest::names().into_iter().map(|(_, _, name)| name);
    Subject {
        title: "Check a wire name",
        peer,
        ours: entries.take(PROFILES.len()).collect(),
        starts: lists.flat_map(|names| names.into_iter().take(20)).chain(known).collect(),
        class_of: Box::new(class_of),
    }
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

fn entries(libraries: &Libraries, job: Job, kind: Kind, manner: Manner) -> Vec<Entry> {
    let (ours, peer, icu) = match job {
        Job::ToAscii => ("idna_to_ascii", "peer_to_ascii", "uidna_nameToASCII_UTF8"),
        Job::ToUnicode => ("idna_to_unicode", "peer_to_unicode", "uidna_nameToUnicodeUTF8"),
        Job::CheckWire => ("idna_check_wire", "peer_check", "uidna_nameToUnicodeUTF8"),
        Job::CheckName => ("idna_check_name", "peer_check", "uidna_nameToUnicodeUTF8"),
        Job::CheckLabel => ("idna_check_label", "peer_check", "uidna_labelToUnicodeUTF8"),
    };
    let wants_text = matches!(job, Job::ToAscii | Job::ToUnicode);
    let our_entry = |name: &str, library: Loaded, manner: Manner, profile: u32, unicode: u32| {
        let flags = if kind == Kind::Typed && profile < 2 { FLAG_MAP } else { 0 };
        let options: Settings = [size_of::<Settings>() as u32, profile, flags, unicode, 0, 0];
        let entry = match manner {
            Manner::Batches(size) => Entry::new(
                name,
                InBatches(size, library.our_batch(&format!("{ours}_array"), options)),
            ),
            Manner::Inline => {
                let pass = libraries.inline.our_batch("check_with_inline_test", options);
                Entry::new(name, InBatches(256, pass))
            }
            _ if wants_text => Entry::new(name, library.our_conversion(ours, options)),
            _ => Entry::new(name, library.our_check(ours, options)),
        };
        Entry { as_wire: job == Job::CheckWire, ..entry }
    };
    let mut entries = vec![Entry::new("Rust idna", libraries.peer.peer_call(peer))];
    let first = u32::from(kind == Kind::NoHostName);
    let profiles =
        (0..).zip(PROFILES).skip(first as usize).take(if manner == Manner::Inline { 1 } else { 3 });
    entries
        .extend(profiles.map(|(number, name)| our_entry(name, libraries.ours, manner, number, 0)));
    if kind == Kind::Valid && manner == Manner::Singly {
        entries.push(our_entry("lookup, Unicode 6.3", libraries.ours, manner, 0, UNICODE_6_3));
    }
    // The inline test is compiled against today's header.
    if let Some(baseline) = libraries.baseline.filter(|_| manner != Manner::Inline) {
        let entry =
            |(number, name)| our_entry(&format!("baseline {name}"), baseline, manner, number, 0);
        entries.extend((0..).zip(PROFILES).skip(first as usize).map(entry));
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
    manner: Manner,
    names: &[String],
) -> Option<Work> {
    let mut entries = entries(libraries, job, kind, manner);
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
    entries.push(Entry::new("empty call", libraries.peer.peer_call("peer_empty")));
    let contender =
        |it: Entry| if manner == Manner::Cold { it.cold(&kept) } else { it.warm(&kept) };
    Some(Work {
        title: title.to_owned(),
        count: kept.len(),
        left_out: names.len() - kept.len(),
        contenders: entries.into_iter().map(contender).collect(),
    })
}
