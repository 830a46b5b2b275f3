//! The VST3 adapter: one object that is both the component and its controller.
//!
//! Every `unsafe` block here rests on VST3's promise that a pointer which the host passes is null,
//! or else valid for the call.
#![expect(unsafe_code, reason = "VST3 is a foreign interface")]
#![expect(non_snake_case, reason = "the names are VST3's")]
#![allow(
    clippy::unnecessary_cast,
    reason = "the types of VST3's constants differ between systems"
)]

mod component;
mod controller;
mod factory;
mod host;
mod midi;
mod process;
mod strings;
mod units;
#[cfg(feature = "editor")]
mod view;

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use vst3::Class;
use vst3::Steinberg::Vst::{
    IAudioProcessor, IComponent, IEditController, IMidiMapping, IProcessContextRequirements,
    IUnitInfo, SpeakerArr, SpeakerArrangement,
};
use vst3::Steinberg::{TUID, kInvalidArgument, kResultFalse, kResultOk, tresult};

use crate::audio::{INPUT_BUSES, OUTPUT_BUSES};
use crate::{Instance, Param, State};

/// The class id, which projects and presets know the plugin by.
const CLASS: [u32; 4] = [0x5374_6F6D, 0x7072_6163, 0x6B50_6564, 0x616C_0001];
const CLASS_ID: TUID = vst3::uid(CLASS[0], CLASS[1], CLASS[2], CLASS[3]);

struct Plugin {
    instance: Arc<Instance>,
    host: Arc<host::Host>,
    /// The main thread takes this only while the host promises that no audio runs.
    playing: Mutex<Option<process::Playing>>,
    rate: Mutex<f64>,
    inputs: Buses,
    outputs: Buses,
    /// What the host last set on the controller, and what the pedal had then. It stands until the
    /// pedal's value moves, since the processor may not have had it yet.
    previews: Mutex<[Option<(f64, f64)>; Param::COUNT]>,
}

impl Class for Plugin {
    type Interfaces = (
        IComponent,
        IAudioProcessor,
        IProcessContextRequirements,
        IEditController,
        IMidiMapping,
        IUnitInfo,
    );
}

impl Plugin {
    fn new() -> Self {
        let instance = Instance::new();
        Self {
            host: Arc::new(host::Host::new(instance.clone())),
            instance,
            playing: Mutex::new(None),
            rate: Mutex::new(48_000.0),
            inputs: Buses::new(&INPUT_BUSES, 2),
            outputs: Buses::new(&OUTPUT_BUSES, 1),
            previews: Mutex::new([None; Param::COUNT]),
        }
    }
}

/// The audio buses of one direction.
struct Buses {
    names: &'static [&'static str],
    arrangements: Mutex<Vec<SpeakerArrangement>>,
    /// How many of the first are. That includes vMIDI In, as some hosts cannot turn a bus on.
    on_by_default: usize,
    /// One bit for each.
    active: AtomicU32,
}

impl Buses {
    fn new(names: &'static [&'static str], on_by_default: usize) -> Self {
        let mut arrangements = vec![SpeakerArr::kMono; names.len()];
        arrangements[0] = SpeakerArr::kStereo;
        Self {
            names,
            arrangements: Mutex::new(arrangements),
            on_by_default,
            active: AtomicU32::new((1 << on_by_default) - 1),
        }
    }

    fn is_active(&self, bus: usize) -> bool {
        bus < self.names.len() && self.active.load(Relaxed) & 1 << bus != 0
    }
}

fn answer(is_so: bool) -> tresult {
    if is_so { kResultOk } else { kResultFalse }
}

/// Gives the host `value`, if there is one.
///
/// # Safety
/// `place` is null, or valid for writing.
unsafe fn give<T>(place: *mut T, value: Option<T>) -> tresult {
    let Some(value) = value.filter(|_| !place.is_null()) else {
        return kInvalidArgument;
    };
    // SAFETY: the caller vouches for it.
    unsafe { place.write(value) };
    kResultOk
}

/// `state` as a `.vstpreset` file: a header, the state, and a list of that one chunk.
pub fn preset_file(state: &State) -> Vec<u8> {
    const HEADER_BYTES: u64 = 48;
    let (state, class) = (state.to_bytes(), CLASS.map(|part| format!("{part:08X}")));
    let (length, one) = (state.len() as u64, 1_u32.to_le_bytes());
    let [start, end, length] = [HEADER_BYTES, HEADER_BYTES + length, length].map(u64::to_le_bytes);
    let header = [b"VST3", &one[..], class.concat().as_bytes(), &end].concat();
    [
        &header,
        &state,
        &b"List"[..],
        &one,
        b"Comp",
        &start,
        &length,
    ]
    .concat()
}
