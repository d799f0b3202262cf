//! The primes that are too many to store. They pass over the whole slab, a batch at a time.

use super::marker::Marker;
use crate::{plan::Plan, spokes::Spokes, system::System, tuning};
use strand::{Buffer, Scratch};
use support::{Cancelled, span::Span, threads};

/// For each spoke, a strand with the marks of the plan's streamed primes; none if it has no such
/// primes. `go_on` is asked after each batch.
pub(super) fn marks(
    system: &System,
    plan: &Plan,
    spokes: &Spokes,
    go_on: impl Fn() -> Result<(), Cancelled>,
) -> Result<Vec<Buffer>, Cancelled> {
    let Some(all) = Span::of(plan.stored + 1..=plan.depth) else { return Ok(Vec::new()) };
    let unmarked = |_| {
        let mut strand = Buffer::default();
        strand.resize(plan.layout.padded_bytes());
        strand
    };
    let mut strands: Vec<Buffer> = (0..spokes.count()).map(unmarked).collect();
    let width = tuning::batch_width(system.len(), plan.host.memory);
    let batches: Vec<Span> = (all.low..=all.high)
        .step_by(width as usize)
        .map(|low| Span { low, ..all }.first(width))
        .collect();
    for wave in batches.chunks(plan.host.threads.min(tuning::MOST_BATCHES)) {
        let mut markers: Vec<Option<Marker>> = wave.iter().map(|_| None).collect();
        threads::for_each(plan.spread(), &mut markers, |batch, marker| {
            *marker = Some(Marker::new(system, plan, Some(wave[batch])));
        });
        threads::for_each(plan.spread(), &mut strands, |place, strand| {
            let (spoke, mut scratch) = (spokes.get(place as u64), Scratch::default());
            markers
                .iter()
                .flatten()
                .for_each(|marker| marker.add_marks(strand, spoke, &mut scratch));
        });
        go_on()?;
    }
    Ok(strands)
}
