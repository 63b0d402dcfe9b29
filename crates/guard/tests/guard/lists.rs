//! Protected and allowed names.

use idnaprops_guard::Scope;

use crate::{expect, load, verdict};

#[test]
fn look_alikes_under_any_suffix_and_at_any_depth() {
    expect(
        "protect paypal.com\nprotect twitter.com\nprotect microsoft.com\nprotect facebook.com",
        &[
            ("ok", "paypal.com paypal.net paypa1.com páypals.com páypal-login.com"),
            (
                "look-alike paypal.com",
                "páypal.com pаypal.co.uk a.b.раураӏ.рф ṗaypal.com.evil.example",
            ),
            (
                "look-alike paypal.com",
                "þaypal.com ᴘaypaɩ.com pàypa1.com paypal\u{309A}.com ꓑꓮꓬꓑꓮꓡ.com páypal shopж.páypal.com",
            ),
            ("look-alike paypal.com", "paypal.cóm www.paypal.сom páypal.paypal.com"),
            (
                "look-alike twitter.com",
                "twıtter.com tvvittér.com łwiłłer.com łwłtter.com тwiттer.com",
            ),
            ("look-alike microsoft.com", "rnicrosöft.com mícr0soft.com"),
            ("look-alike facebook.com", "faceþook.com faceßook.com facεbook.com"),
        ],
    );
}

#[test]
fn a_short_label_needs_its_suffix_too() {
    expect(
        "protect si.com\nprotect si.org",
        &[
            ("ok", "sí.es sí.com.example"),
            ("look-alike si.com", "sí.com www.sí.com sí.cóm"),
            ("look-alike si.org", "sí.org"),
        ],
    );
}

#[test]
fn a_short_label_is_protected_everywhere_if_that_is_asked() {
    expect(
        "protect-label mit.edu\nprotect-label oak.hosting.example",
        &[
            ("ok", "mit.com míts.com"),
            ("look-alike mit.edu", "mít.com mít.edu a.mít.co.uk"),
            ("look-alike oak.hosting.example", "óak.com hósting.net"),
        ],
    );
}

#[test]
fn a_host_protects_its_domain() {
    expect(
        "protect online.harbourbank.com\nprotect a.login.linden.co.uk\nprotect www.gouv.fr\n\
         protect secure.ing.nl\nprotect mail.público.pt\nprotect publico.pt",
        &[
            ("ok", "ónline.com ónline.other.com lógin.co.uk có.uk.example góuv.com íng.com"),
            ("ok", "público.pt www.público.pt ónline.harbourbank.net"),
            ("look-alike online.harbourbank.com", "hárbourbank.com a.hárbourbank.co.jp"),
            ("look-alike online.harbourbank.com", "harbourbank.cóm ónline.harbourbank.com"),
            ("look-alike online.harbourbank.com", "a.ónline.b.harbourbank.com"),
            ("look-alike a.login.linden.co.uk", "línden.de lógin.linden.co.uk linden.có.uk"),
            ("look-alike gouv.fr", "góuv.fr"),
            ("look-alike secure.ing.nl", "íng.nl"),
            ("look-alike publico.pt", "publicó.pt"),
        ],
    );
}

#[test]
fn the_domain_is_found_under_each_kind_of_suffix() {
    for (name, label, scope) in [
        ("a.b.bank.com.tr", "bank", Scope::Everywhere),
        ("bank.qc.ca", "bank", Scope::Everywhere),
        ("bank.公司.香港", "bank", Scope::Everywhere),
        ("login.web.de", "web", Scope::TooShort),
        ("online.op.fi", "op", Scope::TooShort),
        ("news.info.com", "info", Scope::Everywhere),
        ("govt.nz", "govt", Scope::PublicSuffix),
        ("intranet", "intranet", Scope::Everywhere),
    ] {
        let guard = load(&format!("protect {name}"));
        let mut labels = guard.protected_labels().map(|it| (it.label, it.scope));
        assert_eq!(labels.next(), Some((label, scope)), "{name}");
        assert!(labels.all(|(_, scope)| scope == Scope::WithinDomain), "{name}");
    }
}

#[test]
fn a_right_to_left_label_is_read_as_it_is_shown() {
    expect(
        "protect loo.com",
        &[("look-alike loo.com", "ססו.com ס\u{5B8}סו.com"), ("ok", "וסס.com")],
    );
    expect("protect ool.com", &[("ok", "ססו.com"), ("look-alike ool.com", "וסס.com")]);
    expect(
        "protect 23lo.com\nprotect 2-3o.com\nprotect 3-2l.com\nprotect שלום.com",
        &[
            ("look-alike 23lo.com", "סו23.net"),
            ("look-alike 2-3o.com", "ס2-3.net"),
            ("look-alike 3-2l.com", "ا2-3.net"),
            ("look-alike xn--9dbne9b.com", "שלןם.net"),
            ("ok", "סו32.net ס3-2.net ا3-2.net שלום.net"),
        ],
    );
}

#[test]
fn a_protected_name_before_a_false_slash() {
    expect(
        "protect harbourbank.com\nprotect ing.co.uk",
        &[
            ("look-alike harbourbank.com", "login.harbourbank.comんsessionんverify.evil.example"),
            ("look-alike harbourbank.com", "harbourbank.comノ.example harbourbank.c0m丿a.example"),
            ("look-alike harbourbank.com", "harbourbank.com.んlogin.example"),
            ("look-alike ing.co.uk", "www.ing.co.ukソlogin.example"),
            (
                "ok",
                "おでんcafe.example other.comんa.example harbourbank.netんa.example ing.ukんa.jp",
            ),
            ("ok", "harbourbank.com日本.example んa.example comんa.example"),
        ],
    );
}

