//! Block lists and exports, in their own formats.

use std::io::Write;
use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use crate::common::saving::saved_forms;
use crate::common::{Ran, on_file, run};

fn read(options: &[&str], text: impl AsRef<[u8]>) -> Ran {
    on_file(&[&["check", "--json", "--quiet"], options, &["--file"]].concat(), text)
}

fn names(ran: &Ran) -> String {
    ran.column("input").join(" ")
}

#[test]
fn each_list_is_recognised_and_gives_its_names_however_it_was_saved() {
    for (format, text, expected) in [
        (
            "hosts",
            "# Zoë's list\n127.0.0.1\tlocalhost a.example # ads\n::1 ü.example\nfe80::1%lo0 b\n\
             0.0.0.0 0.0.0.0\n0 c.example\n",
            "localhost a.example ü.example b c.example",
        ),
        (
            "filter",
            "[Adblock Plus 2.0]\n! Title: ads\n||a.example^\n@@||ü.example^$script,domain=b.example|~c.example\n\
             d.example,~e.example##.banner\n|https://f.example:8/ad\n/banner/*/img^\n||*.g.example/x\n##.ad\n",
            "a.example ü.example b.example c.example d.example e.example f.example g.example",
        ),
        (
            "dnsmasq",
            "# ads\naddress=/a.example/ü.example/0.0.0.0\nserver=/.b.example/192.0.2.1#53\nlocal=\"/c.example/\"\n\
             cache-size=9\ncname=d.example,e.example\nconf-file=/etc/more.conf\n",
            "a.example ü.example b.example c.example d.example e.example",
        ),
        (
            "dnsmasq",
            "server:\n  local-zone: \"a.example.\" refuse\n  local-data: \"ü.example A 0.0.0.0\"\n",
            "a.example. ü.example",
        ),
        (
            "suffixes",
            "// Sent in by Zoë\nexample\n*.ü.example\n!a.ü.example\n",
            "example *.ü.example a.ü.example",
        ),
        (
            "urls",
            "https://user:pw@a.example:8/x?y=1,2#z\nZoë <z@ü.example>\nmailto:x@b.example?subject=1\n\
             c.example/path\nd.example:53\nhttp://%C3%A4.example\nhttp://[::1]/\nftp://192.0.2.1\n",
            "a.example ü.example b.example c.example d.example ä.example",
        ),
        (
            "list",
            "```\n# Title: ads\na.example\n.b.example # all\n||c.example^\n```\n",
            "a.example b.example c.example",
        ),
        ("csv", "```\n1,a.example\n2,ü.example\n```\n", "a.example ü.example"),
        ("csv", "#N/A,a.example\n2,ü.example\n", "a.example ü.example"),
        ("csv", "# Rank,Label\n1,cafe\n2,café\n", "cafe café"),
        (
            "list",
            "# ranks\n1,a.example\n||b.example^\nc.example\n",
            "a.example b.example c.example",
        ),
        ("csv", "Domain name\na.example\nü.example\n", "a.example ü.example"),
        ("csv", "\"a.example\"\n\"ü.example\"\n", "a.example ü.example"),
        ("csv", "sep=|\nNr|Was\n1|a.example\n2|ü.example\n", "a.example ü.example"),
        (
            "csv",
            "rank\tsite\tseen\n1\thttps://a.example/\t1.5\n2\tb@ü.example\t2\n",
            "a.example ü.example",
        ),
        (
            "csv",
            "Names in .example, 2026;;\n;;\nid;Domain Name;Name server;Holder\n\
             1;a.example;ns.example;\"Smith; \"\"A\"\"\nLtd\"\n;;;\n2; \"ü.example\" ;ns.example;Jones\n",
            "a.example ü.example",
        ),
        (
            "csv",
            "id,names\n1,\"a.example\nü.example\"\nid,names\n2,b.example\n",
            "a.example ü.example b.example",
        ),
        ("csv", "url,label,link\nhttp://a.example/,1,http://b.example/1\n", "a.example"),
        ("csv", "Name,Nameserver\ncafé,ns.example\ncafe,ns.example\n", "café cafe"),
        (
            "csv",
            "#open\t1\n#fields\tts\tquery\tclass\n#types\ta\tb\tc\n1.1\ta.example\t1\n1.2\tb.example\t1\n1.2\tc.example\t1\n#close\t2\n",
            "a.example b.example c.example",
        ),
        (
            "csv",
            " id | domain\n----+----\n 1 | a.example\n 2 | b.example\n(2 rows)\n",
            "a.example b.example",
        ),
        ("csv", "Name,Label,Created\nJones,cafe,2026-01-01\nZoë,café,2026-01-02\n", "cafe café"),
    ] {
        for file in saved_forms(text) {
            let named = run(&["check", "--json", "--quiet", "--format", format], &file);
            for ran in [read(&[], &file), named] {
                assert_eq!(
                    (&names(&ran)[..], &ran.err[..], ran.status),
                    (expected, "", 0),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn a_list_of_odd_names_is_still_one_name_to_a_line() {
    let lines = ["a.example", "a/b.example", "a@b.example", "!a", "b.example", "a<b", "c", "d"];
    assert_eq!(read(&[], lines.join("\n")).column("input"), lines);
    assert_eq!(names(&read(&["--format", "names"], "0.0.0.0 a\n")), "0.0.0.0 a");
    assert_eq!(names(&read(&[], "name\ncafe\n")), "name cafe");
    assert_eq!(names(&read(&["--label"], "a+b\nc!d\nok\n")), "a+b c!d ok");
    assert_eq!(names(&read(&["--escapes"], "a\\032b.example/c\n")), "a\\032b.example/c");
}

#[test]
fn an_ambiguous_column_stops_the_run_until_it_is_named() {
    let text = "From,To\na.example,b.example\nc.example,xn--ls8h.la\n";
    let ran = read(&[], text);
    assert!(ran.status == 2 && ran.out.is_empty(), "{}", ran.out);
    assert!(ran.err.contains("ambiguous; give --column one of 1 (From), 2 (To)"), "{}", ran.err);
    for column in ["2", "to", "To"] {
        assert_eq!(names(&read(&["--column", column], text)), "b.example xn--ls8h.la");
    }
    assert!(
        read(&["--column", "1"], text).err.contains(":3: warning: an IDN in a title or another")
    );
    for text in ["name,host\ncafé,ns.example\n", "name,label\na.example,premium\n"] {
        assert!(read(&[], text).err.contains("ambiguous"), "{text}");
    }
    for column in ["0", "3", "Host"] {
        assert!(read(&["--column", column], text).err.contains("it has no column"));
    }
}

#[test]
fn a_fault_in_one_row_loses_no_other() {
    let ran =
        read(&[], "id,domain,holder\n1,a.example,\"Open\n2,b.example,B\n3,,C\n4,D,Ltd,d.example\n");
    assert_eq!(ran.column("rule"), ["fields", "-", "-"]);
    assert!(ran.err.contains(":4: warning: this row has no name"), "{}", ran.err);
    assert!(ran.err.contains(":5: warning: this row has more cells"), "{}", ran.err);
}

#[test]
fn a_name_that_an_entity_cuts_in_two_is_warned_of() {
    assert!(
        read(&[], "1;a.example\n2;b&uuml;cher.example\n3;c.example\n").err.contains("entities")
    );
}

#[test]
fn a_suffix_comes_off_in_either_form() {
    let text = "a.рф\nb.XN--P1AI.\nc.d。рф\ne\nf.example\n";
    let ran = read(&["--suffix", ".рф"], text);
    assert_eq!(names(&ran), "a b c.d e f.example");
    assert!(ran.err.contains(":5: warning: this name has another suffix"), "{}", ran.err);
}

#[test]
fn an_export_of_whole_names_gives_a_registry_its_labels() {
    let collisions = ["registry", "collisions", "-t", "docs/examples/fr.xml"];
    let text = "Our names\n\nid;Domain;Holder\n1;Café.co.example;A\n2;cafe.co.example;B\n3;x.y.co.example;B\n";
    let ran = on_file(&collisions, text);
    assert_eq!(ran.out, "café cafe\n");
    for part in
        ["suffix co.example is taken off", ":4: warning: a label with capitals", ":6: not-a-label"]
    {
        assert!(ran.err.contains(part), "{part} in {}", ran.err);
    }
    let ran =
        on_file(&[&collisions[..], &["--json", "--fields", "skip,label,holder"]].concat(), text);
    assert_eq!(ran.column("verdict"), ["double-sale"]);
    assert_eq!(ran.err.matches("fields").count(), 0, "{}", ran.err);
}

#[test]
fn a_log_is_searched_with_a_warning() {
    let ran = read(
        &[],
        "Dec 25 query[A] xn--ls8h.la from 127.0.0.1\nDec 25 query[A] a.example from ::1\n",
    );
    assert_eq!((&names(&ran)[..], ran.status), ("xn--ls8h.la", 1));
    assert!(ran.err.contains("only its IDNs are read"));
    assert_eq!(read(&["--label"], "no labels here\nnor here\n").status, 2);
}

#[test]
fn comments_do_not_decide_the_format() {
    let many = "# a, b\n".repeat(12_000);
    let bodies = [
        "a.example\nb.example\n",
        "a.example # x, y\nb.example # x, z\n",
        "1;a.example\n2;b.example\n",
        "1,a.example\n2,b.example\n",
        "A;a.example;1\nB;b.example;2\n",
        "0.0.0.0 a.example b.example\n",
    ];
    for comments in [
        "# Title: Scams\n# Entries: 2,002\n# URL: \n#\n# Kept by us\n",
        "! a;b\n! c;d\n! e;f\n",
        "// a\tb\n// c\td\n// e\tf\n",
        "; a | b\n; c | d\n; e | f\n",
        "# Domain, date\n",
        &many,
    ] {
        for body in bodies {
            for text in [format!("{comments}{body}"), format!("{body}{comments}")] {
                let ran = read(&[], &text);
                let got = (&names(&ran)[..], &ran.err[..]);
                assert_eq!(got, ("a.example b.example", ""), "{text:.200}");
            }
        }
    }
}

#[test]
fn a_comment_needs_no_space_and_may_follow_any_entry() {
    for text in [
        "a.example\n#old.example\nb.example\n",
        "a.example\n#\nb.example\n",
        "a.example\n!\nb.example\n",
        "#ID,NAME\n#1,C\n#2,D\na.example\nb.example\n",
        "https://a.example/ # id,domain\nhttps://b.example/ # 1,c.example\n",
        "# id,domain\nid,domain\n1,a.example\n2,b.example\n",
        "#1,a.example\n#2,b.example\n",
    ] {
        let ran = read(&[], text);
        assert_eq!((&names(&ran)[..], &ran.err[..]), ("a.example b.example", ""), "{text}");
    }
}

#[test]
fn the_comments_that_a_named_pipe_sends_first_do_not_decide_either() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let arguments = ["check", "--json", "--file", pipe.to_str().unwrap()];
    let ran = thread::scope(|scope| {
        let reader = scope.spawn(|| run(&arguments, ""));
        let mut writer = fs::File::create(&pipe).unwrap();
        writer.write_all(b"# Our names\n").unwrap();
        thread::sleep(Duration::from_millis(100));
        writer.write_all(b"A;a.example;1\nB;b.example;2\n").unwrap();
        drop(writer);
        reader.join().unwrap()
    });
    assert_eq!(names(&ran), "a.example b.example");
}
