//! WheelSieveReference: `indices.rs` line for line, on numbers.

use super::{Chain, Deflation, Lists, diophantine_solutions};
use support::OutOfMemory;

/// The primes up to and including `limit`, by the wheel sieve on numbers (§4.1).
///
/// ```
/// use wheel::paper::{Deflation, wheel_sieve_reference};
///
/// assert_eq!(wheel_sieve_reference(12, Deflation::Rescan), Ok(vec![2, 3, 5, 7, 11]));
/// ```
///
/// # Errors
///
/// At once, if the lists would not fit in the memory that is free.
pub fn wheel_sieve_reference(limit: u64, deflation: Deflation) -> Result<Vec<u64>, OutOfMemory> {
    let slots = if deflation == Deflation::Linear { limit } else { 0 };
    let Lists { mut primes, mut wheel } = Lists::new(limit, slots)?;

    // First step: initialisation. As in W′, the member 1 is replaced by Π + 1.
    primes.extend([2, 3, 5, 7].into_iter().filter(|&p| p <= limit));
    if limit < 11 {
        return Ok(primes);
    }
    let mut known = Known { primes, squares: vec![9, 25, 49], limit };
    wheel.extend([5, 7]);
    let (mut period, mut q) = (6u64, 1);

    // Second step: inflation.
    while period <= limit - 3 {
        wheel_turn(&mut wheel, known.primes[q + 1], period, limit);
        known.get_new_primes(q, wheel[known.primes.len() - q - 2..].iter().copied());
        period = period.saturating_mul(known.primes[q + 1]);
        q += 1;
    }

    // Third step: deflation.
    let mut chain = match deflation {
        Deflation::Linear => Some(Chain::new(&wheel, limit)?),
        Deflation::Rescan => None,
    };
    while known.square(q) <= limit {
        let (prime, square) = (known.primes[q + 1], known.squares[q]);
        if let Some(chain) = &mut chain {
            remove_multiples_linearly(chain, prime, square, limit);
            let last = known.primes[known.primes.len() - 1];
            let after = |&n: &u64| Some(chain.next(n)).filter(|&n| n <= limit);
            known.get_new_primes(q, std::iter::successors(after(&last), after));
        } else {
            remove_multiples(square, prime, &mut wheel);
            known.get_new_primes(q, wheel[known.primes.len() - q - 2..].iter().copied());
        }
        q += 1;
    }
    Ok(known.primes)
}

/// Proposition 4-1-4. Erratum: its bound on the rows is a minimum, not a maximum.
fn wheel_turn(wheel: &mut Vec<u64>, prime: u64, period: u64, limit: u64) {
    let solutions = diophantine_solutions(prime, period);
    let struck_row = |spoke: u64| solutions[(spoke % prime) as usize];
    let size = wheel.len();
    for y in 1..prime {
        for j in 0..size {
            let n = wheel[j] + y * period;
            if n > limit {
                break;
            }
            if y != struck_row(wheel[j]) {
                wheel.push(n);
            }
        }
    }
    wheel.retain(|&n| n > period + 1 || struck_row(n) != 0);
}

fn remove_multiples(square: u64, prime: u64, wheel: &mut Vec<u64>) {
    let (mut next_multiple, first) = (square, wheel[0]);
    wheel.retain(|&n| {
        while n > next_multiple {
            next_multiple += 2 * prime;
        }
        n != first && n != next_multiple
    });
}

fn remove_multiples_linearly(chain: &mut Chain, prime: u64, square: u64, limit: u64) {
    let mut n = prime;
    while prime * chain.next(n) <= limit {
        n = chain.next(n);
    }
    while n > prime {
        chain.remove(prime * n);
        n = chain.previous(n);
    }
    chain.remove(square);
}

/// The primes found so far, and their squares up to the first beyond the limit.
struct Known {
    primes: Vec<u64>,
    squares: Vec<u64>,
    limit: u64,
}

impl Known {
    fn square(&self, q: usize) -> u64 {
        self.squares.get(q).copied().unwrap_or(u64::MAX)
    }

    fn get_new_primes(&mut self, q: usize, members: impl Iterator<Item = u64>) {
        let square = self.square(q + 1);
        for n in members.take_while(|&n| n < square) {
            if self.squares[self.squares.len() - 1] <= self.limit {
                self.squares.push(n * n);
            }
            self.primes.push(n);
        }
    }
}
