//! The multiplier and the factor base.

use crate::small_primes::odd_primes;
use primality::jacobi;
use primality::montgomery::{Modulus, inverse, word_inverse};

/// The multipliers that are tried are below this.
const MULTIPLIERS_BELOW: u64 = 160;

/// The primes by which a multiplier is judged.
const JUDGING_PRIMES: usize = 24;

/// What is known of each prime of the base before any polynomial is chosen.
#[derive(Default)]
pub(super) struct FactorBase {
    /// kn modulo 2^128, and roughly.
    pub kn_wrapped: u128,
    pub kn_as_float: f64,
    pub primes: Vec<u16>,
    /// A square root of kn modulo each.
    pub square_roots: Vec<u16>,
    /// The inverse of each modulo 2^128, and modulo 2^16.
    pub inverses: Vec<u128>,
    pub short_inverses: Vec<u16>,
    /// ⌊2^16/p⌋: p divides a `u16` if their product with the short inverse is at most this.
    pub most_quotients: Vec<u16>,
}

impl FactorBase {
    /// The base of up to `size` primes for `n`; or as the error, a prime on the way that divides
    /// it.
    pub fn new(n: u128, size: usize) -> Result<Self, u128> {
        let k = multiplier(n);
        let (kn_wrapped, kn_as_float) = (n.wrapping_mul(k.into()), n as f64 * k as f64);
        let mut base = Self { kn_wrapped, kn_as_float, ..Self::default() };
        for p in odd_primes() {
            let residue = (n % u128::from(p)) as u64;
            if residue == 0 {
                return Err(p.into());
            }
            let Some(root) = square_root(residue * k % p, p) else { continue };
            base.primes.push(p as u16);
            base.square_roots.push(root as u16);
            base.inverses.push(word_inverse(u128::from(p)));
            base.short_inverses.push(inverse(p) as u16);
            base.most_quotients.push(u16::MAX / p as u16);
            if base.primes.len() == size {
                break;
            }
        }
        Ok(base)
    }
}

/// The k that leaves the least of a value after its small primes, on average (Knuth and
/// Schroeppel).
fn multiplier(n: u128) -> u64 {
    let judge = |p: u64| (p, jacobi((n % u128::from(p)) as u64, p), (p as f64).ln());
    let judges: Vec<(u64, i32, f64)> = odd_primes().take(JUDGING_PRIMES).map(judge).collect();
    let merit = |k: u64| {
        let gain = |&(p, symbol, log): &(u64, i32, f64)| match symbol * jacobi(k % p, p) {
            1 => 2.0 * log / (p - 1) as f64,
            0 => log / p as f64,
            _ => 0.0,
        };
        judges.iter().map(gain).sum::<f64>() - (k as f64).ln() / 2.0
    };
    // An odd number is its own inverse modulo 8.
    let multipliers = (n as u64 % 8..MULTIPLIERS_BELOW).step_by(8);
    let square_free = multipliers.filter(|k| [9, 25, 49, 121].iter().all(|square| k % square != 0));
    let best = square_free.map(|k| (merit(k), k)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.expect("each residue has some").1
}

/// A square root of `a` modulo the odd prime `p`, if it has one (Tonelli and Shanks).
fn square_root(a: u64, p: u64) -> Option<u64> {
    if jacobi(a, p) != 1 {
        return (a == 0).then_some(0);
    }
    let (m, twos) = (Modulus::new(p), (p - 1).trailing_zeros());
    let (odd, scale, square) = (p >> twos, m.scale(), |x: u64| m.mul(x, x));
    let order_bits = |x: u64| {
        std::iter::successors(Some(x), |&x| Some(square(x))).take_while(|&x| x != m.one).count()
    };
    // root² = a·error throughout, and each round lowers the error's order, a power of 2.
    let (a, power) = (m.mul(a, scale), m.pow(m.mul(a, scale), odd / 2));
    let (mut root, mut error) = (m.mul(a, power), m.mul(a, square(power)));
    if error != m.one {
        let non_square = (2..p).find(|&z| jacobi(z, p) == -1)?;
        let generator = m.pow(m.mul(non_square, scale), odd);
        while error != m.one {
            let step = (order_bits(error) + 1..twos as usize).fold(generator, |x, _| square(x));
            (root, error) = (m.mul(root, step), m.mul(error, square(step)));
        }
    }
    Some(m.mul(root, 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_squares_have_roots() {
        for p in odd_primes().take(60).chain([7_681, 12_289]) {
            let roots = (0..p).filter_map(|a| Some((a, square_root(a, p)?)));
            assert_eq!(
                roots.inspect(|(a, root)| assert_eq!(root * root % p, *a)).count() as u64,
                p / 2 + 1
            );
        }
    }
}
