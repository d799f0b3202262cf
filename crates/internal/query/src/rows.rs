//! Results as a table of numbers.

use crate::numbers::Numbers;
use std::borrow::Cow;

/// Some results of a [`Query`](crate::Query), each as a row of numbers.
///
/// A prime or a solution is a row of one number, a tuplet the row of its members, and a gap the row
/// (size, lower prime, upper prime). The numbers are stored as `u64` where they can be.
///
/// ```
/// # use query::*;
/// let twins = Query::tuplets(..14, &Pattern::tuplet(2)?).list(&Progress::new())?;
/// assert_eq!((twins.len(), twins.columns()), (3, 2));
/// assert_eq!(twins.as_u64(), Some(&[3, 5, 5, 7, 11, 13][..]));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rows<'a> {
    pub(crate) numbers: Numbers<'a>,
    pub(crate) columns: usize,
}

impl<'a> Rows<'a> {
    /// How many rows there are.
    pub fn len(&self) -> usize {
        self.numbers.len() / self.columns
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.numbers.len() == 0
    }

    /// How many numbers each row has.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// All the numbers, row after row.
    pub fn numbers(&self) -> impl DoubleEndedIterator<Item = u128> + Clone + '_ {
        self.numbers.short()
    }

    /// The same numbers as a slice, if they are stored as `u64`. They always are if the query's
    /// range ends below 2^64.
    pub fn as_u64(&self) -> Option<&[u64]> {
        if let Numbers::Narrow(numbers) = &self.numbers { Some(numbers) } else { None }
    }

    /// The same numbers as a vector, which for a list is not a copy.
    ///
    /// # Errors
    ///
    /// The rows come back if their numbers are not stored as `u64`.
    pub fn into_u64(self) -> Result<Vec<u64>, Self> {
        if let Numbers::Narrow(numbers) = self.numbers { Ok(numbers.into()) } else { Err(self) }
    }

    /// Rows of one number each.
    pub(crate) fn of_narrow(numbers: impl Into<Cow<'a, [u64]>>) -> Self {
        Self { numbers: Numbers::Narrow(numbers.into()), columns: 1 }
    }

    /// Replaces the contents with `numbers`, none of which is above `highest`. The memory is used
    /// again.
    pub(crate) fn refill(
        &mut self,
        columns: usize,
        highest: u128,
        numbers: impl Iterator<Item = u128>,
    ) {
        if self.as_u64().is_some() != u64::try_from(highest).is_ok() {
            self.numbers = Numbers::up_to(highest);
        }
        self.columns = columns;
        match &mut self.numbers {
            Numbers::Narrow(old) => replace(old.to_mut(), numbers.map(|n| n as u64)),
            Numbers::Wide(old) => replace(old.to_mut(), numbers),
            #[cfg(feature = "big")]
            Numbers::Large(_) => unreachable!("rows that are filled again hold short numbers"),
        }
    }

    /// The first `len` rows, of which there are at least that many.
    pub(crate) fn first(&self, len: usize) -> Rows<'_> {
        Rows { numbers: self.numbers.slice(0..len * self.columns), columns: self.columns }
    }

    /// The number at `place` among all the numbers.
    pub(crate) fn number(&self, place: usize) -> u128 {
        let (narrow, wide) = self.numbers.slices();
        narrow.get(place).map_or_else(|| wide[place], |&n| n.into())
    }

    /// For each of the ascending `points`, how many of the numbers, which ascend too, are at most it.
    pub(crate) fn ranks(&self, points: &[u128]) -> impl Iterator<Item = usize> {
        let (narrow, wide) = self.numbers.slices();
        points.iter().scan(0, move |rank, &point| {
            *rank = match u64::try_from(point) {
                _ if narrow.is_empty() => rank_from(*rank, wide, point),
                point => rank_from(*rank, narrow, point.unwrap_or(u64::MAX)),
            };
            Some(*rank)
        })
    }
}

/// No rows, of one column.
impl Default for Rows<'_> {
    fn default() -> Self {
        Self::of_narrow(Vec::new())
    }
}

fn replace<T>(items: &mut Vec<T>, new: impl Iterator<Item = T>) {
    items.clear();
    match new.size_hint() {
        (least, Some(most)) if least == most => items.extend(new),
        // `extend` would take a flattened iterator apart item by item, which is slower.
        _ => new.for_each(|item| items.push(item)),
    }
}

/// How many of the ascending `numbers` are at most `point`, given that the first `least` are.
fn rank_from<T: Copy + Ord>(mut least: usize, numbers: &[T], point: T) -> usize {
    /// A search of all the numbers would miss the cache at most of its steps.
    const STRIDE: usize = 64;
    while numbers.get(least + STRIDE).is_some_and(|&n| n <= point) {
        least += STRIDE;
    }
    least + numbers[least..numbers.len().min(least + STRIDE)].partition_point(|&n| n <= point)
}
