//! The engine that plans nothing: it tests one candidate after another.

use crate::question::{Query, Sought};
use primality::table;
use support::span::WideSpan;

/// The keys of a query's results in some span, in the query's order.
#[derive(Clone, Debug)]
pub(crate) struct Tested {
    /// The first and the last candidate that are left, and the distance from one to the next.
    rest: Option<WideSpan>,
    step: u128,
    descending: bool,
    proved: bool,
    /// Whether the keys are primes, ascend, and lie so close that the table's primes are the fewer candidates.
    follows_the_table: bool,
    sought: Sought,
}

impl Query {
    /// The distance between two numbers that may be keys.
    pub(crate) fn step(&self) -> u128 {
        if let Sought::Class { modulus, .. } = self.sought { modulus } else { 1 }
    }
}

impl Tested {
    /// The results that lie wholly in `span`.
    #[inline]
    pub fn new(query: &Query, span: WideSpan) -> Self {
        let rest = match query.sought {
            Sought::Class { modulus, residue } => candidates(span, modulus, residue),
            Sought::Tuplets(ref pattern) => span
                .high
                .checked_sub(pattern.reach().into())
                .and_then(|high| WideSpan::of(span.low..=high)),
            _ => Some(span),
        };
        let are_primes = match &query.sought {
            Sought::Solutions(forms) => forms.as_slice().contains(&forms::Form::plus(1, 0)),
            _ => query.step() <= 8,
        };
        Self {
            rest,
            follows_the_table: are_primes && !query.descending,
            step: query.step(),
            descending: query.descending,
            proved: query.proved,
            sought: query.sought.clone(),
        }
    }

    #[inline(always)]
    fn is_prime(&self, n: u128) -> bool {
        match u64::try_from(n) {
            Ok(word) => primality::is_prime(word),
            Err(_) => primality::wide::is_probable_prime(n),
        }
    }

    /// Whether `holds` is true of each number that must be prime for this `key`.
    #[inline(always)]
    fn holds_of_each(&self, key: u128, holds: impl Fn(u128) -> bool) -> bool {
        match &self.sought {
            Sought::Tuplets(pattern) => {
                holds(key)
                    && pattern.shapes().any(|shape| {
                        shape[1..].iter().all(|&offset| holds(key + u128::from(offset)))
                    })
            }
            // The range ends before any value overflows.
            Sought::Solutions(forms) => {
                forms.as_slice().iter().all(|form| match form.subtracted() {
                    0 => holds(form.multiplier() * key + form.added()),
                    _ => form.value(key).is_some_and(&holds),
                })
            }
            _ => holds(key),
        }
    }
}

/// The first and the last number of `span` that are `residue` modulo `modulus`.
#[inline]
fn candidates(span: WideSpan, modulus: u128, residue: u128) -> Option<WideSpan> {
    let first = span
        .low
        .saturating_sub(residue)
        .div_ceil(modulus)
        .checked_mul(modulus)?
        .checked_add(residue)?;
    WideSpan::of(first..=span.high - span.high.checked_sub(residue)? % modulus)
}

impl Iterator for Tested {
    type Item = u128;

    #[inline]
    fn next(&mut self) -> Option<u128> {
        let WideSpan { mut low, mut high } = self.rest.take()?;
        if self.follows_the_table && low > 2 && high < table::LIMIT.into() {
            let (first, step) = (low as u32, self.step as u32);
            let mut primes =
                table::odd_primes_from(first.into()).take_while(|&prime| prime <= high as u32);
            let key = primes.find(|&key| {
                (step == 1 || (key - first) % step == 0)
                    && self.holds_of_each(key.into(), |n| self.is_prime(n))
            });
            low = key?.into();
            if !self.proved {
                self.rest = WideSpan::of(low + self.step..=high);
                return Some(low);
            }
        }
        loop {
            let (key, is_last) = (if self.descending { high } else { low }, low == high);
            match self.descending {
                _ if is_last => {}
                true => high -= self.step,
                false => low += self.step,
            }
            let is_sure = |n: u128| n <= u64::MAX.into() || forms::has_proof(n);
            if self.holds_of_each(key, |n| self.is_prime(n))
                && (!self.proved || self.holds_of_each(key, |n| self.is_prime(n) && is_sure(n)))
            {
                self.rest = (!is_last).then_some(WideSpan { low, high });
                return Some(key);
            } else if is_last {
                return None;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::leg::{Engine, Leg};
    use crate::{Forms, Pattern};
    use testkit::{Magnitude, Wide, check};

    #[test]
    fn the_tests_find_what_the_sieve_of_forms_does() {
        fn property(
            Wide(low): Wide,
            Magnitude(width): Magnitude<11>,
            Magnitude(modulus): Magnitude<9>,
            choice: u16,
        ) {
            let (range, modulus) =
                (low..=low.saturating_add(width.into()), u128::from(modulus) + 1);
            let query = match choice % 4 {
                0 => Query::primes(range),
                1 => Query::class(range, modulus, u128::from(choice) % modulus).unwrap(),
                2 => Query::tuplets(range, &Pattern::tuplet(2 + modulus as usize % 2).unwrap()),
                _ => Query::solutions(
                    ..,
                    &Forms::new([(1, 0), (modulus, 6 - i128::from(choice % 13))]).unwrap(),
                )
                .unwrap()
                .within(range),
            };
            let Some(span) = query.span else { return };
            let expected =
                Vec::from_iter(Leg { span, engine: Engine::Forms }.search(&query).iter());
            assert_eq!(Vec::from_iter(Tested::new(&query, span)), expected, "{query:?}");
            let downwards = query.descending(true).proved(low < 1 << 80);
            assert!(Tested::new(&downwards, span).eq(expected.into_iter().rev()), "{downwards:?}");
        }
        check(2_000, property as fn(_, _, _, _));
    }
}
