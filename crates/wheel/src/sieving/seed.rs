//! The plain sieve on indices that every other slab's primes descend from.

use oddindex::Index;

const _: () = assert!(crate::plan::tuning::SEED_BELOW <= 2_401);

/// Marks the composites in `strand`, whose bit 0 is the index `first`.
pub(crate) fn sieve(strand: &mut [u8], first: u64, high: u64) {
    let Some(last) = Index::at_most(high) else { return };
    let rows = (last.get() + 1).saturating_sub(first) as usize;
    // The seed ends below 7⁴, and a composite below 7² has one of these factors.
    let is_prime =
        |i: &Index| [3, 5].iter().all(|&p| i.number() == p || !i.number().is_multiple_of(p));
    for i in (3..=high.isqrt()).step_by(2).map(Index::at_least).filter(is_prime) {
        let square = i.square().expect("at most `high`");
        let from = square.max(Index::at_least(2 * first + 3));
        let mut row = (from.get() + from.distance_to_multiple(i) - first) as usize;
        while row < rows {
            strand[row / 8] |= 1 << (row % 8);
            row += i.number() as usize;
        }
    }
}
