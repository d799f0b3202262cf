//! Marking through the safe interface, with a caller's own primes, first rows and stencils.

use std::sync::Arc;
use strand::*;
use testkit::{Magnitude, check, first_rows_below, plainly_marked, primes_from, random};

/// A few stencils with several marks each.
struct Drawn {
    stencils: Arc<Stencils>,
    periods: Vec<u32>,
    /// Each mark's stencil, step and first row.
    marks: Vec<(usize, u32, u32)>,
}

impl Drawn {
    fn new(seed: u64) -> Self {
        let kinds = [
            (171, [171, 57, 171]),
            (19 * 171, [19, 171, 19]),
            (509, [509; 3]),
            (9_797, [97, 101, 97]),
        ];
        let chosen = random(seed).take(seed as usize % 32).map(|r| kinds[r as usize % 4]);
        let (mut stencils, mut periods, mut marks) = (Vec::new(), Vec::new(), Vec::new());
        for (i, (period, steps)) in chosen.enumerate() {
            let rows = first_rows_below(&steps, seed ^ i as u64);
            let own: Vec<(u32, u32)> = steps.into_iter().zip(rows).collect();
            marks.extend(own.iter().map(|&(step, row)| (i, step, row)));
            stencils.push(Stencil::new(period, &own).unwrap());
            periods.push(period);
        }
        Self { stencils: Stencils::new(&stencils).unwrap().into(), periods, marks }
    }

    /// The steps of the marks, and their first rows when the stencils start on `first_rows`.
    fn as_primes(&self, first_rows: &[u32]) -> (Vec<u32>, Vec<u32>) {
        self.marks.iter().map(|&(i, step, row)| (step, (row + first_rows[i]) % step)).unzip()
    }
}

/// Blocks and tiers that no tuning would choose, so that short strands cross every boundary.
fn scrambled(simd: Simd, rows: u64, seed: u64) -> Layout {
    let mut source = random(seed);
    let mut pick = |choices: &[u64]| choices[source.next().unwrap() as usize % choices.len()];
    let layout = Layout::tuned(Tuning::of(simd), rows, pick(&[1, 1_024, 8_192]) as usize).unwrap();
    layout.with_bounds(Bounds {
        strided_below: pick(&[0, 200, 1_500]),
        overrun_below: pick(&[0, 900, 20_000]),
        blocked_below: pick(&[0, 3_000, u64::MAX]),
        bundled_from: pick(&[0, 5_000, u64::MAX]),
        ..*layout.bounds()
    })
}

/// Ascending primes in a few stretches of any size, some of them several times.
fn some_primes(stretches: &[(Magnitude<29>, u8)]) -> Vec<u32> {
    let stretch = |&(low, count): &(Magnitude<29>, u8)| primes_from(low.0.max(60), count.into());
    let mut primes: Vec<u32> = stretches.iter().take(4).flat_map(stretch).collect();
    primes.extend_from_within(..primes.len() / 3);
    primes.sort_unstable();
    primes
}

#[test]
fn a_strand_has_the_hits_of_every_set_of_first_rows_and_no_more() {
    fn property(rows: Magnitude<19>, stretches: Vec<(Magnitude<29>, u8)>, seed: u64) {
        let (rows, primes, drawn) = (rows.0 + 1, some_primes(&stretches), Drawn::new(seed));
        let sets = [1, 2, 3].map(|set| {
            (first_rows_below(&drawn.periods, seed ^ set), first_rows_below(&primes, !seed ^ set))
        });
        let listed = sets.each_ref().map(|(stencils, primes)| Listed { stencils, primes });
        let expected = |bytes: usize, sets: &[Listed<'_>]| {
            let (mut steps, mut firsts) = (Vec::new(), Vec::new());
            for set in sets {
                let (stencil_steps, stencil_rows) = drawn.as_primes(set.stencils);
                steps.extend(stencil_steps.iter().chain(&primes));
                firsts.extend(stencil_rows.iter().chain(set.primes));
            }
            plainly_marked(bytes, &steps, &firsts)
        };
        let checked = Arc::new(Primes::new(primes.clone()).unwrap());
        for simd in Simd::supported() {
            for layout in [Layout::new(simd, rows).unwrap(), scrambled(simd, rows, seed)] {
                let tiers = Tiers::new(simd, layout, drawn.stencils.clone(), checked.clone());
                let (bytes, mut scratch) = (layout.strand_bytes(), Scratch::default());
                assert!(8 * bytes as u64 >= rows);
                let [mut one, mut two, mut none] =
                    [(); 3].map(|()| vec![0xA5; layout.padded_bytes()]);
                tiers.mark(&mut one, &listed[0], &mut scratch).unwrap();
                let mut bundle = [(&mut two[..], listed[1..].to_vec()), (&mut none[..], vec![])];
                tiers.mark_bundle(&mut bundle, &mut scratch).unwrap();
                for (strand, sets) in [(one, &listed[..1]), (two, &listed[1..]), (none, &[])] {
                    assert!(strand[..bytes] == expected(bytes, sets), "{simd:?}, {layout:?}");
                }
            }
        }
    }
    check(150, property as fn(_, _, _));
}

