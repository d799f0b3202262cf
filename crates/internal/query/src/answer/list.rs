//! All the results at once.

use super::tabled::{self, at_once};
use crate::error::Error;
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query};
use crate::route::route;
use crate::rows::Rows;
use std::ops::ControlFlow;
use support::{Progress, memory::Claim};

impl Query {
    /// All the results, in order. They are stored as `u64` exactly if the range ends below 2^64.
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
        let mut list = Rows::empty(self.columns(), self.span.map_or(0, |span| span.high));
        // Where every prime is wanted, the wheel's threads write them straight into the list.
        if let [Some(leg @ Leg { engine: Engine::Wheel, .. }), None, None] = legs
            && (self.columns(), self.first, self.descending) == (1, None, false)
            && list.as_u64().is_some()
        {
            return Ok(Rows::of_narrow(wheel::collect_primes_with(leg.narrow(), progress)??));
        }
        let results: f64 = legs.iter().flatten().map(|leg| leg.expected_results(self)).sum();
        let mut claim = Claim::default();
        list.make_room((results as u64).min(self.first.unwrap_or(u64::MAX)), &mut claim)?;
        let append =
            |rows: &Rows<'_>, (): &mut ()| match list.make_room(rows.len() as u64, &mut claim) {
                Ok(()) => {
                    list.append(rows);
                    ControlFlow::Continue(())
                }
                Err(out_of_memory) => ControlFlow::Break(out_of_memory),
            };
        match self.deliver(&legs, progress, |_, ()| {}, append)? {
            ControlFlow::Break(out_of_memory) => Err(out_of_memory.into()),
            ControlFlow::Continue(()) => Ok(list),
        }
    }
}
