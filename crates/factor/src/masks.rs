//! Testing 32 small primes at once, in code that the compiler turns into vectors.

use std::hint::black_box;
use support::hints::opaque;

/// The primes that are tested together.
pub(crate) const GROUP: usize = 32;

/// Each lane's bit in a mask.
static BITS: [u32; GROUP] = {
    let (mut bits, mut lane) = ([0; _], 0);
    while lane < GROUP {
        bits[lane] = 1 << lane;
        lane += 1;
    }
    bits
};

/// A bit for each of the lanes that `is_set`, the first lowest.
#[inline(always)]
pub(crate) fn mask(is_set: impl Fn(usize) -> bool) -> u64 {
    // Both hints keep the work in 32-bit lanes. If the compiler sees the bits, or that two masks are
    // joined, it widens some lanes and does others one by one.
    let (bits, mut mask) = (black_box(&BITS), 0);
    for (lane, bit) in bits.iter().enumerate() {
        mask |= u32::from(is_set(lane)).wrapping_neg() & bit;
    }
    opaque(mask.into())
}
