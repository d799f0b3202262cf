//! The stored primes, set up for one slab.

use super::cofactors::CofactorLayout;
use super::row_rules;
use crate::plan::Plan;
use crate::sieving::SievingPrimes;
use crate::tuning::ORIGINS_PER_TASK;
use std::{ops::Range, sync::Arc};
use strand::{FirstRows, Rolled, Rows, Scratch, Shortcuts, Simd, Tiers};

/// `strand`'s tiers, with all that gives their first rows on any spoke of a slab.
#[derive(Debug)]
pub(super) struct StoredTiers {
    tiers: Tiers,
    sieving: Arc<SievingPrimes>,
    simd: Simd,
    period: u64,
    base_index: u64,
    origins: Vec<u32>,
    cofactors: Option<CofactorLayout>,
    /// The inverse modulo 2^32 of each prime up to the last rolled one.
    inverses: Vec<u32>,
}

impl StoredTiers {
    /// `reach` is how far a tuplet's members lie beyond the slab. The cofactors of `rolled` must
    /// serve that far.
    pub fn new(
        sieving: Arc<SievingPrimes>,
        rolled: Option<(Rolled, CofactorLayout)>,
        plan: &Plan,
        reach: u64,
    ) -> Self {
        let (rolled, cofactors) = rolled.unzip();
        let rolled_end =
            rolled.as_ref().map_or(0, |rolled| sieving.primes.below(rolled.primes.end));
        let inverse = |&p: &u32| diophantine::inverse_mod_2_64(p.into()).expect("odd") as u32;
        let (base_row, row_width) = (plan.base_row(), plan.wheel.row_width());
        // A prime need mark nothing below its square. The numbers of row r go up to (r + 1)·2Π′ +
        // 1, and their tuplets' members `reach` further.
        let idle_rows = |p: u32| {
            let square_row =
                u64::from(p).pow(2).saturating_sub(reach.saturating_add(2)) / row_width;
            square_row.saturating_sub(base_row)
        };
        let tiers = Tiers::with_shortcuts(
            plan.simd,
            plan.layout,
            sieving.stencils.drawn.clone(),
            sieving.primes.clone(),
            Shortcuts { depth: plan.depth, idle_rows: &idle_rows, rolled },
        );
        Self {
            simd: plan.simd,
            period: plan.wheel.period(),
            base_index: plan.base_index().get(),
            origins: origins(&sieving, tiers.primes_in_use(), plan),
            inverses: sieving.primes[..rolled_end].iter().map(inverse).collect(),
            cofactors,
            tiers,
            sieving,
        }
    }

    /// Overwrites each padded strand of the `bundle` with the multiples on all of its spokes. Those
    /// of a tuplet's later members may lie beyond the wheel's period.
    pub fn mark<'a, Spokes: Iterator<Item = u64> + Clone>(
        &self,
        bundle: impl Iterator<Item = (&'a mut [u8], Spokes)>,
        scratch: &mut Scratch,
    ) {
        let on_spoke = |spoke: u64| OnSpoke { stored: self, spoke };
        let mut bundle: Vec<_> =
            bundle.map(|(padded, spokes)| (padded, spokes.map(on_spoke))).collect();
        self.tiers
            .mark_bundle(&mut bundle, scratch)
            .expect("the plan sized the strands and tables");
    }
}

/// The origins of the first `count` primes.
fn origins(sieving: &SievingPrimes, count: usize, plan: &Plan) -> Vec<u32> {
    let mut origins = vec![0; count];
    let mut tasks: Vec<&mut [u32]> = origins.chunks_mut(ORIGINS_PER_TASK).collect();
    support::threads::for_each(plan.spread(), &mut tasks, |task, origins| {
        let start = task * ORIGINS_PER_TASK;
        let (primes, unit_rows) = (&sieving.primes[start..], &sieving.unit_rows[start..]);
        row_rules::origins(plan.simd, plan.base_row(), primes, unit_rows, origins);
    });
    origins
}

/// The first rows on one spoke.
struct OnSpoke<'a> {
    stored: &'a StoredTiers,
    spoke: u64,
}

impl FirstRows for OnSpoke<'_> {
    fn of_stencils(&self, rows: &mut Rows<'_>) {
        rows.fill(self.stored.sieving.stencils.first_rows(self.stored.base_index + self.spoke));
    }

    fn of_primes(&self, positions: Range<usize>, rows: &mut Rows<'_>) {
        let StoredTiers { sieving, origins, .. } = self.stored;
        rows.fill_moved(self.spoke, &sieving.unit_rows[positions.clone()], &origins[positions]);
    }

    fn cofactor_bits(&self, positions: Range<usize>, start: u32, rows: &[u32], bits: &mut [u32]) {
        let StoredTiers { sieving, simd, period, base_index, cofactors, inverses, .. } =
            self.stored;
        let first = base_index + self.spoke + u64::from(start) * period;
        let lanes = [&sieving.primes[positions.clone()], &inverses[positions], rows];
        cofactors.expect("only a rolled tier asks").find_bits(*simd, first, lanes, bits);
    }
}
