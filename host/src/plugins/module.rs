//! A plugin as a module. It is always given whole steps, so that its sound cannot depend on the
//! block size, and that makes it one step late.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use base64::prelude::{BASE64_STANDARD, Engine};
use clack_host::prelude::*;
use stomprack_files::text::{same_name, unknown};
use stomprack_rack::module::{Built, Companion, Io, Module, Setup, cv_share};
use stomprack_rack::{FULL_SCALE, STEP, Severity};
use vmidi::Message;

use super::events::{Inbox, Outbox};
use super::instance::{Host, Instance, Requests};
use super::{Details, Parameter, PluginInfo};

// The places of the jacks in the module's table.
const AUX_IN: std::ops::Range<usize> = 2..6;
const CV_IN: usize = 6;
const AUX_OUT: std::ops::Range<usize> = 2..4;
const VMIDI_OUT: usize = 4;
const CV_SETTINGS: [&str; 4] = ["cv_1", "cv_2", "cv_3", "cv_4"];

/// What takes the place of a plugin that cannot be had.
pub fn stand_in(cause: &str) -> Built {
    struct Through;
    impl Module for Through {
        fn process(&mut self, io: &mut Io<'_>) {
            for (side, volts) in io.inputs::<2>().into_iter().enumerate() {
                io.output(side).copy_from_slice(volts);
            }
        }
    }
    let mut built = Built::new(Through);
    built.warnings.push(format!(
        "{cause}; its audio passes through, and its state is kept"
    ));
    built
}

pub fn build(plugin: &PluginInfo, setup: &Setup<'_>) -> Result<Built, String> {
    let named = |cause| format!("{}: {cause}", plugin.name);
    let (mut instance, spec) = (
        Instance::load(&plugin.path, &plugin.id).map_err(named)?,
        setup.spec,
    );
    if let Some(state) = &spec.state {
        let bytes = BASE64_STANDARD.decode(state.split_whitespace().collect::<String>());
        if bytes
            .ok()
            .and_then(|bytes| instance.restore(&bytes))
            .is_none()
        {
            return Ok(stand_in(&named("it cannot read the saved state".into())));
        }
    }
    let details = instance.details();
    for entry in spec
        .setting("parameters")
        .split([';', '\n'])
        .filter(|entry| !entry.trim().is_empty())
    {
        set(&mut instance, &details, entry).map_err(named)?;
    }
    let mut targets = Vec::new();
    for (input, name) in (CV_IN..)
        .zip(CV_SETTINGS.map(|key| spec.setting(key)))
        .filter(|(_, name)| !name.is_empty())
    {
        targets.push(Target {
            input,
            parameter: parameter(&details, name).map_err(named)?.clone(),
            given: None,
        });
    }
    if !setup.context.is_live {
        instance.go_offline();
    }
    let processor = Processor::new(&mut instance, &details).map_err(named)?;
    let (latency, faults) = (
        instance.latency().saturating_add(STEP as u32),
        Arc::<Faults>::default(),
    );
    let keeper = Keeper {
        first_state: instance.save(),
        instance,
        faults: faults.clone(),
        told: [false; 2],
    };
    let mut built = Built::new(PluginModule {
        processor,
        targets,
        faults,
    })
    .with(keeper);
    built.latency = latency;
    Ok(built)
}

fn parameter<'a>(details: &'a Details, name: &str) -> Result<&'a Parameter, String> {
    let all = || details.parameters.iter();
    let found = all()
        .find(|it| same_name(&it.name, name))
        .or_else(|| all().find(|it| name.parse() == Ok(it.id)));
    found.ok_or_else(|| unknown("parameter", name, all().map(|it| &it.name)))
}

/// Carries out `Name = value`. A bare number is the plain value, and other text is the plugin's to read.
fn set(instance: &mut Instance, details: &Details, entry: &str) -> Result<(), String> {
    let entry = entry.trim();
    let (name, text) = entry
        .split_once('=')
        .ok_or_else(|| format!("`{entry}` is not of the form `Name = value`"))?;
    let (parameter, text) = (
        parameter(details, name.trim())?,
        text.trim().replace('−', "-"),
    );
    let (lowest, highest) = parameter.range;
    let value = text
        .replace(',', ".")
        .parse()
        .ok()
        .or_else(|| instance.value_of(parameter, &text));
    // Many plugins keep their ranges as 32-bit floats.
    let value = value.filter(|value| (lowest as f32..=highest as f32).contains(&(*value as f32)));
    let value = value
        .ok_or_else(|| format!("{entry}: it takes {} to {}", lowest as f32, highest as f32))?;
    instance.set(parameter, value);
    Ok(())
}

/// For each port, its channels.
type Buffers = Vec<Vec<[f32; STEP]>>;

