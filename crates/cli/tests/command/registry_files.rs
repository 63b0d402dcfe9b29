//! Table files that only the command reads.

use crate::common::run;
use idnaprops_registry::Table;

#[test]
fn what_the_library_refuses_converts_to_a_table_that_it_loads() {
    let page = b"<html><meta charset=koi8-r><p>Letters<pre>\nU+044F # \xD1\n</pre></html>";
    let xml =
        b"<?xml version='1.0' encoding='KOI8-R'?><lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'>\
        <data><char cp='044F' comment='\xD1'/></data></lgr>";
    for content in [&page[..], xml] {
        let refusal = Table::load(content).unwrap_err().to_string();
        assert!(refusal.contains("idnaprops registry convert"), "{refusal}");

        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, content).unwrap();
        let ran = run(&["registry", "convert", file.path().to_str().unwrap()], "");
        assert_eq!(ran.status, 0, "{}", ran.err);
        let table = Table::load(ran.out.as_bytes()).unwrap();
        assert_eq!(table.model().text(table.entry(&[0x44F]).unwrap().comment), "я");
    }
}
