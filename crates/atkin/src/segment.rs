//! Sieving one segment.

use crate::forms::{FORMS, Form, Walk};
use oddindex::{Family, Index};
use support::{simd::Simd, span::Span};

/// How many numbers near `n` to sieve at once. Each x costs a square root and a mispredicted
/// branch, so a segment must hold many points for each; but it should also stay in cache.
pub(crate) fn width(n: u64) -> u64 {
    (128 * n.isqrt()).clamp(1 << 21, 1 << 26)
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

/// The least y with y² ≥ `n`.
#[inline(always)]
fn ceil_sqrt(n: u64) -> u64 {
    // The float's root is at most one too small or too large.
    let y = ((n as f64).sqrt() as u32).min(u32::MAX - 1) as u64;
    y + u64::from(y * y < n) + u64::from((y + 1) * (y + 1) < n)
}

/// Moves bit i to bit 2i.
fn spread(word: u32) -> u64 {
    [16, 8, 4, 2, 1]
        .iter()
        .fold(word.into(), |bits: u64, gap| (bits | bits << gap) & (u64::MAX / ((1 << gap) + 1)))
}

/// Columns whose starts are worked out together, so that their square roots overlap.
const BATCH: usize = 128;

/// One x, at its first useful y in a segment.
#[derive(Clone, Copy)]
struct Column {
    x: u64,
    y: u64,
    /// Beyond the segment if the column misses it.
    bit: u64,
    walk: Walk,
}

impl Column {
    #[inline(always)]
    fn new<const SUBTRACTS: bool>(form: &Form, x: u64, low: u64, high: u64) -> Self {
        // 3x² can pass 2^64, but its distance from the segment cannot.
        let lead = (x * x).wrapping_mul(form.a);
        let least_square = if SUBTRACTS {
            lead.wrapping_sub(low).saturating_sub(high - low)
        } else {
            low.saturating_sub(lead)
        };
        let y = ceil_sqrt(least_square);
        let walk = form.walk(x, y);
        let y = y + u64::from(walk.skip);
        let n = if SUBTRACTS {
            lead.wrapping_sub(y.wrapping_mul(y))
        } else {
            lead.wrapping_add(y.wrapping_mul(y))
        };
        Self { x, y, bit: n.wrapping_sub(low) / 2, walk }
    }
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
                        if form.subtracts {
                            self.toggle::<true>(form)
                        } else {
                            self.toggle::<false>(form)
                        }
                    }
                },
            );
            // A column runs on to the end of the last word.
            (bits..bits.next_multiple_of(64)).for_each(|bit| self.clear(bit));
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

    /// Toggles the index of each of the form's values in the segment (Corollary 3-2).
    #[inline(always)]
    fn toggle<const SUBTRACTS: bool>(&mut self, form: &Form) {
        let (low, high, bits) = (self.low, self.high, self.bits());
        let half = usize::from(Family::of(Index::at_least(low)) != form.family);
        let words = &mut self.halves[half][..];
        // With y < x, the third form lies between 2x² and 3x².
        let xs = if SUBTRACTS {
            (low / 3).isqrt() + 1..(high / 2).isqrt() + 1
        } else {
            1..(high / form.a).isqrt() + 1
        };
        let mut columns = [Column { x: 0, y: 0, bit: 0, walk: form.walk(0, 0) }; BATCH];
        for start in xs.clone().step_by(BATCH) {
            let mut count = 0;
            for x in start..xs.end.min(start + BATCH as u64) {
                let column = Column::new::<SUBTRACTS>(form, x, low, high);
                columns[count % BATCH] = column;
                count += usize::from((column.bit < bits) & !column.walk.is_empty());
            }
            for &Column { x, mut y, bit, mut walk } in &columns[..count] {
                let mut place = bit / 2;
                while place / 32 < words.len() as u64 && (!SUBTRACTS || y < x) {
                    words[(place / 32) as usize] ^= 1 << (place % 32);
                    // Within a family, the square of y moves the place by ΔA′ (Remark 2-3).
                    let alpha = walk.half_step();
                    let delta = Family::S1.wrapping_index_delta(y, alpha);
                    place = if SUBTRACTS { place.wrapping_sub(delta) } else { place + delta };
                    y += 2 * alpha;
                }
            }
        }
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

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    /// Near the top of `u64`, the third form's 3x² passes 2^64 while its values do not.
    #[test]
    fn a_column_starts_right_where_its_square_wraps() {
        fn property(Magnitude(below_top): Magnitude<40>, pick: u64) {
            let (high, form) = (u64::MAX - 2 * below_top, &FORMS[2]);
            let low = high - (1 << 40);
            let xs = (high / 3).isqrt() + 2..(low / 2).isqrt();
            let x = xs.start + pick % (xs.end - xs.start);
            let column = Column::new::<true>(form, x, low, high);
            let value = |y: u64| 3 * i128::from(x).pow(2) - i128::from(y).pow(2);
            let useful =
                |&y: &u64| value(y) <= high.into() && matches!(value(y) % 60, 11 | 23 | 47 | 59);
            let first = (column.y.saturating_sub(100)..column.y + 100).find(useful);
            assert_eq!(first, (!column.walk.is_empty()).then_some(column.y));
            assert!(
                first.is_none_or(|y| i128::from(column.bit) == (value(y) - i128::from(low)) / 2)
            );
        }
        check(5_000, property as fn(_, _));
    }

    #[test]
    fn the_square_root_is_exact_beside_squares() {
        check(
            20_000,
            (|Magnitude::<32>(y)| {
                let y = y.max(2);
                assert_eq!([y * y - 1, y * y, y * y + 1].map(ceil_sqrt), [y, y, y + 1]);
            }) as fn(_),
        );
        assert_eq!([0, 1, u64::MAX].map(ceil_sqrt), [0, 1, 1 << 32]);
    }
}
