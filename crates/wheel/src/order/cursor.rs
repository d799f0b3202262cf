//! Reading a range from both ends, a tile at a time. The iterators are thin wrappers of this.

use super::{slab::Slab, slabs::Slabs};
use crate::Pattern;
use std::sync::Arc;
use support::span::Span;

/// Decoded numbers that wait to be read: `base + offsets[read..]`.
#[derive(Clone, Debug, Default)]
struct Waiting {
    base: u64,
    offsets: Vec<u16>,
    read: usize,
}

impl Waiting {
    fn unread(&self) -> &[u16] {
        &self.offsets[self.read..]
    }

    /// Takes what is unread; `None` if that is nothing.
    #[inline(always)]
    fn take(&mut self) -> Option<Self> {
        let mut taken = std::mem::take(self);
        taken.offsets.drain(..taken.read);
        (!taken.offsets.is_empty()).then_some(Self { read: 0, ..taken })
    }
}

/// The sieve at one end of the range.
#[derive(Clone, Debug)]
struct End {
    slab: Option<Arc<Slab>>,
    slabs: Slabs,
}

impl End {
    /// Decodes the part of `rest` in the tile that holds `n`. Also returns that tile's numbers.
    fn decode(
        &mut self,
        n: u64,
        rest: Span,
        other: &Self,
        mut offsets: Vec<u16>,
    ) -> (Waiting, Span) {
        if !self.slab.as_ref().is_some_and(|slab| slab.contains(n)) {
            let earlier = self.slab.take().and_then(Arc::into_inner);
            let shared = other.slab.clone().filter(|slab| slab.contains(n));
            self.slab = Some(shared.unwrap_or_else(|| Arc::new(self.slabs.next(rest, earlier))));
        }
        let slab = self.slab.as_ref().expect("just made sure");
        let tile = slab.tile_of(n);
        let (base, span) = (slab.decode(tile, &mut offsets), slab.span_of(tile));
        let number = |&offset: &u16| base + u64::from(offset);
        if span.high > rest.high {
            offsets.truncate(offsets.partition_point(|offset| number(offset) <= rest.high));
        }
        if span.low < rest.low {
            offsets.drain(..offsets.partition_point(|offset| number(offset) < rest.low));
        }
        (Waiting { base, offsets, read: 0 }, span)
    }
}

/// What neither end has decoded, and the means to. It is boxed, and trades buffers by value, so
/// that a caller's loop can keep the rest of the cursor in registers.
#[derive(Clone, Debug)]
struct Middle {
    rest: Option<Span>,
    front: End,
    back: End,
}

impl Middle {
    #[cold]
    fn decode_front(&mut self, rest: Span, buffer: Vec<u16>) -> Waiting {
        let (waiting, span) = self.front.decode(rest.low, rest, &self.back, buffer);
        self.rest = rest.above(span.high);
        waiting
    }

    #[cold]
    fn decode_back(&mut self, rest: Span, buffer: Vec<u16>) -> Waiting {
        let (waiting, span) = self.back.decode(rest.high, rest, &self.front, buffer);
        self.rest = rest.below(span.low);
        waiting
    }
}

/// The survivors of a range: primes, or the first members of tuplets.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    front: Waiting,
    middle: Box<Middle>,
    back: Waiting,
}

impl Cursor {
    pub fn new(rest: Option<Span>, pattern: Option<&Pattern>) -> Self {
        let end =
            |backwards: bool| End { slab: None, slabs: Slabs::growing(pattern, backwards, false) };
        Self {
            front: Waiting::default(),
            middle: Box::new(Middle { rest, front: end(false), back: end(true) }),
            back: Waiting::default(),
        }
    }

    /// How many decoded numbers wait at the two ends.
    pub fn waiting(&self) -> usize {
        self.front.unread().len() + self.back.unread().len()
    }

    /// What is not decoded yet.
    pub fn rest(&self) -> Option<Span> {
        self.middle.rest
    }

    /// Narrows that to `rest`.
    pub fn narrow(&mut self, rest: Option<Span>) {
        self.middle.rest = rest;
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<u64> {
        loop {
            if let Some(&offset) = self.front.offsets.get(self.front.read) {
                self.front.read += 1;
                // Never `None`. A plain sum would be merged into a caller's running total, as two
                // additions that each wait for the one before.
                return self.front.base.checked_add(offset.into());
            }
            self.refill_front()?;
        }
    }

    #[inline(always)]
    pub fn next_back(&mut self) -> Option<u64> {
        loop {
            if let Some(offset) = self.back.offsets.pop() {
                return self.back.base.checked_add(offset.into());
            }
            self.back = match self.middle.rest {
                Some(rest) => self.middle.decode_back(rest, std::mem::take(&mut self.back).offsets),
                None => self.front.take()?,
            };
        }
    }

    #[inline]
    pub fn fold<A>(mut self, mut state: A, mut step: impl FnMut(A, u64) -> A) -> A {
        loop {
            let base = self.front.base;
            state = self
                .front
                .unread()
                .iter()
                .fold(state, |state, &offset| step(state, base + u64::from(offset)));
            if self.refill_front().is_none() {
                return state;
            }
        }
    }

    /// Drops up to `n` of the numbers that wait at the front, and returns how many are still owed.
    pub fn skip_waiting(&mut self, n: u64) -> u64 {
        let skipped = n.min(self.front.unread().len() as u64);
        self.front.read += skipped as usize;
        n - skipped
    }

    /// Replaces what waits at the front with the next tile; `None` at the end.
    #[inline(always)]
    pub fn refill_front(&mut self) -> Option<()> {
        self.front = match self.middle.rest {
            Some(rest) => self.middle.decode_front(rest, std::mem::take(&mut self.front).offsets),
            None => self.back.take()?,
        };
        Some(())
    }
}
