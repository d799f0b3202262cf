//! The polynomials: choosing A, going through its values of B, and factoring a value.

use super::base::FactorBase;
use super::squares::{FIRST_PRIME_COLUMN, MINUS_ONE_COLUMN, TWO_COLUMN};
use super::top_bits;
use diophantine::Normalizer;
use primality::montgomery::word_inverse;
use std::collections::HashSet;
use support::lanes::SetBits;

/// The size of A's primes that is aimed at, as a share of the base. Smaller ones give larger
/// families, but are missed more in the sieve.
const LEADER_SHARE: f64 = 0.3;

/// The draws after which the sieve gives up. A number of 128 bits needs some tens.
const MOST_DRAWS: usize = 2_000;

/// The values of A, each as the positions of its primes in the base. Each is near √(kn/2) over half
/// the interval, which makes a polynomial's extremes least.
pub(super) struct Leaders<'a> {
    base: &'a FactorBase,
    target: f64,
    /// How many primes each has, and the positions from which all but the last are drawn.
    size: usize,
    pool: Vec<usize>,
    /// The generator for the random choices. Its seed is fixed, so a number always takes the same
    /// path.
    draws: fastrand::Rng,
    draws_left: usize,
    used: HashSet<Vec<usize>>,
}

impl<'a> Leaders<'a> {
    pub fn new(base: &'a FactorBase, places: usize) -> Self {
        let target = (base.kn_as_float / 2.0).sqrt() / (places as f64 / 2.0);
        let aim = f64::from(base.primes[(base.primes.len() as f64 * LEADER_SHARE) as usize]);
        let size = target.log(aim).ceil().max(2.0);
        let pool = nearest(base, target.powf(1.0 / size)).take(4 * size as usize + 4).collect();
        let (size, draws) = (size as usize, fastrand::Rng::with_seed(0));
        Self { base, target, size, pool, draws, draws_left: MOST_DRAWS, used: HashSet::new() }
    }
}

/// The positions of the primes that do not divide k, from the nearest to `size` outwards.
fn nearest(base: &FactorBase, size: f64) -> impl Iterator<Item = usize> {
    let middle = base.primes.partition_point(|&p| f64::from(p) < size);
    let outwards =
        (0..base.primes.len()).flat_map(move |far| [middle + far, middle.wrapping_sub(far + 1)]);
    outwards.filter(|&at| base.square_roots.get(at).is_some_and(|&root| root != 0))
}

impl Iterator for Leaders<'_> {
    type Item = Vec<usize>;

    fn next(&mut self) -> Option<Vec<usize>> {
        loop {
            self.draws_left = self.draws_left.checked_sub(1)?;
            // Draws of `u32` are the same on every platform.
            for i in 0..self.size - 1 {
                let other = self.draws.u32(i as u32..self.pool.len() as u32);
                self.pool.swap(i, other as usize);
            }
            let mut leader = self.pool[..self.size - 1].to_vec();
            let product: f64 = leader.iter().map(|&at| f64::from(self.base.primes[at])).product();
            leader.push(nearest(self.base, self.target / product).find(|at| !leader.contains(at))?);
            leader.sort_unstable();
            if self.used.insert(leader.clone()) {
                return Some(leader);
            }
        }
    }
}

/// The polynomials of one A, at one of them.
///
/// B is a sum ±B₁ ± B₂ ± …, in which each term is a root of kn modulo one of A's primes and 0
/// modulo the others. The signs run through a Gray code, so one changes at a time.
pub(super) struct Family<'a> {
    base: &'a FactorBase,
    leader: &'a [usize],
    half_interval: i128,
    a: i128,
    b: i128,
    c: i128,
    terms: Vec<i128>,
    /// For each term, how far the roots move up when it is taken from B twice.
    moves: Vec<Vec<u16>>,
    /// How many polynomials came before this one.
    position: u32,
    /// For each prime, its two roots and its logarithm. Those of A have no roots, and add 0.
    pub roots: [Vec<u16>; 2],
    pub logs: Vec<u8>,
}

