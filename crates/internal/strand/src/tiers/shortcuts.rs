//! Marks that a caller lets the tiers leave out.

use crate::kernels::cofactors::Cofactors;
use crate::layout::Layout;
use crate::limits::{GROUP, MOST_ROLLED_BYTES, ROLLED_PRIMES};
use crate::primes::Primes;
use std::{ops::Range, sync::Arc};

/// The hits that need no mark. The tiers skip as many of them as is cheap.
pub struct Shortcuts<'a> {
    /// Primes above this are left out, but for those that share a group with a smaller one.
    pub depth: u64,
    /// A prime's idle rows. A larger prime must have no fewer.
    pub idle_rows: &'a dyn Fn(u32) -> u64,
    /// The rolled tier, if there is one.
    pub rolled: Option<Rolled>,
}

impl Shortcuts<'_> {
    /// Every hit is marked.
    pub const NONE: Self = Self { depth: u64::MAX, idle_rows: &|_| 0, rolled: None };
}

impl std::fmt::Debug for Shortcuts<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Shortcuts").field("depth", &self.depth).finish_non_exhaustive()
    }
}

/// The primes that need mark only the hits whose cofactors are set.
#[derive(Clone, Debug)]
pub struct Rolled {
    /// Their sizes.
    pub primes: Range<u64>,
    /// The table in which [`FirstRows::cofactor_bits`](crate::FirstRows::cofactor_bits) counts.
    pub cofactors: Arc<Cofactors>,
}

impl Rolled {
    /// The positions of the primes in `range` that the tiers would roll: whole groups, within the
    /// kernel's limits.
    pub fn positions(primes: &Primes, layout: &Layout, range: Range<u64>) -> Range<usize> {
        let start =
            primes.below(range.start.max(ROLLED_PRIMES.start.into())).next_multiple_of(GROUP);
        let end = primes.below(range.end.min(ROLLED_PRIMES.end.into())) / GROUP * GROUP;
        if start < end && layout.strand_bytes() <= MOST_ROLLED_BYTES { start..end } else { 0..0 }
    }
}
