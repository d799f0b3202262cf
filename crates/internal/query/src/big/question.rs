//! What is asked about a range of any size, and whether an ordinary query can answer it.

use crate::leg::{Engine, Leg};
use crate::question::{self as ordinary, Need};
use crate::{algorithm::Algorithm, error::Error};
use ::big::{Form, Natural};
use forms::{Forms, FormsError};
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;
use support::{Shard, span::WideSpan};
use wheel::Pattern;

/// A question about the primes of a range of [`Natural`]s. It has the constructors and options of the
/// [`Query`](crate::Query) for `u128`, with the same meaning.
///
/// Primes above 2^64 are probable ones. A range without an end goes on to the largest number.
///
/// ```
/// # use query::{Error, Pattern, Progress};
/// # use query::big::Query;
/// # use ::big::Natural;
/// let start = Natural::power(2, 200)?;
/// let twins = Query::tuplets(start.clone().., &Pattern::tuplet(2)?).first(1).list(&Progress::new())?;
/// assert!(twins.numbers()[0] > start && twins.numbers()[0].checked_add(2).as_ref() == twins.numbers().last());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a query does nothing until it is asked for an answer"]
pub struct Query {
    pub(super) sought: Sought,
    /// The range's first number, and its last if it has an end; `None` if it is empty.
    pub(super) ends: Option<(Natural, Option<Natural>)>,
    /// Whether the range was given without an end.
    pub(super) is_open: bool,
    pub(super) first: Option<u64>,
    pub(super) shard: Option<Shard>,
    pub(super) descending: bool,
    pub(super) proved: bool,
    pub(super) algorithm: Algorithm,
}

/// The kind of result that a query is after.
#[derive(Clone, Debug)]
pub(super) enum Sought {
    Primes,
    /// The primes that are values of this form.
    Class(Form),
    Tuplets(Pattern),
    Solutions(Vec<Form>),
    /// The gaps of at least this size, or else the records.
    #[cfg(feature = "survey")]
    Gaps(Option<u64>),
}

impl Query {
    #[inline]
    fn new(sought: Sought, range: impl RangeBounds<Natural>) -> Self {
        Self {
            sought,
            is_open: range.end_bound() == Unbounded,
            ends: ends_of(range),
            first: None,
            shard: None,
            descending: false,
            proved: false,
            algorithm: Algorithm::Auto,
        }
    }

    /// The primes in `range`.
    #[inline]
    pub fn primes(range: impl RangeBounds<Natural>) -> Self {
        Self::new(Sought::Primes, range)
    }

    /// The primes in `range` that are `residue` modulo `modulus`.
    ///
    /// # Errors
    ///
    /// Unless `residue` is below `modulus`.
    pub fn class(
        range: impl RangeBounds<Natural>,
        modulus: &Natural,
        residue: &Natural,
    ) -> Result<Self, Error> {
        match modulus.to_u128().zip(residue.to_u128()) {
            Some((modulus, residue)) => drop(crate::Query::class(.., modulus, residue)?),
            None if residue >= modulus => return Err(Error::NoClass),
            None => {}
        }
        Ok(Self::new(Sought::Class(Form::plus(modulus.clone(), residue.clone())), range))
    }

    /// The tuplets of `pattern` that have every member in `range`.
    pub fn tuplets(range: impl RangeBounds<Natural>, pattern: &Pattern) -> Self {
        Self::new(Sought::Tuplets(pattern.clone()), range)
    }

    /// The tuplets with these `offsets` that have every member in `range`.
    ///
    /// # Errors
    ///
    /// Unless there are at least two offsets, and they ascend from 0.
    pub fn offsets(range: impl RangeBounds<Natural>, offsets: &[u64]) -> Result<Self, Error> {
        Ok(Self::new(Sought::Tuplets(ordinary::pattern_of(offsets)?), range))
    }

    /// The n in `range` for which each of the `forms` is prime. A repeated form counts once.
    ///
    /// # Errors
    ///
    /// If there are no forms or more than [`Forms::MOST`], or a multiplier is 0.
    pub fn solutions(range: impl RangeBounds<Natural>, forms: &[Form]) -> Result<Self, Error> {
        let mut forms = forms.to_vec();
        forms.sort_unstable();
        forms.dedup();
        match forms.first() {
            None => Err(FormsError::NoForms.into()),
            Some(least) if least.multiplier().bits() == 0 => Err(FormsError::ZeroMultiplier.into()),
            Some(_) if forms.len() > Forms::MOST => Err(FormsError::TooManyForms.into()),
            Some(_) => Ok(Self::new(Sought::Solutions(forms), range)),
        }
    }

    /// The gaps of `at_least` that size between consecutive primes of `range`.
    #[cfg(feature = "survey")]
    pub fn gaps(range: impl RangeBounds<Natural>, at_least: u64) -> Self {
        Self::new(Sought::Gaps(Some(at_least)), range)
    }

    /// The gaps between consecutive primes of `range` that are larger than all before them.
    #[cfg(feature = "survey")]
    pub fn record_gaps(range: impl RangeBounds<Natural>) -> Self {
        Self::new(Sought::Gaps(None), range)
    }

    /// Narrows the query's range to the part of it that is in `range`.
    pub fn within(self, range: impl RangeBounds<Natural>) -> Self {
        let ends = self.ends.zip(ends_of(range)).and_then(|(one, other)| {
            let high = one.1.into_iter().chain(other.1).min();
            ends_of((Included(one.0.max(other.0)), high.map_or(Unbounded, Included)))
        });
        Self { ends, ..self }
    }

