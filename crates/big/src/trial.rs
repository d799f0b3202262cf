//! The remainders of a number by the small primes.

use num_bigint::BigUint;
use primality::table;

/// The odd primes up to `depth` that the table holds, each with the remainder of `n` by it.
///
/// A pass over the words of `n` serves as many primes as fit in one word together.
pub(crate) fn remainders(n: &BigUint, depth: u64) -> impl Iterator<Item = (u64, u64)> + use<> {
    let (words, mut rest, mut served) = (n.to_u64_digits(), 0, 0);
    let mut ahead = table::odd_primes().map(u64::from).peekable();
    table::odd_primes().map(u64::from).take_while(move |&p| p <= depth).map(move |p| {
        if p > served {
            let mut product = 1u64;
            while let Some(next) = ahead.next_if(|&next| product.checked_mul(next).is_some()) {
                (product, served) = (product * next, next);
            }
            let step = |high: u64, &word: &u64| {
                ((u128::from(high) << 64 | u128::from(word)) % u128::from(product)) as u64
            };
            rest = words.iter().rfold(0, step);
        }
        (p, rest % p)
    })
}

/// The primes that divide `n`, ascending, up to `depth` and below 2^20.
pub fn small_divisors(n: &BigUint, depth: u64) -> impl Iterator<Item = u64> + use<> {
    let odd = remainders(n, depth).filter(|&(_, rest)| rest == 0).map(|(p, _)| p);
    (!n.bit(0)).then_some(2).into_iter().chain(odd)
}
