//! A long run under a seeded storm. `STOMPRACK_STORM_SECONDS` and `STOMPRACK_STORM_SEED` vary it.

use stomprack_dsp::effects;
use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_pedal::{Message, Patch};
use stomprack_plugin::State;
use stomprack_sysex::pedal::{Q16, Sender};
use vmidi::{Mode, Word};

use crate::host::{Host, Sent, Take};
use crate::support::*;

const RATE: usize = 44_100;
/// The storm comes in gusts of this many frames.
const GUST: usize = RATE / 4;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

/// The heap in use, in bytes. Delay memory is reserved at the start, so it counts from then.
#[expect(unsafe_code, reason = "it asks the C library")]
fn heap() -> usize {
    unsafe extern "C" {
        safe fn mallinfo2() -> Heap;
    }
    #[repr(C)]
    struct Heap([usize; 10]);
    let Heap([_, _, _, _, mapped, _, _, used, ..]) = mallinfo2();
    mapped + used
}

fn any_command(random: &mut Random) -> Message<'static> {
    let mut byte = |bound| random.below(bound) as u8;
    let (slot, id, value) = (byte(13), byte(8), byte(128));
    match byte(12) {
        0 | 1 => Message::SetType {
            slot,
            effect: effects::ALL[usize::from(value) % effects::ALL.len()].id,
        },
        2 => Message::SetEnabled {
            slot,
            enabled: (value > 40).into(),
        },
        3 => Message::SetRouting {
            slot,
            left: byte(12),
            right: 127,
        },
        4 => Message::SetMix {
            slot,
            dry: byte(128),
            wet: value,
        },
        5 => Message::SetInputGain {
            decibels: Q16::from_f64(f64::from(value) / 4.0),
        },
        6 => Message::SelectSnapshot { snapshot: byte(4) },
        7 => Message::SetParamFine {
            slot,
            id,
            value: u16::from(value) * 127,
        },
        _ => Message::SetParam { slot, id, value },
    }
}

/// What the plugin should hold: a patch that is edited with no sound and no timing.
struct Model {
    patch: Patch,
    library: Library,
    presets: Vec<Patch>,
}

impl Model {
    fn resolve(&mut self) {
        let catalogue = self.library.catalogue();
        self.patch
            .slots
            .iter_mut()
            .for_each(|slot| slot.resolve(&catalogue));
    }
}

fn gust(random: &mut Random, model: &mut Model) -> Take {
    let mut take = Take::of(noise(GUST, random.0));
    take.words = vec![0.0; GUST];
    for frame in (100..GUST - 200).step_by(200) {
        take.audio[random.below(2)][frame + 50] =
            [f32::NAN, f32::INFINITY, 1e-40, 0.0][random.below(4)];
        let message = any_command(random);
        let mut bytes = sysex(Sender::EDITOR, &message);
        match random.below(40) {
            0 => {
                let number = random.below(model.presets.len());
                (model.patch, bytes) = (model.presets[number], vec![0xC0, number as u8]);
            }
            1 | 2 => _ = bytes.drain(5.min(bytes.len() - 2)..bytes.len() - 1),
            3 | 4 => bytes[4] |= 0x80,
            _ => _ = model.patch.apply(&message),
        }
        model.resolve();
        match vmidi::Message::parse(&bytes).filter(|_| random.below(2) == 0) {
            Some(message) => {
                let words = Word::split(message).map(|word| word.to_sample(Mode::Scaled));
                take.words[frame..]
                    .iter_mut()
                    .zip(words)
                    .for_each(|(room, word)| *room = word);
                take.words[frame + 60] = f32::NAN;
            }
            None => take.events.push((frame, Sent::Midi(bytes))),
        }
    }
    take
}

#[test]
fn a_storm_leaves_finite_sound_the_right_state_and_no_more_memory() {
    let gusts = setting("STOMPRACK_STORM_SECONDS", 10) as usize * RATE / GUST;
    let mut random = Random(setting("STOMPRACK_STORM_SEED", 1));
    let (first, library) = board();
    let presets = patch::factory(&library)
        .iter()
        .map(|preset| preset.patch)
        .collect();
    let mut host = Host::playing(&first, RATE as u32);
    let mut model = Model {
        patch: *first.patch(),
        library,
        presets,
    };
    let (mut heap_at_first, mut loudest) = (0, 0.0_f32);
    for index in 0..gusts {
        if random.below(8) == 0 {
            let folder = amp_folder(random.below(6) as u64, 48_000);
            let loaded = patch::from_toml(AMP, &folder.path().join("it.toml"), &model.library);
            model.patch = loaded.unwrap().patch;
            model.resolve();
            assert!(host.load(&State::playing(&model.patch, &model.library).to_bytes()));
        }
        host.blocks = (0..5).map(|_| 1 + random.below(1_024)).collect();
        let heard = host.play(&gust(&mut random, &mut model));
        assert!(
            heard
                .audio
                .iter()
                .flatten()
                .all(|sample| sample.is_finite())
        );
        assert_eq!(host.state().patch(), &model.patch, "after gust {index}");
        loudest = loudest.max(peak(&heard.audio[0]));
        heap_at_first = if index == 20 { heap() } else { heap_at_first };
    }
    assert!(loudest > 0.01);
    // Other tests share the heap, so this holds only for a long run, which is made alone.
    if gusts > 100 {
        let growth = heap().saturating_sub(heap_at_first);
        println!("the heap grew by {growth} bytes");
        assert!(growth < 4 << 20);
    }
}
