//! The names in one line of a list. Public lists mix several shapes of line, so each line is read
//! by its own shape. Nothing here allocates.

use crate::url::{self, Host};
use crate::word::{
    before, is_address, is_dotted_name, is_plain, last, starts_in_any_case, without_wildcard,
};

/// The kind of list that a line is in. It only settles a line that could have two shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Any mix of shapes.
    Mixed,
    /// A hosts file, in which every word after an address is a name.
    Hosts,
    /// Filter rules, which need no `||` or `^` to be recognised.
    Filter,
    /// The Public Suffix List, in which a rule ends at the first space.
    Suffixes,
    /// URLs, of which one may start with `//`.
    Urls,
}

/// What a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One name, perhaps with a comment after it. It keeps any wildcard: `*.a.example`.
    Plain,
    /// A number and a name: `1,a.example`.
    Ranked,
    /// A comment, which gives no name.
    Comment,
    /// `0.0.0.0 a.example b.example`.
    Hosts,
    /// `||a.example^`.
    Filter,
    /// A setting of dnsmasq or Unbound: `address=/a.example/`.
    Setting,
    /// `https://a.example/b`. Its host keeps any percent escapes.
    Url,
    /// A mail address, or a URL without its scheme.
    Address,
    /// None of these. It gives no name.
    Unknown,
}

/// Takes each name of a line, as a part of that line.
type Take<'t, 'a> = &'t mut dyn FnMut(&'a [u8]);

/// Whether a line, or the rest of one, is a comment: it starts with `#`, `!`, `;` or `//`.
pub fn is_comment(text: &[u8]) -> bool {
    // A list that was copied from Markdown keeps its fence, and Adblock Plus has a title line.
    matches!(text, [b'#' | b'!' | b';', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..])
        || text.starts_with(b"[Adblock")
}

/// The shape of a line that is trimmed and not empty.
pub fn shape(line: &[u8]) -> Shape {
    split(line, Dialect::Mixed, &mut |_| {})
}

/// Calls `take` for each name in `line`, in order. The line is trimmed and not empty.
///
/// ```
/// use idnaprops_text::list::{Dialect, Shape, split};
///
/// let mut names = Vec::new();
/// let shape = split(b"0.0.0.0 a.example # ads", Dialect::Mixed, &mut |name| names.push(name));
/// assert_eq!((shape, names), (Shape::Hosts, vec![&b"a.example"[..]]));
/// ```
pub fn split<'a>(line: &'a [u8], dialect: Dialect, take: Take<'_, 'a>) -> Shape {
    let first = before(line, b" \t");
    let rest = line[first.len()..].trim_ascii_start();
    let is_alone = rest.is_empty() || dialect == Dialect::Suffixes || is_comment(rest);
    match line {
        // An exception of the Public Suffix List, which elsewhere starts a comment.
        [b'!', name @ ..] if dialect != Dialect::Filter && is_dotted_name(name) => {
            take(name);
            return Shape::Plain;
        }
        [b'/', b'/', ..] if dialect == Dialect::Urls && rest.is_empty() => {}
        _ if is_comment(line) => return Shape::Comment,
        _ => {}
    }
    // Block lists also write the address as a bare 0.
    if !is_alone && (is_address(first) || first == b"0") {
        let words = before(rest, b"#").split(u8::is_ascii_whitespace).filter(|it| !it.is_empty());
        let hosts = words.take_while(|word| !is_comment(word));
        if dialect != Dialect::Hosts && !hosts.clone().all(|it| is_plain(it) || is_address(it)) {
            return Shape::Unknown;
        }
        hosts.for_each(|host| add(host, take));
        Shape::Hosts
    } else if is_alone && is_plain(first) {
        take(first.strip_prefix(b".").filter(|name| !name.is_empty()).unwrap_or(first));
        Shape::Plain
    } else if let Some(name) = ranked(line) {
        add(name, take);
        Shape::Ranked
    } else if setting(line, take) {
        Shape::Setting
    } else if filter(line, dialect, take) {
        Shape::Filter
    } else if let Some(host) = url::host(if is_alone { first } else { line }) {
        add(host.name, take);
        if host.has_slashes { Shape::Url } else { Shape::Address }
    } else {
        Shape::Unknown
    }
}

fn add<'a>(name: &'a [u8], take: Take<'_, 'a>) {
    let name = without_wildcard(name);
    if !name.is_empty() && !is_address(name) {
        take(name);
    }
}

/// The name in a line of exactly two columns, of which the first is a number.
fn ranked(line: &[u8]) -> Option<&[u8]> {
    fn unquoted(cell: &[u8]) -> &[u8] {
        match cell.trim_ascii() {
            [b'"', inner @ .., b'"'] | inner => inner,
        }
    }
    let rank = before(line, b",;\t");
    let name = unquoted(before(line.get(rank.len() + 1..)?, b"#"));
    let is_number =
        matches!(unquoted(rank), digits @ [_, ..] if digits.iter().all(u8::is_ascii_digit));
    (is_number && is_dotted_name(name)).then_some(name)
}

