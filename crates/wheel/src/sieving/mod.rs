//! The sieving primes: what is known of each before any slab is chosen.

mod patterns;
pub(crate) mod seed;
pub(crate) mod wheels;

use crate::kernels::{dense::Patterns, sparse::GROUP};
use crate::order::slabs::Slabs;
use crate::plan::Plan;
use std::sync::Arc;
use support::span::Span;

/// The primes up to some depth with their normalizers on one wheel. Threads share it, and it
/// serves slab after slab.
#[derive(Debug)]
pub(crate) struct Table {
    order: usize,
    depth: u64,
    /// The plan's `dense_below` and `pattern_bytes`.
    dense: (u64, u64),
    pub patterns: Arc<Patterns>,
    /// The primes that have no pattern, in whole groups: the last is repeated to fill its group.
    pub primes: Vec<u32>,
    /// For each of them, the normalizer's row of c = 1.
    pub unit_rows: Vec<u32>,
}

impl Table {
    /// A table for `plan` that goes on to `depth`.
    pub fn new(plan: &Plan, depth: u64) -> Self {
        let wheel = wheels::get(plan.order);
        let mut primes: Vec<u32> = Vec::new();
        if let Some(span) = Span::of(wheel.next_prime().max(plan.dense_below)..=depth) {
            primes.reserve(*crate::prime_count_bounds(depth).end() as usize + GROUP);
            Slabs::for_each_tile(span, |base, offsets| {
                primes.extend(offsets.iter().map(|&offset| base as u32 + u32::from(offset)));
            });
        }
        primes.resize(primes.len().next_multiple_of(GROUP), primes.last().copied().unwrap_or(0));
        let unit_rows = wheels::unit_rows(plan.order, &primes);
        Self {
            order: plan.order,
            depth,
            dense: (plan.dense_below, plan.pattern_bytes),
            patterns: patterns::get(plan),
            primes,
            unit_rows,
        }
    }

    /// How many of `primes` are below `limit`.
    pub fn below(&self, limit: u64) -> usize {
        self.primes.partition_point(|&p| u64::from(p) < limit)
    }

    /// Whether `plan` can use this table: deep enough, and with no prime inside the slab.
    pub fn serves(&self, plan: &Plan) -> bool {
        (self.order, self.dense) == (plan.order, (plan.dense_below, plan.pattern_bytes))
            && (plan.depth..plan.span.low).contains(&self.depth)
    }
}
