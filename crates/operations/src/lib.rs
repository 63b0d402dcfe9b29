//! A registry's bulk work, on top of [`idnaprops_registry`]. Unlike that crate, it allocates freely.
//!
//! ```
//! use idnaprops_operations::{Policy, collisions::{Finder, Found, Texts}};
//! use idnaprops_registry::{Checks, Table, Zone};
//!
//! let table = Table::load(Table::built_in(b"bazaar").unwrap())?;
//! let policy = Policy::of(Zone::of(&table), Checks::default());
//! let (mut finder, mut texts) = (Finder::new(&policy), Texts::default());
//! let marker = finder.marker();
//! for text in ["کتاب", "باب", "كتاب"] {
//!     let mark = marker.mark(&policy.parse(text.as_bytes()).unwrap())?;
//!     finder.add(texts.push(text.as_bytes()), mark);
//! }
//! let found = Found::join(finder.into_shares(&texts).map(|share| share.search()));
//! assert_eq!(found.groups().map(|group| group.members()).collect::<Vec<_>>(), [[0, 2]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod collisions;
mod contexts;
pub mod convert;
pub mod diff;
pub mod edition;
pub mod impact;
pub mod lint;
mod load;
mod notation;
mod policy;
mod probes;
mod ranges;
mod released;
mod slices;
mod steps;

pub use load::{LoadError, load};
pub use policy::{Policy, Standing, malformed};
