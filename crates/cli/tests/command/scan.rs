//! `scan`: the IDNs in any text.

use std::io::{BufRead, BufReader, Write};

use crate::common::saving::{saved_forms, utf16};
use crate::common::{Ran, command, on_file, run};
use data_encoding::BASE64_MIME;

/// It protects apple.com.
const POLICY: &str = "docs/examples/resolver.policy";

fn scan(text: impl AsRef<[u8]>) -> Ran {
    run(&["scan", "--json", "--all", "--quiet"], text)
}

/// Runs a command under a policy that has this text.
fn under(policy: &str, arguments: &[&str], text: &str) -> Ran {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, policy).unwrap();
    run(&[arguments, &["--policy", file.path().to_str().unwrap()]].concat(), text)
}

#[test]
fn names_are_found_in_whatever_stands_around_them() {
    for (text, expected) in [
        ("dnsmasq[12]: query[A] xn--ls8h.la from 127.0.0.1", "xn--ls8h.la"),
        (
            "client @0x7f ::1#42 (XN--LS8H.la): query: www.bücher.example IN A",
            "XN--LS8H.la www.bücher.example",
        ),
        ("info: 127.0.0.1 _dmarc.xn--ls8h.la. TXT IN", "_dmarc.xn--ls8h.la"),
        ("query: b\\195\\188cher.example/A/IN and \\120n--ls8h.la", "bücher.example xn--ls8h.la"),
        ("UDP Rcv A (3)www(8)xn--ls8h[C00C](2)la(0)", "www.xn--ls8h.la"),
        (
            "GET /?u=https%3A%2F%2Fxn--ls8h.la%2F&v=http%253A%252F%252Fb%25C3%25BC.example",
            "xn--ls8h.la bü.example",
        ),
        (
            "Host: b\\xC3\\xBC.example 'a\\xfc.example' \\303\\244.example",
            "bü.example aü.example ä.example",
        ),
        (
            r#"{"q":"\ud83d\udca9.la","m":"a\nxn--a.example\t","n":"{\"q\":\"\\u00fc.example\"}"}"#,
            "💩.la xn--a.example ü.example",
        ),
        (
            "<a href='//b&uuml;cher.example/'>&#x2603;.net</a>,&nbsp;&#228.example&gt;",
            "bücher.example ☃.net ä.example",
        ),
        ("xn-<wbr>-ls8h.<wbr />la b&shy;ü.example", "xn--ls8h.la b\u{AD}ü.example"),
        (
            "\u{1B}[01;31m\u{1B}[Kxn--\u{1B}[m\u{1B}[Kls8h.la a#011xn--a.example",
            "xn--ls8h.la xn--a.example",
        ),
        (
            "hxxp://xn--ls8h[.]la and аpple(dot)com, ^xn\\-\\-a\\.example$",
            "xn--ls8h.la аpple.com xn--a.example",
        ),
        (
            "||*.xn--ls8h.la^ -xn--a.example _xn--b.example_ «ü.example»",
            "xn--ls8h.la xn--a.example xn--b.example ü.example",
        ),
        (
            "See→ \u{200E}ü.example\u{200E}... or (i❤.ws), →ä.example™ │ö.example│",
            "ü.example i❤.ws ä.example ö.example",
        ),
        (
            "pay–pal.com a\u{200D}b.example xn--a..example xn--p1ai",
            "pay–pal.com a\u{200D}b.example xn--a..example xn--p1ai",
        ),
        (
            "请访问xn--fiqs8s.example了解 http://例え。テスト/ 例子。com 例子.中国是",
            "xn--fiqs8s.example 例え。テスト 例子。com 例子.中国",
        ),
        (
            "http://paypal․com/ http://a.com／b.example http://a.com、b.com",
            "paypal․com a.com／b.example",
        ),
        (
            "query: a\\226\\128\\148b.example xn--tda\\032x.example ü..example",
            "a—b.example xn--tda x.example ü..example",
        ),
        ("GET /f/%C3%9Cbersicht.ods résumé.tar.gz Danke.👍 ☃.newtld", "☃.newtld"),
        (
            "-ü.example http://ü.de。☃.example ü.de\\032☃.example",
            "ü.example ü.de。☃.example ü.de ☃.example",
        ),
        ("from: ops\nxn--ls8h.la: 192.0.2.1", "xn--ls8h.la"),
        ("Content-Type: text/html; charset=utf-16\n\nxn--ls8h.la", "xn--ls8h.la"),
        (
            "Content-Type: image/png\nContent-Transfer-Encoding: base64\n\nAAAA\nby xn--ls8h.la",
            "xn--ls8h.la",
        ),
        ("http://bücher/ Zoë <z@ü.example>", "bücher ü.example"),
        ("Grüße, z.B. u.ä. 3,5 °C für 2.50€ -- café.txt, grep xn-- log; a--b 100%d", ""),
        ("今日は晴れ。明日は雨。 example.comを参照 Ünd...so", ""),
    ] {
        let ran = scan(text);
        assert_eq!((&ran.column("input").join(" ")[..], &ran.err[..]), (expected, ""), "{text}");
    }
}

