//! The search for the selected gaps of a range. It takes each part of the range in the cheapest of
//! three ways, which all find the same gaps.

#[cfg(test)]
mod tests;

use crate::leap::{LEAST_START, Leaps};
use crate::walk::{Ends, Select, Walk};
use forms::FewSpokes;
use std::ops::ControlFlow::{self, Continue};
use strand::planning::{Allowance, SMALL_JOB_CYCLES};
use support::{Cancelled, Progress, span::WideSpan, threads};

/// The units of progress in a whole search.
const UNITS: u64 = 1 << 52;

/// The first part is at least this wide. It also decides for a range that has no end in sight.
const LEAST_PART: u128 = 1 << 22;
const MOST_JUDGED: u128 = 1 << 40;

/// How many leaps a walker makes, and how many walkers a task has.
const LEAPS: u128 = 32;
const WALKERS: u128 = 512;

enum Way {
    /// Through every prime.
    Walking,
    /// From one prime to the last before a gap could end.
    Leaping,
    /// Leaping, but only where the primes on a few spokes leave room for a gap.
    FewSpokes(Box<FewSpokes>),
}

/// Calls `visit` on this thread with the selected gaps that have both primes in `span`, some at a time
/// and in order, until it breaks. No slice is empty.
pub fn search_gaps<B>(
    span: Option<WideSpan>,
    select: Select,
    proved: bool,
    progress: &Progress,
    mut visit: impl FnMut(&[Ends<u128>]) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    let mut reason = None;
    let mut visit = |gaps: &[Ends<u128>]| visit(gaps).map_break(|given| reason = Some(given));
    support::begin(progress, UNITS)?;
    if let Some(span) = span {
        _ = Search::new(span, select, proved, progress, &mut visit).run(Search::cheapest)?;
    }
    if reason.is_none() {
        support::finish(progress);
    }
    Ok(reason.map_or(Continue(()), ControlFlow::Break))
}

/// About the cycles that one thread takes for that search.
pub fn search_cycles(span: WideSpan, select: Select, proved: bool) -> f64 {
    let (progress, visit) = (Progress::new(), &mut |_: &[Ends<u128>]| Continue(()));
    let mut search = Search {
        allowance: Allowance::new(false),
        ..Search::new(span, select, proved, &progress, visit)
    };
    // The records of a range soon reach about the mean gap times the logarithm of its width.
    if select == Select::Records {
        search.walk.least =
            ((span.high as f64).ln() * (span.width() as f64 / LEAST_PART as f64).ln() / 1.2) as u64;
    }
    let top = span.last(MOST_JUDGED);
    search.fastest(top.wide_part().unwrap_or(top)).2 * span.width() as f64
}

type Flow = Result<ControlFlow<()>, Cancelled>;

struct Search<'a> {
    walk: Walk,
    proved: bool,
    allowance: Allowance,
    reader: Reader<'a>,
}

/// Whoever gets the gaps, and watches the search.
struct Reader<'a> {
    whole: WideSpan,
    progress: &'a Progress,
    /// Whether the fraction of `progress` is this search's to set.
    reports: bool,
    visit: &'a mut dyn FnMut(&[Ends<u128>]) -> ControlFlow<()>,
}

impl Reader<'_> {
    /// Delivers the `gaps`, if there are any, of a search that has `reached` this number.
    fn take(&mut self, gaps: &[Ends<u128>], reached: u128) -> ControlFlow<()> {
        if self.reports {
            let share = (reached - self.whole.low) as f64 / self.whole.width() as f64;
            support::report(self.progress, (share * UNITS as f64) as u64);
        }
        if gaps.is_empty() { Continue(()) } else { (self.visit)(gaps) }
    }
}

