//! Reading a policy.

#![allow(
    clippy::result_large_err,
    reason = "a problem holds its message, since the heap may be full"
)]

use idnaprops::Rule;
use idnaprops_guard::{
    Action, Deception, Files, Guard, MAX_POLICY_BYTES, MAX_POLICY_FILES, NoFiles, Offence, Problem,
    ProblemKind,
};

use crate::{load, verdict};

struct Folder<'a>(&'a [(&'a str, &'a [u8])]);

impl Files for Folder<'_> {
    fn read(&mut self, path: &[u8], _: usize) -> Result<Vec<u8>, Problem> {
        let found = self.0.iter().find(|(name, _)| name.as_bytes() == path);
        let missing = || Problem::new(ProblemKind::Unreadable, format_args!("not there"));
        found.map(|(_, bytes)| bytes.to_vec()).ok_or_else(missing)
    }
}

fn actions(guard: &Guard) -> [Action; 2] {
    [Offence::Invalid(Rule::Bidi), Offence::Deceptive(Deception::LookAlike)]
        .map(|it| guard.action(it))
}

#[test]
fn text_as_people_save_it() {
    let text = "# ours\n\n  PROTECT\t\"WWW.PayPal.COM.\"  # a brand\nprotect\u{A0}Bu\u{308}cher。example\nDeceptive NXDOMAIN";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect()
    };
    for bytes in [
        text.into(),
        format!("\u{FEFF}{}\r\n", text.replace('\n', "\r\n")).into(),
        text.replace('\n', "\r").into(),
        [b"# caf\xE9\n", text.as_bytes()].concat(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        let guard = Guard::load(&bytes, &mut NoFiles).unwrap();
        assert_eq!(verdict(&guard, "páypal.net"), "look-alike paypal.com");
        assert_eq!(verdict(&guard, "búcher.net"), "look-alike xn--bcher-kva.example");
        assert_eq!(actions(&guard), [Action::Count, Action::Nxdomain]);
    }
}

#[test]
fn a_bad_line_is_named_with_its_cause() {
    for (line, cause) in [
        (&b"protec a.com"[..], "\"protec\" is not a setting; use preset, enable,"),
        (b"example.com", "is not a setting"),
        (b"protect", "\"protect\" needs a value"),
        (b"preset lax", "use default, strict or brands"),
        (b"action look-alike", "needs a rule and what to do"),
        (b"action look-alike drop", "use count, refused or nxdomain"),
        (b"action homograph count", "is not a rule"),
        (b"action between-hyphens count", "takes that rule's action"),
        (b"enable all", "is not a rule"),
        (b"invalid drop", "use count, refused or nxdomain"),
        (b"allow-emoji maybe", "use yes, no"),
        (b"unicode-version 4", "not a Unicode version"),
        (b"log-rate 1000001", "from 0 to 1000000"),
        (b"protect a.com b.com", "one name to a line"),
        (b"protect 1,a.com", "one name to a line"),
        ("protect a，b.com".as_bytes(), "one name to a line"),
        (b"protect https://a.com/", "the host alone"),
        (b"allow *.a.com", "wildcard"),
        (b"allow .", "the root"),
        (b"allow a..com", "empty-label"),
        (b"protect xn--a.com", "is not a valid name"),
        (b"protect caf\xE9.com", "not UTF-8"),
        (b"preset \x1B[2J", "\"\\u{1b}[2J\""),
    ] {
        let text = [b"# fine\r\nprotect a.com\n", line].concat();
        let problem = Guard::load(&text, &mut NoFiles).err().unwrap();
        assert_eq!((problem.kind, problem.line), (ProblemKind::Malformed, 3), "{problem}");
        assert!(
            problem.message().starts_with("line 3: ") && problem.message().contains(cause),
            "{problem}"
        );
    }
}

#[test]
fn lists_lie_beside_the_policy() {
    let contents: &[(&str, &[u8])] = &[
        ("etc/good", b"protect-file my brands.txt\nallow-file \"/srv/own\""),
        ("etc/my brands.txt", b"# brands\npaypal.com\nPAYPAL.COM\n"),
        ("/srv/own", "páypal.net".as_bytes()),
        ("etc/bad", b"\nprotect-file rows.csv"),
        ("etc/rows.csv", b"a.com\nb.com\n3,C,c.com"),
        ("etc/void", b"protect-file zero"),
        ("etc/zero", b""),
        ("etc/lost", b"\nallow-file gone"),
    ];
    let files = &mut Folder(contents);
    let guard = Guard::load_file(b"etc/good", files).unwrap();
    assert_eq!(verdict(&guard, "páypal.com"), "look-alike paypal.com");
    assert_eq!(verdict(&guard, "páypal.net"), "ok");
    for (path, line, start) in [
        ("etc/bad", 3, "etc/rows.csv:3: \"3,C,c.com\" is not a name"),
        ("etc/lost", 2, "etc/lost:2: etc/gone: not there"),
        ("etc/void", 1, "etc/void:1: etc/zero: it is empty"),
        ("none", 0, "none: not there"),
    ] {
        let problem = Guard::load_file(path.as_bytes(), files).err().unwrap();
        assert!(problem.line == line && problem.message().starts_with(start), "{problem}");
    }
}

