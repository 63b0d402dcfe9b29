//! A name inside a DNS message, where it may end in a pointer (RFC 1035 section 4.1.4).

use super::wire::POINTER;
use crate::error::{Error, Rule};
use crate::limits::{MAX_LABEL_OCTETS, MAX_POINTERS, MAX_WIRE_OCTETS};

/// The labels of a name up to its root, as they lie in the message.
struct Follower<'a> {
    packet: &'a [u8],
    /// The next length byte or pointer.
    at: usize,
    /// Where the labels start that have been read since the last pointer. A pointer must lead to
    /// before them. So each one leads further back than the last, and none can loop.
    run_start: usize,
    /// Where the name's own bytes stop, once that is known.
    end: Option<usize>,
    label_index: usize,
    pointers: usize,
}

impl<'a> Follower<'a> {
    fn new(packet: &'a [u8], at: usize) -> Self {
        Self { packet, at, run_start: at, end: None, label_index: 0, pointers: 0 }
    }

    /// The next label with its length byte, after its offset. The root is the last.
    fn next_label(&mut self) -> Result<(usize, &'a [u8]), Error> {
        loop {
            let at = self.at;
            let refusal =
                |rule: Rule| Error::new(rule, self.label_index, at.min(self.packet.len()));
            let rest = self.packet.get(at..).unwrap_or_default();
            match (rest.first().map(|&len| usize::from(len)), rest.get(1)) {
                (Some(len @ ..=MAX_LABEL_OCTETS), _) => {
                    let label = rest.get(..=len).ok_or(refusal(Rule::WireNoRoot))?;
                    (self.at, self.label_index) = (at + label.len(), self.label_index + 1);
                    self.end = self.end.or((len == 0).then_some(self.at));
                    return Ok((at, label));
                }
                (Some(..POINTER), _) => return Err(refusal(Rule::LabelTooLong)),
                (Some(high), Some(&low)) => {
                    self.end = self.end.or(Some(at + 2));
                    self.at = (high - POINTER) << 8 | usize::from(low);
                    self.pointers += 1;
                    if self.at >= self.run_start || self.pointers > MAX_POINTERS {
                        return Err(refusal(Rule::BadPointer));
                    }
                    self.run_start = self.at;
                }
                _ => return Err(refusal(Rule::WireNoRoot)),
            }
        }
    }
}

/// The name at `offset` without its pointers. It is copied to `buffer` only if it has any. `end`
/// gets where its own bytes stop, if they can be read.
pub(crate) fn expand<'a>(
    packet: &'a [u8],
    offset: usize,
    buffer: &'a mut [u8; MAX_WIRE_OCTETS],
    end: &mut Option<usize>,
) -> Result<&'a [u8], Error> {
    let (mut follower, mut len) = (Follower::new(packet, offset), 0);
    loop {
        let next = follower.next_label();
        *end = follower.end;
        let (at, label) = next?;
        let is_root = label.len() == 1;
        // Every label but the root must leave room for that.
        if len + label.len() + usize::from(!is_root) > MAX_WIRE_OCTETS {
            let error = Error::new(Rule::NameTooLong, follower.label_index - 1, at);
            // A caller that skips the name needs its end.
            while follower.end.is_none() && follower.next_label().is_ok() {}
            *end = follower.end;
            return Err(error);
        }
        len += label.len();
        if is_root {
            break;
        }
    }
    if follower.run_start == offset {
        return Ok(packet.get(offset..follower.at).unwrap_or_default());
    }
    let (mut follower, mut free) = (Follower::new(packet, offset), buffer.iter_mut().take(len));
    while free.len() > 0 {
        follower.next_label()?.1.iter().zip(&mut free).for_each(|(&byte, slot)| *slot = byte);
    }
    Ok(buffer.get(..len).unwrap_or_default())
}

/// The offset in the message of what [`expand`] put at `in_name`.
#[cold]
pub(crate) fn offset_in(packet: &[u8], offset: usize, mut in_name: usize) -> usize {
    let mut follower = Follower::new(packet, offset);
    while let Ok((at, label)) = follower.next_label() {
        match in_name.checked_sub(label.len()) {
            Some(later) => in_name = later,
            None => return at + in_name,
        }
    }
    offset
}
