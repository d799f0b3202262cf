//! IndexPrimeEnumeration (Algorithm 2-4-2).

use super::{FITS, Reach};
use oddindex::{Family, Index};
use support::{OutOfMemory, memory};

/// The primes up to and including `limit`, by trial division on indices (Algorithm 2-4-2a).
///
/// ```
/// assert_eq!(trialdiv::paper::index_prime_enumeration(12), Ok(vec![2, 3, 5, 7, 11]));
/// ```
///
/// # Errors
///
/// At once, if the list would not fit in the memory that is free.
pub fn index_prime_enumeration(limit: u64) -> Result<Vec<u64>, OutOfMemory> {
    // First step: initialisation. The paper's L_p is this list from 5 on. Its IL_p is read only
    // when a cap moves, so those indices are taken from L_p then.
    let mut primes = memory::prime_list(limit, 0)?;
    primes.extend([2, 3, 5].into_iter().filter(|&p| p <= limit));
    let k_max = Index::at_most(limit).map_or(0, Index::get);
    let mut a = Reach { deltas: vec![4], cap: 11 };
    let mut b = Reach { deltas: vec![5], cap: 16 };

    // Second step: iteration. Each pass is one t of Remark 2-4-2, with the steps of k and g′.
    let (mut k, mut g) = (2, -2);
    while k <= k_max {
        for (family, k_step, g_step) in
            [(Family::S2, 2, 1), (Family::S2, 1, 2), (Family::S1, 2, 1), (Family::S1, 1, -1)]
        {
            let reach = if family == Family::S1 { &mut a } else { &mut b };
            if k <= k_max && local_test(g, k, &primes[2..], family, reach) {
                primes.push(2 * k + 3);
            }
            (k, g) = (k + k_step, g + g_step);
        }
    }
    Ok(primes)
}

/// Algorithm 2-4-2b, LocalTest.
fn local_test(g: i64, k: u64, primes: &[u64], family: Family, reach: &mut Reach) -> bool {
    if k == reach.cap {
        return false;
    }
    if k > reach.cap {
        let root = reach.deltas.len();
        let delta = family
            .index_delta(Index::at_least(primes[root - 1]), Index::at_least(primes[root]))
            .expect(FITS);
        reach.deltas.push(delta as i64);
        // Erratum: the paper adds Δ′ once, but an index moves by twice that.
        reach.cap += 2 * delta;
    }
    // A′(k, 0) or B′(k, 0). It goes negative at the last prime.
    let mut residual = g;
    reach.deltas.iter().zip(primes).all(|(delta, &p)| {
        residual -= delta;
        !residual.unsigned_abs().is_multiple_of(p)
    })
}
