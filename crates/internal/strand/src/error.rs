//! What a caller can get wrong.

/// Why an argument was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A strand has no rows, or more than the call takes.
    #[error("a strand must have from 1 to {most} rows here, not {rows}")]
    Rows {
        /// The rows asked for.
        rows: u64,
        /// The most that the call takes.
        most: u64,
    },
    /// A slice of bytes is too short for its strands.
    #[error("the strands need {needed} bytes, but there are only {len}")]
    TooShort {
        /// The bytes given.
        len: usize,
        /// The bytes needed.
        needed: usize,
    },
    /// This is no odd number from 3 to 2^30.
    #[error("a sieving prime must be odd, and from 3 to 2^30, not {0}")]
    Prime(u32),
    /// The first of these primes is followed by the second, which is smaller.
    #[error("sieving primes must ascend, but {1} follows {0}")]
    Descending(u32, u32),
    /// A stencil has this period, which is even.
    #[error("a stencil's period must be odd, not {0}")]
    EvenPeriod(u32),
    /// A stencil's marks would not repeat with its period.
    #[error("the step {step} does not divide the stencil's period {period}")]
    Step {
        /// The rows from one mark to the next.
        step: u32,
        /// The stencil's period.
        period: u32,
    },
    /// The stencils would take this many bytes, which is more than 2^28.
    #[error("the stencils would take {0} bytes, which is more than 256 MiB")]
    StencilsTooLarge(u64),
    /// A first row is not below its prime, or its stencil's step or period.
    #[error("the first row {row} is not below its step {step}")]
    FirstRow {
        /// The first row given.
        row: u32,
        /// The prime, step or period.
        step: u32,
    },
    /// A prime or a stencil was given no first row.
    #[error("there are fewer first rows than primes or stencils")]
    TooFewFirstRows,
    /// A rolled prime's cofactors do not lie in their table.
    #[error("a rolled prime's cofactors lie beyond their table")]
    Cofactors,
}
