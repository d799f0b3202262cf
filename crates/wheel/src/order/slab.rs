//! A sieved slab with all of its strands.

use crate::kernels::bits::{self, Lines};
use crate::kernels::decode;
use crate::kernels::transpose::{TILE_ROWS, Tile};
use crate::mark::{Marker, Scratch, huge};
use crate::plan::{Method, Plan};
use crate::sieving::wheels::ORDERED;
use std::{ops::Range, sync::Mutex};
use support::{Cancelled, Progress, span::Span};

/// The bytes in a tile of the one-spoke wheel.
const ODD_TILE_BYTES: usize = 512;

/// Tiles in a *piece*, the unit of ordered work for a thread: its primes fit in L2 as text.
const PIECE_TILES: usize = 8;

/// The strands side by side. A *tile* is a run of rows across all of them.
#[derive(Debug)]
pub(crate) struct Slab {
    pub plan: Plan,
    lines: Lines,
    has_two: bool,
}

impl Slab {
    /// Sieves the marker's slab into `lines`, and reports its width to `progress` on the way.
    pub fn new(marker: &Marker, mut lines: Lines, progress: &Progress) -> Result<Self, Cancelled> {
        let (plan, spokes) = (marker.plan, marker.spokes());
        let huge_units = if plan.method == Method::Huge { plan.span.width() / 2 } else { 0 };
        let tasks = spokes.len().div_ceil(plan.bundle) as u64;
        lines.resize(spokes.len() * plan.padded_bytes());
        let bundles = Mutex::new(
            spokes
                .chunks(plan.bundle)
                .zip(lines.get_mut().chunks_mut(plan.bundle * plan.padded_bytes())),
        );
        let work = |scratch: &mut Scratch, _| {
            let (spokes, strands) =
                bundles.lock().expect("held for a moment").next().expect("one a task");
            marker.sieve(spokes, strands, scratch);
            support::advance(progress, (plan.span.width() - huge_units) / tasks).map(|()| 0)
        };
        support::threads::sum_with_state(plan.spread(), tasks, Scratch::default, work, drop)?;
        if plan.method == Method::Huge {
            let report =
                |share: f64| support::advance(progress, (share * huge_units as f64) as u64);
            huge::mark(&plan, lines.get_mut(), report)?;
        }
        Ok(Self { plan, lines, has_two: marker.has_two() })
    }

    pub fn into_lines(self) -> Lines {
        self.lines
    }

    pub fn contains(&self, n: u64) -> bool {
        (self.plan.span.low..=self.plan.span.high).contains(&n)
    }

    fn tile_bytes(&self) -> usize {
        if self.plan.order == 0 { ODD_TILE_BYTES } else { TILE_ROWS / 8 }
    }

    /// The bytes of each strand that `tiles` cover.
    fn bytes_of(&self, tiles: Range<usize>) -> Range<usize> {
        tiles.start * self.tile_bytes()..self.plan.strand_bytes().min(tiles.end * self.tile_bytes())
    }

    fn tile_width(&self) -> u64 {
        16 * self.tile_bytes() as u64 * self.plan.period()
    }

    /// What a tile's offsets are counted from. Its numbers start two above that.
    pub fn base(&self, tile: usize) -> u64 {
        2 * self.plan.first_row() * self.plan.period() + tile as u64 * self.tile_width()
    }

    pub fn tile_of(&self, n: u64) -> usize {
        ((n.saturating_sub(2) - self.base(0)) / self.tile_width()) as usize
    }

    pub fn tiles(&self) -> usize {
        self.tile_of(self.plan.span.high) + 1
    }

    /// The tiles of each piece, in order.
    pub fn pieces(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let tiles = self.tiles();
        (0..tiles).step_by(PIECE_TILES).map(move |start| start..tiles.min(start + PIECE_TILES))
    }

    /// The slab's numbers in `tile`.
    pub fn span_of(&self, tile: usize) -> Span {
        let Span { low, high } = self.plan.span;
        let base = self.base(tile);
        Span {
            low: if tile == 0 { low } else { base + 2 },
            high: high.min(base.saturating_add(self.tile_width() + 1)),
        }
    }

    /// The survivors in `tiles`.
    pub fn count(&self, tiles: Range<usize>) -> u64 {
        let bytes = self.bytes_of(tiles.clone());
        let strands = self.lines.get().chunks(self.plan.padded_bytes());
        let odd: u64 = strands
            .map(|strand| bits::count_unmarked(self.plan.simd, &strand[bytes.clone()]))
            .sum();
        odd + u64::from(self.has_two && tiles.start == 0)
    }

    /// Replaces `offsets` with those of the survivors in `tile`, and returns their base.
    pub fn decode(&self, tile: usize, offsets: &mut Vec<u16>) -> u64 {
        let (plan, bytes) = (&self.plan, self.bytes_of(tile..tile + 1));
        offsets.clear();
        if self.has_two && tile == 0 {
            offsets.push(2);
        }
        match plan.order {
            0 => decode::odd_tile(plan.simd, &self.lines.get()[bytes], offsets),
            ORDERED => decode::wheel_tile(
                plan.simd,
                self.lines.get(),
                plan.padded_bytes(),
                bytes.start,
                offsets,
            ),
            _ => unreachable!("ordered jobs are planned on these two wheels"),
        }
        self.base(tile)
    }

    /// Fills empty `rows` with those of `tile`, on the 48-spoke wheel.
    #[inline(always)]
    pub fn load_rows(&self, tile: usize, rows: &mut Tile) {
        rows.load(self.lines.get(), self.plan.padded_bytes(), tile * self.tile_bytes());
    }
}
