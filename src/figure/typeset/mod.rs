//! A formula set as mathematics, with real fractions, exponents, roots and sums.
//!
//! It is made only of text and lines, so it is a vector in every export. The figures' one font has
//! no italics, so letters are upright.

mod block;
mod fences;
mod setter;

use glam::Vec2;

use super::draw::{Colour, Pen, Shape, Stroke, Text};
use crate::study::Subject;
use block::{ASCENT, Block, DESCENT, Mark};
use fences::Fence;
use setter::Setter;

/// A formula is made this much smaller before it is broken into lines.
const LEAST_UNBROKEN: f32 = 0.8;

/// And this much smaller before its end is left out.
const LEAST_WHOLE: f32 = 0.55;

const LINE_GAP: f32 = 0.3;
const INDENT: f32 = 1.5;

/// A formula at no particular size.
#[derive(Clone, Debug)]
pub struct Typeset {
    /// A line may break between any two.
    parts: Vec<Block>,
    /// A problem with constraints as a textbook sets it, with a line for each.
    display: Option<Block>,
}

/// A formula at a size, in page units.
#[derive(Clone, Debug)]
pub struct Fitted {
    block: Block,
    /// The size of its ordinary letters.
    pub font_size: f32,
}

impl Typeset {
    /// "f(x, y) = …" with any parameters, or the inequality of a set.
    pub fn statement(subject: &Subject) -> Self {
        let mut typeset = Self::expression(subject);
        if subject.signature().is_some() {
            let setter = Setter::new(&subject.formula, subject.variables());
            let variables = Fence::Round.around(setter.list((0..subject.n).map(|axis| setter.variable(axis))));
            let aim = Block::text(subject.sense.pick("minimise", "maximise")).then(Block::space(0.6));
            let lead = if subject.is_constrained() { aim } else { subject.sense.pick(Block::default(), aim) };
            let first = std::mem::take(&mut typeset.parts[0]);
            typeset.parts[0] =
                Block::row([lead, Block::text("f"), Block::space(0.06), variables, setter.sign("=", 0.28), first]);
        }
        typeset
    }

    /// Without "f(x, y) =".
    pub fn expression(subject: &Subject) -> Self {
        let setter = Setter::new(&subject.formula, subject.variables());
        let (mut parts, definitions) = (setter.terms(&subject.formula.tree), &subject.formula.definitions);
        parts.extend(clause("subject to", constraints(subject, setter)));
        parts.extend(clause("where", definitions.iter().map(|definition| setter.definition(definition)).collect()));
        Self { parts, display: display(subject, setter) }
    }

    pub fn constraint(subject: &Subject, index: usize) -> Self {
        let setter = Setter::new(&subject.formula, subject.variables());
        Self { parts: setter.terms(&subject.formula.constraints[index].tree), display: None }
    }

    /// As `fitted`, but with a line for each constraint if there is room for that.
    pub fn displayed(&self, font_size: f32, room: Vec2) -> Fitted {
        let fitting =
            self.display.as_ref().map(|block| (block, (room / Vec2::new(block.width, block.height())).min_element()));
        match fitting {
            Some((block, size)) if size >= LEAST_WHOLE * font_size => Fitted::new(block.clone(), size.min(font_size)),
            _ => self.fitted(font_size, room),
        }
    }

    /// On one line, however long.
    pub fn at_size(&self, font_size: f32) -> Fitted {
        Fitted::new(Block::row(self.parts.iter().cloned()), font_size)
    }

    /// As large as fits in `room`, up to `font_size`: smaller, then on several lines, then cut short.
    pub fn fitted(&self, font_size: f32, room: Vec2) -> Fitted {
        self.fitted_down_to(font_size, LEAST_WHOLE * font_size, room)
    }

    /// Its end is left out rather than its letters made smaller than `least`.
    pub fn fitted_down_to(&self, font_size: f32, least: f32, room: Vec2) -> Fitted {
        let (room, least_unbroken) = (room.max(Vec2::ONE), least.max(LEAST_UNBROKEN * font_size));
        let line = self.at_size(1.0).size();
        let unbroken = (room / line).min_element().min(font_size);
        let mut size = font_size;
        while size >= least && size > unbroken && unbroken < least_unbroken {
            let (block, fits) = self.lines(room / size);
            if fits {
                return Fitted::new(block, size);
            }
            size *= 0.94;
        }
        if unbroken >= least {
            return self.at_size(unbroken);
        }
        // Something too tall has nowhere to break, and can only shrink.
        let size = least_unbroken.min(room.y / line.y);
        Fitted::new(self.lines(room / size).0, size)
    }

