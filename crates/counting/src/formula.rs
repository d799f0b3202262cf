//! One evaluation of F(x) = Φ₀ + D + E − B + F(y) − 1, whole or in pieces.

use crate::easy::{self, Lookup};
use crate::hard::{self, Composites, Hard};
use crate::parameters::Parameters;
use crate::sweep::{self, Joined, Meter, Partial, Ring, Task};
use crate::tables::Tables;
use crate::tuning::{EASY_SHARE, HARD_SHARE, TWO_PRIMES_SHARE};
use crate::weight::Weight;
use crate::{phi0, two_primes};
use std::ops::Range;
use support::{Cancelled, OnceBox, threads};

/// The sums that are made apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    /// The closed forms of E, and F(y) − 1.
    Closed,
    /// The swept leaves of E.
    Easy,
    /// B.
    TwoPrimes,
    Phi0,
    /// D.
    Hard,
}

impl Term {
    pub const ALL: [Self; 5] = [Self::Closed, Self::Easy, Self::TwoPrimes, Self::Phi0, Self::Hard];

    /// All the positions of the term. One that is not swept has just one.
    pub fn positions(self, parameters: &Parameters) -> Range<u64> {
        match self {
            Self::Closed | Self::Phi0 => 0..1,
            Self::Easy => easy::positions(parameters),
            Self::TwoPrimes => two_primes::positions(parameters),
            Self::Hard => hard::positions(parameters),
        }
    }
}

/// Some consecutive positions of one term.
pub(crate) type Piece = (Term, Range<u64>);

/// F(x), from the sums of [`Term::ALL`].
pub(crate) fn total<V: Ring>([closed, easy, two_primes, phi0, hard]: [V; 5]) -> V {
    phi0 + hard + easy + closed - two_primes
}

/// One x with its tables, which serve any number of pieces.
pub(crate) struct Formula<W> {
    weight: W,
    parameters: Parameters,
    tables: Tables,
    /// These two are made on first use, so that their threads make them side by side.
    reciprocals: OnceBox<Vec<f64>>,
    composites: OnceBox<Composites>,
}

impl<W: Weight> Formula<W> {
    pub fn new(weight: W, parameters: Parameters, meter: Meter<'_>) -> Result<Self, Cancelled> {
        parameters.assert_valid();
        let tables = Tables::new(&parameters, meter)?;
        Ok(Self {
            weight,
            parameters,
            tables,
            reciprocals: OnceBox::new(),
            composites: OnceBox::new(),
        })
    }

    /// The sums of [`Term::ALL`].
    pub fn terms(&self, meter: Meter<'_>) -> Result<[W::Value; 5], Cancelled> {
        let pieces = Term::ALL.map(|term| (term, term.positions(&self.parameters)));
        let mut partials = self.pieces(&pieces, meter)?.into_iter();
        Ok(Term::ALL.map(|_| partials.next().expect("one for each piece").sum))
    }

    /// What each of the `pieces` gives. They may be empty.
    pub fn pieces(
        &self,
        pieces: &[Piece],
        meter: Meter<'_>,
    ) -> Result<Vec<Partial<W::Value>>, Cancelled> {
        let tasks = pieces.iter().enumerate().flat_map(|(place, piece)| {
            self.stretches(piece.clone()).into_iter().map(move |stretch| (place, stretch))
        });
        let (of_d, of_others): (Vec<_>, Vec<_>) =
            tasks.partition(|&(place, _)| pieces[place].0 == Term::Hard);
        // D has serial work at its start, beside which the other terms keep the threads busy.
        let mut others = Err(Cancelled);
        let d = threads::overlap(
            self.parameters.threads > 1,
            || self.run_d(&of_d, meter.part(HARD_SHARE)),
            || others = self.run_others(pieces, &of_others, meter),
        );
        let mut partials = vec![Partial::closed(self.weight.zero()); pieces.len()];
        for (place, partial) in d?.into_iter().chain(others?) {
            partials[place] = partial;
        }
        Ok(partials)
    }

    fn stretches(&self, (term, positions): Piece) -> Vec<Range<u64>> {
        let parameters = &self.parameters;
        match term {
            Term::Closed | Term::Phi0 => sweep::stretches(positions, 1, 0),
            Term::Easy => easy::stretches(parameters, positions),
            Term::TwoPrimes => two_primes::stretches(parameters, positions),
            Term::Hard => {
                let segment = self.weight.hard_segment_numbers(parameters);
                sweep::stretches(positions, segment, parameters.fineness)
            }
        }
    }

    fn run_d(&self, tasks: &[Task], meter: Meter<'_>) -> Result<Joined<W::Value>, Cancelled> {
        let Self { weight, parameters, tables, .. } = self;
        let composites = self
            .composites
            .get_or_try_init(|| Composites::new(parameters.y, tables, meter).map(Box::new))?;
        let hard = Hard::new(parameters, tables, composites);
        sweep::run_tasks(
            parameters.threads,
            tasks,
            &|_, stretch| support::match_cpu!(parameters.simd, cpu => hard.sweep(*weight, cpu, stretch, meter)),
        )
    }

    fn run_others(
        &self,
        pieces: &[Piece],
        tasks: &[Task],
        meter: Meter<'_>,
    ) -> Result<Joined<W::Value>, Cancelled> {
        let (weight, parameters, tables) = (self.weight, &self.parameters, &self.tables);
        let reciprocals =
            self.reciprocals.get_or_init(|| Box::new(easy::reciprocals(parameters, tables)));
        let lookup = Lookup { parameters, tables, reciprocals };
        sweep::run_tasks(parameters.threads, tasks, &|place, stretch| match pieces[place].0 {
            Term::Closed => easy::closed(weight, parameters, tables, meter).map(Partial::closed),
            Term::Phi0 => phi0::phi0(weight, parameters, tables, meter).map(Partial::closed),
            Term::Easy => easy::sweep(weight, lookup, stretch, meter.part(EASY_SHARE)),
            Term::TwoPrimes => {
                two_primes::sweep(weight, parameters, stretch, meter.part(TWO_PRIMES_SHARE))
            }
            Term::Hard => unreachable!("D has its own tasks"),
        })
    }
}
