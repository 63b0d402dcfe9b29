//! Label checks under the two drafts.

use idnaprops::{Level, RuleSet, draft_faltstrom_02, weakest_level};

use crate::assert_names;
use crate::support::*;

#[test]
fn draft_ietf_03_s_twelve_contextual_rules() {
    let [lookup, register] =
        [LOOKUP, REGISTER].map(|it| it.with_rules(RuleSet::DraftIetf03).unwrap());
    // A neighbour that the rule accepts, then whether the code point may be first and last.
    for (character, neighbour, first, last) in [
        ('-', 'ü', false, false),
        ('\u{200C}', 'क', true, true),
        ('\u{200D}', 'க', true, true),
        ('·', 'l', true, true),
        ('\u{375}', 'α', true, true),
        ('\u{2B9}', 'α', true, true),
        // It is a mark, and so cannot be first whatever its rule says.
        ('\u{483}', 'я', false, true),
        ('\u{5F3}', 'א', false, true),
        ('\u{5F4}', 'א', false, true),
        ('\u{3005}', '人', false, true),
        ('\u{303B}', '人', false, true),
        ('\u{30FB}', 'ア', false, true),
    ] {
        let passes = |text: String| label(text, &register).is_ok();
        assert!(passes(format!("{neighbour}{character}{neighbour}")), "{character:?}");
        assert_eq!(passes(format!("{character}{neighbour}")), first, "{character:?}");
        assert_eq!(passes(format!("{neighbour}{character}")), last, "{character:?}");
        let context = |text: String, options| {
            label(text, options).is_err_and(|error| error.rule.name().starts_with("context"))
        };
        let reads_previous = !matches!(character, '-' | '\u{375}');
        let reads_next = !matches!(character, '-' | '\u{3005}' | '\u{303B}');
        assert_eq!(context(format!("0{character}{neighbour}"), &register), reads_previous);
        assert_eq!(context(format!("{neighbour}{character}0"), &register), reads_next);
        let rule = idnaprops::contextual_rule(character.into(), RuleSet::DraftIetf03).unwrap();
        assert_eq!(rule.lookup, matches!(character, '\u{200C}' | '\u{200D}'));
        assert_eq!(context(format!("0{character}0"), &lookup), rule.lookup);
    }
    assert_names(
        &register,
        &[("ب\u{640}\u{200D}", "contextj 200D 0 4"), ("ς", "disallowed 3C2 0 0")],
    );
}

#[test]
fn draft_ietf_03_s_hyphen_has_a_contextual_rule() {
    let register = REGISTER.with_rules(RuleSet::DraftIetf03).unwrap();
    assert_names(&register, &[("-ü", "contexto 2D 0 0"), ("ü-", "contexto 2D 0 2")]);
}

#[test]
fn draft_faltstrom_02_passes_a_label_down_to_a_level() {
    let draft = LOOKUP.with_rules(RuleSet::DraftFaltstrom02).unwrap();
    let names = ["aßü", "ü\u{378}", "ü人", "Aü"];
    for (name, weakest) in names.into_iter().zip(Level::ALL) {
        assert_eq!(weakest_level(name.as_bytes(), &LOOKUP), Ok(weakest), "{name}");
        assert_eq!(ascii(name, &draft).is_ok(), weakest >= Level::MaybeYes);
        for level in Level::ALL {
            let refusal = ascii(name, &draft.with_level(level).unwrap()).err();
            let expected = (weakest < level).then_some(weakest as u8);
            assert_eq!(refusal.map(|error| error.detail), expected, "{name} {level:?}");
        }
    }
    assert_names(
        &draft,
        &[("a.ü\u{378}ß", "below-level DF 1 6"), ("xn--zca", "below-level DF 0 0")],
    );
    assert_eq!(draft_faltstrom_02::classify(0x11_0000), Level::Never);
}
