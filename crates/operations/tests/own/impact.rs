use idnaprops::UnicodeVersion;
use idnaprops_operations::Policy;
use idnaprops_operations::collisions::placements;
use idnaprops_operations::impact::{ALL_PAIRS_UP_TO, Change, Side};
use idnaprops_registry::{Checks, Member, Registration, Role, Table, Zone};

use crate::naive::ALPHABET;
use crate::support::*;
use crate::{bazaar_with, random_table};

fn change<'a>(old: &'a Table, new: &'a Table) -> Change<'a> {
    Change([old, new].map(|table| Policy::new([table], ALONE).unwrap()))
}

fn of_name(change: &Change<'_>, text: &str) -> Vec<String> {
    let label = label(text);
    let changes = change.of_name(&label, &change.standings(&label));
    changes
        .iter()
        .map(|it| format!("{} {:?} {}", it.kind, it.cause.line, it.cause.message))
        .collect()
}

#[test]
fn changed_pairs_equal_brute_force_under_random_tables() {
    let (labels, mut compared) = (all_labels(ALPHABET, 2), 0);
    assert!(labels.len() <= ALL_PAIRS_UP_TO);
    for seed in 0..300 {
        let tables = [seed, seed + 1].map(random_table);
        let change = change(&tables[0], &tables[1]);
        let [old, new] = tables.each_ref().map(|table| brute_force_pairs(&[table], ALONE, &labels));
        for (side, expected) in [(Side::New, &new - &old), (Side::Old, &old - &new)] {
            let (texts, found) = find(change.policy(side), &labels);
            let pairs = found.groups().flat_map(|group| change.of_group(side, group, &texts));
            assert_eq!(expected, pairs.map(|it| it.pair).collect(), "seed {seed}");
            compared += expected.len();
        }
        for text in &labels {
            let [old, new] = tables.each_ref().map(|table| {
                let index = table.evaluate(&label(text), ALONE).index().map(|it| it.to_string());
                (disposition(table, text), index)
            });
            assert_eq!(of_name(&change, text).is_empty(), old == new);
        }
    }
    assert!(compared > 3000, "{compared}");
}

#[test]
fn a_large_new_group_names_every_label() {
    let (old, new) = (load("U+0061\nU+0062\n"), load("U+0061|U+0062\nU+0062|U+0061\n"));
    let (change, labels) = (change(&old, &new), all_labels("ab", 7).split_off(126));
    let (texts, found) = find(change.policy(Side::New), &labels);
    let pairs = found.groups().flat_map(|group| change.of_group(Side::New, group, &texts));
    assert_eq!(pairs.flat_map(|it| it.pair).collect::<std::collections::BTreeSet<_>>().len(), 128);
}

#[test]
fn each_change_has_its_cause() {
    let old = lgr("<range first-cp='0061' last-cp='0065'/>", "");
    let new = lgr(
        "<char cp='0061'/>\n<char cp='0062'><var cp='0061'/></char><char cp='0063' when='r'/><char cp='0064'/>",
        "<rule name='r' comment='why'><char cp='0064'/></rule>\n<action disp='blocked' match='r'/>",
    );
    let (forward, back) = (change(&old, &new), change(&new, &old));
    for (change, text, expected) in [
        (&forward, "ae", "becomes-invalid None the new table does not list U+0065"),
        (&back, "ae", "becomes-valid None the old table does not list U+0065"),
        (
            &forward,
            "c",
            "becomes-invalid Some(4) the new table does not allow U+0063 here, rule r: why",
        ),
        (
            &forward,
            "d",
            "disposition-changes Some(5) an action of the new table gives blocked at U+0064, rule r: why",
        ),
        (&forward, "ab", "index-changes Some(3) only the new table maps U+0062 to U+0061 here"),
        (&back, "ab", "index-changes Some(3) only the old table maps U+0062 to U+0061 here"),
    ] {
        assert_eq!(of_name(change, text), [expected]);
    }
    assert!(of_name(&forward, "a").is_empty() && of_name(&forward, "z").is_empty());
}

#[test]
fn a_declared_index_is_a_cause() {
    let (old, new) = (bazaar(), bazaar_with("Index: U+0647", "Index: U+06BE"));
    let found = of_name(&change(&old, &new), "به");
    assert!(found[0].ends_with("the new table chooses another index here"), "{found:?}");
}

