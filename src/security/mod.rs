//! UTS #39, Unicode Security Mechanisms, on the newest Unicode. Its functions take one label as
//! code points, which [`LabelText`] reads from either form.
//!
//! ```
//! use idnaprops::security::{self, Confusable, LabelText, RestrictionLevel};
//!
//! let read = |text: &str| LabelText::read(text.as_bytes(), &Default::default());
//! let (real, fake) = (read("paypal")?, read("xn--pypal-4ve")?);
//! assert_eq!(security::confusable(&real, &fake), Some(Confusable::MixedScript));
//! assert_eq!(security::restriction_level(&fake), RestrictionLevel::MinimallyRestrictive);
//! # Ok::<(), idnaprops::Error>(())
//! ```

mod bidi;
mod identifier;
mod label;
mod level;
mod marks;
mod nfd;
mod numbers;
mod scripts;
mod skeleton;

pub use bidi::{Direction, DisplayOrder};
pub use identifier::IdentifierTypes;
pub use label::LabelText;
pub use level::{RestrictionLevel, restriction_level, script_mixing};
pub use marks::{hidden_mark, hidden_mark_by};
pub use numbers::mixed_number;
pub use scripts::ScriptSet;
pub use skeleton::{Confusable, confusable, skeleton};
