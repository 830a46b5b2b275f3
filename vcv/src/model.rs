//! The modules as Rack knows them. Rack saves knobs and cables by index, so the order of a
//! module's params and jacks is for ever.

use std::sync::LazyLock;

use serde::Serialize;
use stomprack_dsp::MAX_KNOBS;
use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_dsp::knob::Position;
use stomprack_pedal::{Control, SlotControl, knobs};
use stomprack_rack::{Kind, Knob, ModuleSpec, Port, SettingKind, Signal};

/// The most jacks on either side of a module, and the most params.
pub(crate) const MOST: usize = 32;
/// The index of the Pedal's Slot knob.
pub(crate) const SLOT_PARAM: usize = 0;

/// Rack's slug, the key of the table, the panel's columns, its display's height, and Rack's tags.
type Listing = (
    &'static str,
    &'static str,
    usize,
    f32,
    &'static [&'static str],
);

#[rustfmt::skip]
const LIST: &[Listing] = &[
    ("Pedal",         "pedal",          8,  92.0, &["Effect", "Distortion", "Delay", "Reverb", "MIDI"]),
    ("Effect",        "effect",         4,  49.0, &["Effect", "Distortion", "Chorus", "Delay", "Reverb"]),
    ("CVToSysEx",     "cv_to_sysex",    2,   0.0, &["MIDI", "Utility"]),
    ("HardwarePedal", "hardware_pedal", 4,  68.0, &["External", "MIDI"]),
    ("MIDIIn",        "midi_in",        1,  92.0, &["External", "MIDI"]),
    ("MIDIOut",       "midi_out",       1,  92.0, &["External", "MIDI"]),
    ("Merger",        "merger",         2,   0.0, &["MIDI", "Utility"]),
    ("Monitor",       "monitor",        7, 262.0, &["MIDI", "Visual"]),
    ("Stegosaurus",   "stegosaurus",    4,  68.0, &["Controller", "MIDI"]),
    ("MS2000",        "ms2000",         4,  56.0, &["External", "MIDI"]),
];

/// Every module, in the order of Rack's browser.
pub static MODELS: LazyLock<Vec<Model>> = LazyLock::new(|| LIST.iter().map(Model::new).collect());

/// One kind of module.
#[derive(Debug, Serialize)]
pub struct Model {
    /// Its name in Rack's files.
    pub slug: &'static str,
    /// Its table.
    #[serde(skip)]
    pub kind: &'static Kind,
    /// Its knobs, switches and buttons.
    pub params: Vec<Param>,
    /// Its inputs.
    pub inputs: Vec<Jack>,
    /// Its outputs.
    pub outputs: Vec<Jack>,
    pub(crate) reads_port: bool,
    pub(crate) writes_port: bool,
    #[serde(skip)]
    pub(crate) columns: usize,
    #[serde(skip)]
    pub(crate) screen: f32,
    #[serde(skip)]
    pub(crate) tags: &'static [&'static str],
}

/// How a param looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Shape {
    Knob,
    Switch,
    Button,
}

/// What a param moves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Job {
    /// The module's knob with this index, if it has one.
    Knob(usize),
    /// A control of the pedal, which the param also follows.
    Pedal(Control),
    /// The same, in whichever slot is chosen.
    Slot(SlotControl),
}

/// A knob, switch or button. A stepped one holds a whole number, and others a share of their travel.
#[derive(Debug, Serialize)]
pub struct Param {
    /// The label.
    pub name: String,
    /// How it looks.
    pub shape: Shape,
    /// Its lowest value.
    pub min: f32,
    /// Its highest.
    pub max: f32,
    /// Its value in a new module.
    pub default: f32,
    pub(crate) is_stepped: bool,
    pub(crate) is_random: bool,
    /// Whether its meaning changes with the effect, so that a display names it.
    #[serde(skip)]
    pub is_soft: bool,
    #[serde(skip)]
    pub(crate) job: Job,
}

/// An input or output.
#[derive(Debug, Serialize)]
pub struct Jack {
    /// The label.
    pub name: String,
    pub(crate) about: &'static str,
    pub(crate) is_audio: bool,
    #[serde(skip)]
    pub(crate) is_vmidi: bool,
}

impl Model {
    fn new(&(slug, key, columns, screen, tags): &Listing) -> Self {
        let spec = ModuleSpec::new(slug, key).expect("the rack has every listed module");
        let kind = spec.kind();
        let has = |wanted| kind.settings.iter().any(|setting| setting.kind == wanted);
        let mut model = Self {
            slug,
            kind,
            params: if key == "pedal" {
                pedal_params()
            } else {
                Vec::new()
            },
            inputs: kind.inputs.iter().map(Jack::of).collect(),
            outputs: kind.outputs.iter().map(Jack::of).collect(),
            reads_port: has(SettingKind::MidiInput) || key == "hardware_pedal",
            writes_port: has(SettingKind::MidiOutput),
            columns,
            screen,
            tags,
        };
        model
            .params
            .extend(kind.knobs.iter().enumerate().map(Param::of));
        if has(SettingKind::Effect) {
            let knobs = spec.layout().knobs;
            for id in 0..MAX_KNOBS {
                let index = kind.knobs.len() + id;
                let mut param = Param::soft(id, Job::Knob(index));
                param.default = knobs
                    .get(index)
                    .map_or(0.0, |knob| param.at(knob, knob.default));
                model.inputs.push(Jack {
                    name: format!("{} CV", param.name),
                    about: "Added to the knob. 10 V is its whole travel.",
                    is_audio: false,
                    is_vmidi: false,
                });
                model.params.push(param);
            }
        }
        model
    }

