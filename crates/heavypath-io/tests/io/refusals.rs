//! Endless and binary input.

use super::*;
use std::io::Read;

/// Gives `start`, then `pattern` for ever.
fn endless(start: &str, pattern: &str) -> Input {
    struct Cycle(Vec<u8>, usize);
    impl Read for Cycle {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let count = (&self.0[self.1..]).read(buffer)?;
            self.1 = (self.1 + count) % self.0.len();
            Ok(count)
        }
    }
    let start = std::io::Cursor::new(start.to_owned());
    Input::reader("f", start.chain(Cycle(pattern.repeat(1 << 18).into_bytes(), 0)))
}

#[test]
fn endless_input_is_refused() {
    for (start, pattern, cause) in [
        ("", "\0", "binary"),
        ("", "\n", "blank space"),
        ("", "y\n", "one column"),
        ("", "a b\nb c\n", "cycle"),
        ("child,parent\n", "a,\n", "second parent"),
        ("(", "a", "limit"),
        ("(a:", "1", "limit"),
        ("('", "a", "quote"),
        ("([", "a", "comment"),
        ("(", " ", "blank space"),
        ("a,b\n", "x", "limit"),
        ("p sp 2 9\n", "a 1 2 3\n", "more entries"),
        ("#NEXUS\n", ";", "limit"),
    ] {
        let (error, _) = outcome(endless(start, pattern), &ReadOptions::default());
        has(&error, &["ERROR f: ", cause]);
    }
    let error = read_graph(endless("", "a b 1\n"), &ReadOptions::default(), &Monitor::default());
    has(&error.unwrap_err().to_string(), &["repeats"]);
    assert_eq!(outcome(endless("", "(a)r;"), &ReadOptions::default()).0, "r a<r:1");
}

#[test]
fn binary_input_is_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        is_refused((0..5000).map(|_| random.u8(..)).collect::<Vec<_>>(), &["binary"]);
    }
    is_refused("a,b\nb,c\0\n", &["line 2", "NUL"]);
}
