//! Flat faces in space, and putting them in order from back to front.

use glam::DVec3;

use crate::figure::draw::{Colour, Stroke};

/// Distances below this, in a scene two units wide, count as lying in a plane.
pub const THICKNESS: f64 = 1e-7;

/// Bounds the work when faces cut each other into very many parts.
const MOST_SPLITS: usize = 12_000;

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub at: DVec3,
    /// Whether the edge from here to the next corner is drawn.
    pub has_edge: bool,
}

/// A convex polygon.
#[derive(Clone, Debug)]
pub struct Face {
    pub corners: Vec<Corner>,
    pub normal: DVec3,
    pub fill: Colour,
    pub edge: Stroke,
}

/// The parts of a polygon where `side` is negative and positive. The cut is drawn on the latter if `marks_cut`.
pub fn split(corners: &[Corner], side: impl Fn(DVec3) -> f64, marks_cut: bool) -> [Vec<Corner>; 2] {
    let mut parts = [Vec::with_capacity(corners.len() + 1), Vec::with_capacity(corners.len() + 1)];
    for (index, from) in corners.iter().enumerate() {
        let to = corners[(index + 1) % corners.len()].at;
        let (a, b) = (side(from.at), side(to));
        let here = usize::from(a > 0.0);
        parts[here].push(*from);
        if (a > 0.0) != (b > 0.0) {
            let at = if a.abs() < b.abs() { from.at.lerp(to, a / (a - b)) } else { to.lerp(from.at, b / (b - a)) };
            parts[here].push(Corner { at, has_edge: marks_cut && here == 1 });
            parts[1 - here].push(Corner { at, ..*from });
        }
    }
    parts
}

impl Face {
    pub fn middle(&self) -> DVec3 {
        self.corners.iter().map(|corner| corner.at).sum::<DVec3>() / self.corners.len() as f64
    }

    /// The part within the box from `-half` to `half`.
    pub fn clipped(mut self, half: DVec3) -> Option<Self> {
        if self.corners.iter().all(|corner| corner.at.abs().cmple(half).all()) {
            return (self.corners.len() >= 3).then_some(self);
        }
        for (axis, sign) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
            let room = |at: DVec3| half[axis] - sign * at[axis];
            if self.corners.iter().any(|corner| room(corner.at) < 0.0) {
                [_, self.corners] = split(&self.corners, room, false);
            }
        }
        (self.corners.len() >= 3).then_some(self)
    }

    /// The part on the side of the level `z` to which `up`, 1 or −1, points. The cut gets an edge.
    pub fn beyond(mut self, z: f64, up: f64) -> Option<Self> {
        [_, self.corners] = split(&self.corners, |at| up * (at.z - z), true);
        (self.corners.len() >= 3).then_some(self)
    }

    /// Whether it reaches behind, and in front of, a plane.
    fn sides(&self, plane: &Plane) -> [bool; 2] {
        let reaches = |sign: f64| self.corners.iter().any(|corner| sign * plane.distance(corner.at) > THICKNESS);
        [reaches(-1.0), reaches(1.0)]
    }
}

/// Its normal points toward the eye.
#[derive(Clone, Copy)]
pub struct Plane {
    normal: DVec3,
    offset: f64,
}

impl Plane {
    pub fn new(normal: DVec3, through: DVec3, eye: DVec3) -> Self {
        let normal = if normal.dot(eye) < 0.0 { -normal } else { normal };
        Self { normal, offset: normal.dot(through) }
    }

    #[inline]
    fn distance(&self, at: DVec3) -> f64 {
        self.normal.dot(at) - self.offset
    }

    /// The faces behind the plane, in it, and in front of it, cutting those that cross it.
    pub fn divide(&self, faces: Vec<Face>) -> [Vec<Face>; 3] {
        let [mut behind, mut within, mut in_front] = [faces.len(), 0, faces.len()].map(Vec::with_capacity);
        for face in faces {
            match face.sides(self) {
                [false, false] => within.push(face),
                [true, false] => behind.push(face),
                [false, true] => in_front.push(face),
                [true, true] => {
                    let [back, front] = split(&face.corners, |at| self.distance(at), false);
                    behind.push(Face { corners: back, ..face });
                    in_front.push(Face { corners: front, ..face });
                }
            }
        }
        [behind, within, in_front]
    }
}

/// Groups of faces in one plane each, from back to front as seen from the direction `eye`.
///
/// Simplexes pass through each other, so no order of whole faces is right: they are cut along each
/// other's planes (a binary space partition).
pub fn in_exact_order(faces: Vec<Face>, eye: DVec3) -> Vec<Vec<Face>> {
    enum Task {
        Sort(Vec<Face>),
        Emit(Vec<Face>),
    }
    let mut groups: Vec<Vec<Face>> = Vec::new();
    let mut tasks = vec![Task::Sort(faces)];
    let mut splits = 0;
    while let Some(task) = tasks.pop() {
        match task {
            Task::Sort(faces) if splits > MOST_SPLITS => {
                groups.extend(by_depth(faces, eye).into_iter().map(|face| vec![face]))
            }
            Task::Sort(faces) if faces.len() > 1 => {
                let count = faces.len();
                let [behind, within, in_front] = dividing_plane(&faces, eye).divide(faces);
                // Rounding can leave even the face that gave the plane outside it.
                splits +=
                    behind.len() + within.len() + in_front.len() - count + if within.is_empty() { 100 } else { 0 };
                tasks.extend([Task::Sort(in_front), Task::Emit(within), Task::Sort(behind)]);
            }
            Task::Sort(faces) | Task::Emit(faces) => groups.extend((!faces.is_empty()).then_some(faces)),
        }
    }
    groups
}

/// Of a few faces' planes, the one that cuts the fewest others and divides them most evenly.
fn dividing_plane(faces: &[Face], eye: DVec3) -> Plane {
    let plane_of = |face: &Face| Plane::new(face.normal, face.corners[0].at, eye);
    let cost = |plane: &Plane| {
        let (mut cuts, mut balance) = (0, 0_i32);
        for [behind, in_front] in faces.iter().step_by(faces.len() / 24 + 1).map(|face| face.sides(plane)) {
            cuts += i32::from(behind && in_front);
            balance += i32::from(in_front) - i32::from(behind);
        }
        4 * cuts + balance.abs()
    };
    faces.iter().step_by(faces.len() / 7 + 1).map(plane_of).min_by_key(cost).unwrap_or_else(|| plane_of(&faces[0]))
}

/// By the depth of their middles: right wherever faces do not cross.
pub fn by_depth(mut faces: Vec<Face>, eye: DVec3) -> Vec<Face> {
    faces.sort_by_cached_key(|face| nearness(face.middle(), eye));
    faces
}

/// As a whole number to sort by. It tells apart places that are far closer than `THICKNESS`.
pub fn nearness(at: DVec3, eye: DVec3) -> i64 {
    const STEPS_IN_A_UNIT: f64 = 1e12;
    (at.dot(eye) * STEPS_IN_A_UNIT) as i64
}
