//! Questions about every number of a range or a list, at any size.

use super::part::Part;
use crate::functions::batch::is_prime_batch;
use crate::route::{Pace, Plan, Task};
use crate::{answer::Estimate, error::Error, numbers::Numbers};
use ::big::Natural;
use arith::{Factored, Function, Integer};
use std::borrow::Cow::Owned;
use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;
use support::{OutOfMemory, Progress, memory, span::WideSpan};

/// [`Integers`](crate::Integers) of up to 262,144 bits. Each number goes to the code for its size, and
/// those of one size are worked on together.
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is computed until an answer is asked for"]
pub struct Integers {
    /// All the numbers if they are listed, and otherwise those below 2^128.
    first: crate::Integers,
    /// The rest of a range.
    far: Option<RangeInclusive<Natural>>,
    timeout: Option<Duration>,
}

impl Integers {
    /// Every number of `range`.
    pub fn range(range: RangeInclusive<Natural>) -> Self {
        let (low, high) = range.into_inner();
        let span =
            low.to_u128().and_then(|low| WideSpan::of(low..=high.to_u128().unwrap_or(u128::MAX)));
        let far = Natural::from(u128::MAX).checked_add(1).map(|least| low.max(least)..=high);
        Self {
            first: crate::Integers { span, ..Default::default() },
            far: far.filter(|far| !far.is_empty()),
            timeout: None,
        }
    }

    /// These `words`, in this order. More numbers of any size may be [pushed](Self::push) after them.
    pub fn listed(words: Vec<u64>) -> Self {
        Self {
            first: crate::Integers { span: None, listed: Numbers::Narrow(words.into()) },
            ..Self::default()
        }
    }

