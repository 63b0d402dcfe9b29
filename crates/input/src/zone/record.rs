//! What follows a record's owner: its time, class, type and data.

use domain::base::iana::{Class, Rtype};
use domain::base::scan::IterScanner;
use domain::rdata::{A, Aaaa, Mx, Ns, Srv};
use idnaprops_text::word::starts_in_any_case;

use super::entries::Word;
use super::name::{ascii, quoted};

/// Types that servers take and the library does not: one of RFC 1348, and vendors' own.
const OTHER_TYPES: [&[u8]; 6] = [b"NSAP-PTR", b"ALIAS", b"ANAME", b"LUA", b"WINS", b"WINSR"];

/// The class in which exports of Route 53 write its aliases.
const ROUTE_53: &[u8] = b"AWS";

/// A record without its owner.
pub(super) struct Record<'a> {
    /// As it is written.
    pub(super) type_name: &'a [u8],
    /// The type, if the library knows it.
    pub(super) rtype: Option<Rtype>,
    pub(super) data: &'a [Word<'a>],
    class: Option<&'a [u8]>,
}

impl<'a> Record<'a> {
    pub(super) fn parse(words: &'a [Word<'a>]) -> Result<Self, String> {
        let is_preamble = |it: &&Word<'_>| is_time(it.text) || is_class(it.text) || is_age(it.text);
        let (preamble, rest) = words.split_at(words.iter().take(3).take_while(is_preamble).count());
        let [first, data @ ..] = rest else { return Err("the record has no type".into()) };
        let class = preamble.iter().map(|word| word.text).find(|word| is_class(word));
        let type_name = first.text;
        let record = Self { type_name, rtype: Rtype::from_bytes(type_name), data, class };
        if record.is_of_a_new_type() && !record.could_be_a_type(!preamble.is_empty()) {
            return Err(format!("{} is no record type", quoted(type_name)));
        }
        Ok(record)
    }

    pub(super) fn is_of_a_new_type(&self) -> bool {
        self.rtype.is_none()
            && !OTHER_TYPES.iter().any(|it| it.eq_ignore_ascii_case(self.type_name))
    }

    /// Types are added every year. An unknown word is taken for one if it has a type's place and form,
    /// and no real type follows it.
    fn could_be_a_type(&self, has_preamble: bool) -> bool {
        let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'-';
        let is_misplaced =
            |word: &Word<'_>| is_class(word.text) || Rtype::from_bytes(word.text).is_some();
        self.type_name.first().is_some_and(u8::is_ascii_alphabetic)
            && self.type_name.iter().all(is_part)
            && !self.type_name.windows(2).any(|pair| pair == b"--")
            && (has_preamble || !self.type_name.iter().any(u8::is_ascii_lowercase))
            && (self.class.is_some() || !self.data.iter().take(2).any(is_misplaced))
    }

    /// Whether the data has the form of RFC 3597, which fits any type.
    pub(super) fn is_generic(&self) -> bool {
        self.data.first().is_some_and(|word| word.text == b"\\#")
    }

    /// Whether its owner is a hash (RFC 5155 section 3).
    pub(super) fn is_of_nsec3(&self) -> bool {
        let covered = self.data.first().filter(|_| self.rtype == Some(Rtype::RRSIG));
        covered.map_or(self.rtype, |word| Rtype::from_bytes(word.text)) == Some(Rtype::NSEC3)
    }

    pub(super) fn check(&self) -> Result<(), String> {
        let is_internet = self.class.is_none_or(|it| Class::from_bytes(it) == Some(Class::IN));
        let Some(rtype) = self.rtype.filter(|_| is_internet && !self.is_generic()) else {
            return Ok(());
        };
        check_data(rtype, self.data).map_err(|cause| format!("bad {rtype} record: {cause}"))
    }

    /// The places in the data at which this type has domain names.
    pub(super) fn name_places(&self) -> &'static [usize] {
        let name = self.rtype.and_then(Rtype::to_mnemonic).unwrap_or(self.type_name);
        let is = |types: &[&str]| types.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(name));
        if self.class.is_some_and(|class| class.eq_ignore_ascii_case(ROUTE_53)) {
            return &[1];
        }
        // The gateway of these two is a name if its type is 3.
        let has_gateway = |place: usize| self.data.get(place).is_some_and(|word| word.text == b"3");
        match () {
            () if (is(&["IPSECKEY"]) && has_gateway(1))
                || (is(&["AMTRELAY"]) && has_gateway(2)) =>
            {
                &[3]
            }
            () if is(&["NS", "CNAME", "DNAME", "PTR", "NSEC", "ALIAS", "ANAME"]) => &[0],
            () if is(&["MX", "SVCB", "HTTPS", "AFSDB", "KX", "RT", "LP"]) => &[1],
            () if is(&["RRSIG", "SIG"]) => &[7],
            () if is(&["SOA", "RP", "MINFO", "TALINK"]) => &[0, 1],
            () if is(&["SRV", "DSYNC"]) => &[3],
            () if is(&["NAPTR"]) => &[5],
            () if is(&["PX"]) => &[1, 2],
            () if is(&["MB", "MD", "MF", "MG", "MR", "NXT", "NSAP-PTR"]) => &[0],
            () => &[],
        }
    }

    /// Each word of the data, and whether it is a domain name.
    pub(super) fn fields(&self) -> impl Iterator<Item = (&'a Word<'a>, bool)> {
        let places = if self.is_generic() { &[] } else { self.name_places() };
        self.data.iter().enumerate().map(move |(place, word)| (word, places.contains(&place)))
    }
}

fn is_class(word: &[u8]) -> bool {
    // The library knows the class ANY only as `*`.
    Class::from_bytes(word).is_some()
        || [ROUTE_53, b"ANY"].iter().any(|it| it.eq_ignore_ascii_case(word))
}

/// The time stamp that Windows puts in a record, as `[AGE:3700001]`.
fn is_age(word: &[u8]) -> bool {
    starts_in_any_case(word, b"[AG") && word.ends_with(b"]")
}

/// Seconds, or BIND's notation with units, such as `1h30m`.
pub(super) fn is_time(word: &[u8]) -> bool {
    word.first().is_some_and(u8::is_ascii_digit)
        && word.iter().all(|byte| byte.is_ascii_digit() || b"smhdwSMHDW".contains(byte))
}

/// Only addresses and names are checked. For other types servers accept more notations than the
/// library does, and none of them bears on the owner.
fn check_data(rtype: Rtype, data: &[Word<'_>]) -> Result<(), String> {
    let mut scanner = IterScanner::<_, Vec<u8>>::new(data.iter().map(|word| ascii(word.text)));
    let scanned = match rtype {
        Rtype::A => A::scan(&mut scanner).map(drop),
        Rtype::AAAA => Aaaa::scan(&mut scanner).map(drop),
        Rtype::NS | Rtype::CNAME | Rtype::DNAME | Rtype::PTR => Ns::scan(&mut scanner).map(drop),
        Rtype::MX => Mx::scan(&mut scanner).map(drop),
        Rtype::SRV => Srv::scan(&mut scanner).map(drop),
        _ => return Ok(()),
    };
    scanned.map_err(|cause| cause.to_string())?;
    if scanner.is_exhausted() { Ok(()) } else { Err("it has too many fields".into()) }
}
