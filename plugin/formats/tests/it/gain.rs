//! A product with a gain, which passes MIDI on, keeps what it is sent, and panics when told to.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use stomprack_plugin_formats::{
    Audio, Bus, Descriptor, Error, Event, Notices, Output, Parameter, Ports, Product, Report, Role,
};
use vmidi::{Channel, Message, Short};

/// The ids of the parameters. They are not their places in the list.
pub const GAIN: u32 = 30;
/// It has four steps.
pub const MODE: u32 = 20;
/// It has 128.
pub const PROGRAM: u32 = 10;
const IDS: [u32; 3] = [GAIN, MODE, PROGRAM];

pub const CLASS: [u32; 4] = [1, 2, 3, 4];
const HIGHEST_RATE: f64 = 200_000.0;

pub static DESCRIPTOR: Descriptor = {
    let mut gain = Descriptor::new("Gain", c"org.example.gain", CLASS, create);
    gain.inputs = const { &[Bus::on("Input"), Bus::off("Side Chain")] };
    gain.groups = &["Tone"];
    gain
};

stomprack_plugin_formats::export!(DESCRIPTOR);

pub fn vst3_factory() -> *mut std::ffi::c_void {
    GetPluginFactory()
}

thread_local! {
    pub static FAILS_TO_START: Cell<bool> = const { Cell::new(false) };
    static NEWEST: RefCell<Option<Arc<Shared>>> = const { RefCell::new(None) };
}

/// The insides of the plugin that this thread made last.
pub fn newest() -> Arc<Shared> {
    NEWEST.take().unwrap()
}

fn create() -> Arc<dyn Product> {
    assert!(!FAILS_TO_START.get(), "it fails to start");
    let shared = Arc::new(Shared::default());
    shared.set(GAIN, 1.0);
    shared.midi.lock().unwrap().reserve(1_000);
    NEWEST.set(Some(shared.clone()));
    Arc::new(Gain(shared))
}

/// A real product would take no lock on the audio thread.
#[derive(Default)]
pub struct Shared {
    values: [AtomicU64; 3],
    /// The name of the method that panics.
    pub broken: Mutex<&'static str>,
    pub faults: Mutex<Vec<String>>,
    /// With their frames.
    pub midi: Mutex<Vec<(usize, Short)>>,
    pub channel: Mutex<Option<Channel>>,
    pub rate: AtomicU32,
    pub resets: AtomicU32,
    pub latency: AtomicU32,
    /// The next block asks for the main thread.
    pub has_news: AtomicBool,
    pub has_new_labels: AtomicBool,
}

impl Shared {
    pub fn break_method(&self, method: &'static str) {
        *self.broken.lock().unwrap() = method;
    }

    fn enter(&self, method: &str) {
        let broken = *self.broken.lock().unwrap();
        assert!(broken != method, "{method} is broken");
    }

    pub fn get(&self, id: u32) -> Option<f64> {
        let index = IDS.iter().position(|known| *known == id)?;
        Some(f64::from_bits(self.values[index].load(Relaxed)))
    }

    fn set(&self, id: u32, value: f64) {
        let index = IDS.iter().position(|known| *known == id).unwrap();
        self.values[index].store(value.to_bits(), Relaxed);
    }

    pub fn take_midi(&self) -> Vec<(usize, Vec<u8>)> {
        let mut midi = self.midi.lock().unwrap();
        let spell = |(frame, short): (usize, Short)| (frame, short.bytes().to_vec());
        midi.drain(..).map(spell).collect()
    }
}

struct Gain(Arc<Shared>);

impl Product for Gain {
    fn parameter_count(&self) -> usize {
        IDS.len()
    }

    fn parameter(&self, index: usize) -> Option<Parameter> {
        self.0.enter("parameter");
        let id = *IDS.get(index)?;
        let mut parameter = Parameter::new(id, ["Gain", "Mode", "Program"][index], 0.0);
        match id {
            GAIN => parameter.default = 1.0,
            MODE => {
                parameter.steps = 3;
                parameter.group = Some(0);
            }
            _ => {
                parameter.steps = 127;
                parameter.role = Role::Program;
            }
        }
        Some(parameter)
    }

