//! Toggling the values of one form in a segment (Corollary 3-2).
//!
//! A *column* is one x, with the useful y that put the form's value in the segment. Two square
//! roots give its length. Vectors then work out its places a run at a time, and those wait in a
//! queue, so that no branch depends on a single point.

use crate::forms::{Form, RUN};

/// Columns whose ends are worked out together, so that their square roots overlap.
const BATCH: usize = 64;

/// The places that wait before they are toggled.
const QUEUE: usize = 1_024;

/// The least y with y² ≥ `n`.
#[inline(always)]
pub(crate) fn ceil_sqrt(n: u64) -> u64 {
    // The float's root is at most one too small or too large.
    let y = ((n as f64).sqrt() as u32).min(u32::MAX - 1) as u64;
    y + u64::from(y * y < n) + u64::from((y + 1) * (y + 1) < n)
}

/// The first y and the one past the last for which the form's value at `x` is from `low` to `high`.
#[inline(always)]
fn column<const SUBTRACTS: bool>(a: u64, x: u64, low: u64, high: u64) -> (u64, u64) {
    // 3x² can pass 2^64, but its distance from the segment cannot.
    let lead = (x * x).wrapping_mul(a);
    if SUBTRACTS {
        let above_low = lead.wrapping_sub(low);
        let first = ceil_sqrt(above_low.saturating_sub(high - low));
        (first, ceil_sqrt(above_low + 1).min(x).max(first))
    } else {
        (ceil_sqrt(low.saturating_sub(lead)), ceil_sqrt(high - lead + 1))
    }
}

/// For each value n of `form` from `low` to `high`, toggles the bit (n − `low`)/4 of `words`. The
/// segment is less than 2^32 wide.
#[inline(always)]
pub(crate) fn toggle<const SUBTRACTS: bool>(form: &Form, low: u64, high: u64, words: &mut [u32]) {
    // With y < x, the third form lies between 2x² and 3x².
    let xs = if SUBTRACTS {
        (low / 3).isqrt() + 1..(high / 2).isqrt() + 1
    } else {
        1..(high / form.a).isqrt() + 1
    };
    let (mut queue, mut queued) = ([0; QUEUE + RUN], 0);
    let mut columns = [(0, 0, 0); BATCH];
    // Within a class, neighbours have nearly equal columns.
    for mut x in xs.clone().take(30) {
        let class = &form.classes[(x % 30) as usize];
        if class.is_empty() {
            continue;
        }
        let (run_len, run_width) = class.run_size();
        while x < xs.end {
            let mut count = 0;
            while x < xs.end && count < BATCH {
                let (first, end) = column::<SUBTRACTS>(form.a, x, low, high);
                let points = class.rank(end) - class.rank(first);
                columns[count] = (x as u32, first, points as usize);
                (count, x) = (count + usize::from(points > 0), x + 30);
            }
            for &(x, first, mut points) in &columns[..count] {
                // The distances from `low` fit in 32 bits, so everything is taken modulo 2^32.
                let lead = x.wrapping_mul(x).wrapping_mul(form.a as u32).wrapping_sub(low as u32);
                let (base, offsets) = class.run_from(first);
                let mut base = base as u32;
                while points > 0 {
                    for (place, &offset) in queue[queued..][..RUN].iter_mut().zip(offsets) {
                        let square = base.wrapping_add(offset).wrapping_pow(2);
                        *place = lead.wrapping_add(if SUBTRACTS {
                            square.wrapping_neg()
                        } else {
                            square
                        }) / 4;
                    }
                    (queued, points) =
                        (queued + points.min(run_len), points.saturating_sub(run_len));
                    base = base.wrapping_add(run_width);
                    if queued >= QUEUE {
                        toggle_places(words, &queue[..std::mem::take(&mut queued)]);
                    }
                }
            }
        }
    }
    toggle_places(words, &queue[..queued]);
}

#[inline(always)]
fn toggle_places(words: &mut [u32], places: &[u32]) {
    let mut toggle = |&place: &u32| words[place as usize / 32] ^= 1 << (place % 32);
    let (eights, rest) = places.as_chunks::<8>();
    eights.iter().for_each(|eight| eight.iter().for_each(&mut toggle));
    rest.iter().for_each(toggle);
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check};

    /// Near the top of `u64`, the third form's 3x² passes 2^64 while its values do not.
    #[test]
    fn a_column_is_right_where_its_square_wraps() {
        fn property(Magnitude(below_top): Magnitude<40>, pick: u64) {
            let high = u64::MAX - 2 * below_top;
            let low = high - (1 << 40);
            let xs = (high / 3).isqrt() + 2..(low / 2).isqrt();
            let x = xs.start + pick % (xs.end - xs.start);
            let (first, end) = column::<true>(3, x, low, high);
            let value = |y: u64| 3 * i128::from(x).pow(2) - i128::from(y).pow(2);
            assert!(value(first) <= high.into() && value(first - 1) > high.into());
            assert!(value(end) < low.into() && value(end - 1) >= low.into());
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
