//! The small primes that the methods go through again and again.

use std::sync::LazyLock;

/// Twice as far as the largest factor base of the quadratic sieve usually goes.
const BELOW: usize = 1 << 14;

static ODD_PRIMES: LazyLock<Vec<u16>> = LazyLock::new(|| {
    let (mut is_composite, mut primes) = (vec![false; BELOW], Vec::new());
    for n in (3..BELOW).step_by(2) {
        if !is_composite[n] {
            (n * n..BELOW).step_by(2 * n).for_each(|multiple| is_composite[multiple] = true);
            primes.push(n as u16);
        }
    }
    primes
});

/// The odd primes below 2^14, ascending.
pub(crate) fn odd_primes() -> impl Iterator<Item = u64> + Clone {
    ODD_PRIMES.iter().map(|&p| p.into())
}
