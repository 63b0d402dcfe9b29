//! The collision key: one value for all the labels that a table's mappings connect.
//!
//! Read each mapping as an equation between two strings, whatever its direction and context.
//! A variant, and an index, is the label with some of these equations applied, so colliding
//! labels are equal under them. The key is the shortest string that is equal to the label, and of
//! those the first in code point order. [`completion`] finds rewriting rules that lead to it.

mod completion;
mod rewrite;

use crate::code_point_map::CodePointMap;
use crate::diagnostic::Result;
use crate::limits::KEY_REWRITES;
use crate::memory::TryGrow;
use crate::model::Model;
use crate::{Label, TooComplex};
use alloc::vec::Vec;
use rewrite::Rewrites;

/// The version of the collision key's definition. Stored keys of another version are void.
pub const KEY_FORMAT_VERSION: u32 = 1;

#[derive(Debug)]
pub(crate) struct KeyRules {
    /// How far below each code point lies the least that one-to-one mappings connect it with.
    /// Nearly all mappings are of this kind, and so need no rule.
    above_least: CodePointMap,
    /// The letters that keys leave out; see [`completion`]. Real tables have none.
    dropped: CodePointMap,
    rewrites: Rewrites,
}

impl KeyRules {
    pub fn new(models: &mut dyn Iterator<Item = &Model>) -> Result<Self> {
        let mut above_least = CodePointMap::default();
        let mut others = Vec::new();
        for model in models {
            for entry in &model.entries {
                for mapping in model.mappings(entry).iter().chain(model.index_choices(entry)) {
                    match (model.source(entry), model.target(mapping)) {
                        (&[source], &[target]) => connect(&mut above_least, source, target)?,
                        (source, target) if source != target => {
                            others.try_push([source, target])?
                        }
                        _ => {}
                    }
                }
            }
        }
        // In ascending order, each code point's parent already leads straight to the least.
        let mut flat = CodePointMap::default();
        for (code_point, above) in above_least.iter() {
            flat.set(code_point, above + flat.get(code_point - above))?;
        }
        let (rewrites, dropped) = completion::complete(&others, &|it| it - flat.get(it))?;
        Ok(Self { above_least: flat, dropped, rewrites })
    }

    pub fn key(&self, label: &Label) -> core::result::Result<Label, TooComplex> {
        let mut key = Label::EMPTY;
        for &code_point in label.code_points() {
            let letter = code_point.wrapping_sub(self.above_least.get(code_point));
            if self.dropped.get(letter) == 0 {
                key.push(letter);
            }
        }
        let len = self.rewrites.reduce(key.code_points_mut(), &mut { KEY_REWRITES })?.len();
        key.truncate(len);
        Ok(key)
    }

    /// Each code point that is replaced outright, with its replacement, in order.
    pub fn replacements(&self) -> impl Iterator<Item = (u32, u32)> {
        self.above_least.iter().map(|(code_point, above)| (code_point, code_point - above))
    }

    /// The rules that apply after that, in a fixed order.
    pub fn rewrites(&self) -> impl Iterator<Item = (&[u32], &[u32])> {
        self.rewrites.rules().iter().map(|rule| (rule.from.letters(), rule.to.letters()))
    }

    /// The letters that are left out between the two steps, in order.
    pub fn dropped(&self) -> impl Iterator<Item = u32> {
        self.dropped.iter().map(|(letter, _)| letter)
    }
}

/// Union-find in which each code point stores the distance down to its parent.
fn connect(parents: &mut CodePointMap, a: u32, b: u32) -> Result<()> {
    let (a, b) = (root(parents, a)?, root(parents, b)?);
    if a == b { Ok(()) } else { parents.set(a.max(b), a.abs_diff(b)) }
}

fn root(parents: &mut CodePointMap, mut code_point: u32) -> Result<u32> {
    loop {
        let parent = code_point - parents.get(code_point);
        let grandparent = parent - parents.get(parent);
        if parent == grandparent {
            return Ok(parent);
        }
        parents.set(code_point, code_point - grandparent)?;
        code_point = grandparent;
    }
}