    /// The model that has this slug.
    pub fn named(slug: &str) -> Option<&'static Self> {
        MODELS.iter().find(|model| model.slug == slug)
    }

    /// Whether its first two inputs and outputs carry sound.
    pub(crate) fn has_audio(&self) -> bool {
        self.outputs.iter().any(|jack| jack.is_audio)
    }

    pub(crate) fn defaults(&self) -> Vec<f32> {
        self.params.iter().map(|param| param.default).collect()
    }
}

fn pedal_params() -> Vec<Param> {
    let stepped = |name: &str, shape, job| Param {
        is_stepped: true,
        ..Param::share(name, shape, job)
    };
    let gain = |knob: &stomprack_dsp::knob::Knob, control| Param {
        default: knob.default.share(),
        ..Param::share(knob.name, Shape::Knob, Job::Pedal(control))
    };
    let mut params = vec![
        Param {
            min: 1.0,
            max: SLOTS as f32,
            default: 1.0,
            ..stepped("Slot", Shape::Knob, Job::Pedal(Control::Focus))
        },
        Param {
            default: 1.0,
            ..stepped("On", Shape::Switch, Job::Slot(SlotControl::Enabled))
        },
        gain(&knobs::INPUT, Control::InputGain),
        gain(&knobs::OUTPUT, Control::OutputGain),
        stepped(
            "Switch 1",
            Shape::Button,
            Job::Pedal(Control::Footswitch(0)),
        ),
        stepped(
            "Switch 2",
            Shape::Button,
            Job::Pedal(Control::Footswitch(1)),
        ),
    ];
    params.extend((0..MAX_KNOBS).map(|id| Param::soft(id, Job::Slot(SlotControl::Knob(id as u8)))));
    params
}

impl Param {
    fn share(name: &str, shape: Shape, job: Job) -> Self {
        Self {
            name: name.into(),
            shape,
            min: 0.0,
            max: 1.0,
            default: 0.0,
            is_stepped: false,
            is_random: false,
            is_soft: false,
            job,
        }
    }

    fn soft(id: usize, job: Job) -> Self {
        Self {
            is_random: true,
            is_soft: true,
            ..Self::share(&format!("Knob {}", id + 1), Shape::Knob, job)
        }
    }

    fn of((index, knob): (usize, &Knob)) -> Self {
        let shape = match knob.options().len() {
            _ if knob.is_momentary => Shape::Button,
            2 => Shape::Switch,
            _ => Shape::Knob,
        };
        let mut param = Self::share(knob.name, shape, Job::Knob(index));
        if knob.is_stepped {
            (param.min, param.max) = knob.range();
        }
        // A random slot or channel would send messages astray.
        (param.is_stepped, param.is_random) = (knob.is_stepped, !knob.is_stepped);
        param.default = param.at(knob, knob.default);
        param
    }

    /// Where it stands when `knob` is at `value`.
    pub(crate) fn at(&self, knob: &Knob, value: f32) -> f32 {
        if self.is_stepped {
            value
        } else {
            knob.share(value)
        }
    }

    /// The reverse of [`at`](Self::at). The default comes back exactly.
    pub(crate) fn value(&self, knob: &Knob, at: f32) -> f32 {
        match self.is_stepped {
            true => knob.limit(at),
            false if at == knob.share(knob.default) => knob.default,
            false => knob.value(at),
        }
    }

    /// The control of the pedal that it moves while `slot` is chosen.
    pub(crate) fn control(&self, slot: SlotIndex) -> Option<Control> {
        match self.job {
            Job::Knob(_) => None,
            Job::Pedal(control) => Some(control),
            Job::Slot(control) => Some(Control::Slot(slot, control)),
        }
    }

    /// The position of its control when it stands `at`.
    pub(crate) fn position(&self, at: f32) -> Position {
        match self.job {
            Job::Pedal(Control::Focus) => Position::from_wire(slot_at(at).get() as u8),
            _ => Position::from_share(at.into()),
        }
    }

    /// The reverse of [`position`](Self::position).
    pub(crate) fn at_position(&self, position: Position) -> f32 {
        match self.job {
            Job::Pedal(Control::Focus) => f32::from(position.wire()) + 1.0,
            _ => position.share(),
        }
    }
}

/// The slot that the Slot knob chooses.
pub(crate) fn slot_at(at: f32) -> SlotIndex {
    SlotIndex::new((at.round() as usize).clamp(1, SLOTS) - 1).unwrap_or_default()
}

impl Jack {
    fn of(port: &Port) -> Self {
        Self {
            name: port.name.into(),
            about: port.about,
            is_audio: port.signal == Signal::Audio,
            is_vmidi: port.is_vmidi(),
        }
    }
}
