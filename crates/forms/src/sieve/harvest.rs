//! The solutions that one thread finds in a slab.

use crate::tuning::LIST_ROWS;

/// Their count, and if they are listed, their rows or strands.
#[derive(Debug, Default)]
pub(crate) struct Harvest {
    pub count: u64,
    /// Several short lists, since one that grew would be copied and leave holes in the heap.
    pub(super) lists: Vec<List>,
    /// In place of the lists, if the slab is read as tiles: each spoke with its strand.
    pub(super) strands: Vec<(u64, Vec<u8>)>,
}

/// The rows of some solutions, spoke by spoke.
#[derive(Debug)]
pub(super) struct List {
    pub rows: Vec<u32>,
    /// Each spoke that has solutions here, and where its ascending rows start.
    pub spokes: Vec<(u64, usize)>,
}

impl Harvest {
    /// Counts the solutions on these `rows` of `spoke`, and keeps them if they are `listed`.
    #[inline]
    pub(super) fn add(
        &mut self,
        listed: bool,
        spoke: u64,
        rows: impl ExactSizeIterator<Item = u32>,
    ) {
        self.count += rows.len() as u64;
        if !listed || rows.len() == 0 {
            return;
        }
        if self.lists.last().is_none_or(|list| list.rows.len() + rows.len() > LIST_ROWS) {
            let room = if self.lists.is_empty() { 0 } else { LIST_ROWS };
            self.lists.push(List { rows: Vec::with_capacity(room), spokes: Vec::new() });
        }
        let list = self.lists.last_mut().expect("just made sure");
        if list.spokes.last().is_none_or(|&(last, _)| last != spoke) {
            list.spokes.push((spoke, list.rows.len()));
        }
        list.rows.extend(rows);
    }
}