fn with_list(list: &[u8]) -> Result<Guard, Problem> {
    Guard::load(b"protect-file our list", &mut Folder(&[("our list", list)]))
}

#[test]
fn lists_as_people_keep_them() {
    for list in [
        "127.0.0.1 localhost\n0.0.0.0 bücher.example paypal.com # ours\n::1 ip6-loopback",
        "[Adblock Plus 2.0]\n! Title: ours\n!old.example\n||bücher.example^\n@@||paypal.com^$all",
        "// ours\n*.bücher.example\n.paypal.com // pay",
        "https://www.bücher.example/a#b\nhttp://me@paypal.com:8080",
        "1,bücher.example\n2,paypal.com",
        "\u{FEFF}Rank;Domain\r\n\"1\";\"bücher.example\"\r\n2;paypal.com\r\n",
        "\"bücher.example\"\npaypal.com#pay",
        "server=/bücher.example/paypal.com/192.0.2.1",
    ] {
        let guard = with_list(list.as_bytes()).unwrap();
        let names = guard.protected_labels().map(|it| it.name.ascii);
        assert_eq!(Vec::from_iter(names), [c"xn--bcher-kva.example", c"paypal.com"], "{list}");
    }
}

#[test]
fn a_file_that_is_no_list_gets_the_command_that_makes_one() {
    for (list, said) in [
        (&b"\x1F\x8B\x08\0\0"[..], "gzip; `idnaprops to-ascii --file 'our list' > plain-list.txt`"),
        (b"\xFD7zXZ\0\0", "xz; `xzcat 'our list' | idnaprops to-ascii > plain-list.txt`"),
        (b"id,bank,site\n1,Harbour,a.com", "`idnaprops to-ascii --file 'our list' > plain"),
        (b"bank,site\nHarbour,a.com", "our list:1: \"bank,site\" is not a name"),
        (b"0.0.0.0 caf\xE9.com", "not UTF-8"),
    ] {
        let problem = with_list(list).err().unwrap();
        assert!(problem.message().contains(said), "{problem}");
    }
}

#[test]
fn a_list_of_protected_names_needs_a_name_or_a_comment() {
    for list in [&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE", b" \r\n\n", b"127.0.0.1 localhost"] {
        assert!(with_list(list).err().unwrap().message().contains("it is empty"), "{list:?}");
    }
    for list in ["# none", "\u{FEFF}// none", "! none"] {
        assert_eq!(with_list(list.as_bytes()).unwrap().protected_labels().count(), 0);
    }
}

#[test]
fn the_limits_hold_for_all_files_together() {
    let large = vec![0; MAX_POLICY_BYTES];
    let contents: &[(&str, &[u8])] = &[("empty", b""), ("large", &large)];
    let files = &mut Folder(contents);
    let many = "allow-file empty\n".repeat(MAX_POLICY_FILES);
    assert!(Guard::load(many.as_bytes(), files).is_ok());
    for policy in [many + "allow-file empty", "allow-file large".into()] {
        assert_eq!(Guard::load(policy.as_bytes(), files).err().unwrap().kind, ProblemKind::Limit);
    }
}

#[test]
fn the_unicode_version_decides_what_is_assigned() {
    assert_eq!(verdict(&load("unicode-version 5.2"), "ԧ.ru"), "unassigned");
}

#[test]
fn a_server_keeps_its_settings() {
    let contents: &[(&str, &[u8])] =
        &[("p", b"invalid nxdomain\ndeceptive nxdomain\nallow-emoji yes")];
    let files = &mut Folder(contents);
    let mut open = |settings: &[(&str, &str)]| {
        let bytes = settings.iter().map(|(name, value)| (name.as_bytes(), value.as_bytes()));
        Guard::for_server(&bytes.collect::<Vec<_>>(), files)
    };
    let bare = open(&[("action", "REFUSED")]).unwrap();
    assert_eq!(actions(&bare), [Action::Refused, Action::Count]);
    assert_eq!([verdict(&bare, "pаypal.com"), verdict(&bare, "☃.com")], ["ok", "disallowed"]);
    assert_eq!(verdict(&open(&[("allow_emoji", "true")]).unwrap(), "a⁄b.com"), "ok");

    let both = open(&[("action", "count"), ("policy", "p")]).unwrap();
    assert_eq!(actions(&both), [Action::Count, Action::Nxdomain]);
    assert_eq!([verdict(&both, "pаypal.com"), verdict(&both, "☃.com")], ["mixed-script", "ok"]);

    let refusal = open(&[("log_rate", "-1")]).err().unwrap();
    assert_eq!(refusal.message(), "log_rate: \"-1\" is not a whole number from 0 to 1000000");
    assert!(open(&[("preset", "strict")]).is_err());
}
