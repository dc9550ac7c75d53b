//! The page's canvas as the window, and the functions by which the page's scripts reach the application.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use js_sys::Function;
use wasm_bindgen::prelude::*;

pub use super::host::is_for_fingers;
use super::output::Output;
use super::{files, host, tasks};
use crate::base::Watch;
use crate::platform::interface::{Browsed, Event, Guest, OPENABLE, Request, Source};

/// Empty until the canvas can be drawn on.
type Shared<G> = Rc<RefCell<Option<(G, egui::Context)>>>;

struct Window<G>(Shared<G>);

impl<G: Guest> eframe::App for Window<G> {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        if let Some((guest, _)) = &mut *self.0.borrow_mut() {
            guest.ui(ui, frame);
            if guest.is_drawn() {
                host::drawn();
            }
        }
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        self.0.borrow().as_ref().map_or([1.0; 4], |(guest, _)| guest.clear_color(visuals))
    }
}

/// Returns at once. The page says so itself if it cannot draw.
pub fn open<G: Guest>(create: impl FnOnce(&egui::Context) -> G + 'static) -> Result<(), String> {
    let shared: Shared<G> = Rc::default();
    connect(&shared);
    let create: eframe::AppCreator<'static> = Box::new(move |context| {
        let ctx = &context.egui_ctx;
        ctx.add_plugin(Output);
        shared.replace(Some((create(ctx), ctx.clone())));
        Ok(Box::new(Window(shared)))
    });
    js_sys::futures::spawn_local(async {
        let options = eframe::WebOptions { dithering: false, ..Default::default() };
        if let Err(cause) = eframe::WebRunner::new().start(host::canvas().unchecked_into(), options, create).await {
            host::cannot_draw(cause);
        }
    });
    Ok(())
}

fn connect<G: Guest>(shared: &Shared<G>) {
    let [receiving, showing, editing, surveying] = [(); 4].map(|()| Rc::clone(shared));
    // It returns the error, if there is one.
    let receive = Closure::<dyn Fn(String, String) -> Option<String>>::new(move |kind: String, text: String| {
        let request = match kind.as_str() {
            "file" => Request::Open(Source::File(text.into())),
            "link" => Request::Open(Source::Link(text)),
            "toml" => Request::Open(Source::Toml(text)),
            "window" => Request::LeaveFullScreen,
            _ => Request::Report(text),
        };
        let mut shared = receiving.borrow_mut();
        let (guest, ctx) = shared.as_mut()?;
        ctx.request_repaint();
        guest.receive(request).err()
    });
    let lesson = Closure::<dyn Fn() -> Option<String>>::new(move || Some(showing.borrow().as_ref()?.0.lesson()));
    let has_unsaved_work =
        Closure::<dyn Fn() -> bool>::new(move || editing.borrow().iter().any(|(guest, _)| guest.has_unsaved_work()));
    let survey = Closure::<dyn Fn()>::new(move || {
        if let Some((_, ctx)) = &*surveying.borrow() {
            ctx.enable_accesskit();
            ctx.request_repaint();
        }
    });
    host::connect(
        receive.into_js_value(),
        lesson.into_js_value(),
        has_unsaved_work.into_js_value(),
        Closure::<dyn Fn(String, Function, Function)>::new(solve::<G>).into_js_value(),
        survey.into_js_value(),
    );
}

/// It needs no frame, so it works in a hidden tab too.
fn solve<G: Guest>(lesson: String, resolve: Function, reject: Function) {
    let listener = move |event: Event<Result<String, String>>| {
        let (settle, text) = match event {
            Event::Message(Ok(json)) => (&resolve, json),
            Event::Message(Err(error)) => (&reject, error),
            Event::Ended(Some(fault)) => (&reject, fault.to_string()),
            Event::Ended(None) => return,
        };
        let _ = settle.call1(&JsValue::NULL, &text.into());
    };
    let work = |lesson: String, watch: &Watch, send: &dyn Fn(_)| send(G::solve(lesson, watch));
    // Nothing cancels it.
    std::mem::forget(tasks::start(lesson, work, Watch::default(), listener));
}

/// A page's messages are all shown in it.
pub fn alert(_: &str, _: bool) {}

/// What to open at first: the address's link, or else what was saved in the page.
pub fn first_source() -> Option<Source> {
    host::first_link().map(Source::Link).or_else(|| host::first_lesson().map(Source::Toml))
}

/// Where work is remembered.
pub fn data_folder() -> Option<PathBuf> {
    Some(files::KEPT.into())
}

pub fn takes_drops(_: &egui::Context) -> bool {
    true
}

/// Puts a link in the address, and returns the whole address.
pub fn set_link(link: &str) -> Option<String> {
    Some(host::set_link(link))
}

/// eframe has the browser draw the letters that the built-in fonts lack.
pub fn lend_fonts(_: &egui::Context) {}

/// The work of showing the browser's file dialog. What is picked there comes as a [`Request`].
pub fn browse(_: &egui::Context, _: PathBuf, _: bool) -> impl FnOnce() -> Browsed + Send + use<> {
    || {
        host::pick(&OPENABLE.map(|extension| format!(".{extension}")).join(","));
        Browsed::Cancelled
    }
}

/// A refusal comes later, as a [`Request`].
pub fn copy_image([width, height]: [u32; 2], rgba: Vec<u8>) -> Result<(), String> {
    host::copy_image(width, height, &rgba);
    Ok(())
}
