//! The core against published data, which is read from the folder that IDNAPROPS_DATA names.

mod corpus;
mod normalization;
mod properties;
mod punycode;
#[path = "../support.rs"]
mod support;
mod uts46;

use std::path::PathBuf;

fn path(name: &str) -> PathBuf {
    let folder = std::env::var_os("IDNAPROPS_DATA").expect("set IDNAPROPS_DATA to the data folder");
    PathBuf::from(folder).join(name)
}

fn read(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The fields of each line of a file in the UCD's format.
fn records(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = text.lines().map(|line| line.split('#').next().unwrap().trim());
    lines.filter(|line| line.contains(';')).map(|line| line.split(';').map(str::trim).collect())
}

fn hex(digits: &str) -> u32 {
    u32::from_str_radix(digits, 16).unwrap_or_else(|_| panic!("{digits:?} is not hexadecimal"))
}

/// Reads `\uXXXX`, `\u{X}` and `\x{X}`. A surrogate comes out as the ill-formed UTF-8 for it.
fn unescape(text: &str) -> Vec<u8> {
    let mut parts = text.split('\\');
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        let (digits, rest) = match part[1..].strip_prefix('{') {
            Some(braced) => braced.split_once('}').unwrap(),
            None => part[1..].split_at(4),
        };
        match char::from_u32(hex(digits)) {
            Some(character) => bytes.extend(character.to_string().bytes()),
            None => bytes.extend([0xED, 0xA0, 0x80]),
        }
        bytes.extend(rest.bytes());
    }
    bytes
}
