//! Trying each wheel and method, and keeping the cheapest.

use super::cost;
use super::geometry::{LEAST_HUGE, MOST_HUGE_REACH, Method, Plan, WIDEST_HUGE};
use super::job::Job;
use crate::wheels::Wheel;
use crate::{pattern::Pattern, tuning};
use strand::Simd;
use strand::planning::{Allowance, Host};
use support::span::Span;

/// No slab but the seed holds a number up to this, so none holds one of its wheel's primes.
pub(super) const WHEEL_PRIMES_END: u64 = 31;

/// Plans the next slab of `rest` for this machine.
pub(crate) fn plan_here(rest: Span, job: Job, allowance: &mut Allowance) -> Plan {
    allowance.plan(job.ascending, |host| plan(rest, job, host))
}

/// About the cycles that one thread takes to count the primes of `span`, or to find them in order
/// if they are `listed`. With a `pattern`, the same for its tuplets that start in `span`.
pub fn cycles(span: Span, pattern: Option<&Pattern>, listed: bool) -> f64 {
    // The slab at the top stands for all, and the planner reckons with the spokes of one shape.
    let job = Job { ascending: listed, backwards: true, ..Job::COUNT }.for_pattern(pattern);
    let (plan, cycles) = plan(span, job, Host::modest(Simd::best()));
    let shapes = pattern.map_or(1, |pattern| pattern.shapes().count());
    cycles * shapes as f64 * span.width() as f64 / plan.span.width() as f64
}

/// Plans the next slab of `rest`, and estimates its cycles. A pure function.
pub(crate) fn plan(rest: Span, job: Job, host: Host) -> (Plan, f64) {
    let span = clear_of_its_primes(job.take(rest, tuning::HORIZON), job);
    if span.high < tuning::SEED_BELOW {
        return (Plan::new(span, Wheel::OF_2, host.caches.l1, Method::Seed, 0, host), 0.0);
    }
    let smallest = if job.several_shapes { Wheel::OF_210 } else { Wheel::OF_2 };
    let fits = |&wheel: &Wheel| {
        let enough_rows = span.width() / wheel.row_width() >= tuning::FEWEST_ROWS;
        let decodable = !job.ascending || wheel == Wheel::OF_210;
        wheel == smallest || wheel > smallest && enough_rows && decodable
    };
    let (mut best, mut least_per_number) = (None, f64::INFINITY);
    for wheel in Wheel::all().filter(fits) {
        for method in [Method::Stored, Method::Huge, Method::Confirm] {
            let Some(plan) = candidate(span, wheel, method, job, host) else { continue };
            let slabs = span.width().div_ceil(plan.span.width());
            // Low slabs are cheaper, which would favour short ones. So all are judged at the top.
            let top = (slabs > 1)
                .then(|| candidate(span, wheel, method, Job { backwards: true, ..job }, host));
            let judged = top.flatten().unwrap_or(plan);
            let cycles = cost::cycles(&judged, job, host, slabs);
            let per_number = cycles / judged.span.width() as f64;
            if per_number < least_per_number {
                (best, least_per_number) = (Some((plan, cycles)), per_number);
            }
        }
    }
    best.expect(
        "on the smallest wheel, the stored primes reach the root or leave survivors to test",
    )
}

/// The part of `span` at the job's end that holds no prime up to its own square root.
fn clear_of_its_primes(mut span: Span, job: Job) -> Span {
    while span.high >= tuning::SEED_BELOW {
        // A tuplet's members need their primes too, unless they lie so far on that no slab is left.
        let root = job.root(span).min(span.high / 2).max(WHEEL_PRIMES_END);
        match (span.low <= root, job.backwards) {
            (false, _) => break,
            (true, true) => span.low = root + 1,
            (true, false) => span.high = root,
        }
    }
    span
}

/// The longest sensible slab of `span` with this wheel and method, if the method applies.
fn candidate(span: Span, wheel: Wheel, method: Method, job: Job, host: Host) -> Option<Plan> {
    // Equal slabs, so that the last is no stub. Two rows go to the ragged ends.
    let rows = (8 * longest_strand(job.root(span), wheel, method, job, host)).checked_sub(2)?;
    let widest = if method == Method::Huge { WIDEST_HUGE } else { u64::MAX };
    let slabs = span.width().div_ceil(widest.min(rows * wheel.row_width()));
    let span = job.take(span, span.width().div_ceil(slabs));
    let depth = depth(span, wheel, method, job, host)?;
    let plan = Plan::new(span, wheel, host.block_bytes(), method, depth, host);
    let is_held_whole = job.ascending || method == Method::Huge;
    let padded_bytes = wheel.spoke_count() * plan.layout.padded_bytes() as u64;
    // Some jobs have no smaller wheel than 210 to give way to, and its padding is only a few MiB.
    if is_held_whole
        && wheel > Wheel::OF_210
        && padded_bytes > tuning::padded_slab_bytes(host.memory)
    {
        return None;
    }
    // Tuplets leave most spokes alone, but the cofactors are sieved on all of them.
    let work = span.width() as f64 * cost::strands(wheel, job) / wheel.spoke_count() as f64;
    let top = span.high.saturating_add(job.reach);
    let rolled_from =
        tuning::rolled_from(top, work as u64, slabs, plan.rolled_below(), host.tuning);
    Some(Plan {
        rolled_from: rolled_from.filter(|_| host.memory >= tuning::ROLLED_FROM_MEMORY),
        ..plan
    })
}

/// The most bytes in a strand, for numbers whose square root is `root`.
fn longest_strand(root: u64, wheel: Wheel, method: Method, job: Job, host: Host) -> u64 {
    let if_held_whole = tuning::slab_bytes(root, host.memory) / wheel.spoke_count();
    let in_cache = || tuning::strand_bytes(root, job.ascending, host.block_bytes(), host.caches.l2);
    match method {
        Method::Huge => if_held_whole.min(tuning::LONGEST_STRAND),
        _ if job.ascending => if_held_whole.min(in_cache()),
        _ => in_cache().min(strand::cost::bytes_for_each_thread(host.memory, host.threads)),
    }
}

/// How far the stored primes go under `method`; `None` if it does not apply to this slab.
fn depth(slab: Span, wheel: Wheel, method: Method, job: Job, host: Host) -> Option<u64> {
    let (root, deepest) = (job.root(slab), tuning::deepest(host.memory).min(slab.low - 1));
    match method {
        Method::Seed => None,
        Method::Stored => (root <= deepest).then_some(root),
        Method::Huge => {
            let rows = slab.width() / wheel.row_width();
            let depth = tuning::huge_above(rows).clamp(LEAST_HUGE, tuning::deepest(host.memory));
            (depth < root && job.reach <= MOST_HUGE_REACH).then_some(depth)
        }
        Method::Confirm => {
            Some(deepest.min(tuning::confirm_depth(slab.width()))).filter(|&depth| depth < root)
        }
    }
}
