//! The functions and the factors of a range: into a slice, or streamed in order.

use crate::factored::Factored;
use crate::function::Function;
use crate::sieve::rules::{self, Rule};
use crate::sieve::{Plan, Sieve, Slab, recall, write_factors};
use crate::value::{Integer, Overflow, Value};
use std::ops::{ControlFlow, RangeBounds};
use std::{marker::PhantomData, sync::Mutex};
use support::{Cancelled, Progress, span::Span, threads};

/// Why a range has no values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RangeError {
    /// A value does not fit the type that was asked for.
    #[error(transparent)]
    Overflow(#[from] Overflow),
    /// The slice has places for numbers beyond `u64`.
    #[error("the numbers would pass 2^64-1")]
    TooFar,
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Writes the values of `function` at `start`, `start` + 1 and so on into `values`.
///
/// # Errors
///
/// If a value does not fit in a `T`, the numbers pass 2^64 − 1, or the work is cancelled. The slice
/// is then partly written.
pub fn fill<T: Integer>(
    function: Function,
    start: u64,
    values: &mut [T],
    progress: &Progress,
) -> Result<(), RangeError> {
    support::begin(progress, values.len() as u64)?;
    let Some(steps) = values.len().checked_sub(1) else { return Ok(()) };
    let high = start.checked_add(steps as u64).ok_or(RangeError::TooFar)?;
    let (at_zero, values) = values.split_at_mut(usize::from(start == 0));
    at_zero.fill(T::default());
    if let Some(span) = Span::of(start.max(1)..=high) {
        let holds = |value: Value| value.to::<T>().is_ok();
        let holds_all = holds(Value::of_unsigned(function.bound(high.into())))
            && (function != Function::Mobius || holds(Value::of_signed(-1)));
        let plan = match span.low == 1 && holds_all {
            true => Plan::recalling(high, size_of::<T>()),
            false => Plan::new(span),
        };
        fill_by(plan.on_the_pool(), function, values, progress)?;
    }
    support::finish(progress);
    Ok(())
}

pub(crate) fn fill_by<T: Integer>(
    plan: Plan,
    function: Function,
    values: &mut [T],
    progress: &Progress,
) -> Result<(), RangeError> {
    let workers = Workers::new(|| value_writer(function, plan.span.high));
    for span in plan.slabs() {
        let slab = Slab::new(plan, span, || support::advance(progress, 0))?;
        let (before, rest) = values.split_at_mut((span.low - plan.span.low) as usize);
        let of_slab = &mut rest[..span.width() as usize];
        let from_one = (plan.recalls && span.low > 1).then_some(&*before);
        let mut pieces: Vec<_> =
            of_slab.chunks_mut(plan.piece_width as usize).map(|piece| (piece, Ok(()))).collect();
        threads::for_each(plan.threads > 1, &mut pieces, |place, (piece, outcome)| {
            if slab.report(place, progress).is_ok() {
                *outcome = workers.with(|write| write(&slab, place, from_one, piece));
            }
        });
        pieces.into_iter().try_for_each(|(_, outcome)| outcome)?;
        support::advance(progress, 0)?;
    }
    Ok(())
}

/// Goes through the values of `function` on `range` in order, some at a time and in bounded memory,
/// until `visit` breaks.
///
/// Each slice, with its first number, goes through `map` on the pool. `visit` then gets both on this
/// thread, with the result that `map` wrote. Results are used again to save allocations, so `map`
/// must clear or overwrite what it finds.
///
/// ```
/// # use arith::*;
/// use std::ops::ControlFlow;
///
/// let mut mertens = 0;
/// let add_up = |_, values: &[i64], sum: &mut i64| *sum = values.iter().sum();
/// let _ = map_values(Function::Mobius, ..=1_000_000, &Progress::new(), add_up, |_, _, sum| {
///     ControlFlow::<()>::Continue(mertens += *sum)
/// })?;
/// assert_eq!(mertens, 212);
/// # Ok::<(), RangeError>(())
/// ```
///
/// # Errors
///
/// If a value does not fit in a `T`, or the work is cancelled.
pub fn map_values<T: Integer, U: Default + Send, B>(
    function: Function,
    range: impl RangeBounds<u64>,
    progress: &Progress,
    map: impl Fn(u64, &[T], &mut U) + Sync,
    mut visit: impl FnMut(u64, &[T], &mut U) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, RangeError> {
    let span = Span::of(range);
    let workers = Workers::new(|| value_writer(function, span.map_or(0, |span| span.high)));
    let make =
        |piece: Option<(&Slab, usize)>,
         (first, values, overflow, result): &mut (u64, Vec<T>, Option<Overflow>, U)| {
            let span = piece.map_or(Span { low: 0, high: 0 }, |(slab, place)| slab.piece(place));
            values.resize(span.width() as usize, T::default());
            *first = span.low;
            *overflow = piece.and_then(|(slab, place)| {
                workers.with(|write| write(slab, place, None, values)).err()
            });
            if overflow.is_none() {
                map(*first, values, result);
            }
        };
    let plan = |span| Plan::new(span).on_the_pool();
    let flow =
        stream(span, plan, progress, make, |(first, values, overflow, result)| match *overflow {
            Some(overflow) => ControlFlow::Break(Err(overflow)),
            None => visit(*first, values, result).map_break(Ok),
        })?;
    Ok(flow.break_value().transpose()?.map_or(ControlFlow::Continue(()), ControlFlow::Break))
}

/// As [`map_values`], for the prime factors of each number of `range`.
///
/// ```
/// # use arith::*;
/// use std::ops::ControlFlow;
///
/// // The first of four consecutive numbers that each have four different primes.
/// let mut run = 0;
/// let found = map_factors(.., &Progress::new(), |_, ()| {}, |numbers, ()| {
///     (0..numbers.len()).try_for_each(|place| {
///         run = if numbers.factors(place).count() == 4 { run + 1 } else { 0 };
///         if run == 4 { ControlFlow::Break(numbers.number(place) - 3) } else { ControlFlow::Continue(()) }
///     })
/// })?;
/// assert_eq!(found, ControlFlow::Break(134_043));
/// # Ok::<(), Cancelled>(())
/// ```
///
/// # Errors
///
/// If the work is cancelled.
pub fn map_factors<U: Default + Send, B>(
    range: impl RangeBounds<u64>,
    progress: &Progress,
    map: impl Fn(&Factored, &mut U) + Sync,
    visit: impl FnMut(&Factored, &mut U) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    map_factors_by(Span::of(range), |span| Plan::new(span).on_the_pool(), progress, map, visit)
}

pub(crate) fn map_factors_by<U: Default + Send, B>(
    span: Option<Span>,
    plan: impl FnOnce(Span) -> Plan,
    progress: &Progress,
    map: impl Fn(&Factored, &mut U) + Sync,
    mut visit: impl FnMut(&Factored, &mut U) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    let workers = Workers::new(Default::default);
    let make = |piece: Option<(&Slab, usize)>, (factored, result): &mut (Factored, U)| {
        match piece {
            Some((slab, place)) => {
                workers.with(|worker| write_factors(worker, slab, place, factored))
            }
            None => factored.ends.push(0),
        }
        map(factored, result);
    };
    stream(span, plan, progress, make, |(factored, result)| visit(factored, result))
}

/// Has the pool `make` an output for each piece of `span`, while this thread `visit`s them in order.
/// The number 0 is in no piece. For it, `make` gets `None` and a fresh output.
fn stream<Output: Default + Send, B>(
    span: Option<Span>,
    plan: impl FnOnce(Span) -> Plan,
    progress: &Progress,
    make: impl Fn(Option<(&Slab, usize)>, &mut Output) + Sync,
    mut visit: impl FnMut(&mut Output) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    support::begin(progress, span.map_or(0, Span::width))?;
    let mut flow = ControlFlow::Continue(());
    if span.is_some_and(|span| span.low == 0) {
        let mut output = Output::default();
        make(None, &mut output);
        flow = visit(&mut output);
    }
    if let Some(plan) = span.and_then(|span| span.above(0)).filter(|_| flow.is_continue()).map(plan)
    {
        let (mut slabs, mut held, mut done) = (plan.slabs(), None::<Slab>, 0);
        let make_wave = |wave: &mut Vec<Output>, stop: &Progress| {
            let go_on = || support::advance(progress, 0).and(support::advance(stop, 0));
            go_on().ok()?;
            // A slab that is used up is dropped before the next is made.
            held.take_if(|slab| done == slab.piece_count());
            if held.is_none() {
                (held, done) = (Slab::new(plan, slabs.next()?, go_on).ok(), 0);
            }
            let slab = held.as_ref()?;
            let most = if plan.threads > 1 { 2 * plan.threads } else { 1 };
            wave.resize_with(most.min(slab.piece_count() - done), Output::default);
            threads::for_each(plan.threads > 1, wave, |place, output| {
                make(Some((slab, done + place)), output);
                _ = slab.report(done + place, progress);
            });
            done += wave.len();
            Some(plan.threads > 1)
        };
        flow = threads::in_waves(make_wave, |wave| wave.iter_mut().try_for_each(&mut visit));
    }
    if flow.is_continue() {
        support::advance(progress, 0)?;
        support::finish(progress);
    }
    Ok(flow)
}

/// The buffers of the threads, which serve piece after piece.
struct Workers<Worker, Make> {
    idle: Mutex<Vec<Worker>>,
    make: Make,
}

impl<Worker, Make: Fn() -> Worker> Workers<Worker, Make> {
    fn new(make: Make) -> Self {
        Self { idle: Mutex::default(), make }
    }

    fn with<R>(&self, work: impl FnOnce(&mut Worker) -> R) -> R {
        let idle = || self.idle.lock().expect("no holder panics");
        let taken = idle().pop();
        let mut worker = taken.unwrap_or_else(&self.make);
        let result = work(&mut worker);
        idle().push(worker);
        result
    }
}

/// Writes the values of a slab's piece into a slice of the piece's length. It may be given the values
/// from 1 to at least half the piece's end, from which its own follow.
type ValueWriter<T> =
    Box<dyn FnMut(&Slab, usize, Option<&[T]>, &mut [T]) -> Result<(), Overflow> + Send>;

/// The writer of `function` for numbers up to `high`.
fn value_writer<T: Integer>(function: Function, high: u64) -> ValueWriter<T> {
    struct Writer<T>(PhantomData<T>);
    impl<T: Integer> rules::WithRule for Writer<T> {
        type Output = ValueWriter<T>;

        fn with<R: Rule<Value: Into<i128> + TryFrom<i128>> + 'static>() -> ValueWriter<T> {
            writer_by::<R, T>()
        }
    }
    if high <= u32::MAX.into() {
        rules::of::<u32, Writer<T>>(function)
    } else {
        rules::of::<u64, Writer<T>>(function)
    }
}

fn writer_by<R, T: Integer>() -> ValueWriter<T>
where
    R: Rule<Value: Into<i128> + TryFrom<i128>> + 'static,
{
    let (mut sieve, mut rule) = (Sieve::<R>::default(), R::default());
    Box::new(move |slab, place, from_one, slots| {
        if let Some(from_one) = from_one {
            recall::piece(&mut rule, slab, place, from_one, slots);
            return Ok(());
        }
        sieve.piece(&mut rule, slab, place).zip(slots).try_for_each(|(value, slot)| {
            Value::of_signed(value.into()).to().map(|value| *slot = value)
        })
    })
}
