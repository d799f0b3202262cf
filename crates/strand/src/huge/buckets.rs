//! Sorting scattered hits by strand, and marking a strand's hits at once.

use crate::limits::LINE;
use crate::tuning::BUCKET_AHEAD;
use support::hints::prefetch;

const ROWS_PER_LINE: usize = LINE / size_of::<u32>();

/// One bucket of rows for each strand.
#[derive(Debug)]
pub struct Buckets {
    rows: Vec<u32>,
    capacity: usize,
    /// For each bucket, where its next row goes and where it ends.
    cursors: Vec<(u32, u32)>,
}

impl Buckets {
    /// `count` buckets of about `capacity` rows, fewer than 2^32 in all.
    pub fn new(count: usize, capacity: usize) -> Self {
        // An odd number of lines keeps the buckets' ends in different cache sets.
        let capacity = ((capacity / ROWS_PER_LINE) | 1) * ROWS_PER_LINE;
        let start = |bucket: usize| u32::try_from(bucket * capacity).expect("fewer than 2^32 rows");
        let cursors = (0..count).map(|bucket| (start(bucket), start(bucket + 1))).collect();
        let mut rows = vec![0; count * capacity];
        support::memory::prefer_huge_pages(&mut rows);
        Self { rows, capacity, cursors }
    }

    /// Adds each `(bucket, row)`, and hands each bucket that fills to `full`.
    #[inline(always)]
    pub fn extend(
        &mut self,
        hits: impl Iterator<Item = (u32, u32)>,
        mut full: impl FnMut(usize, &[u32]),
    ) {
        let (rows, cursors) = (&mut self.rows[..], &mut self.cursors[..]);
        for (bucket, row) in hits {
            let (next, end) = &mut cursors[bucket as usize];
            let at = *next;
            *next = at + 1;
            rows[at as usize] = row;
            prefetch(rows, at as usize + ROWS_PER_LINE);
            if next == end {
                *next -= self.capacity as u32;
                full(bucket as usize, &rows[*next as usize..*end as usize]);
            }
        }
    }

    /// What each bucket still holds.
    pub fn rest(&self) -> impl Iterator<Item = &[u32]> {
        self.cursors
            .iter()
            .map(|&(next, end)| &self.rows[end as usize - self.capacity..next as usize])
    }
}

/// Marks `rows` in a strand that is probably not in cache.
#[inline(never)]
pub fn mark_rows(strand: &mut [u8], rows: &[u32]) {
    let words = strand.as_chunks_mut::<4>().0;
    for (i, &row) in rows.iter().enumerate() {
        prefetch(words, rows.get(i + BUCKET_AHEAD).map_or(0, |&row| row as usize / 32));
        let word = &mut words[row as usize / 32];
        *word = (u32::from_le_bytes(*word) | 1 << (row % 32)).to_le_bytes();
    }
}
