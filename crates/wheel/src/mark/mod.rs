//! Marking a slab's strands. Each sieving prime is in one tier, by its size:
//!
//! | Tier | Primes | Visited | In |
//! |---|---|---|---|
//! | dense | below `dense_below` | each block | `kernels::dense` |
//! | strided | below `strided_below` | each block | `kernels::strided` |
//! | overrun | below `overrun_below` | each block | `kernels::overrun` |
//! | sparse | below `blocked_below` | each block | `kernels::sparse` |
//! | large | up to `bundled_above` | each strand | `kernels::sparse` |
//! | bundled | up to `depth` | a few strands at a time | `kernels::sparse` |
//! | huge | up to the square root | each slab | [`huge`] |
//!
//! If the slab has [`rough`] numbers to roll, the primes from there up to `rolled_below` leave
//! these tiers for `kernels::rolled`. A narrow slab has no huge tier, and [`confirm`]s its
//! survivors instead.

mod confirm;
pub(crate) mod huge;
mod rough;
mod tiers;

use crate::Pattern;
use crate::kernels::bits;
use crate::plan::{Method, Plan};
use crate::sieving::{Table, seed, wheels};
use rough::Rough;
use std::sync::Arc;
pub(crate) use tiers::Scratch;
use tiers::Tiers;

/// Keeps the tables from one slab to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Markers {
    table: Option<Arc<Table>>,
    rough: Option<Arc<Rough>>,
    /// Whose first members are wanted; primes if `None`.
    pub pattern: Option<Pattern>,
}

impl Markers {
    pub fn new(pattern: Option<&Pattern>) -> Self {
        Self { table: None, rough: None, pattern: pattern.cloned() }
    }

    /// The marker for `plan`. If later slabs are higher, say so with `more_above`.
    pub fn marker(&mut self, plan: Plan, more_above: bool) -> Marker {
        let tiers = (plan.method != Method::Seed).then(|| {
            // Drop a table that does not serve before building the next.
            self.table.take_if(|table| !table.serves(&plan));
            let spare = if more_above { plan.depth / 8 } else { 0 };
            let depth = (plan.depth + spare).min(plan.span.low - 1);
            let table = self.table.get_or_insert_with(|| Arc::new(Table::new(&plan, depth)));
            let reach = self.pattern.as_ref().map_or(0, Pattern::reach);
            self.rough.take_if(|rough| !rough.serves(&plan, reach) || rough.is_outgrown_by(&plan));
            if self.rough.is_none() {
                self.rough = Rough::new(table, &plan, reach, more_above).map(Arc::new);
            }
            Tiers::new(table.clone(), self.rough.clone(), &plan, reach)
        });
        Marker { plan, tiers, pattern: self.pattern.clone() }
    }
}

/// Sieves any strand of one slab. Threads share it.
#[derive(Debug)]
pub(crate) struct Marker {
    pub plan: Plan,
    tiers: Option<Tiers>,
    pattern: Option<Pattern>,
}

impl Marker {
    pub fn spokes(&self) -> &'static [u32] {
        wheels::get(self.plan.order).raw_spokes()
    }

    /// Whether 2, which is on no wheel, belongs in the result.
    pub fn has_two(&self) -> bool {
        self.pattern.is_none() && (self.plan.span.low..=self.plan.span.high).contains(&2)
    }

    /// The offsets of the members of what can start on `spoke`; `None` if nothing can.
    pub fn shape_on(&self, spoke: u32) -> Option<&[u64]> {
        self.pattern
            .as_ref()
            .map_or(Some(&[0]), |pattern| pattern.shape_on(wheels::get(self.plan.order), spoke))
    }

    /// Sieves `spokes` into padded `strands` that lie end to end, by every tier but the huge one.
    pub fn sieve(&self, spokes: &[u32], strands: &mut [u8], scratch: &mut Scratch) {
        let plan = &self.plan;
        let mut bundle = Vec::with_capacity(spokes.len());
        for (&spoke, padded) in spokes.iter().zip(strands.chunks_mut(plan.padded_bytes())) {
            match self.shape_on(spoke) {
                Some(offsets) => bundle.push((spoke, offsets, padded)),
                None => padded.fill(0xFF),
            }
        }
        for (spoke, offsets, padded) in &mut bundle {
            let Some(tiers) = &self.tiers else {
                padded.fill(0);
                seed::sieve(padded, plan.first_row(), plan.span.high);
                continue;
            };
            for &offset in *offsets {
                tiers.mark(plan, u64::from(*spoke) + offset / 2, padded, offset > 0, scratch);
            }
        }
        if let Some(tiers) = &self.tiers {
            for run in tiers.bundled() {
                for (spoke, offsets, padded) in &mut bundle {
                    for offset in *offsets {
                        tiers.mark_run(plan, u64::from(*spoke) + offset / 2, padded, run, scratch);
                    }
                }
            }
        }
        for (spoke, _, padded) in bundle {
            let strand = &mut padded[..plan.strand_bytes()];
            bits::keep_only(strand, plan.rows_of(spoke));
            if plan.method == Method::Confirm
                || plan.method == Method::Seed && self.pattern.is_some()
            {
                confirm::survivors(plan, spoke, strand, self.pattern.as_ref());
            }
        }
    }
}
