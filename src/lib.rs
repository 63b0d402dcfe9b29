//! IDNA2008 (RFC 5890 to 5893) and UTS #46: what a code point is in any Unicode version, whether
//! a label or name is valid and exactly why not, and conversion both ways.
//!
//! ```
//! use idnaprops::{Options, Profile, Rule, limits::ASCII_CAPACITY};
//!
//! let options = Options::new(Profile::Register);
//! let mut out = [0; ASCII_CAPACITY];
//! let len = idnaprops::to_ascii("straße.example".as_bytes(), &mut out, &options)?;
//! assert_eq!(&out[..len], b"xn--strae-oqa.example");
//!
//! let error = idnaprops::check_label("a·b".as_bytes(), &options).unwrap_err();
//! assert_eq!((error.rule, error.code_point, error.offset), (Rule::ContextO, 0xB7, 1));
//! # Ok::<(), idnaprops::Error>(())
//! ```
//!
//! No function allocates, panics, locks or needs a set-up call. Input is bytes, since the check
//! for UTF-8 is one of the rules. [`limits`] has the bounds on it.

#![no_std]

mod api;
mod batch;
mod bidi;
mod buffer;
mod context;
pub mod draft_faltstrom_02;
pub mod draft_ietf_03;
mod error;
mod fast;
mod kernel;
mod kind;
mod label;
pub mod limits;
mod name;
mod normalize;
mod options;
mod properties;
pub mod punycode;
mod source;
#[doc(hidden)]
pub mod stages;
mod tables;
mod url;
mod utf8;
mod uts46;
mod version;
mod visit;
mod wire;
mod zone;

pub use api::{
    Converted, check_code_points, check_label, check_name, check_wire, check_zone_name,
    oldest_version, to_ascii, to_unicode, weakest_level, wire_to_unicode,
};
pub use batch::classify_all;
pub use context::{ContextualRule, contextual_rule};
pub use error::{Error, Misuse, Rule};
pub use idnaprops_rules::draft_faltstrom_02::{DraftDerivation, DraftRule, DraftRules, Level};
pub use idnaprops_rules::rfc5892::{Categories, Category, Derivation, Property};
pub use kernel::kernel_name;
pub use kind::{LabelKind, check_pair, decode_label, label_kind};
pub use normalize::{is_nfc, to_nfc};
pub use options::{Flags, Options, Profile, RuleSet};
pub use properties::{classify, classify_in, derivation};
pub use uts46::has_deviation;
pub use version::UnicodeVersion;
