//! What is played. New effects, factory models, cabinets and presets join by themselves.

use anyhow::Result;
use fastrand::Rng;
use stomprack_dsp::convolver::{Ir, PEDAL_TAPS};
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetKind, EffectInfo, Voicing, effects};
use stomprack_emulator::{Cue, Machine};
use stomprack_files::library::Library;
use stomprack_neural::{Shape, random};
use stomprack_pedal::{AssetRef, Catalogue, Entry, Message, Name, Patch, Role, Slot};
use stomprack_sysex::pedal::{Bundle, BundleWriter, MAX_MESSAGE_BYTES, Sender, Switch};

/// The blocks after a command within which knobs glide and slots fade.
pub const SETTLING: usize = 100;

const GRU: &str = "GRU 9";
const A2_LITE: &str = "A2-Lite";
const CABINET: &str = "2,048 taps";
const AMP_EFFECT: u8 = 21;
const CABINET_EFFECT: u8 = 22;

/// A full pedalboard in series, as each slot's effect and its knobs on the wire.
const TWELVE_SLOTS: [(u8, &[u8]); 12] = [
    (17, &[60, 2, 23, 23, 0]),
    (15, &[64, 20, 13, 12, 10]),
    (10, &[80, 64]),
    (AMP_EFFECT, &[1, 64, 64, 80, 50, 80]),
    (CABINET_EFFECT, &[4, 127, 40, 10, 30]),
    (18, &[70, 64, 50, 70, 80, 64, 50]),
    (20, &[20, 80, 40, 64, 64]),
    (19, &[38, 89, 80, 64, 40]),
    (16, &[38, 51, 0, 51, 50]),
    (23, &[30, 50, 0, 0]),
    (1, &[62, 0, 0, 53, 40]),
    (14, &[38, 85, 48, 13, 89]),
];

pub struct Case {
    pub name: String,
    pub patch: Patch,
    pub presets: Vec<Patch>,
    /// At least four blocks apart and within two seconds, so that no saving delays one on the board.
    pub cues: Vec<Cue>,
    /// Whether the cues only turn knobs, so that the patch's estimate holds throughout.
    pub keeps_its_effects: bool,
    pub blocks: usize,
    /// The most instructions a frame, on average.
    pub budget: Option<u32>,
    /// The desktop's. It is the firmware's if a cue may be refused.
    pub role: Role,
    pub machine: Machine,
}

impl Case {
    pub fn new(name: impl ToString, patch: Patch) -> Self {
        Self {
            name: name.to_string(),
            patch,
            presets: Vec::new(),
            cues: Vec::new(),
            keeps_its_effects: false,
            blocks: 700,
            budget: None,
            role: Role::Plugin,
            machine: match patch.slots.iter().filter_map(Slot::info).any(is_hungry) {
                true => Machine::Roomy,
                false => Machine::Usual,
            },
        }
    }

    fn within(self, budget: u32) -> Self {
        let budget = Some(budget);
        Self { budget, ..self }
    }

    pub fn cue(&mut self, block: usize, message: &Message<'_>) {
        let mut room = [0; MAX_MESSAGE_BYTES];
        let bytes = message.encode_into(Sender::EDITOR, &mut room);
        let bytes = bytes.expect("every command fits").to_vec();
        self.cues.push(Cue { block, bytes });
    }

    pub fn cue_patch(&mut self, block: usize, patch: &Patch) {
        let mut room = [0; Bundle::MAX_BYTES];
        let bundle = patch.to_bundle(&mut room).expect("every patch fits");
        self.cue(block, &Message::LoadFullPatch { bundle });
    }
}

/// Whether it needs more memory than QEMU's Cortex-M7 can be counted on to have left.
pub fn is_hungry(info: &EffectInfo) -> bool {
    info.memory > 1 << 20
}

/// The factory's content, and one of each kind that the pedal can be sent.
pub fn library() -> Result<Library> {
    let library = Library::new();
    add_uploads(&library)?;
    Ok(library)
}

pub fn add_uploads(library: &Library) -> Result<()> {
    for (name, shape) in [
        (GRU, Shape::Gru),
        ("LSTM 2x8", Shape::Lstm),
        (A2_LITE, Shape::A2Lite),
        ("A2, at the pedal's size", Shape::A2),
        ("A1 nano", Shape::Nano),
    ] {
        library.add_stored(AssetKind::Model, name, &random(shape, 1).to_bytes())?;
    }
    let mut noise = Rng::with_seed(2);
    for (name, taps) in [
        ("100 taps", 100),
        ("512 taps", 512),
        (CABINET, PEDAL_TAPS),
        ("6,000 taps, at the pedal's size", 6_000),
    ] {
        let tap = |index| (noise.f32() - 0.5) * (-4.0 * index as f32 / taps as f32).exp();
        let ir = Ir::new((0..taps).map(tap).collect())?;
        library.add_stored(AssetKind::Ir, name, &ir.to_bytes())?;
    }
    Ok(())
}

