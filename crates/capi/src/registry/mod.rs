//! Registry tables.

// The header declares things in this order. The blank lines keep the formatter from sorting them.
pub mod status;

pub mod load;

pub mod options;

pub mod check;

pub mod variants;

pub mod set;

pub mod collisions;

pub mod zone;

pub mod admission;

mod text;
