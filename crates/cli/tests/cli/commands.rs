//! What each command prints.

use super::*;
use std::io::{BufRead, BufReader};

#[test]
fn every_edge_case() {
    let rows: Vec<Vec<&str>> =
        include_str!("edges.tsv").lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert!(rows.len() >= 85);
    // An emulator would take a minute over the quadratic sieve's larger case.
    let is_emulated =
        std::env::var("ODDPRIMES_TEST_RUNNER").is_ok_and(|runner| runner.contains("qemu"));
    for row in rows.into_iter().filter(|row| !(is_emulated && row[0].ends_with("for the sieve"))) {
        let (status, stdout, stderr) = run(row[1]);
        assert_eq!(
            (status.to_string(), stdout.lines().collect::<Vec<_>>().join("|")),
            (row[2].into(), row[3].into()),
            "{row:?}: {stderr}"
        );
        assert_eq!(stderr.lines().count(), usize::from(status == 2), "{row:?}");
    }
}

#[test]
fn every_algorithm_thread_count_and_level_lists_the_same() {
    let expected = lines(testkit::primes_between(900, 300_000));
    for algorithm in oddprimes::Algorithm::ALL {
        assert!(printed(&format!("list 900 3e5 -a {algorithm}")) == expected, "{algorithm}");
        assert_eq!(printed(&format!("count 100 -d 100 -a {algorithm}")), "21\n");
        assert_eq!(printed(&format!("list 100 --first 2 -a {algorithm}")), "101\n103\n");
    }
    let expected = lines(testkit::primes_up_to(60_000_000));
    for (threads, level) in [("1", "portable"), ("3", "vec128"), ("2", "avx2"), ("1e9", "avx512")] {
        assert!(
            finish(command(&format!("list 6e7 -t {threads}")).env("ODDPRIMES_SIMD", level), b"").1
                == expected
        );
    }
}

#[test]
fn exact_outputs() {
    for (arguments, expected) in [
        ("list --first 3", "2\n3\n5\n"),
        ("list 7 --first 2", "7\n11\n"),
        ("list 7 12 --first 5", "7\n11\n"),
        ("list --first 0", ""),
        ("list 20 -k 3", "5 7 11\n7 11 13\n11 13 17\n13 17 19\n"),
        ("list 100 --first 1 -k 4", "101 103 107 109\n"),
        ("nth 2 --after 11", "17\n"),
        ("nth 1e7", "179424673\n"),
        ("is-prime 2 2^61-1", "2: prime\n2305843009213693951: prime\n"),
        ("factor 0 1 +012", "0:\n1:\n12: 2 2 3\n"),
        ("factor --exponents 3000", "3000: 2^3 3 5^3\n"),
        ("is-prime --read-as list 101,103", "101: prime\n103: prime\n"),
        ("gaps 30", "1 2 3\n2 3 5\n4 7 11\n6 23 29\n"),
        ("gaps 80 140 --min 8", "8 89 97\n14 113 127\n"),
        ("gaps 2e6 --min 130", "132 1357201 1357333\n132 1561919 1562051\n"),
    ] {
        assert_eq!(printed(arguments), expected, "{arguments}");
    }
    assert!(printed("values mobius,least-factor 4*(2^1277-1)").ends_with(" 0 2\n"));
    assert!(printed("values mobius (2^1277-1)^2").ends_with(" 0\n"));
    assert_eq!(printed("list --first 1e6").lines().last(), Some("15485863"));
}

