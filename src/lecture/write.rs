//! Writes a lecture file, with each slide in full.

use toml::Value;

use super::{Lecture, Slide};

impl Lecture {
    pub fn to_toml(&self) -> String {
        let format = self.slides.iter().map(|slide| slide.lesson.format_as_slide()).max().unwrap_or(2);
        let slides: String = self.slides.iter().map(slide).collect();
        format!("format = {format}\ntitle = {}\n{slides}", Value::from(self.title.as_str()))
    }
}

fn slide(slide: &Slide) -> String {
    let steps = slide.steps.map_or(String::new(), |steps| format!("steps = {steps}\n"));
    format!("\n[[slide]]\n{}", slide.lesson.toml_under("slide.", &steps))
}
