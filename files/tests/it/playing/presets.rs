//! The factory presets.

use stomprack_files::library::Library;
use stomprack_files::patch::factory_bank;
use stomprack_files::performance::offline_pedal;

/// Many interfaces have their instrument jack on input 2.
#[test]
fn every_preset_is_as_loud_from_either_input() {
    let library = Library::new();
    let low_a = |frame: usize| {
        let time = frame as f32 / 48_000.0;
        let partial = |k: f32| (std::f32::consts::TAU * 55.0 * k * time).sin() / k;
        let partials: f32 = (1..9_u8).map(f32::from).map(partial).sum();
        0.1 * (-4.0 * time).exp() * partials
    };
    for patch in factory_bank().iter().flatten() {
        let [first, second] = [0, 1].map(|input| {
            let mut sides = [vec![0.0; 24_000], vec![0.0; 24_000]];
            sides[input] = (0..24_000).map(low_a).collect();
            let [left, right] = &mut sides;
            offline_pedal(patch, &library).process(left, right, &mut ());
            let energy: f32 = sides.iter().flatten().map(|sample| sample * sample).sum();
            10.0 * energy.log10()
        });
        let name = patch.name;
        assert!(
            (first - second).abs() < 1.0,
            "{name}: {first} and {second} dB"
        );
    }
}
