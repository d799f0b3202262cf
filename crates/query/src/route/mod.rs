//! From a query to its engines. Only this module knows where the engines end, which of them is the
//! faster, what belongs to a shard, and what is too large to try. It starts no threads.

#[cfg(test)]
mod tests;

use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::leg::{ALWAYS_ON_THE_WHEEL, Engine, Leg};
use crate::question::{Need, Query, Sought};
use forms::Forms;
use primality::table;
use std::ops::Range;
use support::span::{Span, WideSpan};
use wheel::{PRIMES_IN_U64, Pattern};

/// The last number for the wheel, the formula and the named algorithms.
const NARROW_END: u128 = u64::MAX as u128;

/// The most numbers above 2^64 whose primes are counted. At this width it takes months.
pub(crate) const MOST_SIEVED: u128 = 10u128.pow(15);

/// The legs of a route, in the order of their results: one below 2^64, and up to two above.
pub(crate) type Legs = [Option<Leg>; 3];

/// The legs that answer `need` of `query` the soonest.
#[inline]
pub(crate) fn route(query: &Query, need: Need) -> Result<Legs, Error> {
    check_suited(query, need)?;
    if !query.descending {
        return route_upwards(query, need);
    }
    // No engine skips down to a result, so the nth is found by listing.
    let need = if let Need::Nth(_) = need { Need::Stream } else { need };
    let mut legs = route_upwards(query, need)?;
    legs.reverse();
    legs.sort_by_key(Option::is_none);
    Ok(legs)
}

#[inline]
fn route_upwards(query: &Query, need: Need) -> Result<Legs, Error> {
    let Some(span) = own_span(query)? else { return Ok([None; 3]) };
    let listed = query.is_listed_for(need);
    if let Sought::Tuplets(pattern) = &query.sought {
        return Ok(route_tuplets(query, span, pattern.reach(), listed));
    }
    if !query.needs_every_prime() {
        return Ok([Some(Leg { span, engine: Engine::Forms }), None, None]);
    }

    let is_odd_class = matches!(query.sought, Sought::Class { modulus: 2, .. });
    let Some(span) = (if is_odd_class { span.above(2) } else { Some(span) }) else {
        return Ok([None; 3]);
    };
    let narrow = span
        .narrow_part()
        .map(|narrow| Leg { span: narrow.into(), engine: engine_for_primes(query, narrow, need) });
    let Some(wide) = span.wide_part() else { return Ok([narrow, None, None]) };
    check_reach(query, span, need)?;

    // A sieve that does not know its end overshoots it, and above 2^64 each wasted number is dear.
    // So the first leg there ends where the last result that is wanted should be.
    let wanted = query.most_wanted(need).filter(|_| !query.seeks_gaps() && !query.descending);
    let likely_end = wanted.map_or(u128::MAX, |n| span.first(width_holding(wide.low, n)).high);
    let on_forms = |span: Option<WideSpan>| Some(Leg { span: span?, engine: Engine::Forms });
    let likely = WideSpan::of(wide.low..=likely_end.min(wide.high));
    Ok([narrow, on_forms(likely), on_forms(wide.above(likely_end))])
}

impl Query {
    /// The places among the table's primes of the results that decide `need`, if it has them all. This
    /// is asked before any [`route`], which would take longer than the answer.
    #[inline]
    pub(crate) fn tabled(&self, need: Need) -> Option<Range<usize>> {
        let is_plain = matches!((&self.sought, self.algorithm), (Sought::Primes, Algorithm::Auto))
            && (self.first, self.shard, self.descending) == (None, None, false);
        let span = self.span.filter(|span| is_plain && span.low < table::LIMIT.into())?;
        let count = |x: u128| table::count_up_to(x.min((table::LIMIT - 1).into()) as u64) as usize;
        let places = count(span.low.saturating_sub(1))..count(span.high);
        let is_enough = match need {
            Need::Count | Need::List => span.high < table::LIMIT.into(),
            Need::Nth(n) => (1..=places.len() as u64).contains(&n),
            Need::Stream | Need::CountClasses(_) => false,
        };
        is_enough.then_some(places)
    }

    /// The highest number that the query's range may reach: 2^128 − 1, or 2^64 − 1 for a named
    /// algorithm other than the wheel and for a pattern of more than 64 members.
    pub fn limit(&self) -> u128 {
        let is_long = self.pattern().is_some_and(|pattern| pattern.member_count() > Forms::MOST);
        if is_long || !self.algorithm.suits_every_question() { NARROW_END } else { u128::MAX }
    }

    /// Whether the results are all the primes of the range, all but 2, or the gaps between them.
    pub(crate) fn needs_every_prime(&self) -> bool {
        match self.sought {
            Sought::Class { modulus, residue } => matches!((modulus, residue), (1, 0) | (2, 1)),
            _ => matches!(self.sought, Sought::Primes) || self.seeks_gaps(),
        }
    }

