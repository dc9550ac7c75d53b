//! The fields for the domain, and the switch between its shapes.

use egui::Ui;

use crate::app::widgets;
use crate::base::{Interval, number};
use crate::domain::Shape;
use crate::formula::Given;
use crate::lesson::{self, Goal, Landscape, Problem};

const FIELD: f32 = 72.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ShapeKind {
    Standard,
    Box,
    Disc,
}

fn kind_of(shape: &Shape) -> ShapeKind {
    match shape {
        Shape::Standard { .. } => ShapeKind::Standard,
        Shape::Box(_) => ShapeKind::Box,
        Shape::Disc { .. } => ShapeKind::Disc,
    }
}

#[derive(Default)]
pub struct DomainEditor {
    /// The shapes switched through since the last edit, so that switching back loses nothing.
    visited: Vec<Shape>,
    names: Vec<String>,
    /// What `names` were read from.
    named: Option<Landscape>,
}

impl DomainEditor {
    pub fn show(&mut self, ui: &mut Ui, problem: &mut Problem) {
        let n = problem.shape.n();
        widgets::heading(
            ui,
            "Domain",
            "Where the minimum is sought. Bounds may be formulas, such as 2pi. You can also drag \
             the domain in the picture.",
        );
        let mut kind = kind_of(&problem.shape);
        let kinds = [
            (
                ShapeKind::Standard,
                if n == 2 { "Hexagon" } else { "Standard" },
                "The paper's standard domain H (Definition 6.1). The method also evaluates f a little outside it.",
            ),
            (ShapeKind::Box, "Box", "A range for each variable. f is never evaluated outside."),
            (ShapeKind::Disc, if n == 2 { "Disc" } else { "Ball" }, "All points within the radius of the centre."),
        ];
        let offered = if n == 1 && kind != ShapeKind::Disc { 2 } else { 3 };
        if n > 0 && widgets::segments(ui, &mut kind, &kinds[..offered]) {
            self.switch(problem, kind);
        }
        let mut shape = problem.shape.clone();
        let names = self.names(problem);
        egui::Grid::new("domain").min_col_width(0.0).spacing([5.0, 4.0]).show(ui, |ui| {
            match &mut shape {
                Shape::Box(ranges) => {
                    ranges.iter_mut().enumerate().for_each(|(axis, range)| range_row(ui, &names[axis], range))
                }
                Shape::Standard { centre, radius } | Shape::Disc { centre, radius } => {
                    round_rows(ui, centre, radius, &names)
                }
            }
            if let Goal::Set { heights, .. } = &mut problem.goal {
                range_row(ui, &names[n], heights);
            }
        });
        if let Goal::Function(text) = &problem.goal {
            let read = |typed: &str| match lesson::box_of(
                text,
                Given { n: None, ..problem.given() },
                Some(&lesson::parse_box(typed)?),
            )?
            .sides
            {
                ranges if ranges.len() == n => Ok(Shape::Box(ranges)),
                ranges if ranges.len() == 1 => Ok(Shape::Box(vec![ranges[0]; n])),
                ranges => Err(format!(
                    "this has {} ranges, and the formula has {}",
                    ranges.len(),
                    number::counted(n, "variable")
                )),
            };
            let hint = if n == 1 { "or type [0, 2pi], or auto" } else { "or type [-5,10]x[0,15], or auto" };
            shape = widgets::parsed(ui, "Domain as text", 2.6 * FIELD, String::new(), hint, read).unwrap_or(shape);
        }
        if shape != problem.shape {
            problem.reshape(shape);
        }
    }

    /// Those of the variables, and then of a set's height. A refused formula keeps the last ones.
    fn names(&mut self, problem: &Problem) -> Vec<String> {
        let count = problem.landscape().variables();
        if self.named.replace(problem.landscape()) != self.named {
            match problem.formula() {
                Ok(formula) => self.names = (0..count).map(|axis| formula.variable_name(axis, count)).collect(),
                Err(_) if self.names.len() == count => {}
                Err(_) => self.names = (0..count).map(|axis| number::variable(axis, count)).collect(),
            }
        }
        self.names.clone()
    }

    pub fn use_box(&mut self, problem: &mut Problem) {
        self.switch(problem, ShapeKind::Box);
    }

    fn switch(&mut self, problem: &mut Problem, kind: ShapeKind) {
        let old = problem.shape.clone();
        if !self.visited.contains(&old) {
            self.visited = vec![old.clone()];
        }
        // Twelve digits first, or a length that is round but for binary error would be rounded up.
        let tidy = |length: f64| {
            if length.is_normal() { number::rounded_up(number::rounded(length.abs(), 12), 3) } else { 1.0 }
        };
        let (centre, bounds) = (old.centre(), old.bounds());
        let shape = self.visited.iter().find(|shape| kind_of(shape) == kind).cloned().unwrap_or_else(|| match kind {
            ShapeKind::Standard => Shape::Standard { centre, radius: tidy(old.cover().radius) },
            ShapeKind::Box => Shape::Box(
                bounds.iter().map(|range| Interval::around(range.middle(), tidy(0.5 * range.width()))).collect(),
            ),
            ShapeKind::Disc => Shape::Disc {
                centre,
                radius: tidy(0.5 * bounds.iter().map(|range| range.width().abs()).fold(f64::INFINITY, f64::min)),
            },
        });
        if !self.visited.contains(&shape) {
            self.visited.push(shape.clone());
        }
        problem.reshape(shape);
    }
}

fn range_row(ui: &mut Ui, name: &str, range: &mut Interval) {
    ui.label(name).on_hover_text(format!("The range of {name}"));
    ui.horizontal(|ui| {
        widgets::number(ui, &format!("{name} from"), FIELD, &mut range.lo);
        ui.weak("to");
        widgets::number(ui, &format!("{name} to"), FIELD, &mut range.hi);
    });
    ui.end_row();
}

fn round_rows(ui: &mut Ui, centre: &mut [f64], radius: &mut f64, names: &[String]) {
    for (row, pair) in centre.chunks_mut(2).enumerate() {
        ui.label(if row == 0 { "centre c" } else { "" }).on_hover_text("The middle of the domain");
        ui.horizontal(|ui| {
            for (axis, coordinate) in (2 * row..).zip(pair) {
                widgets::number(ui, &format!("centre {}", names[axis]), 0.85 * FIELD, coordinate);
            }
        });
        ui.end_row();
    }
    ui.label("radius r").on_hover_text("For a hexagon, the distance from the centre to a corner");
    ui.horizontal(|ui| widgets::number(ui, "radius", 0.85 * FIELD, radius));
    ui.end_row();
}
