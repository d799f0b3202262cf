//! What `count`, `list` and `search` are asked, and which engine takes which part of the range.

use crate::args::{Filter, Part, Search};
use anyhow::{Context, Result, bail, ensure};
use oddprimes::{Algorithm, Forms, Pattern, Progress, choice, wide};
use support::span::{Span, WideSpan, bounds};

/// A checked question. The results below 2^64 come first, and then those of `rest`.
#[derive(Debug)]
pub struct Question {
    /// The numbers of the shard; for a search, its n.
    pub span: Option<WideSpan>,
    /// The results are tuplets of this, or single numbers.
    pub pattern: Option<Pattern>,
    pub algorithm: Algorithm,
    /// Where the `algorithm` finds the primes, or the wheel the tuplets.
    pub narrow: Option<Span>,
    /// What the `forms` crate finds.
    pub rest: Option<oddprimes::Search<u128>>,
    /// Whether every prime of the range is wanted.
    pub is_plain: bool,
}

impl Question {
    /// The primes of `whole` that pass the `filter`, to be `listed` or counted.
    pub fn of_primes(whole: WideSpan, filter: &Filter, part: &Part, listed: bool) -> Result<Self> {
        let (algorithm, mut span) = (filter.algorithm, part.of(whole));
        let pattern = filter.tuplet.clone().or(filter.pattern.clone());
        if !filter.on_the_wheel() {
            let advice = "leave out -a, or use -a wheel";
            ensure!(pattern.is_none(), "the algorithm {algorithm} finds no tuplets: {advice}");
            ensure!(
                filter.modulus.is_none(),
                "the algorithm {algorithm} finds no classes: {advice}"
            );
            ensure!(
                whole.wide_part().is_none(),
                "the algorithm {algorithm} ends at 2^64-1: {advice}"
            );
        }
        let class = filter.modulus.zip(filter.residue);
        // These two classes hold all primes, or all but 2.
        let is_plain = pattern.is_none() && matches!(class, None | Some((1, 0) | (2, 1)));
        if class == Some((2, 1)) {
            span = span.and_then(|span| span.above(2));
        }
        let (narrow, rest) = match (&pattern, class) {
            // A tuplet belongs to the shard of its first member.
            (Some(pattern), _) => {
                let reaching = |span: WideSpan| {
                    span.high.saturating_add(pattern.reach().into()).min(whole.high)
                };
                let span = span.map(|span| WideSpan { high: reaching(span), ..span });
                split_tuplets(span, pattern, algorithm, listed)?
            }
            (None, Some((modulus, residue))) if !is_plain => {
                (None, Some(wide::primes_in_class(bounds(span), modulus, residue)?))
            }
            _ => (
                span.and_then(WideSpan::narrow_part),
                span.and_then(WideSpan::wide_part).map(wide::primes),
            ),
        };
        let rest = rest.map(|rest| rest.proved_if(part.prove));
        Ok(Self { span, pattern, algorithm, narrow, rest, is_plain })
    }

    /// The n of `whole` that `search` is after. If `is_open`, they end where a value would
    /// overflow.
    pub fn of_forms(whole: WideSpan, is_open: bool, search: &Search) -> Result<Self> {
        let (forms, span) = (Forms::new(search.forms.iter().copied())?, search.part.of(whole));
        let overflows = |n: u128| wide::search(n..=n, &forms).is_err();
        let rest = if is_open && overflows(whole.high) {
            wide::search(whole.low.., &forms)?
        } else {
            // Every shard refuses what the whole job would.
            wide::search(whole, &forms).and_then(|_| wide::search(bounds(span), &forms))?
        };
        let rest = Some(rest.proved_if(search.part.prove));
        Ok(Self {
            span,
            pattern: None,
            algorithm: Algorithm::Auto,
            narrow: None,
            rest,
            is_plain: false,
        })
    }

    /// How many results there are.
    pub fn count(&self, progress: &Progress) -> Result<u64> {
        let algorithm = self.algorithm;
        let narrow = match (self.narrow, &self.pattern) {
            (None, _) => 0,
            (Some(span), Some(pattern)) => {
                oddprimes::wheel::count_tuplets_with(span, pattern, progress)?
            }
            (Some(span), None) => algorithm
                .count_with(span, progress)
                .with_context(|| format!("{algorithm} up to {}", span.high))?,
        };
        Ok(narrow + self.rest.as_ref().map_or(Ok(0), |rest| rest.count_with(progress))?)
    }
}

/// The tuplets inside `span`: where the wheel finds them, and the search for the others.
fn split_tuplets(
    span: Option<WideSpan>,
    pattern: &Pattern,
    algorithm: Algorithm,
    listed: bool,
) -> Result<(Option<Span>, Option<oddprimes::Search<u128>>)> {
    let suits_the_wheel = |&narrow: &Span| {
        algorithm == Algorithm::Wheel
            || choice::forms_for_tuplets(narrow, pattern, listed).is_none()
    };
    let narrow = span.and_then(WideSpan::narrow_part).filter(suits_the_wheel);
    let rest = match (span, narrow) {
        (Some(span), Some(_)) => {
            span.wide_part().and(span.above((u64::MAX - pattern.reach()).into()))
        }
        _ => span,
    };
    match rest.map(|rest| wide::tuplet_starts(rest, pattern)).transpose() {
        Ok(rest) => Ok((narrow, rest)),
        Err(error) => bail!("above 2^64, {error}"),
    }
}
