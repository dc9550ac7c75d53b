//! Reads a lecture file. Each slide becomes the text of a lesson, so that one reader serves both.

use std::ops::Range;

use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::{Lecture, MAX_SLIDES, Slide};
use crate::base::choice::closest;
use crate::lesson::section::{Read, count, known_key, text};
use crate::lesson::{self, FORMAT, Lesson};
use crate::study::{Refusal, Study};

const TOP_KEYS: [&str; 3] = ["format", "title", "slide"];
const SLIDE_KEYS: [&str; 9] =
    ["lesson", "steps", "title", "notes", "problem", "settings", "position", "view", "callout"];
/// A lecture as it was written, and the first of its slides that cannot be run.
pub struct Reading {
    pub lecture: Lecture,
    pub fault: Option<String>,
}

/// `None` if the text has no slides, and so is a lesson if anything.
pub fn lecture(source: &str) -> Option<Result<Reading, String>> {
    let source = lesson::tidied(source);
    let headers: Vec<usize> =
        source.lines().enumerate().filter(|(_, line)| is_slide_header(line)).map(|(index, _)| index + 1).collect();
    match (DeTable::parse(&source), source.parse::<Table>()) {
        (Ok(spanned), Ok(table)) => table
            .keys()
            .any(|key| known_key(key) == "slide")
            .then(|| Reader::new(&source, spanned.get_ref()).lecture(table)),
        (Err(error), _) | (_, Err(error)) => {
            let line = line_at(&source, error.span().map_or(0, |span| span.start));
            let slide = headers.partition_point(|header| *header <= line);
            (slide > 0).then(|| Err(format!("slide {slide}, {}", lesson::syntax_error(&source, &error))))
        }
    }
}

fn is_slide_header(line: &str) -> bool {
    line.split('#').next().unwrap_or("").replace(char::is_whitespace, "").eq_ignore_ascii_case("[[slide]]")
}

fn line_at(source: &str, offset: usize) -> usize {
    1 + source.bytes().take(offset).filter(|byte| *byte == b'\n').count()
}

/// A key of the file, and where it stands.
struct Place {
    /// `None` for the keys before the slides.
    slide: Option<usize>,
    key: String,
    span: Range<usize>,
}

struct Reader<'a> {
    source: &'a str,
    places: Vec<Place>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str, table: &DeTable<'_>) -> Self {
        let mut reader = Self { source, places: Vec::new() };
        reader.note_keys(table, None);
        reader.places.sort_by_key(|place| place.span.start);
        reader
    }

    fn note_keys(&mut self, table: &DeTable<'_>, slide: Option<usize>) {
        for (key, value) in table {
            let name = known_key(key.get_ref());
            match value.get_ref() {
                DeValue::Table(inner) => self.note_keys(inner, slide),
                DeValue::Array(items) => {
                    for (index, item) in items.iter().enumerate() {
                        let slide = slide.or((name == "slide").then_some(index));
                        self.places.push(Place { slide, key: String::new(), span: item.span() });
                        item.get_ref().as_table().into_iter().for_each(|inner| self.note_keys(inner, slide));
                    }
                }
                _ => {}
            }
            self.places.push(Place { slide, key: name, span: key.span() });
        }
    }

    /// Puts the slide and the line before a message: that of the key which it names first, or else the slide's own.
    fn located(&self, slide: Option<usize>, cause: &str) -> String {
        let places = || self.places.iter().filter(|place| place.slide == slide);
        let mention =
            |place: &Place| cause.find(&format!("\"{}\"", place.key)).or(cause.find(&format!("[{}]", place.key)));
        let keyed = places().filter(|place| !place.key.is_empty());
        let named = keyed.filter_map(|place| Some((mention(place)?, place))).min_by_key(|(at, _)| *at);
        let line =
            line_at(self.source, named.map(|(_, place)| place).or(places().next()).map_or(0, |place| place.span.start));
        slide.map_or(format!("line {line}: {cause}"), |index| format!("slide {}, line {line}: {cause}", index + 1))
    }

    fn lecture(&self, table: Table) -> Result<Reading, String> {
        let (title, slides) = top(table).map_err(|cause| self.located(None, &cause))?;
        if slides.len() > MAX_SLIDES {
            return Err(self.located(Some(MAX_SLIDES), &format!("a lecture has at most {MAX_SLIDES} slides")));
        }
        let read = |(index, value): (usize, Value)| slide(value).map_err(|cause| self.located(Some(index), &cause));
        let slides: Vec<Slide> = slides.into_iter().enumerate().map(read).collect::<Result<_, _>>()?;
        let fault = slides
            .iter()
            .enumerate()
            .find_map(|(index, slide)| Some(self.located(Some(index), &fault_in(&slide.lesson)?)));
        Ok(Reading { lecture: Lecture { title, slides }, fault })
    }
}

