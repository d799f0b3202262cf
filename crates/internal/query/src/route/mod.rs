//! From a query to its engines. Only this module knows where the engines end, which of them is the
//! faster, what belongs to a shard, and what is too large to try. It starts no threads.

mod formula;
mod plan;
mod tasks;
#[cfg(test)]
mod tests;

use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::leg::{ALWAYS_ON_THE_WHEEL, Engine, Leg, candidate_cycles, to_float};
use crate::question::{Need, Query, Sought};
use counting::Quantity;
use forms::Forms;
pub(crate) use plan::Plan;
use primality::table;
use std::ops::Range;
use support::span::WideSpan;
pub use tasks::{Pace, Task};
use wheel::Pattern;

/// The last number for the wheel and the named algorithms.
const NARROW_END: u128 = u64::MAX as u128;

/// The most numbers above 2^64 that are sieved for a count or a sum. At this width it takes months.
pub(crate) const MOST_SIEVED: u128 = 10u128.pow(15);

/// A wider range is sieved only for results that are so rare that it takes no more cycles than this,
/// which is about as long.
pub(crate) const MOST_CYCLES: f64 = 5e16;

/// The legs of a route, in the order of their results: one of tests, one below 2^64, up to two from there to 2^128,
/// and one beyond.
pub(crate) type Legs = [Option<Leg>; 5];

/// The legs that answer `need` of `query` the soonest.
#[inline]
pub(crate) fn route(query: &Query, need: Need) -> Result<Legs, Error> {
    check_suited(query, need)?;
    // No engine skips down to a result, so the nth is found by listing.
    let need = if query.descending && matches!(need, Need::Nth(_)) { Need::Stream } else { need };
    #[cfg(feature = "big")]
    let large = if query.passes_2_128() { large_leg(query, need)? } else { None };
    #[cfg(not(feature = "big"))]
    let large = None;
    let (tested, rest) = split_off_tests(query, own_span(query, need)?, need);
    let [first, second, third] =
        rest.map_or(Ok([None; 3]), |span| route_short(query, span, need))?;
    let mut legs = if query.descending {
        [large, tested, third, second, first]
    } else {
        [tested, first, second, third, large]
    };
    if tested.is_none() || query.descending {
        legs.sort_by_key(Option::is_none);
    }
    Ok(legs)
}

/// The leg at the start of `span` whose candidates are tested in less time than a sieve takes to start, and the rest.
/// There is one if that is all of the span, or if the first few results may be all that is wanted.
#[inline]
fn split_off_tests(
    query: &Query,
    span: Option<WideSpan>,
    need: Need,
) -> (Option<Leg>, Option<WideSpan>) {
    /// The start of the wheel among the table's primes and above them, and that of the sieve of forms.
    const SMALL_WHEEL_CYCLES: f64 = 2e3;
    const WHEEL_CYCLES: f64 = 2e4;
    const FORMS_CYCLES: f64 = 1e5;
    /// So many results are likely to lie among those candidates.
    const FEW: u128 = 8;
    let Some(whole) = span.filter(|_| query.algorithm == Algorithm::Auto && !query.seeks_gaps())
    else {
        return (None, span);
    };
    let start = query.start_of(whole, 1).low;
    let cycles = match query.needs_every_prime() || query.pattern().is_some() {
        true if start < table::LIMIT.into() => SMALL_WHEEL_CYCLES,
        true if start <= NARROW_END => WHEEL_CYCLES,
        _ => FORMS_CYCLES,
    };
    let reach = |key: u128| {
        query.start_of(
            whole,
            ((cycles / candidate_cycles(query, key)) as u64 as u128).saturating_mul(query.step()),
        )
    };
    let tested = reach(reach(start).high);
    let rest = if query.descending { whole.below(tested.low) } else { whole.above(tested.high) };
    let wants_few = query.most_wanted(need).map_or(need == Need::Stream, |most| most <= FEW);
    match rest.is_none() || wants_few && query.columns() == 1 {
        true => (Some(Leg { span: tested, engine: Engine::Tests }), rest),
        false => (None, span),
    }
}