/// Whether a word has a dot or an IDN label, and so is hardly anything but a name.
fn is_name(word: &[u8]) -> bool {
    let is_a_label = |label| starts_in_any_case(label, b"xn--");
    is_dotted_name(word) || !word.is_ascii() || word.split(|&it| it == b'.').any(is_a_label)
}

/// A line of dnsmasq, as `address=/a.example/b.example/0.0.0.0`, or of Unbound.
fn setting<'a>(line: &'a [u8], take: Take<'_, 'a>) -> bool {
    const WITH_NAMES: [&[u8]; 8] = [
        b"auth-zone",
        b"cname",
        b"domain",
        b"host-record",
        b"mx-host",
        b"ptr-record",
        b"srv-host",
        b"txt-record",
    ];
    let is_key = |byte: &&u8| byte.is_ascii_lowercase() || **byte == b'-';
    let (key, rest) = line.split_at(line.iter().take_while(is_key).count());
    let key = key.strip_prefix(b"--").unwrap_or(key);
    match rest.trim_ascii_start() {
        _ if key.is_empty() => return false,
        [b'=', value @ ..] => match value.trim_ascii_start() {
            // What follows the last slash is an address or a server.
            [b'/', value @ ..] | [b'"', b'/', value @ ..] => {
                let value = &value[..last(b'/', before(value, b" \t")).unwrap_or(0)];
                let is_setting_with_names = !key.ends_with(b"file") && !key.ends_with(b"dir");
                let parts = value.split(|&byte| byte == b'/').filter(|_| is_setting_with_names);
                parts.filter(|part| part != b"#").for_each(|name| add(name, take));
            }
            value if WITH_NAMES.contains(&key) => {
                let parts = before(value, b"#\"").split(|&it| it == b',').map(<[u8]>::trim_ascii);
                parts.filter(|part| is_name(part)).for_each(|name| add(name, take));
            }
            _ => {}
        },
        [b':', value @ ..] if key == b"local-zone" || key == b"local-data" => {
            let mut parts = value.split(|byte| b" \t\"'".contains(byte));
            parts.find(|part| !part.is_empty()).into_iter().for_each(|name| add(name, take));
        }
        [b':'] if key == b"server" => {}
        _ => return false,
    }
    true
}

/// A rule in the syntax of Adblock Plus and AdGuard.
fn filter<'a>(line: &'a [u8], dialect: Dialect, take: Take<'_, 'a>) -> bool {
    // A rule for parts of pages starts with the sites that it holds for.
    let sites = before(line, b"#$");
    let marks: [&[u8]; 7] = [b"##", b"#@", b"#?#", b"#$#", b"#$?#", b"#%#", b"$$"];
    if marks.iter().any(|mark| line[sites.len()..].starts_with(mark)) && !sites.contains(&b'/') {
        sites.split(|&byte| byte == b',').for_each(|site| add(site.trim_ascii(), take));
        return true;
    }
    let rule = line.strip_prefix(b"@@").unwrap_or(line);
    let (pattern, options) = rule.split_at(last(b'$', rule).unwrap_or(rule.len()));
    let anchored = pattern.strip_prefix(b"||").or_else(|| pattern.strip_prefix(b"://"));
    let anchored = anchored.or_else(|| pattern.strip_prefix(b"|"));
    let start = anchored.unwrap_or(pattern);
    let bare = before(start, b"^/:|?$#").trim_ascii();
    let host = match url::host(before(start, b"^|")) {
        Some(Host { name, has_slashes: true }) => Some(name),
        _ => (anchored.is_some() || (is_plain(bare) && is_name(bare))).then_some(bare),
    };
    let is_marked = anchored.is_some()
        || rule.len() < line.len()
        || (host.is_some() && is_plain(bare) && matches!(rule.get(bare.len()), Some(b'^' | b'$')));
    // A table that is drawn in text starts its lines with a bar too.
    if dialect != Dialect::Filter && (!is_marked || line.starts_with(b"| ")) {
        return false;
    }
    host.into_iter().for_each(|host| add(host, take));
    for option in options.get(1..).unwrap_or_default().split(|&byte| byte == b',') {
        let key = before(option, b"=");
        if [&b"domain"[..], b"denyallow", b"from", b"to"].contains(&key) {
            let sites = option.get(key.len() + 1..).unwrap_or_default().split(|&it| it == b'|');
            sites.filter(|site| !site.starts_with(b"/")).for_each(|site| add(site, take));
        }
    }
    true
}
