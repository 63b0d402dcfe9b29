//! A label or name, code point by code point.

use std::fmt;

use idnaprops::{Options, check_name};

use super::code_point;
use crate::convert;
use crate::edition::Edition;
use crate::output::{json, text};
use crate::refusal::Refusal;

/// Code points past this many are not listed. No DNS name has so many.
const MAX_LISTED: usize = 4096;

pub(super) struct Account<'a> {
    name: &'a str,
    edition: &'a Edition,
    options: Option<&'a Options>,
    refusal: Option<Refusal<'a>>,
    /// With A-labels decoded; true for the one at fault.
    code_points: Vec<(u32, bool)>,
}

impl<'a> Account<'a> {
    /// Without `options` the name is not checked.
    pub(super) fn new(name: &'a str, edition: &'a Edition, options: Option<&'a Options>) -> Self {
        let refusal = options.and_then(|options| {
            let error = check_name(name.as_bytes(), options).err()?;
            Some(Refusal::new(error, name.as_bytes(), options).with_cure(check_name))
        });
        let error = refusal.as_ref().map(|refusal| refusal.error);
        let offset = error.filter(|error| error.code_point != 0).map(|error| error.offset);
        let position = refusal.as_ref().and_then(Refusal::in_a_label).map(|(_, position)| position);

        let (mut code_points, mut start) = (Vec::new(), 0);
        for label in name.split('.') {
            if let Some(decoded) = convert::decoded(label.as_bytes()) {
                let position = position.filter(|_| offset == Some(start));
                code_points.extend(
                    decoded.into_iter().zip(0..).map(|(each, at)| (each, Some(at) == position)),
                );
            } else {
                code_points.extend(
                    label
                        .char_indices()
                        .map(|(at, each)| (each.into(), Some(start + at) == offset)),
                );
            }
            start += label.len() + 1;
        }
        code_points.truncate(MAX_LISTED);
        Self { name, edition, options, refusal, code_points }
    }

    pub(super) fn json(&self) -> Vec<u8> {
        let code_points = self.code_points.iter().map(|&(code_point, fails)| {
            let mut object = code_point::Account { code_point, edition: self.edition }.json();
            object["fails"] = fails.into();
            object
        });
        let mut out = Vec::new();
        let mut line = json::Line::new(&mut out);
        line.field("input", self.name).field("ok", self.options.map(|_| self.refusal.is_none()));
        if let Some(refusal) = &self.refusal {
            refusal.add_fields(line.field("rule", refusal.error.rule.name()));
        }
        line.field("code_points", code_points.collect::<Vec<_>>());
        drop(line);
        out
    }
}

impl fmt::Display for Account<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}, by {}", text::excerpt(self.name), self.edition)?;
        for &(code_point, fails) in &self.code_points {
            let (mark, number) = (if fails { '>' } else { ' ' }, text::code_point(code_point));
            let (verdict, name) = (self.edition.verdict(code_point), self.edition.name(code_point));
            writeln!(f, "{mark} {number:<8} {:<10} {name} ({})", verdict.value(), verdict.step())?;
        }
        match (self.options.map(|options| options.profile().name()), &self.refusal) {
            (Some(profile), Some(refusal)) => writeln!(f, "{profile}: {refusal}"),
            (Some(profile), None) => writeln!(f, "{profile}: ok"),
            (None, _) => {
                writeln!(f, "not checked as a label: the checks run on built-in data only")
            }
        }
    }
}
