//! Some numbers that one thread works on together.

use super::numbers::{Verdict, divisors_within, value_within};
use super::rows::Rows;
use crate::functions::batch::{is_prime_batch, is_prime_batch_wide};
use crate::{error::Error, numbers::Numbers};
use ::big::Natural;
use arith::{Factored, Function, big::Value};
use std::time::Duration;
use support::Progress;

/// Some of the [`Integers`](super::Integers), which are known by their places from 0. A place past the last is a panic.
#[derive(Debug)]
pub struct Part<'a> {
    pub(super) numbers: Numbers<'a>,
    /// In the place of `numbers`, if a sieve has factored them.
    pub(super) factored: Option<&'a Factored>,
    pub(super) timeout: Option<Duration>,
    pub(super) progress: &'a Progress,
}

impl Part<'_> {
    /// How many numbers there are.
    #[expect(clippy::len_without_is_empty, reason = "no part is empty")]
    pub fn len(&self) -> usize {
        self.factored.map_or(self.numbers.len(), Factored::len)
    }

    /// What cancels the work on them.
    pub fn progress(&self) -> &Progress {
        self.progress
    }

    /// The number at `place`.
    #[inline(always)]
    pub fn number(&self, place: usize) -> Natural {
        match self.factored {
            Some(factored) => factored.number(place).into(),
            None => self.numbers.natural(place),
        }
    }

    /// Tests all the numbers together, and calls `visit` with each place and its verdict.
    ///
    /// # Errors
    ///
    /// If the work is cancelled.
    #[inline]
    pub fn for_each_verdict(&self, mut visit: impl FnMut(usize, Verdict)) -> Result<(), Error> {
        let mut surely = |(place, is_prime)| {
            visit(place, if is_prime { Verdict::Prime } else { Verdict::NotPrime })
        };
        match &self.numbers {
            _ if self.factored.is_some() => (0..self.len())
                .map(|place| self.number(place).to_u128().is_some_and(factor::wide::is_prime))
                .enumerate()
                .for_each(surely),
            Numbers::Narrow(words) => is_prime_batch(words).enumerate().for_each(&mut surely),
            Numbers::Wide(numbers) => {
                is_prime_batch_wide(numbers).enumerate().for_each(&mut surely)
            }
            Numbers::Large(numbers) => {
                let passed = ::big::is_probable_prime_batch(numbers, self.progress)?;
                numbers
                    .iter()
                    .zip(passed)
                    .enumerate()
                    .for_each(|(place, (n, passed))| visit(place, Verdict::on(n, passed)));
            }
        }
        Ok(())
    }

    /// Calls `visit` with each prime that divides the number at `place`, ascending, and its exponent.
    ///
    /// # Errors
    ///
    /// As for [`factorize`](super::factorize).
    #[inline(always)]
    pub fn for_each_factor(
        &self,
        place: usize,
        mut visit: impl FnMut(Natural, u32),
    ) -> Result<(), Error> {
        match (self.factored, &self.numbers) {
            (Some(factored), _) => {
                for (prime, exponent) in factored.factors(place) {
                    visit(prime.into(), exponent);
                }
            }
            (_, Numbers::Narrow(words)) => {
                for &(prime, exponent) in factor::factorize(words[place]).iter() {
                    visit(u128::from(prime).into(), exponent);
                }
            }
            _ => factor::big::factorize_within(&self.number(place), self.timeout, self.progress)?
                .into_iter()
                .for_each(|(p, e)| visit(p, e)),
        }
        Ok(())
    }

    /// The divisors of the number at `place`.
    ///
    /// # Errors
    ///
    /// As for [`divisors`](super::divisors).
    pub fn divisors(&self, place: usize) -> Result<Rows<'static>, Error> {
        divisors_within(&self.number(place), self.timeout, self.progress)
    }

    /// The value of `function` at the number at `place`.
    ///
    /// # Errors
    ///
    /// As for [`value`](super::value).
    #[inline(always)]
    pub fn value(&self, place: usize, function: Function) -> Result<Value, Error> {
        match self.factored {
            Some(factored) => Ok(factored.value(place, function).into()),
            None => value_within(function, &self.number(place), self.timeout, self.progress),
        }
    }

    /// Calls `visit` with the value there of each of the `functions`, for which it is factored once.
    ///
    /// # Errors
    ///
    /// As for [`value`](super::value).
    #[inline(always)]
    pub fn for_each_value(
        &self,
        place: usize,
        functions: &[Function],
        mut visit: impl FnMut(Value),
    ) -> Result<(), Error> {
        if self.factored.is_some() || functions.len() == 1 {
            for &function in functions {
                match self.factored {
                    Some(factored) => visit(factored.value(place, function).into()),
                    None => visit(self.value(place, function)?),
                }
            }
            return Ok(());
        }
        arith::big::values(functions, &self.number(place), self.timeout, self.progress)?
            .into_iter()
            .for_each(visit);
        Ok(())
    }
}
