//! Splits read-only work across threads.

use crate::Result;
use rayon::prelude::*;

/// Large enough to make the cost of a task vanish, and small enough to stay in the cache.
const CHUNK: usize = 4096;

/// Fills `out` on the threads of the current rayon pool. `fill` is given a few thousand places at
/// a time, after the index of the first.
///
/// # Errors
/// That of the earliest chunk that fails. Later chunks may or may not have been filled.
///
/// ```
/// use heavypath_engine::{Tree, in_chunks};
/// use heavypath_io::{Monitor, NO_PARENT};
///
/// let tree = Tree::from_parents(&[NO_PARENT, 0, 0], None, None, &Monitor::default())?;
/// let pairs = [(1, 2), (2, 2)];
/// let mut lcas = [0i64; 2];
/// in_chunks(&mut lcas, |start, lcas| {
///     let pairs = &pairs[start..start + lcas.len()];
///     tree.lca_batch(pairs, |index, lca| lcas[index] = lca.map_or(-1, i64::from))
/// })?;
/// assert_eq!(lcas, [0, 2]);
/// # Ok::<(), heavypath_engine::Error>(())
/// ```
pub fn in_chunks<T: Send>(
    out: &mut [T],
    fill: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
) -> Result<()> {
    if out.len() <= CHUNK {
        return fill(0, out);
    }
    let chunks = out.par_chunks_mut(CHUNK).enumerate();
    chunks.find_map_first(|(index, chunk)| fill(index * CHUNK, chunk).err()).map_or(Ok(()), Err)
}
