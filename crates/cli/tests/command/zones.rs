//! Zone files as they come.

use crate::common::{Ran, run, words};

const SOA: &str = "example. 60 IN SOA a. b. 1 2 3 4 5\n";

fn zone(input: impl AsRef<[u8]>) -> Ran {
    run(&["check", "--json", "--zone"], input)
}

fn labels(more: &[&str], input: impl AsRef<[u8]>) -> Ran {
    run(&[&["check", "--json", "--quiet", "--label", "--zone"], more].concat(), input)
}

#[test]
fn a_zone_gives_each_owner_once() {
    let ran = zone(
        "$origin example.\n$TTL 1w2d\n\
         @ 1h IN SOA ns host ( 1 ; a comment ( \"\n 2h 1h\n 2w 1h )\n\tMX 0 .\n\
         a in 60 aaaa 2001:db8::1\nA TXT \"; ( \\\"\"\n\
         a\\.b\\032 LOC 52 22 23.000 N 4 53 32.000 E -2.00m\n\
         *.w CLASS1 TYPE1 \\# 4 c0000201\n\
         $ORIGIN sub\n_sip._tcp SRV 0 0 5060 @\nother.test. CNAME www\n ALIAS a.\n",
    );
    let owners = [
        "example.",
        "a.example.",
        "a\\.b\\032.example.",
        "*.w.example.",
        "_sip._tcp.sub.example.",
        "other.test.",
    ];
    assert_eq!(ran.column("input"), owners);
    assert_eq!((ran.status, &ran.err[..]), (0, "6 read, 6 passed, 0 failed\n"));
}

#[test]
fn owners_are_judged_through_their_escapes_or_as_u_labels() {
    let ran = zone("\\120n--s28h. NS a.\nb\\252cher. NS a.\n☃. NS a.\nü. NS a.\n");
    assert_eq!(ran.column("rule"), ["disallowed", "-", "disallowed", "-"]);
    assert!(ran.err.contains("<stdin>:3: warning: a server publishes these bytes as they are"));
}

#[test]
fn a_bad_line_is_reported_and_the_zone_goes_on() {
    let long = format!("{}. NS a.", "a".repeat(64));
    for (line, cause) in [
        ("this is garbage", "no record type"),
        ("a.", "no type"),
        (" a. A 192.0.2.1", "starts with a space"),
        ("a. A 192.0.2", "bad A record"),
        ("a. NS b. c.", "too many fields"),
        ("a..b. NS a.", "no domain name"),
        ("a\\999. NS a.", "no domain name"),
        (&long, "no domain name"),
        ("a. TXT \"open", "quote"),
        ("a. TXT ( b", "never closed"),
        ("a. TXT b )", "closes nothing"),
        ("$TTL soon", "$TTL"),
        ("$GENERATE 9-1 a$ A 192.0.2.$", "starts with a range"),
        ("$GENERATE 0-65536 a$ A 192.0.2.1", "at most 65536"),
        ("$GENERATE 1-2 a${0,1,q} A 192.0.2.1", "offset,width,base"),
        ("$INCLUDE missing.zone", "cannot include missing.zone"),
    ] {
        let ran = zone(format!("first. NS a.\n{line}\nnext. NS a.\nlast. TXT ( a\n)\n"));
        let faults: Vec<_> = ran.json().into_iter().filter(|it| it["ok"] == false).collect();
        assert!(faults.len() == 1 && faults[0]["line"] == 2, "{}", ran.out);
        assert!(faults[0]["message"].as_str().unwrap().contains(cause), "{}", ran.out);
        assert!(ran.column("input").ends_with(&["next.".into(), "last.".into()]), "{line}");
        assert_eq!(ran.status, 1);
    }
}

#[test]
fn includes_have_their_own_origin_and_line_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let main = folder.path().join("main");
    std::fs::write(&main, "$INCLUDE part sub\nafter NS a.\n").unwrap();
    std::fs::write(folder.path().join("part"), "in NS a.\n$ORIGIN x.\n$INCLUDE main\n").unwrap();
    let ran = run(&["check", "--json", "--origin", "test", "--zone", main.to_str().unwrap()], "");
    assert_eq!(ran.column("input"), ["in.sub.test.", "$INCLUDE main", "after.test."]);
    assert!(ran.column("file")[1].ends_with("part") && ran.column("line")[1] == "3");
    assert!(ran.column("message")[1].ends_with("it includes itself"));
}

