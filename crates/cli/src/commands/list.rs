//! `list`, `search` and `gaps`: a row for each result.

use crate::args::{List, Listing, Part, Range, Search};
use crate::encode::{self, Encoded, Format};
use crate::output::Output;
use crate::work::{Watch, Work};
use anyhow::{Result, ensure};
use oddprimes::big::{Natural, Query};
use oddprimes::{Algorithm, Need};
use std::ops::{Bound, ControlFlow};
use std::path::Path;

pub fn primes(list: &List, work: Work) -> Result<()> {
    let (filter, extent) = (&list.filter, Extent::new(&list.range, &list.listing)?);
    ensure!(
        filter.modulus.is_none() || filter.residue.is_some(),
        "--mod needs --residue, to say which class to list"
    );
    let query = list.part.of(filter.query(extent.bounds())?)?;
    write(query, &extent, &list.listing, work)
        .map_err(|error| filter.explain(error, extent.bounds()))
}

pub fn solutions(search: &Search, work: Work) -> Result<()> {
    let extent = Extent::new(&search.range, &search.listing)?;
    let query = search.part.of(Query::solutions(extent.bounds(), &search.forms)?)?;
    if !search.count {
        return write(query, &extent, &search.listing, work);
    }
    let mut out = Output::open(search.listing.output.as_deref())?;
    let work = Work { prints: out.is_stdout(), ..work.sized_for(&query, Need::Count)? };
    let count = work.run(|watch| Ok(query.count(watch.progress)?))?;
    out.write(format!("{count}\n").as_bytes())?;
    out.finish()
}

pub fn gaps(
    range: &Range,
    min: Option<u64>,
    output: Option<&Path>,
    part: &Part,
    work: Work,
) -> Result<()> {
    let range = range.closed()?;
    ensure!(
        Format::for_output(output) == Format::Text,
        "gaps are written as text, so the file's name must not end in .npy"
    );
    let query = match min {
        Some(min) => Query::gaps(range, min),
        None => Query::record_gaps(range),
    };
    let (query, mut out) = (part.of(query)?, Output::open(output)?);
    let work = Work { prints: out.is_stdout(), ..work.sized_for(&query, Need::Stream)? };
    work.run(|watch| write_rows(&query, Format::Text, &mut out, watch))?;
    out.finish()
}

/// The range of a list. With `--first`, it may have no end.
struct Extent {
    start: Natural,
    stop: Option<Natural>,
}

impl Extent {
    fn new(range: &Range, listing: &Listing) -> Result<Self> {
        let extent = match listing.first.filter(|_| !listing.reverse).and(range.lone_start()) {
            Some(start) => Self { start, stop: None },
            None => {
                let (start, stop) = range.closed()?.into_inner();
                Self { start, stop: Some(stop) }
            }
        };
        let reached = extent.stop.as_ref().unwrap_or(&extent.start);
        ensure!(
            listing.format() == Format::Text || reached.bits() <= u64::BITS,
            "the formats u64 and npy hold numbers up to 2^64-1, but the range reaches {}: use text",
            reached.abridged()
        );
        Ok(extent)
    }

    fn bounds(&self) -> (Bound<&Natural>, Bound<&Natural>) {
        (Bound::Included(&self.start), self.stop.as_ref().map_or(Bound::Unbounded, Bound::Included))
    }
}

/// Writes the results of `query` as the `listing` says.
fn write(query: Query, extent: &Extent, listing: &Listing, work: Work) -> Result<()> {
    let format = listing.format();
    let last_word = Natural::from(u128::from(u64::MAX));
    let query = if format == Format::Text { query } else { query.within(..=last_word) };
    let query = listing.first.into_iter().fold(query, Query::first).descending(listing.reverse);
    let work = work.sized_for(&query, Need::Stream)?;
    let mut out = Output::open(listing.output.as_deref())?;
    ensure!(
        format == Format::Text || !out.is_terminal(),
        "a binary format would garble the terminal: give -o FILE, or redirect the output"
    );
    if let Some(ending) = listing.misleading_ending() {
        crate::note(format_args!("the file's name ends in .{ending}, but it gets plain text"));
    }
    let written = Work { prints: out.is_stdout(), ..work }.run(|watch| {
        if format == Format::Npy {
            // The header states the length, and a pipe cannot be rewound to fill it in.
            let count = |query: Query| query.algorithm(Algorithm::Auto).count(watch.progress);
            let (rows, last_signed) = (count(query.clone())?, Natural::from(i64::MAX as u128));
            let is_signed = match &extent.stop {
                Some(stop) => *stop <= last_signed,
                None => count(query.clone().within(..=last_signed))? == rows,
            };
            out.write(&encode::npy_header(rows.try_into()?, query.columns(), is_signed))?;
        }
        write_rows(&query, format, &mut out, watch)
    })?;
    if let (Some(first), Extent { start, stop: None }) = (listing.first, extent) {
        let bits = if format == Format::Text { query.limit_bits() } else { u64::BITS };
        ensure!(
            written == first,
            "--first asks for {first}, but there are only {written} from {} until a number passes 2^{bits}-1",
            start.abridged()
        );
    }
    out.finish()
}

/// Encodes the results on every thread, and writes each as soon as its turn comes. Returns how many
/// there were.
fn write_rows(query: &Query, format: Format, out: &mut Output, watch: &Watch) -> Result<u64> {
    let mut written = 0;
    let flow = query.map_slices(
        watch.progress,
        |rows, encoded: &mut Encoded| encoded.set(format, rows),
        |rows, encoded| {
            written += rows.len() as u64;
            let outcome = watch.print(out, |out| out.write(encoded.bytes()));
            outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        },
    )?;
    flow.break_value().map_or(Ok(written), Err)
}
