//! Choosing between the sieve and Gourdon's formula, by their estimated times.
//!
//! The two take about as long where the choice changes, so a rough estimate leaves no cliff.

use support::span::Span;

/// The formula takes longer to start than a sieve of this many numbers does.
const ALWAYS_SIEVED: u64 = 100_000;

/// About how long the sieve takes for `width` numbers that end at `high`, in the unit of
/// `counting::nanoseconds`.
fn sieve_nanoseconds(width: u64, high: u64) -> f64 {
    width as f64 * 0.008 * (high as f64).powf(0.095)
}

/// If the formula counts `span` faster, the largest x that it is used for.
pub fn formula_for_count(span: Span) -> Option<u64> {
    let by_formula = || counting::nanoseconds(span.low) + counting::nanoseconds(span.high);
    (span.width() > ALWAYS_SIEVED && by_formula() < sieve_nanoseconds(span.width(), span.high))
        .then_some(span.high)
}

/// The same, for finding the `n`th prime above `after`.
pub fn formula_for_nth(n: u64, after: u64) -> Option<u64> {
    if n < ALWAYS_SIEVED / 10 {
        return None;
    }
    let width = n as f64 * (after as f64 + n as f64 * (n as f64).ln()).ln();
    let answer = after.saturating_add(width as u64);
    // For one of the last primes of `u64`, the sieve counts up to `after` and then down from the
    // top.
    let beyond = wheel::prime_count_bounds(u64::MAX).end().saturating_sub(n);
    let from_the_top =
        sieve_nanoseconds(after, after) + sieve_nanoseconds(beyond.saturating_mul(45), u64::MAX);
    let by_formula = counting::nanoseconds(after) + counting::nanoseconds(answer);
    (by_formula < sieve_nanoseconds(answer - after, answer).min(from_the_top)).then_some(answer)
}

#[cfg(test)]
mod tests {
    use super::*;

    const E12: u64 = 1_000_000_000_000;
    const PRIMES_IN_U64: u64 = 425_656_284_035_217_743;

    #[test]
    fn wide_ranges_take_the_formula_and_narrow_ones_the_sieve() {
        let takes_formula =
            |low: u64, width: u64| formula_for_count(Span { low, high: low + width }).is_some();
        assert!(
            takes_formula(0, 100_000_000)
                && takes_formula(E12, 1_000_000_000)
                && takes_formula(0, u64::MAX)
        );
        assert!(
            !takes_formula(0, 100)
                && !takes_formula(E12, 1_000_000)
                && !takes_formula(1 << 63, 1 << 32)
        );
    }

    #[test]
    fn far_primes_take_the_formula_and_those_near_an_end_the_sieve() {
        let takes_formula = |n: u64, after: u64| formula_for_nth(n, after).is_some();
        assert!(
            takes_formula(E12, 0)
                && takes_formula(E12, 1 << 63)
                && takes_formula(PRIMES_IN_U64 - E12, 0)
        );
        assert!(!takes_formula(1_000, 0) && !takes_formula(1_000_000, 1 << 50));
        assert!(!takes_formula(PRIMES_IN_U64 - 1_000, 7) && !takes_formula(u64::MAX, u64::MAX));
    }
}
