//! The gear beside its model, as waveforms and spectra.

use stomprack_files::fft::Fft;

use crate::{Capture, Pair, RATE, power};

const SIZE: (f32, f32) = (820.0, 220.0);
const WINDOW: usize = 960;
const SPECTRUM: usize = 4_096;
const RANGE_DB: f32 = 80.0;
const CURVES: [(&str, &str); 3] = [
    ("gear", "black"),
    ("model", "darkorange"),
    ("difference", "steelblue"),
];

/// An SVG of the audio that was not trained on: its loudest 20 ms, and its mean spectrum.
pub fn plot(capture: &Capture, pair: &Pair) -> String {
    let (wanted, given) = capture.held_out(pair);
    let difference: Vec<_> = wanted.iter().zip(&given).map(|(a, b)| b - a).collect();
    let signals = [wanted, &given, &difference];

    let windows = wanted.chunks_exact(WINDOW).map(power).enumerate();
    let start = WINDOW
        * windows
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |loudest| loudest.0);
    let peak = wanted[start..][..WINDOW]
        .iter()
        .fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    let waves = signals.map(|samples| {
        let point = |(frame, sample): (usize, &f32)| {
            (frame as f32 / WINDOW as f32, 0.5 + 0.45 * sample / peak)
        };
        samples[start..][..WINDOW]
            .iter()
            .enumerate()
            .map(point)
            .collect()
    });
    let times = [0, 5, 10, 15].map(|ms| (ms as f32 / 20.0, format!("{ms} ms")));
    let levels =
        [-1.0, 0.0, 1.0].map(|side: f32| (0.5 + 0.45 * side, format!("{:.2}", side * peak)));

    let spectra = signals.map(spectrum);
    let top = spectra[0]
        .iter()
        .fold(f32::MIN, |top, point| top.max(point.1))
        + 5.0;
    let spectra = spectra.map(|points| {
        points
            .iter()
            .map(|(hertz, decibels)| (across(*hertz), 1.0 + (decibels - top) / RANGE_DB))
            .collect()
    });
    let pitches =
        [100, 300, 1_000, 3_000, 10_000].map(|hertz| (across(hertz as f32), format!("{hertz} Hz")));
    let depths = [0, -20, -40, -60].map(|decibels| {
        (
            1.0 + (decibels - 5) as f32 / RANGE_DB,
            format!("{decibels} dB"),
        )
    });

    let key =
        CURVES.map(|(name, colour)| format!(r#"<tspan dx="16" fill="{colour}">— {name}</tspan>"#));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 900 570\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"900\" height=\"570\" fill=\"white\"/>\n\
         <text x=\"60\" y=\"26\" font-size=\"15\">ESR {:.4} on audio that was not trained on{}</text>\n{}{}</svg>\n",
        capture.esr(),
        key.concat(),
        chart(44, &waves, &times, &levels),
        chart(310, &spectra, &pitches, &depths),
    )
}

fn across(hertz: f32) -> f32 {
    (hertz / 40.0).ln() / 500_f32.ln()
}

/// Hertz and dB, in bands of at least a twelfth of an octave.
fn spectrum(samples: &[f32]) -> Vec<(f32, f32)> {
    let transform = Fft::new(SPECTRUM);
    let mut powers = vec![0.0; SPECTRUM / 2];
    for chunk in samples.chunks_exact(SPECTRUM) {
        let hann = |(index, sample): (usize, &f32)| {
            sample
                * (std::f32::consts::PI * index as f32 / SPECTRUM as f32)
                    .sin()
                    .powi(2)
        };
        let bins = transform.spectrum(chunk.iter().enumerate().map(hann).collect());
        for (sum, bin) in powers.iter_mut().zip(&bins) {
            *sum += bin.norm_sqr();
        }
    }
    let starts = std::iter::successors(Some(3_usize), |bin| Some(bin + 1 + bin / 17));
    let band = |start: usize| {
        let band = powers.get(start..=start + start / 17)?;
        let mean = band.iter().sum::<f32>() / band.len() as f32;
        Some((
            (start + start / 34) as f32 * RATE as f32 / SPECTRUM as f32,
            10.0 * mean.max(1e-30).log10(),
        ))
    };
    starts.map_while(band).collect()
}

/// Points and marks run from 0 to 1, rightward and upward.
fn chart(
    top: u32,
    curves: &[Vec<(f32, f32)>; 3],
    upright: &[(f32, String)],
    level: &[(f32, String)],
) -> String {
    let (width, height) = SIZE;
    let mut svg = format!("<g transform=\"translate(60 {top})\">\n");
    for (x, label) in upright.iter().map(|(x, label)| (x * width, label)) {
        let y = height + 16.0;
        svg += &format!(
            "<path d=\"M{x:.0} 0V{height}\" stroke=\"gainsboro\"/><text x=\"{x:.0}\" y=\"{y}\" text-anchor=\"middle\">{label}</text>\n"
        );
    }
    for (y, label) in level.iter().map(|(y, label)| ((1.0 - y) * height, label)) {
        svg += &format!(
            "<path d=\"M0 {y:.0}H{width}\" stroke=\"gainsboro\"/><text x=\"-6\" y=\"{y:.0}\" dy=\"4\" text-anchor=\"end\">{label}</text>\n"
        );
    }
    for (points, (_, colour)) in curves.iter().zip(CURVES) {
        let point = |(x, y): &(f32, f32)| {
            format!(
                "{:.1},{:.1} ",
                x.clamp(0.0, 1.0) * width,
                (1.0 - y.clamp(0.0, 1.0)) * height
            )
        };
        let points: String = points.iter().map(point).collect();
        svg += &format!(
            "<polyline fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.2\" points=\"{points}\"/>\n"
        );
    }
    svg + "</g>\n"
}
