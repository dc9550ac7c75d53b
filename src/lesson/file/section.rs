//! Takes typed values out of one table of a lesson file, with errors that name the key.

use toml::{Table, Value};

use crate::base::{Choice, choice::closest};
use crate::formula;

pub type Read<T> = Result<T, String>;

/// Each table of a lesson file with its keys. The one without a name is the top level.
const KEYS: [(&str, &[&str]); 6] = [
    ("", &["format", "title", "notes", "problem", "settings", "position", "view", "callout"]),
    ("callout", &["at", "text", "offset", "stays"]),
    (
        "problem",
        &[
            "function",
            "subject_to",
            "set",
            "maximise",
            "parameters",
            "box",
            "chosen",
            "centre",
            "radius",
            "disc",
            "tile_radius",
            "tiles_off",
        ],
    ),
    (
        "settings",
        &[
            "lipschitz",
            "eps",
            "method",
            "probes",
            "accelerate",
            "drop_nested",
            "max_iterations",
            "max_simplexes",
            "polish",
            "compare_method",
            "compare_lipschitz",
            "start",
        ],
    ),
    ("position", &["iteration", "stage", "evaluation", "well", "step"]),
    (
        "view",
        &[
            "kind",
            "theme",
            "centre",
            "half_size",
            "azimuth",
            "elevation",
            "zoom",
            "axes",
            "slice",
            "section",
            "reveal",
            "mystery",
            "starts",
            "hide",
        ],
    ),
];

const ALIASES: [(&str, &str); 5] =
    [("maximize", "maximise"), ("center", "centre"), ("m", "lipschitz"), ("epsilon", "eps"), ("note", "notes")];

pub struct Section {
    name: &'static str,
    table: Table,
}

impl Section {
    pub fn new(name: &'static str, typed: Table) -> Read<Self> {
        let mut table = Table::new();
        for (key, value) in typed {
            let known = known_key(&key);
            if table.insert(known.clone(), value).is_some() {
                return Err(format!("the key \"{known}\" is given twice {}", place(name)));
            }
        }
        Ok(Self { name, table })
    }

    pub fn check_keys(&self) -> Read<()> {
        let known = KEYS.iter().find(|(name, _)| *name == self.name).map_or(&[][..], |(_, keys)| keys);
        let Some(key) = self.table.keys().find(|key| !known.contains(&key.as_str())) else { return Ok(()) };
        let home = KEYS.iter().find(|(_, keys)| keys.contains(&key.as_str()));
        let mend = match (home, closest(key, known.iter().copied())) {
            (Some((home, _)), _) => format!("it belongs {}", place(home)),
            (_, Some(meant)) => format!("did you mean \"{meant}\"?"),
            _ => format!("the keys there are {}", known.join(", ")),
        };
        Err(format!("unknown key \"{}\" {}; {mend}", key.chars().take(60).collect::<String>(), place(self.name)))
    }

    pub fn section(&mut self, name: &'static str) -> Read<Self> {
        let table =
            self.take(name, |value| value.as_table().cloned().ok_or(format!("write it as a table, [{name}]")))?;
        let section = Self::new(name, table.unwrap_or_default())?;
        section.check_keys()?;
        Ok(section)
    }

    /// The tables under headers in double brackets. One in single brackets is taken too.
    pub fn sections(&mut self, name: &'static str) -> Read<Vec<Self>> {
        let table =
            |value: &Value| value.as_table().cloned().ok_or(format!("write each one under the header [[{name}]]"));
        let tables =
            self.take(name, |value| if value.is_array() { list(value, table) } else { Ok(vec![table(value)?]) })?;
        let checked = |table: Table| Self::new(name, table).and_then(|section| section.check_keys().map(|()| section));
        tables.into_iter().flatten().map(checked).collect()
    }

    pub fn take<T>(&mut self, key: &str, read: impl FnOnce(&Value) -> Read<T>) -> Read<Option<T>> {
        let value = self.table.remove(key);
        value.map(|value| read(&value)).transpose().map_err(|cause| format!("\"{key}\" {}: {cause}", place(self.name)))
    }
}

/// The spelling by which a key is known, whatever its letter case or alias.
pub fn known_key(typed: &str) -> String {
    let folded = typed.trim().to_lowercase().replace(['-', ' '], "_");
    ALIASES.iter().find(|(alias, _)| *alias == folded).map_or(folded, |(_, key)| (*key).to_owned())
}

fn place(section: &str) -> String {
    if section.is_empty() { "at the top of the file".to_owned() } else { format!("in [{section}]") }
}

fn expected(wanted: &str, value: &Value) -> String {
    format!("expected {wanted}, found {}", value.to_string().chars().take(60).collect::<String>())
}

pub fn text(value: &Value) -> Read<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(_) | Value::Float(_) => Ok(value.to_string()),
        _ => Err(expected("text in quotes", value)),
    }
}

pub fn number(value: &Value) -> Read<f64> {
    match value {
        Value::Integer(whole) => Ok(*whole as f64),
        Value::Float(real) if real.is_finite() => Ok(*real),
        Value::String(text) => formula::constant(text),
        _ => Err(expected("a finite number", value)),
    }
}

pub fn count(value: &Value) -> Read<usize> {
    let whole = number(value).ok().filter(|number| number.fract() == 0.0 && *number >= 0.0);
    whole
        .map(|whole| whole.min(isize::MAX as f64 / 2.0) as usize)
        .ok_or_else(|| expected("a whole number, 0 or more", value))
}

pub fn flag(value: &Value) -> Read<bool> {
    let spelt = value.as_str().and_then(|text| text.trim().to_lowercase().parse().ok());
    value.as_bool().or(spelt).ok_or_else(|| expected("true or false", value))
}

pub fn choice<T: Choice>(value: &Value) -> Read<T> {
    T::parse(value.as_str().ok_or_else(|| expected("a name in quotes", value))?)
}

pub fn is_word(value: &Value, word: &str) -> bool {
    value.as_str().is_some_and(|text| text.trim().eq_ignore_ascii_case(word))
}

pub fn list<T>(value: &Value, item: impl Fn(&Value) -> Read<T>) -> Read<Vec<T>> {
    value.as_array().ok_or_else(|| expected("a list in square brackets", value))?.iter().map(item).collect()
}

pub fn pair(value: &Value) -> Read<[f64; 2]> {
    list(value, number)?.try_into().map_err(|_| expected("two numbers", value))
}
