//! The EQs, the wah, and the filters and gains around an amp model or a cabinet.

use stomprack_dsp::effects;
use stomprack_dsp::graph::Plan;
use stomprack_dsp::knob::Position;

use crate::measure::{
    SECOND, assert_near, biquad, cookbook, decibels, distance, impulse, response, rms, sine,
};
use crate::rig::{Rig, play, series, stock};

const FLAT: &str = "mixer mix_a=100, mix_b=100";

fn peaking(signal: &[f32], hertz: f64, q: f64, decibels: f64) -> Vec<f32> {
    let ((cos, alpha), a) = (cookbook(hertz, q), 10_f64.powf(decibels / 40.0));
    biquad(
        signal,
        [1.0 + alpha * a, -2.0 * cos, 1.0 - alpha * a],
        [1.0 + alpha / a, -2.0 * cos, 1.0 - alpha / a],
    )
}

/// A low shelf if `side` is 1, and a high shelf if it is −1.
fn shelf(signal: &[f32], side: f64, hertz: f64, q: f64, decibels: f64) -> Vec<f32> {
    let ((cos, alpha), a) = (cookbook(hertz, q), 10_f64.powf(decibels / 40.0));
    let (sum, difference, cos, skirt) = (a + 1.0, a - 1.0, side * cos, 2.0 * a.sqrt() * alpha);
    let above = [
        sum - difference * cos + skirt,
        2.0 * side * (difference - sum * cos),
        sum - difference * cos - skirt,
    ];
    let below = [
        sum + difference * cos + skirt,
        -2.0 * side * (difference + sum * cos),
        sum + difference * cos - skirt,
    ];
    biquad(signal, above.map(|b| a * b), below)
}

fn ring(plan: &Plan) -> Vec<f32> {
    Rig::new(plan).play(&impulse(1.0, 12_000))
}

#[test]
fn the_studio_graphic_eq_is_seven_cookbook_peaks() {
    let effect = [
        "graphic_eq band_100=12, band_200=-12, band_400=6, band_800=-6, band_1600=12, band_3200=-12, band_6400=6",
    ];
    let upper = [
        (200.0, 1.2, -12.0),
        (400.0, 1.4, 6.0),
        (800.0, 1.4, -6.0),
        (1600.0, 1.4, 12.0),
        (3200.0, 1.2, -12.0),
        (6400.0, 1.0, 6.0),
    ];
    let lowest = peaking(&ring(&series(&[FLAT])), 100.0, 1.0, 12.0);
    let expected = upper.iter().fold(lowest, |signal, &(hertz, q, decibels)| {
        peaking(&signal, hertz, q, decibels)
    });
    let output = ring(&series(&effect));
    assert!(distance(&output, &expected) < 1e-4);
    assert_near(response(&output, 100.0), response(&expected, 100.0), 0.01);
}

/// The gains at the seven bands were measured on the stock firmware's code (3e91a1d), with its DC blocker.
#[test]
fn the_stock_graphic_eq_has_the_stock_firmwares_gains() {
    for (knobs, gains) in [
        (
            [64; 7],
            [-0.933, -0.866, -0.689, -0.637, -0.643, -0.632, -0.522],
        ),
        (
            [127, 0, 96, 32, 127, 0, 96],
            [3.035, -6.062, 3.416, -3.116, 7.743, -8.463, 3.925],
        ),
    ] {
        let mut plan = stock(&["graphic_eq"]);
        plan.slots[0].knobs[..7].copy_from_slice(&knobs.map(Position::from_wire));
        let output = ring(&plan);
        for (band, gain) in gains.into_iter().enumerate() {
            assert_near(response(&output, f64::from(100 << band)), gain, 0.01);
        }
    }
}

