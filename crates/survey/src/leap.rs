//! Finding the gaps of at least G without a sieve, by leaping over most primes.
//!
//! ```text
//! while x is in the stretch:
//!     test the numbers downwards from x + G − 1, until one is prime or x is reached
//!     if one is prime:  x = that prime
//!     otherwise:        the next prime is G or more above x. If x is prime, that is a gap. x = that prime
//! ```
//!
//! Each stretch has a walker, and their numbers are tested together. A composite that was taken for
//! a prime could hide a gap, so every number that is leapt from gets the whole test.

use primality::wide::{is_probable_prime, is_probable_prime_batch};
use support::{Cancelled, simd::Simd, span::WideSpan};

/// Walkers pass over the multiples of the primes up to 11, so they start above those.
const PERIOD: u16 = 2 * 3 * 5 * 7 * 11;
pub(crate) const LEAST_START: u128 = 13;

/// For each residue, how far down the next number lies that is coprime to the period.
static STEPS_DOWN: [u8; PERIOD as usize] = {
    let (mut steps, mut n) = ([1; _], 0);
    while n + 1 < steps.len() {
        let is_coprime = n % 2 != 0 && n % 3 != 0 && n % 5 != 0 && n % 7 != 0 && n % 11 != 0;
        steps[n + 1] = if is_coprime { 1 } else { steps[n] + 1 };
        n += 1;
    }
    steps
};

/// What is sought.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaps {
    /// The least size of a gap, which is at least 1; and the highest upper prime.
    pub least: u64,
    pub end: u128,
    /// Whether primes above 2^64 are proved.
    pub proved: bool,
}

struct Walker {
    /// All gaps that start below `from` are found, and none is sought that starts above `last`.
    from: u128,
    last: u128,
    /// The number to test next, and its residue modulo the period.
    tested: u128,
    residue: u16,
}

impl Walker {
    fn step_down(&mut self) {
        let step = u16::from(STEPS_DOWN[usize::from(self.residue)]);
        self.tested -= u128::from(step);
        self.residue = (self.residue + PERIOD - step) % PERIOD;
    }
}

impl Leaps {
    /// About the cycles of one leap near `n`.
    pub fn cycles(&self, n: u128) -> f64 {
        let log = (n as f64).ln();
        // A test for each number without a small factor, and two more for the prime.
        let tests = (log / 10.0 + 2.0) * strand::cost::fermat_test(log);
        let proof = if self.proved { strand::cost::proof(log) } else { 0.0 };
        12.0 * log + tests * strand::Tuning::of(Simd::best()).test_share + proof
    }

    /// The gaps whose lower primes lie in the `stretches`, ascending. `go_on` is asked now and then.
    pub fn gaps(
        &self,
        stretches: impl Iterator<Item = WideSpan>,
        go_on: impl Fn() -> Result<(), Cancelled>,
    ) -> Result<Vec<[u128; 2]>, Cancelled> {
        let mut walkers: Vec<Walker> =
            stretches.filter_map(|stretch| self.walker(stretch.low, stretch.high)).collect();
        let (mut numbers, mut gaps) = (Vec::new(), Vec::new());
        while !walkers.is_empty() {
            go_on()?;
            numbers.clear();
            numbers.extend(walkers.iter().map(|walker| walker.tested));
            let mut verdicts =
                is_probable_prime_batch(&numbers).allow_lanes(Simd::best().factor_bits());
            walkers.retain_mut(|walker| {
                let has_passed = verdicts.next() == Some(true);
                let next = if walker.tested <= walker.from {
                    let upper = (walker.from + u128::from(self.least)..=self.end)
                        .find(|&n| self.is_prime(n));
                    gaps.extend(
                        upper
                            .filter(|_| self.is_prime(walker.from))
                            .map(|upper| [walker.from, upper]),
                    );
                    upper
                } else if has_passed && self.holds_up(walker.tested) {
                    Some(walker.tested)
                } else {
                    walker.step_down();
                    return true;
                };
                next.and_then(|from| self.walker(from, walker.last))
                    .map(|next| *walker = next)
                    .is_some()
            });
        }
        gaps.sort_unstable();
        Ok(gaps)
    }

    /// The walker that leaps `from` there, unless no gap up to `last` is left to find.
    fn walker(&self, from: u128, last: u128) -> Option<Walker> {
        let tested =
            from.checked_add(self.least.into()).filter(|&n| from <= last && n <= self.end)?;
        let mut walker =
            Walker { from, last, tested, residue: (tested % u128::from(PERIOD)) as u16 };
        walker.step_down();
        Some(walker)
    }

    fn is_prime(&self, n: u128) -> bool {
        is_probable_prime(n) && self.holds_up(n)
    }

    /// Whether a probable prime has the proof that is wanted, if any is.
    fn holds_up(&self, n: u128) -> bool {
        !self.proved || n <= u64::MAX.into() || forms::has_proof(n)
    }
}
