//! Work off the GIL: on all cores, and open to Ctrl-C.

use crate::errors::raise;
use heavypath_engine::{Error, Result};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

/// The pool, after the process that started it: a forked child has none of its threads.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
/// The most threads, or 0 for one a core.
static THREADS: AtomicUsize = AtomicUsize::new(0);

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Returns the pool. The caller holds the GIL, so no fork comes while the lock is held.
fn pool(_: Python, anew: bool) -> PyResult<Arc<ThreadPool>> {
    let mut slot = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    std::mem::forget(slot.take_if(|(owner, _)| *owner != process));
    if let (Some((_, pool)), false) = (&*slot, anew) {
        return Ok(pool.clone());
    }
    let pool = ThreadPoolBuilder::new().num_threads(THREADS.load(Relaxed)).build();
    let pool = pool.map_err(|e| PyRuntimeError::new_err(format!("cannot start threads: {e}")))?;
    Ok(slot.insert((process, Arc::new(pool))).1.clone())
}

/// Bounds the threads of later batches; 0 lifts the bound.
#[pyfunction]
pub fn set_threads(py: Python, most: usize) -> PyResult<()> {
    THREADS.store(most.min(std::thread::available_parallelism().map_or(1, usize::from)), Relaxed);
    pool(py, true).map(drop)
}

/// Runs `work`, which takes no lock and ends soon, on the pool.
pub fn on_pool<T: Send>(py: Python, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let pool = pool(py, false)?;
    py.detach(|| pool.install(work)).map_err(raise)
}

/// What long work is given: threads, and word of an interrupt.
#[derive(Default)]
pub struct Crew {
    pool: Option<Arc<ThreadPool>>,
    stopped: AtomicBool,
}

impl Crew {
    /// Runs `work` on the pool, if there is one. Take locks before this: a thread of the pool that
    /// waits for one may be the very thread that holds it.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// Fails once a signal's handler has raised an exception, which the caller then gets instead.
    pub fn check(&self) -> Result<()> {
        if self.stopped.load(Relaxed) { Err(Error::invalid("interrupted")) } else { Ok(()) }
    }

    /// Calls `work` with each of `parts` and its index, and returns the earliest error.
    pub fn for_each<P: Send>(
        &self,
        parts: Vec<P>,
        work: impl Fn(usize, P) -> Result<()> + Sync,
    ) -> Result<()> {
        use rayon::prelude::*;
        let step = |(index, part)| self.check().and_then(|()| work(index, part));
        if self.pool.is_none() {
            return parts.into_iter().enumerate().try_for_each(step);
        }
        let parts = parts.into_par_iter().enumerate();
        self.install(|| parts.find_map_first(|part| step(part).err())).map_or(Ok(()), Err)
    }
}

/// Waits for a result, and meanwhile lets Python handle its signals.
fn wait<T>(results: &mpsc::Receiver<Result<T>>) -> PyResult<T> {
    loop {
        match results.recv_timeout(SIGNAL_INTERVAL) {
            Ok(result) => return result.map_err(raise),
            Err(mpsc::RecvTimeoutError::Timeout) => {
                Python::try_attach(|py| py.check_signals()).transpose()?;
            }
            Err(_) => return Err(PyRuntimeError::new_err("a thread of heavypath ended early")),
        }
    }
}

/// Runs `work` off the GIL. If it may be `long` it gets the pool, and a thread of its own while
/// this one watches for signals.
pub fn batch<T: Send>(
    py: Python,
    long: bool,
    work: impl FnOnce(&Crew) -> Result<T> + Send,
) -> PyResult<T> {
    if !long {
        return py.detach(|| work(&Crew::default())).map_err(raise);
    }
    let crew = &Crew { pool: Some(pool(py, false)?), ..Crew::default() };
    py.detach(|| {
        std::thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            std::thread::Builder::new().spawn_scoped(scope, move || _ = sender.send(work(crew)))?;
            wait(&results).inspect_err(|_| crew.stopped.store(true, Relaxed))
        })
    })
}

/// Runs `work`, which cannot stop half way. After an interrupt it is left to end unheeded.
pub fn abandonable<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Crew) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let crew = Crew { pool: Some(pool(py, false)?), ..Crew::default() };
    py.detach(|| {
        let (sender, results) = mpsc::channel();
        std::thread::Builder::new().spawn(move || _ = sender.send(work(&crew)))?;
        wait(&results)
    })
}
