//! The pedal as a module.

pub mod effect;
pub mod state;
pub mod view;

use std::time::{Duration, Instant};

use stomprack_dsp::graph::Memory;
use stomprack_dsp::knob::Position;
use stomprack_files::library::Library;
use stomprack_pedal::{CV_INPUTS, Config, Control, Event, Outlet, Patch, Pedal, Role};
use vmidi::Message;

use crate::module::{Built, Io, Module, Setup};
use crate::parts::{CV_RANGE, Trigger, cv_share};
use crate::{Context, FULL_SCALE, Kind, Port, STEP, Setting, SettingKind};
use view::{PedalView, Reporter};

const FOOTSWITCHES: usize = 2;
const CV: usize = 5;
const VMIDI_OUT: usize = 2;

pub static KIND: Kind = Kind {
    key: "pedal",
    name: "Pedal",
    about: "The whole 12-slot pedal, as a device that sends as 1.",
    details: "Its `state` is the text of a [patch file](patches.md), and wins over `patch`. \
        The patch says what each CV input moves. Program Change recalls the factory presets.",
    inputs: &[
        Port::LEFT,
        Port::RIGHT_OR_LEFT,
        Port::VMIDI.about("SysEx, controllers, Program Change and clock."),
        Port::gate("footswitch_1", "Switch 1"),
        Port::gate("footswitch_2", "Switch 2"),
        Port::cv("cv_1", "CV 1"),
        Port::cv("cv_2", "CV 2"),
        Port::cv("cv_3", "CV 3"),
        Port::cv("cv_4", "CV 4"),
        Port::cv("cv_5", "CV 5"),
        Port::cv("cv_6", "CV 6"),
        Port::cv("cv_7", "CV 7"),
        Port::cv("cv_8", "CV 8"),
    ],
    outputs: &[
        Port::LEFT,
        Port::RIGHT,
        Port::VMIDI.about("Replies, changes and status."),
    ],
    knobs: &[CV_RANGE],
    settings: &[Setting::new(
        "patch",
        "Patch",
        SettingKind::Patch,
        "A patch file or a factory preset's name.",
    )],
    has_state: true,
    move_state: state::moved,
    build,
    ..Kind::PLAIN
};

fn build(setup: &Setup<'_>) -> Result<Built, String> {
    let library = setup.library();
    let saved = state::of(setup, &library).map_err(|error| error.to_string())?;
    let mut pedal = power_up(&saved.patch, Memory::on_heap(), &library, setup.context);
    let factory = stomprack_files::patch::factory_bank();
    pedal.presets_mut().copy_from_slice(&factory);
    for event in &saved.device {
        pedal.receive(event.message(), &mut ());
    }
    let (view, reporter) = PedalView::new(&pedal, library, factory, setup.folder);
    let latency = pedal.latency();
    let module = PedalModule {
        pedal,
        reporter,
        footswitches: Default::default(),
        has_footswitch: false,
    };
    Ok(Built {
        latency,
        warnings: saved.warnings,
        ..Built::new(module).with(view)
    })
}

/// A pedal with `patch` in force from its first frame.
fn power_up(patch: &Patch, memory: Memory, library: &Library, context: &Context) -> Pedal {
    const PATIENCE: Duration = Duration::from_secs(20);
    let loader = if context.is_live {
        library.background_loader()
    } else {
        library.inline_loader()
    };
    let mut config = Config::new(Role::Device, memory, loader);
    config.catalogue = library.catalogue();
    let mut pedal = Pedal::new(config);
    // Only the firmware refuses a patch.
    _ = pedal.load(patch, &mut ());
    let start = Instant::now();
    while !pedal.prepare() && start.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_millis(1));
    }
    pedal
}

/// The first two inputs, with full scale at 1.
fn read_audio(io: &Io<'_>) -> [[f32; STEP]; 2] {
    io.inputs().map(|volts| {
        let mut samples = [0.0; STEP];
        samples
            .iter_mut()
            .zip(volts)
            .for_each(|(sample, volts)| *sample = volts / FULL_SCALE);
        samples
    })
}

