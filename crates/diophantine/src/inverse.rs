//! Inverses modulo a power of two, which turn an exact division into a multiplication.

/// The x with n·x = 1 modulo 2^64; `None` if `n` is even. Its low bits are the inverse modulo any
/// smaller power of two.
///
/// ```
/// let third = diophantine::inverse_mod_2_64(3).unwrap();
/// assert_eq!(third.wrapping_mul(21), 7);
/// ```
#[inline(always)]
pub const fn inverse_mod_2_64(n: u64) -> Option<u64> {
    // 3n xor 2 is right in its low five bits, and each Newton step doubles that.
    let (mut inverse, mut right_bits) = (n.wrapping_mul(3) ^ 2, 5);
    while right_bits < u64::BITS {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(inverse)));
        right_bits *= 2;
    }
    if n % 2 == 1 { Some(inverse) } else { None }
}