/// Idle rows that do not ascend break the caller's side of the bargain, but must do no other harm.
#[test]
fn idle_rows_leave_out_only_idle_hits() {
    fn property(
        rows: Magnitude<19>,
        stretches: Vec<(Magnitude<29>, u8)>,
        erratic: bool,
        seed: u64,
    ) {
        let mut primes = [primes_from(60, 200), some_primes(&stretches)].concat();
        primes.sort_unstable();
        let first = first_rows_below(&primes, seed);
        let idle_rows = |p: u32| match erratic {
            true => (u64::from(p).wrapping_mul(seed | 1)) >> (p % 64),
            false => u64::from(p).pow(2) >> (seed % 16),
        };
        let past_idle = |(&p, &row): (&u32, &u32)| {
            let row =
                u64::from(row) + idle_rows(p).saturating_sub(row.into()).next_multiple_of(p.into());
            row.try_into().unwrap_or(u32::MAX)
        };
        for simd in Simd::supported() {
            let layout = scrambled(simd, rows.0 + 1, seed);
            let shortcuts = Shortcuts { idle_rows: &idle_rows, ..Shortcuts::NONE };
            let checked = Primes::new(primes.clone()).unwrap().into();
            let tiers = Tiers::with_shortcuts(simd, layout, Arc::default(), checked, shortcuts);
            let mut strand = vec![0; layout.padded_bytes()];
            let listed = Listed { stencils: &[], primes: &first };
            tiers.mark(&mut strand, &listed, &mut Scratch::default()).unwrap();
            let is_within =
                |inner: &[u8], outer: &[u8]| inner.iter().zip(outer).all(|(a, b)| a & !b == 0);
            assert!(is_within(&strand, &plainly_marked(layout.strand_bytes(), &primes, &first)));
            if !erratic {
                let needed: Vec<u32> = primes.iter().zip(&first).map(past_idle).collect();
                assert!(is_within(
                    &plainly_marked(layout.strand_bytes(), &primes, &needed),
                    &strand
                ));
            }
        }
    }
    check(150, property as fn(_, _, _, _));
}

#[test]
fn a_first_row_that_is_too_large_is_refused_in_every_tier() {
    let primes =
        [3, 2_000, 30_000, 100_000, 1_000_000, 5_000_000].map(|low| primes_from(low, 19)).concat();
    for simd in Simd::supported() {
        let layout = Layout::new(simd, 1_000_000).unwrap();
        let tiers =
            Tiers::new(simd, layout, Arc::default(), Primes::new(primes.clone()).unwrap().into());
        let mut strand = vec![0; layout.padded_bytes()];
        for (position, &step) in primes.iter().enumerate() {
            let mut rows = vec![0; primes.len()];
            let row = [step, 1 << 31, u32::MAX][position % 3];
            rows[position] = row;
            let listed = Listed { stencils: &[], primes: &rows };
            let marked = tiers.mark(&mut strand, &listed, &mut Scratch::default());
            assert_eq!(marked, Err(Error::FirstRow { row, step }));
        }
    }
}

