//! Files written and read.

use super::*;
use std::fs;

fn in_folder(folder: &tempfile::TempDir, arguments: &str) -> (i32, String, String) {
    finish(command(arguments).current_dir(folder), b"")
}

#[test]
fn the_three_formats() {
    let folder = tempfile::tempdir().unwrap();
    let written = |options: &str, name: &str| {
        assert_eq!(
            in_folder(&folder, &format!("list {options} -o {name}")),
            (0, String::new(), String::new())
        );
        fs::read(folder.path().join(name)).unwrap()
    };
    let raw = |numbers: &[u64]| numbers.iter().flat_map(|n| n.to_le_bytes()).collect::<Vec<u8>>();
    assert_eq!(written("7", "p"), b"2\n3\n5\n7\n");
    assert_eq!(written("7 --format u64", "p"), raw(&[2, 3, 5, 7]));
    for (options, name, shape, numbers) in [
        ("7 --format npy", "p", "(4, )", &[2, 3, 5, 7][..]),
        ("--first 2", "Q.NPY", "(2, )", &[2, 3]),
        ("3 6 --first 9", "p.npy", "(2, )", &[3, 5]),
        ("7 -k 2", "p.npy", "(2, 2, )", &[3, 5, 5, 7]),
        ("1", "p.npy", "(0, )", &[]),
    ] {
        let bytes = written(options, name);
        assert!(
            bytes.starts_with(b"\x93NUMPY\x01\x00\x76\x00")
                && String::from_utf8_lossy(&bytes[10..128]).contains(shape)
        );
        assert_eq!(bytes[128..], raw(numbers));
    }
    for (options, item) in [
        ("2^63-30 2^63-1", "<i8"),
        ("2^63-30 2^63", "<u8"),
        ("2^63-30 --first 1", "<i8"),
        ("2^63-30 --first 2", "<u8"),
    ] {
        assert!(String::from_utf8_lossy(&written(options, "p.npy")).contains(item), "{options}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    assert_fails(in_folder(&folder, "list 7 -o absent/p"), &["absent/p"]);
    assert_fails(in_folder(&folder, "list 7 -o ."), &["\".\""]);
}

#[test]
fn input_from_a_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("n.csv"),
        b"\xFF\xFE1\x000\x001\x00,\x001\x000\x003\x00\r\x00\n\x00",
    )
    .unwrap();
    assert_fails(in_folder(&folder, "factor --input n.csv"), &["line 1", "101,103", "--read-as"]);
    assert_eq!(in_folder(&folder, "factor --input n.csv --read-as list").1, "101: 101\n103: 103\n");
}

#[test]
fn a_column_of_a_table_and_the_hints_that_lead_to_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.csv"), "Found\r\n\r\nday;Prime\r\n2024-01-12;97\r\n").unwrap();
    for options in ["--column prime", "--column 2", "--skip 3 --column 2"] {
        let read = in_folder(&folder, &format!("is-prime --input t.csv {options}"));
        assert_eq!(read, (0, "97: prime\n".into(), String::new()), "{options}");
    }
    assert_fails(in_folder(&folder, "is-prime t.csv"), &["t.csv", "--input"]);
    assert_fails(
        in_folder(&folder, "is-prime --input t.csv --column n"),
        &["t.csv", "1 'day', 2 'Prime'"],
    );
    assert_fails(in_folder(&folder, "is-prime --input t.csv --column 0"), &["from 1"]);
    assert_eq!(in_folder(&folder, "factor 2024-01-12").1, "2011: 2011\n");
}

#[test]
fn shards_resume_and_merge() {
    let folder = tempfile::tempdir().unwrap();
    let shard =
        |index: u32| in_folder(&folder, &format!("survey 5 1e6 --shard {index}/5 --dir parts"));
    assert_eq!([shard(1).0, shard(4).0], [0, 0]);
    assert_fails(in_folder(&folder, "merge parts"), &["missing parts: 0,2-3"]);
    assert_eq!(in_folder(&folder, "merge parts --missing").1, "0,2-3\n");
    assert_eq!(
        [0, 1, 2, 3, 4].map(|index| shard(index).2.contains("already done")),
        [false, true, false, false, true]
    );
    assert_eq!(in_folder(&folder, "merge parts"), run("survey 5 1e6"));
    assert_eq!(in_folder(&folder, "merge parts --missing"), (0, String::new(), String::new()));
    assert_fails(
        in_folder(&folder, "survey 2e6 --shard 0/5 --dir parts"),
        &["part-0.json", "another job"],
    );
}

