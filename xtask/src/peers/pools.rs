//! Each engine on pools that are larger than the machine.

use super::row::{Row, e};
use crate::measure::functions::Job;
use crate::measure::task::{Question, Task, Use};
use crate::measure::wide::Sought;

pub fn rows() -> Vec<Row> {
    let row = |(work, task)| Row { our_pools: &[1, 2, 16, 64], ..Row::alone(work, task).rounds(4) };
    jobs().map(row).into()
}

fn jobs() -> [(&'static str, Task); 10] {
    let count = |low: u64| Task::Ours(Use::Count(1), low, low + e(10));
    let septuplets = Sought::Tuplets {
        offsets: vec![0, 2, 6, 8, 12, 18, 20],
        low: e(18),
        high: e(18) + 4 * e(12),
    };
    [
        ("`wheel`: count 1e10 at 1e15", count(e(15))),
        ("`wheel`: count 1e10 at 1e18", count(e(18))),
        ("`wheel`: stream to 1e10", Task::Stream(e(10))),
        ("`counting`: π(5e15)", Task::Formula(Question::Pi(5 * e(15)))),
        (
            "`forms`: list a 7-tuplet pattern, 4e12 at 1e18",
            Task::Forms { sought: septuplets, listed: true },
        ),
        ("`arith`: factors of 4e7 at 1e12", Task::Functions(Job::Factors(e(12), 4 * e(7)))),
        (
            "`survey`: gaps of 800 or more, 1e10 at 1e15",
            Task::Gaps(800, e(15).into(), e(10).into()),
        ),
        (
            "`survey`: gaps of 1500 or more, 4e8 at 1e20",
            Task::Gaps(1_500, 10u128.pow(20), 400_000_000),
        ),
        ("`atkin`: count to 3e9", Task::Algorithm("atkin".into(), 3 * e(9))),
        ("`trialdiv`: count to 2e8", Task::Algorithm("trialdiv".into(), 2 * e(8))),
    ]
}
