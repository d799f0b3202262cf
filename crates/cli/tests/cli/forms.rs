//! Classes, patterns, searches and shards, on both sides of 2^64.

use super::*;
use testkit::is_wide_prime;

const TWO_64: u128 = 1 << 64;

/// A line for each n from `low` to `high` that `row` gives numbers for.
fn table(low: u128, high: u128, row: impl Fn(u128) -> Option<Vec<u128>>) -> String {
    let line =
        |row: Vec<u128>| row.iter().map(u128::to_string).collect::<Vec<_>>().join(" ") + "\n";
    (low..=high).filter_map(row).map(line).collect()
}

#[test]
fn lists_counts_and_their_shards_are_those_of_a_plain_loop() {
    for (low, high) in
        [(0, 3), (0, 300_000), (TWO_64 - 9_000, TWO_64 + 9_000), (u128::MAX - 9_000, u128::MAX)]
    {
        let class = |q: u128, r: u128| {
            table(low, high, |n| (n % q == r && is_wide_prime(n)).then(|| vec![n]))
        };
        let tuplets = |shapes: &[&[u128]]| {
            let at = |n: u128, shape: &[u128]| {
                shape
                    .iter()
                    .map(|&offset| n.checked_add(offset).filter(|&p| p <= high && is_wide_prime(p)))
                    .collect()
            };
            table(low, high, |n| shapes.iter().find_map(|shape| at(n, shape)))
        };
        for (options, expected) in [
            ("", class(1, 0)),
            ("--mod 2 --residue 1 --prove", class(2, 1)),
            ("--mod 2 --residue 0", class(2, 0)),
            ("--mod 12 --residue 7", class(12, 7)),
            ("-k 3", tuplets(&[&[0, 2, 6], &[0, 4, 6]])),
            ("--pattern 0,72 -a wheel", tuplets(&[&[0, 72]])),
            ("--pattern 0,6,3e3", tuplets(&[&[0, 6, 3_000]])),
        ] {
            let shards = |command: &str| {
                (0..7)
                    .map(move |i| {
                        printed(&format!("{command} {low} {high} {options} --shard {i}/7"))
                    })
                    .collect::<Vec<_>>()
            };
            assert!(
                printed(&format!("list {low} {high} {options}")) == expected,
                "{low} {options}"
            );
            assert!(shards("list").concat() == expected, "{low} {options}");
            let counts =
                shards("count").into_iter().map(|count| count.trim().parse::<usize>().unwrap());
            assert_eq!(counts.sum::<usize>(), expected.lines().count(), "{low} {options}");
        }
    }
}

#[test]
fn a_search_whose_values_cross_2_64_and_its_shards() {
    let expected =
        table(0, 30_000, |n| (is_wide_prime(n) && is_wide_prime((n << 50) + 3)).then(|| vec![n]));
    let job = "search 3e4 --form n --form 2^50n+3";
    assert_eq!(printed(&format!("{job} --prove")), expected);
    assert_eq!(
        (0..3).map(|i| printed(&format!("{job} --shard {i}/3"))).collect::<String>(),
        expected
    );
    assert_eq!(printed(&format!("{job} --count")), format!("{}\n", expected.lines().count()));
}

#[test]
fn gaps_and_nth_go_on_across_2_64() {
    let (low, high) = (TWO_64 - 3_000, TWO_64 + 200_000);
    let primes: Vec<u128> = (low..=high).filter(|&n| is_wide_prime(n)).collect();
    let line = |pair: &[u128]| format!("{} {} {}\n", pair[1] - pair[0], pair[0], pair[1]);
    let mut largest = 0;
    let mut is_record = |size: u128| size > largest && std::mem::replace(&mut largest, size) < size;
    let records = primes.windows(2).filter(|pair| is_record(pair[1] - pair[0]));
    assert_eq!(printed(&format!("gaps {low} {high}")), records.map(line).collect::<String>());
    let large = primes.windows(2).filter(|pair| pair[1] - pair[0] >= 72);
    assert_eq!(
        printed(&format!("gaps {low} {high} --min 72 --prove")),
        large.map(line).collect::<String>()
    );
    for n in [1, 60, 100, 1_001, 1_100, primes.len()] {
        assert_eq!(
            printed(&format!("nth {n} --after {} --prove", low - 1)),
            format!("{}\n", primes[n - 1])
        );
    }
}

#[test]
fn exact_outputs_of_forms() {
    for (arguments, expected) in [
        ("count 100 --mod 1", "0 25\n"),
        ("count 3 --mod 10", "1 0\n2 1\n3 1\n7 0\n9 0\n"),
        ("count 100 --mod 2^127 --residue 97", "1\n"),
        ("count 1e13 --mod 2 --residue 1 --shard 0/1000000", "664578\n"),
        ("list --first 2 --mod 10 --residue 9", "19\n29\n"),
        ("list 2^64-60 --first 2", "18446744073709551557\n18446744073709551629\n"),
        ("list 12 --first 1 -k 9", "13 17 19 23 29 31 37 41 43\n"),
        ("search --first 2 --form 2^100n+1", "165\n177\n"),
        ("search 10 -d 20 --form n --form n --form n+6", "11\n13\n17\n23\n"),
        ("search 2^127 --form n --form n+1", "2\n"),
        ("search 3 --form 2^128-159+n", "0\n"),
    ] {
        assert_eq!(printed(arguments), expected, "{arguments}");
    }
}

