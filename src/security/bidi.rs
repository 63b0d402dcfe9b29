//! The order in which a label is shown (UAX #9), from which UTS #39 section 4 takes bidiSkeleton.
//!
//! Explicit embeddings and isolates are refused, since no label may hold them. So the whole label is
//! one isolating run sequence, which starts and ends in the paragraph's direction.

use core::ops::{Deref, Range};

use super::skeleton::{is_ignorable, skeleton};
use crate::error::{Error, Rule};
use crate::limits::MAX_LABEL_CODE_POINTS;
use crate::unicode::property::UnicodeProperty;
use crate::unicode::tables::security::MIRRORS;
use crate::unicode::version::UnicodeVersion;

/// Brackets that are nested deeper are not paired (UAX #9 definition BD16).
const MAX_OPEN_BRACKETS: usize = 63;

/// The direction of the paragraph in which a label stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// As in an address bar. It gives what UTS #39 calls the plain skeleton.
    LeftToRight,
    /// As in Arabic or Hebrew text.
    RightToLeft,
    /// That of the label's first letter.
    FirstStrong,
}

/// A label's code points as they are shown, from left to right: reordered, with each mark after its
/// base, and mirrored. It dereferences to a slice of them.
///
/// ```
/// use idnaprops::security::{Direction, DisplayOrder};
/// let shown = DisplayOrder::of(&['ס', 'ס', 'ו'].map(u32::from), Direction::LeftToRight)?;
/// assert!(shown.skeleton().eq(['l', 'o', 'o'].map(u32::from)));
/// # Ok::<(), idnaprops::Error>(())
/// ```
pub struct DisplayOrder {
    code_points: [u32; MAX_LABEL_CODE_POINTS],
    len: usize,
}

/// The values of Bidi_Class that are left once the explicit ones are refused.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Left,
    Right,
    ArabicLetter,
    EuropeanNumber,
    EuropeanSeparator,
    EuropeanTerminator,
    ArabicNumber,
    CommonSeparator,
    Mark,
    Neutral,
}

use Class::*;

impl DisplayOrder {
    /// The label need not be valid. But a control character, or one that sets a direction for what
    /// follows it, is [`Rule::Disallowed`]. An error's offset counts code points.
    pub fn of(label: &[u32], direction: Direction) -> Result<Self, Error> {
        let mut shown = Self { code_points: [0; MAX_LABEL_CODE_POINTS], len: 0 };
        let mut classes = [Neutral; MAX_LABEL_CODE_POINTS];
        let mut slots = shown.code_points.iter_mut().zip(&mut classes);
        for (at, &code_point) in label.iter().enumerate() {
            let refusal = |rule| Error { code_point, ..Error::new(rule, 0, at) };
            if let Some(class) = class_of(code_point).map_err(refusal)? {
                let slot = slots.next().ok_or(Error::new(Rule::LabelTooLong, 0, 0))?;
                (*slot.0, *slot.1) = (code_point, class);
                shown.len += 1;
            }
        }
        let text = shown.code_points.get_mut(..shown.len).unwrap_or_default();
        let classes = classes.get_mut(..shown.len).unwrap_or_default();
        let first_strong = classes.iter().find(|it| matches!(it, Left | Right | ArabicLetter));
        let paragraph = match (direction, first_strong) {
            (Direction::RightToLeft, _) | (Direction::FirstStrong, Some(Right | ArabicLetter)) => {
                Right
            }
            _ => Left,
        };
        // Rule L1 gives spaces at the end the paragraph's level, as rules N1 and N2 do here anyway.
        resolve_weak_types(classes, paragraph);
        resolve_brackets(text, classes, paragraph);
        resolve_neutrals(classes, paragraph);
        reorder(text, classes, paragraph);
        Ok(shown)
    }

    /// The label's bidiSkeleton. It is for comparing, and it changes with the Unicode version.
    pub fn skeleton(&self) -> impl Iterator<Item = u32> {
        skeleton(self)
    }
}

impl Deref for DisplayOrder {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        self.code_points.get(..self.len).unwrap_or_default()
    }
}

