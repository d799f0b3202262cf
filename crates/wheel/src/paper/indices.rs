//! IndexWheelSieve (Algorithms 7-1 to 7-5).

use super::{Chain, Deflation, Lists, diophantine_solutions};
use oddindex::Index;
use support::OutOfMemory;

/// The steps β and γ cannot overflow below any limit whose wheel fits in memory.
const FITS: &str = "the wheel fits in memory";

/// The primes up to and including `limit`, by the wheel sieve on indices (Algorithm 7-1).
///
/// ```
/// use wheel::paper::{Deflation, index_wheel_sieve};
///
/// assert_eq!(index_wheel_sieve(20, Deflation::Linear), Ok(vec![2, 3, 5, 7, 11, 13, 17, 19]));
/// ```
///
/// # Errors
///
/// At once, if the lists would not fit in the memory that is free.
pub fn index_wheel_sieve(limit: u64, deflation: Deflation) -> Result<Vec<u64>, OutOfMemory> {
    let slots = if deflation == Deflation::Linear { limit / 2 } else { 0 };
    let Lists { mut primes, mut wheel } = Lists::new(limit, slots)?;

    // First step: initialisation. The paper starts above 9.
    primes.extend([2, 3, 5, 7].into_iter().filter(|&p| p <= limit));
    let Some(k_max) = Index::at_most(limit).map(Index::get).filter(|&k| k > 3) else {
        return Ok(primes);
    };
    let mut known = Known { primes, indices: vec![0, 1, 2], squares: vec![3, 11, 23], k_max };
    wheel.extend([1, 2]);
    let (mut period, mut q) = (3u64, 1);

    // Second step: inflation.
    while period <= k_max {
        wheel_turn(&mut wheel, known.primes[q + 1], known.indices[q], period, k_max);
        known.get_new_primes(q, wheel[known.primes.len() - q - 2..].iter().copied());
        period = period.saturating_mul(known.primes[q + 1]);
        q += 1;
    }

    // Third step: deflation.
    let mut chain = match deflation {
        Deflation::Linear => Some(Chain::new(&wheel, k_max)?),
        Deflation::Rescan => None,
    };
    while known.square(q) <= k_max {
        let (prime, square) = (known.primes[q + 1], known.squares[q]);
        if let Some(chain) = &mut chain {
            remove_multiples_linearly(chain, known.indices[q], square, k_max);
            let last = (known.primes[known.primes.len() - 1] - 3) / 2;
            let after = |&k: &u64| Some(chain.next(k)).filter(|&k| k <= k_max);
            known.get_new_primes(q, std::iter::successors(after(&last), after));
        } else {
            remove_multiples(square, prime, &mut wheel);
            known.get_new_primes(q, wheel[known.primes.len() - q - 2..].iter().copied());
        }
        q += 1;
    }
    Ok(known.primes)
}

/// Algorithm 7-3, WheelTurn. Its table of rows is written row after row, straight into the wheel.
fn wheel_turn(wheel: &mut Vec<u64>, prime: u64, prime_index: u64, period: u64, k_max: u64) {
    let solutions = diophantine_solutions(prime, period);
    let struck_row = |spoke: u64| solutions[((spoke - prime_index) % prime) as usize];
    let size = wheel.len();
    // Erratum: the printed bound `PrimeNumber` is `Prime`.
    for y in 1..prime {
        for j in 0..size {
            let k = wheel[j] + y * period;
            if k > k_max {
                break;
            }
            if y != struck_row(wheel[j]) {
                wheel.push(k);
            }
        }
    }
    wheel.retain(|&k| k >= period || struck_row(k) != 0);
}

/// Algorithm 7-4, RemoveMultiples.
fn remove_multiples(square: u64, prime: u64, wheel: &mut Vec<u64>) {
    let (mut next_multiple, first) = (square, wheel[0]);
    wheel.retain(|&k| {
        // The paper steps its loop counter back to look at the same member again.
        while k > next_multiple {
            next_multiple += prime;
        }
        k != first && k != next_multiple
    });
}

/// Pritchard's deflation: removes the prime times each member, from the largest down so that no
/// member goes before it has served. Remark 4-3-1's γ is the step between the products.
fn remove_multiples_linearly(chain: &mut Chain, prime_index: u64, square: u64, k_max: u64) {
    let prime = Index::new(prime_index).expect(FITS);
    let gamma = |k: u64| prime.multiple_step(Index::new(k)?, prime.number());
    let product = |k: u64| square + gamma(k).expect(FITS);
    let mut k = prime_index;
    while product(chain.next(k)) <= k_max {
        k = chain.next(k);
    }
    while k > prime_index {
        chain.remove(product(k));
        k = chain.previous(k);
    }
    chain.remove(square);
}

/// The primes found so far.
struct Known {
    /// L_p.
    primes: Vec<u64>,
    /// IL_p and SIL_p. Erratum: the paper keeps them for every prime, and the squares overflow.
    /// These end with the first square beyond the limit, the last that is ever read.
    indices: Vec<u64>,
    squares: Vec<u64>,
    k_max: u64,
}

impl Known {
    fn square(&self, q: usize) -> u64 {
        self.squares.get(q).copied().unwrap_or(u64::MAX)
    }

    /// Algorithm 7-5, GetNewPrimes, given the wheel's members above the last known prime.
    fn get_new_primes(&mut self, q: usize, members: impl Iterator<Item = u64>) {
        let square = self.square(q + 1);
        // Erratum: the printed reads of the wheel run past its end.
        for k in members.take_while(|&k| k < square) {
            let last = self.squares.len() - 1;
            if self.squares[last] <= self.k_max {
                let step =
                    Index::new(self.indices[last]).and_then(|i| i.square_step(Index::new(k)?));
                self.squares.push(self.squares[last] + step.expect(FITS));
                self.indices.push(k);
            }
            self.primes.push(2 * k + 3);
        }
    }
}
