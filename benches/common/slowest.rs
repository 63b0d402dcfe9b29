//! The costliest wire names that we know how to build. Each fills the 255 octets.

use idnaprops::limits::{MAX_LABEL_OCTETS, MAX_NAME_OCTETS};

/// Each name's title, whether it is valid, and its text.
pub fn names() -> Vec<(&'static str, bool, String)> {
    let cycle = |head: &'static str, body: &'static str| {
        move || head.chars().chain(body.chars().cycle()).map(u32::from)
    };
    let mut names = vec![
        ("many tiny labels", true, filled(1, cycle("", "ü"))),
        ("many tiny right-to-left labels", true, filled(3, cycle("", "ب\u{200C}ب"))),
        ("long labels", true, filled(63, cycle("", "яа"))),
        ("joiners", true, filled(63, cycle("", "ب\u{200C}"))),
        ("joiners among marks", true, filled(63, cycle("", "ب\u{64E}\u{200C}\u{64E}"))),
        ("marks that might compose", true, filled(63, cycle("", "ǭ\u{301}"))),
        ("tiny labels that might compose", true, filled(2, cycle("", "ǭ\u{301}"))),
    ];
    // The fault comes last, and is of a kind that the fast path would leave to the plain walk.
    for (title, _, name) in names.clone() {
        let start = &name[..name[..MAX_NAME_OCTETS - 7].rfind('.').unwrap_or(0)];
        names.push((format!("{title}, then a fault").leak(), false, format!("{start}.xn--a-")));
    }
    names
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
