//! The editor's window.
#![expect(unsafe_code, reason = "the window's thread holds a handle to the host")]

use std::rc::Rc;
use std::sync::Arc;

use clack_extensions::gui::{
    AspectRatioStrategy, GuiApiType, GuiConfiguration, GuiResizeHints, GuiSize, HostGui,
    PluginGuiImpl, Window,
};
use clack_extensions::params::HostParams;
use clack_plugin::prelude::*;

use super::Main;
use crate::window::{self, Size};
use crate::{EditorHost, Report};

struct Host {
    handle: HostSharedHandle<'static>,
    params: Option<HostParams>,
}

impl EditorHost for Host {
    fn wake(&self) {
        self.handle.request_callback();
    }

    /// Gestures and values go out with the next block or flush.
    fn note_change(&self, _: Option<Report>) {
        if let Some(params) = self.params {
            params.request_flush(&self.handle);
        }
    }
}

fn check(is_so: bool, fault: &'static str) -> Result<(), PluginError> {
    is_so.then_some(()).ok_or(PluginError::Message(fault))
}

impl Main<'_> {
    fn window(&self) -> Result<&window::Window, PluginError> {
        let window = self.window.as_ref();
        window.ok_or(PluginError::Message("the plugin has no editor"))
    }
}

impl PluginGuiImpl for Main<'_> {
    fn is_api_supported(&self, configuration: GuiConfiguration) -> bool {
        let ours = GuiApiType::default_for_current_platform();
        self.window.is_some() && !configuration.is_floating && Some(configuration.api_type) == ours
    }

    fn get_preferred_api(&self) -> Option<GuiConfiguration<'_>> {
        Some(GuiConfiguration {
            api_type: GuiApiType::default_for_current_platform()?,
            is_floating: false,
        })
    }

    fn create(&self, configuration: GuiConfiguration) -> Result<(), PluginError> {
        check(
            self.is_api_supported(configuration),
            "the editor must be embedded",
        )
    }

    fn destroy(&self) {
        if let Some(window) = &self.window {
            window.close();
        }
    }

    fn set_scale(&self, scale: f64) -> Result<(), PluginError> {
        check(self.window()?.set_scale(scale), "the scale is not used")
    }

    fn get_size(&self) -> Option<GuiSize> {
        let [width, height] = self.window.as_ref()?.size()?;
        Some(GuiSize { width, height })
    }

    fn can_resize(&self) -> bool {
        true
    }

    fn get_resize_hints(&self) -> Option<GuiResizeHints> {
        Some(GuiResizeHints {
            can_resize_horizontally: true,
            can_resize_vertically: true,
            strategy: AspectRatioStrategy::Disregard,
        })
    }

    fn adjust_size(&self, size: GuiSize) -> Option<GuiSize> {
        let [width, height] = self.window.as_ref()?.adjust([size.width, size.height])?;
        Some(GuiSize { width, height })
    }

    fn set_size(&self, size: GuiSize) -> Result<(), PluginError> {
        self.window()?.resize([size.width, size.height]);
        Ok(())
    }

    fn set_parent(&self, parent: Window) -> Result<(), PluginError> {
        // SAFETY: only the window keeps the handle, and it is closed before the plugin goes.
        let host = unsafe { self.host.shared().with_arbitrary_lifetime() };
        let gui = host.get_extension::<HostGui>();
        let ask_host = Rc::new(move |[width, height]: Size| {
            gui.is_some_and(|gui| gui.request_resize(&host, width, height).is_ok())
        });
        let host = Arc::new(Host {
            handle: host,
            params: host.get_extension(),
        });
        // SAFETY: the host keeps its window until it calls `destroy`.
        let is_open = unsafe { self.window()?.open(parent.as_generic_ptr(), host, ask_host) };
        self.log_fault();
        check(is_open, "the editor's window could not be opened")
    }

    fn set_transient(&self, _: Window) -> Result<(), PluginError> {
        check(false, "the editor must be embedded")
    }

    fn show(&self) -> Result<(), PluginError> {
        check(self.window()?.show(true), "the editor could not be shown")
    }

    fn hide(&self) -> Result<(), PluginError> {
        check(self.window()?.show(false), "the editor could not be hidden")
    }
}
