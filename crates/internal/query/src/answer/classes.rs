//! Counting the results of every residue class at once.

use crate::error::Error;
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query};
use crate::route::route;
use crate::rows::Rows;
use std::ops::ControlFlow;
use support::{Progress, memory};

/// How many results each residue class of one modulus has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassCounts {
    /// One count for each residue.
    pub(crate) counts: Vec<u64>,
}

impl ClassCounts {
    /// The count of the class `residue`; `None` unless that is below the modulus.
    pub fn get(&self, residue: u64) -> Option<u128> {
        self.counts.get(usize::try_from(residue).ok()?).map(|&count| count.into())
    }

    /// The pairs (residue, count), ascending. An empty class is left out if its residue shares a
    /// factor with the modulus, since such a class can hold at most one prime.
    pub fn iter(&self) -> impl Iterator<Item = (u64, u128)> + '_ {
        // A few divisions by the modulus's primes are faster than a gcd for each residue.
        let factors = factor::factorize(self.counts.len() as u64);
        let is_coprime =
            move |residue: u64| factors.iter().all(|&(p, _)| !residue.is_multiple_of(p));
        let classes = (0u64..).zip(self.counts.iter().map(|&count| count.into()));
        classes.filter(move |&(residue, count)| count > 0 || is_coprime(residue))
    }
}

impl Query {
    /// How many results each class modulo `modulus` has. A result's class is that of the number
    /// that [`iter`](Self::iter) gives for it. All the primes of a wide range below 2^64 are
    /// counted by a formula, if the modulus has up to 2,048 classes that are coprime to it.
    ///
    /// ```
    /// # use query::*;
    /// // Here the primes 4n + 1 are ahead of the primes 4n + 3 for the first time.
    /// let counts = Query::primes(..=26_861).count_classes(4, &Progress::new())?;
    /// assert!(counts.iter().eq([(1, 1_473), (2, 1), (3, 1_472)]));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count), but with 2^64 in the place of 10^24. Also unless `modulus` is from
    /// 1 to 10^7.
    pub fn count_classes(&self, modulus: u128, progress: &Progress) -> Result<ClassCounts, Error> {
        let mut legs = route(self, Need::CountClasses(modulus))?;
        let mut counts = memory::try_filled(forms::class_count(modulus)? as u64, 0)?;
        // At most one leg is counted as a whole, and any others are listed.
        let is_counted =
            |leg: &mut Leg| matches!(leg.engine, Engine::Formula { .. } | Engine::Classes(_));
        if let Some(leg) = legs.iter_mut().find_map(|leg| leg.take_if(is_counted)) {
            self.check_named_formula(leg)?;
            match leg.engine {
                Engine::Classes(_) => {
                    forms::add_to_classes(Some(leg.narrow()), &mut counts, progress)?
                }
                _ => counts = counting::count_classes(leg.narrow(), modulus as u64, progress)?,
            }
        }
        let (key_column, columns) = (self.key_column(), self.columns());
        let find = |rows: &Rows<'_>, residues: &mut Vec<u32>| {
            residues.clear();
            match rows.as_u64() {
                Some(numbers) => {
                    let keys = numbers[key_column..].iter().step_by(columns);
                    residues.extend(keys.map(|key| (key % modulus as u64) as u32));
                }
                None => {
                    let keys = rows.numbers().skip(key_column).step_by(columns);
                    residues.extend(keys.map(|key| (key % modulus) as u32));
                    #[cfg(feature = "big")]
                    for key in rows.numbers.large().iter().skip(key_column).step_by(columns) {
                        residues.push((&*key.big() % modulus).try_into().expect("a residue"));
                    }
                }
            }
        };
        let add = |_: &Rows<'_>, residues: &mut Vec<u32>| {
            residues.iter().for_each(|&residue| counts[residue as usize] += 1);
            ControlFlow::<()>::Continue(())
        };
        _ = self.deliver(&legs, progress, find, add)?;
        Ok(ClassCounts { counts })
    }
}
