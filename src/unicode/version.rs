//! The Unicode versions that the library knows.

use core::fmt;
use core::str::FromStr;

use super::tables::versions::VERSIONS;
use crate::error::Misuse;

/// A release of Unicode, from 5.0.0 on.
///
/// ```
/// use idnaprops::UnicodeVersion;
/// let version: UnicodeVersion = "6.3".parse()?;
/// assert_eq!(version.numbers(), [6, 3, 0]);
/// assert!("6.4".parse::<UnicodeVersion>().is_err());
/// # Ok::<(), idnaprops::Misuse>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnicodeVersion(u8);

const MAJORS: usize = VERSIONS[VERSIONS.len() - 1][0] as usize + 1;

/// Each release's number by major and minor version, since C callers name one on every call.
static NUMBERS: [[u8; 4]; MAJORS] = {
    let mut numbers = [[u8::MAX; 4]; MAJORS];
    let mut number = 0;
    while number < VERSIONS.len() {
        let [major, minor, update] = VERSIONS[number];
        assert!(update == 0, "NUMBERS has no room for an update release");
        numbers[major as usize][minor as usize] = number as u8;
        number += 1;
    }
    numbers
};

impl UnicodeVersion {
    /// The latest release, which is the default everywhere.
    pub const NEWEST: Self = Self(VERSIONS.len() as u8 - 1);

    /// Every release, oldest first.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..VERSIONS.len() as u8).map(Self)
    }

    /// The release at this place in [`Self::all`].
    pub const fn from_index(index: usize) -> Option<Self> {
        if index < VERSIONS.len() { Some(Self(index as u8)) } else { None }
    }

    /// The release with these major, minor and update numbers.
    #[inline]
    pub fn new([major, minor, update]: [u8; 3]) -> Option<Self> {
        Self::from_number(u32::from_be_bytes([0, major, minor, update]))
    }

    /// The release that C callers write as `major << 16 | minor << 8 | update`.
    #[inline]
    pub fn from_number(number: u32) -> Option<Self> {
        (number & 0xFCFF == 0).then_some(())?;
        let index = NUMBERS.get(number as usize >> 16)?[(number as usize >> 8) % 4];
        (index <= Self::NEWEST.0).then_some(Self(index))
    }

    /// The latest release that is not later than `numbers`.
    pub fn at_or_before(numbers: [u8; 3]) -> Option<Self> {
        Self::all().rfind(|version| version.numbers() <= numbers)
    }

    /// The major, minor and update numbers.
    pub fn numbers(self) -> [u8; 3] {
        VERSIONS.get(usize::from(self.0)).copied().unwrap_or_default()
    }

    /// Its place in [`Self::all`].
    #[inline]
    pub const fn index(self) -> u8 {
        self.0
    }

    /// A release that the generator refuses to run without.
    pub(crate) fn known(numbers: [u8; 3]) -> Self {
        Self::new(numbers).unwrap_or(Self::NEWEST)
    }
}

impl FromStr for UnicodeVersion {
    type Err = Misuse;

    /// Reads `12.0.0`, `12.0` or `12`.
    fn from_str(text: &str) -> Result<Self, Misuse> {
        let mut numbers = [0; 3];
        for (place, part) in text.split('.').enumerate() {
            let number = part.parse().ok().filter(|_| !part.starts_with('+'));
            let (slot, number) =
                numbers.get_mut(place).zip(number).ok_or(Misuse::UnknownVersion)?;
            *slot = number;
        }
        Self::new(numbers).ok_or(Misuse::UnknownVersion)
    }
}

impl fmt::Display for UnicodeVersion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor, update] = self.numbers();
        write!(formatter, "{major}.{minor}.{update}")
    }
}

impl fmt::Debug for UnicodeVersion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
