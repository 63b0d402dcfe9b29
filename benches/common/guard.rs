//! The guard, beside ICU's spoof checker and beside checks of validity alone.

#![allow(unsafe_code, reason = "calls through the C ABI")]

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::path::PathBuf;
use std::ptr;

use idnaprops::limits::ASCII_CAPACITY;
use idnaprops::{Options, Profile};

use super::corpus::{Corpus, shuffle};
use super::entrants::{Entry, Inputs};
use super::libraries::{Call, Icu, Libraries, Loaded, Out, Settings};
use super::{Contender, Subject, Work, slowest};

const USUAL_NAMES: usize = 10_000;
const MANY_NAMES: usize = 1_000_000;

const PRESETS: [&str; 3] = ["default", "strict", "brands"];

/// The worst that searches have found, each as labels that are repeated to fill a name, and its end.
const SLOW_NAMES: [(&str, &str, &str); 7] = [
    ("tiny ASCII labels, then a forged suffix", "a.", "coα"),
    ("one short label that meets every rule", "", "ßßßs-۱"),
    ("letters with two readings", "łłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłłł.", "com"),
    ("the same between hyphens", "łł-łł-łł-łł-łł-łł-łł-łł-łł-łł-łł-łł-łł.", "łノ"),
    ("words, and one such letter", "shopbopgrandbuxnewspicks-motor-und-sportæ.", "com"),
    ("false slashes", "onlinebankingloginんsecure.", "com"),
    ("marks", "ที่นี่ที่นี่ที่นี่ที่นี่ที่นี่.", "th"),
];

pub fn works(libraries: &Libraries, corpus: &Corpus) -> Vec<Work> {
    let ours = libraries.ours;
    let (usual, imitated) = (usual_names(corpus), imitated_names());
    let many = usual.clone() + &protect(invented_names());
    let mut guards = vec![
        ("guard", ours, load(ours, &usual)),
        ("guard, a million names", ours, load(ours, &many)),
        ("guard, strict", ours, load(ours, &format!("preset strict\n{usual}"))),
        ("guard, ASCII rule on", ours, load(ours, &format!("enable ascii-look-alike\n{usual}"))),
        ("guard, brands", ours, load(ours, &format!("preset brands\n{imitated}"))),
    ];
    guards.extend(libraries.baseline.map(|old| ("baseline guard", old, load(old, &usual))));
    let peer = || Entry::new("Rust idna, bare check", libraries.peer.peer_call("peer_check"));

    let mut works = Vec::new();
    for (kind, names) in [("A-label", &corpus.encoded), ("ASCII", &corpus.ascii)] {
        let options: Settings = [size_of::<Settings>() as u32, 0, 0, 0, 0, 0];
        let mut entries = Vec::from_iter(guards.iter().map(|it| guard_entry(it.0, it.1, it.2)));
        let validity = Entry::new("idna_check_wire", ours.our_check("idna_check_wire", options));
        entries.extend([Entry { as_wire: true, ..validity }, peer()]);
        entries.extend(
            libraries.icu.and_then(spoof_check).map(|it| Entry::new("ICU, spoof check", it)),
        );
        works.extend(work(format!("Guard an {kind} wire name"), entries, names));
    }

    let flagging = guard_entry("guard", ours, load(ours, &(usual.clone() + &imitated)));
    let mut listed = lines_of_data("abuse-idn.tsv");
    shuffle(&mut listed);
    let verdicts = flagging.call.answers(&Inputs::new(&Vec::from_iter(&listed), true));
    let flagged = listed.into_iter().zip(verdicts).filter(|(_, verdict)| verdict.is_none());
    let flagged = Vec::from_iter(flagged.map(|(name, _)| name));
    works.extend(work("Guard a name that is flagged".into(), vec![flagging, peer()], &flagged));

    let presets = PRESETS.map(|preset| load(ours, &format!("preset {preset}\n{usual}")));
    for (title, name) in slow_names() {
        let guards =
            PRESETS.iter().zip(presets).map(|(name, guard)| guard_entry(name, ours, guard));
        let entries = guards.chain([peer()]).collect();
        works.extend(work(format!("Guard a slow name: {title}"), entries, &vec![name; 200]));
    }

    // SAFETY: the type is the header's.
    let free: unsafe extern "C" fn(usize) =
        unsafe { ours.function("idna_guard_free") }.expect("our own export");
    let reload = move || {
        // SAFETY: the guard has just been loaded, and nothing else has it.
        unsafe { free(load(ours, &many)) };
        0
    };
    works.push(Work {
        title: "Guard: load a million names, for each name".into(),
        count: MANY_NAMES,
        left_out: 0,
        contenders: vec![Contender::new("guard", reload)],
    });
    works
}