    /// As much as fits in `room`, which is in ems, and whether that is all.
    fn lines(&self, room: Vec2) -> (Block, bool) {
        let (mut page, mut line, mut is_whole) = (Block::default(), Block::default(), true);
        let mut parts = self.parts.iter().peekable();
        while let Some(part) = parts.next() {
            line = line.then(part.clone());
            let below = page.height() + line.height() + 2.0 * LINE_GAP;
            let Some(next) = parts.peek().filter(|next| line.width + next.width > room.x && line.width <= room.x)
            else {
                if line.width > room.x {
                    is_whole = false;
                    break;
                }
                continue;
            };
            if below + next.height() - if page.marks.is_empty() { LINE_GAP } else { 0.0 } <= room.y {
                page = under(page, std::mem::replace(&mut line, Block::space(INDENT)));
            }
        }
        let page = under(page, if is_whole { line } else { line.cropped(room.x) });
        let is_whole = is_whole && page.height() <= room.y * 1.001;
        let excess = (page.height() / room.y).max(1.0);
        (page.scaled(1.0 / excess), is_whole)
    }
}

fn constraints(subject: &Subject, setter: Setter<'_>) -> Vec<Block> {
    subject.formula.constraints.iter().map(|constraint| Block::row(setter.terms(&constraint.tree))).collect()
}

/// The items after these words, with commas between them.
fn clause(words: &str, items: Vec<Block>) -> impl Iterator<Item = Block> {
    let count = items.len();
    items.into_iter().enumerate().map(move |(index, item)| {
        let lead = if index == 0 { Block::space(1.1).then(Block::text(words)) } else { Block::default() };
        let comma = if index + 1 < count { Block::text(",") } else { Block::default() };
        Block::row([lead, Block::space(0.45), item, comma])
    })
}

fn display(subject: &Subject, setter: Setter<'_>) -> Option<Block> {
    let formula = &subject.formula;
    let (bounds, others): (Vec<_>, Vec<_>) = constraints(subject, setter)
        .into_iter()
        .zip(&formula.constraints)
        .partition(|(_, constraint)| constraint.is_bound());
    let line = |blocks: Vec<Block>| (!blocks.is_empty()).then(|| setter.list(blocks));
    let rows =
        others.into_iter().map(|(block, _)| block).chain(line(bounds.into_iter().map(|(block, _)| block).collect()));
    let rows = ["subject to"].into_iter().chain(std::iter::repeat("")).zip(rows);
    let aim = (subject.sense.pick("minimise", "maximise"), Block::row(setter.terms(&formula.tree)));
    let values = line(formula.definitions.iter().map(|definition| setter.definition(definition)).collect());
    let column = Block::text("subject to").width + 0.9;
    let set = |(words, block): (&str, Block)| {
        Block::row([Block::text(words), Block::space(column - Block::text(words).width), block])
    };
    subject.is_constrained().then(|| {
        [aim].into_iter().chain(rows).chain(values.map(|line| ("where", line))).map(set).fold(Block::default(), under)
    })
}

fn under(mut page: Block, line: Block) -> Block {
    let y = if page.marks.is_empty() { 0.0 } else { page.descent + LINE_GAP + line.ascent };
    page.put(line, Vec2::new(0.0, y));
    page
}

impl Fitted {
    fn new(block: Block, font_size: f32) -> Self {
        let block = Block { ascent: block.ascent.max(ASCENT), descent: block.descent.max(DESCENT), ..block };
        Self { block: block.scaled(font_size), font_size }
    }

    pub fn size(&self) -> Vec2 {
        Vec2::new(self.block.width, self.block.height())
    }

    /// How far below the top the first baseline is.
    pub fn baseline(&self) -> f32 {
        self.block.ascent
    }

    /// Text and lines, with the top left at `corner`.
    pub fn shapes(&self, corner: Vec2, colour: Colour) -> impl Iterator<Item = Shape> {
        let origin = corner + Vec2::new(0.0, self.baseline());
        self.block.marks.iter().map(move |mark| match mark.clone().placed(1.0, origin) {
            Mark::Text { at, text, size } => Shape::Text(Box::new(Text { at, text, size, colour })),
            Mark::Stroke { points, width } => Shape::Line(points, Stroke::solid(width, colour)),
        })
    }

    pub fn draw(&self, pen: &mut Pen<'_>, corner: Vec2, colour: Colour) {
        self.shapes(corner, colour).for_each(|shape| pen.add(shape));
    }
}
