//! Opens the editor on a patch or a factory preset, with a chord for an input and no sound card.
//!
//! `cargo run -p stomprack-ui --example editor -- PATCH`

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/it/bench.rs"]
mod bench;

use std::f64::consts::TAU;
use std::time::Duration;

use stomprack_dsp::RATE;
use stomprack_files::library::Library;
use stomprack_files::patch;

const BLOCK: u32 = RATE / 30;

/// An E chord, struck every two seconds.
fn chord(frame: u32) -> f32 {
    let time = f64::from(frame) / f64::from(RATE);
    let string = |hertz: f64| {
        (1..6)
            .map(f64::from)
            .map(move |harmonic| (TAU * hertz * harmonic * time).sin() / harmonic)
    };
    let sum: f64 = [82.4, 123.5, 164.8, 207.7]
        .into_iter()
        .flat_map(string)
        .sum();
    (0.1 * sum * (-time).exp()) as f32
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let library = Library::for_user();
    let patch = match std::env::args_os().nth(1) {
        Some(name) => patch::open(name.as_ref(), &library)?.patch,
        None => Default::default(),
    };
    let bench = bench::Bench::new(&patch, &library);
    let (player, chord): (_, Vec<_>) = (bench.clone(), (0..2 * RATE).map(chord).collect());
    std::thread::spawn(move || {
        for block in chord.chunks(BLOCK as usize).cycle() {
            player.play(block.to_vec());
            std::thread::sleep(Duration::from_secs(1) / 30);
        }
    });
    let window = stomprack_ui::open(Box::new(bench), library, stomprack_ui::settings(), None)?;
    Ok(window.run_until_closed()?)
}