    /// Whether answering `need` goes through the results in order, which counting need not.
    pub(crate) fn is_listed_for(&self, need: Need) -> bool {
        need != Need::Count || self.seeks_gaps()
    }

    /// After how many results the answer to `need` is complete, unless it takes them all.
    pub(crate) fn most_wanted(&self, need: Need) -> Option<u64> {
        if let Need::Nth(n) = need { Some(n) } else { self.first }
    }
}

/// Refuses a question that the query's algorithm cannot answer.
#[inline]
fn check_suited(query: &Query, need: Need) -> Result<(), Error> {
    let reason = match (&query.sought, need) {
        _ if query.descending && query.seeks_gaps() => "finds gaps only upwards",
        _ if query.algorithm.suits_every_question() => return Ok(()),
        (Sought::Tuplets(_), _) => "finds no tuplets",
        (Sought::Class { .. }, _) | (_, Need::CountClasses(_)) => "finds no classes",
        (Sought::Solutions(_), _) => "finds no solutions of forms",
        _ if query.seeks_gaps() => "finds no gaps",
        _ if query.descending => "lists only upwards",
        _ => return Ok(()),
    };
    Err(Error::Unsuited { algorithm: query.algorithm, reason })
}

/// The range that holds the results of the query's shard, or all results if it has none.
#[inline]
fn own_span(query: &Query) -> Result<Option<WideSpan>, Error> {
    let (Some(mut whole), limit) = (query.span, query.limit()) else { return Ok(None) };
    if whole.high > limit {
        if !query.is_open || whole.low > limit {
            let ends = Error::Unsuited { algorithm: query.algorithm, reason: "ends at 2^64-1" };
            return Err(if query.pattern().is_some() { Error::LongPattern } else { ends });
        }
        whole.high = limit;
    }
    let Some(shard) = query.shard else { return Ok(Some(whole)) };
    // A result belongs to the part that holds its key, and may reach into the next.
    let with_overhang = |part: WideSpan| {
        let high = match query.pattern() {
            Some(pattern) => part.high.saturating_add(pattern.reach().into()),
            None if query.seeks_gaps() => factor::wide::next_prime(part.high).unwrap_or(u128::MAX),
            None => part.high,
        };
        WideSpan { high: high.min(whole.high), ..part }
    };
    Ok(whole.part(shard.index(), shard.count()).map(with_overhang))
}

/// The engine for all the primes of `span`.
#[inline]
fn engine_for_primes(query: &Query, span: Span, need: Need) -> Engine {
    let formula_up_to = match need {
        _ if query.seeks_gaps() => None,
        Need::Count => Some(span.high),
        Need::Nth(n) => {
            Some(span.first(width_holding(span.low.into(), n).min(NARROW_END) as u64).high)
        }
        Need::CountClasses(_) | Need::List | Need::Stream => None,
    };
    match (query.algorithm, formula_up_to) {
        (Algorithm::Gourdon, Some(up_to)) => Engine::Formula { up_to },
        (Algorithm::Auto, Some(up_to))
            if formula_is_faster(query, Span { high: up_to, ..span }, need) =>
        {
            Engine::Formula { up_to }
        }
        (Algorithm::Auto | Algorithm::Wheel | Algorithm::Gourdon, _) => Engine::Wheel,
        (named, _) => Engine::Named(named),
    }
}

/// Whether the formula gets through `span` sooner than the wheel. The two take about as long where
/// the choice changes, so a rough estimate leaves no cliff.
#[inline]
fn formula_is_faster(query: &Query, span: Span, need: Need) -> bool {
    /// No plan of the wheel takes fewer cycles than this for each number. A formula that beats it
    /// spares the planner's time, which matters where the whole job takes microseconds.
    const LEAST_WHEEL_CYCLES: f64 = 0.07;
    if span.width() <= ALWAYS_ON_THE_WHEEL {
        return false;
    }
    let cycles = |span: Span, engine| Leg { span: span.into(), engine }.cycles(query, false);
    let by_formula = cycles(span, Engine::Formula { up_to: span.high });
    // For one of the last primes of `u64`, the wheel counts those before the span, and then counts
    // down from 2^64.
    if let Need::Nth(n) = need
        && n > PRIMES_IN_U64 / 2
    {
        let all = Span { low: 0, high: u64::MAX };
        let beyond = width_holding(NARROW_END, PRIMES_IN_U64.saturating_sub(n));
        let ends = [all.first(span.low), all.last(beyond as u64)];
        return by_formula < ends.map(|end| cycles(end, Engine::Wheel)).iter().sum();
    }
    by_formula < LEAST_WHEEL_CYCLES * span.width() as f64
        || by_formula < cycles(span, Engine::Wheel)
}

