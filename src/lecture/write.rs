//! Writes a lecture file, with each slide in full.

use toml::{Table, Value};

use super::{Lecture, Slide};
use crate::base::{Choice, number};
use crate::lesson::{FORMAT, Lesson};

impl Lecture {
    pub fn to_toml(&self) -> String {
        let slides: String = self.slides.iter().map(slide).collect();
        format!("format = {FORMAT}\ntitle = {}\n{slides}", Value::from(self.title.as_str()))
    }
}

fn slide(slide: &Slide) -> String {
    let mut text = "\n[[slide]]\n".to_owned();
    for (key, words) in [("title", &slide.lesson.title), ("notes", &slide.lesson.notes)]
        .into_iter()
        .filter(|(_, words)| !words.is_empty())
    {
        text += &format!("{key} = {}\n", Value::from(words.as_str()));
    }
    text.extend(slide.steps.map(|steps| format!("steps = {steps}\n")));
    let bare = Lesson { title: String::new(), notes: String::new(), ..slide.lesson.clone() };
    let lesson: Table = bare.to_toml().parse().unwrap_or_default();
    for (name, table) in ["problem", "settings", "position", "view"]
        .into_iter()
        .filter_map(|name| Some((name, lesson.get(name)?.as_table()?)))
    {
        text += &format!("[slide.{name}]\n");
        text.extend(table.iter().map(|(key, value)| format!("{key} = {value}\n")));
    }
    for callout in &slide.callouts {
        let [right, up] = callout.offset.to_array().map(|share| number::significant(share.into(), 4));
        text += &format!(
            "[[slide.callout]]\nat = \"{}\"\ntext = {}\noffset = [{right}, {up}]\n",
            callout.at.name(),
            Value::from(callout.text.as_str())
        );
    }
    text
}
