//! Trial division by the first odd primes, which settles four odd numbers in five.

use crate::montgomery::inverse;

/// Divisors tried before the first branch.
const FIRST: usize = 8;
const COUNT: usize = 128;

const PRIMES: [u64; COUNT + 1] = {
    let mut primes = [3; COUNT + 1];
    let (mut found, mut n) = (1, 5u64);
    while found <= COUNT {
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

/// The first prime that is not tried.
const BEYOND: u64 = PRIMES[COUNT];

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

/// Whether `n` is so small that trial division alone decides.
#[inline(always)]
pub(crate) fn is_small(n: u64) -> bool {
    n < BEYOND * BEYOND
}

/// The verdict on `n`, if trial division gives one.
#[inline]
pub(crate) fn screen(n: u64) -> Option<bool> {
    if n < BEYOND {
        return Some(n == 2 || PRIMES.contains(&n));
    }
    if n.is_multiple_of(2)
        || divides::<0, FIRST>(n)
        || TESTS[FIRST..].iter().any(|&(inverse, most)| n.wrapping_mul(inverse) <= most)
    {
        return Some(false);
    }
    is_small(n).then_some(true)
}
