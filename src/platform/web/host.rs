//! What the page's scripts do for the program. A worker's script has only the first five.

use js_sys::Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    #[wasm_bindgen(js_name = isWorker)]
    pub fn is_worker() -> bool;
    pub fn panicked(message: &str);
    pub fn download(name: &str, bytes: &[u8]);
    /// From a worker to the window: one part of a message.
    pub fn send(part: &[u8]);
    pub fn progress(done: usize);

    /// Returns the task's number.
    #[wasm_bindgen(js_name = startTask)]
    pub fn start_task(routine: usize, input: Array, on_part: JsValue, on_progress: JsValue, on_end: JsValue) -> u32;
    #[wasm_bindgen(js_name = cancelTask)]
    pub fn cancel_task(number: u32);
    /// Calls `act` after the delay, or sooner if the page is put away.
    pub fn later(act: JsValue, milliseconds: u32);

    #[wasm_bindgen(js_name = keptNames)]
    pub fn kept_names() -> Vec<String>;
    pub fn kept(name: &str) -> Option<String>;
    /// With no text, removes it. Returns whether it worked.
    pub fn keep(name: &str, text: Option<String>) -> bool;
    /// The file that was last picked or dropped, if it has this name.
    pub fn given(name: &str) -> Option<Vec<u8>>;
    pub fn pick(extensions: &str);
    #[wasm_bindgen(js_name = ownSource)]
    pub fn own_source() -> String;

    pub fn canvas() -> JsValue;
    #[wasm_bindgen(js_name = isForFingers)]
    pub fn is_for_fingers() -> bool;
    /// Hands over the functions by which the scripts reach the application.
    pub fn connect(receive: JsValue, lesson: JsValue, has_unsaved_work: JsValue, solve: JsValue, survey: JsValue);
    #[wasm_bindgen(js_name = cannotDraw)]
    pub fn cannot_draw(cause: JsValue);
    pub fn drawn();
    #[wasm_bindgen(js_name = firstLink)]
    pub fn first_link() -> Option<String>;
    #[wasm_bindgen(js_name = firstLesson)]
    pub fn first_lesson() -> Option<String>;
    #[wasm_bindgen(js_name = setLink)]
    pub fn set_link(link: &str) -> String;
    #[wasm_bindgen(js_name = setTitle)]
    pub fn set_title(title: &str);
    #[wasm_bindgen(js_name = setFullScreen)]
    pub fn set_full_screen(is_full: bool);
    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str);
    #[wasm_bindgen(js_name = copyImage)]
    pub fn copy_image(width: u32, height: u32, rgba: &[u8]);
    pub fn surveyed(json: &str);
}