    /// Keeps only the first `most` results.
    pub fn first(self, most: u64) -> Self {
        Self { first: Some(most), ..self }
    }

    /// Whether the results come from the top of the range down. Gaps go only upwards.
    pub fn descending(self, descending: bool) -> Self {
        Self { descending, ..self }
    }

    /// Keeps only the part `index` of `count` equal parts of the range, counted from 0.
    ///
    /// # Errors
    ///
    /// Unless `index` is below `count`.
    pub fn shard(self, index: u32, count: u32) -> Result<Self, Error> {
        Ok(Self { shard: Some(Shard::new(index, count)?), ..self })
    }

    /// Whether every prime is proved. Proofs end at 2^128, and so a range without an end then does too.
    /// Any other query that passes 2^128 is then refused.
    pub fn proved(self, proved: bool) -> Self {
        Self { proved, ..self }
    }

    /// Finds the primes below 2^64 with this `algorithm`, and not with the fastest.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// How many numbers each result has in its row.
    pub fn columns(&self) -> usize {
        match &self.sought {
            Sought::Primes | Sought::Class(_) | Sought::Solutions(_) => 1,
            Sought::Tuplets(pattern) => pattern.member_count(),
            #[cfg(feature = "survey")]
            Sought::Gaps(_) => 3,
        }
    }

    /// About what the answer of that kind would take; `None` if it passes 2^128.
    ///
    /// # Errors
    ///
    /// As for the [`estimate`](crate::Query::estimate) of the query for `u128`.
    #[inline]
    pub fn estimate(&self, need: Need) -> Result<Option<crate::Estimate>, Error> {
        self.narrowed(need).map(|query| query.estimate(need)).transpose()
    }

    /// The same question for `u128`, if the answer of that kind lies below 2^128. The answers of this
    /// query ask that one by themselves, but it has more of them, and gives its rows as machine words.
    #[inline]
    pub fn narrowed(&self, need: Need) -> Option<crate::Query> {
        /// No search gets through this many candidates.
        const ENDLESS: u128 = 1 << 90;
        let (low, high) = match &self.ends {
            Some((low, high)) => (low.to_u128()?, high.as_ref().and_then(Natural::to_u128)),
            None => (1, Some(0)),
        };
        let end = high.filter(|_| !self.is_open).map_or(Unbounded, Included);
        let Self { is_open, first, shard, descending, proved, algorithm, .. } = *self;
        let query =
            self.sought.narrowed((Included(low), end))?.within(..=high.unwrap_or(u128::MAX));
        let query = crate::Query { is_open, first, shard, descending, proved, algorithm, ..query };
        if high.is_some_and(|high| query.span == WideSpan::of(low..=high)) {
            return Some(query);
        }
        let step =
            if let Sought::Class(form) = &self.sought { form.multiplier().to_u128()? } else { 1 };
        let is_read_upwards =
            matches!(need, Need::List | Need::Stream | Need::Nth(_)) || first.is_some();
        let ends_before = |span: WideSpan| {
            // The chance that a range holds less than a quarter of some hundred expected results is nil.
            let holds = |first: u64| {
                let leg = Leg { span, engine: Engine::Forms };
                !query.seeks_gaps() && leg.expected_results(&query) > 4.0 * first as f64 + 200.0
            };
            span.width() / step > ENDLESS || first.is_some_and(holds)
        };
        let never_gets_there = is_read_upwards
            && (shard, descending) == (None, false)
            && (is_open || !proved)
            && query.span.is_some_and(ends_before);
        (never_gets_there || is_open && (proved || query.limit() < u128::MAX)).then_some(query)
    }
}

impl Sought {
    /// The query for `range`, unless a number of the question or a value in the range is too large.
    #[inline]
    fn narrowed(&self, range: (Bound<u128>, Bound<u128>)) -> Option<crate::Query> {
        let narrowed = |form: &Form| {
            let multiplier = form.multiplier().to_u128()?;
            Some(match form.subtracted().to_u128()? {
                0 => forms::Form::plus(multiplier, form.added().to_u128()?),
                subtracted => forms::Form::minus(multiplier, subtracted),
            })
        };
        Some(match self {
            Self::Primes => crate::Query::primes(range),
            Self::Class(form) => {
                let form = narrowed(form)?;
                crate::Query::class(range, form.multiplier(), form.added()).ok()?
            }
            Self::Tuplets(pattern) => crate::Query::tuplets(range, pattern),
            Self::Solutions(forms) => {
                let forms: Vec<forms::Form> = forms.iter().map(narrowed).collect::<Option<_>>()?;
                crate::Query::solutions(range, &Forms::new(forms).ok()?).ok()?
            }
            #[cfg(feature = "survey")]
            &Self::Gaps(Some(least)) => crate::Query::gaps(range, least),
            #[cfg(feature = "survey")]
            Self::Gaps(None) => crate::Query::record_gaps(range),
        })
    }
}

#[inline]
fn ends_of(range: impl RangeBounds<Natural>) -> Option<(Natural, Option<Natural>)> {
    let low = match range.start_bound() {
        Included(n) => n.clone(),
        Excluded(n) => n.checked_add(1)?,
        Unbounded => Natural::default(),
    };
    let high = match range.end_bound() {
        Included(n) => Some(n.clone()),
        Excluded(n) => Some(n.checked_sub(1)?),
        Unbounded => None,
    };
    high.as_ref().is_none_or(|high| low <= *high).then_some((low, high))
}
