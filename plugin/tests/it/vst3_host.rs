//! A small VST3 host, for what pedalboard and DawDreamer cannot show.
#![expect(unsafe_code, reason = "VST3 is a foreign interface")]
#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "every pointer is made here"
)]

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::sync::LazyLock;
use std::{mem, ptr, slice};

use stomprack_plugin::State;
use stomprack_plugin::testing::clap_path;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::allocations;

/// A pointer to `object` that lasts as long as it does.
pub fn pointer<I: Interface, C: Class>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().unwrap().as_ptr()
}

#[derive(Default)]
struct Stream(RefCell<Vec<u8>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for Stream {
    /// A few bytes at a time, as a host may.
    unsafe fn read(&self, room: *mut c_void, length: i32, count: *mut i32) -> tresult {
        let bytes = &mut *self.0.borrow_mut();
        let part: Vec<_> = bytes
            .drain(..bytes.len().min(length as usize).min(999))
            .collect();
        unsafe {
            room.cast::<u8>().copy_from(part.as_ptr(), part.len());
            *count = part.len() as i32;
        }
        kResultOk
    }

    unsafe fn write(&self, bytes: *mut c_void, length: i32, count: *mut i32) -> tresult {
        unsafe {
            (self.0.borrow_mut())
                .extend(slice::from_raw_parts(bytes.cast::<u8>(), length as usize));
            *count = length;
        }
        kResultOk
    }

    unsafe fn seek(&self, _: i64, _: i32, _: *mut i64) -> tresult {
        kNotImplemented
    }

    unsafe fn tell(&self, _: *mut i64) -> tresult {
        kNotImplemented
    }
}

struct Events(RefCell<Vec<Event>>);

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> i32 {
        self.0.borrow().len() as i32
    }

    unsafe fn getEvent(&self, index: i32, event: *mut Event) -> tresult {
        unsafe { *event = self.0.borrow()[index as usize] };
        kResultOk
    }

    unsafe fn addEvent(&self, event: *mut Event) -> tresult {
        self.0.borrow_mut().push(unsafe { *event });
        kResultOk
    }
}

struct Queue(Cell<u32>, RefCell<Vec<(i32, f64)>>);

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> u32 {
        self.0.get()
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.1.borrow().len() as i32
    }

    unsafe fn getPoint(&self, index: i32, frame: *mut i32, value: *mut f64) -> tresult {
        unsafe { (*frame, *value) = self.1.borrow()[index as usize] };
        kResultOk
    }

    unsafe fn addPoint(&self, frame: i32, value: f64, _: *mut i32) -> tresult {
        self.1.borrow_mut().push((frame, value));
        kResultOk
    }
}

