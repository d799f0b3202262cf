//! Some sieving primes, set up to mark any strand of one slab.

use super::hits::{Moving, OnSpoke, hits, sieving_primes};
use crate::{plan::Plan, system::System};
use strand::{Primes, Scratch, Shortcuts, Stencil, Stencils, Tiers};
use support::span::Span;

/// `strand`'s tiers, with all that gives their first rows. Threads share it.
#[derive(Debug)]
pub(super) struct Marker {
    tiers: Tiers,
    stencils: Moving,
    primes: Moving,
}

impl Marker {
    /// A marker whose sieving primes are those of `span`.
    pub fn new(system: &System, plan: &Plan, span: Option<Span>) -> Self {
        let mut primes = sieving_primes(span, plan);
        let dense = primes.partition_point(|&p| u64::from(p) < plan.dense_below);
        let (drawn, stencils) = stencils(system, plan, primes.drain(..dense).as_slice());
        let (listed, primes) = hits(system, primes, plan);
        // A prime need mark nothing while every value is below its square.
        let complete_at_start = system.complete_depth(plan.span.low);
        let idle_rows = |p: u32| {
            if u64::from(p) <= complete_at_start {
                return 0;
            }
            let awake = system.first_with_greatest(u128::from(p).pow(2)).unwrap_or(u128::MAX);
            (awake.min(plan.span.high) - plan.span.low) as u64 / plan.wheel.period
        };
        let listed = Primes::new(listed).expect("ascending odd primes");
        let shortcuts = Shortcuts { idle_rows: &idle_rows, ..Shortcuts::NONE };
        let tiers = Tiers::with_shortcuts(
            plan.host.simd,
            plan.layout,
            drawn.into(),
            listed.into(),
            shortcuts,
        );
        Self { tiers, stencils, primes }
    }

    fn on(&self, spoke: u64) -> OnSpoke<'_> {
        OnSpoke { stencils: &self.stencils, primes: &self.primes, spoke }
    }

    /// Overwrites each padded strand of the `bundle` with the marks on its spoke.
    pub fn mark<'a>(
        &self,
        bundle: impl Iterator<Item = (&'a mut [u8], u64)>,
        scratch: &mut Scratch,
    ) {
        let on_spoke = |spoke: u64| self.on(spoke);
        let mut bundle: Vec<_> =
            bundle.map(|(padded, spoke)| (padded, [spoke].into_iter().map(on_spoke))).collect();
        self.tiers.mark_bundle(&mut bundle, scratch).expect("the plan sized the strands");
    }

    /// Adds the marks on `spoke` to those of a padded strand.
    pub fn add_marks(&self, padded: &mut [u8], spoke: u64, scratch: &mut Scratch) {
        let marked = self.tiers.mark_keeping(padded, &self.on(spoke), true, scratch);
        marked.expect("the plan sized the strand");
    }
}

/// The stencils of `primes`, drawn as they lie on the spoke 0. Each holds the marks of all forms.
fn stencils(system: &System, plan: &Plan, primes: &[u32]) -> (Stencils, Moving) {
    let (listed, Moving { origins, .. }) = hits(system, primes.to_vec(), plan);
    let marks_of = |&p: &u32| {
        let entries = listed.partition_point(|&q| q < p)..listed.partition_point(|&q| q <= p);
        origins[entries].iter().map(move |&origin| (p, origin))
    };
    let stencil = |set: Vec<u32>| {
        let (period, marks): (u32, Vec<_>) =
            (set.iter().product(), set.iter().flat_map(marks_of).collect());
        (Stencil::new(period, &marks).expect("odd primes, and their product"), period)
    };
    let sets = strand::sharing_sets(primes, plan.longest_period);
    let (stencils, periods): (Vec<Stencil>, Vec<u32>) = sets.into_iter().map(stencil).unzip();
    let unit_rows =
        diophantine::unit_rows(plan.wheel.period, &periods).expect("no wheel prime is dense");
    let drawn = Stencils::new(&stencils).expect("under a MiB");
    (drawn, Moving { unit_rows, origins: vec![0; periods.len()] })
}
