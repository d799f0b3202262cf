//! Where Gourdon's formula is taken in the place of a sieve. The two take about as long where a choice
//! changes, so rough estimates leave no cliff.

use super::{NARROW_END, width_holding};
use crate::algorithm::Algorithm;
use crate::leg::{ALWAYS_ON_THE_WHEEL, Engine, Leg};
use crate::question::{Need, Query, Sought};
use counting::{MOST_X, Quantity};
use support::span::{Span, WideSpan};
use wheel::PRIMES_IN_U64;

/// What the formula would add up to answer `need` of `query`; `None` if it cannot answer that.
#[inline]
pub(super) fn quantity(query: &Query, need: Need) -> Option<Quantity> {
    match (need, &query.sought) {
        (Need::List | Need::Stream, _) => None,
        (Need::Count | Need::Nth(_), _) if query.needs_every_prime() => Some(Quantity::Count),
        _ if query.first.is_some() => None,
        (Need::Count, &Sought::Class { modulus, .. }) => Quantity::classes(modulus),
        _ if !query.needs_every_prime() => None,
        (Need::CountClasses(modulus), _) => Quantity::classes(modulus),
        _ => Some(Quantity::Sum),
    }
}

/// The formula for `span`, if that is named or is faster than the engine `sieve`. Otherwise `sieve`.
#[inline]
pub(super) fn or_sieve(query: &Query, span: Span, need: Need, sieve: Engine) -> Engine {
    let Some(quantity) = quantity(query, need) else { return sieve };
    let searched = match need {
        Need::Nth(n) => span.first(width_holding(span.low.into(), n).min(NARROW_END) as u64),
        _ => span,
    };
    let formula = Engine::Formula { quantity, up_to: searched.high.into() };
    match query.algorithm {
        Algorithm::Gourdon => formula,
        Algorithm::Auto if is_faster(query, searched, need, formula, sieve) => formula,
        _ => sieve,
    }
}

#[inline]
fn is_faster(query: &Query, span: Span, need: Need, formula: Engine, sieve: Engine) -> bool {
    /// No plan of the wheel takes fewer cycles than this for each number. A formula that beats it
    /// spares the planner's time, which matters where the whole job takes microseconds.
    const LEAST_WHEEL_CYCLES: f64 = 0.07;
    if span.width() <= ALWAYS_ON_THE_WHEEL {
        return false;
    }
    let cycles =
        |span: Span, engine| Leg { span: span.into(), engine }.cycles(query, need == Need::Sum);
    let by_formula = cycles(span, formula);
    // For one of the last primes of `u64`, the wheel counts those before the span, and then counts
    // down from 2^64.
    if let Need::Nth(n) = need
        && (u128::from(PRIMES_IN_U64 / 2)..=PRIMES_IN_U64.into()).contains(&n)
    {
        let all = Span { low: 0, high: u64::MAX };
        let beyond = width_holding(NARROW_END, u128::from(PRIMES_IN_U64) - n);
        let ends = [all.first(span.low), all.last(beyond as u64)];
        return by_formula < ends.map(|end| cycles(end, Engine::Wheel)).iter().sum();
    }
    sieve == Engine::Wheel && by_formula < LEAST_WHEEL_CYCLES * span.width() as f64
        || by_formula < cycles(span, sieve)
}

/// The leg on which the formula goes past 2^64, if that is named or is faster than the `narrow` leg
/// and a sieve of the rest. For a count it holds `span` up to 10^24, and for an nth prime all of it.
pub(super) fn past_2_64(
    query: &Query,
    span: WideSpan,
    need: Need,
    narrow: Option<Leg>,
) -> Option<Leg> {
    /// This many numbers are sieved in less time than the formula takes for π(2^64).
    const ALWAYS_SIEVED: u128 = 100_000_000;
    let is_named = query.algorithm == Algorithm::Gourdon;
    if !(is_named || query.algorithm == Algorithm::Auto)
        || quantity(query, need) != Some(Quantity::Count)
    {
        return None;
    }
    let is_worth_asking = |searched: &WideSpan| {
        searched.wide_part().is_some_and(|wide| is_named || wide.width() > ALWAYS_SIEVED)
    };
    let (searched, span) = match need {
        Need::Nth(n) => {
            Some(span.first(width_holding(span.low, n))).filter(is_worth_asking)?;
            let searched = span.first(wheel::expected_width(span.low, n).max(1));
            Some((searched, span)).filter(|_| searched.high <= MOST_X + super::MOST_SIEVED)?
        }
        _ => span.below(MOST_X + 1).map(|counted| (counted, counted))?,
    };
    let searched = searched.below(MOST_X + 1).filter(is_worth_asking)?;
    let leg =
        Leg { span, engine: Engine::Formula { quantity: Quantity::Count, up_to: searched.high } };
    let sieves =
        narrow.into_iter().chain([Leg { span: searched.wide_part()?, engine: Engine::Forms }]);
    let by_sieves = || sieves.map(|leg| leg.cycles(query, false)).sum::<f64>();
    (is_named || leg.cycles(query, false) < by_sieves()).then_some(leg)
}
