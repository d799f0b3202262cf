//! Plain answers and hard cases for numbers of any size.

use num_bigint::BigUint;

/// A seeded number of exactly that many `bits`.
pub fn random_number(seed: u64, bits: u64) -> BigUint {
    let words =
        crate::random(seed).take(bits.div_ceil(32) as usize).map(|word| (word >> 32) as u32);
    let top = BigUint::from(1u8) << (bits - 1);
    BigUint::new(words.collect()) % &top + top
}

/// The strong test to one `base`, for an odd `n` above it.
pub fn is_strong_probable_prime(n: &BigUint, base: u64) -> bool {
    let minus_one = n - 1u8;
    let twos = minus_one.trailing_zeros().expect("n is above 1");
    let first = BigUint::from(base).modpow(&(&minus_one >> twos), n);
    let mut squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % n));
    first.bits() == 1 || squares.by_ref().take(twos as usize).any(|x| x == minus_one)
}

/// Whether `n` is prime, by strong tests to seeded bases that no case is made to pass.
pub fn is_prime(n: &BigUint) -> bool {
    u64::try_from(n).map_or_else(
        |_| {
            (2..60u32).all(|divisor| (n % divisor).bits() > 0)
                && crate::random(1).take(16).all(|base| is_strong_probable_prime(n, base))
        },
        crate::is_prime,
    )
}

/// The least prime from `n` on.
pub fn prime_from(n: BigUint) -> BigUint {
    std::iter::successors(Some(n), |n| Some(n + 1u8)).find(is_prime).expect("they are endless")
}

/// Chernick's Carmichael numbers (6k + 1)(12k + 1)(18k + 1), for k from 2^`bits` on.
pub fn carmichael_numbers(bits: u32) -> impl Iterator<Item = BigUint> {
    let factors = (1u64 << bits..).map(|k| [6, 12, 18].map(|a| a * k + 1));
    let is_rough = |n: u64| [5, 7, 11, 13, 17, 19, 23].iter().all(|&p| !n.is_multiple_of(p));
    let all_prime = move |factors: &[u64; 3]| {
        factors.iter().all(|&n| is_rough(n)) && factors.iter().all(|&n| crate::is_prime(n))
    };
    factors.filter(all_prime).map(|factors| factors.into_iter().map(BigUint::from).product())
}

/// The products p(2p − 1) of two primes that pass the strong test to base 2, for p from 2^`bits` on.
pub fn strong_pseudoprimes(bits: u32) -> impl Iterator<Item = BigUint> {
    let pairs = ((1u128 << bits) + 1..).step_by(4).map(|p| [p, 2 * p - 1].map(BigUint::from));
    let products = pairs.filter(|pair| pair.iter().all(is_prime)).map(|[p, q]| p * q);
    products.filter(|n| is_strong_probable_prime(n, 2))
}
