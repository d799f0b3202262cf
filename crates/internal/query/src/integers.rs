//! Questions about every number of a range or a list, and not only its primes.

use crate::{
    answer::Estimate,
    error::Error,
    numbers::Numbers,
    route::{Plan, Task},
};
use arith::{Factored, Function, Integer, RangeError};
use std::ops::{ControlFlow, RangeBounds};
use support::span::{Span, WideSpan};
use support::{Progress, memory};

/// Some whole numbers, whose factors or whose values of a [`Function`] are wanted.
///
/// Consecutive numbers below 2^64 are sieved where that is faster, and the others are factored one
/// by one. Large jobs use the current rayon pool, and every answer is exact.
///
/// ```
/// # use query::*;
/// let progress = Progress::new();
/// let totients: Vec<u32> = Integers::range(..7).values(Function::Totient, &progress)?;
/// assert_eq!(totients, [0, 1, 1, 2, 2, 4, 2]);
/// assert_eq!(Integers::listed([90, 7]).next_primes(&progress)?, [Some(97), Some(11)]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is computed until an answer is asked for"]
pub struct Integers {
    /// The numbers are those of `span`, or else those that are `listed`.
    pub(crate) span: Option<WideSpan>,
    pub(crate) listed: Numbers<'static>,
}

impl Integers {
    /// Every number of `range`.
    pub fn range(range: impl RangeBounds<u128>) -> Self {
        Self { span: WideSpan::of(range), listed: Numbers::default() }
    }

    /// These `numbers`, in this order. They may repeat.
    pub fn listed(numbers: impl Into<Vec<u128>>) -> Self {
        Self { span: None, listed: Numbers::Wide(numbers.into().into()) }
    }

    /// About how long it takes to factor the numbers. It leaves out the memory of the answer itself.
    pub fn estimate(&self) -> Estimate {
        Estimate::of_cycles(self.plan(Task::Factor).cycles)
    }

    /// The value of `function` at each of the numbers.
    ///
    /// # Errors
    ///
    /// If they would not fit in memory, a value does not fit in a `T`, or the work is cancelled.
    pub fn values<T: Integer>(
        &self,
        function: Function,
        progress: &Progress,
    ) -> Result<Vec<T>, Error> {
        // The system supplies pages of zeros only as they are written, and then to each thread.
        drop(memory::try_with_capacity::<T>(self.len())?);
        let mut values = vec![T::default(); self.len() as usize];
        memory::prefer_huge_pages(&mut values);
        let _claim = memory::Claim::of(size_of_val(&values[..]) as u64);
        self.fill(function, &mut values, progress).map(|_| values)
    }

    /// Writes the values of `function` into `slots`, as far as both those and the numbers go, and
    /// returns how many it wrote.
    ///
    /// # Errors
    ///
    /// If a value does not fit in a `T`, or the work is cancelled.
    pub fn fill<T: Integer>(
        &self,
        function: Function,
        slots: &mut [T],
        progress: &Progress,
    ) -> Result<usize, Error> {
        let len = self.len().min(slots.len() as u64) as usize;
        let span = self.span.filter(|_| len > 0).map(|span| span.first(len as u128));
        let plan = Plan::new(span, self.listed.slice(0..len.min(self.listed.len())), Task::Factor);
        let (of_sieved, mut of_rest) =
            slots[..len].split_at_mut(plan.sieved.map_or(0, Span::width) as usize);
        arith::fill(function, plan.sieved.map_or(0, |span| span.low), of_sieved, progress)
            .map_err(refusal)?;
        let copy = |values: &[T], (): &mut ()| {
            of_rest
                .split_off_mut(..values.len())
                .expect("one for each number")
                .copy_from_slice(values);
            ControlFlow::<()>::Continue(())
        };
        plan.values_singly(function, progress, |_, ()| {}, copy).map(|_| len)
    }

    /// Goes through the values of `function` in order, some at a time and in bounded memory, as
    /// [`Query::map_slices`](crate::Query::map_slices) goes through results.
    ///
    /// # Errors
    ///
    /// If a value does not fit in a `T`, or the work is cancelled.
    pub fn map_values<T: Integer, U: Default + Send, B>(
        &self,
        function: Function,
        progress: &Progress,
        map: impl Fn(&[T], &mut U) + Sync,
        mut visit: impl FnMut(&[T], &mut U) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let plan = self.plan(Task::Factor);
        if let Some(span) = plan.sieved {
            let flow = arith::map_values(
                function,
                span,
                progress,
                |_, values, result| map(values, result),
                |_, values, result| visit(values, result),
            );
            if let flow @ ControlFlow::Break(_) = flow.map_err(refusal)? {
                return Ok(flow);
            }
        }
        plan.values_singly(function, progress, map, visit)
    }

