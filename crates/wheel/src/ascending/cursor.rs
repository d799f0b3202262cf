//! Reading a range from both ends, a tile at a time. The iterators are thin wrappers of this.

use super::{source::SlabSource, tiles::Tiles};
use crate::{estimate, pattern::Pattern};
use std::{mem::take, sync::Arc};
use support::{hints::opaque, span::Span};

/// One end of the range.
#[derive(Clone, Debug)]
struct End {
    /// The decoded numbers here are `base + offsets`.
    base: u64,
    offsets: Vec<u16>,
    slab: Option<Arc<Tiles>>,
    source: SlabSource,
}

impl End {
    /// The number at `offset`. It is opaque, since a caller that sums the primes would otherwise
    /// add the base and the offset to its total one after the other, which takes twice as long.
    #[inline(always)]
    fn number(&self, offset: u16) -> u64 {
        opaque(self.base + u64::from(offset))
    }

    /// Decodes the part of `rest` in the tile that holds `n`, and returns that tile's numbers.
    fn decode(&mut self, n: u64, rest: Span, other: &Self) -> Span {
        if !self.slab.as_ref().is_some_and(|slab| slab.contains(n)) {
            let earlier = self.slab.take().and_then(Arc::into_inner);
            let shared = other.slab.clone().filter(|slab| slab.contains(n));
            self.slab = Some(shared.unwrap_or_else(|| Arc::new(self.source.next(rest, earlier))));
        }
        let (slab, offsets) = (self.slab.as_ref().expect("just made sure"), &mut self.offsets);
        let tile = slab.tile_of(n);
        let (base, span) = (slab.decode(tile, offsets), slab.span_of(tile));
        let number = |&offset: &u16| base + u64::from(offset);
        if span.high > rest.high {
            offsets.truncate(offsets.partition_point(|offset| number(offset) <= rest.high));
        }
        if span.low < rest.low {
            offsets.drain(..offsets.partition_point(|offset| number(offset) < rest.low));
        }
        self.base = base;
        span
    }

    /// Makes `number` all that waits here, and returns it.
    fn hold(&mut self, number: Option<u64>) -> Option<u64> {
        (self.base, self.offsets) = (number?, vec![0]);
        number
    }

    /// Takes over the `other` end's numbers from `start` on; false if there are none.
    fn take_over(&mut self, other: &mut Self, start: usize) -> bool {
        (self.base, self.offsets) = (other.base, other.offsets.split_off(start));
        !self.offsets.is_empty()
    }
}

#[derive(Clone, Debug)]
struct Ends {
    front: End,
    back: End,
    /// What neither end has decoded.
    rest: Option<Span>,
    /// Whether the next prime is found by tests. The first is, since many callers want no other.
    tests_next: bool,
}

impl Ends {
    #[cold]
    fn refill_front(&mut self) -> bool {
        let Some(rest) = self.rest else { return self.front.take_over(&mut self.back, 0) };
        if take(&mut self.tests_next) {
            let prime = primality::next_prime(rest.low.saturating_sub(1));
            self.rest =
                self.front.hold(prime.filter(|&p| p <= rest.high)).and_then(|p| rest.above(p));
            return true;
        }
        self.rest = rest.above(self.front.decode(rest.low, rest, &self.back).high);
        true
    }

    /// The front has already given out `read` of its numbers.
    #[cold]
    fn refill_back(&mut self, read: usize) -> bool {
        let Some(rest) = self.rest else { return self.back.take_over(&mut self.front, read) };
        if take(&mut self.tests_next) {
            let prime = primality::prev_prime(rest.high.saturating_add(1));
            self.rest =
                self.back.hold(prime.filter(|&p| p >= rest.low)).and_then(|p| rest.below(p));
            return true;
        }
        self.rest = rest.below(self.back.decode(rest.high, rest, &self.front).low);
        true
    }
}

/// The survivors of a range: primes, or the first members of tuplets.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    /// How many of the front's numbers are given out. All else is boxed, so that a caller's loop
    /// can keep this in a register.
    read: usize,
    ends: Box<Ends>,
}

