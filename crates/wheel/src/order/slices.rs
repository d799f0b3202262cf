//! Ascending slices of primes, made on all threads and delivered in order.
//!
//! Work goes in rounds. While the caller's thread takes one round's results, the pool makes the
//! next, and then waits: a slow reader holds the sieve back.

use super::{slab::Slab, slabs::Slabs};
use crate::kernels::bits::Lines;
use crate::mark::Marker;
use crate::{Cancelled, Pattern, Progress};
use std::collections::VecDeque;
use std::ops::{ControlFlow, Range, RangeBounds};
use support::{span::Span, threads};

/// Pieces for each thread in a round: fewer waits, against more results held.
const PIECES_PER_THREAD: usize = 16;

/// A slab's 48 strands keep about this many threads busy; more threads get more slabs at once.
const THREADS_PER_SLAB: usize = 8;

/// Only slabs whose strands are at most this long are held several at a time.
const SHORT_STRAND: usize = 128 << 10;

/// Calls `visit` on this thread with the primes of `range`, in ascending slices, until it breaks.
///
/// The rayon pool sieves ahead by a bounded amount. No slice is empty.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut sum = 0;
/// let _ = wheel::for_each_slice(..2_000_000, |primes| {
///     sum += primes.iter().sum::<u64>();
///     ControlFlow::<()>::Continue(())
/// });
/// assert_eq!(sum, 142_913_828_922);
/// ```
pub fn for_each_slice<B>(
    range: impl RangeBounds<u64>,
    mut visit: impl FnMut(&[u64]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    pipeline(Span::of(range), None, |_, (): &mut ()| {}, |primes, ()| visit(primes))
}

/// As [`for_each_slice`], but each slice first goes through `map` on the pool.
///
/// `map` writes its result into a value that `visit` then gets, in order, with the slice. Values
/// are used again to save allocations, so `map` must clear or overwrite what it finds.
///
/// ```
/// use std::{fmt::Write, ops::ControlFlow};
///
/// let mut page = String::new();
/// let _ = wheel::map_slices(
///     ..12,
///     |primes, text: &mut String| {
///         text.clear();
///         primes.iter().for_each(|p| write!(text, "{p:x} ").unwrap());
///     },
///     |_, text| ControlFlow::<()>::Continue(page.push_str(text)),
/// );
/// assert_eq!(page, "2 3 5 7 b ");
/// ```
pub fn map_slices<T: Default + Send, B>(
    range: impl RangeBounds<u64>,
    map: impl Fn(&[u64], &mut T) + Sync,
    visit: impl FnMut(&[u64], &mut T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    pipeline(Span::of(range), None, map, visit)
}

/// One piece's numbers and what was made of them.
#[derive(Default)]
struct Output<T> {
    offsets: Vec<u16>,
    numbers: Vec<u64>,
    value: T,
}

pub(crate) fn pipeline<T: Default + Send, B>(
    rest: Option<Span>,
    pattern: Option<&Pattern>,
    map: impl Fn(&[u64], &mut T) + Sync,
    mut visit: impl FnMut(&[u64], &mut T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let slabs = Slabs::growing(pattern, false, true);
    let mut source = Source { rest, slabs, held: Vec::new(), pieces: VecDeque::new(), threads: 1 };
    let (mut ready, mut next): (Vec<Output<T>>, Vec<Output<T>>) = (Vec::new(), Vec::new());
    let stop = Progress::new();
    loop {
        let mut more = false;
        let spread = source.threads > 1;
        let deliver = || {
            let mut outputs = ready.iter_mut().filter(|output| !output.numbers.is_empty());
            let flow = outputs.try_for_each(|output| visit(&output.numbers, &mut output.value));
            if flow.is_break() {
                stop.cancel();
            }
            flow
        };
        threads::overlap(spread, deliver, || {
            more = source.round(&mut next, &map, &stop) == Ok(true)
        })?;
        if !more {
            return ControlFlow::Continue(());
        }
        std::mem::swap(&mut ready, &mut next);
    }
}

/// The pool's side of the pipeline.
struct Source {
    rest: Option<Span>,
    slabs: Slabs,
    held: Vec<Slab>,
    /// The held slabs' pieces that are still to be decoded.
    pieces: VecDeque<(usize, Range<usize>)>,
    threads: usize,
}

impl Source {
    /// Makes the next round's outputs; false if there are none left.
    fn round<T: Default + Send>(
        &mut self,
        outputs: &mut Vec<Output<T>>,
        map: &(impl Fn(&[u64], &mut T) + Sync),
        stop: &Progress,
    ) -> Result<bool, Cancelled> {
        support::advance(stop, 0)?;
        if self.pieces.is_empty() {
            self.sieve(stop)?;
        }
        let most = if self.threads > 1 { self.threads * PIECES_PER_THREAD } else { 1 };
        outputs.resize_with(most.max(outputs.len()), Output::default);
        let (round, idle) = outputs.split_at_mut(most.min(self.pieces.len()));
        idle.iter_mut().for_each(|output| output.numbers.clear());
        threads::for_each(self.threads > 1, round, |piece, Output { offsets, numbers, value }| {
            let (slab, tiles) = &self.pieces[piece];
            let slab = &self.held[*slab];
            numbers.clear();
            for tile in tiles.clone() {
                let base = slab.decode(tile, offsets);
                slab.plan.simd.run(
                    #[inline(always)]
                    || numbers.extend(offsets.iter().map(|&offset| base + u64::from(offset))),
                );
            }
            if !numbers.is_empty() {
                map(numbers, value);
            }
        });
        self.pieces.drain(..round.len());
        Ok(!round.is_empty())
    }

    /// Replaces the held slabs with the next ones.
    fn sieve(&mut self, stop: &Progress) -> Result<(), Cancelled> {
        let mut work: Vec<(Marker, Lines, Option<Slab>)> = Vec::new();
        while let Some(rest) = self.rest {
            let marker = self.slabs.next_marker(rest);
            let plan = marker.plan;
            (self.rest, self.threads) =
                (rest.above(plan.span.high), self.threads.max(plan.threads));
            work.push((
                marker,
                self.held.pop().map_or_else(Lines::default, Slab::into_lines),
                None,
            ));
            if work.len() * THREADS_PER_SLAB >= plan.threads || plan.strand_bytes() > SHORT_STRAND {
                break;
            }
        }
        self.held.clear();
        threads::for_each(self.threads > 1, &mut work, |_, (marker, lines, slab)| {
            *slab = Slab::new(marker, std::mem::take(lines), stop).ok();
        });
        for (place, (.., slab)) in work.into_iter().enumerate() {
            let slab = slab.ok_or(Cancelled)?;
            self.pieces.extend(slab.pieces().map(|tiles| (place, tiles)));
            self.held.push(slab);
        }
        Ok(())
    }
}
