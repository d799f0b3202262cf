//! From a range of any size to searches of the sieve of forms.
//!
//! With n = N + m, a form a·n + b is a·m + (a·N + b). So the sieve searches for m, which is a `u128`, and
//! only the offsets are large. A new search starts wherever the values of some form pass 2^128, since
//! that form is tested by other code from there on.

use crate::{error::Error, question::Query};
use big::{BigInt, BigUint, Form, GoOn, Natural, TooLarge};
use forms::BigForm;
use num_integer::Integer;
use primality::Tests;
use std::sync::Arc;
use support::{Cancelled, span::WideSpan};

/// The form a·n + b, with a above 0.
#[derive(Clone, Debug)]
pub(crate) struct Linear {
    a: BigInt,
    b: BigInt,
}

impl Linear {
    fn of(form: &Form) -> Self {
        Self { a: signed(form.multiplier()), b: signed(form.added()) - signed(form.subtracted()) }
    }

    fn plus(offset: u64) -> Self {
        Self { a: 1.into(), b: offset.into() }
    }

    /// The value at `n`, which must not be negative.
    pub fn at(&self, n: u128) -> BigUint {
        (&self.a * n + &self.b).into_parts().1
    }

    /// The same form of m, for n = `start` + m.
    fn starting_at(&self, start: &BigInt) -> Self {
        Self { a: self.a.clone(), b: &self.a * start + &self.b }
    }

    /// The least n whose value is at least `least`.
    fn first_reaching(&self, least: &BigInt) -> BigInt {
        Integer::div_ceil(&(least - &self.b), &self.a)
    }

    /// The greatest n whose value is at most `most`.
    fn last_within(&self, most: &BigInt) -> BigInt {
        Integer::div_floor(&(most - &self.b), &self.a)
    }
}

fn signed(n: &Natural) -> BigInt {
    n.big().into_owned().into()
}

/// A form whose values are large, as the sieve takes it.
#[derive(Debug)]
struct Large {
    form: Linear,
    multiplier: Vec<u64>,
}

impl BigForm for Large {
    fn multiplier(&self) -> &[u64] {
        &self.multiplier
    }

    fn value(&self, n: u128) -> Vec<u64> {
        self.form.at(n).to_u64_digits()
    }

    fn has_common_factor(&self) -> bool {
        (&self.form.b % &self.form.a).gcd(&self.form.a).bits() > 1
    }

    fn log(&self, n: u128) -> f64 {
        let with_n = self.form.a.bits() + u64::from(n.checked_ilog2().unwrap_or(0));
        self.form.b.bits().max(with_n) as f64 * std::f64::consts::LN_2
    }

    fn test_cycles(&self, log: f64) -> f64 {
        ::big::test_cycles((log / std::f64::consts::LN_2).round() as u64)
    }

    fn passes(&self, ns: &[u128], tests: Tests, go_on: GoOn<'_>) -> Result<Vec<bool>, Cancelled> {
        /// The values that are held at once.
        const PART: usize = 1 << 10;
        let mut verdicts = Vec::with_capacity(ns.len());
        for ns in ns.chunks(PART) {
            let values: Vec<BigUint> = ns.iter().map(|&n| self.form.at(n)).collect();
            verdicts.extend(::big::passes_sieved(&values, tests, go_on)?);
        }
        Ok(verdicts)
    }
}

/// A search for m, with what each m stands for.
pub(crate) struct Search {
    pub search: forms::Search<u128>,
    /// The key of the result for m.
    pub key: Linear,
    /// How many m are searched; `u128::MAX` if the range is longer, and was cut where no search gets to.
    pub width: u128,
}

impl Query {
    /// The searches for the large results, in their order. For gaps they are those for the primes.
    pub(crate) fn large_searches(&self) -> Result<Vec<Search>, Error> {
        let Some((large, part)) = self.large.as_ref().zip(self.large_part()) else {
            return Ok(Vec::new());
        };
        let [own_low, own_high, high] = part.map(BigInt::from);
        let (systems, key, reach) = match (&large.class, self.pattern()) {
            (Some(form), _) => (vec![vec![Linear::of(form)]], Linear::of(form), 0),
            (_, Some(pattern)) => {
                let forms = |shape: &[u64]| shape.iter().copied().map(Linear::plus).collect();
                (pattern.shapes().map(forms).collect(), Linear::plus(0), pattern.reach())
            }
            _ if large.forms.is_empty() => (vec![vec![Linear::plus(0)]], Linear::plus(0), 0),
            _ => (vec![large.forms.iter().map(Linear::of).collect()], Linear::plus(0), 0),
        };
        let forms = &systems[0];
        // That is the limit on numbers, or a shorter number that no value passes either.
        let form_bits = forms.iter().map(|form| form.a.bits().max(form.b.bits())).fold(0, u64::max);
        let limit = super::largest_of((high.bits() + form_bits + 1) as u32).into();
        let top = forms.iter().map(|form| form.last_within(&limit)).min().expect("there is a form");
        if !large.forms.is_empty()
            && top < if self.is_open { signed(&large.low) } else { high.clone() }
        {
            return Err(TooLarge.into());
        }
        let from_two = forms.iter().map(|form| form.first_reaching(&2.into()));
        let first = from_two.fold(key.first_reaching(&own_low), BigInt::max);
        let last = key.last_within(&own_high.min(high - reach)).min(top);

        // The members of a tuplet all count as large once the last one is, so that its shapes are alike.
        let large_from = |form: &Linear| {
            let judged = if reach > 0 { &forms[forms.len() - 1] } else { form };
            judged.first_reaching(&(BigInt::from(u128::MAX) + 1))
        };
        let mut starts: Vec<BigInt> = forms.iter().map(large_from).filter(|n| *n > first).collect();
        starts.push(first);
        starts.retain(|start| *start <= last);
        starts.sort_unstable();
        starts.dedup();
        let ends = starts.iter().skip(1).map(|next| next - 1).chain([last]);
        let search = |(start, end): (&BigInt, BigInt)| {
            let high = u128::try_from(&end - start).unwrap_or(u128::MAX);
            let start = if self.descending { end - high } else { start.clone() };
            let system =
                |forms: &Vec<Linear>| split(forms, &start, |form| large_from(form) <= start);
            let search =
                forms::Search::of_any_size(systems.iter().map(system), WideSpan { low: 0, high });
            Search { search, key: key.starting_at(&start), width: high.saturating_add(1) }
        };
        let mut searches: Vec<Search> = starts.iter().zip(ends).map(search).collect();
        if self.descending {
            searches.reverse();
        }
        Ok(searches)
    }
}

/// The `forms` from `start` on: those whose values fit in a `u128`, and those that are large.
fn split(
    forms: &[Linear],
    start: &BigInt,
    is_large: impl Fn(&Linear) -> bool,
) -> (Vec<forms::Form>, Vec<Arc<dyn BigForm>>) {
    let (mut short, mut large) = (Vec::new(), Vec::<Arc<dyn BigForm>>::new());
    for (is_large, form) in forms.iter().map(|form| (is_large(form), form.starting_at(start))) {
        if is_large {
            large.push(Arc::new(Large { multiplier: form.a.to_u64_digits().1, form }));
        } else {
            // A form with a larger multiplier is large from the next n on, so any multiplier serves.
            let offset = form.b.try_into().expect("the value is from 2 to 2^128 − 1");
            short.push(forms::Form::plus(form.a.try_into().unwrap_or(1), offset));
        }
    }
    (short, large)
}
