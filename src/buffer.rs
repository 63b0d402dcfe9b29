//! Fixed buffers that know their room, so that the algorithms above them need not.

use crate::limits::MAX_LABEL_CODE_POINTS;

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

    /// Moves at most [`Scratch::LONG`] words, which costs about as much as decoding one number.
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

/// The memory in which one label is worked on.
pub(crate) struct Scratch<'a> {
    /// The label.
    pub label: CodePoints<'a>,
    /// As much room again, for any step's own use.
    pub spare: CodePoints<'a>,
}

impl Scratch<'_> {
    /// Enough for a label that fits the DNS, and quick to clear.
    pub const SHORT: usize = 64;
    /// Enough for any label within our limits.
    pub const LONG: usize = MAX_LABEL_CODE_POINTS;

    /// Runs `work` with room for labels of `LEN` code points, on the stack.
    // Not inlined, so that only a caller that meets a long label pays for its stack.
    #[inline(never)]
    pub fn with<const LEN: usize, T>(work: impl FnOnce(&mut Scratch<'_>) -> T) -> T {
        let [label, spare] = &mut [[0; LEN]; 2];
        work(&mut Scratch { label: CodePoints::new(label), spare: CodePoints::new(spare) })
    }
}

/// The caller's buffer. What does not fit is counted and dropped.
pub(crate) struct Output<'a> {
    buffer: &'a mut [u8],
    /// The length that the whole text needs.
    pub len: usize,
}

impl<'a> Output<'a> {
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, len: 0 }
    }

    #[inline]
    pub fn byte(&mut self, byte: u8) {
        if let Some(slot) = self.buffer.get_mut(self.len) {
            *slot = byte;
        }
        self.len += 1;
    }

    pub fn is_full(&self) -> bool {
        self.len >= self.buffer.len()
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.byte(byte));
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
