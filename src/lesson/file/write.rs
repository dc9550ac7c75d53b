//! Writes a lesson file, leaving out whatever has its default.

use crate::base::{
    Choice, Interval,
    number::{self, exact},
};
use crate::domain::Shape;
use crate::formula::Sense;
use crate::lesson::callout::{Anchor, Callout};
use crate::lesson::{Contender, Goal, Layer, Lesson, Problem, View};
use crate::solver::Method;

/// The lines of one table.
#[derive(Default)]
struct Lines(String);

impl Lines {
    fn put(&mut self, key: &str, value: Option<String>) {
        if let Some(value) = value {
            self.0 += &format!("{key} = {value}\n");
        }
    }

    fn flag(&mut self, key: &str, value: bool) {
        self.put(key, value.then(|| "true".to_owned()));
    }

    fn choice<T: Choice + Default>(&mut self, key: &str, value: T) {
        self.put(key, (value != T::default()).then(|| named(value)));
    }

    fn table(&mut self, name: &str, lines: Self) {
        if !lines.0.is_empty() {
            self.0 += &format!("\n[{name}]\n{}", lines.0);
        }
    }
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn key(name: &str) -> String {
    if name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') { name.to_owned() } else { quoted(name) }
}

fn named(value: impl Choice) -> String {
    quoted(value.name())
}

fn bracketed(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<String>>().join(", "))
}

fn numbers(values: &[f64]) -> String {
    bracketed(values.iter().copied().map(exact))
}

impl Lesson {
    pub fn to_toml(&self) -> String {
        format!("format = {}\n{}", self.format(), self.toml_under("", ""))
    }

    /// All but the format, with `more` after the notes, and `prefix` before the name of each table.
    pub fn toml_under(&self, prefix: &str, more: &str) -> String {
        let mut file = Lines::default();
        file.put("title", (!self.title.is_empty()).then(|| quoted(&self.title)));
        file.put("notes", (!self.notes.is_empty()).then(|| quoted(&self.notes)));
        file.0 += more;
        let mut place = Lines::default();
        if let Some(position) = self.position {
            place.put(
                "iteration",
                Some(if position.iteration == usize::MAX { quoted("last") } else { position.iteration.to_string() }),
            );
            place.put("stage", Some(named(position.stage.with_evaluation(0))));
            place.put("evaluation", position.stage.evaluation().map(|index| (index + 1).to_string()));
        }
        place.put("well", self.query.map(|query| quoted(&query.name())));
        place.choice("step", self.step);
        let tables = [
            ("problem", problem(&self.problem, self.format_as_slide())),
            ("settings", settings(&self.problem)),
            ("position", place),
            ("view", view(&self.view)),
        ];
        for (name, lines) in tables {
            file.table(&format!("{prefix}{name}"), lines);
        }
        for each in &self.callouts {
            file.table(&format!("[{prefix}callout]"), callout(each));
        }
        file.0
    }
}

fn problem(problem: &Problem, format: i64) -> Lines {
    let mut lines = Lines::default();
    lines.put(
        if matches!(problem.goal, Goal::Function(_)) { "function" } else { "set" },
        Some(quoted(problem.goal.text())),
    );
    lines.flag("maximise", problem.sense == Sense::Maximise);
    let values: Vec<String> =
        problem.parameters.iter().map(|(name, value)| format!("{} = {}", key(name), exact(*value))).collect();
    lines.put("parameters", (!values.is_empty()).then(|| format!("{{ {} }}", values.join(", "))));
    let mut ranges: Vec<Interval> = Vec::new();
    match &problem.shape {
        // Before format 3, only leaving the box out could say that it was the program's choice.
        Shape::Box(_) if problem.is_box_chosen && format < 3 => {}
        Shape::Box(sides) => ranges.extend(sides),
        Shape::Standard { centre, radius } | Shape::Disc { centre, radius } => {
            lines.put("centre", Some(numbers(centre)));
            lines.put("radius", Some(exact(*radius)));
        }
    }
    ranges.extend(problem.goal.heights());
    lines
        .put("box", (!ranges.is_empty()).then(|| bracketed(ranges.iter().map(|range| numbers(&[range.lo, range.hi])))));
    lines.flag("chosen", problem.is_box_chosen && format >= 3);
    lines.flag("disc", matches!(problem.shape, Shape::Disc { .. }));
    lines.put("tile_radius", problem.tile_radius.map(exact));
    let off = problem.tiles_off.iter().map(|tile| format!("[{}, {}]", tile.0[0], tile.0[1]));
    lines.put("tiles_off", (!problem.tiles_off.is_empty()).then(|| bracketed(off)));
    lines
}