#[test]
fn other_bad_arguments_are_named() {
    for unfit in [0, 1, 2, 100, (1 << 30) + 1] {
        assert_eq!(Primes::new(vec![3, unfit]), Err(Error::Prime(unfit)));
    }
    assert_eq!(Primes::new(vec![3, 7, 7, 5]), Err(Error::Descending(7, 5)));
    assert_eq!(Stencil::new(0, &[]), Err(Error::EvenPeriod(0)));
    assert_eq!(Stencil::new(15, &[(0, 0)]), Err(Error::Step { step: 0, period: 15 }));
    assert_eq!(Stencil::new(15, &[(5, 5)]), Err(Error::FirstRow { row: 5, step: 5 }));
    let longest = Stencil::new(u32::MAX, &[]).unwrap();
    assert!(matches!(Stencils::new(&[longest]), Err(Error::StencilsTooLarge(_))));

    let simd = Simd::best();
    for rows in [0, (1 << 26) + 1, u64::MAX] {
        assert_eq!(Layout::new(simd, rows), Err(Error::Rows { rows, most: 1 << 26 }));
    }
    assert!(Layout::new(simd, 1 << 26).unwrap().strand_bytes() >= 1 << 23);
    let layout = Layout::new(simd, 100).unwrap();
    let stencils = Stencils::new(&[Stencil::new(15, &[]).unwrap()]).unwrap();
    let tiers = Tiers::new(simd, layout, stencils.into(), Primes::new(vec![7, 11]).unwrap().into());
    let needed = layout.padded_bytes();
    let mark = |len: usize, stencils: &[u32], primes: &[u32]| {
        tiers.mark(&mut vec![0; len], &Listed { stencils, primes }, &mut Scratch::default())
    };
    assert_eq!(mark(needed, &[14], &[6, 10]), Ok(()));
    assert_eq!(mark(needed - 1, &[0], &[0, 0]), Err(Error::TooShort { len: needed - 1, needed }));
    assert_eq!(mark(needed, &[15], &[0, 0]), Err(Error::FirstRow { row: 15, step: 15 }));
    assert_eq!(mark(needed, &[], &[0, 0]), Err(Error::TooFewFirstRows));
    assert_eq!(mark(needed, &[0], &[0]), Err(Error::TooFewFirstRows));
}

#[test]
fn lists_of_hits_are_made_and_thinned() {
    fn property(words: Vec<(u64, u32, u32)>, bytes: u8, limit: u32) {
        let (bytes, limit, mut slots) = (u32::from(bytes % 9), limit & !1, [0; _]);
        let (mut list, mut expected) = (huge::HitList::new(&mut slots), Vec::new());
        for (word, first, step) in words {
            if !list.is_full() {
                list.push(word, bytes, first, step);
                let set = (0..8 * bytes).filter(|j| word >> j & 1 == 1);
                expected.extend(set.map(|j| first.wrapping_add(j.wrapping_mul(step))));
            }
        }
        assert_eq!(list.take(), expected);
        let places: Vec<u32> = (0..expected.len() as u32).collect();
        let below = places.iter().filter(|&&place| expected[place as usize] < limit);
        for simd in Simd::supported() {
            let mut out = vec![0; places.len()];
            let kept = huge::keep_below(simd, &expected, limit, &places, &mut out);
            assert!(kept.iter().eq(below.clone()), "{simd:?}");
        }
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn buckets_make_every_mark_inside_and_drop_those_far_outside() {
    fn property(words: Magnitude<16>, marks: Magnitude<15>, seed: u64) {
        let (len, mut expected) = (4 * (words.0 + 1), vec![0u8; 4 * (words.0 as usize + 1)]);
        let bit = |r: u64| if r >> 62 == 0 { r as u32 | 1 << 31 } else { (r % (8 * len)) as u32 };
        let bits: Vec<u32> = testkit::random(seed).take(marks.0 as usize).map(bit).collect();
        for &bit in bits.iter().filter(|&&bit| bit >> 31 == 0) {
            expected[bit as usize / 8] |= 1 << (bit % 8);
        }
        for simd in Simd::supported() {
            let mut bytes = vec![0; len as usize];
            let regions = huge::Regions::new(simd, &mut bytes, 1 + seed as usize % 8);
            for share in bits.chunks(bits.len() / 3 + 1) {
                let mut buckets = huge::Buckets::new(&regions);
                buckets.mark(share.iter().copied());
                buckets.finish();
            }
            regions.finish(false);
            assert!(bytes == expected, "{simd:?}");
        }
    }
    check(100, property as fn(_, _, _));
}

#[test]
fn levels_that_this_cpu_lacks_are_reported() {
    let tested: Vec<&Tuning> = Simd::supported().map(Tuning::of).collect();
    assert!(Tuning::ALL.starts_with(&tested) && !tested.is_empty());
    if tested.len() < Tuning::ALL.len() {
        testkit::note_unchecked("the kernels of the widest vectors");
    }
}