impl<'a> Search<'a> {
    fn new(
        whole: WideSpan,
        select: Select,
        proved: bool,
        progress: &'a Progress,
        visit: &'a mut dyn FnMut(&[Ends<u128>]) -> ControlFlow<()>,
    ) -> Self {
        let reader = Reader { whole, progress, reports: !support::is_nested(progress), visit };
        Self { walk: Walk::new(select), proved, allowance: Allowance::new(true), reader }
    }

    /// Goes through the range. `choose` gives the next part of the rest, on one side of 2^64, and its way.
    fn run(&mut self, mut choose: impl FnMut(&mut Self, WideSpan) -> (WideSpan, Way)) -> Flow {
        let (whole, progress) = (self.reader.whole, self.reader.progress);
        let mut rest = Some(whole);
        while let Some(span) = rest {
            let (part, way) = choose(self, span.narrow_part().map_or(span, WideSpan::from));
            let flow = support::within(progress, || match way {
                Way::Walking => self.walk(part),
                Way::Leaping => self.leap(part),
                Way::FewSpokes(way) => self.sieve_few_spokes(part, *way),
            })?;
            if flow.is_break() {
                return Ok(flow);
            }
            rest = whole.above(part.high);
        }
        Ok(Continue(()))
    }

    fn leaps(&self) -> Leaps {
        Leaps { least: self.walk.least.max(1), end: self.reader.whole.high, proved: self.proved }
    }

    /// The next part of `rest`, and the fastest way through it.
    fn cheapest(&mut self, rest: WideSpan) -> (WideSpan, Way) {
        // A part ends where a few gaps should have come, so that the reader gets them soon, and a
        // record can raise the least size. The parts grow, so that starting them costs little.
        let log = (rest.low.max(LEAST_PART) as f64).ln();
        let spacing = log * (1.2 * self.walk.least as f64 / log).exp();
        let width = (4.0 * spacing) as u128;
        let width = width.max((rest.low - self.reader.whole.low).saturating_mul(4)).max(LEAST_PART);
        let part = if rest.width() / 2 < width { rest } else { rest.first(width) };
        // Nothing beats the sieve of a few small numbers, not even by the time that choosing takes.
        let are_gaps_common = (self.walk.least as f64) < 2.0 * log;
        if part.low < LEAST_PART || are_gaps_common {
            let is_lasting = are_gaps_common && self.walk.select != Select::Records;
            let part = if is_lasting { rest } else { part.first(LEAST_PART) };
            return (part, Way::Walking);
        }
        match self.fastest(part) {
            (_, Way::Walking, _)
                if self.walk.select != Select::Records
                    && matches!(self.fastest(rest), (_, Way::Walking, _)) =>
            {
                (rest.first(width.max(MOST_JUDGED)), Way::Walking)
            }
            (part, way, _) => (part, way),
        }
    }

    /// The fastest way to start on `part`, how much of it that way takes, and its cycles for each number.
    fn fastest(&mut self, part: WideSpan) -> (WideSpan, Way, f64) {
        let (judged, leaps) = (part.first(MOST_JUDGED), self.leaps());
        let (width, leap_cycles) = (judged.width() as f64, leaps.cycles(judged.high));
        let leaping = leap_cycles / (leaps.least as f64 - (judged.high as f64).ln()).max(1.0);
        let Some(narrow) = judged.narrow_part() else {
            let walking = self.primes(judged).cycles(true) / width;
            return (
                part,
                if leaping < walking { Way::Leaping } else { Way::Walking },
                leaping.min(walking),
            );
        };
        let walking = wheel::cycles(narrow, None, true) / width;
        if part.low < LEAST_PART {
            return (judged, Way::Walking, walking);
        }
        let few_spokes = self.allowance.plan(true, |host| {
            (FewSpokes::plan(narrow, leaps.least, leap_cycles, host), walking.min(leaping) * width)
        });
        match few_spokes {
            Some((way, cycles)) if cycles < walking.min(leaping) => (
                WideSpan { high: way.span().high.into(), ..part },
                Way::FewSpokes(way.into()),
                cycles,
            ),
            _ => (
                judged,
                if leaping < walking { Way::Leaping } else { Way::Walking },
                leaping.min(walking),
            ),
        }
    }

