//! Which pieces each part has. This is fixed by the format, so it uses only integers, and none of
//! the tuning.

use crate::formula::{Piece, Term};
use crate::parameters::{LEAST_X, Parameters, valid_y};
use crate::quantity::Quantity;
use crate::roots::cube_root;

/// The numbers in a segment of D. Its pieces are whole segments.
const HARD_UNIT: u64 = 30 << 14;

/// The swept terms, each with the pieces that every part has of it, and with the number that the
/// pieces' widths are multiples of. A piece of D is costly to store, so it has few.
pub(super) const SWEPT: [(Term, u32, u64); 3] =
    [(Term::Hard, 4, HARD_UNIT), (Term::Easy, 16, 64), (Term::TwoPrimes, 16, 1)];

/// A count up to `x` in that many `parts`. Parts merge only if their jobs are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Job {
    pub x: u128,
    pub parts: u32,
}

impl std::fmt::Display for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the count up to {} in {} parts", self.x, self.parts)
    }
}

impl Job {
    /// The parameters on that many `threads`; `None` if x is too small for the formula.
    pub fn parameters(self, threads: usize) -> Option<Parameters> {
        let x = Some(self.x).filter(|&x| x >= LEAST_X)?;
        let ((least, most), bits) = (valid_y(x).into_inner(), u64::from(x.ilog2()));
        Some(Parameters {
            y: (cube_root(x) * bits.pow(3) / 6_900).clamp(least, most),
            hard_segment_numbers: HARD_UNIT,
            ..Parameters::on_threads(Quantity::Count, x, threads)
        })
    }

    /// The swept pieces of the part `index`, in the order of [`SWEPT`] and then by *round*.
    ///
    /// A term is cut into n pieces at the shares (i/n)³ of its positions, since the leaves are densest
    /// at the start. The pieces are dealt in rounds: to the parts in order, then back again, and so on.
    pub fn pieces(self, parameters: &Parameters, index: u32) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (term, rounds, unit) in SWEPT {
            let (all, n) =
                (term.positions(parameters), u128::from(rounds) * u128::from(self.parts));
            let width = all.end.saturating_sub(all.start);
            let cut = |i: u128| {
                let cut =
                    ((u128::from(width) * i / n * i / n * i / n) as u64).next_multiple_of(unit);
                all.start + if term == Term::Hard { cut } else { cut.min(width) }
            };
            pieces.extend((0..rounds).map(|round| {
                let place = if is_dealt_upwards(round) { index } else { self.parts - 1 - index };
                let i = u128::from(round) * u128::from(self.parts) + u128::from(place);
                (term, cut(i)..cut(i + 1))
            }));
        }
        pieces
    }
}

/// Whether the later parts get the higher pieces of this `round`.
pub(super) fn is_dealt_upwards(round: u32) -> bool {
    round.is_multiple_of(2)
}
