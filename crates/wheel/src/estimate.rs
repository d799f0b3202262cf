//! Proven bounds and close estimates for π(x) and the nth prime.
//!
//! The bounds on π are Rosser and Schoenfeld's (1962) for small x, then Dusart's (1999, 2018).
//! Those on the nth prime follow from them by search.

use std::ops::RangeInclusive;
use support::span::Span;

/// π(2^64), OEIS A007053.
pub const PRIMES_IN_U64: u64 = 425_656_284_035_217_743;

/// The largest prime below 2^64.
const LAST_PRIME: u64 = u64::MAX - 58;

/// Far more than the rounding error of the formulas, by which each bound is widened.
const ROUNDING: f64 = 1e-13;

/// Across a window this many times narrower than its start, a difference of two values of R would
/// be mostly rounding error, and the density of primes hardly changes.
const NARROW: f64 = 4096.0;

/// Proven bounds for π(x), the number of primes up to and including `x`.
///
/// For x of 10^10 or more, the upper bound is less than 0.1% above the lower.
///
/// ```
/// # use wheel::*;
/// assert!(prime_count_bounds(1_000_000).contains(&78_498));
/// ```
pub fn prime_count_bounds(x: u64) -> RangeInclusive<u64> {
    let (real, log) = (x as f64, (x as f64).ln());
    let series =
        |terms: &[f64]| real / log * terms.iter().rev().fold(0.0, |sum, term| term + sum / log);
    let lower = match x {
        0..17 => return u64::from(x >= 2)..=x.div_ceil(2) * u64::from(x >= 2) + u64::from(x == 2),
        17..599 => series(&[1.0]),
        599..88_789 => series(&[1.0, 1.0]),
        _ => series(&[1.0, 1.0, 2.0]),
    };
    let upper = series(&[1.0, 1.2762]).min(series(&[1.0, 1.0, 2.0, 7.59]));
    (lower * (1.0 - ROUNDING)).ceil() as u64
        ..=((upper * (1.0 + ROUNDING)) as u64).min(PRIMES_IN_U64)
}

/// A close estimate of π(x): Riemann's R(x), kept within [`prime_count_bounds`].
///
/// Its error is of the order of √x / ln x.
///
/// ```
/// # use wheel::*;
/// assert!(prime_count_estimate(1_000_000_000).abs_diff(50_847_534) < 100);
/// ```
pub fn prime_count_estimate(x: u64) -> u64 {
    let bounds = prime_count_bounds(x);
    (riemann(x as f64).round() as u64).clamp(*bounds.start(), *bounds.end())
}

/// Proven bounds for the `n`th prime, counted from 1; `None` if `u64` has no such prime.
///
/// ```
/// # use wheel::*;
/// assert!(nth_prime_bounds(1_000_000).unwrap().contains(&15_485_863));
/// ```
pub fn nth_prime_bounds(n: u64) -> Option<RangeInclusive<u64>> {
    // Bisection ends on neighbours x − 1 and x with the bound below n at one and not at the
    // other. That alone proves each side, so the steps between the formulas do no harm.
    let first_reaching = |bound: fn(RangeInclusive<u64>) -> u64| {
        let (mut short, mut enough) = (1, LAST_PRIME);
        while enough - short > 1 {
            let middle = short.midpoint(enough);
            if bound(prime_count_bounds(middle)) >= n { enough = middle } else { short = middle }
        }
        enough
    };
    let bounds =
        || first_reaching(|bounds| *bounds.end())..=first_reaching(|bounds| *bounds.start());
    (1..=PRIMES_IN_U64).contains(&n).then(bounds)
}

/// A close estimate of the `n`th prime: the inverse of Riemann's R, kept within
/// [`nth_prime_bounds`]; `None` if `u64` has no such prime.
///
/// ```
/// # use wheel::*;
/// assert!(nth_prime_estimate(1_000_000).unwrap().abs_diff(15_485_863) < 2_000);
/// ```
pub fn nth_prime_estimate(n: u64) -> Option<u64> {
    let bounds = nth_prime_bounds(n)?;
    Some(width_holding(0, n).clamp(*bounds.start(), *bounds.end()))
}