impl<'a> Family<'a> {
    pub fn new(base: &'a FactorBase, leader: &'a [usize], places: usize) -> Self {
        let prime = |at: usize| u64::from(base.primes[at]);
        let a: u64 = leader.iter().map(|&at| prime(at)).product();
        let term = |&at: &usize| {
            let others = a / prime(at);
            let normalizer = Normalizer::new(others, prime(at)).expect("different primes");
            others * normalizer.row(base.square_roots[at].into())
        };
        let terms: Vec<u64> = leader.iter().map(term).collect();
        // B must be odd, and adding A changes nothing modulo A.
        let sum: u64 = terms.iter().sum();
        let b = if sum % 2 == 1 { sum } else { sum + a };

        let count = base.primes.len();
        let (mut roots, mut logs) = ([vec![0; count], vec![0; count]], vec![0; count]);
        let mut moves = vec![vec![0; count]; terms.len() - 1];
        for at in 0..count {
            // p divides g(x) if B ± √(kn) + x·2A is a multiple of p: the normalizer's equation.
            let (p, square_root) = (prime(at), u64::from(base.square_roots[at]));
            let Ok(normalizer) = Normalizer::new(2 * a, p) else { continue };
            let at_place_0 = b % p + (p - 2 * a % p) * (places as u64 / 2);
            roots[0][at] = normalizer.row(at_place_0 + square_root) as u16;
            roots[1][at] = normalizer.row(at_place_0 + p - square_root) as u16;
            for (moves, term) in moves.iter_mut().zip(&terms) {
                moves[at] = normalizer.row(2 * (p - term % p)) as u16;
            }
            // A prime of k has one root, which is listed twice.
            let log = (p * p).ilog2().div_ceil(2) as u8;
            logs[at] = if square_root == 0 { log / 2 } else { log };
        }
        let mut family = Self {
            base,
            leader,
            half_interval: places as i128 / 2,
            a: a.into(),
            b: b.into(),
            c: 0,
            terms: terms.into_iter().map(i128::from).collect(),
            moves,
            position: 0,
            roots,
            logs,
        };
        family.find_c();
        family
    }

    /// C = (B² − kn)/4A. The division is exact and C is short, so arithmetic modulo 2^128 finds it.
    fn find_c(&mut self) {
        let difference = (self.b * self.b).cast_unsigned().wrapping_sub(self.base.kn_wrapped);
        self.c = difference.wrapping_mul(word_inverse(self.a.cast_unsigned())).cast_signed() / 4;
    }

    /// Goes to the next polynomial; false if there is none. The last term keeps its sign, since −B
    /// would give the same values as B.
    pub fn advance(&mut self) -> bool {
        self.position += 1;
        let changed = self.position.trailing_zeros() as usize;
        let Some(moves) = self.moves.get(changed) else { return false };
        let falls = self.position >> changed & 2 == 0;
        self.b += if falls { -2 } else { 2 } * self.terms[changed];
        for roots in &mut self.roots {
            for ((root, &up), &p) in roots.iter_mut().zip(moves).zip(&self.base.primes) {
                let moved = *root + if falls { up } else { p - up };
                *root = moved.min(moved.wrapping_sub(p));
            }
        }
        self.find_c();
        true
    }

    /// Replaces `columns` with the factors of 4A·g(x) at `place` that are in the base. Returns
    /// |2Ax + B|, and the factor that is left.
    pub fn factor_at(&self, place: u16, columns: &mut Vec<u16>) -> (u128, u128) {
        let (x, base) = (i128::from(place) - self.half_interval, self.base);
        let value = (self.a * x + self.b) * x + self.c;
        let twos = value.trailing_zeros();
        let mut rest = value.unsigned_abs().unbounded_shr(twos);
        columns.clear();
        columns.extend((value < 0).then_some(MINUS_ONE_COLUMN));
        columns.extend(std::iter::repeat_n(TWO_COLUMN, twos as usize + 2));
        columns.extend(self.leader.iter().map(|&at| FIRST_PRIME_COLUMN + at as u16));
        let mut divide = |at: usize| {
            // The product with the inverse is the quotient if that is whole, and otherwise huge.
            while rest.wrapping_mul(base.inverses[at]) < rest {
                rest = rest.wrapping_mul(base.inverses[at]);
                columns.push(FIRST_PRIME_COLUMN + at as u16);
            }
        };
        self.leader.iter().copied().for_each(&mut divide);
        for start in (0..base.primes.len()).step_by(64) {
            SetBits(self.hits(place, start)).for_each(|bit| divide(start + bit));
        }
        ((2 * self.a * x + self.b).unsigned_abs(), rest)
    }

    /// A bit for each of the 64 primes from `start` on: whether `place` is on one of its roots.
    #[inline(always)]
    fn hits(&self, place: u16, start: usize) -> u64 {
        let FactorBase { primes, short_inverses, most_quotients, .. } = self.base;
        let roots = self.roots[0][start..].iter().zip(&self.roots[1][start..]);
        let tests = short_inverses[start..].iter().zip(&most_quotients[start..]);
        let lanes = primes[start..].iter().zip(roots).zip(tests);
        let mut hits = [0; 64];
        for (hit, ((&p, (&root, &other)), (&inverse, &most))) in hits.iter_mut().zip(lanes) {
            let is_on =
                |root: u16| place.wrapping_add(p).wrapping_sub(root).wrapping_mul(inverse) <= most;
            *hit = u8::from(is_on(root) | is_on(other)) << 7;
        }
        top_bits(&hits)
    }
}
