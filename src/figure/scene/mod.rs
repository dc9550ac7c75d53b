//! What there is to see at one moment of a run, in the problem's own coordinates.

mod change;
mod chart;
mod piece;
pub mod reason;
pub mod section;
pub mod slice;
mod snapshot;
mod thinning;
pub mod track;
pub mod wells;

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use crate::base::{Interval, Point, Sample};
use crate::lesson::Query;
use crate::record::{Fate, Outcome, Position, Record, SimplexId, Stage, Status, StepSize, Tick};
use crate::study::Study;
pub use change::{Cause, Change};
pub use chart::Chart;
pub use piece::{Piece, Role};
use reason::Case;
use snapshot::{Snapshot, top_before_elimination};
use thinning::Thinning;
use wells::Well;

/// More dots than this would only hide the picture.
const MOST_DOTS: usize = 8_000;
const MOST_CONES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Dot {
    pub sample: Sample,
    /// Whether this step made it.
    pub is_fresh: bool,
    /// False for a midpoint that is not in the set.
    pub is_admissible: bool,
}

#[derive(Debug)]
pub struct Scene {
    pub position: Position,
    /// The variables across, up and into the picture.
    pub axes: [usize; 3],
    pub pieces: BTreeMap<Role, Vec<Piece>>,
    pub dots: Vec<Dot>,
    /// The tips of the cones to show.
    pub cones: Vec<Sample>,
    /// When one simplex is in question, its lowest point and the evaluation above that.
    pub focus: Option<[Sample; 2]>,
    pub best: Option<Sample>,
    /// The heights between which the minimum lies. All that is drawn or said of the bracket keeps to them.
    pub bracket: Option<Interval>,
    /// The level of the tops, before and after this step.
    pub levels: Option<[f64; 2]>,
    /// For n = 1, the upper edge of all the cones removed so far.
    pub envelope: Vec<DVec2>,
    /// How many eliminations are over, counting iteration 0's.
    pub completed: usize,
    pub live_tiles: Vec<bool>,
    /// The size of the step that led here.
    pub step: StepSize,
    /// Where that step began.
    pub previous: Position,
    /// The bracket then, unless it was a crowd.
    pub before: Vec<Piece>,
    pub changes: Vec<Change>,
    pub wells: Vec<Well>,
    /// What was asked for, and the well that it names, if there is such a one.
    pub query: Option<Query>,
    pub case: Option<Case>,
    /// When the class is asked which well goes next: by rank, the local bounds that are about to act.
    pub pending_bounds: Vec<(usize, f64)>,
    pub thinning: Thinning,
}

impl Scene {
    fn empty(study: &Study, position: Position, axes: [usize; 2]) -> Self {
        let third = (0..).find(|axis| !axes.contains(axis)).unwrap_or(2);
        Self {
            position,
            axes: [axes[0], axes[1], third],
            pieces: BTreeMap::new(),
            dots: Vec::new(),
            cones: Vec::new(),
            focus: None,
            best: None,
            bracket: None,
            levels: None,
            envelope: Vec::new(),
            completed: position.iteration + usize::from(position.is_complete()),
            live_tiles: vec![true; study.record.domain.tiles().len()],
            step: StepSize::Stage,
            previous: position,
            before: Vec::new(),
            changes: Vec::new(),
            wells: Vec::new(),
            query: None,
            case: None,
            pending_bounds: Vec::new(),
            thinning: Thinning::default(),
        }
    }

    pub fn new(study: &Study, position: Position, axes: [usize; 2], step: StepSize) -> Self {
        Self::asked(study, position, axes, step, None)
    }

    pub fn asked(study: &Study, position: Position, axes: [usize; 2], step: StepSize, query: Option<Query>) -> Self {
        let position = study.position_within(position);
        // The picture of one well's reason shows the least step that holds it.
        let previous =
            position.previous(if let Some(Query::Well(_)) = query { StepSize::Simplex } else { step }, &study.record);
        let mut scene = Self {
            step,
            query,
            previous,
            wells: wells::wells(study, position, previous),
            ..Self::empty(study, position, axes)
        };
        if position.stage != Stage::Domain {
            scene.add_evaluations(study);
            scene.add_pieces(study);
            scene.add_bracket(study);
            scene.add_changes(&study.record, Snapshot::at(study, previous));
        }
        match query {
            Some(Query::Well(rank)) => scene.open_case(study, rank),
            Some(Query::NextWell) => scene.pending_bounds = reason::pending_bounds(study, &scene),
            None => {}
        }
        scene
    }

