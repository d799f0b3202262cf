//! The one error of every query.

use crate::algorithm::Algorithm;
use forms::FormsError;
use support::{Cancelled, OutOfMemory, ShardError};
use wheel::PatternError;

/// Why a [`Query`](crate::Query), or a function that asks one, gave no answer.
///
/// The errors of forms, patterns and shards convert into it, so `?` works on all of them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A list, a printed algorithm or Gourdon's formula would not fit in memory.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Too many numbers beyond the formula's end would have to be sieved.
    #[error(
        "that is out of reach: the formula ends at 10^24 for counts and at 2^64 for sums and classes, and above that no more is sieved than 10^15 numbers take"
    )]
    OutOfReach,
    /// A count or a sum does not fit the type that the function returns.
    #[error("the answer does not fit in {bits} bits")]
    #[non_exhaustive]
    DoesNotFit {
        /// The bits of that type.
        bits: u32,
    },
    /// The forms, or the class, do not suit the range. It never holds a cancellation.
    #[error(transparent)]
    Forms(FormsError),
    /// The offsets are no pattern.
    #[error(transparent)]
    Pattern(#[from] PatternError),
    /// The pattern has more members than are searched for above 2^64.
    #[error("above 2^64, {}", FormsError::TooManyForms)]
    LongPattern,
    /// A proof was asked for where a number passes 2^128.
    #[error("primes are proved only below 2^128, and this question passes that")]
    NoProof,
    /// A class is given by large numbers, and its residue is not below its modulus.
    #[error("the residue must be below the modulus")]
    NoClass,
    /// A number, or the value of a form in the range, has too many bits.
    #[cfg(feature = "big")]
    #[error("a number, and the value of a form in the range, can have at most 262144 bits")]
    TooLarge(#[from] big::TooLarge),
    /// A number could not be factored in full. It holds the factors that were found.
    #[cfg(feature = "big")]
    #[error(transparent)]
    Unfinished(Box<factor::big::Unfinished>),
    /// These answers are given only for numbers below 2^128.
    #[error("{0} are found only up to 2^128-1")]
    EndsAt2To128(&'static str),
    /// A function's value does not fit the type that was asked for.
    #[error(transparent)]
    Overflow(#[from] arith::Overflow),
    /// There is no such shard.
    #[error(transparent)]
    Shard(#[from] ShardError),
    /// The algorithm that was named cannot answer the question.
    #[error("the algorithm {algorithm} {reason}")]
    #[non_exhaustive]
    Unsuited {
        /// The algorithm that was named.
        algorithm: Algorithm,
        /// What it lacks, in words such as "finds no tuplets".
        reason: &'static str,
    },
}

impl From<FormsError> for Error {
    fn from(error: FormsError) -> Self {
        match error {
            FormsError::Cancelled(cancelled) => Self::Cancelled(cancelled),
            other => Self::Forms(other),
        }
    }
}

#[cfg(feature = "big")]
impl From<factor::big::FactorError> for Error {
    fn from(error: factor::big::FactorError) -> Self {
        match error {
            factor::big::FactorError::Unfinished(found) => Self::Unfinished(found),
            factor::big::FactorError::OutOfMemory(error) => error.into(),
            _ => Cancelled.into(),
        }
    }
}

impl From<counting::Error> for Error {
    fn from(error: counting::Error) -> Self {
        match error {
            counting::Error::Cancelled(cancelled) => Self::Cancelled(cancelled),
            counting::Error::OutOfMemory(error) => Self::OutOfMemory(error),
            _ => Self::OutOfReach,
        }
    }
}
