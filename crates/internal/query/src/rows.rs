//! Results as a table of numbers.

use std::borrow::Cow;
use support::{OutOfMemory, memory::Claim};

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
    numbers: Numbers<'a>,
    columns: usize,
}

#[derive(Clone, Debug)]
enum Numbers<'a> {
    Narrow(Cow<'a, [u64]>),
    Wide(Cow<'a, [u128]>),
}

impl<'a> Rows<'a> {
    /// How many rows there are.
    pub fn len(&self) -> usize {
        self.number_count() / self.columns
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.number_count() == 0
    }

    /// How many numbers each row has.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// All the numbers, row after row.
    pub fn numbers(&self) -> impl DoubleEndedIterator<Item = u128> + Clone + '_ {
        let (narrow, wide) = self.slices();
        narrow.iter().map(|&n| n.into()).chain(wide.iter().copied())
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

    /// No rows yet, for numbers up to `highest`.
    pub(crate) fn empty(columns: usize, highest: u128) -> Self {
        let numbers = match u64::try_from(highest) {
            Ok(_) => Numbers::Narrow(Cow::default()),
            Err(_) => Numbers::Wide(Cow::default()),
        };
        Self { numbers, columns }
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
            *self = Self::empty(columns, highest);
        }
        self.columns = columns;
        match &mut self.numbers {
            Numbers::Narrow(old) => replace(old.to_mut(), numbers.map(|n| n as u64)),
            Numbers::Wide(old) => replace(old.to_mut(), numbers),
        }
    }

    /// Makes room for `more` rows, and has `claim` cover the room that is not written yet.
    pub(crate) fn make_room(&mut self, more: u64, claim: &mut Claim) -> Result<(), OutOfMemory> {
        let more = more.saturating_mul(self.columns as u64);
        match &mut self.numbers {
            Numbers::Narrow(numbers) => claim.make_room(numbers.to_mut(), more),
            Numbers::Wide(numbers) => claim.make_room(numbers.to_mut(), more),
        }
    }

    /// Appends `more`, whose numbers are no higher than these rows were made for.
    pub(crate) fn append(&mut self, more: &Rows<'_>) {
        match &mut self.numbers {
            Numbers::Narrow(numbers) => {
                numbers.to_mut().extend(more.as_u64().expect("they are as low"))
            }
            Numbers::Wide(numbers) => numbers.to_mut().extend(more.numbers()),
        }
    }

    /// The first `len` rows, of which there are at least that many.
    pub(crate) fn first(&self, len: usize) -> Rows<'_> {
        let (end, columns) = (len * self.columns, self.columns);
        let numbers = match &self.numbers {
            Numbers::Narrow(numbers) => Numbers::Narrow(numbers[..end].into()),
            Numbers::Wide(numbers) => Numbers::Wide(numbers[..end].into()),
        };
        Rows { numbers, columns }
    }

    /// The number at `place` among all the numbers.
    pub(crate) fn number(&self, place: usize) -> u128 {
        let (narrow, wide) = self.slices();
        narrow.get(place).map_or_else(|| wide[place], |&n| n.into())
    }

    /// For each of the ascending `points`, how many of the numbers, which ascend too, are at most it.
    pub(crate) fn ranks(&self, points: &[u128]) -> impl Iterator<Item = usize> {
        let (narrow, wide) = self.slices();
        points.iter().scan(0, move |rank, &point| {
            *rank = match u64::try_from(point) {
                _ if narrow.is_empty() => rank_from(*rank, wide, point),
                point => rank_from(*rank, narrow, point.unwrap_or(u64::MAX)),
            };
            Some(*rank)
        })
    }

    fn number_count(&self) -> usize {
        let (narrow, wide) = self.slices();
        narrow.len() + wide.len()
    }

    /// The numbers in one of the two slices. The other is empty.
    fn slices(&self) -> (&[u64], &[u128]) {
        match &self.numbers {
            Numbers::Narrow(numbers) => (numbers, &[]),
            Numbers::Wide(numbers) => (&[], numbers),
        }
    }
}

/// No rows, of one column.
impl Default for Rows<'_> {
    fn default() -> Self {
        Self::empty(1, 0)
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
