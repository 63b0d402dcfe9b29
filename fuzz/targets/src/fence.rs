//! Memory between two pages that fault, so that any access past a buffer ends the run.

use std::{ptr, slice};

/// A multiple of every page size.
const GUARD: usize = 1 << 16;
const ROOM: usize = 16 * GUARD;
/// What unwritten output holds; it is no part of any UTF-8.
const UNWRITTEN: u8 = 0xFF;

pub struct Fence(&'static mut [u8]);

impl Default for Fence {
    fn default() -> Self {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: the mapping is new and never freed, and the slice is its accessible part.
        unsafe {
            let all = libc::mmap(ptr::null_mut(), ROOM + 2 * GUARD, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(all, libc::MAP_FAILED);
            let room = all.add(GUARD);
            assert_eq!(libc::mprotect(room, ROOM, libc::PROT_READ | libc::PROT_WRITE), 0);
            Self(slice::from_raw_parts_mut(room.cast(), ROOM))
        }
    }
}

impl Fence {
    /// A copy of `bytes` that touches one of the guards. The content picks which.
    pub fn input(&mut self, bytes: &[u8]) -> &[u8] {
        let at_start = bytes.get(bytes.len() / 2).is_some_and(|byte| byte % 4 == 0);
        let start = if at_start { 0 } else { ROOM - bytes.len() };
        let copy = &mut self.0[start..start + bytes.len()];
        copy.copy_from_slice(bytes);
        copy
    }

    /// A buffer that ends at a guard.
    pub fn output(&mut self, capacity: usize) -> &mut [u8] {
        let buffer = &mut self.0[ROOM - capacity..];
        buffer.fill(UNWRITTEN);
        buffer
    }
}