    fn value(&self, id: u32) -> Option<f64> {
        self.0.enter("value");
        self.0.get(id)
    }

    fn text(&self, _: u32, value: f64) -> Option<String> {
        self.0.enter("text");
        Some(value.to_string())
    }

    fn parse(&self, _: u32, text: &str) -> Option<f64> {
        self.0.enter("parse");
        text.parse().ok()
    }

    fn flush(&self, changes: &[(u32, f64)], _: &mut dyn FnMut(Report)) -> bool {
        for (id, value) in changes {
            self.set(*id, *value);
        }
        false
    }

    fn set(&self, id: u32, value: f64) -> bool {
        self.0.enter("set");
        self.0.set(id, value);
        false
    }

    fn save(&self) -> Vec<u8> {
        self.0.enter("save");
        let values = IDS.map(|id| self.0.get(id).unwrap().to_string());
        values.join(" ").into()
    }

    /// A word that is no number is a panic, after those before it have been taken.
    fn load(&self, state: &[u8]) -> Result<(), Error> {
        for (id, word) in IDS.into_iter().zip(str::from_utf8(state)?.split(' ')) {
            self.0.set(id, word.parse().expect("load is broken"));
        }
        Ok(())
    }

    fn activate(&self, rate: f64) -> Result<Box<dyn Audio>, Error> {
        self.0.enter("activate");
        if rate > HIGHEST_RATE {
            return Err("the rate is too high".into());
        }
        self.0.rate.store(rate as u32, Relaxed);
        Ok(Box::new(GainAudio {
            shared: self.0.clone(),
            changes: Vec::with_capacity(1_000),
        }))
    }

    fn latency(&self) -> u32 {
        self.0.latency.load(Relaxed)
    }

    fn midi_channel(&self) -> Option<Channel> {
        *self.0.channel.lock().unwrap()
    }

    fn take_notices(&self) -> Notices {
        self.0.enter("take_notices");
        let mut notices = Notices::default();
        notices.labels = self.0.has_new_labels.swap(false, Relaxed);
        notices
    }

    fn show_fault(&self, text: &str) {
        self.0.faults.lock().unwrap().push(text.into());
    }

    #[cfg(feature = "editor")]
    fn editor(&self) -> Option<Box<dyn stomprack_plugin_formats::Editor>> {
        self.0.enter("editor");
        None
    }
}

impl Drop for Gain {
    fn drop(&mut self) {
        self.0.enter("drop");
    }
}

struct GainAudio {
    shared: Arc<Shared>,
    /// Each with its frame and its parameter.
    changes: Vec<(usize, u32, f64)>,
}

impl Audio for GainAudio {
    fn schedule(&mut self, frame: usize, event: Event<'_>) {
        match event {
            Event::Parameter(id, value) => self.changes.push((frame, id, value)),
            Event::Midi(Message::Short(short)) => {
                self.shared.midi.lock().unwrap().push((frame, short));
            }
            _ => {}
        }
    }

    fn ramp_start(&mut self, id: u32) -> Option<f64> {
        self.shared.get(id).filter(|_| id == GAIN)
    }

    fn process(&mut self, ports: &Ports<'_>) {
        self.shared.enter("process");
        for frame in 0..ports.frames().max(1) {
            for (due, id, value) in &self.changes {
                if *due == frame {
                    self.shared.set(*id, *value);
                }
            }
            let gain = self.shared.get(GAIN).unwrap() as f32;
            for (input, output) in ports.input(0).into_iter().zip(ports.output(0)) {
                if let (Some(input), Some(output)) = (input, output) {
                    output[frame].set(gain * input[frame].get());
                }
            }
        }
        self.changes.clear();
    }

    /// All the MIDI that no test has taken.
    fn outputs(&self, each: &mut dyn FnMut(Output<'_>)) {
        for (frame, short) in self.shared.midi.lock().unwrap().iter() {
            each(Output::Midi(*frame, (*short).into()));
        }
    }

    fn tail(&self) -> Option<u32> {
        Some(0)
    }

    fn reset(&mut self) {
        self.shared.resets.fetch_add(1, Relaxed);
    }

    fn take_need_for_main_thread(&mut self) -> bool {
        self.shared.has_news.swap(false, Relaxed)
    }
}
