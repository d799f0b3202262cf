//! Factors of numbers of up to 262,144 bits.
//!
//! A number is factored in full if what is left without its small primes has up to 256 bits, or falls into such parts by
//! its form, as b^k ± 1 does. Small means about 25 digits in a number of 512 bits, and 18 in a long one; a
//! [timeout](factorize_within) replaces that limit. Factors below 2^128 are proved prime,
//! and larger ones are probable primes. Long jobs use the current rayon pool, if some crate has turned
//! on its feature `parallel`. Without a timeout, a number takes the same path on any number of threads.
//!
//! ```
//! use factor::big::{Natural, Progress, factorize};
//!
//! let n = Natural::power(2, 128)?.checked_add(1).unwrap();
//! let factors = factorize(&n, &Progress::new())?;
//! assert_eq!(factors.to_string(), "59649589127497217 * 5704689200685129054721");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module imports only from those before it.
mod curves;
mod rings;
mod sieve;
mod special;

mod effort;

mod pieces;

pub use ::big::{Natural, Progress};
use effort::Effort;
use pieces::{LEAST_DEPTH, Pieces, last_depth};
use std::{fmt, time::Duration};
use support::{Cancelled, OutOfMemory};

/// The [`Factors`](crate::Factors) of a number of any size.
pub type Factors = crate::Factors<Vec<(Natural, u32)>>;

/// What is known of a number that could not be factored in full.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Unfinished {
    /// The prime factors that were found.
    pub factors: Factors,
    /// The number over their product.
    pub rest: Natural,
    /// Whether that is known to be composite. It is, unless the time was up before its test ended.
    pub is_composite: bool,
    /// About how long the sieve would take for it on one thread, if each of its parts is within that one's reach.
    pub sieve_time: Option<Duration>,
}

impl fmt::Display for Unfinished {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { factors, rest, is_composite, sieve_time } = self;
        let found = if factors.is_empty() { "no factor".into() } else { factors.to_string() };
        let (kind, bits) =
            (if *is_composite { "composite" } else { "untested number" }, rest.bits());
        write!(
            f,
            "it cannot be factored in full: found {found}, and the {kind} {rest} of {bits} bits is left"
        )?;
        sieve_time.map_or(Ok(()), |time| {
            write!(f, ", which takes one thread about {} s", time.as_secs_f64().ceil())
        })
    }
}

/// Why a number's factors, or something that follows from them, could not be given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FactorError {
    /// A composite is left that has no small factor and is too large for the sieve, or the time is up.
    #[error(transparent)]
    Unfinished(Box<Unfinished>),
    /// The answer would not fit in memory.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// The primes that divide `n`, ascending, with their exponents. 0 and 1 have none.
///
/// `progress` starts again for each composite that is split, and for each method.
///
/// # Errors
///
/// If a part of `n` is beyond reach, or the work is cancelled.
pub fn factorize(n: &Natural, progress: &Progress) -> Result<Factors, FactorError> {
    factorize_within(n, None, progress)
}

/// [`factorize`], which with a `timeout` works until it is done or that time has passed. `Duration::MAX` never gives up.
///
/// Trial division and the numbers below 2^128 take too little time to be cut short.
///
/// ```
/// use factor::big::{FactorError, Natural, Progress, factorize_within};
///
/// let n = Natural::power(2, 1_024)?.checked_add(1).unwrap();
/// let outcome = factorize_within(&n, Some(std::time::Duration::from_millis(20)), &Progress::new());
/// assert!(matches!(outcome, Err(FactorError::Unfinished(found)) if found.rest.bits() > 800));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As for [`factorize`], and if the time is up.
pub fn factorize_within(
    n: &Natural,
    timeout: Option<Duration>,
    progress: &Progress,
) -> Result<Factors, FactorError> {
    factorize_unless(n, false, timeout, progress)
        .map(|factors| factors.expect("no square ends the work"))
}

/// [`factorize_within`], but with `None` as soon as a square is seen to divide `n`, if that `ends_at_square`.
#[doc(hidden)]
pub fn factorize_unless(
    n: &Natural,
    ends_at_square: bool,
    timeout: Option<Duration>,
    progress: &Progress,
) -> Result<Option<Factors>, FactorError> {
    support::begin(progress, 0)?;
    if let Some(short) = n.to_u128() {
        let powers: Vec<(Natural, u32)> = match short.try_into() {
            Ok(word) => {
                crate::factorize(word).iter().map(|&(p, e)| (u128::from(p).into(), e)).collect()
            }
            Err(_) => crate::wide::factorize(short).iter().map(|&(p, e)| (p.into(), e)).collect(),
        };
        return Ok(Some(Factors { len: powers.len(), powers }));
    }
    let effort = Effort::new(timeout, progress);
    let mut pieces = Pieces::new(n, ends_at_square, effort)?;
    if !support::interruptible(progress, || pieces.refine_all())? {
        return Ok(None);
    }
    let (primes, hard) = pieces.into_parts();
    let factors = Factors { len: primes.len(), powers: primes };
    let Some(first) = hard.first() else { return Ok(Some(factors)) };
    let rest = Natural::new(hard.iter().map(|piece| piece.number.pow(piece.exponent)).product());
    let seconds: Option<f64> = hard.iter().map(|piece| sieve::seconds(&piece.number)).sum();
    let unfinished = Unfinished {
        factors,
        rest: rest.expect("it divides a natural number"),
        is_composite: hard.len() > 1 || first.exponent > 1 || first.is_composite(),
        sieve_time: seconds.map(Duration::from_secs_f64),
    };
    Err(FactorError::Unfinished(unfinished.into()))
}

/// The least prime that divides `n`, if trial division finds it.
#[doc(hidden)]
pub fn small_factor(n: &Natural, progress: &Progress) -> Result<Option<u64>, Cancelled> {
    let first = ::big::least_small_factor(&n.big(), LEAST_DEPTH);
    support::before(progress, if first.is_some() { 0.0 } else { f64::INFINITY })?;
    Ok(first.or_else(|| ::big::least_small_factor(&n.big(), last_depth(n.bits().into()))))
}
