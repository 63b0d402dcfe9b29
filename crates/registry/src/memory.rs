//! Growing a vector without aborting when memory runs out. Loading allocates in no other way.

use crate::diagnostic::Result;
use alloc::{string::String, vec::Vec};
use core::fmt::Write;

pub(crate) trait TryGrow<T> {
    fn try_push(&mut self, item: T) -> Result<()>;
    fn try_insert(&mut self, at: usize, item: T) -> Result<()>;
    fn try_extend(&mut self, items: &[T]) -> Result<()>
    where
        T: Copy;
    /// Lengthens the vector to `len` if it is shorter.
    fn try_pad(&mut self, len: usize, filler: T) -> Result<()>
    where
        T: Copy;
}

impl<T> TryGrow<T> for Vec<T> {
    fn try_push(&mut self, item: T) -> Result<()> {
        self.try_reserve(1)?;
        self.push(item);
        Ok(())
    }

    fn try_insert(&mut self, at: usize, item: T) -> Result<()> {
        self.try_reserve(1)?;
        self.insert(at, item);
        Ok(())
    }

    fn try_extend(&mut self, items: &[T]) -> Result<()>
    where
        T: Copy,
    {
        self.try_reserve(items.len())?;
        self.extend_from_slice(items);
        Ok(())
    }

    fn try_pad(&mut self, len: usize, filler: T) -> Result<()>
    where
        T: Copy,
    {
        if len > self.len() {
            self.try_reserve(len - self.len())?;
            self.resize(len, filler);
        }
        Ok(())
    }
}

pub(crate) fn try_collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let mut list = Vec::new();
    items.into_iter().try_for_each(|item| list.try_push(item))?;
    Ok(list)
}

pub(crate) fn append(string: &mut String, text: &str) -> Result<()> {
    string.try_reserve(text.len())?;
    string.push_str(text);
    Ok(())
}

/// `prefix`, and then the number in decimal.
pub(crate) fn numbered(prefix: &str, number: usize) -> Result<String> {
    let mut text = String::new();
    text.try_reserve(prefix.len() + 20)?;
    // With that room, writing neither allocates nor fails.
    let _ = write!(text, "{prefix}{number}");
    Ok(text)
}

pub(crate) fn append_char(string: &mut String, character: char) -> Result<()> {
    append(string, character.encode_utf8(&mut [0; 4]))
}
