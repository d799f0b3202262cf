//! Adding up the results.

use super::tabled;
use crate::error::Error;
use crate::leg::Engine;
use crate::question::{Need, Query};
use crate::route::route;
use crate::rows::Rows;
use std::ops::ControlFlow;
use support::Progress;

/// A sum that may pass 2^128. It holds any 2^64 numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LongSum {
    /// The sum modulo 2^128, and the sum over 2^128.
    pub low: u128,
    pub high: u64,
}

impl LongSum {
    fn add(&mut self, n: u128) {
        let carry;
        (self.low, carry) = self.low.overflowing_add(n);
        self.high += u64::from(carry);
    }
}

impl Query {
    /// The sum of the numbers that [`iter`](Self::iter) gives. All the primes of a wide range below
    /// 2^64 are summed by a formula, in two or three times the time of their count. Any other results
    /// are listed.
    ///
    /// ```
    /// # use query::*;
    /// let sum = Query::primes(..10u128.pow(12)).sum(&Progress::new())?;
    /// assert_eq!(sum, 18_435_588_552_550_705_911_377);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`count_classes`](Self::count_classes), and if the sum passes 2^128 − 1. The sum of a
    /// `big::Query` may be larger.
    pub fn sum(&self, progress: &Progress) -> Result<u128, Error> {
        let LongSum { low, high } = self.long_sum(progress, |_| {})?;
        if high == 0 { Ok(low) } else { Err(Error::DoesNotFit { bits: u128::BITS }) }
    }

    /// The sum of the short keys. `visit` gets every slice of results that is listed for it.
    pub(crate) fn long_sum(
        &self,
        progress: &Progress,
        mut visit: impl FnMut(&Rows<'_>),
    ) -> Result<LongSum, Error> {
        if let Some(places) = self.tabled(Need::Sum) {
            let low =
                tabled::primes()[places].iter().map(|&prime| u64::from(prime)).sum::<u64>().into();
            return tabled::at_once(LongSum { low, high: 0 }, progress);
        }
        let (mut legs, mut sum) = (route(self, Need::Sum)?, LongSum::default());
        for leg in legs
            .iter_mut()
            .filter_map(|leg| leg.take_if(|leg| matches!(leg.engine, Engine::Formula { .. })))
        {
            self.check_named_formula(leg)?;
            sum.add(counting::sum(leg.narrow(), progress)?);
        }
        let (key_column, columns) = (self.key_column(), self.columns());
        let find = |rows: &Rows<'_>, of_slice: &mut LongSum| {
            *of_slice = LongSum::default();
            match rows.as_u64().filter(|_| columns == 1) {
                Some(keys) => of_slice.add(keys.iter().map(|&key| u128::from(key)).sum()),
                None => rows
                    .numbers()
                    .skip(key_column)
                    .step_by(columns)
                    .for_each(|key| of_slice.add(key)),
            }
        };
        let add = |rows: &Rows<'_>, of_slice: &mut LongSum| {
            visit(rows);
            sum.add(of_slice.low);
            sum.high += of_slice.high;
            ControlFlow::<()>::Continue(())
        };
        _ = self.deliver(&legs, progress, find, add)?;
        Ok(sum)
    }
}