fn write_audio(io: &mut Io<'_>, audio: &[[f32; STEP]; 2]) {
    for (volts, samples) in io.outputs::<2>().into_iter().zip(audio) {
        volts
            .iter_mut()
            .zip(samples)
            .for_each(|(volts, sample)| *volts = sample * FULL_SCALE);
    }
}

struct PedalModule {
    pedal: Pedal,
    reporter: Reporter,
    footswitches: [Trigger; FOOTSWITCHES],
    has_footswitch: bool,
}

/// Takes the pedal's messages to the cable and to the editor.
struct Mouth<'a, 'io> {
    io: &'a mut Io<'io>,
    reporter: &'a mut Reporter,
    offset: usize,
}

impl Outlet for Mouth<'_, '_> {
    fn send(&mut self, frame: usize, sysex: &[u8]) {
        self.io
            .send(VMIDI_OUT, self.offset + frame, Message::SysEx(sysex));
        self.reporter.saw(Message::SysEx(sysex), true);
    }

    fn notify(&mut self, event: Event) {
        self.reporter.notify(event);
    }
}

impl Module for PedalModule {
    fn process(&mut self, io: &mut Io<'_>) {
        let Self {
            pedal,
            reporter,
            footswitches,
            has_footswitch,
        } = self;
        *has_footswitch = (CV - FOOTSWITCHES..CV).any(|input| io.is_patched(input));
        let (frames, range, inputs) = (io.frames(), io.knob(0), io.inputs::<{ CV + CV_INPUTS }>());
        let patched: [_; CV_INPUTS] = std::array::from_fn(|input| io.is_patched(CV + input));
        let mut audio = read_audio(io);
        let mouth = &mut Mouth {
            io,
            reporter,
            offset: 0,
        };
        while let Some(mut order) = mouth.reporter.next_order() {
            order(pedal, mouth);
            mouth.reporter.give_back(order);
        }
        let mut play_until = |end: usize, pedal: &mut Pedal, mouth: &mut Mouth<'_, '_>| {
            let (start, [left, right]) = (mouth.offset, &mut audio);
            let cv = |input: usize, frame: usize| {
                patched[input].then(|| cv_share(inputs[CV + input][start + frame], range))
            };
            pedal.process_with_cv(&mut left[start..end], &mut right[start..end], &cv, mouth);
            mouth.offset = end;
        };
        let [_, _, _, first, second, ..] = inputs;
        for (frame, (&first, &second)) in first.iter().zip(second).enumerate() {
            for (button, volts) in [first, second].into_iter().enumerate() {
                if footswitches[button].rises(volts) {
                    play_until(frame, pedal, mouth);
                    pedal.set(Control::Footswitch(button as u8), Position::MAX, mouth);
                }
            }
        }
        play_until(frames, pedal, mouth);
        write_audio(io, &audio);
        reporter.report(pedal, [&audio[0][..frames], &audio[1][..frames]]);
    }

    fn lend_pedal(&mut self, io: &mut Io<'_>, work: &mut dyn FnMut(&mut Pedal, &mut dyn Outlet)) {
        let mouth = &mut Mouth {
            io,
            reporter: &mut self.reporter,
            offset: 0,
        };
        work(&mut self.pedal, mouth);
    }

    fn leeway(&self, _: usize, message: Message<'_>) -> usize {
        // A press may lie in the frames before the message.
        match self.has_footswitch {
            true => 0,
            false => self.pedal.leeway(message),
        }
    }

    fn receive(&mut self, _: usize, message: Message<'_>, io: &mut Io<'_>) {
        self.reporter.saw(message, false);
        self.pedal.receive(
            message,
            &mut Mouth {
                io,
                reporter: &mut self.reporter,
                offset: 0,
            },
        );
    }
}
