//! Factors of numbers of up to 262,144 bits.
//!
//! A number is factored in full if its second largest prime factor has up to about 60 bits, or if
//! what is left without the factors of that size has up to 256. Factors below 2^128 are proved prime,
//! and larger ones are probable primes. Long jobs use the current rayon pool, if some crate has turned
//! on its feature `parallel`. A number takes the same path on any number of threads.
//!
//! ```
//! use factor::big::{Natural, Progress, factorize};
//!
//! let n = Natural::power(2, 128)?.checked_add(1).unwrap();
//! let factors = factorize(&n, &Progress::new())?;
//! assert_eq!(factors.to_string(), "59649589127497217 * 5704689200685129054721");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod split;

use ::big::BigUint;
pub use ::big::{Natural, Progress};
use split::Split;
use std::collections::BTreeMap;
use support::{Cancelled, OutOfMemory};

/// The [`Factors`](crate::Factors) of a number of any size.
pub type Factors = crate::Factors<Vec<(Natural, u32)>>;

/// What is known of a number that could not be factored in full.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "it cannot be factored in full: found {}, and the composite {rest} of {} bits is left",
    if factors.is_empty() { "no factor".into() } else { factors.to_string() },
    rest.bits()
)]
#[non_exhaustive]
pub struct Unfinished {
    /// The prime factors that were found.
    pub factors: Factors,
    /// The number over their product.
    pub rest: Natural,
}

/// Why a number's factors, or something that follows from them, could not be given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FactorError {
    /// A composite is left that has no small factor, and is too large for the sieve.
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
    factorize_unless(n, false, progress).map(|factors| factors.expect("no square ends the work"))
}

/// [`factorize`], but with `None` as soon as a square is seen to divide `n`, if that `ends_at_square`.
#[doc(hidden)]
pub fn factorize_unless(
    n: &Natural,
    ends_at_square: bool,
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
    let mut work =
        Work { primes: BTreeMap::new(), open: Vec::new(), hard: Vec::new(), ends_at_square };
    let whole = Piece {
        number: n.big().into_owned(),
        exponent: 1,
        divided_to: 1,
        curves: 0,
        is_composite: false,
    };
    work.divide(whole, LEAST_DEPTH, progress)?;
    while let Some(piece) = work.open.pop() {
        if ends_at_square && (piece.exponent > 1 || work.has_square()) {
            return Ok(None);
        }
        work.refine(piece, progress)?;
        work.open.sort_unstable_by(|a, b| b.number.cmp(&a.number));
    }
    if ends_at_square && work.has_square() {
        return Ok(None);
    }
    let natural = |divisor: BigUint| Natural::new(divisor).expect("it divides a natural number");
    let factors = Factors { len: work.primes.len(), powers: work.primes.into_iter().collect() };
    if work.hard.is_empty() {
        return Ok(Some(factors));
    }
    let rest = natural(work.hard.iter().map(|piece| piece.number.pow(piece.exponent)).product());
    Err(FactorError::Unfinished(Unfinished { factors, rest }.into()))
}

/// The least prime that divides `n`, if trial division finds it.
#[doc(hidden)]
pub fn small_factor(n: &Natural, progress: &Progress) -> Result<Option<u64>, Cancelled> {
    let first = ::big::least_small_factor(&n.big(), LEAST_DEPTH);
    support::before(progress, if first.is_some() { 0.0 } else { f64::INFINITY })?;
    Ok(first.or_else(|| ::big::least_small_factor(&n.big(), last_depth(n.bits().into()))))
}

/// Trial division goes this far at first, and then as far as it would before any test.
const LEAST_DEPTH: u64 = 1 << 10;

/// It goes this far, but ends at 2^20, before curves are tried on a piece of that many `bits`.
fn last_depth(bits: u64) -> u64 {
    bits.pow(2).min(primality::table::LIMIT)
}

/// A factor that is still to be worked on. From 2^128 on, it has no factor up to `LEAST_DEPTH`.
struct Piece {
    number: BigUint,
    exponent: u32,
    /// How far trial division has gone, and how many curves have found nothing in it.
    divided_to: u64,
    curves: u64,
    /// Whether it has failed the test.
    is_composite: bool,
}

