//! Trial division by multiplication.
//!
//! In words of w bits, an odd p divides n exactly when n·p⁻¹ mod 2^w is at most ⌊2^w / p⌋. That
//! product is then the quotient. With w = 32, vectors try a block of primes without a branch.
//!
//! A longer n is cut into three parts, n = a + b·2^31 + c·2^48. A small p divides it exactly when it
//! divides a + b·(2^31 mod p) + c·(2^48 mod p), which is below 2^32.

use crate::Factors;
use crate::masks::{GROUP, mask};
use crate::small_primes::ODD_PRIMES;
use modular::inverse;
use support::{hints::opaque, lanes::SetBits, simd::Simd};

/// The primes in a block.
const BLOCK: usize = 2 * GROUP;

/// After this many blocks, a primality test costs less than the rest of the divisions.
const BLOCKS_BEFORE_A_TEST: usize = 16;

/// The blocks that are tried on a number above 2^32, and their last prime.
const LONG_BLOCKS: usize = 12;
pub(crate) const TRIAL_LIMIT: u64 = ODD_PRIMES[LONG_BLOCKS * BLOCK - 1] as u64;

/// The bits at which a long number's second and third parts start.
const PART_STARTS: [u32; 2] = [31, 48];

// The second part has 17 bits and the third 16, so the sum of all three cannot wrap.
const _: () = assert!(TRIAL_LIMIT < 1 << 13);

/// Consecutive odd primes, ready for 32-bit words.
#[repr(align(64))]
struct Block {
    inverses: [u32; BLOCK],
    most_quotients: [u32; BLOCK],
}

/// The last block is filled up with places that no odd number passes.
static BLOCKS: [Block; ODD_PRIMES.len().div_ceil(BLOCK)] = {
    let mut blocks = [const { Block { inverses: [1; BLOCK], most_quotients: [0; BLOCK] } }; _];
    let mut place = 0;
    while place < ODD_PRIMES.len() {
        let (block, prime) = (&mut blocks[place / BLOCK], ODD_PRIMES[place]);
        block.inverses[place % BLOCK] = inverse(prime as u64) as u32;
        block.most_quotients[place % BLOCK] = u32::MAX / prime as u32;
        place += 1;
    }
    blocks
};

/// For each of those blocks and each part's start s, the (2^s mod p)·p⁻¹ of its primes.
static WEIGHTS: [[[u32; BLOCK]; 2]; LONG_BLOCKS] = {
    let (mut weights, mut place) = ([[[0; BLOCK]; 2]; _], 0);
    while place < 2 * LONG_BLOCKS * BLOCK {
        let (rank, part) = (place / 2, place % 2);
        let prime = ODD_PRIMES[rank] as u64;
        let weight = ((1 << PART_STARTS[part]) % prime).wrapping_mul(inverse(prime));
        weights[rank / BLOCK][part][rank % BLOCK] = weight as u32;
        place += 1;
    }
    weights
};

impl Block {
    /// A bit for each of the primes that divide a number, given its `quotient` at each place: the
    /// number times that prime's inverse.
    #[inline(always)]
    fn divisors(&self, quotient: impl Fn(usize) -> u32) -> u64 {
        let divides = |place: usize| quotient(place) <= self.most_quotients[place];
        mask(divides) | mask(|lane| divides(GROUP + lane)) << GROUP
    }
}

/// Moves the factors of `n` > 0 up to [`TRIAL_LIMIT`] to the empty `factors`, and returns what is
/// left. That is 1 or above 2^32, since anything less is factored completely.
#[inline]
pub(crate) fn remove_small_factors(n: u64, factors: &mut Factors, simd: Simd) -> u64 {
    let twos = n.trailing_zeros();
    if twos > 0 {
        factors.push(2, twos);
    }
    let mut rest = n >> twos;
    if rest >> 32 > 0 {
        rest = remove_from_long(rest, factors, simd);
    }
    let Ok(short) = u32::try_from(rest) else { return rest };
    simd.run(
        #[inline(always)]
        || factor_completely(short, factors),
    );
    1
}

