//! NFKC (UAX #15) from a release's own files, so that a release newer than any library can be
//! derived. The generator checks it against `unicode-normalization`.

use std::collections::{BTreeMap, HashMap, HashSet};

use idnaprops_layout::hangul;

use crate::characters::Characters;
use crate::file::{CODE_POINTS, Error, File};

/// The longest real decomposition, U+FDFA, takes 19 steps; a loop would never end.
const MAX_STEPS: usize = 256;

pub(crate) struct Normalizer {
    full_decompositions: HashMap<u32, Vec<u32>>,
    /// The primary composites, by their two parts.
    pub(crate) composites: BTreeMap<(u32, u32), u32>,
}

impl Normalizer {
    pub(crate) fn new(
        characters: &Characters,
        unicode_data: &File,
        exclusions: &File,
    ) -> Result<Self, Error> {
        let mut excluded = HashSet::new();
        for record in exclusions.records() {
            excluded.extend(record.range()?);
        }
        if excluded.is_empty() {
            return Err(exclusions.error("holds no data"));
        }
        let mut full_decompositions = HashMap::new();
        let mut composites = BTreeMap::new();
        for code_point in 0..CODE_POINTS {
            let Some(character) = characters.get(code_point) else { continue };
            if character.decomposition.is_empty() {
                continue;
            }
            let full = decompose_fully(characters, code_point).ok_or_else(|| {
                let cause = format!("the decomposition of U+{code_point:04X} never ends");
                let is_it = |range: std::ops::RangeInclusive<u32>| range.contains(&code_point);
                let record = unicode_data.records().find(|record| record.range().is_ok_and(is_it));
                record.map_or_else(|| unicode_data.error(&cause), |record| record.error(&cause))
            })?;
            full_decompositions.insert(code_point, full);
            // Unicode section 3.11, D113 and D114.
            if let [first, second] = character.decomposition[..]
                && !character.compatibility
                && !excluded.contains(&code_point)
                && character.combining_class == 0
                && class(characters, first) == 0
            {
                composites.insert((first, second), code_point);
            }
        }
        Ok(Self { full_decompositions, composites })
    }

    /// Hangul syllables stay whole: they would only compose again.
    pub(crate) fn nfkc(&self, characters: &Characters, text: &[u32]) -> Vec<u32> {
        let class = |code_point: u32| class(characters, code_point);
        let mut decomposed = Vec::new();
        for code_point in text {
            match self.full_decompositions.get(code_point) {
                Some(parts) => decomposed.extend(parts),
                None => decomposed.push(*code_point),
            }
        }
        for marks in decomposed.split_mut(|&code_point| class(code_point) == 0) {
            marks.sort_by_key(|&mark| class(mark));
        }

        let mut composed: Vec<u32> = Vec::new();
        let mut starter: Option<usize> = None;
        for next in decomposed {
            if let Some(at) = starter
                && (at + 1 == composed.len() || class(composed[composed.len() - 1]) < class(next))
                && let Some(composite) = hangul::compose(composed[at], next)
                    .or_else(|| self.composites.get(&(composed[at], next)).copied())
            {
                composed[at] = composite;
                continue;
            }
            if class(next) == 0 {
                starter = Some(composed.len());
            }
            composed.push(next);
        }
        composed
    }
}

fn class(characters: &Characters, code_point: u32) -> u8 {
    characters.get(code_point).map_or(0, |character| character.combining_class)
}

fn decompose_fully(characters: &Characters, code_point: u32) -> Option<Vec<u32>> {
    let mut pending = vec![code_point];
    let mut parts = Vec::new();
    for _ in 0..MAX_STEPS {
        let Some(next) = pending.pop() else { return Some(parts) };
        match characters.get(next).map(|character| &character.decomposition) {
            Some(step) if !step.is_empty() => pending.extend(step.iter().rev()),
            _ => parts.push(next),
        }
    }
    None
}
