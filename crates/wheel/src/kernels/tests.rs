//! Each kernel, at each level this CPU has, against plain arithmetic.

use super::cofactors::Cofactors;
use super::{bits, decode, dense, overrun, queue, rolled, rows, sparse, strided, walk::Walk};
use crate::sieving::wheels::{self, ORDERED_NUMBERS, PERIODS};
use support::simd::Simd;
use testkit::{Magnitude, check, random};

fn primes_from(low: u64, count: usize) -> Vec<u32> {
    (low..).filter(|&n| testkit::is_prime(n)).take(count).map(|p| p as u32).collect()
}

fn below_each(primes: &[u32], seed: u64) -> Vec<u32> {
    let pick = |(&p, r): (&u32, u64)| [0, p - 1, (r >> 8) as u32 % p][(r % 8).min(2) as usize];
    primes.iter().zip(random(seed)).map(pick).collect()
}

fn plainly_marked(bytes: usize, primes: &[u32], first_rows: &[u32]) -> Vec<u8> {
    let mut strand = vec![0; bytes];
    for (&p, &first) in primes.iter().zip(first_rows) {
        (first as usize..8 * bytes)
            .step_by(p as usize)
            .for_each(|row| strand[row / 8] |= 1 << (row % 8));
    }
    strand
}

#[test]
fn the_marking_loops_hit_every_pth_row() {
    check(
        300,
        (|Magnitude::<18>(low), lines: u8, seed| {
            let (primes, bytes) = (primes_from(low.max(3), 80), 64 * (usize::from(lines) + 1));
            let first = below_each(&primes, seed);
            let expected = plainly_marked(bytes, &primes, &first);
            for simd in Simd::supported() {
                let mut strand = vec![0; bytes + 2 * primes[79] as usize];
                strided::mark(simd, &mut strand, bytes, &primes, &first, &[]);
                assert_eq!(strand[..bytes], expected, "strided, {simd:?}");

                let mut strand = vec![0; 41 * bytes + primes[79] as usize];
                let trips = overrun::trips(&primes, bytes, strand.len() - bytes);
                // SAFETY: the trips are for these primes and lengths, and the rows are below them.
                unsafe { overrun::mark(simd, &mut strand, &primes, &first, &trips) };
                assert_eq!(strand[..bytes], expected, "overrun, {simd:?}");

                let mut block = vec![0; bytes];
                let trips: Vec<_> = sparse::trips(&primes, bytes).collect();
                // SAFETY: as above.
                unsafe {
                    sparse::mark(simd, &mut block, &primes, &first, &trips, &mut Default::default())
                };
                assert_eq!(block, expected, "sparse, {simd:?}");
            }
        }) as fn(_, _, _),
    );
}

#[test]
fn queued_marks_reach_the_end_of_the_longest_block() {
    let primes = primes_from(3_000_000, 160);
    let (first, bytes) = (below_each(&primes, 1), queue::MOST_BYTES);
    let trips: Vec<_> = sparse::trips(&primes, bytes).collect();
    for simd in Simd::supported() {
        let mut block = vec![0; bytes];
        // SAFETY: the trips are for these primes and this length, and the rows are below them.
        unsafe { sparse::mark(simd, &mut block, &primes, &first, &trips, &mut Default::default()) };
        assert!(block == plainly_marked(bytes, &primes, &first), "{simd:?}");
    }
}

/// Rolls arbitrary cofactors, a share `fill` of which are set, with `count` primes from `low`.
fn assert_rolls(
    low: u64,
    count: usize,
    bytes: usize,
    order: usize,
    lift: u64,
    fill: u8,
    seed: u64,
) {
    let (primes, period) = (primes_from(low.max(19), count), PERIODS[order]);
    let first = u64::from(primes[count - 1]) / 2 + lift * u64::from(primes[0]);
    let number = |row: u32| 2 * (first + u64::from(row) * period) + 3;
    let last = number(8 * bytes as u32) / u64::from(primes[0]) / 2;
    let mut cofactors = Cofactors::new(period, last).unwrap();
    let strand_bytes = cofactors.strand_bytes();
    for (byte, r) in cofactors.strands_mut().iter_mut().zip(random(seed)) {
        *byte =
            [0xFF, r, r & r >> 8, r | r >> 8, r & r >> 8 & r >> 16][usize::from(fill % 5)] as u8;
    }

    let first_row = |&p: &u32| {
        let normalizer = diophantine::Normalizer::new(2 * period, p.into()).unwrap();
        normalizer.row(number(0) % u64::from(p)) as u32
    };
    let first_rows: Vec<u32> = primes.iter().map(first_row).collect();
    let mut expected = vec![0u8; bytes];
    for (&p, &first_row) in primes.iter().zip(&first_rows) {
        for row in (first_row..8 * bytes as u32).step_by(p as usize) {
            assert_eq!(number(row) % u64::from(p), 0);
            let index = (number(row) / u64::from(p) - 3) / 2;
            let place = (index % period) as usize * 8 * strand_bytes + (index / period) as usize;
            let set = cofactors.strands_mut()[place / 8] >> (place % 8) & 1;
            expected[row as usize / 8] |= set << (row % 8);
        }
    }

    let inverses: Vec<u32> =
        primes.iter().map(|&p| primality::montgomery::inverse(p.into()) as u32).collect();
    let rollers = rolled::Rollers { primes: &primes, inverses: &inverses, first_rows: &first_rows };
    for simd in Simd::supported() {
        let (mut block, mut batch, mut slots) =
            (vec![0; bytes], Default::default(), Default::default());
        // SAFETY: the rollers were checked above, the block starts above the primes, and the table
        // was made for its last number.
        unsafe {
            rolled::mark(simd, &mut block, first, rollers, &cofactors, &mut batch, &mut slots)
        };
        assert!(block == expected, "{simd:?}");
    }
}

