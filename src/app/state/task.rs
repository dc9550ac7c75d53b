//! Work on another thread, which wakes the window when it has something to say.

use std::sync::mpsc::{Receiver, TryRecvError, channel};

use crate::base::Watch;

/// Dropping a task cancels it.
pub struct Task<T> {
    pub watch: Watch,
    messages: Receiver<T>,
}

impl<T: Send + 'static> Task<T> {
    /// `work` is given the means to see a cancellation and to send messages.
    pub fn spawn(ctx: &egui::Context, work: impl FnOnce(&Watch, &dyn Fn(T)) + Send + 'static) -> Self {
        let (sender, messages) = channel();
        let (watch, ctx) = (Watch::default(), ctx.clone());
        let watched = watch.clone();
        std::thread::spawn(move || {
            work(&watched, &|message| {
                if sender.send(message).is_ok() {
                    ctx.request_repaint();
                }
            });
            drop(sender);
            ctx.request_repaint();
        });
        Self { watch, messages }
    }

    /// A task with one result.
    pub fn compute(ctx: &egui::Context, work: impl FnOnce(&Watch) -> T + Send + 'static) -> Self {
        Self::spawn(ctx, |watch, send| send(work(watch)))
    }
}

/// The newest message, if there is one. Empties the slot once its task is over.
pub fn latest<T>(slot: &mut Option<Task<T>>) -> Option<T> {
    let mut newest = None;
    while let Some(task) = slot {
        match task.messages.try_recv() {
            Ok(message) => newest = Some(message),
            Err(TryRecvError::Empty) => break,
            Err(TryRecvError::Disconnected) => *slot = None,
        }
    }
    newest
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.watch.cancel();
    }
}
