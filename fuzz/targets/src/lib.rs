//! What the fuzz targets share.

pub mod calls;
pub mod fence;
pub mod input;
