//! Decoding on all threads, and delivering on one.

use super::{source::SlabSource, tiles::Tiles};
use crate::mark::{Marker, Slab};
use crate::pattern::Pattern;
use crate::tuning::{SHORT_STRAND, THREADS_PER_SLAB, pieces_per_wave};
use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};
use strand::Buffer;
use support::{Cancelled, Progress, span::Span, threads};

/// One piece's numbers and what was made of them.
#[derive(Default)]
struct Output<T> {
    offsets: Vec<u16>,
    numbers: Vec<u64>,
    value: T,
}

/// Runs `map` on the pool and then `visit` on this thread, on each piece of the primes in `rest` or
/// of the first members of `pattern`, until `visit` breaks. It also ends early, without saying
/// so, once `progress` is cancelled.
pub(crate) fn pipeline<T: Default + Send, B>(
    rest: Option<Span>,
    pattern: Option<&Pattern>,
    progress: &Progress,
    map: impl Fn(&[u64], &mut T) + Sync,
    mut visit: impl FnMut(&[u64], &mut T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let source = SlabSource::growing(pattern, false, true);
    let mut producer =
        Producer { rest, source, held: Vec::new(), pieces: VecDeque::new(), threads: 1 };
    let make = |outputs: &mut Vec<Output<T>>, stop: &Progress| {
        let more = !progress.is_cancelled() && producer.wave(outputs, &map, stop) == Ok(true);
        more.then_some(producer.threads > 1)
    };
    threads::in_waves(make, |outputs| {
        let mut outputs = outputs.iter_mut().filter(|output| !output.numbers.is_empty());
        outputs.try_for_each(|output| visit(&output.numbers, &mut output.value))
    })
}

/// The pool's side of the pipeline.
struct Producer {
    rest: Option<Span>,
    source: SlabSource,
    held: Vec<Tiles>,
    /// The pieces that are still to be decoded: a place in `held`, and that slab's tiles.
    pieces: VecDeque<(usize, Range<usize>)>,
    threads: usize,
}

impl Producer {
    /// Makes the next wave's outputs; false if there are none left.
    fn wave<T: Default + Send>(
        &mut self,
        outputs: &mut Vec<Output<T>>,
        map: &(impl Fn(&[u64], &mut T) + Sync),
        stop: &Progress,
    ) -> Result<bool, Cancelled> {
        support::advance(stop, 0)?;
        if self.pieces.is_empty() {
            self.sieve(stop)?;
        }
        let most =
            pieces_per_wave(self.threads, self.held.last().map_or(0, |slab| slab.plan().memory));
        outputs.resize_with(most.max(outputs.len()), Output::default);
        let (wave, idle) = outputs.split_at_mut(most.min(self.pieces.len()));
        idle.iter_mut().for_each(|output| output.numbers.clear());
        threads::for_each(self.threads > 1, wave, |piece, Output { offsets, numbers, value }| {
            let (slab, tiles) = &self.pieces[piece];
            let slab = &self.held[*slab];
            numbers.clear();
            for tile in tiles.clone() {
                let base = slab.decode(tile, offsets);
                slab.plan().simd.run(
                    #[inline(always)]
                    || numbers.extend(offsets.iter().map(|&offset| base + u64::from(offset))),
                );
            }
            if !numbers.is_empty() {
                map(numbers, value);
            }
        });
        self.pieces.drain(..wave.len());
        Ok(!wave.is_empty())
    }

    /// Replaces the held slabs with the next ones.
    fn sieve(&mut self, stop: &Progress) -> Result<(), Cancelled> {
        let mut work: Vec<(Marker, Buffer, Option<Slab>)> = Vec::new();
        while let Some(rest) = self.rest {
            let marker = self.source.next_marker(rest);
            let plan = marker.plan;
            (self.rest, self.threads) =
                (rest.above(plan.span.high), self.threads.max(plan.threads));
            work.push((
                marker,
                self.held.pop().map_or_else(Buffer::default, Tiles::into_buffer),
                None,
            ));
            if work.len() * THREADS_PER_SLAB >= plan.threads
                || plan.layout.strand_bytes() > SHORT_STRAND
                || (work.len() + 1) as u64 * plan.wheel.spoke_count() * SHORT_STRAND as u64
                    > plan.memory / 2
            {
                break;
            }
        }
        self.held.clear();
        threads::for_each(self.threads > 1, &mut work, |_, (marker, buffer, slab)| {
            *slab = Slab::new(marker, std::mem::take(buffer), stop).ok();
        });
        for (place, (.., slab)) in work.into_iter().enumerate() {
            let slab = Tiles::new(slab.ok_or(Cancelled)?);
            self.pieces.extend(slab.pieces().map(|tiles| (place, tiles)));
            self.held.push(slab);
        }
        Ok(())
    }
}
