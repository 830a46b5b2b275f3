//! One module on its own, for a host that has cables of its own.

use std::path::Path;
use std::sync::Arc;

use stomprack_pedal::{Outlet, Pedal};
use vmidi::Message;

use super::Lights;
use super::io::{Outside, Span};
use super::node::Node;
use crate::module::{Companion, Setup};
use crate::{Context, ModuleSpec};

/// A module outside any rack, at 48 kHz. Only [`new`](Self::new) allocates.
pub struct Solo {
    node: Node,
    latency: u32,
    frame: u64,
}

impl Solo {
    /// Builds a module, and gives its companion and its warnings too. Files are found from `folder`.
    #[allow(clippy::type_complexity, reason = "three plain results")]
    pub fn new(
        spec: &ModuleSpec,
        folder: &Path,
        context: &Context,
    ) -> Result<(Self, Option<Box<dyn Companion>>, Vec<String>), String> {
        let setup = Setup {
            spec,
            folder,
            context,
        };
        let built = setup.build()?;
        let solo = Self {
            node: Node::new(spec, built.module),
            latency: built.latency,
            frame: 0,
        };
        Ok((solo, built.companion, built.warnings))
    }

    /// By how many frames its outputs lag its inputs. That of a Pedal or an Effect follows its model.
    pub fn latency(&self) -> u32 {
        self.node.lights.latency().unwrap_or(self.latency)
    }

    /// Its activity.
    pub fn lights(&self) -> Arc<Lights> {
        self.node.lights.clone()
    }

    /// Turns a knob to a value that [`Knob::limit`](crate::Knob::limit) allows.
    pub fn set_knob(&mut self, knob: usize, value: f32) {
        self.node.knobs[knob] = value;
    }

    /// Says which inputs have a cable, with a bit for each, from the lowest.
    pub fn set_patched(&mut self, connected: u64) {
        if connected != self.node.connected {
            self.node.set_connected(connected);
        }
    }

    /// Takes a message before the next frame: at the vMIDI input `port`, or with `None` from the
    /// MIDI port of a module that has one. `sent` gets what the module sends to its MIDI port.
    pub fn receive(
        &mut self,
        port: Option<usize>,
        message: Message<'_>,
        sent: &mut dyn FnMut(usize, Message<'_>),
    ) {
        let mut outside = Outside::new(self.frame, sent);
        match port {
            Some(port) => self.node.receive(port, message, self.frame, &mut outside),
            None => self.node.receive_outside(message, self.frame, &mut outside),
        }
    }

    /// Calls `work` before the next frame, if this is a Pedal. What it makes the pedal say goes
    /// out on the cable.
    pub fn with_pedal(&mut self, work: &mut dyn FnMut(&mut Pedal, &mut dyn Outlet)) {
        let sent = &mut |_, _: Message<'_>| {};
        self.node
            .lend_pedal(self.frame, &mut Outside::new(self.frame, sent), work);
    }

    /// Plays `frames` frames, with a slice for each jack. A connected input holds volts; the slices of
    /// other inputs, and of vMIDI inputs, are not read if they are empty. Outputs get volts or raw
    /// vMIDI words.
    pub fn process(
        &mut self,
        frames: usize,
        inputs: &[&[f32]],
        outputs: &mut [&mut [f32]],
        sent: &mut dyn FnMut(usize, Message<'_>),
    ) {
        let mut outside = Outside::new(self.frame, sent);
        let mut done = 0;
        while done < frames {
            let span = Span::new(self.frame, frames - done);
            self.fill_inputs(inputs, done, span);
            self.node.process(span, &mut outside);
            self.node.finish(span);
            for (port, samples) in outputs.iter_mut().enumerate() {
                let block = match &self.node.outlets[port] {
                    Some(outlet) => &outlet.words[span.side(false)],
                    None => &self.node.outputs[span.side(false)][port],
                };
                samples[done..][..span.len()].copy_from_slice(&block.0[span.range()]);
            }
            done += span.len();
            self.frame = span.end();
        }
    }

    fn fill_inputs(&mut self, inputs: &[&[f32]], done: usize, span: Span) {
        let blocks = &mut self.node.inputs.blocks;
        for (port, samples) in inputs.iter().enumerate() {
            if self.node.connected >> port & 1 == 1 && !samples.is_empty() {
                for (volts, sample) in blocks[port].0[span.range()]
                    .iter_mut()
                    .zip(&samples[done..])
                {
                    *volts = if sample.is_finite() { *sample } else { 0.0 };
                }
            } else if self.node.inputs.followers >> port & 1 == 1 {
                blocks[port] = blocks[port - 1];
            }
        }
    }
}
