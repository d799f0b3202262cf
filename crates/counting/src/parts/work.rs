//! Making the work of one part, and joining that of all.

use super::cuts::{Job, SWEPT, is_dealt_upwards};
use super::record::{Value, Work};
use crate::formula::{Formula, Term};
use crate::hard::largest_level;
use crate::parameters::{FIRST_PRIMES, Parameters};
use crate::small;
use crate::sweep::{Meter, Partial};
use crate::weights::Count;
use std::num::Wrapping;
use support::Cancelled;

/// Makes parts of one job, all from the same tables.
pub(super) struct Maker {
    job: Job,
    /// `None` if x is too small for the formula.
    formula: Option<(Parameters, Formula<Count>)>,
}

impl Maker {
    pub fn new(
        job: Job,
        parameters: Option<Parameters>,
        meter: Meter<'_>,
    ) -> Result<Self, Cancelled> {
        let formula =
            parameters.map(|parameters| Formula::new(Count, parameters, meter)).transpose()?;
        Ok(Self { job, formula: parameters.zip(formula) })
    }

    pub fn work(&self, index: u32, meter: Meter<'_>) -> Result<Work, Cancelled> {
        let Some((parameters, formula)) = &self.formula else {
            let count = if index == 0 { small::pi(self.job.x as u64) } else { 0 };
            return Ok(Work { unswept: Wrapping(count), pieces: Joined::default().rounds });
        };
        let mut pieces = self.job.pieces(parameters, index);
        let swept = pieces.len();
        if index == 0 {
            pieces
                .extend([Term::Closed, Term::Phi0].map(|term| (term, term.positions(parameters))));
        }
        let mut partials = formula.pieces(&pieces, meter)?;
        let unswept = partials.drain(swept..).map(|partial| partial.sum).sum();
        for ((term, positions), partial) in pieces.into_iter().zip(&mut partials) {
            if term == Term::Hard {
                // A level that ends inside the piece stops at whichever segment it is in, and no later
                // leaf reads what it found. Without that, the file does not depend on the segments.
                let alive = small::pi(largest_level(self.job.x, positions.end)) as usize;
                let ended =
                    partial.tallies.iter_mut().skip(alive.saturating_sub(FIRST_PRIMES.len()));
                ended.for_each(|tally| tally.found = Wrapping(0));
            }
        }
        Ok(Work { unswept, pieces: partials })
    }
}

/// The first parts of a job. The pieces of one round are neighbours, so each round is one result.
pub(super) struct Joined {
    unswept: Value,
    rounds: Vec<Partial<Value>>,
}

/// The term and the round of each of a part's pieces.
fn rounds() -> impl Iterator<Item = (Term, u32)> {
    SWEPT.into_iter().flat_map(|(term, rounds, _)| (0..rounds).map(move |round| (term, round)))
}

impl Default for Joined {
    fn default() -> Self {
        Self { unswept: Wrapping(0), rounds: rounds().map(|_| Partial::default()).collect() }
    }
}

impl Joined {
    /// Takes in the next part.
    pub fn append(&mut self, work: Work) {
        self.unswept += work.unswept;
        for (((_, round), joined), mut piece) in rounds().zip(&mut self.rounds).zip(work.pieces) {
            if !is_dealt_upwards(round) {
                std::mem::swap(joined, &mut piece);
            }
            joined.append(piece);
        }
    }

    /// π(x) modulo 2^64, once all parts are in.
    pub fn total(self) -> u64 {
        let (mut total, mut results) = (self.unswept, self.rounds.into_iter());
        for (term, rounds, _) in SWEPT {
            let mut whole = Partial::default();
            results.by_ref().take(rounds as usize).for_each(|round| whole.append(round));
            total += if term == Term::TwoPrimes { -whole.sum } else { whole.sum };
        }
        total.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::record::Body;
    use crate::tests::{meter, scrambled};
    use support::simd::Simd;
    use testkit::{Magnitude, check};

    #[test]
    fn any_number_of_parts_gives_the_count_and_no_tuning_changes_a_part() {
        fn property(Magnitude(x): Magnitude<38>, Magnitude(parts): Magnitude<5>, seed: u64) {
            let job = Job { x: x.into(), parts: parts.max(1) as u32 };
            let simd = Simd::supported().take(1 + seed as usize % 4).last().unwrap();
            let odd = |usual: Parameters| Parameters {
                y: usual.y,
                hard_segment_numbers: 7_680 << (seed % 7),
                ..scrambled(x, simd, seed)
            };
            let makers = [job.parameters(1), job.parameters(1).map(odd)]
                .map(|parameters| Maker::new(job, parameters, meter()).unwrap());
            let mut joined = Joined::default();
            for index in 0..job.parts {
                let works = makers.each_ref().map(|maker| maker.work(index, meter()).unwrap());
                let bodies = works.each_ref().map(|work| Body::new(job, index, work));
                assert!(bodies[0] == bodies[1], "{job}, part {index}");
                let [body, _] = bodies;
                joined.append(parts::Record::into_part(body).unwrap().work);
            }
            assert_eq!(joined.total(), crate::count(..=x), "{job}");
        }
        check(60, property as fn(_, _, _));
    }

    #[test]
    fn whole_parts_that_add_up_to_an_impossible_count_are_refused() {
        let (job, folder) = (Job { x: 1_000_000_000, parts: 1 }, tempfile::tempdir().unwrap());
        let mut work =
            Maker::new(job, job.parameters(1), meter()).unwrap().work(0, meter()).unwrap();
        work.unswept += 100_000;
        parts::write(folder.path(), &job, 0, || Ok(Body::new(job, 0, &work))).unwrap();
        assert!(matches!(crate::parts::merge(&folder), Err(crate::parts::Error::Impossible)));
    }

    /// Each piece of one part, made whole and made in halves.
    #[test]
    #[ignore = "takes some minutes and 4 GiB"]
    fn pieces_of_the_largest_counts_are_their_halves() {
        for (x, parts) in [(10u128.pow(22), 1_000), (10u128.pow(24), 100_000)] {
            let job = Job { x, parts };
            let parameters = job.parameters(support::threads::available()).unwrap();
            let formula = Formula::new(Count, parameters, meter()).unwrap();
            for ((term, round), (_, all)) in rounds().zip(job.pieces(&parameters, parts / 3)) {
                let unit = SWEPT.iter().find(|swept| swept.0 == term).unwrap().2;
                let middle = all.start + ((all.end - all.start) / 2).next_multiple_of(unit);
                let pieces =
                    [all.clone(), all.start..middle, middle..all.end].map(|piece| (term, piece));
                let [whole, mut halves, second] =
                    formula.pieces(&pieces, meter()).unwrap().try_into().unwrap();
                halves.append(second);
                assert!(
                    whole == halves && !whole.tallies.is_empty(),
                    "{job}: {term:?}, round {round}"
                );
            }
        }
    }
}