#[test]
fn each_name_is_listed_once_with_its_count_and_first_place() {
    let log = "a\nq xn--ls8h.la q\nq bücher.example 💩.LA\nq XN--LS8H.la. xn--80ak6aa92e.com\n";
    for file in saved_forms(log) {
        let ran = run(&["scan", "--json", "--policy", POLICY], file);
        assert_eq!(ran.column("input"), ["xn--ls8h.la", "xn--80ak6aa92e.com"]);
        assert_eq!(
            [ran.column("rule"), ran.column("count")],
            [["disallowed", "look-alike"], ["3", "1"]]
        );
        assert!(
            ran.status == 1 && ran.err.starts_with("5 IDNs found, 3 distinct, 1 passed, 2 failed")
        );
    }
    assert_eq!(scan(log).column("line"), ["2", "3", "4"]);
    assert_eq!(scan(log.replace('\n', "\r")).column("line"), ["2", "3", "4"]);
    assert_eq!(run(&["scan"], "Bücher.example a.example").status, 0);
}

#[test]
fn no_name_is_lost_between_chunks_or_threads() {
    for gap in ["\r\n", " ", "\",\"", "|"] {
        let text: String = (0..120_000).map(|n| format!("ü{}.example{gap}", n % 50_000)).collect();
        let [one, many] =
            ["1", "3"].map(|jobs| run(&["scan", "--json", "--all", "-j", jobs], &text));
        assert!(one.out == many.out && one.err.starts_with("120000 IDNs found, 50000 distinct"));
        assert_eq!(one.json()[49_999]["line"], if gap == "\r\n" { 50_000 } else { 1 });
    }
}

#[test]
fn mail_is_decoded_and_keeps_its_line_numbers() {
    let html = format!("{} <a href=\"http://xn--ls8h.la/\">", "x".repeat(35));
    let base64 = BASE64_MIME.encode(html.as_bytes()).replace('\r', "");
    let mail = format!(
        "From a@a.example Fri Dec 25 02:31:01 2026\nSubject: =?iso-8859-1?q?b=FCcher?=\n =?utf-8?b?LmV4YW1wbGU=?=\n\
         Content-Type: multipart/mixed;\n boundary=\"b\"\n\n--b\nContent-Type: text/plain; charset=koi8-r\n\
         Content-Transfer-Encoding: quoted-printable\n\nsee =D1=\n=C4.example or=\n xn--a.ex=\nample\n\
         --b\nContent-Type: message/rfc822\n\nContent-Transfer-Encoding: BASE64\n\n{base64}\
         --b\nContent-Type: image/png\nContent-Transfer-Encoding: base64\n\n/w8A\n--b--\n\n\
         From b@a.example Fri Dec 25 02:31:02 2026\nFrom: z@ä.example\n"
    );
    for mail in [mail.replace('\n', "\r\n"), mail.clone()] {
        let ran = scan(mail);
        let names = ["bücher.example", "яд.example", "xn--a.example", "xn--ls8h.la", "ä.example"];
        assert_eq!((ran.column("input"), &ran.err[..]), (names.map(String::from).into(), ""));
        assert_eq!(ran.column("line"), ["2", "11", "11", "20", "30"]);
    }
    assert!(
        scan(mail.replace("image/png", "application/zip")).err.contains("attachment is no text")
    );
}