#[test]
fn rolling_marks_the_multiples_whose_cofactors_are_set() {
    check(
        300,
        (|Magnitude::<20>(low),
          Magnitude::<10>(count),
          Magnitude::<9>(lines),
          Magnitude::<24>(lift),
          (order, fill): (u8, u8),
          seed| {
            let (count, bytes) = (count as usize + 1, 64 * (lines as usize + 1));
            let order = usize::from(order % 6);
            assert_rolls(low, count, bytes, order, lift.min(PERIODS[order] << 20), fill, seed);
        }) as fn(_, _, _, _, _, _),
    );
}

#[test]
fn rolling_is_exact_at_its_limits() {
    for fill in 0..2 {
        // The longest block with small and with the largest primes, then the most rows of cofactors.
        assert_rolls(1_000, 20, rolled::MOST_BYTES, 3, 0, fill, 1);
        assert_rolls(rolled::PRIMES_BELOW - 12_000, 600, rolled::MOST_BYTES, 3, 5, fill, 2);
        assert_rolls(5_000, 600, 8_192, 3, 105 * ((1 << 21) - 100), fill, 3);
        assert_rolls(5_000, 600, 8_192, 1, 3 * ((1 << 21) - 100), fill, 4);
    }
}

#[test]
fn cofactors_beyond_those_limits_are_refused() {
    assert!(Cofactors::new(105, 105 << 21).is_none() && Cofactors::new(15_015, 1 << 31).is_none());
    assert!(Cofactors::new(255_255, u64::MAX).is_none());
}

#[test]
fn patterns_mark_the_multiples_across_blocks() {
    check(
        100,
        (|Magnitude::<62>(first), Magnitude::<16>(most_bytes), order: u8, count: u8| {
            let order = usize::from(order % 7);
            let primes = primes_from(wheels::get(order).next_prime(), usize::from(count % 40));
            let divides = |p: u32, row: u32| {
                (2 * (first + u64::from(row) * PERIODS[order]) + 3).is_multiple_of(p.into())
            };
            let first_rows: Vec<u32> =
                primes.iter().map(|&p| (0..p).find(|&row| divides(p, row)).unwrap()).collect();
            let patterns = dense::Patterns::new(&primes, most_bytes, PERIODS[order]);
            for simd in Simd::supported() {
                let (mut strand, mut phases) = (vec![0xAA; 3 * 1_024], Default::default());
                patterns.start(first, &mut phases);
                strand
                    .chunks_mut(1_024)
                    .for_each(|block| patterns.mark(simd, block, 1_024, &mut phases, false));
                assert_eq!(strand, plainly_marked(3 * 1_024, &primes, &first_rows), "{simd:?}");
            }
        }) as fn(_, _, _, _),
    );
}

#[test]
fn first_rows_land_on_multiples() {
    check(
        3_000,
        (|Magnitude::<25>(low), Magnitude::<63>(index), Magnitude::<21>(spoke), order: u8| {
            let order = usize::from(order % 7);
            let (primes, first_row) = (primes_from(low.max(19), 35), index / PERIODS[order]);
            let units = wheels::unit_rows(order, &primes);
            let carries: Vec<u32> = primes.iter().map(|p| 4_096 % p).collect();
            let assert_hits = |rows: &[u32], first_row: u64| {
                for (&p, &row) in primes.iter().zip(rows) {
                    let index = u128::from(first_row + u64::from(row)) * u128::from(PERIODS[order])
                        + u128::from(spoke);
                    assert!(row < p && (2 * index + 3) % u128::from(p) == 0, "{p}");
                }
            };
            for simd in Simd::supported() {
                let (mut origins, mut found) = (vec![0; 35], vec![0; 35]);
                rows::origins(simd, first_row, &primes, &units, &mut origins);
                rows::first_rows(simd, spoke, &primes, &units, &origins, &mut found);
                assert_hits(&found, first_row);
                rows::carry(simd, &primes, &carries, &mut found);
                assert_hits(&found, first_row + 4_096);
            }
        }) as fn(_, _, _, _),
    );
}

