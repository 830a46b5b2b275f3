//! The CLAP adapter.

#[cfg(feature = "editor")]
mod gui;
mod params;
mod ports;
mod process;

use std::cell::Cell;
use std::ffi::{CStr, CString};
use std::io::Write;
use std::sync::Arc;

use clack_extensions::audio_ports::PluginAudioPorts;
use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::latency::{PluginLatency, PluginLatencyImpl};
use clack_extensions::log::{HostLog, LogSeverity};
use clack_extensions::note_ports::PluginNotePorts;
use clack_extensions::params::{HostParams, ParamRescanFlags, PluginParams};
use clack_extensions::render::{PluginRender, PluginRenderImpl, RenderMode};
use clack_extensions::state::{HostState, PluginState, PluginStateImpl};
use clack_extensions::tail::PluginTail;
use clack_plugin::entry::prelude::*;
use clack_plugin::prelude::*;
use clack_plugin::stream::{InputStream, OutputStream};

use crate::Descriptor;
use crate::guard::Guarded;

/// A library's CLAP entry point, which offers one plugin.
pub struct ClapEntry {
    factory: PluginFactoryWrapper<ClapFactory>,
}

impl ClapEntry {
    /// The entry point for this plugin.
    pub fn of(descriptor: &'static Descriptor) -> Self {
        let described =
            PluginDescriptor::new(&descriptor.clap_id.to_string_lossy(), descriptor.name)
                .with_vendor(descriptor.vendor)
                .with_version(descriptor.version)
                .with_description(descriptor.description)
                .with_features(descriptor.clap_features.iter().copied());
        let factory = PluginFactoryWrapper::new(ClapFactory {
            descriptor,
            described,
        });
        Self { factory }
    }
}

impl Entry for ClapEntry {
    /// There is none without a descriptor, so `export!` calls [`of`](Self::of) in place of this.
    fn new(_: Option<&CStr>) -> Result<Self, EntryLoadError> {
        Err(EntryLoadError)
    }

    fn declare_factories<'a>(&'a self, builder: &mut EntryFactories<'a>) {
        builder.register_factory(&self.factory);
    }
}

struct ClapFactory {
    descriptor: &'static Descriptor,
    described: PluginDescriptor,
}

impl PluginFactoryImpl for ClapFactory {
    fn plugin_count(&self) -> u32 {
        1
    }

    fn plugin_descriptor(&self, index: u32) -> Option<&PluginDescriptor> {
        (index == 0).then_some(&self.described)
    }

    fn create_plugin<'a>(&'a self, host: HostInfo<'a>, id: &CStr) -> Option<PluginInstance<'a>> {
        if id != self.descriptor.clap_id {
            return None;
        }
        let new_shared = |host| Shared::new(host, self.descriptor);
        let instance = PluginInstance::new::<Adapter>(host, &self.described, new_shared, Main::new);
        Some(instance)
    }
}

struct Adapter;

struct Shared<'a> {
    host: HostSharedHandle<'a>,
    product: Arc<Guarded>,
}

struct Main<'a> {
    host: HostMainThreadHandle<'a>,
    product: &'a Guarded,
    /// An index in [`ports::LAYOUTS`].
    layout: Cell<usize>,
    /// What the host was told at the last activation.
    latency: Cell<u32>,
    is_active: Cell<bool>,
    #[cfg(feature = "editor")]
    window: Option<crate::window::Window>,
}

impl Plugin for Adapter {
    type AudioProcessor<'a> = process::Playing<'a>;
    type Shared<'a> = Shared<'a>;
    type MainThread<'a> = Main<'a>;

    fn declare_extensions(builder: &mut PluginExtensions<Self>, _: Option<&Shared<'_>>) {
        builder
            .register::<PluginAudioPorts>()
            .register::<PluginAudioPortsConfig>()
            .register::<PluginLatency>()
            .register::<PluginNotePorts>()
            .register::<PluginParams>()
            .register::<PluginRender>()
            .register::<PluginState>()
            .register::<PluginTail>();
        #[cfg(feature = "editor")]
        builder.register::<clack_extensions::gui::PluginGui>();
    }
}

impl<'a> Shared<'a> {
    fn new(
        host: HostSharedHandle<'a>,
        descriptor: &'static Descriptor,
    ) -> Result<Self, PluginError> {
        let product = Guarded::create(descriptor).map_err(refusal)?;
        Ok(Self { host, product })
    }
}

impl<'a> Main<'a> {
    fn new(host: HostMainThreadHandle<'a>, shared: &'a Shared<'a>) -> Result<Self, PluginError> {
        Ok(Self {
            host,
            product: &shared.product,
            layout: Cell::new(0),
            latency: Cell::new(0),
            is_active: Cell::new(false),
            #[cfg(feature = "editor")]
            window: crate::window::Window::new(&shared.product),
        })
    }
}

impl<'a> PluginShared<'a> for Shared<'a> {}

impl<'a> PluginMainThread<'a, Shared<'a>> for Main<'a> {
    fn on_main_thread(&self) {
        #[cfg(feature = "editor")]
        if let Some(window) = &self.window {
            window.serve();
        }
        self.tell_host();
    }
}

impl Main<'_> {
    fn tell_host(&self) {
        let notices = self.product.call(|product| product.take_notices());
        let notices = notices.unwrap_or_default();
        if notices.labels
            && let Some(params) = self.host.get_extension::<HostParams>()
        {
            let flags = ParamRescanFlags::INFO | ParamRescanFlags::TEXT | ParamRescanFlags::VALUES;
            params.rescan(&self.host, flags);
        }
        if notices.edited
            && let Some(state) = self.host.get_extension::<HostState>()
        {
            state.mark_dirty(&self.host);
        }
        if self.is_active.get() && self.product.latency() != self.latency.get() {
            self.host.request_restart();
        }
        self.log_fault();
    }

    fn log_fault(&self) {
        if let Some(fault) = self.product.take_fault()
            && let Some(log) = self.host.get_extension::<HostLog>()
            && let Ok(fault) = CString::new(fault)
        {
            log.log(&self.host, LogSeverity::Error, &fault);
        }
    }
}

/// clack writes it in the host's log.
fn refusal(error: crate::Error) -> PluginError {
    PluginError::Error(error)
}

impl PluginStateImpl for Main<'_> {
    fn save(&self, output: &mut OutputStream) -> Result<(), PluginError> {
        let state = self.product.save();
        self.log_fault();
        let state = state.ok_or(PluginError::Message("the state could not be saved"))?;
        Ok(output.write_all(&state)?)
    }

    fn load(&self, input: &mut InputStream) -> Result<(), PluginError> {
        self.product.load(input).map_err(refusal)?;
        self.tell_host();
        Ok(())
    }
}

impl PluginLatencyImpl for Main<'_> {
    fn get(&self) -> u32 {
        self.latency.get()
    }
}

impl PluginRenderImpl for Main<'_> {
    fn has_hard_realtime_requirement(&self) -> bool {
        false
    }

    fn set(&self, mode: RenderMode) -> Result<(), PluginError> {
        let is_offline = mode == RenderMode::Offline;
        self.product.call(|product| product.set_offline(is_offline));
        Ok(())
    }
}
