//! Admissible patterns of offsets.

use crate::index_wheel::{IndexWheel, Spoke};
use std::sync::Arc;

/// The densest patterns of two to six primes.
const DENSEST: [&[&[u64]]; 5] = [
    &[&[0, 2]],
    &[&[0, 2, 6], &[0, 4, 6]],
    &[&[0, 2, 6, 8]],
    &[&[0, 2, 6, 8, 12], &[0, 4, 6, 10, 12]],
    &[&[0, 4, 6, 10, 12, 16]],
];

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
    /// Equal in length and in last offset. If there are two, they differ modulo 3.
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
    #[error("a tuplet has from 2 to 6 members, not {0}")]
    UnknownSize(usize),
}

impl Pattern {
    /// The pattern of these `offsets`.
    ///
    /// # Errors
    ///
    /// Unless there are two or more, they ascend from 0, and they are admissible.
    pub fn new(offsets: &[u64]) -> Result<Self, PatternError> {
        match offsets {
            [] | [_] => return Err(PatternError::TooShort),
            &[first @ 1..=u64::MAX, ..] => return Err(PatternError::FirstNotZero(first)),
            _ => {}
        }
        if let Some(pair) = offsets.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(PatternError::NotAscending(pair[0], pair[1]));
        }
        let covers = |&p: &u64| {
            let mut seen = vec![false; p as usize];
            offsets.iter().for_each(|offset| seen[(offset % p) as usize] = true);
            !seen.contains(&false)
        };
        match (2..=offsets.len() as u64).filter(|&n| primality::is_prime(n)).find(covers) {
            Some(prime) => Err(PatternError::Inadmissible(prime)),
            None => Ok(Self { shapes: vec![offsets.into()] }),
        }
    }

    /// Prime `k`-tuplets, for `k` from 2 (twins) to 6. Those of 3 and of 5 have two mirrored
    /// shapes, and this matches both.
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
        let shapes = DENSEST.get(k.wrapping_sub(2)).ok_or(PatternError::UnknownSize(k))?;
        Ok(Self { shapes: shapes.iter().map(|&shape| shape.into()).collect() })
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
    pub(crate) fn reach(&self) -> u64 {
        self.shapes[0][self.member_count() - 1]
    }

    /// The shape whose members are all on the wheel when the first is on `spoke`.
    pub(crate) fn shape_on(&self, wheel: &IndexWheel, spoke: Spoke) -> Option<&[u64]> {
        let is_on_wheel = |&offset: &u64| wheel.has_spoke(spoke.plus_numbers(offset));
        self.shapes().find(|shape| shape.iter().all(is_on_wheel))
    }

    /// The shape of the tuplet that is known to start at `first`.
    pub(crate) fn shape_at(&self, first: u64) -> &Arc<[u64]> {
        let fits =
            |shape: &&Arc<[u64]>| shape.iter().all(|offset| !(first + offset).is_multiple_of(3));
        self.shapes[1..].iter().find(fits).unwrap_or(&self.shapes[0])
    }
}
