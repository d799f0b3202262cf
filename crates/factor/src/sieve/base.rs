//! The multiplier and the factor base.

use super::group::{Group, Residues};
use crate::masks::GROUP;
use crate::small_primes::{ODD_PRIMES, odd_primes};
use modular::inverse;
use std::array::from_fn;

/// The multipliers that are tried are below this.
const MULTIPLIERS_BELOW: u64 = 160;

/// For each of the first odd primes, by which a multiplier is judged, a bit for each of its squares.
const SQUARES: [u128; 24] = {
    let (mut squares, mut step) = ([0; _], 0);
    while step < 64 * squares.len() {
        let (place, root) = (step / 64, step % 64);
        squares[place] |= 1 << (root * root % ODD_PRIMES[place] as usize);
        step += 1;
    }
    squares
};

/// What is known of some primes of the base before any polynomial is chosen.
pub(super) struct Members {
    pub group: Group,
    /// A square root of kn modulo each.
    pub square_roots: Residues,
    /// p divides a `u32` if their product with p's inverse modulo 2^32 is at most ⌊2^32/p⌋.
    pub inverses: Residues,
    pub most_quotients: Residues,
    /// Each prime's logarithm to the base 2. A prime of k has half, since its one root is listed twice.
    pub logs: [u8; GROUP],
}

pub(super) struct FactorBase {
    /// ⌊kn/4⌋ modulo 2^64, and kn roughly.
    pub quarter_kn: u64,
    pub kn_as_float: f64,
    pub primes: Vec<u32>,
    /// The inverse of each modulo 2^64.
    pub inverses: Vec<u64>,
    pub members: Vec<Members>,
}

impl FactorBase {
    /// The base of that many `groups` of primes for the number with the `words` n, the lowest first;
    /// or as the error, a prime on the way that divides it.
    #[inline(always)]
    pub fn new(n: &[u64], groups: usize) -> Result<Self, u32> {
        let (k, mut candidates) = (multiplier(n), odd_primes());
        let (mut primes, mut roots) = (Vec::new(), Vec::new());
        while primes.len() < groups * GROUP {
            let group = Group::new(from_fn(|_| candidates.next().expect("endless") as u32));
            let residues = group.primes.map(|p| remainder(n, p.into()) as u32);
            if let Some(place) = residues.iter().position(|&residue| residue == 0) {
                return Err(group.primes[place]);
            }
            let squares = group.lifted(group.mul(&residues, &[k as u32; GROUP]));
            for (p, root) in group.primes.into_iter().zip(group.square_roots(&squares)) {
                primes.extend(root.and(Some(p)));
                roots.extend(root);
            }
        }
        primes.truncate(groups * GROUP);
        let members = |(&primes, &square_roots): (&Residues, &Residues)| Members {
            group: Group::new(primes),
            square_roots,
            inverses: primes.map(|p| inverse(p.into()) as u32),
            most_quotients: primes.map(|p| u32::MAX / p),
            logs: from_fn(|i| {
                u64::from(primes[i]).pow(2).ilog2().div_ceil(2) as u8
                    >> u8::from(square_roots[i] == 0)
            }),
        };
        let low = u128::from(n[0]) | u128::from(n.get(1).copied().unwrap_or(0)) << 64;
        Ok(Self {
            quarter_kn: (low.wrapping_mul(k.into()) >> 2) as u64,
            kn_as_float: k as f64
                * n.iter().rfold(0.0, |high, &word| high * 2f64.powi(64) + word as f64),
            inverses: primes.iter().map(|&p| inverse(p.into())).collect(),
            members: primes.as_chunks().0.iter().zip(roots.as_chunks().0).map(members).collect(),
            primes,
        })
    }

    /// The square root of kn modulo the prime `at` this position, if the base has one there.
    pub fn square_root(&self, at: usize) -> Option<u32> {
        Some(self.members.get(at / GROUP)?.square_roots[at % GROUP])
    }
}

/// The number with the words `n`, modulo a `p` below 2^32.
fn remainder(n: &[u64], p: u64) -> u64 {
    n.iter()
        .rfold(0, |high, &word| (((high << 32 | word >> 32) % p) << 32 | word & 0xFFFF_FFFF) % p)
}

/// The k that leaves the least of a value after its small primes, on average (Knuth and
/// Schroeppel).
fn multiplier(n: &[u64]) -> u64 {
    // For each prime, n's residue, and the gain if kn is a multiple of it, and if another square.
    let judges: [_; SQUARES.len()] = from_fn(|place| {
        let p = u32::from(ODD_PRIMES[place]);
        let log = (p as f32).ln();
        (p, remainder(n, p.into()) as u32, [log / p as f32, 2.0 * log / (p - 1) as f32])
    });
    let merit = |k: u64| {
        let gain = |(&(p, residue, gains), squares): (&(u32, u32, [f32; 2]), u128)| {
            let of_kn = k as u32 * residue % p;
            gains[usize::from(of_kn > 0)] * f32::from((squares >> of_kn) as u8 & 1)
        };
        judges.iter().zip(SQUARES).map(gain).sum::<f32>() - (k as f32).ln() / 2.0
    };
    // An odd number is its own inverse modulo 8.
    let multipliers = (n[0] % 8..MULTIPLIERS_BELOW).step_by(8);
    let square_free = multipliers.filter(|k| [9, 25, 49, 121].iter().all(|square| k % square != 0));
    let best = square_free.map(|k| (merit(k), k)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.expect("each residue has some").1
}
