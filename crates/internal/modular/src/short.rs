//! Strong tests below 2^32, where a square fits in one word.

use crate::inverse;
use core::hint::select_unpredictable;

const BASES: [u64; 3] = [2, 3, 5];

/// Arithmetic modulo an odd n below 2^32, on Montgomery's residues for R = −2^64.
///
/// They are signed, and at most n/2 + 2 in size. So a reduction needs no correction, and a square
/// leaves room to be multiplied by a base.
#[derive(Clone, Copy)]
struct Modulus {
    n: i64,
    inverse: u64,
}

impl Modulus {
    /// x², times `base` if `all_or_none` has all of its bits set.
    #[inline(always)]
    fn square_times(self, x: i64, base: u64, all_or_none: u64) -> i64 {
        // The product over R is the high word of the multiple of n that has the same low word,
        // less the product's own high word. That is 0 or 1, and always 0 for a base below 4.
        let square = (x * x) as u64;
        let scaled_factor =
            (self.inverse & all_or_none).wrapping_mul(base - 1).wrapping_add(self.inverse);
        let multiple = i128::from(square.wrapping_mul(scaled_factor) as i64) * i128::from(self.n);
        (multiple >> 64) as i64 - i64::from(base >= 4 && square & all_or_none > u64::MAX / base)
    }

    fn are_equal(self, x: i64, y: i64) -> bool {
        (x == y) | ((x - y).abs() == self.n)
    }
}

/// Whether an odd `n` above 5 passes the strong tests to the bases 2, 3 and 5, which run in step.
pub fn is_strong_to_all(n: u32) -> bool {
    let (modulus, twos) =
        (Modulus { n: n.into(), inverse: inverse(n.into()) }, (n - 1).trailing_zeros());
    let minus_one = (u64::from(n).wrapping_neg() % u64::from(n)) as i64;
    let one = select_unpredictable(minus_one > modulus.n / 2, modulus.n, 0) - minus_one;
    // The odd part of n − 1 is read from its top bit down.
    let (mut powers, mut exponent) =
        ([one; 3], u64::from(n - 1) << u64::from(n - 1).leading_zeros());
    while exponent != 0 {
        let all_or_none = (exponent as i64 >> 63) as u64;
        for (power, base) in powers.iter_mut().zip(BASES) {
            *power = modulus.square_times(*power, base, all_or_none);
        }
        exponent <<= 1;
    }
    let mut passed =
        powers.map(|power| modulus.are_equal(power, one) | modulus.are_equal(power, -one));
    for _ in 1..twos {
        for (power, passed) in powers.iter_mut().zip(&mut passed) {
            *power = modulus.square_times(*power, 1, 0);
            *passed |= modulus.are_equal(*power, -one);
        }
    }
    passed == [true; 3]
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check, is_strong_probable_prime};

    fn assert_as_the_plain_tests(n: u32) {
        let expected = BASES.iter().all(|&base| is_strong_probable_prime(n.into(), base));
        assert_eq!(is_strong_to_all(n), expected, "{n}");
    }

    #[test]
    fn the_three_tests_are_the_plain_ones() {
        check(
            20_000,
            (|Magnitude::<31>(from_an_end)| {
                let from_an_end = from_an_end as u32;
                assert_as_the_plain_tests(from_an_end.max(7) | 1);
                assert_as_the_plain_tests(!from_an_end | 1);
            }) as fn(_),
        );
    }
}
