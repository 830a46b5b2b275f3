//! A CLAP host on clack-host, live unless it is told otherwise. Every block that it plays is checked for allocations.
#![expect(unsafe_code, reason = "it loads a library")]

use std::cell::Cell;
use std::ffi::CString;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamInfoBuffer,
    ParamRescanFlags, PluginParams,
};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use stomprack_plugin::testing::{CLAP_ID, clap_path};
use stomprack_plugin::{Param, State};

use crate::allocations;
use crate::take::{Heard, Take, events_in, transport_at};

pub struct Handlers;

#[derive(Default)]
pub struct Wishes {
    callback: AtomicBool,
    restart: AtomicBool,
}

#[derive(Default)]
pub struct Rescans(Cell<usize>);

impl HostHandlers for Handlers {
    type Shared<'a> = Wishes;
    type MainThread<'a> = Rescans;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Wishes) {
        builder.register::<HostParams>();
    }
}

impl SharedHandler<'_> for Wishes {
    fn request_restart(&self) {
        self.restart.store(true, Relaxed);
    }

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callback.store(true, Relaxed);
    }
}

impl HostParamsImplShared for Wishes {
    fn request_flush(&self) {}
}

impl MainThreadHandler<'_> for Rescans {}

impl HostParamsImplMainThread for Rescans {
    fn rescan(&self, flags: ParamRescanFlags) {
        let names = flags.contains(ParamRescanFlags::INFO);
        self.0.set(self.0.get() + usize::from(names));
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

pub struct Host {
    processor: Option<StartedPluginAudioProcessor<Handlers>>,
    pub instance: PluginInstance<Handlers>,
    /// The channels of each input port and each output port.
    ports: [Vec<usize>; 2],
    /// The lengths of the blocks, over and over.
    pub blocks: Vec<usize>,
}

impl Host {
    pub fn new() -> Self {
        // SAFETY: it is this project's own library.
        static ENTRY: LazyLock<PluginEntry> =
            LazyLock::new(|| unsafe { PluginEntry::load(clap_path()) }.unwrap());
        let info = HostInfo::new("Tests", "Stomprack", "", "1").unwrap();
        let instance = PluginInstance::new(
            |_| Wishes::default(),
            |_| Rescans::default(),
            &ENTRY,
            CLAP_ID,
            &info,
        );
        Self {
            processor: None,
            instance: instance.unwrap(),
            ports: Default::default(),
            blocks: vec![256],
        }
    }

    pub fn playing(state: &State, rate: u32) -> Self {
        let mut host = Self::new();
        assert!(host.load(&state.to_bytes()));
        host.start(rate);
        host
    }

    /// For a test that needs a model or a long delay on the very frame that asks for it.
    pub fn bouncing(state: &State, rate: u32) -> Self {
        let mut host = Self::playing(state, rate);
        host.set_render_mode(RenderMode::Offline);
        host
    }

    pub fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> E {
        self.instance
            .plugin_shared_handle()
            .get_extension()
            .unwrap()
    }

    pub fn set_render_mode(&mut self, mode: RenderMode) {
        let render: PluginRender = self.extension();
        render.set(&self.instance.plugin_handle(), mode).unwrap();
    }

    /// Gives the channels of the main input and output.
    pub fn select_layout(&mut self, id: u32) -> [usize; 2] {
        let layouts: PluginAudioPortsConfig = self.extension();
        layouts
            .select(&self.instance.plugin_handle(), id.into())
            .unwrap();
        [true, false].map(|is_input| self.channels(is_input)[0])
    }

    fn channels(&mut self, is_input: bool) -> Vec<usize> {
        let (ports, room) = (
            self.extension::<PluginAudioPorts>(),
            &mut AudioPortInfoBuffer::new(),
        );
        let plugin = self.instance.plugin_handle();
        let count = |index| {
            ports
                .get(&plugin, index, is_input, room)
                .unwrap()
                .channel_count as usize
        };
        (0..ports.count(&plugin, is_input)).map(count).collect()
    }

    pub fn start(&mut self, rate: u32) {
        self.stop();
        self.ports = [true, false].map(|is_input| self.channels(is_input));
        let config = PluginAudioConfiguration {
            sample_rate: rate.into(),
            min_frames_count: 1,
            max_frames_count: 8_192,
        };
        let stopped = self.instance.activate(|_, _| (), config).unwrap();
        self.processor = stopped.start_processing().ok();
    }

    pub fn stop(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }

    pub fn reset(&mut self) {
        let processor = self.processor.as_mut().unwrap();
        assert_eq!(allocations::count(|| processor.reset()).1, 0);
    }

    /// Gives the parameters in `take` to a plugin that is stopped.
    pub fn flush(&mut self, take: &Take) {
        let params: PluginParams = self.extension();
        let events = events_in(take, &(0..usize::MAX));
        let mut plugin = self.instance.inactive_plugin_handle().unwrap();
        params.flush(&mut plugin, &events.as_input(), &mut OutputEvents::void());
    }

    pub fn load(&mut self, mut bytes: &[u8]) -> bool {
        let state: PluginState = self.extension();
        state
            .load(&self.instance.plugin_handle(), &mut bytes)
            .is_ok()
    }

    pub fn save(&mut self) -> Vec<u8> {
        let (state, mut bytes) = (self.extension::<PluginState>(), Vec::new());
        state
            .save(&self.instance.plugin_handle(), &mut bytes)
            .unwrap();
        bytes
    }

    pub fn state(&mut self) -> State {
        State::read(&self.save()[..]).unwrap()
    }

    pub fn latency(&mut self) -> usize {
        self.extension::<PluginLatency>()
            .get(&self.instance.plugin_handle()) as usize
    }

    pub fn tail(&mut self) -> TailLength {
        let tail: PluginTail = self.extension();
        tail.get(&self.processor.as_mut().unwrap().plugin_handle())
    }

    pub fn rescans(&self) -> usize {
        self.instance.access_handler(|rescans| rescans.0.get())
    }

    /// Since the last call.
    pub fn was_asked_to_restart(&self) -> bool {
        self.instance
            .access_shared_handler(|wishes| wishes.restart.swap(false, Relaxed))
    }

    /// Since the last take.
    pub fn was_asked_to_call_back(&self) -> bool {
        self.instance
            .access_shared_handler(|wishes| wishes.callback.load(Relaxed))
    }

    /// Every parameter's id and name.
    pub fn params(&mut self) -> Vec<(u32, String)> {
        let (params, room) = (
            self.extension::<PluginParams>(),
            &mut ParamInfoBuffer::new(),
        );
        let plugin = self.instance.plugin_handle();
        let describe = |index| {
            let info = params.get_info(&plugin, index, room).unwrap();
            (info.id.get(), String::from_utf8(info.name.into()).unwrap())
        };
        (0..params.count(&plugin)).map(describe).collect()
    }

    pub fn defaults(&mut self) -> Vec<f64> {
        let (params, room) = (
            self.extension::<PluginParams>(),
            &mut ParamInfoBuffer::new(),
        );
        let plugin = self.instance.plugin_handle();
        let default = |index| params.get_info(&plugin, index, room).unwrap().default_value;
        (0..params.count(&plugin)).map(default).collect()
    }

    pub fn value(&mut self, param: Param) -> f64 {
        let params: PluginParams = self.extension();
        params
            .get_value(&self.instance.plugin_handle(), param.id().into())
            .unwrap()
    }

    pub fn text(&mut self, param: Param, value: f64) -> String {
        let (params, room) = (self.extension::<PluginParams>(), &mut [0; 128]);
        let text = params.value_to_text(
            &self.instance.plugin_handle(),
            param.id().into(),
            value,
            room,
        );
        String::from_utf8(text.unwrap().into()).unwrap()
    }

    pub fn parse(&mut self, param: Param, text: &str) -> Option<f64> {
        let (params, text) = (
            self.extension::<PluginParams>(),
            CString::new(text).unwrap(),
        );
        params.text_to_value(&self.instance.plugin_handle(), param.id().into(), &text)
    }

    pub fn play(&mut self, take: &Take) -> Heard {
        let (mut heard, mut start) = (Heard::default(), 0);
        let mut room = EventBuffer::with_capacity(8_192);
        for length in self.blocks.clone().into_iter().cycle() {
            let end = take.audio[0].len().min(start + length);
            self.play_block(take, start..end, &mut room, &mut heard);
            start = end;
            if end == take.audio[0].len() {
                break;
            }
        }
        if self
            .instance
            .access_shared_handler(|wishes| wishes.callback.swap(false, Relaxed))
        {
            self.instance.call_on_main_thread_callback();
        }
        heard
    }

    fn play_block(
        &mut self,
        take: &Take,
        block: std::ops::Range<usize>,
        room: &mut EventBuffer,
        heard: &mut Heard,
    ) {
        let [mut inputs, mut outputs] = self.ports.each_ref().map(|ports| {
            let port = |channels: &usize| vec![vec![0.0_f32; block.len()]; *channels];
            ports.iter().map(port).collect::<Vec<_>>()
        });
        let signals = [
            &take.audio[..],
            std::slice::from_ref(&take.words),
            std::slice::from_ref(&take.cv),
        ];
        for (port, signals) in inputs.iter_mut().zip(signals) {
            for (channel, signal) in port.iter_mut().zip(signals) {
                let part = &signal[block.start.min(signal.len())..block.end.min(signal.len())];
                channel[..part.len()].copy_from_slice(part);
            }
        }
        let (mut input_ports, mut output_ports) = (
            AudioPorts::with_capacity(11, 10),
            AudioPorts::with_capacity(3, 2),
        );
        let input = input_ports.with_input_buffers(inputs.iter_mut().map(|port| AudioPortBuffer {
            channels: AudioPortBufferType::f32_input_only(
                port.iter_mut().map(InputChannel::variable),
            ),
            latency: 0,
        }));
        let mut output =
            output_ports.with_output_buffers(outputs.iter_mut().map(|port| AudioPortBuffer {
                channels: AudioPortBufferType::f32_output_only(
                    port.iter_mut().map(Vec::as_mut_slice),
                ),
                latency: 0,
            }));
        let (events, transport) = (events_in(take, &block), take.tempo.map(transport_at));
        let processor = self.processor.as_mut().unwrap();
        room.clear();
        let (status, calls) = allocations::count(|| {
            let (events, room) = (events.as_input(), &mut room.as_output());
            processor.process(&input, &mut output, &events, room, None, transport.as_ref())
        });
        status.unwrap();
        assert_eq!(calls, 0, "the audio thread used the allocator");
        for (all, channel) in heard.audio.iter_mut().zip(&outputs[0]) {
            all.extend(channel);
        }
        heard.words.extend(&outputs[1][0]);
        heard.take_events(room, block.start);
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.stop();
    }
}
