//! One block: the host's buffers, parameter queues and events, in and out.

use vmidi::Message;
use vst3::ComRef;
use vst3::Steinberg::Vst::DataEvent_::DataTypes_::kMidiSysEx;
use vst3::Steinberg::Vst::Event_::EventTypes_::kDataEvent;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::kTempoValid;
use vst3::Steinberg::Vst::ProcessModes_::kOffline;
use vst3::Steinberg::Vst::SymbolicSampleSizes_::kSample32;
use vst3::Steinberg::Vst::{
    AudioBusBuffers, DataEvent, Event, IEventList, IEventListTrait, IParamValueQueueTrait,
    IParameterChanges, IParameterChangesTrait, ProcessData,
};
use vst3::Steinberg::{kInvalidArgument, kResultOk, tresult};

use super::host::WAKE_ID;
use super::midi::Carrier;
use super::{Buses, Plugin};
use crate::parameter::Table;
use crate::ports::channels;
use crate::{Audio, Event as Input, Output, Ports, Report};

pub struct Playing {
    processor: Box<dyn Audio>,
    /// This block's controllers: each with its frame, its turn in that frame, and its value.
    controllers: Vec<(usize, u32, Carrier, f64)>,
    framed: Vec<u8>,
    wake_is_high: bool,
}

impl Playing {
    pub fn new(processor: Box<dyn Audio>) -> Self {
        Self {
            processor,
            controllers: Vec::with_capacity(8_192),
            framed: Vec::with_capacity(64 << 10),
            wake_is_high: false,
        }
    }

    /// # Safety
    /// `data` is what the host gave for this block.
    pub unsafe fn process(&mut self, data: &ProcessData, plugin: &Plugin) -> tresult {
        let frames = data.numSamples.max(0) as usize;
        if frames > 0 && data.symbolicSampleSize != kSample32 as i32 {
            return kInvalidArgument;
        }
        plugin
            .product
            .set_offline(data.processMode == kOffline as i32);
        let (mut ports, last) = (Ports::new(frames), frames.saturating_sub(1));
        // SAFETY: the caller vouches for all of `data`. Its buffers are left alone if it has no frames.
        unsafe {
            if frames > 0 {
                each_channel(
                    data.inputs,
                    data.numInputs,
                    &plugin.inputs,
                    frames,
                    |at, samples| {
                        ports.plug_input(at.0, at.1, samples);
                    },
                );
                each_channel(
                    data.outputs,
                    data.numOutputs,
                    &plugin.outputs,
                    frames,
                    |at, samples| {
                        ports.plug_output(at.0, at.1, samples);
                        (*data.outputs.add(at.0)).silenceFlags = 0;
                    },
                );
            }
            if let Some(context) = data.processContext.as_ref() {
                let tempo = (context.state & kTempoValid as u32 != 0).then_some(context.tempo);
                self.processor.schedule(0, Input::Tempo(tempo));
            }
            if let Some(changes) = ComRef::from_raw(data.inputParameterChanges) {
                self.take_changes(changes, &plugin.table, last);
            }
            if let Some(events) = ComRef::from_raw(data.inputEvents) {
                self.take_events(events, last);
            }
            self.processor.process(&ports);
            self.give_outputs(data, &plugin.table, last as i32);
        }
        kResultOk
    }

    unsafe fn take_changes(
        &mut self,
        changes: ComRef<'_, IParameterChanges>,
        table: &Table,
        last: usize,
    ) {
        // SAFETY: the host's objects.
        unsafe {
            let queues = (0..changes.getParameterCount()).map(|at| changes.getParameterData(at));
            for queue in queues.filter_map(|queue| ComRef::from_raw(queue)) {
                let id = queue.getParameterId();
                for point in 0..queue.getPointCount() {
                    let (mut offset, mut share) = (0, 0.0);
                    if queue.getPoint(point, &mut offset, &mut share) == kResultOk {
                        self.take_point(table, id, last.min(offset.max(0) as usize), share);
                    }
                }
            }
        }
        let order =
            |(frame, turn, carrier, _): &(_, _, Carrier, _)| (*frame, *turn, carrier.rank());
        self.controllers.sort_unstable_by_key(order);
        let channel = self.processor.midi_channel();
        for (frame, _, carrier, share) in self.controllers.drain(..) {
            if let Some(short) = carrier.message(share, channel) {
                self.processor.schedule(frame, Input::Midi(short.into()));
            }
        }
    }

