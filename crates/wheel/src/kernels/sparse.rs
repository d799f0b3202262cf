//! Primes that hit a block once or twice, or not at all.
//!
//! A loop that ran until it left the block would mispredict once a prime. Here the trip counts
//! depend on the primes alone, and the hits that may fall outside are filtered without a branch.

use super::bit::{SetBit, at_level};
use super::compress::Compress;
use support::simd::Simd;

/// Primes that share their trip counts.
pub(crate) const GROUP: usize = 16;

/// Filtered hits wait until there are this many.
const QUEUE: usize = 512;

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

/// Room for the hits that wait.
#[derive(Debug)]
pub(crate) struct Queue([u32; QUEUE + GROUP]);

impl Default for Queue {
    fn default() -> Self {
        Self([0; QUEUE + GROUP])
    }
}

/// Marks `block` from each prime's first row.
///
/// # Safety
///
/// `trips` must come from [`trips`] for these primes and this block's length, and each first row
/// must be below its prime. Primes must be below 2^30, and the block a whole number of words below
/// 2^26 bytes.
pub(crate) unsafe fn mark(
    simd: Simd,
    block: &mut [u8],
    primes: &[u32],
    first_rows: &[u32],
    trips: &[Trips],
    queue: &mut Queue,
) {
    debug_assert!(first_rows.iter().zip(primes).all(|(row, p)| row < p));
    // SAFETY: the caller's promises are passed on, and `simd` proves its level.
    unsafe { at_level!(simd, Level => mark_at::<Level>(block, primes, first_rows, trips, queue)) }
}

/// # Safety
///
/// As for [`mark`], and the CPU must have the instructions of `L`.
#[inline(always)]
unsafe fn mark_at<L: Compress + SetBit>(
    block: &mut [u8],
    primes: &[u32],
    first_rows: &[u32],
    trips: &[Trips],
    Queue(queue): &mut Queue,
) {
    let limit = 8 * block.len() as u32;
    let mut queued = 0;
    let groups = primes.as_chunks::<GROUP>().0.iter().zip(first_rows.as_chunks::<GROUP>().0);
    for ((&primes, &(mut rows)), trips) in groups.zip(trips) {
        for trip in 0..trips.sure + trips.maybe {
            let room = queue[queued..].first_chunk_mut().expect("drained in time");
            if trip < trips.sure {
                *room = rows;
                queued += GROUP;
            } else {
                // SAFETY: the caller vouches for the CPU and for the sizes of primes and block.
                queued += unsafe { L::below(&rows, limit, &rows, room) };
            }
            for lane in 0..GROUP {
                rows[lane] += primes[lane];
            }
            if queued > QUEUE {
                // SAFETY: a queued row is below `sure` times its prime, or was compared.
                unsafe { set_all::<L>(block, &queue[..queued]) };
                queued = 0;
            }
        }
    }
    // SAFETY: as above.
    unsafe { set_all::<L>(block, &queue[..queued]) };
}

/// # Safety
///
/// Every row must be inside the block, which must be a whole number of words, and the CPU must
/// have the instructions of `L`.
#[inline(always)]
unsafe fn set_all<L: SetBit>(block: &mut [u8], rows: &[u32]) {
    debug_assert!(rows.iter().all(|&row| row as usize / 8 < block.len()));
    // SAFETY: the caller's promise.
    let mut set = |&row: &u32| unsafe { L::set(block.as_mut_ptr(), row as usize) };
    let (eights, rest) = rows.as_chunks::<8>();
    for eight in eights {
        eight.iter().for_each(&mut set);
    }
    rest.iter().for_each(set);
}
