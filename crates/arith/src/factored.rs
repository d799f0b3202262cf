//! The factors of many numbers, in little memory.

use crate::{function::Function, value::Value};
use std::hint::select_unpredictable;

/// Some numbers in order, each with its prime factors.
///
/// ```
/// # use arith::*;
/// let factored = Factored::from_iter([360, 1]);
/// assert!(factored.factors(0).eq([(2, 3), (3, 2), (5, 1)]));
/// assert_eq!((factored.len(), factored.number(1), factored.factors(1).count()), (2, 1, 0));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Factored {
    /// The first of consecutive numbers, unless the numbers are `listed`.
    pub(crate) first: u64,
    listed: Vec<Listed>,
    /// The prime powers below 2^64 of all the numbers, each as [`pack`] gives it.
    pub(crate) powers: Vec<u64>,
    /// A number's powers lie `step` places apart, before its place in `ends`. Those of consecutive
    /// numbers start at the number's own place.
    pub(crate) step: usize,
    pub(crate) ends: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Listed {
    number: u128,
    /// The number's prime factor above 2^64, or else 0. It cannot have two such factors.
    wide_prime: u128,
    /// The place of its first power.
    start: usize,
}

/// A prime power in one word. An odd prime by itself stays as it is. Any other power has a prime
/// below 2^32, and becomes the even word p·256 + 2·exponent.
#[inline(always)]
pub(crate) fn pack(p: u64, exponent: u32) -> u64 {
    if exponent == 1 && p != 2 { p } else { p << 8 | u64::from(exponent) << 1 }
}

#[inline(always)]
fn unpack(word: u64) -> (u128, u32) {
    let (p, exponent) =
        select_unpredictable(word & 1 == 1, (word, 1), (word >> 8, word >> 1 & 127));
    (p.into(), exponent as u32)
}

impl Factored {
    /// How many numbers there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no numbers.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The number at `place`.
    ///
    /// # Panics
    ///
    /// Unless `place` is below [`len`](Self::len), as for the index of a slice.
    #[inline]
    pub fn number(&self, place: usize) -> u128 {
        assert!(place < self.len(), "there are only {} numbers", self.len());
        self.listed.get(place).map_or_else(|| (self.first + place as u64).into(), |n| n.number)
    }

    /// The primes that divide the number at `place`, ascending, with their exponents. 0 and 1 have
    /// none. It panics as [`number`](Self::number) does.
    #[inline]
    pub fn factors(&self, place: usize) -> impl Iterator<Item = (u128, u32)> + Clone + '_ {
        let (end, listed) = (self.ends[place], self.listed.get(place));
        let (mut next, mut wide_prime) = listed.map_or((place, 0), |n| (n.start, n.wide_prime));
        let powers = &self.powers[..end];
        std::iter::from_fn(move || match powers.get(next) {
            Some(&word) => {
                next += self.step;
                Some(unpack(word))
            }
            None => (wide_prime > 0).then(|| (std::mem::take(&mut wide_prime), 1)),
        })
    }

    /// The value of `function` at the number at `place`. It panics as [`number`](Self::number) does.
    #[inline]
    pub fn value(&self, place: usize, function: Function) -> Value {
        match self.number(place) {
            0 => Value::default(),
            n if n <= u64::MAX.into() => function.of_word(self.factors(place)),
            _ => function.of_wide(self.factors(place)),
        }
    }
}

/// Factors each number by itself.
impl FromIterator<u128> for Factored {
    fn from_iter<I: IntoIterator<Item = u128>>(numbers: I) -> Self {
        let mut all = Self { step: 1, ..Self::default() };
        for n in numbers {
            let (start, mut wide_prime) = (all.powers.len(), 0);
            match u64::try_from(n) {
                Ok(n) => all.powers.extend(factor::factorize(n).iter().map(|&(p, e)| pack(p, e))),
                Err(_) => {
                    factor::wide::factorize(n).into_iter().for_each(|(p, e)| match p.try_into() {
                        Ok(p) => all.powers.push(pack(p, e)),
                        Err(_) => wide_prime = p,
                    })
                }
            }
            all.listed.push(Listed { number: n, wide_prime, start });
            all.ends.push(all.powers.len());
        }
        all
    }
}
