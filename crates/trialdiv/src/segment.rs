//! The index test on many candidates at once.
//!
//! Within a run of 2^16 indices, a candidate is a 16-bit offset, so a vector holds 8 to 32 of them.
//! Each divisor costs one remainder a run, which places its first multiple, and none a candidate.

use crate::divisors::{self, Divisor};
use oddindex::Index;
use support::{simd::Simd, span::Span};

const RUN: u64 = 1 << 16;

/// Candidates tested side by side.
const LANES: usize = 64;

/// How many numbers near `n` to take at once: more where the divisors beyond the table are many.
pub(crate) fn width(n: u64) -> u64 {
    (n.isqrt() / 4).clamp(8 * RUN, 256 * RUN)
}

/// Appends the primes of `span`.
pub(crate) fn append_primes(simd: Simd, span: Span, primes: &mut Vec<u64>) {
    primes.extend((span.low..=span.high).contains(&2).then_some(2));
    let first = Index::at_least(span.low);
    let Some(last) = Index::at_most(span.high).filter(|&last| last >= first) else { return };
    let len = last.get() - first.get() + 1;

    // A divisor beyond the table is longer than a run, so its remainder alone names the few
    // candidates that it divides.
    let mut struck = vec![false; len as usize];
    for divisor in divisors::beyond_table(span.high.isqrt()) {
        let mut offset = first_multiple(first, divisor);
        while offset < len {
            struck[offset as usize] = true;
            offset += divisor.index.number();
        }
    }

    let (mut offsets, mut tests) = (Vec::new(), Vec::new());
    for (run, struck) in (0..).zip(struck.chunks(RUN as usize)) {
        let start = Index::new(first.get() + run * RUN).expect("at most `last`");
        let root = (start.number() + 2 * (struck.len() as u64 - 1)).isqrt();
        tests.clear();
        tests
            .extend(divisors::tabled(root).iter().filter_map(|&divisor| Test::new(start, divisor)));
        offsets.clear();
        offsets.extend(
            (0..=u16::MAX).zip(struck).filter_map(|(offset, &struck)| (!struck).then_some(offset)),
        );
        // The small divisors remove the most, so the survivors are packed more often at first.
        let (mut rest, mut stage) = (&tests[..], 16);
        while let Some(tests) =
            rest.split_off(..stage.min(rest.len())).filter(|tests| !tests.is_empty())
        {
            simd.run(
                #[inline(always)]
                || retain_indivisible(&mut offsets, tests),
            );
            stage *= 8;
        }
        primes.extend(offsets.iter().map(|&offset| start.number() + 2 * u64::from(offset)));
    }
}

/// How far above `start` the divisor's first multiple lies, from its square on.
#[inline(always)]
fn first_multiple(start: Index, divisor: Divisor) -> u64 {
    let square = divisor.index.square().expect("a divisor is at most the square root");
    square
        .get()
        .checked_sub(start.get())
        .unwrap_or_else(|| start.distance_to_multiple(divisor.index))
}

/// One divisor's test within a run: it divides the candidate j if `(j − first) · inverse ≤ most`,
/// all modulo 2^16.
struct Test {
    inverse: u16,
    /// `first · inverse`.
    shift: u16,
    most: u16,
}

impl Test {
    fn new(start: Index, divisor: Divisor) -> Option<Self> {
        let (first, inverse) =
            (u16::try_from(first_multiple(start, divisor)).ok()?, divisor.inverse as u16);
        Some(Self {
            inverse,
            shift: first.wrapping_mul(inverse),
            most: (u16::MAX - first) / divisor.index.number() as u16,
        })
    }
}

#[inline(always)]
fn retain_indivisible(offsets: &mut Vec<u16>, tests: &[Test]) {
    let len = offsets.len();
    offsets.resize(len.next_multiple_of(LANES), 0);
    let mut kept = 0;
    for start in (0..len).step_by(LANES) {
        let lanes: [u16; LANES] = *offsets[start..].first_chunk().expect("padded");
        // The least amount by which any test's quotient is too large: 0 for a multiple.
        let mut excess = [u16::MAX; LANES];
        for test in tests {
            for lane in 0..LANES {
                let quotient = lanes[lane].wrapping_mul(test.inverse).wrapping_sub(test.shift);
                excess[lane] = excess[lane].min(quotient.saturating_sub(test.most));
            }
        }
        for (offset, excess) in
            lanes.into_iter().zip(std::hint::black_box(excess)).take(len - start)
        {
            offsets[kept] = offset;
            kept += usize::from(excess != 0);
        }
    }
    offsets.truncate(kept);
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    #[test]
    fn every_level_agrees_with_the_oracle() {
        check(
            150,
            (|Magnitude::<46>(low), Magnitude::<18>(width)| {
                let expected = testkit::primes_between(low, low + width);
                for simd in Simd::supported() {
                    let mut primes = Vec::new();
                    append_primes(simd, Span { low, high: low + width }, &mut primes);
                    assert_eq!(primes, expected, "{simd:?}");
                }
            }) as fn(_, _),
        );
    }
}
