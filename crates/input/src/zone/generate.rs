//! `$GENERATE`, as BIND's manual has it: `$GENERATE 1-9/2 host$ A 192.0.2.${10,3,d}`.

use std::iter::StepBy;
use std::ops::RangeInclusive;

/// The most records of one directive, which fill a reverse zone of 16 bits.
const MAX_RECORDS: u64 = 65_536;

/// A zone's directives may come to this many bytes of records in all.
pub(super) const MAX_TOTAL_BYTES: u64 = 256 << 20;

/// No name is longer.
const MAX_WIDTH: usize = 255;

/// The values of `start-stop` or `start-stop/step`.
pub(super) fn range(word: &[u8]) -> Result<StepBy<RangeInclusive<u32>>, String> {
    let parse = || {
        let text = str::from_utf8(word).ok()?;
        let (bounds, step) = text.split_once('/').unwrap_or((text, "1"));
        let (start, stop) = bounds.split_once('-')?;
        let [start, stop, step] = [start, stop, step].map(|number| number.parse::<u32>().ok());
        Some((start?, stop?, step?)).filter(|&(start, stop, step)| start <= stop && step > 0)
    };
    let (start, stop, step) = parse().ok_or("$GENERATE starts with a range, as 1-9 or 0-30/2")?;
    if u64::from((stop - start) / step) >= MAX_RECORDS {
        return Err(format!("$GENERATE may make at most {MAX_RECORDS} records"));
    }
    Ok((start..=stop).step_by(step as usize))
}

/// `template` with `value` in the place of each `$`.
pub(super) fn expand(mut template: &[u8], value: u32) -> Result<Vec<u8>, String> {
    let mut text = Vec::new();
    loop {
        template = match template {
            [] => return Ok(text),
            [b'\\', escaped, rest @ ..] => {
                text.extend([b'\\', *escaped]);
                rest
            }
            [b'$', b'$', rest @ ..] => {
                text.push(b'$');
                rest
            }
            [b'$', b'{', rest @ ..] => {
                let end = memchr::memchr(b'}', rest);
                let number =
                    end.and_then(|end| modified(str::from_utf8(&rest[..end]).ok()?, value));
                let misfit =
                    "$GENERATE takes ${offset,width,base}, with a base of d, o, x, X, n or N";
                text.extend(number.ok_or(misfit)?.bytes());
                &rest[end.unwrap_or(0) + 1..]
            }
            [b'$', rest @ ..] => {
                text.extend(value.to_string().bytes());
                rest
            }
            [byte, rest @ ..] => {
                text.push(*byte);
                rest
            }
        };
    }
}

fn modified(modifiers: &str, value: u32) -> Option<String> {
    let mut parts = modifiers.splitn(3, ',');
    let value = i64::from(value) + i64::from(parts.next()?.parse::<i32>().ok()?);
    let value = u64::try_from(value).ok()?;
    let width = parts.next().map_or(Some(0), |it| it.parse().ok()).filter(|&it| it <= MAX_WIDTH)?;
    Some(match parts.next().unwrap_or("d") {
        "d" => format!("{value:0width$}"),
        "o" => format!("{value:0width$o}"),
        "x" => format!("{value:0width$x}"),
        "X" => format!("{value:0width$X}"),
        "n" => nibbles(value, width),
        "N" => nibbles(value, width).to_uppercase(),
        _ => return None,
    })
}

/// A label for each hexadecimal digit, the lowest first. The width counts the dots too.
fn nibbles(value: u64, width: usize) -> String {
    let digits = format!("{value:0count$x}", count = width.div_ceil(2));
    let mut text: String = digits.chars().rev().flat_map(|digit| [digit, '.']).collect();
    text.truncate(width.max(text.len() - 1));
    text
}