#[test]
fn errors_are_one_line_with_the_value_and_the_cause() {
    for (arguments, words) in [
        ("1e9", &["count 1e9", "list 1e9"][..]),
        ("100 200 -t 1", &["'oddprimes count 100 200'"]),
        ("primes 100", &["no command", "'oddprimes list 100'"]),
        ("count 100 -c2", &["'-c'", "-k 2"]),
        ("list 100 -p", &["'-p'", "oddprimes list"]),
        ("-n 100", &["'-n'", "oddprimes nth"]),
        ("count 100 -q", &["'-q'", "--no-progress"]),
        ("count", &["missing"]),
        ("count -1", &["-1", "negative"]),
        ("count 9^9^9^9", &["9^9^9^9", "too large"]),
        ("count 10 5", &["10", "5", "greater"]),
        ("next 2^262144-1", &["161132571748576047361957211845... (78914 digits) and"]),
        ("is-prime 101,103,107", &["ambiguous", "--read-as"]),
        ("count 1e30 --mod 4 --residue 1", &["out of reach"]),
        ("sum 1e30 --mod 4 --residue 1", &["out of reach"]),
        ("count 1e30 -k 2", &["out of reach"]),
        ("search 1e50 1e50+1e30 --form n --form 2n+1 --count", &["out of reach"]),
        ("count 1 2 3", &["3", "too many"]),
        ("count 1 2 -d 3", &["--dist 3"]),
        ("count 2^262144-1 -d 1", &["beyond 2^262144-1"]),
        ("count 10 -t 0", &["'0'", "at least one"]),
        ("count 10 -k 13", &["13", "2 to 12"]),
        ("count 10 -k 2 -a atkin", &["atkin", "tuplets"]),
        ("count 10 -k 2 -a gourdon", &["gourdon", "tuplets"]),
        ("count 10 -a euler", &["euler", "paper-wheel-index"]),
        ("count 1e18 -a paper-atkin", &["paper-atkin", "memory"]),
        ("cuont 10", &["cuont", "count"]),
        ("nth 1e23", &["out of reach", "10^24"]),
        ("survey 10 --shard 3/3 --dir x", &["3/3", "from 0"]),
        ("survey 10 --shard 0/3", &["--dir"]),
        ("factor --input /no/such/file", &["/no/such/file"]),
    ] {
        assert_fails(run(arguments), words);
    }
    assert_fails(
        finish(command("count 10").env("ODDPRIMES_SIMD", "sse"), b""),
        &["ODDPRIMES_SIMD", "sse"],
    );
    assert_eq!(run("count 100 -z").2, "oddprimes: unexpected argument '-z' found\n");
    let (status, stdout, stderr) = run("list 2^128-170 --first 2 --prove");
    let last = format!("{}\n", u128::MAX - 158);
    assert_eq!((status, stdout, stderr.contains("only 1")), (2, last, true));
}

#[test]
fn short_numbers_large_ones_and_complaints_keep_their_order() {
    let (status, stdout, stderr) =
        finish(&mut command("is-prime"), b"4 2^128+51 2^128 x 2^128+51\n5\n");
    let verdicts: Vec<&str> = stdout.lines().map(|line| line.split_once(": ").unwrap().1).collect();
    assert_eq!(verdicts, ["not prime", "probably prime", "not prime", "probably prime", "prime"]);
    assert_eq!((status, stderr.lines().count()), (2, 1));
}

#[test]
fn long_a_number_beyond_reach_gets_one_message_and_the_others_go_on() {
    let (status, stdout, stderr) = run("factor 12*(2^128+51)*(2^130-5) 6");
    assert_eq!((status, &*stdout, stderr.lines().count()), (2, "6: 2 3\n", 1));
    assert!(
        stderr.contains("found 2^2 * 3, and the composite 4631683569")
            && stderr.contains("259 bits"),
        "{stderr}"
    );
}

#[test]
fn a_bad_number_does_not_stop_the_others() {
    for (status, stdout, stderr) in
        [run("is-prime 4 x 5"), finish(&mut command("is-prime"), b"4\nx\n5")]
    {
        assert_eq!((status, &*stdout), (2, "4: not prime\n5: prime\n"));
        assert!(stderr.ends_with("'x': it is not a number\n"));
    }
}

#[test]
fn a_large_stream_keeps_its_order() {
    let expected: String = (0..300_000)
        .map(|n| format!("{n}: {}prime\n", if testkit::is_prime(n) { "" } else { "not " }))
        .collect();
    assert!(
        finish(&mut command("is-prime"), lines(0..300_000).as_bytes())
            == (1, expected, String::new())
    );
}

