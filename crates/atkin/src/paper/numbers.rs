//! SieveOfAtkin (Algorithm 3-1).

use support::OutOfMemory;

/// The primes up to and including `limit`, by the sieve of Atkin on numbers (Algorithm 3-1).
///
/// ```
/// assert_eq!(atkin::paper::sieve_of_atkin(11), Ok(vec![2, 3, 5, 7, 11]));
/// ```
///
/// # Errors
///
/// At once, if a byte for each number and the list would not fit in the memory that is free.
pub fn sieve_of_atkin(limit: u64) -> Result<Vec<u64>, OutOfMemory> {
    let end = limit.saturating_add(1);
    let (mut primes, mut sieve) = super::initialise(limit, end)?;
    let (x_max, y_max) = super::bounds(limit);

    // Second step: the first case.
    for x in 1..=x_max {
        for y in (1..y_max + 1).step_by(2) {
            let n = 4 * x * x + y * y;
            if n < end && matches!(n % 12, 1 | 5) {
                sieve[n as usize] ^= true;
            }
        }
    }

    // Third step: the second and third cases, with x odd and y even, then the other way round.
    for (first_x, first_y) in [(1, 2), (2, 1)] {
        for x in (first_x..x_max + 1).step_by(2) {
            for y in (first_y..y_max + 1).step_by(2) {
                let n = 3 * x * x + y * y;
                if n < end && n % 12 == 7 {
                    sieve[n as usize] ^= true;
                }
                if x > y {
                    let n = 3 * x * x - y * y;
                    if n < end && n % 12 == 11 {
                        sieve[n as usize] ^= true;
                    }
                }
            }
        }
    }

    // Fourth step: remove the multiples of prime squares.
    for n in (5..=y_max as usize).step_by(2) {
        if sieve[n] {
            (n * n..sieve.len()).step_by(2 * n * n).for_each(|i| sieve[i] = false);
        }
    }

    // Last step: list the primes.
    primes.extend((5..end).step_by(2).filter(|&n| sieve[n as usize]));
    Ok(primes)
}
