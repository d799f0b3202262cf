//! What sums and classes cost beside a count.

use super::peer::Peer;
use super::row::{Row, e};
use crate::measure::task::{Question, Task};
use crate::measure::weighted::Weighted;

pub fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for (x, near, rounds) in
        [(1_123_456_789_012_347, "1.1e15", 12), (101_592_653_589_793_238, "1.0e17", 4)]
    {
        let pi = Task::Formula(Question::Pi(x));
        let (work, sum) = (format!("the sum to about {near}"), Task::Weighted(Weighted::Sum(x)));
        rows.push(Row::beside(work, sum, "π", pi.clone()).rounds(rounds / 2));
        for modulus in [4, 100, 97] {
            let work = format!("the classes mod {modulus} to about {near}");
            let classes = Task::Weighted(Weighted::Classes { x, modulus });
            rows.push(Row::new(work, classes, Peer::Own("π"), pi.clone()).rounds(rounds / 2));
        }
    }
    for (modulus, power) in [(4, 12), (30, 12), (4, 16)] {
        let (low, high) = (e(power), e(power) + 2 * e(9));
        let [at_once, in_turn] = [false, true]
            .map(|in_turn| Task::Weighted(Weighted::Sieved { low, high, modulus, in_turn }));
        let work = format!("sieve the classes mod {modulus}, 2e9 at 1e{power}");
        rows.push(Row::new(work, at_once, Peer::Own("each class in turn"), in_turn).rounds(6));
    }
    rows
}
