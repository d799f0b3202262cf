//! The remainders of a number by the small primes, and dividing those out.
//!
//! One pass over the number's words serves a *group* of as many primes as fit in one word together.

use crate::GoOn;
use modular::long::montgomery::number_of;
use modular::{Word, inverse};
use num_bigint::BigUint;
use primality::table;
use std::iter::Peekable;
use std::ops::RangeInclusive;
use support::Cancelled;

/// The groups in one pass. Each waits on its own multiplications, and the others fill the gaps.
const GROUPS: usize = 4;

/// The first group, which divides nearly three odd numbers in four.
const FIRST_PRIMES: [u64; 15] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];
const FIRST_GROUP: Divisor = {
    let (mut product, mut place) = (1, 0);
    while place < FIRST_PRIMES.len() {
        (product, place) = (product * FIRST_PRIMES[place], place + 1);
    }
    Divisor::multiple_of(product)
};

/// A word with its top bit set, and its reciprocal (Möller and Granlund, 2011).
#[derive(Clone, Copy)]
struct Divisor {
    word: u64,
    reciprocal: u64,
}

impl Divisor {
    const fn multiple_of(product: u64) -> Self {
        let word = product << product.leading_zeros();
        Self {
            word,
            reciprocal: (((!word as u128) << 64 | u64::MAX as u128) / word as u128) as u64,
        }
    }

    /// The remainder of `high`·2^64 + `low`, where `high` is a remainder already.
    #[inline(always)]
    fn remainder(self, high: u64, low: u64) -> u64 {
        let (fraction, quotient) = high.wide_mul_add(self.reciprocal, low);
        let rest =
            low.wrapping_sub(quotient.wrapping_add(high).wrapping_add(1).wrapping_mul(self.word));
        let rest =
            std::hint::select_unpredictable(rest > fraction, rest.wrapping_add(self.word), rest);
        if rest >= self.word { rest - self.word } else { rest }
    }
}

/// Goes through the odd primes of a range that the table holds.
pub(crate) struct Remainders {
    primes: Peekable<table::OddPrimes>,
    last: u64,
    found: Vec<(u64, u64)>,
}

impl Remainders {
    pub fn new(primes: RangeInclusive<u64>) -> Self {
        let (first, last) = primes.into_inner();
        Self {
            primes: table::odd_primes_from(first).peekable(),
            last,
            found: Vec::with_capacity(GROUPS * FIRST_PRIMES.len()),
        }
    }

    /// The next few primes, each with the remainder by it of the number with these `words`. There are none only at the end.
    pub fn next(&mut self, words: impl DoubleEndedIterator<Item = u64>) -> &[(u64, u64)] {
        self.found.clear();
        let divisors: [Divisor; GROUPS] = std::array::from_fn(|group| {
            let mut product = 1u64;
            let fits = |p: u64, product: u64| p <= self.last && product.checked_mul(p).is_some();
            while let Some(p) = self.primes.next_if(|&p| fits(p.into(), product)) {
                product *= u64::from(p);
                self.found.push((p.into(), group as u64));
            }
            Divisor::multiple_of(product)
        });
        let step = |high: [u64; GROUPS], low: u64| {
            std::array::from_fn(|i| divisors[i].remainder(high[i], low))
        };
        let rests =
            if self.found.is_empty() { [0; GROUPS] } else { words.rfold([0; GROUPS], step) };
        self.found.iter_mut().for_each(|(p, group)| *group = rests[*group as usize] % *p);
        &self.found
    }
}

/// The least prime that divides `n`, if that is at most 53, or else at most `depth` and below 2^20.
pub fn least_small_factor(n: &BigUint, depth: u64) -> Option<u64> {
    if !n.bit(0) {
        return Some(2);
    }
    let rest = n.iter_u64_digits().rfold(0, |high, low| FIRST_GROUP.remainder(high, low));
    FIRST_PRIMES.into_iter().find(|&p| rest.is_multiple_of(p)).or_else(|| {
        let later = Some(FIRST_PRIMES[FIRST_PRIMES.len() - 1] + 1..=depth)
            .filter(|later| !later.is_empty());
        let mut remainders = Remainders::new(later?);
        while let some @ [_, ..] = remainders.next(n.iter_u64_digits()) {
            if let Some(&(p, _)) = some.iter().find(|&&(_, rest)| rest == 0) {
                return Some(p);
            }
        }
        None
    })
}

