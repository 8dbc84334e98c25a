//! Work that a task cannot do on its own thread. In a browser, only the driver can reach a dropped file.

use std::cell::RefCell;
use std::sync::mpsc::{self, Sender};

/// Why an executor wakes the driver.
pub(crate) enum Call {
    Report,
    Errand(Box<dyn FnOnce() + Send>),
}

thread_local! {
    /// Set on an executor's thread while the driver listens to it.
    pub(crate) static DRIVER: RefCell<Option<Sender<Call>>> = const { RefCell::new(None) };
}

/// Runs `errand` on the driver's thread, and waits for it. None if the driver has stopped listening.
pub fn on_driver<T: Send + 'static>(errand: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    let Some(driver) = DRIVER.with_borrow(Clone::clone) else { return Some(errand()) };
    let (reply, outcome) = mpsc::channel();
    driver.send(Call::Errand(Box::new(move || drop(reply.send(errand()))))).ok()?;
    outcome.recv().ok()
}

/// Ends the line to the driver even if a task panics, since the driver listens until all have ended.
pub(crate) struct HangUp;

impl Drop for HangUp {
    fn drop(&mut self) {
        DRIVER.set(None);
    }
}
