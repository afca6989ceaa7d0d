//! The sizes past which input is refused. Depth has no limit.

use crate::{Error, Result};
use std::sync::OnceLock;

/// The most vertices of a tree or graph. See also [`vertices`].
pub const VERTICES: usize = 1_000_000_000;
/// The most edges of a graph. See also [`edges`].
pub const EDGES: usize = 2_000_000_000;
/// The most bytes of a label.
pub(crate) const LABEL: usize = 1 << 16;
/// The most bytes of a table's row or a script's line. A Newick line has no limit.
pub(crate) const LINE: usize = 64 << 20;
/// The most bytes of a file after unpacking.
pub(crate) const UNPACKED: u64 = 256 << 30;
/// The most bytes of blank space and comments between two pieces of data.
pub(crate) const FILLER: usize = 64 << 20;
/// The most times that one edge may be repeated in consecutive rows.
pub(crate) const REPEATS: usize = 1_000_000;
/// The most commands of a NEXUS file, besides its trees.
pub(crate) const NEXUS_COMMANDS: usize = 1_000_000;
/// The most words in a NEXUS command that is skipped, such as a data matrix.
pub(crate) const NEXUS_WORDS: usize = 100_000_000;
/// The most vertices that a header may declare beyond those that its edges could touch.
pub(crate) const UNTOUCHED: usize = 10_000_000;

/// Returns the bytes of memory that the machine has, where the system tells.
pub fn memory() -> Option<u64> {
    static MEMORY: OnceLock<Option<u64>> = OnceLock::new();
    *MEMORY.get_or_init(|| {
        let report = std::fs::read_to_string("/proc/meminfo").ok()?;
        let kibibytes = |name: &str| {
            let line = report.lines().find_map(|line| line.strip_prefix(name))?;
            line.split_whitespace().next()?.parse::<u64>().ok()
        };
        Some((kibibytes("MemTotal:")? + kibibytes("SwapTotal:").unwrap_or(0)) * 1024)
    })
}

fn within_memory(most: usize, bytes_each: u64) -> usize {
    memory().map_or(most, |bytes| (bytes / bytes_each).min(most as u64) as usize)
}

/// Returns the most vertices on this machine: [`VERTICES`], or one for each 64 bytes of memory.
pub fn vertices() -> usize {
    within_memory(VERTICES, 64)
}

/// Returns the most edges on this machine: [`EDGES`], or one for each 32 bytes of memory.
pub fn edges() -> usize {
    within_memory(EDGES, 32)
}

/// Returns the most bytes of all labels together: half of the memory.
pub(crate) fn label_text() -> u64 {
    memory().map_or(UNPACKED, |bytes| UNPACKED.min(bytes / 2))
}

/// Refuses a `count` of `things` that is over `most`.
#[inline]
pub(crate) fn check(count: usize, most: usize, things: &str) -> Result<()> {
    if count > most { Err(exceeded(most, things)) } else { Ok(()) }
}

#[cold]
fn exceeded(most: usize, things: &str) -> Error {
    Error::limit(format!("more than {most} {things}, which is the limit"))
}
