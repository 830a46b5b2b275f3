//! The manual's picture: the panels, with plain stand-ins for the parts that Rack puts on them.

use stomprack_vcv::model::{Model, Shape};
use stomprack_vcv::panel::{HEIGHT, Panel, Point};
use stomprack_vcv::{Ink, Text, preview};

use crate::art::{Artist, THEMES};

/// Share Tech Mono's em, for each pixel of nanovg's font size.
const EM: f32 = 0.887;

/// What the picture's Pedal holds.
const BOARD: &str = r#"{"version": 1, "settings": {}, "state": "name = 'Slapback'\nslot = [{ effect = 'compressor' }, { effect = 'overdrive' }, { effect = 'cabinet_ir' }, { effect = 'chorus', enabled = false }, { effect = 'delay' }, { effect = 'reverb' }]"}"#;

fn disc(Point { x, y }: Point, radius: f32, colour: &str) -> String {
    format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" fill=\"{colour}\"/>")
}

fn block(x: f32, y: f32, width: f32, height: f32, colour: &str) -> String {
    format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{colour}\"/>")
}

fn parts(model: &'static Model, panel: &Panel) -> String {
    let (values, face) =
        preview(model, (model.slug == "Pedal").then_some(BOARD)).expect("every module builds");
    let mut svg = String::new();
    for band in panel.screen.iter().chain(&panel.strips) {
        svg += &block(0.0, band.top, panel.width, band.height, "#121212");
    }
    for ((param, &centre), value) in model.params.iter().zip(&panel.params).zip(values) {
        let (Point { x, y }, share) = (centre, (value - param.min) / (param.max - param.min));
        svg += &match param.shape {
            Shape::Knob => format!(
                "{}{}<g transform=\"rotate({} {x} {y})\">{}</g>",
                disc(centre, 14.2, "#0c0c0c"),
                disc(centre, 12.0, "#2b2b2b"),
                (share - 0.5) * 299.0,
                block(x - 0.7, y - 14.0, 1.4, 13.0, "#f0f0f0"),
            ),
            Shape::Switch => {
                block(x - 7.0, y - 10.3, 14.0, 20.6, "#0c0c0c")
                    + &block(x - 5.5, y - 9.0 * share, 11.0, 9.0, "#555")
            }
            Shape::Button => disc(centre, 9.0, "#0c0c0c") + &disc(centre, 7.2, "#4a4a4a"),
        };
    }
    for &centre in panel.inputs.iter().chain(&panel.outputs) {
        svg.extend(
            [
                (11.8, "#8c8c8c"),
                (11.0, "#dcdcdc"),
                (8.4, "#333"),
                (7.2, "#c4c4c4"),
                (5.2, "#000"),
            ]
            .map(|(radius, colour)| disc(centre, radius, colour)),
        );
    }
    for Text {
        x,
        y,
        size,
        ink: Ink([red, green, blue]),
        text,
    } in face
    {
        let (size, text) = (size * EM, text.replace('&', "&amp;").replace('<', "&lt;"));
        svg += &format!(
            "<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" fill=\"rgb({red},{green},{blue})\">{text}</text>"
        );
    }
    svg + &block(0.0, 0.0, 0.6, HEIGHT, "#808080")
}

/// Two rows of modules, one in each theme.
pub fn draw(artist: &Artist, models: &'static [Model]) -> String {
    let panels: Vec<_> = models.iter().map(Panel::of).collect();
    let half = panels.iter().map(|panel| panel.width).sum::<f32>() / 2.0;
    let (mut body, mut ends) = (String::new(), [0.0_f32; 2]);
    for (model, panel) in models.iter().zip(&panels) {
        let row = usize::from(ends[0] + panel.width / 2.0 > half || ends[1] > 0.0);
        let (x, y, art) = (
            ends[row],
            row as f32 * HEIGHT,
            artist.draw(model, panel, &THEMES[row]),
        );
        body += &format!(
            "<g transform=\"translate({x} {y})\">{art}{}</g>\n",
            parts(model, panel)
        );
        ends[row] += panel.width;
    }
    let (width, height) = (ends[0].max(ends[1]), 2.0 * HEIGHT);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" xml:space=\"preserve\" \
         font-family=\"Share Tech Mono, monospace\">\n{body}</svg>\n"
    )
}
