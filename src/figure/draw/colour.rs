//! Colours, and the strokes that have them.

/// Not premultiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    pub rgb: [u8; 3],
    pub alpha: u8,
}

impl Colour {
    pub const WHITE: Self = Self::hex(0xffffff);

    pub const fn hex(rgb: u32) -> Self {
        Self { rgb: [(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8], alpha: 255 }
    }

    pub fn faded(self, opacity: f32) -> Self {
        Self { alpha: (f32::from(self.alpha) * opacity).round() as u8, ..self }
    }

    pub fn mixed(self, other: Self, t: f32) -> Self {
        let mix = |a: u8, b: u8| (f32::from(a) + t * (f32::from(b) - f32::from(a))).round() as u8;
        Self {
            rgb: std::array::from_fn(|channel| mix(self.rgb[channel], other.rgb[channel])),
            alpha: mix(self.alpha, other.alpha),
        }
    }

    /// As seen through glass of the colour `tint`.
    pub fn tinted(self, tint: Self) -> Self {
        let through =
            |channel: usize| ((u16::from(self.rgb[channel]) * u16::from(tint.rgb[channel]) + 127) / 255) as u8;
        Self { rgb: std::array::from_fn(through), ..self }
    }

    pub fn opacity(self) -> f32 {
        f32::from(self.alpha) / 255.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub width: f32,
    pub colour: Colour,
    /// The length of a dash and of a gap; 0 for a solid line.
    pub dash: f32,
}

impl Stroke {
    pub fn solid(width: f32, colour: Colour) -> Self {
        Self { width, colour, dash: 0.0 }
    }

    pub fn dashed(self, dash: f32) -> Self {
        Self { dash, ..self }
    }
}
