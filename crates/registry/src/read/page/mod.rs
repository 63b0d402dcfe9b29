//! Tables in web pages. All that is decided about them is here: [`layout`] sets a page's elements and
//! text in lines, and [`entries`] finds the table among those.
//!
//! Only the cutting of HTML into tags is left to the caller, since the library for that needs `std`.
//! `idnaprops_operations::load` does it. The C library links none of this.

mod entries;
mod layout;

pub(crate) use entries::read;
pub use entries::{Page, PageLine, resembles_entry};
pub use layout::PageLayout;
