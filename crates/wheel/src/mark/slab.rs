//! A slab that is held whole.

use super::{huge, marker::Marker};
use crate::index_wheel::Spoke;
use crate::plan::{Method, Plan};
use std::{ops::Range, sync::Mutex};
use strand::{Buffer, Scratch};
use support::{Cancelled, Progress};

/// A sieved slab, with its strands all at once.
#[derive(Debug)]
pub(crate) struct Slab {
    pub plan: Plan,
    /// The padded strands, end to end.
    pub strands: Buffer,
    /// Whether 2, which is on no strand, is a survivor too.
    pub has_two: bool,
}

impl Slab {
    /// Sieves the marker's slab into `strands`, and reports its width to `progress` on the way.
    pub fn new(marker: &Marker, strands: Buffer, progress: &Progress) -> Result<Self, Cancelled> {
        Self::of_spokes(marker, marker.plan.wheel.spokes(), strands, progress)
    }

    /// Sieves the slab with strands for only some `spokes`, which is enough for counting.
    pub fn of_spokes(
        marker: &Marker,
        spokes: &[Spoke],
        mut strands: Buffer,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let plan = marker.plan;
        let padded_bytes = plan.layout.padded_bytes();
        let huge_units = if plan.method == Method::Huge { plan.span.width() / 2 } else { 0 };
        let tasks = spokes.len().div_ceil(plan.bundle) as u64;
        strands.resize(spokes.len() * padded_bytes);
        let bundles =
            spokes.chunks(plan.bundle).zip(strands.chunks_mut(plan.bundle * padded_bytes));
        let bundles = Mutex::new(bundles);
        let work = |scratch: &mut Scratch, _| {
            let (spokes, strands) =
                bundles.lock().expect("held for a moment").next().expect("one a task");
            marker.sieve(spokes, strands, scratch);
            support::advance(progress, (plan.span.width() - huge_units) / tasks).map(|()| 0)
        };
        support::threads::sum_with_state(plan.spread(), tasks, Scratch::default, work, drop)?;
        if plan.method == Method::Huge {
            let report =
                |share: f64| support::advance(progress, (share * huge_units as f64) as u64);
            huge::mark(marker, spokes, &mut strands, report)?;
        }
        Ok(Self { plan, strands, has_two: marker.has_two() })
    }

    /// The survivors in these `bytes` of every strand. 2 counts as lying in the first.
    pub fn count(&self, bytes: Range<usize>) -> u64 {
        let strands = self.strands.chunks(self.plan.layout.padded_bytes());
        let count = |strand: &[u8]| strand::count_unmarked(self.plan.simd, &strand[bytes.clone()]);
        strands.map(count).sum::<u64>() + u64::from(self.has_two && bytes.start == 0)
    }
}
