//! Converting the names inside a text or a zone.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use crate::common::saving::{gzip, utf16};
use crate::common::{command, on_file, run};

const UNICODE: &str =
    "Zoë: <a href=\"http://WWW.bücher.example/ü\">z@例え.テスト</a>.\r\n\tя.рф\rlast";
const ASCII: &str = "Zoë: <a href=\"http://WWW.xn--bcher-kva.example/ü\">z@xn--r8jz45g.xn--zckzah</a>.\r\n\txn--41a.xn--p1ai\rlast";

/// The file after a run in place, and the run's status.
fn in_place(arguments: &[&str], content: &[u8]) -> (Vec<u8>, i32) {
    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&path, content).unwrap();
    fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink(&path, &link).unwrap();
    let ran = run(&[arguments, &["--in-place", link.to_str().unwrap()]].concat(), "");
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(
        link.is_symlink() && ran.out.is_empty() && folder.path().read_dir().unwrap().count() == 2
    );
    (fs::read(path).unwrap(), ran.status)
}

#[test]
fn only_the_names_change_in_any_encoding() {
    let savings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.repeat(5000).replace("lastZ", "last Z").into(),
        |text| [b"\xEF\xBB\xBF", text.as_bytes(), b" \xFF\xFC"].concat(),
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| format!("\x1B[1m\x0C{text}").into(),
    ];
    for save in savings {
        assert!(in_place(&["to-ascii"], &save(UNICODE)) == (save(ASCII), 0));
        assert!(in_place(&["to-unicode"], &save(ASCII)) == (save(UNICODE), 0));
    }
    assert_eq!(run(&["to-ascii", "--rewrite"], gzip(UNICODE.as_bytes())).out, ASCII);
    let latin1 = ["to-unicode", "--encoding", "latin1"];
    assert_eq!(
        in_place(&latin1, b"\xE9 xn--tda.de xn--p1ai"),
        (b"\xE9 \xFC.de xn--p1ai".into(), 1)
    );
}

#[test]
fn escapes_go_with_the_label_that_they_spell() {
    let text =
        r#"{"a":"\u00e4\n\u00fc.ex\u0061mple"} //%C3%BC.example/%C3%BC &uuml;.example&amp; ü[.]de"#;
    let expected = r#"{"a":"\u00e4\nxn--tda.ex\u0061mple"} //xn--tda.example/%C3%BC xn--tda.example&amp; xn--tda[.]de"#;
    assert_eq!(run(&["to-ascii", "--rewrite"], text).out, expected);
    assert_eq!(
        run(&["to-ascii", "--rewrite", "--map"], "(http://Ü。de/)").out,
        "(http://xn--tda.de/)"
    );
}

#[test]
fn a_name_that_fails_or_is_in_doubt_stays_and_is_reported() {
    let text = "ü.de\n☃.ü.de xn--a.xn--tda.de\n";
    for (command, first) in [("to-ascii", "xn--tda.de"), ("to-unicode", "ü.de")] {
        let ran = run(&[command, "--rewrite"], text);
        assert_eq!((ran.out, ran.status), (text.replacen("ü.de", first, 1), 1));
        assert_eq!(ran.err.matches("<stdin>:2: ").count(), 2, "{}", ran.err);
    }
    for text in [
        "jürgen.meier@a.example",
        "/srv/bücher.de",
        "résumé.zip",
        "bücher.de.443",
        "dafür.Das",
        "jörg.de+x@a.example",
        "obj.größe",
        r"\\host\tür.example",
        "(2)ü(2)de(0)",
        "请访问a.com",
        "请访问ü.com",
    ] {
        let ran = run(&["to-ascii", "--rewrite"], text);
        assert!(ran.out == text && ran.err.matches("stays as it is").count() == 1, "{text}");
    }
    let ran = on_file(&["to-ascii", "--rewrite"], "résumé.zip café.txt ü.de");
    assert!(ran.err.ends_with("1 read, 1 passed, 0 failed; 2 doubtful words\n"), "{}", ran.err);
}

#[test]
fn a_zone_has_its_relative_names_converted_too() {
    let zone = |[books, city]: [&str; 2]| {
        let records = format!(
            "{books}\t60 IN MX ( 10 ; Zoë\r\n  {city} )\n*.{books} TXT \"bücher\"\n SRV 0 0 1 {city}.\n\
             $GENERATE 1-2 a$.{books} CNAME {city}\n"
        );
        format!("$ORIGIN {city}.example.\n{}{books} A bad", records.repeat(2000))
    };
    let (unicode, ascii) = (zone(["bücher", "münchen"]), zone(["xn--bcher-kva", "xn--mnchen-3ya"]));
    assert!(run(&["to-ascii", "--rewrite", "--zone"], &unicode).out == ascii);
    assert!(run(&["to-ascii", "--rewrite"], &unicode).out == ascii);
    assert!(on_file(&["to-unicode", "--rewrite"], &ascii).out == unicode);
    let ran =
        run(&["to-ascii", "--rewrite", "--zone"], "a TXT \"ü.example\"\n$INCLUDE b\n☃ NS a\n");
    for part in [":1: warning: an IDN in a comment, a string", ":2: warning: an included", ":3: ☃"]
    {
        assert!(ran.status == 1 && ran.err.contains(part), "{part} in {}", ran.err);
    }
}

