//! Plays a plugin a step at a time.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use clack_host::prelude::*;
use stomprack_rack::STEP;

use super::Details;
use super::events::{Inbox, Outbox};
use super::instance::{Host, Instance, Requests};

/// For each port, its channels.
type Buffers = Vec<Vec<[f32; STEP]>>;

/// An active plugin with its buffers.
pub struct Processor {
    plugin: PluginAudioProcessor<Host>,
    requests: Arc<Requests>,
    pub inputs: Buffers,
    pub outputs: Buffers,
    input_ports: AudioPorts,
    output_ports: AudioPorts,
    pub inbox: Inbox,
    pub outbox: Outbox,
    frame: u64,
}

impl Processor {
    pub fn new(instance: &mut Instance, details: &Details) -> Result<Self, String> {
        let buffers = |ports: &[(String, usize)]| {
            ports
                .iter()
                .map(|(_, channels)| vec![[0.0; STEP]; *channels])
                .collect()
        };
        let room = |ports: &[(String, usize)]| {
            AudioPorts::with_capacity(
                ports.iter().map(|(_, channels)| channels).sum(),
                ports.len(),
            )
        };
        Ok(Self {
            inbox: Inbox::new(instance.dialects()),
            outbox: Outbox::new(),
            plugin: instance.activate()?,
            requests: instance.requests.clone(),
            inputs: buffers(&details.inputs),
            outputs: buffers(&details.outputs),
            input_ports: room(&details.inputs),
            output_ports: room(&details.outputs),
            frame: 0,
        })
    }

    /// Plays one step.
    pub fn run(&mut self) -> Result<(), &'static str> {
        self.outbox.clear();
        self.outputs
            .iter_mut()
            .flatten()
            .for_each(|channel| channel.fill(0.0));
        let inputs = self
            .input_ports
            .with_input_buffers(self.inputs.iter_mut().map(|port| AudioPortBuffer {
                latency: 0,
                channels: AudioPortBufferType::f32_input_only(
                    port.iter_mut().map(InputChannel::variable),
                ),
            }));
        let mut outputs = self
            .output_ports
            .with_output_buffers(self.outputs.iter_mut().map(|port| AudioPortBuffer {
                latency: 0,
                channels: AudioPortBufferType::f32_output_only(
                    port.iter_mut().map(|channel| channel.as_mut_slice()),
                ),
            }));
        let mut sent = OutputEvents::from_buffer(&mut self.outbox);
        let started = self.plugin.ensure_processing_started();
        let status = started.and_then(|plugin| {
            plugin.process(
                &inputs,
                &mut outputs,
                &self.inbox.as_input(),
                &mut sent,
                Some(self.frame),
                None,
            )
        });
        self.inbox.clear();
        if self.frame == 0 {
            // One that asks to restart whenever it starts would never play.
            self.requests.restart.store(false, Relaxed);
        }
        self.frame += STEP as u64;
        status
            .map(drop)
            .map_err(|_| "it reports that it cannot play")
    }
}
