//! Φ₀ = Σ μ(m)·φ(x/m, k), over the square-free m ≤ y that have no factor among the first k primes.

use crate::parameters::{FIRST_PRIMES, Parameters};
use crate::tables::Tables;

/// How many of the first primes φ is tabled for, and their product.
pub(crate) const TABLED_LEVELS: usize = 6;
const PERIOD: u64 = 30_030;

/// φ(v, 6) for each v below the period, at (v + 1)/2, since even numbers add nothing.
static PHI_6: [u16; PERIOD as usize / 2 + 1] = {
    let (mut counts, mut half) = ([0; PERIOD as usize / 2 + 1], 1);
    while half < counts.len() {
        let n = 2 * half - 1;
        let is_rough = n % 3 != 0 && n % 5 != 0 && n % 7 != 0 && n % 11 != 0 && n % 13 != 0;
        counts[half] = counts[half - 1] + is_rough as u16;
        half += 1;
    }
    counts
};

/// φ(`v`, [`TABLED_LEVELS`]).
#[inline(always)]
pub(crate) fn tabled_phi(v: u64) -> u64 {
    let periods = v / PERIOD * u64::from(PHI_6[PHI_6.len() - 1]);
    periods + u64::from(PHI_6[(v % PERIOD).div_ceil(2) as usize])
}

/// φ(`v`, `k`), for `k` up to 8.
#[inline(always)]
fn phi(v: u64, k: usize) -> u64 {
    if k < FIRST_PRIMES.len() {
        return phi_by_recursion(v, k);
    }
    let phi_7 = |v: u64| tabled_phi(v) - tabled_phi(v / FIRST_PRIMES[6]);
    phi_7(v) - phi_7(v / FIRST_PRIMES[7])
}

fn phi_by_recursion(v: u64, k: usize) -> u64 {
    let removed = |level: usize| phi_by_recursion(v / FIRST_PRIMES[level], level);
    if v == 0 { 0 } else { v - (0..k).map(removed).sum::<u64>() }
}

pub(crate) fn phi0(parameters: &Parameters, tables: &Tables) -> u64 {
    let k = parameters.k();
    branch(parameters.x, parameters.y, &tables.primes[k..], k)
}

/// Σ μ(m)·φ(`v`/m, `k`), over the products m ≤ `most` of distinct `primes`.
fn branch(v: u64, most: u64, primes: &[u32], k: usize) -> u64 {
    let mut sum = phi(v, k);
    for (place, p) in
        primes.iter().map(|&p| u64::from(p)).enumerate().take_while(|&(_, p)| p <= most)
    {
        let has_multiples = p * p < most;
        let term = if has_multiples {
            branch(v / p, most / p, &primes[place + 1..], k)
        } else {
            phi(v / p, k)
        };
        sum = sum.wrapping_sub(term);
    }
    sum
}