#[test]
fn a_zone_keeps_its_services_and_loses_the_escapes_of_its_idns() {
    for (before, after) in [
        (r"b\195\188cher CNAME \052.\303\274.", "xn--bcher-kva CNAME *.xn--tda."),
        ("büro._ipp._tcp.ü PTR a", "büro._ipp._tcp.xn--tda PTR a"),
        (
            "$ORIGIN _ipp._tcp.a.\nbüro SRV 0 0 1 ü.",
            "$ORIGIN _ipp._tcp.a.\nbüro SRV 0 0 1 xn--tda.",
        ),
        (r"a\.ü NS a", r"a\.ü NS a"),
    ] {
        let ran = run(&["to-ascii", "--rewrite", "--zone"], before);
        assert_eq!((&ran.out[..], ran.err.contains("warning")), (after, before == after));
    }
}

#[test]
fn what_a_conversion_would_break_or_miss_is_warned_of() {
    let mail = "Content-Transfer-Encoding: quoted-printable\n\nxn--tda.de\n";
    for (command, text) in
        [("to-unicode", mail), ("to-unicode", "root /www/xn--tda.de/"), ("to-ascii", "ü\nä\n")]
    {
        let ran = run(&[command, "--rewrite"], text);
        assert!(ran.out == text && ran.err.contains("warning"), "{text}");
    }
    assert_eq!(run(&["to-ascii", "--rewrite"], "address=/ü.de/").out, "address=/xn--tda.de/");
}

#[test]
fn a_file_that_cannot_be_copied_exactly_is_left_alone() {
    let broken = [&utf16("\u{FEFF}ü.de ", u16::to_le_bytes)[..], b"\x00\xD8a\0"].concat();
    let late_nul = format!("ü.de\n{}\0", "a\n".repeat(200_000));
    for file in [broken, gzip("ü.de".as_bytes()), late_nul.into()] {
        assert_eq!(in_place(&["to-ascii"], &file), (file, 2));
    }
    // A short binary file, such as a message of Protocol Buffers, may have only one such byte.
    for control in ['\x01', '\x08', '\x0F', '\x1A', '\x1F', '\x7F'] {
        let file = format!("\n{control}ü.de").into_bytes();
        assert_eq!(in_place(&["to-ascii"], &file), (file, 2));
    }
    assert_eq!(run(&["to-ascii", "--in-place"], "ü.de").status, 2);
    let gbk = b"\xA8\xB9.de";
    assert_eq!(in_place(&["to-ascii", "--encoding", "gbk"], gbk), (gbk.into(), 2));
}

#[test]
fn what_another_program_writes_meanwhile_is_not_lost() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = format!("ü.de\n{}", "☃.de\n".repeat(5000));
    fs::write(&file, &text).unwrap();
    let arguments = ["to-ascii", "--in-place", file.path().to_str().unwrap()];
    let mut child = command(&arguments).spawn().unwrap();
    // Its refusals fill the pipe, so it has started and cannot end until they are read.
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    fs::File::options().append(true).open(&file).unwrap().write_all(b"more").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.stderr.ends_with(b"another program wrote to it meanwhile\n"));
    assert!(fs::read_to_string(&file).unwrap() == text + "more");
}

#[test]
fn unicode_is_never_written_into_a_legacy_encoding_unasked() {
    let late = [&b"xn--tda.de\n"[..], &b"a\n".repeat(200_000), b"caf\xE9\n"].concat();
    let ends_in_one = [&b"xn--tda.de caf\xE9"[..], b"xn--tda. NS a. ; caf\xE9"];
    for file in [&b"caf\xE9 xn--tda.de\n"[..], b"xn--tda. NS a. ; caf\xE9\n", &late]
        .into_iter()
        .chain(ends_in_one)
    {
        assert!(in_place(&["to-unicode"], file) == (file.into(), 2));
        let ran = on_file(&["to-unicode", "--rewrite"], file);
        assert!(ran.status > 0 && ran.err.contains("not UTF-8"), "{}", ran.err);
        // Output that was printed before the byte was met cannot be taken back.
        assert_eq!(ran.out.contains('ü'), file == late || file == ends_in_one[1]);
    }
}

#[test]
fn a_file_is_replaced_only_if_it_changes_and_has_no_other_link() {
    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&path, "ü.de \0").unwrap();
    let convert = |command| run(&[command, "--in-place", path.to_str().unwrap()], "");
    let inode = path.metadata().unwrap().ino();
    assert_eq!((convert("to-unicode").status, path.metadata().unwrap().ino()), (0, inode));

    fs::write(&path, "ü.de").unwrap();
    fs::hard_link(&path, &link).unwrap();
    let ran = convert("to-ascii");
    assert!(ran.status == 2 && ran.err.contains("file: not replaced: it has other hard links"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "ü.de");
}

#[test]
fn nothing_is_replaced_unless_every_path_is_a_plain_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "ü.de").unwrap();
    let ran = run(&["to-ascii", "--in-place", file.path().to_str().unwrap(), "docs"], "");
    assert!(
        ran.status == 2 && ran.err.contains("docs: --in-place takes only plain"),
        "{}",
        ran.err
    );
    assert_eq!(fs::read_to_string(&file).unwrap(), "ü.de");
}

#[test]
fn output_that_goes_to_the_input_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "☃.de\n").unwrap();
    let path = file.path().to_str().unwrap();
    for arguments in
        [&["to-ascii", "--rewrite", path][..], &["check", "-f", path], &["scan", path], &["check"]]
    {
        let appended = fs::File::options().append(true).open(path).unwrap();
        let mut command = command(arguments);
        let output = command.stdin(file.reopen().unwrap()).stdout(appended).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains("also the output"));
        assert_eq!((output.status.code(), fs::read(path).unwrap()), (Some(2), "☃.de\n".into()));
    }
}

#[test]
fn only_a_stream_would_read_its_own_report_in_an_empty_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (option, status) in [("--all", 0), ("--stream", 2)] {
        let mut command = command(&["scan", option, file.path().to_str().unwrap()]);
        let output = command.stdout(file.reopen().unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(status));
    }
}
