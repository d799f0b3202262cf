//! Slow, obviously right oracles and seeded generators. Shares no code with what it checks.

pub mod big;
mod wide;

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
pub use wide::*;

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../../../../README.md")]
struct Readme;

/// Published values of π(10^n), from n = 0 (OEIS A006880).
pub const PI_OF_POWERS_OF_TEN: [u64; 20] = [
    0,
    4,
    25,
    168,
    1_229,
    9_592,
    78_498,
    664_579,
    5_761_455,
    50_847_534,
    455_052_511,
    4_118_054_813,
    37_607_912_018,
    346_065_536_839,
    3_204_941_750_802,
    29_844_570_422_669,
    279_238_341_033_925,
    2_623_557_157_654_233,
    24_739_954_287_740_860,
    234_057_667_276_344_607,
];

/// Runs a quickcheck property on a quarter of its `cases`, which keeps `cargo test` short. CI runs them all.
///
/// `ODDPRIMES_SEED` replaces the fixed seed. `ODDPRIMES_CASES_PERCENT` sets the share of the cases,
/// down for an emulator or up for a longer search.
pub fn check(cases: u64, property: impl Testable) {
    let setting = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
    };
    let seed = setting("ODDPRIMES_SEED", 2020);
    let cases = (cases * setting("ODDPRIMES_CASES_PERCENT", 25)).div_ceil(100).max(1);
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, seed))
        .tests(cases)
        .max_tests(cases * 100)
        .quickcheck(property);
}

/// An endless, repeatable stream of uniform numbers.
pub fn random(seed: u64) -> impl Iterator<Item = u64> {
    let mut source = Gen::from_size_and_seed(100, seed);
    std::iter::repeat_with(move || uniform(&mut source))
}

/// quickcheck's own `u64` returns 0, 1 or the maximum one time in ten.
fn uniform(source: &mut Gen) -> u64 {
    let digits: Vec<u64> = (0..16).collect();
    (0..16).fold(0, |n, _| n << 4 | source.choose(&digits).expect("not empty"))
}

/// A number below 2^`BITS` whose bit length is uniform; one in eight is next to a power of two.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude<const BITS: u32 = 64>(pub u64);

impl<const BITS: u32> Arbitrary for Magnitude<BITS> {
    fn arbitrary(source: &mut Gen) -> Self {
        let (shape, bits) = (uniform(source), uniform(source));
        let top = u64::MAX >> (64 - BITS + (shape >> 8) as u32 % BITS);
        Self(if shape % 8 == 0 { top.saturating_sub(bits % 4) } else { bits & top })
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Self))
    }
}

/// The primes up to `limit`, by the sieve of Eratosthenes.
pub fn primes_up_to(limit: u64) -> Vec<u64> {
    let mut composite = vec![false; limit as usize + 1];
    let mut primes = Vec::new();
    for n in 2..=limit as usize {
        if !composite[n] {
            primes.push(n as u64);
            (n.saturating_mul(n)..=limit as usize)
                .step_by(n)
                .for_each(|multiple| composite[multiple] = true);
        }
    }
    primes
}

/// The primes of `low..=high`, one test each.
pub fn primes_between(low: u64, high: u64) -> Vec<u64> {
    (low..=high).filter(|&n| is_prime(n)).collect()
}

/// Miller-Rabin on the first twelve primes, which is exact far beyond 2^64.
pub fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    match BASES.iter().find(|&&base| n.is_multiple_of(base)) {
        Some(&base) => n == base,
        None => n > 1 && BASES.iter().all(|&base| is_strong_probable_prime(n, base)),
    }
}

/// One round of Miller-Rabin on an odd `n` above 1.
pub fn is_strong_probable_prime(n: u64, base: u64) -> bool {
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
    let twos = (n - 1).trailing_zeros();
    let mut x = 1;
    for bit in (twos..64 - n.leading_zeros()).rev() {
        x = times(x, x);
        if (n - 1) >> bit & 1 == 1 {
            x = times(x, base);
        }
    }
    x == 1
        || std::iter::successors(Some(x), |&x| Some(times(x, x)))
            .take(twos as usize)
            .any(|x| x == n - 1)
}

