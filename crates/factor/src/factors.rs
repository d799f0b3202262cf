//! A factorisation as a value.

use std::{fmt, ops::Deref};

/// The product of the first sixteen primes passes 2^64.
const MOST: usize = 15;

/// Primes with their exponents, ascending. It dereferences to a slice of `(prime, exponent)`.
///
/// It displays as a product, and as `1` if it is empty.
///
/// ```
/// # use factor::*;
/// assert_eq!(factorize(360).to_string(), "2^3 * 3^2 * 5");
/// assert_eq!(factorize(1).to_string(), "1");
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Factors {
    powers: [(u64, u32); MOST],
    len: usize,
}

impl Factors {
    pub(crate) fn insert(&mut self, prime: u64, exponent: u32) {
        let place = self.partition_point(|&(p, _)| p < prime);
        if self.get(place).is_none_or(|&(p, _)| p != prime) {
            self.powers.copy_within(place..self.len, place + 1);
            self.powers[place] = (prime, 0);
            self.len += 1;
        }
        self.powers[place].1 += exponent;
    }
}

impl Deref for Factors {
    type Target = [(u64, u32)];

    fn deref(&self) -> &Self::Target {
        &self.powers[..self.len]
    }
}

impl<'a> IntoIterator for &'a Factors {
    type Item = &'a (u64, u32);
    type IntoIter = std::slice::Iter<'a, (u64, u32)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for Factors {
    type Item = (u64, u32);
    type IntoIter = std::iter::Take<std::array::IntoIter<(u64, u32), MOST>>;

    fn into_iter(self) -> Self::IntoIter {
        self.powers.into_iter().take(self.len)
    }
}

impl fmt::Debug for Factors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl fmt::Display for Factors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |&(prime, exponent): &(u64, u32)| match exponent {
            1 => prime.to_string(),
            _ => format!("{prime}^{exponent}"),
        };
        let powers: Vec<String> = self.iter().map(power).collect();
        f.pad(&if powers.is_empty() { "1".into() } else { powers.join(" * ") })
    }
}