#[test]
fn a_coprocess_gets_each_answer_before_it_sends_more() {
    let mut child = command("factor").spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, answer) in
        [("6\n", "6: 2 3"), ("7\r", "7: 7"), ("\n2^10\r\n", "1024: 2 2 2 2 2 2 2 2 2 2")]
    {
        child.stdin.as_mut().unwrap().write_all(question.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_table_is_answered_row_by_row() {
    let mut child = command("factor --column n").spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, answer) in [("k,n\n1,6\n\n", "6: 2 3"), ("\"a\nb\",7\n", "7: 7")] {
        child.stdin.as_mut().unwrap().write_all(question.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn factor_h_is_exponents_where_the_input_is_no_terminal() {
    assert_eq!(printed("factor -h 3000"), "3000: 2^3 3 5^3\n");
    assert_eq!(finish(&mut command("factor -h"), b"8\n").1, "8: 2^3\n");
    assert_eq!(printed("factor -h"), "");
}

#[test]
fn input_without_a_number_is_an_error_but_for_factor() {
    for (job, input) in [
        ("is-prime -q", ""),
        ("is-prime --column n", "n,note\n"),
        ("values omega --skip 2", "7\n"),
        ("divisors", "# 7\n"),
    ] {
        assert_fails(finish(&mut command(job), input.as_bytes()), &["no number in standard input"]);
    }
    assert_eq!(printed("factor"), "");
}

#[test]
fn help_and_its_relatives() {
    let man = printed("man");
    for name in [
        "count",
        "list",
        "search",
        "nth",
        "next",
        "prev",
        "is-prime",
        "factor",
        "values",
        "divisors",
        "primitive-root",
        "random",
        "gaps",
        "survey",
        "merge",
        "completions",
        "man",
    ] {
        assert!(
            printed(&format!("{name} --help"))
                .split_once("Examples:")
                .unwrap()
                .1
                .contains(&format!("oddprimes {name}"))
        );
        assert!(man.contains(&format!("ODDPRIMES {}", name.to_uppercase())));
    }
    assert!(printed("completions zsh").contains("is-prime"));
    assert_eq!(printed("--version"), format!("oddprimes {}\n", env!("CARGO_PKG_VERSION")));
    let (_, stdout, stderr) = run("count 100 --time");
    assert!(stdout == "25\n" && stderr.ends_with(" seconds\n"));
}

#[test]
fn a_range_gives_the_lines_that_its_numbers_give_one_by_one() {
    let all = "values totient,mobius,divisor-count,divisor-sum,least-factor,largest-factor,omega,big-omega";
    for (job, low, high) in [("factor", 0, 200_000), (all, 1_000_000_000_000, 1_000_000_070_000)] {
        let one_by_one = finish(&mut command(job), lines(low..=high).as_bytes()).1;
        assert!(printed(&format!("{job} --range {low} {high}")) == one_by_one, "{job}");
    }
    assert_eq!(
        printed("values divisor-sum 5^55").split(' ').nth(1),
        Some("346944695195361418882384896278381347656\n")
    );
}

#[test]
fn random_primes_are_the_librarys_with_a_seed_and_fresh_without() {
    let seeded = oddprimes::random_primes(90, 7).unwrap().take(3);
    assert_eq!(
        printed("random 90 --count 3 --seed 7"),
        seeded.map(|p| format!("{p}\n")).collect::<String>()
    );
    let [one, other] = [(); 2].map(|()| printed("random 128").trim().parse::<u128>().unwrap());
    assert!(one != other && one >> 127 == 1 && testkit::is_wide_prime(one));
}

#[test]
fn an_nth_prime_above_2_64_says_if_it_is_not_proved() {
    let (status, stdout, stderr) = run("nth 2 --after 2^64-60");
    assert_eq!((status, &*stdout), (0, "18446744073709551629\n"));
    assert!(stderr.contains("not proved") && stderr.contains("--prove"), "{stderr}");
    assert_eq!(printed("nth 2 --after 2^64-60 --prove"), stdout);
}

#[test]
fn a_count_of_hours_says_at_its_start_that_it_can_be_stored() {
    let mut child = command("count 1e22 -t 1").spawn().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
    let is_said = notes.any(|line| line.unwrap().contains("--dir"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(is_said);
}

#[test]
fn a_timeout_leaves_what_was_found_and_the_other_answers() {
    // The Mersenne number 2^1277 − 1 is composite, and no factor of it is known.
    for (command, others) in
        [("factor", "6: 2 3\n"), ("divisors", "6: 1 2 3 6\n"), ("values omega", "6 2\n")]
    {
        let (status, stdout, stderr) = run(&format!("{command} 20*(2^1277-1) 6 --timeout 50ms"));
        assert_eq!((status, &*stdout, stderr.lines().count()), (2, others, 1));
        assert!(
            ["found 2^2 * 5, and", "of 1277 bits", "--timeout"]
                .iter()
                .all(|words| stderr.contains(words)),
            "{stderr}"
        );
    }
    for time in ["none", "1.5m", "1e30h"] {
        assert_eq!(printed(&format!("factor 2^137-1 --timeout {time}")), printed("factor 2^137-1"));
    }
    for time in ["soon", "10", "-1s", "nans"] {
        assert_fails(run(&format!("factor 12 --timeout {time}")), &["--timeout", "500ms"]);
    }
}
