//! A part of a query's range with its engine, and about what that part costs.

use crate::algorithm::Algorithm;
use crate::question::{Query, Sought};
use counting::Quantity;
use forms::Search;
use support::span::{Span, WideSpan};

/// What finds the results of one leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    /// Gourdon's formula, which finds the `quantity` up to this x, or the nth prime near it.
    Formula { quantity: Quantity, up_to: u128 },
    /// The sieves' count of all the classes of this modulus, below 2^64.
    Classes(u64),
    /// The wheel sieve, for primes and tuplets below 2^64.
    Wheel,
    /// The sieve of linear forms, which finds every kind of result at every size.
    Forms,
    /// A test of each candidate, for so few that no sieve would have started by then.
    Tests,
    /// Trial division, the sieve of Atkin, or an algorithm as the paper prints it.
    Named(Algorithm),
    /// The search for gaps, which walks or leaps through the primes.
    #[cfg(feature = "survey")]
    Gaps(survey::Select),
    /// The searches for the results that pass 2^128. Its leg's span is that of their offsets.
    #[cfg(feature = "big")]
    Large,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Leg {
    /// The range that holds the leg's results, with every member of its tuplets.
    pub span: WideSpan,
    pub engine: Engine,
}

/// The wheel gets through this many numbers before another engine could start.
pub(crate) const ALWAYS_ON_THE_WHEEL: u64 = 100_000;

/// The clock rate that turns the formula's nanoseconds into the sieves' cycles, and both into time.
pub(crate) const CYCLES_PER_NANOSECOND: f64 = 4.0;

impl Leg {
    pub fn is_large(self) -> bool {
        #[cfg(feature = "big")]
        return self.engine == Engine::Large;
        #[cfg(not(feature = "big"))]
        false
    }

    /// The span, for an engine that ends at 2^64.
    pub fn narrow(self) -> Span {
        self.span.narrow_part().expect("this engine is not routed above 2^64")
    }

    /// Where the wheel's results can start: the span, less room for a tuplet's other members.
    pub fn starts(self, query: &Query) -> Option<Span> {
        let (span, reach) = (self.narrow(), query.pattern().map_or(0, wheel::Pattern::reach));
        Span::of(span.low..=span.high.checked_sub(reach)?)
    }

    /// The search for the keys of this leg's results; for gaps, that for all its primes.
    pub fn search(self, query: &Query) -> Search<u128> {
        let search = match &query.sought {
            Sought::Primes => Ok(forms::wide::primes(self.span)),
            &Sought::Class { modulus, residue } => {
                forms::wide::primes_in_class(self.span, modulus, residue)
            }
            Sought::Tuplets(pattern) => forms::wide::tuplet_starts(self.span, pattern),
            Sought::Solutions(forms) => forms::wide::search(self.span, forms),
            #[cfg(feature = "survey")]
            Sought::Gaps(_) => Ok(forms::wide::primes(self.span)),
        };
        let search = search.expect("the query and its route have checked the arguments");
        if query.proved { search.proved() } else { search }
    }

    /// About the cycles that one thread takes to count the leg's results, or to find them in order
    /// if they are `listed`. The sieves' own planners say what they would take.
    pub fn cycles(self, query: &Query, listed: bool) -> f64 {
        match self.engine {
            Engine::Formula { quantity, up_to } => {
                let nanoseconds = [self.span.low, up_to].map(|x| quantity.nanoseconds(x));
                nanoseconds.iter().sum::<f64>() * CYCLES_PER_NANOSECOND
            }
            Engine::Classes(modulus) => forms::class_count_cycles(self.narrow(), modulus).0,
            // Asking the planner would take a good part of the time of so small a job.
            Engine::Wheel if self.span.high <= ALWAYS_ON_THE_WHEEL.into() => {
                self.narrow().width() as f64
            }
            Engine::Wheel => {
                self.starts(query).map_or(0.0, |span| wheel::cycles(span, query.pattern(), listed))
            }
            Engine::Tests => {
                to_float(self.span.width() / query.step() + 1)
                    * candidate_cycles(query, self.span.high)
            }
            Engine::Forms => self.search(query).cycles(listed),
            Engine::Named(algorithm) => algorithm.cycles(self.narrow()),
            #[cfg(feature = "survey")]
            Engine::Gaps(select) => survey::search_cycles(self.span, select, query.proved),
            #[cfg(feature = "big")]
            Engine::Large if query.few_large_primes().is_some() => {
                strand::planning::SMALL_JOB_CYCLES
            }
            #[cfg(feature = "big")]
            Engine::Large => {
                query.large_searches().iter().flatten().map(|each| each.search.cycles(listed)).sum()
            }
        }
    }

    /// About how many results the leg has, and rather too few than too many.
    pub fn expected_results(self, query: &Query) -> f64 {
        let log = to_float(self.span.high.max(3)).ln();
        let primes = to_float(self.span.width()) / log;
        match &query.sought {
            _ if self.engine == Engine::Tests => primes / to_float(query.step()),
            #[cfg(feature = "big")]
            _ if self.is_large() && query.few_large_primes().is_some() => {
                query.first.unwrap_or(0) as f64
            }
            #[cfg(feature = "big")]
            _ if self.is_large() && !query.seeks_gaps() => query
                .large_searches()
                .iter()
                .flatten()
                .map(|each| each.search.expected_results())
                .sum(),
            _ if self.is_large() => 0.0,
            Sought::Primes => primes,
            Sought::Tuplets(pattern) if pattern.member_count() > forms::Forms::MOST => 0.0,
            Sought::Class { .. } | Sought::Tuplets(_) | Sought::Solutions(_) => {
                self.search(query).expected_results()
            }
            // A share of about exp(−g / ln x) of the gaps are at least g, but fewer for a large g.
            #[cfg(feature = "survey")]
            &Sought::Gaps(survey::Select::AtLeast(size)) => {
                primes * (-1.5 * size.saturating_sub(2) as f64 / log).exp()
            }
            #[cfg(feature = "survey")]
            Sought::Gaps(_) => 0.0,
        }
    }
}

/// About the cycles that [`Engine::Tests`] takes for each candidate of `query` near `key`.
#[inline]
pub(crate) fn candidate_cycles(query: &Query, key: u128) -> f64 {
    let largest = match &query.sought {
        Sought::Solutions(forms) => {
            forms.as_slice().iter().filter_map(|form| form.value(key)).fold(0, u128::max)
        }
        _ => key,
    };
    // A class leaves out the candidates that cost the least.
    let share = if query.step() > 1 { 2.0 } else { 1.0 };
    share
        * match u128::BITS - largest.leading_zeros() {
            ..=20 => 4.0,
            21..=32 => 50.0,
            33..=64 => 100.0,
            _ if query.proved => 5_000.0,
            _ => 400.0,
        }
}

/// The processor converts a `u64` itself, but a `u128` takes a slow call.
pub(crate) fn to_float(n: u128) -> f64 {
    u64::try_from(n).map_or_else(|_| n as f64, |n| n as f64)
}
