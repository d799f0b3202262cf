//! Trying each wheel and depth, and keeping the cheapest.

use super::{Plan, Wheel, cost};
use crate::{system::System, tuning};
use strand::planning::Host;
use support::span::WideSpan;

/// `strand` marks with primes below `STREAMED_BELOW`, on strands of up to `MOST_ROWS` rows.
const STREAMED_BELOW: u64 = 1 << 30;
const MOST_ROWS: f64 = (1 << 26) as f64;

/// The bytes in which a listed solution waits for its slab to end.
const SOLUTION_BYTES: f64 = size_of::<u32>() as f64;

/// What is wanted of a range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// Whether the solutions are needed in order, or only counted.
    pub listed: bool,
    /// Whether slabs are taken from the top of the range.
    pub backwards: bool,
    /// Whether values above 2^64 are proved.
    pub proved: bool,
}

impl Goal {
    /// The `width` numbers of `span` that are taken first.
    pub fn take(self, span: WideSpan, width: u128) -> WideSpan {
        if self.backwards { span.last(width) } else { span.first(width) }
    }
}

/// Plans the next slab of `rest`, in which no value is below 2, and estimates its cycles.
pub(crate) fn plan(system: &System, rest: WideSpan, goal: Goal, host: Host) -> (Plan, f64) {
    let mut span = clear_of_its_primes(system, goal.take(rest, tuning::HORIZON), goal);
    loop {
        let (plan, cycles) = Search { system, span, goal, host }.cheapest();
        let (width, solutions_per_n) = (plan.span.width() as f64, system.solutions(span.high));
        let too_long = cycles / tuning::longest_wait(width * solutions_per_n);
        if !goal.listed || too_long < 1.5 || width < 2.0 {
            return (plan, cycles);
        }
        span = goal.take(span, (width / too_long) as u128);
    }
}

/// The part of `span` at the goal's end whose least value is well above the square root of its
/// greatest. A depth stays below every value, so a longer part could not be sieved far enough.
fn clear_of_its_primes(system: &System, span: WideSpan, goal: Goal) -> WideSpan {
    /// Room for one form's values to be this many times another's.
    const SPREAD: u128 = 16;
    let width = if goal.backwards {
        let least = system.least(span.high).saturating_mul(SPREAD).isqrt();
        span.high.saturating_sub(system.first_with_least(least).unwrap_or(u128::MAX))
    } else {
        let least = system.least(span.low).checked_pow(2).map(|square| square / SPREAD);
        least
            .and_then(|least| system.first_with_least(least))
            .unwrap_or(u128::MAX)
            .saturating_sub(span.low)
    };
    goal.take(span, width.max(64))
}

struct Search<'a> {
    system: &'a System,
    span: WideSpan,
    goal: Goal,
    host: Host,
}

/// A plan, its cycles, and those for each n.
struct Priced {
    plan: Plan,
    cycles: f64,
    per_n: f64,
}

impl Search<'_> {
    fn cheapest(&self) -> (Plan, f64) {
        let Self { system, span, .. } = *self;
        let (forms, complete) = (system.len(), system.complete_depth(span.high));
        let below_values = u64::try_from(system.least(span.low) - 1).unwrap_or(u64::MAX);
        let deepest = tuning::deepest_stored(forms, self.host.memory)
            .min(tuning::deepest_for_big_forms(system.big_bits(span.high)))
            .min(below_values);
        let rows = |wheel: &Wheel| span.width() as u64 / wheel.period;
        let mut wheels: Vec<Wheel> = Wheel::all(system, span).collect();
        wheels.truncate(wheels.partition_point(|wheel| rows(wheel) >= tuning::FEWEST_ROWS).max(1));

        let mut plans = Vec::new();
        for (place, &wheel) in wheels.iter().enumerate() {
            if complete <= deepest {
                plans.push(self.price(wheel, (complete, complete)));
            } else if complete <= below_values.min(STREAMED_BELOW - 1)
                && wheel.spokes as f64 <= tuning::MOST_HELD_SPOKES
            {
                plans.push(
                    self.price(wheel, (tuning::streamed_from(forms, self.host.memory), complete)),
                );
            }
            // A wheel whose successor still has the longest strands cannot be the best.
            if wheels.get(place + 1).is_none_or(|next| (rows(next) as f64) < MOST_ROWS) {
                plans.push(self.price_with_tests(wheel, deepest.min(complete)));
            }
        }
        let best = plans.into_iter().min_by(|a, b| a.per_n.total_cmp(&b.per_n));
        let Priced { plan, cycles, .. } = best.expect("the last wheel was tried with tests");
        // The plans were judged at the span's top, but this slab may need fewer primes.
        let slab = self.goal.take(span, plan.span.width());
        let depth = plan.depth.min(system.complete_depth(slab.high));
        (Plan::new(system, slab, plan.wheel, (plan.stored.min(depth), depth), self.host), cycles)
    }

    /// Goes deeper for as long as the marks cost less than the tests that they save.
    fn price_with_tests(&self, wheel: Wheel, deepest: u64) -> Priced {
        let at = |depth: u64| self.price(wheel, (depth.min(deepest), depth.min(deepest)));
        let (mut best, mut depth) = (at(32), 32);
        while depth < deepest {
            depth *= 2;
            let deeper = at(depth);
            if deeper.per_n > best.per_n && depth > 256 {
                break;
            }
            best = if deeper.per_n < best.per_n { deeper } else { best };
        }
        best
    }

    /// The longest sensible slab with this wheel and these depths. It is taken from the span's top,
    /// since low slabs are cheaper, which would favour short ones.
    fn price(&self, wheel: Wheel, (stored, depth): (u64, u64)) -> Priced {
        let Self { system, span, goal, host } = *self;
        let (period, l2) = (wheel.period as f64, host.caches.l2);
        // Strands that are kept as tiles take no more than the solutions would.
        let mut bytes_per_n =
            if goal.listed { system.solutions(span.low) * SOLUTION_BYTES } else { 0.0 };
        let for_each_thread = strand::cost::bytes_for_each_thread(host.memory, host.threads);
        let most_bytes = if stored < depth {
            bytes_per_n += wheel.spokes as f64 / period / 8.0;
            for_each_thread
        } else {
            for_each_thread.min(strand::cost::strand_bytes(depth, l2 * 5 / 8, l2))
        };
        let most_rows = 8.0 * most_bytes as f64;
        let most = (most_rows.min(MOST_ROWS) * period)
            .min(tuning::held_bytes(depth, host.memory) / bytes_per_n);
        // Equal slabs, so that the last is no stub.
        let width = span.width().div_ceil(span.width().div_ceil((most as u128).max(1)));
        let plan = Plan::new(system, span.last(width), wheel, (stored, depth), host);
        let cycles = cost::cycles(system, &plan, goal);
        Priced { plan, cycles, per_n: cycles / width as f64 }
    }
}
