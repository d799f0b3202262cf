//! The sequence of slabs that covers a range in order.

use super::slab::Slab;
use crate::Pattern;
use crate::kernels::bits::Lines;
use crate::mark::{Marker, Markers};
use crate::plan::{self, Job, tuning};
use support::span::Span;

/// Plans slab after slab from one end of a range.
#[derive(Clone, Debug)]
pub(crate) struct Slabs {
    job: Job,
    threaded: bool,
    /// The most numbers in the next slab.
    width: u64,
    markers: Markers,
}

impl Slabs {
    /// For a reader who may stop at any time: the slabs start small and grow.
    pub fn growing(pattern: Option<&Pattern>, backwards: bool, threaded: bool) -> Self {
        let job = Job { backwards, ..Job::ORDERED };
        let job = pattern.map_or(job, |pattern| pattern.job(job));
        Self { job, threaded, width: tuning::FIRST_WIDTH, markers: Markers::new(pattern) }
    }

    /// For a reader who wants every prime.
    pub fn whole(threaded: bool) -> Self {
        Self { width: u64::MAX, ..Self::growing(None, false, threaded) }
    }

    /// The marker of the next slab of `rest`.
    pub fn next_marker(&mut self, rest: Span) -> Marker {
        let width =
            if rest.width() / tuning::NEAR_END <= self.width { u64::MAX } else { self.width };
        let plan = plan::plan_here(self.job.take(rest, width), self.job, self.threaded);
        self.width = tuning::next_width(self.width, plan.span.high.isqrt());
        self.markers.marker(plan, plan.span.high < rest.high)
    }

    /// The next slab of `rest`, in the storage of an `earlier` one.
    pub fn next(&mut self, rest: Span, earlier: Option<Slab>) -> Slab {
        let lines = earlier.map_or_else(Lines::default, Slab::into_lines);
        support::unwatched(|progress| Slab::new(&self.next_marker(rest), lines, progress))
    }

    /// Calls `visit` on each slab of `span`.
    pub fn try_for_each<E>(
        mut self,
        span: Span,
        mut visit: impl FnMut(&Slab) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut rest, mut slab) = (Some(span), None);
        while let Some(span) = rest {
            let earlier = slab.take();
            let slab = slab.insert(self.next(span, earlier));
            rest = span.above(slab.plan.span.high);
            visit(slab)?;
        }
        Ok(())
    }

    /// Calls `visit` with the base and the offsets of the primes in each tile, on this thread.
    pub fn for_each_tile(span: Span, mut visit: impl FnMut(u64, &[u16])) {
        let mut offsets = Vec::new();
        let Ok(()) = Self::whole(false).try_for_each::<std::convert::Infallible>(span, |slab| {
            for tile in 0..slab.tiles() {
                visit(slab.decode(tile, &mut offsets), &offsets);
            }
            Ok(())
        });
    }
}
