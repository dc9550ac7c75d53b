//! Long work, which goes on beside the window and wakes it when it has something to say.
//!
//! In a web page it runs in a worker, which shares no memory with the window. So the work captures
//! nothing: it is handed its input, and that and its messages can be serialised.

use std::sync::mpsc::{Receiver, channel};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use super::host::tasks::give_way;
use super::host::tasks::{self, Running};
use super::interface::Event;
pub use super::interface::Fault;
use crate::base::Watch;

/// What can be sent to a task, or back from one.
pub trait Parcel: Serialize + DeserializeOwned + Send + 'static {}

impl<T: Serialize + DeserializeOwned + Send + 'static> Parcel for T {}

/// Dropping a task cancels it.
pub struct Task<T> {
    pub watch: Watch,
    events: Receiver<Event<T>>,
    _running: Running,
}

type Listener<T> = Box<dyn Fn(Event<T>) + Send>;

impl<T: Send + 'static> Task<T> {
    fn new(ctx: &egui::Context, start: impl FnOnce(Watch, Listener<T>) -> Running) -> Self {
        let ((sender, events), watch, ctx) = (channel(), Watch::default(), ctx.clone());
        let listener = move |event: Event<T>| {
            if sender.send(event).is_ok() {
                ctx.request_repaint();
            }
        };
        Self { _running: start(watch.clone(), Box::new(listener)), watch, events }
    }

    /// For short work on what cannot be sent away. A web page does it at once.
    pub fn nearby(ctx: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::new(ctx, |_, listener| tasks::nearby(|send| send(work()), listener))
    }
}

impl<T: Parcel> Task<T> {
    /// `work` is given the input, and the means to see a cancellation and to send messages.
    pub fn spawn<I: Parcel, W>(ctx: &egui::Context, input: I, work: W) -> Self
    where
        W: Fn(I, &Watch, &dyn Fn(T)) + Copy + Send + 'static,
    {
        const { assert!(size_of::<W>() == 0, "the work of a task must capture nothing") };
        Self::new(ctx, |watch, listener| tasks::start(input, work, watch, listener))
    }

    /// A task with one result.
    pub fn compute<I: Parcel>(
        ctx: &egui::Context,
        input: I,
        work: impl Fn(I, &Watch) -> T + Copy + Send + 'static,
    ) -> Self {
        Self::spawn(ctx, input, move |input, watch, send| send(work(input, watch)))
    }
}

/// The newest message, and the fault that has ended the task. Empties the slot once its task is over.
pub fn news<T>(slot: &mut Option<Task<T>>) -> (Option<T>, Option<Fault>) {
    let (mut newest, mut fault) = (None, None);
    while let Some(event) = slot.as_ref().and_then(|task| task.events.try_recv().ok()) {
        match event {
            Event::Message(message) => newest = Some(message),
            Event::Ended(cause) => (*slot, fault) = (None, cause),
        }
    }
    (newest, fault)
}

/// For work that the window can do without.
pub fn latest<T>(slot: &mut Option<Task<T>>) -> Option<T> {
    news(slot).0
}

/// For work that can fail in ways of its own.
pub fn outcome<T>(slot: &mut Option<Task<Result<T, String>>>) -> Option<Result<T, String>> {
    let (result, fault) = news(slot);
    result.or(fault.map(|fault| Err(fault.to_string())))
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.watch.cancel();
    }
}
