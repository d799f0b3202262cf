//! The factors of many numbers, in little memory.

use crate::{function::Function, value::Value};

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
    /// Each number, with its prime factor above 2^64 or else 0. It cannot have two such factors.
    listed: Vec<(u128, u128)>,
    /// The prime powers below 2^64 of all the numbers, and where those of each number start and end.
    pub(crate) powers: Vec<(u64, u32)>,
    pub(crate) runs: Vec<(usize, usize)>,
}

impl Factored {
    /// How many numbers there are.
    pub fn len(&self) -> usize {
        self.runs.len()
    }

    /// Whether there are no numbers.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The number at `place`.
    ///
    /// # Panics
    ///
    /// Unless `place` is below [`len`](Self::len), as for the index of a slice.
    #[inline]
    pub fn number(&self, place: usize) -> u128 {
        assert!(place < self.len(), "there are only {} numbers", self.len());
        self.listed.get(place).map_or_else(|| (self.first + place as u64).into(), |&(n, _)| n)
    }

    /// The primes that divide the number at `place`, ascending, with their exponents. 0 and 1 have
    /// none. It panics as [`number`](Self::number) does.
    #[inline]
    pub fn factors(&self, place: usize) -> impl Iterator<Item = (u128, u32)> + Clone + '_ {
        let (start, end) = self.runs[place];
        let wide = self.listed.get(place).filter(|(_, p)| *p > 0).map(|&(_, p)| (p, 1));
        self.powers[start..end].iter().map(|&(p, e)| (p.into(), e)).chain(wide)
    }

    /// The value of `function` at the number at `place`. It panics as [`number`](Self::number) does.
    #[inline]
    pub fn value(&self, place: usize, function: Function) -> Value {
        function.of_powers(self.number(place), self.factors(place))
    }
}

/// Factors each number by itself.
impl FromIterator<u128> for Factored {
    fn from_iter<I: IntoIterator<Item = u128>>(numbers: I) -> Self {
        let mut all = Self::default();
        for n in numbers {
            let (start, mut wide_prime) = (all.powers.len(), 0);
            match u64::try_from(n) {
                Ok(n) => all.powers.extend_from_slice(&factor::factorize(n)),
                Err(_) => {
                    factor::wide::factorize(n).into_iter().for_each(|(p, e)| match p.try_into() {
                        Ok(p) => all.powers.push((p, e)),
                        Err(_) => wide_prime = p,
                    })
                }
            }
            all.listed.push((n, wide_prime));
            all.runs.push((start, all.powers.len()));
        }
        all
    }
}
