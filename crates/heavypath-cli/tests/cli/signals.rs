//! Signals that arrive while an output file is being written.

use super::*;
use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::ExitStatus;
use std::time::{Duration, Instant};

/// Starts a script with `action` for `signal`, sends that once an answer is written, and ends the
/// script. Returns the status and the output file, beside which nothing may be left.
fn signalled(signal: c_int, action: sighandler_t) -> (ExitStatus, Vec<u8>) {
    let folder = Folder::with(TREE).and("out", "old");
    let files = || std::fs::read_dir(folder.0.path()).unwrap().map(Result::unwrap);
    let mut command = folder.command("query t -o out");
    // SAFETY: `signal` may be called between fork and exec, and the action is no function.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, action);
            Ok(())
        });
    }
    let mut child = command.spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"dist A B\n").unwrap();
    let started = Instant::now();
    while !files().any(|file| std::fs::read(file.path()).unwrap() == b"3\n") {
        assert!(started.elapsed() < Duration::from_secs(60), "no answer was written");
        std::thread::sleep(Duration::from_millis(5));
    }
    // SAFETY: the call takes no pointers. The child was not waited for, so the id is still its own.
    assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, signal) }, 0);
    let status = child.wait().unwrap();
    assert_eq!(files().count(), 2);
    (status, folder.read("out"))
}

#[test]
fn a_signal_ends_the_run_and_leaves_the_folder_as_it_was() {
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        let (status, out) = signalled(signal, SIG_DFL);
        assert_eq!((status.signal(), &out[..]), (Some(signal), &b"old"[..]));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let (status, out) = signalled(SIGHUP, SIG_IGN);
    assert_eq!((status.code(), &out[..]), (Some(0), &b"3\n"[..]));
}
