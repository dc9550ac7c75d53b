//! Encodes images as PNG and as the frames of a GIF.

use std::io::{self, Write};

use super::raster::Image;
use crate::lesson::embedded::LABEL;

pub fn write_png(image: &Image, lesson: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let is_opaque = image.rgba.chunks_exact(4).all(|pixel| pixel[3] == 255);
    let mut encoder = png::Encoder::new(out, image.size.width, image.size.height);
    encoder.set_color(if is_opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    encoder.set_filter(png::Filter::Up);
    let per_metre = (image.size.dpi / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }));
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    if let Some(lesson) = lesson {
        encoder.add_itxt_chunk(LABEL.to_owned(), lesson.to_owned())?;
    }
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    let mut rgb: Vec<u8> = Vec::new();
    for row in image.rgba.chunks_exact(4 * image.size.width as usize) {
        rgb.clear();
        if is_opaque {
            row.chunks_exact(4).for_each(|pixel| rgb.extend_from_slice(&pixel[..3]));
        }
        stream.write_all(if is_opaque { &rgb } else { row })?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

/// A compressed frame. Each colour of the frame's palette is an exact colour of the picture, the
/// commonest first, so that flat areas keep their colour and do not flicker from frame to frame.
pub fn gif_frame(image: &Image, seconds: f64) -> gif::Frame<'static> {
    const CLEAR: u8 = 255;
    let bucket =
        |pixel: &[u8]| usize::from(pixel[0] >> 2) << 12 | usize::from(pixel[1] >> 2) << 6 | usize::from(pixel[2] >> 2);
    let mut counts = vec![(0_u32, [0_u8; 3]); 1 << 18];
    let pixels = || image.rgba.chunks_exact(4);
    for (pixel, next) in pixels().zip(pixels().skip(1).chain(pixels())).filter(|(pixel, _)| pixel[3] > 0) {
        let entry = &mut counts[bucket(pixel)];
        // A colour that fills an area stands for its bucket rather than one from a smoothed edge.
        if entry.0 == 0 || pixel == next {
            entry.1 = [pixel[0], pixel[1], pixel[2]];
        }
        entry.0 += 1;
    }
    let mut used: Vec<usize> = (0..counts.len()).filter(|index| counts[*index].0 > 0).collect();
    used.sort_by_key(|index| std::cmp::Reverse(counts[*index].0));
    let distance =
        |a: [u8; 3], b: [u8; 3]| (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum::<u32>();
    let mut palette: Vec<[u8; 3]> = Vec::new();
    // The commonest colours as they are, then rarer ones only if they are unlike all so far.
    for (least_distance, room) in [(1, 96), (1_200, 200), (300, 255), (40, 255)] {
        for colour in used.iter().map(|index| counts[*index].1) {
            if palette.len() < room && palette.iter().all(|known| distance(*known, colour) >= least_distance) {
                palette.push(colour);
            }
        }
    }
    let mut nearest = vec![0_u8; counts.len()];
    for &index in &used {
        nearest[index] =
            (0..palette.len()).min_by_key(|entry| distance(palette[*entry], counts[index].1)).unwrap_or(0) as u8;
    }
    palette.resize(256, [0; 3]);
    // A GIF pixel is either clear or solid.
    let indices: Vec<u8> = pixels().map(|pixel| if pixel[3] < 24 { CLEAR } else { nearest[bucket(pixel)] }).collect();
    let transparent = indices.contains(&CLEAR).then_some(CLEAR);
    let mut frame = gif::Frame::from_palette_pixels(
        image.size.width as u16,
        image.size.height as u16,
        indices,
        palette.concat(),
        transparent,
    );
    frame.delay = (100.0 * seconds).round() as u16;
    frame.dispose = gif::DisposalMethod::Background;
    frame.make_lzw_pre_encoded();
    frame
}

/// Lays a translucent image on a colour wherever it is not clear, since a GIF cannot be translucent.
pub fn flatten(image: &mut Image, paper: [u8; 3]) {
    for pixel in image.rgba.chunks_exact_mut(4).filter(|pixel| pixel[3] < 255) {
        let alpha = u32::from(pixel[3]);
        pixel[..3].iter_mut().zip(paper).for_each(|(channel, paper)| {
            *channel = ((u32::from(*channel) * alpha + u32::from(paper) * (255 - alpha)) / 255) as u8
        });
    }
}
