//! An action for each rule, and which rule is named where several hold.

use idnaprops_guard::Action;

use crate::{expect, load};

#[test]
fn a_rule_has_its_own_action_wherever_its_line_stands() {
    let guard = load(
        "action embedded-name nxdomain\nACTION Embedded_Name  count\naction disallowed refused\n\
         preset brands\ndeceptive nxdomain\nprotect paypal.com",
    );
    let action = |name: &str| guard.action(guard.check_name(name.as_bytes()).unwrap_err().offence);
    assert_eq!(
        ["paypal-sécurité.com", "páypal.com", "☃.com", "xn--0.com"].map(action),
        [Action::Count, Action::Nxdomain, Action::Refused, Action::Count]
    );
}

#[test]
fn the_rule_with_the_severest_action_is_named() {
    let names = "pаypal.com páypal.shopж.com shopж.páypal.com";
    let policy = |actions| format!("protect paypal.com\nenable any-idn\n{actions}");
    expect(&policy(""), &[("look-alike paypal.com", names)]);
    expect(&policy("deceptive refused"), &[("look-alike paypal.com", names)]);
    expect(&policy("deceptive refused\naction look-alike count"), &[("mixed-script", names)]);
    expect(&policy("deceptive refused\naction any-idn nxdomain"), &[("any-idn", names)]);
}

#[test]
fn a_counted_rule_gets_no_name_past_an_enforced_one() {
    expect(
        "preset brands\nprotect paypal.com\ndeceptive refused\naction embedded-name count",
        &[
            ("look-alike paypal.com", "paypal-sécurité.páypal.com ☃.páypal.com"),
            ("mixed-script", "paypal-жук.com"),
            ("disallowed", "☃.paypal-sécurité.com"),
        ],
    );
    let guard = load("invalid refused\naction disallowed count");
    for name in ["xn--n3h.xn--0.com", "xn--a.xn--0.com"] {
        let of_text = guard.check_name(name.as_bytes()).unwrap_err();
        assert_eq!(guard.check_zone_name(name.as_bytes()), Err(of_text));
        assert_eq!((of_text.offence.name(), of_text.label_index), ("punycode", 1));
    }
    expect(
        "invalid refused\naction disallowed count",
        &[("disallowed", "☃.com"), ("bidi", "☃א.com")],
    );
}

#[test]
fn any_idn_spares_what_is_listed() {
    expect(
        "enable any-idn\nallow bücher.example\nallow рф\nprotect público.pt",
        &[
            ("ok", "example.com bücher.example é.bücher.example пример.рф www.público.pt"),
            ("any-idn", "bücher.com é.example.com a.中国 é.público.pt"),
        ],
    );
}
