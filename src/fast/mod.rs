//! The fast path. Start at `door`, which is the only way in.
//!
//! It answers "valid", "refused" or "unsure", and whatever it is unsure of goes to the plain walk.
//! It names a fault only where the plain walk would name the same one, and takes the rule from
//! `rules`. `docs/architecture.md` has a glossary and a worked example.
//!
//! Names come in no order, so the CPU cannot predict a branch on their content, and a wrong guess
//! costs as much as checking a whole host name. That is why this code uses bit masks, tables and
//! copies of fixed size where loops would be plainer.

mod a_label;
mod alphabets;
mod answer;
pub(crate) mod batch;
mod decoder;
pub mod door;
mod encode;
mod framing;
pub(crate) mod host_name;
pub(crate) mod kernel;
mod lanes;
mod letters;
mod name;
mod numbers;
mod scan;
mod sink;
#[cfg(test)]
mod tests;
mod u_label;
mod utf8;
mod window;
mod wire;
