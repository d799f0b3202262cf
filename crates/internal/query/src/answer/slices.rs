//! The results in order, some at a time, made on all threads and delivered on one.

use super::keys::Source;
use crate::error::Error;
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query};
use crate::route::route;
use crate::rows::Rows;
use std::ops::ControlFlow;
use support::Progress;

/// Results that come one by one are delivered together, as many as this many numbers hold on average
/// and at most `MOST_WAITING`. So a rare result never waits for the next.
const WAITING_WIDTH: u128 = 1 << 20;
const MOST_WAITING: f64 = 4_096.0;

impl Query {
    /// Goes through the results in order, some at a time and in bounded memory, until `visit` breaks.
    ///
    /// Each slice of results first goes through `map`, on the rayon pool if the engine allows it.
    /// `visit` then gets the slice on this thread, with the value that `map` wrote. Values are used
    /// again to save allocations, so `map` must clear or overwrite what it finds. No slice is empty.
    ///
    /// If the range has no end and [`first`](Self::first) is set, `progress` counts the results.
    /// Otherwise it follows the range, and starts again at 2^64.
    ///
    /// ```
    /// # use query::*;
    /// use std::ops::ControlFlow;
    ///
    /// let mut total = 0;
    /// let _ = Query::primes(..2_000_000).map_slices(
    ///     &Progress::new(),
    ///     |primes, sum: &mut u128| *sum = primes.numbers().sum(),
    ///     |_, sum| ControlFlow::<()>::Continue(total += *sum),
    /// )?;
    /// assert_eq!(total, 142_913_828_922);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`iter`](Self::iter), and if the work is cancelled.
    pub fn map_slices<T: Default + Send, B>(
        &self,
        progress: &Progress,
        map: impl Fn(&Rows<'_>, &mut T) + Sync,
        visit: impl FnMut(&Rows<'_>, &mut T) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        self.deliver(&route(self, Need::Stream)?, progress, map, visit)
    }

    /// [`map_slices`](Self::map_slices) along these `legs`.
    pub(super) fn deliver<T: Default + Send, B>(
        &self,
        legs: &[Option<Leg>],
        progress: &Progress,
        map: impl Fn(&Rows<'_>, &mut T) + Sync,
        mut visit: impl FnMut(&Rows<'_>, &mut T) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let (most, mut delivered) = (self.first.unwrap_or(u64::MAX), 0);
        let counts_results = self.is_open && self.first.is_some() && !support::is_nested(progress);
        support::begin(progress, if counts_results { most } else { 0 })?;
        if most == 0 {
            return Ok(ControlFlow::Continue(()));
        }
        let mut reason = None;
        let mut visit_wanted = |rows: &Rows<'_>, value: &mut T| {
            let wanted = (most - delivered).min(rows.len() as u64);
            let first_rows = rows.first(wanted as usize);
            if first_rows.len() < rows.len() {
                map(&first_rows, value);
            }
            visit(&first_rows, value).map_break(|given| reason = Some(given))?;
            delivered += wanted;
            if counts_results {
                support::report(progress, delivered);
            }
            if delivered == most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut along_legs = || -> Result<(), Error> {
            for &leg in legs.iter().flatten() {
                if self.slices_of(leg, progress, &map, &mut visit_wanted)?.is_break() {
                    break;
                }
            }
            Ok(())
        };
        if counts_results { support::within(progress, along_legs) } else { along_legs() }?;
        if let Some(reason) = reason {
            return Ok(ControlFlow::Break(reason));
        }
        support::finish(progress);
        Ok(ControlFlow::Continue(()))
    }

    /// Delivers all the results of one `leg`.
    fn slices_of<T: Default + Send>(
        &self,
        leg: Leg,
        progress: &Progress,
        map: &(dyn Fn(&Rows<'_>, &mut T) + Sync),
        visit: &mut dyn FnMut(&Rows<'_>, &mut T) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Error> {
        // These engines find their results on the pool, but bring them to this thread to be mapped.
        #[cfg(any(feature = "survey", feature = "big"))]
        let (mut value, mut rows) =
            (T::default(), Rows { columns: self.columns(), ..Rows::default() });
        #[cfg(feature = "survey")]
        if let Engine::Gaps(select) = leg.engine {
            return Ok(survey::search_gaps(
                Some(leg.span),
                select,
                self.proved,
                progress,
                |gaps| {
                    let numbers =
                        gaps.iter().flat_map(|&[lower, upper]| [upper - lower, lower, upper]);
                    rows.refill(3, gaps[gaps.len() - 1][1], numbers);
                    map(&rows, &mut value);
                    visit(&rows, &mut value)
                },
            )?);
        }
        #[cfg(feature = "big")]
        if leg.is_large() {
            let mut flow = ControlFlow::Continue(());
            self.deliver_large(progress, &mut |numbers| {
                rows.numbers = crate::numbers::Numbers::of_naturals(numbers);
                if !rows.is_empty() {
                    map(&rows, &mut value);
                    flow = visit(&rows, &mut value);
                }
                flow
            })?;
            return Ok(flow);
        }
        if self.descending || matches!(leg.engine, Engine::Named(_) | Engine::Tests) {
            return self.one_by_one(leg, progress, map, visit);
        }
        if leg.span.wide_part().is_some() {
            return Ok(leg.search(self).map_slices_with(
                progress,
                |keys, (rows, value)| map(self.fill(rows, keys), value),
                |_, (rows, value)| visit(rows, value),
            )?);
        }
        // Unless they start tuplets, narrow keys are rows as they stand.
        let map = |keys: &[u64], (rows, value): &mut (Rows<'static>, T)| match self.pattern() {
            Some(_) => map(self.fill(rows, keys), value),
            None => map(&Rows::of_narrow(keys), value),
        };
        let visit = |keys: &[u64], (rows, value): &mut (Rows<'static>, T)| match self.pattern() {
            Some(_) => visit(rows, value),
            None => visit(&Rows::of_narrow(keys), value),
        };
        Ok(match leg.engine {
            Engine::Forms => leg.search(self).narrow().map_slices_with(progress, map, visit)?,
            _ => wheel::map_slices_with(leg.starts(self), self.pattern(), progress, map, visit)?,
        })
    }

    /// Delivers the results of a `leg` through its engine's iterator.
    fn one_by_one<T: Default>(
        &self,
        leg: Leg,
        progress: &Progress,
        map: &dyn Fn(&Rows<'_>, &mut T),
        visit: &mut dyn FnMut(&Rows<'_>, &mut T) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Error> {
        const UNITS: u64 = 1 << 52;
        support::begin(progress, UNITS)?;
        let (mut source, mut keys) = (Source::new(self, leg, self.first)?, Vec::new());
        let (mut rows, mut value) = (Rows::default(), T::default());
        let start = Leg { span: self.start_of(leg.span, WAITING_WIDTH), ..leg };
        let expected =
            if leg.engine == Engine::Tests { MOST_WAITING } else { start.expected_results(self) };
        let together = expected.clamp(1.0, MOST_WAITING) as u64;
        let (mut left, mut reached) =
            (self.first.unwrap_or(u64::MAX), self.start_of(leg.span, 1).low);
        loop {
            keys.clear();
            source.append(&mut keys, together.min(left) as usize);
            let Some(&last) = keys.last() else { return Ok(ControlFlow::Continue(())) };
            let share = last.abs_diff(reached) as f64 / leg.span.width() as f64;
            support::advance(progress, (share * UNITS as f64) as u64)?;
            (left, reached) = (left - keys.len() as u64, last);
            map(self.fill(&mut rows, &keys), &mut value);
            if visit(&rows, &mut value).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
    }

    /// Replaces `rows` with the results that have these `keys`, which are not empty.
    fn fill<'a>(
        &self,
        rows: &'a mut Rows<'static>,
        keys: &[impl Copy + Into<u128>],
    ) -> &'a Rows<'static> {
        let highest_key = keys[if self.descending { 0 } else { keys.len() - 1 }].into();
        let keys = keys.iter().map(|&key| key.into());
        match self.pattern() {
            None => rows.refill(1, highest_key, keys),
            Some(pattern) => {
                let members = |first: u128| {
                    pattern.shape_at(first).iter().map(move |&offset| first + u128::from(offset))
                };
                let highest = highest_key + u128::from(pattern.reach());
                rows.refill(pattern.member_count(), highest, keys.flat_map(members));
            }
        }
        rows
    }
}
