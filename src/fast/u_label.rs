//! A U-label of at most 32 code points, all in the Basic Multilingual Plane.
//!
//! Where the kernel has look-ups, `alphabets` settles most labels and finds most faults. Otherwise
//! the characters' flags are ORed while the label is decoded, and for a usual label that one word
//! shows that no rule can fail. Any other label goes, already decoded, to the plain rules.

use core::hint::select_unpredictable;

use idnaprops_layout::CharFlags;

use super::alphabets;
use super::answer::Miss;
use super::answer::direction::{DOUBTFUL, RIGHT_TO_LEFT};
use super::encode::{Room, encode};
use super::kernel::{Kernel, LANES, usually};
use super::letters::NEEDS_A_RULE;
use super::scan::Place;
use super::utf8;
use super::window::{Padded, WIDTH, Window, below};
use crate::buffer::Output;
use crate::error::Fault;
use crate::limits::MAX_LABEL_OCTETS;
use crate::options::{Options, check};
use crate::rules::bidi;
use crate::rules::label::{check_unicode, rule_against};
use crate::syntax::ascii::{ACE_PREFIX, HYPHEN};
use crate::syntax::punycode::{self, INITIAL_N};
use crate::unicode::version::UnicodeVersion;
use crate::unicode::{derived, mapping, normalize};

/// A code point without these flags is valid in every profile.
const SUSPECT: u16 = CharFlags::PROPERTY | CharFlags::UTS46_SPECIAL;

/// The flags of a whole label.
#[derive(Clone, Copy, Default)]
struct Gathered {
    /// Every flag that any code point has.
    seen: u16,
    /// Every flag that two neighbours share.
    paired: u16,
    /// The flags of the last code point.
    last: u16,
}

impl Gathered {
    /// Adds the label's next code point, and returns its flags.
    #[inline(always)]
    fn add(&mut self, code_point: u32) -> Result<u16, Miss> {
        let flags = derived::try_flags(code_point).ok_or(Miss::Unsure)?.0;
        *self =
            Self { seen: self.seen | flags, paired: self.paired | flags & self.last, last: flags };
        Ok(flags)
    }
}

/// A valid label's direction, and a length that its A-label does not exceed.
pub(super) type Passed = (u8, u8);

/// A glance at a lone label, on a kernel without look-ups. One that passes is valid in every profile.
#[inline(always)]
pub(super) fn is_usual<K: Kernel>(kernel: K, bytes: &[u8], unicode: UnicodeVersion) -> Option<()> {
    usually(bytes.len() <= LANES)?;
    let window = Window::load(kernel, bytes).first_block();
    usually(window.mask() != 0)?;
    let starts = utf8::starts_of_any(window, below(bytes.len()))?;
    let (mut label, mut gathered) = (Decoded::new(), Gathered::default());
    label
        .fill::<false>(
            &window.store(),
            starts,
            #[inline(always)]
            |code_point, _| gathered.add(code_point).map(drop),
        )
        .ok()?;
    direction_if_usual(&label.slots, label.len, gathered, unicode)?;
    usually(label.len_bound() <= MAX_LABEL_OCTETS)
}

/// Tries an alphabet on a label, without decoding it. `None` leaves the label to [`process`].
#[inline(always)]
pub(super) fn try_alphabet<K: Kernel>(
    kernel: K,
    text: &Padded,
    place: Place,
    non_ascii: u64,
    options: &Options,
) -> Result<Option<Passed>, Miss> {
    let first = *text.at((non_ascii & place.bytes).trailing_zeros() as usize);
    let block = kernel.block(*text.at(place.start));
    let cover = alphabets::cover(kernel, block, place.bytes >> (place.start % WIDTH), first);
    if cover.is_whole {
        // After its first, no number of such a label has more than two digits for each byte.
        let bound = (ACE_PREFIX.len() + 3 + 2 * (place.end - place.start)).min(MAX_LABEL_OCTETS);
        return Ok(Some((
            if cover.is_right_to_left { RIGHT_TO_LEFT } else { DOUBTFUL },
            bound as u8,
        )));
    }
    // The first character that it does not cover may be the label's first fault.
    let offset = place.start + cover.usual_len;
    let code_point = utf8::decode(text.at(offset)).into();
    let flags = derived::flags(code_point);
    if flags.any(SUSPECT) && offset < place.end {
        let starts = kernel.call_apart(
            text,
            place.bytes,
            (),
            #[inline(always)]
            |kernel, text, bytes, ()| utf8::starts(text.window(kernel), bytes),
        );
        if starts.ok_or(Miss::Unsure)? >> (offset % WIDTH) & 1 != 0 {
            check_suspect(code_point, cover.usual_len, flags, options)?;
        }
    }
    Ok(None)
}

