//! The component: its buses, its state, and starting and stopping.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;

use vst3::ComRef;
use vst3::Steinberg::Vst::BusDirections_::kInput;
use vst3::Steinberg::Vst::BusInfo_::BusFlags_::kDefaultActive;
use vst3::Steinberg::Vst::BusTypes_::{kAux, kMain};
use vst3::Steinberg::Vst::IProcessContextRequirements_::Flags_::kNeedTempo;
use vst3::Steinberg::Vst::MediaTypes_::{kAudio, kEvent};
use vst3::Steinberg::Vst::ProcessModes_::kOffline;
use vst3::Steinberg::Vst::SymbolicSampleSizes_::kSample32;
use vst3::Steinberg::Vst::{
    BusInfo, IAudioProcessorTrait, IComponentTrait, IProcessContextRequirementsTrait, ProcessData,
    ProcessSetup, RoutingInfo, SpeakerArrangement, kInfiniteTail,
};
use vst3::Steinberg::{
    FUnknown, IBStream, IPluginBaseTrait, TBool, TUID, kInternalError, kInvalidArgument,
    kNotImplemented, kNotInitialized, kResultFalse, kResultOk, tresult,
};

use super::process::Playing;
use super::strings::{Stream, wide};
use super::{Buses, Plugin, answer, give};
use crate::{Audio, Bus, lock, try_lock};

impl Plugin {
    fn buses(&self, direction: i32) -> &Buses {
        match direction == kInput as i32 {
            true => &self.inputs,
            false => &self.outputs,
        }
    }

    fn bus_info(&self, mediaType: i32, direction: i32, index: usize) -> Option<BusInfo> {
        let buses = self.buses(direction);
        let (bus, channels) = match (mediaType == kAudio as i32, index) {
            (true, _) => {
                let arrangement = *lock(&buses.arrangements).get(index)?;
                (buses.list[index], arrangement.count_ones())
            }
            (false, 0) if direction == kInput as i32 => (Bus::on("MIDI In"), 16),
            (false, 0) => (Bus::on("MIDI Out"), 16),
            (false, _) => return None,
        };
        Some(BusInfo {
            mediaType,
            direction,
            channelCount: channels as i32,
            name: wide(bus.name),
            busType: if index == 0 { kMain } else { kAux } as i32,
            flags: if bus.is_on_by_default {
                kDefaultActive as u32
            } else {
                0
            },
        })
    }

    fn new_processor(&self) -> Option<Box<dyn Audio>> {
        let processor = self.product.activate(*lock(&self.rate)).ok()?;
        self.host.set_latency(self.product.latency());
        Some(processor)
    }
}

impl IPluginBaseTrait for Plugin {
    unsafe fn initialize(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }

    unsafe fn terminate(&self) -> tresult {
        self.host.set_handler(None);
        kResultOk
    }
}

impl IComponentTrait for Plugin {
    unsafe fn getControllerClassId(&self, _: *mut TUID) -> tresult {
        kNotImplemented
    }

    unsafe fn setIoMode(&self, _: i32) -> tresult {
        kNotImplemented
    }

    unsafe fn getBusCount(&self, media: i32, direction: i32) -> i32 {
        match media == kAudio as i32 {
            true => self.buses(direction).list.len() as i32,
            false => (media == kEvent as i32).into(),
        }
    }

    unsafe fn getBusInfo(&self, media: i32, way: i32, index: i32, info: *mut BusInfo) -> tresult {
        // SAFETY: the host's pointer.
        unsafe { give(info, self.bus_info(media, way, index as usize)) }
    }

    unsafe fn getRoutingInfo(&self, _: *mut RoutingInfo, _: *mut RoutingInfo) -> tresult {
        kNotImplemented
    }

    unsafe fn activateBus(&self, media: i32, direction: i32, index: i32, state: TBool) -> tresult {
        if self.bus_info(media, direction, index as usize).is_none() {
            return kInvalidArgument;
        }
        let active = &self.buses(direction).active;
        match (media == kAudio as i32, state != 0) {
            (true, true) => _ = active.fetch_or(1 << index, Relaxed),
            (true, false) => _ = active.fetch_and(!(1 << index), Relaxed),
            (false, _) => {}
        }
        kResultOk
    }

