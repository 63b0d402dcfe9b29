//! Counters, the log rate and the log line.

use idnaprops::Rule;
use idnaprops_guard::{Deception, LOG_LINE_BYTES, LogLine, Offence};

use crate::load;

const INVALID: Offence = Offence::Invalid(Rule::Disallowed);
const DECEPTIVE: Offence = Offence::Deceptive(Deception::LookAlike);

fn written(line: &LogLine<'_>) -> String {
    let mut text = String::new();
    line.write(|byte| text.push(byte.into()));
    text
}

#[test]
fn each_offence_has_its_own_counter() {
    assert!(Offence::all().map(Offence::index).eq(0..Offence::COUNT));
}

#[test]
fn the_rate_limits_lines_and_not_counts() {
    let guard = load("log-rate 2");
    let record = |(offence, now)| guard.record(offence, now).unwrap_or(0);
    assert_eq!([(INVALID, 500); 3].map(record), [1, 2, 0]);
    assert_eq!([(DECEPTIVE, 500), (INVALID, 501)].map(record), [1, 4]);
    // A thread that is late opens no new second, but a clock that is set back does.
    assert_eq!([(INVALID, 500), (INVALID, 500), (INVALID, 100)].map(record), [5, 0, 7]);
    assert_eq!([INVALID, DECEPTIVE].map(|offence| guard.count(offence)), [7, 1]);
    assert_eq!(load("log-rate 0").record(INVALID, 1), None);
}

/// The lines that a flood of 100 queries a second gets in ten seconds, and those of 20 other queries.
fn lines_beside(flood: impl Fn(u64) -> String, other: impl Fn(u64) -> String) -> (usize, usize) {
    let guard = load("protect paypal.com");
    let is_logged = |name: String, tick: u64| {
        let finding = guard.check_name(name.as_bytes()).unwrap_err();
        let fingerprint = guard.fingerprint(&finding, name.as_bytes());
        usize::from(
            guard.record_distinct(finding.offence, fingerprint, 5000 + tick / 100).is_some(),
        )
    };
    (0..1000).fold((0, 0), |(of_the_flood, of_others), tick| {
        let of_the_flood = of_the_flood + is_logged(flood(tick), tick);
        (of_the_flood, of_others + if tick % 50 == 49 { is_logged(other(tick), tick) } else { 0 })
    })
}

#[test]
fn a_flood_hides_no_other_finding() {
    let distinct = |tick| format!("páypal.site{tick}.com");
    assert_eq!(lines_beside(|_| "☃.com".into(), distinct), (50, 20));
    assert_eq!(lines_beside(|tick| format!("☃{tick}.com"), distinct), (100, 20));
    assert_eq!(lines_beside(|_| "páypal.com".into(), distinct), (50, 20));
    assert_eq!(lines_beside(|tick| format!("a{tick}.páypal.com"), distinct), (50, 20));
    assert_eq!(lines_beside(|tick| format!("páypal.a{}.com", tick % 6), distinct).1, 20);
    // Twenty clients that were sent the same link are all logged too.
    assert_eq!(lines_beside(|_| "páypal.com".into(), |_| "paypál.com".into()), (50, 20));
}

#[test]
fn a_repeat_is_new_again_after_a_minute_without_a_line() {
    let guard = load("log-rate 2");
    let lines =
        |now| [7, 9].map(|it| guard.record_distinct(DECEPTIVE, it << 20 | it, now).is_some());
    assert_eq!(
        [100, 101, 159, 160].map(lines),
        [[true, true], [true, false], [true, false], [true, true]]
    );
}

#[test]
fn threads_share_the_counts_and_the_rate_exactly() {
    let guard = load("log-rate 1000");
    let work = || (0..20_000).filter_map(|_| guard.record(DECEPTIVE, 7)).count();
    let lines: usize = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(work)).map(|thread| thread.join().unwrap()).iter().sum()
    });
    assert_eq!((lines, guard.count(DECEPTIVE)), (1000, 80_000));
}

#[test]
fn the_line_is_printable_and_bounded() {
    let name = b"\x08xn--s28h\x07example\0";
    let line = LogLine {
        offence: INVALID,
        total: 17,
        code_point: 0x1F60E,
        client: b"",
        imitates: b"",
        name,
    };
    assert_eq!(
        written(&line),
        "invalid IDN: total=17 rule=disallowed code-point=U+1F60E name=xn--s28h.example."
    );

    let (client, imitates, name) = (b"[2001:db8::1]:53 x=\n", b"a.com", b"\x04a.\n \0");
    let line = LogLine { offence: DECEPTIVE, code_point: 0xE1, client, imitates, name, ..line };
    assert_eq!(
        written(&line),
        r"deceptive IDN: total=17 rule=look-alike code-point=U+00E1 client=[2001:db8::1]:53\032x\061\010 imitates=a.com name=a\046\010\032."
    );

    let (client, imitates, name) = (&[0xFF; 999], &[b'a'; 999], &[0xFF; 999]);
    let longest = LogLine { total: u64::MAX, code_point: u32::MAX, client, imitates, name, ..line };
    assert!(
        Offence::all()
            .all(|offence| written(&LogLine { offence, ..longest }).len() <= LOG_LINE_BYTES)
    );
}
