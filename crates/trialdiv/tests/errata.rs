//! Algorithm 2-4-2 transcribed from the paper, to show each fault that the crate's version mends.

use oddindex::{Family, Index};
use trialdiv::paper::index_prime_enumeration;

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// As printed: `Cap ← Cap + Δ(i_root)`.
    CapMovesByOneDelta,
    /// A port that copies `i_root` and `Cap` into LocalTest.
    CapsAreCopied,
}

fn transcribed(limit: u64, fault: Fault) -> Vec<u64> {
    let mut primes = vec![5];
    // `i_root` and `Cap`, for S₁ and for S₂.
    let mut reaches = [(0, 11), (0, 16)];
    for k in (2..=(limit - 3) / 2).filter(|k| k % 3 != 0) {
        let index = Index::new(k).unwrap();
        let family = Family::of(index);
        let delta = |i: usize| {
            let before = if i == 0 { 3 } else { primes[i - 1] };
            family.delta(before, primes[i]).unwrap() / 4
        };
        let (mut root, mut cap) = reaches[family as usize];
        if k == cap {
            continue;
        }
        if k > cap {
            root += 1;
            cap += delta(root) * if fault == Fault::CapMovesByOneDelta { 1 } else { 2 };
        }
        if fault != Fault::CapsAreCopied {
            reaches[family as usize] = (root, cap);
        }
        let mut residual = family.index_residual(index, Index::MIN).unwrap();
        let passes = (0..=root).all(|i| {
            residual -= delta(i) as i64;
            residual % primes[i] as i64 != 0
        });
        if passes {
            primes.push(index.number());
        }
    }
    [vec![2, 3], primes].concat()
}

#[test]
fn without_a_fault_the_transcription_is_the_crates_algorithm() {
    assert_eq!(Ok(transcribed(3_001, Fault::None)), index_prime_enumeration(3_001));
}

#[test]
fn erratum_2_4_2b_a_cap_that_moves_by_one_delta_drops_37_and_accepts_1369() {
    let has_37_and_1369 = |primes: Vec<u64>| [37, 1_369].map(|n| primes.contains(&n));
    assert_eq!(has_37_and_1369(transcribed(1_369, Fault::CapMovesByOneDelta)), [false, true]);
    assert_eq!(has_37_and_1369(index_prime_enumeration(1_369).unwrap()), [true, false]);
}

#[test]
fn erratum_caps_that_are_copied_accept_121() {
    assert_eq!(transcribed(121, Fault::CapsAreCopied).last(), Some(&121));
    assert_eq!(index_prime_enumeration(121).unwrap().last(), Some(&113));
}
