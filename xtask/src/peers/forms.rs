//! The races on patterns, classes and windows above 2^64.

use super::row::{Row, e};
use crate::measure::script::Interpreter::{Gp, Perl};
use crate::measure::task::{Task, Use};
use crate::measure::wide::Sought;
use crate::page::number;

pub fn rows() -> Vec<Row> {
    against_peers().into_iter().map(Row::ours_also_on_two).chain(beside_plain_primes()).collect()
}

fn against_peers() -> Vec<Row> {
    let listed = |sought: Sought| Task::Forms { sought, listed: true };
    let mut rows = Vec::new();
    for (members, width, rounds) in [(4, 9, 8), (7, 12, 4), (10, 14, 2)] {
        let offsets = [0, 2, 6, 8, 12, 18, 20, 26, 30, 32][..members].to_vec();
        let (low, high) = (e(18), e(18) + e(width));
        let later: Vec<String> = offsets[1..].iter().map(u64::to_string).collect();
        let timed = format!("() = sieve_prime_cluster('{low}', '{high}', {})", later.join(", "));
        let work = format!("list a {members}-tuplet pattern, 1e{width} at 1e18");
        let ours = listed(Sought::Tuplets { offsets, low, high });
        rows.push(Row::scripted(work, ours, Perl, "", &timed).rounds(rounds));
    }
    let setup =
        "steps() = my(count = 0); forprimestep(p = 2, 10^10, Mod(1, 1000), count++); count;";
    let ours = listed(Sought::Class { modulus: 1_000, low: 0, high: e(10) });
    rows.push(Row::scripted("list 1 mod 1000 to 1e10", ours, Gp, setup, "steps()"));
    for (start, width) in [(20, 7), (30, 7), (30, 4)] {
        let (low, high) = (10u128.pow(start), 10u128.pow(start) + 10u128.pow(width));
        let (ours, timed) =
            (listed(Sought::Window { low, high }), format!("() = sieve_primes('{low}', '{high}')"));
        rows.push(Row::scripted(format!("list 1e{width} at 1e{start}"), ours, Perl, "", &timed));
    }
    rows
}

fn beside_plain_primes() -> Vec<Row> {
    let counted = |sought: Sought| Task::Forms { sought, listed: false };
    let mut rows = Vec::new();
    for (modulus, classes, start, width) in [
        (4, 2, 14, 5 * e(9)),
        (1_009, 1_008, 14, 5 * e(9)),
        (4_096, 2_048, 14, 5 * e(9)),
        (4, 2, 0, e(6)),
        (4, 2, 18, e(9)),
        (4, 2, 19, 2 * e(8)),
    ] {
        let low = e(start);
        let ours = counted(Sought::Class { modulus, low, high: low + classes * width });
        let work = format!("count 1 mod {modulus}, {classes}·{} at 1e{start}", number(width));
        let plain = Task::Ours(Use::Count(1), low, low + width);
        rows.push(Row::beside(work, ours, "counting as many primes", plain));
    }
    let (class, plain) = (Task::StreamOfClass(4, 2 * e(9)), Task::Stream(e(9)));
    rows.push(Row::beside("list 1 mod 4 to 2e9", class, "listing as many primes", plain));
    let (ours, twins) =
        (counted(Sought::SophieGermain(e(10))), Task::Ours(Use::Count(2), 0, e(10)));
    rows.push(Row::beside("count Sophie Germain primes to 1e10", ours, "counting twins", twins));
    rows
}
