//! Registry IDN tables: what may be registered, and what it blocks.
//!
//! ```
//! use idnaprops_registry::{Checks, Label, Scope, Table, Zone, limits::DEFAULT_BUDGET};
//!
//! let table = Table::load(Table::built_in(b"bazaar").unwrap())?;
//! let checks = Checks::default();
//! let label = Label::parse("کتاب".as_bytes(), checks).unwrap();
//!
//! let evaluation = table.evaluate(&label, checks);
//! assert_eq!(evaluation.verdict().disposition, "valid");
//! assert_eq!(evaluation.index().unwrap().to_string(), "كتاب");
//! assert_eq!(evaluation.count_variants(DEFAULT_BUDGET).unwrap().variants, 2);
//!
//! let rival = Label::parse("كتاب".as_bytes(), checks).unwrap();
//! let zone = Zone::of(&table);
//! assert_eq!(zone.key(&label)?, zone.key(&rival)?);
//! assert!(zone.relation(&label, Scope::All, &rival, checks)?.is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Zone`] joins several tables with their [`Role`]s, for one top-level domain or a set of
//! variant ones, and decides applications under the same-entity rule.
//!
//! [`Table::load`] reads RFC 7940 XML, CORE's format, RFC 3743, RFC 4290 and plain lists into one
//! [`model`]. Loading allocates, and reports a failed allocation as an error. Evaluating neither
//! allocates nor panics. The bounds on both are in [`limits`].

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod a_label;
mod build;
mod code_point_map;
mod code_point_set;
mod diagnostic;
mod eval;
mod fingerprint;
mod key;
mod label;
pub mod limits;
mod load;
mod lookup;
mod memory;
pub mod model;
mod positions;
mod properties;
mod read;
mod refusal;
mod table;
mod zone;

pub use a_label::ALabel;
pub use diagnostic::{Diagnostic, Problem, UPlus};
pub use eval::{
    Count, Dispositions, Evaluation, Index, Reason, Stop, Substitution, Variant,
    VariantDisposition, Variants, Verdict,
};
pub use fingerprint::Fingerprint;
pub use key::KEY_FORMAT_VERSION;
pub use label::{Checks, Label};
pub use limits::TooComplex;
pub use read::page::{Page, PageLayout, PageLine, resembles_entry};
pub use refusal::RefusalKind;
pub use table::Table;
pub use zone::{
    Admission, Answer, Collision, Domain, Kinship, Member, Placement, Registration, Relation, Role,
    Scope, TableSet, Zone, ZoneError,
};
