//! Lettering as outlines, since Rack draws no SVG text.

use std::fmt::Write;

use skrifa::instance::{Location, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, MetadataProvider};

/// A second contour, off the panel. Rack fills a lone contour that always turns one way as if it
/// were convex, which blots the letters that cross themselves, such as A and N.
const DECOY: &str = "M-9-9h1v1Z";

/// Inter, at one weight.
pub struct Font {
    face: FontRef<'static>,
    location: Location,
}

#[derive(Default)]
struct Contour {
    path: String,
    points: Vec<[f32; 2]>,
}

impl Contour {
    /// TrueType draws solids clockwise, and holes the other way.
    fn is_hole(&self) -> bool {
        let next = self.points.iter().cycle().skip(1);
        let areas = self
            .points
            .iter()
            .zip(next)
            .map(|(a, b)| a[0] * b[1] - b[0] * a[1]);
        areas.sum::<f32>() > 0.0
    }

    fn spans(&self, other: &Self) -> bool {
        other.points.iter().all(|point| {
            (0..2).all(|axis| {
                let own = || self.points.iter().map(|own| own[axis]);
                own().any(|it| it < point[axis]) && own().any(|it| it > point[axis])
            })
        })
    }
}

struct Pen {
    contours: Vec<Contour>,
    x: f32,
    y: f32,
}

impl Pen {
    fn add(&mut self, command: char, points: &[[f32; 2]]) {
        self.contours
            .extend((command == 'M').then(Contour::default));
        let Some(contour) = self.contours.last_mut() else {
            return;
        };
        contour.path.push(command);
        contour.points.extend(points);
        for [x, y] in points {
            _ = write!(contour.path, "{:.2} {:.2} ", self.x + x, self.y - y);
        }
    }

    /// Each solid with its holes, as a path of its own. Rack finds holes by counting crossings, so
    /// within one path it would cut out the strokes that overlap.
    fn take_paths(&mut self) -> String {
        let (holes, solids): (Vec<_>, Vec<_>) = self.contours.drain(..).partition(Contour::is_hole);
        let mut svg = String::new();
        for solid in &solids {
            let holes = holes.iter().filter(|hole| solid.spans(hole));
            let holes: String = holes.map(|hole| hole.path.as_str()).collect();
            _ = write!(svg, "<path d=\"{}{holes}{DECOY}\"/>", solid.path);
        }
        svg
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.add('M', &[[x, y]]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add('L', &[[x, y]]);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.add('Q', &[[cx, cy], [x, y]]);
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.add('C', &[[ax, ay], [bx, by], [x, y]]);
    }

    fn close(&mut self) {
        self.add('Z', &[]);
    }
}

impl Font {
    pub fn new(weight: f32) -> anyhow::Result<Self> {
        let face = FontRef::new(damascene_fonts_inter::INTER_VARIABLE)?;
        let location = face.axes().location([("wght", weight)]);
        Ok(Self { face, location })
    }

    fn advance(&self, letter: char, size: f32) -> f32 {
        const TRACKING: f32 = 0.02;
        let metrics = self.face.glyph_metrics(Size::new(size), &self.location);
        let glyph = self.face.charmap().map(letter);
        glyph
            .and_then(|glyph| metrics.advance_width(glyph))
            .unwrap_or(0.0)
            + TRACKING * size
    }

    /// `text` centred on `x`, on the baseline `y`. It shrinks to fit `room`.
    pub fn letter(
        &self,
        text: &str,
        (x, y): (f32, f32),
        size: f32,
        room: f32,
        colour: &str,
    ) -> String {
        let width: f32 = text.chars().map(|letter| self.advance(letter, size)).sum();
        let size = size * (room / width).min(1.0);
        let mut pen = Pen {
            contours: Vec::new(),
            x: x - width.min(room) / 2.0,
            y,
        };
        let mut paths = String::new();
        for letter in text.chars() {
            let glyph = self.face.charmap().map(letter);
            if let Some(outline) = glyph.and_then(|glyph| self.face.outline_glyphs().get(glyph)) {
                _ = outline.draw(
                    DrawSettings::unhinted(Size::new(size), &self.location),
                    &mut pen,
                );
            }
            paths += &pen.take_paths();
            pen.x += self.advance(letter, size);
        }
        format!("<g fill=\"{colour}\">{paths}</g>\n")
    }
}