/// `idna_guard_check_wire` under each preset. A ratio counts for an IDN that both find valid.
pub fn subject(libraries: &Libraries, corpus: &Corpus) -> Subject {
    let (ours, usual) = (libraries.ours, usual_names(corpus));
    let under =
        |preset| guard_entry(preset, ours, load(ours, &format!("preset {preset}\n{usual}")));
    let peer = libraries.peer.peer_call("peer_check");
    let class_of = move |name: &str, preset: usize| {
        let wire = Inputs::new(&[&name.to_owned()], true);
        idnaprops::check_wire(wire.iter().next()?, &Options::default()).ok()?;
        peer(name.as_bytes(), &mut [0; size_of::<Out>()])?;
        let size = if name.len() + 2 <= 64 { "up to 64 octets" } else { "over 64 octets" };
        name.contains("xn--").then(|| format!("{}, {size}", PRESETS[preset]))
    };
    let real = [&corpus.ascii, &corpus.encoded].map(|names| names.iter().take(40).cloned());
    let known = slowest::names().into_iter().map(|(_, _, name)| name);
    Subject {
        title: "Guard a wire name",
        peer: Entry::new("Rust idna, bare check", peer),
        ours: PRESETS.map(under).into(),
        starts: real
            .into_iter()
            .flatten()
            .chain(known)
            .chain(slow_names().map(|it| it.1))
            .collect(),
        class_of: Box::new(class_of),
    }
}

/// The libraries judge by different rules, so every name counts, whatever they answer.
fn work(title: String, entries: Vec<Entry>, names: &[String]) -> Option<Work> {
    let names = Vec::from_iter(names);
    let contenders = entries.into_iter().map(|entry| entry.warm(&names)).collect();
    (!names.is_empty()).then_some(Work { title, count: names.len(), left_out: 0, contenders })
}

/// Each title, and its name in ASCII.
fn slow_names() -> impl Iterator<Item = (&'static str, String)> {
    SLOW_NAMES.into_iter().map(|(title, labels, end)| {
        let encoded = |count| {
            let (name, mut out) = (labels.repeat(count) + end, [0; ASCII_CAPACITY]);
            let len = idnaprops::to_ascii(name.as_bytes(), &mut out, &Options::default()).ok()?;
            Some(String::from_utf8_lossy(&out[..len]).into_owned())
        };
        (title, (1..ASCII_CAPACITY).map_while(encoded).last().expect("a valid name"))
    })
}

fn protect(names: impl IntoIterator<Item = String>) -> String {
    names.into_iter().map(|name| format!("protect {name}\n")).collect()
}

/// The lines that protect the usual number of names.
fn usual_names(corpus: &Corpus) -> String {
    let is_host_name = |name: &&String| {
        idnaprops::check_name(name.as_bytes(), &Options::new(Profile::Register)).is_ok()
    };
    protect(corpus.ascii.iter().filter(is_host_name).take(USUAL_NAMES).cloned())
}

/// The lines that protect the brands which the block lists imitate.
fn imitated_names() -> String {
    protect(["abuse-imitated.txt", "abuse-more-imitated.txt"].map(lines_of_data).concat())
}

