//! The audio thread's calls.
#![expect(unsafe_code, reason = "CLAP hands over bare pointers")]

use clack_extensions::latency::HostLatency;
use clack_extensions::params::PluginAudioProcessorParams;
use clack_extensions::tail::{HostTail, PluginTailImpl, TailLength};
use clack_plugin::events::event_types::{
    MidiEvent, MidiSysExEvent, TransportEvent, TransportFlags,
};
use clack_plugin::events::spaces::CoreEventSpace;
use clack_plugin::prelude::*;
use vmidi::{Message, Short};

use super::{Main, Shared, params};
use crate::ports::channels;
use crate::{Event, Output, Ports};

pub struct Playing<'a> {
    host: HostAudioProcessorHandle<'a>,
    host_tail: Option<HostTail>,
    shared: &'a Shared<'a>,
    processor: Box<dyn crate::Audio>,
}

impl<'a> PluginAudioProcessor<'a, Shared<'a>, Main<'a>> for Playing<'a> {
    fn activate(
        host: HostAudioProcessorHandle<'a>,
        main: &Main<'a>,
        shared: &'a Shared<'a>,
        config: PluginAudioConfiguration,
    ) -> Result<Self, PluginError> {
        let activated = shared.product.activate(config.sample_rate);
        let processor = activated.map_err(|error| PluginError::Error(error))?;
        main.is_active.set(true);
        let frames = shared.product.latency();
        if main.latency.replace(frames) != frames
            && let Some(latency) = main.host.get_extension::<HostLatency>()
        {
            latency.changed(&main.host);
        }
        Ok(Self {
            host,
            host_tail: main.host.get_extension(),
            shared,
            processor,
        })
    }

    fn deactivate(self, main: &Main<'a>) {
        main.is_active.set(false);
    }

    fn process(
        &mut self,
        process: Process,
        mut audio: Audio,
        events: Events,
    ) -> Result<ProcessStatus, PluginError> {
        let frames = audio.frames_count() as usize;
        let mut ports = Ports::new(frames);
        let (inputs, outputs) = audio.raw_buffers();
        for (bus, buffer) in inputs.iter().enumerate() {
            // SAFETY: the host keeps its buffers valid for this call.
            let all = unsafe { channels(buffer.data32, buffer.channel_count as usize, frames) };
            all.for_each(|(channel, samples)| ports.plug_input(bus, channel, samples));
        }
        for (bus, buffer) in outputs.iter_mut().enumerate() {
            buffer.constant_mask = 0;
            // SAFETY: as above.
            let all = unsafe { channels(buffer.data32, buffer.channel_count as usize, frames) };
            all.for_each(|(channel, samples)| ports.plug_output(bus, channel, samples));
        }
        let tempo = process.transport.and_then(tempo_of);
        self.processor.schedule(0, Event::Tempo(tempo));
        self.run(&ports, frames, events.input, events.output);
        // CV, vMIDI and a linked pedal can all speak while the audio input is silent.
        Ok(ProcessStatus::Continue)
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    fn stop_processing(&mut self) {
        self.shared.product.note_stopped();
    }
}

impl Playing<'_> {
    fn run(
        &mut self,
        ports: &Ports,
        frames: usize,
        input: &InputEvents,
        output: &mut OutputEvents,
    ) {
        let last = frames.saturating_sub(1);
        for event in input {
            if let Some(input) = input_of(event) {
                let frame = last.min(event.header().time() as usize);
                self.processor.schedule(frame, input);
            }
        }
        let tail = self.processor.tail();
        self.processor.process(ports);
        self.processor.outputs(&mut |item| match item {
            Output::Midi(frame, Message::SysEx(bytes)) => {
                // SAFETY: the bytes stay in place until the next block.
                _ = output.try_push(unsafe { MidiSysExEvent::new(frame as u32, 0, bytes) });
            }
            Output::Midi(frame, Message::Short(short)) => {
                _ = output.try_push(MidiEvent::new(frame as u32, 0, short.to_array()));
            }
            Output::Parameter(report) => params::push(report, last as u32, output),
        });
        if let Some(host_tail) = self.host_tail.filter(|_| self.processor.tail() != tail) {
            host_tail.changed(&mut self.host);
        }
        if self.processor.take_need_for_main_thread() {
            self.shared.host.request_callback();
        }
    }
}

fn tempo_of(transport: &TransportEvent) -> Option<f64> {
    let has_tempo = transport.flags.contains(TransportFlags::HAS_TEMPO);
    has_tempo.then_some(transport.tempo)
}

fn input_of(event: &UnknownEvent) -> Option<Event<'_>> {
    Some(match event.as_core_event()? {
        CoreEventSpace::Midi(midi) => Event::Midi(Short::parse(&midi.data())?.into()),
        CoreEventSpace::MidiSysEx(sysex) if !sysex.buffer_ptr().is_null() => {
            // SAFETY: the host keeps an event's bytes valid as long as the event.
            Event::Midi(Message::parse(unsafe { sysex.data() })?)
        }
        CoreEventSpace::Transport(transport) => Event::Tempo(tempo_of(transport)),
        _ => params::change_in(event).map(|(param, value)| Event::Parameter(param, value))?,
    })
}

impl PluginAudioProcessorParams for Playing<'_> {
    fn flush(&mut self, input: &InputEvents, output: &mut OutputEvents) {
        self.run(&Ports::new(0), 0, input, output);
    }
}

impl PluginTailImpl for Playing<'_> {
    fn get(&self) -> TailLength {
        let tail = self.processor.tail();
        tail.map_or(TailLength::Infinite, TailLength::Finite)
    }
}
