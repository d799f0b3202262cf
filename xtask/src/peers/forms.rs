//! The races on linear forms and above 2^64, and their page.

use super::table::{Peers, Row, e, script};
use crate::measure::script::Interpreter::{Gp, Perl};
use crate::measure::task::{Task, Use};
use crate::measure::wide::{Shape, Sought, WideFunction, WideInputs};
use crate::page::{self, Folder};
use anyhow::Result;
use support::simd::Simd;

fn forms_rows() -> Vec<Row> {
    let [counted, listed] =
        [false, true].map(|listed| move |sought: Sought| Task::Forms { sought, listed });
    let mut rows = Vec::new();
    for (members, width, rounds) in [(4, 9, 8), (7, 12, 4), (10, 14, 2)] {
        let offsets = [0, 2, 6, 8, 12, 18, 20, 26, 30, 32][..members].to_vec();
        let (low, high) = (e(18), e(18) + e(width));
        let later: Vec<String> = offsets[1..].iter().map(u64::to_string).collect();
        let work = format!("() = sieve_prime_cluster('{low}', '{high}', {})", later.join(", "));
        let name = format!("list a {members}-tuplet pattern, 1e{width} at 1e18");
        let (ours, theirs) =
            (listed(Sought::Tuplets { offsets, low, high }), script(Perl, String::new(), work));
        rows.push(Row { rounds, ..Row::new(name, "`sieve_prime_cluster`", ours, theirs) });
    }
    for (modulus, classes, start, width) in [
        (4, 2, 14, 5 * e(9)),
        (1_009, 1_008, 14, 5 * e(9)),
        (4_096, 2_048, 14, 5 * e(9)),
        (4, 2, 0, e(6)),
        (4, 2, 18, e(9)),
        (4, 2, 19, 2 * e(8)),
    ] {
        let (low, shown) = (e(start), page::number(width));
        let ours = counted(Sought::Class { modulus, low, high: low + classes * width });
        let name = format!("count 1 mod {modulus}, {classes}·{shown} at 1e{start}");
        let plain = Task::Ours(Use::Count(1), low, low + width);
        rows.push(Row::new(name, "our count of as many primes", ours, plain));
    }
    let ours = Task::StreamOfClass(4, 2 * e(9));
    rows.push(Row::new(
        "list 1 mod 4 to 2e9",
        "our list of as many primes",
        ours,
        Task::Stream(e(9)),
    ));
    let (ours, twins) =
        (counted(Sought::SophieGermain(e(10))), Task::Ours(Use::Count(2), 0, e(10)));
    rows.push(Row::new("count Sophie Germain primes to 1e10", "our count of twins", ours, twins));
    let setup =
        "steps() = my(count = 0); forprimestep(p = 2, 10^10, Mod(1, 1000), count++); count;";
    let ours = listed(Sought::Class { modulus: 1_000, low: 0, high: e(10) });
    rows.push(Row::new(
        "list 1 mod 1000 to 1e10",
        "`forprimestep`",
        ours,
        script(Gp, setup.into(), "steps()".into()),
    ));
    rows
}

fn wide_rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for (shape, name, count) in
        [(Shape::Odd, "odd numbers", 100_000), (Shape::Prime, "primes", 10_000)]
    {
        for bits in [70, 100, 128] {
            let task =
                |function: WideFunction| Task::Wide(function, WideInputs { shape, bits, count });
            let ways = [
                (WideFunction::IsProbablePrime, "singly"),
                (WideFunction::Batch(true), "batched"),
                (WideFunction::Batch(false), "batched without IFMA"),
            ];
            // Without AVX-512, the last way would time the same code as the one before.
            for &(function, how) in &ways[..if Simd::best().has_avx512() { 3 } else { 2 }] {
                let name =
                    format!("test {} {name} of {bits} bits, {how}", page::number(count as u64));
                rows.push(Row::new(
                    name,
                    "`is_prime_128`",
                    task(function),
                    task(WideFunction::MachinePrime),
                ));
            }
        }
    }
    for (name, shape, bits, count) in [
        ("prove 2000 primes of 70 bits", Shape::Prime, 70, 2_000),
        ("prove 400 primes of 128 bits", Shape::Prime, 128, 400),
        ("factor 2000 numbers of 80 bits", Shape::Any, 80, 2_000),
        ("factor 400 numbers of 128 bits", Shape::Any, 128, 400),
        ("factor 200 products of two 48-bit primes", Shape::Semiprime, 96, 200),
        ("factor 40 products of two 64-bit primes", Shape::Semiprime, 128, 40),
    ] {
        let inputs = WideInputs { shape, bits, count };
        let (function, against, term) = match shape {
            Shape::Prime => (WideFunction::IsPrime, "`isprime`", "v[i] * isprime(v[i])"),
            _ => (WideFunction::Factorize, "`factor`", "vecsum(factor(v[i])[, 1])"),
        };
        let theirs =
            script(Gp, format!("v = {:?};", inputs.numbers()), format!("sum(i = 1, #v, {term})"));
        rows.push(Row::new(name, against, Task::Wide(function, inputs), theirs));
    }
    for (start, width) in [(20, 7), (30, 7), (30, 4)] {
        let (low, high) = (10u128.pow(start), 10u128.pow(start) + 10u128.pow(width));
        let ours = Task::Forms { sought: Sought::Window { low, high }, listed: true };
        let theirs = script(Perl, String::new(), format!("() = sieve_primes('{low}', '{high}')"));
        rows.push(Row::new(format!("list 1e{width} at 1e{start}"), "`sieve_primes`", ours, theirs));
    }
    rows
}

/// Races the rows whose name contains `only`, or all of them and then writes the page.
pub fn run(only: Option<&str>, folder: &Folder) -> Result<()> {
    let peers = Peers::find(&[Gp, Perl]);
    let forms = peers.race("Linear forms", forms_rows(), only)?;
    let wide = peers.race("Above 2^64", wide_rows(), only)?;
    if only.is_some() {
        return Ok(());
    }
    let (machine, peers) =
        (page::machine(), format!("{}, {}", super::locked("machine-prime"), peers.names()));
    folder.write(
        "forms-results.md",
        format!(
            include_str!("forms.md"),
            machine = machine,
            peers = peers,
            forms = forms,
            wide = wide
        ),
    )
}
