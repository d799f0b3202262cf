//! Sieving one segment.

use crate::forms::FORMS;
use crate::points::{self, ceil_sqrt};
use oddindex::{Family, Index};
use support::{simd::Simd, span::Span};

/// How many numbers near `n` to sieve at once. Each x costs two square roots, so a segment
/// must hold many points for each; but it should also stay in cache.
pub(crate) fn width(n: u64) -> u64 {
    (256 * n.isqrt()).clamp(1 << 21, 1 << 26)
}

/// One bit for each index of a span, set for the primes.
#[derive(Default)]
pub(crate) struct Segment {
    /// 2, 3 and 5, as far as the span has them.
    small: Vec<u64>,
    /// The numbers of the first bit and of the last.
    low: u64,
    high: u64,
    /// The bits of the even and of the odd places. A form's values are all in one family, S₁ or
    /// S₂, so it touches only one of these, and twice as long a segment stays in cache.
    halves: [Vec<u32>; 2],
}

/// Moves bit i to bit 2i.
fn spread(word: u32) -> u64 {
    [16, 8, 4, 2, 1]
        .iter()
        .fold(word.into(), |bits: u64, gap| (bits | bits << gap) & (u64::MAX / ((1 << gap) + 1)))
}

impl Segment {
    pub fn sieve(&mut self, span: Span) -> &Self {
        self.small = [2, 3, 5].into_iter().filter(|p| (span.low..=span.high).contains(p)).collect();
        self.halves.iter_mut().for_each(Vec::clear);
        let first = Index::at_least(span.low);
        if let Some(last) = Index::at_most(span.high).filter(|&last| last >= first) {
            (self.low, self.high) = (first.number(), last.number());
            let bits = self.bits();
            self.halves.iter_mut().for_each(|half| half.resize(bits.div_ceil(64) as usize, 0));
            Simd::best().run(
                #[inline(always)]
                || {
                    for form in &FORMS {
                        let half = usize::from(Family::of(first) != form.family);
                        let words = &mut self.halves[half];
                        if form.subtracts {
                            points::toggle::<true>(form, self.low, self.high, words)
                        } else {
                            points::toggle::<false>(form, self.low, self.high, words)
                        }
                    }
                },
            );
            self.remove_square_multiples(first);
        }
        self
    }

    fn bits(&self) -> u64 {
        (self.high - self.low) / 2 + 1
    }

    #[inline(always)]
    fn clear(&mut self, bit: u64) {
        self.halves[bit as usize % 2][bit as usize / 64] &= !(1 << (bit / 2 % 32));
    }

    /// Clears each d²·m. Up to the cube root it goes by d (Remark 3-2), and beyond by m, so that
    /// neither loop is longer than that root.
    fn remove_square_multiples(&mut self, first: Index) {
        let (low, high, bits) = (self.low, self.high, self.bits());
        let mut clear = |bit: u64| self.clear(bit);
        let cube_root = (high as f64).cbrt() as u64 + 1;
        for d in (7..cube_root).step_by(2).filter(|d| d % 3 != 0 && d % 5 != 0).map(Index::at_least)
        {
            let square = d.square().expect("below the cube root");
            // d² passes 2^32, and so a 32-bit `usize`, from numbers near 2^48 on.
            let mut bit = first.distance_to_multiple(square);
            while bit < bits {
                clear(bit);
                bit += square.number();
            }
        }
        for m in (1..=high / (cube_root * cube_root)).step_by(2) {
            let ds =
                (ceil_sqrt(low.div_ceil(m)).max(cube_root) | 1..=(high / m).isqrt()).step_by(2);
            ds.for_each(|d| clear((d * d * m - low) / 2));
        }
    }

    pub fn count(&self) -> u64 {
        let ones = Simd::best().run(
            #[inline(always)]
            || self.halves.iter().flatten().map(|word| word.count_ones()).sum::<u32>(),
        );
        self.small.len() as u64 + u64::from(ones)
    }

    pub fn append_to(&self, primes: &mut Vec<u64>) {
        primes.extend(&self.small);
        for (start, (&even, &odd)) in
            (0..).step_by(64).zip(self.halves[0].iter().zip(&self.halves[1]))
        {
            let mut word = spread(even) | spread(odd) << 1;
            while word != 0 {
                primes.push(self.low + 2 * (start + u64::from(word.trailing_zeros())));
                word &= word - 1;
            }
        }
    }
}
