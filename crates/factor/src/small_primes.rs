//! The small primes that the methods go through again and again.

pub(crate) use trialdiv::ODD_PRIMES;

/// The odd primes, ascending. The first come from a list, which is faster than a search.
pub(crate) fn odd_primes() -> impl Iterator<Item = u64> + Clone {
    let (mut place, mut last) = (0, 0);
    std::iter::from_fn(move || {
        last = ODD_PRIMES.get(place).map(|&p| p.into()).or_else(|| primality::next_prime(last))?;
        place += 1;
        Some(last)
    })
}