/// A proven upper bound for the primes in `span`.
pub fn most_primes_in(span: Span) -> u64 {
    let below = *prime_count_bounds(span.low.saturating_sub(1)).start();
    // Montgomery and Vaughan (1973): an interval of length y > 1 has at most 2y / ln y primes.
    let width = span.width().max(2) as f64;
    let by_width = (2.0 * width / width.ln() * (1.0 + ROUNDING)) as u64;
    (prime_count_bounds(span.high).end() - below).min(by_width).min(span.width())
}

/// A little more than the primes in `span`, all but certainly.
pub(crate) fn generous_count(span: Span) -> u64 {
    let expected = expected(span.low as f64, span.width() as f64);
    ((expected + 4.0 * expected.sqrt()) as u64 + 8).min(most_primes_in(span))
}

/// About how many numbers from `low` on hold `n` primes.
pub(crate) fn width_holding(low: u64, n: u64) -> u64 {
    width_within(0.0, low as f64, n as f64) as u64
}

/// About how many numbers from `low` on hold `n` primes, at any size.
pub fn expected_width(low: u128, n: u128) -> u128 {
    width_within(1_000.0, low as f64, n as f64) as u128
}

/// As [`nth_prime_estimate`] for a start of a search, which takes a tenth of its time.
pub fn near_nth_prime(n: u64) -> Option<u64> {
    (1..=PRIMES_IN_U64).contains(&n).then(|| width_within(1_000.0, 0.0, n as f64) as u64)
}

/// [`width_holding`] by Newton's method, which ends early once a step is less than `enough`.
fn width_within(enough: f64, low: f64, n: f64) -> f64 {
    let mut width = n * (low + n + 2.0).ln();
    for _ in 0..8 {
        let step = (n - expected(low, width)) * (low + width + 2.0).ln();
        width = (width + step).max(1.0);
        if step.abs() < enough {
            break;
        }
    }
    width
}

/// About how many numbers up to `high` hold `n` primes; all of them if they hold fewer.
pub(crate) fn width_holding_below(high: u64, n: f64) -> u64 {
    let width = n * (high as f64).ln();
    if width < high as f64 / NARROW {
        return width as u64;
    }
    match (riemann(high as f64) - n) as u64 {
        0 => u64::MAX,
        below => high.saturating_sub(width_holding(0, below)),
    }
}

/// The primes expected among `width` numbers from `low` on.
fn expected(low: f64, width: f64) -> f64 {
    if width < low / NARROW {
        width / (low + width / 2.0).ln()
    } else {
        riemann(low + width) - riemann(low)
    }
}

/// Riemann's R, by Gram's series.
fn riemann(x: f64) -> f64 {
    if x < 2.0 {
        return 0.0;
    }
    let (log, mut power, mut sum) = (x.ln(), 1.0, 1.0);
    for (k, zeta) in (1u32..).zip(ZETA.into_iter().chain(std::iter::repeat(1.0))) {
        power *= log / f64::from(k);
        sum += power / (f64::from(k) * zeta);
        if power < sum * 1e-17 {
            break;
        }
    }
    sum
}

/// ζ(2), ζ(3), … until they round to 1, by Euler-Maclaurin summation.
const ZETA: [f64; 54] = {
    const TERMS: u32 = 100;
    let mut zeta = [1.0; 54];
    let mut n = 2;
    while n <= TERMS {
        let x = n as f64;
        let (mut power, mut i) = (1.0 / (x * x), 0);
        while i < zeta.len() {
            let s = i as f64 + 2.0;
            let tail = x / (s - 1.0) + 0.5 + s / (12.0 * x)
                - s * (s + 1.0) * (s + 2.0) / (720.0 * x * x * x);
            zeta[i] += if n < TERMS { power } else { power * tail };
            (power, i) = (power / x, i + 1);
        }
        n += 1;
    }
    zeta
};
