//! What is known of a set of forms before any range is chosen.

use crate::big_form::{BigForm, remainder, words_of};
use crate::form::{Form, Forms};
use diophantine::Normalizer;
use std::sync::Arc;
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
    pub big_forms: Vec<Arc<dyn BigForm>>,
    pub small_primes: Vec<SmallPrime>,
}

impl System {
    pub fn new(forms: &Forms) -> Self {
        Self::of_any_size(forms.as_slice().to_vec(), Vec::new())
    }

    pub fn of_any_size(forms: Vec<Form>, big_forms: Vec<Arc<dyn BigForm>>) -> Self {
        let big_offsets: Vec<Vec<u64>> = big_forms.iter().map(|form| form.value(0)).collect();
        let small_prime = |p: u64| {
            let of_big = big_forms.iter().zip(&big_offsets);
            let of_big = of_big.map(|(form, b)| (remainder(form.multiplier(), p), remainder(b, p)));
            // p divides b + n·a where n is the row of b, for the period a.
            let root = |(a, b): (u64, u64)| Some(Normalizer::new(a, p).ok()?.row(b));
            let residues = forms.iter().map(|form| form.modulo(p)).chain(of_big);
            let roots = residues.filter_map(root).fold(0, |all, root| all | 1 << root);
            (roots != 0).then_some(SmallPrime { p, roots })
        };
        let primes = (2..SMALL_BELOW).filter(|&n| primality::is_prime(n));
        Self { small_primes: primes.filter_map(small_prime).collect(), forms, big_forms }
    }

    /// How many forms there are, of either kind.
    pub fn len(&self) -> usize {
        self.forms.len() + self.big_forms.len()
    }

    /// About how many bits the values of the big forms have together at `n`.
    pub fn big_bits(&self, n: u128) -> f64 {
        self.big_forms.iter().fold(0.0, |bits, form| bits + form.log(n) / std::f64::consts::LN_2)
    }

    /// Each form's multiplier and its value at `n`, as words.
    pub fn words(&self, n: u128) -> Vec<[Vec<u64>; 2]> {
        let short =
            self.forms.iter().map(|form| [form.multiplier, form.wrapping_value(n)].map(words_of));
        let big = self.big_forms.iter().map(|form| [form.multiplier().to_vec(), form.value(n)]);
        short.chain(big).collect()
    }

    /// If some number always divides one of the values, the few n at which that value can be prime
    /// all the same, by being that number. They ascend.
    pub fn only_candidates(&self) -> Option<Vec<u128>> {
        if self.big_forms.iter().any(|form| form.has_common_factor()) {
            return Some(Vec::new());
        }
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
        let of_big = self.big_forms.first().map(|_| 0);
        self.forms.iter().filter_map(|form| form.first_reaching(least)).chain(of_big).min()
    }

    /// The values at an `n` of a slab, without those of the big forms.
    pub fn values(&self, n: u128) -> impl Iterator<Item = u128> + Clone {
        self.forms.iter().map(move |form| form.wrapping_value(n))
    }

    pub fn least(&self, n: u128) -> u128 {
        self.values(n).fold(u128::MAX, u128::min)
    }

    /// The depth that is complete up to `n`.
    pub fn complete_depth(&self, n: u128) -> u64 {
        let at_least = if self.big_forms.is_empty() { 0 } else { u128::MAX };
        self.values(n).fold(at_least, u128::max).isqrt() as u64
    }

    /// About what share of the n survive the primes up to `depth`.
    pub fn survivors(&self, depth: u64) -> f64 {
        let small = self.small_primes.iter().take_while(|prime| prime.p <= depth);
        let of_small: f64 =
            small.map(|prime| prime.free_residues() as f64 / prime.p as f64).product();
        let per_form = (SMALL_BELOW as f64).ln() / (depth.max(SMALL_BELOW) as f64).ln();
        of_small * per_form.powi(self.len() as i32)
    }

    /// About what share of the n near `n` are solutions (Hardy and Littlewood).
    pub fn solutions(&self, n: u128) -> f64 {
        let chance = |log: f64| (MERTENS * (SMALL_BELOW as f64).ln() / log).min(4.0);
        let logs = self.values(n).map(|value| (value as f64).ln());
        let logs = logs.chain(self.big_forms.iter().map(|form| form.log(n)));
        self.survivors(SMALL_BELOW) * logs.map(chance).product::<f64>()
    }
}