    fn take_point(&mut self, table: &Table, id: u32, frame: usize, share: f64) {
        if let Some(param) = table.get(id) {
            let value = share * param.highest();
            self.processor.schedule(frame, Input::Parameter(id, value));
        } else if let Some(carrier) = Carrier::from_id(id)
            && self.controllers.len() < self.controllers.capacity()
        {
            let before = self.controllers.last();
            let before = before.filter(|it| it.0 == frame && it.2.id() == id);
            let turn = before.map_or(0, |it| it.1 + 1);
            self.controllers.push((frame, turn, carrier, share));
        }
    }

    unsafe fn take_events(&mut self, events: ComRef<'_, IEventList>, last: usize) {
        // SAFETY: the host's objects. Zeros are a valid event, and its type says which kind it is.
        unsafe {
            for index in 0..events.getEventCount() {
                let mut event: Event = std::mem::zeroed();
                if events.getEvent(index, &mut event) == kResultOk
                    && event.r#type == kDataEvent as u16
                    && let DataEvent {
                        size,
                        r#type,
                        bytes,
                    } = event.__field0.data
                    && r#type == kMidiSysEx as u32
                    && !bytes.is_null()
                {
                    let frame = last.min(event.sampleOffset.max(0) as usize);
                    self.take_sysex(frame, std::slice::from_raw_parts(bytes, size as usize));
                }
            }
        }
    }

    /// Hosts made with JUCE strip the F0 and the F7.
    fn take_sysex(&mut self, frame: usize, bytes: &[u8]) {
        let whole = match bytes {
            [..0x80, ..] if bytes.len() + 2 <= self.framed.capacity() => {
                self.framed.clear();
                self.framed
                    .extend([0xF0].iter().chain(bytes).chain(&[0xF7]));
                &self.framed
            }
            _ => bytes,
        };
        if let Some(message) = Message::parse(whole) {
            self.processor.schedule(frame, Input::Midi(message));
        }
    }

    unsafe fn give_outputs(&mut self, data: &ProcessData, table: &Table, last: i32) {
        // SAFETY: the host's objects. The bytes of a SysEx stay in place until the next block.
        unsafe {
            let events = ComRef::from_raw(data.outputEvents);
            let changes = ComRef::from_raw(data.outputParameterChanges);
            let set = |id: u32, share: f64| {
                let queue = changes.map(|changes| changes.addParameterData(&id, &mut 0));
                if let Some(queue) = queue.and_then(|queue| ComRef::from_raw(queue)) {
                    queue.addPoint(last, share, &mut 0);
                }
            };
            self.processor
                .outputs(&mut |output| match (output, events) {
                    (Output::Midi(frame, Message::SysEx(bytes)), Some(events)) => {
                        let mut event: Event = std::mem::zeroed();
                        (event.sampleOffset, event.r#type) = (frame as i32, kDataEvent as u16);
                        event.__field0.data = DataEvent {
                            size: bytes.len() as u32,
                            r#type: kMidiSysEx as u32,
                            bytes: bytes.as_ptr(),
                        };
                        events.addEvent(&mut event);
                    }
                    (
                        Output::Parameter(
                            Report::Played(param, value) | Report::Moved(param, value),
                        ),
                        _,
                    ) => {
                        set(param, value / table.highest(param));
                    }
                    _ => {}
                });
            if self.processor.take_need_for_main_thread() {
                self.wake_is_high ^= true;
                set(WAKE_ID, if self.wake_is_high { 1.0 } else { 0.5 });
            }
        }
    }
}

/// Gives `each` the channels of the active buses, with the numbers of bus and channel.
///
/// # Safety
/// `start` is null, or points to `count` buses of 32-bit samples that are valid for `frames` in `'a`.
unsafe fn each_channel<'a>(
    start: *mut AudioBusBuffers,
    count: i32,
    buses: &Buses,
    frames: usize,
    mut each: impl FnMut((usize, usize), &'a [std::cell::Cell<f32>]),
) {
    let present = 0..if start.is_null() {
        0
    } else {
        count.max(0) as usize
    };
    for bus in present.filter(|bus| buses.is_active(*bus)) {
        // SAFETY: the caller vouches for it.
        let all = unsafe {
            let buffers = &*start.add(bus);
            let count = buffers.numChannels.max(0) as usize;
            channels(buffers.__field0.channelBuffers32, count, frames)
        };
        all.for_each(|(channel, samples)| each((bus, channel), samples));
    }
}
