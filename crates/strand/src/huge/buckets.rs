//! Sorting scattered marks by the region they fall in, and making a region's marks at once.

use crate::limits::LINE;
use crate::tuning::{BUCKET_COUNT, BUCKET_LINES_AHEAD, FETCH_REGION_FROM, REGION_BYTES};
use std::sync::Mutex;
use support::{
    hints::{opaque, prefetch},
    simd::Simd,
};

const MARKS_PER_LINE: usize = LINE / size_of::<u32>();

/// How many marks may wait in one thread's buckets, for a slab of `bytes` bytes. Several marks for
/// each of the slab's cache lines repay fetching that line. Beyond four threads, the threads share
/// what four would take.
pub fn waiting_marks(bytes: usize, threads: usize) -> usize {
    (bytes / 10).min(16 << 20) / threads.div_ceil(4)
}

/// Fewer than 2^32 bits in whole 32-bit words, cut into equal regions that threads mark in turn.
#[derive(Debug)]
pub struct Regions<'a> {
    simd: Simd,
    regions: Vec<Mutex<&'a mut [u8]>>,
    /// A region has 2^`shift` bits.
    shift: u32,
}

impl<'a> Regions<'a> {
    pub fn new(simd: Simd, bytes: &'a mut [u8]) -> Self {
        assert!(bytes.len() < 1 << 29 && bytes.len().is_multiple_of(4));
        let (least, most) = REGION_BYTES.into_inner();
        let region_bytes = (bytes.len() / BUCKET_COUNT).next_power_of_two().clamp(least, most);
        let regions = bytes.chunks_mut(region_bytes).map(Mutex::new).collect();
        Self { simd, regions, shift: (8 * region_bytes).ilog2() }
    }

    /// Marks `bits`, which all lie in one `region`, if there is such a region.
    #[inline(never)]
    fn mark(&self, region: usize, bits: &[u32]) {
        let Some(bytes) = self.regions.get(region) else { return };
        let mut bytes = bytes.lock().expect("no marking thread panics");
        // Reading a region from end to end takes less time than its lines take one by one.
        if bits.len() * FETCH_REGION_FROM >= bytes.len() {
            let lines = bytes.as_chunks::<LINE>().0.iter();
            std::hint::black_box(lines.fold(0, |all, line| opaque(all | u64::from(line[0]))));
        }
        let (words, first) = (bytes.as_chunks_mut::<4>().0, (region as u32) << self.shift);
        self.simd.run(
            #[inline(always)]
            move || {
                let mut mark = |&bit: &u32| {
                    let word = &mut words[(bit - first) as usize / 32];
                    *word = (u32::from_le_bytes(*word) | 1 << (bit % 32)).to_le_bytes();
                };
                let (lines, rest) = bits.as_chunks::<MARKS_PER_LINE>();
                for (place, line) in lines.iter().enumerate() {
                    prefetch(lines, place + BUCKET_LINES_AHEAD);
                    line.iter().for_each(&mut mark);
                }
                rest.iter().for_each(mark);
            },
        );
    }
}

/// One thread's waiting marks, in a bucket for each region, and one for the bits beyond them all.
#[derive(Debug)]
pub struct Buckets<'a, 'bytes> {
    regions: &'a Regions<'bytes>,
    bits: Vec<u32>,
    capacity: usize,
    /// For each bucket, where its next bit goes and where it ends.
    cursors: Vec<(u32, u32)>,
}

impl<'a, 'bytes> Buckets<'a, 'bytes> {
    /// Buckets with room for about `marks` marks in all. That number must be below 2^31.
    pub fn new(regions: &'a Regions<'bytes>, marks: usize) -> Self {
        let count = regions.regions.len() + 1;
        // An odd number of lines keeps the buckets' ends in different cache sets.
        let capacity = ((marks / count / MARKS_PER_LINE) | 1) * MARKS_PER_LINE;
        let start = |bucket: usize| u32::try_from(bucket * capacity).expect("fewer than 2^32");
        let cursors = (0..count).map(|bucket| (start(bucket), start(bucket + 1))).collect();
        let mut bits = vec![0; count * capacity];
        support::memory::prefer_huge_pages(&mut bits);
        Self { regions, bits, capacity, cursors }
    }

    /// Marks `bits`, now or by [`finish`](Self::finish). Those far beyond the end are dropped.
    #[inline(always)]
    pub fn mark(&mut self, bits: impl Iterator<Item = u32>) {
        let (waiting, cursors) = (&mut self.bits[..], &mut self.cursors[..]);
        let shift = self.regions.shift;
        for bit in bits {
            let region = ((bit >> shift) as usize).min(cursors.len() - 1);
            let (next, end) = &mut cursors[region];
            let at = *next;
            *next = at + 1;
            waiting[at as usize] = bit;
            prefetch(waiting, at as usize + MARKS_PER_LINE);
            if at + 1 == *end {
                *next = *end - self.capacity as u32;
                self.regions.mark(region, &waiting[*next as usize..*end as usize]);
            }
        }
    }

    /// Makes the marks that still wait.
    pub fn finish(self) {
        for (region, &(next, end)) in self.cursors.iter().enumerate() {
            self.regions.mark(region, &self.bits[end as usize - self.capacity..next as usize]);
        }
    }
}
