//! The one way to make a table. Readers describe what they find; limits are enforced here.

mod builder;
mod names;
mod patterns;
mod repertoire;
mod shape;

pub(crate) use builder::Builder;
pub(crate) use names::Names;
pub(crate) use patterns::Count;
