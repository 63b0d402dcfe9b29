//! Collision keys and fingerprints. Registries store both: a pinned value here may change only
//! with `KEY_FORMAT_VERSION`.

use idnaprops_registry::{Collision, KEY_FORMAT_VERSION, Zone};

use crate::support::*;

const GERMAN: &str = "U+0061..U+007A\nU+00DF|U+0073-U+0073\nU+00E4|U+0061\n";
const CYRILLIC: &str = "U+0061\nU+0073\nU+0430|U+0061\nU+0455|U+0073\n";
/// `aba = bab` has no finite set of rewriting rules.
const BRAID: &str = "U+0061\nU+0062\nU+0063\nU+0061-U+0062-U+0061|U+0062-U+0061-U+0062\n";

#[test]
fn stored_values_are_pinned() {
    assert_eq!(KEY_FORMAT_VERSION, 1);
    let (bazaar, german, braid) = (&bazaar(), &load(GERMAN), &load(BRAID));
    assert_eq!(
        key(&bazaar.alone(), "\u{6D5}\u{6A8}\u{6CC}\u{200C}\u{6F7}"),
        "\u{647}\u{6A0}\u{649}\u{200C}7"
    );
    assert_eq!(["strässe", "ßs", "sss"].map(|it| key(&german.alone(), it)), ["straße", "sß", "sß"]);
    assert_eq!(key(&braid.alone(), "abac"), "bc");
    let rules =
        "<rule name='r'><start/><choice count='1:3'><any/><class>0061</class></choice><end/></rule>
                 <action disp='blocked' match='r' any-variant='t'/>";
    let xml =
        &lgr("<char cp='0061' when='r'><var cp='0062 0063' type='t' not-when='r'/></char>", rules);
    let fingerprints = [
        bazaar.fingerprint(),
        german.fingerprint(),
        xml.fingerprint(),
        bazaar.alone().key_fingerprint(),
        german.alone().key_fingerprint(),
        braid.alone().key_fingerprint(),
    ];
    assert_eq!(
        fingerprints.map(|it| it.to_string()),
        [
            "c7cf91e4c1f490c7383b6d4c71409047ed173a2bf1df8f697658b0d02967b89a",
            "d52c0430e20fd369dbabfcf0b1f0391b73aaff5db85a8fd6f2dfc449d0e4feff",
            "0f41537950080b81c44d15227dd3a264e92a27d32cc426a3ae32e2a2475ce1b6",
            "f070c782fcddc7c401d26877f20f36609867af5ff54525814ddb48ad82ff0b27",
            "9cf1f1f2f37280b0a38f3a91d6ace9dfa57a74e4b9af757856b3a2c29d59291c",
            "6d8c65f89f024d2a685b85a1b9852e62c09576369c534359d35e25e34da5afe5"
        ]
    );
}

#[test]
fn fingerprints_follow_meaning() {
    let (table, commented) = (&load(GERMAN), &load(format!("# A note\n{}", GERMAN.to_lowercase())));
    let (wider, connected) =
        (&load(format!("{GERMAN}U+00F6")), &load(format!("{GERMAN}U+00F6|U+006F")));
    let both =
        |table| (idnaprops_registry::Table::fingerprint(table), table.alone().key_fingerprint());
    assert_eq!(both(table), both(commented));
    assert!(both(table).0 != both(wider).0 && both(table).1 == both(wider).1);
    assert!(both(table).0 != both(connected).0 && both(table).1 != both(connected).1);
}

#[test]
fn the_key_merges_only_what_mappings_connect() {
    let table = load(GERMAN);
    let zone = table.alone();
    assert!(zone.key_is_exact());
    let keys = ["a", "as", "ass", "asss", "sa", "b"].map(|text| key(&zone, text));
    assert_eq!(keys.iter().collect::<std::collections::HashSet<_>>().len(), keys.len());
}

#[test]
fn mappings_without_a_normal_form_still_lose_nothing() {
    let table = load(BRAID);
    assert!(!table.alone().key_is_exact());
    assert!(assert_keys_find_all_collisions(&table, &all_labels("abc", 6)).0 > 0);
}

#[test]
fn thousands_of_ligatures_keep_the_key_exact() {
    let line = |n| format!("U+{:X}|U+{:X}-U+{:X}\n", 0x4E00 + n, 0x1100 + n / 50, 0x1200 + n % 50);
    let table = load((0..2500).map(line).collect::<String>());
    assert!(table.alone().key_is_exact());
    assert_eq!(key(&table.alone(), "\u{1101}\u{1202}\u{1202}"), "\u{4E34}\u{1202}");
}

#[test]
fn one_key_spans_several_tables() {
    let (german, cyrillic) = (&load(GERMAN), &load(CYRILLIC));
    let (tables, reversed) = ([german, cyrillic], [cyrillic, german]);
    let zone = Zone::new(&tables).unwrap();
    assert_eq!(zone.key_fingerprint(), Zone::new(&reversed).unwrap().key_fingerprint());
    let (a, b) = ("äß", "\u{430}\u{455}\u{455}");
    assert_ne!(key(&german.alone(), a), key(&german.alone(), b));
    assert_eq!(key(&zone, a), key(&zone, b));
    assert_eq!(zone.collision(&label(a), &label(b), ALONE), Ok(Some(Collision::SameIndex)));
    assert_eq!(zone.collision(&label(a), &label("as"), ALONE), Ok(None));
}
