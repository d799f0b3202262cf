//! Finishing a shallow sieve by testing its survivors.

use crate::index_wheel::Spoke;
use crate::pattern::Pattern;
use crate::plan::Plan;
use crate::tuning::CONFIRM_BYTES;

/// Marks each survivor on `spoke` that is not a prime, or not the start of a `pattern`.
pub(super) fn survivors(plan: &Plan, spoke: Spoke, strand: &mut [u8], pattern: Option<&Pattern>) {
    let (row_width, factor_bits) = (plan.wheel.row_width(), plan.simd.factor_bits());
    let (mut survivors, mut open, mut members) = (Vec::new(), Vec::new(), Vec::new());
    let mut rows = Vec::new();
    for (batch, bytes) in strand.chunks_mut(CONFIRM_BYTES).enumerate() {
        // Rows beyond the slab are marked, so only numbers that exist are ever formed.
        let base_row = plan.base_row() + (8 * CONFIRM_BYTES * batch) as u64;
        let number = |row: usize| (base_row + row as u64) * row_width + spoke.index().number();
        strand::list_unmarked(plan.simd, bytes.as_chunks().0, &mut rows).expect("a short batch");
        survivors.clear();
        survivors.extend(rows.iter().map(|&row| (usize::from(row), number(row.into()))));
        bytes.fill(0xFF);
        for offsets in pattern.map_or(vec![&[0][..]], |pattern| pattern.shapes().collect()) {
            open.clone_from(&survivors);
            for offset in offsets {
                members.clear();
                members.extend(open.iter().map(|(_, number)| number + offset));
                let mut verdicts = primality::is_prime_batch(&members).allow_lanes(factor_bits);
                open.retain(|_| verdicts.next() == Some(true));
            }
            open.iter().for_each(|(row, _)| bytes[row / 8] &= !(1 << (row % 8)));
        }
    }
}
