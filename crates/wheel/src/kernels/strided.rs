//! Primes that hit a block many times.
//!
//! Eight hits of p span exactly p bytes and fall on eight different bits. So a *round* is eight
//! byte offsets with constant masks, and the next round is p bytes on.

use super::bit::opaque;
use support::simd::Simd;

/// Marks the first `bytes` of `strand` from each prime's first row. The last round runs to its
/// end, so `strand` must be longer by twice the largest prime; what it marks there is right too.
///
/// A prime that has an entry in `skips` starts that many rounds late.
pub(crate) fn mark(
    simd: Simd,
    strand: &mut [u8],
    bytes: usize,
    primes: &[u32],
    first_rows: &[u32],
    skips: &[u32],
) {
    simd.run(
        #[inline(always)]
        || {
            for (i, (&p, &row)) in primes.iter().zip(first_rows).enumerate() {
                let (p, row) = (p as usize, row as usize);
                assert!(row < p && bytes + 2 * p <= strand.len());
                // An odd p is its own inverse modulo 8, which tells the hit that falls on each bit.
                // It is hidden, or the compiler goes through a vector, which takes longer.
                let offsets: [usize; 8] = std::array::from_fn(|bit| {
                    let hit = opaque(bit.wrapping_sub(row).wrapping_mul(p) as u64 % 8);
                    (row + hit as usize * p) / 8
                });
                let skipped = skips
                    .get(i)
                    .map_or(0, |&rounds| (rounds as usize).saturating_mul(p).min(bytes));
                let start = strand.as_mut_ptr();
                let (mut round, end) = (start.wrapping_add(skipped), start.wrapping_add(bytes));
                while round < end {
                    // SAFETY: `round` is less than `bytes` into the strand and each offset is below
                    // p, as is the step; the assertion leaves room for both.
                    unsafe {
                        for (bit, offset) in offsets.into_iter().enumerate() {
                            *round.add(offset) |= 1 << bit;
                        }
                        round = round.add(p);
                    }
                }
            }
        },
    );
}
