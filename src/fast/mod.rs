//! The fast path. It only ever says "valid": whatever it cannot decide goes to the plain
//! implementation, which also builds every error.
//!
//! Its cost is mostly mispredicted branches, so it prefers masks, tables and copies of fixed size.

mod label;
mod name;
mod radix;
pub(crate) mod short;
#[cfg(test)]
mod tests;
mod window;

use crate::kernel::{Kernel, with_best};
use crate::limits::ASCII_CAPACITY;
use crate::name::Input;
use crate::options::check;
use crate::{Options, UnicodeVersion, utf8, uts46};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Check,
    Ascii,
    Unicode,
}

/// The length of the result, if the input is surely valid. It is all in `out`, unless too long.
#[inline(always)]
pub(crate) fn process(
    bytes: &[u8],
    input: Input,
    goal: Goal,
    out: &mut [u8],
    options: &Options,
) -> Option<usize> {
    if options.checks(check::PLAIN) {
        return None;
    }
    if (goal == Goal::Check || out.len() >= ASCII_CAPACITY)
        && let Some(len) = with_best!(|kernel| run(kernel, bytes, input, goal, out, options))
    {
        return Some(len);
    }
    retry(bytes, input, goal, out, options)
}

/// A label's check and a name's have code of their own, since they do much less than the others.
#[inline(always)]
fn run<K: Kernel>(
    kernel: K,
    bytes: &[u8],
    input: Input,
    goal: Goal,
    out: &mut [u8],
    options: &Options,
) -> Option<usize> {
    if input == Input::Label {
        kernel.run(
            #[inline(always)]
            move || name::process(kernel, bytes, Input::Label, Goal::Check, &mut [], options),
        )
    } else {
        kernel.run(
            #[inline(always)]
            move || name::process(kernel, bytes, input, goal, out, options),
        )
    }
}

/// Tries again after the two usual reasons for a valid name to miss: the caller's buffer has no
/// room to spare, or the name needs mapping.
#[inline(never)]
fn retry(
    bytes: &[u8],
    input: Input,
    goal: Goal,
    out: &mut [u8],
    options: &Options,
) -> Option<usize> {
    let tight = goal != Goal::Check && out.len() < ASCII_CAPACITY;
    // An older version must see the code points that it lacks, which mapping could hide.
    let maps = options.checks(check::MAP)
        && input != Input::Wire
        && options.unicode() == UnicodeVersion::NEWEST;
    if !tight && !maps {
        return None;
    }
    let (mapped, spacious) = (&mut [0; ASCII_CAPACITY], &mut [0; ASCII_CAPACITY]);
    let bytes = match if maps { map(bytes, mapped) } else { None } {
        Some(mapped) => mapped,
        None if tight => bytes,
        None => return None,
    };
    let room = if tight { &mut spacious[..] } else { &mut *out };
    let len = with_best!(|kernel| run(kernel, bytes, input, goal, room, options))?;
    if let (true, Some(out), Some(text)) = (tight, out.get_mut(..len), spacious.get(..len)) {
        out.copy_from_slice(text);
    }
    Some(len)
}

/// UTS #46's mapping of `text`, if it is UTF-8 with something to map besides ASCII, and fits.
fn map<'a>(text: &[u8], mapped: &'a mut [u8; ASCII_CAPACITY]) -> Option<&'a [u8]> {
    let (mut len, mut changed) = (0, false);
    for (_, character) in utf8::characters(text) {
        let code_point = character?;
        let mut append = |code_point: u32| {
            let (bytes, count) = label::utf8_of(code_point);
            *mapped.get_mut(len..).and_then(<[u8]>::first_chunk_mut).ok_or(())? = bytes;
            len += count;
            Ok::<(), ()>(())
        };
        if code_point < 0x80 {
            append(code_point).ok()?;
        } else {
            changed |= uts46::map(code_point, false, append).ok()?;
        }
    }
    mapped.get(..len).filter(|_| changed)
}

#[inline(always)]
fn letters_and_digits<K: Kernel>(kernel: K, block: K::Block) -> K::Block {
    let letters = kernel.within(kernel.or(block, kernel.splat(0x20)), b'a', b'z');
    kernel.or(letters, kernel.within(block, b'0', b'9'))
}