    fn primes(&self, span: WideSpan) -> forms::Search<u128> {
        let primes = forms::wide::primes(span);
        if self.proved { primes.proved() } else { primes }
    }

    fn walk(&mut self, part: WideSpan) -> Flow {
        let (primes, mut wide) = (part.wide_part().map(|part| self.primes(part)), Vec::new());
        let (progress, reader) = (self.reader.progress, &mut self.reader);
        match (primes, part.narrow_part()) {
            (Some(primes), _) => {
                self.walk.search(&primes, progress, |gaps, reached| reader.take(gaps, reached))
            }
            (_, narrow) => {
                self.walk.sieve(narrow.expect("it is not wide"), progress, |gaps, reached| {
                    wide.clear();
                    wide.extend(gaps.iter().map(|gap| gap.map(u128::from)));
                    reader.take(&wide, reached)
                })
            }
        }
    }

    fn leap(&mut self, part: WideSpan) -> Flow {
        debug_assert!(part.low >= LEAST_START);
        let leaps = self.leaps();
        let stretch = LEAPS * u128::from(leaps.least);
        let task = |task: u64| {
            WideSpan { low: part.low + u128::from(task) * WALKERS * stretch, ..part }
                .first(WALKERS * stretch)
        };
        let stretches = |number: u64| {
            let task = task(number);
            let next = move |last: &WideSpan| Some(task.above(last.high)?.first(stretch));
            std::iter::successors(Some(task.first(stretch)), next).collect()
        };
        let tasks =
            ((part.high - part.low) / (WALKERS * stretch) + 1).try_into().unwrap_or(u64::MAX);
        let cycles = leaps.cycles(part.high) * (part.width() / u128::from(leaps.least)) as f64;
        self.leap_through(part.low, tasks, cycles >= SMALL_JOB_CYCLES, &stretches)
    }

    fn sieve_few_spokes(&mut self, part: WideSpan, way: FewSpokes) -> Flow {
        let (progress, slab) = (self.reader.progress, way.span());
        let sieved = way.sieve(|| support::advance(progress, 0))?;
        let stretches = |piece: u64| {
            let before = WideSpan::of(part.low..slab.low.into()).filter(|_| piece == 0);
            before
                .into_iter()
                .chain(sieved.open_stretches(piece as usize).into_iter().map(WideSpan::from))
                .collect()
        };
        self.leap_through(part.low, sieved.pieces() as u64, true, &stretches)
    }

    /// Delivers the gaps that start in the `stretches` of that many `tasks`, which lie from `low` on.
    fn leap_through(
        &mut self,
        low: u128,
        tasks: u64,
        spread: bool,
        stretches: &(dyn Fn(u64) -> Vec<WideSpan> + Sync),
    ) -> Flow {
        let (leaps, progress) = (self.leaps(), self.reader.progress);
        // A walk that came before has left the gap after its last prime open.
        let seam = self.walk.previous.take().map(|prime| WideSpan { low: prime, high: prime });
        let make = |&task: &u64,
                    (gaps, reached): &mut (Vec<Ends<u128>>, u128),
                    go_on: &(dyn Fn() -> _ + Sync)| {
            let stretches = stretches(task);
            *reached = stretches.last().map_or(low, |last| last.high);
            *gaps = leaps
                .gaps(seam.filter(|_| task == 0).into_iter().chain(stretches), go_on)
                .unwrap_or_default();
        };
        threads::in_order(if spread { 4 } else { 0 }, 0..tasks, progress, make, |wave| {
            wave.iter_mut().try_for_each(|(gaps, reached)| {
                gaps.retain(|&[lower, upper]| self.walk.selects((upper - lower) as u64));
                self.reader.take(gaps, *reached)
            })
        })
    }
}
