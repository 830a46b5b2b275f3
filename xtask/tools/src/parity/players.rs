//! The two sides: the firmware, booted from a flash that holds the case, and the desktop's pedal.

use std::f32::consts::TAU;

use anyhow::{Result, ensure};
use stomprack_dsp::graph::Memory;
use stomprack_dsp::{AssetKind, RATE};
use stomprack_emulator::{Machine, Recording};
use stomprack_files::library::Library;
use stomprack_firmware::BLOCK;
use stomprack_firmware::store::{State, Store};
use stomprack_pedal::{Config, Pedal};
use stomprack_simd::Width;

use super::cases::{self, Case};

/// What all cases share.
pub struct Rig {
    pub library: Library,
    /// It holds the library's uploads.
    flash: Vec<u8>,
}

impl Rig {
    pub fn new() -> Result<Self> {
        let (library, mut flash) = (cases::library()?, stomprack_emulator::blank_flash());
        let (catalogue, (mut store, _)) = (library.catalogue(), Store::open(&mut flash)?);
        let entries = [AssetKind::Model, AssetKind::Ir].map(|kind| catalogue.entries(kind));
        for entry in entries.into_iter().flatten().filter(|it| !it.factory) {
            let stored = library.stored(entry.kind, entry.checksum);
            store.save_asset(entry.kind, entry.name, &stored.unwrap_or_default(), None)?;
        }
        Ok(Self { library, flash })
    }

    pub fn on_board(&self, case: &Case) -> Result<Recording> {
        stomprack_emulator::record(
            case.machine,
            &self.flash_for(case)?,
            &guitar(case.blocks * BLOCK),
            &case.cues,
        )
    }

    pub fn profile(&self, case: &Case) -> Result<Vec<Vec<u32>>> {
        ensure!(
            case.machine == Machine::Usual,
            "a case with a looper cannot be profiled"
        );
        stomprack_emulator::profile(
            &self.flash_for(case)?,
            &guitar(case.blocks * BLOCK),
            &case.cues,
        )
    }

    fn flash_for(&self, case: &Case) -> Result<Vec<u8>> {
        let mut flash = self.flash.clone();
        let (mut store, _) = Store::open(&mut flash)?;
        for (number, preset) in (0..).zip(&case.presets) {
            store.save_preset(number, Some(preset))?;
        }
        store.save_state(&State {
            patch: case.patch,
            preset: None,
            bypassed: false,
        })?;
        Ok(flash)
    }

    /// Plays in blocks of `block` frames, cut where a message is due, as a plugin does.
    pub fn on_desktop(&self, case: &Case, width: Width, block: usize) -> Vec<[f32; 2]> {
        let loader = self.library.with_width(width).inline_loader();
        let mut config = Config::new(case.role, Memory::on_heap(), loader);
        (config.catalogue, config.width) = (self.library.catalogue(), width);
        let mut pedal = Pedal::new(config);
        for (room, preset) in pedal.presets_mut().iter_mut().zip(&case.presets) {
            *room = Some(*preset);
        }
        pedal.load(&case.patch, &mut ()).expect("the cases fit");

        let input = guitar(case.blocks * BLOCK).into_iter();
        let (mut left, mut right): (Vec<_>, Vec<_>) = input.map(|it| (it[0], it[1])).unzip();
        let cues = case.cues.iter();
        let stops = cues.map(|cue| (cue.block * BLOCK, vmidi::Message::parse(&cue.bytes)));
        let mut start = 0;
        for (end, message) in stops.chain([(left.len(), None)]) {
            let (left, right) = (&mut left[start..end], &mut right[start..end]);
            for (left, right) in left.chunks_mut(block).zip(right.chunks_mut(block)) {
                pedal.process(left, right, &mut ());
            }
            if let Some(message) = message {
                pedal.receive(message, &mut ());
            }
            start = end;
        }
        left.into_iter().zip(right).map(Into::into).collect()
    }
}

/// Plucked notes from a whisper to beyond full scale, with a gap of true silence in each round.
/// The two sides differ, but by too little for the board to take the right one as unplugged.
pub fn guitar(frames: usize) -> Vec<[f32; 2]> {
    const NOTE_FRAMES: usize = 3_100;
    const NOTES: [(f32, f32); 7] = [
        (110.0, 0.3),
        (329.6, 0.02),
        (82.4, 1.2),
        (0.0, 0.0),
        (987.8, 0.2),
        (196.0, 0.5),
        (146.8, 1e-5),
    ];
    let mut noise = fastrand::Rng::with_seed(1);
    let frame = |frame: usize| {
        let (hertz, level) = NOTES[frame / NOTE_FRAMES % NOTES.len()];
        let seconds = (frame % NOTE_FRAMES) as f32 / RATE as f32;
        [(1.0, 0.0), (0.7, 1.0)].map(|(gain, phase)| {
            let partial = |number: f32| {
                (TAU * hertz * number * seconds + phase).sin() * (-9.0 * number * seconds).exp()
                    / number
            };
            let pick = (noise.f32() - 0.5) * (-200.0 * seconds).exp();
            level * gain * ([1.0, 2.0, 3.0, 5.0].map(partial).iter().sum::<f32>() + pick)
        })
    };
    (0..frames).map(frame).collect()
}