    /// One simplex and its reduction, as in the paper's Figure 3.
    pub fn close_up(study: &Study, id: SimplexId, axes: [usize; 2]) -> Self {
        let (record, life) = (&study.record, study.record.life(id));
        let i = record.iteration_at(life.gone);
        let mut scene = Self::empty(study, Position::new(i, Stage::Reduced), axes);
        let top = top_before_elimination(record, life, i);

        let role = match life.fate {
            Fate::Alive => Role::Kept,
            Fate::Reduced => Role::Cut,
            fate => Role::Gone(fate),
        };
        let top = if life.fate == Fate::Alive { record.iterations[i].top } else { top };
        let trim = scene.trim_before_its_end(study, id);
        scene.pieces.insert(role, vec![scene.piece(record, id, [top; 2], trim)]);
        let child = |child: SimplexId| {
            let level = top_before_elimination(record, record.life(child), i).min(top);
            scene.piece(record, child, [level; 2], trim)
        };
        let children: Vec<Piece> = life.children().map(child).collect();
        scene.before = scene.pieces_where(|_| true).copied().collect();
        scene.pieces.entry(Role::Kept).or_default().extend(children);
        if life.gone != Tick::NEVER
            && let Some(evaluation) = record.evaluation_at(life.gone, i)
        {
            let is_admissible = record.probes[evaluation].outcome != Outcome::NotAdmissible;
            let tip = record.tip(evaluation);
            scene.dots.push(Dot { sample: tip, is_fresh: true, is_admissible });
            scene.cones.extend(cone_tip(record, evaluation));
            scene.focus = Some(focus_on(record, evaluation, |_| trim));
        }
        scene.levels = Some([top; 2]);
        scene
    }

    /// The height at which a simplex is trimmed in the iteration that ends it.
    pub fn trim_before_its_end(&self, study: &Study, id: SimplexId) -> f64 {
        let i = study.record.iteration_at(study.record.life(id).gone);
        let is_over = i == 0 || study.record.life(id).gone == Tick::NEVER;
        let position = if is_over { Position::end_of(i) } else { Position::new(i, Stage::Reduced) };
        Snapshot::at(study, position).map_or(f64::NEG_INFINITY, |snapshot| snapshot.trim_of(id))
    }

    /// Whether the run is over, and this is where it ends.
    pub fn is_last(&self, study: &Study) -> bool {
        study.record.status.is_some() && self.position.is_complete() && self.position.iteration == study.record.last()
    }

    /// Whether the run has ended on a boundary, so that the contour through the answer is worth showing.
    pub fn shows_touch(&self, study: &Study) -> bool {
        self.is_last(study)
            && study.n() > 1
            && study.record.status == Some(Status::Converged)
            && study.bearings.iter().any(|bearing| bearing.is_active)
    }

    /// The coordinates of `x` along the scene's axes; 0 along those that it lacks.
    #[inline]
    pub fn along_axes(&self, x: &Point) -> DVec3 {
        DVec3::from(self.axes.map(|axis| x.get(axis).copied().unwrap_or(0.0)))
    }

    /// Whether there is a system yet. Until then, the minimum can be anywhere.
    pub fn has_bracket(&self) -> bool {
        !matches!(self.position.stage, Stage::Domain | Stage::Vertices | Stage::Cones)
    }

    /// Whether the simplexes in the role of `Cut` are still whole.
    pub fn is_cutting(&self) -> bool {
        matches!(self.position.stage, Stage::Evaluate(_) | Stage::DropCone(_))
    }

    pub fn cause(&self) -> Cause {
        let only_eliminates = self.position.stage == Stage::Eliminated && self.previous.stage == Stage::Reduced;
        if only_eliminates { Cause::Elimination } else { Cause::Cones }
    }

    pub fn count(&self, role: Role) -> usize {
        self.pieces.get(&role).map_or(0, Vec::len)
    }

