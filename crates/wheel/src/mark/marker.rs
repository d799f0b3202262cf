//! Sieving the spokes of one slab.

use super::rolled::SievedCofactors;
use super::stored::StoredTiers;
use super::{confirm, seed};
use crate::index_wheel::Spoke;
use crate::pattern::Pattern;
use crate::plan::{Method, Plan};
use crate::sieving::SievingPrimes;
use crate::tuning;
use std::sync::Arc;
use strand::Scratch;

/// Makes each slab's [`Marker`], and keeps what the next one may use again.
#[derive(Clone, Debug)]
pub(crate) struct MarkerCache {
    /// Whose first members are wanted; primes if `None`.
    pattern: Option<Pattern>,
    sieving: Option<Arc<SievingPrimes>>,
    cofactors: Option<SievedCofactors>,
}

impl MarkerCache {
    pub fn new(pattern: Option<&Pattern>) -> Self {
        Self { pattern: pattern.cloned(), sieving: None, cofactors: None }
    }

    /// The marker for `plan`. If later slabs are higher, say so with `more_above`.
    pub fn marker(&mut self, plan: Plan, more_above: bool) -> Marker {
        let stored = (plan.method != Method::Seed).then(|| self.stored_tiers(&plan, more_above));
        Marker { plan, stored, pattern: self.pattern.clone() }
    }

    fn stored_tiers(&mut self, plan: &Plan, more_above: bool) -> StoredTiers {
        // What does not serve is dropped before its successor is built.
        self.sieving.take_if(|sieving| !sieving.serves(plan));
        let sieving = self.sieving.get_or_insert_with(|| {
            let depth = if more_above { tuning::with_spare(plan.depth) } else { plan.depth };
            Arc::new(SievingPrimes::new(plan, depth.min(plan.span.low - 1)))
        });
        let reach = self.pattern.as_ref().map_or(0, Pattern::reach);
        self.cofactors.take_if(|cofactors| !cofactors.suit(plan, reach));
        if self.cofactors.is_none() {
            self.cofactors = SievedCofactors::new(sieving, plan, reach, more_above);
        }
        let rolled = self.cofactors.as_ref().map(|cofactors| cofactors.tier(plan));
        StoredTiers::new(sieving.clone(), rolled, plan, reach)
    }
}

/// Sieves any strand of one slab. Threads share it.
#[derive(Debug)]
pub(crate) struct Marker {
    pub plan: Plan,
    /// `None` for the seed.
    stored: Option<StoredTiers>,
    pattern: Option<Pattern>,
}

impl Marker {
    /// Whether 2, which is on no wheel, belongs in the result.
    pub fn has_two(&self) -> bool {
        self.pattern.is_none() && (self.plan.span.low..=self.plan.span.high).contains(&2)
    }

    /// How far a tuplet's last member lies beyond its first.
    pub fn reach(&self) -> u64 {
        self.pattern.as_ref().map_or(0, Pattern::reach)
    }

    /// The offsets of the members of what can start on `spoke`; `None` if nothing can.
    pub fn shape_on(&self, spoke: Spoke) -> Option<&[u64]> {
        let Some(pattern) = &self.pattern else { return Some(&[0]) };
        pattern.shape_on(self.plan.wheel.built(), spoke)
    }

    /// Sieves `spokes` into padded `strands` that lie end to end, by all but the huge tier.
    pub fn sieve(&self, spokes: &[Spoke], strands: &mut [u8], scratch: &mut Scratch) {
        let plan = &self.plan;
        let mut bundle = Vec::with_capacity(spokes.len());
        for (&spoke, padded) in spokes.iter().zip(strands.chunks_mut(plan.layout.padded_bytes())) {
            match self.shape_on(spoke) {
                Some(offsets) => bundle.push((spoke, offsets, padded)),
                None => padded.fill(0xFF),
            }
        }
        if let Some(stored) = &self.stored {
            let strands = bundle.iter_mut().map(|&mut (spoke, offsets, ref mut padded)| {
                (&mut **padded, offsets.iter().map(move |&offset| spoke.plus_numbers(offset)))
            });
            stored.mark(strands, scratch);
        }
        for (spoke, _, padded) in bundle {
            let strand = &mut padded[..plan.layout.strand_bytes()];
            if plan.method == Method::Seed {
                seed::sieve(strand, plan);
            }
            strand::keep_only(strand, plan.rows_of(spoke));
            // The seed sieves only a tuplet's first member.
            let is_seeded_tuplet = plan.method == Method::Seed && self.pattern.is_some();
            if plan.method == Method::Confirm || is_seeded_tuplet {
                confirm::survivors(plan, spoke, strand, self.pattern.as_ref());
            }
        }
    }
}