#[test]
fn first_multiples_are_exact_where_floats_are_not() {
    check(
        3_000,
        (|Magnitude::<32>(low), Magnitude::<63>(start), nudge: u8| {
            let primes = primes_from(low.clamp(1 << 16, (1 << 32) - 2_000), 19);
            // Start on or beside a multiple, where rounding matters most.
            let p = u64::from(primes[0]);
            let start = (start.max(1 << 33) / p - 1) * p + p / 2 - 2 + u64::from(nudge % 3);
            for simd in Simd::supported() {
                let mut distances = vec![0; 19];
                rows::first_multiples(simd, start, &primes, &mut distances);
                for (&p, distance) in primes.iter().zip(distances) {
                    let number = 2 * u128::from(start + u64::from(distance)) + 3;
                    assert!(distance < p && number % u128::from(p) == 0, "{p}");
                }
            }
        }) as fn(_, _, _),
    );
}

#[test]
fn the_walk_finds_every_hit_on_the_wheel() {
    check(
        300,
        (|Magnitude::<32>(low), Magnitude::<28>(rows), order: u8, seed| {
            let primes = primes_from(low.clamp(1 << 16, (1 << 32) - 2_000), 48);
            let (period, distances) = (PERIODS[usize::from(order % 6)], below_each(&primes, seed));
            let rows = rows.clamp(1, 200 * u64::from(primes[0]) / period);
            let multiples = primes.iter().zip(&distances).flat_map(|(&p, &distance)| {
                (u64::from(distance)..rows * period).step_by(p as usize)
            });
            let mut expected: Vec<(u32, u32)> = multiples
                .filter(|index| testkit::gcd(2 * index + 3, period) == 1)
                .map(|index| ((index % period) as u32, (index / period) as u32))
                .collect();
            expected.sort_unstable();
            for simd in Simd::supported() {
                let (mut walk, mut hits) = (Walk::new(period as u32, rows as u32), Vec::new());
                walk.run(simd, &primes, &distances, &mut |residues, rows| {
                    hits.extend(residues.iter().copied().zip(rows.iter().copied()))
                });
                hits.sort_unstable();
                assert_eq!(hits, expected, "{simd:?}");
            }
        }) as fn(_, _, _, _),
    );
}

#[test]
fn decoding_and_counting_find_the_unmarked_bits() {
    check(
        60,
        (|seed, fill: u8| {
            let byte =
                |r: u64| [0, 0xFF, r as u8, (r | r >> 8 | r >> 16) as u8][usize::from(fill % 4)];
            let strands: Vec<u8> = random(seed).take(48 * 64).map(byte).collect();
            let unmarked =
                |start: usize, row: usize| strands[start + row / 8] >> (row % 8) & 1 == 0;
            let cells = (0..256).flat_map(|row| (0..48).map(move |spoke| (row, spoke)));
            let on_wheel: Vec<u16> = cells
                .filter(|&(row, spoke)| unmarked(64 * spoke + 32, row))
                .map(|(row, spoke)| 210 * row as u16 + u16::from(ORDERED_NUMBERS[spoke]))
                .collect();
            let odd: Vec<u16> =
                (0..4_096).filter(|&row| unmarked(0, row)).map(|row| 2 * row as u16 + 3).collect();
            for simd in Simd::supported() {
                let (mut first, mut second) = (Vec::new(), Vec::new());
                decode::wheel_tile(simd, &strands, 64, 32, &mut first);
                decode::odd_tile(simd, &strands[..512], &mut second);
                assert_eq!((&first, &second), (&on_wheel, &odd), "{simd:?}");
                assert_eq!(bits::count_unmarked(simd, &strands[..512]), odd.len() as u64);
            }
        }) as fn(_, _),
    );
}

#[test]
fn the_constants_describe_the_wheels() {
    for (order, (period, spokes)) in PERIODS.into_iter().zip(wheels::SPOKES).enumerate() {
        assert_eq!(
            (wheels::get(order).period(), wheels::get(order).spokes().len() as u64),
            (period, spokes)
        );
    }
    assert!(
        wheels::get(wheels::ORDERED)
            .spokes()
            .map(|spoke| spoke.number())
            .eq(ORDERED_NUMBERS.map(u64::from))
    );
}
