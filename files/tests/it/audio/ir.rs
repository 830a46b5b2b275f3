//! Impulse responses: rates, lengths, levels and the editor's curve.

use std::f64::consts::TAU;
use std::fs;

use assert_no_alloc::{assert_no_alloc, violation_count};
use stomprack_dsp::Engine;
use stomprack_dsp::convolver::{Convolver, FACTORY, Ir, MAX_TAPS};
use stomprack_files::Result;
use stomprack_files::ir::{self, Loaded};

use super::{gain_at, noise, write};

fn load(taps: &[f32], rate: u32) -> Result<Loaded> {
    let folder = tempfile::Builder::new()
        .prefix("Heß é 音")
        .tempdir()
        .unwrap();
    let path = folder.path().join("cab.wav");
    write(&path, rate, 1, taps);
    ir::load(&path)
}

fn factory() -> impl Iterator<Item = (&'static str, Ir)> {
    FACTORY
        .iter()
        .map(|cabinet| (cabinet.name, Ir::from_bytes(cabinet.bytes).unwrap()))
}

fn peak_place(taps: &[f32]) -> usize {
    (0..taps.len())
        .max_by(|a, b| taps[*a].abs().total_cmp(&taps[*b].abs()))
        .unwrap()
}

#[test]
fn a_file_at_any_rate_keeps_its_gain_at_each_frequency() {
    // Starting at full level on the first tap is the hardest case for a resampler.
    let taps = [1.0, 0.5, -0.2, 0.1];
    for rate in [22_050, 44_100, 48_000, 88_200, 96_000, 192_000] {
        let ir = load(&taps, rate).unwrap().ir;
        let top = (0.42 * f64::from(rate)).min(18_000.0);
        for hertz in (1..=90).map(|step| top * f64::from(step) / 90.0) {
            let error = gain_at(ir.taps(), hertz, 48_000) - gain_at(&taps, hertz, rate);
            assert!(error.abs() < 0.25, "{error} dB at {hertz} of {rate} Hz");
        }
    }
}

#[test]
fn a_cabinet_at_another_rate_is_late_by_under_half_a_millisecond() {
    for (name, cabinet) in factory() {
        let ir = load(cabinet.taps(), 44_100).unwrap().ir;
        let late = peak_place(ir.taps()) as f64 / 48.0 - peak_place(cabinet.taps()) as f64 / 44.1;
        assert!(late < 0.5, "{name}: {late} ms");
    }
}

#[test]
fn over_10_s_is_cut_with_a_warning_and_a_song_is_refused() {
    let loaded = load(&noise(MAX_TAPS + 24_000), 48_000).unwrap();
    assert_eq!(loaded.ir.taps().len(), MAX_TAPS);
    assert!(loaded.warnings[0].cause().starts_with("is 10.5 s long"));
    let error = load(&noise(31 * 8_000), 8_000).unwrap_err();
    assert!(error.cause().contains("over 30 s"));
}

#[test]
fn padding_at_the_end_costs_nothing() {
    let mut taps = vec![0.0; 48_000];
    taps[1] = 0.5;
    assert_eq!(load(&taps, 48_000).unwrap().ir.taps(), [0.0, 0.5]);
}

#[test]
fn what_is_no_response_is_refused_with_the_cause() {
    for (taps, rate, cause) in [
        (&[][..], 48_000, "no sound"),
        (&[0.0; 9], 48_000, "no sound"),
        (&[1.0, f32::NAN], 44_100, "tap 1 is not a number"),
        (&[1.0], 5, "5 Hz is outside"),
    ] {
        let error = load(taps, rate).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn the_stored_form_loads_as_a_file_unless_it_is_cut_short() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, FACTORY[0].bytes).unwrap();
    assert_eq!(
        ir::load(file.path()).unwrap().ir.to_bytes(),
        FACTORY[0].bytes
    );
    fs::write(&file, &FACTORY[0].bytes[..100]).unwrap();
    assert!(
        ir::load(file.path())
            .unwrap_err()
            .cause()
            .contains("cut short")
    );
}

#[test]
fn the_curve_of_a_two_tap_average_is_a_cosine() {
    let ir = Ir::new(vec![4.0, 4.0]).unwrap();
    let curve = ir::response(&ir, 100);
    assert_eq!(
        (curve.len(), curve[0].0, curve[99].0),
        (100, 20.0, 20_000.0)
    );
    for (hertz, decibels) in curve {
        let gain = 8.0 * ir.levelling_gain() * (TAU as f32 * hertz / 96_000.0).cos();
        assert!((decibels - 20.0 * gain.log10()).abs() < 0.05, "{hertz} Hz");
    }
}

#[test]
fn an_open_chord_is_within_3_db_of_itself_through_every_factory_cabinet() {
    // E major as sawtooth waves, up to 5 kHz.
    let partials = [82.4, 123.5, 164.8, 207.7, 246.9, 329.6]
        .into_iter()
        .flat_map(|string: f64| {
            (1..=(5_000.0 / string) as u32)
                .map(move |n| (string * f64::from(n), 1.0 / f64::from(n * n)))
        });
    let dry: f64 = partials.clone().map(|(_, power)| power).sum();
    for (name, ir) in factory() {
        let through = |(hertz, power)| power * 10f64.powf(gain_at(ir.taps(), hertz, 48_000) / 10.0);
        let wet =
            partials.clone().map(through).sum::<f64>() * f64::from(ir.levelling_gain()).powi(2);
        let change = 10.0 * (wet / dry).log10();
        assert!(change.abs() < 3.0, "{name}: {change} dB");
    }
}

#[test]
fn playing_allocates_nothing() {
    let (mut convolver, mut samples) = (Convolver::new(&noise(40_000), 1.0), noise(70_000));
    assert_no_alloc(|| {
        samples
            .chunks_mut(63)
            .for_each(|block| convolver.process(block))
    });
    assert_eq!(violation_count(), 0);
}
