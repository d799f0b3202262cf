//! The races to a small factor of a long number, on fresh inputs.

use super::{peer::Peer, row::Row, tasks::command};
use crate::measure::{THREADS, Task, installed};
use crate::random::Shape;
use std::rc::Rc;

/// The time to find one factor varies as widely as its mean, so a row has many numbers and one round.
const NUMBERS: usize = 30;

pub fn rows() -> Vec<Row> {
    let row = |(digits, bits, bound): (u32, u32, u32)| {
        let inputs = Shape::Lopsided(digits).fresh(bits, NUMBERS);
        let ours = command(&format!("factor --timeout none -t {THREADS}"), move || inputs.lines());
        // GMP-ECM's status is 14 if it has split the last number into two primes.
        let script = format!("\"$0\" -q -one -c 0 {bound}; test $? = 14");
        let words = vec!["sh".into(), "-c".into(), script, installed::program("ecm")];
        let theirs = Task::Program { words, input: Rc::new(move || inputs.lines()) };
        let work = format!("find a factor of {digits} digits in {NUMBERS} numbers of {bits} bits");
        Row { agree: false, ..Row::new(work, ours, Peer::Ecm, theirs).rounds(1).ours_also_on_two() }
    };
    [(20, 400, 11_000), (20, 1_000, 11_000), (25, 400, 50_000)].map(row).into()
}
