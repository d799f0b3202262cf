//! The greatest common divisor, which says whether a normalizer exists.

/// The greatest number that divides both `a` and `b`, by Euclid's algorithm; 0 if both are 0.
///
/// ```
/// assert_eq!(diophantine::gcd(12, 18), 6);
/// assert_eq!(diophantine::gcd(7, 0), 7);
/// ```
pub const fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
