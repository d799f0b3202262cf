//! Each engine on pools that are larger than the machine.

use super::row::{Row, e};
use super::tasks::{self, by_algorithm};
use crate::measure::{Task, sieving::Use};
use oddprimes::{Progress, Query};

pub fn rows() -> Vec<Row> {
    let jobs = [
        ("`wheel`: count 1e10 at 1e15", tasks::sieve(Use::Count(1), e(15), e(10))),
        ("`wheel`: count 1e10 at 1e18", tasks::sieve(Use::Count(1), e(18), e(10))),
        ("`wheel`: stream to 1e10", tasks::stream(e(10))),
        ("`counting`: π(5e15)", tasks::pi(5 * e(15))),
        ("`forms`: list a 7-tuplet pattern, 4e12 at 1e18", tasks::tuplets(7, 4 * e(12))),
        ("`arith`: factors of 4e7 at 1e12", tasks::factors(e(12), 4 * e(7))),
        ("`survey`: gaps of 800 or more, 1e10 at 1e15", gaps(800, e(15).into(), e(10).into())),
        ("`survey`: gaps of 1500 or more, 4e8 at 1e20", gaps(1_500, 10u128.pow(20), 400_000_000)),
        ("`atkin`: count to 3e9", by_algorithm("atkin", 3 * e(9))),
        ("`trialdiv`: count to 2e8", by_algorithm("trialdiv", 2 * e(8))),
    ];
    jobs.map(|(work, task)| Row { our_pools: &[1, 2, 16, 64], ..Row::alone(work, task).rounds(4) })
        .into()
}

/// The sum of the gaps of at `least` that size, in the window of that `width` at `low`.
fn gaps(least: u64, low: u128, width: u128) -> Task {
    Task::new(move || {
        let gaps = Query::gaps(low..=low + width, least).list(&Progress::new())?;
        Ok(gaps.numbers().step_by(3).sum::<u128>() as u64)
    })
}
