//! The CLAP adapter.

#[cfg(feature = "editor")]
mod gui;
mod params;
mod ports;
mod process;

use std::cell::Cell;
use std::io::Write;
use std::sync::Arc;

use clack_extensions::audio_ports::PluginAudioPorts;
use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::latency::{PluginLatency, PluginLatencyImpl};
use clack_extensions::note_ports::PluginNotePorts;
use clack_extensions::params::{HostParams, ParamRescanFlags, PluginParams};
use clack_extensions::render::{PluginRender, PluginRenderImpl, RenderMode};
use clack_extensions::state::{HostState, PluginState, PluginStateImpl};
use clack_extensions::tail::PluginTail;
use clack_plugin::plugin::features::{AUDIO_EFFECT, DISTORTION, MONO, MULTI_EFFECTS, STEREO};
use clack_plugin::prelude::*;
use clack_plugin::stream::{InputStream, OutputStream};

use crate::testing::CLAP_ID;
use crate::{Instance, NAME, VERSION};

clack_export_entry!(SinglePluginEntry<Stomprack>);

struct Stomprack;

struct Shared<'a> {
    host: HostSharedHandle<'a>,
    instance: Arc<Instance>,
}

struct Main<'a> {
    host: HostMainThreadHandle<'a>,
    instance: &'a Arc<Instance>,
    /// An index in [`ports::LAYOUTS`].
    layout: Cell<usize>,
    latency: Cell<u32>,
    /// While it is active: the pedal's part of the latency.
    own_latency: Cell<Option<u32>>,
    #[cfg(feature = "editor")]
    window: crate::editor::Window,
}

impl Plugin for Stomprack {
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

impl DefaultPluginFactory for Stomprack {
    fn get_descriptor() -> PluginDescriptor {
        PluginDescriptor::new(&CLAP_ID.to_string_lossy(), NAME)
            .with_vendor(NAME)
            .with_version(VERSION)
            .with_description("A 12-slot effects pedal with amp models and cabinets")
            .with_features([AUDIO_EFFECT, MULTI_EFFECTS, DISTORTION, STEREO, MONO])
    }

    fn new_shared(host: HostSharedHandle<'_>) -> Result<Shared<'_>, PluginError> {
        let instance = Instance::new();
        Ok(Shared { host, instance })
    }

    fn new_main_thread<'a>(
        host: HostMainThreadHandle<'a>,
        shared: &'a Shared<'a>,
    ) -> Result<Main<'a>, PluginError> {
        Ok(Main {
            host,
            instance: &shared.instance,
            layout: Cell::new(0),
            latency: Cell::new(0),
            own_latency: Cell::new(None),
            #[cfg(feature = "editor")]
            window: crate::editor::Window::new(shared.instance.clone()),
        })
    }
}

impl<'a> PluginShared<'a> for Shared<'a> {}

impl<'a> PluginMainThread<'a, Shared<'a>> for Main<'a> {
    fn on_main_thread(&self) {
        #[cfg(feature = "editor")]
        self.window.serve();
        self.tell_host();
    }
}

impl Main<'_> {
    fn tell_host(&self) {
        let notices = self.instance.take_notices();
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
        let latency = self.instance.view(|now| now.status.latency);
        if notices.latency && self.own_latency.get().is_some_and(|told| told != latency) {
            self.host.request_restart();
        }
    }
}

impl PluginStateImpl for Main<'_> {
    fn save(&self, output: &mut OutputStream) -> Result<(), PluginError> {
        Ok(output.write_all(&self.instance.stored())?)
    }

    fn load(&self, input: &mut InputStream) -> Result<(), PluginError> {
        self.instance.load(input)?;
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
        self.instance.set_offline(mode == RenderMode::Offline);
        Ok(())
    }
}
