//! Puts the same input through the system's libidn2 and through the stand-in. Each difference must
//! be of a kind that `docs/libidn2.md` lists. `make stand-in-differential` runs it.

#![allow(unsafe_code, reason = "calls two C libraries")]

mod porting;

use std::collections::BTreeMap;
use std::ffi::{CStr, CString, c_char, c_int};
use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs, ptr};

use idnaprops::{Flags, Options, Profile, Property, Rule, UnicodeVersion, punycode};
use libloading::Library;

const NFC_INPUT: c_int = 1;
const TRANSITIONAL: c_int = 4;
const NONTRANSITIONAL: c_int = 8;
const STD3: c_int = 32;
const NO_TR46: c_int = 64;
const NO_ROUND_TRIP: c_int = 128;

/// Those of glibc, Exim, dig, curl, wget, systemd and GnuTLS.
const PROGRAMS_FLAGS: [c_int; 8] = [0, 1, 4, 5, 8, 9, 37, 41];
/// Those that only the options of the idn2 command ask for.
const OTHER_FLAGS: [c_int; 4] = [64, 65, 136, 192];

const BAD_INPUT: c_int = -202;
const DISALLOWED: c_int = -304;
const CONTEXTJ: c_int = -305;
const BIDI: c_int = -310;
const ROUNDTRIP_FAILED: c_int = -314;
/// The codes that programs test for: MALLOC, the two lengths, 2HYPHEN and DISALLOWED.
const BRANCHED_ON: [c_int; 5] = [-100, -205, -206, -301, DISALLOWED];

type Answer = Result<String, c_int>;
type Convert = unsafe extern "C" fn(*const c_char, *mut *mut c_char, c_int) -> c_int;
type Register =
    unsafe extern "C" fn(*const c_char, *const c_char, *mut *mut c_char, c_int) -> c_int;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Call {
    Lookup(c_int),
    /// As dig does it: nontransitional, and transitional if a character is disallowed.
    LookupWithRetry,
    ToUnicode,
    RegisterULabel,
    RegisterALabel,
}

struct Idn2 {
    lookup: Convert,
    to_unicode: Convert,
    register: Register,
    _library: Library,
}

impl Idn2 {
    fn open(path: &str) -> Self {
        // SAFETY: either library is a libidn2, whose functions have these types.
        unsafe {
            let library = Library::new(path).unwrap();
            Self {
                lookup: *library.get(b"idn2_lookup_u8").unwrap(),
                to_unicode: *library.get(b"idn2_to_unicode_8z8z").unwrap(),
                register: *library.get(b"idn2_register_u8").unwrap(),
                _library: library,
            }
        }
    }

    fn answer(&self, call: Call, name: &str) -> Answer {
        let text = CString::new(name).unwrap();
        let (text, mut out) = (text.as_ptr(), ptr::null_mut());
        // SAFETY: the input is a C string, and the output of a success is one from malloc.
        unsafe {
            let code = match call {
                Call::Lookup(flags) => (self.lookup)(text, &mut out, flags),
                Call::LookupWithRetry => match (self.lookup)(text, &mut out, NONTRANSITIONAL) {
                    DISALLOWED => (self.lookup)(text, &mut out, TRANSITIONAL),
                    code => code,
                },
                Call::ToUnicode => (self.to_unicode)(text, &mut out, 0),
                Call::RegisterULabel => (self.register)(text, ptr::null(), &mut out, 0),
                Call::RegisterALabel => (self.register)(ptr::null(), text, &mut out, 0),
            };
            if code != 0 {
                assert!(out.is_null(), "{call:?} of {name:?} fails and writes its output");
                return Err(code);
            }
            let answer = CStr::from_ptr(out).to_str().unwrap().to_owned();
            libc::free(out.cast());
            Ok(answer)
        }
    }
}

/// The real one comes first, and stays: once ours is loaded, it would answer to the soname.
static LIBRARIES: LazyLock<(Idn2, Idn2)> = LazyLock::new(|| {
    let stand_in = env::var("STAND_IN").expect("STAND_IN names the library");
    (Idn2::open("libidn2.so.0"), Idn2::open(&stand_in))
});

