//! Tidies up before a signal ends the process.

use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, c_int};
use signal_hook::iterator::Signals;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

/// The signal that has arrived, or 0. The handler itself sets it, so it is never late.
static ARRIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Returns whether `signal` is neither ignored, as under `nohup`, nor handled.
#[allow(unsafe_code)]
fn has_default_action(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only writes to it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_DFL
    }
}

/// Makes the signals that would end the process call `tidy` first, on a thread of its own. What
/// that returns is held until the end. A second call finds them handled, and does nothing.
pub fn before_ending<T: 'static>(tidy: fn() -> T) -> io::Result<()> {
    let mut fatal = vec![SIGHUP, SIGINT, SIGQUIT, SIGTERM];
    fatal.retain(|&signal| has_default_action(signal));
    if fatal.is_empty() {
        return Ok(());
    }
    let mut signals = Signals::new::<_, c_int>([])?;
    let handle = signals.handle();
    // The thread comes first: a handler without it would swallow the signal.
    std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let _held = tidy();
            // It fails only for a signal that it does not know.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    fatal.into_iter().try_for_each(|signal| {
        handle.add_signal(signal)?;
        signal_hook::flag::register_usize(signal, ARRIVED.clone(), signal as usize).map(drop)
    })
}

/// Never returns if a signal is about to end the process.
pub fn wait_if_ending() {
    while ARRIVED.load(SeqCst) != 0 {
        std::thread::park();
    }
}
