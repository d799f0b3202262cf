//! Counts in stored parts: resuming, what a merge refuses, and the files of format 1.

#![cfg(feature = "parts")]

use counting::Progress;
use counting::parts::{self, Error, Outcome, Shard};
use std::{fs, path::Path};

/// The job of the sample files. Its count is primecount's.
const X: u128 = 3_141_592_653_589;
const PI: u128 = 113_264_776_332;

const SAMPLES: [&str; 3] = [
    include_str!("format-1/part-0.json"),
    include_str!("format-1/part-1.json"),
    include_str!("format-1/part-2.json"),
];

fn write(folder: &Path, x: u128, index: u32, count: u32) -> Result<Outcome, Error> {
    parts::write_part(x, Shard::new(index, count).unwrap(), folder, &Progress::new())
}

fn with_samples() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (index, sample) in SAMPLES.iter().enumerate() {
        fs::write(folder.path().join(format!("part-{index}.json")), sample).unwrap();
    }
    folder
}

#[test]
fn format_1_merges_and_is_written_byte_for_byte_on_any_pool() {
    assert_eq!(parts::merge(with_samples()).unwrap(), PI);
    let folder = tempfile::tempdir().unwrap();
    for (index, threads) in [(0, 1), (1, 2), (2, 7)] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(pool.install(|| write(folder.path(), X, index, 3)).unwrap(), Outcome::Written);
        let written = fs::read_to_string(folder.path().join(format!("part-{index}.json"))).unwrap();
        assert!(written == SAMPLES[index as usize].replace('\r', ""), "part {index}");
    }
}

#[test]
fn a_count_resumes_with_the_parts_that_are_there() {
    let (folder, progress) = (with_samples(), Progress::new());
    fs::remove_file(folder.path().join("part-0.json")).unwrap();
    fs::write(folder.path().join("part-2.json"), &SAMPLES[2][..999]).unwrap();
    let problems = parts::merge(&folder).unwrap_err().to_string();
    assert_eq!(problems, "part-2.json is truncated; missing parts: 0,2");
    assert_eq!(write(folder.path(), X, 1, 3).unwrap(), Outcome::Skipped);
    assert_eq!(parts::count(X, &folder, &progress).unwrap(), PI);
    assert_eq!((folder.path().read_dir().unwrap().count(), progress.fraction()), (3, 1.0));
}

#[test]
fn small_counts_are_stored_too() {
    for x in [0, 2, 360, 361, 100_000] {
        let count = parts::count(x.into(), tempfile::tempdir().unwrap(), &Progress::new());
        assert_eq!(count.unwrap(), counting::count(..=x).into());
    }
}

#[test]
fn other_work_is_named_and_left_alone() {
    let folder = with_samples();
    for refused in [
        write(folder.path(), X + 1, 1, 3).map(drop),
        write(folder.path(), X, 1, 4).map(drop),
        parts::count(99, &folder, &Progress::new()).map(drop),
    ] {
        let message = refused.unwrap_err().to_string();
        assert!(
            message.contains("another job (the count up to 3141592653589 in 3 parts)"),
            "{message}"
        );
    }
    assert_eq!(parts::merge(&folder).unwrap(), PI);

    let path = folder.path().join("part-1.json");
    fs::write(&path, SAMPLES[1].replacen("\"sum\": \"", "\"sum\": \"1", 1)).unwrap();
    assert!(
        parts::merge(&folder).unwrap_err().to_string().starts_with("part-1.json has been altered")
    );
    fs::remove_file(&path).unwrap();
    write(folder.path(), X - 1, 1, 3).unwrap();
    assert!(
        parts::merge(&folder)
            .unwrap_err()
            .to_string()
            .starts_with("part-1.json is from another job")
    );
}

#[test]
fn nothing_is_written_for_a_job_that_is_too_large_or_cancelled() {
    let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::new());
    let too_large = parts::count(10u128.pow(24) + 1, &folder, &progress);
    assert!(matches!(too_large, Err(Error::Formula(counting::Error::OutOfReach))));
    progress.cancel();
    let cancelled = parts::count(X, &folder, &progress);
    assert!(matches!(cancelled, Err(Error::Formula(counting::Error::Cancelled(_)))));
    assert!(matches!(parts::merge(&folder), Err(Error::NoParts(_))));
}
