//! A proven bound that every result is checked against, and that supplies the top bits of a count.
//!
//! For x from 2657 to 1.1·10^26, |π(x) − li(x)| < √x·ln x/(8π) (Johnston, "Improving bounds on prime
//! counting functions by partial verification of the Riemann hypothesis", 2022).

/// More than π(`x`) can differ from li(`x`). The constant covers the x below 2657.
fn count_error(x: f64) -> f64 {
    x.sqrt() * x.ln() / (8.0 * std::f64::consts::PI) + 30.0
}

/// The logarithmic integral, for `x` above 1. Its rounding error is far below the bound.
fn li(x: f64) -> f64 {
    const EULERS_GAMMA: f64 = 0.577_215_664_901_532_9;
    let (log, mut power, mut sum) = (x.ln(), 1.0, 0.0);
    for k in (1..).map(|k: u32| f64::from(k)) {
        power *= log / k;
        sum += power / k;
        if power < sum * 1e-17 {
            break;
        }
    }
    EULERS_GAMMA + log.ln() + sum
}

/// π(`x`), given modulo 2^64 as `wrapped`; `None` if no such number is within the bound.
pub(crate) fn whole_count(x: u128, wrapped: u64) -> Option<u128> {
    let real = (x as f64).max(2.0);
    let estimate = li(real) as u128;
    let excess = wrapped.wrapping_sub(estimate as u64) as i64;
    estimate
        .checked_add_signed(excess.into())
        .filter(|_| (excess as f64).abs() <= count_error(real))
}

/// Whether `sum` can be that of the primes up to `x`, which is at least 2. The sum is
/// x·π(x) − ∫π, and either part is off by at most x times the bound.
pub(crate) fn is_possible_sum(x: u64, sum: u128) -> bool {
    let real = x as f64;
    (sum as f64 - li(real * real)).abs() <= 2.0 * real * count_error(real)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_small_count_and_sum_is_within_the_bound() {
        let (mut count, mut sum) = (0, 0);
        for x in 2..20_000 {
            if testkit::is_prime(x) {
                (count, sum) = (count + 1, sum + u128::from(x));
            }
            assert_eq!(whole_count(x.into(), count), Some(count.into()));
            assert!(is_possible_sum(x, sum), "{x}");
        }
    }

    /// The values are published (OEIS A006880 and A046731).
    #[test]
    fn the_top_bits_are_found_and_a_wrong_result_is_refused() {
        let (x, pi) = (10u128.pow(24), 18_435_599_767_349_200_867_866u128);
        assert_eq!(whole_count(x, pi as u64), Some(pi));
        assert_eq!(
            [1 << 42, !(1 << 42)].map(|by| whole_count(x, (pi as u64).wrapping_add(by))),
            [None; 2]
        );
        let (x, sum) = (10u64.pow(19), 1_156_251_260_549_368_082_781_614_413_945_980_126);
        assert!(is_possible_sum(x, sum) && !is_possible_sum(x, sum + (1 << 99)));
    }
}
