//! The sequence of slabs that covers a range.

use super::tiles::Tiles;
use crate::mark::{Marker, MarkerCache, Slab};
use crate::pattern::Pattern;
use crate::plan::{self, Job};
use crate::tuning;
use strand::{Buffer, planning::Allowance};
use support::span::Span;

/// Plans and sieves slab after slab from one end of a range.
#[derive(Clone, Debug)]
pub(crate) struct SlabSource {
    job: Job,
    /// The most numbers in the next slab.
    width: u64,
    cache: MarkerCache,
    allowance: Allowance,
}

impl SlabSource {
    /// Slabs that start small and grow, for a reader who may stop at any time.
    pub fn growing(pattern: Option<&Pattern>, backwards: bool, threaded: bool) -> Self {
        let job = Job { backwards, ..Job::ASCENDING }.for_pattern(pattern);
        Self {
            job,
            width: tuning::FIRST_WIDTH,
            cache: MarkerCache::new(pattern),
            allowance: Allowance::new(threaded),
        }
    }

    /// Slabs of full size from the start, for a reader who wants every prime.
    pub fn whole(threaded: bool) -> Self {
        Self { width: u64::MAX, ..Self::growing(None, false, threaded) }
    }

    /// The marker of the next slab of `rest`.
    pub fn next_marker(&mut self, rest: Span) -> Marker {
        let width =
            if rest.width() / tuning::NEAR_END <= self.width { u64::MAX } else { self.width };
        let plan = plan::plan_here(self.job.take(rest, width), self.job, &mut self.allowance);
        self.width = tuning::next_width(self.width, plan.span.high.isqrt());
        self.cache.marker(plan, plan.span.high < rest.high)
    }

    /// The next slab of `rest`, in the memory of an `earlier` one.
    pub fn next(&mut self, rest: Span, earlier: Option<Tiles>) -> Tiles {
        let buffer = earlier.map_or_else(Buffer::default, Tiles::into_buffer);
        Tiles::new(support::unwatched(|progress| {
            Slab::new(&self.next_marker(rest), buffer, progress)
        }))
    }

    /// Calls `visit` on each slab of `span`.
    pub fn try_for_each<E>(
        mut self,
        span: Span,
        mut visit: impl FnMut(&Tiles) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut rest, mut earlier) = (Some(span), None);
        while let Some(span) = rest {
            let tiles = self.next(span, earlier);
            rest = span.above(tiles.plan().span.high);
            visit(&tiles)?;
            earlier = Some(tiles);
        }
        Ok(())
    }
}

/// Sieves `span` on this thread, and calls `visit` with the primes of each tile, as a base and
/// ascending offsets from it.
pub fn try_for_each_tile<E>(
    span: Span,
    mut visit: impl FnMut(u64, &[u16]) -> Result<(), E>,
) -> Result<(), E> {
    let mut offsets = Vec::new();
    SlabSource::whole(false).try_for_each(span, |tiles| {
        (0..tiles.len()).try_for_each(|tile| visit(tiles.decode(tile, &mut offsets), &offsets))
    })
}
