//! Primes that hit a block many times.
//!
//! Eight hits of p span exactly p bytes and fall on eight different bits. So a *round* is eight
//! byte offsets with constant masks, and the next round is p bytes on.

use super::hits::Hits;
use support::{hints::opaque, simd::Simd};

/// Marks the first `bytes` of `strand`. The last round runs to its end, so `strand` must be longer
/// by twice the largest prime; what is marked there is right too.
///
/// A prime that has an entry in `idle_rounds` starts that many rounds late.
pub(crate) fn mark(
    simd: Simd,
    strand: &mut [u8],
    bytes: usize,
    hits: &Hits<'_>,
    idle_rounds: &[u32],
) {
    let slack = strand[bytes..].len();
    assert!(hits.primes().last().is_none_or(|&largest| largest as usize <= slack / 2));
    simd.run(
        #[inline(always)]
        || {
            for (i, (&p, &row)) in hits.primes().iter().zip(hits.rows()).enumerate() {
                let (p, row) = (u64::from(p), u64::from(row));
                // The hit j falls on the bit (row + j·p) mod 8, and an odd p is its own inverse
                // modulo 8. Each j is opaque, or the compiler takes a slower way through a vector.
                let offsets: [usize; 8] = std::array::from_fn(|bit| {
                    let hit = opaque((bit as u64).wrapping_sub(row).wrapping_mul(p) % 8);
                    ((row + hit * p) / 8) as usize
                });
                let idle_bytes = idle_rounds.get(i).map_or(0, |&rounds| u64::from(rounds) * p);
                let start = strand.as_mut_ptr();
                let mut round = start.wrapping_add(idle_bytes.min(bytes as u64) as usize);
                while round < start.wrapping_add(bytes) {
                    // SAFETY: `round` is less than `bytes` into the strand. The row is below p, so
                    // each offset is too, and the assertion leaves room for an offset and a step.
                    unsafe {
                        for (bit, offset) in offsets.into_iter().enumerate() {
                            *round.add(offset) |= 1 << bit;
                        }
                        round = round.add(p as usize);
                    }
                }
            }
        },
    );
}
