//! PrimeEnumeration (Algorithm 2-4-1).

use super::{FITS, Reach};
use oddindex::Family;
use support::{OutOfMemory, memory};

/// The primes up to and including `limit`, by trial division on numbers (Algorithm 2-4-1a).
///
/// ```
/// assert_eq!(trialdiv::paper::prime_enumeration(12), Ok(vec![2, 3, 5, 7, 11]));
/// ```
///
/// # Errors
///
/// At once, if the list would not fit in the memory that is free.
pub fn prime_enumeration(limit: u64) -> Result<Vec<u64>, OutOfMemory> {
    // First step: initialisation. The paper's L_p is this list from 5 on.
    let mut primes = memory::prime_list(limit, 0)?;
    primes.extend([2, 3, 5].into_iter().filter(|&p| p <= limit));
    let mut a = Reach { deltas: vec![16], cap: 25 };
    let mut b = Reach { deltas: vec![20], cap: 35 };

    // Second step: iteration. The paper's ModEqOne is whether m is even.
    for m in (1..).take_while(|m| 6 * m < limit) {
        let (family, reach) = if m % 2 == 0 { (Family::S1, &mut a) } else { (Family::S2, &mut b) };
        for n in [6 * m + 1, 6 * m + 5] {
            if n <= limit && local_test(n, &primes[2..], family, reach) {
                primes.push(n);
            }
        }
    }
    Ok(primes)
}

/// Algorithm 2-4-1b, LocalTest.
fn local_test(n: u64, primes: &[u64], family: Family, reach: &mut Reach) -> bool {
    if n == reach.cap {
        return false;
    }
    if n > reach.cap {
        let root = reach.deltas.len();
        let delta = family.delta(primes[root - 1], primes[root]).expect(FITS);
        reach.deltas.push(delta as i64);
        reach.cap += delta;
    }
    // A(N, 3) or B(N, 3). It goes negative at the last prime.
    let mut residual = n as i64 - if family == Family::S1 { 9 } else { 15 };
    reach.deltas.iter().zip(primes).all(|(delta, &p)| {
        residual -= delta;
        !(residual.unsigned_abs() / 4).is_multiple_of(p)
    })
}