/// The first column of a file in `$IDNAPROPS_DATA/deception`, or nothing without that folder.
fn lines_of_data(file: &str) -> Vec<String> {
    let Some(data) = std::env::var_os("IDNAPROPS_DATA") else { return Vec::new() };
    let path = PathBuf::from(data).join("deception").join(file);
    let text = std::fs::read_to_string(path).expect("a file of the data folder");
    let rows = text.lines().filter(|line| !line.starts_with('#'));
    rows.filter_map(|row| row.split('\t').next().map(String::from)).collect()
}

fn invented_names() -> impl Iterator<Item = String> {
    let mut random = fastrand::Rng::with_seed(39);
    (USUAL_NAMES..MANY_NAMES).map(move |_| {
        (0..random.usize(6..16)).map(|_| random.lowercase()).chain(".com".chars()).collect()
    })
}

/// The address of a guard, which threads may share.
fn load(library: Loaded, policy: &str) -> usize {
    type Load = unsafe extern "C" fn(*const u8, usize, *mut usize, *mut c_void) -> i32;
    let mut guard = 0;
    // SAFETY: the type is the header's, and each pointer is NULL or valid for its length.
    let status = unsafe {
        let load: Load = library.function("idna_guard_load").expect("our own export");
        load(policy.as_ptr(), policy.len(), &mut guard, ptr::null_mut())
    };
    assert_eq!(status, 0, "the ASCII names cannot all be protected");
    guard
}

fn guard_entry(name: &str, library: Loaded, guard: usize) -> Entry {
    Entry { as_wire: true, ..Entry::new(name, check(library, guard)) }
}

fn check(library: Loaded, guard: usize) -> impl Call {
    type Finding = MaybeUninit<[u64; 8]>;
    type Check = unsafe extern "C" fn(usize, *const u8, usize, *mut Finding) -> i32;
    // SAFETY: the type is the header's.
    let check: Check =
        unsafe { library.function("idna_guard_check_wire") }.expect("our own export");
    move |name: &[u8], _: &mut Out| {
        // SAFETY: the guard is never freed, and each pointer is valid for its length.
        (unsafe { check(guard, name.as_ptr(), name.len(), &mut Finding::uninit()) } == 0)
            .then_some(0)
    }
}

/// Decodes the name, checks it, and takes its skeleton. Looking that up is left out.
fn spoof_check(icu: Icu) -> Option<impl Call> {
    type Open = unsafe extern "C" fn(*mut i32) -> usize;
    type Check = unsafe extern "C" fn(usize, *const u8, i32, *mut i32, *mut i32) -> i32;
    type Skeleton = unsafe extern "C" fn(usize, u32, *const u8, i32, *mut u8, i32, *mut i32) -> i32;
    let version = icu.version;
    let library = Loaded::open(format!("libicui18n.so.{version}").as_ref())?;
    // SAFETY: the types are those of `uspoof.h`.
    let (checker, check, skeleton) = unsafe {
        (
            library.function::<Open>(&format!("uspoof_open_{version}"))?(&mut 0),
            library.function::<Check>(&format!("uspoof_checkUTF8_{version}"))?,
            library.function::<Skeleton>(&format!("uspoof_getSkeletonUTF8_{version}"))?,
        )
    };
    let decode = icu.call("uidna_nameToUnicodeUTF8", true);
    (checker != 0).then_some(move |name: &[u8], out: &mut Out| {
        let (len, mut room) = (decode(name, out)? as i32, MaybeUninit::<Out>::uninit());
        // SAFETY: the checker is never closed, and each pointer is valid for its length.
        unsafe {
            let failed = check(checker, out.as_ptr(), len, ptr::null_mut(), &mut 0);
            skeleton(
                checker,
                0,
                out.as_ptr(),
                len,
                room.as_mut_ptr().cast(),
                out.len() as i32,
                &mut 0,
            );
            (failed == 0).then_some(0)
        }
    })
}
