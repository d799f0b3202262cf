//! From a family of polynomials to its relations.

use super::base::{FactorBase, Members};
use super::family::{Family, Roots};
use super::sizes::Sizes;
use super::squares::{FIRST_PRIME_COLUMN, MINUS_ONE_COLUMN, Relation, Root, TWO_COLUMN};
use crate::masks::{GROUP, mask};
use std::hint::select_unpredictable;
use std::ops::ControlFlow;
use support::lanes::SetBits;

/// Sums after the interval's last. They take the marks that miss it, which costs less than a branch.
const SPARE_SUMS: usize = 256;

/// The bits that are allowed for the powers of primes, and for the rounding of logarithms.
const POWER_BITS: u32 = 1;

/// Calls `visit` with each relation of the family of `leader`, until it breaks.
#[inline(always)]
pub(super) fn of_family(
    base: &FactorBase,
    sizes: Sizes,
    leader: &[usize],
    visit: &mut dyn FnMut(Relation<'_>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let Sizes { places, slack_bits, large_times, sieved_from, .. } = sizes;
    let large_below = u64::from(large_times) * u64::from(base.primes[base.primes.len() - 1]);
    let largest_value = places as f64 / 2.0 * (base.kn_as_float / 8.0).sqrt();
    let enough = (largest_value / large_below as f64).log2() as u32 - slack_bits;
    let first_sieved = base.primes[..GROUP].partition_point(|&p| p < sieved_from);
    // A sum that is enough sets the top bit.
    let start = 0x80 - enough as u8;
    let (mut sums, mut columns) = (vec![0; places + SPARE_SUMS], Vec::new());
    let mut family = Family::new(base, leader, places);
    loop {
        sums.fill(start);
        add_logs(&mut sums, base, &family, first_sieved);
        let polynomial = Polynomial::new(base, &family, leader, places);
        for (line, of_line) in sums[..places].as_chunks::<64>().0.iter().enumerate() {
            if of_line.iter().fold(0, |all, sum| all | sum) < 0x80 {
                continue;
            }
            for bit in SetBits(top_bits(of_line)) {
                let (place, sieved_bits) =
                    ((64 * line + bit) as u32, u32::from(of_line[bit] - start));
                let known_bits = sieved_bits + polynomial.small_bits(place, first_sieved);
                if polynomial.bits(place) > known_bits + large_below.ilog2() + POWER_BITS {
                    continue;
                }
                let large_prime = polynomial.factor(place, &mut columns);
                if (1..large_below).contains(&large_prime) {
                    let (root, large_prime) = (polynomial.root(place), large_prime as u32);
                    visit(Relation { root, columns: &columns, large_prime })?;
                }
            }
        }
        if !family.advance() {
            return ControlFlow::Continue(());
        }
    }
}

/// Adds the logarithm of each prime from the position `first` on, at the places where it divides the
/// polynomial.
#[inline(never)]
fn add_logs(sums: &mut [u8], base: &FactorBase, family: &Family<'_>, mut first: usize) {
    let places = sums.len() - SPARE_SUMS;
    for (Members { group, .. }, Roots { pair, logs, .. }) in base.members.iter().zip(&family.roots)
    {
        for i in std::mem::take(&mut first)..GROUP {
            let [p, root, other] = [group.primes[i], pair[0][i], pair[1][i]].map(|n| n as usize);
            // The number of whole periods changes slowly from prime to prime, so it is predicted well.
            let (mut rest, log) = (&mut sums[..places], logs[i]);
            while rest.len() >= p {
                let (period, later) = rest.split_at_mut(p);
                period[root] = period[root].wrapping_add(log);
                period[other] = period[other].wrapping_add(log);
                rest = later;
            }
            let done = places - rest.len();
            for place in [done + root, done + other] {
                let place =
                    select_unpredictable(place < places, place, places + place % SPARE_SUMS);
                sums[place] = sums[place].wrapping_add(log);
            }
        }
    }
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

/// A family's present polynomial g, whose values may have 150 bits. They are found only roughly and
/// modulo 2^64. That is enough, since the primes that hit a candidate leave a far shorter quotient.
struct Polynomial<'a> {
    base: &'a FactorBase,
    family: &'a Family<'a>,
    leader: &'a [usize],
    half_interval: i64,
    /// A, B and C.
    wrapped: [u64; 3],
    rough: [f64; 3],
}

impl<'a> Polynomial<'a> {
    #[inline(always)]
    fn new(
        base: &'a FactorBase,
        family: &'a Family<'a>,
        leader: &'a [usize],
        places: usize,
    ) -> Self {
        let (a, b) = (family.a as f64, family.b as f64);
        let (wrapped, rough) =
            (family.wrapped_coefficients(), [a, b, (b * b - base.kn_as_float) / (4.0 * a)]);
        Self { base, family, leader, half_interval: places as i64 / 2, wrapped, rough }
    }

    #[inline(always)]
    fn wrapped_value(&self, place: u32) -> u64 {
        let (x, [a, b, c]) = ((i64::from(place) - self.half_interval) as u64, self.wrapped);
        a.wrapping_mul(x).wrapping_add(b).wrapping_mul(x).wrapping_add(c)
    }

    /// About the logarithm of the value at `place`.
    #[inline(always)]
    fn bits(&self, place: u32) -> u32 {
        let (x, [a, b, c]) = ((i64::from(place) - self.half_interval) as f64, self.rough);
        ((((a * x + b) * x + c).abs().to_bits() >> 52) as u32).saturating_sub(1_023)
    }

    /// The logarithm of the value's factors 2, and of those of the first `count` primes that divide it.
    #[inline(always)]
    fn small_bits(&self, place: u32, count: usize) -> u32 {
        let (members, roots, mut bits) = (&self.base.members[0], &self.family.roots[0], 0);
        for i in 0..GROUP {
            let counts = is_hit(members, roots, i, place) & ((i as u32) < count as u32);
            bits += u32::from(counts).wrapping_neg() & u32::from(roots.logs[i]);
        }
        bits + self.wrapped_value(place).trailing_zeros()
    }

    /// Replaces `columns` with the factors of 4A·g(x) at `place` that are in the base, and returns the
    /// factor that is left.
    #[inline(always)]
    fn factor(&self, place: u32, columns: &mut Vec<u16>) -> u64 {
        let (base, mut value) = (self.base, self.wrapped_value(place));
        columns.clear();
        columns.extend(self.leader.iter().map(|&at| FIRST_PRIME_COLUMN + at as u16));
        for (group, (members, roots)) in base.members.iter().zip(&self.family.roots).enumerate() {
            for i in SetBits(
                mask(
                    #[inline(always)]
                    |i| is_hit(members, roots, i, place),
                ) & roots.has_roots,
            ) {
                value = value.wrapping_mul(base.inverses[group * GROUP + i]);
                columns.push(FIRST_PRIME_COLUMN + (group * GROUP + i) as u16);
            }
        }
        let twos = value.trailing_zeros();
        let mut rest = (value as i64).unsigned_abs().unbounded_shr(twos);
        for position in 0..columns.len() {
            let column = columns[position];
            let at = usize::from(column - FIRST_PRIME_COLUMN);
            // The product with the inverse is the quotient if that is whole. Otherwise it is so large
            // that multiplying it by the prime overflows.
            while rest > 0
                && rest
                    .wrapping_mul(base.inverses[at])
                    .checked_mul(base.primes[at].into())
                    .is_some()
            {
                rest = rest.wrapping_mul(base.inverses[at]);
                columns.push(column);
            }
        }
        columns.extend(((value as i64) < 0).then_some(MINUS_ONE_COLUMN));
        columns.extend(std::iter::repeat_n(TWO_COLUMN, twos as usize + 2));
        rest
    }

    /// 2Ax + B at `place`.
    #[inline(always)]
    fn root(&self, place: u32) -> Root {
        let (twice_x, &Family { a, b, .. }) =
            (2 * i128::from(i64::from(place) - self.half_interval), self.family);
        let low = i128::from(a as u64) * twice_x + i128::from(b as u64);
        Root { high: (a >> 64) * twice_x + (b >> 64) + (low >> 64), low: low as u64 }
    }
}

/// Whether `place` is on one of the roots of a group's prime `i`.
#[inline(always)]
fn is_hit(members: &Members, roots: &Roots, i: usize, place: u32) -> bool {
    let quotient = |root: u32| {
        place
            .wrapping_add(members.group.primes[i])
            .wrapping_sub(root)
            .wrapping_mul(members.inverses[i])
    };
    quotient(roots.pair[0][i]).min(quotient(roots.pair[1][i])) <= members.most_quotients[i]
}
