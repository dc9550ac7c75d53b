//! Files saved by earlier releases, each beside the JSON of its run as that release printed it.

use std::fs;
use std::path::{Path, PathBuf};

use multibisect::internals::*;
use serde_json::Value;

use crate::support::*;

const RELEASES: [&str; 2] = ["release-0.1", "release-0.1-format-2"];

fn saved_files() -> Vec<PathBuf> {
    let folders = RELEASES.iter().flat_map(|release| fs::read_dir(data_path(release)).unwrap());
    let entries = folders.map(|entry| entry.unwrap().path());
    let runs: Vec<PathBuf> = entries.filter(|path| path.extension().is_some_and(|kind| kind == "json")).collect();
    assert_eq!(runs.len(), 17);
    runs.iter().map(|run| run.with_extension("")).collect()
}

fn beside(path: &Path, extension: &str) -> String {
    fs::read_to_string(path.with_added_extension(extension)).unwrap().replace("\r\n", "\n")
}

#[test]
fn each_opens_whole() {
    for path in saved_files() {
        let is_lesson = path.extension().unwrap() == "toml";
        let saved = if is_lesson { beside(&path, "") } else { beside(&path, "txt") };
        assert_eq!(load(&path).unwrap().to_toml(), saved, "{}", path.display());
    }
}

/// Libraries differ in the last place of `sin`, so numbers need only be close.
#[track_caller]
fn assert_same(found: &Value, saved: &Value) {
    match saved {
        Value::Object(fields) => fields.iter().for_each(|(name, value)| assert_same(&found[name], value)),
        Value::Array(items) => {
            assert_eq!(found.as_array().unwrap().len(), items.len());
            items.iter().enumerate().for_each(|(index, item)| assert_same(&found[index], item));
        }
        Value::Number(_) => assert_close(&[number(found)], &[number(saved)], 1e-9),
        _ => assert_eq!(found, saved),
    }
}

fn assert_same_run(found: &Value, saved: &Value) {
    for field in ["status", "n", "function", "method", "M", "M_source", "eps", "guaranteed", "tiles"] {
        assert_same(&found[field], &saved[field]);
    }
    let papers_rows = |run: &Value| {
        let rows = run["iterations"].as_array().unwrap().iter();
        Value::Array(rows.take_while(|row| row["accelerated"] == false).cloned().collect())
    };
    assert_same(&papers_rows(found), &papers_rows(saved));
    if !saved["compare"].is_null() {
        assert_same_run(&found["compare"], &saved["compare"]);
    }
}

#[test]
fn each_gives_the_same_unaccelerated_rows() {
    for path in saved_files() {
        assert_same_run(
            &solve(&[path.to_str().unwrap()]).json(),
            &serde_json::from_str(&beside(&path, "json")).unwrap(),
        );
    }
}

#[test]
fn a_lecture_opens_whole_and_each_slide_gives_the_same_rows() {
    let path = data_path("release-0.1-format-2/lecture/lecture.toml");
    let Document::Lecture(lecture) = Document::load(&path).unwrap() else { panic!("it has slides") };
    let table = |text: String| text.parse::<toml::Table>().unwrap();
    assert_eq!(table(lecture.to_toml()), table(beside(&path, "")));
    for slide in ["1", "2", "3"] {
        let saved = fs::read_to_string(path.with_file_name(format!("slide-{slide}.json"))).unwrap();
        let found = solve(&[path.to_str().unwrap(), "--slide", slide]).json();
        assert_same_run(&found, &serde_json::from_str(&saved).unwrap());
    }
}
