//! Putting a slab's solutions in order.
//!
//! They are found spoke by spoke, but ascend row by row. So the spokes are sorted, and each piece
//! is then sorted by row with a counting sort, which keeps the spokes of a row in order.

use super::harvest::Harvest;
use crate::{plan::Plan, tuning};
use std::ops::Range;

/// The solutions on one spoke: which list holds their rows, and where.
#[derive(Debug)]
struct Run {
    spoke: u64,
    list: usize,
    places: Range<usize>,
}

/// All the solutions of a slab.
#[derive(Debug)]
pub(crate) struct Found {
    pub start: u128,
    period: u64,
    lists: Vec<Vec<u32>>,
    runs: Vec<Run>,
    rows_per_piece: u32,
    pub pieces: Range<u32>,
}

impl Found {
    pub fn new(plan: &Plan, harvests: Vec<Harvest>) -> Self {
        let mut runs = Vec::new();
        for (list, Harvest { rows, spokes, .. }) in harvests.iter().enumerate() {
            let ends = spokes.iter().skip(1).map(|&(_, start)| start).chain([rows.len()]);
            let run = |(&(spoke, start), end)| Run { spoke, list, places: start..end };
            runs.extend(spokes.iter().zip(ends).map(run));
        }
        runs.sort_unstable_by_key(|run| run.spoke);
        let (rows, count) =
            (plan.rows_of(0), harvests.iter().map(|harvest| harvest.count).sum::<u64>());
        let rows_per_piece =
            (rows * tuning::PIECE_SOLUTIONS / count.max(1)).clamp(1, rows.min(tuning::PIECE_ROWS));
        Self {
            start: plan.span.low,
            period: plan.wheel.period,
            lists: harvests.into_iter().map(|harvest| harvest.rows).collect(),
            runs,
            rows_per_piece: rows_per_piece as u32,
            pieces: 0..if count > 0 { rows.div_ceil(rows_per_piece) as u32 } else { 0 },
        }
    }

    /// Replaces `numbers` with the solutions of one `piece`, ascending. `number` makes each from
    /// its distance to the slab's start.
    pub fn order<N: Copy + Default>(
        &self,
        piece: u32,
        numbers: &mut Vec<N>,
        number: impl Fn(u64) -> N,
    ) {
        let first_row = piece * self.rows_per_piece;
        let in_piece = |run: &Run| {
            let rows = &self.lists[run.list][run.places.clone()];
            let rows = &rows[rows.partition_point(|&row| row < first_row)..];
            (run.spoke, &rows[..rows.partition_point(|&row| row < first_row + self.rows_per_piece)])
        };
        let runs: Vec<(u64, &[u32])> = self.runs.iter().map(in_piece).collect();
        // First how many solutions each row has, and then where its next one goes.
        let mut places = vec![0u32; self.rows_per_piece as usize];
        for (_, rows) in &runs {
            rows.iter().for_each(|row| places[(row - first_row) as usize] += 1);
        }
        let count =
            places.iter_mut().fold(0, |before, place| before + std::mem::replace(place, before));
        numbers.resize(count as usize, N::default());
        for (spoke, rows) in runs {
            for &row in rows {
                let place = &mut places[(row - first_row) as usize];
                numbers[*place as usize] = number(spoke + u64::from(row) * self.period);
                *place += 1;
            }
        }
    }
}
