//! All the results at once.

use super::tabled::{self, at_once};
use crate::error::Error;
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query};
use crate::route::route;
use crate::{numbers::Numbers, rows::Rows};
use std::ops::ControlFlow::{Break, Continue};
use support::{Progress, memory::Claim};

impl Query {
    /// All the results, in order. They are stored as `u64` if the range ends below 2^64.
    ///
    /// ```
    /// # use query::*;
    /// let primes = Query::class(..50, 10, 1)?.list(&Progress::new())?;
    /// assert_eq!(primes.into_u64().unwrap(), [11, 31, 41]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`map_slices`](Self::map_slices), and if the list does not fit in the free memory. An
    /// estimate tells that before any sieving, unless the list only just fails to fit.
    pub fn list(&self, progress: &Progress) -> Result<Rows<'static>, Error> {
        if let Some(places) = self.tabled(Need::List) {
            let primes: Vec<u64> = tabled::primes()[places].iter().map(|&p| p.into()).collect();
            return at_once(Rows::of_narrow(primes), progress);
        }
        let legs = route(self, Need::List)?;
        let (mut numbers, columns) = (Numbers::up_to(self.highest_listed()), self.columns());
        // Where every prime is wanted, the wheel's threads write them straight into the list.
        if let [Some(leg @ Leg { engine: Engine::Wheel, .. }), None, ..] = legs
            && (columns, self.first, self.descending) == (1, None, false)
            && matches!(numbers, Numbers::Narrow(_))
        {
            return Ok(Rows::of_narrow(wheel::collect_primes_with(leg.narrow(), progress)??));
        }
        if self.passes_2_128() {
            self.estimate(Need::List)?.check_memory()?;
        }
        // Behind a leg of tests, the others are seldom reached.
        let is_tested = legs[0].is_some_and(|leg| leg.engine == Engine::Tests);
        let results: f64 = legs[..if is_tested { 1 } else { legs.len() }]
            .iter()
            .flatten()
            .filter(|leg| !leg.is_large())
            .map(|leg| leg.expected_results(self))
            .sum();
        let (rows, mut claim) =
            ((results as u64).min(self.first.unwrap_or(u64::MAX)), Claim::default());
        numbers.make_room(rows.saturating_mul(columns as u64), &mut claim)?;
        let append = |rows: &Rows<'_>, (): &mut ()| {
            numbers.append(&rows.numbers, &mut claim).map_or_else(Break, Continue)
        };
        let flow = self.deliver(&legs, progress, |_, ()| {}, append)?;
        flow.break_value().map_or(Ok(Rows { numbers, columns }), |error| Err(error.into()))
    }
}
