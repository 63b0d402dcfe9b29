//! Normalization Form D (UAX #15) as iterators. A skeleton can be 18 times as long as its label,
//! so it is never stored.

use idnaprops_layout::hangul;

use crate::buffer::CodePoints;
use crate::unicode::normalize::{class_of, decompose};

/// No canonical decomposition is longer (UAX #15 section 9).
const MAX_PARTS: usize = 4;

/// The full canonical decomposition of one code point.
pub(super) fn decomposed(code_point: u32) -> impl Iterator<Item = u32> + Clone {
    let (parts, len) = parts_of(code_point);
    parts.into_iter().take(len)
}

fn parts_of(code_point: u32) -> ([u32; MAX_PARTS], usize) {
    if let Some((lead, vowel, trail)) = hangul::decompose(code_point) {
        return ([lead, vowel, trail.unwrap_or(0), 0], 2 + usize::from(trail.is_some()));
    }
    let mut parts = [code_point; MAX_PARTS];
    let mut out = CodePoints::new(&mut parts);
    let len = decompose(code_point, &mut out).map_or(1, |()| out.get().len());
    (parts, len)
}

/// Decomposed text in canonical order. It reads a run of marks once for each class in the run.
#[derive(Clone)]
pub(super) struct Ordered<I> {
    rest: I,
    /// The start of the run of marks that `rest` is in.
    run: I,
    /// The class that this pass over the run gives; 0 in the first pass, which gives nothing.
    class: u8,
    /// The least class above that one, of those seen in this pass.
    next_class: Option<u8>,
}

impl<I: Clone> Ordered<I> {
    pub fn new(text: I) -> Self {
        Self { run: text.clone(), rest: text, class: 0, next_class: None }
    }
}

impl<I: Iterator<Item = u32> + Clone> Iterator for Ordered<I> {
    type Item = u32;

    #[inline(never)]
    fn next(&mut self) -> Option<u32> {
        loop {
            let code_point = self.rest.next();
            match (code_point.map_or(0, class_of), self.next_class) {
                (0, Some(next)) => {
                    (self.class, self.next_class) = (next, None);
                    self.rest = self.run.clone();
                }
                (0, None) => {
                    (self.class, self.run) = (0, self.rest.clone());
                    return code_point;
                }
                (class, _) if class == self.class => return code_point,
                (class, next) if class > self.class => {
                    self.next_class = Some(next.map_or(class, |next| next.min(class)));
                }
                _ => {}
            }
        }
    }
}
