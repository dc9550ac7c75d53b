//! The diagram of why the standard domain is a hexagon: it is where the three first cones' inner faces all reach.

use std::f64::consts::FRAC_PI_3;

use glam::{DVec2, Vec2};

use crate::base::{Point, Sample};
use crate::figure::draw::{Align, Marker, Pen, Shape, Stroke};
use crate::figure::layers::{Frame, Locate};

/// In radii of the domain. A face goes on for ever, and is drawn just past the far corner, which is at 2.
const REACH: f64 = 2.15;
const CONTOURS: u8 = 12;
const ARC_PIECES: u8 = 24;
const TEXT_SIZE: f32 = 15.0;

/// The inner face of one cone, from above: a fan of 120° from its tip.
struct Fan<'a> {
    tip: DVec2,
    /// Straight down the face, and one radius of the domain long.
    inward: DVec2,
    locate: Locate<'a>,
}

impl<'a> Fan<'a> {
    fn of(frame: &Frame<'_>, k: usize, locate: Locate<'a>) -> Self {
        let domain = &frame.study.record.domain.cover;
        let tip = DVec2::from_slice(&domain.dual_vertex(k));
        Self { tip, inward: DVec2::from_slice(&domain.centre) - tip, locate }
    }

    /// `turn` is −1 and 1 along its edges.
    fn at(&self, turn: f64, distance: f64) -> Option<Vec2> {
        let (sin, cos) = libm::sincos(turn * FRAC_PI_3);
        let x = self.tip + distance * DVec2::new(cos, sin).rotate(self.inward);
        (self.locate)(&Sample { x: Point::new(&x.to_array()), f: 0.0 })
    }

    fn arc(&self, distance: f64) -> Option<Vec<Vec2>> {
        (0..=ARC_PIECES).map(|piece| self.at(2.0 * f64::from(piece) / f64::from(ARC_PIECES) - 1.0, distance)).collect()
    }

    fn draw(&self, pen: &mut Pen<'_>) -> Option<()> {
        let look = pen.palette.kept;
        pen.add(Shape::Polygon([vec![self.at(0.0, 0.0)?], self.arc(REACH)?].concat(), look.fill.faded(0.36)));
        // The face is flat, so its contours are straight. They end at its edges, or where the drawing does.
        for depth in (1..CONTOURS).map(|step| REACH * f64::from(step) / f64::from(CONTOURS)) {
            let (turn, distance) = ((libm::acos(depth / REACH) / FRAC_PI_3).min(1.0), REACH.min(2.0 * depth));
            pen.rule(self.at(-turn, distance)?, self.at(turn, distance)?, 0.8, look.edge.faded(0.55));
        }
        self.draw_edges(pen, REACH, Stroke::solid(2.0, look.edge))
    }

    fn draw_edges(&self, pen: &mut Pen<'_>, length: f64, stroke: Stroke) -> Option<()> {
        pen.add(Shape::Line(vec![self.at(-1.0, length)?, self.at(0.0, 0.0)?, self.at(1.0, length)?], stroke));
        Some(())
    }
}

/// That of the first cone, with its angle.
pub fn one(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) -> Option<Vec2> {
    let fan = Fan::of(frame, 0, locate);
    fan.draw(pen)?;
    pen.add(Shape::Line(fan.arc(0.22)?, Stroke::solid(2.0, pen.palette.text)));
    pen.tag(fan.at(0.0, 0.36)?, Align::Centre, "120°", TEXT_SIZE, pen.palette.text);
    // Where no other cone is under it.
    fan.at(-0.9, 0.92 * REACH)
}

/// All three, each with its number.
pub fn all(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) -> Option<Vec2> {
    let fans = [0, 1, 2].map(|k| Fan::of(frame, k, locate));
    fans.iter().try_for_each(|fan| fan.draw(pen))?;
    for (k, fan) in fans.iter().enumerate() {
        // Each fan gives the hexagon two of its sides.
        fan.draw_edges(pen, 1.0, Stroke::solid(4.0, pen.palette.rim))?;
        let name = format!("face {}", k + 1);
        for turn in [-0.85, 0.85] {
            pen.tag(fan.at(turn, 0.85 * REACH)?, Align::Centre, &name, TEXT_SIZE, pen.palette.text);
        }
        pen.marker(fan.at(0.0, 0.0)?, Marker::Evaluation, 5.0);
        pen.tag(fan.at(0.0, -0.24)?, Align::Centre, &format!("cone {}", k + 1), TEXT_SIZE, pen.palette.evaluated);
    }
    pen.tag(fans[0].at(0.0, 1.0)?, Align::Centre, "all 3 faces", 1.3 * TEXT_SIZE, pen.palette.text);
    fans[0].at(-0.6, 1.4)
}