    pub fn pieces_where(&self, wanted: impl Fn(Role) -> bool + Copy) -> impl Iterator<Item = &Piece> + Clone {
        self.pieces.iter().filter(move |(role, _)| wanted(**role)).flat_map(|(_, pieces)| pieces)
    }

    /// From the best value down to the bottom of the bracket.
    pub fn gap(&self, study: &Study) -> Option<f64> {
        let heights = self.bracket?;
        Some(if self.position.is_complete() { study.gap_after(self.position.iteration) } else { heights.width() })
    }

    /// The level of the tops when the step is this far done.
    pub fn level(&self, progress: f64) -> Option<f64> {
        self.levels.map(|[before, after]| after + (1.0 - progress) * (before - after))
    }

    /// The same, once there is a bracket under it.
    pub fn top_of_bracket(&self, progress: f64) -> Option<f64> {
        if self.has_bracket() { self.level(progress) } else { None }
    }

    /// Whether simplexes in this role are part of the bracket.
    pub fn holds(&self, role: Role) -> bool {
        role.is_alive() || (role == Role::Cut && self.is_cutting())
    }

    /// Those that make up the bracket.
    pub fn held(&self) -> impl Iterator<Item = &Piece> + Clone {
        self.pieces_where(|role| self.holds(role))
    }

    #[inline]
    fn piece(&self, record: &Record, id: SimplexId, [was, top]: [f64; 2], trim: f64) -> Piece {
        let apex = record.apex(id);
        Piece { id, at: self.along_axes(&apex.x), floor: apex.f, bound: apex.f.max(trim), top, was }
    }

    fn add_bracket(&mut self, study: &Study) {
        let (Some(snapshot), Some(best)) = (Snapshot::at(study, self.position), self.best) else { return };
        if self.position.is_complete() {
            self.bracket = Some(study.bounds_after(self.position.iteration));
            return;
        }
        let deepest = self.held().map(|piece| piece.bound - study.record.margin).reduce(f64::min);
        let lowest = deepest.map_or(snapshot.stated, |deepest| deepest.max(snapshot.stated));
        self.bracket = Some(Interval::new(lowest.min(best.f), best.f.max(study.best().f)));
    }

    fn add_evaluations(&mut self, study: &Study) {
        let (record, Position { iteration: i, stage }) = (&study.record, self.position);
        let (row, made) = (&record.iterations[i], self.position.evaluations(record));
        let fresh = if stage.evaluation().is_some() { made - 1..made } else { row.evaluations.clone() };
        let shown = (0..made).step_by(made / MOST_DOTS + 1).filter(|index| *index + 1 < made).chain([made - 1]);
        // Hundreds of bright dots would only hide the bracket.
        let stands_out = stage != Stage::Polished && fresh.len() <= 200;
        let dot = |index: usize| Dot {
            sample: record.evaluation(index),
            is_fresh: fresh.contains(&index) && stands_out,
            is_admissible: record.probes[index].outcome != Outcome::NotAdmissible,
        };
        self.dots = shown.map(dot).collect();

        let is_answer = stage == Stage::Polished || (record.is_constrained && self.is_last(study));
        self.best = if is_answer { Some(study.best()) } else { self.position.best(record) };
        let before = record.iterations[i.saturating_sub(1)].top;
        self.levels = Some(match stage {
            Stage::Eliminated => [before, row.top],
            Stage::Polished => [row.top; 2],
            _ => [before; 2],
        });
        if let (Some(_), Some(snapshot)) = (stage.evaluation(), Snapshot::at(study, self.position)) {
            self.focus = Some(focus_on(record, made - 1, |target| snapshot.trim_of(target)));
        }

        let dropped = made - usize::from(matches!(stage, Stage::Evaluate(_)));
        let tips = |range: std::ops::Range<usize>| range.filter_map(|index| cone_tip(record, index));
        self.cones = match stage {
            Stage::Vertices => return,
            _ if study.has_round_cones() => tips(0..dropped).collect(),
            Stage::Cones if fresh.len() <= 30 * MOST_CONES => tips(fresh).collect(),
            Stage::DropCone(_) | Stage::Reduced if fresh.len() <= MOST_CONES => tips(fresh).collect(),
            _ => Vec::new(),
        };
        if study.n() == 1 {
            self.envelope =
                envelope(tips(0..dropped).map(|tip| DVec2::new(tip.x[0], tip.f)).collect(), record.cone.slope);
        }
    }