#[test]
fn a_count_in_parts_resumes_and_merges_and_keeps_apart_from_a_survey() {
    let folder = tempfile::tempdir().unwrap();
    let ask = |arguments: &str| in_folder(&folder, arguments);
    let silently = |stdout: &str| (0, stdout.to_owned(), String::new());
    assert_eq!(ask("count 1e10 --shard 1/4 --dir parts"), silently(""));
    assert!(ask("count 1e10 --shard 1/4 --dir parts").2.contains("already done"));
    assert_fails(ask("merge parts"), &["missing parts: 0,2-3"]);
    assert_eq!(ask("merge parts --missing"), silently("0,2-3\n"));
    assert_fails(ask("count 1e9 --dir parts"), &["part-1.json", "another job"]);
    assert_fails(
        ask("survey 1e3 --shard 1/4 --dir parts"),
        &["part-1.json", "another job (a count)"],
    );
    assert_eq!(ask("count 1e10 --dir parts"), silently("455052511\n"));
    assert_eq!(ask("merge parts"), silently("455052511\n"));
    assert_eq!(ask("survey 1e3 --shard 4/5 --dir parts"), silently(""));
    assert_fails(ask("merge parts"), &["part-4.json is from another job (a survey)"]);
}

#[test]
fn a_list_that_was_saved_as_npy_is_read_back() {
    let saved = command("list 1e6 -k 2 --format npy").output().unwrap().stdout;
    let expected: String =
        printed("list 1e6 -k 2").split_whitespace().map(|p| format!("{p}: prime\n")).collect();
    assert!(finish(&mut command("is-prime"), &saved) == (0, expected, String::new()));
}

#[test]
fn a_name_that_promises_another_format_gets_a_note() {
    let folder = tempfile::tempdir().unwrap();
    let notes = |options: &str| {
        finish(command(&format!("list 9 -o {options}")).current_dir(&folder), b"").2
    };
    assert!(notes("a.gz").contains(".gz, but it gets plain text"));
    assert_eq!([notes("a.txt"), notes("a.gz --format text")], ["", ""]);
    assert_eq!(std::fs::read_to_string(folder.path().join("a.gz")).unwrap(), "2\n3\n5\n7\n");
}

#[test]
fn values_are_saved_alone_as_npy_and_only_if_all_are_there() {
    let folder = tempfile::tempdir().unwrap();
    let save = |job: &str| {
        finish(command(&format!("values {job} -o v.npy")).current_dir(&folder), b"2 3 4")
    };
    for job in ["mobius,totient --range 2 4", "mobius,totient"] {
        assert_eq!(save(job).0, 0);
        assert_fails(save("totient 2^64"), &["totient of 18446744073709551616", "text"]);
        assert_fails(save("totient 5 x"), &["'x'"]);
        let saved = std::fs::read(folder.path().join("v.npy")).unwrap();
        let header = String::from_utf8_lossy(&saved[..128]);
        assert!(header.contains("'<i8'") && header.contains("(3, 2, )"), "{header}");
        assert_eq!(saved[128..], [-1i64, 1, -1, 2, 0, 2].map(i64::to_le_bytes).concat());
    }
}

#[test]
fn long_the_parts_of_a_search_for_gaps_join_up() {
    // The middle of the second range lies inside its gap of 1,552.
    for range in ["1e9 -d 3e7 --min 180", "18470057946259699000 -d 2e6 --min 500"] {
        let (folder, whole) = (tempfile::tempdir().unwrap(), printed(&format!("gaps {range}")));
        let part = |index: u32| {
            assert_eq!(in_folder(&folder, &format!("gaps {range} --shard {index}/4 -o part")).0, 0);
            std::fs::read_to_string(folder.path().join("part")).unwrap()
        };
        assert!(!whole.is_empty() && (0..4).map(part).collect::<String>() == whole, "{range}");
    }
    assert_fails(run("gaps 100 -o gaps.npy"), &["text"]);
}

#[cfg(unix)]
#[test]
fn long_the_recipe_for_clusters_joins_only_all_the_parts_of_one_job() {
    let (folder, recipes) =
        (tempfile::tempdir().unwrap(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/cluster"));
    let path = format!(
        "{}:{}",
        std::path::Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let script = |line: &str| {
        let mut shell = Command::new("sh");
        let piped = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        finish(
            piped.args(["-c", line]).env("PATH", &path).env("R", recipes).current_dir(&folder),
            b"",
        )
    };
    let part = |index: u32, job: &str| {
        script(&format!("SLURM_ARRAY_TASK_ID={index} sh \"$R/search.sbatch\" {job}"))
    };
    for (dir, job) in [("a", "gaps 1e6"), ("b", "gaps 1e6 --min 90"), ("c", "list 1e3 -k 2")] {
        let join = || script(&format!("sh \"$R/join\" {dir}"));
        assert_eq!([0, 2].map(|index| part(index, &format!("3 {dir} {job}")).0), [0, 0]);
        assert_fails(join(), &["missing parts: 1"]);
        assert_fails(part(0, &format!("4 {dir} {job}")), &["another job"]);
        assert_fails(part(1, &format!("3 {dir} list 99")), &["another job"]);
        assert_eq!((part(1, &format!("3 {dir} {job}")).0, join()), (0, run(job)));
    }
    fs::remove_file(folder.path().join("a/job")).unwrap();
    assert_fails(part(0, "3 a gaps 1e6"), &["unknown job"]);
}
