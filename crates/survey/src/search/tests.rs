//! Each way, forced onto parts that are drawn by lot, against the plain walk.

use super::*;
use strand::{Simd, planning::Host};
use testkit::{Magnitude, check, random};

thread_local! {
    /// That way falls back on leaps where it has no plan, so a test must see that it ran.
    static FEW_SPOKES_TAKEN: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

/// The gaps of `span` when its parts, and their ways among the first few `ways`, are drawn by lot.
fn by_lot(span: WideSpan, select: Select, ways: u64, seed: u64) -> Vec<Ends<u128>> {
    let (mut gaps, mut draws, progress) = (Vec::new(), random(seed), Progress::new());
    let mut below = |end: u64| draws.next().unwrap() % end;
    let mut keep = |some: &[Ends<u128>]| {
        gaps.extend_from_slice(some);
        Continue(())
    };
    let flow = Search::new(span, select, false, &progress, &mut keep).run(|search, rest| {
        let part = rest.first(u128::from(1 + below(span.width() as u64)));
        let host = Host { threads: 1 + below(2) as usize, ..Host::modest(Simd::best()) };
        // The cheaper a look, the fewer the spokes, and the more rows are empty.
        let (look_cycles, stored) = (10f64.powi(below(6) as i32), 1 << below(16));
        let plan = |part| FewSpokes::plan(part, search.leaps().least, look_cycles, host);
        let (part, way) = match below(ways) {
            0 => (part, Way::Walking),
            1 => (part, Way::Leaping),
            _ => part.narrow_part().and_then(plan).map_or((part, Way::Leaping), |(way, _)| {
                let high = way.span().high.into();
                (WideSpan { high, ..part }, Way::FewSpokes(way.stored_up_to(stored).into()))
            }),
        };
        FEW_SPOKES_TAKEN.set(FEW_SPOKES_TAKEN.get() + u32::from(matches!(way, Way::FewSpokes(_))));
        (part, way)
    });
    assert_eq!(flow, Ok(Continue(())));
    gaps
}

fn assert_as_the_plain_walk(span: WideSpan, select: Select, ways: u64, seed: u64) {
    assert_eq!(by_lot(span, select, ways, seed), by_lot(span, select, 1, 0), "{span:?} {select:?}");
}

#[test]
fn leaps_find_the_gaps_of_the_plain_walk() {
    fn property(
        testkit::Wide(low): testkit::Wide,
        Magnitude(width): Magnitude<14>,
        Magnitude(least): Magnitude<9>,
        seed: u64,
    ) {
        let span =
            WideSpan { low: low.max(LEAST_START), high: u128::MAX }.first(u128::from(width) + 1);
        assert_as_the_plain_walk(span, Select::AtLeast(least), 2, seed);
        assert_as_the_plain_walk(span, Select::Records, 2, seed);
    }
    check(200, property as fn(_, _, _, _));
    for (low, seed) in [(1 << 64) - 5_000, u128::MAX - 5_000].into_iter().cycle().zip(0..20) {
        property(testkit::Wide(low), Magnitude(10_000), Magnitude(10 * seed), seed);
    }
}

#[test]
fn few_spokes_find_the_gaps_of_the_plain_walk() {
    fn property(high_bits: u8, more: u8, seed: u64) {
        // From here on, gaps that few spokes can seek are common enough.
        let low = u128::from(seed >> 24 | 1 << 39) << (high_bits % 10);
        let span = WideSpan { low, high: low + 8_000_000 };
        let select = if more.is_multiple_of(8) {
            Select::Records
        } else {
            Select::AtLeast(219 + u64::from(more) / 3)
        };
        assert_as_the_plain_walk(span, select, 8, seed);
    }
    check(30, property as fn(_, _, _));
    assert!(FEW_SPOKES_TAKEN.take() > 0);
    // Gaps of 456 and 532, for periods above 210.
    for (lower, seed) in [25_056_082_087, 461_690_510_011].into_iter().cycle().zip(0..20) {
        let span = WideSpan { low: lower - 50_000, high: lower + 50_000 };
        assert_eq!(
            by_lot(span, Select::AtLeast(430 + seed), 8, seed)
                .iter()
                .map(|gap| gap[0])
                .collect::<Vec<_>>(),
            [lower]
        );
    }
    assert!(FEW_SPOKES_TAKEN.get() >= 20);
}

#[test]
fn few_spokes_are_planned_to_within_a_row_of_the_top_of_u64() {
    for least in [250, 500, 1_400] {
        let span = support::span::Span { low: u64::MAX - 1_000_003, high: u64::MAX };
        let (way, _) = FewSpokes::plan(span, least, 1e4, Host::modest(Simd::best())).unwrap();
        assert!(u64::MAX - way.span().high <= least);
    }
}

#[test]
fn a_pseudoprime_to_base_two_hides_no_gap() {
    for fake in [3_825_123_056_546_413_051, (1 << 64) + 1, (1 << 67) - 1] {
        let span = WideSpan { low: fake - 600, high: fake + 600 };
        let all = by_lot(span, Select::AtLeast(0), 1, 0);
        let &[lower, upper] = all.iter().find(|gap| (gap[0]..gap[1]).contains(&fake)).unwrap();
        let leaps = Leaps { least: (upper - lower) as u64, end: span.high, proved: false };
        let stretch = WideSpan { low: lower, high: lower };
        assert_eq!(leaps.gaps([stretch].into_iter(), || Ok(())), Ok(vec![[lower, upper]]));
    }
}
