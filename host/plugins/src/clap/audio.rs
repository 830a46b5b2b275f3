//! Plays a plugin a step at a time.

use clack_extensions::note_ports::NoteDialects;
use clack_host::prelude::*;
use stomprack_rack::STEP;

use super::events::{EventsIn, EventsOut};
use super::host::Host;
use crate::details::Details;
use crate::hosted::{Fault, HostedAudio};
use crate::step::{Channel, StepBuffers};

/// A plugin needs a buffer for every channel, also those that the module has no jack for.
struct Ports {
    /// For each port, its channels.
    buffers: Vec<Vec<Channel>>,
    pointers: AudioPorts,
}

impl Ports {
    fn new(ports: &[(String, usize)]) -> Self {
        let widths = || ports.iter().map(|(_, channels)| *channels);
        Self {
            buffers: widths().map(|width| vec![[0.0; STEP]; width]).collect(),
            pointers: AudioPorts::with_capacity(widths().sum(), ports.len()),
        }
    }

    fn channels(&mut self) -> impl Iterator<Item = &mut Channel> {
        self.buffers.iter_mut().flatten()
    }
}

pub struct ClapAudio {
    processor: PluginAudioProcessor<Host>,
    inputs: Ports,
    outputs: Ports,
    events_in: EventsIn,
    frame: u64,
}

impl ClapAudio {
    pub fn new(
        processor: PluginAudioProcessor<Host>,
        details: &Details,
        dialects: NoteDialects,
    ) -> Self {
        Self {
            processor,
            inputs: Ports::new(&details.inputs),
            outputs: Ports::new(&details.outputs),
            events_in: EventsIn::new(dialects),
            frame: 0,
        }
    }

    fn call_plugin(&mut self, step: &mut StepBuffers) -> Result<(), PluginInstanceError> {
        let inputs = self.inputs.buffers.iter_mut().map(|port| {
            let channels = port.iter_mut().map(InputChannel::variable);
            AudioPortBuffer {
                latency: 0,
                channels: AudioPortBufferType::f32_input_only(channels),
            }
        });
        let outputs = self.outputs.buffers.iter_mut().map(|port| {
            let channels = port.iter_mut().map(|channel| channel.as_mut_slice());
            AudioPortBuffer {
                latency: 0,
                channels: AudioPortBufferType::f32_output_only(channels),
            }
        });
        let inputs = self.inputs.pointers.with_input_buffers(inputs);
        let mut outputs = self.outputs.pointers.with_output_buffers(outputs);
        let events_in = self.events_in.translate(&step.events_in);
        let mut events_out = EventsOut::new(&mut step.events_out);

        let plugin = self.processor.ensure_processing_started()?;
        plugin.process(
            &inputs,
            &mut outputs,
            &events_in,
            &mut OutputEvents::from_buffer(&mut events_out),
            Some(self.frame),
            None,
        )?;
        Ok(())
    }
}

impl HostedAudio for ClapAudio {
    fn process(&mut self, step: &mut StepBuffers) -> Result<(), Fault> {
        for (channel, samples) in self.inputs.channels().zip(&step.inputs) {
            *channel = *samples;
        }
        // A plugin need not write to an output that is silent.
        for channel in self.outputs.channels() {
            channel.fill(0.0);
        }
        let outcome = self.call_plugin(step);
        for (samples, channel) in step.outputs.iter_mut().zip(self.outputs.channels()) {
            *samples = *channel;
        }
        self.frame += STEP as u64;
        outcome.map_err(|_| Fault::Failed)
    }
}
