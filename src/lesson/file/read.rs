//! Reads the text of a lesson file.

use glam::DVec2;
use toml::Value;

use super::section::{Read, Section, choice, count, flag, is_word, list, number, pair, text};
use crate::base::{Interval, MAX_N, Point};
use crate::domain::TileIndex;
use crate::formula;
use crate::lesson::callout::{Anchor, Callout, MOST_CALLOUTS};
use crate::lesson::{
    BoxRequest, Camera, Draft, FORMAT, Layers, Lesson, Orbit, Problem, Query, Rival, View, parse_box, parse_numbers,
    parse_probes,
};
use crate::record::{Position, Stage};

impl Lesson {
    pub fn from_toml(source: &str) -> Result<Self, String> {
        let source = super::tidied(source);
        let table = source.parse::<toml::Table>().map_err(|error| syntax_error(&source, &error))?;
        let mut top = Section::new("", table)?;
        let format = top.take("format", count)?;
        if let Some(newer) = format.filter(|format| *format > FORMAT as usize) {
            return Err(format!(
                "the lesson has format {newer}, which is newer than this program's {FORMAT}; update \
                 Multibisect to open it"
            ));
        }
        top.check_keys()?;
        if format.is_none_or(|format| format == 0) {
            return Err(format!(
                "a lesson must begin with the line format = 1, or format = {FORMAT} for what is newer"
            ));
        }
        let mut place = top.section("position")?;
        Ok(Self {
            title: top.take("title", text)?.unwrap_or_default(),
            notes: top.take("notes", text)?.unwrap_or_default(),
            problem: problem(top.section("problem")?, top.section("settings")?)?,
            position: position(&mut place)?,
            query: place.take("well", |value| Query::parse(&text(value)?))?,
            step: place.take("step", choice)?.unwrap_or_default(),
            view: view(top.section("view")?)?,
            callouts: callouts(top.sections("callout")?)?,
        })
    }
}

pub fn syntax_error(source: &str, error: &toml::de::Error) -> String {
    let offset = error.span().map_or(0, |span| span.start);
    let line = source.bytes().take(offset).filter(|byte| *byte == b'\n').count();
    let excerpt: String = source.lines().nth(line).unwrap_or("").chars().filter(|c| !c.is_control()).take(60).collect();
    let hint = if excerpt.contains('\\') { "; put LaTeX in 'single quotes'" } else { "" };
    format!("line {} is not valid TOML ({}{hint}): {excerpt}", line + 1, error.message().trim())
}

fn problem(mut problem: Section, mut settings: Section) -> Read<Problem> {
    let tile = |value: &Value| pair(value).map(|[a, b]| TileIndex::planar(a as i32, b as i32));
    let draft =
        Draft {
            function: problem.take("function", text)?,
            set: problem.take("set", text)?,
            constraints: problem
                .take("subject_to", |value| {
                    if value.is_array() { list(value, text) } else { text(value).map(|only| vec![only]) }
                })?
                .unwrap_or_default(),
            is_box_chosen: problem.take("chosen", flag)?.unwrap_or(false),
            maximise: problem.take("maximise", flag)?.unwrap_or(false),
            parameters: problem.take("parameters", parameters)?.unwrap_or_default(),
            ranges: problem.take("box", ranges)?,
            centre: problem.take("centre", coordinates)?,
            radius: problem.take("radius", number)?,
            disc: problem.take("disc", flag)?.unwrap_or(false),
            tile_radius: problem.take("tile_radius", number)?,
            tiles_off: problem.take("tiles_off", |value| list(value, tile))?,
            slope: settings.take("lipschitz", automatic_or_number)?,
            eps: settings.take("eps", automatic_or_number)?.flatten(),
            method: settings.take("method", choice)?,
            probes: settings.take("probes", |value| match value {
                Value::String(text) => parse_probes(text),
                _ => list(value, |probe| {
                    if probe.is_array() { list(probe, number) } else { number(probe).map(|only| vec![only]) }
                }),
            })?,
            acceleration: settings.take("accelerate", choice)?,
            drop_nested: settings.take("drop_nested", flag)?.unwrap_or(false),
            max_iterations: settings.take("max_iterations", count)?,
            max_simplexes: settings.take("max_simplexes", count)?,
            polish: settings.take("polish", flag)?.unwrap_or(false),
            rival: Rival {
                method: settings.take("compare_method", choice)?,
                slope: settings.take("compare_lipschitz", number)?,
                start: None,
            },
            start: settings.take("start", coordinates)?,
        };
    draft.complete(None).map_err(|cause| format!("in [problem]: {cause}"))
}

fn coordinates(value: &Value) -> Read<Vec<f64>> {
    match value {
        Value::String(text) => parse_numbers(text),
        Value::Array(_) => list(value, number),
        _ => number(value).map(|only| vec![only]),
    }
}

