//! The polynomials of one A, and where each prime divides them.

use super::base::FactorBase;
use super::group::Residues;
use crate::masks::GROUP;
use diophantine::Normalizer;
use modular::inverse;
use support::lanes::lift;

/// What a family knows of one group of primes.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Roots {
    pub pair: [Residues; 2],
    /// The primes of A have no roots, and their logarithm here is 0.
    pub logs: [u8; GROUP],
    /// A bit for each prime that is not one of A's.
    pub has_roots: u64,
}

/// The polynomials of one A, at one of them.
///
/// B is a sum ±B₁ ± B₂ ± …, in which each term is a root of kn modulo one of A's primes and 0
/// modulo the others. The signs run through a Gray code, so one changes at a time.
pub(super) struct Family<'a> {
    base: &'a FactorBase,
    pub a: i128,
    pub b: i128,
    terms: Vec<i128>,
    /// For each group and each term, how far the roots move up when the term is taken from B twice.
    moves: Vec<Residues>,
    /// How many polynomials came before this one.
    position: u32,
    pub roots: Vec<Roots>,
}

impl<'a> Family<'a> {
    /// The first polynomial whose A is the product of the primes at the positions `leader`.
    #[inline(always)]
    pub fn new(base: &'a FactorBase, leader: &[usize], places: usize) -> Self {
        let a: i128 = leader.iter().map(|&at| i128::from(base.primes[at])).product();
        // The term for A's prime q is γ·A/q. These are the pairs (q, γ).
        let with_multiplier = |&at: &usize| {
            let (q, root) = (base.primes[at], base.square_root(at).expect("a prime of the base"));
            let others = (a / i128::from(q) % i128::from(q)) as u64;
            let normalizer = Normalizer::new(others, q.into()).expect("different primes");
            (q, normalizer.row(root.into()) as u32)
        };
        let pairs: Vec<(u32, u32)> = leader.iter().map(with_multiplier).collect();
        let terms: Vec<i128> =
            pairs.iter().map(|&(q, times)| a / i128::from(q) * i128::from(times)).collect();
        // B must be odd, and adding A changes nothing modulo A.
        let sum: i128 = terms.iter().sum();
        let added = 1 - (sum % 2) as u32;

        let mut moves = vec![[0; GROUP]; terms.len() * base.members.len()];
        let mut roots = Vec::with_capacity(base.members.len());
        for (members, moves) in base.members.iter().zip(moves.chunks_mut(terms.len())) {
            // A term over A is γ/q. One inverse serves every q, with the products before and after it.
            let (group, mut product) = (&members.group, [1; GROUP]);
            for (moves, &(q, times)) in moves.iter_mut().zip(&pairs) {
                *moves = group.mul(&product, &[times; GROUP]);
                product = group.mul(&product, &[q; GROUP]);
            }
            let over_a = group.pow(product, |p| p - 2);
            let (mut after, mut b_over_a) = (over_a, [added; GROUP]);
            for (moves, &(q, _)) in moves.iter_mut().zip(&pairs).rev() {
                *moves = group.lifted(group.mul(moves, &after));
                after = group.mul(&after, &[q; GROUP]);
                for i in 0..GROUP {
                    b_over_a[i] = lift(
                        (b_over_a[i] + moves[i]).wrapping_sub(group.primes[i]),
                        group.primes[i],
                    );
                }
            }
            // Twice a root is places − B/A ± √(kn)/A.
            let spread = group.mul(&members.square_roots, &over_a);
            let middle = group.mul(&[1; GROUP], &[places as u32; GROUP]);
            let (mut pair, halves) = ([[0; GROUP]; 2], group.primes.map(|p| p / 2 + 1));
            for (roots, sign) in pair.iter_mut().zip([1, u32::MAX]) {
                for i in 0..GROUP {
                    let p = group.primes[i];
                    let centre = lift(lift(middle[i], p).wrapping_sub(b_over_a[i]), p);
                    roots[i] = centre.wrapping_sub(lift(spread[i].wrapping_mul(sign), p));
                }
                *roots = group.lifted(group.mul(roots, &halves));
            }
            roots.push(Roots { pair, logs: members.logs, has_roots: u64::MAX });
        }
        for &at in leader {
            roots[at / GROUP].logs[at % GROUP] = 0;
            roots[at / GROUP].has_roots ^= 1 << (at % GROUP);
        }
        Self { base, a, b: sum + a * i128::from(added), terms, moves, position: 0, roots }
    }

    /// A, B and C modulo 2^64. C = (B² − kn)/4A is an exact quotient, and B² ≡ kn ≡ 1 modulo 4.
    #[inline(always)]
    pub fn wrapped_coefficients(&self) -> [u64; 3] {
        let (a, half) = (self.a as u64, (self.b >> 1) as u64);
        let quarter = half.wrapping_mul(half.wrapping_add(1)).wrapping_sub(self.base.quarter_kn);
        [a, self.b as u64, quarter.wrapping_mul(inverse(a))]
    }

    /// Goes to the next polynomial; false if there is none. The last term keeps its sign, since −B
    /// would give the same values as B.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        self.position += 1;
        let changed = self.position.trailing_zeros() as usize;
        if changed + 1 >= self.terms.len() {
            return false;
        }
        let falls = self.position >> changed & 2 == 0;
        self.b += if falls { -2 } else { 2 } * self.terms[changed];
        let moves = self.moves[changed..].iter().step_by(self.terms.len());
        for ((roots, &up), members) in self.roots.iter_mut().zip(moves).zip(&self.base.members) {
            let (primes, mut pair) = (members.group.primes, roots.pair);
            for roots in &mut pair {
                for i in 0..GROUP {
                    let down = if falls { primes[i] - up[i] } else { up[i] };
                    roots[i] = lift(roots[i].wrapping_sub(down), primes[i]);
                }
            }
            roots.pair = pair;
        }
        true
    }
}
