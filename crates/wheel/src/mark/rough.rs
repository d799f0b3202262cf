//! The rolled tier's cofactors: the *rough* numbers, which have no prime factor below the tier.
//!
//! They are the start of a wheel far too large to build. The lower tiers sieve them.

use super::tiers::{Scratch, Tiers};
use crate::kernels::{cofactors::Cofactors, rolled, sparse::GROUP};
use crate::plan::Plan;
use crate::sieving::{Table, wheels};
use std::{ops::Range, sync::Arc};

/// Residues whose strands one task sieves.
const TASK: usize = 16;

/// A table of cofactors on one wheel. Threads share it, and it serves slab after slab.
#[derive(Debug)]
pub(super) struct Rough {
    order: usize,
    /// No number without a prime factor below this is missing, up to `top`.
    least: u64,
    top: u64,
    pub cofactors: Cofactors,
}

/// Where the rolled tier of `plan` ends. A prime in a strand would be its own multiple there, with
/// a cofactor that has no index.
fn rolled_below(plan: &Plan) -> u64 {
    if plan.strand_bytes() > rolled::MOST_BYTES {
        return 0;
    }
    let first_number = 2 * plan.first_row() * plan.period() + 3;
    plan.rolled_below.min(plan.depth).min(first_number).min(rolled::PRIMES_BELOW)
}

/// The whole groups of the table's primes from `least` that `plan` can roll.
fn groups(table: &Table, plan: &Plan, least: u64) -> Range<usize> {
    let start = table.below(least.max(8)).next_multiple_of(GROUP);
    start..(table.below(rolled_below(plan)) / GROUP * GROUP).max(start)
}

/// The last number that any strand of `plan` marks.
fn high(plan: &Plan, reach: u64) -> u64 {
    plan.block_high(plan.blocks - 1).saturating_add(reach)
}

impl Rough {
    /// The cofactors for `plan`, and a little more if `more_above`; `None` if it has no use for any.
    pub fn new(table: &Arc<Table>, plan: &Plan, reach: u64, more_above: bool) -> Option<Self> {
        let groups = groups(table, plan, plan.rolled_from);
        if groups.is_empty() {
            return None;
        }
        let least = u64::from(table.primes[groups.start]);
        let top = high(plan, reach) / least;
        let top = top + if more_above { top / 8 } else { 0 };
        let mut cofactors = Cofactors::new(plan.period(), top / 2)?;

        let (bytes, spokes) = (cofactors.strand_bytes(), wheels::get(plan.order).raw_spokes());
        let lower = plan.for_cofactors(top, top.isqrt().min(least - 1));
        let tiers = Tiers::new(table.clone(), None, &lower, 0);
        let mut tasks: Vec<&mut [u8]> = cofactors.strands_mut().chunks_mut(TASK * bytes).collect();
        support::threads::for_each(plan.spread(), &mut tasks, |task, strands| {
            let (mut padded, mut scratch) = (vec![0; lower.padded_bytes()], Scratch::default());
            for (spoke, strand) in (task * TASK..).zip(strands.chunks_mut(bytes)) {
                if spokes.binary_search(&(spoke as u32)).is_ok() {
                    tiers.mark(&lower, spoke as u64, &mut padded, false, &mut scratch);
                    strand.iter_mut().zip(&padded).for_each(|(kept, marked)| *kept = !marked);
                }
            }
        });
        Some(Self { order: plan.order, least, top, cofactors })
    }

    /// Whether `plan` can use these cofactors.
    pub fn serves(&self, plan: &Plan, reach: u64) -> bool {
        self.order == plan.order && high(plan, reach) / self.least <= self.top
    }

    /// Whether `plan` would start the tier much earlier with new ones.
    pub fn is_outgrown_by(&self, plan: &Plan) -> bool {
        plan.rolled_from < self.least / 2
    }

    /// The table's primes that roll these cofactors in `plan`, which they must serve.
    pub fn rollers(&self, table: &Table, plan: &Plan) -> Range<usize> {
        groups(table, plan, self.least)
    }
}