fn automatic_or_number(value: &Value) -> Read<Option<f64>> {
    if is_word(value, "auto") { Ok(None) } else { number(value).map(Some) }
}

fn parameters(value: &Value) -> Read<Vec<(String, f64)>> {
    let table = value.as_table().ok_or("expected names with values, as in { a = 1, b = 5 }")?;
    table
        .iter()
        .take(formula::MAX_PARAMETERS + 1)
        .map(|(name, value)| Ok((formula::parameter_name(name)?, number(value)?)))
        .collect()
}

fn ranges(value: &Value) -> Read<BoxRequest> {
    let range = |value: &Value| pair(value).map(|[lo, hi]| Interval::new(lo, hi));
    match value {
        Value::String(text) => parse_box(text),
        Value::Array(items) if !items.iter().any(Value::is_array) => {
            range(value).map(|only| BoxRequest::Ranges(vec![only].into()))
        }
        _ => list(value, range).map(|all| BoxRequest::Ranges(all.into())),
    }
}

fn position(section: &mut Section) -> Read<Option<Position>> {
    let iteration =
        section.take("iteration", |value| if is_word(value, "last") { Ok(usize::MAX) } else { count(value) })?;
    let stage: Option<Stage> = section.take("stage", choice)?;
    let evaluation = section.take("evaluation", count)?.unwrap_or(1).saturating_sub(1);
    let position =
        Position::new(iteration.unwrap_or(0), stage.unwrap_or(Stage::Eliminated).with_evaluation(evaluation));
    Ok((iteration.is_some() || stage.is_some()).then_some(position))
}

fn callouts(sections: Vec<Section>) -> Read<Vec<Callout>> {
    if sections.len() > MOST_CALLOUTS {
        return Err(format!("a picture has at most {MOST_CALLOUTS} of \"callout\""));
    }
    let callout = |mut section: Section| {
        let (Some(at), Some(text)) = (section.take("at", anchor)?, section.take("text", text)?) else {
            return Err("a \"callout\" needs the keys at and text".to_owned());
        };
        let mut callout = Callout::new(at, &text);
        if let Some(offset) = section.take("offset", pair)? {
            callout.set_offset(DVec2::from(offset).as_vec2());
        }
        callout.stays = section.take("stays", flag)?.unwrap_or(callout.stays);
        Ok(callout)
    };
    sections.into_iter().map(callout).collect()
}

fn anchor(value: &Value) -> Read<Anchor> {
    let place = match value {
        Value::String(name) => return Anchor::parse(name),
        Value::Array(_) => list(value, number)?,
        _ => vec![number(value)?],
    };
    if !(1..=MAX_N + 1).contains(&place.len()) {
        return Err("a place has a number for each variable, as in [1.5, -0.5]".to_owned());
    }
    Ok(Anchor::Place(Point::new(&place)))
}

fn view(mut section: Section) -> Read<View> {
    let plain = View::default();
    let camera = match (section.take("centre", pair)?, section.take("half_size", pair)?) {
        (Some(centre), Some(half)) if half.iter().all(|side| *side > 0.0) => {
            Some(Camera { centre: DVec2::from(centre), half: DVec2::from(half) })
        }
        (None, None) => None,
        _ => return Err("in [view], \"centre\" and a positive \"half_size\" go together".to_owned()),
    };
    let orbit = Orbit {
        azimuth: section.take("azimuth", number)?.unwrap_or(plain.orbit.azimuth),
        elevation: section.take("elevation", number)?.unwrap_or(plain.orbit.elevation),
        zoom: section.take("zoom", number)?.unwrap_or(plain.orbit.zoom),
    };
    let axes = section.take("axes", |value| match list(value, count)?[..] {
        [a @ 1..=MAX_N, b @ 1..=MAX_N] if a != b => Ok([a - 1, b - 1]),
        _ => Err(format!("expected two different variables, numbered from 1 to {MAX_N}")),
    })?;
    Ok(View {
        kind: section.take("kind", choice)?,
        theme: section.take("theme", choice)?,
        camera,
        orbit: orbit.limited(),
        axes: axes.unwrap_or(plain.axes),
        slice: section.take("slice", number)?,
        is_revealed: section.take("reveal", flag)?.unwrap_or(false),
        is_mystery: section.take("mystery", flag)?.unwrap_or(false),
        shows_starts: section.take("starts", flag)?.unwrap_or(false),
        section: section.take("section", |value| match list(value, pair)?[..] {
            [from, to] if from != to => Ok([from, to].map(DVec2::from)),
            _ => Err("expected two different points, as in [[0, 0], [1, 2]]".to_owned()),
        })?,
        layers: Layers::default().without(&section.take("hide", |value| list(value, choice))?.unwrap_or_default()),
    })
}
