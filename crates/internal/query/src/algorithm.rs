//! Choosing an algorithm by value or by name.

use std::{fmt, str::FromStr};
use support::{Cancelled, OutOfMemory, Progress, span::Span};
use wheel::paper::Deflation;

pub(crate) type BoxedPrimes = Box<dyn Iterator<Item = u64> + Send + Sync>;

/// A way to find primes. All give the same ones.
///
/// The `Paper` ones are the algorithms as printed. They run on one thread, always start from 0,
/// and hold every prime up to the range's end.
///
/// ```
/// # use query::*;
/// let algorithm: Algorithm = "paper-atkin-index".parse()?;
/// assert!(Query::primes(10..20).algorithm(algorithm).iter()?.eq([11, 13, 17, 19]));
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
    /// Gourdon's formula, which only counts. Its lists are the wheel's.
    Gourdon,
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

    /// Whether it leaves the other engines to do what it cannot.
    pub(crate) fn suits_every_question(self) -> bool {
        matches!(self, Self::Auto | Self::Wheel)
    }

    /// The number of primes in `span`, for an algorithm that is an engine by itself.
    pub(crate) fn count_in(
        self,
        span: Span,
        progress: &Progress,
    ) -> Result<Result<u64, OutOfMemory>, Cancelled> {
        match self {
            Self::Atkin => atkin::count_with(span, progress).map(Ok),
            Self::Trialdiv => trialdiv::count_with(span, progress).map(Ok),
            _ => {
                support::begin(progress, 1)?;
                let count = self.primes_in(span).map(|primes| primes.count() as u64);
                support::advance(progress, 1).map(|()| count)
            }
        }
    }

    /// The primes in `span`, ascending.
    pub(crate) fn primes_in(self, span: Span) -> Result<BoxedPrimes, OutOfMemory> {
        let Span { low, high } = span;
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

    /// The order of magnitude of the cycles that [`primes_in`](Self::primes_in) takes. These
    /// algorithms are only used when named, so nothing is chosen by it but whether to start threads.
    pub(crate) fn cycles(self, span: Span) -> f64 {
        let (width, high) = (span.width() as f64, span.high.max(3) as f64);
        let divisions_for_each_number = high.sqrt() / high.ln().powi(2);
        match self {
            Self::Atkin => 2.0 * width + 20.0 * high.sqrt(),
            Self::Trialdiv => width * (10.0 + 4.0 * divisions_for_each_number),
            Self::PaperTrialdiv | Self::PaperTrialdivIndex => {
                20.0 * high * divisions_for_each_number
            }
            _ => 10.0 * high,
        }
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
