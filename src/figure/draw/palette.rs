//! One colour for each role, in every view and export. The hues differ in lightness too, and each
//! is backed by a line style or a marker, so they hold up in grey and for colour-blind viewers.

use super::Colour;
use super::Ramp;
use crate::figure::scene::{Cause, Role};
use crate::lesson::Theme;
use crate::record::Fate;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub fill: Colour,
    pub edge: Colour,
    pub dash: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Palette {
    pub paper: Colour,
    pub text: Colour,
    pub faint: Colour,
    pub rule: Colour,
    pub landscape: Colour,
    /// The ground where the minimum can still be: cool, and in even steps of lightness. Amber is the bracket's, and red
    /// the best value's. Any greener or paler, and red-green blind eyes would take its pale end for ruled-out ground.
    pub lit: Ramp,
    /// The ground elsewhere, in greys that take one of the next four tints.
    pub dim: Ramp,
    /// Outside the domain.
    pub beyond: Colour,
    pub ruled_out: Colour,
    /// Ruled out by this step's cones.
    pub just_cut: Colour,
    /// Ruled out by this step's elimination.
    pub just_eliminated: Colour,
    /// The edge of the union of the tops.
    pub rim: Colour,
    /// Behind a curve, where the minimum can still be.
    pub beam: Colour,
    pub curve: Colour,
    pub kept: Look,
    pub settled: Look,
    pub cut: Look,
    pub discarded: Look,
    pub bounded: Look,
    pub constraint: Colour,
    pub evaluated: Colour,
    pub best: Colour,
}

const fn look(fill: u32, edge: u32, dash: f32) -> Look {
    Look { fill: Colour::hex(fill), edge: Colour::hex(edge), dash }
}

const fn ramp(stops: &'static [u32], line: u32, alpha: u8) -> Ramp {
    Ramp { stops, line: Colour { alpha, ..Colour::hex(line) } }
}

const LIGHT: Palette = Palette {
    paper: Colour::hex(0xffffff),
    text: Colour::hex(0x1c2533),
    faint: Colour::hex(0x5d6877),
    rule: Colour::hex(0xd3d8df),
    landscape: Colour::hex(0x3d6b9e),
    lit: ramp(&[0x72d6f8, 0x5bc1ec, 0x49ace0, 0x3b96d4, 0x3681c6, 0x356bb8], 0x0a2f52, 56),
    dim: ramp(&[0xffffff, 0xe7e8ea], 0x000000, 26),
    beyond: Colour::WHITE,
    ruled_out: Colour::hex(0xeceff3),
    just_cut: Colour::hex(0xe9e0f8),
    just_eliminated: Colour::hex(0xfbdadf),
    rim: Colour::hex(0x252b3a),
    beam: Colour::hex(0xfff9e8),
    curve: Colour::hex(0x24476e),
    kept: look(0xffcb5c, 0x9a5800, 0.0),
    settled: look(0x7fdcb6, 0x08694a, 0.0),
    cut: look(0xdcc8f5, 0x7446b0, 5.0),
    discarded: look(0xe6e4e1, 0x85827e, 2.0),
    bounded: look(0xdff4f6, 0x1d7f96, 2.0),
    constraint: Colour::hex(0x0b6b4f),
    evaluated: Colour::hex(0x12329b),
    best: Colour::hex(0xd5173a),
};

const DARK: Palette = Palette {
    paper: Colour::hex(0x10151d),
    text: Colour::hex(0xe8edf4),
    faint: Colour::hex(0x9ca8b8),
    rule: Colour::hex(0x343e4d),
    landscape: Colour::hex(0x5b84b5),
    lit: ramp(&[0x22b1c6, 0x079ec0, 0x008bb8, 0x0d77af, 0x1c64a3, 0x255096], 0x00121f, 72),
    dim: ramp(&[0xd8d8d8, 0x808080], 0xffffff, 44),
    beyond: Colour::hex(0x222a37),
    ruled_out: Colour::hex(0x384354),
    just_cut: Colour::hex(0x574585),
    just_eliminated: Colour::hex(0x6a3848),
    rim: Colour::hex(0xf2f8ff),
    beam: Colour::hex(0x3a3a36),
    curve: Colour::hex(0xb4d0f0),
    kept: look(0xe39a1c, 0xffe6ae, 0.0),
    settled: look(0x1f9e73, 0xb8f5dc, 0.0),
    cut: look(0x5b3f8c, 0xc5a6f2, 5.0),
    discarded: look(0x36383c, 0x96989d, 2.0),
    bounded: look(0x173c47, 0x6fcde2, 2.0),
    constraint: Colour::hex(0x62dfae),
    evaluated: Colour::hex(0xbfe0ff),
    best: Colour::hex(0xff5570),
};

const GREY: Palette = Palette {
    paper: Colour::hex(0xffffff),
    text: Colour::hex(0x000000),
    faint: Colour::hex(0x505050),
    rule: Colour::hex(0xcccccc),
    landscape: Colour::hex(0x9c9c9c),
    lit: ramp(&[0xdadada, 0x6c6c6c], 0x000000, 80),
    dim: ramp(&[0xffffff, 0xf6f6f6], 0x000000, 30),
    beyond: Colour::WHITE,
    ruled_out: Colour::WHITE,
    just_cut: Colour::hex(0xededed),
    just_eliminated: Colour::hex(0xededed),
    rim: Colour::hex(0x000000),
    beam: Colour::hex(0xe6e6e6),
    curve: Colour::hex(0x000000),
    kept: look(0xa4a4a4, 0x000000, 0.0),
    settled: look(0x686868, 0x000000, 0.0),
    cut: look(0xe4e4e4, 0x404040, 5.0),
    discarded: look(0xfafafa, 0x707070, 2.0),
    bounded: look(0xefefef, 0x202020, 1.2),
    constraint: Colour::hex(0x000000),
    evaluated: Colour::hex(0x202020),
    best: Colour::hex(0x000000),
};

impl Palette {
    pub fn of(theme: Theme) -> &'static Self {
        match theme {
            Theme::Light => &LIGHT,
            Theme::Dark => &DARK,
            Theme::Grey => &GREY,
        }
    }

    pub fn just_ruled_out(&self, cause: Cause) -> Colour {
        match cause {
            Cause::Cones => self.just_cut,
            Cause::Elimination => self.just_eliminated,
        }
    }

    /// Ruled-out ground that has no contours.
    pub fn plain(&self, tint: Colour) -> Colour {
        self.dim.at(0.2).tinted(tint)
    }

    pub fn look(&self, role: Role) -> Look {
        match role {
            Role::Kept => self.kept,
            Role::Settled => self.settled,
            Role::Cut => self.cut,
            Role::Gone(Fate::LocalBound) => self.bounded,
            Role::Gone(_) => self.discarded,
        }
    }
}