/// Writes the A-label of the valid label that has these `bytes` of the window.
#[inline(always)]
pub(super) fn write<K: Kernel>(
    kernel: K,
    text: &Padded,
    bytes: u64,
    out: &mut Output<'_>,
) -> Option<()> {
    kernel.call_apart(
        text,
        bytes,
        out,
        #[inline(always)]
        |kernel, text, bytes, out| {
            let mut label = Decoded::new();
            let starts = utf8::starts_if_well_formed(text.window(kernel), bytes);
            label
                .fill::<true>(
                    text,
                    starts,
                    #[inline(always)]
                    |_, _| Ok(()),
                )
                .ok()?;
            label.finish::<K, true>(kernel, out).map(drop)
        },
    )
}

/// Checks any label and, if `WRITES`, writes its A-label to `out`.
#[inline(always)]
pub(super) fn process<K: Kernel, const WRITES: bool>(
    kernel: K,
    text: &Padded,
    place: Place,
    out: &mut Output<'_>,
    options: &Options,
) -> Result<Passed, Miss> {
    // This is compiled once for all the tasks that write, and once for those that do not.
    kernel.call_apart(
        (text, options),
        (place.start, place.bytes),
        out,
        #[inline(always)]
        |kernel, (text, options), (start, bytes), out| {
            let mut label = Decoded::new();
            let direction =
                label.fill_and_check::<K, WRITES>(kernel, text, start, bytes, options)?;
            Ok((direction, label.finish::<K, WRITES>(kernel, out).ok_or(Miss::Unsure)? as u8))
        },
    )
}

struct Decoded {
    /// The code points, and then zeros.
    slots: [u32; LANES],
    /// The A-label, as far as it has been written.
    encoded: Room,
    len: usize,
    /// How many of the code points are ASCII.
    basic: usize,
}

impl Decoded {
    #[inline(always)]
    fn new() -> Self {
        Self { slots: [0; LANES], encoded: [0; size_of::<Room>()], len: 0, basic: 0 }
    }

    /// Decodes the characters that start at the bits of `starts`. `look` gets each with its offset.
    #[inline(always)]
    fn fill<const WRITES: bool>(
        &mut self,
        text: &Padded,
        starts: u64,
        mut look: impl FnMut(u32, usize) -> Result<(), Miss>,
    ) -> Result<(), Miss> {
        let (mut left, mut free, mut basic) = (starts, self.slots.iter_mut(), 0);
        while left != 0 {
            let offset = left.trailing_zeros() as usize;
            let code_point = u32::from(utf8::decode(text.at(offset)));
            look(code_point, offset)?;
            *free.next().ok_or(Miss::Unsure)? = code_point;
            if WRITES {
                // Every code point is stored in the A-label's ASCII part, but only ASCII stays.
                self.encoded[ACE_PREFIX.len() + basic % WIDTH] = code_point as u8;
            }
            basic += usize::from(code_point < INITIAL_N);
            left &= left - 1;
        }
        (self.len, self.basic) = (LANES - free.len(), basic);
        Ok(())
    }

    /// Decodes and checks any label. Returns its direction.
    #[inline(always)]
    fn fill_and_check<K: Kernel, const WRITES: bool>(
        &mut self,
        kernel: K,
        text: &Padded,
        start: usize,
        bytes: u64,
        options: &Options,
    ) -> Result<u8, Miss> {
        let starts = utf8::starts(text.window(kernel), bytes).ok_or(Miss::Unsure)?;
        let mut gathered = Gathered::default();
        self.fill::<WRITES>(
            text,
            starts,
            #[inline(always)]
            |code_point, offset| {
                let flags = gathered.add(code_point)?;
                match usually(flags & SUSPECT == 0) {
                    Some(()) => Ok(()),
                    None => {
                        check_suspect(code_point, offset - start, CharFlags(gathered.seen), options)
                    }
                }
            },
        )?;
        if let Some(direction) =
            direction_if_usual(&self.slots, self.len, gathered, options.unicode())
        {
            return Ok(direction);
        }
        let label = self.slots.get(..self.len).unwrap_or_default();
        unusual(label, starts >> (start % WIDTH), gathered.seen, options)
    }

