//! The task that makes a run for the window, and shows it as it goes.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::base::Watch;
use crate::domain::Shape;
use crate::lesson::Problem;
use crate::platform::{Instant, task};
use crate::study::{KnownWells, Refusal, Study};

/// A run that takes longer than this is shown as far as it has got.
const FIRST_PREVIEW: Duration = Duration::from_millis(15);

#[derive(Serialize, Deserialize)]
pub struct Order {
    pub problem: Problem,
    /// Those of the run on screen.
    pub known_wells: Option<KnownWells>,
    pub wanted_iteration: usize,
    pub is_dragging: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Update {
    pub study: Option<Arc<Study>>,
    pub refusal: Option<Refusal>,
    pub wider: Option<Shape>,
}

pub fn solve(order: Order, watch: &Watch, send: &dyn Fn(Update)) {
    let Order { problem, known_wells, wanted_iteration, is_dragging } = order;
    let show = |study: Study| send(Update { study: Some(Arc::new(study)), ..Update::default() });
    let (started, mut due) = (Instant::now(), FIRST_PREVIEW);
    let mut is_due = |iteration: usize| {
        let is_due = started.elapsed() >= due;
        due = if is_due { 3 * started.elapsed() } else { due };
        // A typed formula is shown at iteration 0, and its contours are sampled while the run goes on.
        is_due || (iteration == 0 && wanted_iteration == 0 && !is_dragging)
    };
    // An earlier iteration than the one on screen would flash by, unless the wait is long.
    let mut preview = |study: Study| {
        if study.record.last() >= wanted_iteration || started.elapsed() > 20 * FIRST_PREVIEW {
            let is_first = study.record.last() == 0;
            show(study);
            if is_first {
                task::give_way(FIRST_PREVIEW);
            }
        }
    };
    match Study::solve_with_previews(&problem, watch, &mut is_due, &mut preview) {
        Ok(mut study) => {
            if !known_wells.is_some_and(|known| study.reuse_minima(known, watch)) {
                if !is_dragging || started.elapsed() > FIRST_PREVIEW {
                    show(study.clone());
                }
                study.find_minima(watch);
            }
            let study = Arc::new(study);
            send(Update { study: Some(Arc::clone(&study)), ..Update::default() });
            if study.has_no_well_to_lose() && !is_dragging {
                send(Update { wider: study.wider_domain(watch), study: Some(study), refusal: None });
            }
        }
        Err(Refusal::Cancelled) => {}
        // The landscape is still worth drawing: it shows where f is undefined.
        Err(refusal @ Refusal::Undefined { .. }) => {
            send(Update { study: Study::unsolved(&problem).ok().map(Arc::new), refusal: Some(refusal), wider: None })
        }
        Err(refusal) => send(Update { refusal: Some(refusal), ..Update::default() }),
    }
}
