//! Choosing between the sieve and Gourdon's formula, and between the two sieves for tuplets, by
//! their estimated times.
//!
//! The two take about as long where the choice changes, so a rough estimate leaves no cliff.

use support::span::Span;
use wheel::Pattern;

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

/// The search for the tuplets inside `span`, if it is faster than the wheel to count them, or to
/// find them in order if they are `listed`.
pub fn forms_for_tuplets(span: Span, pattern: &Pattern, listed: bool) -> Option<forms::Search> {
    /// A search draws its own stencils, which the wheel keeps from call to call.
    const SEARCH_START_CYCLES: f64 = 5e5;
    /// A list is judged by its start, since the reader of an endless one never comes near its end.
    const LIST_JUDGED_BY: u64 = 1 << 40;
    let judged = if listed { span.first(LIST_JUDGED_BY) } else { span };
    let starts = Span::of(judged.low..=judged.high.checked_sub(pattern.reach())?)
        .filter(|starts| starts.width() > ALWAYS_SIEVED)?;
    let search = forms::tuplet_starts(judged, pattern).ok()?;
    let by_search = search.cycles_per_n(listed) + SEARCH_START_CYCLES / starts.width() as f64;
    if by_search >= wheel::tuplet_cycles(starts, pattern, listed) {
        return None;
    }
    if judged == span { Some(search) } else { forms::tuplet_starts(span, pattern).ok() }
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
    fn long_patterns_take_the_search_and_short_ranges_the_wheel() {
        let takes_search = |k: usize, low: u64, high: u64| {
            let pattern = Pattern::tuplet(k).unwrap();
            [false, true]
                .map(|listed| forms_for_tuplets(Span { low, high }, &pattern, listed).is_some())
        };
        assert_eq!([takes_search(7, 0, E12), takes_search(4, 1 << 60, u64::MAX)], [[true; 2]; 2]);
        assert_eq!([takes_search(2, 0, 1_000_000), takes_search(12, 0, 10)], [[false; 2]; 2]);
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
