//! Primes that hit a block once or twice, or not at all.
//!
//! A loop that ran until it left the block would mispredict once a prime. Here the trip counts
//! depend on the primes alone, and the hits that may fall outside are filtered without a branch.

use super::bit::{Portable, at_level};
use super::compress::Compress;
use super::queue::{Entry, Queue, Row, Slots};
use support::simd::Simd;

/// Primes that share their trip counts.
pub(crate) const GROUP: usize = 16;

/// How often the primes of a group hit a block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trips {
    /// At least this often.
    sure: u32,
    /// At most this much more.
    maybe: u32,
}

/// The trip counts of ascending `primes` in a block of `bytes`.
pub(crate) fn trips(primes: &[u32], bytes: usize) -> impl Iterator<Item = Trips> {
    let rows = 8 * bytes as u32;
    primes.as_chunks::<GROUP>().0.iter().map(move |group| {
        let sure = rows / group[GROUP - 1];
        Trips { sure, maybe: rows.div_ceil(group[0]) - sure }
    })
}

/// Marks `block` from each prime's first row.
///
/// # Safety
///
/// `trips` must come from [`trips`] for these primes and this block's length, and each first row
/// must be below its prime. Primes must be below 2^30.
pub(crate) unsafe fn mark(
    simd: Simd,
    block: &mut [u8],
    primes: &[u32],
    first_rows: &[u32],
    trips: &[Trips],
    slots: &mut Slots,
) {
    debug_assert!(first_rows.iter().zip(primes).all(|(row, p)| row < p));
    // SAFETY: the caller's promises are passed on, and `simd` proves its level.
    unsafe { at_level!(simd, Level => mark_at::<Level>(block, primes, first_rows, trips, slots)) }
}

/// # Safety
///
/// As for [`mark`], and the CPU must have the instructions of `L`.
#[inline(always)]
unsafe fn mark_at<L: Compress + Encode>(
    block: &mut [u8],
    primes: &[u32],
    first_rows: &[u32],
    trips: &[Trips],
    slots: &mut Slots,
) {
    let limit = 8 * block.len() as u32;
    let mut queue = Queue::<L::Entry>::new(block, slots);
    let groups = primes.as_chunks::<GROUP>().0.iter().zip(first_rows.as_chunks::<GROUP>().0);
    for ((&primes, &(mut rows)), trips) in groups.zip(trips) {
        for trip in 0..trips.sure + trips.maybe {
            // SAFETY: the caller vouches for the CPU and for the primes' size. A queued row is below
            // `sure` times its prime, or was compared.
            unsafe {
                let entries = L::entries(&rows);
                if trip < trips.sure {
                    *queue.room() = entries;
                    queue.add(GROUP);
                } else {
                    let kept = L::below(&rows, limit, &entries, queue.room());
                    queue.add(kept);
                }
            }
            for lane in 0..GROUP {
                rows[lane] += primes[lane];
            }
        }
    }
    queue.finish();
}

/// How a level queues its rows.
trait Encode {
    type Entry: Entry;

    /// # Safety
    ///
    /// The CPU must have the implementor's instructions.
    unsafe fn entries(rows: &[u32; GROUP]) -> [u32; GROUP];
}

impl Encode for Portable {
    type Entry = Row;

    #[inline(always)]
    unsafe fn entries(rows: &[u32; GROUP]) -> [u32; GROUP] {
        *rows
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Encode, GROUP};
    use crate::kernels::bit::{Avx2, Avx512};
    use crate::kernels::queue::{Masked, with_masks};
    use std::arch::x86_64::*;
    use std::mem::transmute;

    impl Encode for Avx2 {
        type Entry = Masked<8>;

        #[inline(always)]
        unsafe fn entries(rows: &[u32; GROUP]) -> [u32; GROUP] {
            std::array::from_fn(|lane| (rows[lane] / 8) << 8 | 1 << (rows[lane] % 8))
        }
    }

    impl Encode for Avx512 {
        type Entry = Masked<8>;

        #[inline(always)]
        unsafe fn entries(rows: &[u32; GROUP]) -> [u32; GROUP] {
            // SAFETY: the caller vouches for the CPU, and a group is one vector of integers.
            unsafe {
                let rows = transmute::<[u32; GROUP], __m512i>(*rows);
                transmute::<__m512i, [u32; GROUP]>(with_masks(_mm512_slli_epi32::<5>(rows), rows))
            }
        }
    }
}
