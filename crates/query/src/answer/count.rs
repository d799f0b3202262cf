//! Counting the results, and finding the nth.

use super::tabled::at_once;
use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query};
use crate::route::route;
use crate::rows::Rows;
use std::ops::ControlFlow;
use support::Progress;

impl Query {
    /// How many results there are. The primes of a wide range are counted by a formula, without
    /// finding them. `progress` starts again at 2^64.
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
    /// the primes among more than 10^15 numbers above 2^64 are asked for. Later, if it is cancelled.
    #[inline]
    pub fn count(&self, progress: &Progress) -> Result<u128, Error> {
        if let Some(count) = self.look_up(Need::Count) {
            return at_once(count, progress);
        }
        if self.first.is_some() || self.seeks_gaps() {
            return self.count_in_order(progress);
        }
        let legs = route(self, Need::Count)?;
        if legs == [None; 3] {
            support::begin(progress, 0)?;
        }
        legs.iter().flatten().map(|&leg| self.count_of(leg, progress).map(u128::from)).sum()
    }

    /// The `n`th result, counted from 1, as the number that [`iter`](Self::iter) gives for it; `None`
    /// if `n` is 0 or there are fewer. It takes about as long as counting up to the answer.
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
    /// As for [`count`](Self::count) up to the answer. Counted from the first prime in a range
    /// without an end, a prime above 2^64 is out of reach too.
    pub fn nth(&self, n: u64, progress: &Progress) -> Result<Option<u128>, Error> {
        if let Some(prime) = self.look_up(Need::Nth(n)) {
            return at_once(Some(prime), progress);
        }
        let legs = route(self, Need::Nth(n))?;
        support::begin(progress, 0)?;
        if n == 0 || self.first.is_some_and(|most| n > most) {
            return Ok(None);
        }
        let Some(leg) = legs[0].filter(|&leg| self.can_skip_primes(leg)) else {
            let (found, last) = self.list_up_to(n, &legs, progress)?;
            return Ok(last.filter(|_| found == n));
        };
        let (span, after) = (leg.narrow(), leg.narrow().low.saturating_sub(1));
        let prime = match leg.engine {
            _ if span.high < u64::MAX && n > wheel::most_primes_in(span) => None,
            Engine::Formula { .. } => counting::nth_prime_after_with(n, after, progress)?,
            _ => wheel::nth_prime_after_with(n, after, progress)?,
        };
        let prime = prime.filter(|&prime| prime <= span.high);
        let mut later = legs[1..].iter().flatten().map(|leg| leg.span);
        let (None, Some(next)) = (prime, later.next()) else { return Ok(prime.map(u128::from)) };

        // The answer is in a later leg, at a place that the count of this one tells.
        let whole = Self { shard: None, first: None, is_open: false, ..self.clone() };
        let passed = whole.clone().within(leg.span).count(progress)? as u64;
        whole.within(next.low..=later.next().unwrap_or(next).high).nth(n - passed, progress)
    }

    /// Whether the engine of `leg` finds its nth result without listing those before.
    fn can_skip_primes(&self, leg: Leg) -> bool {
        matches!(leg.engine, Engine::Formula { .. } | Engine::Wheel)
            && self.needs_every_prime()
            && !self.seeks_gaps()
            && !self.descending
    }

    #[inline]
    fn count_of(&self, leg: Leg, progress: &Progress) -> Result<u64, Error> {
        Ok(match (leg.engine, self.pattern()) {
            (Engine::Formula { up_to }, _) => {
                // Where the formula was named, a slower run of it is not what was asked for.
                if self.algorithm == Algorithm::Gourdon {
                    counting::check_memory(up_to)?;
                }
                counting::count_with(leg.narrow(), progress)?
            }
            (Engine::Wheel, None) => wheel::count_with(leg.narrow(), progress)?,
            (Engine::Wheel, Some(pattern)) => {
                wheel::count_tuplets_with(leg.narrow(), pattern, progress)?
            }
            (Engine::Forms, _) => leg.search(self).count_with(progress)?,
            (Engine::Named(algorithm), _) => algorithm.count_in(leg.narrow(), progress)??,
        })
    }

    /// The count of gaps, which have to be listed, or of only the first results.
    fn count_in_order(&self, progress: &Progress) -> Result<u128, Error> {
        let most = self.first.unwrap_or(u64::MAX);
        let legs = route(self, Need::Nth(most))?;
        if most == 0 || !legs[0].is_some_and(|leg| self.can_skip_primes(leg)) {
            return Ok(self.list_up_to(most, &legs, progress)?.0.into());
        }
        match self.nth(most, progress)? {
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
