//! Extending a vector from several threads, without clearing its memory first.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;

/// Appends `counts[i]` items for each i, which `fill(i, …)` writes; on the pool if `spread`.
///
/// # Panics
///
/// If `items` lacks the spare capacity, or `fill` writes another number of items than it should.
pub fn extend_in_parts<T: Send>(
    items: &mut Vec<T>,
    counts: &[usize],
    spread: bool,
    fill: impl Fn(usize, &mut Unwritten<'_, T>) + Sync,
) {
    let mut spare = items.spare_capacity_mut();
    let part = |&count: &usize| Unwritten(spare.split_off_mut(..count).expect("room was reserved"));
    let mut parts: Vec<Unwritten<'_, T>> = counts.iter().map(part).collect();
    crate::threads::for_each(spread, &mut parts, fill);
    assert!(parts.iter().all(|part| part.0.is_empty()), "a part was left unfinished");
    // SAFETY: the parts tile that much of the spare capacity, and each was written to its end.
    unsafe { items.set_len(items.len() + counts.iter().sum::<usize>()) };
}

/// The slots of one part that are still to be written.
#[derive(Debug)]
pub struct Unwritten<'a, T>(&'a mut [MaybeUninit<T>]);

impl<T> Unwritten<'_, T> {
    /// Writes `map` of each of the `sources` into the next slots.
    #[inline(always)]
    pub fn push_mapped<S: Copy>(&mut self, sources: &[S], map: impl Fn(S) -> T) {
        for (slot, &source) in self.0[..sources.len()].iter_mut().zip(sources) {
            slot.write(map(source));
        }
        // Only now, so that a panic in `map` cannot leave slots that count as written.
        _ = self.0.split_off_mut(..sources.len());
    }
}