#[test]
fn what_may_hide_a_name_is_warned_of() {
    for (text, cause) in [
        (&b"a\nfile-xn--ls8h.la\n"[..], ":2: warning: xn-- stands inside a word"),
        (b"xn--<b>ls8h</b>.la", "inside a word"),
        (b"some text\nand \0\x01 more", ":2: warning: this is no plain text"),
        (b"> Content-Transfer-Encoding: base64\n", "encoded"),
        (b"postfix: header Subject: =?utf-8?B?w7w=?=", "encoded"),
        ("$ORIGIN example.\n☃ NS a.\n".as_bytes(), "check --audit"),
        ("# a\n# b\ncafe\n☃\n".as_bytes(), "list of labels"),
        ("id,label\n1,☃\n".as_bytes(), "list of labels"),
        (b"Content-Type: text/plain; charset=utf-7\n\na", "character set is unknown"),
        (b"Content-Transfer-Encoding: base64\n\nAAAA\n-- a footer", "encoded"),
        ("Content-Transfer-Encoding: quoted-printable\n\n☃.exam=\nple".as_bytes(), "encoded"),
        (
            &[&utf16("\u{FEFF}a\n", u16::to_le_bytes)[..], b"a XN--ls8h.la\n"].concat(),
            "part of it is ASCII",
        ),
        (
            &[&utf16("\u{FEFF}a\n", u16::to_le_bytes)[..], "q ☃.la\n".as_bytes()].concat(),
            "part of it is ASCII",
        ),
        (
            &[&utf16("\u{FEFF}a\n", u16::to_be_bytes)[..], b"a %C3%BC.la\n\0a"].concat(),
            "part of it is ASCII",
        ),
        (
            &[&b"\xFF\xFEok\n"[..], &utf16("q xn--ls8h.la\n", u16::to_le_bytes)].concat(),
            "part of it is ASCII",
        ),
        (b"\xFF\xFEa\0\n\0xn--a", "part of it is ASCII"),
        (format!("From: a\nTo: {}=?a?b?c?=", "=? ".repeat(300_000)).as_bytes(), "encoded"),
        (&b"a".repeat(3 << 20), "no space in it"),
    ] {
        assert!(scan(text).err.contains(cause), "{cause}");
    }
    for name in
        [&b"b\xFCcher.example"[..], b"a.\xF0\xF4", b"b%FCcher.example", b"b\\252cher.example"]
    {
        assert_eq!(scan([b"GET ", name].concat()).column("rule"), ["utf8"]);
    }
    assert_eq!(run(&["scan", "--encoding", "latin1"], b"GET b\xFCcher.example").status, 0);
}

#[test]
fn utf16_whose_bytes_could_be_ascii_gets_no_warning() {
    // In the first line every byte is ASCII, and one is a dot. The second has the byte of LF.
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let ran = scan(utf16("\u{FEFF}中央电大学\n帮上\nありがとうございます\r\n", order));
        assert!(!ran.err.contains("UTF-16"), "{}", ran.err);
    }
}

#[test]
fn a_block_list_holds_only_what_a_server_can_load() {
    let long = format!("xn--a.{0}.{0}.{0}.example", "a".repeat(63));
    let log =
        format!("💩.LA bücher.example xn--a.rpz-ip xn--a..example xn--a.{} {long}", "a".repeat(64));
    let print = |format| run(&["scan", "--quiet", "--print", format], &log);
    let dnsmasq = print("dnsmasq");
    assert_eq!(
        dnsmasq.out,
        format!("address=/xn--ls8h.la/\naddress=/xn--a.rpz-ip/\naddress=/{long}/\n")
    );
    assert_eq!((dnsmasq.status, dnsmasq.err.matches("cannot hold it").count()), (1, 2));
    assert!(print("hosts").out.starts_with("0.0.0.0 xn--ls8h.la # disallowed\n:: xn--ls8h.la #"));
    assert!(
        print("rpz").out.ends_with("\nxn--ls8h.la CNAME . ; disallowed\n*.xn--ls8h.la CNAME .\n")
    );
    for format in ["hosts", "dnsmasq", "rpz"] {
        assert!(on_file(&["check", "--file"], print(format).out).out.contains("xn--ls8h.la"));
    }
}

#[test]
fn a_name_between_spaces_is_read_as_it_is_between_marks() {
    let rng = &mut fastrand::Rng::with_seed(5890);
    let parts = ["xn--", "XN--", "a", "n", "-", ".", ".", "1", "_", "xn--tda"];
    let word = |_| (0..rng.usize(1..7)).map(|_| rng.choice(parts).unwrap()).collect::<String>();
    let words: Vec<_> = (0..5000).map(word).collect();
    let [bare, marked] = ["\n", "'\n"].map(|end| scan(words.join(end)));
    assert!(bare.json().len() > 500 && bare.out == marked.out && bare.err == marked.err);
}

