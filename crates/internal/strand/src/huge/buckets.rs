//! Sorting scattered marks by the region they fall in, and making a region's marks at once.
//!
//! Only several marks for each cache line repay fetching a region. If each of many threads held so
//! many back, they would take far too much memory. So then a thread's own buckets are small, and are
//! emptied into a pool for each region that all the threads share.

use crate::limits::LINE;
use crate::tuning::{
    BUCKET_COUNT, BUCKET_LINES_AHEAD, BYTES_PER_WAITING_MARK, FETCH_REGION_FROM,
    MOST_WAITING_MARKS, POOLED_BUCKET_MARKS, POOLS_FROM_THREADS, REGION_BYTES,
};
use std::sync::Mutex;
use support::{
    hints::{opaque, prefetch},
    simd::Simd,
    threads,
};

const MARKS_PER_LINE: usize = LINE / size_of::<u32>();

/// Fewer than 2^32 bits in whole 32-bit words, cut into equal regions that threads mark in turn.
#[derive(Debug)]
pub struct Regions<'a> {
    simd: Simd,
    regions: Vec<Region<'a>>,
    /// A region has 2^`shift` bits.
    shift: u32,
    /// About the most marks in a thread's bucket, and in a region's pool, which is 0 if there are none.
    bucket_room: usize,
    pool_room: usize,
}

/// The two locks are apart, so that other threads fill the pool while one marks the bytes.
#[derive(Debug)]
#[repr(align(64))]
struct Region<'a> {
    pool: Mutex<Vec<u32>>,
    bytes: Mutex<&'a mut [u8]>,
}

impl<'a> Regions<'a> {
    /// The regions of `bytes`, for that many `threads`.
    pub fn new(simd: Simd, bytes: &'a mut [u8], threads: usize) -> Self {
        assert!(bytes.len() < 1 << 29 && bytes.len().is_multiple_of(4));
        let ((least, most), len) = (REGION_BYTES.into_inner(), bytes.len());
        let region_bytes = (len / BUCKET_COUNT).next_power_of_two().clamp(least, most);
        let region = |bytes| Region { pool: Mutex::default(), bytes: Mutex::new(bytes) };
        let regions: Vec<Region<'a>> = bytes.chunks_mut(region_bytes).map(region).collect();
        let room = (len / BYTES_PER_WAITING_MARK).min(MOST_WAITING_MARKS) / (regions.len() + 1);
        let (bucket_room, pool_room) = if threads < POOLS_FROM_THREADS {
            (room, 0)
        } else {
            (room.min(POOLED_BUCKET_MARKS), 2 * room)
        };
        Self { simd, regions, shift: (8 * region_bytes).ilog2(), bucket_room, pool_room }
    }

    /// Adds `bits` to the pool of a `region`, or marks them if they are too many, or drops them if there
    /// is no such region. A full pool is first
    /// exchanged for the empty `spare`, and its marks are made.
    #[inline(never)]
    fn pool(&self, region: usize, bits: &[u32], spare: &mut Vec<u32>) {
        let Some(Region { pool, .. }) = self.regions.get(region) else { return };
        if bits.len() > self.pool_room {
            return self.mark(region, bits);
        }
        let mut pool = pool.lock().expect("no marking thread panics");
        if pool.len() + bits.len() > self.pool_room {
            std::mem::swap(&mut *pool, spare);
        }
        if pool.capacity() == 0 {
            pool.reserve_exact(self.pool_room);
        }
        pool.extend_from_slice(bits);
        drop(pool);
        if !spare.is_empty() {
            self.mark(region, spare);
            spare.clear();
        }
    }

    /// Makes the marks that still wait in the pools, once all the buckets are finished. The threads
    /// of the pool help if it is to `spread`.
    pub fn finish(self, spread: bool) {
        let pooled = if self.pool_room > 0 { self.regions.len() } else { 0 };
        threads::for_each(spread, &mut vec![(); pooled], |region, ()| {
            self.mark(region, &self.regions[region].pool.lock().expect("no marking thread panics"));
        });
    }

    /// Marks `bits`, which all lie in one `region`.
    #[inline(never)]
    fn mark(&self, region: usize, bits: &[u32]) {
        let mut bytes = self.regions[region].bytes.lock().expect("no marking thread panics");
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
    spare: Vec<u32>,
}

impl<'a, 'bytes> Buckets<'a, 'bytes> {
    pub fn new(regions: &'a Regions<'bytes>) -> Self {
        // An odd number of lines keeps the buckets' ends in different cache sets.
        let (count, capacity) = (
            regions.regions.len() + 1,
            ((regions.bucket_room / MARKS_PER_LINE) | 1) * MARKS_PER_LINE,
        );
        let start = |bucket: usize| u32::try_from(bucket * capacity).expect("fewer than 2^32");
        let cursors = (0..count).map(|bucket| (start(bucket), start(bucket + 1))).collect();
        let mut bits = vec![0; count * capacity];
        support::memory::prefer_huge_pages(&mut bits);
        Self { regions, bits, capacity, cursors, spare: Vec::new() }
    }

    /// Marks `bits`, now or once this and the regions are finished. Those far beyond the end are dropped.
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
                self.regions.pool(region, &waiting[*next as usize..*end as usize], &mut self.spare);
            }
        }
    }

    /// Passes on the marks that still wait.
    pub fn finish(mut self) {
        for (region, &(next, end)) in self.cursors.iter().enumerate() {
            self.regions.pool(
                region,
                &self.bits[end as usize - self.capacity..next as usize],
                &mut self.spare,
            );
        }
    }
}
