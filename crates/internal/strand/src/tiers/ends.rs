//! Where in the list of primes each tier ends.

use super::shortcuts::{Rolled, Shortcuts};
use crate::kernels::overrun;
use crate::layout::Layout;
use crate::limits::GROUP;
use crate::primes::Primes;
use std::ops::Range;

/// Positions, each on a group's start. Each tier begins where the one before it ends.
#[derive(Debug)]
pub(super) struct Ends {
    pub strided: usize,
    pub overrun: usize,
    /// The end of the sparse tier, and so of all that are marked block by block.
    pub blocked: usize,
    pub large: usize,
    pub bundled: usize,
    /// The positions of the rolled primes. They leave the tiers after `overrun` for the rolled
    /// kernel, but visit blocks or strands as they would have there.
    pub rolled: Range<usize>,
}

impl Ends {
    pub fn new(primes: &Primes, layout: &Layout, shortcuts: &Shortcuts<'_>) -> Self {
        let bounds = layout.bounds();
        let end = primes.below(shortcuts.depth.saturating_add(1)).next_multiple_of(GROUP);
        // The end of the groups from `start` on that lie wholly below `bound`.
        let groups_below = |start: usize, bound: u64| {
            let below = primes.grouped().partition_point(|&p| u64::from(p) < bound);
            (below / GROUP * GROUP).clamp(start, end)
        };
        let rolled = shortcuts.rolled.as_ref();
        let rolled = rolled.map(|rolled| Rolled::positions(primes, layout, rolled.primes.clone()));
        let rolled =
            rolled.filter(|rolled| !rolled.is_empty() && rolled.start < end).unwrap_or(end..end);

        let strided = groups_below(0, bounds.strided_below).min(rolled.start);
        let wanted = strided..groups_below(strided, bounds.overrun_below).min(rolled.start);
        let fitting =
            overrun::fitting(&primes.grouped()[wanted], layout.block_bytes(), layout.slack());
        let overrun = strided + fitting / GROUP * GROUP;
        let blocked = match layout.blocks() {
            1 => overrun,
            _ => groups_below(overrun, bounds.blocked_below)
                .min(groups_below(rolled.start, bounds.rolled_blocked_below)),
        };
        let large = groups_below(blocked, bounds.bundled_from);
        Self { strided, overrun, blocked, large, bundled: end, rolled }
    }
}
