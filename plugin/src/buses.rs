//! The plugin's audio buses.

use stomprack_pedal::CV_INPUTS;
use stomprack_plugin_formats::Bus;

/// The places of the buses, in either direction. Only the input has CV.
pub const MAIN_BUS: usize = 0;
pub const VMIDI_BUS: usize = 1;
pub const FIRST_CV_BUS: usize = 2;

pub const INPUTS: [Bus; FIRST_CV_BUS + CV_INPUTS] = [
    Bus::on("Input"),
    Bus::on("vMIDI In"),
    Bus::off("CV 1"),
    Bus::off("CV 2"),
    Bus::off("CV 3"),
    Bus::off("CV 4"),
    Bus::off("CV 5"),
    Bus::off("CV 6"),
    Bus::off("CV 7"),
    Bus::off("CV 8"),
];
pub const OUTPUTS: [Bus; 2] = [Bus::on("Output"), Bus::off("vMIDI Out")];
