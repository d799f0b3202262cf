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
    assert_fails(shell(&folder, "$0 list 2^128-170 --first 2 --prove -o p"), &["only 1"]);
    assert_fails(
        shell(&folder, "ulimit -f 1; $0 survey 1e7 --shard 0/1 --dir ."),
        &["part-0.json", "too large"],
    );
    assert_untouched(&folder);
}

#[test]
fn an_interrupt_leaves_the_old_file() {
    for (name, number) in [("INT", 2), ("TERM", 15), ("USR1", 10), ("USR2", 12), ("ALRM", 14)] {
        let folder = folder_with_a_file();
        let mut child = command("list 1e17 -k 6 -o p").current_dir(&folder).spawn().unwrap();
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
fn an_interrupt_tells_the_factors_so_far() {
    // `env` takes back the ignoring of SIGINT that a shell's background job inherits.
    let mut command = Command::new("env");
    command.args([
        "--default-signal=INT",
        BINARY,
        "factor",
        "20*(2^1277-1)",
        "6",
        "--timeout",
        "none",
    ]);
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // Only the curves take a tenth of a second of its own time, which is the 14th field.
    let ticks = || {
        fs::read_to_string(format!("/proc/{}/stat", child.id()))
            .unwrap()
            .split(' ')
            .nth(13)
            .unwrap()
            .parse::<u32>()
    };
    while ticks().unwrap() < 10 {
        std::thread::yield_now();
    }
    assert_eq!(shell(&folder_with_a_file(), &format!("kill -INT {}", child.id())).0, 0);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.signal(), &*output.stdout), (Some(2), &[][..]));
    assert!(String::from_utf8_lossy(&output.stderr).contains("found 2^2 * 5, and"));
}

#[test]
fn too_little_memory_is_an_error() {
    let folder = folder_with_a_file();
    let limited =
        |arguments: &str| shell(&folder, &format!("ulimit -v 150000; $0 {arguments} -t 2"));
    for arguments in ["count 2^64-1 -a gourdon", "count 1e24", "list 1e9 -a paper-atkin -o p"] {
        let (status, stdout, stderr) = limited(arguments);
        assert!(
            status == 2 && stdout.is_empty() && stderr.contains("not enough memory"),
            "{stderr}"
        );
    }
    // A sieve makes do with what is left.
    assert_eq!(limited("count 1e18 -d 4e9"), (0, "96511321\n".into(), String::new()));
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

#[test]
fn a_stream_that_is_closed_or_open_the_wrong_way_is_an_error() {
    let folder = folder_with_a_file();
    for job in [
        "list 100 1<p",
        "list 100 >&-",
        "factor 12 1<p",
        "--help >&-",
        "is-prime 0>>p",
        "is-prime <&-",
    ] {
        assert_fails(shell(&folder, &format!("$0 {job}")), &["Bad file descriptor"]);
    }
    assert_eq!(
        shell(&folder, "$0 list 3 -o p >&- <&-; cat p"),
        (0, "2\n3\n".into(), String::new())
    );
}

#[test]
fn a_socket_that_nobody_reads_ends_a_silent_run() {
    let (ours, theirs) = std::os::unix::net::UnixStream::pair().unwrap();
    let mut child =
        command("gaps 1e19 --min 1500").stdout(std::os::fd::OwnedFd::from(theirs)).spawn().unwrap();
    drop(ours);
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn processes_that_share_a_pipe_keep_their_lines_whole() {
    let script = "seq 100000 > n; for i in 1 2 3 4; do $0 factor -t 1 < n & done | cat";
    let folder = tempfile::tempdir().unwrap();
    let (together, alone) = (shell(&folder, script).1, shell(&folder, "$0 factor < n").1);
    let mut lines: Vec<&str> = together.lines().collect();
    let mut expected: Vec<&str> = alone.lines().flat_map(|line| [line; 4]).collect();
    lines.sort_unstable();
    expected.sort_unstable();
    assert!(lines == expected && lines.len() == 400_000);
}

#[test]
fn a_file_named_through_proc_is_replaced_like_any_other() {
    let script = "$0 list 2 -o /proc/self/cwd/p; $0 list 3 3 -o /proc/self/cwd/new; cat p new";
    assert_eq!(shell(&folder_with_a_file(), script), (0, "2\n3\n".into(), String::new()));
}

/// Runs a search that would find nothing for years on a terminal, which `script` gives it. Returns
/// the first bytes that it shows there within that many `seconds`.
fn first_bytes_on_a_terminal(seconds: u32, option: &str) -> String {
    let job = format!(
        "echo \\$\\$ > pid; exec timeout --foreground {seconds} $0 list 1e30 1e31 -k 12 -t 1 {option}"
    );
    let script = format!(
        "TERM=xterm script -qfc \"{job}\" /dev/null </dev/null | {{ head -c 9; kill $(cat pid); }}"
    );
    shell(&folder_with_a_file(), &script).1
}

#[test]
fn a_list_that_prints_nothing_on_the_terminal_shows_its_progress_unless_told_not_to() {
    assert_eq!(first_bytes_on_a_terminal(2, "--no-progress"), "");
    assert_ne!(first_bytes_on_a_terminal(600, ""), "");
}
