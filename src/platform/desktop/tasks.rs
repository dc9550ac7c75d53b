//! Each task is a thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use crate::base::Watch;
use crate::platform::interface::{Event, Fault};

/// As much as the main thread has, for the most deeply nested formulas.
const STACK_BYTES: usize = 8 << 20;

/// A thread ends itself when it sees that it is cancelled.
pub struct Running;

pub fn start<I: Send + 'static, T: 'static>(
    input: I,
    work: impl Fn(I, &Watch, &dyn Fn(T)) + Send + 'static,
    watch: Watch,
    listener: impl Fn(Event<T>) + Send + 'static,
) -> Running {
    nearby(move |send| work(input, &watch, send), listener)
}

/// Leaves the cores to other tasks for a while, unless there are enough for the window and two tasks.
pub fn give_way(time: Duration) {
    if std::thread::available_parallelism().is_ok_and(|cores| cores.get() < 3) {
        std::thread::sleep(time);
    }
}

pub fn nearby<T>(
    work: impl FnOnce(&dyn Fn(T)) + Send + 'static,
    listener: impl Fn(Event<T>) + Send + 'static,
) -> Running {
    let run = move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&|message| listener(Event::Message(message)))));
        listener(Event::Ended(outcome.err().map(|_| Fault::Other("this is a bug in Multibisect".to_owned()))));
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).expect("the system has a thread to spare");
    Running
}
