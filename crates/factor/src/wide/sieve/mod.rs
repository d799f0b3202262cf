//! The self-initialising quadratic sieve, for numbers of 65 to 128 bits.
//!
//! With a small multiplier k that makes kn ≡ 1 (mod 8), and B² − 4AC = kn, the polynomial
//! g(x) = Ax² + Bx + C has (2Ax + B)² ≡ 4A·g(x) modulo n. Where g(x) is a product of small primes,
//! that is a *relation*. Some relations multiply to X² ≡ Y², and then X − Y shares a factor with n
//! half of the time.
//!
//! | Word | Meaning |
//! |---|---|
//! | factor base | the small odd primes modulo which kn is a square |
//! | place | x plus half the interval, so that places start at 0 |
//! | root | the first place at which a prime divides g |
//! | family | the polynomials with one A. Each comes from the last by one addition for each root |
//! | column | a factor of relations: −1, 2, and then the primes of the base |
//! | large prime | one more factor, beyond the base. Two relations with the same one count as one |

mod base;
mod family;
mod squares;

use base::FactorBase;
use family::{Family, Leaders};
use squares::{Relation, Squares};
use support::lanes::SetBits;

/// Triples of a number's bits, the primes in its factor base, and the places in its interval. More
/// primes make relations commoner but need more of them. A longer interval spreads the cost of
/// starting each prime, but has larger values. Sizes between these are interpolated.
const SIZES: [(u32, usize, usize); 5] =
    [(64, 50, 4_096), (80, 85, 6_144), (96, 160, 8_192), (112, 290, 14_336), (128, 490, 20_480)];

/// The primes below this are not sieved with: they take the most marks, and add the least.
const SIEVED_FROM: u16 = 64;

/// A large prime is at most this many times the base's last.
const LARGE_PRIME_TIMES: u128 = 60;

/// The bits by which a place's sum may fall short, beyond those of a large prime. They stand for
/// the primes that are not sieved with, and for the values that are smaller than the largest.
const SLACK_BITS: f64 = 9.0;

/// A proper divisor of `n`, which must be odd, composite and no power; `None` if the polynomials
/// run out first.
pub(super) fn split(n: u128) -> Option<u128> {
    let (primes, places) = sizes(n.ilog2() + 1);
    let base = match FactorBase::new(n, primes) {
        Ok(base) => base,
        Err(divisor) => return Some(divisor),
    };
    let large_below = LARGE_PRIME_TIMES * u128::from(*base.primes.last()?);
    let largest_value = places as f64 / 2.0 * (base.kn_as_float / 8.0).sqrt();
    let enough = (largest_value / large_below as f64).log2() - SLACK_BITS;
    let (mut squares, mut sums) = (Squares::new(n, &base.primes), vec![0; places]);
    let mut columns = Vec::new();
    for leader in Leaders::new(&base, places) {
        let mut family = Family::new(&base, &leader, places);
        loop {
            // A sum that is enough sets the top bit.
            sums.fill(0x80 - enough as u8);
            add_logs(&mut sums, &base, &family);
            for place in with_top_bit(&sums) {
                let (root, large) = family.factor_at(place, &mut columns);
                if large < large_below
                    && let Some(divisor) =
                        squares.add(Relation { root, columns: &columns }, large as u32)
                {
                    return Some(divisor);
                }
            }
            if !family.advance() {
                break;
            }
        }
    }
    None
}

fn sizes(bits: u32) -> (usize, usize) {
    let above = SIZES.partition_point(|size| size.0 < bits).max(1);
    let (low, high) = (SIZES[above - 1], SIZES[above]);
    let (done, all) = (bits.saturating_sub(low.0) as usize, (high.0 - low.0) as usize);
    let between = |low: usize, high: usize| low + (high - low) * done / all;
    (between(low.1, high.1), between(low.2, high.2).next_multiple_of(64))
}

/// Adds each prime's logarithm at the places where it divides the polynomial.
fn add_logs(sums: &mut [u8], base: &FactorBase, family: &Family<'_>) {
    let first = base.primes.partition_point(|&p| p < SIEVED_FROM);
    let [roots, other_roots] = &family.roots;
    let lanes = base.primes.iter().zip(&family.logs).zip(roots.iter().zip(other_roots));
    for ((&p, &log), (&root, &other)) in lanes.skip(first) {
        let (mut lower, mut upper) = (usize::from(root.min(other)), usize::from(root.max(other)));
        while upper < sums.len() && lower < sums.len() {
            sums[lower] = sums[lower].wrapping_add(log);
            sums[upper] = sums[upper].wrapping_add(log);
            (lower, upper) = (lower + usize::from(p), upper + usize::from(p));
        }
        // The lower root may have one hit left. If not, adding 0 costs less than a branch.
        let (last, log) = (lower.min(sums.len() - 1), log * u8::from(lower < sums.len()));
        sums[last] = sums[last].wrapping_add(log);
    }
}

/// The places whose sums have their top bit set.
fn with_top_bit(sums: &[u8]) -> impl Iterator<Item = u16> {
    let lines = sums.as_chunks::<64>().0.iter().enumerate();
    let lines = lines.filter(|(_, line)| line.iter().fold(0, |all, sum| all | sum) >= 0x80);
    lines
        .flat_map(|(index, line)| SetBits(top_bits(line)).map(move |bit| (64 * index + bit) as u16))
}

/// The top bit of each byte, the first lowest.
#[inline(always)]
fn top_bits(bytes: &[u8; 64]) -> u64 {
    // The product moves the top bit of byte i to bit 56 + i, and no two of its terms meet.
    let of_word = |word: &[u8; 8]| {
        (u64::from_le_bytes(*word) & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081)
            >> 56
    };
    bytes.as_chunks().0.iter().rfold(0, |bits, word| bits << 8 | of_word(word))
}
