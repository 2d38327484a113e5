//! Lets Ctrl-C, SIGTERM and a closed terminal end the solvers that are running, before they end this program.
//!
//! A solver has a process group of its own, so the terminal's signals do not reach it.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicUsize};

/// The signal that has arrived, or 0.
static SIGNAL: AtomicI32 = AtomicI32::new(0);
static DELAYS: AtomicUsize = AtomicUsize::new(0);

/// While one of these exists a signal is only noted. Dropping the last one lets the signal end the program.
pub(super) struct Delay(());

impl Delay {
    pub fn new() -> Self {
        static CATCH: std::sync::Once = std::sync::Once::new();
        CATCH.call_once(catch_signals);
        DELAYS.fetch_add(1, SeqCst);
        Self(())
    }

    pub fn is_interrupted(&self) -> bool {
        is_interrupted()
    }
}

/// Whether a signal waits for a [`Delay`] to end, so that long work should be given up.
pub(crate) fn is_interrupted() -> bool {
    SIGNAL.load(SeqCst) != 0
}

impl Drop for Delay {
    fn drop(&mut self) {
        if DELAYS.fetch_sub(1, SeqCst) == 1 && self.is_interrupted() {
            end_by(SIGNAL.load(SeqCst));
        }
    }
}

#[cfg(unix)]
fn catch_signals() {
    extern "C" fn note(signal: libc::c_int) {
        SIGNAL.store(signal, SeqCst);
        if DELAYS.load(SeqCst) == 0 {
            end_by(signal);
        }
    }
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT] {
        // SAFETY: the handler uses only atomics, `signal` and `raise`, all of which a handler may use.
        unsafe {
            // A signal that was ignored, as it is under `nohup`, stays ignored.
            if libc::signal(signal, note as *const () as libc::sighandler_t) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

/// Ends the program as if it had never caught the signal, so that its caller sees the cause.
#[cfg(unix)]
fn end_by(signal: i32) {
    // SAFETY: neither function takes a pointer.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

#[cfg(not(unix))]
fn catch_signals() {}

#[cfg(not(unix))]
fn end_by(_: i32) {}