/// The leg beyond 2^128. A range without an end has none if an option ends sooner.
#[cfg(feature = "big")]
fn large_leg(query: &Query, need: Need) -> Result<Option<Leg>, Error> {
    if query.proved || query.limit() < u128::MAX {
        return match () {
            () if query.is_open && query.span.is_some() => Ok(None),
            () if query.proved => Err(Error::NoProof),
            () if query.algorithm.suits_every_question() => Err(Error::LongPattern),
            () => Err(Error::Unsuited { algorithm: query.algorithm, reason: "ends at 2^64-1" }),
        };
    }
    let takes_all = !matches!(need, Need::List | Need::Stream)
        && query.most_wanted(need).is_none_or(|n| n > MOST_SIEVED);
    // Setting the searches up checks the forms' values. That can wait where the range has no end in sight.
    if (takes_all || !query.is_open || query.span.is_none()) && query.few_large_primes().is_none() {
        let searches = query.large_searches()?;
        let mut wide = searches.iter().filter(|each| takes_all && each.width > MOST_SIEVED);
        if wide.any(|each| each.search.cycles(false) > MOST_CYCLES) {
            return Err(Error::OutOfReach);
        }
    }
    Ok(Some(Leg { span: WideSpan { low: 0, high: u128::MAX }, engine: Engine::Large }))
}

#[inline]
fn route_short(query: &Query, span: WideSpan, need: Need) -> Result<[Option<Leg>; 3], Error> {
    #[cfg(feature = "survey")]
    if let Sought::Gaps(select) = query.sought {
        return check_reach(query, span, need)
            .map(|()| [Some(Leg { span, engine: Engine::Gaps(select) }), None, None]);
    }
    let listed = query.is_listed_for(need);
    if !query.needs_every_prime() {
        check_reach(query, span, need)?;
    }
    if let Sought::Tuplets(pattern) = &query.sought {
        return Ok(route_tuplets(query, span, pattern.reach(), listed));
    }
    let on_forms = |span: Option<WideSpan>| Some(Leg { span: span?, engine: Engine::Forms });
    let narrow_leg = |span: WideSpan, sieve: Engine| {
        let narrow = span.narrow_part()?;
        Some(Leg { span: narrow.into(), engine: formula::or_sieve(query, narrow, need, sieve) })
    };
    if !query.needs_every_prime() {
        return Ok(
            match narrow_leg(span, Engine::Forms).filter(|leg| leg.engine != Engine::Forms) {
                Some(by_formula) => [Some(by_formula), on_forms(span.wide_part()), None],
                None => [on_forms(Some(span)), None, None],
            },
        );
    }

    let is_odd_class = matches!(query.sought, Sought::Class { modulus: 2, .. });
    let Some(span) = (if is_odd_class { span.above(2) } else { Some(span) }) else {
        return Ok([None; 3]);
    };
    let narrow = narrow_leg(span, sieve_for_primes(query, need));
    let Some(wide) = span.wide_part() else { return Ok([narrow, None, None]) };
    if let Some(by_formula) = formula::past_2_64(query, span, need, narrow) {
        let rest = span.above(by_formula.span.high);
        rest.map(|rest| check_reach(query, rest, need)).transpose()?;
        return Ok([Some(by_formula), on_forms(rest), None]);
    }
    check_reach(query, span, need)?;

    // A sieve that does not know its end overshoots it, and above 2^64 each wasted number is dear.
    // So the first leg there ends where the last result that is wanted should be.
    let wanted = query.most_wanted(need).filter(|_| !query.descending);
    let likely_end = wanted.map_or(u128::MAX, |n| span.first(width_holding(wide.low, n)).high);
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
            Need::Count | Need::List | Need::Sum => span.high < table::LIMIT.into(),
            Need::Nth(n) => (1..=places.len() as u128).contains(&n),
            Need::Stream | Need::CountClasses(_) => false,
        };
        is_enough.then_some(places)
    }

    /// The highest number that the query's range may reach: 2^128 − 1, or 2^64 − 1 for a named
    /// algorithm other than the wheel and for a pattern of more than 64 members. Gourdon's formula counts
    /// beyond that, up to 10^24.
    pub fn limit(&self) -> u128 {
        let is_long = self.pattern().is_some_and(|pattern| pattern.member_count() > Forms::MOST);
        if is_long || !self.algorithm.suits_every_question() { NARROW_END } else { u128::MAX }
    }

    /// Whether the results are all the primes of the range, or all but 2.
    pub(crate) fn needs_every_prime(&self) -> bool {
        match self.sought {
            Sought::Class { modulus, residue } => matches!((modulus, residue), (1, 0) | (2, 1)),
            _ => matches!(self.sought, Sought::Primes),
        }
    }

    /// Whether answering `need` goes through the results in order, which counting need not.
    pub(crate) fn is_listed_for(&self, need: Need) -> bool {
        need != Need::Count
    }

    /// After how many results the answer to `need` is complete, unless it takes them all.
    pub(crate) fn most_wanted(&self, need: Need) -> Option<u128> {
        if let Need::Nth(n) = need { Some(n) } else { self.first.map(u128::from) }
    }
}

