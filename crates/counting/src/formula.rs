//! One evaluation of π(x) = A − B + C + D + Φ₀ + Σ.

use crate::easy::{self, Lookup};
use crate::parameters::Parameters;
use crate::sweep::{self, Meter, Partial};
use crate::tables::Tables;
use crate::tuning::{EASY_SHARE, HARD_SHARE, LEVELS_PER_TASK, SMALL_BELOW, TWO_PRIMES_SHARE};
use crate::{hard, phi0, sigma, small, two_primes};
use support::{Cancelled, memory, threads};

/// The terms, modulo 2^64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Terms {
    pub a_and_c: u64,
    pub b: u64,
    pub d: u64,
    pub phi0: u64,
    pub sigma: u64,
}

/// π(`x`). If memory is short, it takes fewer threads or a smaller y, and longer.
pub(crate) fn pi(x: u64, meter: Meter<'_>) -> Result<u64, Cancelled> {
    if x < SMALL_BELOW {
        return Ok(small::pi(x));
    }
    let parameters = Parameters::fastest(x).shrunk_until(|bytes| memory::ensure(bytes).is_ok());
    Ok(Terms::new(&parameters, meter)?.total())
}

impl Terms {
    pub fn new(parameters: &Parameters, meter: Meter<'_>) -> Result<Self, Cancelled> {
        let tables = Tables::new(parameters);
        meter.check()?;
        // D has serial work at its start, beside which the other terms keep the threads busy.
        let mut others = Err(Cancelled);
        let d = threads::overlap(
            parameters.threads > 1,
            || hard::hard(parameters, &tables, meter.part(HARD_SHARE)),
            || others = Self::all_but_d(parameters, &tables, meter),
        );
        Ok(Self { d: d?, ..others? })
    }

    fn all_but_d(
        parameters: &Parameters,
        tables: &Tables,
        meter: Meter<'_>,
    ) -> Result<Self, Cancelled> {
        let lookup = Lookup::new(parameters, tables);
        let (easy, upper) = (easy::stretches(parameters), two_primes::stretches(parameters));
        let levels = parameters.k()..tables.pi(parameters.x_star()) as usize;
        let unswept: Vec<usize> = levels.clone().step_by(LEVELS_PER_TASK).collect();
        // The tasks are those of `unswept`, of `easy` and of `upper`, and then Φ₀.
        let (easy_from, upper_from) = (unswept.len(), unswept.len() + easy.len());
        let last = upper_from + upper.len();
        let whole = |sum: u64| meter.check().map(|()| Partial { sum, tallies: Vec::new() });
        let partials = sweep::run_tasks(parameters.threads, last + 1, |task| match task {
            _ if task < easy_from => whole(easy::unswept(
                &lookup,
                unswept[task]..levels.end.min(unswept[task] + LEVELS_PER_TASK),
            )),
            _ if task < upper_from => {
                easy::sweep(&lookup, easy[task - easy_from].clone(), meter.part(EASY_SHARE))
            }
            _ if task < last => two_primes::sweep(
                parameters,
                upper[task - upper_from].clone(),
                meter.part(TWO_PRIMES_SHARE),
            ),
            _ => whole(phi0::phi0(parameters, tables)),
        })?;

        let mut pi_of_root = [0];
        let a_and_c = sweep::join(&partials[..upper_from], &mut pi_of_root);
        let b = two_primes::total(parameters, &partials[upper_from..last], pi_of_root[0]);
        let sigma = sigma::sigma(parameters, tables, pi_of_root[0]);
        Ok(Self { a_and_c, b, d: 0, phi0: partials[last].sum, sigma })
    }

    pub fn total(&self) -> u64 {
        let added =
            [self.a_and_c, self.d, self.phi0, self.sigma].into_iter().fold(0, u64::wrapping_add);
        added.wrapping_sub(self.b)
    }
}
