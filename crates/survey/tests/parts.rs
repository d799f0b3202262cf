//! Parts: writing, resuming, merging and refusing.

use std::fs;
use std::path::Path;
use survey::{Flaw, MergeError, Outcome, PartError, Problems, Shard, merge, summarize, write_part};
use tempfile::TempDir;
use testkit::{Magnitude, check};

fn surveyed(low: u64, high: u64, parts: u32) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for index in (0..parts).rev() {
        assert_eq!(
            write_part(low..=high, Shard::new(index, parts).unwrap(), &folder).unwrap(),
            Outcome::Written
        );
    }
    folder
}

fn problems(folder: &TempDir) -> Problems {
    match merge(folder) {
        Err(MergeError::Incomplete(problems)) => problems,
        other => panic!("{other:?}"),
    }
}

fn edit(folder: &TempDir, index: u32, change: impl Fn(String) -> String) {
    let path = folder.path().join(format!("part-{index}.json"));
    fs::write(&path, change(fs::read_to_string(&path).unwrap())).unwrap();
}

fn assert_merges(low: u64, high: u64, parts: u32) {
    assert_eq!(
        merge(surveyed(low, high, parts)).unwrap().to_json(),
        summarize(low..=high).to_json()
    );
}

#[test]
fn any_number_of_parts_merges_to_the_same_bytes() {
    check(
        80,
        (|Magnitude::<64>(low), Magnitude::<17>(width), Magnitude::<6>(parts)| {
            assert_merges(low, low.saturating_add(width), parts as u32 + 1);
        }) as fn(_, _, _),
    );
}

#[test]
fn tuplets_cross_many_seams_and_empty_parts() {
    for parts in [2, 5, 11, 30, 45] {
        assert_merges(0, 29, parts);
        assert_merges(16_050, 16_080, parts);
    }
    assert_merges(u64::MAX - 200, u64::MAX, 9);
    assert_merges(5, 4, 3);
}

#[test]
fn flawed_parts_are_named_and_running_again_mends_the_damaged() {
    let folder = surveyed(0, 100_000, 12);
    edit(&folder, 1, |json| json[..json.len() / 2].into());
    edit(&folder, 2, |json| json.replacen("\"sum\": \"", "\"sum\": \"1", 1));
    edit(&folder, 3, |_| "hello".into());
    edit(&folder, 5, |json| json.replace('\n', "\r\n"));
    fs::remove_file(folder.path().join("part-7.json")).unwrap();
    fs::remove_file(folder.path().join("part-11.json")).unwrap();
    fs::write(folder.path().join("slurm-1.out"), "not a part").unwrap();

    let found = problems(&folder);
    assert!(matches!(
        found.refused[..],
        [(_, Flaw::Truncated), (_, Flaw::Altered), (_, Flaw::Malformed(_))]
    ));
    assert!(
        found.to_string().starts_with("part-1.json is truncated; part-2.json has been altered")
    );
    assert!(found.to_string().ends_with("missing parts: 1-3,7,11"));

    let redone = (0..12).filter(|&i| {
        write_part(0..=100_000, Shard::new(i, 12).unwrap(), &folder).unwrap() == Outcome::Written
    });
    assert!(redone.eq([1, 2, 3, 7, 11]));
    assert_eq!(merge(&folder).unwrap(), summarize(0..=100_000));
}

#[test]
fn other_work_is_refused_and_left_alone() {
    let (folder, other) = (surveyed(0, 1_000, 6), surveyed(0, 2_000, 6));
    fs::copy(other.path().join("part-0.json"), folder.path().join("part-0.json")).unwrap();
    fs::copy(folder.path().join("part-1.json"), folder.path().join("part-2.json")).unwrap();
    edit(&folder, 4, |_| r#"{"format": 2, "new": true}"#.into());
    for index in [0, 2, 4] {
        let result = write_part(0..=1_000, Shard::new(index, 6).unwrap(), &folder);
        assert!(matches!(result, Err(PartError::Occupied(..))));
    }
    let found = problems(&folder);
    assert!(matches!(
        found.refused[..],
        [(_, Flaw::OtherJob(_)), (_, Flaw::Misnamed(1)), (_, Flaw::NewerFormat(2))]
    ));
    assert_eq!(found.missing_list(), "0,2,4");
}

#[test]
fn a_change_to_any_digit_is_caught() {
    let folder = surveyed(90, 130, 1);
    let whole = fs::read_to_string(folder.path().join("part-0.json")).unwrap();
    for (at, digit) in whole.match_indices(|c: char| c.is_ascii_digit()) {
        edit(&folder, 0, |_| {
            [&whole[..at], if digit == "7" { "8" } else { "7" }, &whole[at + 1..]].concat()
        });
        assert_eq!(problems(&folder).refused.len(), 1, "{at}");
    }
}

#[test]
fn billions_of_missing_parts_and_none_at_all() {
    let folder = tempfile::tempdir().unwrap();
    assert!(matches!(merge(&folder), Err(MergeError::NoParts(_))));
    assert!(matches!(merge(folder.path().join("absent")), Err(MergeError::Io(..))));
    write_part(..100, Shard::new(5, u32::MAX).unwrap(), &folder).unwrap();
    assert_eq!(problems(&folder).missing_list(), "0-4,6-4294967294");
}

/// These files stand for users' stored parts. Never regenerate them.
#[test]
fn the_sample_of_format_1_always_merges() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1");
    assert_eq!(merge(&folder).unwrap(), summarize(0..=300));
    assert_eq!(
        merge(&folder).unwrap().to_json(),
        fs::read_to_string(folder.join("summary.json")).unwrap().replace('\r', "")
    );
}

#[test]
fn parts_are_written_byte_for_byte_as_the_sample_of_format_1() {
    let (sample, folder) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1"),
        tempfile::tempdir().unwrap(),
    );
    for index in 0..3 {
        write_part(0..=300, Shard::new(index, 3).unwrap(), &folder).unwrap();
        let read =
            |folder: &Path| fs::read_to_string(folder.join(format!("part-{index}.json"))).unwrap();
        assert_eq!(read(folder.path()), read(&sample).replace('\r', ""));
    }
}
