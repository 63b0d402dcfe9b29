//! The log line. It is written by hand, since `core::fmt` has paths that panic.

use idnaprops::Labels;
use idnaprops::limits::{MAX_NAME_OCTETS, MAX_WIRE_OCTETS};

use crate::finding::Offence;

/// A longer address is cut short. IPv6 with a scope and a port fits.
const MAX_CLIENT_BYTES: usize = 80;

/// No line is longer: an escape takes four bytes, and the fixed parts take under 128.
pub const LOG_LINE_BYTES: usize = 128 + 4 * (MAX_CLIENT_BYTES + MAX_WIRE_OCTETS) + MAX_NAME_OCTETS;

/// What a log line says. It comes out as printable ASCII, whatever a client sent.
#[derive(Clone, Copy, Debug)]
pub struct LogLine<'a> {
    /// The rule.
    pub offence: Offence,
    /// What [`crate::Guard::record`] returned.
    pub total: u64,
    /// The code point at fault, or 0.
    pub code_point: u32,
    /// The client's address as text. It may be empty.
    pub client: &'a [u8],
    /// The ASCII form of the name that is imitated. It may be empty.
    pub imitates: &'a [u8],
    /// The wire name. If it is malformed, the line has its first bytes as if they were one label.
    pub name: &'a [u8],
}

impl LogLine<'_> {
    /// Gives `put` each byte of the line, which has no line end.
    pub fn write(&self, put: impl FnMut(u8)) {
        let mut out = Writer(put);
        out.text(match self.offence {
            Offence::Invalid(_) => "invalid IDN: total=",
            Offence::Deceptive(_) => "deceptive IDN: total=",
        });
        out.number::<10>(self.total, 1);
        out.text(" rule=");
        out.text(self.offence.name());
        if self.code_point != 0 {
            out.text(" code-point=U+");
            out.number::<16>(self.code_point.into(), 4);
        }
        if !self.client.is_empty() {
            out.text(" client=");
            out.escaped(self.client.iter().take(MAX_CLIENT_BYTES), b".:[]%#@");
        }
        if !self.imitates.is_empty() {
            out.text(" imitates=");
            out.escaped(self.imitates.iter().take(MAX_NAME_OCTETS), b".");
        }
        // The name comes last, because a server may cut a long line short.
        out.text(" name=");
        match Labels::of_wire(self.name) {
            Ok(_) if self.name == [0] => out.text("."),
            Ok(labels) => labels.for_each(|label| {
                out.escaped(label.bytes.iter(), b"*/");
                out.text(".");
            }),
            Err(_) => out.escaped(self.name.iter().take(MAX_WIRE_OCTETS), b""),
        }
    }
}

struct Writer<F>(F);

impl<F: FnMut(u8)> Writer<F> {
    fn text(&mut self, text: &str) {
        text.bytes().for_each(&mut self.0);
    }

    fn number<const BASE: u64>(&mut self, value: u64, min_digits: u32) {
        if value >= BASE || min_digits > 1 {
            self.number::<BASE>(value / BASE, min_digits.saturating_sub(1));
        }
        self.0(b"0123456789ABCDEF"[(value % BASE) as usize]);
    }

    /// Writes what is not part of a host name, or in `plain`, as `\DDD` (RFC 1035 section 5.1).
    fn escaped<'a>(&mut self, octets: impl Iterator<Item = &'a u8>, plain: &[u8]) {
        for &octet in octets {
            if octet.is_ascii_alphanumeric() || b"-_".iter().chain(plain).any(|&it| it == octet) {
                self.0(octet);
            } else {
                self.text("\\");
                self.number::<10>(octet.into(), 3);
            }
        }
    }
}
