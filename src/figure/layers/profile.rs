//! The bracket from the side, along a line: the picture for one variable, and the section for more.

use glam::{DVec2, Vec2};

use super::region::Crossings;
use super::{Frame, reason};
use crate::base::{Interval, Point, Sample, number};
use crate::figure::draw::geometry::{self, keep_side};
use crate::figure::draw::{Align, Pen, Polygons, Rect, Stroke, Viewport};
use crate::figure::scene::section::Course;
use crate::figure::scene::wells::cone_over;
use crate::figure::scene::{Piece, Role};
use crate::lesson::Layer;
use crate::record::cone::height_of;
use crate::record::{Fate, Stage};

/// With more simplexes than this on the line, only the deepest in each narrow column is drawn.
const MOST_WHOLE: usize = 600;
/// A point this near the line, as a share of its length, is shown on it.
pub const ON_THE_LINE: f64 = 0.001;
const MOST_HAIRLINES: usize = 60;

/// A simplex in full, with the local bound that trims it.
struct Body {
    facets: Point,
    top: f64,
    bound: f64,
}

pub struct Profile<'a> {
    frame: &'a Frame<'a>,
    viewport: &'a Viewport,
    course: Course<'a>,
    /// Where a straight one meets any constraints.
    crossings: Option<Crossings>,
    /// The part of the view that is over the domain.
    span: Interval,
    bracket: Polygons,
    /// The stretches of the page over which the minimum can still be.
    pub beams: Vec<Rect>,
}

impl<'a> Profile<'a> {
    pub fn new(frame: &'a Frame<'a>, viewport: &'a Viewport, course: Course<'a>, span: Interval) -> Self {
        let span = span.meet(viewport.camera.scaled(1.01).range(0));
        let crossings = match course {
            Course::Straight(line) if frame.study.subject.is_constrained() && span.width() > 0.0 => {
                Some(Crossings::new(frame, line, span))
            }
            _ => None,
        };
        let mut profile =
            Self { frame, viewport, course, crossings, span, bracket: Polygons::default(), beams: Vec::new() };
        let scene = frame.scene;
        let outlines = match frame.changes() {
            _ if frame.study.has_round_cones() => profile.over_round_cones(),
            Some(changes) => {
                let is_near = profile.nearness();
                let bodies = changes.iter().filter(|change| is_near(&change.from)).map(|change| {
                    let (from, to) = (profile.body(&change.from), profile.body(&change.to));
                    // An apex rises with its facets, and must not be trimmed on the way.
                    let bound =
                        if to.bound > change.to.floor { profile.rising(from.bound, to.bound) } else { from.bound };
                    Body {
                        facets: to.facets.towards(&from.facets, 1.0 - frame.progress),
                        top: change.at(frame.progress).top,
                        bound,
                    }
                });
                profile.outlines(bodies.collect())
            }
            None => profile.outlines_of(scene.held()),
        };
        let covered = outlines.iter().map(|outline| Interval::spanning(outline.iter().map(|corner| corner.x)));
        if !frame.study.record.iterations.is_empty() {
            let is_narrowed = scene.has_bracket() && frame.shows(Layer::Bracket);
            profile.beams = profile.beams_over(if is_narrowed { covered.collect() } else { vec![span] });
        }
        profile.bracket = profile.placed(&outlines);
        profile
    }

    /// A bound on its way up, from the foot of the view if it was below that.
    fn rising(&self, from: f64, to: f64) -> f64 {
        let from = from.max(self.viewport.camera.range(1).lo);
        if to > from { from + self.frame.progress * (to - from) } else { to }
    }

    /// A quick test that spares most of a crowd the exact one.
    fn nearness(&self) -> impl Fn(&Piece) -> bool + use<> {
        let (scene, slope) = (self.frame.scene, self.frame.study.record.cone.slope);
        let (through, along) = match self.course {
            Course::Straight(line) => (scene.along_axes(&line.through), scene.along_axes(&line.along)),
            Course::Curved(_) => Default::default(),
        };
        let along = slope * along.normalize_or_zero();
        move |piece| (piece.at - through).cross(along).length_squared() <= piece.height(0.0) * piece.height(0.0)
    }

