//! What is sought in a range, and which function of the facade finds it.

use crate::arguments::{self, Value, at_least, items};
use crate::{error::Refusal, results::Numbers};
use ::oddprimes::{Form, Forms, FormsError, Pattern, Progress, Search, wide};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::ops::ControlFlow;
use support::span::{Span, WideSpan, bounds};

/// Up to here the primes take microseconds, and the sieve leaves rayon alone.
const TINY_UP_TO: u128 = 50_000;

#[derive(Clone, Debug)]
pub enum Sought {
    Primes,
    Class {
        modulus: u128,
        residue: u128,
    },
    Tuplets(Pattern),
    /// The n for which all of these are prime.
    Solutions(Forms),
}

impl Sought {
    /// All primes, or those of a class.
    pub fn primes(modulus: Option<&Value<'_>>, residue: Option<&Value<'_>>) -> PyResult<Self> {
        let (modulus, residue) = match (modulus, residue) {
            (None, None) => return Ok(Self::Primes),
            (Some(modulus), Some(residue)) => {
                (at_least(1, modulus, "mod")?, at_least(0, residue, "residue")?)
            }
            (Some(_), None) => {
                return Err(PyValueError::new_err("mod needs residue, to say which class"));
            }
            (None, Some(_)) => return Err(PyValueError::new_err("residue needs mod")),
        };
        if residue >= modulus {
            return Err(Refusal::from(FormsError::ResidueTooLarge(residue, modulus)).into());
        }
        Ok(Self::Class { modulus, residue })
    }

    /// The solutions of `forms`, which are pairs (a, b), in `range`.
    pub fn solutions(forms: &Value<'_>, range: arguments::Range) -> PyResult<Self> {
        if range.starts_below_zero {
            return Err(PyValueError::new_err("start must be at least 0 in a search for forms"));
        }
        let form = |pair: &Value<'_>| {
            let [a, b] = &items(pair, 2, "a form (a, b)")?[..] else {
                return Err(PyValueError::new_err("a form a*n + b is a pair (a, b)"));
            };
            let (a, b) = (at_least(1, a, "a form's a")?, arguments::integer(b, "a form's b")?);
            let size = at_least(0, &b.abs()?, "the size of a form's b")?;
            Ok(if b.lt(0)? { Form::minus(a, size) } else { Form::plus(a, size) })
        };
        let forms: Vec<Form> =
            items(forms, Forms::MOST, "forms")?.iter().map(form).collect::<PyResult<_>>()?;
        Ok(Self::Solutions(Forms::new(forms).map_err(Refusal::from)?))
    }
}

/// The pattern with `k` members, or with the offsets in `pattern`; twins if neither is given.
pub fn tuplet_pattern(k: Option<&Value<'_>>, pattern: Option<&Value<'_>>) -> PyResult<Pattern> {
    let pattern = match (k, pattern) {
        (None, None) => Pattern::tuplet(2),
        (Some(k), None) => Pattern::tuplet(at_least(2, k, "k")?),
        (None, Some(pattern)) => {
            let offsets = items(pattern, Forms::MOST, "pattern")?;
            let offsets = offsets.iter().map(|offset| at_least(0, offset, "an offset"));
            Pattern::new(&offsets.collect::<PyResult<Vec<u64>>>()?)
        }
        (Some(_), Some(_)) => return Err(PyValueError::new_err("give k or pattern, not both")),
    };
    Ok(pattern.map_err(Refusal::from)?)
}

#[derive(Clone, Debug)]
pub struct Question {
    pub sought: Sought,
    pub span: Option<WideSpan>,
    /// Whether primes above 2^64 are proved, and not only probable.
    pub prove: bool,
}

impl Question {
    /// Whether the answer takes less time than handing the work to another thread.
    pub fn is_tiny(&self) -> bool {
        matches!(self.sought, Sought::Primes) && self.highest() <= TINY_UP_TO
    }

    fn highest(&self) -> u128 {
        self.span.map_or(0, |span| span.high)
    }

    /// The span, if all of it is below 2^64.
    fn narrow(&self) -> Option<Span> {
        self.span.filter(|span| span.wide_part().is_none())?.narrow_part()
    }

    /// The results in `span` by the sieve of linear forms, which answers every question.
    pub fn search_in(&self, span: Option<WideSpan>) -> Result<Search<u128>, FormsError> {
        let search = match self.sought {
            Sought::Primes => wide::primes(bounds(span)),
            Sought::Class { modulus, residue } => {
                wide::primes_in_class(bounds(span), modulus, residue)?
            }
            Sought::Tuplets(ref pattern) => wide::tuplet_starts(bounds(span), pattern)?,
            Sought::Solutions(ref forms) => wide::search(bounds(span), forms)?,
        };
        Ok(search.proved_if(self.prove))
    }

    pub fn count(&self, progress: &Progress) -> Result<u64, Refusal> {
        Ok(match (&self.sought, self.narrow()) {
            (Sought::Primes, _) if !self.prove => wide::count_with(bounds(self.span), progress)?,
            (Sought::Primes, _) => {
                wide::check_reach(self.span)?;
                let below = self.span.and_then(WideSpan::narrow_part).map(WideSpan::from);
                let above = self.search_in(self.span.and_then(WideSpan::wide_part))?;
                wide::count_with(bounds(below), progress)? + above.count_with(progress)?
            }
            (Sought::Tuplets(pattern), Some(span)) => {
                ::oddprimes::count_tuplets_with(span, pattern, progress)?
            }
            _ => self.search_in(self.span)?.count_with(progress)?,
        })
    }

    /// The results, ascending. For tuplets, they are the members of each in turn.
    pub fn list(&self, progress: &Progress) -> Result<Numbers, Refusal> {
        let mut numbers = Numbers::up_to(self.highest());
        let flow = match (&self.sought, self.narrow()) {
            _ if self.span.is_none() => ControlFlow::Continue(()),
            (Sought::Primes, Some(span)) => {
                return Ok(Numbers::Narrow(::oddprimes::collect_primes_with(span, progress)??));
            }
            (Sought::Tuplets(pattern), Some(span)) => {
                ::oddprimes::for_each_tuplet_with(span, pattern, progress, |tuplet| {
                    numbers.extend(tuplet.members().map(u128::from))
                })?
            }
            (Sought::Tuplets(pattern), None) => {
                let mut add = |&first: &u128| {
                    numbers.extend(
                        pattern.shape_at(first).iter().map(|&offset| first + u128::from(offset)),
                    )
                };
                self.search_in(self.span)?
                    .for_each_slice_with(progress, |firsts| firsts.iter().try_for_each(&mut add))?
            }
            _ => {
                support::memory::ensure((self.fewest_primes() * size_of::<u64>() as f64) as u64)?;
                self.search_in(self.span)?
                    .for_each_slice_with(progress, |found| numbers.extend(found.iter().copied()))?
            }
        };
        numbers.unless_broken(flow)
    }

    /// A low estimate of the primes sought, so that a hopeless list is refused before it is begun.
    fn fewest_primes(&self) -> f64 {
        let width = self.span.map_or(0, WideSpan::width) as f64;
        let all = width / (self.highest().max(3) as f64).ln();
        match self.sought {
            Sought::Primes => all,
            Sought::Class { modulus, residue } if are_coprime(modulus, residue) => {
                all / modulus as f64
            }
            _ => 0.0,
        }
    }
}

fn are_coprime(a: u128, b: u128) -> bool {
    if b == 0 { a == 1 } else { are_coprime(b, a % b) }
}
