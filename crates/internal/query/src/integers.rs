//! Questions about every number of a range or a list, and not only its primes.

use crate::{answer::Estimate, error::Error, numbers::Numbers, route::Task};
use arith::{Factored, Function, Integer, RangeError};
use std::ops::{ControlFlow, RangeBounds};
use support::span::{Span, WideSpan};
use support::{Progress, memory, threads};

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
        Estimate::of_cycles(self.route(Task::Factor).cycles)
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
        let route =
            Route::new(span, self.listed.slice(0..len.min(self.listed.len())), Task::Factor);
        let (of_sieved, mut of_rest) =
            slots[..len].split_at_mut(route.sieved.map_or(0, Span::width) as usize);
        arith::fill(function, route.sieved.map_or(0, |span| span.low), of_sieved, progress)
            .map_err(refusal)?;
        let copy = |values: &[T], (): &mut ()| {
            of_rest
                .split_off_mut(..values.len())
                .expect("one for each number")
                .copy_from_slice(values);
            ControlFlow::<()>::Continue(())
        };
        route.values_singly(function, progress, |_, ()| {}, copy).map(|_| len)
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
        let route = self.route(Task::Factor);
        if let Some(span) = route.sieved {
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
        route.values_singly(function, progress, map, visit)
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
        let route = self.route(Task::Factor);
        if let Some(span) = route.sieved
            && let flow @ ControlFlow::Break(_) =
                arith::map_factors(span, progress, &map, &mut visit)?
        {
            return Ok(flow);
        }
        let make = |numbers: &Numbers<'_>, (factored, result): &mut (Factored, U)| {
            *factored = numbers.short().collect();
            map(factored, result);
        };
        route.singly(progress, make, |wave| {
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

    pub(crate) fn route(&self, task: Task) -> Route<'_> {
        Route::new(self.span, self.listed.slice(0..self.listed.len()), task)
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
        self.route(Task::Search).singly(progress, make, keep).map(|_| all)
    }
}

/// How a task is done on some numbers: first those that are sieved, and then the others one by one.
pub(crate) struct Route<'a> {
    pub sieved: Option<Span>,
    span: Option<WideSpan>,
    pub listed: Numbers<'a>,
    part_len: usize,
    pub cycles: f64,
}

impl<'a> Route<'a> {
    /// The route for the numbers of `span`, or else for those that are `listed`.
    pub fn new(mut span: Option<WideSpan>, mut listed: Numbers<'a>, task: Task) -> Self {
        let ends = listed.short().next().zip(listed.short().next_back());
        if let Some((low, high)) = ends.filter(|_| {
            task == Task::Factor && listed.short().is_sorted_by(|a, b| a.checked_add(1) == Some(*b))
        }) {
            (span, listed) = (Some(WideSpan { low, high }), Numbers::default());
        }
        Self::as_given(span, listed, task)
    }

    /// The route for a caller who does more with each number than the `task`. A short list is then better
    /// shared among threads than sieved by one.
    #[cfg(feature = "big")]
    pub fn for_long_answers(span: Option<WideSpan>, listed: Numbers<'a>, task: Task) -> Self {
        let route = if listed.len() < 1 << 16 {
            Self::as_given(span, listed, task)
        } else {
            Self::new(span, listed, task)
        };
        Self { cycles: f64::INFINITY, ..route }
    }

    fn as_given(span: Option<WideSpan>, listed: Numbers<'a>, task: Task) -> Self {
        let sieved = span.and_then(|span| task.sieved(span));
        let span = sieved.map_or(span, |sieved| span?.above(sieved.high.into()));
        // Only its size matters, and this takes less time than the largest number.
        let (narrow, wide) = listed.slices();
        let highest = span.map_or(
            wide.iter().fold(narrow.iter().fold(0, |all, n| all | n).into(), |all, n| all | n),
            |span| span.high,
        );
        let count = span.map_or(listed.len() as f64, |span| span.width() as f64);
        let cycles = sieved.map_or(0.0, arith::sieving_cycles) + count * task.cycles(highest);
        Self { sieved, span, listed, part_len: task.part_len(highest), cycles }
    }

    /// Has the pool `make` an output for each few of the numbers that are not sieved, while this thread
    /// `visit`s the outputs in order.
    pub fn singly<Output: Default + Send, B>(
        &self,
        progress: &Progress,
        make: impl Fn(&Numbers<'_>, &mut Output) + Sync,
        visit: impl FnMut(&mut [Output]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let (len, part_len) = (self.listed.len(), self.part_len);
        let count =
            self.span.map_or(len as u64, |span| span.width().try_into().unwrap_or(u64::MAX));
        if count == 0 {
            return Ok(support::advance(progress, 0).map(ControlFlow::Continue)?);
        }
        support::begin(progress, count)?;
        let rests =
            std::iter::successors(self.span, |rest| rest.above(rest.first(part_len as u128).high));
        let of_span =
            rests.map(|rest| Numbers::Wide((rest.low..=rest.high).take(part_len).collect()));
        let of_list = (0..len)
            .step_by(part_len)
            .map(|start| self.listed.slice(start..len.min(start + part_len)));
        let make = |numbers: &Numbers<'_>, output: &mut Output, _: &(dyn Fn() -> _ + Sync)| {
            make(numbers, output);
            _ = support::advance(progress, numbers.len() as u64);
        };
        let is_small = count <= part_len as u64 || Estimate::of_cycles(self.cycles).is_small();
        Ok(threads::in_order(
            if is_small { 0 } else { 16 },
            of_span.chain(of_list),
            progress,
            make,
            visit,
        )?)
    }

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