/// Refuses a question that the query's algorithm cannot answer.
#[inline]
fn check_suited(query: &Query, need: Need) -> Result<(), Error> {
    let reason = match (&query.sought, need) {
        _ if query.descending && query.seeks_gaps() => "finds gaps only upwards",
        _ if query.algorithm.suits_every_question() => return Ok(()),
        (_, Need::Count | Need::CountClasses(_))
            if query.algorithm == Algorithm::Gourdon
                && query.first.is_none()
                && !query.descending
                && formula::quantity(query, need).is_some() =>
        {
            return Ok(());
        }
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
fn own_span(query: &Query, need: Need) -> Result<Option<WideSpan>, Error> {
    let Some(mut whole) = query.span else { return Ok(None) };
    let (limit, reason) = match query.algorithm {
        Algorithm::Gourdon if formula::quantity(query, need) == Some(Quantity::Count) => {
            (counting::MOST_X, "ends at 10^24")
        }
        _ => (query.limit(), "ends at 2^64-1"),
    };
    if whole.high > limit {
        if !query.is_open || whole.low > limit {
            let ends = Error::Unsuited { algorithm: query.algorithm, reason };
            return Err(if query.pattern().is_some() { Error::LongPattern } else { ends });
        }
        whole.high = limit;
    }
    let part = match query.shard {
        #[cfg(feature = "big")]
        _ if query.passes_2_128() => query.short_part().filter(|part| part.low <= whole.high),
        Some(shard) => whole.part(shard.index(), shard.count()),
        None => return Ok(Some(whole)),
    };
    // A result belongs to the part that holds its key, and may reach into the next.
    let with_overhang = |part: WideSpan| {
        let high = match query.pattern() {
            Some(pattern) => part.high.saturating_add(pattern.reach().into()),
            None if query.seeks_gaps() => factor::wide::next_prime(part.high).unwrap_or(u128::MAX),
            None => part.high,
        };
        WideSpan { high: high.min(whole.high), ..part }
    };
    Ok(part.map(with_overhang))
}

/// The engine that sieves all the primes below 2^64.
#[inline]
fn sieve_for_primes(query: &Query, need: Need) -> Engine {
    match (query.algorithm, need) {
        (Algorithm::Auto, Need::CountClasses(modulus)) if query.first.is_none() => {
            forms::class_count(modulus)
                .map_or(Engine::Wheel, |modulus| Engine::Classes(modulus as u64))
        }
        (Algorithm::Auto | Algorithm::Wheel | Algorithm::Gourdon, _) => Engine::Wheel,
        (named, _) => Engine::Named(named),
    }
}

/// The legs for the tuplets inside `span`, whose last member is `reach` above the first.
fn route_tuplets(query: &Query, span: WideSpan, reach: u64, listed: bool) -> [Option<Leg>; 3] {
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

/// Refuses an answer that would come only after too much of `span` above 2^64 is sieved. A list is not
/// refused, since its first results come at once.
fn check_reach(query: &Query, span: WideSpan, need: Need) -> Result<(), Error> {
    let Some(wide) = span.wide_part().filter(|wide| wide.width() > MOST_SIEVED) else {
        return Ok(());
    };
    let cycles = || Leg { span: wide, engine: Engine::Forms }.cycles(query, false);
    let is_hopeless = match (need, query.most_wanted(need)) {
        (Need::List | Need::Stream, _) => false,
        (_, None) if query.needs_every_prime() => true,
        (_, Some(n)) if query.needs_every_prime() => {
            let most_below = span.narrow_part().map_or(0, wheel::most_primes_in);
            width_holding(wide.low, n.saturating_sub(most_below.into())) > MOST_SIEVED
        }
        (_, most) => most.is_none_or(|n| n > MOST_SIEVED) && cycles() > MOST_CYCLES,
    };
    if is_hopeless { Err(Error::OutOfReach) } else { Ok(()) }
}

/// About how many numbers from `low` on hold `n` primes, and rather too many than too few.
pub(crate) fn width_holding(low: u128, n: u128) -> u128 {
    let with_margin = to_float(n) + 2.0 * to_float(n).sqrt() + 2.0;
    (with_margin * (low as f64 + with_margin * with_margin.ln()).ln()) as u128
}

/// Whether a job that takes `cycles` along `legs` ends before threads could help it. The engines go
/// by the same rules, so a front end that runs such a job on the spot loses nothing.
pub(crate) fn is_small(legs: &[Option<Leg>], cycles: f64) -> bool {
    let formula_spreads =
        |leg: &Leg| matches!(leg.engine, Engine::Formula { up_to: counting::THREADS_FROM.., .. });
    cycles < strand::planning::SMALL_JOB_CYCLES && !legs.iter().flatten().any(formula_spreads)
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
