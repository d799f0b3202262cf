//! A lazy iterator's state, for algorithms that work a segment at a time.

use crate::span::Span;

/// The primes of one segment, and the range that is left.
#[derive(Clone, Debug)]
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
}
