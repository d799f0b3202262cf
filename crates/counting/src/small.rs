//! π(x) for an x so small that Gourdon's tables would take longer to build than Meissel's formula
//! takes on the table of primes that is already there.
//!
//! With a = π(∛x), it is π(x) = φ(x, a) + a − 1 − Σ (π(x/p) − π(p) + 1), over the primes ∛x < p ≤ √x.

use crate::phi0::TABLED_LEVELS;
use crate::tuning::SMALL_BELOW;
use crate::weights::tabled_phi;
use primality::table;
use support::simd::Simd;

// Then x/p is in the table, and so are π's other arguments.
const _: () = assert!(SMALL_BELOW < table::LIMIT * table::LIMIT.isqrt());

pub(crate) fn pi(x: u64) -> u64 {
    if x < table::LIMIT {
        return table::count_up_to(x).into();
    }
    let simd = Simd::best();
    simd.run(
        #[inline(always)]
        || {
            let (mut primes, mut two_primes) = (Vec::with_capacity(128), 0);
            primes.push(2);
            for (before, p) in (1..).zip(table::odd_primes_from(3)) {
                match u64::from(p) {
                    p if p * p > x => break,
                    wide if wide.pow(3) <= x => primes.push(p),
                    _ => two_primes += table::count_up_to((x as u32 / p).into()) - before,
                }
            }
            (phi(x as u32, &primes, simd) + primes.len() as u32 - 1 - two_primes).into()
        },
    )
}

/// How many numbers up to `v` have none of the first `primes` as a factor. `v` is at least the last.
/// The level `simd` is for its instruction that counts bits.
fn phi(v: u32, primes: &[u32], simd: Simd) -> u32 {
    simd.run(
        #[inline(always)]
        || {
            let mut count = tabled_phi(v.into()) as u32;
            for (level, &p) in primes.iter().enumerate().skip(TABLED_LEVELS) {
                count -= match v / p {
                    rest if rest < p => return count - (primes.len() - level) as u32,
                    rest if level == TABLED_LEVELS => tabled_phi(rest.into()) as u32,
                    rest if rest < p * p => table::count_up_to(rest.into()) + 1 - level as u32,
                    rest => phi(rest, &primes[..level], simd),
                };
            }
            count
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    #[test]
    fn it_agrees_with_the_sieve() {
        fn property(Magnitude(x): Magnitude<25>) {
            assert_eq!(pi(x), wheel::count(..=x), "{x}");
        }
        check(60, property as fn(_));
        let powers = [
            101u64.pow(3),
            103u64.pow(3),
            1_031 * 1_031,
            37u64.pow(4),
            table::LIMIT,
            SMALL_BELOW - 1,
        ];
        powers.into_iter().flat_map(|x| [x - 1, x]).for_each(|x| property(Magnitude(x)));
    }
}
