//! Gathers changes, and acts on the last of them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use wasm_bindgen::closure::Closure;

use super::host;

pub struct Later<T> {
    delay: Duration,
    waiting: Rc<Cell<Option<T>>>,
    act: Rc<RefCell<dyn FnMut(T)>>,
}

impl<T: 'static> Later<T> {
    pub fn new(delay: Duration, act: impl FnMut(T) + 'static) -> Self {
        Self { delay, waiting: Rc::default(), act: Rc::new(RefCell::new(act)) }
    }

    pub fn send(&self, change: T) {
        if self.waiting.replace(Some(change)).is_none() {
            let (waiting, act) = (Rc::clone(&self.waiting), Rc::clone(&self.act));
            let act = move || waiting.take().into_iter().for_each(&mut *act.borrow_mut());
            host::later(Closure::once_into_js(act), self.delay.as_millis() as u32);
        }
    }
}
