//! A cable keeps every bit of a sample between the modules that work in samples.

use stomprack_files::audio::{Reader, Writer};
use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_files::performance::offline_pedal;
use stomprack_rack::{Context, start};

use crate::support::rack;

/// Samples that use all of a float's bits, after some that a careless sum would change.
fn input() -> Vec<f32> {
    let tone = (0..9_000).map(|frame| 0.7 * (0.031 * frame as f32).sin());
    [-0.0, 1e-40, 1.0].into_iter().chain(tone).collect()
}

fn bits(samples: &[f32]) -> Vec<u32> {
    samples.iter().map(|sample| sample.to_bits()).collect()
}

/// The left output of a rack that has these modules, besides its Audio In and Audio Out.
fn play(modules: &str, cables: &str) -> Vec<f32> {
    let modules = format!("type = 'audio_in'\ntype = 'audio_out'\n{modules}");
    let (mut engine, handle) = start(&rack(&modules, cables), Context::offline());
    let mut left = input();
    let mut right = input();
    for (left, right) in left.chunks_mut(61).zip(right.chunks_mut(61)) {
        engine.process(left, right, &mut |_, _| {});
    }
    drop(engine);
    handle.finish();
    left
}

/// The left channel of what `render` gives.
fn render(text: &str) -> Vec<f32> {
    let library = Library::new();
    let loaded = patch::from_toml(text, "patch.toml".as_ref(), &library).unwrap();
    let mut left = input();
    offline_pedal(&loaded.patch, &library).process(&mut left, &mut input(), &mut ());
    left
}

#[test]
fn the_input_has_samples_that_volts_would_change() {
    let changed = input()
        .into_iter()
        .filter(|sample| sample * 5.0 / 5.0 != *sample);
    assert!(changed.count() > 500);
}

#[test]
fn two_pedals_in_a_row_give_the_bits_of_a_render() {
    let library = Library::new();
    let preset = patch::open("Singing Lead".as_ref(), &library)
        .unwrap()
        .patch;
    let mut left = input();
    let mut right = input();
    for _ in 0..2 {
        offline_pedal(&preset, &library).process(&mut left, &mut right, &mut ());
    }
    let played = play(
        "id = 'a', type = 'pedal', patch = 'Singing Lead'\nid = 'b', type = 'pedal', patch = 'Singing Lead'",
        "audio_in.left > a.left, a.left > b.left, a.right > b.right, b.left > audio_out.left",
    );
    assert!(bits(&played) == bits(&left));
}

#[test]
fn an_effect_gives_the_bits_of_a_render() {
    for effect in ["overdrive", "chorus", "neural_amp", "cabinet_ir"] {
        let played = play(
            &format!("type = 'effect', effect = '{effect}'"),
            "audio_in.left > effect.left, effect.left > audio_out.left",
        );
        let wanted = render(&format!(
            "voicing = 'studio'\n[[slot]]\neffect = '{effect}'"
        ));
        assert!(bits(&played) == bits(&wanted), "{effect}");
    }
}

#[test]
fn a_file_comes_through_the_player_and_the_recorder_unchanged() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("source.wav");
    let take = folder.path().join("take.wav");
    // The Player's fades flush denormals, and add a zero.
    let mut samples = input();
    samples[..2].fill(0.0);
    let mut writer = Writer::create(&source, 48_000, 1).unwrap();
    writer.write(&samples).unwrap();
    writer.finish().unwrap();
    let modules = format!(
        "type = 'player', file = '{}'\ntype = 'recorder', record = true, file = '{}'",
        source.display(),
        take.display()
    );
    play(&modules, "player.left > recorder.left");

    let mut reader = Reader::open(&take).unwrap().only_channel(2).unwrap();
    let mut recorded = Vec::new();
    while let Some(block) = reader.next_block().unwrap() {
        recorded.extend_from_slice(block);
    }
    assert!(bits(&recorded) == bits(&samples));
}

#[test]
fn volts_count_where_cables_are_summed() {
    let cables = "audio_in.left > audio_out.left, audio_in.right > audio_out.left";
    let wanted = input()
        .into_iter()
        .map(|sample| (sample * 5.0 + sample * 5.0) / 5.0);
    assert!(play("", cables).into_iter().eq(wanted));
}