#[test]
fn labels_are_those_directly_below_the_apex() {
    let ran = words("check --json --label --zone crates/cli/tests/command/samples/example.zone");
    assert_eq!(ran.column("input")[..2], ["xn--bcher-kva", "xn--ls8h"]);
    let text = "co.test. SOA a. b. 1 1 1 1 1\na.co.test. NS b.\nns.A.co.test. A 192.0.2.1\nx.other. NS b.\n";
    let ran = run(&["check", "--json", "--label", "--zone"], text);
    assert_eq!(ran.column("input"), ["a"]);
    assert!(ran.err.contains("<stdin>:4: warning: this name is outside the zone"));
    assert!(zone("www NS a.\n").err.contains("give --origin"));
}

#[test]
fn an_owner_is_judged_though_the_rest_of_its_line_is_bad() {
    for rest in ["A 192.0.2", "", "TXT \"open", "TXT ( open", "60 60 60 60", "what is this"] {
        let ran = zone(format!("xn--ls8h.example. {rest}\n"));
        assert_eq!(ran.column("rule"), ["disallowed", "zone-syntax"], "{rest}");
    }
}

#[test]
fn vendors_notations_and_new_types_are_read() {
    for (rest, warns) in [
        ("[AGE:3700001] 1200 A 192.0.2.5", false),
        ("[Aging:3700001] 1200 IN A 192.0.2.5", false),
        ("0 WINS L2 C900 ( 192.0.2.9 )", false),
        ("86400 AWS ALIAS A lb.example.net. ZEXAMPLE false", false),
        ("TYPE65280 \\# 1 00", false),
        ("IN DELEG server-ipv4=192.0.2.53", true),
        ("60 in newtype 1 2", true),
        ("NEWTYPE 1 2", true),
    ] {
        let ran = zone(format!("xn--ls8h.example. {rest}\n"));
        assert_eq!(ran.column("rule"), ["disallowed"], "{rest}");
        assert_eq!(ran.err.contains("type is unknown"), warns, "{rest}");
    }
    // An owner that was indented by mistake is no new type.
    assert_eq!(zone(" WWW A 192.0.2.1\n").column("rule"), ["zone-syntax"]);
}

#[test]
fn a_string_may_run_over_lines_but_a_stray_quote_takes_no_record() {
    let ran = zone("a. TXT \"one\\\nb. NS two\\\nthree\"\nc. NS a.\n");
    assert_eq!(
        (ran.column("input").join(" "), ran.err.contains("warning")),
        ("a. c.".into(), false)
    );
    let ran = zone("a. TXT ( \"one\nb. NS two\" )\nc. NS a.\n");
    assert_eq!((ran.column("input").join(" "), ran.status), ("a. c.".into(), 0));
    assert!(ran.err.contains(":1: warning: a quoted string runs over"));
    let ran = zone("a. TXT \"one\nb. NS a.\nc. TXT \"two\"\n");
    assert_eq!(ran.column("input"), ["a.", "a. TXT \"one", "b.", "c."]);
}

#[test]
fn generate_makes_what_bind_makes() {
    for (directive, owners) in [
        ("1-5/2 pc$ A 192.0.2.$", "pc1. pc3. pc5."),
        ("9-10 a${1,3}-${0,0,X}-${-9,2,o} 60 IN MX \"0 mx$.\"", "a010-9-00. a011-A-01."),
        ("26-26 ${0,7,n} PTR a.", "a.1.0.0."),
        ("26-26 ${0,4,N}x PTR a.", "A.1.x."),
        ("1-1 a$$b\\$$ NS a.", "a$b\\$1."),
    ] {
        let ran = zone(format!("$ORIGIN .\n$GENERATE {directive}\n"));
        assert_eq!((ran.column("input").join(" "), ran.status), (owners.into(), 0));
    }
    let ran = zone("$GENERATE 7-8 xn--ls$h. NS a.\n");
    assert_eq!(ran.column("line")[1], "1");
}

