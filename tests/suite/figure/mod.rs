//! What is drawn and said.

mod reasons;
mod scenes;
mod spotlight;
mod truth;

use glam::Vec2;
use multibisect::internals::*;

use crate::support::with_minima;

fn lesson(name: &str) -> Study {
    with_minima(&builtin::named(name).unwrap().problem)
}

fn figure(study: &Study, position: Position, view: View) -> Figure {
    Page::still(study, &Moment::new(study, position, [0, 1], StepSize::Iteration), view, Theme::Light)
        .draw(Vec2::new(900.0, 600.0), &mut Immediate::default())
}

fn steps(study: &Study, size: StepSize) -> impl Iterator<Item = Position> {
    std::iter::successors(Some(Position::default()), move |at| {
        Some(at.next(size, &study.record, study.is_polished())).filter(|next| next != at)
    })
}
