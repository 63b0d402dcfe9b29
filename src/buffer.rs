//! Fixed buffers that know their room, so that the algorithms above them need not.

use core::mem::MaybeUninit;

/// What a label is made of: a code point, or a byte that stands for one.
pub(crate) trait Unit: Copy + Into<u32> {}
impl Unit for u8 {}
impl Unit for u32 {}

/// A label outgrew its buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Full;

/// A growing list of code points in borrowed memory.
pub(crate) struct CodePoints<'a> {
    slots: &'a mut [u32],
    len: usize,
}

impl<'a> CodePoints<'a> {
    pub fn new(slots: &'a mut [u32]) -> Self {
        Self { slots, len: 0 }
    }

    #[inline]
    pub fn push(&mut self, code_point: u32) -> Result<(), Full> {
        *self.slots.get_mut(self.len).ok_or(Full)? = code_point;
        self.len += 1;
        Ok(())
    }

    /// The code points from `index` on move up. The limit on a label's length bounds that work.
    pub fn insert(&mut self, index: usize, code_point: u32) -> Result<(), Full> {
        let tail =
            self.slots.get_mut(index..=self.len).filter(|tail| !tail.is_empty()).ok_or(Full)?;
        tail.copy_within(..tail.len() - 1, 1);
        tail[0] = code_point;
        self.len += 1;
        Ok(())
    }

    pub fn into_slice(self) -> &'a [u32] {
        self.slots.get(..self.len).unwrap_or_default()
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    pub fn get(&self) -> &[u32] {
        self.slots.get(..self.len).unwrap_or_default()
    }

    pub fn get_mut(&mut self) -> &mut [u32] {
        self.slots.get_mut(..self.len).unwrap_or_default()
    }
}

/// A place in the caller's array, which C callers need not initialize. We only ever write to it.
pub(crate) trait Slot<T> {
    fn set(&mut self, value: T);
}

impl<T> Slot<T> for T {
    #[inline(always)]
    fn set(&mut self, value: T) {
        *self = value;
    }
}

impl<T> Slot<T> for MaybeUninit<T> {
    #[inline(always)]
    fn set(&mut self, value: T) {
        self.write(value);
    }
}

/// The two arms compile to the same instructions, so one copy of the code serves Rust and C.
enum Slots<'a> {
    Initialized(&'a mut [u8]),
    Uninitialized(&'a mut [MaybeUninit<u8>]),
}

/// Evaluates `$body` with `$slots` bound to the slice that `$output` writes to.
macro_rules! with_slots {
    ($output:expr, |$slots:ident| $body:expr) => {
        match &mut $output.slots {
            Slots::Initialized($slots) => $body,
            Slots::Uninitialized($slots) => $body,
        }
    };
}

/// The caller's buffer for text. What does not fit is counted and dropped.
pub struct Output<'a> {
    slots: Slots<'a>,
    /// The length that the whole text needs.
    pub len: usize,
}

/// What a caller can give for the text: bytes, or `()` for a check.
pub trait Buffer {
    /// An empty text in this buffer.
    fn output(&mut self) -> Output<'_>;
}

impl Buffer for &mut [u8] {
    #[inline(always)]
    fn output(&mut self) -> Output<'_> {
        Output { slots: Slots::Initialized(self), len: 0 }
    }
}

impl Buffer for &mut [MaybeUninit<u8>] {
    #[inline(always)]
    fn output(&mut self) -> Output<'_> {
        Output { slots: Slots::Uninitialized(self), len: 0 }
    }
}

impl Buffer for () {
    #[inline(always)]
    fn output(&mut self) -> Output<'_> {
        Output::counting()
    }
}

impl Output<'_> {
    /// An output with no room, which only counts.
    #[inline(always)]
    pub fn counting() -> Self {
        Self { slots: Slots::Initialized(&mut []), len: 0 }
    }

    pub fn is_full(&mut self) -> bool {
        with_slots!(self, |slots| self.len >= slots.len())
    }

    #[inline]
    pub fn byte(&mut self, byte: u8) {
        with_slots!(self, |slots| if let Some(slot) = slots.get_mut(self.len) {
            slot.set(byte);
        });
        self.len += 1;
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.byte(byte));
    }

    /// Appends the first `len` of `bytes`, if there is room for all of them. A copy of fixed size
    /// is a few instructions, where one of `len` bytes would be a call or a loop.
    #[inline(always)]
    pub fn try_padded<const SIZE: usize>(&mut self, bytes: &[u8; SIZE], len: usize) -> Option<()> {
        match &mut self.slots {
            Slots::Initialized(slots) => *slots.get_mut(self.len..)?.first_chunk_mut()? = *bytes,
            Slots::Uninitialized(slots) => {
                *slots.get_mut(self.len..)?.first_chunk_mut()? = bytes.map(MaybeUninit::new);
            }
        }
        self.len += len;
        Some(())
    }

    /// Appends the first `len` of `bytes`.
    #[inline(always)]
    pub fn padded<const SIZE: usize>(&mut self, bytes: &[u8; SIZE], len: usize) {
        if self.try_padded(bytes, len).is_none() {
            self.near_the_end(bytes.get(..len).unwrap_or_default());
        }
    }

    /// Appends the first `len` bytes of four pieces, each of which is padded beyond its size.
    #[inline(always)]
    pub fn pieces(&mut self, pieces: &[[u8; 16]; 4], sizes: [usize; 4], len: usize) {
        let start = self.len;
        let has_room = with_slots!(self, |slots| {
            let room = slots.get_mut(start..).and_then(|rest| rest.first_chunk_mut::<64>());
            room.map(|room| {
                let mut at = 0;
                for (piece, size) in pieces.iter().zip(sizes) {
                    room[at..].iter_mut().zip(piece).for_each(|(slot, &byte)| slot.set(byte));
                    at += size.min(piece.len());
                }
            })
        });
        if has_room.is_none() {
            pieces.iter().zip(sizes).for_each(|(piece, size)| self.padded(piece, size));
        }
        self.len = start + len;
    }

    #[cold]
    #[inline(never)]
    fn near_the_end(&mut self, bytes: &[u8]) {
        with_slots!(self, |slots| {
            let rest = slots.get_mut(self.len..).unwrap_or_default();
            rest.iter_mut().zip(bytes).for_each(|(slot, &byte)| slot.set(byte));
        });
        self.len += bytes.len();
    }

    /// Writes UTF-8. NUL would cut a C string short, so it shows as U+FFFD.
    #[inline]
    pub fn code_point(&mut self, code_point: u32) {
        if (1..0x80).contains(&code_point) {
            return self.byte(code_point as u8);
        }
        let shown = char::from_u32(code_point).filter(|&character| character != '\0');
        self.bytes(
            shown.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4]).as_bytes(),
        );
    }
}