fn short_name(property: UnicodeProperty, code_point: u32) -> &'static [u8] {
    property.value_names(property.value(code_point, UnicodeVersion::NEWEST))[0].as_bytes()
}

/// `None` for an invisible character, which rule X9 removes.
fn class_of(code_point: u32) -> Result<Option<Class>, Rule> {
    Ok(Some(match short_name(UnicodeProperty::BidiClass, code_point) {
        b"L" => Left,
        b"R" => Right,
        b"AL" => ArabicLetter,
        b"EN" => EuropeanNumber,
        b"ES" => EuropeanSeparator,
        b"ET" => EuropeanTerminator,
        b"AN" => ArabicNumber,
        b"CS" => CommonSeparator,
        b"NSM" => Mark,
        b"WS" | b"ON" => Neutral,
        b"BN" if is_ignorable(code_point) => return Ok(None),
        _ => return Err(Rule::Disallowed),
    }))
}

fn mirror_of(code_point: u32) -> Option<u32> {
    let at = MIRRORS.binary_search_by_key(&code_point, |pair| pair[0].into()).ok()?;
    MIRRORS.get(at).map(|pair| pair[1].into())
}

/// As `chunk_by_mut` does, which has a path that panics.
fn split_runs<T: Copy>(
    mut rest: &mut [T],
    joins: impl Fn(T, T) -> bool,
) -> impl Iterator<Item = &mut [T]> {
    core::iter::from_fn(move || {
        let joined =
            rest.iter().zip(rest.iter().skip(1)).take_while(|&(&a, &b)| joins(a, b)).count();
        let run;
        (run, rest) = core::mem::take(&mut rest).split_at_mut_checked(joined + 1)?;
        Some(run)
    })
}

/// Calls `resolve` with each longest run of the classes for which `holds`, and with the classes on
/// each side of it. The run gets the class that it returns.
fn resolve_runs(
    classes: &mut [Class],
    paragraph: Class,
    holds: impl Fn(Class) -> bool,
    resolve: impl Fn(Class, &[Class], Class) -> Option<Class>,
) {
    let mut runs = split_runs(classes, |a, b| holds(a) == holds(b)).peekable();
    let mut before = paragraph;
    while let Some(run) = runs.next() {
        let after = runs.peek().and_then(|next| next.first().copied()).unwrap_or(paragraph);
        if run.iter().all(|&it| holds(it))
            && let Some(class) = resolve(before, run, after)
        {
            run.fill(class);
        }
        before = run.last().copied().unwrap_or(before);
    }
}

/// Rules W1 to W7.
fn resolve_weak_types(classes: &mut [Class], paragraph: Class) {
    resolve_runs(classes, paragraph, |it| it == Mark, |before, _, _| Some(before));
    let mut strong = paragraph;
    for class in classes.iter_mut() {
        match *class {
            Left | Right => strong = *class,
            ArabicLetter => (strong, *class) = (ArabicLetter, Right),
            EuropeanNumber if strong == ArabicLetter => *class = ArabicNumber,
            _ => {}
        }
    }
    let is_separator = |it| matches!(it, EuropeanSeparator | CommonSeparator);
    resolve_runs(classes, paragraph, is_separator, |before, run, after| {
        match (before, run, after) {
            (EuropeanNumber, [_], EuropeanNumber) => Some(EuropeanNumber),
            (ArabicNumber, [CommonSeparator], ArabicNumber) => Some(ArabicNumber),
            _ => Some(Neutral),
        }
    });
    resolve_runs(
        classes,
        paragraph,
        |it| it == EuropeanTerminator,
        |before, _, after| {
            Some(if before == EuropeanNumber || after == EuropeanNumber {
                EuropeanNumber
            } else {
                Neutral
            })
        },
    );
    let mut strong = paragraph;
    for class in classes {
        match *class {
            Left | Right => strong = *class,
            EuropeanNumber if strong == Left => *class = Left,
            _ => {}
        }
    }
}

