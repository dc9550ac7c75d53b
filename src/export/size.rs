//! How large an export is: in pixels, on paper, and in its lettering.

use std::fmt;
use std::str::FromStr;

use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

use crate::base::number;
use crate::figure::draw::SMALL_TEXT;

const MOST_PIXELS_A_SIDE: u32 = 16_384;
/// Half a point a pixel makes 1920 × 1080 the size of a slide.
const SCREEN_DPI: f64 = 144.0;
const PRINT_DPI: f64 = 300.0;
/// Unless it is asked for, lettering on paper is no smaller than this many points.
const LEAST_LETTERING: f64 = 8.0;
/// Each unit with its length in points.
const UNITS: [(&str, f64); 4] = [("cm", 72.0 / 2.54), ("mm", 7.2 / 2.54), ("in", 72.0), ("pt", 1.0)];

/// The two sides, as typed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sides {
    Pixels(u32, u32),
    Points(DVec2),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Size {
    /// In pixels.
    pub width: u32,
    pub height: u32,
    pub dpi: f64,
    /// On paper, in points.
    pub paper: DVec2,
    /// Whether it was asked for by its size on paper.
    pub is_physical: bool,
    /// The size in points of the smallest lettering. Without it, text and lines scale with the picture.
    lettering: Option<f64>,
}

impl Size {
    pub const USUAL: Self = Self::new(1920, 1080);

    pub const fn new(width: u32, height: u32) -> Self {
        let paper = DVec2::new(72.0 / SCREEN_DPI * width as f64, 72.0 / SCREEN_DPI * height as f64);
        Self { width, height, dpi: SCREEN_DPI, paper, is_physical: false, lettering: None }
    }

    pub fn asked(sides: Sides, dpi: Option<f64>, lettering: Option<f64>) -> Result<Self, String> {
        let mut size = match sides {
            Sides::Pixels(width, height) => {
                let dpi = dpi.unwrap_or(SCREEN_DPI);
                Self { dpi, paper: 72.0 / dpi * DVec2::new(width.into(), height.into()), ..Self::new(width, height) }
            }
            Sides::Points(paper) => {
                let dpi = dpi.unwrap_or(PRINT_DPI);
                let pixels = (paper * dpi / 72.0).round().max(DVec2::ONE).as_uvec2();
                Self { width: pixels.x, height: pixels.y, dpi, paper, is_physical: true, lettering: None }
            }
        };
        let scaled = f64::from(SMALL_TEXT) * size.paper.x / f64::from(size.page().x);
        size.lettering = lettering.or((size.is_physical && scaled < LEAST_LETTERING).then_some(LEAST_LETTERING));
        match (size.lettering, size.page()) {
            (Some(points), page) if page.min_element() < 110.0 => Err(format!(
                "the figure is too small for lettering of {} pt; enlarge it, or give a smaller font size",
                number::exact(points)
            )),
            (Some(points), page) if page.max_element() > 6_000.0 => Err(format!(
                "lettering of {} pt is too small for a figure this large; give a larger font size",
                number::exact(points)
            )),
            _ => Ok(size),
        }
    }

    /// Only an image of pixels has this limit.
    pub fn check_pixels(self) -> Result<(), String> {
        if self.width.max(self.height) > MOST_PIXELS_A_SIDE {
            Err(format!(
                "that is {} × {} pixels, and the limit is 16,384 a side; lower the dpi",
                self.width, self.height
            ))
        } else {
            Ok(())
        }
    }

    /// Whether the text must have its size, however crowded the figure.
    pub fn keeps_lettering(self) -> bool {
        self.lettering.is_some() || self.is_physical
    }

    pub fn pixels(self) -> usize {
        self.width as usize * self.height as usize
    }

    /// The size of the figure in its own units. Unless the lettering is fixed, it has the same area at every size.
    pub fn page(self) -> Vec2 {
        let aspect = self.paper.x / self.paper.y;
        let usual = (1120.0 * 630.0 * aspect).sqrt().round().max(1.0);
        let width = self.lettering.map_or(usual, |points| self.paper.x * f64::from(SMALL_TEXT) / points);
        Vec2::new(width as f32, (width / aspect) as f32)
    }
}

/// A number, and the length of its unit if it has one.
fn length(text: &str) -> Option<(f64, Option<f64>)> {
    let text = text.trim();
    let unit = UNITS.iter().find(|(name, _)| text.ends_with(name));
    let value: f64 =
        text[..text.len() - unit.map_or(0, |(name, _)| name.len())].trim().replace(',', ".").parse().ok()?;
    value.is_finite().then_some((value, unit.map(|(_, points)| *points)))
}

impl FromStr for Sides {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.to_lowercase().replace("px", "");
        let Some([Some((width, across)), Some((height, up))]) =
            text.split_once(['x', '×']).map(|(width, height)| [width, height].map(length))
        else {
            return Err("write the size as WIDTHxHEIGHT, as in 1920x1080 or 12cmx8cm (or in mm, in or pt)".to_owned());
        };
        let sides = DVec2::new(width, height);
        match (across.or(up), up.or(across)) {
            (Some(across), Some(up)) => match sides * DVec2::new(across, up) {
                // A PDF page may be 200 inches.
                paper if paper.min_element() > 0.0 && paper.max_element() <= 14_400.0 => Ok(Self::Points(paper)),
                _ => Err("each side must be more than 0 and at most 200 inches".to_owned()),
            },
            _ if sides.fract() != DVec2::ZERO => {
                Err("pixels are whole numbers; for a size on paper add a unit, as in 8.5cmx6cm".to_owned())
            }
            _ if sides.min_element() < 1.0 => Err("an image needs at least one pixel a side".to_owned()),
            _ if sides.max_element() > MOST_PIXELS_A_SIDE.into() => {
                Err("the size is too large; the limit is 16,384 pixels a side".to_owned())
            }
            _ => Ok(Self::Pixels(width as u32, height as u32)),
        }
    }
}

impl fmt::Display for Sides {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Pixels(width, height) => write!(out, "{width}x{height}"),
            Self::Points(paper) => {
                let [width, height] = (paper / UNITS[0].1).to_array().map(|side| number::significant(side, 4));
                write!(out, "{width}cmx{height}cm")
            }
        }
    }
}

impl Sides {
    pub const fn centimetres(width: f64, height: f64) -> Self {
        Self::Points(DVec2::new(width * UNITS[0].1, height * UNITS[0].1))
    }
}

/// In points, which is also the unit if none is given.
pub fn parse_font_size(text: &str) -> Result<f64, String> {
    let points = length(&text.to_lowercase()).map(|(value, unit)| value * unit.unwrap_or(1.0));
    points
        .filter(|points| (1.0..=500.0).contains(points))
        .ok_or_else(|| "expected a font size from 1 to 500 pt, as in 9pt".to_owned())
}

pub fn parse_dpi(text: &str) -> Result<f64, String> {
    let dpi = text.to_lowercase().trim_end_matches("dpi").trim().parse().ok();
    dpi.filter(|dpi| (10.0..=10_000.0).contains(dpi)).ok_or_else(|| "expected 10 to 10,000 dots an inch".to_owned())
}
