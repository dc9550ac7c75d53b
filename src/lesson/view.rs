//! How a run is looked at.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::base::{Choice, Interval};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ViewKind {
    /// From above for two or more variables, from the side for fewer.
    #[default]
    Map,
    Solid,
    Both,
    Convergence,
    /// The cut along a line across the map.
    Section,
    Wells,
    /// The map, with the section and the wells beside it.
    Story,
    /// One simplex and its reduction in 3D, beside the map.
    Reduction,
}

impl Choice for ViewKind {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("map", Self::Map),
        ("3d", Self::Solid),
        ("both", Self::Both),
        ("convergence", Self::Convergence),
        ("section", Self::Section),
        ("wells", Self::Wells),
        ("story", Self::Story),
        ("reduction", Self::Reduction),
        ("1d", Self::Map),
    ];
}

impl ViewKind {
    /// With two variables or more.
    pub fn has_map(self) -> bool {
        matches!(self, Self::Map | Self::Both | Self::Story | Self::Reduction)
    }

    pub fn exists_for(self, n: usize) -> bool {
        match self {
            Self::Map | Self::Convergence | Self::Story => true,
            Self::Section | Self::Wells => n > 0,
            Self::Reduction => n == 2,
            Self::Solid | Self::Both => matches!(n, 2 | 3),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Theme {
    #[default]
    Light,
    Dark,
    /// For print.
    Grey,
}

impl Choice for Theme {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("light", Self::Light),
        ("dark", Self::Dark),
        ("grey", Self::Grey),
        ("gray", Self::Grey),
        ("greyscale", Self::Grey),
        ("grayscale", Self::Grey),
    ];
}

/// A rectangle of the plane that is to be in view.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub centre: DVec2,
    pub half: DVec2,
}

impl Camera {
    pub fn spanning(x: Interval, y: Interval) -> Self {
        Self { centre: DVec2::new(x.middle(), y.middle()), half: 0.5 * DVec2::new(x.width(), y.width()) }
    }

    pub fn range(&self, axis: usize) -> Interval {
        Interval::around(self.centre[axis], self.half[axis])
    }

    pub fn hull(self, other: Self) -> Self {
        Self::spanning(self.range(0).hull(other.range(0)), self.range(1).hull(other.range(1)))
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { half: self.half * factor, ..self }
    }

    pub fn contains(&self, point: DVec2) -> bool {
        (point - self.centre).abs().cmple(self.half).all()
    }

    /// Part of the way to `target`: the size changes at a steady rate, and the centre in step with it.
    pub fn towards(self, target: Self, t: f64) -> Self {
        let half = self.half * (target.half / self.half).map(|ratio| libm::pow(ratio, t));
        let share = |axis: usize| match target.half[axis] - self.half[axis] {
            change if change.abs() > 0.01 * self.half[axis] => (half[axis] - self.half[axis]) / change,
            _ => t,
        };
        Self { centre: self.centre + (target.centre - self.centre) * DVec2::new(share(0), share(1)), half }
    }
}

/// The 3D camera; the angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Orbit {
    pub azimuth: f64,
    pub elevation: f64,
    pub zoom: f64,
}

impl Default for Orbit {
    fn default() -> Self {
        Self { azimuth: -38.0, elevation: 20.0, zoom: 1.0 }
    }
}

impl Orbit {
    pub fn limited(self) -> Self {
        Self {
            azimuth: self.azimuth % 360.0,
            elevation: self.elevation.clamp(-89.0, 89.0),
            zoom: self.zoom.clamp(0.3, 30.0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Landscape,
    Domain,
    Bracket,
    Removed,
    Evaluations,
    Minima,
    Overview,
    Axes,
    Ticks,
    Legend,
    ColourBar,
    Title,
    Caption,
}

impl Choice for Layer {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("landscape", Self::Landscape),
        ("domain", Self::Domain),
        ("bracket", Self::Bracket),
        ("removed", Self::Removed),
        ("evaluations", Self::Evaluations),
        ("minima", Self::Minima),
        ("overview", Self::Overview),
        ("axes", Self::Axes),
        ("ticks", Self::Ticks),
        ("legend", Self::Legend),
        ("colour-bar", Self::ColourBar),
        ("title", Self::Title),
        ("caption", Self::Caption),
        ("color-bar", Self::ColourBar),
    ];
}

/// Which layers are shown: at first, all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Layers {
    hidden: u16,
}

impl Layers {
    pub fn shows(self, layer: Layer) -> bool {
        self.hidden & (1 << layer as u16) == 0
    }

    pub fn set(&mut self, layer: Layer, shown: bool) {
        self.hidden = self.hidden & !(1 << layer as u16) | u16::from(!shown) << layer as u16;
    }

    pub fn without(mut self, layers: &[Layer]) -> Self {
        layers.iter().for_each(|layer| self.set(*layer, false));
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct View {
    /// Without one, the window tells the whole story and an export shows the map.
    pub kind: Option<ViewKind>,
    /// Without one, the window keeps its own and an export is light.
    pub theme: Option<Theme>,
    /// Without one, the camera follows the bracket.
    pub camera: Option<Camera>,
    pub orbit: Orbit,
    /// The variables across and up the map, counted from 0.
    pub axes: [usize; 2],
    /// For n = 3, where the contour slice is along the third axis; otherwise through the deepest well.
    pub slice: Option<f64>,
    /// Two points of the map on the section's line. Without them it goes where the step is.
    pub section: Option<[DVec2; 2]>,
    /// In a turn: whether the user has asked to see the landscape, and whether the formula is hidden with it.
    pub is_revealed: bool,
    pub is_mystery: bool,
    /// Beside a ball: whether every start is marked with where it leads.
    pub shows_starts: bool,
    pub layers: Layers,
}

impl Default for View {
    fn default() -> Self {
        Self {
            kind: None,
            theme: None,
            camera: None,
            orbit: Orbit::default(),
            axes: [0, 1],
            slice: None,
            section: None,
            is_revealed: false,
            is_mystery: false,
            shows_starts: false,
            layers: Layers::default(),
        }
    }
}

impl View {
    /// Whether the user has moved the camera or the section's line.
    pub fn is_held(&self) -> bool {
        self.camera.is_some() || self.section.is_some() || self.orbit != Orbit::default()
    }

    pub fn hand_back(&mut self) {
        (self.camera, self.section, self.orbit) = (None, None, Orbit::default());
    }

    /// The same view, less whatever does not exist with `n` variables.
    pub fn in_dimension(mut self, n: usize) -> Self {
        self.kind.take_if(|kind| !kind.exists_for(n));
        if n <= 2 || self.axes[0] == self.axes[1] || self.axes.iter().any(|axis| *axis >= n) {
            self.axes = [0, 1];
        }
        self
    }
}
