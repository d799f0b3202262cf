//! Finishing a shallow sieve by testing its survivors.

use crate::Pattern;
use crate::kernels::bits;
use crate::plan::Plan;
use support::simd::Level;

/// Bytes of a strand whose survivors are tested together.
const BATCH: usize = 2048;

/// Marks each survivor on `spoke` that is not a prime, or not the start of a `pattern`.
pub(super) fn survivors(plan: &Plan, spoke: u32, strand: &mut [u8], pattern: Option<&Pattern>) {
    let (step, avx512) = (2 * plan.period(), plan.simd.level() == Level::Avx512);
    let (mut firsts, mut open, mut members) = (Vec::new(), Vec::new(), Vec::new());
    for (batch, bytes) in strand.chunks_mut(BATCH).enumerate() {
        // Rows beyond the slab are marked, so only numbers that exist are ever formed.
        let first_row = plan.first_row() + (8 * BATCH * batch) as u64;
        firsts.clear();
        for (word, &marks) in bytes.as_chunks::<8>().0.iter().enumerate() {
            let rows = bits::ones(!u64::from_le_bytes(marks)).map(|bit| 64 * word + bit);
            firsts.extend(
                rows.map(|row| (row, (first_row + row as u64) * step + 2 * u64::from(spoke) + 3)),
            );
        }
        bytes.fill(0xFF);
        for offsets in pattern.map_or(vec![&[0][..]], |pattern| pattern.shapes().collect()) {
            open.clone_from(&firsts);
            for offset in offsets {
                members.clear();
                members.extend(open.iter().map(|(_, first)| first + offset));
                let mut verdicts = primality::is_prime_batch(&members).allow_avx512(avx512);
                open.retain(|_| verdicts.next() == Some(true));
            }
            open.iter().for_each(|(row, _)| bytes[row / 8] &= !(1 << (row % 8)));
        }
    }
}
