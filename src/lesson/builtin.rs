//! The lessons that are built in, in teaching order.

use std::sync::LazyLock;

use super::Lesson;
use crate::base::{choice::closest, text::as_name};

pub struct Builtin {
    pub name: &'static str,
    pub chapter: &'static str,
    pub lesson: Lesson,
}

macro_rules! chapters {
    ($($chapter:literal: [$($name:literal),* $(,)?]),* $(,)?) => {
        [$($(($chapter, $name, include_str!(concat!("../../assets/lessons/", $name, ".toml")))),*),*]
    };
}

pub fn all() -> &'static [Builtin] {
    static ALL: LazyLock<Vec<Builtin>> = LazyLock::new(|| {
        let sources = chapters! {
            "First steps": [
                "wells", "first-curve", "wood-example-1", "wood-example-1-m2", "wood-example-2", "many-wells",
                "several-minima",
            ],
            "What can go wrong": ["m-too-small", "m-too-large", "outside-the-hexagon", "needle", "smooth-minimum"],
            "The whole scheme": [
                "root-finding", "admissible-set", "midpoint-rule", "tiles", "disc", "three-variables",
                "four-variables", "local-finish",
            ],
            "Constraints": ["lagrange", "region-in-pieces"],
            "Relatives": ["piyavskii-shubert", "basso", "mladineo", "compare-methods"],
        };
        let read = |(chapter, name, source)| Builtin {
            name,
            chapter,
            lesson: Lesson::from_toml(source).expect("the tests open every built-in lesson"),
        };
        sources.into_iter().map(read).collect()
    });
    &ALL
}

pub fn opening() -> Lesson {
    all()[0].lesson.clone()
}

pub fn named(name: &str) -> Result<Lesson, String> {
    let wanted = as_name(name);
    let found = all().iter().find(|builtin| builtin.name == wanted);
    found.map(|builtin| builtin.lesson.clone()).ok_or_else(|| {
        let guess = closest(&wanted, all().iter().map(|builtin| builtin.name));
        let hint = guess.map_or(String::new(), |guess| format!("did you mean {guess}? "));
        format!("there is no lesson \"{name}\"; {hint}`multibisect lessons` lists them")
    })
}
