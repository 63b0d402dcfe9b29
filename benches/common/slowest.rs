//! The costliest wire names that we know: some constructed, and the worst that `make slow-names`
//! has found.

use idnaprops::limits::{MAX_LABEL_OCTETS, MAX_NAME_OCTETS};

/// Which profiles refuse a name.
#[derive(Clone, Copy, PartialEq)]
pub enum RefusedBy {
    None,
    /// Those that take only host names.
    Strict,
    All,
}

/// Each name's title, who refuses it, and its text.
pub fn names() -> Vec<(String, RefusedBy, String)> {
    let found = found().map(|(title, refused_by, name)| {
        (format!("Slow wire name, as found: {title}"), refused_by, name)
    });
    built().into_iter().chain(found).collect()
}

/// The search's worst of each class, with what does not matter made plain.
fn found() -> [(&'static str, RefusedBy, String); 9] {
    use RefusedBy::*;
    // A small byte within a label, at either end, spoils both guesses at the length bytes.
    let hard_to_frame = format!(".\x01{}.\x14", ".a".repeat(120));
    [
        ("two letters", None, "ru".to_owned()),
        ("two hyphens in a tiny label", None, "x--a".to_owned()),
        ("16 labels of one letter", None, ["a"; 16].join(".")),
        (
            "a label of 45 among tiny ones",
            None,
            format!("{}{}{}", "a.".repeat(6), "a".repeat(45), ".a".repeat(5)),
        ),
        ("lone Hangul vowels", None, ["xn--comb-bxraaaaaaaaaaaaaaaaaaa4r"; 7].join(".")),
        ("Persian digits beside Latin", None, ["xn--aa-jbe"; 23].join(".")),
        (
            "a long label of Greek numeral signs",
            None,
            filled(63, || "͵͵͵͵͵͵͵͵͵α".chars().cycle().map(u32::from)),
        ),
        ("a bad first A-label", All, format!("xn--1-{hard_to_frame}")),
        ("a first label that is no host name", Strict, format!("_{hard_to_frame}")),
    ]
}

/// Each fills the 255 octets.
fn built() -> Vec<(String, RefusedBy, String)> {
    let cycle = |head: &'static str, body: &'static str| {
        move || head.chars().chain(body.chars().cycle()).map(u32::from)
    };
    let valid = [
        ("many tiny labels", filled(1, cycle("", "ü"))),
        ("many tiny right-to-left labels", filled(3, cycle("", "ب\u{200C}ب"))),
        ("long labels", filled(63, cycle("", "яа"))),
        ("joiners", filled(63, cycle("", "ب\u{200C}"))),
        ("joiners among marks", filled(63, cycle("", "ب\u{64E}\u{200C}\u{64E}"))),
        ("marks that might compose", filled(63, cycle("", "ǭ\u{301}"))),
        ("tiny labels that might compose", filled(2, cycle("", "ǭ\u{301}"))),
    ];
    let with_a_fault = valid.clone().map(|(title, name)| {
        let start = &name[..name[..MAX_NAME_OCTETS - 7].rfind('.').unwrap_or(0)];
        (
            format!("Slow wire name: {title}, then a fault"),
            RefusedBy::All,
            format!("{start}.xn--a-"),
        )
    });
    let valid =
        valid.map(|(title, name)| (format!("Slow wire name: {title}"), RefusedBy::None, name));
    valid.into_iter().chain(with_a_fault).collect()
}

/// As many labels as fit, each the longest valid start of `text` with at most `limit` code points.
fn filled<I: Iterator<Item = u32>>(limit: usize, text: impl Fn() -> I) -> String {
    let mut name = String::new();
    loop {
        let room = MAX_LABEL_OCTETS.min(MAX_NAME_OCTETS.saturating_sub(name.len()));
        let label = (1..=limit).rev().find_map(|len| {
            let label: String = text().take(len).filter_map(char::from_u32).collect();
            let mut out = [0; MAX_LABEL_OCTETS];
            let len = idnaprops::to_ascii(label.as_bytes(), &mut out, &Default::default()).ok()?;
            (len <= room).then(|| String::from_utf8_lossy(&out[..len]).into_owned())
        });
        match label {
            Some(label) => name += &(label + "."),
            None => break,
        }
    }
    name.pop();
    // An ASCII label takes up what is left.
    match (MAX_NAME_OCTETS - name.len()).checked_sub(1) {
        Some(len @ 1..) => format!("{}.{name}", "a".repeat(len)),
        _ => name,
    }
}
