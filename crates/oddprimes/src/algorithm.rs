//! Choosing an algorithm by value or by name.

use crate::{Cancelled, OutOfMemory, Progress};
use std::{fmt, ops::RangeBounds, str::FromStr};
use support::span::Span;
use wheel::paper::Deflation;

/// A way to find primes. All give the same ones.
///
/// The `Paper` ones are the algorithms as printed. They run on one thread, always start from 0,
/// and hold every prime up to the range's end.
///
/// ```
/// let algorithm: oddprimes::Algorithm = "paper-atkin-index".parse()?;
/// assert_eq!(algorithm.count(..=100)?, 25);
/// assert!(algorithm.primes(10..20)?.eq([11, 13, 17, 19]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest: [`Wheel`](Self::Wheel), or [`Gourdon`](Self::Gourdon) to count a wide range.
    #[default]
    Auto,
    /// The tuned index-wheel sieve.
    Wheel,
    /// The tuned sieve of Atkin.
    Atkin,
    /// Tuned trial division.
    Trialdiv,
    /// PrimeEnumeration, Algorithm 2-4-1.
    PaperTrialdiv,
    /// IndexPrimeEnumeration, Algorithm 2-4-2.
    PaperTrialdivIndex,
    /// SieveOfAtkin, Algorithm 3-1.
    PaperAtkin,
    /// IndexSieveOfAtkin, Algorithm 3-2.
    PaperAtkinIndex,
    /// WheelSieveReference, with the linear deflation.
    PaperWheel,
    /// IndexWheelSieve, Algorithm 7-1, with the linear deflation.
    PaperWheelIndex,
    /// Gourdon's formula, which only counts. Its [`primes`](Self::primes) are the wheel's.
    Gourdon,
}

/// Why an [`Algorithm`], or a count in [`wide`](crate::wide), gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A printed algorithm, or Gourdon's formula, would not fit in memory.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Too many numbers above 2^64 would have to be sieved, for [`wide`](crate::wide).
    #[error(
        "that is out of reach: the formula for counting ends at 2^64, and at most 10^15 numbers above it are sieved"
    )]
    OutOfReach,
}

/// No [`Algorithm`] has this name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no algorithm named {0:?}")]
pub struct UnknownAlgorithm(String);

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Wheel,
        Self::Atkin,
        Self::Trialdiv,
        Self::PaperTrialdiv,
        Self::PaperTrialdivIndex,
        Self::PaperAtkin,
        Self::PaperAtkinIndex,
        Self::PaperWheel,
        Self::PaperWheelIndex,
        Self::Gourdon,
    ];

    /// Its name on the command line, which `parse` reads and `Display` writes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Wheel => "wheel",
            Self::Atkin => "atkin",
            Self::Trialdiv => "trialdiv",
            Self::PaperTrialdiv => "paper-trialdiv",
            Self::PaperTrialdivIndex => "paper-trialdiv-index",
            Self::PaperAtkin => "paper-atkin",
            Self::PaperAtkinIndex => "paper-atkin-index",
            Self::PaperWheel => "paper-wheel",
            Self::PaperWheelIndex => "paper-wheel-index",
            Self::Gourdon => "gourdon",
        }
    }

    /// The number of primes in `range`.
    ///
    /// # Errors
    ///
    /// At once, if a printed algorithm or [`Gourdon`](Self::Gourdon) would not fit in memory.
    pub fn count(self, range: impl RangeBounds<u64>) -> Result<u64, Error> {
        self.count_with(range, &Progress::new())
    }

    /// [`count`](Self::count), watched and cancelled through `progress`. A printed algorithm looks
    /// at it only before it starts and when it ends.
    ///
    /// ```
    /// let progress = oddprimes::Progress::new();
    /// assert_eq!(oddprimes::Algorithm::Atkin.count_with(..100, &progress), Ok(25));
    /// assert_eq!(progress.fraction(), 1.0);
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count), and if the work is cancelled.
    pub fn count_with(
        self,
        range: impl RangeBounds<u64>,
        progress: &Progress,
    ) -> Result<u64, Error> {
        Ok(match self {
            Self::Auto => crate::count_with(range, progress)?,
            Self::Wheel => wheel::count_with(range, progress)?,
            Self::Gourdon => {
                let span = Span::of((range.start_bound(), range.end_bound()));
                counting::check_memory(span.map_or(0, |span| span.high))?;
                counting::count_with(range, progress)?
            }
            Self::Atkin => atkin::count_with(range, progress)?,
            Self::Trialdiv => trialdiv::count_with(range, progress)?,
            Self::PaperTrialdiv
            | Self::PaperTrialdivIndex
            | Self::PaperAtkin
            | Self::PaperAtkinIndex
            | Self::PaperWheel
            | Self::PaperWheelIndex => {
                support::begin(progress, 1)?;
                let count = self.primes(range)?.count() as u64;
                support::advance(progress, 1).map(|()| count)?
            }
        })
    }

    /// The primes in `range`, ascending; lazily for the tuned algorithms.
    ///
    /// # Errors
    ///
    /// At once, if a printed algorithm would not fit in memory.
    pub fn primes(
        self,
        range: impl RangeBounds<u64>,
    ) -> Result<Box<dyn Iterator<Item = u64> + Send>, Error> {
        let Some(span @ Span { low, high }) = Span::of(range) else {
            return Ok(Box::new(std::iter::empty()));
        };
        let mut primes = match self {
            Self::Auto | Self::Wheel | Self::Gourdon => return Ok(Box::new(wheel::primes(span))),
            Self::Atkin => return Ok(Box::new(atkin::primes(span))),
            Self::Trialdiv => return Ok(Box::new(trialdiv::primes(span))),
            Self::PaperTrialdiv => trialdiv::paper::prime_enumeration(high),
            Self::PaperTrialdivIndex => trialdiv::paper::index_prime_enumeration(high),
            Self::PaperAtkin => atkin::paper::sieve_of_atkin(high),
            Self::PaperAtkinIndex => atkin::paper::index_sieve_of_atkin(high),
            Self::PaperWheel => wheel::paper::wheel_sieve_reference(high, Deflation::default()),
            Self::PaperWheelIndex => wheel::paper::index_wheel_sieve(high, Deflation::default()),
        }?;
        primes.drain(..primes.partition_point(|&p| p < low));
        Ok(Box::new(primes.into_iter()))
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = UnknownAlgorithm;

    fn from_str(name: &str) -> Result<Self, UnknownAlgorithm> {
        Self::ALL
            .iter()
            .copied()
            .find(|algorithm| algorithm.name() == name)
            .ok_or_else(|| UnknownAlgorithm(name.into()))
    }
}