/// Characters of Unicode 12 whose line in the table of UTS #46 has changed since libidn2's.
fn is_remapped(character: char) -> bool {
    #[rustfmt::skip]
    let changed = [
        0x04C0..=0x04C0, 0x10A0..=0x10C5, 0x115F..=0x1160, 0x17B4..=0x17B5, 0x1806..=0x1806,
        0x180E..=0x180E, 0x1E9E..=0x1E9E, 0x2061..=0x2063, 0x206A..=0x206F, 0x2132..=0x2132,
        0x2183..=0x2183, 0x2260..=0x2260, 0x226E..=0x226F, 0x3164..=0x3164, 0xFFA0..=0xFFA0,
        0x1D173..=0x1D17A, 0x2F868..=0x2F868, 0x2F874..=0x2F874, 0x2F91F..=0x2F91F,
        0x2F95F..=0x2F95F, 0x2F9BF..=0x2F9BF,
    ];
    changed.iter().any(|range| range.contains(&u32::from(character)))
}

/// Each label as written, or decoded if it is an A-label.
fn unicode_labels(name: &str) -> impl Iterator<Item = String> {
    name.split(['.', '。']).map(|label| {
        let digits = label.to_ascii_lowercase().strip_prefix("xn--").map(str::to_owned);
        let mut room = [0; 256];
        match digits.and_then(|digits| punycode::decode(digits.as_bytes(), &mut room).ok()) {
            Some(decoded) => decoded.iter().filter_map(|&unit| char::from_u32(unit)).collect(),
            None => label.to_owned(),
        }
    })
}

struct Difference<'a> {
    real: &'a Idn2,
    call: Call,
    name: &'a str,
    theirs: Answer,
    ours: Answer,
}

