//! Sieving and ordering on all threads, and delivering on one.

use super::number::{Number, order};
use crate::job::{ALL_UNITS, Job, Slabs};
use crate::{form::Form, sieve::Found, tuning::pieces_per_wave};
use std::ops::ControlFlow;
use strand::planning::Host;
use support::{Cancelled, Progress, threads};

/// Each piece's results, and what was made of them.
type Wave<N, T> = Vec<(Vec<N>, T)>;

/// Runs `map` on the pool and then `visit` on this thread, on each piece of `job` that has
/// solutions. Both get the values of `result` at those solutions.
pub(super) fn deliver<N: Number, T: Default + Send, B>(
    job: &Job,
    result: Form,
    progress: &Progress,
    map: impl Fn(&[N], &mut T) + Sync,
    mut visit: impl FnMut(&[N], &mut T) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    support::begin(progress, ALL_UNITS)?;
    let (mut slabs, mut held) = (Slabs::new(job, true), None::<(Found, Host)>);
    let make = |wave: &mut Wave<N, T>, stop: &Progress| {
        support::advance(stop, 0).ok()?;
        // A slab that is used up is dropped before the next is sieved.
        held.take_if(|(found, _)| found.pieces.is_empty());
        if held.is_none() {
            held = slabs.list_next(false, progress, stop).ok()?;
        }
        let (found, host) = held.as_mut()?;
        let (spread, most) = (host.threads > 1, pieces_per_wave(host.threads, host.memory));
        wave.resize_with(most.min(found.pieces.len()), Default::default);
        threads::for_each(spread, wave, |place, (results, value)| {
            order(found, found.pieces.start + place as u32, result, results);
            if !results.is_empty() {
                map(results, value);
            }
        });
        found.pieces.start += wave.len() as u32;
        Some(spread)
    };
    let flow = threads::in_waves(make, |wave| {
        wave.iter_mut().filter(|(results, _)| !results.is_empty()).try_for_each(
            |(results, value)| {
                if progress.is_cancelled() {
                    ControlFlow::Break(None)
                } else {
                    visit(results, value).map_break(Some)
                }
            },
        )
    });
    if let ControlFlow::Break(Some(reason)) = flow {
        return Ok(ControlFlow::Break(reason));
    }
    support::advance(progress, 0)?;
    support::finish(progress);
    Ok(ControlFlow::Continue(()))
}
