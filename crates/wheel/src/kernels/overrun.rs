//! Primes that hit a block several times.
//!
//! Each makes as many marks as it could need, and the last may land past the block. That wastes
//! half a mark, but the trip count depends on the prime alone and so predicts well.

use super::bit::{SetBit, at_level, opaque};
use support::simd::Simd;

/// Primes marked in step.
const LANES: usize = 4;

/// Which hits the primes of one set of lanes make in a block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trips {
    skip: u32,
    count: u32,
}

/// The trips of ascending `primes` in a block of `bytes`, for as long as the marks stay within
/// `slack` bytes beyond it.
pub(crate) fn trips(primes: &[u32], bytes: usize, slack: usize) -> Vec<Trips> {
    let trips = |lanes: &[u32; LANES]| {
        let count = (8 * bytes as u32).div_ceil(lanes[0]);
        (count as usize * lanes[LANES - 1] as usize + 32 <= 8 * (bytes + slack))
            .then_some(Trips { skip: 0, count })
    };
    primes.as_chunks().0.iter().map_while(trips).collect()
}

/// The same `trips`, without hits in the first `idle_rows(p)` rows, which must ascend with p.
pub(crate) fn starting_later(
    trips: &[Trips],
    primes: &[u32],
    idle_rows: impl Fn(u32) -> u64,
) -> Vec<Trips> {
    let later = |(trips, lanes): (&Trips, &[u32; LANES])| {
        let skip =
            (idle_rows(lanes[0]) / u64::from(lanes[LANES - 1])).min(trips.count.into()) as u32;
        Trips { skip: trips.skip + skip, count: trips.count - skip }
    };
    trips.iter().zip(primes.as_chunks().0).map(later).collect()
}

/// How many primes `trips` are for.
pub(crate) fn primes_in(trips: &[Trips]) -> usize {
    trips.len() * LANES
}

/// Marks the block at the start of `strand` from each prime's first row. What it marks beyond the
/// block is right too.
///
/// # Safety
///
/// `trips` must come from [`trips`] for these primes, with `strand` at least as long as the block
/// and the slack. Each first row must be below its prime.
pub(crate) unsafe fn mark(
    simd: Simd,
    strand: &mut [u8],
    primes: &[u32],
    first_rows: &[u32],
    trips: &[Trips],
) {
    let groups =
        primes.as_chunks::<LANES>().0.iter().zip(first_rows.as_chunks::<LANES>().0).zip(trips);
    at_level!(simd, Level => {
        let (start, len) = (strand.as_mut_ptr(), strand.len());
        for ((steps, rows), &trips) in groups {
            let (steps, mut rows) = (steps.map(|p| opaque(p.into())), rows.map(u64::from));
            if trips.skip > 0 {
                rows = std::array::from_fn(|lane| rows[lane] + u64::from(trips.skip) * steps[lane]);
            }
            for _ in 0..trips.count {
                for lane in 0..LANES {
                    debug_assert!(rows[lane] as usize / 8 + 4 <= len);
                    // SAFETY: the row is below `skip + count` times its prime, which is a word
                    // short of the slack's end; `simd` proves the level.
                    unsafe { Level::set(start, rows[lane] as usize) };
                    // The compiler would add the rows in a vector and extract each again, which nearly
                    // halves the rate.
                    rows[lane] = opaque(rows[lane]) + steps[lane];
                }
            }
        }
    });
}