/// The legs for the tuplets inside `span`, whose last member is `reach` above the first.
fn route_tuplets(query: &Query, span: WideSpan, reach: u64, listed: bool) -> Legs {
    let on_the_wheel =
        span.narrow_part().map(|span| Leg { span: span.into(), engine: Engine::Wheel });
    match on_the_wheel.filter(|&leg| suits_the_wheel(query, leg, listed)) {
        Some(leg) => {
            // The second leg has the tuplets whose last member is above 2^64.
            let rest = span.wide_part().and(span.above(NARROW_END - u128::from(reach)));
            [Some(leg), rest.map(|span| Leg { span, engine: Engine::Forms }), None]
        }
        None => [Some(Leg { span, engine: Engine::Forms }), None, None],
    }
}

/// Whether the wheel should find the tuplets of `leg`. The sieve of forms is about as fast for
/// twins, and far faster for long patterns.
fn suits_the_wheel(query: &Query, leg: Leg, listed: bool) -> bool {
    /// The sieve of forms draws its own stencils, which the wheel keeps from call to call.
    const FORMS_START_CYCLES: f64 = 5e5;
    /// A list is judged by this many numbers at its start, since the reader of an endless one
    /// never comes near its end.
    const LIST_JUDGED_BY: u128 = 1 << 40;
    let judged = Leg {
        span: if listed { query.start_of(leg.span, LIST_JUDGED_BY) } else { leg.span },
        ..leg
    };
    if query.limit() == NARROW_END {
        return true;
    }
    if !query.pattern().is_some_and(Pattern::is_admissible) {
        return false;
    }
    query.algorithm == Algorithm::Wheel
        || judged.starts(query).is_none_or(|starts| starts.width() <= ALWAYS_ON_THE_WHEEL)
        || judged.cycles(query, listed)
            <= Leg { engine: Engine::Forms, ..judged }.cycles(query, listed) + FORMS_START_CYCLES
}

/// Refuses an answer that would come only after too many numbers of `span` above 2^64 are sieved.
/// A list is not refused, since its first results come at once.
fn check_reach(query: &Query, span: WideSpan, need: Need) -> Result<(), Error> {
    let Some(wide) = span.wide_part().filter(|_| !query.seeks_gaps()) else { return Ok(()) };
    let sieved = match (need, query.most_wanted(need)) {
        (Need::List | Need::Stream, _) => return Ok(()),
        (_, None) => wide,
        // Counted from the first prime, one past 2^64 would take minutes even to rule out.
        (_, Some(n)) if query.is_open && span.low <= 1 && n > PRIMES_IN_U64 => {
            return Err(Error::OutOfReach);
        }
        (_, Some(n)) => {
            let most_below = span.narrow_part().map_or(0, wheel::most_primes_in);
            wide.first(width_holding(wide.low, n.saturating_sub(most_below)))
        }
    };
    if sieved.width() > MOST_SIEVED { Err(Error::OutOfReach) } else { Ok(()) }
}

/// About how many numbers from `low` on hold `n` primes, and rather too many than too few.
pub(crate) fn width_holding(low: u128, n: u64) -> u128 {
    let with_margin = n as f64 + 2.0 * (n as f64).sqrt() + 2.0;
    (with_margin * (low as f64 + with_margin * with_margin.ln()).ln()) as u128
}

/// Whether a job that takes `cycles` along `legs` ends before threads could help it. The engines go
/// by the same rules, so a front end that runs such a job on the spot loses nothing.
pub(crate) fn is_small(legs: &Legs, cycles: f64) -> bool {
    let formula_spreads =
        |leg: &Leg| matches!(leg.engine, Engine::Formula { up_to: counting::THREADS_FROM.. });
    cycles < strand::planning::SMALL_JOB_CYCLES && !legs.iter().flatten().any(formula_spreads)
}

/// The start of the consecutive numbers `span` whose factors are found sooner by the sieve than one
/// by one. Both take about as long where the choice changes.
pub(crate) fn sieved_for_factors(span: WideSpan) -> Option<Span> {
    span.narrow_part()
        .filter(|&narrow| arith::sieving_cycles(narrow) < arith::factoring_cycles(narrow))
}

/// Two points of one question that are fewer than this many numbers apart are always joined by
/// listing the results between them, which spares the time of estimates.
pub(crate) const ALWAYS_LISTED_BETWEEN: u128 = 1 << 21;

/// Whether a list that is under way should go on for `listing_seconds` to its next point, and not be
/// left for a jump there that takes `jump_seconds`.
pub(crate) fn lists_on(listing_seconds: f64, jump_seconds: f64) -> bool {
    /// A list that starts again begins with small slabs, which are slow.
    const RESTART_SECONDS: f64 = 3e-4;
    listing_seconds < jump_seconds + RESTART_SECONDS
}
