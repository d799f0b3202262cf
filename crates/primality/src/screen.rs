//! Trial division by the first odd primes, which settles four odd numbers in five.

use modular::inverse;

/// Divisors tried before the first branch.
const FIRST: usize = 8;
const COUNT: usize = 128;

pub(crate) const PRIMES: [u64; COUNT] = {
    let mut primes = [3; COUNT];
    let (mut found, mut n) = (1, 5u64);
    while found < COUNT {
        let mut i = 0;
        while i < found && !n.is_multiple_of(primes[i]) {
            i += 1;
        }
        if i == found {
            primes[found] = n;
            found += 1;
        }
        n += 2;
    }
    primes
};

/// For each prime p, (p⁻¹ mod 2^64, ⌊2^64/p⌋): p divides n when n·p⁻¹ is at most the latter.
pub(crate) const TESTS: [(u64, u64); COUNT] = {
    let mut tests = [(0, 0); COUNT];
    let mut i = 0;
    while i < COUNT {
        tests[i] = (inverse(PRIMES[i]), u64::MAX / PRIMES[i]);
        i += 1;
    }
    tests
};

/// Whether any of the odd primes from place `START` to place `END` divides `n`, without a branch.
#[inline(always)]
pub(crate) fn divides<const START: usize, const END: usize>(n: u64) -> bool {
    // Hidden, the constants are read from memory. Seen, each takes an instruction to load.
    let tests = core::hint::black_box(&TESTS);
    let miss = |misses: usize, &(inverse, most): &(u64, u64)| {
        misses + usize::from(most < n.wrapping_mul(inverse))
    };
    tests[START..END].iter().fold(0, miss) != END - START
}

/// Whether 2 or any of the odd primes divides `n`.
#[inline]
pub(crate) fn finds_divisor(n: u64) -> bool {
    n.is_multiple_of(2)
        || divides::<0, FIRST>(n)
        || TESTS[FIRST..].iter().any(|&(inverse, most)| n.wrapping_mul(inverse) <= most)
}

/// Primes whose product fits in a word, and so can share one reduction of a `u128`.
const GROUP: usize = 6;
pub(crate) const GROUPS: usize = COUNT / GROUP;

/// For each group, its product and that product's inverse modulo 2^64.
const PRODUCTS: [(u64, u64); GROUPS] = {
    let (mut products, mut i) = ([(1, 1); GROUPS], 0);
    while i < GROUPS * GROUP {
        let product = products[i / GROUP].0 * PRIMES[i];
        products[i / GROUP] = (product, inverse(product));
        i += 1;
    }
    products
};

/// Whether a prime of this `group` divides `n`, without a branch.
#[inline(always)]
pub(crate) fn group_divides(group: usize, n: u128) -> bool {
    // Subtracting the multiple of the product that clears the low word leaves ±n/2^64 modulo it.
    let (product, inverse) = PRODUCTS[group];
    let multiple = u128::from((n as u64).wrapping_mul(inverse)) * u128::from(product);
    let reduced = ((n >> 64) as u64).abs_diff((multiple >> 64) as u64);
    let tests = &TESTS[group * GROUP..][..GROUP];
    tests.iter().fold(false, |any, &(inverse, most)| any | (reduced.wrapping_mul(inverse) <= most))
}