    /// A length that the A-label does not exceed, if it fits the DNS. If `WRITES`, it goes to `out`.
    #[inline(always)]
    fn finish<K: Kernel, const WRITES: bool>(
        &mut self,
        kernel: K,
        out: &mut Output<'_>,
    ) -> Option<usize> {
        let bound = if WRITES { usize::MAX } else { self.len_bound() };
        if bound <= MAX_LABEL_OCTETS {
            return Some(bound);
        }
        let len = encode(kernel, &self.slots, self.len, self.basic, &mut self.encoded)?;
        if WRITES {
            out.padded(self.encoded.first_chunk::<WIDTH>()?, len);
        }
        Some(len)
    }

    /// A length that the A-label does not exceed, found without encoding it.
    #[inline(always)]
    fn len_bound(&self) -> usize {
        // No number of such a label has more than six digits.
        match ACE_PREFIX.len() + self.basic + 1 + 6 * (self.len - self.basic) {
            bound @ ..=MAX_LABEL_OCTETS => bound,
            _ => ACE_PREFIX.len() + punycode::len_bound(&self.slots, self.len),
        }
    }
}

/// Stops at a code point that must be mapped, or that is the label's first fault. `seen` has the
/// flags of the label up to here.
#[inline(never)]
fn check_suspect(
    code_point: u32,
    offset: usize,
    seen: CharFlags,
    options: &Options,
) -> Result<(), Miss> {
    let maps = options.checks(check::MAP);
    if maps && mapping::is_mapped(code_point) {
        return Err(Miss::Unmapped);
    }
    let Some(rule) = rule_against(code_point, derived::flags(code_point), options) else {
        return Ok(());
    };
    // Mapping and NFC could still change this code point, or make the whole label ASCII.
    let stays = || {
        options.unicode() == UnicodeVersion::NEWEST
            && code_point >= INITIAL_N
            && !seen.any(normalize::MAY_CHANGE)
            && normalize::is_inert(code_point)
    };
    // An older version might refuse an earlier code point.
    let is_first =
        || options.unicode() == UnicodeVersion::NEWEST || seen.since() <= options.unicode().index();
    match is_first() && (!maps || stays()) {
        true => {
            Err(Miss::Refused(Fault { code_point, position: Some(offset as u16), ..rule.into() }))
        }
        false => Err(Miss::Unsure),
    }
}

/// The direction of the label that fills the first `len` of `slots`, if its flags show that it
/// is valid. The tests share one branch, since labels come in no order of script.
#[inline(always)]
fn direction_if_usual(
    slots: &[u32; LANES],
    len: usize,
    Gathered { seen, paired, last }: Gathered,
    unicode: UnicodeVersion,
) -> Option<u8> {
    let ends = [slots[0], *slots.get(len.wrapping_sub(1))?];
    if ends[0] == HYPHEN || ends[1] == HYPHEN || (slots[2] == HYPHEN && slots[3] == HYPHEN) {
        return None;
    }
    let first = derived::try_flags(u32::from(slots[0] as u16))?.0;
    let right_to_left = seen & bidi::RIGHT_TO_LEFT != 0;
    // A usual right-to-left label starts with such a letter, has no left-to-right letter and no
    // Arabic digit, and ends in a letter or digit.
    let bidi_doubts = !first & CharFlags::BIDI_R
        | seen & (CharFlags::BIDI_L | CharFlags::BIDI_AN)
        | u16::from(last & CharFlags::BIDI == 0);
    // Two marks in a row might be out of their canonical order.
    let doubts = seen & NEEDS_A_RULE
        | paired & CharFlags::NON_STARTER
        | first & CharFlags::MARK
        | select_unpredictable(right_to_left, bidi_doubts, 0);
    let direction = if right_to_left { RIGHT_TO_LEFT } else { DOUBTFUL };
    (doubts == 0 && CharFlags(seen).since() <= unicode.index()).then_some(direction)
}

/// Asks the plain rules. A fault's position comes back in bytes, by the bits of `starts`.
#[inline(never)]
fn unusual(label: &[u32], starts: u64, seen: u16, options: &Options) -> Result<u8, Miss> {
    let direction = |is_right_to_left| if is_right_to_left { RIGHT_TO_LEFT } else { DOUBTFUL };
    check_unicode(label, options).map(direction).map_err(|fault| {
        // With mapping, the plain walk would normalize first, and would look for newer code points.
        let is_older = options.unicode() != UnicodeVersion::NEWEST;
        if options.checks(check::MAP) && (is_older || seen & normalize::MAY_CHANGE != 0) {
            return Miss::Unsure;
        }
        let later = (0..fault.position.unwrap_or(0)).fold(starts, |left, _| left & (left - 1));
        Miss::Refused(Fault { position: Some(later.trailing_zeros() as u16), ..fault })
    })
}
