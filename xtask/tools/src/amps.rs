//! `cargo xtask amps`.

use stomprack_capture::simulation::AMPS;
use stomprack_capture::{Pair, Settings, signal, train};

/// Small enough to leave most of the pedal to other effects.
const UNITS: usize = 12;
const STEPS: u64 = 16_000;
const SIGNAL_SECONDS: usize = 96;

pub fn run() -> anyhow::Result<()> {
    let (dry, mut settings) = (signal(SIGNAL_SECONDS, 0), Settings::default());
    (settings.units, settings.steps) = (UNITS, STEPS);
    for amp in &AMPS {
        let pair = Pair::new(dry.clone(), amp.play(&dry)).map_err(anyhow::Error::msg)?;
        let best = train(&pair, settings, &mut |_| true);
        best.save(&crate::root().join(format!("pedal/amps/{}.sram", amp.name.to_lowercase())))?;
        println!("{:<8}ESR {:.4}", amp.name, best.esr());
    }
    Ok(())
}
