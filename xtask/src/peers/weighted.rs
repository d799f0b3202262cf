//! What sums and classes cost beside a count.

use super::peer::Peer;
use super::row::{Row, e};
use crate::measure::Task;
use oddprimes::{Progress, counting, forms};

pub fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for (x, near, rounds) in
        [(1_123_456_789_012_347, "1.1e15", 12), (101_592_653_589_793_238, "1.0e17", 4)]
    {
        let pi = super::tasks::pi(x);
        let sum = Task::new(move || Ok(counting::sum(..=x, &Progress::new())? as u64));
        rows.push(
            Row::beside(format!("the sum to about {near}"), sum, "π", pi.clone())
                .rounds(rounds / 2),
        );
        for modulus in [4, 100, 97] {
            let work = format!("the classes mod {modulus} to about {near}");
            let classes = Task::new(move || {
                Ok(counting::count_classes(..=x, modulus, &Progress::new())?.iter().sum())
            });
            rows.push(Row::new(work, classes, Peer::Own("π"), pi.clone()).rounds(rounds / 2));
        }
    }
    for (modulus, power) in [(4, 12), (30, 12), (4, 16)] {
        let (low, high) = (e(power), e(power) + 2 * e(9));
        let at_once =
            Task::new(move || Ok(forms::count_classes(low..=high, modulus)?.iter().sum()));
        let of_class =
            move |residue: u64| Ok(forms::primes_in_class(low..=high, modulus, residue)?.count());
        let in_turn = Task::new(move || (0..modulus).map(of_class).sum());
        let work = format!("sieve the classes mod {modulus}, 2e9 at 1e{power}");
        rows.push(Row::new(work, at_once, Peer::Own("each class in turn"), in_turn).rounds(6));
    }
    rows
}