impl Difference<'_> {
    /// The kind, by its name in the manual.
    fn kind(&self) -> Option<&'static str> {
        let kinds = [
            ("STD3", Self::is_std3 as fn(&Self) -> bool),
            ("Bidi", Self::is_bidi),
            ("Joiners", Self::is_joiner),
            ("Newer Unicode", Self::is_newer_unicode),
            ("Capitals in an A-label", Self::is_letter_case),
            ("Underscore as a digit", Self::is_underscore_digit),
            ("ASCII symbols in an IDN label", Self::is_ascii_symbol),
            ("Registering ASCII", Self::is_ascii_registration),
            ("Several faults", Self::is_other_fault),
        ];
        kinds.into_iter().find(|(_, holds)| holds(self)).map(|(kind, _)| kind)
    }

    fn is_other_fault(&self) -> bool {
        let is_long = self.name.chars().count() > 55;
        let normalizes = self.call == Call::Lookup(NO_TR46 | NFC_INPUT);
        self.theirs.is_err()
            && self.ours.is_err()
            && (is_long || normalizes || self.name.contains("xn--"))
    }

    fn has(&self, flag: c_int) -> bool {
        matches!(self.call, Call::Lookup(flags) if flags & flag != 0)
    }

    fn may_be_transitional(&self) -> bool {
        self.has(TRANSITIONAL) || self.call == Call::LookupWithRetry
    }

    fn a_labels(&self) -> impl Iterator<Item = &str> {
        let labels = self.name.split(['.', '。']);
        labels.filter(|label| label.to_ascii_lowercase().starts_with("xn--"))
    }

    /// libidn2 took characters out of the name that it gives without the flag.
    fn is_std3(&self) -> bool {
        let Call::Lookup(flags) = self.call else { return false };
        let lenient = self.real.answer(Call::Lookup(flags & !STD3), self.name);
        let is_symbol =
            |it: char| it.is_ascii() && !it.is_ascii_alphanumeric() && !"-.".contains(it);
        let has_symbol = self.has(STD3) && self.name.contains(is_symbol);
        self.ours.is_err() && if self.theirs.is_ok() { self.theirs != lenient } else { has_symbol }
    }

    fn is_bidi(&self) -> bool {
        // libidn2's last test is the round trip, so a label that fails it has passed its Bidi test.
        let Ok(accepted) = &self.theirs else {
            return self.theirs == Err(ROUNDTRIP_FAILED) && self.ours == Err(BIDI);
        };
        let options = Options::default().with_flags(Flags::ALLOW_SYMBOLS | Flags::ALLOW_UNDERSCORE);
        let broken = accepted
            .split('.')
            .filter_map(|label| idnaprops::check_label(label.as_bytes(), &options.unwrap()).err());
        let mut conditions =
            broken.filter(|error| error.rule == Rule::Bidi).map(|error| error.detail);
        self.ours == Err(BIDI)
            && conditions.any(|condition| matches!(condition, 3 | 4) || self.may_be_transitional())
    }

    fn is_joiner(&self) -> bool {
        let mut decoded = self.a_labels().flat_map(unicode_labels);
        self.ours == Err(CONTEXTJ)
            && self.may_be_transitional()
            && decoded.any(|label| label.contains(['\u{200C}', '\u{200D}']))
    }

    fn is_newer_unicode(&self) -> bool {
        let old: UnicodeVersion = "12.0".parse().unwrap();
        let is_new = |character: char| {
            idnaprops::classify_in(character.into(), old) == Property::Unassigned
                && idnaprops::classify(character.into()) != Property::Unassigned
        };
        let is_affected =
            |c: char| (is_new(c) && self.theirs.is_err()) || (is_remapped(c) && !self.has(NO_TR46));
        self.call != Call::ToUnicode
            && unicode_labels(self.name).any(|label| label.chars().any(is_affected))
    }

    /// Without mapping, libidn2 answers as we do once the A-labels are in lower case.
    fn is_letter_case(&self) -> bool {
        let lower = self.a_labels().fold(self.name.to_owned(), |name, label| {
            name.replace(label, &label.to_ascii_lowercase())
        });
        let folded = |answer: Answer| answer.map(|text| text.to_ascii_lowercase());
        self.has(NO_TR46)
            && lower != self.name
            && match (folded(self.real.answer(self.call, &lower)), folded(self.ours.clone())) {
                (Err(_), Err(_)) => true,
                (theirs, ours) => theirs == ours,
            }
    }

    fn is_underscore_digit(&self) -> bool {
        self.ours == Err(BAD_INPUT)
            && self.a_labels().any(|label| label.rsplit('-').next().unwrap().contains('_'))
    }

    fn is_ascii_symbol(&self) -> bool {
        let is_symbol = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"-_.".contains(c);
        let is_affected = |label: &str| label.starts_with("xn--") && label.contains(is_symbol);
        self.has(NO_ROUND_TRIP)
            && self.ours.is_err()
            && self.theirs.as_ref().is_ok_and(|name| name.split('.').any(is_affected))
    }

    fn is_ascii_registration(&self) -> bool {
        self.call == Call::RegisterULabel
            && self.name.is_ascii()
            && idnaprops::check_label(self.name.as_bytes(), &Options::new(Profile::Register))
                .is_err()
            && self.ours.is_err()
    }
}

/// Fails on a difference of no kind, and returns the others.
fn compare<'a>(title: &str, names: &'a [String], calls: &[Call]) -> Vec<Difference<'a>> {
    let (real, stand_in) = &*LIBRARIES;
    assert_ne!(real.lookup as usize, stand_in.lookup as usize, "one library was loaded twice");
    let manual = include_str!("../../../../docs/libidn2.md");
    let (mut listed, mut unlisted) = (Vec::new(), Vec::new());
    let mut counts = BTreeMap::<_, usize>::new();
    for name in names {
        for &call in calls {
            let (theirs, ours) = (real.answer(call, name), stand_in.answer(call, name));
            if theirs == ours {
                continue;
            }
            let difference = Difference { real, call, name, theirs, ours };
            let Difference { theirs, ours, .. } = &difference;
            match difference.kind() {
                Some(kind) => {
                    *counts.entry(kind).or_default() += 1;
                    listed.push(difference);
                }
                None => unlisted.push(format!("{call:?} {name:?}: {theirs:?}, ours {ours:?}")),
            }
        }
    }
    println!("{title}: {} names, {} calls, {counts:?}", names.len(), names.len() * calls.len());
    assert!(unlisted.is_empty(), "{} unlisted:\n{}", unlisted.len(), unlisted.join("\n"));
    for kind in counts.keys() {
        assert!(manual.contains(&format!("| {kind} |")), "the manual does not list {kind}");
    }
    listed
}

