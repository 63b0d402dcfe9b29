//! The crate `idnaprops-guard`.

use std::fmt::Debug;
use std::hash::Hash;

use idnaprops::{Error, Options, Rule};
use idnaprops_guard::*;

use super::code_points;

/// Has a policy and the list beside it.
struct TwoFiles;

impl Files for TwoFiles {
    fn read(&mut self, path: &[u8], _limit: usize) -> Result<Vec<u8>, Problem> {
        match path {
            b"etc/policy" => Ok(b"protect-file list\ndeceptive refused\nlog-rate 1".to_vec()),
            b"etc/list" => Ok(b"paypal.com".to_vec()),
            _ => Err(Problem::new(ProblemKind::Unreadable, format_args!("no such file"))),
        }
    }
}

#[test]
fn loading() {
    implement!(Guard, NoFiles => Sized);
    implement!(Problem => Clone + std::error::Error + From<std::collections::TryReserveError>);
    implement!(ProblemKind => Copy + Debug + Eq);
    const { assert!(MAX_POLICY_BYTES >= 128 << 20 && MAX_POLICY_FILES >= 1000) };
    let problem = Guard::load(b"\npreset none", &mut NoFiles).err().unwrap();
    let Problem { kind, line, .. } = problem;
    assert_eq!((kind, line), (ProblemKind::Malformed, 2_u32));
    assert!(problem.message().contains("none") && problem.message().len() <= Problem::MAX_BYTES);
    let kind = |policy: &str| Guard::load(policy.as_bytes(), &mut TwoFiles).err().unwrap().kind;
    assert_eq!(kind("allow-file missing"), ProblemKind::Unreadable);
    assert_eq!(kind(&"allow-file etc/list\n".repeat(MAX_POLICY_FILES + 1)), ProblemKind::Limit);
    assert_eq!(Problem::out_of_memory().kind, ProblemKind::OutOfMemory);

    for (yes, no) in [("yes", "no"), ("on", "off"), ("true", "false")] {
        let admits = |word: &str| {
            let guard = Guard::for_server(&[(b"allow-emoji", word.as_bytes())], &mut NoFiles);
            guard.unwrap().check_name(b"xn--ls8h").is_ok()
        };
        assert!(admits(yes) && !admits(no));
    }
}

#[test]
fn findings_and_their_log() {
    implement!(Finding<'static> => Copy + Debug + Eq + From<Error>);
    implement!(Protected, Offence => Copy + Debug + Eq);
    implement!(LogLine => Copy + Debug);
    let guard = Guard::load_file(b"etc/policy", &mut TwoFiles).unwrap();
    assert!(!guard.checks_ascii() && *guard.options() == Options::default());
    let name = b"\x03www\x0dxn--pypal-4ve\x03com\0";
    let finding = guard.check_wire(name).unwrap_err();
    let Finding { offence, code_point, label_index, offset, detail, imitates, .. } = finding;
    assert_eq!((code_point, label_index, offset, detail), (0x430_u32, 1_usize, 5_usize, 1_u8));
    let Protected { ascii, is_written_in_unicode, .. } = imitates.unwrap();
    assert_eq!((ascii, is_written_in_unicode, finding.error()), (c"paypal.com", false, None));
    assert_eq!(guard.check_typed_name("PÁYPAL.net".as_bytes()).unwrap_err().offence, offence);
    assert_eq!(guard.check_zone_name(br"\120n--pypal-4ve.com").unwrap_err().offence, offence);
    let invalid = guard.check_name(b"a..b").unwrap_err();
    assert_eq!(invalid.error().unwrap().rule, Rule::EmptyLabel);
    assert_eq!([offence, invalid.offence].map(|it| guard.action(it).name()), ["refused", "count"]);

    assert_eq!([guard.record(offence, 7), guard.record(offence, 7)], [Some(1_u64), None]);
    assert_eq!(guard.count(offence), 2_u64);
    let mut line = String::new();
    LogLine { offence, total: 3, code_point, client: b"::1", imitates: ascii.to_bytes(), name }
        .write(|byte| line.push(byte.into()));
    let expected = "deceptive IDN: total=3 rule=look-alike code-point=U+0430 client=::1 \
                    imitates=paypal.com name=www.xn--pypal-4ve.com.";
    assert!(line == expected && line.len() <= LOG_LINE_BYTES);

    let original = code_points("moe");
    let parts = counterparts(&code_points("rnœ"), &original).unwrap().collect::<Vec<_>>();
    assert_eq!(parts, [&original[..1], &[], &original[1..]]);
}

#[test]
fn rules_and_actions() {
    implement!(Action => Copy + Debug + Default + Eq);
    implement!(Deception => Copy + Debug + Ord + Hash);
    assert_eq!([Action::Count, Action::Nxdomain, Action::Refused].map(|it| it as u8), [0, 3, 5]);
    let released = [
        (Deception::LookAlike, c"look-alike"),
        (Deception::MixedScript, c"mixed-script"),
        (Deception::MixedNumbers, c"mixed-numbers"),
        (Deception::WholeScript, c"whole-script"),
        (Deception::HiddenMark, c"hidden-mark"),
        (Deception::RareLetter, c"rare-letter"),
        (Deception::Punctuation, c"punctuation"),
        (Deception::RestrictedCharacter, c"restricted-character"),
        (Deception::AsciiLike, c"ascii-like"),
        (Deception::MisplacedCharacter, c"misplaced-character"),
        (Deception::ForeignLetter, c"foreign-letter"),
        (Deception::AsciiLookAlike, c"ascii-look-alike"),
    ];
    for (status, (rule, name)) in (96_u8..).zip(released) {
        assert!(Deception::ALL.contains(&rule) && rule as u8 == status && rule.c_name() == name);
    }
    assert_eq!(Offence::all().count(), Offence::COUNT);
    for (index, offence) in Offence::all().enumerate() {
        let (status, name, message) = match offence {
            Offence::Invalid(rule) => (rule as u8, rule.name(), rule.message()),
            Offence::Deceptive(rule) => {
                (rule as u8, rule.c_name().to_str().unwrap(), rule.c_message().to_str().unwrap())
            }
        };
        assert_eq!((offence.index(), offence.status()), (index, status));
        assert_eq!((offence.name(), offence.message()), (name, message));
    }
}