/// The smallest prime that is at least `n`.
pub fn prime_from(n: u64) -> u64 {
    (n..=u64::MAX).find(|&n| is_prime(n)).expect("a prime above")
}

/// The first `count` primes from `low` on, which must fit in 32 bits.
pub fn primes_from(low: u64, count: usize) -> Vec<u32> {
    (low..).filter(|&n| is_prime(n)).take(count).map(|p| p.try_into().expect("32 bits")).collect()
}

/// A row below each of `steps`: often the least or the greatest, and otherwise any.
pub fn first_rows_below(steps: &[u32], seed: u64) -> Vec<u32> {
    let pick = |(&p, r): (&u32, u64)| [0, p - 1, (r >> 8) as u32 % p][(r % 8).min(2) as usize];
    steps.iter().zip(random(seed)).map(pick).collect()
}

/// So many `bytes`, with the bit of each first row set, and every `steps[i]`-th after it.
pub fn plainly_marked(bytes: usize, steps: &[u32], first_rows: &[u32]) -> Vec<u8> {
    let mut strand = vec![0; bytes];
    for (&step, &first) in steps.iter().zip(first_rows) {
        for row in (first as usize..8 * bytes).step_by(step as usize) {
            strand[row / 8] |= 1 << (row % 8);
        }
    }
    strand
}

/// Says on the terminal, past the test harness, that a test could not check something here.
///
/// With `ODDPRIMES_CHECK_ALL` set, that is a failure, so a run can require a CPU that has every level.
pub fn note_unchecked(what: &str) {
    use std::io::Write;
    assert!(std::env::var_os("ODDPRIMES_CHECK_ALL").is_none(), "this machine cannot check {what}");
    writeln!(std::io::stderr(), "NOT CHECKED on this machine: {what}").expect("standard error");
}

/// Euclid's algorithm.
pub fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Asserts that an enumerator returns the primes up to each limit to 1,500, and up to some
/// larger ones on and beside prime squares and primorials.
pub fn check_enumerator(enumerate: impl Fn(u64) -> Vec<u64>) {
    let all = primes_up_to(1_020_000);
    let larger = [2_310, 9_409, 30_030, 65_536, 510_510, 1_018_081];
    for limit in (0..=1_500).chain(larger.into_iter().flat_map(|n| n - 2..=n + 3)) {
        assert_eq!(enumerate(limit), all[..all.partition_point(|&p| p <= limit)], "to {limit}");
    }
}

/// Asserts that a crate's `count` and `primes` take every form of range.
#[macro_export]
macro_rules! check_range_forms {
    ($count:path, $primes:path) => {{
        use std::ops::Bound::{Excluded, Included, Unbounded};
        assert_eq!($count(..11), 4);
        assert_eq!($count(..=11), 5);
        assert_eq!($count((Excluded(2), Excluded(11))), 3);
        assert_eq!($primes(..).take(5).collect::<Vec<_>>(), [2, 3, 5, 7, 11]);
        assert_eq!($primes(90..).next(), Some(97));
        for empty in [
            (Unbounded, Excluded(0)),
            (Included(7), Excluded(7)),
            (Included(10), Included(5)),
            (Excluded(u64::MAX), Unbounded),
            (Included(u64::MAX), Included(0)),
        ] {
            assert_eq!(($count(empty), $primes(empty).next()), (0, None));
        }
        for low in 0..70 {
            for high in low..70 {
                let expected = $crate::primes_between(low, high);
                assert_eq!($count(low..=high), expected.len() as u64, "{low}..={high}");
                let mut primes = $primes(low..=high);
                for left in (0..=expected.len()).rev() {
                    let (least, most) = primes.size_hint();
                    assert!((least..=most.unwrap()).contains(&left), "{low}..={high}");
                    assert_eq!(primes.clone().count(), left);
                    assert_eq!(primes.next(), expected.get(expected.len() - left).copied());
                }
                assert!(format!("{primes:?}").len() < 20);
            }
        }
    }};
}
