//! The run as a table in the form of the paper's Table 4: aligned text, CSV or LaTeX.

use super::markup::escape_latex;
use crate::base::{Choice, Interval, library, number};
use crate::study::{Code, Strength, Study};

/// How many decimals show differences of `resolution`; at least the paper's three.
fn decimals(resolution: f64) -> usize {
    number::decimals(resolution).clamp(3.0, 400.0) as usize
}

/// The cells of one row, as the window and the text table show them.
pub struct Row {
    pub i: String,
    pub reduced: String,
    pub kept: String,
    pub variation: String,
    /// The best point, then its value.
    pub best: Vec<String>,
    pub accelerated: bool,
}

impl Row {
    pub fn new(study: &Study, i: usize) -> Self {
        let (row, best) = (&study.record.iterations[i], study.record.best(i));
        let places = decimals(study.eps);
        let narrowest = study.record.domain.narrowest();
        let coordinates = best.x.iter().map(|x| number::column(*x, decimals(narrowest / 1000.0)));
        let is_lost_in_rounding =
            row.variation > study.record.margin && row.variation < library::powi(10.0, -(places as i32));
        Self {
            i: i.to_string(),
            reduced: row.reduced.to_string(),
            kept: row.kept.to_string(),
            variation: number::column(row.variation, places + 2 * usize::from(is_lost_in_rounding)),
            best: coordinates.chain([number::column(study.subject.sense.own(best.f), places)]).collect(),
            accelerated: row.accelerated,
        }
    }

    pub fn point(&self) -> String {
        format!("({})", self.best.join(", "))
    }
}

fn rows(study: &Study) -> impl Iterator<Item = Row> {
    (0..study.record.iterations.len()).map(|i| Row::new(study, i))
}

pub fn text(study: &Study) -> String {
    let heading = ["i", "R", "E", "V"].map(str::to_owned);
    let mut lines: Vec<([String; 4], String)> = vec![(heading, "a (best point and value)".to_owned())];
    lines.extend(rows(study).map(|row| {
        let rest = row.point() + if row.accelerated { "  accelerated" } else { "" };
        ([row.i, row.reduced, row.kept, row.variation], rest)
    }));
    let widths: [usize; 4] =
        std::array::from_fn(|column| lines.iter().map(|(cells, _)| cells[column].len()).max().unwrap_or(0));
    let line = |(cells, rest): &([String; 4], String)| {
        let aligned: String = cells.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}  ")).collect();
        format!("{aligned}{rest}\n")
    };
    lines.iter().map(line).collect()
}

/// Only numbers, and headings that begin with a fixed word, so nothing that a user typed can become a spreadsheet formula.
pub fn csv(study: &Study) -> String {
    let record = &study.record;
    let coordinates: String =
        (0..study.n()).map(|axis| format!("best_{},", study.subject.variable_name(axis))).collect();
    let sense = study.subject.sense;
    let bound = sense.pick("lower_bound", "upper_bound");
    let mut csv = format!("i,reduced,kept,variation,{bound},{coordinates}best_f,evaluations,accelerated\n");
    for (i, row) in record.iterations.iter().enumerate() {
        let best = record.best(i);
        let numbers: Vec<String> = [row.variation, sense.own(row.lower_bound)]
            .iter()
            .chain(best.x.iter())
            .chain([&sense.own(best.f)])
            .map(|value| number::exact(*value))
            .collect();
        csv += &format!(
            "{i},{},{},{},{},{}\n",
            row.reduced,
            row.kept,
            numbers.join(","),
            row.evaluations.end,
            row.accelerated
        );
    }
    csv
}

/// A `tabular` cannot break between pages, so a long table is several.
const ROWS_A_PAGE: usize = 32;

/// A `tabular` that needs no package, under comment lines that say what it shows.
pub fn latex(study: &Study, title: &str) -> String {
    let mut latex = String::new();
    let slope = format!(
        "M = {} ({}){}, eps = {}, method {}",
        number::exact(study.lipschitz.value),
        study.lipschitz.in_words(),
        study.cap_note(),
        number::exact(study.eps),
        study.method().name()
    );
    let formula = format!("{}{}", study.subject.sense.pick("", "maximise "), study.subject.plain());
    for remark in [title, &formula, &slope].into_iter().filter(|remark| !remark.is_empty()) {
        latex += &format!("% {}\n", escape_latex(remark));
    }
    let head = "\\begin{tabular}{rrrrl}\n\\hline\n$i$ & $R$ & $E$ & $V(\\mathcal{S}_i)$ & $a_i$ \\\\\n\\hline\n";
    latex += head;
    let maths = |cell: &String| match cell.split_once('e') {
        Some((digits, power)) => format!("{digits} \\times 10^{{{power}}}"),
        None => cell.clone(),
    };
    for (i, row) in rows(study).enumerate() {
        if i > 0 && i % ROWS_A_PAGE == 0 {
            latex += &format!("\\hline\n\\end{{tabular}}\n\n{head}");
        }
        let point: Vec<String> = row.best.iter().map(maths).collect();
        let mark = if row.accelerated { "$^*$" } else { "" };
        latex += &format!(
            "{}{mark} & {} & {} & ${}$ & $({})$ \\\\\n",
            row.i,
            row.reduced,
            row.kept,
            maths(&row.variation),
            point.join(", ")
        );
    }
    latex += "\\hline\n";
    if study.record.first_accelerated().is_some() {
        latex += "\\multicolumn{5}{l}{$^*$ accelerated: complete reduction and local bounds} \\\\\n";
    }
    if let Some(doubt) = &study.subject.formula.doubt {
        latex += &format!("% {}\n", escape_latex(&doubt.message));
    }
    let mut note = |words: &str| latex += &format!("\\multicolumn{{5}}{{l}}{{{words}}} \\\\\n");
    let (sense, bounds) = (study.subject.sense, study.bounds_after(study.record.last()));
    let own = Interval::spanning([sense.own(bounds.lo), sense.own(bounds.hi)]);
    let [low, high] = study.bounds_in_words(own).map(|bound| maths(&bound.replace('−', "-")));
    let extreme = sense.pick("minimum", "maximum");
    if study.is_value_proved() {
        note(&format!("The {extreme} is proved to lie between ${low}$ and ${high}$."));
    }
    match study.verdict().strength {
        Strength::Guaranteed => {}
        Strength::ValueProved => note("The brackets of this run are not guaranteed."),
        Strength::Unproved => note("The bounds of this run are not guaranteed."),
        Strength::NoMinimum => note(&format!("$f$ has no {extreme} here, and the bounds are not guaranteed.")),
    }
    if study.warning(Code::EpsRaised).is_some() {
        note(&format!("Because of rounding, $\\varepsilon$ was raised to ${}$.", maths(&number::exact(study.eps))));
    }
    latex + "\\end{tabular}\n"
}
