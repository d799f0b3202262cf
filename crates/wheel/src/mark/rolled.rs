//! The rolled tier's cofactors: the numbers that have no prime factor below the tier.
//!
//! They are the start of a wheel far too large to build. The primes below the tier sieve them.

use super::cofactors::CofactorLayout;
use super::stored::StoredTiers;
use crate::plan::Plan;
use crate::sieving::SievingPrimes;
use crate::tuning::{self, RESIDUES_PER_TASK};
use crate::wheels::Wheel;
use std::{iter::once, ops::Range, sync::Arc};
use strand::{Cofactors, Rolled, Scratch};

/// A table of cofactors on one wheel. Threads share it, and it serves slab after slab.
#[derive(Clone, Debug)]
pub(super) struct SievedCofactors {
    wheel: Wheel,
    /// Every number up to `top` that has no prime factor below `least` is set.
    least: u64,
    top: u64,
    layout: CofactorLayout,
    table: Arc<Cofactors>,
}

/// The primes from `least` on that `plan` can roll.
///
/// They end below the strands' first number. A strand may start before its slab, and if it held the
/// prime 11, say, that hit's cofactor would be 1, which has no index.
fn rollable(plan: &Plan, least: u64) -> Range<u64> {
    least..plan.rolled_below().min(plan.base_index().number())
}

/// The largest cofactor that a prime from `least` on has in `plan`.
fn largest_cofactor(plan: &Plan, reach: u64, least: u64) -> u64 {
    plan.strands_high().saturating_add(reach) / least
}

impl SievedCofactors {
    /// The cofactors that `plan` needs, with some to spare if slabs follow (`more_above`); `None`
    /// if it has no use for any.
    pub fn new(
        sieving: &Arc<SievingPrimes>,
        plan: &Plan,
        reach: u64,
        more_above: bool,
    ) -> Option<Self> {
        let rolled =
            Rolled::positions(&sieving.primes, &plan.layout, rollable(plan, plan.rolled_from?));
        // The tier starts on a group, so sieving to just below it takes in no rolled prime.
        let least = u64::from(*sieving.primes[rolled].first()?);
        let top = largest_cofactor(plan, reach, least);
        let top = if more_above { tuning::with_spare(top) } else { top };
        let layout = CofactorLayout::new(plan.wheel, top)?;
        let mut table = Cofactors::new(layout.bytes())?;

        let lower = plan.for_cofactors(top, top.isqrt().min(least - 1));
        let (tiers, bytes) =
            (StoredTiers::new(sieving.clone(), None, &lower, 0), layout.strand_bytes());
        let mut tasks: Vec<&mut [u8]> =
            table.bytes_mut().chunks_mut(RESIDUES_PER_TASK * bytes).collect();
        support::threads::for_each(plan.spread(), &mut tasks, |task, strands| {
            let (mut padded, mut scratch) =
                (vec![0; lower.layout.padded_bytes()], Scratch::default());
            let residues = ((task * RESIDUES_PER_TASK) as u64..).zip(strands.chunks_mut(bytes));
            for (spoke, strand) in
                residues.filter(|&(residue, _)| plan.wheel.built().has_spoke(residue))
            {
                tiers.mark(once((&mut padded[..], once(spoke))), &mut scratch);
                strand.iter_mut().zip(&padded).for_each(|(kept, marked)| *kept = !marked);
            }
        });
        Some(Self { wheel: plan.wheel, least, top, layout, table: Arc::new(table) })
    }

    /// Whether `plan` can use these, and would not start its tier much earlier with new ones.
    pub fn suit(&self, plan: &Plan, reach: u64) -> bool {
        self.wheel == plan.wheel
            && largest_cofactor(plan, reach, self.least) <= self.top
            && plan.rolled_from.is_none_or(|from| from >= self.least / 2)
    }

    /// The rolled tier of a `plan` that these were made for, or suit.
    pub fn tier(&self, plan: &Plan) -> (Rolled, CofactorLayout) {
        (Rolled { primes: rollable(plan, self.least), cofactors: self.table.clone() }, self.layout)
    }
}
