//! The jobs on which two sieves are raced, and how each becomes one number to compare.

/// What a sieve does with the numbers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    /// Counts the k-tuplets; the primes, for 1.
    Count(usize),
    /// Sums the primes in a `for` loop.
    Sum,
    /// Collects them into a vector.
    Collect,
}

#[inline(never)]
pub fn sum(primes: impl Iterator<Item = u64>) -> u64 {
    let mut sum: u64 = 0;
    for prime in primes {
        sum = sum.wrapping_add(prime);
    }
    sum
}

/// A collected vector's answer, from a few of its items.
pub fn digest(primes: &[u64]) -> u64 {
    sum(primes.iter().step_by(100_000).copied()).wrapping_add(primes.len() as u64)
}

/// Our sieve's answer. It is never the formula's, so that a sieve is raced against a sieve.
pub fn ours(what: Use, low: u64, high: u64) -> anyhow::Result<u64> {
    Ok(match what {
        Use::Count(1) => oddprimes::wheel::count(low..=high),
        Use::Count(k) => {
            oddprimes::wheel::count_tuplets(low..=high, &oddprimes::Pattern::tuplet(k)?)
        }
        Use::Sum => sum(oddprimes::primes(low..=high)),
        Use::Collect => digest(&oddprimes::collect_primes(low..=high)?),
    })
}
