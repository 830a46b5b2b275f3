//! A plugin as a module. It is always given whole steps, so that its sound cannot depend on the
//! block size, and that makes it one step late.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use base64::prelude::{BASE64_STANDARD, Engine};
use stomprack_rack::module::{Built, Companion, Io, Module, Setup, cv_share};
use stomprack_rack::{FULL_SCALE, STEP, Severity};
use vmidi::Message;

use super::instance::Instance;
use super::parameters::{parameter, set};
use super::processor::Processor;
use super::{Parameter, PluginInfo};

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