/// Spare queues, and how many are in use.
struct Changes(Vec<ComWrapper<Queue>>, Cell<usize>);

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl Changes {
    fn new() -> ComWrapper<Self> {
        let queue = |_| ComWrapper::new(Queue(0.into(), Vec::with_capacity(8).into()));
        ComWrapper::new(Self((0..200).map(queue).collect(), 0.into()))
    }

    fn queue(&self, id: u32) -> &ComWrapper<Queue> {
        let known = self.0[..self.1.get()].iter().find(|it| it.0.get() == id);
        known.unwrap_or_else(|| {
            let queue = &self.0[self.1.replace(self.1.get() + 1)];
            queue.0.set(id);
            queue
        })
    }
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.1.get() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        pointer(&self.0[index as usize])
    }

    unsafe fn addParameterData(&self, id: *const u32, _: *mut i32) -> *mut IParamValueQueue {
        pointer(self.queue(unsafe { *id }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(u32),
    Edit(u32, f64),
    End(u32),
    Restart(i32),
}

#[derive(Default)]
pub struct Handler(pub RefCell<Vec<Call>>);

impl Class for Handler {
    type Interfaces = (IComponentHandler,);
}

impl Handler {
    fn note(&self, call: Call) -> tresult {
        self.0.borrow_mut().push(call);
        kResultOk
    }
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: u32) -> tresult {
        self.note(Call::Begin(id))
    }

    unsafe fn performEdit(&self, id: u32, value: f64) -> tresult {
        self.note(Call::Edit(id, value))
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        self.note(Call::End(id))
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        self.note(Call::Restart(flags))
    }
}

pub struct Vst3 {
    component: ComPtr<IComponent>,
    pub processor: ComPtr<IAudioProcessor>,
    pub controller: ComPtr<IEditController>,
    pub handler: ComWrapper<Handler>,
}

/// What a block gave.
pub struct Block {
    pub sysex: Vec<Vec<u8>>,
    pub changes: Vec<(u32, f64)>,
}

impl Vst3 {
    /// Active at 48 kHz, with every bus on.
    pub fn playing(state: &State) -> Self {
        // Both formats are in the one library.
        static LIBRARY: LazyLock<libloading::Library> =
            LazyLock::new(|| unsafe { libloading::Library::new(clap_path()) }.unwrap());
        unsafe {
            let entry =
                LIBRARY.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory");
            let factory = ComPtr::from_raw(entry.unwrap()()).unwrap();
            // Projects know the plugin by this, so it is spelt out and not imported.
            let class = vst3::uid(0x5374_6F6D, 0x7072_6163, 0x6B50_6564, 0x616C_0001);
            let mut object = ptr::null_mut();
            factory.createInstance(class.as_ptr(), IComponent::IID.as_ptr().cast(), &mut object);
            let component = ComPtr::<IComponent>::from_raw(object.cast()).unwrap();
            let host = Self {
                processor: component.cast().unwrap(),
                controller: component.cast().unwrap(),
                handler: ComWrapper::new(Handler::default()),
                component,
            };
            host.controller.setComponentHandler(pointer(&host.handler));
            let stream = ComWrapper::new(Stream(state.to_bytes().into()));
            assert_eq!(host.component.setState(pointer(&stream)), kResultOk);
            for direction in [0, 1] {
                for bus in 0..host.component.getBusCount(0, direction) {
                    assert_eq!(host.component.activateBus(0, direction, bus, 1), kResultOk);
                }
            }
            let mut setup = ProcessSetup {
                sampleRate: 48_000.0,
                maxSamplesPerBlock: 8_192,
                ..mem::zeroed()
            };
            assert_eq!(host.processor.setupProcessing(&mut setup), kResultOk);
            assert_eq!(host.component.setActive(1), kResultOk);
            host.handler.0.take();
            host
        }
    }

    pub fn save(&self) -> Vec<u8> {
        let stream = ComWrapper::new(Stream::default());
        assert_eq!(
            unsafe { self.component.getState(pointer(&stream)) },
            kResultOk
        );
        stream.0.take()
    }

    /// The parameter that stands for a MIDI controller.
    pub fn id_for(&self, controller: i16) -> u32 {
        let (mapping, mut id) = (self.controller.cast::<IMidiMapping>().unwrap(), 0);
        assert_eq!(
            unsafe { mapping.getMidiControllerAssignment(0, 5, controller, &mut id) },
            kResultOk
        );
        id
    }

    /// Plays `buses` in place, so that they are the outputs too. An empty channel is a null pointer.
    /// Then it passes the changes to the controller, as a host does.
    pub fn play(
        &self,
        buses: &mut [Vec<Vec<f32>>],
        points: &[(u32, i32, f64)],
        sysex: &[&[u8]],
    ) -> Block {
        let frames = buses.first().map_or(0, |bus| bus[0].len());
        let start = |it: &mut Vec<f32>| {
            if it.is_empty() {
                ptr::null_mut()
            } else {
                it.as_mut_ptr()
            }
        };
        let mut pointers: Vec<Vec<_>> = buses
            .iter_mut()
            .map(|bus| bus.iter_mut().map(start).collect())
            .collect();
        let (changes_in, changes_out) = (Changes::new(), Changes::new());
        for (id, frame, value) in points {
            changes_in.queue(*id).1.borrow_mut().push((*frame, *value));
        }
        unsafe {
            let buffers = pointers.iter_mut().map(|channels| {
                let mut bus: AudioBusBuffers = mem::zeroed();
                bus.numChannels = channels.len() as i32;
                bus.__field0.channelBuffers32 = if channels.is_empty() {
                    ptr::null_mut()
                } else {
                    channels.as_mut_ptr()
                };
                bus
            });
            let mut buffers: Vec<_> = buffers.collect();
            let events = sysex.iter().map(|bytes| {
                let mut event = Event {
                    r#type: 2,
                    ..mem::zeroed()
                };
                event.__field0.data = DataEvent {
                    size: bytes.len() as u32,
                    r#type: 0,
                    bytes: bytes.as_ptr(),
                };
                event
            });
            let events_in = ComWrapper::new(Events(RefCell::new(events.collect())));
            let events_out = ComWrapper::new(Events(Vec::with_capacity(256).into()));
            let mut data = ProcessData {
                numSamples: frames as i32,
                numInputs: buffers.len() as i32,
                numOutputs: buffers.len().min(2) as i32,
                inputs: buffers.as_mut_ptr(),
                outputs: buffers.as_mut_ptr(),
                inputParameterChanges: pointer(&changes_in),
                outputParameterChanges: pointer(&changes_out),
                inputEvents: pointer(&events_in),
                outputEvents: pointer(&events_out),
                ..mem::zeroed()
            };
            assert_eq!(
                allocations::count(|| self.processor.process(&mut data)),
                (kResultOk, 0)
            );
            let bytes_of = |event: &Event| {
                let DataEvent { size, bytes, .. } = event.__field0.data;
                slice::from_raw_parts(bytes, size as usize).to_vec()
            };
            let queues = changes_out.0[..changes_out.1.get()].iter();
            let changes: Vec<_> = queues.map(|it| (it.0.get(), it.1.borrow()[0].1)).collect();
            for (id, value) in &changes {
                assert_eq!(self.controller.setParamNormalized(*id, *value), kResultOk);
            }
            let sysex = events_out.0.take().iter().map(bytes_of).collect();
            Block { sysex, changes }
        }
    }

    /// Plays 64 frames of silence.
    pub fn send(&self, points: &[(u32, i32, f64)], sysex: &[&[u8]]) -> Block {
        self.play(&mut [vec![vec![0.0; 64]; 2]], points, sysex)
    }

    pub fn value(&self, id: u32) -> f64 {
        unsafe { self.controller.getParamNormalized(id) }
    }

    /// Every parameter's id and name.
    pub fn params(&self) -> Vec<(u32, String)> {
        let describe = |index| {
            let mut info: ParameterInfo = unsafe { mem::zeroed() };
            assert_eq!(
                unsafe { self.controller.getParameterInfo(index, &mut info) },
                kResultOk
            );
            (
                info.id,
                String::from_utf16_lossy(&info.title).replace('\0', ""),
            )
        };
        (0..unsafe { self.controller.getParameterCount() })
            .map(describe)
            .collect()
    }

    /// Whether the plugin takes these numbers of channels for its main input and output.
    pub fn accepts(&self, channels: [u32; 2]) -> bool {
        let [mut inputs, mut outputs] = [vec![0; 10], vec![0; 2]];
        [inputs[0], outputs[0]] = channels.map(|count| (1 << count) - 1);
        unsafe {
            self.processor
                .setBusArrangements(inputs.as_mut_ptr(), 10, outputs.as_mut_ptr(), 2)
                == kResultOk
        }
    }
}
