//! Gathers changes, and acts on the last of them.

use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Dropping it waits for the last change to be acted on.
pub struct Later<T>(Option<(Sender<T>, JoinHandle<()>)>);

impl<T: Send + 'static> Later<T> {
    pub fn new(delay: Duration, mut act: impl FnMut(T) + Send + 'static) -> Self {
        let (sender, changes) = channel();
        let thread = std::thread::spawn(move || {
            while let Ok(first) = changes.recv() {
                let due = Instant::now() + delay;
                let next = || changes.recv_timeout(due.checked_duration_since(Instant::now())?).ok();
                act(std::iter::from_fn(next).last().unwrap_or(first));
            }
        });
        Self(Some((sender, thread)))
    }

    pub fn send(&self, change: T) {
        if let Some((sender, _)) = &self.0 {
            let _ = sender.send(change);
        }
    }
}

impl<T> Drop for Later<T> {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}