#[test]
fn the_apex_is_found_wherever_the_soa_record_has_gone() {
    let names =
        "cafe.example. 60 in ns a.\nns.cafe.example. 60 in a 192.0.2.1\nb.example. 60 in ns a.\n";
    let long: String = (0..12_000).map(|n| format!("n{n}.example. NS a.\n")).collect();
    for (text, count, is_doubtful) in [
        (format!("{names}{SOA}"), 2, false),
        (format!("{SOA}{names}{SOA}"), 2, false),
        (format!("$ORIGIN .\n{names}$ORIGIN example.\n"), 2, false),
        (format!("{names}{long}{SOA}"), 12_002, false),
        (names.into(), 2, true),
        (format!("example. NS a.\n{names}"), 2, true),
        (names.replace("example", "co.example"), 2, true),
        ("cafe.example. NS a.\n".into(), 1, true),
    ] {
        let ran = labels(&[], &text);
        assert_eq!((&ran.column("input")[0][..], ran.json().len()), ("cafe", count), "{text:.99}");
        assert_eq!((!ran.err.is_empty(), ran.err.contains("no SOA")), (is_doubtful, is_doubtful));
    }
    let ran = labels(&["--failures"], long.replace("example", "a.example") + SOA);
    assert!(ran.status == 1 && ran.out.contains("read as below a.example."), "{}", ran.out);
}

#[test]
fn delegations_below_the_first_level_are_named() {
    let text = format!("{SOA}a.co.example. NS a.\nb.co.example. A 192.0.2.1\n NS a.\n");
    assert!(labels(&[], &text).err.contains("give --origin co.example."));
    for option in ["--origin", "--suffix"] {
        let ran = labels(&[option, "co.example"], &text);
        assert_eq!((ran.column("input").join(" "), &ran.err[..]), ("a b".into(), ""));
    }
}

#[test]
fn what_exports_and_transfers_add_is_no_label() {
    let text = "example 60 IN SOA a. b. 1 2 3 4 5\n\\052.example. 60 IN A 192.0.2.1\na.example. NS a.\n\
                key. 0 ANY TSIG hmac-sha256. 1 300 32 AA== 1 NOERROR 0\n";
    let ran = labels(&["--origin", "example"], text);
    assert_eq!((ran.column("input").join(" "), &ran.err[..]), ("* a".into(), ""));
}

#[test]
fn nsec3_hashes_are_no_labels() {
    let hash = "8jtcuoj6fferotsuqdoflqi6dm5uckel.example. 60 IN";
    let text = format!(
        "{SOA}{hash} RRSIG NSEC3 13 2 60 1 1 1 example. AAAA\n{hash} NSEC3 1 1 0 - AA NS\n\
         \tRRSIG NSEC3 13 2 60 1 1 1 example. AAAA\na.example. NS a.\n"
    );
    assert_eq!(labels(&[], text).column("input"), ["a"]);
}

#[test]
fn an_audit_judges_record_data_and_fails_raw_bytes() {
    for (record, rule) in [
        ("a MX 10 xn--ls8h", "disallowed"),
        ("a HTTPS 1 xn--ls8h.la. alpn=h2", "disallowed"),
        ("a NAPTR 1 1 \"s\" \"\" \"\" xn--ls8h.la.", "disallowed"),
        ("a 60 AWS ALIAS A xn--ls8h.la. Z1 false", "disallowed"),
        ("a TXT \"v=spf1 include:xn--ls8h.la -all\"", "disallowed"),
        ("a IN DELEG server-name=xn--ls8h.la.", "disallowed"),
        ("a TXT \"v=spf1 include:xn--ls\" \"8h.la\"", "disallowed"),
        ("a CNAME bücher", "raw-bytes"),
        ("a CNAME \\240\\159\\146\\169", "raw-bytes"),
        ("a IPSECKEY 10 3 2 bücher AQ==", "raw-bytes"),
        ("b\\303\\274cher A 192.0.2.1", "raw-bytes"),
        ("bücher A 192.0.2.1", "raw-bytes"),
        ("b\\195\\188cher A 192.0.2.1", "raw-bytes"),
    ] {
        let text = format!("$ORIGIN example.\n{record}\n");
        assert_eq!(
            run(&["check", "--audit", "--json", "--failures"], &text).column("rule"),
            [rule]
        );
        assert!(zone(text).err.contains("<stdin>:2: warning"), "{record}");
    }
    let service =
        "_ipp._tcp.example. PTR B\\195\\188ro._ipp._tcp.example.\nBüro._ipp._tcp.example. TXT a\n";
    assert_eq!(run(&["check", "--audit"], service).status, 0);
    assert_eq!(run(&["check", "--audit"], "; Transfer failed.\n").status, 2);
}

#[test]
fn a_suffix_comes_off_the_owners_of_a_policy_zone() {
    let text = "$ORIGIN rpz.example.\nxn--pple-43d.com CNAME .\n";
    let ran = run(&["to-unicode", "--zone", "--suffix", "rpz.example."], text);
    assert_eq!(ran.out, "аpple.com\n");
}