    fn body(&self, piece: &Piece) -> Body {
        Body { facets: Point::new(self.frame.study.record.facets(piece.id)), top: piece.top, bound: piece.bound }
    }

    fn outlines_of<'p>(&self, pieces: impl Iterator<Item = &'p Piece>) -> Vec<Vec<DVec2>> {
        let is_near = self.nearness();
        let mut near: Vec<&Piece> = pieces.filter(|piece| is_near(piece)).collect();
        if near.len() > MOST_WHOLE
            && let Course::Straight(line) = self.course
        {
            let (scene, cone) = (self.frame.scene, &self.frame.study.record.cone);
            let (through, along) = (scene.along_axes(&line.through), scene.along_axes(&line.along));
            let mut deepest: Vec<Option<(f64, &Piece)>> = vec![None; MOST_WHOLE];
            for piece in near {
                let place =
                    self.span.clamp(line.through[line.axis] + (piece.at - through).dot(along) / along.length_squared());
                let floor = cone.floor_at(self.frame.study.record.facets(piece.id), line.at(place));
                let column = &mut deepest
                    [(((place - self.span.lo) / self.span.width() * MOST_WHOLE as f64) as usize).min(MOST_WHOLE - 1)];
                *column = column.filter(|(lowest, _)| *lowest <= floor).or(Some((floor, piece)));
            }
            near = deepest.into_iter().flatten().map(|(_, piece)| piece).collect();
        }
        self.outlines(near.into_iter().map(|piece| self.body(piece)).collect())
    }

    /// Where the line's upright plane cuts each body, as places and heights.
    fn outlines(&self, bodies: Vec<Body>) -> Vec<Vec<DVec2>> {
        let (cone, Interval { lo, hi }) = (&self.frame.study.record.cone, self.span);
        let line = match self.course {
            _ if lo >= hi => return Vec::new(),
            Course::Curved(_) => return self.along_curve(&bodies),
            Course::Straight(line) => line,
        };
        let start = cone.facets(Sample { x: line.at(lo), f: 0.0 });
        let rates = Point::from_fn(start.len(), |k| cone.facet_slope() * cone.directions[k].dot(&line.along));
        let outline = |body: Body| {
            // A local bound above the top leaves a sliver until the elimination that acts on it.
            let floor = body.bound.max(height_of(&body.facets)).min(body.top);
            let slab = geometry::corners(self.span, Interval::new(floor, body.top)).to_vec();
            (0..start.len())
                .fold(slab, |part, k| keep_side(&part, |at| at.y + start[k] + rates[k] * (at.x - lo) - body.facets[k]))
        };
        bodies.into_iter().map(outline).filter(|outline| outline.len() >= 3).collect()
    }

    /// Along a curve the cut of a body is not convex, so their union is drawn in strips.
    fn along_curve(&self, bodies: &[Body]) -> Vec<Vec<DVec2>> {
        const MOST_BODIES: usize = 3_000;
        let cone = &self.frame.study.record.cone;
        let bodies: Vec<&Body> = bodies.iter().step_by(bodies.len() / MOST_BODIES + 1).collect();
        let Some(level) = bodies.iter().map(|body| body.top).reduce(f64::max) else { return Vec::new() };
        self.strips(level, |x| {
            let own = cone.facets(Sample { x, f: 0.0 });
            let floor = |body: &&Body| {
                body.facets
                    .iter()
                    .zip(own.iter())
                    .map(|(facet, own)| facet - own)
                    .fold(body.bound.min(body.top), f64::max)
            };
            bodies.iter().map(floor).fold(f64::INFINITY, f64::min)
        })
    }

    /// Even places, and those of the wells and the best point, which the bracket may be too narrow to reach beyond.
    fn places(&self, steps: usize, more: impl Iterator<Item = Point>) -> Vec<f64> {
        let even = self.span.places(steps);
        let mut places: Vec<f64> = even.chain(more.map(|x| self.span.clamp(self.course.place_of(&x)))).collect();
        places.sort_by(f64::total_cmp);
        places
    }

    /// Upright strips from a `floor` up to `level`.
    fn strips(&self, level: f64, floor: impl Fn(Point) -> f64) -> Vec<Vec<DVec2>> {
        const STRIPS: usize = 240;
        let wells =
            self.frame.scene.wells.iter().filter(|well| well.is_left()).take(MOST_HAIRLINES).map(|well| well.at.x);
        let foot = |place: f64| DVec2::new(place, self.course.at(place).map_or(f64::INFINITY, &floor));
        let feet: Vec<DVec2> = self.places(STRIPS, wells).into_iter().map(foot).collect();
        let strip = |pair: &[DVec2]| {
            let top = pair[0].y.max(pair[1].y).max(level);
            keep_side(&[pair[0], pair[1], pair[1].with_y(top), pair[0].with_y(top)], |at| level - at.y)
        };
        feet.windows(2)
            .filter(|pair| pair.iter().all(|foot| foot.is_finite()))
            .map(strip)
            .filter(|strip| strip.len() >= 3)
            .collect()
    }

    /// From the envelope of round cones up to the best value.
    fn over_round_cones(&self) -> Vec<Vec<DVec2>> {
        let (study, scene) = (self.frame.study, self.frame.scene);
        let Some(level) = scene.top_of_bracket(self.frame.progress) else { return Vec::new() };
        let reaches = |tip: &&Sample| {
            let Course::Straight(line) = self.course else { return true };
            let across = tip.x.distance(&line.at(self.span.clamp(tip.x[line.axis])));
            tip.f - 0.5 * study.record.cone.slope * across > self.viewport.camera.range(1).lo
        };
        let tips: Vec<&Sample> = scene.cones.iter().rev().filter(reaches).take(2_000).collect();
        let deepest = self.viewport.camera.scaled(1.1).range(1).lo;
        self.strips(level, |x| tips.iter().map(|tip| cone_over(study, tip, x)).fold(deepest, f64::max))
    }

    fn placed(&self, outlines: &[Vec<DVec2>]) -> Polygons {
        let heights = self.viewport.camera.scaled(1.05).range(1);
        let mut polygons = Polygons::default();
        for outline in outlines {
            let part = keep_side(&keep_side(outline, |at| at.y - heights.lo), |at| heights.hi - at.y);
            polygons.push(part.iter().map(|corner| self.viewport.place(*corner).as_vec2()));
        }
        polygons
    }

    fn beams_over(&self, mut stretches: Vec<Interval>) -> Vec<Rect> {
        stretches.sort_by(|a, b| a.lo.total_cmp(&b.lo));
        let (rect, mut beams): (Rect, Vec<Rect>) = (self.viewport.rect, Vec::new());
        for stretch in stretches {
            let [left, right] = [stretch.lo, stretch.hi]
                .map(|end| (self.viewport.place(DVec2::splat(end)).x as f32).clamp(rect.min.x, rect.max.x));
            match beams.last_mut() {
                Some(last) if left <= last.max.x + 1.0 => last.max.x = last.max.x.max(right),
                _ => beams.push(Rect::new(Vec2::new(left, rect.min.y), Vec2::new(right, rect.max.y))),
            }
        }
        beams
    }

    /// The ground, the cones that hang from `cones`, what this step has ruled out, the bracket, and the best value.
    pub fn draw(&self, pen: &mut Pen<'_>, cones: &[Sample]) {
        let (frame, scene, palette) = (self.frame, self.frame.scene, pen.palette);
        if !frame.is_close_up {
            self.beams_over(vec![self.span])
                .iter()
                .for_each(|ground| pen.fill_rect(ground, palette.plain(palette.ruled_out).mixed(palette.paper, 0.35)));
            self.beams.iter().for_each(|beam| pen.fill_rect(beam, palette.beam));
        }
        self.crossings.iter().for_each(|crossings| crossings.draw(pen, frame, self.viewport));
        let is_straight = matches!(self.course, Course::Straight(_));
        let cones = if frame.shows(Layer::Removed) { cones } else { &[] };
        let ridges: Vec<Vec<DVec2>> = cones.iter().map(|tip| self.cone(tip)).collect();
        let cut = palette.plain(palette.just_cut).mixed(palette.paper, if scene.has_bracket() { 0.55 } else { 0.0 });
        if is_straight {
            ridges.iter().for_each(|cone| pen.fill(self.viewport, cone, cut));
        }
        if frame.shows(Layer::Removed) {
            self.draw_removed(pen);
        }
        if frame.shows(Layer::Bracket) {
            pen.rim(&self.bracket, 1.0, palette.kept.edge);
            pen.fill_all(&self.bracket, palette.kept.fill);
            if self.bracket.count() <= MOST_HAIRLINES && !frame.study.has_round_cones() && is_straight {
                pen.outline_all(&self.bracket, Stroke::solid(0.7, palette.kept.edge.faded(0.4)));
            }
            let in_hand = scene.pieces_where(|role| role == Role::Cut && scene.is_cutting() && is_straight);
            pen.outline_all(&self.placed(&self.outlines_of(in_hand)), Stroke::solid(2.2, palette.cut.edge));
        }
        ridges.iter().for_each(|cone| {
            pen.outline(self.viewport, cone, Stroke::solid(1.3, palette.cut.edge).dashed(palette.cut.dash))
        });
        if let Some(tip) = scene.cone_that_would_do() {
            pen.outline(self.viewport, &self.cone(&tip), Stroke::solid(1.6, palette.cut.edge).dashed(2.0));
        }
        if frame.shows(Layer::Landscape) && !frame.is_close_up {
            self.draw_cap(pen);
        }
        if let Some(level) = scene.level(frame.progress) {
            pen.line(self.viewport, &self.across(level), Stroke::solid(1.3, palette.best).dashed(6.0));
        }
    }

    /// Those of the constraints, after the marks.
    pub fn draw_names(&self, pen: &mut Pen<'_>) {
        self.crossings.iter().for_each(|crossings| crossings.draw_names(pen, self.frame, self.viewport));
    }

    fn across(&self, height: f64) -> [DVec2; 2] {
        [self.span.lo, self.span.hi].map(|end| DVec2::new(end, height))
    }

    fn draw_removed(&self, pen: &mut Pen<'_>) {
        let (frame, scene, palette) = (self.frame, self.frame.scene, pen.palette);
        if scene.position.stage == Stage::Cones
            && let Some(level) = scene.level(1.0)
        {
            let above = geometry::corners(self.span, Interval::new(level, self.viewport.camera.range(1).hi.max(level)));
            let colour = palette.plain(palette.just_eliminated).mixed(palette.paper, 0.3);
            pen.fill(self.viewport, &above, colour.faded(frame.progress as f32));
        }
        let before = self.placed(&self.outlines_of(scene.before.iter()));
        let lost = palette.plain(palette.just_ruled_out(scene.cause()));
        pen.rim(&before, 0.5, lost.mixed(palette.faint, 0.45));
        pen.fill_all(&before, lost);
        self.draw_local_bounds(pen);
    }

    fn draw_cap(&self, pen: &mut Pen<'_>) {
        let (Some(cap), sense) = (self.frame.study.cap, self.frame.sense()) else { return };
        pen.line(self.viewport, &self.across(cap), Stroke::solid(1.1, pen.palette.faint).dashed(2.0));
        if self.frame.shows(Layer::Legend)
            && let Some(at) = self.viewport.visible(DVec2::new(self.span.middle(), cap))
        {
            let words =
                format!("the cap: M need only hold {} {}", sense.pick("below", "above"), number::short(sense.own(cap)));
            pen.tag(at, Align::Centre, &words, 12.0, pen.palette.faint);
        }
    }

    /// Over each simplex that a local bound has just discarded, the value that f cannot be below.
    fn draw_local_bounds(&self, pen: &mut Pen<'_>) {
        let is_near = self.nearness();
        let discarded =
            self.frame.scene.pieces_where(|role| role == Role::Gone(Fate::LocalBound)).filter(|piece| is_near(piece));
        for piece in discarded.take(MOST_HAIRLINES) {
            let bound = self.frame.study.record.local_bound(piece.id);
            for outline in self.outlines(vec![Body { bound: f64::NEG_INFINITY, ..self.body(piece) }]) {
                let across = Interval::spanning(outline.iter().map(|corner| corner.x));
                let stroke = Stroke::solid(2.0, pen.palette.bounded.edge.faded(self.frame.progress as f32));
                pen.line(self.viewport, &[across.lo, across.hi].map(|end| DVec2::new(end, bound)), stroke);
            }
        }
    }

    /// The cone that hangs from `tip`, as far as it has dropped.
    fn cone(&self, tip: &Sample) -> Vec<DVec2> {
        const STEPS: usize = 120;
        let over = |place: f64| Some(DVec2::new(place, cone_over(self.frame.study, tip, self.course.at(place)?)));
        let ridge: Vec<DVec2> = self.places(STEPS, [tip.x].into_iter()).into_iter().filter_map(over).collect();
        let lowest = tip.f + self.frame.progress * (self.viewport.camera.scaled(1.1).range(1).lo - tip.f);
        let base = ridge.iter().map(|at| at.y).fold(lowest, f64::min);
        keep_side(&[&ridge[..], &[self.span.hi, self.span.lo].map(|end| DVec2::new(end, base))].concat(), |at| {
            at.y - lowest
        })
    }

    /// A curve on the page: strong where the minimum can still be, and grey elsewhere.
    pub fn draw_curve(&self, pen: &mut Pen<'_>, stretch: &[DVec2], width: f32) {
        let (palette, rect) = (pen.palette, &self.viewport.rect);
        let grey = Stroke::solid(0.8 * width, palette.faint.mixed(palette.paper, 0.4));
        pen.line_placed(stretch.iter().copied(), rect, grey);
        for beam in &self.beams {
            let first = stretch.partition_point(|at| at.x < f64::from(beam.min.x)).saturating_sub(1);
            let last = (stretch.partition_point(|at| at.x <= f64::from(beam.max.x)) + 1).min(stretch.len());
            let (within, strong) = (beam.inset(4.0, 0.0, 4.0, 0.0), Stroke::solid(1.15 * width, palette.curve));
            pen.line_placed(stretch[first..last.max(first)].iter().copied(), &within, strong);
        }
    }

    /// The measure at the well in question, or else the upright from an apex to the evaluation above it.
    pub fn draw_focus(&self, pen: &mut Pen<'_>) {
        if let Some(case) = &self.frame.scene.case {
            if self.course.place_near(&case.at.x, ON_THE_LINE * self.span.width()).is_some() {
                reason::from_the_side(pen, self.frame, self.viewport, self.course);
            }
        } else if let Some(ends @ [_, tip]) = self.frame.scene.focus
            && self.locate(&tip).is_some()
        {
            let ends = ends.map(|end| DVec2::new(self.course.place_of(&end.x), end.f));
            pen.line(self.viewport, &ends, Stroke::solid(1.2, pen.palette.evaluated).dashed(3.0));
        }
    }

    /// Where a sample is on the page, if it is on the line.
    pub fn locate(&self, sample: &Sample) -> Option<Vec2> {
        self.viewport.visible(DVec2::new(self.course.place_near(&sample.x, ON_THE_LINE * self.span.width())?, sample.f))
    }
}