fn programs_calls() -> Vec<Call> {
    let lookups = PROGRAMS_FLAGS.into_iter().map(Call::Lookup);
    lookups.chain([Call::LookupWithRetry, Call::ToUnicode]).collect()
}

fn other_calls() -> Vec<Call> {
    let lookups = OTHER_FLAGS.into_iter().map(Call::Lookup);
    lookups.chain([Call::RegisterULabel, Call::RegisterALabel]).collect()
}

fn every_call() -> Vec<Call> {
    [programs_calls(), other_calls()].concat()
}

fn corpus_names() -> Vec<String> {
    let data = env::var("IDNAPROPS_DATA").expect("IDNAPROPS_DATA names the data folder");
    let mut names = Vec::new();
    for entry in fs::read_dir(Path::new(&data).join("corpus")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "txt") {
            names.extend(fs::read_to_string(path).unwrap().lines().map(str::to_owned));
        }
    }
    assert!(names.len() > 160_000, "the corpus is incomplete");
    names
}

#[test]
fn corpus() {
    let names = corpus_names();
    for Difference { name, theirs, ours, .. } in compare("corpus", &names, &programs_calls()) {
        let is_ignored = |answer: Answer| answer.is_err_and(|code| !BRANCHED_ON.contains(&code));
        assert!(is_ignored(theirs) && is_ignored(ours), "a program would act otherwise on {name}");
    }
    compare("corpus, other calls", &names, &other_calls());
    let capitals: Vec<_> = names.iter().step_by(5).map(|name| name.to_uppercase()).collect();
    compare("corpus in capitals", &capitals, &every_call());
}

fn single_code_points() -> Vec<String> {
    ('\u{1}'..='\u{3FFFF}').chain('\u{E0000}'..='\u{E0FFF}').map(String::from).collect()
}

#[test]
fn every_code_point() {
    compare("code points", &single_code_points(), &[0, TRANSITIONAL, NO_TR46].map(Call::Lookup));
}

/// Every label of up to three pieces, in both forms, and the lengths around each limit.
fn hard_names() -> Vec<String> {
    let pieces = [
        "", "a", "B", "1", "-", "--", "_", " ", "*", ".", "。", "xn--", "ü", "Ü", "ß", "ς", "·",
        "l", "\u{308}", "\u{AD}", "\u{200C}", "\u{200D}", "क्", "ب", "א", "\u{5B4}", "١", "۱", "😎",
        "\u{378}",
    ];
    let mut labels: Vec<_> = pieces
        .iter()
        .flat_map(|a| pieces.iter().flat_map(move |b| pieces.map(|c| format!("{a}{b}{c}"))))
        .collect();
    for len in [56, 57, 58, 59, 60, 63, 64, 300] {
        labels.extend(["a", "ü", "例"].map(|piece| piece.repeat(len)));
    }
    let mut names = Vec::new();
    for label in labels {
        let code_points: Vec<_> = label.chars().map(u32::from).collect();
        let mut room = [0; 1024];
        let len = punycode::encode(&code_points, &mut room).unwrap();
        names.push(format!("xn--{}", str::from_utf8(&room[..len]).unwrap()));
        names.push(label);
    }
    for (last, end) in (50..=64).flat_map(|len| [(len, ""), (len, "."), (len, "ü")]) {
        names.push(format!("{0}.{0}.{0}.{1}{end}", "a".repeat(63), "b".repeat(last)));
    }
    for (dots, end) in (244..=256).flat_map(|dots| [(dots, ""), (dots, "a"), (dots, "ü.")]) {
        names.push(".".repeat(dots) + end);
    }
    names
}

#[test]
fn hard_labels() {
    let names = hard_names();
    let differences = compare("hard labels", &names, &every_call());
    assert!(differences.iter().any(Difference::is_std3), "is that the real libidn2?");
}
