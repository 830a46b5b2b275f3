//! Plays a rack in real time, and keeps it whole while devices come and go.

mod callback;
mod jack;
mod system;

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use stomprack_link::Address;
use stomprack_rack::{Context, Handle, Notice, Rack, STEP};

use callback::Shared;

const JACK: &str = "jack";
const NONE: &str = "none";
const RETRY: Duration = Duration::from_secs(1);

/// Which devices to play on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// `jack`, `default`, or any part of a name from [`audio_devices`]. With none, JACK is used if
    /// it is running, and otherwise the system's default.
    pub output: Option<String>,
    /// Likewise, or `none`. Naming one replaces the stand-in of each Audio In.
    pub input: Option<String>,
    /// Frames in a block, where the device lets that be chosen. The default is 256.
    pub block: Option<u32>,
    /// A MIDI port that feeds the rack's own MIDI input.
    pub midi_input: Option<String>,
    /// A MIDI port that the rack's own MIDI output goes to.
    pub midi_output: Option<String>,
    /// Leaves JACK's ports for the user to connect.
    pub unconnected: bool,
}

impl Settings {
    fn wants_input(&self) -> bool {
        !self
            .input
            .as_ref()
            .is_some_and(|name| name.eq_ignore_ascii_case(NONE))
    }

    fn midi(&self) -> Option<Address> {
        let address = Address {
            input: self.midi_input.clone(),
            output: self.midi_output.clone(),
        };
        (address != Address::default()).then_some(address)
    }
}

/// How live play is going.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// The output that is playing.
    pub device: Option<String>,
    /// Why none is. It is looked for again every second.
    pub error: Option<String>,
    /// What is amiss although it plays, such as a missing input.
    pub warning: Option<String>,
    /// The device's frames a second.
    pub rate: u32,
    /// How often the sound has been late.
    pub dropouts: u32,
    /// The share of real time that the rack takes, from 0 to 1.
    pub load: f32,
}

/// Something to play on or record from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AudioDevice {
    /// What [`Settings`] takes.
    pub name: String,
    /// Whether it can record.
    pub inputs: bool,
    /// Whether it can play.
    pub outputs: bool,
}

/// JACK, if it is running, and the system's devices.
pub fn audio_devices() -> Vec<AudioDevice> {
    let jack = jack::client().ok().map(|_| AudioDevice {
        name: JACK.into(),
        inputs: true,
        outputs: true,
    });
    jack.into_iter().chain(system::list()).collect()
}

/// A device that is playing, until this is dropped.
struct Stream {
    name: String,
    rate: u32,
    warning: Option<String>,
    midi: Option<stomprack_link::Status>,
    _driver: Box<dyn Any>,
}

/// A rack on an audio device.
pub struct Live {
    // In the order that they must be dropped.
    stream: Result<Stream, String>,
    shared: Arc<Shared>,
    handle: Handle,
    settings: Settings,
    tried_at: Instant,
}

impl Live {
    /// Builds the rack and starts it. If no device opens, [`status`](Self::status) says why.
    pub fn start(rack: &Rack, settings: Settings, context: Context) -> Self {
        let (engine, handle) = stomprack_rack::start(rack, context);
        let shared = Arc::new(Shared::new(engine));
        let mut live = Self {
            stream: Err(String::new()),
            shared,
            handle,
            settings,
            tried_at: Instant::now(),
        };
        live.open();
        live
    }

    /// Moves to other devices. The rack plays on from where it was.
    pub fn choose(&mut self, settings: Settings) {
        self.settings = settings;
        self.open();
    }

    /// The devices that are asked for.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Edits and watches the rack.
    pub fn handle(&mut self) -> &mut Handle {
        &mut self.handle
    }

    /// As [`Handle::poll`], and looks after the device. Call it about 30 times a second.
    pub fn poll(&mut self) -> Vec<Notice> {
        if let (Ok(stream), true) = (&self.stream, self.shared.is_lost.load(Relaxed)) {
            (self.stream, self.tried_at) = (
                Err(format!("the audio device {:?} was lost", stream.name)),
                Instant::now(),
            );
        } else if self.stream.is_err() && self.tried_at.elapsed() > RETRY {
            self.open();
        }
        if self.stream.is_err() {
            // A step in silence, so that edits are still carried out.
            self.shared.with_engine(|engine| {
                engine.process(&mut [0.0; STEP], &mut [0.0; STEP], &mut |_, _| {})
            });
        }
        self.handle.poll()
    }

    /// How it is going.
    pub fn status(&self) -> Status {
        let dropouts = self.shared.dropouts.load(Relaxed);
        match &self.stream {
            Err(error) => Status {
                error: Some(error.clone()),
                dropouts,
                ..Status::default()
            },
            Ok(stream) => Status {
                device: Some(stream.name.clone()),
                error: None,
                warning: stream
                    .midi
                    .as_ref()
                    .and_then(|midi| Some(midi.error()?.to_string()))
                    .or(stream.warning.clone()),
                rate: stream.rate,
                dropouts,
                load: self.shared.load.load(Relaxed),
            },
        }
    }

    /// Stops, and ends recordings.
    pub fn finish(self) -> Vec<Notice> {
        drop(self.stream);
        self.shared.drop_engine();
        self.handle.finish()
    }

    fn open(&mut self) {
        // Some devices take only one client.
        self.stream = Err(String::new());
        self.shared.is_lost.store(false, Relaxed);
        let settings = &self.settings;
        self.shared.with_engine(|engine| {
            engine.set_has_input(settings.input.is_some() && settings.wants_input())
        });
        let is_jack = |name: &String| name.trim().eq_ignore_ascii_case(JACK);
        let named = settings
            .output
            .as_ref()
            .or(settings.input.as_ref().filter(|name| is_jack(name)));
        self.stream = match (named.map(is_jack), jack::client()) {
            (Some(true), Err(error)) => Err(error),
            (Some(true) | None, Ok(client)) => {
                // If the server stops, taking the sound card from under it would keep it from starting again.
                self.settings.output = Some(JACK.into());
                jack::open(client, &self.settings, &self.shared)
            }
            _ => system::open(settings, &self.shared),
        };
        self.tried_at = Instant::now();
    }
}
