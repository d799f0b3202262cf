//! Counting the results, and finding the nth.

use super::tabled::at_once;
use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query, Sought};
use crate::route::{route, width_holding};
use crate::{rows::Rows, tested::Tested};
use counting::Quantity;
use std::ops::ControlFlow;
use support::{Progress, memory, span::WideSpan, threads};

impl Query {
    /// How many results there are. The primes of a wide range are counted by a formula, without
    /// finding them: all primes up to 10^24, and those of a class up to 2^64. `progress` starts again
    /// where a sieve takes over.
    ///
    /// ```
    /// # use query::*;
    /// let odd_primes = Query::class(..10u128.pow(12), 2, 1)?;
    /// assert_eq!(odd_primes.count(&Progress::new())?, 37_607_912_017);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At once, if the algorithm does not suit the question or would not fit in memory, or if all
    /// the primes among more than 10^15 numbers above 10^24 are asked for. Later, if it is cancelled.
    #[inline]
    pub fn count(&self, progress: &Progress) -> Result<u128, Error> {
        if let Some(count) = self.look_up(Need::Count) {
            return at_once(count, progress);
        }
        if let Some(most) = self.first {
            return self.count_first(most, progress);
        }
        let legs = route(self, Need::Count)?;
        if legs[0].is_none() {
            support::begin(progress, 0)?;
        }
        legs.iter().flatten().map(|&leg| self.count_of(leg, progress)).sum()
    }

    /// The `n`th result, counted from 1, as the number that [`iter`](Self::iter) gives for it; `None`
    /// if `n` is 0 or there are fewer. It takes about as long as counting up to the answer.
    ///
    /// An answer above 2^64 rests on probable primes near it, unless [`proved`](Self::proved) is set.
    ///
    /// ```
    /// # use query::*;
    /// let progress = Progress::new();
    /// assert_eq!(Query::primes(..).nth(10_000_000_000, &progress)?, Some(252_097_800_623));
    /// assert_eq!(Query::tuplets(.., &Pattern::tuplet(2)?).nth(1_000, &progress)?, Some(79_559));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count) up to the answer.
    pub fn nth(&self, n: u128, progress: &Progress) -> Result<Option<u128>, Error> {
        if let Some(prime) = self.look_up(Need::Nth(n)) {
            return at_once(Some(prime), progress);
        }
        let legs = route(self, Need::Nth(n))?;
        support::begin(progress, 0)?;
        if n == 0 || self.first.is_some_and(|most| n > most.into()) {
            return Ok(None);
        }
        // No list, and no range below 2^64, has as many as 2^64 − 1 results.
        let word = n.try_into().unwrap_or(u64::MAX);
        let Some(leg) = legs[0].filter(|&leg| self.can_skip_primes(leg)) else {
            let (found, last) = self.list_up_to(word, &legs, progress)?;
            return Ok(last.filter(|_| u128::from(found) == n));
        };
        if leg.span.wide_part().is_some() {
            return Self::nth_by_wide_formula(leg.span, n, self.proved, progress);
        }
        let (span, after) = (leg.narrow(), leg.narrow().low.saturating_sub(1));
        let prime = match leg.engine {
            _ if span.high < u64::MAX && word > wheel::most_primes_in(span) => None,
            Engine::Formula { .. } => counting::nth_prime_after_with(word, after, progress)?,
            _ => wheel::nth_prime_after_with(word, after, progress)?,
        };
        let prime = prime.filter(|&prime| prime <= span.high);
        let mut later =
            legs[1..].iter().flatten().filter(|leg| !leg.is_large()).map(|leg| leg.span);
        let (None, Some(next)) = (prime, later.next()) else { return Ok(prime.map(u128::from)) };

        // The answer is in a later leg, at a place that the count of this one tells.
        let whole = Self {
            #[cfg(feature = "big")]
            large: None,
            shard: None,
            first: None,
            is_open: false,
            ..self.clone()
        };
        let passed = whole.clone().within(leg.span).count(progress)?;
        whole.within(next.low..=later.next().unwrap_or(next).high).nth(n - passed, progress)
    }

    /// The `n`th prime of `span`: the formula counts up to an estimate, and a sieve goes on from there.
    fn nth_by_wide_formula(
        span: WideSpan,
        n: u128,
        proved: bool,
        progress: &Progress,
    ) -> Result<Option<u128>, Error> {
        let wanted = n.saturating_add(counting::count_wide(..span.low, progress)?);
        let estimate = wheel::expected_width(0, wanted).min(span.high).min(counting::MOST_X);
        let found = counting::count_wide(..=estimate, progress)?;
        Self::primes(..=span.high).proved(proved).nth_from(estimate, found, wanted, progress)
    }

    /// The `n`th of these primes by sieving, given that `found` of them are at most `x`.
    fn nth_from(
        self,
        mut x: u128,
        mut found: u128,
        n: u128,
        progress: &Progress,
    ) -> Result<Option<u128>, Error> {
        let sieved = self.algorithm(Algorithm::Wheel);
        // Only a count goes down on all threads. So it steps back a little too far.
        while found >= n {
            let below = x.saturating_sub(width_holding(x, found - n + 1));
            found -= sieved.clone().within(below + 1..=x).count(progress)?;
            x = below;
        }
        sieved.within(x + 1..).nth(n - found, progress)
    }

