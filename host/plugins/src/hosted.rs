//! What the module needs of a plugin, whatever its format.

use crate::details::Details;
use crate::step::StepBuffers;

/// A loaded plugin. It stays on the thread that loaded it.
pub trait HostedPlugin {
    fn details(&mut self) -> Details;

    /// The plugin's own reading of a typed value.
    fn parse_value(&mut self, id: u32, text: &str) -> Option<f64>;

    /// Sets a parameter to a value within its range, before the plugin is activated.
    fn set_parameter(&mut self, id: u32, value: f64);

    fn save(&mut self) -> Option<Vec<u8>>;

    /// Takes what [`save`](Self::save) gave, before the plugin is activated.
    fn restore(&mut self, state: &[u8]) -> Result<(), String>;

    /// Gives the half that plays. To restart the plugin, drop that half and call this again.
    fn activate(&mut self, is_offline: bool) -> Result<Box<dyn HostedAudio>, String>;

    /// In frames, once it is active.
    fn latency(&mut self) -> u32;

    /// Serves the plugin's callbacks. Each request for a restart is given once.
    fn poll(&mut self) -> Health;
}

/// The half of an active plugin that belongs to the audio thread.
pub trait HostedAudio: Send {
    /// Plays the step's inputs and events, and replaces its outputs and events.
    fn process(&mut self, step: &mut StepBuffers) -> Result<(), Fault>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Health {
    Running,
    /// Its latency or its ports have changed.
    WantsRestart,
}

/// Why a step was not played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The plugin says so itself.
    Failed,
}
