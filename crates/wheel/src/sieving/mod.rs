//! The stored sieving primes: what is known of each before any slab is chosen.

mod stencils;

use crate::plan::Plan;
use crate::tuning::Dense;
use crate::wheels::Wheel;
use crate::{bootstrap, estimate};
use std::sync::Arc;
pub(crate) use stencils::WheelStencils;
use support::span::Span;

/// The primes up to some depth, with their normalizers on one wheel. Threads share them, and they
/// serve slab after slab.
#[derive(Debug)]
pub(crate) struct SievingPrimes {
    wheel: Wheel,
    dense: Dense,
    depth: u64,
    pub stencils: Arc<WheelStencils>,
    /// The primes that are in no stencil, and the unit row of each.
    pub primes: Arc<strand::Primes>,
    pub unit_rows: Vec<u32>,
}

impl SievingPrimes {
    /// The sieving primes of `plan`, and any further ones up to `depth`.
    pub fn new(plan: &Plan, depth: u64) -> Self {
        let Plan { wheel, dense, .. } = *plan;
        let mut primes = Vec::new();
        if let Some(span) = Span::of(wheel.built().next_prime().max(dense.below)..=depth) {
            // The spare room lets `strand` fill the last group without moving the list.
            primes.reserve(*estimate::prime_count_bounds(depth).end() as usize + strand::LINE);
            bootstrap::append_primes(span, &mut primes, |_| {});
        }
        let unit_rows =
            diophantine::unit_rows(wheel.period(), &primes).expect("no wheel prime is stored");
        let primes = Arc::new(strand::Primes::new(primes).expect("ascending odd primes"));
        Self {
            wheel,
            dense,
            depth,
            stencils: WheelStencils::shared(wheel, dense),
            primes,
            unit_rows,
        }
    }

    /// Whether `plan` can use these: they are deep enough, and none lies inside its slab.
    pub fn serves(&self, plan: &Plan) -> bool {
        (self.wheel, self.dense) == (plan.wheel, plan.dense)
            && (plan.depth..plan.span.low).contains(&self.depth)
    }
}
