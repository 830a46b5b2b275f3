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

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use vst3::Class;
use vst3::Steinberg::Vst::{
    IAudioProcessor, IComponent, IEditController, IMidiMapping, IProcessContextRequirements,
    IUnitInfo, SpeakerArr, SpeakerArrangement,
};
use vst3::Steinberg::{kInvalidArgument, kResultFalse, kResultOk, tresult};

use crate::parameter::Table;
use crate::{Bus, Descriptor, Product};
pub use factory::new_factory;

struct Plugin {
    descriptor: &'static Descriptor,
    product: Arc<dyn Product>,
    table: Arc<Table>,
    host: Arc<host::Host>,
    /// The main thread takes this only while the host promises that no audio runs.
    playing: Mutex<Option<process::Playing>>,
    rate: Mutex<f64>,
    inputs: Buses,
    outputs: Buses,
    /// What the host last set on the controller, and what the product had then. It stands until the
    /// product's value moves, since the processor may not have had it yet.
    previews: Mutex<HashMap<u32, (f64, f64)>>,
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
    fn new(descriptor: &'static Descriptor) -> Self {
        let product = (descriptor.create)();
        let table = Arc::new(Table::of(&*product));
        Self {
            descriptor,
            host: Arc::new(host::Host::new(product.clone(), table.clone())),
            product,
            table,
            playing: Mutex::new(None),
            rate: Mutex::new(48_000.0),
            inputs: Buses::new(descriptor.inputs),
            outputs: Buses::new(descriptor.outputs),
            previews: Mutex::default(),
        }
    }
}

/// The audio buses of one direction.
struct Buses {
    list: &'static [Bus],
    arrangements: Mutex<Vec<SpeakerArrangement>>,
    /// One bit for each.
    active: AtomicU32,
}

impl Buses {
    fn new(list: &'static [Bus]) -> Self {
        let mut arrangements = vec![SpeakerArr::kMono; list.len()];
        if let Some(main) = arrangements.first_mut() {
            *main = SpeakerArr::kStereo;
        }
        let on = (0..list.len()).filter(|bus| list[*bus].is_on_by_default);
        Self {
            list,
            arrangements: Mutex::new(arrangements),
            active: AtomicU32::new(on.map(|bus| 1 << bus).sum()),
        }
    }

    fn is_active(&self, bus: usize) -> bool {
        bus < self.list.len() && self.active.load(Relaxed) & 1 << bus != 0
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
pub fn preset_file(descriptor: &Descriptor, state: &[u8]) -> Vec<u8> {
    const HEADER_BYTES: u64 = 48;
    let class = descriptor.vst3_class.map(|part| format!("{part:08X}"));
    let (length, one) = (state.len() as u64, 1_u32.to_le_bytes());
    let [start, end, length] = [HEADER_BYTES, HEADER_BYTES + length, length].map(u64::to_le_bytes);
    let header = [b"VST3", &one[..], class.concat().as_bytes(), &end].concat();
    [&header, state, &b"List"[..], &one, b"Comp", &start, &length].concat()
}
