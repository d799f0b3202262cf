//! A lazy iterator's state, for algorithms that work a segment at a time.

use crate::span::Span;
use std::fmt;

/// The primes of one segment, and the range that is left.
#[derive(Clone)]
pub struct Buffered {
    rest: Option<Span>,
    primes: Vec<u64>,
    read: usize,
}

impl Buffered {
    pub fn new(rest: Option<Span>) -> Self {
        Self { rest, primes: Vec::new(), read: 0 }
    }

    /// The next prime. `width` says how wide a segment near a number should be, and `fill` appends
    /// a segment's primes.
    #[inline]
    pub fn next(&mut self, width: fn(u64) -> u64, fill: fn(Span, &mut Vec<u64>)) -> Option<u64> {
        while self.read == self.primes.len() {
            let rest = self.rest?;
            // Segments start small, so that the first primes are cheap.
            let segment = rest.first(width(rest.low).min(rest.low.max(1 << 10)));
            self.primes.clear();
            (self.rest, self.read) = (rest.above(segment.high), 0);
            fill(segment, &mut self.primes);
        }
        self.read += 1;
        Some(self.primes[self.read - 1])
    }

    /// The primes that wait, and at most those and every second number that is left.
    pub fn size_hint(&self) -> (usize, Option<usize>) {
        let waiting = self.primes.len() - self.read;
        let most = self.rest.map_or(0, |rest| rest.width() / 2 + 2);
        (waiting, usize::try_from(most).ok().and_then(|most| most.checked_add(waiting)))
    }

    /// The primes that are left, or `usize::MAX` if they are more. `count` counts those of a range.
    pub fn count(self, count: fn(Span) -> u64) -> usize {
        let left = self.size_hint().0 as u64 + self.rest.map_or(0, count);
        usize::try_from(left).unwrap_or(usize::MAX)
    }
}

impl fmt::Debug for Buffered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
