//! Admissible patterns of offsets.

use crate::index_wheel::{IndexWheel, Spoke};
use std::sync::Arc;

/// The sizes of [`Pattern::tuplet`].
const SIZES: std::ops::RangeInclusive<usize> = 2..=12;

/// The primes of the wheel 210. Two shapes of one size never both avoid all of them.
const TELLING: [u64; 3] = [3, 5, 7];

/// The offsets of a prime tuplet's members from its first.
///
/// The members need not be consecutive primes: (5, 11) matches the offsets 0 and 6.
///
/// ```
/// # use wheel::*;
/// let cousins = Pattern::new(&[0, 4])?;
/// assert_eq!(count_tuplets(..100, &cousins), 8);
/// assert_eq!(Pattern::new(&[0, 2, 4]), Err(PatternError::Inadmissible(3)));
/// # Ok::<(), PatternError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// Equal in length and in last offset. At most one fits any spoke of the wheel 210.
    shapes: Vec<Arc<[u64]>>,
}

/// Why some offsets are no pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PatternError {
    /// There are fewer than two offsets.
    #[error("a pattern needs at least two offsets")]
    TooShort,
    /// The first offset is this, not 0.
    #[error("a pattern's first offset must be 0, not {0}")]
    FirstNotZero(u64),
    /// The first of these offsets is followed by the second, which is no larger.
    #[error("a pattern's offsets must ascend, but {1} follows {0}")]
    NotAscending(u64, u64),
    /// The offsets cover every residue of this prime, so it divides a member of every tuplet.
    #[error("the pattern is not admissible: {0} always divides one of its members")]
    Inadmissible(u64),
    /// [`Pattern::tuplet`] was asked for this size.
    #[error("a tuplet has from 2 to 12 members, not {0}")]
    UnknownSize(usize),
}

impl Pattern {
    /// The pattern of these `offsets`.
    ///
    /// # Errors
    ///
    /// Unless there are two or more, they ascend from 0, and they are admissible.
    pub fn new(offsets: &[u64]) -> Result<Self, PatternError> {
        let pattern = Self::admissible_or_not(offsets)?;
        covered_prime(offsets).map_or(Ok(pattern), |prime| Err(PatternError::Inadmissible(prime)))
    }

    /// Whether no prime always divides one of the members. This crate's sieve relies on that.
    pub fn is_admissible(&self) -> bool {
        covered_prime(&self.shapes[0]).is_none()
    }

    /// As [`new`](Self::new), for the sieve of forms, which needs no admissible pattern.
    #[doc(hidden)]
    pub fn admissible_or_not(offsets: &[u64]) -> Result<Self, PatternError> {
        match offsets {
            [] | [_] => return Err(PatternError::TooShort),
            &[first @ 1..=u64::MAX, ..] => return Err(PatternError::FirstNotZero(first)),
            _ => {}
        }
        if let Some(pair) = offsets.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(PatternError::NotAscending(pair[0], pair[1]));
        }
        Ok(Self { shapes: vec![offsets.into()] })
    }

    /// Prime `k`-tuplets, for `k` from 2 (twins) to 12: every admissible shape of the least width.
    /// Most sizes have several, and this matches them all.
    ///
    /// ```
    /// # use wheel::*;
    /// assert_eq!(count_tuplets(..=13, &Pattern::tuplet(3)?), 2);
    /// # Ok::<(), PatternError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// For any other `k`.
    pub fn tuplet(k: usize) -> Result<Self, PatternError> {
        if !SIZES.contains(&k) {
            return Err(PatternError::UnknownSize(k));
        }
        let (mut shapes, mut width) = (Vec::new(), 0);
        while shapes.is_empty() {
            width += 2;
            complete(&mut vec![0, width], k, &mut shapes);
        }
        Ok(Self { shapes })
    }

    /// The offsets of each shape that this matches.
    ///
    /// ```
    /// # use wheel::*;
    /// assert!(Pattern::tuplet(3)?.shapes().eq([[0, 2, 6], [0, 4, 6]]));
    /// # Ok::<(), PatternError>(())
    /// ```
    pub fn shapes(&self) -> impl Iterator<Item = &[u64]> + Clone {
        self.shapes.iter().map(|shape| &**shape)
    }

    /// How many members each tuplet has.
    ///
    /// ```
    /// # use wheel::*;
    /// assert_eq!(Pattern::new(&[0, 6])?.member_count(), 2);
    /// # Ok::<(), PatternError>(())
    /// ```
    pub fn member_count(&self) -> usize {
        self.shapes[0].len()
    }

    /// The last offset.
    pub fn reach(&self) -> u64 {
        self.shapes[0][self.member_count() - 1]
    }

    /// The shape whose members are all on the wheel when the first is on `spoke`.
    pub(crate) fn shape_on(&self, wheel: &IndexWheel, spoke: Spoke) -> Option<&[u64]> {
        let is_on_wheel = |&offset: &u64| wheel.has_spoke(spoke.plus_numbers(offset));
        self.shapes().find(|shape| shape.iter().all(is_on_wheel))
    }

    /// The shape of the tuplet that is known to start at `first`.
    #[doc(hidden)]
    pub fn shape_at(&self, first: u128) -> &Arc<[u64]> {
        if let [only] = &self.shapes[..] {
            return only;
        }
        // A number that stands for `first`: the same modulo 210, and itself if it is small.
        let like = (first % 210) as u64 + if first < 210 { 0 } else { 210 };
        let may_be_prime = |n: u64| TELLING.iter().all(|&p| n == p || !n.is_multiple_of(p));
        let fits = |shape: &&Arc<[u64]>| shape.iter().all(|offset| may_be_prime(like + offset));
        self.shapes[1..].iter().find(fits).unwrap_or(&self.shapes[0])
    }
}

/// The least prime of which `offsets` have every residue.
fn covered_prime(offsets: &[u64]) -> Option<u64> {
    let covers = |&p: &u64| {
        let mut seen = vec![false; p as usize];
        offsets.iter().for_each(|offset| seen[(offset % p) as usize] = true);
        !seen.contains(&false)
    };
    (2..=offsets.len() as u64).filter(|&n| primality::is_prime(n)).find(covers)
}

/// Adds to `shapes`, in order, each admissible one of `size` members that comes from `offsets` by
/// putting more members just before the last.
fn complete(offsets: &mut Vec<u64>, size: usize, shapes: &mut Vec<Arc<[u64]>>) {
    let last = offsets.len() - 1;
    let (after, width, missing) = (offsets[last - 1], offsets[last], (size - last - 1) as u64);
    if covered_prime(offsets).is_some() {
        return;
    }
    if missing == 0 {
        return shapes.push(offsets[..].into());
    }
    for offset in (after + 2..=width.saturating_sub(2 * missing)).step_by(2) {
        offsets.insert(last, offset);
        complete(offsets, size, shapes);
        offsets.remove(last);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wheels::Wheel;

    #[test]
    fn no_spoke_of_the_wheel_210_fits_two_shapes() {
        let wheel = Wheel::OF_210;
        for pattern in SIZES.map(|k| Pattern::tuplet(k).unwrap()) {
            for &spoke in wheel.spokes() {
                let fits = |shape: &&Arc<[u64]>| {
                    Pattern::new(shape).unwrap().shape_on(wheel.built(), spoke).is_some()
                };
                let fitting: Vec<_> = pattern.shapes.iter().filter(fits).collect();
                assert!(fitting.len() <= 1, "{pattern:?}");
                let far = (210 << 100) + u128::from(spoke.index().number());
                assert!(fitting.iter().all(|&shape| shape == pattern.shape_at(far)));
            }
        }
    }
}