impl Cursor {
    pub fn new(rest: Option<Span>, pattern: Option<&Pattern>) -> Self {
        let end = |backwards: bool| End {
            base: 0,
            offsets: Vec::new(),
            slab: None,
            source: SlabSource::growing(pattern, backwards, false),
        };
        let ends = Ends { front: end(false), back: end(true), rest, tests_next: pattern.is_none() };
        Self { read: 0, ends: Box::new(ends) }
    }

    #[inline]
    fn unread(&self) -> &[u16] {
        &self.ends.front.offsets[self.read..]
    }

    /// How many decoded numbers wait at the two ends.
    pub fn waiting(&self) -> usize {
        self.unread().len() + self.ends.back.offsets.len()
    }

    /// What is not decoded yet.
    pub fn rest(&self) -> Option<Span> {
        self.ends.rest
    }

    /// Narrows that to `rest`.
    pub fn narrow(&mut self, rest: Option<Span>) {
        self.ends.rest = rest;
    }

    /// Drops up to `n` of the numbers that wait at one end, and returns how many are still owed.
    pub fn skip_waiting(&mut self, n: u64, from_back: bool) -> u64 {
        let waiting = if from_back { self.ends.back.offsets.len() } else { self.unread().len() };
        let skipped = n.min(waiting as u64) as usize;
        if from_back {
            self.ends.back.offsets.truncate(waiting - skipped);
        } else {
            self.read += skipped;
        }
        n - skipped as u64
    }

    /// Drops the next `n` numbers from one end, or all that are left.
    pub fn pass_over(&mut self, n: u64, from_back: bool) {
        let mut owed = self.skip_waiting(n, from_back);
        while owed > 0 && if from_back { self.refill_back() } else { self.refill_front() } {
            owed = self.skip_waiting(owed, from_back);
        }
    }

    /// Replaces what waits at the front with the next tile; false at the end.
    #[inline(always)]
    fn refill_front(&mut self) -> bool {
        self.read = 0;
        self.ends.refill_front()
    }

    /// Decodes more primes at the back of the range, as `refill_front` does at the front.
    #[inline(always)]
    fn refill_back(&mut self) -> bool {
        self.ends.refill_back(self.read)
    }
}

impl Iterator for Cursor {
    type Item = u64;

    /// The lower bound leaves out what is not sieved, or `collect` on an endless range would ask
    /// for all the memory there is before it could be stopped.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (waiting, most) = (self.waiting(), self.rest().map_or(0, estimate::most_primes_in));
        (waiting, usize::try_from(most).ok().and_then(|most| most.checked_add(waiting)))
    }

    #[inline(always)]
    fn next(&mut self) -> Option<u64> {
        while self.read >= self.ends.front.offsets.len() {
            self.refill_front().then_some(())?;
        }
        let offset = self.ends.front.offsets[self.read];
        self.read += 1;
        Some(self.ends.front.number(offset))
    }

    #[inline]
    fn fold<A, F: FnMut(A, u64) -> A>(mut self, mut state: A, mut step: F) -> A {
        loop {
            let base = self.ends.front.base;
            state = self
                .unread()
                .iter()
                .fold(state, |state, &offset| step(state, base + u64::from(offset)));
            if !self.refill_front() {
                return state;
            }
        }
    }
}

impl DoubleEndedIterator for Cursor {
    #[inline(always)]
    fn next_back(&mut self) -> Option<u64> {
        loop {
            if let Some(offset) = self.ends.back.offsets.pop() {
                return Some(self.ends.back.number(offset));
            }
            self.refill_back().then_some(())?;
        }
    }

    #[inline]
    fn rfold<A, F: FnMut(A, u64) -> A>(mut self, mut state: A, mut step: F) -> A {
        loop {
            let End { base, offsets, .. } = &self.ends.back;
            state =
                offsets.iter().rfold(state, |state, &offset| step(state, base + u64::from(offset)));
            if !self.refill_back() {
                return state;
            }
        }
    }
}
