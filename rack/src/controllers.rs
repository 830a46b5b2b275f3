//! What MIDI 1.0 and its recommended practices say of the controllers.

pub const SUSTAIN: u8 = 64;
pub const SOSTENUTO: u8 = 66;
pub const HOLD_2: u8 = 69;
/// The pedals that keep a note sounding.
pub const HOLD_PEDALS: [u8; 3] = [SUSTAIN, SOSTENUTO, HOLD_2];
/// The first of the channel mode messages, which are commands and have no value to keep.
pub const ALL_SOUND_OFF: u8 = 120;
pub const RESET_ALL_CONTROLLERS: u8 = 121;
/// Omni, Mono and Poly, which come after it, also end all notes.
pub const ALL_NOTES_OFF: u8 = 123;
/// The pitch wheel at rest.
pub const NO_BEND: u16 = 8_192;

const EXPRESSION: u8 = 11;

/// Whether a pedal or a switch is down at this value.
pub fn is_down(value: u8) -> bool {
    value >= 64
}

/// Whether a controller has a value that stays. The others each do one thing, once: Bank Select,
/// the parts of an RPN or NRPN, Portamento Control, the velocity prefix and the mode messages.
pub fn is_setting(controller: u8) -> bool {
    !matches!(controller, 0 | 32 | 6 | 38 | 84 | 88 | 96..=101 | ALL_SOUND_OFF..)
}

/// Where Reset All Controllers puts a controller (RP-015). `None` for one that it leaves alone:
/// volume, pan, the sound controllers and the effects' depths.
pub fn reset_value(controller: u8) -> Option<u8> {
    match controller {
        7 | 8 | 10 | 39 | 40 | 42 | 70..=79 | 91..=95 => None,
        EXPRESSION => Some(127),
        _ => is_setting(controller).then_some(0),
    }
}
