//! Loading survives each failed allocation and leaks nothing; evaluating allocates nothing.

use idnaprops_registry::{Checks, Problem, Table, Zone};

use crate::meter::measure;
use crate::support::*;

const RICH: &str = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><version comment='a&amp;b'>1</version>
  <x xmlns='other'>text</x><unicode-version>11.1.0</unicode-version>
  <references><reference id='0'>A book</reference></references></meta><data>
  <char cp='0061' tag='t u' ref='0' comment='a'><var cp='0062' type='own' when='r'/><var cp=''/></char>
  <range first-cp='0062' last-cp='0300' tag='t'/><char cp='0073 0073'><var cp='00DF'/></char>
  <char cp='0078 0079 0078'><var cp='0079 0078 0079'/></char></data><rules>
  <union name='c'><class from-tag='t'/><class from-tag='none'/><class property='jt:L'/>
  <complement><class>0061-0063</class></complement></union>
  <rule name='r'><look-behind><class by-ref='c' count='1+'/></look-behind><anchor/></rule>
  <rule name='w'><choice count='0+'><char cp='0061 0062'/><any/></choice><end/></rule>
  <action disp='blocked' match='w' any-variant='own other'/></rules></lgr>";

fn fail_each_allocation<T>(make: impl Fn() -> Result<T, idnaprops_registry::Diagnostic>) {
    let (succeeded, usual) = measure(None, || make().is_ok());
    assert!(succeeded && usual.allocations > 0 && usual.leaked == 0);
    for failing in 0..usual.allocations {
        let (problem, usage) = measure(Some(failing), || make().err().map(|error| error.problem));
        assert_eq!(
            (problem, usage.leaked),
            (Some(Problem::OutOfMemory), 0),
            "allocation {failing}"
        );
    }
}

#[test]
fn each_failed_allocation_is_an_error() {
    let text = "U+0061;U+0062;U+0062 U+0062 # U+0063 #\nU+0062;;\n";
    let mut files: Vec<Vec<u8>> = saved_forms(text).into_iter().map(|(_, file)| file).collect();
    files.extend([RICH.as_bytes(), Table::built_in(b"bazaar").unwrap()].map(Vec::from));
    files.extend(
        [&b"U+0061|U+0062-U+0063\nU+0070..U+0400\n"[..], b"U+0061 # \xE9\nU+0061"].map(Vec::from),
    );
    files.push(crate::libidn::TLD.into());
    files.push(b"A title with U+0062.\nU+0061 LATIN SMALL LETTER A".into());
    for file in &files {
        fail_each_allocation(|| Table::load(file));
    }
    let tables = [&load(text), &bazaar()];
    fail_each_allocation(|| Zone::new(&tables));
}

#[test]
fn evaluating_allocates_nothing() {
    for (table, text) in [(&load(RICH), "bassa"), (&bazaar(), "هڤا123")] {
        let (label, checks) = (label(text), Checks::default());
        let (variants, usage) = measure(None, || {
            let evaluation = table.evaluate(&label, checks);
            let index = evaluation.index().unwrap().code_points().count();
            std::hint::black_box((
                index,
                evaluation.culprit(),
                evaluation.variant_bound(),
                table.fingerprint(),
            ));
            let collides =
                |other| table.alone().collision(&label, &other, checks).unwrap().is_some();
            let has_its_key = |other: &_| table.alone().key(other) == table.alone().key(&label);
            evaluation
                .variants(10_000)
                .flatten()
                .filter(|it| has_its_key(&it.label) && collides(it.label))
                .count()
        });
        assert!(variants > 1);
        assert_eq!(usage.allocations, 0);
    }
}
