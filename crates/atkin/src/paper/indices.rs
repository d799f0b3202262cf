//! IndexSieveOfAtkin (Algorithm 3-2).

use oddindex::Index;
use support::OutOfMemory;

/// The primes up to and including `limit`, by the sieve of Atkin on indices (Algorithm 3-2).
///
/// ```
/// assert_eq!(atkin::paper::index_sieve_of_atkin(11), Ok(vec![2, 3, 5, 7, 11]));
/// ```
///
/// # Errors
///
/// At once, if a byte for each index and the list would not fit in the memory that is free.
pub fn index_sieve_of_atkin(limit: u64) -> Result<Vec<u64>, OutOfMemory> {
    let end = Index::at_most(limit).map_or(0, |last| last.get() + 1);
    let (mut primes, mut sieve) = super::initialise(limit, end)?;
    let (x_max, y_max) = super::bounds(limit);

    // Second step: the first case. Erratum: the paper toggles Sieve[n] throughout, for Sieve[k].
    for x in 1..=x_max {
        for y in (1..y_max + 1).step_by(2) {
            let k = (4 * x * x + y * y - 3) / 2;
            if k < end && matches!(k % 6, 1 | 5) {
                sieve[k as usize] ^= true;
            }
        }
    }

    // Third step: the second and third cases, with x odd and y even, then the other way round.
    for (first_x, first_y) in [(1, 2), (2, 1)] {
        for x in (first_x..x_max + 1).step_by(2) {
            for y in (first_y..y_max + 1).step_by(2) {
                let k = (3 * x * x + y * y - 3) / 2;
                if k < end && k % 6 == 2 {
                    sieve[k as usize] ^= true;
                }
                if x > y {
                    let k = (3 * x * x - y * y - 3) / 2;
                    // Erratum: the paper compares this index with N_Max, for k_Max.
                    if k < end && k % 6 == 4 {
                        sieve[k as usize] ^= true;
                    }
                }
            }
        }
    }

    // Fourth step: remove the multiples of prime squares (Remark 3-2).
    for k in 1..=y_max.saturating_sub(3) as usize / 2 {
        if sieve[k] {
            (2 * k * k + 6 * k + 3..sieve.len())
                .step_by((2 * k + 3).pow(2))
                .for_each(|i| sieve[i] = false);
        }
    }

    // Last step: list the primes.
    primes.extend((1..end).filter(|&k| sieve[k as usize]).map(|k| 2 * k + 3));
    Ok(primes)
}