/// Moves the factors of an odd `n` to `factors` up to [`TRIAL_LIMIT`], or until what is left is below
/// 2^32, and returns that.
fn remove_from_long(mut n: u64, factors: &mut Factors, simd: Simd) -> u64 {
    simd.run(
        #[inline(always)]
        || {
            let mut number = 0;
            while number < LONG_BLOCKS && n >> 32 > 0 {
                (n, number) = (remove_block(n, number, factors), number + 1);
            }
            n
        },
    )
}

/// Moves the primes of the block with that `number` from `n` to `factors`, and returns what is left.
#[inline(always)]
fn remove_block(mut n: u64, number: usize, factors: &mut Factors) -> u64 {
    let (block, [second, third], [middle, top]) = (&BLOCKS[number], &WEIGHTS[number], PART_STARTS);
    let [a, b, c] =
        [n % (1 << middle), (n % (1 << top)) >> middle, n >> top].map(|part| opaque(part) as u32);
    let divisors = block.divisors(
        #[inline(always)]
        |place| {
            let upper = b.wrapping_mul(second[place]).wrapping_add(c.wrapping_mul(third[place]));
            a.wrapping_mul(block.inverses[place]).wrapping_add(upper)
        },
    );
    for place in SetBits(divisors) {
        let (prime, short) =
            (ODD_PRIMES[number * BLOCK + place].into(), u64::from(block.inverses[place]));
        // One step of Newton's method doubles the bits of an inverse.
        let inverse = short.wrapping_mul(2u64.wrapping_sub(short * prime));
        let mut exponent = 1;
        n = n.wrapping_mul(inverse);
        while n.wrapping_mul(inverse).checked_mul(prime).is_some() {
            (n, exponent) = (n.wrapping_mul(inverse), exponent + 1);
        }
        factors.push(prime, exponent);
    }
    n
}

/// Appends the factors of an odd `n`, which are above those in `factors`.
#[inline(always)]
fn factor_completely(mut n: u32, factors: &mut Factors) {
    for (number, (block, primes)) in BLOCKS.iter().zip(ODD_PRIMES.chunks(BLOCK)).enumerate() {
        if u32::from(primes[0]).pow(2) > n
            || number == BLOCKS_BEFORE_A_TEST && primality::is_prime(n.into())
        {
            break;
        }
        for place in SetBits(block.divisors(|place| n.wrapping_mul(block.inverses[place]))) {
            let (inverse, mut exponent) = (block.inverses[place], 1);
            n = n.wrapping_mul(inverse);
            while n.wrapping_mul(inverse) <= block.most_quotients[place] {
                (n, exponent) = (n.wrapping_mul(inverse), exponent + 1);
            }
            factors.push(primes[place].into(), exponent);
        }
    }
    if n > 1 {
        factors.push(n.into(), 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    fn assert_as_by_plain_division(n: u64) {
        let (mut expected, mut rest) = (Factors::default(), n);
        let limit = |rest: u64| if rest >> 32 == 0 { rest } else { TRIAL_LIMIT };
        while let Some(prime) = trialdiv::smallest_factor_up_to(rest, limit(rest)) {
            expected.insert(prime, 1);
            rest /= prime;
        }
        for simd in Simd::supported() {
            let mut factors = Factors::default();
            let left = remove_small_factors(n, &mut factors, simd);
            assert_eq!((&factors, left), (&expected, rest), "{n} with {simd:?}");
        }
    }

    #[test]
    fn every_level_agrees_with_plain_division() {
        check(
            20_000,
            (|Magnitude::<32>(a), Magnitude::<32>(b)| {
                [a.max(1), (a * b).max(1)].into_iter().for_each(assert_as_by_plain_division)
            }) as fn(_, _),
        );
    }

    #[test]
    fn every_tabled_prime_is_found() {
        assert!(ODD_PRIMES.iter().map(|&p| u64::from(p)).eq(testkit::primes_between(3, 1 << 16)));
        for prime in ODD_PRIMES.map(u64::from) {
            assert_as_by_plain_division(prime * prime);
            assert_as_by_plain_division(prime * (u64::MAX / prime));
            assert_as_by_plain_division(prime * (u64::from(u32::MAX) / prime));
        }
    }
}
