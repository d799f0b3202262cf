//! Picking out gaps from ascending primes, whichever sieve finds those.

use forms::Search;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use support::{AtomicU64, Cancelled, Progress, simd::Simd, span::Span};

/// Which gaps to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Select {
    /// Each gap that is larger than all before it in the range.
    Records,
    /// Each gap of at least this size.
    AtLeast(u64),
}

/// A gap, as its lower and its upper prime.
pub(crate) type Ends<N> = [N; 2];

/// A walk up through consecutive primes. It may go through several adjoining ranges in turn, and
/// finds the gaps across their ends too.
#[derive(Clone, Debug)]
pub struct Walk {
    pub(crate) select: Select,
    /// The least size that is selected from here on.
    pub(crate) least: u64,
    /// The last prime that was passed.
    pub(crate) previous: Option<u128>,
}

impl Walk {
    /// A walk that has passed no prime yet.
    pub fn new(select: Select) -> Self {
        let least = if let Select::AtLeast(size) = select { size } else { 0 };
        Self { select, least, previous: None }
    }

    /// Goes on to the next prime, and returns the gap before it if that is selected.
    #[inline]
    pub fn step(&mut self, prime: u128) -> Option<Ends<u128>> {
        let lower = self.previous.replace(prime)?;
        self.selects((prime - lower) as u64).then_some([lower, prime])
    }

    #[inline]
    pub(crate) fn selects(&mut self, size: u64) -> bool {
        let is_selected = size >= self.least;
        if is_selected && self.select == Select::Records {
            self.least = size + 1;
        }
        is_selected
    }

    /// Goes through the primes of `span` on the wheel, and calls `visit` with the selected gaps,
    /// some at a time, and with the last prime that was passed.
    pub(crate) fn sieve<B>(
        &mut self,
        span: Span,
        progress: &Progress,
        mut visit: impl FnMut(&[Ends<u64>], u128) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Cancelled> {
        // The pool picks out gaps by a copy of the least size. Only gaps that are already delivered
        // raise it, so a thread that reads it late keeps too many gaps and never too few.
        let least = AtomicU64::new(self.least);
        let find =
            |primes: &[u64], found: &mut _| find_at_least(primes, least.load(Relaxed), found);
        wheel::map_slices_with(
            Some(span),
            None,
            progress,
            find,
            |primes, found: &mut Vec<Ends<u64>>| {
                if let Some(seam) = self.step(primes[0].into()) {
                    visit(&[seam.map(|prime| prime as u64)], seam[1])?;
                }
                if self.select == Select::Records {
                    found.retain(|&[lower, upper]| self.selects(upper - lower));
                    least.store(self.least, Relaxed);
                }
                self.previous = Some(primes[primes.len() - 1].into());
                visit(found, primes[primes.len() - 1].into())
            },
        )
    }

    /// As [`sieve`](Self::sieve), through the results of a search for `primes`.
    pub(crate) fn search<B>(
        &mut self,
        primes: &Search<u128>,
        progress: &Progress,
        mut visit: impl FnMut(&[Ends<u128>], u128) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Cancelled> {
        let mut found = Vec::new();
        primes.for_each_slice_with(progress, |primes| {
            found.clear();
            found.extend(primes.iter().filter_map(|&prime| self.step(prime)));
            visit(&found, primes[primes.len() - 1])
        })
    }
}

/// Replaces `found` with the gaps between `primes` that have at `least` that size.
fn find_at_least(primes: &[u64], least: u64, found: &mut Vec<Ends<u64>>) {
    /// How many gaps are ruled out together, without a branch.
    const RUN: usize = 128;
    found.clear();
    // Gaps are far below 2^62, so the sign of a difference compares them.
    let least = least.min(1 << 62);
    Simd::best().run(
        #[inline(always)]
        || {
            for (lowers, uppers) in primes.chunks(RUN).zip(primes[1..].chunks(RUN)) {
                let pairs = lowers.iter().zip(uppers);
                let excess = |(lower, upper): (&u64, &u64)| (upper - lower).wrapping_sub(least);
                if pairs.clone().map(excess).fold(u64::MAX, |signs, next| signs & next) >> 63 == 0 {
                    let large = pairs.filter(|&(lower, upper)| upper - lower >= least);
                    found.extend(large.map(|(&lower, &upper)| [lower, upper]));
                }
            }
        },
    );
}
