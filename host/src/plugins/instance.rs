//! A plugin on the main thread, and the host that it sees.

use std::ffi::{CStr, CString};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::latency::{HostLatency, HostLatencyImpl, PluginLatency};
use clack_extensions::note_ports::{NoteDialects, NotePortInfoBuffer, PluginNotePorts};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_host::events::event_types::ParamValueEvent;
use clack_host::prelude::*;
use stomprack_rack::{RATE, STEP};

use super::{Details, Parameter, PluginInfo};

pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Listener;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Listener) {
        builder.register::<HostLatency>();
    }
}

/// What a plugin has asked for.
#[derive(Default)]
pub struct Requests {
    pub restart: AtomicBool,
    callback: AtomicBool,
}

pub struct Listener(Arc<Requests>);

impl SharedHandler<'_> for Listener {
    fn request_restart(&self) {
        self.0.restart.store(true, Relaxed);
    }

    /// A plugin in a rack never sleeps.
    fn request_process(&self) {}

    fn request_callback(&self) {
        self.0.callback.store(true, Relaxed);
    }
}

pub struct MainThread;

impl MainThreadHandler<'_> for MainThread {}

impl HostLatencyImpl for MainThread {
    /// It may change only as the plugin is activated, after which it is read anyway.
    fn changed(&self) {}
}

fn open(file: &Path) -> Result<PluginEntry, String> {
    #[allow(unsafe_code, reason = "loads a library")]
    // SAFETY: a plugin is trusted to keep to the CLAP interface. A child process tries it first.
    let entry = unsafe { PluginEntry::load(file) };
    entry.map_err(|error| format!("is not a CLAP plugin for this computer: {error}"))
}

pub fn list(file: &Path) -> Result<Vec<PluginInfo>, String> {
    let entry = open(file)?;
    let text = |text: Option<&CStr>| text.unwrap_or_default().to_string_lossy().into_owned();
    let descriptors = entry
        .get_plugin_factory()
        .ok_or("holds no plugin")?
        .plugin_descriptors();
    let describe = descriptors.map(|it| PluginInfo {
        id: text(it.id()),
        name: text(it.name()),
        vendor: text(it.vendor()),
        path: file.into(),
    });
    Ok(describe.collect())
}

pub struct Instance {
    plugin: PluginInstance<Host>,
    pub requests: Arc<Requests>,
}

impl Instance {
    pub fn load(file: &Path, id: &str) -> Result<Self, String> {
        let (entry, requests) = (open(file)?, Arc::<Requests>::default());
        let id = CString::new(id).map_err(|error| error.to_string())?;
        let host = HostInfo::new("Stomprack", "Stomprack", "", env!("CARGO_PKG_VERSION"))
            .map_err(|error| error.to_string())?;
        let plugin = PluginInstance::new(
            |_| Listener(requests.clone()),
            |_| MainThread,
            &entry,
            &id,
            &host,
        );
        Ok(Self {
            plugin: plugin.map_err(|error| format!("would not start: {error}"))?,
            requests,
        })
    }

    pub fn details(&mut self) -> Details {
        Details {
            inputs: self.ports(true),
            outputs: self.ports(false),
            parameters: self.parameters(),
        }
    }

    fn ports(&mut self, is_input: bool) -> Vec<(String, usize)> {
        let plugin = self.plugin.plugin_handle();
        let Some(ports) = plugin.get_extension::<PluginAudioPorts>() else {
            return Vec::new();
        };
        let describe = |index| {
            let mut buffer = AudioPortInfoBuffer::new();
            let info = ports.get(&plugin, index, is_input, &mut buffer);
            info.map(|info| {
                (
                    String::from_utf8_lossy(info.name).into(),
                    info.channel_count as usize,
                )
            })
            .unwrap_or_default()
        };
        (0..ports.count(&plugin, is_input)).map(describe).collect()
    }

