//! A factorisation as a value.

use std::{fmt, iter::Take, ops::Deref};

/// Primes with their exponents, ascending. It dereferences to a slice of `(prime, exponent)`.
///
/// It displays as a product, and as `1` if it is empty.
///
/// ```
/// # use factor::*;
/// assert_eq!(factorize(360).to_string(), "2^3 * 3^2 * 5");
/// assert_eq!(factorize(1).to_string(), "1");
/// ```
///
/// `Store` holds the powers. The product of the first sixteen primes passes 2^64, so fifteen do for a word.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Factors<Store = [(u64, u32); 15]> {
    pub(crate) powers: Store,
    pub(crate) len: usize,
}

impl<Prime: Copy + Ord, const MOST: usize> Factors<[(Prime, u32); MOST]> {
    pub(crate) fn insert(&mut self, prime: Prime, exponent: u32) {
        let place = self.partition_point(|&(p, _)| p < prime);
        if self.get(place).is_none_or(|&(p, _)| p != prime) {
            self.powers.copy_within(place..self.len, place + 1);
            self.powers[place] = (prime, 0);
            self.len += 1;
        }
        self.powers[place].1 += exponent;
    }

    /// Adds a prime that is above all the others.
    #[inline(always)]
    pub(crate) fn push(&mut self, prime: Prime, exponent: u32) {
        self.powers[self.len] = (prime, exponent);
        self.len += 1;
    }
}

impl<Store: IntoIterator + AsRef<[Store::Item]>> Deref for Factors<Store> {
    type Target = [Store::Item];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.powers.as_ref()[..self.len]
    }
}

impl<'a, Store: IntoIterator + AsRef<[Store::Item]>> IntoIterator for &'a Factors<Store> {
    type Item = &'a Store::Item;
    type IntoIter = std::slice::Iter<'a, Store::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<Store: IntoIterator> IntoIterator for Factors<Store> {
    type Item = Store::Item;
    type IntoIter = Take<Store::IntoIter>;

    fn into_iter(self) -> Self::IntoIter {
        self.powers.into_iter().take(self.len)
    }
}

impl<Store: IntoIterator<Item: fmt::Debug> + AsRef<[Store::Item]>> fmt::Debug for Factors<Store> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<Prime: fmt::Display, Store> fmt::Display for Factors<Store>
where
    Store: IntoIterator<Item = (Prime, u32)> + AsRef<[(Prime, u32)]>,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |(prime, exponent): &(Prime, u32)| match exponent {
            1 => format!("{prime}"),
            _ => format!("{prime}^{exponent}"),
        };
        let powers: Vec<String> = self.iter().map(power).collect();
        f.pad(&if powers.is_empty() { "1".into() } else { powers.join(" * ") })
    }
}
