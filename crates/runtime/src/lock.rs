//! A lock for work that is short and rare. Standard C has none that every system provides.

use core::cell::UnsafeCell;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Release};

/// A value that one thread at a time may use.
pub struct Lock<T> {
    is_held: AtomicBool,
    value: UnsafeCell<T>,
}

// SAFETY: the value is reached only by the thread that holds the lock.
unsafe impl<T: Send> Sync for Lock<T> {}

impl<T> Lock<T> {
    /// It needs no set-up, and so can be a static.
    pub const fn new(value: T) -> Self {
        Self { is_held: AtomicBool::new(false), value: UnsafeCell::new(value) }
    }

    /// Waits for the lock, and holds it while `act` runs.
    pub fn with<R>(&self, act: impl FnOnce(&mut T) -> R) -> R {
        while self.is_held.swap(true, Acquire) {
            let_others_run();
        }
        // SAFETY: the lock makes this the only reference.
        let outcome = act(unsafe { &mut *self.value.get() });
        self.is_held.store(false, Release);
        outcome
    }
}

/// On a single CPU, the holder can finish only if the waiter gives way.
fn let_others_run() {
    #[cfg(any(unix, windows))]
    {
        #[cfg_attr(windows, link(name = "kernel32"))]
        unsafe extern "system" {
            #[cfg_attr(windows, link_name = "SwitchToThread")]
            safe fn sched_yield() -> core::ffi::c_int;
        }
        sched_yield();
    }
    core::hint::spin_loop();
}
