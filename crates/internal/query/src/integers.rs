//! Questions about every number of a range or a list, and not only its primes.

use crate::{answer::Estimate, error::Error, route};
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
#[derive(Clone, Debug)]
#[must_use = "nothing is computed until an answer is asked for"]
pub struct Integers {
    /// The numbers are those of `span`, or else those that are `listed`.
    span: Option<WideSpan>,
    listed: Vec<u128>,
}

impl Integers {
    /// Every number of `range`.
    pub fn range(range: impl RangeBounds<u128>) -> Self {
        Self { span: WideSpan::of(range), listed: Vec::new() }
    }

    /// These `numbers`, in this order. They may repeat.
    pub fn listed(numbers: impl Into<Vec<u128>>) -> Self {
        let listed = numbers.into();
        match listed[..] {
            [first, .., last] if listed.is_sorted_by(|a, b| a.checked_add(1) == Some(*b)) => {
                Self::range(first..=last)
            }
            _ => Self { span: None, listed },
        }
    }

    /// About how long any of the answers takes. It leaves out the memory of the answer itself.
    pub fn estimate(&self) -> Estimate {
        /// The most cycles that a number above 2^64 takes, on average.
        const WIDE_CYCLES: f64 = 1e6;
        let singly = |span: WideSpan| {
            let wide = span.wide_part().map_or(0.0, |wide| WIDE_CYCLES * wide.width() as f64);
            span.narrow_part().map_or(0.0, arith::factoring_cycles) + wide
        };
        let (sieved, rest) = self.route();
        let listed =
            self.listed.iter().max().map_or(0.0, |&n| singly(WideSpan { low: n, high: n }));
        Estimate::of_cycles(
            sieved.map_or(0.0, arith::sieving_cycles)
                + rest.map_or(0.0, singly)
                + listed * self.listed.len() as f64,
        )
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
        let (sieved, rest) = Self::range(support::span::bounds(span)).route();
        let (of_sieved, mut of_rest) =
            slots[..len].split_at_mut(sieved.map_or(0, Span::width) as usize);
        arith::fill(function, sieved.map_or(0, |span| span.low), of_sieved, progress)
            .map_err(refusal)?;
        let copy = |values: &[T], (): &mut ()| {
            of_rest
                .split_off_mut(..values.len())
                .expect("one for each number")
                .copy_from_slice(values);
            ControlFlow::<()>::Continue(())
        };
        let listed = &self.listed[..len.min(self.listed.len())];
        self.values_singly(function, rest, listed, progress, |_, ()| {}, copy).map(|_| len)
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
        let (sieved, rest) = self.route();
        if let Some(span) = sieved {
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
        self.values_singly(function, rest, &self.listed, progress, map, visit)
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
        let (sieved, rest) = self.route();
        if let Some(span) = sieved
            && let flow @ ControlFlow::Break(_) =
                arith::map_factors(span, progress, &map, &mut visit)?
        {
            return Ok(flow);
        }
        let make = |numbers: &[u128], (factored, result): &mut (Factored, U)| {
            *factored = numbers.iter().copied().collect();
            map(factored, result);
        };
        self.singly(rest, &self.listed, progress, make, |(factored, result)| {
            visit(factored, result)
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
    fn len(&self) -> u64 {
        self.span
            .map_or(self.listed.len() as u64, |span| span.width().try_into().unwrap_or(u64::MAX))
    }

    /// The start of the range that is sieved, and the rest of it.
    fn route(&self) -> (Option<Span>, Option<WideSpan>) {
        let sieved = self.span.and_then(route::sieved_for_factors);
        (sieved, sieved.map_or(self.span, |sieved| self.span?.above(sieved.high.into())))
    }

    fn each<T: Copy + Send>(
        &self,
        answer: fn(u128) -> T,
        progress: &Progress,
    ) -> Result<Vec<T>, Error> {
        let mut all = memory::try_with_capacity(self.len())?;
        let make = |numbers: &[u128], answers: &mut Vec<T>| {
            *answers = numbers.iter().map(|&n| answer(n)).collect()
        };
        let keep = |answers: &mut Vec<T>| {
            all.append(answers);
            ControlFlow::<()>::Continue(())
        };
        self.singly(self.span, &self.listed, progress, make, keep).map(|_| all)
    }

    /// [`map_values`](Self::map_values) for the numbers of `span` or else those `listed`, one by one.
    fn values_singly<T: Integer, U: Default + Send, B>(
        &self,
        function: Function,
        span: Option<WideSpan>,
        listed: &[u128],
        progress: &Progress,
        map: impl Fn(&[T], &mut U) + Sync,
        mut visit: impl FnMut(&[T], &mut U) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        type Output<T, U> = (Option<Result<Vec<T>, arith::Overflow>>, U);
        let make = |numbers: &[u128], (values, result): &mut Output<T, U>| {
            if let Ok(values) =
                values.insert(numbers.iter().map(|&n| function.at(n).to()).collect())
            {
                map(values, result);
            }
        };
        let flow = self.singly(span, listed, progress, make, |(values, result)| {
            match values.take().expect("it was made") {
                Ok(values) => visit(&values, result).map_break(Ok),
                Err(overflow) => ControlFlow::Break(Err(overflow)),
            }
        })?;
        Ok(flow.break_value().transpose()?.map_or(ControlFlow::Continue(()), ControlFlow::Break))
    }

    /// Has the pool `make` an output for each few numbers of `span`, or else of those `listed`, while
    /// this thread `visit`s the outputs in order.
    fn singly<Output: Default + Send, B>(
        &self,
        span: Option<WideSpan>,
        listed: &[u128],
        progress: &Progress,
        make: impl Fn(&[u128], &mut Output) + Sync,
        mut visit: impl FnMut(&mut Output) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        /// The numbers in a task, and in one that has numbers which may take a millisecond each.
        const TASK: usize = 256;
        const WIDE_TASK: usize = 16;
        let count =
            span.map_or(listed.len() as u64, |span| span.width().try_into().unwrap_or(u64::MAX));
        if count == 0 {
            return Ok(support::advance(progress, 0).map(ControlFlow::Continue)?);
        }
        support::begin(progress, count)?;
        let highest = span.map(|span| span.high).or(listed.iter().copied().max());
        let task_len = if highest > Some(u64::MAX.into()) { WIDE_TASK } else { TASK };
        let spread = count > task_len as u64 && !self.estimate().is_small();
        let tasks = if spread { 8 * threads::available() } else { 1 };
        let mut numbers =
            span.into_iter().flat_map(|span| span.low..=span.high).chain(listed.iter().copied());
        let make_wave = |wave: &mut Vec<Output>, stop: &Progress| {
            let taken: Vec<u128> = numbers.by_ref().take(tasks * task_len).collect();
            wave.resize_with(taken.len().div_ceil(task_len), Output::default);
            threads::for_each(spread, wave, |task, output| {
                make(taken.chunks(task_len).nth(task).expect("one for each output"), output);
            });
            support::advance(progress, taken.len() as u64).and(support::advance(stop, 0)).ok()?;
            (!taken.is_empty()).then_some(spread)
        };
        let flow = threads::in_waves(make_wave, |wave| wave.iter_mut().try_for_each(&mut visit));
        if flow.is_continue() {
            support::advance(progress, 0)?;
        }
        Ok(flow)
    }
}

fn refusal(error: RangeError) -> Error {
    match error {
        RangeError::Overflow(overflow) => overflow.into(),
        RangeError::Cancelled(cancelled) => cancelled.into(),
        other => unreachable!("only numbers below 2^64 are sieved, but: {other}"),
    }
}