/// The direction that a resolved class has for the neutrals around it.
fn direction_of(class: Class) -> Option<Class> {
    (class != Neutral).then_some(if class == Left { Left } else { Right })
}

/// Rule N0.
fn resolve_brackets(text: &[u32], classes: &mut [Class], paragraph: Class) {
    let closings = closing_brackets(text);
    for (opening, &closing) in closings.iter().enumerate().filter(|(_, it)| **it != 0) {
        let closing = usize::from(closing);
        let directions = |range: Range<usize>| {
            classes.get(range).unwrap_or_default().iter().filter_map(|&it| direction_of(it))
        };
        let direction = match directions(opening..closing).next() {
            None => continue,
            Some(_) if directions(opening..closing).any(|it| it == paragraph) => paragraph,
            Some(_) => directions(0..opening).next_back().unwrap_or(paragraph),
        };
        // The marks on a bracket go with it.
        for bracket in [opening, closing] {
            let marks =
                text.iter().skip(bracket + 1).take_while(|&&it| class_of(it) == Ok(Some(Mark)));
            classes.iter_mut().skip(bracket).take(1 + marks.count()).for_each(|it| *it = direction);
        }
    }
}

/// For each opening bracket, the position of the one that closes it, or 0 (definition BD16).
fn closing_brackets(text: &[u32]) -> [u16; MAX_LABEL_CODE_POINTS] {
    let mut closings = [0; MAX_LABEL_CODE_POINTS];
    let (mut open, mut depth) = ([(0, 0); MAX_OPEN_BRACKETS], 0);
    for (at, &code_point) in text.iter().enumerate() {
        // These two are canonically equivalent to the angle brackets of Chinese.
        let bracket = match code_point {
            0x2329 | 0x232A => code_point - 0x2329 + 0x3008,
            _ => code_point,
        };
        let Some(partner) = mirror_of(bracket) else { continue };
        match short_name(UnicodeProperty::GeneralCategory, bracket) {
            b"Ps" => match open.get_mut(depth) {
                Some(slot) => (*slot, depth) = ((partner, at), depth + 1),
                None => return [0; MAX_LABEL_CODE_POINTS],
            },
            b"Pe" => {
                let mut outward = open.iter().enumerate().take(depth).rev();
                if let Some((outer, &(_, opening))) = outward.find(|(_, it)| it.0 == bracket) {
                    closings.get_mut(opening).into_iter().for_each(|slot| *slot = at as u16);
                    depth = outer;
                }
            }
            _ => {}
        }
    }
    closings
}

/// Rules N1 and N2.
fn resolve_neutrals(classes: &mut [Class], paragraph: Class) {
    resolve_runs(
        classes,
        paragraph,
        |it| it == Neutral,
        |before, _, after| {
            direction_of(before).filter(|&it| Some(it) == direction_of(after)).or(Some(paragraph))
        },
    );
}

/// Rules I1, I2 and L2 to L4.
fn reorder(text: &mut [u32], classes: &mut [Class], paragraph: Class) {
    let level = |class: Class| match (class, paragraph) {
        (Left, Left) => 0,
        (Right, _) => 1,
        _ => 2,
    };
    let mut each_run = |holds: &dyn Fn(u8) -> bool, change: fn(&mut [u32])| {
        let mut start = 0;
        for run in split_runs(classes, |a, b| holds(level(a)) == holds(level(b))) {
            if run.iter().all(|&it| holds(level(it))) {
                change(text.get_mut(start..start + run.len()).unwrap_or_default());
            }
            start += run.len();
        }
    };
    // A run at level 1 is reversed once, so its marks must come before their base until then.
    each_run(&|level| level == 1, |run| {
        run.iter_mut().for_each(|it| *it = mirror_of(*it).unwrap_or(*it));
        let is_mark = |it| short_name(UnicodeProperty::GeneralCategory, it).starts_with(b"M");
        split_runs(run, |_, next| is_mark(next)).for_each(<[u32]>::reverse);
    });
    each_run(&|level| level >= 2, <[u32]>::reverse);
    each_run(&|level| level >= 1, <[u32]>::reverse);
}
