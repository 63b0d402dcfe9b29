//! What libidn's `.tld` files add to RFC 4290: headings, and other spellings of numbers.

use super::heading::keep;
use super::notation::{after_u_plus, take_code_point, take_until, trim};
use crate::build::Builder;
use crate::code_point_set::CODE_SPACE_END;
use crate::diagnostic::{Problem, Refusal, Result, UPlus};

/// Reads `data` if it is `version "…"` or `tld NAME`, and says whether it was.
pub(super) fn heading(mut data: &str, builder: &mut Builder) -> Result<bool> {
    let keyword = take_until(&mut data, b" \t");
    let value = trim(data);
    if keyword.eq_ignore_ascii_case("version") {
        let version = value.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        return version.map_or(Ok(false), |it| keep("version", &[it], builder).map(|()| true));
    }
    let is_one_word = !value.is_empty() && value.bytes().all(|byte| byte > b' ');
    if is_one_word && keyword.eq_ignore_ascii_case("include") && !value.ends_with([':', '.', ',']) {
        let cause = "no other file is ever read; put its entries in place of the include";
        return Err(builder.malformed(cause).about(value));
    }
    // In capitals it would more likely start a line of prose.
    Ok(is_one_word && keyword == "tld")
}

pub(super) fn starts_with_number(text: &str) -> bool {
    after_u_plus(text).is_some() || matches!(text.as_bytes(), [b'0'..=b'9', ..])
}

/// Takes `U+00E4`, `0xE4` or `228`, and the spaces after it, off the front of `text`.
///
/// libidn reads `0141` as octal and `1072` as decimal, and all other tables mean hexadecimal.
pub(super) fn take_number(text: &mut &str, line: u32) -> Result<u32> {
    let (radix, start, most_digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, 2, 6),
        [b'0', ..] => (8, 0, 3),
        [b'1'..=b'9', ..] => (10, 0, 3),
        _ => return take_code_point(text, line),
    };
    let mut rest = &text[start..];
    let digits = take_until(&mut rest, b" \t|:-.");
    let add = |sum: u32, byte| Some(sum * radix + char::from(byte).to_digit(radix)?);
    let is_short = (1..=most_digits).contains(&digits.len());
    let value = is_short.then(|| digits.bytes().try_fold(0, add)).flatten();
    let cause = "expected a code point; under libidn's headings, write it with U+ or 0x";
    let value = value.filter(|&value| value < CODE_SPACE_END);
    let value = value.ok_or_else(|| Refusal::malformed(line, cause).about(*text))?;
    *text = trim(rest);
    Ok(value)
}

/// libidn allows every code point that the file names, and RFC 4290 only those of the first column.
pub(super) fn warn_of_unlisted_variant(builder: &mut Builder) -> Result<()> {
    let model = &builder.model;
    for mapping in &model.mappings {
        if let Some(&unlisted) =
            model.target(mapping).iter().find(|&&it| builder.single(it).is_none())
        {
            builder.line = mapping.line;
            let cause = "unlike in libidn, a variant needs a line of its own to be registered";
            return builder.warn(Problem::Doubtful, cause, &UPlus(unlisted));
        }
    }
    Ok(())
}
