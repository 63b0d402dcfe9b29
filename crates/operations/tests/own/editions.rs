use std::path::PathBuf;

use idnaprops_operations::Policy;
use idnaprops_operations::edition::{Edition, OwnTables};
use idnaprops_registry::{Domain, Member, Role, Scope, Zone};

use crate::support::*;

#[test]
fn a_table_is_succeeded_by_file_name_language_or_place() {
    let tables =
        ["# Language: de\n", "# Language: fr\n", "", ""].map(|it| load(format!("{it}U+0061")));
    let [german, french, first, second] = tables.each_ref();
    let old = Policy::new([german, french, first, second], ALONE).unwrap();
    let new = Policy::new([second, german, first, german], ALONE).unwrap();
    let old_paths = ["de-1", "fr-1", "a-1", "old/b"].map(PathBuf::from);
    let new_paths = ["new/b", "de-2", "a-2", "de-3"].map(PathBuf::from);
    let (old, new) = (Edition::new(&old, &old_paths, &[]), Edition::new(&new, &new_paths, &[]));
    assert_eq!([0, 1, 2, 3].map(|it| new.successor(old, it)), [Some(1), None, Some(2), Some(0)]);
}

#[test]
fn a_name_of_a_table_may_have_its_domain_before_it() {
    let table = load("# Language: de\nU+0061");
    let member = Member::new(&table, Role::Ordinary);
    let zone = Zone::with_policies([member, member.in_domain(1)], [Domain::default(); 2]).unwrap();
    let (policy, paths) = (Policy::of(zone, ALONE), ["t/german.txt"; 2].map(PathBuf::from));
    let domains = ["one", "two"].map(String::from);
    let own_tables = OwnTables::new([Edition::new(&policy, &paths, &domains)]);
    let scope = |name: &str| own_tables.scopes(name.as_bytes()).map(|[scope]| scope);
    assert_eq!(["german", "two=german.txt"].map(scope), [0, 1].map(|it| Some(Scope::Table(it))));
    assert_eq!(["DE", "Two=de"].map(scope), [0, 1].map(|it| Some(Scope::Domain(it, b"de"))));
    assert_eq!(["two", "two="].map(scope), [Some(Scope::Domain(1, b"")); 2]);
    assert_eq!(["three", "two=fr"].map(scope), [None; 2]);
}