fn settings(problem: &Problem) -> Lines {
    let mut lines = Lines::default();
    lines.put("lipschitz", problem.slope.map(exact));
    lines.put("eps", problem.eps.map(exact));
    lines.choice("method", problem.method);
    let has_probes = problem.method == Method::Manual && !problem.probes.is_empty();
    lines.put("probes", has_probes.then(|| bracketed(problem.probes.iter().map(|probe| numbers(probe)))));
    lines.choice("accelerate", problem.acceleration);
    lines.flag("drop_nested", problem.drop_nested);
    lines.put("max_iterations", problem.max_iterations.map(|most| most.min(isize::MAX as usize).to_string()));
    lines.put("max_simplexes", problem.max_simplexes.map(|most| most.to_string()));
    lines.flag("polish", problem.polish);
    if let Some(rival) = problem.rival {
        lines.put(
            "compare_method",
            rival.method.or(rival.slope.is_none().then_some(Contender::Method(problem.method))).map(named),
        );
        lines.put("compare_lipschitz", rival.slope.map(exact));
        lines.put("start", rival.start.map(|start| numbers(&start)));
    }
    lines
}

fn callout(callout: &Callout) -> Lines {
    let mut lines = Lines::default();
    let at = match callout.at {
        Anchor::Named(landmark) => named(landmark),
        Anchor::Well(rank) => quoted(&format!("well {}", number::letter(rank))),
        Anchor::Place(place) => numbers(&place),
    };
    lines.put("at", Some(at));
    lines.put("text", Some(quoted(&callout.text)));
    lines.put(
        "offset",
        callout.offset.map(|offset| numbers(&offset.to_array().map(|share| number::rounded(share.into(), 4)))),
    );
    lines.put("stays", (callout.stays != Callout::stays_unless_told(callout.at)).then(|| callout.stays.to_string()));
    lines
}

fn view(view: &View) -> Lines {
    let (mut lines, plain) = (Lines::default(), View::default());
    lines.put("kind", view.kind.map(named));
    lines.put("theme", view.theme.map(named));
    lines.put("centre", view.camera.map(|camera| numbers(&camera.centre.to_array())));
    lines.put("half_size", view.camera.map(|camera| numbers(&camera.half.to_array())));
    for (key, value) in
        [("azimuth", view.orbit.azimuth), ("elevation", view.orbit.elevation), ("zoom", view.orbit.zoom)]
    {
        lines.put(key, (view.orbit != plain.orbit).then(|| exact(value)));
    }
    lines.put("axes", (view.axes != plain.axes).then(|| bracketed(view.axes.map(|axis| (axis + 1).to_string()))));
    lines.put("slice", view.slice.map(exact));
    lines.put("section", view.section.map(|ends| bracketed(ends.map(|end| numbers(&end.to_array())))));
    lines.flag("reveal", view.is_revealed);
    lines.flag("mystery", view.is_mystery);
    lines.flag("starts", view.shows_starts);
    let hidden = Layer::all().filter(|layer| !view.layers.shows(*layer));
    lines.put("hide", (view.layers != plain.layers).then(|| bracketed(hidden.map(named))));
    lines
}