    /// As [`map_values`](Self::map_values), for the numbers with their prime factors.
    ///
    /// ```
    /// # use query::*;
    /// use std::ops::ControlFlow;
    ///
    /// let mut semiprimes = 0;
    /// let count = |numbers: &Factored, count: &mut usize| {
    ///     *count = (0..numbers.len()).filter(|&i| numbers.factors(i).map(|(_, e)| e).sum::<u32>() == 2).count();
    /// };
    /// let _ = Integers::range(..1_000_000).map_factors(&Progress::new(), count, |_, count| {
    ///     ControlFlow::<()>::Continue(semiprimes += *count)
    /// })?;
    /// assert_eq!(semiprimes, 210_035);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the work is cancelled.
    pub fn map_factors<U: Default + Send, B>(
        &self,
        progress: &Progress,
        map: impl Fn(&Factored, &mut U) + Sync,
        mut visit: impl FnMut(&Factored, &mut U) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let plan = self.plan(Task::Factor);
        if let Some(span) = plan.sieved
            && let flow @ ControlFlow::Break(_) =
                arith::map_factors(span, progress, &map, &mut visit)?
        {
            return Ok(flow);
        }
        let make = |numbers: &Numbers<'_>, (factored, result): &mut (Factored, U)| {
            *factored = numbers.short().collect();
            map(factored, result);
        };
        plan.singly(progress, make, |wave| {
            wave.iter_mut().try_for_each(|(factored, result)| visit(factored, result))
        })
    }

    /// The least prime above each of the numbers, proved; `None` where there is none below 2^128.
    ///
    /// # Errors
    ///
    /// If they would not fit in memory, or the work is cancelled.
    pub fn next_primes(&self, progress: &Progress) -> Result<Vec<Option<u128>>, Error> {
        self.each(factor::wide::next_prime, progress)
    }

    /// The largest prime below each of the numbers, proved; `None` where there is none.
    ///
    /// # Errors
    ///
    /// If they would not fit in memory, or the work is cancelled.
    pub fn prev_primes(&self, progress: &Progress) -> Result<Vec<Option<u128>>, Error> {
        self.each(factor::wide::prev_prime, progress)
    }

    /// How many numbers there are, or `u64::MAX` if they are more.
    pub(crate) fn len(&self) -> u64 {
        self.span
            .map_or(self.listed.len() as u64, |span| span.width().try_into().unwrap_or(u64::MAX))
    }

    pub(crate) fn plan(&self, task: Task) -> Plan<'_> {
        Plan::new(self.span, self.listed.slice(0..self.listed.len()), task)
    }

    fn each<T: Copy + Send>(
        &self,
        answer: fn(u128) -> T,
        progress: &Progress,
    ) -> Result<Vec<T>, Error> {
        let mut all = memory::try_with_capacity(self.len())?;
        let make = |numbers: &Numbers<'_>, answers: &mut Vec<T>| {
            *answers = numbers.short().map(answer).collect()
        };
        let keep = |wave: &mut [Vec<T>]| {
            wave.iter_mut().for_each(|answers| all.append(answers));
            ControlFlow::<()>::Continue(())
        };
        self.plan(Task::Search).singly(progress, make, keep).map(|_| all)
    }
}

impl Plan<'_> {
    /// [`Integers::map_values`] for the numbers that are not sieved.
    fn values_singly<T: Integer, U: Default + Send, B>(
        &self,
        function: Function,
        progress: &Progress,
        map: impl Fn(&[T], &mut U) + Sync,
        mut visit: impl FnMut(&[T], &mut U) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        type Output<T, U> = (Option<Result<Vec<T>, arith::Overflow>>, U);
        let make = |numbers: &Numbers<'_>, (values, result): &mut Output<T, U>| {
            if let Ok(values) =
                values.insert(numbers.short().map(|n| function.at(n).to()).collect())
            {
                map(values, result);
            }
        };
        let mut take =
            |(values, result): &mut Output<T, U>| match values.take().expect("it was made") {
                Ok(values) => visit(&values, result).map_break(Ok),
                Err(overflow) => ControlFlow::Break(Err(overflow)),
            };
        let flow = self.singly(progress, make, |wave| wave.iter_mut().try_for_each(&mut take))?;
        Ok(flow.break_value().transpose()?.map_or(ControlFlow::Continue(()), ControlFlow::Break))
    }
}

fn refusal(error: RangeError) -> Error {
    match error {
        RangeError::Overflow(overflow) => overflow.into(),
        RangeError::Cancelled(cancelled) => cancelled.into(),
        other => unreachable!("only numbers below 2^64 are sieved, but: {other}"),
    }
}
