//! How the work on each of many numbers is cut up and shared out.

use super::tasks::Task;
use crate::{error::Error, numbers::Numbers};
use std::ops::ControlFlow;
use support::span::{Span, WideSpan};
use support::{Progress, threads};

/// How a task is done on some numbers: first those that are sieved, and then the others one by one.
pub(crate) struct Plan<'a> {
    pub sieved: Option<Span>,
    span: Option<WideSpan>,
    pub listed: Numbers<'a>,
    part_len: usize,
    pub cycles: f64,
    /// Whether the work is not worth the pool.
    is_small: bool,
}

impl<'a> Plan<'a> {
    /// The plan for the numbers of `span`, or else for those that are `listed`.
    pub fn new(mut span: Option<WideSpan>, mut listed: Numbers<'a>, task: Task) -> Self {
        let ends = listed.short().next().zip(listed.short().next_back());
        if let Some((low, high)) = ends.filter(|_| {
            task == Task::Factor && listed.short().is_sorted_by(|a, b| a.checked_add(1) == Some(*b))
        }) {
            (span, listed) = (Some(WideSpan { low, high }), Numbers::default());
        }
        Self::as_given(span, listed, task)
    }

    /// The plan for a caller who does more with each number than the `task`. A short list is then better
    /// shared among threads, if there are more than two, than sieved by one.
    #[cfg(feature = "big")]
    pub fn for_long_answers(span: Option<WideSpan>, listed: Numbers<'a>, task: Task) -> Self {
        let plan = if listed.len() < 1 << 16 && threads::available() > 2 {
            Self::as_given(span, listed, task)
        } else {
            Self::new(span, listed, task)
        };
        Self { is_small: false, ..plan }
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
        Self {
            sieved,
            span,
            listed,
            part_len: task.part_len(highest),
            cycles,
            is_small: super::is_small(&[], cycles),
        }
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
        let is_small = count <= part_len as u64 || self.is_small;
        Ok(threads::in_order(
            if is_small { 0 } else { 16 },
            of_span.chain(of_list),
            progress,
            make,
            visit,
        )?)
    }
}