/// An active plugin with its buffers.
pub struct Processor {
    plugin: PluginAudioProcessor<Host>,
    requests: Arc<Requests>,
    inputs: Buffers,
    outputs: Buffers,
    input_ports: AudioPorts,
    output_ports: AudioPorts,
    inbox: Inbox,
    outbox: Outbox,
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

struct Target {
    input: usize,
    parameter: Parameter,
    given: Option<f64>,
}

#[derive(Default)]
struct Faults {
    has_failed: AtomicBool,
    has_overflowed: AtomicBool,
}

struct PluginModule {
    processor: Processor,
    targets: Vec<Target>,
    faults: Arc<Faults>,
}

impl PluginModule {
    fn read_cv(&mut self, io: &Io<'_>) {
        for target in self
            .targets
            .iter_mut()
            .filter(|target| io.is_patched(target.input))
        {
            let Parameter {
                id,
                range: (lowest, highest),
                is_stepped,
                ..
            } = target.parameter;
            let value = lowest
                + (highest - lowest) * f64::from(cv_share(io.input(target.input)[0], io.knob(0)));
            let value = if is_stepped { value.round() } else { value };
            if target.given != Some(value) && self.processor.inbox.set(id, value).is_some() {
                target.given = Some(value);
            }
        }
    }

    fn take_audio(&mut self, io: &Io<'_>, start: usize) {
        let Some((main, others)) = self.processor.inputs.split_first_mut() else {
            return;
        };
        let [left, right] = io.inputs();
        if let [mono] = &mut main[..] {
            for (sample, (left, right)) in mono[start..].iter_mut().zip(left.iter().zip(right)) {
                *sample = (left + right) / 2.0 / FULL_SCALE;
            }
        }
        let (skipped, first) = if main.len() < 2 {
            (main.len(), AUX_IN.start)
        } else {
            (0, 0)
        };
        for (channel, port) in main
            .iter_mut()
            .skip(skipped)
            .chain(others.iter_mut().flatten())
            .zip(first..AUX_IN.end)
        {
            channel[start..]
                .iter_mut()
                .zip(io.input(port))
                .for_each(|(sample, volts)| *sample = volts / FULL_SCALE);
        }
    }

    fn give_audio(&self, io: &mut Io<'_>, start: usize) {
        let outputs = &self.processor.outputs;
        let twin = outputs
            .first()
            .filter(|main| main.len() == 1)
            .map(|main| &main[0]);
        for (channel, port) in twin
            .into_iter()
            .chain(outputs.iter().flatten())
            .zip(0..AUX_OUT.end)
        {
            io.output(port)
                .iter_mut()
                .zip(&channel[start..])
                .for_each(|(volts, sample)| *volts = sample * FULL_SCALE);
        }
    }
}

impl Module for PluginModule {
    fn process(&mut self, io: &mut Io<'_>) {
        let start = io.now() as usize % STEP;
        let end = start + io.frames();
        if io.starts_step() {
            self.read_cv(io);
        }
        self.take_audio(io, start);
        self.give_audio(io, start);
        while let Some((time, message)) = self.processor.outbox.pop_before(end) {
            io.send(VMIDI_OUT, time.saturating_sub(start), message);
        }
        if end == STEP && self.processor.run().is_err() {
            self.processor
                .outputs
                .iter_mut()
                .flatten()
                .for_each(|channel| channel.fill(0.0));
            self.faults.has_failed.store(true, Relaxed);
        }
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        if self
            .processor
            .inbox
            .add((io.now() % STEP as u64) as u32, message)
            .is_none()
        {
            self.faults.has_overflowed.store(true, Relaxed);
        }
    }
}

struct Keeper {
    instance: Instance,
    /// `None` once the state has been given out, since the rack then no longer holds the first.
    first_state: Option<Vec<u8>>,
    faults: Arc<Faults>,
    told: [bool; 2],
}

impl Companion for Keeper {
    fn poll(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        self.instance.answer_callback();
        let faults = [
            (
                &self.faults.has_failed,
                Severity::Error,
                "the plugin reports that it cannot play",
            ),
            (
                &self.faults.has_overflowed,
                Severity::Warning,
                "dropped messages, of which too many came at once",
            ),
        ];
        for ((fault, severity, text), told) in faults.into_iter().zip(&mut self.told) {
            if fault.load(Relaxed) && !std::mem::replace(told, true) {
                tell(severity, text.into());
            }
        }
    }

    fn state(&mut self) -> Option<String> {
        let bytes = self
            .instance
            .save()
            .filter(|bytes| Some(bytes) != self.first_state.as_ref())?;
        self.first_state = None;
        Some(BASE64_STANDARD.encode(bytes))
    }

    fn wants_rebuild(&self) -> bool {
        self.instance.requests.restart.load(Relaxed)
    }
}
