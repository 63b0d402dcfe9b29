use idnaprops_operations::Policy;
use idnaprops_registry::Checks;

use crate::naive::ALPHABET;
use crate::random_table;
use crate::support::*;

/// A sample matters: among all labels, a missed link is often made up for by another.
fn sample(labels: &[String], seed: u64, one_in: u8) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut chosen: Vec<_> = labels.iter().filter(|_| random.u8(..one_in) == 0).cloned().collect();
    random.shuffle(&mut chosen);
    chosen
}

#[test]
fn groups_equal_brute_force_under_random_tables() {
    let (labels, mut groups) = (all_labels(ALPHABET, 4), 0);
    for seed in 0..400 {
        let (table, other) = (random_table(seed), random_table(seed + 1000));
        groups += assert_groups_are_exact(&[&table], ALONE, &labels[..84]);
        groups += assert_groups_are_exact(&[&table], ALONE, &sample(&labels, seed, 6));
        groups += assert_groups_are_exact(&[&table, &other], ALONE, &sample(&labels, seed, 12));
    }
    assert!(groups > 3000, "{groups}");
}

#[test]
fn groups_equal_brute_force_under_bazaar() {
    let labels =
        all_labels("\u{647}\u{6D5}\u{6A0}\u{6A4}\u{6A8}\u{627}\u{6CC}\u{649}\u{200C}1\u{661}", 4);
    for checks in [ALONE, Checks::default()] {
        assert!(assert_groups_are_exact(&[&bazaar()], checks, &labels) > 1000);
        assert!(assert_groups_are_exact(&[&bazaar()], checks, &sample(&labels, 1, 3)) > 300);
    }
}

#[test]
fn a_label_does_not_collide_with_itself_in_any_spelling() {
    let table = bazaar();
    let policy = Policy::new([&table], Checks::default()).unwrap();
    let labels = ["كتاب", "xn--mgbce3h", "XN--MGBCE3H", "كتاب"].map(String::from);
    let (_, found) = find(&policy, &labels);
    assert_eq!((found.groups().count(), found.repeats), (0, 3));
}

#[test]
fn a_refused_permutation_does_not_hide_the_same_one_from_another_label() {
    let data = "<char cp='0061'><var cp='0062' type='blocked'/><var cp='007A' type='x'/></char>\
                <char cp='0062'><var cp='0061' type='blocked'/><var cp='007A' type='y'/></char>\
                <char cp='007A'/>";
    for refused in ["x", "y"] {
        let table = lgr(data, &format!("<action disp='invalid' all-variants='{refused}'/>"));
        assert_eq!(groups(&[&table], ALONE, &["a", "b", "z"].map(String::from)), [[0, 1, 2]]);
    }
}

/// Every way to write `places` pieces, each one of `choices`, before each of `endings`.
fn product(choices: [&str; 2], places: u32, endings: &[&str]) -> Vec<String> {
    let stem =
        |bits: usize| (0..places).map(|place| choices[bits >> place & 1]).collect::<String>();
    (0..1 << places).flat_map(|bits| endings.iter().map(move |end| stem(bits) + end)).collect()
}

/// Trying each pair of these would take hours.
#[test]
fn many_labels_with_one_key_are_not_tried_in_pairs() {
    let sizes = |table, labels: Vec<String>| {
        groups(&[table], ALONE, &labels).iter().map(Vec::len).collect::<Vec<_>>()
    };
    let table = bazaar();
    assert_eq!(sizes(&table, product(["ه", "ھ"], 16, &[""])), [1 << 16]);
    // After ALEF no rule maps U+06A4 to U+06A8, though the key does.
    assert_eq!(sizes(&table, product(["اڤ", "اڨ"], 16, &[""])), [0; 0]);
    assert_eq!(sizes(&table, product(["ه", "ھ"], 15, &["اڤ", "اڨ"])), [1 << 15; 2]);

    let data = "<char cp='0061'><var cp='0062' when='first'/></char>\
                <char cp='0062'><var cp='0061' when='first'/></char><char cp='0073'/><char cp='0078'/>\
                <char cp='0073 0073'><var cp='00DF'/></char><char cp='00DF'><var cp='0073 0073'/></char>";
    let table = lgr(data, "<rule name='first'><look-behind><start/></look-behind><anchor/></rule>");
    assert_eq!(sizes(&table, product(["ssx", "ßx"], 15, &["a", "b"])), [1 << 15; 2]);
}

/// The search among many labels must find what the pair test does, under a blocking table too.
#[test]
fn groups_under_a_blocking_table_are_what_the_pair_test_connects() {
    use idnaprops_registry::{Member, Role, Scope, Zone};

    let (labels, mut pairs) = (all_labels(ALPHABET, 2), 0);
    for seed in 0..100 {
        let tables = [seed, seed + 1].map(random_table);
        let members =
            [Member::new(&tables[0], Role::Ordinary), Member::new(&tables[1], Role::Blocking)];
        let policy =
            idnaprops_operations::Policy::of(Zone::with_policies(members, []).unwrap(), ALONE);
        let collide = |[a, b]: [u32; 2]| {
            let [a, b] = [a, b].map(|it| label(&labels[it as usize]));
            policy.zone().relation(&a, Scope::All, &b, ALONE).unwrap().is_some()
        };
        let found = find(&policy, &labels).1;
        assert!(found.groups().all(|group| group.links().all(collide)), "seed {seed}");
        let group_of = |member| found.groups().position(|group| group.members().contains(&member));
        let all = (0..labels.len() as u32).flat_map(|b| (0..b).map(move |a| [a, b]));
        for [a, b] in all.filter(|&pair| collide(pair)) {
            assert!(group_of(a).is_some() && group_of(a) == group_of(b), "seed {seed}");
            pairs += 1;
        }
    }
    assert!(pairs > 500, "{pairs}");
}
