//! The test for numbers so small that trial division alone decides.
//!
//! Modulo a trial divisor, such a number folds into 16 bits. So the compiler can try eight divisors
//! in each instruction, with the vectors that every x86-64 and ARM64 has.

use crate::montgomery::inverse;
use crate::screen::{BEYOND, COUNT, PRIMES};

/// The numbers below this are small.
pub(crate) const LIMIT: u64 = BEYOND * BEYOND;

/// How many bits the low part has, when a number is split into a low part and a high one.
const LOW_BITS: u32 = 15;

/// Divisors are tried in whole groups, which fill two vectors.
const GROUP: usize = 16;

/// With n = low + high·2^15, a prime p divides n when it divides low + high·(2^15 mod p). That is
/// when this, times p⁻¹ modulo 2^16, is less than the number of p's multiples in a `u16`.
#[repr(C, align(16))]
struct Divisors {
    low_factors: [u16; COUNT],
    high_factors: [u16; COUNT],
    multiples: [u16; COUNT],
    /// For each high part, how many groups reach the square root.
    groups_needed: [u8; HIGH_PARTS],
}

const HIGH_PARTS: usize = (LIMIT >> LOW_BITS) as usize + 1;

static DIVISORS: Divisors = {
    assert!(COUNT.is_multiple_of(GROUP));
    assert!((1 << LOW_BITS) + (LIMIT >> LOW_BITS) * BEYOND <= u16::MAX as u64);
    let (mut low_factors, mut high_factors, mut multiples) = ([0; COUNT], [0; COUNT], [0; COUNT]);
    let (mut groups_needed, mut i) = ([0; HIGH_PARTS], 0);
    while i < COUNT {
        let p = PRIMES[i];
        low_factors[i] = inverse(p) as u16;
        high_factors[i] = inverse(p).wrapping_mul((1 << LOW_BITS) % p) as u16;
        multiples[i] = u16::MAX / p as u16 + 1;
        let mut high = ((p * p) >> LOW_BITS) as usize;
        while high < HIGH_PARTS {
            groups_needed[high] = (i / GROUP + 1) as u8;
            high += 1;
        }
        i += 1;
    }
    Divisors { low_factors, high_factors, multiples, groups_needed }
};

/// Whether `n`, which is below [`LIMIT`], is prime.
#[inline]
pub(crate) fn is_prime(n: u32) -> bool {
    if n.is_multiple_of(2) {
        return n == 2;
    }
    if u64::from(n) < BEYOND {
        return PRIMES.binary_search(&n.into()).is_ok();
    }
    let (low, high) = ((n % (1 << LOW_BITS)) as u16, (n >> LOW_BITS) as u16);
    // It is 0 unless the prime divides n. A loop that ORs `bool`s is far slower.
    let hit = |i: usize| {
        let of_high = high.wrapping_mul(DIVISORS.high_factors[i]);
        let quotient = low.wrapping_mul(DIVISORS.low_factors[i]).wrapping_add(of_high);
        DIVISORS.multiples[i].saturating_sub(quotient)
    };
    let needed = GROUP * usize::from(DIVISORS.groups_needed[usize::from(high)]);
    (0..needed.min(COUNT)).fold(0, |hits, i| hits | hit(i)) == 0
}