    /// With a `timeout`, each number is factored until that is done or this time has passed, in place of the default
    /// effort. `Duration::MAX` never gives up. A number below 2^128 is always finished.
    ///
    /// ```
    /// # use query::{Error, big::*};
    /// # use {::big::Natural, arith::Function, std::time::Duration, support::Progress};
    /// let fermat = Natural::power(2, 1_024)?.checked_add(1).unwrap();
    /// let numbers = Integers::range(fermat.clone()..=fermat).timeout(Some(Duration::from_millis(20)));
    /// assert!(matches!(numbers.values::<u8>(Function::Omega, &Progress::new()), Err(Error::Unfinished(_))));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn timeout(self, timeout: Option<Duration>) -> Self {
        Self { timeout, ..self }
    }

    /// Appends `n`. A range is written out first.
    ///
    /// # Errors
    ///
    /// If the list no longer fits in memory.
    #[inline(always)]
    pub fn push(&mut self, n: Natural) -> Result<(), OutOfMemory> {
        let short = n.to_u128();
        match (&mut self.first.listed, short, short.and_then(|n| u64::try_from(n).ok())) {
            (Numbers::Narrow(Owned(list)), _, Some(word)) if list.len() < list.capacity() => {
                list.push(word)
            }
            (Numbers::Wide(Owned(list)), Some(short), _) if list.len() < list.capacity() => {
                list.push(short)
            }
            (Numbers::Large(Owned(list)), ..) if list.len() < list.capacity() => list.push(n),
            _ => return self.push_in_more_room(n),
        }
        Ok(())
    }

    #[cold]
    fn push_in_more_room(&mut self, n: Natural) -> Result<(), OutOfMemory> {
        self.append(&Numbers::of_naturals(vec![n]))?;
        let more = self.first.listed.len().clamp(1 << 4, 1 << 13);
        self.first.listed.make_room(more as u64, &mut memory::Claim::default())
    }

    /// Appends the numbers of `other`.
    ///
    /// # Errors
    ///
    /// As for [`push`](Self::push).
    pub fn extend(&mut self, other: &Self) -> Result<(), OutOfMemory> {
        self.append(&other.written_out()?)
    }

    fn append(&mut self, more: &Numbers<'_>) -> Result<(), OutOfMemory> {
        if self.first.span.is_some() || self.far.is_some() {
            let listed = Numbers::of_naturals(self.written_out()?.naturals().collect());
            (self.first, self.far) = (crate::Integers { span: None, listed }, None);
        }
        self.first.listed.append(more, &mut memory::Claim::default())
    }

    /// All the numbers as a list.
    fn written_out(&self) -> Result<Numbers<'_>, OutOfMemory> {
        if self.first.span.is_none() && self.far.is_none() {
            return Ok(self.first.listed.slice(0..self.first.listed.len()));
        }
        let mut all = memory::try_with_capacity(self.len())?;
        all.extend(self.short_range().map(Natural::from).chain(self.far_numbers()));
        Ok(Numbers::of_naturals(all))
    }

    /// The numbers of the range that are below 2^128.
    fn short_range(&self) -> impl Iterator<Item = u128> {
        self.first.span.into_iter().flat_map(|span| span.low..=span.high)
    }

    fn far_numbers(&self) -> impl Iterator<Item = Natural> {
        let next = |n: &Natural| {
            n.checked_add(1).filter(|next| self.far.as_ref().is_some_and(|far| far.contains(next)))
        };
        std::iter::successors(self.far.as_ref().map(|far| far.start().clone()), next)
    }

    /// How many numbers there are, or `u64::MAX` if they are more.
    pub fn len(&self) -> u64 {
        let far = self
            .far
            .as_ref()
            .map_or(Some(0), |far| (&*far.end().big() - &*far.start().big() + 1u8).try_into().ok());
        self.first.len().saturating_add(far.unwrap_or(u64::MAX))
    }

    /// Whether there are no numbers.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The numbers, if all are below 2^128.
    ///
    /// # Errors
    ///
    /// If not, with `what` as the answers that end there; and if they would not fit in memory.
    pub fn to_u128(&self, what: &'static str) -> Result<Vec<u128>, Error> {
        if self.has_large() {
            return Err(Error::EndsAt2To128(what));
        }
        let mut all = memory::try_with_capacity(self.len())?;
        all.extend(self.short_range().chain(self.first.listed.short()));
        Ok(all)
    }

    /// Whether any number is 2^128 or more. Only such a one can be left unfinished.
    pub fn has_large(&self) -> bool {
        self.far.is_some() || !self.first.listed.large().is_empty()
    }

    /// A number that no value of `function` at these numbers passes, or else one of at least 2^128 − 1.
    pub fn bound(&self, function: Function) -> Natural {
        let short =
            self.first.span.map_or_else(|| self.first.listed.short().max(), |span| Some(span.high));
        let large = self
            .first
            .listed
            .large()
            .iter()
            .chain(self.far.as_ref().map(RangeInclusive::end))
            .max();
        match (large, function.bound(u128::MAX)) {
            (None, _) => function.bound(short.unwrap_or(0)).into(),
            (_, most @ ..=1) => most.into(),
            // Such a function counts primes, and so grows no faster than its number's length.
            (Some(n), ..=128) => u128::from(n.bits()).into(),
            (Some(n), _) => n.clone(),
        }
    }

    /// About how long it takes to do `task` on all the numbers. From 2^128 on that is unknown, and infinite here.
    pub fn estimate(&self, task: Task) -> Estimate {
        Estimate::of_cycles(if self.has_large() {
            f64::INFINITY
        } else {
            self.first.plan(task).cycles
        })
    }

    /// The pace of that.
    pub fn pace(&self, task: Task) -> Pace {
        match self.first.listed.naturals().next() {
            Some(n) if self.len() == 1 => task.pace(n.bits()),
            _ => self.estimate(task).pace(),
        }
    }

    /// The value of `function` at each of the numbers.
    ///
    /// # Errors
    ///
    /// If they would not fit in memory, a value does not fit in a `T`, a number cannot be factored, or the
    /// work is cancelled.
    pub fn values<T: Integer>(
        &self,
        function: Function,
        progress: &Progress,
    ) -> Result<Vec<T>, Error> {
        if !self.has_large() {
            return self.first.values(function, progress);
        }
        let does_not_fit = Error::DoesNotFit { bits: 8 * size_of::<T>() as u32 };
        self.each(Task::Factor, progress, |part, place| {
            part.value(place, function)?.to().ok_or(does_not_fit.clone())
        })
    }

    /// Whether each of the numbers is prime, as [`Verdict::is_prime`](super::Verdict::is_prime) says.
    ///
    /// # Errors
    ///
    /// If the answers would not fit in memory, or the work is cancelled.
    pub fn are_prime(&self, progress: &Progress) -> Result<Vec<bool>, Error> {
        if let (Numbers::Narrow(words), 1) = (&self.first.listed, support::threads::available())
            && (1..=1 << 16).contains(&words.len())
        {
            // One thread soon ends so few, and then the parts would cost more than the lookups.
            let mut all = vec![false; words.len()];
            is_prime_batch(words).enumerate().for_each(|(place, is_prime)| all[place] = is_prime);
            return Ok(support::advance(progress, 0).map(|()| all)?);
        }
        self.joined(Task::Test, progress, |part| {
            let mut all = vec![false; part.len()];
            part.for_each_verdict(|place, verdict| all[place] = verdict.is_prime()).map(|()| all)
        })
    }

    /// What `answer` gives for each number, which it gets as a part and a place in that. It does `task`.
    ///
    /// # Errors
    ///
    /// The first of `answer`, or as for [`are_prime`](Self::are_prime).
    pub fn each<T: Send>(
        &self,
        task: Task,
        progress: &Progress,
        answer: impl Fn(&Part<'_>, usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        self.joined(task, progress, |part| {
            (0..part.len()).map(|place| answer(part, place)).collect()
        })
    }

    /// What `answer` gives for each of the parts that suit `task`, in order.
    ///
    /// # Errors
    ///
    /// As for [`each`](Self::each).
    pub fn by_parts<T: Send>(
        &self,
        task: Task,
        progress: &Progress,
        answer: impl Fn(&Part<'_>) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let mut all = Vec::new();
        self.try_parts(task, progress, answer, |some| all.push(some)).map(|()| all)
    }

    fn joined<T: Send>(
        &self,
        task: Task,
        progress: &Progress,
        answers: impl Fn(&Part<'_>) -> Result<Vec<T>, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let mut all = memory::try_with_capacity(self.len())?;
        self.try_parts(task, progress, answers, |some| all.extend(some)).map(|()| all)
    }

    fn try_parts<T: Send>(
        &self,
        task: Task,
        progress: &Progress,
        answer: impl Fn(&Part<'_>) -> Result<T, Error> + Sync,
        mut keep: impl FnMut(T),
    ) -> Result<(), Error> {
        let visit = |wave: &mut [Option<Result<T, Error>>]| {
            let kept =
                wave.iter_mut().filter_map(Option::take).try_for_each(|some| some.map(&mut keep));
            kept.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        let flow =
            self.map_parts(task, progress, |part, some| *some = Some(answer(part)), visit)?;
        flow.break_value().map_or(Ok(()), Err)
    }

    /// Goes through the numbers in order and in bounded memory, in the parts that suit `task`.
    ///
    /// Each part goes through `map`, on the pool unless its numbers are so large that the work on them uses
    /// that. `visit` then gets the values that `map` wrote, some at a time, until it breaks. Values are used
    /// again, so `map` must overwrite what it finds.
    ///
    /// # Errors
    ///
    /// If the work is cancelled.
    pub fn map_parts<U: Default + Send, B>(
        &self,
        task: Task,
        progress: &Progress,
        map: impl Fn(&Part<'_>, &mut U) + Sync,
        mut visit: impl FnMut(&mut [U]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        let (listed, timeout) = (&self.first.listed, self.timeout);
        let mut along = |plan: Plan<'_>| -> Result<ControlFlow<B>, Error> {
            if let Some(span) = plan.sieved {
                let map = |factored: &Factored, value: &mut U| {
                    map(
                        &Part {
                            numbers: Numbers::default(),
                            factored: Some(factored),
                            timeout,
                            progress,
                        },
                        value,
                    )
                };
                if let flow @ ControlFlow::Break(_) =
                    arith::map_factors(span, progress, map, |_, value| {
                        visit(std::slice::from_mut(value))
                    })?
                {
                    return Ok(flow);
                }
            }
            let map = |numbers: &Numbers<'_>, value: &mut U| {
                map(
                    &Part {
                        numbers: numbers.slice(0..numbers.len()),
                        factored: None,
                        timeout,
                        progress,
                    },
                    value,
                )
            };
            if matches!(plan.listed, Numbers::Large(_)) {
                let mut value = U::default();
                map(&plan.listed, &mut value);
                return Ok(support::advance(progress, 0)
                    .map(|()| visit(std::slice::from_mut(&mut value)))?);
            }
            plan.singly(progress, map, &mut visit)
        };
        // Large numbers are tested together, and otherwise worked on one by one.
        let runs = listed
            .large()
            .chunk_by(|a, b| task == Task::Test || a.bits().max(b.bits()) <= u128::BITS);
        let runs = runs
            .flat_map(|run| {
                run.chunks(if task == Task::Test { task.part_len(u128::MAX) } else { 1 << 16 })
            })
            .map(<[Natural]>::to_vec);
        let far = self.far_numbers().map(|n| vec![n]);
        let short = listed
            .large()
            .is_empty()
            .then(|| Plan::for_long_answers(self.first.span, listed.slice(0..listed.len()), task));
        for plan in short.into_iter().chain(
            runs.chain(far)
                .map(|run| Plan::for_long_answers(None, Numbers::of_naturals(run), task)),
        ) {
            if let flow @ ControlFlow::Break(_) = along(plan)? {
                return Ok(flow);
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
