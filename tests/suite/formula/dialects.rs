//! Formulas as books, pages and programs write them, against the same in the plainest spelling.

use multibisect::internals::*;

use crate::support::*;

const POINTS: [[f64; 3]; 4] = [[0.3, 1.7, 0.9], [1.4, 0.2, 2.3], [2.6, 2.9, 0.4], [0.8, 0.6, 1.1]];

/// A row of `dialects.txt`.
pub struct Row {
    pub typed: String,
    ranges: Option<String>,
    expected: String,
}

pub fn rows() -> Vec<Row> {
    let file = std::fs::read_to_string(data_path("dialects.txt")).unwrap();
    let row = |line: &str| {
        let (given, expected) = line.split_once(" ⟹ ").unwrap();
        let (typed, ranges) = split_off(given, " § ");
        Row { typed: typed.to_owned(), ranges: ranges.map(str::to_owned), expected: expected.to_owned() }
    };
    file.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(row).collect()
}

fn split_off<'a>(text: &'a str, mark: &str) -> (&'a str, Option<&'a str>) {
    text.split_once(mark).map_or((text, None), |(rest, last)| (rest, Some(last)))
}

fn agree(found: &Formula, sense: Sense, meant: &str) -> Result<(), String> {
    let meant = Formula::function(meant).unwrap();
    let is_same = |x: &[f64; 3]| {
        let (a, b) = (sense.own(found.program.value(x)), meant.program.value(x));
        (a - b).abs() <= 1e-11 * b.abs().max(1.0) || (a.is_nan() && b.is_nan())
    };
    let is_right = found.sense == sense && found.arity() <= 3 && POINTS.iter().all(is_same);
    is_right.then_some(()).ok_or_else(|| format!("read as {:?} {}", found.sense, found.plain(found.arity())))
}

/// Whether each constraint is an equality, and its values at some points.
fn limits(formula: &Formula) -> Vec<(bool, Vec<f64>)> {
    let limits = formula.constraints.iter().map(|constraint| &constraint.limit);
    limits.map(|limit| (limit.is_equality, POINTS.iter().map(|x| limit.program.value(x)).collect())).collect()
}

impl Row {
    pub fn problem(&self) -> Result<Problem, String> {
        let ranges = self.ranges.as_deref().map(parse_box).transpose()?;
        Draft { function: Some(self.typed.clone()), ranges, ..Draft::default() }.complete(None)
    }

    fn check_refusal(&self, place: &str, words: &str) -> Result<(), String> {
        let solved =
            self.problem().map_err(Refusal::Invalid).and_then(|problem| Study::solve(&problem, &Watch::default()));
        let refusal = match solved {
            Ok(study) => return Err(format!("read as {}", study.subject.plain())),
            Err(refusal) => refusal,
        };
        let span = if let Refusal::Formula(error) = &refusal { error.span.clone() } else { 0..0 };
        let marked: String = self.typed.chars().skip(span.start).take(span.len()).collect();
        (marked == place && refusal.to_string().contains(words)).then_some(()).ok_or(format!("«{marked}» {refusal}"))
    }

    fn check(&self) -> Result<(), String> {
        if let Some((place, words)) = self.expected.strip_prefix('«').and_then(|rest| rest.split_once("» ")) {
            return self.check_refusal(place, words);
        }
        let (rest, variables) = split_off(&self.expected, " ¶ ");
        let (rest, ranges) = split_off(rest, " @ ");
        let (meant, other) = split_off(rest, " ⟂ ");
        let (sense, meant) =
            meant.strip_prefix("max ").map_or((Sense::Minimise, meant), |meant| (Sense::Maximise, meant));

        let problem = self.problem()?;
        let subject = Study::unsolved(&problem).map_err(|refusal| refusal.to_string())?.subject;
        agree(&subject.formula, sense, meant)?;
        if limits(&subject.formula) != limits(&Formula::function(meant).unwrap()) {
            return Err(format!("read as {}", subject.plain()));
        }
        let meant = split_off(meant, " subject to ").0;
        let read =
            |text: &str, given| Formula::read(text, Kind::Function, given).map_err(|error| format!("{text}: {error}"));
        match (&subject.formula.doubt, other) {
            (Some(doubt), Some(other)) => {
                let alternative = read(&doubt.alternative, problem.given())?;
                agree(&alternative, sense, other).map_err(|cause| format!("the alternative is {cause}"))?;
            }
            (None, None) => {}
            (doubt, _) => return Err(format!("the doubt is {doubt:?}")),
        }
        if ranges.is_some_and(|ranges| problem.shape != Shape::Box(parse_ranges(ranges).unwrap())) {
            return Err(format!("the domain is {:?}", problem.shape));
        }
        let names: Vec<String> = (0..subject.n).map(|axis| subject.variable_name(axis)).collect();
        if variables.is_some_and(|variables| variables != names.join(" ")) {
            return Err(format!("the variables are {names:?}"));
        }
        // What the JSON reports must be ready for -f.
        let again = read(&subject.formula.minimised(subject.n), problem.given())?;
        let meant = sense.pick(meant.to_owned(), format!("-({meant})"));
        agree(&again, Sense::Minimise, &meant).map_err(|cause| format!("once written, it is {cause}"))
    }
}

#[test]
fn each_is_read_as_its_writer_meant_or_refused_in_its_place() {
    let rows = rows();
    let failures: Vec<String> =
        rows.iter().filter_map(|row| row.check().err().map(|cause| format!("{}  →  {cause}", row.typed))).collect();
    assert!(
        rows.len() > 400 && failures.is_empty(),
        "{} of {} failed:\n{}",
        failures.len(),
        rows.len(),
        failures.join("\n")
    );
}
