//! Where notices and progress go while work runs.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// Collects notices and counts progress. Clones share their state, also across threads.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    notices: Mutex<Vec<String>>,
    told: Mutex<Vec<&'static str>>,
    done: AtomicU64,
    total: AtomicU64,
}

impl Monitor {
    /// Leaves a notice for the user.
    pub fn notice(&self, text: impl Into<String>) {
        self.0.notices.lock().unwrap_or_else(PoisonError::into_inner).push(text.into());
    }

    /// Leaves a notice, unless this method has left the same one before.
    pub fn notice_once(&self, text: &'static str) {
        let mut told = self.0.told.lock().unwrap_or_else(PoisonError::into_inner);
        if !told.contains(&text) {
            told.push(text);
            self.notice(text);
        }
    }

    /// Removes and returns the notices left so far, oldest first.
    pub fn take_notices(&self) -> Vec<String> {
        std::mem::take(&mut self.0.notices.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Starts counting a piece of work of `total` steps; 0 stands for an unknown number.
    /// Readers count the bytes of their file.
    pub fn begin(&self, total: u64) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    /// Counts `steps` more as done.
    pub fn advance(&self, steps: u64) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    /// Returns the steps done, and their total.
    pub fn progress(&self) -> (u64, u64) {
        (self.0.done.load(Relaxed), self.0.total.load(Relaxed))
    }
}
