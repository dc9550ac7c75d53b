//! The inequalities of the shapes that may be named in words.

use std::ops::Range;

use glam::DVec2;

use super::FormulaError;
use super::expand::Expansion;
use super::tree::Operator::{Add, And, Compare, Multiply, Or, Subtract};
use super::tree::{Definition, Literal, Node, Relation};
use crate::base::{Extremes, MAX_N, number};

/// Coordinates that are multiples of a thousandth, up to this size, have products that f64 holds to every digit.
const LARGEST_TIDY: f64 = 1e3;
const PARTS_IN_A_UNIT: f64 = 1e3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Figure {
    /// A disc or a circle, or with `is_solid` a ball or a sphere. Its parts are its radius and any centre.
    Round { is_solid: bool },
    /// Its parts are the coordinates of its corners.
    Polygon,
}

pub struct NamedShape {
    pub figure: Figure,
    /// At most for the inside, at least for the outside, and equal for the edge.
    pub side: Relation,
    pub parts: Vec<Node>,
    pub span: Range<usize>,
}

impl NamedShape {
    /// For a function of this many variables.
    pub fn condition(&self, variables: usize, definitions: &[Definition]) -> Result<Node, FormulaError> {
        let refuse = |message: &str| FormulaError::new(self.span.clone(), message);
        let mut expansion = Expansion::new(definitions, self.span.clone());
        let values = self.parts.iter().map(|part| expansion.constant(part)).collect::<Result<Vec<Option<f64>>, _>>()?;
        let values: Option<Vec<f64>> =
            values.into_iter().map(|value| value.filter(|value| value.is_finite())).collect();
        let values = values.ok_or_else(|| refuse("the measures of a shape must be numbers"))?;
        let n = match self.figure {
            Figure::Round { .. } if values.len() > 1 => values.len() - 1,
            Figure::Round { is_solid: true } => variables.max(3),
            _ => 2,
        };
        if n < variables || n > MAX_N {
            return Err(refuse(&format!("this shape has {n} coordinates, and the function has {variables} variables")));
        }
        match self.figure {
            Figure::Round { .. } if values[0] <= 0.0 => Err(refuse("a radius must be positive")),
            Figure::Round { .. } => Ok(self.round(n)),
            Figure::Polygon => self.polygon(&values).map_err(refuse),
        }
    }

    fn round(&self, n: usize) -> Node {
        let square = |base: Node| if base == Node::whole(1) { base } else { base.raised(Node::whole(2)) };
        let squares = (0..n).map(|axis| square(less(Node::Variable(axis), self.parts.get(1 + axis))));
        Node::chain(Add, squares).joined(Compare(self.side), square(self.parts[0].clone()))
    }

    fn polygon(&self, values: &[f64]) -> Result<Node, &'static str> {
        let places: Vec<DVec2> = values.chunks(2).map(DVec2::from_slice).collect();
        let polygon = Polygon { shape: self, order: anticlockwise(&places)?, places };
        let count = polygon.order.len();
        let by_place = |a: &usize, b: &usize| polygon.corner(*a).to_array().partial_cmp(&polygon.corner(*b).to_array());
        let by_place = |a: &usize, b: &usize| by_place(a, b).unwrap_or(std::cmp::Ordering::Equal);
        let (left, right) = ((0..count).min_by(by_place).unwrap_or(0), (0..count).max_by(by_place).unwrap_or(0));
        let right = if right < left { right + count } else { right };
        let joint = if self.side == Relation::AtLeast { Or } else { And };
        match self.side {
            Relation::Equal => Err("the edge of a polygon is not solved as a whole; give the equation of one side"),
            _ => Ok(polygon.chain(left..right).joined(joint, polygon.chain(right..left + count))),
        }
    }
}

/// `x - 1`, `x + 1` or `x`.
fn less(whole: Node, part: Option<&Node>) -> Node {
    match part {
        Some(Node::Negate(size)) => whole.joined(Add, (**size).clone()),
        Some(part) if *part != Node::whole(0) => whole.joined(Subtract, part.clone()),
        _ => whole,
    }
}

fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    (b - a).perp_dot(c - b)
}

