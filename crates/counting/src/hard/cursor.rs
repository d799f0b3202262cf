//! A cursor that gives out one level's multipliers m from one list, the largest first, so that their
//! positions t/m come in ascending order.

use super::multipliers::List;
use std::ops::Range;

/// The multipliers that are still to come. They are taken from the end.
#[derive(Clone, Debug)]
pub(super) struct Cursor {
    places: Range<u32>,
    /// The last of them; 0 if there are none.
    pub next: u32,
}

impl Cursor {
    /// A cursor over the multipliers of the level `p` that lie above `above`, and up to `up_to`.
    pub fn new(list: &List<'_>, p: u32, above: u64, up_to: u64) -> Self {
        let count = |most: u64| list.multipliers.partition_point(|&m| u64::from(m) <= most) as u32;
        let places = if above < up_to { count(above)..count(up_to) } else { 0..0 };
        let mut cursor = Self { places, next: 0 };
        cursor.find_next(list, p);
        cursor
    }

    /// Takes those above `bound`, and returns their places. Some may have a factor up to `p`.
    #[inline(always)]
    pub fn take_above(&mut self, list: &List<'_>, p: u32, bound: u64) -> Range<usize> {
        let (start, end) = (self.places.start as usize, self.places.end as usize);
        let (left, is_below) = (&list.multipliers[start..end], |&m: &u32| u64::from(m) <= bound);
        // Mostly only a few are taken, so the search starts from the end.
        let mut reach = 8;
        while reach < left.len() && !is_below(&left[left.len() - reach]) {
            reach *= 8;
        }
        let skipped = left.len().saturating_sub(reach);
        let first = start + skipped + left[skipped..].partition_point(is_below);
        self.places.end = first as u32;
        self.find_next(list, p);
        first..end
    }

    /// Drops the last multipliers for as long as they have a factor up to `p`, and sets `next`.
    #[inline(always)]
    fn find_next(&mut self, list: &List<'_>, p: u32) {
        let Range { start, end } = &mut self.places;
        if let Some(least_factors) = list.least_factors {
            while start < end && u32::from(least_factors[*end as usize - 1]) <= p {
                *end -= 1;
            }
        }
        self.next = if start < end { list.multipliers[*end as usize - 1] } else { 0 };
    }
}
