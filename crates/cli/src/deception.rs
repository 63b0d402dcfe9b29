//! The guard's finding about a deceptive name, put for a person or as JSON.

use std::fmt;

use idnaprops::limits::MAX_LABEL_CODE_POINTS;
use idnaprops::{LabelRoom, Labels, Options};
use idnaprops_guard::{Deception, Finding, Offence, counterparts};
use unicode_width::UnicodeWidthStr;

use crate::characters;
use crate::output::{json, text};

/// A finding with what explains it. It displays as several lines that point at the fault.
pub struct Deceit<'a> {
    finding: Finding<'a>,
    /// The name's labels, decoded.
    labels: Vec<Vec<u32>>,
    /// Those of the protected name.
    original: Option<Vec<Vec<u32>>>,
    /// The positions in the label at fault that the carets point at.
    blamed: Vec<usize>,
}

fn decoded(labels: Labels<'_>) -> Vec<Vec<u32>> {
    let room = &mut LabelRoom::<MAX_LABEL_CODE_POINTS>::new();
    let lower = |it: u32| u8::try_from(it).map_or(it, |byte| byte.to_ascii_lowercase().into());
    let labels = labels.filter(|label| !label.bytes.is_empty());
    labels.map(|raw| raw.read(room).code_points().map(|(_, it)| lower(it)).collect()).collect()
}

fn shown(code_points: &[u32]) -> String {
    let text: String = code_points.iter().filter_map(|&each| char::from_u32(each)).collect();
    text::visible(&text).into()
}

/// The labels, with a dot before each.
fn tail(labels: &[Vec<u32>]) -> String {
    labels.iter().map(|label| format!(".{}", shown(label))).collect()
}

impl<'a> Deceit<'a> {
    /// `finding` is what the guard said of the name with these labels.
    pub fn new(finding: Finding<'a>, labels: Labels<'_>) -> Self {
        let original = finding.imitates.map(|name| name.ascii.to_bytes());
        let original = original.map(|name| decoded(Labels::of_text(name, &Options::default())));
        let mut deceit = Self { finding, labels: decoded(labels), original, blamed: Vec::new() };
        deceit.blamed = deceit.differences().unwrap_or(vec![finding.detail.into()]);
        deceit
    }

    /// The rule's name.
    pub fn rule(&self) -> &'static str {
        self.finding.offence.name()
    }

    /// The protected name, in the form that the policy has it in.
    fn imitates(&self) -> Option<String> {
        let (name, labels) = self.finding.imitates.zip(self.original.as_ref())?;
        let unicode = labels.join(&u32::from(b'.')).into_iter().filter_map(char::from_u32);
        Some(if name.is_written_in_unicode {
            unicode.collect()
        } else {
            name.ascii.to_string_lossy().into()
        })
    }

    fn label(&self) -> &[u32] {
        &self.labels[self.finding.label_index]
    }

    /// Where an imitation differs from its original, if the two line up letter by letter. For an
    /// undisguised name among other characters, it is all of that name.
    fn differences(&self) -> Option<Vec<usize>> {
        let (likeness, label) = (self.finding.likeness?, self.label());
        let span = usize::from(likeness.start)..likeness.end.into();
        if self.finding.offence == Offence::Deceptive(Deception::EmbeddedName) {
            return Some(span.collect());
        }
        let original = self.original.as_ref()?.get(usize::from(likeness.original_index))?;
        let pairs = span.clone().zip(counterparts(label.get(span.clone())?, original)?);
        let differing = pairs.filter(|&(at, meant)| meant != [label[at]]).map(|(at, _)| at);
        // A character that poses as a slash comes after the imitation.
        let slash = Some(self.finding.detail.into()).filter(|at| !span.contains(at));
        Some(differing.chain(slash).collect())
    }

    /// Whether this code point differs from the protected name's, or else breaks the rule.
    pub fn blames(&self, label_index: usize, position: usize) -> bool {
        label_index == self.finding.label_index && self.blamed.contains(&position)
    }

    /// Adds what follows `rule` in a name's object.
    pub fn add_fields(&self, line: &mut json::Line<'_>) {
        let Finding { offence, code_point, label_index, offset, .. } = self.finding;
        line.field("message", offence.message())
            .field("code_point", text::code_point(code_point))
            .field("label_index", label_index)
            .field("offset", offset)
            .optional("imitates", self.imitates());
    }
}

impl fmt::Display for Deceit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { offence, code_point, label_index, .. } = self.finding;
        write!(f, "{}: {}", offence.name(), offence.message())?;
        let name = tail(&self.labels);
        write!(f, "\n  {}", &name[1..])?;
        let indent = tail(&self.labels[..label_index]).width();

        // A mark has no column of its own, so its caret goes under its base.
        let mut columns = Vec::new();
        for position in (0..self.label().len()).filter(|&at| self.blames(label_index, at)) {
            let end = shown(&self.label()[..=position]).width().max(1);
            let width = shown(&self.label()[position..=position]).width().clamp(1, end);
            columns.resize(columns.len().max(indent + end), ' ');
            columns[indent + end - width..indent + end].fill('^');
        }
        let carets = String::from_iter(columns);
        let (number, called) = (text::code_point(code_point), characters::name(code_point));
        write!(f, "\n  {carets} {number} {called}")?;

        let Some((labels, likeness)) = self.original.as_ref().zip(self.finding.likeness) else {
            return Ok(());
        };
        let column = indent + shown(&self.label()[..likeness.start.into()]).width();
        let column = column.saturating_sub(tail(&labels[..likeness.original_index.into()]).width());
        write!(f, "\n  {:column$}{} is protected", "", &tail(labels)[1..])
    }
}
