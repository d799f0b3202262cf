//! The first prime from one end of a range: a short sieve, and then tests until one passes.

use crate::tester::{Tester, best, test_cycles};
use crate::{GoOn, natural::Natural, trial::Remainders};
use diophantine::Normalizer;
use num_bigint::BigUint;
use primality::wide;
use support::{Cancelled, Progress};

/// A window has this many numbers for each of their bits, which is about six mean gaps.
const WINDOW_PER_BIT: u64 = 4;

/// The smallest probable prime strictly above `n`; `None` if it would have too many bits.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn next_probable_prime(n: &Natural, progress: &Progress) -> Result<Option<Natural>, Cancelled> {
    // A prime lies between any number above 1 and its double.
    let low = &*n.big() + 1u8;
    let high = if n.bits() + 2 < Natural::MOST_BITS { &low * 2u8 } else { Natural::limit() };
    let prime = find_prime([low, high], 1, false, &|| support::advance(progress, 0))?;
    Ok(prime.and_then(|prime| Natural::new(prime).ok()))
}

/// The largest probable prime strictly below `n`; `None` up to 2.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn prev_probable_prime(n: &Natural, progress: &Progress) -> Result<Option<Natural>, Cancelled> {
    let high = n.checked_sub(1).unwrap_or_default().big().into_owned();
    let prime = find_prime([BigUint::ZERO, high], 1, true, &|| support::advance(progress, 0))?;
    Ok(prime.and_then(|prime| Natural::new(prime).ok()))
}

/// The least probable prime between the `ends`, which are included, or the largest if `downwards`. Only the numbers that
/// lie a multiple of `step` from the end where the search starts are tried, and that end must be coprime to it.
pub fn find_prime(
    ends: [BigUint; 2],
    step: u64,
    downwards: bool,
    go_on: GoOn<'_>,
) -> Result<Option<BigUint>, Cancelled> {
    best(go_on).find_prime(ends, step, downwards)
}

impl Tester<'_> {
    pub fn find_prime(
        &self,
        [mut low, mut high]: [BigUint; 2],
        step: u64,
        downwards: bool,
    ) -> Result<Option<BigUint>, Cancelled> {
        while low <= high {
            (self.go_on)()?;
            let from = if downwards { &high } else { &low };
            let (width, prime) = match u128::try_from(from) {
                Ok(n) => (1, wide::is_probable_prime(n).then(|| from.clone())),
                Err(_) => {
                    let left = u64::try_from((&high - &low) / step + 1u8).unwrap_or(u64::MAX);
                    let width = left.min(WINDOW_PER_BIT * from.bits());
                    let start = if downwards {
                        from - u128::from(width - 1) * u128::from(step)
                    } else {
                        from.clone()
                    };
                    (width, self.find_in_window(&start, step, width as usize, downwards)?)
                }
            };
            let passed = BigUint::from(width) * step;
            match prime {
                Some(prime) => return Ok(Some(prime)),
                None if !downwards => low += passed,
                None if passed <= high => high -= passed,
                None => break,
            }
        }
        Ok(None)
    }

    /// The first probable prime among the `width` numbers that are `step` apart from `start`, which is above 2^64.
    fn find_in_window(
        &self,
        start: &BigUint,
        step: u64,
        width: usize,
        downwards: bool,
    ) -> Result<Option<BigUint>, Cancelled> {
        let (bits, mut is_marked) = (start.bits(), vec![false; width]);
        // One more prime p costs its remainder, and saves a share 1/p of the tests. There is a test for
        // about every 25 numbers, and the search ends after about as many numbers as they have bits.
        let (tests, remainder_cycles) = (
            bits.min(width as u64) as f64 / 25.0,
            if step == 1 { 30.0 } else { 200.0 } + bits as f64 / 50.0,
        );
        let depth = (tests * test_cycles(bits) / remainder_cycles) as u64;
        let mut remainders = Remainders::new(3..=depth);
        while let some @ [_, ..] = remainders.next(start.iter_u64_digits()) {
            for &(p, rest) in some {
                let first = match step {
                    1 => {
                        if rest == 0 {
                            0
                        } else {
                            p - rest
                        }
                    }
                    // A prime of the step divides none of the numbers.
                    _ => Normalizer::new(step % p, p)
                        .map_or(width as u64, |normalizer| normalizer.row(rest)),
                };
                is_marked
                    .iter_mut()
                    .skip(first as usize)
                    .step_by(p as usize)
                    .for_each(|mark| *mark = true);
            }
        }
        let odd = (usize::from(!start.bit(0))..width).step_by(1 + step as usize % 2);
        let mut survivors: Vec<usize> = odd.filter(|&place| !is_marked[place]).collect();
        if downwards {
            survivors.reverse();
        }
        for places in survivors.chunks(self.together(bits)) {
            let mut numbers = Vec::from_iter(
                places.iter().map(|&place| start + place as u128 * u128::from(step)),
            );
            if let Some(place) = self.first_passing(&numbers)? {
                return Ok(Some(numbers.swap_remove(place)));
            }
        }
        Ok(None)
    }
}
