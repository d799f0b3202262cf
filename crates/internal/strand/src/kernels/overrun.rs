//! Primes that hit a block several times.
//!
//! Each makes as many marks as it could need, and the last may land past the block. That wastes
//! half a mark, but the trip count depends on the prime alone and so predicts well.

use super::hits::Hits;
use crate::cpu::{Cpu, with_cpu};
use support::{hints::opaque, simd::Simd};

/// Primes that are marked in step.
const LANES: usize = 4;

/// The trips that one set of lanes makes in a block: those numbered `start..end`, from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trips {
    start: u32,
    end: u32,
}

impl Trips {
    /// The trips that cover a block of `bytes` bytes.
    fn of(lanes: &[u32; LANES], bytes: usize) -> Self {
        Self { start: 0, end: (8 * bytes as u32).div_ceil(lanes[0]) }
    }

    /// Whether every hit lies in a 32-bit word that is wholly inside a strand of `bytes`.
    #[inline(always)]
    fn fit(self, lanes: &[u32; LANES], bytes: usize) -> bool {
        u64::from(self.end) * u64::from(lanes[LANES - 1]) <= bytes as u64 / 4 * 32
    }
}

/// How many of the first `primes` stay within `slack` bytes beyond a block of `bytes`.
pub(crate) fn fitting(primes: &[u32], bytes: usize, slack: usize) -> usize {
    let fit = |lanes: &&[u32; LANES]| Trips::of(lanes, bytes).fit(lanes, bytes + slack);
    LANES * primes.as_chunks().0.iter().take_while(fit).count()
}

/// The trips of ascending `primes` in a block of `bytes`.
pub(crate) fn trips(primes: &[u32], bytes: usize) -> Vec<Trips> {
    primes.as_chunks().0.iter().map(|lanes| Trips::of(lanes, bytes)).collect()
}

/// The same `trips`, less those that lie wholly in the first `idle_rows(p)` rows.
pub(crate) fn starting_late(
    trips: &[Trips],
    primes: &[u32],
    idle_rows: impl Fn(u32) -> u64,
) -> Vec<Trips> {
    let late = |(&Trips { end, .. }, lanes): (&Trips, &[u32; LANES])| {
        let idle_trips = idle_rows(lanes[0]) / u64::from(lanes[LANES - 1]);
        Trips { start: idle_trips.min(end.into()) as u32, end }
    };
    trips.iter().zip(primes.as_chunks().0).map(late).collect()
}

/// Marks the block at the start of `strand`, whose slack the primes must be [`fitting`].
/// What is marked beyond the block is right too.
pub(crate) fn mark(simd: Simd, strand: &mut [u8], hits: &Hits<'_>, trips: &[Trips]) {
    let sets = hits.primes().as_chunks::<LANES>().0.iter().zip(hits.rows().as_chunks::<LANES>().0);
    with_cpu!(simd, cpu => {
        let (start, len) = (strand.as_mut_ptr(), strand.len());
        for ((primes, rows), &trips) in sets.zip(trips) {
            assert!(trips.fit(primes, len));
            let (steps, mut rows) = (primes.map(|p| opaque(p.into())), rows.map(u64::from));
            if trips.start > 0 {
                rows = std::array::from_fn(|lane| rows[lane] + u64::from(trips.start) * steps[lane]);
            }
            for _ in trips.start..trips.end {
                for lane in 0..LANES {
                    // SAFETY: a first row is below its prime, so this row is below `trips.end`
                    // times the largest, which fits.
                    unsafe { cpu.mark_row(start, rows[lane] as usize) };
                    // Left to itself, the compiler adds the rows in a vector and extracts each
                    // again, which nearly halves the rate.
                    rows[lane] = opaque(rows[lane]) + steps[lane];
                }
            }
        }
    });
}
