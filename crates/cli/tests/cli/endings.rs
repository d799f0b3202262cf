//! Runs that end early, and targets that are not plain files.

use super::*;
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;

/// Runs `script` in `folder`, with the binary as `$0`.
fn shell(folder: &tempfile::TempDir, script: &str) -> (i32, String, String) {
    let mut shell = Command::new("sh");
    finish(
        shell
            .args(["-c", script, BINARY])
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped()),
        b"",
    )
}

fn folder_with_a_file() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("p"), "old").unwrap();
    folder
}

fn assert_untouched(folder: &tempfile::TempDir) {
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    assert_eq!(fs::read_to_string(folder.path().join("p")).unwrap(), "old");
}

#[test]
fn a_reader_that_leaves_ends_an_endless_run_quietly() {
    // The last would write nothing for years.
    for (arguments, lines) in
        [("list 1e19", 1), ("list 1e19 -k 2", 1), ("gaps 1e19", 20), ("gaps 1e19 --min 1500", 0)]
    {
        let mut child = command(arguments).spawn().unwrap();
        assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(lines).count(), lines);
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{arguments}");
    }
}

#[test]
fn a_full_disk_is_an_error() {
    for arguments in
        ["count 10", "list 1e9", "factor 6", "gaps 100", "survey 10", "completions bash", "--help"]
    {
        assert_fails(
            finish(command(arguments).stdout(fs::File::create("/dev/full").unwrap()), b""),
            &["No space left"],
        );
    }
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = folder_with_a_file();
    assert_fails(shell(&folder, "ulimit -f 8; $0 list 1e7 -o p"), &["\"p\"", "too large"]);
    assert_fails(shell(&folder, "$0 list 2^128-170 --first 2 -o p"), &["only 1"]);
    assert_fails(
        shell(&folder, "ulimit -f 1; $0 survey 1e7 --shard 0/1 --dir ."),
        &["part-0.json", "too large"],
    );
    assert_untouched(&folder);
}

#[test]
fn an_interrupt_leaves_the_old_file() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let folder = folder_with_a_file();
        let mut child = command("list 1e13 -k 6 -o p").current_dir(&folder).spawn().unwrap();
        while folder.path().read_dir().unwrap().count() < 2 {
            std::thread::yield_now();
        }
        // A shell's background job inherits an ignored SIGINT, so a SIGTERM follows.
        assert_eq!(shell(&folder, &format!("kill -{name} {0}; kill {0}; true", child.id())).0, 0);
        assert!([Some(number), Some(15)].contains(&child.wait().unwrap().signal()));
        assert_untouched(&folder);
    }
}

#[test]
fn too_little_memory_is_an_error() {
    let folder = folder_with_a_file();
    for arguments in
        ["count 1e18 -d 1e10", "count 2^64-1", "nth 4e17", "list 1e9 -a paper-atkin -o p"]
    {
        assert_fails(
            shell(&folder, &format!("ulimit -v 150000; $0 {arguments} -t 2")),
            &["not enough memory"],
        );
    }
    assert_untouched(&folder);
}

#[test]
fn links_fifos_and_devices_stay_what_they_are() {
    let script = "set -e; chmod 640 p; ln -s p link; ln -s new dangling; mkfifo fifo
        $0 list 3 -o link; $0 list 2 -o dangling; $0 list 9 -o /dev/null
        cat fifo & $0 list 5 5 -o fifo; wait
        $0 list 7 7 -o /dev/stdout >> new
        test -L link -a -L dangling -a -p fifo -a -c /dev/null; cat p new; stat -c %a p";
    assert_eq!(
        shell(&folder_with_a_file(), script),
        (0, "5\n2\n3\n2\n7\n640\n".into(), String::new())
    );
}
