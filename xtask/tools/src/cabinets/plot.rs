//! The cabinets' responses as a grid of small charts.

use stomprack_dsp::convolver::Ir;
use stomprack_files::ir::response;

const COLUMNS: usize = 3;
/// The room for one chart with its labels, and the size and corner of its frame within that.
const CELL: (usize, usize) = (300, 190);
const FRAME: (f32, f32) = (250.0, 136.0);
const CORNER: (usize, usize) = (42, 28);
const TOP_DB: f32 = 12.0;
const BOTTOM_DB: f32 = -36.0;

/// One chart for each named response.
pub fn svg(responses: &[(&str, Ir)]) -> String {
    let (width, height) = (COLUMNS * CELL.0, responses.len().div_ceil(COLUMNS) * CELL.1);
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="10">"#
        ),
        format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
    ];
    for (index, (name, ir)) in responses.iter().enumerate() {
        let left = index % COLUMNS * CELL.0 + CORNER.0;
        let top = index / COLUMNS * CELL.1 + CORNER.1;
        lines.push(format!(r#"<g transform="translate({left} {top})">"#));
        lines.push(format!(
            r#"<text y="-8" font-size="13" font-weight="bold">{name}</text>"#
        ));
        lines.extend(grid());
        lines.push(curve(ir));
        lines.push("</g>".into());
    }
    lines.join("\n") + "\n</svg>\n"
}

fn x(hertz: f32) -> f32 {
    FRAME.0 * (hertz / 20.0).log10() / 3.0
}

fn y(decibels: f32) -> f32 {
    FRAME.1 * (TOP_DB - decibels) / (TOP_DB - BOTTOM_DB)
}

fn grid() -> impl Iterator<Item = String> {
    let (width, height) = FRAME;
    let labels = [
        (30.0, "30"),
        (100.0, "100"),
        (300.0, "300"),
        (1e3, "1k"),
        (3e3, "3k"),
        (1e4, "10 kHz"),
    ];
    let upright = labels.map(|(hertz, label)| {
        let (x, below) = (x(hertz), height + 13.0);
        format!(r#"<path d="M{x:.0} 0V{height}" stroke="gainsboro"/><text x="{x:.0}" y="{below}" text-anchor="middle">{label}</text>"#)
    });
    let level = [TOP_DB, 0.0, -12.0, -24.0, BOTTOM_DB].map(|decibels| {
        let (y, unit) = (y(decibels), if decibels == 0.0 { " dB" } else { "" });
        format!(r#"<path d="M0 {y:.0}H{width}" stroke="gainsboro"/><text x="-5" y="{y:.0}" dy="3" text-anchor="end">{decibels}{unit}</text>"#)
    });
    upright.into_iter().chain(level)
}

/// An inner `svg` clips what falls below the frame.
fn curve(ir: &Ir) -> String {
    let (width, height) = FRAME;
    let point = |(hertz, decibels)| format!("{:.1},{:.1}", x(hertz), y(decibels));
    let points: Vec<_> = response(ir, 251).into_iter().map(point).collect();
    format!(
        r#"<svg width="{width}" height="{height}"><polyline fill="none" stroke="firebrick" stroke-width="1.5" stroke-linejoin="round" points="{}"/></svg>"#,
        points.join(" ")
    )
}
