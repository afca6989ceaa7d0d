//! Streams work through all cores, in order and in bounded memory.

use heavypath_io::Result;
use rayon::prelude::*;

/// Takes jobs from `next` until it gives `None`, has `work` do them in parallel, and hands each
/// result to `finish` in order. One round is taken and another finished while a third is done.
pub fn in_order<J: Send, R: Send>(
    mut next: impl FnMut() -> Option<J> + Send,
    work: impl Fn(J) -> R + Sync,
    mut finish: impl FnMut(R) -> Result<()> + Send,
) -> Result<()> {
    let round = 4 * rayon::current_num_threads();
    let mut jobs = std::iter::from_fn(&mut next).fuse();
    let (mut waiting, mut done): (Vec<J>, Vec<R>) = Default::default();
    loop {
        let (taken, results): (Result<Vec<J>>, Vec<R>) = rayon::join(
            || {
                done.into_iter().try_for_each(&mut finish)?;
                Ok(jobs.by_ref().take(round).collect())
            },
            || waiting.into_par_iter().map(&work).collect(),
        );
        (waiting, done) = (taken?, results);
        if waiting.is_empty() && done.is_empty() {
            return Ok(());
        }
    }
}
