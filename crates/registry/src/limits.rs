//! The bounds on a table and on the work that one answer may take.
//!
//! "Real" figures are the largest among ICANN's root zone and second-level rulesets.

/// Code points in a label or a variant: RFC 1035 allows 63 octets, and each takes one at least.
pub const LABEL_LENGTH: usize = 63;
/// Bytes in a table file (real: 3.5 MB).
pub const FILE_SIZE: usize = 32 << 20;
/// Code points in a repertoire sequence or in the target of a mapping (real: 8).
pub const SEQUENCE_LENGTH: usize = 16;
/// Variant mappings of one repertoire entry (real: 16).
pub const MAPPINGS_PER_ENTRY: usize = 1024;
/// Variant mappings in a table (real: 31,864).
pub const MAPPINGS: usize = 1 << 20;
/// Distinct variant types, the four of RFC 7940 section 7.3 among them (real: 16).
pub const VARIANT_TYPES: usize = 63;
/// Each of: rules (real: 140), actions, classes, tags and references.
pub const DEFINITIONS: usize = 4096;
/// Nesting of elements, and of match operators through references.
pub const NESTING: usize = 64;
/// Match operators in one rule, once references and counts are written out.
pub const RULE_SIZE: u32 = 1 << 15;
/// The same, over all rules.
pub const ALL_RULES_SIZE: u32 = 1 << 20;
/// Unbounded repeats of something longer than one code point, in one rule written out.
pub const LOOPS_PER_RULE: usize = 256;
/// Ranges handled while classes are combined, which bounds the time and memory they take.
pub const CLASS_WORK: usize = 1 << 23;
/// Warnings kept from one load.
pub const WARNINGS: usize = 1000;
/// Ways of deriving one variant that are followed at once.
pub const DERIVATIONS: usize = 256;
/// Rewrites that one collision key may take.
pub const KEY_REWRITES: usize = 1 << 16;
/// The default number of steps for listing or counting variants. A step tries one code point.
pub const DEFAULT_BUDGET: u64 = 200_000;
/// A step counts once more for each time that the mappings and rules it may try come to this many
/// match operators.
pub const STEP_EFFORT: u64 = 1024;

/// An answer would take more work than the [limits](self) allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooComplex;

impl core::fmt::Display for TooComplex {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("the table's mappings combine in too many ways on this label")
    }
}

impl core::error::Error for TooComplex {}
