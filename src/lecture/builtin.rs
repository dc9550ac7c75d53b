//! The lectures that are built in.

use std::sync::LazyLock;

use super::{Document, Lecture};
use crate::base::{choice::closest, text::as_name};
use crate::lesson;

pub struct Builtin {
    pub name: &'static str,
    pub lecture: Lecture,
}

const SOURCES: [(&str, &str); 3] = [
    ("start-here", include_str!("../../assets/lectures/start-here.toml")),
    ("why", include_str!("../../assets/lectures/why.toml")),
    ("ten-minutes", include_str!("../../assets/lectures/ten-minutes.toml")),
];

pub fn all() -> &'static [Builtin] {
    static ALL: LazyLock<[Builtin; 3]> = LazyLock::new(|| {
        SOURCES.map(|(name, source)| {
            let lecture = super::read::lecture(source).and_then(Result::ok);
            Builtin { name, lecture: lecture.expect("the tests open every built-in lecture").lecture }
        })
    });
    &*ALL
}

/// The tour for newcomers.
pub fn tour() -> &'static Lecture {
    &all()[0].lecture
}

/// A built-in lecture or lesson.
pub fn named(name: &str) -> Result<Document, String> {
    let (wanted, names) = (as_name(name), SOURCES.map(|(name, _)| name));
    match (names.iter().position(|name| *name == wanted), closest(&wanted, names)) {
        (Some(index), _) => Ok(Document::Lecture(all()[index].lecture.clone())),
        (None, Some(meant)) => Err(format!("there is no lesson \"{name}\"; did you mean {meant}?")),
        (None, None) => lesson::builtin::named(name).map(Document::from),
    }
}
