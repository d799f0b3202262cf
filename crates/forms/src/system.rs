//! What is known of a set of forms before any range is chosen.

use crate::form::{Form, Forms};
use diophantine::Normalizer;
use strand::cost::MERTENS;
use support::span::WideSpan;

/// The roots are worked out for the primes below this, as the bits of a `u128`.
const SMALL_BELOW: u64 = 128;

// So a prime of which every residue is a root is one of the small ones.
const _: () = assert!((Forms::MOST as u64) < SMALL_BELOW);

/// A small prime that has roots.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SmallPrime {
    pub p: u64,
    /// Bit r is set if r is a root.
    pub roots: u128,
}

impl SmallPrime {
    /// How many residues are no root.
    pub fn free_residues(self) -> u64 {
        self.p - u64::from(self.roots.count_ones())
    }
}

/// Forms that must all be prime, and their roots modulo the small primes.
#[derive(Debug)]
pub(crate) struct System {
    pub forms: Vec<Form>,
    pub small_primes: Vec<SmallPrime>,
}

impl System {
    pub fn new(forms: &Forms) -> Self {
        let small_prime = |p: u64| {
            // p divides b + n·a where n is the row of b, for the period a.
            let root = |form: &Form| {
                let (a, b) = form.modulo(p);
                Some(Normalizer::new(a, p).ok()?.row(b))
            };
            let roots =
                forms.as_slice().iter().filter_map(root).fold(0, |all, root| all | 1 << root);
            (roots != 0).then_some(SmallPrime { p, roots })
        };
        let primes = (2..SMALL_BELOW).filter(|&n| primality::is_prime(n));
        Self {
            forms: forms.as_slice().to_vec(),
            small_primes: primes.filter_map(small_prime).collect(),
        }
    }

    /// If some number always divides one of the values, the few n at which that value can be prime
    /// all the same, by being that number. They ascend.
    pub fn only_candidates(&self) -> Option<Vec<u128>> {
        let common = self.forms.iter().map(|form| form.common_factor()).find(|&factor| factor > 1);
        let covered = self.small_primes.iter().find(|prime| prime.free_residues() == 0);
        let divisor = common.or(covered.map(|prime| prime.p.into()))?;
        let mut candidates: Vec<u128> =
            self.forms.iter().filter_map(|form| form.last_within(divisor)).collect();
        candidates.sort_unstable();
        Some(candidates)
    }

    /// The part of `span` in which no value is below 2.
    pub fn without_values_below_two(&self, span: WideSpan) -> Option<WideSpan> {
        WideSpan::of(span.low.max(self.first_with_least(2)?)..=span.high)
    }

    /// The least n at which every value is at least `least`.
    pub fn first_with_least(&self, least: u128) -> Option<u128> {
        self.forms.iter().try_fold(0, |n, form| Some(form.first_reaching(least)?.max(n)))
    }

    /// The least n at which some value is at least `least`.
    pub fn first_with_greatest(&self, least: u128) -> Option<u128> {
        self.forms.iter().filter_map(|form| form.first_reaching(least)).min()
    }

    /// The values at an `n` of a slab.
    pub fn values(&self, n: u128) -> impl Iterator<Item = u128> + Clone {
        self.forms.iter().map(move |form| form.wrapping_value(n))
    }

    pub fn least(&self, n: u128) -> u128 {
        self.values(n).fold(u128::MAX, u128::min)
    }

    /// The depth that is complete up to `n`.
    pub fn complete_depth(&self, n: u128) -> u64 {
        self.values(n).fold(0, u128::max).isqrt() as u64
    }

    /// About what share of the n survive the primes up to `depth`.
    pub fn survivors(&self, depth: u64) -> f64 {
        let small = self.small_primes.iter().take_while(|prime| prime.p <= depth);
        let of_small: f64 =
            small.map(|prime| prime.free_residues() as f64 / prime.p as f64).product();
        let per_form = (SMALL_BELOW as f64).ln() / (depth.max(SMALL_BELOW) as f64).ln();
        of_small * per_form.powi(self.forms.len() as i32)
    }

    /// About what share of the n near `n` are solutions (Hardy and Littlewood).
    pub fn solutions(&self, n: u128) -> f64 {
        let chance =
            |value: u128| (MERTENS * (SMALL_BELOW as f64).ln() / (value as f64).ln()).min(4.0);
        self.survivors(SMALL_BELOW) * self.values(n).map(chance).product::<f64>()
    }
}