#[test]
fn a_word_that_stands_whole_is_one_name_whatever_it_holds() {
    for name in [
        "hallã¶chen.example",
        "hallã¶chen.newtld",
        "www.a»b„c.com.ua",
        "•www.example.ch",
        "“www.example.ru",
        "xn—80aafeg3bveo.dp.ua",
        "ふじさんのおみやげのおみせid.example.com",
        "ดูการ์ตูนออนไลน์ฟรีhd.example.com",
        "エアコン・・比較.net",
    ] {
        for place in
            ["query[A] {} from ::1", "{}.", "q=\"{}\"", "('{}')", "http://{}/a", "{}:443", "<{}>"]
        {
            assert_eq!(scan(place.replace("{}", name)).column("input"), [name], "{place}");
        }
    }
    for text in [
        "hallã¶chen.example: down",
        "a;hallã¶chen.example;b",
        "hallã¶chen.example/A/IN",
        "«hallã¶chen.example»",
        "„hallã¶chen.example“.",
        "“hallã¶chen.example is down”",
    ] {
        assert_eq!(scan(text).column("input"), ["hallã¶chen.example"], "{text}");
    }
    for text in [
        "→self.value",
        "→example.com: down",
        "“example.com/a”",
        "“example.com is down”",
        "«example.com»",
        "詳しくは、example.com を",
        "l’example.com",
    ] {
        assert_eq!(scan(text).out, "", "{text}");
    }
}

#[test]
fn a_doubtful_word_fails_only_if_it_imitates_a_protected_name() {
    for place in [
        "IP 192.0.2.1.5353 > {}.com.443: Flags",
        "/var/log/nginx/{}.com.access.log",
        "/var/log/nginx/access_{}.com.log",
        "GET http://a.example/my%20{}.pl",
        r"C:\\Users\\{}.pl",
        r"(C:\Users\new\t_{}.pl)",
        "☃.{}.com.443",
        "/srv/{}.com.a–b.zip",
        "file:///{}.com",
        "python3 {}.py",
        "{}.md",
        "{}.ZIP",
        "src/{}.rs:12:5",
        "{}.de@a.example",
        "{}._sip._udp.a.example",
        "<a href=\"{}.zip\">",
        "{}._ipp._tcp.a.example",
    ] {
        for arguments in [
            &["scan", "--json", "--policy"][..],
            &["check", "--json", "--format", "text", "--policy"],
        ] {
            let judge = |word| run(&[arguments, &[POLICY]].concat(), place.replace("{}", word));
            let (odd, imitation) = (judge("Отчет–Q3"), judge("äpple"));
            assert_eq!((odd.status, &odd.out[..]), (0, ""), "{place}");
            assert_eq!(judge("Äpple").status, 1, "{place}");
            assert_eq!(imitation.column("imitates"), ["apple.com"], "{place}");
            for ran in [odd, imitation] {
                assert!(ran.err.contains("failed; 1 doubtful word\n"), "{place}: {}", ran.err);
            }
        }
    }
}

#[test]
fn the_parts_of_a_word_are_not_counted_as_more_doubtful_words() {
    for arguments in [&["scan"][..], &["check", "--format", "text"]] {
        let ran = run(arguments, "ä¶ö.de ä¶ö.zip");
        assert!(ran.err.contains("1 failed; 1 doubtful word\n"), "{}", ran.err);
    }
}

#[test]
fn a_host_or_an_a_label_is_a_name_even_where_a_word_would_be_doubtful() {
    for (text, name) in [
        ("http://☃.zip/", "☃.zip"),
        ("me@☃.md", "☃.md"),
        ("☃.py:443", "☃.py"),
        ("/srv/xn--n3h.zip", "xn--n3h.zip"),
        ("xn--n3h.com.443:", "xn--n3h.com"),
        ("Büro._ipp._tcp.xn--n3h.example", "xn--n3h.example"),
        ("☃.pl", "☃.pl"),
        (r"error:\n☃.pl", "☃.pl"),
        ("☃.rs", "☃.rs"),
    ] {
        assert_eq!(run(&["scan", "--json"], text).column("input"), [name], "{text}");
    }
}

#[test]
fn a_block_list_starts_at_the_label_at_fault() {
    let log = "www.äpple.com mail.äpple.com ☃.www.äpple.com a.☃.b.example a.xn--a";
    let print = |syntax| run(&["scan", "-q", "--policy", POLICY, "--print", syntax], log).out;
    let blocked = "address=/xn--pple-koa.com/\naddress=/xn--n3h.b.example/\naddress=/xn--a/\n";
    assert_eq!(print("dnsmasq"), blocked);
    assert_eq!(print("rpz").matches("\n*.xn--pple-koa.com CNAME .\n").count(), 1);
    assert!(print("hosts").contains("\n:: mail.xn--pple-koa.com # look-alike\n"));
}

