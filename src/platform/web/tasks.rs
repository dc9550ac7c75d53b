//! Each task is given to a worker, which runs this same module. `workers.js` keeps the workers.

#![allow(unsafe_code, reason = "a function is named by its address")]

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Array, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::bulk::{self, Inbox};
use super::host;
use crate::base::Watch;
use crate::platform::interface::{Event, Fault};

type Routine = fn(Array, &Watch);

/// Dropping it ends the worker, unless that is about to finish.
pub struct Running(Option<u32>);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.into_iter().for_each(host::cancel_task);
    }
}

pub fn start<I, T, W>(input: I, _: W, watch: Watch, listener: impl Fn(Event<T>) + 'static) -> Running
where
    I: Serialize + DeserializeOwned,
    T: Serialize + DeserializeOwned + 'static,
    W: Fn(I, &Watch, &dyn Fn(T)) + Copy,
{
    let parts = Array::new();
    let list = parts.clone();
    bulk::write(&input, move |part| _ = list.push(&Uint8Array::from(part)));
    let shared = Rc::new((RefCell::new(Inbox::default()), listener));
    let ending = Rc::clone(&shared);

    // No part at all says that the task begins anew. It returns whether there was room.
    let on_part = Closure::<dyn Fn(Option<Vec<u8>>) -> bool>::new(move |part: Option<Vec<u8>>| {
        let (inbox, listener) = &*shared;
        let Some(part) = part else {
            inbox.take();
            return true;
        };
        let taken = inbox.borrow_mut().take(&part);
        taken.map(|message| message.into_iter().map(Event::Message).for_each(listener)).is_ok()
    });
    let on_progress = Closure::<dyn Fn(usize)>::new(move |done: usize| watch.report(done));
    let on_end = Closure::<dyn Fn(Option<String>)>::new(move |fault: Option<String>| {
        let (inbox, listener) = &*ending;
        inbox.take();
        listener(Event::Ended(fault.map(|cause| if cause == "memory" { Fault::Memory } else { Fault::Other(cause) })));
    });
    let routine: Routine = routine::<I, T, W>;
    let [on_part, on_progress, on_end] = [on_part.into_js_value(), on_progress.into_js_value(), on_end.into_js_value()];
    Running(Some(host::start_task(routine as usize, parts, on_part, on_progress, on_end)))
}

/// A worker cannot sleep.
pub fn give_way(_: std::time::Duration) {}

pub fn nearby<T>(work: impl FnOnce(&dyn Fn(T)), listener: impl Fn(Event<T>)) -> Running {
    work(&|message| listener(Event::Message(message)));
    listener(Event::Ended(None));
    Running(None)
}

fn routine<I: DeserializeOwned, T: Serialize, W: Fn(I, &Watch, &dyn Fn(T)) + Copy>(parts: Array, watch: &Watch) {
    const { assert!(size_of::<W>() == 0) };
    // SAFETY: it has no bytes, and the window held one, which may be copied.
    let work: W = unsafe { std::mem::zeroed() };
    let mut inbox = Inbox::default();
    let input = parts.iter().find_map(|part| inbox.take(&Uint8Array::from(part).to_vec()).ok().flatten());
    // The script takes an abort for a lack of memory.
    work(input.unwrap_or_else(|| std::process::abort()), watch, &|message| bulk::write(&message, host::send));
}

/// What a worker's script calls for each task. `room` is how many simplexes its memory is thought to hold.
#[wasm_bindgen]
pub fn serve(routine: usize, parts: Array, room: usize) {
    // SAFETY: `start` took the address from a `Routine`, in another instance of this very module.
    let routine = unsafe { std::mem::transmute::<usize, Routine>(routine) };
    routine(parts, &Watch::remote(host::progress, room));
}
