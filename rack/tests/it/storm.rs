//! A seeded storm of edits, commands, damaged SysEx and NaNs. `STORM_SECONDS` makes it longer.

use stomprack_dsp::effects;
use stomprack_pedal::Patch;
use stomprack_rack::modules::{self, PedalView};
use stomprack_rack::{Cable, Edit, Jack, ModuleSpec, Rack};
use stomprack_sysex::pedal::{Message, Sender};

use crate::support::{Rig, SECOND};

/// The modules that the storm leaves in place.
const KEPT: usize = 4;

struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn byte(&mut self, limit: usize) -> u8 {
        self.below(limit) as u8
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len().max(1)))
    }

    /// Anything but a change to what the kept pedal hears.
    fn edit(&mut self, rack: &Rack) -> Option<Edit> {
        let (source, target) = (
            self.pick(rack.modules())?,
            self.pick(&rack.modules()[KEPT - 1..])?,
        );
        let module = target.id().to_owned();
        Some(match self.below(16) {
            0 | 1 if rack.modules().len() < 20 => {
                // A recorder would fill the folder.
                let kind = self
                    .pick(modules::ALL)
                    .filter(|kind| kind.key != "recorder")?;
                Edit::Add(ModuleSpec::new(&rack.free_id(kind.key), kind.key).unwrap())
            }
            2 if module != "audio_out" => Edit::Remove(module),
            3 => Edit::Disconnect(self.pick(&rack.cables()[KEPT - 1..])?.clone()),
            4 => Edit::Set {
                module,
                setting: "effect".into(),
                text: self.pick(effects::ALL)?.key.into(),
            },
            5..9 => {
                let knob = *self.pick(&target.layout().knobs)?;
                Edit::Turn {
                    module,
                    knob: knob.key.into(),
                    value: knob.value(self.below(5) as f32 / 4.0),
                }
            }
            _ => Edit::Connect(Cable {
                from: Jack::new(source.id(), self.pick(&source.layout().outputs)?.key),
                to: Jack::new(target.id(), self.pick(&target.layout().inputs)?.key),
            }),
        })
    }

    fn command(&mut self) -> Message<'static> {
        let slot = self.byte(4);
        match self.below(16) {
            0 => Message::SetType {
                slot,
                effect: self.pick(effects::ALL).unwrap().id,
            },
            1 => Message::SetEnabled {
                slot,
                enabled: (self.below(3) > 0).into(),
            },
            2 => Message::SetMix {
                slot,
                dry: self.byte(128),
                wet: self.byte(128),
            },
            3 => Message::SetRouting {
                slot,
                left: self.byte(4),
                right: 127,
            },
            // The first knob of an amp or a cabinet loads from the library.
            _ => Message::SetParam {
                slot,
                id: self.byte(4),
                value: self.byte(128),
            },
        }
    }
}

#[test]
fn a_storm_leaves_every_sample_finite_and_the_pedal_as_its_commands_say() {
    let seconds = std::env::var("STORM_SECONDS").map_or(8, |text| text.parse().unwrap());
    let modules = "type = 'audio_in'\ntype = 'midi_in'\ntype = 'pedal'\ntype = 'audio_out'";
    let mut rig = Rig::new(
        modules,
        "audio_in.left > pedal.left, midi_in.vmidi > pedal.vmidi, pedal.left > audio_out.left",
    );
    let (mut dice, mut model, mut edits, mut loudest) = (Dice(6), Patch::default(), 0, 0.0_f32);
    let presets = stomprack_files::patch::factory(&Default::default());
    while rig.handle.frames() < (seconds * SECOND) as u64 {
        if let Some(edit) = dice.edit(rig.document.rack()) {
            edits += usize::from(rig.document.edit([edit]).is_ok());
            rig.handle.sync(rig.document.rack());
        }
        let command = dice.command();
        let bytes = command
            .encode_into(Sender::EDITOR, &mut [0; 16])
            .unwrap()
            .to_vec();
        match dice.below(100) {
            0 => {
                let number = dice.below(presets.len());
                model = presets[number].patch;
                rig.send(&[0xC0, number as u8]);
            }
            1..10 => _ = rig.send(&[&bytes[..bytes.len() - 2], &[0xF7]].concat()),
            _ => _ = (model.apply(&command), rig.send(&bytes)),
        }
        let odd = [f32::NAN, f32::INFINITY, f32::MAX, 1e-40];
        let input: Vec<_> = (0..dice.below(600))
            .map(|_| {
                odd.get(dice.below(2000))
                    .copied()
                    .unwrap_or(dice.below(200) as f32 / 200.0 - 0.5)
            })
            .collect();
        rig.block = 1 + dice.below(300);
        rig.feed(&input);
        for volts in rig.left.drain(..).chain(rig.right.drain(..)) {
            assert!(volts.is_finite());
            loudest = loudest.max(volts);
        }
        rig.sent.clear();
        rig.notices.clear();
    }
    assert!(edits > 30 * seconds && loudest > 1.0, "{edits} edits");
    let played = rig
        .play(4096)
        .handle
        .companion::<PedalView>("pedal")
        .unwrap()
        .current()
        .patch;
    for (played, model) in played.slots.iter().zip(&model.slots) {
        // The pedal holds a choice from the library to its length, which the model cannot know.
        let facts = |slot: &stomprack_pedal::Slot| {
            let knobs = slot.knobs()[usize::from(slot.asset_kind().is_some())..].to_vec();
            (
                slot.effect(),
                slot.enabled,
                slot.sources,
                slot.dry,
                slot.wet,
                knobs,
            )
        };
        assert_eq!(facts(played), facts(model));
    }
}
