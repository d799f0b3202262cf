//! A plan, and where its numbers lie in its strands.

use crate::index_wheel::Spoke;
use crate::tuning::{self, Dense};
use crate::wheels::Wheel;
use oddindex::Index;
use std::ops::Range;
use strand::{Layout, Simd, planning::Host};
use support::span::Span;

/// The huge tier starts here at the earliest, so that floats can find its primes' first multiples.
pub(crate) const LEAST_HUGE: u64 = 1 << 16;

/// The huge tier serves tuplets that reach no further than this.
pub(crate) const MOST_HUGE_REACH: u64 = 1 << 12;

/// The widest slab under the huge tier. With its first row and a tuplet's reach, it has fewer than
/// 2^32 indices.
pub(super) const WIDEST_HUGE: u64 = (1 << 33) - (1 << 20);

/// How a slab is sieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// By the seed sieve, which needs no list of sieving primes.
    Seed,
    /// By the stored primes, which reach the square root.
    Stored,
    /// By the stored primes, and then by those up to the square root, generated on the way.
    Huge,
    /// By the stored primes, and then by testing each survivor.
    Confirm,
}

/// One slab and how to sieve it.
///
/// But for the seed, a slab holds none of its own sieving primes: `depth` is below `span.low`, and
/// `dense.below` is at most that. So no prime is marked as its own multiple.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub span: Span,
    pub method: Method,
    pub wheel: Wheel,
    /// The layout of each of the slab's strands.
    pub layout: Layout,
    /// The stored primes up to here are used.
    pub depth: u64,
    pub dense: Dense,
    /// Where the rolled tier would start with new cofactors; `None` if they would not repay their
    /// making. With cofactors from an earlier slab, it starts where those let it.
    pub rolled_from: Option<u64>,
    /// The strands that are marked together.
    pub bundle: usize,
    pub threads: usize,
    /// The bytes that buffers may take.
    pub memory: u64,
    pub simd: Simd,
}

impl Plan {
    /// A plan that sieves `span` on `wheel`, by `method` to `depth`, with no rolled tier.
    pub fn new(
        span: Span,
        wheel: Wheel,
        most_block_bytes: usize,
        method: Method,
        depth: u64,
        host: Host,
    ) -> Self {
        let row = |n: u64| Index::at_least(n).get() / wheel.period();
        let rows = row(span.high) - row(span.low) + 1;
        let layout =
            Layout::tuned(host.tuning, rows, most_block_bytes).expect("slabs are cut to fit");
        let bundle =
            strand::cost::bundle(&layout, depth, wheel.spoke_count(), host.threads, host.memory);
        let dense = tuning::dense(rows * wheel.spoke_count(), depth, host.tuning);
        let Host { threads, memory, simd, .. } = host;
        Self {
            span,
            method,
            wheel,
            layout,
            depth,
            dense,
            rolled_from: None,
            bundle,
            threads,
            memory,
            simd,
        }
    }

    /// A plan for one thread that sieves the numbers up to `top` to `depth`, on this wheel. Unlike
    /// a slab, they include the sieving primes, which may end up marked.
    pub fn for_cofactors(&self, top: u64, depth: u64) -> Self {
        let (span, host) = (Span { low: 3, high: top.max(3) }, Host::modest(self.simd));
        Self::new(span, self.wheel, host.block_bytes(), Method::Stored, depth, host)
    }

    /// Where rolling stops being worth while.
    pub fn rolled_below(&self) -> u64 {
        self.layout.bounds().rolled_below.min(self.depth)
    }

    /// The wheel's row that the row 0 of each strand stands for.
    pub fn base_row(&self) -> u64 {
        Index::at_least(self.span.low).get() / self.wheel.period()
    }

    /// The index of the spoke 0 in that row.
    pub fn base_index(&self) -> Index {
        Index::new(self.base_row() * self.wheel.period()).expect("at most the slab's first index")
    }

    /// No number in a strand is above this, even in the rows beyond the slab that fill its blocks.
    pub fn strands_high(&self) -> u64 {
        let rows = self.base_row() + 8 * self.layout.strand_bytes() as u64;
        rows.saturating_mul(self.wheel.row_width()).saturating_add(1)
    }

    /// The rows of `spoke`'s strand whose numbers are in the slab.
    pub fn rows_of(&self, spoke: Spoke) -> Range<usize> {
        let (start, period) = (self.base_index().get() + spoke.index().get(), self.wheel.period());
        let rows_below = |index: u64| index.saturating_sub(start).div_ceil(period) as usize;
        let end = Index::at_most(self.span.high).map_or(0, |last| last.get() + 1);
        rows_below(Index::at_least(self.span.low).get())..rows_below(end)
    }

    /// Whether the work goes to the pool.
    pub fn spread(&self) -> bool {
        self.threads > 1
    }
}
