//! Reading a range from both ends, a tile at a time. The iterators are thin wrappers of this.

use super::{slab::Slab, slabs::Slabs};
use crate::{Pattern, kernels::bit::opaque};
use std::sync::Arc;
use support::span::Span;

/// One end of the range.
#[derive(Clone, Debug)]
struct End {
    /// The decoded numbers here are `base + offsets`.
    base: u64,
    offsets: Vec<u16>,
    slab: Option<Arc<Slab>>,
    slabs: Slabs,
}

impl End {
    /// A visible sum would be merged into a caller's running total, as two additions that each
    /// wait for the one before.
    #[inline(always)]
    fn number(&self, offset: u16) -> u64 {
        opaque(self.base + u64::from(offset))
    }

    /// Decodes the part of `rest` in the tile that holds `n`, and returns that tile's numbers.
    fn decode(&mut self, n: u64, rest: Span, other: &Self) -> Span {
        if !self.slab.as_ref().is_some_and(|slab| slab.contains(n)) {
            let earlier = self.slab.take().and_then(Arc::into_inner);
            let shared = other.slab.clone().filter(|slab| slab.contains(n));
            self.slab = Some(shared.unwrap_or_else(|| Arc::new(self.slabs.next(rest, earlier))));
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
}

impl Ends {
    #[cold]
    fn refill_front(&mut self) -> bool {
        let Some(rest) = self.rest else { return self.front.take_over(&mut self.back, 0) };
        self.rest = rest.above(self.front.decode(rest.low, rest, &self.back).high);
        true
    }

    /// The front has already given out `read` of its numbers.
    #[cold]
    fn refill_back(&mut self, read: usize) -> bool {
        let Some(rest) = self.rest else { return self.back.take_over(&mut self.front, read) };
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
            slabs: Slabs::growing(pattern, backwards, false),
        };
        Self { read: 0, ends: Box::new(Ends { front: end(false), back: end(true), rest }) }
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

    #[inline(always)]
    pub fn next(&mut self) -> Option<u64> {
        while self.read >= self.ends.front.offsets.len() {
            self.refill_front().then_some(())?;
        }
        let offset = self.ends.front.offsets[self.read];
        self.read += 1;
        Some(self.ends.front.number(offset))
    }

    #[inline(always)]
    pub fn next_back(&mut self) -> Option<u64> {
        loop {
            if let Some(offset) = self.ends.back.offsets.pop() {
                return Some(self.ends.back.number(offset));
            }
            self.ends.refill_back(self.read).then_some(())?;
        }
    }

    #[inline]
    pub fn fold<A>(mut self, mut state: A, mut step: impl FnMut(A, u64) -> A) -> A {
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

    /// Drops up to `n` of the numbers that wait at the front, and returns how many are still owed.
    pub fn skip_waiting(&mut self, n: u64) -> u64 {
        let skipped = n.min(self.unread().len() as u64);
        self.read += skipped as usize;
        n - skipped
    }

    /// Replaces what waits at the front with the next tile; false at the end.
    #[inline(always)]
    pub fn refill_front(&mut self) -> bool {
        self.read = 0;
        self.ends.refill_front()
    }
}
