//! Each kernel, at each level this CPU has, against plain loops. Every slice is exactly as long as
//! the kernel asks for, so that a memory checker sees any store beyond it.

use super::cofactors::Cofactors;
use super::hits::{self, Hits};
use super::{overrun, rolled, sparse, strided};
use crate::limits::{MOST_ROLLED_BYTES, MOST_STRAND_BYTES, ROLLED_PRIMES};
use crate::{Error, Listed, Primes, Simd};
use std::ops::Range;
use testkit::{Magnitude, check, first_rows_below, plainly_marked, primes_from, random};

/// Calls `test` with each level, and the checked `primes` and `first_rows`.
fn at_each_level(primes: &[u32], first_rows: &[u32], test: impl Fn(Simd, Hits<'_>)) {
    let (primes, mut room) = (Primes::new(primes.to_vec()).unwrap(), Vec::new());
    let listed = Listed { stencils: &[], primes: first_rows };
    for simd in Simd::supported() {
        let all = 0..primes.grouped().len();
        test(simd, Hits::fetch(simd, &primes, all, &listed, &mut room).unwrap());
    }
}

fn assert_sparse_marks(bytes: usize, primes: &[u32], seed: u64) {
    let first = first_rows_below(primes, seed);
    let expected = plainly_marked(bytes, primes, &first);
    at_each_level(primes, &first, |simd, hits| {
        let mut block = vec![0; bytes];
        sparse::mark(simd, &mut block, &hits, &mut Default::default());
        assert!(block == expected, "{simd:?}");
    });
}

#[test]
fn the_marking_loops_hit_every_pth_row() {
    fn property(Magnitude(low): Magnitude<18>, lines: u8, seed: u64) {
        let (primes, bytes) = (primes_from(low.max(3), 75), 64 * (usize::from(lines) + 1));
        let first = first_rows_below(&primes, seed);
        let expected = plainly_marked(bytes, &primes, &first);
        at_each_level(&primes, &first, |simd, hits| {
            let mut strand = vec![0; bytes + 2 * primes[74] as usize];
            strided::mark(simd, &mut strand, bytes, &hits, &[]);
            assert_eq!(strand[..bytes], expected, "strided, {simd:?}");

            let fits = |&slack: &usize| overrun::fitting(hits.primes(), bytes, slack) == 80;
            let mut strand = vec![0; bytes + (0..).step_by(4).find(fits).unwrap()];
            overrun::mark(simd, &mut strand, &hits, &overrun::trips(hits.primes(), bytes));
            assert_eq!(strand[..bytes], expected, "overrun, {simd:?}");
        });
        assert_sparse_marks(bytes, &primes, seed);
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn queued_marks_reach_the_end_of_the_longest_strand() {
    assert_sparse_marks(MOST_STRAND_BYTES, &primes_from(3_000_000, 160), 1);
}

#[test]
fn a_sparse_group_may_hold_primes_of_any_sizes() {
    fn property(sizes: Vec<Magnitude<30>>, lines: u8, seed: u64) {
        let mut primes: Vec<u32> = sizes.iter().map(|size| (size.0 as u32 | 1).max(3)).collect();
        primes.sort_unstable();
        assert_sparse_marks(64 * (usize::from(lines) + 1), &primes, seed);
    }
    check(300, property as fn(_, _, _));
}

#[test]
#[should_panic(expected = "slack / 2")]
fn the_strided_kernel_checks_its_slack() {
    at_each_level(&[101], &[0], |simd, hits| strided::mark(simd, &mut [0; 265], 64, &hits, &[]));
}

#[test]
#[should_panic(expected = "trips.fit")]
fn the_overrun_kernel_checks_its_trips() {
    let trips = overrun::trips(&[3; 16], 64);
    at_each_level(&[101], &[0], |simd, hits| overrun::mark(simd, &mut [0; 128], &hits, &trips));
}

#[test]
fn first_rows_move_on_by_any_number_of_rows() {
    fn property(Magnitude(low): Magnitude<29>, Magnitude(rows): Magnitude<27>, seed: u64) {
        let primes = primes_from(low.max(3), 48);
        let (first, shifts) = (first_rows_below(&primes, seed), hits::shifts(&primes, rows as u32));
        at_each_level(&primes, &first, |simd, hits| {
            let moved = hits.move_on(simd, &shifts);
            for ((&p, &first), &row) in primes.iter().zip(&first).zip(moved.rows()) {
                assert!(row < p && (rows as u32 + row) % p == first, "{simd:?}");
            }
        });
    }
    check(300, property as fn(_, _, _));
}

#[test]
#[should_panic(expected = "other primes")]
fn first_rows_cannot_be_moved_past_their_primes() {
    at_each_level(&[101], &[0], |simd, hits| _ = hits.move_on(simd, &[102; 16]));
}

/// Rolls `count` primes from `low` over arbitrary cofactors, of which `fill` chooses the share that
/// is set. A quarter of the primes' cofactors end where the table does.
fn assert_rolls(low: u64, count: usize, bytes: usize, fill: u8, seed: u64) {
    let primes = primes_from(low.max(ROLLED_PRIMES.start.into()), count.next_multiple_of(16));
    let first_rows = first_rows_below(&primes, seed);
    let rows_of = |i: usize| (first_rows[i]..8 * bytes as u32).step_by(primes[i] as usize);
    let mut table = Cofactors::new(bytes as u64 / 8 + 9).unwrap();
    for (byte, r) in table.bytes_mut().iter_mut().zip(random(seed)) {
        *byte =
            [0xFF, r, r & r >> 8, r | r >> 8, r & r >> 8 & r >> 16][usize::from(fill % 5)] as u8;
    }
    let last_start = |i: usize| table.end() - rows_of(i).len() as u32;
    let start =
        |(i, r): (usize, u64)| if r % 4 == 0 { last_start(i) } else { r as u32 % last_start(i) };
    let starts: Vec<u32> = (0..primes.len()).zip(random(!seed)).map(start).collect();

    let mut expected = vec![0u8; bytes];
    for (i, &start) in starts.iter().enumerate() {
        for (row, bit) in rows_of(i).zip(start as usize..) {
            expected[row as usize / 8] |=
                (table.bytes_mut()[bit / 8] >> (bit % 8) & 1) << (row % 8);
        }
    }
    at_each_level(&primes, &first_rows, |simd, hits| {
        let roll = |shift: u32| {
            let find = |part: Range<usize>, bits: &mut [u32]| {
                bits.iter_mut()
                    .zip(&starts[part])
                    .for_each(|(bit, start)| *bit = start.saturating_add(shift));
            };
            let (mut block, mut batch, mut slots) =
                (vec![0; bytes], Default::default(), Default::default());
            rolled::mark(simd, &mut block, &hits, &table, &find, &mut batch, &mut slots)
                .map(|()| block)
        };
        assert!(roll(0).as_ref() == Ok(&expected), "{simd:?}");
        for beyond in [table.end() + 1, u32::MAX] {
            assert_eq!(roll(beyond), Err(Error::Cofactors));
        }
    });
}

#[test]
fn rolling_marks_the_hits_whose_cofactors_are_set() {
    fn property(
        low: Magnitude<20>,
        count: Magnitude<10>,
        lines: Magnitude<9>,
        fill: u8,
        seed: u64,
    ) {
        assert_rolls(low.0, count.0 as usize + 1, 64 * (lines.0 as usize + 1), fill, seed);
    }
    check(300, property as fn(_, _, _, _, _));
}

#[test]
fn rolling_is_exact_at_its_limits() {
    for fill in 0..2 {
        assert_rolls(0, 16, MOST_ROLLED_BYTES, fill, 1);
        assert_rolls(u64::from(ROLLED_PRIMES.end) - 12_000, 600, MOST_ROLLED_BYTES, fill, 2);
    }
    assert!(Cofactors::new(1 << 28).is_none());
}
