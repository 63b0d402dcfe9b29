//! Collision keys under published tables.

use std::collections::HashMap;

use idnaprops_registry::{Label, Table, Zone};

use crate::support::*;
use crate::{data, files, named, open, stem};

#[test]
fn keys_find_every_collision_over_small_alphabets() {
    for (name, alphabet, longest, index_misses_some) in [
        (
            "sl2024-und-Mymr",
            "\u{1000}\u{101D}\u{1040}\u{1004}\u{103A}\u{1039}\u{102C}\u{1031}\u{1002}\u{1010}\u{103C}\u{101E}",
            4,
            true,
        ),
        ("sl2024-und-Sinh", "\u{DB6}\u{D9B}\u{DCA}\u{200D}\u{DBB}\u{DBA}\u{DD8}\u{D9D}", 5, true),
        (
            "sl2024-und-Deva",
            "\u{92C}\u{93E}\u{902}\u{93B}\u{906}\u{93C}\u{901}\u{945}\u{949}\u{974}",
            4,
            false,
        ),
        ("fv2024-und-Latn", "sßaáo\u{331}\u{455}", 4, false),
    ] {
        let labels = all_labels(alphabet, longest);
        let (pairs, missed) = assert_keys_find_all_collisions(&named(name), &labels);
        println!(
            "{name}: {} labels, {pairs} colliding pairs, {missed} with different indexes",
            labels.len()
        );
        assert!(pairs > 0 && (missed > 0 || !index_misses_some));
    }
}

#[test]
fn one_key_spans_a_whole_family_of_tables() {
    for family in ["sl2024-", "fv2024-", "rz5-"] {
        let paths = files("lgr").into_iter().filter(|path| stem(path).starts_with(family));
        let tables: Vec<Table> = paths.map(|path| open(&path)).collect();
        let tables: Vec<&Table> = tables.iter().collect();
        let zone = Zone::new(&tables).unwrap();
        assert!(zone.key_is_exact(), "{family}");
        let collide = zone.collision(&label("cop"), &label("сор"), ALONE).unwrap().is_some();
        assert_eq!(collide, family != "sl2024-");
        assert_eq!(key(&zone, "cop") == key(&zone, "сор"), collide);
    }
}

#[test]
fn real_words_seldom_share_a_key_without_colliding() {
    for (name, scripts) in [
        ("bazaar-repaired", &["arabic", "persian"][..]),
        ("sl2024-und-Arab", &["arabic", "persian"]),
        ("fv2024-und-Latn", &["latin"]),
        ("rz5-und-Cyrl", &["cyrillic"]),
        ("sl2024-und-Grek", &["greek"]),
        ("sl2024-und-Deva", &["devanagari"]),
        ("sl2024-und-Jpan", &["japanese"]),
        ("sl2024-zh", &["han"]),
    ] {
        let table = named(name);
        let zone = table.alone();
        let mut groups = HashMap::<Label, Vec<Label>>::new();
        for script in scripts {
            let words =
                std::fs::read_to_string(data(&format!("corpus/words-{script}.txt"))).unwrap();
            for word in words.lines().map(label) {
                let group = groups.entry(zone.key(&word).unwrap()).or_default();
                if table.evaluate(&word, ALONE).verdict().is_eligible() && !group.contains(&word) {
                    group.push(word);
                }
            }
        }
        let (mut words, mut sharing, mut needlessly) = (0, 0, 0);
        for group in groups.values() {
            let misses = |a| group.iter().any(|b| zone.collision(a, b, ALONE).unwrap().is_none());
            words += group.len();
            sharing += if group.len() > 1 { group.len() } else { 0 };
            needlessly += group.iter().filter(|word| misses(word)).count();
        }
        println!(
            "{name}: {words} words, {sharing} share a key, {needlessly} with one that they do not collide with"
        );
        assert!(words > 1000 && needlessly * 20 < words);
    }
}
