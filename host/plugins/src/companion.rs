//! The half of a Plugin module that serves the plugin's callbacks and saves its state.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use base64::prelude::{BASE64_STANDARD, Engine};
use stomprack_rack::Severity;
use stomprack_rack::module::Companion;

use crate::hosted::{Health, HostedPlugin};

/// What has gone wrong on the audio thread.
#[derive(Default)]
pub struct Faults {
    pub has_failed: AtomicBool,
    pub has_overflowed: AtomicBool,
}

pub struct PluginCompanion {
    plugin: Box<dyn HostedPlugin>,
    /// `None` once the state has been given out, since the rack then no longer holds the first.
    first_state: Option<Vec<u8>>,
    faults: Arc<Faults>,
    has_told_of_failure: bool,
    has_told_of_overflow: bool,
    wants_restart: bool,
}

impl PluginCompanion {
    pub fn new(mut plugin: Box<dyn HostedPlugin>, faults: Arc<Faults>) -> Self {
        Self {
            first_state: plugin.save(),
            plugin,
            faults,
            has_told_of_failure: false,
            has_told_of_overflow: false,
            wants_restart: false,
        }
    }
}

impl Companion for PluginCompanion {
    fn poll(&mut self, tell: &mut dyn FnMut(Severity, String)) {
        if self.plugin.poll() == Health::WantsRestart {
            self.wants_restart = true;
        }
        if self.faults.has_failed.load(Relaxed) && !self.has_told_of_failure {
            self.has_told_of_failure = true;
            let text = "the plugin reports that it cannot play";
            tell(Severity::Error, text.into());
        }
        if self.faults.has_overflowed.load(Relaxed) && !self.has_told_of_overflow {
            self.has_told_of_overflow = true;
            let text = "dropped messages, of which too many came at once";
            tell(Severity::Warning, text.into());
        }
    }

    fn state(&mut self) -> Option<String> {
        let bytes = self.plugin.save()?;
        if self.first_state.as_ref() == Some(&bytes) {
            return None;
        }
        self.first_state = None;
        Some(BASE64_STANDARD.encode(bytes))
    }

    fn wants_rebuild(&self) -> bool {
        self.wants_restart
    }
}
