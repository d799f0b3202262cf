//! Choosing the leading coefficients A.

use super::base::FactorBase;
use std::collections::HashSet;

/// The size of A's primes that is aimed at, as a share of the base and at most. Smaller ones give larger
/// families, but are missed more in the sieve.
const LEADER_SHARE: f64 = 0.3;
const MOST_AIM: f64 = 3_000.0;

/// The draws for each prime of the base after which the sieve gives up. It needs less than one.
const MOST_DRAWS: usize = 30;

/// The values of A, each as the positions of its primes in the base. Each is near √(kn/2) over half
/// the interval, which makes a polynomial's extremes least.
pub(crate) struct Leaders<'a> {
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
    pub(super) fn new(base: &'a FactorBase, places: usize) -> Self {
        let target = (base.kn_as_float / 2.0).sqrt() / (places as f64 / 2.0);
        let aim = f64::from(base.primes[(base.primes.len() as f64 * LEADER_SHARE) as usize]);
        let size = target.log(aim.min(MOST_AIM)).ceil().max(2.0);
        let pool = nearest(base, target.powf(1.0 / size)).take(4 * size as usize + 4).collect();
        let (size, draws) = (size as usize, fastrand::Rng::with_seed(0));
        let draws_left = MOST_DRAWS * base.primes.len();
        Self { base, target, size, pool, draws, draws_left, used: HashSet::new() }
    }
}

/// The positions of the primes that do not divide k, from the nearest to `size` outwards.
fn nearest(base: &FactorBase, size: f64) -> impl Iterator<Item = usize> {
    let middle = base.primes.partition_point(|&p| f64::from(p) < size);
    let outwards =
        (0..base.primes.len()).flat_map(move |far| [middle + far, middle.wrapping_sub(far + 1)]);
    outwards.filter(|&at| base.square_root(at).is_some_and(|root| root != 0))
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
