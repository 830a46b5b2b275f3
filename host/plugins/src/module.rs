//! A plugin as a module. It is always given whole steps, so that its sound cannot depend on the
//! block size, and that makes it one step late.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use stomprack_rack::STEP;
use stomprack_rack::module::{Built, Io, Module, Setup, cv_share};
use vmidi::Message;

use crate::companion::{Faults, PluginCompanion};
use crate::details::{Details, Parameter, PluginInfo};
use crate::hosted::HostedAudio;
use crate::parameters;
use crate::start::{StartError, start};
use crate::step::{Event, StepBuffers};

// The places of the jacks and knobs in the module's table.
const AUX_IN: Range<usize> = 2..6;
const CV_IN: usize = 6;
const AUX_OUT: Range<usize> = 2..4;
const VMIDI_OUT: usize = 4;
const CV_RANGE: usize = 0;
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

pub fn build(info: &PluginInfo, setup: &Setup<'_>) -> Result<Built, String> {
    let named = |cause: &str| format!("{}: {cause}", info.name);
    let mut active = match start(info, setup) {
        Ok(active) => active,
        Err(StartError::State(cause)) => return Ok(stand_in(&named(&cause))),
        Err(StartError::Other(cause)) => return Err(named(&cause)),
    };
    let details = active.plugin.details();
    let targets = cv_targets(&details, setup).map_err(|cause| named(&cause))?;
    let latency = active.plugin.latency();

    let faults = Arc::<Faults>::default();
    let main_channels = |ports: &[(String, usize)]| ports.first().map_or(0, |(_, count)| *count);
    let module = PluginModule {
        audio: active.audio,
        step: StepBuffers::new(),
        main_inputs: main_channels(&details.inputs),
        main_outputs: main_channels(&details.outputs),
        events_sent: 0,
        targets,
        faults: faults.clone(),
    };
    let mut built = Built::new(module).with(PluginCompanion::new(active.plugin, faults));
    built.latency = latency.saturating_add(STEP as u32);
    built.warnings.extend(active.warning.map(named));
    Ok(built)
}

/// A parameter that a CV input sweeps.
struct CvTarget {
    input: usize,
    parameter: Parameter,
    /// The last value that the plugin was given.
    given: Option<f64>,
}

fn cv_targets(details: &Details, setup: &Setup<'_>) -> Result<Vec<CvTarget>, String> {
    let mut targets = Vec::new();
    for (input, key) in (CV_IN..).zip(CV_SETTINGS) {
        let name = setup.spec.setting(key);
        if !name.is_empty() {
            targets.push(CvTarget {
                input,
                parameter: parameters::find(details, name)?.clone(),
                given: None,
            });
        }
    }
    Ok(targets)
}

struct PluginModule {
    audio: Box<dyn HostedAudio>,
    /// The inputs of this step so far, and the outputs of the last.
    step: Box<StepBuffers>,
    /// How many channels the plugin's first port has, in each direction.
    main_inputs: usize,
    main_outputs: usize,
    /// How many of the last step's events have gone out on the cable.
    events_sent: usize,
    targets: Vec<CvTarget>,
    faults: Arc<Faults>,
}

impl PluginModule {
    fn read_cv(&mut self, io: &Io<'_>) {
        for target in &mut self.targets {
            if !io.is_patched(target.input) {
                continue;
            }
            let share = cv_share(io.input(target.input)[0], io.knob(CV_RANGE));
            let (lowest, highest) = target.parameter.range;
            let mut value = lowest + (highest - lowest) * f64::from(share);
            if target.parameter.is_stepped {
                value = value.round();
            }
            if target.given == Some(value) {
                continue;
            }
            // With no room, it is tried again in the next step.
            let id = target.parameter.id;
            let pushed = self.step.events_in.push(Event::Parameter { id, value });
            if pushed.is_ok() {
                target.given = Some(value);
            }
        }
    }

    fn take_audio(&mut self, io: &Io<'_>, start: usize) {
        let mut channels = self.step.inputs.iter_mut();
        if self.main_inputs == 1
            && let Some(mono) = channels.next()
        {
            let mut right = [0.0; STEP];
            io.input_samples(0, &mut mono[start..]);
            io.input_samples(1, &mut right);
            for (sample, right) in mono[start..].iter_mut().zip(&right[..io.frames()]) {
                *sample = (*sample + right) / 2.0;
            }
        }
        // Left and Right are for the main port alone, even if it is narrower.
        let first_jack = if self.main_inputs < 2 {
            AUX_IN.start
        } else {
            0
        };
        for (channel, jack) in channels.zip(first_jack..AUX_IN.end) {
            io.input_samples(jack, &mut channel[start..]);
        }
    }

    fn give_audio(&self, io: &mut Io<'_>, start: usize) {
        for jack in 0..AUX_OUT.end {
            // A mono port feeds both Left and Right.
            let channel = if self.main_outputs == 1 {
                jack.saturating_sub(1)
            } else {
                jack
            };
            io.output_samples(jack, &self.step.outputs[channel][start..]);
        }
    }

    fn give_messages(&mut self, io: &mut Io<'_>, frames: Range<usize>) {
        for event in self.step.events_out.iter_from(self.events_sent) {
            if let Event::Midi { frame, message } = event {
                let frame = frame as usize;
                if frame >= frames.end {
                    return;
                }
                io.send(VMIDI_OUT, frame.saturating_sub(frames.start), message);
            }
            self.events_sent += 1;
        }
    }

    fn play_step(&mut self) {
        if self.audio.process(&mut self.step).is_err() {
            self.step.outputs.fill([0.0; STEP]);
            self.faults.has_failed.store(true, Relaxed);
        }
        let refused = self.step.events_out.refused();
        self.faults.lost_messages.fetch_add(refused.into(), Relaxed);
        self.step.events_in.clear();
        self.events_sent = 0;
    }
}

impl Module for PluginModule {
    fn works_in_samples(&self) -> bool {
        true
    }

    fn process(&mut self, io: &mut Io<'_>) {
        let start = io.now() as usize % STEP;
        let end = start + io.frames();
        if io.starts_step() {
            self.read_cv(io);
        }
        self.take_audio(io, start);
        self.give_audio(io, start);
        self.give_messages(io, start..end);
        if end == STEP {
            self.play_step();
        }
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        let frame = (io.now() % STEP as u64) as u32;
        let pushed = self.step.events_in.push(Event::Midi { frame, message });
        if pushed.is_err() {
            self.faults.lost_messages.fetch_add(1, Relaxed);
        }
    }
}