    /// Where the formula was named, a slower run of it in less memory is not what was asked for.
    pub(super) fn check_named_formula(&self, leg: Leg) -> Result<(), Error> {
        if let (
            Algorithm::Gourdon,
            Engine::Formula { quantity, up_to: up_to @ counting::THREADS_FROM.. },
        ) = (self.algorithm, leg.engine)
        {
            memory::ensure(counting::bytes(quantity, up_to, threads::available()))?;
        }
        Ok(())
    }

    /// Whether the engine of `leg` finds its nth result without listing those before.
    fn can_skip_primes(&self, leg: Leg) -> bool {
        matches!(leg.engine, Engine::Formula { .. } | Engine::Wheel)
            && self.needs_every_prime()
            && !self.descending
    }

    #[inline]
    fn count_of(&self, leg: Leg, progress: &Progress) -> Result<u128, Error> {
        self.check_named_formula(leg)?;
        let count = match (leg.engine, &self.sought) {
            (
                Engine::Formula { quantity: Quantity::Classes(_), .. },
                &Sought::Class { modulus, residue },
            ) => counting::count_classes(leg.narrow(), modulus as u64, progress)?[residue as usize],
            (Engine::Formula { .. }, _) if leg.span.wide_part().is_some() => {
                return Ok(counting::count_wide(leg.span, progress)?);
            }
            (Engine::Formula { .. }, _) => counting::count_with(leg.narrow(), progress)?,
            (Engine::Wheel, Sought::Tuplets(pattern)) => {
                wheel::count_tuplets_with(leg.narrow(), pattern, progress)?
            }
            (Engine::Wheel | Engine::Classes(_), _) => wheel::count_with(leg.narrow(), progress)?,
            (Engine::Tests, _) => at_once(Tested::new(self, leg.span).count() as u64, progress)?,
            (Engine::Forms, _) => leg.search(self).count_with(progress)?,
            (Engine::Named(algorithm), _) => algorithm.count_in(leg.narrow(), progress)??,
            #[cfg(feature = "survey")]
            (Engine::Gaps(_), _) => self.list_up_to(u64::MAX, &[Some(leg)], progress)?.0,
            #[cfg(feature = "big")]
            (Engine::Large, _) if self.seeks_gaps() => {
                self.list_up_to(u64::MAX, &[Some(leg)], progress)?.0
            }
            #[cfg(feature = "big")]
            (Engine::Large, _) => self
                .large_searches()?
                .iter()
                .map(|each| each.search.count_with(progress))
                .sum::<Result<_, _>>()?,
        };
        Ok(count.into())
    }

    /// The count of only the first results, of which there are at `most` that many.
    fn count_first(&self, most: u64, progress: &Progress) -> Result<u128, Error> {
        let legs = route(self, Need::Nth(most.into()))?;
        if most == 0 || !legs[0].is_some_and(|leg| self.can_skip_primes(leg)) {
            return Ok(self.list_up_to(most, &legs, progress)?.0.into());
        }
        match self.nth(most.into(), progress)? {
            Some(_) => Ok(most.into()),
            None => Self { first: None, ..self.clone() }.count(progress),
        }
    }

    /// Lists the results along `legs`, but no more than `most`. Returns how many there were, and
    /// the last key.
    fn list_up_to(
        &self,
        most: u64,
        legs: &[Option<Leg>],
        progress: &Progress,
    ) -> Result<(u64, Option<u128>), Error> {
        let (mut found, mut last) = (0, None);
        let note = |rows: &Rows<'_>, (): &mut ()| {
            found += rows.len() as u64;
            last = rows.numbers().nth_back(self.columns() - 1 - self.key_column());
            ControlFlow::<()>::Continue(())
        };
        // Progress counts the results, unless all of them are wanted.
        let query = Self { first: Some(most), is_open: most < u64::MAX, ..self.clone() };
        _ = query.deliver(legs, progress, |_, ()| {}, note)?;
        Ok((found, last))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    #[test]
    fn the_way_past_2_64_finds_the_nth_prime_at_any_size() {
        fn property(
            Magnitude(low): Magnitude<30>,
            Magnitude(width): Magnitude<30>,
            Magnitude(n): Magnitude<22>,
        ) {
            let (span, n) = (WideSpan { low: low.into(), high: (low + width).into() }, n.max(1));
            let expected =
                wheel::nth_prime_after(n, low.saturating_sub(1)).filter(|&p| p <= low + width);
            let found = Query::nth_by_wide_formula(span, n.into(), false, &Progress::new());
            assert_eq!(found, Ok(expected.map(u128::from)));
        }
        check(100, property as fn(_, _, _));
    }

    #[test]
    fn the_sieve_steps_across_2_64_from_a_known_count() {
        let (x, found) = (1 << 64, wheel::PRIMES_IN_U64.into());
        let nth = |x, found, n| Query::primes(..).nth_from(x, found, n, &Progress::new());
        // There are 25 primes among the 1,000 numbers from 2^64 on.
        assert_eq!(nth(x + 1_000, found + 25, found), Ok(Some(x - 59)));
        assert_eq!(nth(x - 60, found - 1, found + 1), Ok(Some(x + 13)));
    }
}