    fn parameters(&mut self) -> Vec<Parameter> {
        let plugin = self.plugin.plugin_handle();
        let Some(parameters) = plugin.get_extension::<PluginParams>() else {
            return Vec::new();
        };
        let describe = |index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = parameters.get_info(&plugin, index, &mut buffer)?;
            let is_sane = [info.min_value, info.max_value, info.default_value]
                .iter()
                .all(|value| value.is_finite());
            (is_sane && !info.flags.contains(ParamInfoFlags::IS_READONLY)).then(|| Parameter {
                id: info.id.get(),
                name: String::from_utf8_lossy(info.name).into(),
                range: (info.min_value, info.max_value),
                default: info.default_value,
                is_stepped: info.flags.contains(ParamInfoFlags::IS_STEPPED),
            })
        };
        (0..parameters.count(&plugin))
            .filter_map(describe)
            .collect()
    }

    /// What its first note input takes, which is nothing if it has none.
    pub fn dialects(&mut self) -> NoteDialects {
        let (plugin, mut buffer) = (self.plugin.plugin_handle(), NotePortInfoBuffer::new());
        let ports = plugin
            .get_extension::<PluginNotePorts>()
            .filter(|ports| ports.count(&plugin, true) > 0);
        let info = ports.and_then(|ports| ports.get(&plugin, 0, true, &mut buffer));
        info.map_or(NoteDialects::empty(), |info| info.supported_dialects)
    }

    /// The plugin's own reading of a typed value.
    pub fn value_of(&mut self, parameter: &Parameter, text: &str) -> Option<f64> {
        let plugin = self.plugin.plugin_handle();
        plugin.get_extension::<PluginParams>()?.text_to_value(
            &plugin,
            ClapId::new(parameter.id),
            &CString::new(text).ok()?,
        )
    }

    /// Sets a parameter as near to `value` as it goes, before the plugin is activated.
    pub fn set(&mut self, parameter: &Parameter, value: f64) {
        let parameters = self.plugin.plugin_handle().get_extension::<PluginParams>();
        if let (Some(parameters), Some(mut plugin)) =
            (parameters, self.plugin.inactive_plugin_handle())
        {
            let events = [ParamValueEvent::new(
                0,
                ClapId::new(parameter.id),
                Pckn::match_all(),
                value.max(parameter.range.0).min(parameter.range.1),
            )];
            parameters.flush(
                &mut plugin,
                &InputEvents::from_buffer(&events),
                &mut OutputEvents::void(),
            );
        }
    }

    /// A plugin that keeps no state of its own leaves it to the host to keep its parameters. They
    /// are stored as JSON, in pairs of id and value.
    pub fn save(&mut self) -> Option<Vec<u8>> {
        let (known, mut bytes) = (self.parameters(), Vec::new());
        let plugin = self.plugin.plugin_handle();
        if let Some(state) = plugin.get_extension::<PluginState>() {
            return state.save(&plugin, &mut bytes).ok().map(|()| bytes);
        }
        let parameters = plugin.get_extension::<PluginParams>()?;
        let value = |it: &Parameter| {
            Some((
                it.id,
                parameters
                    .get_value(&plugin, ClapId::new(it.id))
                    .filter(|value| value.is_finite())?,
            ))
        };
        serde_json::to_vec(&known.iter().filter_map(value).collect::<Vec<_>>()).ok()
    }

    pub fn restore(&mut self, mut bytes: &[u8]) -> Option<()> {
        let (known, plugin) = (self.parameters(), self.plugin.plugin_handle());
        if let Some(state) = plugin.get_extension::<PluginState>() {
            return state.load(&plugin, &mut bytes).ok();
        }
        for (id, value) in serde_json::from_slice::<Vec<(u32, f64)>>(bytes).ok()? {
            known
                .iter()
                .filter(|it| it.id == id)
                .for_each(|it| self.set(it, value));
        }
        Some(())
    }

    /// Tells it that it may take its time. One that cannot, plays as it would live.
    pub fn go_offline(&mut self) {
        let plugin = self.plugin.plugin_handle();
        if let Some(render) = plugin.get_extension::<PluginRender>() {
            _ = render.set(&plugin, RenderMode::Offline);
        }
    }

    pub fn activate(&mut self) -> Result<PluginAudioProcessor<Host>, String> {
        let frames = STEP as u32;
        let configuration = PluginAudioConfiguration {
            sample_rate: RATE.into(),
            min_frames_count: frames,
            max_frames_count: frames,
        };
        let processor = self.plugin.activate(|_, _| (), configuration);
        Ok(processor
            .map_err(|error| format!("would not play: {error}"))?
            .into())
    }

    /// In frames, once it is active.
    pub fn latency(&mut self) -> u32 {
        let plugin = self.plugin.plugin_handle();
        plugin
            .get_extension::<PluginLatency>()
            .map_or(0, |latency| latency.get(&plugin))
    }

    pub fn answer_callback(&mut self) {
        if self.requests.callback.swap(false, Relaxed) {
            self.plugin.call_on_main_thread_callback();
        }
    }
}
