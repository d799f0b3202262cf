//! The plain sieve on indices that every other slab's primes descend from.

use crate::plan::Plan;
use crate::tuning::SEED_BELOW;
use oddindex::Index;

// The divisors go up to the square root, and `is_prime` below is right only under 7².
const _: () = assert!(SEED_BELOW <= 7u64.pow(4));

/// Overwrites `strand`, the only one of a slab on the wheel 2, with its composites marked.
pub(super) fn sieve(strand: &mut [u8], plan: &Plan) {
    strand.fill(0);
    let (first, Some(last)) = (plan.base_index(), Index::at_most(plan.span.high)) else { return };
    let is_prime = |&d: &u64| [3, 5].into_iter().all(|p| d == p || !d.is_multiple_of(p));
    for prime in (3..=plan.span.high.isqrt()).step_by(2).filter(is_prime).map(Index::at_least) {
        let from = prime.square().expect("inside the slab").max(first);
        let mut multiple = from.get() + from.distance_to_multiple(prime);
        while multiple <= last.get() {
            let row = (multiple - first.get()) as usize;
            strand[row / 8] |= 1 << (row % 8);
            multiple += prime.number();
        }
    }
}