#[test]
fn more_shapes() {
    expect(
        "protect farmhouse.com\nprotect barn.com\nprotect corn.com\nprotect mammal.org\n\
         protect aero.com\nenable ascii-look-alike",
        &[
            ("look-alike farmhouse.com", "fərmhouse.com færmhouse.com fárnnhouse.com"),
            ("look-alike aero.com", "æro.com aəro.com"),
            ("ascii-look-alike farmhouse.com", "farnnhouse.com"),
            ("ascii-look-alike mammal.org", "nnammal.org marnnnal.org nnannnnal.org"),
            ("ok", "bann.com bánn.com example.com"),
        ],
    );
}

#[test]
fn the_name_with_the_same_suffix_is_the_one_imitated() {
    expect(
        "protect google.com\nprotect google.de\nprotect google.fr\nprotect google.it",
        &[("look-alike google.com", "góogle.com góogle.es"), ("look-alike google.it", "góogle.it")],
    );
}

#[test]
fn a_protected_idn_passes_and_has_look_alikes() {
    expect(
        "protect fóóbar.com\nprotect XN--80AK6AA92E.com\nprotect エコカー.jp\nprotect público.pt\nprotect publico.pt",
        &[
            ("ok", "fóóbar.com www.fóóbar.com fóóbar.net foobar.com аррӏе.com público.pt"),
            ("look-alike xn--fbar-qqaa.com", "fóobar.com fóobar.fóóbar.com"),
            ("look-alike xn--ickgx70a.jp", "工コ力一.jp"),
            ("look-alike publico.pt", "público.com"),
            ("whole-script", "аррӏе.net"),
            ("mixed-script", "shopж.fóóbar.com"),
        ],
    );
}

#[test]
fn an_allowed_name_passes_with_all_below_it() {
    let policy =
        "protect publico.example\nallow PÚBLICO.example.\nallow ☃.example\nallow mine.test";
    expect(
        policy,
        &[
            ("ok", "público.example pаypal.público.example ☃.example a.☃.example xn--a.mine.test"),
            ("look-alike publico.example", "público.example.com publicó.example"),
            ("disallowed", "☃.example.com ☃.notmine.test"),
            ("empty-label", "a..mine.test"),
        ],
    );
}

#[test]
fn no_other_spelling_passes_for_an_allowed_name() {
    let guard = load("allow mine.test\nallow é.test");
    for wire in [
        &b"\x07xn--n3h\x09xn--mine-\x04test\0"[..],
        b"\x07xn--n3h\x09mine.test\0",
        b"\x07xn--n3h\x01\xE9\x04test\0",
        b"\x04mine\x04test\0\0",
    ] {
        assert!(guard.check_wire(wire).is_err(), "{wire:?}");
    }
}

#[test]
fn between_hyphens_and_in_ascii() {
    let names = "protect paypal.com\nprotect mail.ru\nprotect mall.com\nprotect microsoft.com\n";
    expect(
        &format!("{names}preset strict"),
        &[
            ("ok", "paypal-lögin.com paypa1-lögin.com"),
            ("look-alike paypal.com", "páypal-login.com my-páypal.com a-páypal-b.com"),
        ],
    );
    expect(
        &format!("{names}enable ascii-look-alike"),
        &[
            ("ok", "paypal.com PayPal.net mail.example.com mall.example.com paypa1-login.com"),
            ("ascii-look-alike paypal.com", "paypa1.com www.PAYPAI.net"),
            ("ascii-look-alike microsoft.com", "rnicrosoft.com micros0ft.com"),
        ],
    );
}

#[test]
fn many_names_with_repeats_and_one_first_label() {
    let line = |number| {
        format!("protect site{number}.test\nprotect mail.host{number}.test\nallow a.test\n")
    };
    let guard = load(&(0..20_000).map(line).collect::<String>());
    for number in (0..20_000).step_by(97) {
        let expected = format!("look-alike site{number}.test");
        assert_eq!(verdict(&guard, &format!("síte{number}.com")), expected);
        let expected = format!("look-alike mail.host{number}.test");
        assert_eq!(verdict(&guard, &format!("máil.host{number}.test")), expected);
    }
}

#[test]
fn names_that_share_a_fold_are_all_kept() {
    // Each of the 65,536 spellings has the fold of `llll…`, and so the same keys.
    let spelling =
        |bits: u32| String::from_iter((0..16).map(|at| ['l', 'i'][(bits >> at & 1) as usize]));
    let lines = (0..1 << 16).map(|bits| format!("protect {}é.test\n", spelling(bits)));
    let guard = load(&(String::from_iter(lines) + "preset brands\nenable any-idn"));
    for bits in (0..1 << 16).step_by(251) {
        assert_eq!(verdict(&guard, &format!("{}é.test", spelling(bits))), "ok");
        assert!(verdict(&guard, &format!("{}è.test", spelling(bits))).starts_with("look-alike"));
    }
}

#[test]
fn an_invalid_label_gets_no_look_alike_past_enforcement() {
    let names = "☃.páypal.com xn--a.páypal.com";
    expect(
        "protect paypal.com\ndeceptive refused",
        &[
            ("look-alike paypal.com", names),
            ("punctuation", "bank⁄login.com"),
            ("disallowed", "☃.paypal.com Páypal.com"),
        ],
    );
    expect("protect paypal.com\ndeceptive refused\ninvalid nxdomain", &[("disallowed", names)]);
}
