//! What the fast path can say, of a whole input and of one label.

use crate::error::{Error, Fault, Rule};

/// The fast path's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The input is valid, and any text that was asked for is in the output.
    Valid,
    /// The plain walk would give exactly this error.
    Refused(Error),
    /// The plain walk must decide.
    Unsure,
}

/// An error within a label or a wire name. It fits in a register, so that a flood of bad names does
/// not pay for copies of it in memory.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Refusal {
    detail: u8,
    rule: Rule,
    label_index: u8,
    offset: u8,
    code_point: u32,
}

impl Refusal {
    /// The same error in a name, in which its label has this number and offset.
    #[inline(always)]
    pub fn in_label(self, label_index: u8, offset: u8) -> Self {
        Self { label_index, offset: self.offset.wrapping_add(offset), ..self }
    }

    #[inline(always)]
    pub fn fault(self) -> Fault {
        let Self { code_point, rule, detail, offset, .. } = self;
        Fault { rule, detail, code_point, position: Some(offset.into()) }
    }

    #[inline(always)]
    pub fn error(self) -> Error {
        self.fault().placed(self.label_index.into(), self.offset.into())
    }
}

impl From<Fault> for Refusal {
    #[inline(always)]
    fn from(Fault { rule, detail, code_point, position }: Fault) -> Self {
        Self { code_point, rule, detail, label_index: 0, offset: position.unwrap_or(0) as u8 }
    }
}

impl From<Rule> for Refusal {
    #[inline(always)]
    fn from(rule: Rule) -> Self {
        Fault::from(rule).into()
    }
}

/// Why a label does not pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Miss {
    Unsure,
    /// The label holds something that UTS #46 maps.
    Unmapped,
    /// The label has this fault, whose position counts bytes.
    Refused(Fault),
}

/// What a valid label means for the Bidi rule across its name. A name ORs these bits together.
pub(super) mod direction {
    /// The label is right-to-left.
    pub const RIGHT_TO_LEFT: u8 = 1;
    /// The label might break the rule if another one is right-to-left.
    pub const DOUBTFUL: u8 = 2;
}
