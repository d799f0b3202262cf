//! A linear form of any size.

use crate::natural::Natural;

/// The linear form a·n + b, whose multiplier and offset may have any size.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    multiplier: Natural,
    /// The offset is `added` − `subtracted`, one of which is 0.
    added: Natural,
    subtracted: Natural,
}

impl Form {
    /// `multiplier`·n + `offset`.
    pub fn plus(multiplier: impl Into<Natural>, offset: impl Into<Natural>) -> Self {
        Self { multiplier: multiplier.into(), added: offset.into(), subtracted: 0.into() }
    }

    /// `multiplier`·n − `offset`.
    pub fn minus(multiplier: impl Into<Natural>, offset: impl Into<Natural>) -> Self {
        Self { multiplier: multiplier.into(), added: 0.into(), subtracted: offset.into() }
    }

    /// The multiplier a of a·n + b.
    pub fn multiplier(&self) -> &Natural {
        &self.multiplier
    }

    /// The offset b if it is positive, and otherwise 0.
    pub fn added(&self) -> &Natural {
        &self.added
    }

    /// The size of the offset b if it is negative, and otherwise 0.
    pub fn subtracted(&self) -> &Natural {
        &self.subtracted
    }
}