    unsafe fn setActive(&self, state: TBool) -> tresult {
        let mut playing = lock(&self.playing);
        *playing = None;
        if state != 0 {
            *playing = self.new_processor().map(Playing::new);
        }
        answer(state == 0 || playing.is_some())
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's pointer.
        let stream = unsafe { ComRef::from_raw(stream) };
        if stream.is_none_or(|stream| self.product.load(&mut Stream(stream)).is_err()) {
            return kResultFalse;
        }
        lock(&self.previews).clear();
        self.host.catch_up();
        kResultOk
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's pointer.
        let stream = unsafe { ComRef::from_raw(stream) };
        let state = self.product.save();
        answer(stream.is_some_and(|stream| Stream(stream).write_all(&state).is_ok()))
    }
}

impl IAudioProcessorTrait for Plugin {
    /// A bus may be mono or stereo, and one that is not the main one may have no channels.
    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: i32,
        outputs: *mut SpeakerArrangement,
        output_count: i32,
    ) -> tresult {
        let wishes = [
            (&self.inputs, inputs, input_count as usize),
            (&self.outputs, outputs, output_count as usize),
        ];
        let wishes = wishes.map(|(buses, start, count)| {
            let is_there = !start.is_null() && count <= buses.list.len();
            // SAFETY: the host's pointer and its count.
            let wish = is_there.then(|| unsafe { std::slice::from_raw_parts(start, count) })?;
            let fits = wish.iter().all(|arrangement| arrangement.count_ones() <= 2);
            (fits && *wish.first()? != 0).then_some((buses, wish))
        });
        let [Some(inputs), Some(outputs)] = wishes else {
            return kResultFalse;
        };
        for (buses, wish) in [inputs, outputs] {
            lock(&buses.arrangements)[..wish.len()].copy_from_slice(wish);
        }
        kResultOk
    }

    unsafe fn getBusArrangement(&self, way: i32, index: i32, place: *mut u64) -> tresult {
        let arrangements = lock(&self.buses(way).arrangements);
        // SAFETY: the host's pointer.
        unsafe { give(place, arrangements.get(index as usize).copied()) }
    }

    unsafe fn canProcessSampleSize(&self, size: i32) -> tresult {
        answer(size == kSample32 as i32)
    }

    unsafe fn getLatencySamples(&self) -> u32 {
        self.host.latency()
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host's pointer.
        let setup = unsafe { setup.as_ref() };
        let Some(setup) = setup.filter(|it| it.symbolicSampleSize == kSample32 as i32) else {
            return kResultFalse;
        };
        *lock(&self.rate) = setup.sampleRate;
        self.product
            .set_offline(setup.processMode == kOffline as i32);
        // Some hosts ask for the latency before they activate, and some set up an active plugin.
        let mut playing = lock(&self.playing);
        let was_active = playing.take().is_some();
        let processor = self.new_processor();
        let result = answer(processor.is_some());
        *playing = processor.filter(|_| was_active).map(Playing::new);
        result
    }

    unsafe fn setProcessing(&self, state: TBool) -> tresult {
        if state == 0 {
            self.product.note_stopped();
        }
        kResultOk
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        let mut playing = try_lock(&self.playing);
        // SAFETY: the host's pointer, and those in it.
        let play = || unsafe {
            match (playing.as_deref_mut(), data.as_ref()) {
                (Some(Some(playing)), Some(data)) => playing.process(data, self),
                _ => kNotInitialized,
            }
        };
        // A panic that reached the host would end it, and lose the user's project.
        catch_unwind(AssertUnwindSafe(play)).unwrap_or(kInternalError)
    }

    /// A host cannot be told of a change in this, and the next patch may hold an echo for ever.
    unsafe fn getTailSamples(&self) -> u32 {
        kInfiniteTail
    }
}

impl IProcessContextRequirementsTrait for Plugin {
    unsafe fn getProcessContextRequirements(&self) -> u32 {
        kNeedTempo as u32
    }
}
