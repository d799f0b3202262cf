//! Arithmetic without branches or conversions, which the compiler can spread over a vector's lanes.
//!
//! Rust's casts from floats saturate, which vector instructions do not. But adding 1.5·2^m to a
//! float with m bits of mantissa rounds it to an integer, which then stands in the sum's low bits.

/// [`nearest_f32`] is right up to this size.
pub const NEAREST_F32_LIMIT: u64 = 1 << 22;

/// [`nearest_f64`] and [`exact_f64`] are right up to this size.
pub const NEAREST_F64_LIMIT: u64 = 1 << 51;

const ROUND_F32: f32 = (3 * NEAREST_F32_LIMIT) as f32;
const ROUND_F64: f64 = (3 * NEAREST_F64_LIMIT) as f64;

/// The integer nearest to `x`, in two's complement.
#[inline(always)]
pub fn nearest_f32(x: f32) -> u32 {
    (x + ROUND_F32).to_bits().wrapping_sub(ROUND_F32.to_bits())
}

/// The integer nearest to `x`, in two's complement.
#[inline(always)]
pub fn nearest_f64(x: f64) -> u64 {
    (x + ROUND_F64).to_bits().wrapping_sub(ROUND_F64.to_bits())
}

/// The integer nearest to `x`, less `n`, in the time of [`nearest_f64`] alone if `n` stays the
/// same.
#[inline(always)]
pub fn nearest_f64_minus(x: f64, n: u64) -> u64 {
    (x + (ROUND_F64 - exact_f64(n))).to_bits().wrapping_sub(ROUND_F64.to_bits())
}

/// `n` as a float, without the conversion that AVX2 lacks.
#[inline(always)]
pub fn exact_f64(n: u64) -> f64 {
    f64::from_bits(ROUND_F64.to_bits() | n) - ROUND_F64
}

/// Brings a remainder in `-modulus..modulus`, in two's complement, to `0..modulus`.
#[inline(always)]
pub fn lift(remainder: u32, modulus: u32) -> u32 {
    remainder.wrapping_add(modulus & (remainder as i32 >> 31) as u32)
}

/// The positions of the set bits of a word, ascending.
#[derive(Clone, Debug)]
pub struct SetBits(pub u64);

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bit = self.0.trailing_zeros() as usize;
        self.0 &= self.0.wrapping_sub(1);
        (bit < 64).then_some(bit)
    }
}

impl DoubleEndedIterator for SetBits {
    #[inline(always)]
    fn next_back(&mut self) -> Option<usize> {
        let bit = self.0.checked_ilog2()?;
        self.0 ^= 1 << bit;
        Some(bit as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_is_right_up_to_its_limits() {
        for sign in [1, -1] {
            let (short, long) = (NEAREST_F32_LIMIT as i32 - 1, NEAREST_F64_LIMIT as i64 - 1);
            assert_eq!(nearest_f32((sign * short) as f32 - 0.25) as i32, sign * short);
            let long = i64::from(sign) * long;
            assert_eq!(nearest_f64(long as f64 + 0.25) as i64, long);
        }
        assert_eq!([2.4, 2.6, -0.4, -0.6].map(nearest_f32), [2, 3, 0, u32::MAX]);
        assert_eq!(exact_f64(NEAREST_F64_LIMIT - 1), (NEAREST_F64_LIMIT - 1) as f64);
    }
}