#[test]
fn a_query_cannot_steer_a_block_list() {
    let print =
        |log| under("enable any-idn\nallow a.я.рф", &["scan", "-q", "--print=dnsmasq"], log);
    assert_eq!(print("☃.рус").out, "address=/xn--n3h.xn--p1acf/\n");
    // No name that the policy allows may lie below one that is blocked.
    assert_eq!(
        print("www.b.рф www.b.я.рф я.рф").out,
        "address=/b.xn--p1ai/\naddress=/b.xn--41a.xn--p1ai/\n"
    );
    let ran = print(r"xn--a\047a.example");
    assert!(ran.out.is_empty() && ran.err.contains("cannot hold it"), "{}", ran.out);
}

#[test]
fn a_spelling_that_passes_does_not_hide_one_that_fails() {
    // Since Unicode 16, U+1CCD6 is mapped to `a`.
    let ran = under("unicode-version 15.0.0", &["scan", "--json"], "üa.de ü\u{1CCD6}.de");
    assert_eq!(ran.column("input"), ["ü\u{1CCD6}.de"]);
}

#[test]
fn each_file_has_its_own_places_and_warnings() {
    let files = ["☃.la a-xn--a\n", "", "\n☃.la ☃.de a-xn--a\n"].map(|text| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        file
    });
    let paths = files.each_ref().map(|file| file.path().to_str().unwrap());
    let ran = run(&[&["scan", "--json"], &paths[..]].concat(), "");
    assert_eq!([ran.column("file"), ran.column("line")], [[paths[0], paths[2]], ["1", "2"]]);
    assert_eq!(ran.err.matches("inside a word").count(), 2);
}

#[test]
fn a_stream_reports_each_name_before_the_next_line_is_sent() {
    let mut child = command(&["scan", "--stream", "--json", "--jobs", "2"]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut reports = BufReader::new(child.stdout.take().unwrap()).lines();
    for (sent, line, text) in [
        ("q ☃.la from a\n", 1, "q ☃.la from a"),
        ("q xn--n3h.la ü.de\nq xn--a.de b\n", 3, "q xn--a.de b"),
    ] {
        stdin.write_all(sent.as_bytes()).unwrap();
        let report: serde_json::Value = reports.next().unwrap().unwrap().parse().unwrap();
        assert_eq!((&report["line"], &report["text"]), (&line.into(), &text.into()));
    }
    drop(stdin);
    assert!(reports.next().is_none() && child.wait().unwrap().code() == Some(1));
}

#[test]
fn ascii_names_are_judged_if_the_policy_asks_for_that() {
    let log = "a.b 192.0.2.1 self.value a.example http://www.paypa1.com/ /log/paypa1.net.log \
               (6)paypa1(2)de(0) paypa1[dot]fr paypa1%2Eit";
    let judge = |rule| under(&format!("protect paypal.com\n{rule}"), &["scan", "--json"], log);
    let ran = judge("enable ascii-look-alike");
    assert_eq!(
        ran.column("input"),
        ["www.paypa1.com", "paypa1.net", "paypa1.de", "paypa1.fr", "paypa1.it"]
    );
    assert!(ran.err.starts_with("6 names found, 6 distinct, 1 passed, 5 failed"), "{}", ran.err);
    assert_eq!(judge("").status, 0);
}

#[test]
fn only_a_list_of_labels_is_called_one() {
    let manual = ".TH LS 1\n.SH 名前\nls\n.TP\n\\fB\\-a\\fR\n一覧を表示する。\n.TP\n著者\n";
    let png = b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\x01\n\xC3\xA9\xF0\n\x7F\x02\n";
    for file in [manual.as_bytes(), png] {
        assert!(!scan(file).err.contains("list of labels"));
    }
}

#[test]
fn warnings_of_one_kind_are_capped() {
    let names: String = (0..130).map(|n| format!("xn--a..a{n}.example /srv/ü{n}.de\n")).collect();
    for (arguments, rest) in [
        (["scan", "--print=rpz"], "30 more names are left out"),
        (["to-ascii", "--rewrite"], "30 more words stay"),
    ] {
        let ran = run(&arguments, &names);
        assert!(ran.err.matches("warning").count() == 101 && ran.err.contains(rest), "{}", ran.err);
    }
}
