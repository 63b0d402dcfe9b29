//! A name as the guard judges it: in wire form, with its A-labels decoded.

use core::cell::Cell;

use idnaprops::limits::{MAX_LABEL_OCTETS, MAX_WIRE_OCTETS};
use idnaprops::{Content, Flags, IdnLabels, LabelRoom, Labels, Options, RawLabel, punycode};

/// Each label has a length byte and at least one octet, and the root has a byte too.
const MAX_LABELS: usize = MAX_WIRE_OCTETS / 2;

/// A well-framed wire name. A label is known by the offset of its first octet.
pub struct Name<'a> {
    pub wire: &'a [u8],
    pub idns: &'a IdnLabels,
    /// The offsets of the first `count` labels. A walk over a hundred labels takes longer than all
    /// the rules, so they are listed only when they are first needed.
    offsets: [Cell<u8>; MAX_LABELS],
    count: Cell<usize>,
}

impl<'a> Name<'a> {
    #[inline(always)]
    pub fn new(wire: &'a [u8], idns: &'a IdnLabels) -> Self {
        Self { wire, idns, offsets: [const { Cell::new(0) }; MAX_LABELS], count: Cell::new(0) }
    }

    /// The offset of each label, from the left.
    #[inline]
    pub fn offsets(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.listed().iter().map(|offset| offset.get().into())
    }

    /// How many labels come before this one.
    pub fn index_of(&self, offset: usize) -> usize {
        self.listed().partition_point(|other| usize::from(other.get()) < offset)
    }

    /// The offset of the label with this index.
    pub fn offset_of(&self, index: usize) -> usize {
        self.listed().get(index).map_or(0, |offset| offset.get().into())
    }

    /// How many labels come after this one, counting no further than `limit`.
    #[inline]
    pub fn count_after(&self, offset: usize, limit: usize) -> usize {
        self.labels_from(offset).skip(1).take(limit).count()
    }

    /// A label as it is on the wire.
    #[inline]
    pub fn octets(&self, offset: usize) -> &'a [u8] {
        self.labels_from(offset).next().unwrap_or_default()
    }

    /// The octets of this label, and of each after it.
    #[inline]
    pub fn labels_from(&self, offset: usize) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let rest = self.wire.get(offset.wrapping_sub(1)..).unwrap_or_default();
        wire_labels(rest).map(|(_, label)| label)
    }

    /// A label's code points, if it is an IDN.
    #[inline]
    pub fn idn(&self, offset: usize) -> Option<&'a [u32]> {
        is_reserved(self.octets(offset)).then_some(())?;
        self.idns.iter().find(|&(own, _)| own == offset).map(|(_, label)| label)
    }

    #[inline]
    fn listed(&self) -> &[Cell<u8>] {
        if self.count.get() == 0 {
            self.list_offsets();
        }
        self.offsets.get(..self.count.get()).unwrap_or_default()
    }

    fn list_offsets(&self) {
        let places = self.offsets.iter().zip(wire_labels(self.wire));
        self.count.set(places.map(|(slot, (offset, _))| slot.set(offset as u8)).count());
    }
}

/// Whether a label has hyphens where an A-label has them.
#[inline(always)]
fn is_reserved(label: &[u8]) -> bool {
    matches!(label, [_, _, b'-', b'-', ..])
}

/// The offset and octets of each label of a wire name, up to the root or a fault in the framing.
#[inline(always)]
pub fn wire_labels(wire: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut rest = wire;
    core::iter::from_fn(move || {
        let (&len, after) = rest.split_first().filter(|&(&len, _)| len != 0)?;
        let label;
        (label, rest) = after.split_at_checked(len.into())?;
        Some((wire.len() - after.len(), label))
    })
}

/// The options under which every label that the tables know is valid.
fn with_symbols() -> Options {
    Options::default().with_flags(Flags::ALLOW_SYMBOLS).unwrap_or_default()
}

/// Decodes those A-labels of an invalid wire name that are valid alone, if symbols are.
pub fn decode_valid_labels(wire: &[u8], idns: &mut IdnLabels) {
    let options = with_symbols();
    for (offset, label) in wire_labels(wire).filter(|(_, it)| is_reserved(it)) {
        let keep = |alone: &IdnLabels| alone.iter().for_each(|(_, it)| idns.push(offset, it));
        _ = as_wire_name(label, |name| idnaprops::inspect_wire(name, &options, keep));
    }
}

/// Calls `read` with the wire name that has only this label.
pub fn as_wire_name<T>(label: &[u8], read: impl FnOnce(&[u8]) -> T) -> T {
    let mut room = [0; MAX_LABEL_OCTETS + 2];
    room[0] = label.len() as u8;
    room.iter_mut().skip(1).zip(label).for_each(|(slot, &octet)| *slot = octet);
    read(room.get(..label.len() + 2).unwrap_or_default())
}

/// The wire form of a text, which need not be valid. `None` means that no DNS name is like it.
pub fn to_wire<'a>(labels: Labels<'_>, room: &'a mut [u8; MAX_WIRE_OCTETS]) -> Option<&'a [u8]> {
    let (mut used, mut has_ended) = (0, false);
    for raw in labels {
        (!has_ended).then_some(())?;
        let (len, octets) = room.get_mut(used..)?.split_first_mut()?;
        *len = write_label(raw, octets).filter(|&len| len <= MAX_LABEL_OCTETS)? as u8;
        has_ended = *len == 0;
        used += 1 + usize::from(*len);
    }
    if !has_ended {
        *room.get_mut(used)? = 0;
        used += 1;
    }
    room.get(..used)
}

/// Writes a label's octets, and gives their number.
fn write_label(raw: RawLabel<'_>, out: &mut [u8]) -> Option<usize> {
    let mut copy = |octets: &[u8]| {
        out.get_mut(..octets.len())?.iter_mut().zip(octets).for_each(|(slot, &it)| *slot = it);
        Some(octets.len())
    };
    if raw.bytes.is_ascii() {
        return (!raw.bytes.contains(&0)).then(|| copy(raw.bytes))?;
    }
    let room = &mut LabelRoom::<MAX_LABEL_OCTETS>::new();
    let label = raw.read(room);
    match label.content {
        _ if label.flaw.is_some() => None,
        Content::Ascii(text) | Content::Encoded { text, .. } => copy(text),
        Content::Unicode(all) if idnaprops::check_decoded(all, &with_symbols()).is_ok() => {
            let prefix = copy(b"xn--")?;
            Some(prefix + punycode::encode(all, out.get_mut(prefix..)?).ok()?)
        }
        // An invalid label has no A-label. DEL holds its place, and equals no listed label.
        Content::Unicode(_) => copy(b"\x7F"),
        _ => None,
    }
}
