//! The CLAP adapter, in clack-host.
#![expect(unsafe_code, reason = "it takes an entry point as it is")]

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use clack_extensions::log::{HostLog, HostLogImpl, LogSeverity};
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::events::event_types::{MidiEvent, ParamValueEvent};
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

use crate::gain::{self, GAIN, MODE, Shared};

struct Handlers;

#[derive(Default)]
struct Asked {
    callback: AtomicBool,
    restart: AtomicBool,
    log: Mutex<Vec<String>>,
}

impl HostHandlers for Handlers {
    type Shared<'a> = Asked;
    type MainThread<'a> = ();
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Asked) {
        builder.register::<HostLog>();
    }
}

impl SharedHandler<'_> for Asked {
    fn request_restart(&self) {
        self.restart.store(true, Relaxed);
    }

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callback.store(true, Relaxed);
    }
}

impl HostLogImpl for Asked {
    fn log(&self, _: LogSeverity, message: &str) {
        self.log.lock().unwrap().push(message.into());
    }
}

struct Host {
    processor: Option<StartedPluginAudioProcessor<Handlers>>,
    instance: PluginInstance<Handlers>,
    gain: Arc<Shared>,
}

impl Host {
    fn new() -> Option<Self> {
        // SAFETY: it is this program's own.
        let entry =
            unsafe { PluginEntry::load_from_raw(&gain::clap_entry, c"/gain.clap") }.unwrap();
        let info = HostInfo::new("Tests", "Stomprack", "", "1").unwrap();
        let id = c"org.example.gain";
        let instance = PluginInstance::new(|_| Asked::default(), |_| (), &entry, id, &info);
        Some(Self {
            processor: None,
            instance: instance.ok()?,
            gain: gain::newest(),
        })
    }

    fn playing() -> Self {
        let mut host = Self::new().unwrap();
        let config = PluginAudioConfiguration {
            sample_rate: 48_000.0,
            min_frames_count: 1,
            max_frames_count: 4,
        };
        let stopped = host.instance.activate(|_, _| (), config).unwrap();
        host.processor = stopped.start_processing().ok();
        host
    }

    fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> E {
        let plugin = self.instance.plugin_shared_handle();
        plugin.get_extension().unwrap()
    }

    fn load(&mut self, mut bytes: &[u8]) -> bool {
        let state: PluginState = self.extension();
        state
            .load(&self.instance.plugin_handle(), &mut bytes)
            .is_ok()
    }

    fn save(&mut self) -> Vec<u8> {
        let state: PluginState = self.extension();
        let mut bytes = Vec::new();
        state
            .save(&self.instance.plugin_handle(), &mut bytes)
            .unwrap();
        bytes
    }

    /// Plays four frames of ones in mono, and then does what the plugin asks of the main thread.
    fn play(&mut self, events: &EventBuffer) -> ([f32; 4], EventBuffer) {
        let mut ones = [1.0; 4];
        let mut heard = [f32::NAN; 4];
        let mut given = EventBuffer::new();
        let [mut inputs, mut outputs] = [(); 2].map(|()| AudioPorts::with_capacity(1, 1));
        let input = inputs.with_input_buffers([AudioPortBuffer {
            channels: AudioPortBufferType::f32_input_only([InputChannel::variable(&mut ones)]),
            latency: 0,
        }]);
        let mut output = outputs.with_output_buffers([AudioPortBuffer {
            channels: AudioPortBufferType::f32_output_only([&mut heard[..]]),
            latency: 0,
        }]);
        let processor = self.processor.as_mut().unwrap();
        let room = &mut given.as_output();
        let status = processor.process(&input, &mut output, &events.as_input(), room, None, None);
        status.unwrap();
        if self.asked(|asked| asked.callback.swap(false, Relaxed)) {
            self.instance.call_on_main_thread_callback();
        }
        (heard, given)
    }

    fn asked<T>(&self, look: impl FnOnce(&Asked) -> T) -> T {
        self.instance.access_shared_handler(look)
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }
}

fn change(frame: u32, id: u32, value: f64) -> EventBuffer {
    let mut events = EventBuffer::new();
    events.push(&ParamValueEvent::new(
        frame,
        id.into(),
        Pckn::match_all(),
        value,
    ));
    events
}

#[test]
fn a_product_is_listed_played_saved_and_loaded() {
    let mut host = Host::playing();
    let params: PluginParams = host.extension();
    let room = &mut ParamInfoBuffer::new();
    let info = params
        .get_info(&host.instance.plugin_handle(), 1, room)
        .unwrap();
    assert_eq!((info.id.get(), info.max_value), (MODE, 3.0));
    assert_eq!([info.name, info.module], [b"Mode", b"Tone"]);

    let mut events = change(2, GAIN, 0.25);
    let note = MidiEvent::new(3, 0, [0x90, 60, 100]);
    events.push(&note);
    let (heard, given) = host.play(&events);
    assert_eq!(heard, [1.0, 1.0, 0.25, 0.25]);
    assert_eq!(given[0].as_event(), Some(&note));
    assert_eq!(host.save(), b"0.25 0 0");
    assert!(host.load(b"0.5 3 0"));
    assert_eq!(host.play(&EventBuffer::new()).0, [0.5; 4]);
}

/// `params.h` says that a stepped value is truncated.
#[test]
fn a_value_between_two_steps_is_the_lower_and_one_out_of_range_is_the_nearest() {
    let mut host = Host::new().unwrap();
    let params: PluginParams = host.extension();
    for (value, step) in [(1.9, 1.0), (1.999_999_9, 2.0), (f64::NAN, 2.0), (7.0, 3.0)] {
        let mut plugin = host.instance.inactive_plugin_handle().unwrap();
        let events = change(0, MODE, value);
        params.flush(&mut plugin, &events.as_input(), &mut OutputEvents::void());
        assert_eq!(host.gain.get(MODE), Some(step));
    }
}

#[test]
fn only_a_new_latency_asks_for_a_restart() {
    let mut host = Host::playing();
    for latency in [0, 7] {
        host.gain.latency.store(latency, Relaxed);
        host.gain.has_news.store(true, Relaxed);
        host.play(&EventBuffer::new());
        assert_eq!(
            host.asked(|asked| asked.restart.load(Relaxed)),
            latency == 7
        );
    }
}

#[test]
fn a_panic_is_shown_to_the_user_and_logged_and_leaves_the_state() {
    let mut host = Host::playing();
    assert!(host.load(b"0.5 2 9"));
    assert!(!host.load(b"0.1 1 broken"));
    host.gain.break_method("save");
    assert_eq!(host.save(), b"0.5 2 9");
    host.gain.break_method("process");
    assert_eq!(host.play(&EventBuffer::new()).0, [0.0; 4]);
    host.gain.break_method("");
    assert_eq!(host.play(&EventBuffer::new()).0, [0.5; 4]);
    assert_eq!(host.save(), b"0.5 2 9");

    let shown = host.gain.faults.lock().unwrap().join("\n");
    let logged = host.asked(|asked| asked.log.lock().unwrap().join("\n"));
    for method in ["load", "save", "process"] {
        let expected = format!("Gain had an internal error: {method} is broken");
        assert!(
            shown.contains(&expected) && logged.contains(&expected),
            "{logged}"
        );
    }
}

#[test]
fn a_panic_while_it_is_made_is_a_refusal() {
    gain::FAILS_TO_START.set(true);
    assert!(Host::new().is_none());
}