pub fn all(library: &Library) -> Vec<Case> {
    let catalogue = &library.catalogue();
    let mut cases = vec![Case::new("no effect", Patch::default())];
    for info in effects::ALL {
        cases.extend([Voicing::Stock, Voicing::Studio].map(|voicing| effect(info, voicing)));
    }
    let entries = [AssetKind::Model, AssetKind::Ir].map(|kind| catalogue.entries(kind));
    let assets = entries.into_iter().flatten().map(asset);
    let presets = stomprack_files::patch::factory(library).into_iter();
    let presets = presets.map(|it| Case::new(format!("preset {}", it.patch.name), it.patch));
    cases.extend(
        assets
            .chain(presets)
            .filter(|it| it.patch.fit(catalogue).is_ok()),
    );

    let (stock, studio) = (twelve_slots(Voicing::Stock), twelve_slots(Voicing::Studio));
    let amp = || (AMP_EFFECT, Some(A2_LITE));
    let with_cabinet = series(&[amp(), (CABINET_EFFECT, Some(CABINET))]);
    cases.extend([
        Case::new("twelve slots, stock", stock).within(5_000),
        Case::new("twelve slots, studio", studio).within(6_000),
        Case::new("A2-Lite alone", series(&[amp()])).within(4_500),
        Case::new("A2-Lite with a cabinet", with_cabinet),
        changes([studio, with_cabinet, stock]),
    ]);
    cases
}

pub fn slot_index(index: usize) -> SlotIndex {
    SlotIndex::new(index).expect("there are twelve slots")
}

/// Effects at their defaults, each with the model or impulse response of this name.
fn series(effects: &[(u8, Option<&str>)]) -> Patch {
    let mut patch = Patch::default();
    for (index, (effect, asset)) in effects.iter().enumerate() {
        let info = effects::by_id(*effect).expect("the effect exists");
        let slot = &mut patch.slots[index];
        *slot = Slot::new(slot_index(index), info);
        slot.options.pedal_size = asset.is_some();
        slot.asset = asset.map(|name| AssetRef {
            checksum: 0,
            name: Name::truncated(name),
        });
    }
    patch
}

fn twelve_slots(voicing: Voicing) -> Patch {
    let mut patch = series(&TWELVE_SLOTS.map(|(effect, _)| match effect {
        AMP_EFFECT => (effect, Some(GRU)),
        CABINET_EFFECT => (effect, Some(CABINET)),
        _ => (effect, None),
    }));
    for (slot, (_, knobs)) in patch.slots.iter_mut().zip(TWELVE_SLOTS) {
        let asset = slot.asset;
        for (id, value) in (0..).zip(knobs) {
            slot.set_knob(id, Position::from_wire(*value));
        }
        slot.asset = asset;
    }
    (patch.slots[0].sum_to_mono, patch.voicing) = (Switch::ON, voicing);
    patch
}

fn asset(entry: &Entry) -> Case {
    let (kind, effect) = match entry.kind {
        AssetKind::Model => ("model", AMP_EFFECT),
        AssetKind::Ir => ("IR", CABINET_EFFECT),
    };
    let patch = series(&[(effect, Some(&entry.name))]);
    let mut case = Case::new(format!("{kind} {}", entry.name), patch);
    case.blocks = 300;
    case
}

/// One effect in stereo: at its defaults, with every knob at each end, and at random settings.
fn effect(info: &EffectInfo, voicing: Voicing) -> Case {
    const HOLD: usize = SETTLING + 80;
    const SETTINGS: usize = 6;
    let asset = match info.id {
        AMP_EFFECT => Some(GRU),
        CABINET_EFFECT => Some(CABINET),
        _ => None,
    };
    let mut patch = series(&[(info.id, asset)]);
    patch.voicing = voicing;
    let mut case = Case::new(format!("{}, {voicing:?}", info.key).to_lowercase(), patch);
    (case.blocks, case.keeps_its_effects) = (SETTINGS * HOLD, true);
    let mut dice = Rng::with_seed(info.id.into());
    for setting in 1..SETTINGS {
        let mut room = [0; Bundle::MAX_BYTES];
        let mut knobs = BundleWriter::new(&mut room);
        for id in u8::from(asset.is_some())..info.knobs.len() as u8 {
            let value = match setting {
                1 => Position::MAX.fine(),
                2 => Position::MIN.fine(),
                _ => dice.u16(..=Position::MAX.fine()),
            };
            knobs.push(&Message::SetParamFine { slot: 0, id, value });
        }
        let bundle = knobs.finish().expect("eight knobs fit");
        case.cue(setting * HOLD, &Message::Bundle { bundle });
    }
    case
}

/// The heaviest patches, one after another, under the costliest commands.
fn changes(patches: [Patch; 3]) -> Case {
    let mut case = Case::new("twelve slots, with commands", patches[0]);
    (case.presets, case.blocks) = (patches.into(), 1_400);
    let requests = [
        Message::RequestFullPatch,
        Message::RequestSetup,
        Message::StorePreset { number: 3 },
        Message::RequestMeta,
    ];
    for (block, request) in (10..).step_by(10).zip(&requests) {
        case.cue(block, request);
    }
    for (block, slot) in (200..).step_by(4).zip(0..12) {
        let (id, value) = (1, 100);
        case.cue(block, &Message::SetParam { slot, id, value });
    }
    for (block, number) in [(400, 1), (600, 2), (800, 0)] {
        case.cue(block, &Message::RecallPreset { number });
    }
    case.cue_patch(1_000, &patches[1]);
    case.cue_patch(1_200, &patches[0]);
    case
}

/// The entries that the pedal can play at its own size.
pub fn playable(catalogue: &Catalogue, kind: AssetKind) -> Vec<&Entry> {
    let entries = catalogue.entries(kind).iter();
    entries
        .filter(|it| asset(it).patch.fit(catalogue).is_ok())
        .collect()
}
