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
use support::{Progress, memory, threads};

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
        in_order(points, |points, counts| self.count_ascending(points, counts, progress))
    }

    /// Appends the count up to each of the ascending `points`.
    fn count_ascending(
        &self,
        points: &[u128],
        counts: &mut Vec<u128>,
        progress: &Progress,
    ) -> Result<(), Error> {
        let up_to = |x: u128| self.clone().within(..=x);
        let between = |low: u128, high: u128| self.clone().within((Excluded(low), Included(high)));
        points.last().map(|&last| up_to(last).estimate(Need::Count)).transpose()?;
        let adds_up = self.adds_up();
        let is_near = |&low: &u128, &high: &u128| {
            let jump =
                || between(low, high).seconds(Need::Count).min(up_to(high).seconds(Need::Count));
            adds_up
                && (high - low < ALWAYS_LISTED_BETWEEN
                    || lists_on(between(low, high).seconds(Need::Stream), jump()))
        };
        let mut reached: Option<(u128, u128)> = None;
        for_each_run(points, is_near, progress, |run, report| {
            let (first, last, before) = (run[0], run[run.len() - 1], counts.len());
            let is_short = |&(x, _): &(u128, u128)| {
                between(x, first).seconds(Need::Count) < up_to(first).seconds(Need::Count)
            };
            let mut count = match reached.filter(|_| adds_up).filter(is_short) {
                Some((x, before)) => before + between(x, first).count(progress)?,
                None => up_to(first).count(progress)?,
            };
            // The pool ranks the points that lie among a slice's results, and says where those start.
            let rank = |rows: &Rows<'_>, (start, ranks): &mut (usize, Vec<usize>)| {
                let [from, to] = [0, rows.len() - 1]
                    .map(|row| run.partition_point(|&point| point < rows.number(row)));
                *start = from;
                ranks.clear();
                ranks.extend(rows.ranks(&run[from..to]));
            };
            let pass = |rows: &Rows<'_>, (start, ranks): &mut (usize, Vec<usize>)| {
                counts.resize(before + *start, count);
                counts.extend(ranks.iter().map(|&rank| count + rank as u128));
                count += rows.len() as u128;
                report(before + run.len() - counts.len());
                ControlFlow::<()>::Continue(())
            };
            _ = between(first, last).map_slices(progress, rank, pass)?;
            counts.resize(before + run.len(), count);
            reached = Some((last, count));
            Ok(())
        })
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
    pub fn nth_each(&self, ns: &[u128], progress: &Progress) -> Result<Vec<Option<u128>>, Error> {
        in_order(ns, |ns, found| self.find_ascending(ns, found, progress))
    }

    /// Appends the nth result for each of the ascending `ns`.
    fn find_ascending(
        &self,
        ns: &[u128],
        found: &mut Vec<Option<u128>>,
        progress: &Progress,
    ) -> Result<(), Error> {
        /// Fewer results than this between two that are wanted are always listed.
        const FEW: u128 = ALWAYS_LISTED_BETWEEN / 32;
        ns.last().map(|&last| self.estimate(Need::Nth(last))).transpose()?;
        found.resize(ns.partition_point(|&n| n == 0), None);
        let is_near = |&a: &u128, &b: &u128| {
            let listing =
                || self.clone().first(b as u64).seconds(Need::Stream) * (b - a) as f64 / b as f64;
            self.adds_up()
                && (b - a < FEW
                    || b <= u64::MAX.into() && lists_on(listing(), self.seconds(Need::Nth(b))))
        };
        for_each_run(&ns[found.len()..], is_near, progress, |run, report| {
            let (mut passed, last, end) = (run[0], run[run.len() - 1], found.len() + run.len());
            let key = self.nth(passed, progress)?;
            found.resize(found.len() + run.partition_point(|&n| n == passed), key);
            if let Some(key) = key {
                let later =
                    self.clone().within((Excluded(key), Unbounded)).first((last - passed) as u64);
                let pass = |rows: &Rows<'_>, (): &mut ()| {
                    let places = ns[found.len()..end].iter().map(|&n| n - passed - 1);
                    let here = places.take_while(|&place| place < rows.len() as u128);
                    found.extend(here.map(|place| Some(rows.number(place as usize))));
                    passed += rows.len() as u128;
                    report(end - found.len());
                    ControlFlow::<()>::Continue(())
                };
                _ = later.map_slices(progress, |_, ()| {}, pass)?;
            }
            found.resize(end, None);
            Ok(())
        })
    }

    /// Whether the results of two adjoining ranges, one after the other, are those of both together.
    fn adds_up(&self) -> bool {
        self.columns() == 1 && self.first.is_none() && self.shard.is_none() && !self.descending
    }

    fn seconds(&self, need: Need) -> f64 {
        self.estimate(need).map_or(f64::INFINITY, |estimate| estimate.seconds())
    }
}

/// An answer for each of the `points`, given what appends the answers for ascending ones.
fn in_order<Answer: Copy + Default>(
    points: &[u128],
    answer: impl FnOnce(&[u128], &mut Vec<Answer>) -> Result<(), Error>,
) -> Result<Vec<Answer>, Error> {
    let len = points.len() as u64;
    let mut ascending = memory::try_with_capacity(len)?;
    if points.is_sorted() {
        return answer(points, &mut ascending).map(|()| ascending);
    }
    let (order, mut sorted) = (places_in_order(points)?, memory::try_with_capacity(len)?);
    sorted.extend(order.iter().map(|&place| points[place as usize]));
    let mut answers = memory::try_filled(len, Answer::default())?;
    answer(&sorted, &mut ascending)?;
    order.iter().zip(ascending).for_each(|(&place, answer)| answers[place as usize] = answer);
    Ok(answers)
}

/// The places of `points`, in the order in which those ascend.
fn places_in_order(points: &[u128]) -> Result<Vec<u64>, Error> {
    // A word with a point's top bits above its place sorts far faster than a place with a key.
    let bits = |n: u128| u128::BITS - n.leading_zeros();
    let place_bits = bits(points.len() as u128);
    let point_bits = points.iter().max().map_or(0, |&point| bits(point));
    let dropped_bits = (point_bits + place_bits).saturating_sub(u64::BITS);
    let mut words = memory::try_with_capacity(points.len() as u64)?;
    let top = |point: u128| (point >> dropped_bits) as u64;
    words.extend((0..).zip(points).map(|(place, &point)| top(point) << place_bits | place));
    threads::sort(&mut words);
    for ties in words.chunk_by_mut(|a: &u64, b| a >> place_bits == b >> place_bits) {
        ties.iter_mut().for_each(|word| *word &= (1 << place_bits) - 1);
        ties.sort_unstable_by_key(|&place| points[place as usize]);
    }
    Ok(words)
}

/// Calls `answer` with each run of near `points`, and with a function that takes how many of the run's
/// points are left.
fn for_each_run(
    points: &[u128],
    is_near: impl FnMut(&u128, &u128) -> bool,
    progress: &Progress,
    mut answer: impl FnMut(&[u128], &dyn Fn(usize)) -> Result<(), Error>,
) -> Result<(), Error> {
    support::begin(progress, points.len() as u64)?;
    let mut through = 0;
    points.chunk_by(is_near).try_for_each(|run| {
        through += run.len();
        let report = |left: usize| support::report(progress, (through - left) as u64);
        support::within(progress, || answer(run, &report)).map(|()| report(0))
    })
}