/// A number as the product of primes, of open pieces, and of the pieces that could not be split.
struct Work {
    primes: BTreeMap<Natural, u32>,
    open: Vec<Piece>,
    hard: Vec<Piece>,
    ends_at_square: bool,
}

impl Work {
    fn has_square(&self) -> bool {
        let pieces = self.open.iter().chain(&self.hard).filter(|piece| piece.number.bits() > 1);
        pieces
            .map(|piece| piece.exponent)
            .chain(self.primes.values().copied())
            .any(|exponent| exponent > 1)
    }

    /// Takes trial division of `piece` on to `depth`.
    fn divide(
        &mut self,
        mut piece: Piece,
        depth: u64,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        support::before(
            progress,
            (depth - piece.divided_to) as f64 * (2.0 + piece.number.bits() as f64 / 500.0),
        )?;
        let found = |p: u64, times: u32| {
            *self.primes.entry(u128::from(p).into()).or_default() += times * piece.exponent;
            piece.is_composite = false;
            !self.ends_at_square || times == 1
        };
        ::big::remove_small_factors(
            &mut piece.number,
            piece.divided_to + 1..=depth,
            &|| support::advance(progress, 0),
            found,
        )?;
        self.open.push(Piece { divided_to: depth, ..piece });
        Ok(())
    }

    fn refine(&mut self, piece: Piece, progress: &Progress) -> Result<(), Cancelled> {
        let Piece { ref number, exponent, divided_to, curves, .. } = piece;
        let natural = Natural::new(number.clone()).expect("it divides a natural number");
        let last_depth = last_depth(number.bits());
        support::before(progress, if natural.bits() > u64::BITS { f64::INFINITY } else { 0.0 })?;
        if let Some(wide) = natural.to_u128() {
            for (p, times) in crate::wide::factorize(wide) {
                self.add_prime(p.into(), exponent * times);
            }
        } else if divided_to < ::big::trial_depth(number).min(last_depth) {
            let depth = ::big::trial_depth(number).min(last_depth);
            self.divide(piece, depth, progress)?;
        } else if let Some((root, times)) = split::as_power(number, divided_to, progress)? {
            self.open.push(Piece {
                number: root,
                exponent: exponent * times,
                is_composite: false,
                ..piece
            });
        } else if !piece.is_composite && ::big::is_probable_prime(&natural, progress)? {
            self.add_prime(natural, exponent);
        } else if divided_to < last_depth {
            self.divide(Piece { is_composite: true, ..piece }, last_depth, progress)?;
        } else if let Some(Split { divisor, curves }) = split::split(number, curves, progress)? {
            self.open.push(Piece {
                number: number / &divisor,
                exponent,
                divided_to,
                curves,
                is_composite: false,
            });
            // One curve may have caught several small primes, and only cheaper curves can part those.
            self.open.push(Piece {
                number: divisor,
                exponent,
                divided_to,
                curves: 0,
                is_composite: false,
            });
        } else {
            self.hard.push(piece);
        }
        Ok(())
    }

    /// Notes a prime, and divides it out of the other pieces, where it would have to be found again.
    fn add_prime(&mut self, p: Natural, mut exponent: u32) {
        let shares_it = |piece: &mut Piece| (&piece.number % &*p.big()).bits() == 0;
        self.open.extend(self.hard.extract_if(.., shares_it));
        for piece in &mut self.open {
            let times = divide_out(&mut piece.number, &p.big());
            (exponent, piece.is_composite) =
                (exponent + piece.exponent * times, piece.is_composite && times == 0);
        }
        *self.primes.entry(p).or_default() += exponent;
    }
}

/// Divides `n`, which is not 0, by `p` as often as that goes, and returns how often.
fn divide_out(n: &mut BigUint, p: &BigUint) -> u32 {
    let mut times = 0;
    while (&*n % p).bits() == 0 {
        *n /= p;
        times += 1;
    }
    times
}
