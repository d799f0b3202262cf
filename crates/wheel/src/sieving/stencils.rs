//! The dense tier's stencils on one wheel.

use crate::tuning::Dense;
use crate::wheels::Wheel;
use diophantine::Normalizer;
use oddindex::Index;
use std::sync::Arc;
use strand::{Stencil, Stencils, sharing_sets};
use support::OnceBox;

/// Stencils whose row 0 is a multiple of all of their primes, and their normalizers.
#[derive(Debug)]
pub(crate) struct WheelStencils {
    pub drawn: Arc<Stencils>,
    /// For each stencil, with its period as the modulus.
    normalizers: Vec<Normalizer>,
}

impl WheelStencils {
    /// Each choice is drawn once a process, since a small job takes less time than that does.
    pub(super) fn shared(wheel: Wheel, dense: Dense) -> Arc<Self> {
        /// An entry in a list that only grows, and so needs no lock.
        struct Drawn {
            choice: (Wheel, Dense),
            stencils: Arc<WheelStencils>,
            next: OnceBox<Drawn>,
        }
        static FIRST: OnceBox<Drawn> = OnceBox::new();
        let draw = || {
            let stencils = Arc::new(Self::new(wheel, dense));
            Box::new(Drawn { choice: (wheel, dense), stencils, next: OnceBox::new() })
        };
        let mut entry = FIRST.get_or_init(draw);
        while entry.choice != (wheel, dense) {
            entry = entry.next.get_or_init(draw);
        }
        entry.stencils.clone()
    }

    fn new(wheel: Wheel, dense: Dense) -> Self {
        let primes = (wheel.built().next_prime()..dense.below).filter(|&n| primality::is_prime(n));
        let primes: Vec<u32> = primes.map(|p| p as u32).collect();
        let stencil = |set: Vec<u32>| {
            let period: u32 = set.iter().product();
            let marks: Vec<(u32, u32)> = set.into_iter().map(|p| (p, 0)).collect();
            (
                Stencil::new(period, &marks).expect("odd primes, and their product"),
                Normalizer::new(wheel.period(), period.into()).expect("no wheel prime is dense"),
            )
        };
        let (stencils, normalizers): (Vec<Stencil>, _) =
            sharing_sets(&primes, dense.longest_period).into_iter().map(stencil).unzip();
        Self { drawn: Arc::new(Stencils::new(&stencils).expect("a few hundred KiB")), normalizers }
    }

    /// Each stencil's first row on a strand whose row 0 has the index `first`.
    pub fn first_rows(&self, first: u64) -> impl Iterator<Item = u32> {
        self.normalizers.iter().map(move |normalizer| {
            // Remark 4-2-2: the row of c = `first` − i, for the index i of the period.
            let period = normalizer.modulus();
            normalizer.row(first + period - Index::at_least(period).get()) as u32
        })
    }
}
