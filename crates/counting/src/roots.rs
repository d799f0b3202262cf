//! Exact integer roots.

/// The largest n with n³ ≤ `x`.
pub(crate) fn cube_root(x: u64) -> u64 {
    // The float's root is off by less than one.
    let above = (x as f64).cbrt() as u64 + 1;
    (0..=above).rev().find(|n| n.checked_pow(3).is_some_and(|cube| cube <= x)).unwrap_or(0)
}

/// The largest n with n⁴ ≤ `x`.
pub(crate) fn fourth_root(x: u64) -> u64 {
    x.isqrt().isqrt()
}
