//! Exact roots and quotients of numbers that may pass 2^64.
//!
//! Most arguments fit a word, and the processor then does the work in far less time.

/// The largest n with n² ≤ `x`.
#[inline]
pub(crate) fn square_root(x: u128) -> u64 {
    u64::try_from(x).map_or_else(|_| x.isqrt() as u64, u64::isqrt)
}

/// The largest n with n³ ≤ `x`.
pub(crate) fn cube_root(x: u128) -> u64 {
    // The float's root is off by less than one.
    let above = (x as f64).cbrt() as u64 + 1;
    let fits = |&n: &u64| u128::from(n).checked_pow(3).is_some_and(|cube| cube <= x);
    (0..=above).rev().find(fits).unwrap_or(0)
}

/// The largest n with n⁴ ≤ `x`.
pub(crate) fn fourth_root(x: u128) -> u64 {
    square_root(x).isqrt()
}

/// `t`/`divisor`, where the divisor is not 0.
#[inline(always)]
pub(crate) fn divide(t: u128, divisor: u64) -> u128 {
    u64::try_from(t).map_or_else(|_| t / u128::from(divisor), |t| (t / divisor).into())
}

/// `t`/`divisor` as a bound: `u64::MAX` if it is larger than that, or if the divisor is 0.
#[inline(always)]
pub(crate) fn quotient(t: u128, divisor: u64) -> u64 {
    if (t >> 64) as u64 >= divisor { u64::MAX } else { divide(t, divisor) as u64 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    #[test]
    fn roots_are_exact_beside_powers() {
        fn property(Magnitude(n): Magnitude<31>) {
            let n = n.max(2);
            let beside = |exponent| [1, 0].map(|less| u128::from(n).pow(exponent) - less);
            assert_eq!(beside(2).map(square_root), [n - 1, n]);
            assert_eq!(beside(3).map(cube_root), [n - 1, n]);
            assert_eq!(beside(4).map(fourth_root), [n - 1, n]);
        }
        check(5_000, property as fn(_));
        assert_eq!([0, 1, u64::MAX.into()].map(cube_root), [0, 1, 2_642_245]);
    }

    #[test]
    fn a_quotient_saturates() {
        assert_eq!([0, 3, 4].map(|divisor| quotient(3 << 64, divisor)), [!0, !0, 3 << 62]);
    }
}
