//! RFC 7940, section by section.

use idnaprops_registry::{Checks, Label, Problem, Reason, Table};

use crate::support::*;

const LETTERS: &str = "<range first-cp='0061' last-cp='007A'/>";
const EVERYTHING: &str = "<range first-cp='0000' last-cp='10FFFF'/>";

fn blocking(version: &str, data: &str, classes: &str, rule: &str) -> Table {
    let rules = format!("{classes}<rule name='r'>{rule}</rule><action disp='blocked' match='r'/>");
    load(document(version, data, &rules))
}

/// Those of `candidates`, between spaces, that the table blocks.
fn blocked(table: &Table, candidates: &str) -> String {
    let blocked = candidates.split(' ').filter(|text| disposition(table, text) == "blocked");
    blocked.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_sequence_admits_what_is_not_listed_alone() {
    let table = lgr(&format!("{LETTERS}<char cp='006C 00B7 006C'/>"), "");
    assert_eq!(disposition(&table, "col·legi"), "valid");
    for (text, culprit) in [("a·l", 1), ("l·", 1), ("l·l·l", 3)] {
        let label = label(text);
        let evaluation = table.evaluate(&label, ALONE);
        assert!(matches!(evaluation.verdict().reason, Reason::Repertoire { .. }));
        assert_eq!(evaluation.culprit(), Some((culprit, 0xB7)));
        assert!(evaluation.index().is_none());
    }
}

#[test]
fn eligibility_takes_the_longest_entry_and_never_goes_back() {
    let table = lgr("<char cp='0061'/><char cp='0061 0062'/><char cp='0062 0063'/>", "");
    assert_eq!(disposition(&table, "abbc"), "valid");
    assert_eq!(disposition(&table, "abc"), "invalid");
}

#[test]
fn a_context_is_tested_at_each_place() {
    let table = lgr(
        &format!("{LETTERS}<char cp='0375' when='greek'/><char cp='03B1'/><char cp='002D' not-when='edge'/>"),
        "<rule name='greek' comment='needs &lt;Greek&gt;'><anchor/><look-ahead><class property='sc:Grek'/></look-ahead></rule>
         <rule name='edge'><choice><rule><look-behind><start/></look-behind><anchor/></rule>
         <rule><anchor/><look-ahead><end/></look-ahead></rule></choice></rule>",
    );
    let answers = ["͵α", "a-b", "-a", "a-"].map(|text| disposition(&table, text));
    assert_eq!(answers, ["valid", "valid", "invalid", "invalid"]);
    let label = label("͵α͵a");
    let evaluation = table.evaluate(&label, ALONE);
    assert_eq!(evaluation.culprit(), Some((2, 0x375)));
    assert_eq!(table.model().text(evaluation.deciding_rule().unwrap().name), "greek");
    assert_eq!(evaluation.comment(), "needs <Greek>");
}

#[test]
fn a_context_without_an_anchor_sees_the_whole_label() {
    let table = lgr(
        "<char cp='0061'/><char cp='0062'/><char cp='0063' when='b'/>",
        "<rule name='b'><char cp='0062'/></rule>",
    );
    assert_eq!(
        ["caab", "bac", "ca"].map(|text| disposition(&table, text)),
        ["valid", "valid", "invalid"]
    );
}

#[test]
fn null_variants_drop_code_points() {
    let table = lgr(
        "<char cp='0061'/><char cp='007A'><var cp='' type='blocked'/></char>
         <char cp=''><var cp='007A' type='invalid'/></char>",
        "",
    );
    assert!(table.warnings().is_empty());
    assert_eq!(variants(&table, "zaz"), "zaz=valid a=blocked az=blocked za=blocked");
    assert_eq!(variants(&table, "zz"), "zz=valid z=blocked");
    assert_eq!(variants(&table, "a"), "a=valid");
    assert_eq!(index(&table, "zaz"), "a");
    assert_eq!(key(&table.alone(), "zazaz"), "aa");
}

#[test]
fn conditional_variants_see_the_original_label() {
    let table = lgr(
        "<char cp='0061'><var cp='0062' when='after-a' type='blocked'/>
         <var cp='0062' not-when='after-a' type='allocatable'/></char><char cp='0062'/>",
        "<rule name='after-a'><look-behind><char cp='0061'/></look-behind><anchor/></rule>",
    );
    assert_eq!(variants(&table, "aa"), "aa=valid ab=blocked ba=allocatable bb=blocked");
}

#[test]
fn the_triggers_of_section_7_2_1() {
    let table = lgr(
        "<char cp='0078'><var cp='0078' type='allocatable'/><var cp='0079' type='blocked'/></char>
         <char cp='0079'><var cp='0078' type='allocatable'/></char>",
        "<action disp='blocked' any-variant='blocked unheard-of'/>
         <action disp='allocatable' only-variants='allocatable'/>
         <action disp='some-disp' any-variant='allocatable'/>",
    );
    assert_eq!(variants(&table, "xx"), "xx=allocatable xy=blocked yx=blocked yy=blocked");
    assert_eq!(variants(&table, "yy"), "yy=valid xx=allocatable xy=some-disp yx=some-disp");
}

#[test]
fn a_code_point_outside_the_repertoire_is_only_a_variant() {
    let table = lgr(
        "<char cp='0068'><var cp='0068' type='out'/><var cp='0570' type='blocked'/></char>
         <char cp='0570'><var cp='0068' type='blocked'/></char>",
        "<action disp='invalid' any-variant='out'/>",
    );
    assert_eq!(variants(&table, "հ"), "հ=valid h=blocked");
    assert_eq!(variants(&table, "h"), "");
    assert_eq!(table.evaluate(&label("հh"), ALONE).culprit(), Some((1, 0x68)));
}

#[test]
fn default_actions_ignore_types_that_they_do_not_know() {
    let table = lgr(
        "<char cp='0061'><var cp='0062' type='activated'/><var cp='0063' type='own'/>
         <var cp='0064' type='allocatable'/><var cp='0065' type='invalid'/></char>
         <range first-cp='0062' last-cp='0065'/>",
        "",
    );
    let all = variants(&table, "aa");
    for expected in ["ab=activated", "bc=activated", "cc=valid", "bd=allocatable"] {
        assert!(all.contains(expected), "{expected} in {all}");
    }
    assert!(!all.split(' ').any(|variant| variant[..2].contains('e')));
}

#[test]
fn duplicates_count_once_and_conflicts_are_marked() {
    let data = |kind: &str| {
        format!(
            "<char cp='0061'><var cp='0061' type='allocatable'/></char><char cp='0062'/>
             <char cp='0061 0062'><var cp='0061 0062' type='{kind}'/></char>"
        )
    };
    assert_eq!(variants(&lgr(&data("allocatable"), ""), "ab"), "ab=allocatable");
    let table = lgr(&data("blocked"), "");
    assert_eq!(variants(&table, "ab"), "ab=blocked!");
    assert_eq!((disposition(&table, "ab"), index(&table, "ab")), ("blocked".into(), "ab".into()));
}

#[test]
fn every_class_operator() {
    let classes = "<class name='x'>0061-0063</class><class name='y' from-tag='late'/>";
    let data = "<range first-cp='0061' last-cp='0062'/><range first-cp='0063' last-cp='0064' tag='late other'/><char cp='0065'/>";
    let (x, y) = ("<class by-ref='x'/>", "<class by-ref='y'/>");
    for (class, members) in [
        (format!("<union>{x}{y}<class>0065</class></union>"), "a b c d e"),
        (format!("<intersection>{x}{y}</intersection>"), "c"),
        (format!("<difference>{x}{y}</difference>"), "a b"),
        (format!("<symmetric-difference>{x}{y}</symmetric-difference>"), "a b d"),
        (format!("<complement>{x}</complement>"), "d e"),
        (format!("<complement><union>{x}{y}</union></complement>"), "e"),
    ] {
        assert_eq!(blocked(&blocking("11.0.0", data, classes, &class), "a b c d e"), members);
    }
}

#[test]
fn classes_past_the_first_64_match_too() {
    let rule = |n| {
        format!(
            "<rule name='r{n}'><char cp='0061 {:X}'/></rule><action disp='d{n}' match='r{n}'/>",
            0x4E00 + n
        )
    };
    let table = lgr(EVERYTHING, &(0..200).map(rule).collect::<String>());
    for n in 0..200 {
        let han = char::from_u32(0x4E00 + n).unwrap();
        assert_eq!(disposition(&table, &format!("{han}a{han}")), format!("d{n}"));
        assert_eq!(disposition(&table, &format!("{han}a")), "valid");
    }
}

#[test]
fn every_count() {
    let lengths = ["b", "ab", "aab", "aaab", "aaaab"].join(" ");
    for (count, expected) in [
        ("2", "aab"),
        ("0+", &*lengths),
        ("3+", "aaab aaaab"),
        ("0:1", "b ab"),
        ("2:3", "aab aaab"),
        ("2:2", "aab"),
        ("4:99999999999999999999", "aaaab"),
        ("64", ""),
    ] {
        for repeated in [
            "<char cp='0061' count='N'/>",
            "<rule count='N'><char cp='007A' count='0:1'/><char cp='0061'/></rule>",
        ] {
            let rule = format!("<start/>{}<char cp='0062'/><end/>", repeated.replace('N', count));
            let table = blocking("11.0.0", LETTERS, "", &rule);
            assert_eq!(blocked(&table, &lengths), expected, "{rule}");
        }
    }
    let table = blocking("11.0.0", LETTERS, "", "<any count='63'/>");
    assert_eq!([62, 63].map(|n| disposition(&table, &"a".repeat(n))), ["valid", "blocked"]);
}

#[test]
fn properties_follow_the_declared_version() {
    for (property, version, text, expected) in [
        ("gc:Mc", "6.3.0", "\u{19B0}", true),
        ("gc:Mc", "8.0.0", "\u{19B0}", false),
        ("gc:L", "8.0.0", "\u{19B0}", true),
        ("gc:LC", "8.0.0", "\u{19B0}", false),
        ("gc:Cn", "6.3.0", "\u{8A1}", true),
        ("General_Category:Other_Letter", "7.0.0", "\u{8A1}", true),
        ("sc:Zyyy", "11.0.0", "\u{30FB}", true),
        ("sc:Zinh", "5.0.0", "\u{301}", true),
        ("ccc:9", "11.0.0", "\u{94D}", true),
        ("bc:AL", "6.3.0", "\u{8A1}", true),
        ("jt:U", "11.0.0", "a", true),
        ("jt:T", "11.0.0", "\u{301}", true),
        ("InSC:Virama", "11.0.0", "\u{94D}", true),
        ("Dep:Y", "5.1.0", "\u{149}", false),
        ("Dep:Y", "5.2.0", "\u{149}", true),
    ] {
        let table = blocking(version, EVERYTHING, "", &format!("<class property='{property}'/>"));
        assert_eq!(disposition(&table, text) == "blocked", expected, "{property} in {version}");
        assert!(table.warnings().is_empty());
    }
}

#[test]
fn an_unknown_or_missing_version_gets_a_warning() {
    let unassigned =
        "<rule name='r'><class property='gc:Cn'/></rule><action disp='blocked' match='r'/>";
    let nearest = document("11.1.0", EVERYTHING, unassigned);
    let newest = nearest.replace("<unicode-version>11.1.0</unicode-version>", "");
    // U+0560 came with 11.0.0 and U+0C77 with 12.0.0.
    for (file, expected) in [(nearest, "\u{C77}"), (newest, "")] {
        let table = load(file);
        assert_eq!(blocked(&table, "\u{560} \u{C77}"), expected);
        let warnings: Vec<_> = table.warnings().iter().map(|it| (it.problem, it.line)).collect();
        assert_eq!(warnings, [(Problem::UnicodeVersion, 1)]);
    }
}

#[test]
fn faults_that_published_tables_have_get_warnings() {
    let table = lgr(
        "<range first-cp='0061' last-cp='0062'/><char cp='0063' when='before' not-when='after'/>",
        "<rule name='after'><look-behind><char cp='0061'/></look-behind><anchor/></rule>
         <rule name='before'><anchor/><look-ahead><choice><start/><char cp='0062'/></choice>
         <choice count='1+'><char cp='0062'/><end/></choice></look-ahead></rule>
         <action disp='invalid' match='after'/>",
    );
    assert_eq!(table.warnings().iter().map(|it| it.line).collect::<Vec<_>>(), [2, 4, 5, 6]);
    let answers = ["cb", "abcbb", "cba", "acb"].map(|text| disposition(&table, text));
    assert_eq!(answers, ["valid", "valid", "invalid", "invalid"]);
    let label = label("acb");
    assert_eq!(
        table.model().text(table.evaluate(&label, ALONE).deciding_rule().unwrap().name),
        "after"
    );
}

#[test]
fn xml_may_be_spelled_in_any_way() {
    let table = load(
        "<?xml version='1.0'?><!DOCTYPE l:lgr SYSTEM 'never-read.dtd'><!-- a note --><?pi?>
         <l:lgr xmlns:l='urn:ietf:params:xml:ns:lgr-1.0' xml:lang='en'><l:meta>
         <scope xmlns='http://example.com/scope'><any>thing</any></scope>
         <l:description type='text/html'><![CDATA[<p>&]]> &amp; more</l:description>
         <l:references><l:reference id='A'>x</l:reference></l:references></l:meta>
         <l:data><l:char cp = \" &#x30;061\n0062 \" ref='A'></l:char></l:data><l:rules>
         <l:rule name='r'><l:class> 00<!-- cut -->61 </l:class></l:rule>
         <l:action disp='found' match='r'/></l:rules></l:lgr><!-- end -->",
    );
    assert_eq!(disposition(&table, "ab"), "found");
    assert_eq!(table.model().text(table.model().metadata[0].value), "<p>& & more");
}

#[test]
fn idna2008_applies_to_the_label_and_its_variants() {
    let table = lgr(
        "<char cp='0061'><var cp='2603' type='blocked'/><var cp='05D0' type='blocked'/></char>
         <char cp='002D'/><char cp='05D0'/><char cp='2603'/><char cp='00E9'/>",
        "",
    );
    assert_eq!(variant_list(&table, "aa", Checks::default()), ["aa=valid", "אא=blocked"]);
    assert_eq!(variant_list(&table, "aa", ALONE).len(), 9);
    let spelling = load("U+002D\nU+0034\nU+0061..U+007A\nU+00E4|U+002D\n");
    assert_eq!(variant_list(&spelling, "xn-ä4ca", Checks::default()), ["xn-ä4ca=valid"]);
    for (text, expected) in [("é-", "invalid"), ("AA", "valid"), ("XN--A-9FA", "valid")] {
        let label = Label::parse(text.as_bytes(), Checks::default()).unwrap();
        assert_eq!(table.evaluate(&label, Checks::default()).verdict().disposition, expected);
    }
    assert_eq!(table.evaluate(&label("éa☃"), Checks::default()).culprit(), Some((2, 0x2603)));
    assert_eq!(
        (disposition(&table, "é-"), disposition(&table, "AA")),
        ("valid".into(), "invalid".into())
    );
}