#[test]
fn the_parametric_eq_is_two_cookbook_peaks_and_two_shelves() {
    let output = ring(&series(&[
        "parametric_eq low=-18, freq_1=40, gain_1=18, q_1=0.3, freq_2=12000, gain_2=-18, q_2=10, high=18",
    ]));
    let expected = peaking(
        &peaking(&ring(&series(&[FLAT])), 40.0, 0.3, 18.0),
        12_000.0,
        10.0,
        -18.0,
    );
    let expected = shelf(
        &shelf(&expected, 1.0, 120.0, 0.707, -18.0),
        -1.0,
        5_000.0,
        0.707,
        18.0,
    );
    for hertz in [20.0, 40.0, 120.0, 1_000.0, 5_000.0, 12_000.0, 20_000.0] {
        assert_near(response(&output, hertz), response(&expected, hertz), 0.01);
    }
}

#[test]
fn the_amp_has_two_gains_a_tone_stack_and_the_models_controls() {
    let mut rig = Rig::new(&series(&[
        "neural_amp input=20, output=-20, bass=12, mid=-12, treble=12, control_1=100",
    ]));
    let expected = shelf(
        &shelf(&ring(&series(&[FLAT])), 1.0, 200.0, 0.7, 12.0),
        -1.0,
        3_000.0,
        0.7,
        12.0,
    );
    let [left, right] = rig.stereo(&impulse(1.0, 12_000), &impulse(0.0, 12_000));
    assert!(left == right && distance(&left, &peaking(&expected, 800.0, 1.0, -12.0)) < 1e-4);
}

#[test]
fn the_cabinets_cuts_are_off_by_default_and_lose_three_decibels_at_their_corners() {
    let gain = |effect, hertz| response(&ring(&series(&[effect])), hertz);
    assert_near(gain("cabinet_ir output=0", 60.0), 0.0, 0.05);
    assert_near(gain("cabinet_ir output=0", 20_000.0), 0.0, 0.05);
    assert_near(gain("cabinet_ir output=0, low_cut=100", 100.0), -3.0, 0.1);
    assert_near(
        gain("cabinet_ir output=0, high_cut=2000", 2_000.0),
        -3.0,
        0.1,
    );
    assert_near(
        gain("cabinet_ir output=20, mix=50", 1_000.0),
        decibels(5.5),
        0.05,
    );
}

#[test]
fn the_drawn_response_is_the_measured_one() {
    for effect in [
        "graphic_eq band_100=9, band_1600=-12",
        "parametric_eq low=6, gain_1=-9, q_1=4, gain_2=12, high=-6",
        "neural_amp input=0, output=0, control_1=50, bass=-7, mid=5, treble=9",
        "cabinet_ir output=0, low_cut=300, high_cut=4000",
    ] {
        let plan = series(&[effect]);
        let (slot, output) = (plan.slots[0], ring(&plan));
        for hertz in [60.0, 100.0, 400.0, 1_600.0, 2_500.0, 9_000.0, 20_000.0] {
            let drawn = effects::response(
                slot.effect.unwrap(),
                &slot.knobs,
                plan.voicing,
                hertz as f32,
            );
            assert_near(drawn.unwrap().into(), response(&output, hertz), 0.05);
        }
    }
}

#[test]
fn the_wahs_peak_follows_its_pedal() {
    for (pedal, hertz) in [(0, 350.0), (50, 877.0), (100, 2_200.0)] {
        let output = ring(&series(&[&format!("wah pedal={pedal}, resonance=100")]));
        let [below, at, above] = [0.9, 1.0, 1.1].map(|ratio| response(&output, ratio * hertz));
        assert!(
            at > 10.0 && at > below + 4.0 && at > above + 4.0,
            "{below} {at} {above}"
        );
    }
}

#[test]
fn only_in_envelope_mode_does_harder_playing_open_the_wah() {
    let opening = |effect| {
        let gain = |level| rms(&play(effect, &sine(1_500.0, level, SECOND / 2))[12_000..]) / level;
        decibels(gain(0.5) / gain(0.001))
    };
    assert_near(opening("wah pedal=0"), 0.0, 0.01);
    assert!(opening("wah pedal=0, mode=envelope") > 15.0);
}
