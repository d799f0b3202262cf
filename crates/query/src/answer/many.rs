//! Many counts, or many nth results, of one query.
//!
//! The points are sorted, and cut into runs of near ones. A jump, such as the formula's, reaches the
//! first point of a run, and one list of results passes all its others.

use crate::error::Error;
use crate::question::{Need, Query};
use crate::route::{ALWAYS_LISTED_BETWEEN, lists_on};
use crate::rows::Rows;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::ControlFlow;
use support::{Progress, memory};

impl Query {
    /// For each of the `points`, how many results the query has up to and including it. The points
    /// may come in any order and repeat. `progress` counts them.
    ///
    /// ```
    /// # use query::*;
    /// let counts = Query::primes(..).counts_up_to(&[100, 7, 10u128.pow(12), 8], &Progress::new())?;
    /// assert_eq!(counts, [25, 4, 37_607_912_018, 4]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count) up to the largest point, and if the answers do not fit in memory.
    pub fn counts_up_to(&self, points: &[u128], progress: &Progress) -> Result<Vec<u128>, Error> {
        let (order, mut counts) = (ascending(points)?, memory::try_filled(points.len() as u64, 0)?);
        let up_to = |x: u128| self.clone().within(..=x);
        let between = |low: u128, high: u128| self.clone().within((Excluded(low), Included(high)));
        order.last().map(|&last| up_to(points[last]).estimate(Need::Count)).transpose()?;
        let is_near = |&a: &usize, &b: &usize| {
            let (low, high) = (points[a], points[b]);
            let jump =
                || between(low, high).seconds(Need::Count).min(up_to(high).seconds(Need::Count));
            self.adds_up()
                && (high - low < ALWAYS_LISTED_BETWEEN
                    || lists_on(between(low, high).seconds(Need::Stream), jump()))
        };
        let mut reached: Option<(u128, u128)> = None;
        for_each_run(&order, is_near, progress, |mut run, report| {
            let (first, last) = (points[run[0]], points[run[run.len() - 1]]);
            let is_short = |&(x, _): &(u128, u128)| {
                between(x, first).seconds(Need::Count) < up_to(first).seconds(Need::Count)
            };
            let mut count = match reached.filter(|_| self.adds_up()).filter(is_short) {
                Some((x, before)) => before + between(x, first).count(progress)?,
                None => up_to(first).count(progress)?,
            };
            let pass = |rows: &Rows<'_>, (): &mut ()| {
                let highest = rows.number(rows.len() - 1);
                while let Some((&place, later)) =
                    run.split_first().filter(|(place, _)| points[**place] < highest)
                {
                    (counts[place], run) = (count + rows.count_up_to(points[place]) as u128, later);
                }
                count += rows.len() as u128;
                report(run.len());
                ControlFlow::<()>::Continue(())
            };
            _ = between(first, last).map_slices(progress, |_, ()| {}, pass)?;
            run.iter().for_each(|&place| counts[place] = count);
            reached = Some((last, count));
            Ok(())
        })?;
        Ok(counts)
    }

    /// [`nth`](Self::nth) for each of `ns`, which may come in any order and repeat. `progress` counts
    /// them.
    ///
    /// ```
    /// # use query::*;
    /// let primes = Query::primes(..).nth_each(&[5, 0, 1_000_000_000, 1], &Progress::new())?;
    /// assert_eq!(primes, [Some(11), None, Some(22_801_763_489), Some(2)]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`nth`](Self::nth) of the largest, and if the answers do not fit in memory.
    pub fn nth_each(&self, ns: &[u64], progress: &Progress) -> Result<Vec<Option<u128>>, Error> {
        /// Fewer results than this between two that are wanted are always listed.
        const FEW: u64 = (ALWAYS_LISTED_BETWEEN / 32) as u64;
        let (order, mut found) = (ascending(ns)?, memory::try_filled(ns.len() as u64, None)?);
        order.last().map(|&last| self.estimate(Need::Nth(ns[last]))).transpose()?;
        let order = &order[order.partition_point(|&place| ns[place] == 0)..];
        let is_near = |&a: &usize, &b: &usize| {
            let listing = || {
                self.clone().first(ns[b]).seconds(Need::Stream) * (ns[b] - ns[a]) as f64
                    / ns[b] as f64
            };
            self.adds_up()
                && (ns[b] - ns[a] < FEW || lists_on(listing(), self.seconds(Need::Nth(ns[b]))))
        };
        for_each_run(order, is_near, progress, |run, report| {
            let (mut passed, last) = (ns[run[0]], ns[run[run.len() - 1]]);
            let Some(key) = self.nth(passed, progress)? else { return Ok(()) };
            let (same, mut run) = run.split_at(run.partition_point(|&place| ns[place] == passed));
            same.iter().for_each(|&place| found[place] = Some(key));
            let later = self.clone().within((Excluded(key), Unbounded)).first(last - passed);
            let pass = |rows: &Rows<'_>, (): &mut ()| {
                let through = passed + rows.len() as u64;
                while let Some((&place, later)) =
                    run.split_first().filter(|(place, _)| ns[**place] <= through)
                {
                    (found[place], run) =
                        (Some(rows.number((ns[place] - passed - 1) as usize)), later);
                }
                passed = through;
                report(run.len());
                ControlFlow::<()>::Continue(())
            };
            later.map_slices(progress, |_, ()| {}, pass).map(drop)
        })?;
        Ok(found)
    }

    /// Whether the results of two adjoining ranges, one after the other, are those of both together.
    fn adds_up(&self) -> bool {
        self.columns() == 1 && self.first.is_none() && self.shard.is_none() && !self.descending
    }

    fn seconds(&self, need: Need) -> f64 {
        self.estimate(need).map_or(f64::INFINITY, |estimate| estimate.seconds())
    }
}

/// The places of `points`, in the order in which those ascend.
fn ascending<Point: Copy + Ord + Into<u128>>(points: &[Point]) -> Result<Vec<usize>, Error> {
    memory::ensure(32 * points.len() as u64)?;
    if points.iter().all(|&point| point.into() >> 64 == 0) {
        // Each place goes beside its point in one word, which sorts far faster than through a key.
        let mut packed: Vec<u128> =
            (0u128..).zip(points).map(|(place, &point)| point.into() << 64 | place).collect();
        packed.sort_unstable();
        return Ok(packed.iter().map(|&word| word as u64 as usize).collect());
    }
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_unstable_by_key(|&place| points[place]);
    Ok(order)
}

/// Calls `answer` with each run of near places in `order`, and with a function that takes how many of
/// the run's points are left.
fn for_each_run(
    order: &[usize],
    is_near: impl FnMut(&usize, &usize) -> bool,
    progress: &Progress,
    mut answer: impl FnMut(&[usize], &dyn Fn(usize)) -> Result<(), Error>,
) -> Result<(), Error> {
    support::begin(progress, order.len() as u64)?;
    let mut through = 0;
    order.chunk_by(is_near).try_for_each(|run| {
        through += run.len();
        let report = |left: usize| support::report(progress, (through - left) as u64);
        support::within(progress, || answer(run, &report)).map(|()| report(0))
    })
}