#[test]
fn binary_lists_of_forms_hold_what_the_text_does() {
    for job in [
        "list 1e7 -k 6",
        "list 1e12 --first 3 -k 7",
        "search --first 900 --form 2^70n+1",
        "list 1e4 --mod 8 --residue 3",
    ] {
        let text = printed(job);
        let numbers = text.split_whitespace().flat_map(|n| n.parse::<u64>().unwrap().to_le_bytes());
        let npy = command(&format!("{job} --format npy")).output().unwrap().stdout;
        assert!(npy[128..].iter().copied().eq(numbers), "{job}");
        let shape = format!("'shape': ({},", text.lines().count());
        assert!(String::from_utf8_lossy(&npy[..128]).contains(&shape), "{job}");
    }
}

#[test]
fn refusals_name_their_cause() {
    let many: String = (0..65).map(|offset| format!(" --form n+{offset}")).collect();
    for (arguments, words) in [
        ("count 10 --mod 0", &["modulus", "at least 1"][..]),
        ("count 10 --mod 4 --residue 4", &["residue 4", "modulus 4"]),
        ("count 10 --mod 1 --residue 1", &["residue 1"]),
        ("count 10 --residue 1", &["--mod"]),
        ("count 10 --mod 10000001", &["10000000", "10000001"]),
        ("list 10 --mod 4", &["--residue"]),
        ("count 10 --mod 4 --residue 1 -k 2", &["--mod", "--tuplet"]),
        ("count 10 --mod 4 -a atkin", &["atkin", "classes"]),
        ("count 10 --pattern 0,x", &["'x'", "not a number"]),
        ("count 10 --pattern 2,4", &["must be 0"]),
        ("list 10 --first 1 --shard 0/2", &["--first", "--shard"]),
        ("search 10", &["--form"]),
        ("search 10 --form n^2+1", &["n^2+1", "not linear"]),
        ("search 10 --form 2k+1", &["2k+1", "variable n"]),
        ("search 10 --form -n+20", &["negative"]),
        ("search 2^28 --form 2^262116n+1 --shard 0/9", &["262144 bits"]),
        ("search 2^28 --first 1 --form 2^262116n+1", &["262144 bits"]),
        (&format!("search 10{many}"), &["at most 64"]),
        ("count 1e25 -d 1e15", &["out of reach", "10^15"]),
        ("count 1e30 --mod 4", &["out of reach"]),
        ("nth 1e14 --after 1e30", &["out of reach"]),
        ("nth 2^128-1 --after 5", &["out of reach"]),
        ("nth 2000 --after 2^128-1e4", &["fewer than 2000", "2^128"]),
        ("count 2^64 -d 1 -a atkin", &["atkin", "2^64-1"]),
        ("survey 2^64", &["survey", "2^64-1"]),
        ("list 2^64-9 2^64 --format u64", &["u64", "2^64-1"]),
        ("list 2^64 --first 1 --format npy", &["npy", "2^64-1"]),
    ] {
        assert_fails(run(arguments), words);
    }
}

#[test]
fn prove_proves_each_prime_above_2_64_and_nothing_else_does() {
    let proofs = |arguments: &str| {
        let (status, _, trace) = finish(command(arguments).env("ODDPRIMES_TRACE_PROOFS", "1"), b"");
        assert_eq!(status, 0, "{arguments}");
        let values = trace.lines().filter_map(|line| Some(line.strip_prefix("proved ")?.parse()));
        let mut offsets: Vec<u128> =
            values.map(|value: Result<u128, _>| value.unwrap() - TWO_64).collect();
        offsets.sort();
        offsets
    };
    for job in [
        "count 2^64-99 2^64+40",
        "count 2^64-99 2^64+40 --mod 4",
        "count 2^64-99 2^64+40 --mod 2 --residue 1",
        "list 2^64-99 2^64+40",
        "list 2^64-99 2^64+40 --mod 4 --residue 1",
        "list 2^64 2^64+40 --pattern 0,24",
        "gaps 2^64-99 2^64+40",
        "sum 2^64-99 2^64+40",
        "search 40 --form n+2^64",
        "search 40 --form n+2^64 --count",
    ] {
        assert_eq!(
            [proofs(&format!("{job} --prove")), proofs(job)],
            [vec![13, 37], vec![]],
            "{job}"
        );
    }
    assert!(proofs("nth 2 --after 2^64 --prove").starts_with(&[13, 37]));
    assert_eq!(proofs("nth 2 --after 2^64"), []);
}
