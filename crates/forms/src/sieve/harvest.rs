//! The solutions that one thread finds in a slab.

/// Their count, and if they are listed, their rows spoke by spoke.
#[derive(Debug, Default)]
pub(crate) struct Harvest {
    pub count: u64,
    pub(super) rows: Vec<u32>,
    /// Each spoke that has solutions, and where its ascending rows start.
    pub(super) spokes: Vec<(u64, usize)>,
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
        if listed && rows.len() > 0 {
            if self.spokes.last().is_none_or(|&(last, _)| last != spoke) {
                self.spokes.push((spoke, self.rows.len()));
            }
            self.rows.extend(rows);
        }
    }
}
