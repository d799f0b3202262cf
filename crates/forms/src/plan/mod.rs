//! The planner: from a range of n to the next slab and how to sieve it.

mod cost;
mod search;

use crate::{system::System, tuning};
pub(crate) use search::{Goal, plan};
use strand::{Layout, Simd, planning::Host};
use support::span::WideSpan;

/// A wheel of the first few of a system's small primes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wheel {
    /// How many they are, and the last of them or 1.
    pub primes: usize,
    pub last_prime: u64,
    pub period: u64,
    pub spokes: u64,
}

impl Wheel {
    /// The wheel of no primes, whose one spoke holds every n.
    pub const NONE: Self = Self { primes: 0, last_prime: 1, period: 1, spokes: 1 };

    /// The wheels of `system` that can sieve `span`, from the smallest up.
    ///
    /// No value may be one of the wheel's primes. Strands are marked by odd primes only, so if 2
    /// has a root, the wheel must take it out; where it cannot, nothing is sieved.
    pub fn all(system: &System, span: WideSpan) -> impl Iterator<Item = Self> {
        let least = system.least(span.low);
        let larger = move |wheel: &Self| {
            let prime =
                system.small_primes.get(wheel.primes).filter(|next| u128::from(next.p) < least)?;
            Some(Self {
                primes: wheel.primes + 1,
                last_prime: prime.p,
                period: wheel
                    .period
                    .checked_mul(prime.p)
                    .filter(|&period| u128::from(period) <= tuning::HORIZON)?,
                spokes: wheel.spokes * prime.free_residues(),
            })
        };
        let needs_two = larger(&Self::NONE).is_some_and(|wheel| wheel.last_prime == 2);
        std::iter::successors(Some(Self::NONE), larger).skip(needs_two.into())
    }
}

/// One slab and how to sieve it. Its depth is below every value, so no prime is marked as its own
/// multiple.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub span: WideSpan,
    pub wheel: Wheel,
    /// The layout of each of the slab's strands.
    pub layout: Layout,
    /// The primes below this are in stencils, several in one while their product is no more than
    /// `longest_period`.
    pub dense_below: u64,
    pub longest_period: u64,
    /// The primes are stored up to here, and streamed from there to `depth`.
    pub stored: u64,
    pub depth: u64,
    pub host: Host,
}

impl Plan {
    /// The plan that sieves `span` on `wheel`. The strands must not come out too long.
    pub fn new(
        system: &System,
        span: WideSpan,
        wheel: Wheel,
        (stored, depth): (u64, u64),
        host: Host,
    ) -> Self {
        let rows = (span.width() as u64).div_ceil(wheel.period);
        let layout =
            Layout::tuned(host.tuning, rows, host.block_bytes()).expect("slabs are cut to fit");
        let (forms, bits) = (system.len(), rows as f64 * wheel.spokes as f64);
        Self {
            span,
            wheel,
            layout,
            dense_below: tuning::dense_below(forms, bits, host.tuning).min(stored + 1),
            longest_period: tuning::longest_period(forms, bits),
            stored,
            depth,
            host,
        }
    }

    /// The plan that only tests `n`.
    pub fn testing(system: &System, n: u128) -> Self {
        Self::new(
            system,
            WideSpan { low: n, high: n },
            Wheel::NONE,
            (0, 0),
            Host::modest(Simd::best()),
        )
    }

    /// How many rows of `spoke` are in the slab.
    pub fn rows_of(&self, spoke: u64) -> u64 {
        (self.span.width() as u64).saturating_sub(spoke).div_ceil(self.wheel.period)
    }

    /// Whether a list of the solutions is read from the strands themselves, row by row. It is if they
    /// are few enough for one tile, and dense, as those of one form are, and if none needs a test.
    pub fn is_read_as_tiles(&self, system: &System) -> bool {
        self.wheel.spokes <= tuning::TILE_SPOKES as u64
            && self.wheel.period <= u8::MAX.into()
            && system.len() == 1
            && system.complete_depth(self.span.high) <= self.depth
    }

    /// Whether the work goes to the pool.
    pub fn spread(&self) -> bool {
        self.host.threads > 1
    }
}
