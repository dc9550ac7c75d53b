//! Does what a frame asks of its window and eframe leaves undone in a page.

use egui::{FullOutput, OutputCommand, ViewportCommand};
use serde_json::{Value, json};

use super::host;

pub struct Output;

impl egui::Plugin for Output {
    fn debug_name(&self) -> &'static str {
        "page"
    }

    fn output_hook(&mut self, ctx: &egui::Context, output: &mut FullOutput) {
        for viewport in output.viewport_output.values_mut() {
            viewport.commands.retain(|command| {
                match command {
                    ViewportCommand::Title(title) => host::set_title(title),
                    ViewportCommand::Fullscreen(is_full) => host::set_full_screen(*is_full),
                    _ => return true,
                }
                false
            });
        }
        // eframe copies nothing where the page is served over plain HTTP.
        output.platform_output.commands.retain(|command| {
            let OutputCommand::CopyText(text) = command else { return true };
            host::copy_text(text);
            false
        });
        if let Some(tree) = output.platform_output.accesskit_update.take() {
            ctx.disable_accesskit();
            let describe = |(_, node): &(_, egui::accesskit::Node)| {
                let (name, place) = (node.label().or(node.value())?, node.bounds()?);
                Some(json!({ "name": name, "value": node.value(), "box": [place.x0, place.y0, place.x1, place.y1] }))
            };
            host::surveyed(&Value::from_iter(tree.nodes.iter().filter_map(describe)).to_string());
        }
    }
}