/// The table with its keys in their known spellings, all of which must be among `known` if that is given.
fn folded(value: Value, known: Option<&[&str]>) -> Read<Table> {
    let Value::Table(typed) = value else { return Err(format!("expected a table, found {}", value.type_str())) };
    let mut table = Table::new();
    for (key, value) in typed {
        let key: String = known_key(&key).chars().take(60).collect();
        if let Some(known) = known.filter(|known| !known.contains(&key.as_str())) {
            let mend = closest(&key, known.iter().copied())
                .map_or(format!("the keys here are {}", known.join(", ")), |meant| format!("did you mean {meant}?"));
            return Err(format!("unknown key \"{key}\"; {mend}"));
        } else if table.insert(key.clone(), value).is_some() {
            return Err(format!("the key \"{key}\" is given twice"));
        }
    }
    Ok(table)
}

fn take<T>(table: &mut Table, key: &str, read: impl FnOnce(&Value) -> Read<T>) -> Read<Option<T>> {
    table.remove(key).map(|value| read(&value)).transpose().map_err(|cause| format!("\"{key}\": {cause}"))
}

fn tables(value: &Value) -> Read<Vec<Value>> {
    value
        .as_array()
        .filter(|items| !items.is_empty())
        .cloned()
        .ok_or_else(|| "write each one under a header in double brackets".to_owned())
}

fn top(table: Table) -> Read<(String, Vec<Value>)> {
    match take(&mut folded(table.clone().into(), None)?, "format", count)? {
        Some(newer) if newer > FORMAT as usize => {
            return Err(format!(
                "the lecture has \"format\" {newer}, which is newer than this program's {FORMAT}; update Multibisect to open it"
            ));
        }
        Some(2..) => {}
        _ => return Err("a lecture must begin with its \"format\": format = 2".to_owned()),
    }
    let mut table = folded(table.into(), Some(&TOP_KEYS))?;
    Ok((take(&mut table, "title", text)?.unwrap_or_default(), take(&mut table, "slide", tables)?.unwrap_or_default()))
}

fn slide(value: Value) -> Read<Slide> {
    let mut own = folded(value, Some(&SLIDE_KEYS))?;
    let steps = take(&mut own, "steps", count)?;
    let base = take(&mut own, "lesson", |name| lesson::builtin::named(&text(name)?))?;
    let mut whole: Table = base.and_then(|base| base.to_toml().parse().ok()).unwrap_or_default();
    whole.insert("format".to_owned(), FORMAT.into());
    for (key, value) in own {
        match (whole.get_mut(&key), value) {
            (Some(Value::Table(base)), value @ Value::Table(_)) => lay_over(base, folded(value, None)?),
            (_, value) => drop(whole.insert(key, value)),
        }
    }
    Ok(Slide { lesson: Lesson::from_toml(&whole.to_string())?, steps })
}

/// Better told here than found in front of the class.
fn fault_in(lesson: &Lesson) -> Option<String> {
    Some(match Study::unsolved(&lesson.problem).err()? {
        Refusal::Formula(error) => {
            format!("\"{}\": {error}", lesson.problem.goal.kind().pick("function", "set"))
        }
        other => other.to_string(),
    })
}

/// A key that is given takes the place of those that it would contradict.
fn lay_over(base: &mut Table, own: Table) {
    const RIVALS: [(&str, &[&str]); 6] = [
        ("function", &["set"]),
        ("set", &["function"]),
        ("box", &["centre", "radius", "disc", "tiles_off"]),
        ("radius", &["box", "tiles_off"]),
        ("iteration", &["stage", "evaluation", "well"]),
        ("tile_radius", &["tiles_off"]),
    ];
    for (_, rivals) in RIVALS.iter().filter(|(key, _)| own.contains_key(*key)) {
        rivals.iter().for_each(|rival| drop(base.remove(*rival)));
    }
    base.extend(own);
}