/// Divides `n`, which is not 0, by those of the `primes` that are below 2^20, and tells `found` each that goes in, with its
/// exponent. It ends early once `n` fits a word, or `found` returns false.
pub fn remove_small_factors(
    n: &mut BigUint,
    primes: RangeInclusive<u64>,
    go_on: GoOn<'_>,
    mut found: impl FnMut(u64, u32) -> bool,
) -> Result<(), Cancelled> {
    let twos = n.trailing_zeros().filter(|_| primes.contains(&2)).unwrap_or(0);
    *n >>= twos;
    let mut is_wanted = twos == 0 || found(2, twos as u32);
    let (mut words, mut spare, mut remainders) =
        (n.to_u64_digits(), Vec::new(), Remainders::new(primes));
    while is_wanted
        && words.len() > 1
        && let some @ [_, ..] = remainders.next(words.iter().copied())
    {
        for &(p, _) in some.iter().filter(|&&(_, rest)| rest == 0) {
            go_on()?;
            is_wanted = is_wanted && found(p, divide_out(&mut words, &mut spare, p));
        }
    }
    *n = number_of(&words);
    Ok(())
}

/// Divides `words` by the odd `p` as often as that goes, a word's worth at a time, and returns how often.
fn divide_out(words: &mut Vec<u64>, spare: &mut Vec<u64>, p: u64) -> u32 {
    let (most, mut all) = (u64::BITS / (p.ilog2() + 1), 0);
    let mut times = most;
    while times > 0 {
        let (power, mut rest) = (p.pow(times), 0);
        // Each word of the quotient is the one that clears the lowest word of what is left. In the end, the number is the
        // quotient times the power, less the `rest` times a power of 2.
        let inverse = inverse(power);
        spare.clear();
        spare.extend(words.iter().map(|&word| {
            let (left, borrows) = word.overflowing_sub(rest);
            let quotient = left.wrapping_mul(inverse);
            rest = quotient.wide_mul_add(power, 0).1 + u64::from(borrows);
            quotient
        }));
        if rest == 0 {
            spare.truncate(spare.len() - usize::from(spare.last() == Some(&0)));
            std::mem::swap(words, spare);
            (all, times) = (all + times, if times == most { most } else { 0 });
        } else {
            let quotients =
                std::iter::successors(Some(rest), |&rest| rest.is_multiple_of(p).then(|| rest / p));
            times = quotients.count() as u32 - 1;
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, big::random_number, check};

    #[test]
    fn the_remainders_are_those_of_plain_division() {
        fn property(Magnitude(bits): Magnitude<11>, Magnitude(first): Magnitude<21>, seed: u64) {
            let n = [random_number(seed, bits + 1), (BigUint::from(2u8) << bits) - 1u8]
                [seed as usize % 2]
                .clone();
            let (mut remainders, mut found) = (Remainders::new(first..=first + 500), Vec::new());
            while let some @ [_, ..] = remainders.next(n.iter_u64_digits()) {
                found.extend_from_slice(some);
            }
            let primes = testkit::primes_between(first.max(3), (first + 500).min(table::LIMIT));
            assert_eq!(
                found,
                Vec::from_iter(primes.into_iter().map(|p| (p, (&n % p).try_into().unwrap())))
            );
        }
        check(1_000, property as fn(_, _, _));
    }

    #[test]
    fn small_primes_come_out_with_their_exponents() {
        fn property(powers: Vec<(Magnitude<12>, Magnitude<7>)>) {
            let powers =
                powers.iter().take(12).map(|(p, e)| (testkit::prime_from(p.0), e.0 as u32 + 1));
            let powers = Vec::from_iter(std::collections::BTreeMap::from_iter(powers));
            let rough = BigUint::from((1u128 << 89) - 1);
            let mut n = powers.iter().fold(rough.clone(), |n, &(p, e)| n * BigUint::from(p).pow(e));
            assert_eq!(least_small_factor(&n, 5_000), powers.first().map(|&(p, _)| p));
            let mut found = Vec::new();
            let note = |p, e| {
                found.push((p, e));
                true
            };
            remove_small_factors(&mut n, 2..=5_000, &|| Ok(()), note).unwrap();
            assert_eq!((found, n), (powers, rough));
        }
        check(400, property as fn(_));
    }
}