/// The order in which to go round the corners. Those of a convex polygon may be listed in any.
fn anticlockwise(places: &[DVec2]) -> Result<Vec<usize>, &'static str> {
    let count = places.len() - usize::from(places.len() > 1 && places.first() == places.last());
    let middle = places[..count].iter().sum::<DVec2>() / count as f64;
    let angle = |corner: &usize| libm::atan2(places[*corner].y - middle.y, places[*corner].x - middle.x);
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    if count >= 3
        && (0..count)
            .all(|k| turn(places[order[k]], places[order[(k + 1) % count]], places[order[(k + 2) % count]]) > 0.0)
    {
        return Ok(order);
    }
    let at = |k: usize| places[k % count];
    let parts = |a: usize, b: usize| turn(at(a), at(a + 1), at(b)) * turn(at(a), at(a + 1), at(b + 1)) <= 0.0;
    let overlap = |a: usize, b: usize| at(a).min(at(a + 1)).cmple(at(b).max(at(b + 1))).all();
    let meet = |a: usize, b: usize| parts(a, b) && parts(b, a) && overlap(a, b) && overlap(b, a);
    let area: f64 = (0..count).map(|k| at(k).perp_dot(at(k + 1))).sum();
    if count < 3 || area == 0.0 || (0..count).any(|a| (a + 2..count.min(a + count - 1)).any(|b| meet(a, b))) {
        return Err("these corners enclose nothing, or their sides cross; list three or more, in order round the edge");
    }
    Ok(if area > 0.0 { (0..count).collect() } else { (0..count).rev().collect() })
}

struct Polygon<'a> {
    shape: &'a NamedShape,
    places: Vec<DVec2>,
    order: Vec<usize>,
}

impl Polygon<'_> {
    fn corner(&self, k: usize) -> DVec2 {
        self.places[self.order[k % self.order.len()]]
    }

    /// The inner side of the edges between these corners, with the first and the last going on for ever. It is
    /// parted at a corner of its convex hull (Dobkin, Guibas, Hershberger and Snoeyink, 1988).
    fn chain(&self, Range { start, end }: Range<usize>) -> Node {
        if end == start + 1 {
            return self.edge(start);
        }
        let ray = |from: usize, to: usize| (self.corner(to) - self.corner(from)).normalize();
        let (back, on) = (ray(start + 1, start), ray(end - 1, end));
        let away = (-back - on).try_normalize().unwrap_or(on.perp());
        let reach = |k: &usize| self.corner(*k).dot(away);
        let split = (start + 1..end).greatest_by(reach).unwrap_or(start + 1);
        let is_convex = turn(self.corner(split - 1), self.corner(split), self.corner(split + 1)) >= 0.0;
        let joint = if is_convex == (self.shape.side == Relation::AtMost) { And } else { Or };
        self.chain(start..split).joined(joint, self.chain(split..end))
    }

    fn edge(&self, k: usize) -> Node {
        let (from, to) = (self.corner(k), self.corner(k + 1));
        let part = |k: usize, axis: usize| &self.shape.parts[2 * self.order[k % self.order.len()] + axis];
        let is_plain = |node: &Node| {
            matches!(node, Node::Number(_)) || matches!(node, Node::Negate(size) if matches!(**size, Node::Number(_)))
        };
        let is_tidy =
            |value: f64| value.abs() <= LARGEST_TIDY && number::rounded_to(value, 1.001 / PARTS_IN_A_UNIT) == value;
        if (0..4).all(|index| is_plain(part(k + index / 2, index % 2)))
            && [from.x, from.y, to.x, to.y].into_iter().all(is_tidy)
        {
            return self.tidy_edge([from, to].map(|corner| (PARTS_IN_A_UNIT * corner).round()));
        }
        let term = |axis: usize| {
            less(Node::Variable(axis), Some(part(k, axis)))
                .joined(Multiply, less(part(k + 1, 1 - axis).clone(), Some(part(k, 1 - axis))))
        };
        term(0).joined(Compare(self.shape.side), term(1))
    }

    /// As `7x + 6y <= 42`, from corners in thousandths.
    fn tidy_edge(&self, [from, to]: [DVec2; 2]) -> Node {
        let normal = -(to - from).perp();
        let (mut unit, mut rest) = (normal.x.abs(), normal.y.abs());
        while rest > 0.0 {
            (unit, rest) = (rest, unit % rest);
        }
        let is_flipped = normal.x < 0.0 || (normal.x == 0.0 && normal.y < 0.0);
        let normal = normal / if is_flipped { -unit } else { unit };
        let term = |axis: usize| match normal[axis].abs() as i64 {
            1 => Node::Variable(axis),
            size => Node::whole(size).joined(Multiply, Node::Variable(axis)),
        };
        let left = match normal.to_array() {
            [0.0, _] => term(1),
            [_, 0.0] => term(0),
            [_, along_y] => term(0).joined(if along_y < 0.0 { Subtract } else { Add }, term(1)),
        };
        let relation =
            if is_flipped == (self.shape.side == Relation::AtMost) { Relation::AtLeast } else { Relation::AtMost };
        left.joined(Compare(relation), Node::signed(Literal::shown(normal.dot(from) / PARTS_IN_A_UNIT + 0.0)))
    }
}