#[test]
fn a_unicode_version_is_a_cause() {
    let table = load("U+0061\nU+AB60\n");
    let checks = |major| Checks::Register(UnicodeVersion::new([major, 0, 0]).unwrap());
    let change = Change([8, 7].map(|major| Policy::new([&table], checks(major)).unwrap()));
    assert!(
        of_name(&change, "a\u{AB60}")[0]
            .starts_with("becomes-invalid None U+AB60 in Unicode 7.0.0")
    );
}

/// Of names that were all lawful, each that is no longer so must be reported, and every name that a
/// broken bundle blames must be among those.
#[test]
fn every_name_that_stops_being_lawful_is_reported() {
    let (all, mut broken) = (all_labels(ALPHABET, 2), 0);
    let name = |text: &String| Registration::new(label(text), Some(b"anna"));
    for seed in 0..250 {
        let tables = [seed, seed + 1].map(random_table);
        let change = change(&tables[0], &tables[1]);
        let unlawful = |side, labels: &[String]| -> Vec<u32> {
            let placed = placements(change.policy(side), labels.iter().map(name));
            (0..).zip(placed).filter(|(_, it)| it.refusal.is_some()).map(|it| it.0).collect()
        };
        let mut labels = Vec::new();
        for text in &all {
            labels.push(text.clone());
            if !unlawful(Side::Old, &labels).is_empty() {
                labels.pop();
            }
        }
        let expected = unlawful(Side::New, &labels);
        let changes = |&it: &u32| {
            of_name(&change, &labels[it as usize]).iter().any(|it| !it.starts_with("index"))
        };
        let mut reported: Vec<u32> = (0..labels.len() as u32).filter(changes).collect();
        let (texts, found) = find(change.policy(Side::New), &labels);
        let appearing = found.groups().flat_map(|group| change.of_group(Side::New, group, &texts));
        reported.extend(appearing.flat_map(|it| it.pair));
        let gains_nothing = reported.is_empty();
        for group in find(change.policy(Side::Old), &labels).1.groups() {
            for found in change.of_bundles(&group.members(), |it| [name(&labels[it as usize]); 2]) {
                assert!(!gains_nothing || found.unlawful.iter().all(|it| expected.contains(it)));
                reported.extend(found.unlawful);
                broken += 1;
            }
        }
        assert!(expected.iter().all(|it| reported.contains(it)), "seed {seed}");
    }
    assert!(broken > 10, "{broken}");
}

#[test]
fn a_mapping_is_lost_only_if_its_target_can_still_be_registered() {
    let cyrillic = load("U+0031\nU+0430\nU+0441");
    let (plain, mapped) =
        (load("U+0031\nU+0061..U+0063"), load("U+0031\nU+0061|U+0430\nU+0062\nU+0063|U+0441"));
    let lost = |new: &[(&Table, Role)], text: &str| {
        let new = Zone::with_policies(new.iter().map(|it| Member::new(it.0, it.1)), []).unwrap();
        let change =
            Change([Policy::new([&mapped, &cyrillic], ALONE).unwrap(), Policy::of(new, ALONE)]);
        let lost = change.lost_blocking();
        let lines: Vec<u32> = lost.mappings().iter().map(|it| it.line).collect();
        (lines, lost.freed_variant(&change, &label(text)).map(|it| it.to_string()))
    };
    let both = [(&plain, Role::Ordinary), (&cyrillic, Role::Ordinary)];
    assert_eq!(lost(&both, "ac1"), (vec![2, 4], Some("ас1".into())));
    assert_eq!(lost(&both, "abc").1, None);
    assert_eq!(lost(&both[..1], "ac1"), (vec![], None));
    assert_eq!(lost(&[both[0], both[1], (&mapped, Role::Blocking)], "ac1"), (vec![], None));
}

#[test]
fn a_mapping_that_is_switched_off_is_lost() {
    let with_switch = |rule: &str| {
        let data = "<char cp='0061'><var cp='0062' when='enabled'/></char><char cp='0062'/>";
        lgr(data, &format!("<rule name='enabled'>{rule}</rule>"))
    };
    let (on, off) = (with_switch("<any/>"), with_switch("<start/><end/>"));
    let lost = |old, new| change(old, new).lost_blocking().mappings().len();
    assert_eq!([lost(&on, &off), lost(&off, &on), lost(&on, &on), lost(&off, &off)], [1, 0, 0, 0]);
}
