//! The lines that some numbers get from each command that answers number by number.

use crate::{Status, decimal::push};
use anyhow::{Context, Result};
use oddprimes::big::{self, Part, Verdict};
use oddprimes::{Error, Function};
use std::io::Write;

/// What is printed for some numbers.
#[derive(Debug, Default)]
pub struct Lines {
    pub text: Vec<u8>,
    /// What stands for the lines that could not be made, each with its place in the text.
    pub complaints: Vec<(usize, String)>,
    pub status: Status,
}

impl Lines {
    /// No lines, in the memory of another `text`.
    pub fn over(mut text: Vec<u8>) -> Self {
        text.clear();
        Self { text, ..Self::default() }
    }

    /// Writes a line for each number: the number, and the `rest` for its place. If that fails, the number gets
    /// a complaint instead, and the others go on.
    #[inline(always)]
    fn each(
        &mut self,
        part: &Part<'_>,
        rest: impl Fn(usize, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        for place in 0..part.len() {
            let start = self.text.len();
            push(&mut self.text, b"", part.number(place));
            match rest(place, &mut self.text) {
                Ok(()) => self.text.push(b'\n'),
                Err(error) => {
                    self.text.truncate(start);
                    self.complaints.push((start, complaint(part, place, &error)));
                    self.status = Status::Failure;
                }
            }
        }
        Ok(())
    }

    /// The verdicts. If they are `quiet`, they only set the status.
    pub fn verdicts(&mut self, part: &Part<'_>, quiet: bool) -> Result<()> {
        Ok(part.for_each_verdict(|place, verdict| {
            self.status = if verdict.is_prime() { self.status } else { Status::NotPrime };
            if !quiet {
                push(&mut self.text, b"", part.number(place));
                match verdict {
                    Verdict::NotPrime => self.text.extend_from_slice(b": not prime\n"),
                    Verdict::Prime => self.text.extend_from_slice(b": prime\n"),
                    other => self.text.extend(format!(": {other}\n").bytes()),
                }
            }
        })?)
    }

    pub fn factors(&mut self, part: &Part<'_>, exponents: bool) -> Result<()> {
        self.each(part, |place, text| {
            text.push(b':');
            Ok(part.for_each_factor(
                place,
                #[inline(always)]
                |prime, exponent| {
                    for _ in 0..if exponents { 1 } else { exponent } {
                        push(text, b" ", prime.clone());
                    }
                    if exponents && exponent > 1 {
                        push(text, b"^", u128::from(exponent).into());
                    }
                },
            )?)
        })
    }

    pub fn divisors(&mut self, part: &Part<'_>) -> Result<()> {
        self.each(part, |place, text| {
            let n = part.number(place);
            let divisors = part.divisors(place).context("its divisors")?;
            // A divisor has on average half the bits of its number, a digit has more than three, and a
            // growing text may double.
            support::memory::ensure(divisors.len() as u64 * u64::from(n.bits() / 3 + 4))
                .context("its divisors")?;
            text.push(b':');
            divisors.iter().for_each(|divisor| {
                push(text, b" ", divisor);
            });
            Ok(())
        })
    }

    pub fn primitive_roots(&mut self, part: &Part<'_>) -> Result<()> {
        self.each(part, |place, text| {
            text.extend_from_slice(b": ");
            match big::primitive_root(&part.number(place))? {
                Some(root) => push(text, b"", root),
                None => text.extend_from_slice(b"none"),
            }
            Ok(())
        })
    }

    pub fn values(&mut self, part: &Part<'_>, functions: &[Function]) -> Result<()> {
        self.each(part, |place, text| {
            Ok(part.for_each_value(
                place,
                functions,
                #[inline(always)]
                |value| {
                    text.push(b' ');
                    match value.to::<u128>() {
                        Some(unsigned) => push(text, b"", unsigned.into()),
                        None if value.to() == Some(-1) => text.extend_from_slice(b"-1"),
                        None => _ = write!(text, "{value}"),
                    }
                },
            )?)
        })
    }

    /// The same values as the items of an array, which is of no use if one of them is missing.
    pub fn items(&mut self, part: &Part<'_>, functions: &[Function]) -> Result<()> {
        for place in 0..part.len() {
            let (mut columns, mut too_large) = (functions.iter(), None);
            let shown = || part.number(place).abridged();
            part.for_each_value(
                place,
                functions,
                #[inline(always)]
                |value| match (value.to::<i64>(), columns.next()) {
                    (Some(item), _) => self.text.extend(item.to_le_bytes()),
                    (None, function) => too_large = function,
                },
            )
            .map_err(|error| anyhow::anyhow!(complaint(part, place, &error.into())))?;
            if let Some(function) = too_large {
                anyhow::bail!("{function} of {} needs text, and not npy", shown());
            }
        }
        Ok(())
    }
}

/// The message for the `error` of the number at `place`.
fn complaint(part: &Part<'_>, place: usize, error: &anyhow::Error) -> String {
    let is_unfinished = matches!(error.downcast_ref(), Some(Error::Unfinished(_)));
    let hint = if is_unfinished { "; --timeout sets the time for a number" } else { "" };
    format!("{}: {error:#}{hint}", part.number(place).abridged())
}