    fn add_pieces(&mut self, study: &Study) {
        let (record, Position { iteration: i, stage }) = (&study.record, self.position);
        let (row, opens) = (&record.iterations[i], record.opens(i));
        let latest = Tick::after(self.position.evaluations(record), i);
        let Some(snapshot) = Snapshot::at(study, self.position) else { return };
        // What goes in an elimination is shown as it was just before.
        let before =
            Snapshot::at(study, Position::new(i, if i > 0 { Stage::Reduced } else { stage })).unwrap_or(snapshot);
        let (now, last_seen) = (snapshot.tick, if self.position.is_complete() { before } else { snapshot });
        let target = record.probes[self.position.evaluations(record) - 1].target;
        let best = self.best.map_or(row.top, |best| best.f);
        let mut live_tiles = vec![record.lives.is_empty(); self.live_tiles.len()];
        let (mut kept, mut cut): (Vec<Piece>, Vec<Piece>) = (Vec::new(), Vec::new());
        for (id, life) in record.simplexes_of(i) {
            let role = if life.is_alive_at(now) {
                live_tiles[usize::from(life.tile)] = true;
                match stage {
                    Stage::Evaluate(_) if id == target => Role::Cut,
                    Stage::DropCone(_) if life.gone == latest => Role::Cut,
                    _ if row.accelerated
                        && self.position.is_complete()
                        && best - record.local_bound(id) < study.eps =>
                    {
                        Role::Settled
                    }
                    _ => Role::Kept,
                }
            } else {
                let went_in_this_step = match stage {
                    Stage::Reduced => life.born < opens && life.gone >= opens,
                    Stage::Keep(_) | Stage::Eliminated => life.gone == now,
                    _ => false,
                };
                match life.fate {
                    _ if !went_in_this_step => continue,
                    Fate::Reduced | Fate::Rebuilt => Role::Cut,
                    fate => Role::Gone(fate),
                }
            };
            let was = if stage == Stage::Polished { row.top } else { top_before_elimination(record, life, i) };
            let piece = if self.position.is_complete() && role.is_alive() {
                self.piece(record, id, [was, row.top], snapshot.trim_of(id))
            } else {
                self.piece(record, id, [was; 2], last_seen.trim_of(id))
            };
            match role {
                Role::Kept => kept.push(piece),
                Role::Cut => cut.push(piece),
                rarer => self.pieces.entry(rarer).or_default().push(piece),
            }
        }
        self.pieces.extend([(Role::Kept, kept), (Role::Cut, cut)]);
        self.live_tiles = live_tiles;
    }
}

/// The lowest point of the simplex in which an evaluation was made, and that evaluation.
fn focus_on(record: &Record, evaluation: usize, trim_of: impl Fn(SimplexId) -> f64) -> [Sample; 2] {
    let tip = record.tip(evaluation);
    let foot = |id: SimplexId| Sample { f: record.apex_height(id).max(trim_of(id)), ..record.apex(id) };
    [record.probes[evaluation].target.some().map_or(tip, foot), tip]
}

/// An admissible midpoint may lie well inside the set, so it removes no cone.
fn cone_tip(record: &Record, evaluation: usize) -> Option<Sample> {
    (record.probes[evaluation].outcome != Outcome::Admissible).then(|| record.tip(evaluation))
}

/// The sawtooth of Piyavskii and Shubert: its peaks, and the troughs between them.
fn envelope(mut tips: Vec<DVec2>, slope: f64) -> Vec<DVec2> {
    tips.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
    let hides = |high: DVec2, low: DVec2| high.y - slope * (high.x - low.x).abs() >= low.y;
    let mut peaks: Vec<DVec2> = Vec::new();
    for tip in tips {
        while peaks.pop_if(|peak| hides(tip, *peak)).is_some() {}
        if !peaks.last().is_some_and(|peak| hides(*peak, tip)) {
            peaks.push(tip);
        }
    }
    let trough =
        |a: DVec2, b: DVec2| 0.5 * DVec2::new(a.x + b.x + (a.y - b.y) / slope, a.y + b.y - slope * (b.x - a.x));
    peaks.windows(2).flat_map(|pair| [pair[0], trough(pair[0], pair[1])]).chain(peaks.last().copied()).collect()
}
