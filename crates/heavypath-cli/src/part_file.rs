//! A file that takes the place of another once it is whole, and is removed if the run ends first.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// The files that are not whole yet. Dropping an entry removes its file.
static UNFINISHED: Mutex<Vec<TempPath>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A hidden file beside its target.
pub struct PartFile {
    pub file: File,
    entry: Entry,
    target: PathBuf,
}

/// The path of a file in [`UNFINISHED`].
struct Entry(PathBuf);

impl Drop for Entry {
    fn drop(&mut self) {
        unfinished().retain(|path| **path != *self.0);
    }
}

impl PartFile {
    pub fn beside(target: PathBuf) -> io::Result<Self> {
        let mut all = unfinished();
        #[cfg(unix)]
        crate::signals::before_ending(|| {
            let mut all = unfinished();
            all.clear();
            all
        })?;
        // Made in the ordinary way, so that it has the permissions of any new file.
        let (file, path) = (tempfile::Builder::new().prefix(".heavypath-").suffix(".part"))
            .make_in(target.parent().unwrap_or(&target), |path: &Path| File::create_new(path))?
            .into_parts();
        let entry = Entry(path.to_path_buf());
        all.push(path);
        Ok(Self { file, entry, target })
    }

    /// Puts the file in the place of its target.
    pub fn finish(self) -> io::Result<()> {
        // Ctrl-C also ends the program that feeds a pipe, which then looks like a whole input.
        #[cfg(unix)]
        crate::signals::wait_if_ending();
        drop(self.file);
        // The lock is held to the end, so that a signal finds the file either listed or renamed.
        let mut all = unfinished();
        let at = all.iter().position(|path| **path == *self.entry.0);
        let path = all.swap_remove(at.ok_or(io::ErrorKind::Interrupted)?);
        path.persist(self.target).map_err(|failed| failed.error)
    }
}
