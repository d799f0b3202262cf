//! Testing the survivors of a depth that is not complete.

use crate::{big_form::BigForm, form::Form, plan::Plan, system::System};
use primality::{Options, Tests, is_prime_batch, wide::is_probable_prime_batch};
use std::{io::Write, sync::Arc};
use support::{Cancelled, OnceBox};

/// The forms that have values which the plan's depth does not decide.
pub(super) fn open_forms(system: &System, plan: &Plan) -> Vec<Form> {
    let is_open = |form: &Form| form.wrapping_value(plan.span.high).isqrt() > plan.depth.into();
    system.forms.iter().copied().filter(is_open).collect()
}

/// Survivors that wait to be tested together, each as its spoke and row.
#[derive(Debug, Default)]
pub(super) struct Survivors {
    pub waiting: Vec<(u64, u32)>,
    narrow: Vec<u64>,
    wide: Vec<u128>,
}

impl Survivors {
    /// Keeps the survivors at which every one of `forms` and of `big_forms` passes Baillie-PSW. The tests
    /// of big forms are long, and ask now and then whether to `go_on`.
    ///
    /// Nearly all that fail, fail the test to base 2 of some form. So that comes first for all the
    /// forms, and the slower Lucas test sees almost only solutions.
    pub fn test(
        &mut self,
        forms: &[Form],
        big_forms: &[Arc<dyn BigForm>],
        plan: &Plan,
        go_on: &(dyn Fn() -> Result<(), Cancelled> + Sync),
    ) -> Result<(), Cancelled> {
        let factor_bits = plan.host.simd.factor_bits();
        for tests in [Tests::Fermat, Tests::Lucas] {
            for form in forms {
                let values = self.waiting.iter().map(value_of(*form, plan));
                if form.wrapping_value(plan.span.high) <= u64::MAX.into() {
                    self.narrow.clear();
                    self.narrow.extend(values.map(|value| value as u64));
                    keep(
                        &mut self.waiting,
                        is_prime_batch(&self.narrow).by(Options { tests, factor_bits }),
                    );
                } else {
                    self.wide.clear();
                    self.wide.extend(values);
                    keep(
                        &mut self.waiting,
                        is_probable_prime_batch(&self.wide).by(Options { tests, factor_bits }),
                    );
                }
            }
            for form in big_forms {
                self.wide.clear();
                self.wide.extend(self.waiting.iter().map(value_of(Form::plus(1, 0), plan)));
                keep(&mut self.waiting, form.passes(&self.wide, tests, go_on)?.into_iter());
            }
        }
        Ok(())
    }

    /// Keeps the tested survivors whose values are proved prime. `go_on` is asked before each proof.
    pub fn prove(
        &mut self,
        forms: &[Form],
        plan: &Plan,
        go_on: impl Fn() -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        for form in forms {
            let proof =
                |value: u128| go_on().map(|()| value <= u64::MAX.into() || has_proof(value));
            let verdicts: Result<Vec<bool>, _> =
                self.waiting.iter().map(value_of(*form, plan)).map(proof).collect();
            keep(&mut self.waiting, verdicts?.into_iter());
        }
        Ok(())
    }
}

/// Whether `value` is proved prime.
///
/// No composite is known to pass Baillie-PSW, so no output shows whether a proof was made. For the
/// tests of the front ends, `ODDPRIMES_TRACE_PROOFS` has each proof reported on standard error.
pub fn has_proof(value: u128) -> bool {
    static IS_TRACED: OnceBox<bool> = OnceBox::new();
    let is_traced =
        IS_TRACED.get_or_init(|| std::env::var_os("ODDPRIMES_TRACE_PROOFS").is_some().into());
    let is_prime = factor::wide::is_prime(value);
    if is_prime && *is_traced {
        _ = std::io::stderr().write_all(format!("proved {value}\n").as_bytes());
    }
    is_prime
}

/// From a spoke and a row to the value of `form` there.
#[inline(always)]
fn value_of(form: Form, plan: &Plan) -> impl Fn(&(u64, u32)) -> u128 {
    let (first, period) = (form.wrapping_value(plan.span.low), plan.wheel.period);
    move |&(spoke, row)| first + form.multiplier * u128::from(spoke + u64::from(row) * period)
}

/// Keeps the survivors whose `verdicts` are true, without a branch.
#[inline(always)]
fn keep(survivors: &mut Vec<(u64, u32)>, verdicts: impl Iterator<Item = bool>) {
    let mut kept = 0;
    for (place, passed) in verdicts.enumerate() {
        survivors[kept] = survivors[place];
        kept += usize::from(passed);
    }
    survivors.truncate(kept);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::form::Forms;

    #[test]
    fn a_composite_gets_no_proof_even_if_it_has_passed_the_tests() {
        let system = System::new(&Forms::new([(1, 0)]).unwrap());
        let plan = Plan::testing(&system, 1 << 64);
        // 2^64 + 1 is 274177 · 67280421310721, and 2^64 + 13 is prime.
        let mut survivors = Survivors { waiting: vec![(0, 1), (0, 13)], ..Survivors::default() };
        survivors.prove(&system.forms, &plan, || Ok(())).unwrap();
        assert_eq!(survivors.waiting, [(0, 13)]);
    }
}
