//! `list` and `search`.

use super::{sink::Sink, sized};
use crate::args::{List, Listing, Range, Search};
use crate::encode::{self, Format};
use crate::{output::Output, question::Question, work::Work};
use anyhow::{Context, Result, ensure};
use oddprimes::{Algorithm, Forms, Pattern, Progress, wheel};
use std::ops::ControlFlow;
use support::span::{Span, WideSpan};

pub fn primes(list: &List, work: Work) -> Result<()> {
    let members = list.filter.pattern.as_ref().map_or(1, Pattern::member_count);
    let can_pass_2_64 = list.filter.on_the_wheel() && members <= Forms::MOST;
    let extent = Extent::new(&list.range, &list.listing, can_pass_2_64)?;
    ensure!(
        list.filter.modulus.is_none() || list.filter.residue.is_some(),
        "--mod needs --residue, to say which class to list"
    );
    let question = Question::of_primes(extent.span, &list.filter, &list.part, true)?;
    let is_few = list.listing.first.is_some_and(|first| first <= 1_000);
    let small = is_few && question.is_plain && list.filter.on_the_wheel() && !list.part.prove;
    write(&question, &extent, &list.listing, Work { small, ..work })
}

pub fn solutions(search: &Search, work: Work) -> Result<()> {
    let extent = Extent::new(&search.range, &search.listing, true)?;
    let question = Question::of_forms(extent.span, extent.is_open, search)?;
    if !search.count {
        return write(&question, &extent, &search.listing, work);
    }
    let mut out = Output::open(search.listing.output.as_deref())?;
    let work = Work { prints: out.is_stdout(), ..sized(work, question.span) };
    let count = work.run(|watch| question.count(&watch.progress))?;
    out.write(format!("{count}\n").as_bytes())?;
    out.finish()
}

/// The range of a list.
struct Extent {
    span: WideSpan,
    /// Whether no end was given, so that it goes as far as it can.
    is_open: bool,
}

impl Extent {
    fn new(range: &Range, listing: &Listing, can_pass_2_64: bool) -> Result<Self> {
        let (is_text, narrow_end) = (listing.format() == Format::Text, u128::from(u64::MAX));
        let open_from = listing.first.and(range.lone_start());
        let high = if is_text && can_pass_2_64 { u128::MAX } else { narrow_end };
        let span = open_from
            .map_or_else(|| range.span(), |low| Ok(WideSpan { low, high: high.max(low) }))?;
        ensure!(
            is_text || span.high <= narrow_end,
            "the formats u64 and npy hold numbers up to 2^64-1, but the range reaches {}: use text",
            span.high
        );
        Ok(Self { span, is_open: open_from.is_some() })
    }
}

fn write(question: &Question, extent: &Extent, listing: &Listing, work: Work) -> Result<()> {
    let (format, first) = (listing.format(), listing.first);
    let mut out = Output::open(listing.output.as_deref())?;
    ensure!(
        format == Format::Text || !out.is_terminal(),
        "a binary format would garble the terminal: give -o FILE, or redirect the output"
    );
    let small = work.small || sized(work, question.span).small;
    let work = Work { small, prints: out.is_stdout(), bar: !out.is_terminal(), ..work };
    let written = work.run(|watch| {
        let columns = question.pattern.as_ref().map_or(1, Pattern::member_count);
        if format == Format::Npy {
            // The header states the length, and a pipe cannot be rewound to fill it in.
            out.write(&encode::npy_header(rows(question, first, &watch.progress)?, columns))?;
        }
        let most = first.unwrap_or(u64::MAX);
        let mut sink = Sink::new(&mut out, format, columns, most, &watch.progress, extent.is_open)?;
        if let Some(span) = question.narrow.filter(|_| sink.left > 0) {
            match (&question.pattern, question.algorithm) {
                (Some(pattern), _) => sink.one_by_one(span, |add| {
                    wheel::for_each_tuplet(span, pattern, |tuplet| add(&mut tuplet.members()))
                }),
                (None, Algorithm::Auto | Algorithm::Wheel) => sink.sliced(span),
                (None, algorithm) => {
                    let mut primes = primes_by(algorithm, span, first)?;
                    sink.one_by_one(span, |add| {
                        primes.try_for_each(|p| add(&mut std::iter::once(p)))
                    })
                }
            }?;
        }
        if let Some(rest) = question.rest.as_ref().filter(|_| sink.left > 0) {
            sink.searched(rest, question.pattern.as_ref())?;
        }
        Ok(most - sink.left)
    })?;
    if let Some(first) = first.filter(|_| extent.is_open) {
        let WideSpan { low, high } = extent.span;
        let bits = high.ilog2() + 1;
        ensure!(
            written == first,
            "--first asks for {first}, but there are only {written} from {low} until a number passes 2^{bits}-1"
        );
    }
    out.finish()
}

/// How many lines the list will have. It ends below 2^64, and so is one engine's alone.
fn rows(question: &Question, first: Option<u64>, progress: &Progress) -> Result<u64> {
    Ok(match (question.narrow, &question.pattern, first) {
        (Some(span), None, None) => oddprimes::count_with(span, progress)?,
        (_, _, None) => question.count(progress)?,
        (Some(span), None, Some(first)) => {
            oddprimes::count_with(holding(span, first), progress)?.min(first)
        }
        (Some(span), Some(pattern), Some(first)) => {
            (1..=first).zip(wheel::tuplets(span, pattern)).last().map_or(0, |(rows, _)| rows)
        }
        (None, _, Some(first)) => {
            let mut rows = 0;
            let mut add = |results: &[u128]| {
                rows += results.len() as u64;
                if rows < first { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            _ = question
                .rest
                .iter()
                .filter(|_| first > 0)
                .try_for_each(|rest| rest.for_each_slice(&mut add));
            rows.min(first)
        }
    })
}

/// The start of `span`, as far as its `first` primes go.
fn holding(span: Span, first: u64) -> Span {
    let (mut primes, mut left, mut last) = (oddprimes::primes(span), first, span.low);
    // `nth` takes a `usize`, so a 32-bit target may need several steps.
    while left > 0 {
        let step = usize::try_from(left).unwrap_or(usize::MAX);
        let Some(prime) = primes.nth(step - 1) else { return span };
        (left, last) = (left - step as u64, prime);
    }
    Span { high: last, ..span }
}

/// The printed algorithms need to be told where to end.
fn primes_by(
    algorithm: Algorithm,
    span: Span,
    first: Option<u64>,
) -> Result<impl Iterator<Item = u64>> {
    let span = first.map_or(span, |first| holding(span, first));
    algorithm.primes(span).with_context(|| format!("{algorithm} up to {}", span.high))
}
