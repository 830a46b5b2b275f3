//! Where each field lies, after Korg's MIDI implementation of the MS2000, revision 1.1.

use super::Kind::{self, Centred, Choice, Flag, Plain, Signed, Wide};

/// The parameter number of a field that has none.
pub(super) const NO_NUMBER: u8 = 0xFF;

/// A field, or a list of `count` at consecutive offsets and numbers. Both count from the section.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub key: &'static str,
    pub count: u8,
    pub offset: u8,
    pub mask: u8,
    pub kind: Kind,
    pub number: u8,
}

/// A row is `key[count]: offset & mask, kind, parameter number;`.
macro_rules! rows {
    ($($key:ident $([$count:literal])?: $offset:literal $(& $mask:literal)?, $kind:expr $(, $number:literal)?;)*) => {
        &[$(Row {
            key: stringify!($key),
            count: [$($count,)? 1][0],
            offset: $offset,
            mask: [$($mask,)? 0xFF][0],
            kind: $kind,
            number: [$($number,)? NO_NUMBER][0],
        }),*]
    };
}

macro_rules! choices {
    ($($name:ident: $($option:literal),+;)*) => {
        $(const $name: Kind = Choice(&[$($option),+]);)*
    };
}

const LEVEL: Kind = Plain(0, 127);
const AMOUNT: Kind = Centred(63);
/// −1 is none.
const CONTROLLER: Kind = Signed(-1, 95);

choices! {
    MODE: "single", "split", "layer", "vocoder";
    KEY: "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B";
    SCALE:
        "equal", "pure_major", "pure_minor", "arabic", "pythagorean", "werckmeister",
        "kirnberger", "slendro", "pelog", "user";
    DELAY_NOTE:
        "1/32", "1/24", "1/16", "1/12", "3/32", "1/8", "1/6", "3/16", "1/4", "1/3",
        "3/8", "1/2", "2/3", "3/4", "1/1";
    LFO_NOTE:
        "1/1", "3/4", "2/3", "1/2", "3/8", "1/3", "1/4", "3/16", "1/6", "1/8", "3/32",
        "1/12", "1/16", "1/24", "1/32";
    STEP_NOTE:
        "1/48", "1/32", "1/24", "1/16", "1/12", "3/32", "1/8", "1/6", "3/16", "1/4",
        "1/3", "3/8", "1/2", "2/3", "3/4", "1/1";
    EQ_HIGH:
        "1000 Hz", "1250 Hz", "1500 Hz", "1750 Hz", "2000 Hz", "2250 Hz", "2500 Hz",
        "2750 Hz", "3000 Hz", "3250 Hz", "3500 Hz", "3750 Hz", "4000 Hz", "4250 Hz",
        "4500 Hz", "4750 Hz", "5000 Hz", "5250 Hz", "5500 Hz", "5750 Hz", "6000 Hz",
        "7000 Hz", "8000 Hz", "9000 Hz", "10000 Hz", "11000 Hz", "12000 Hz", "14000 Hz",
        "16000 Hz", "18000 Hz";
    EQ_LOW:
        "40 Hz", "50 Hz", "60 Hz", "80 Hz", "100 Hz", "120 Hz", "140 Hz", "160 Hz",
        "180 Hz", "200 Hz", "220 Hz", "240 Hz", "260 Hz", "280 Hz", "300 Hz", "320 Hz",
        "340 Hz", "360 Hz", "380 Hz", "400 Hz", "420 Hz", "440 Hz", "460 Hz", "480 Hz",
        "500 Hz", "600 Hz", "700 Hz", "800 Hz", "900 Hz", "1000 Hz";
    ARP_TYPE: "up", "down", "alt1", "alt2", "random", "trigger";
    ASSIGN: "mono", "poly", "unison";
    PRIORITY: "last", "low", "high";
    OSC1_WAVE: "saw", "pulse", "triangle", "sine", "vox", "dwgs", "noise", "audio_in";
    FILTER: "low_pass_24", "low_pass_12", "band_pass_12", "high_pass_12";
    LFO1_WAVE: "saw", "square", "triangle", "sample_and_hold";
    LFO2_WAVE: "saw", "positive_square", "sine", "sample_and_hold";
    KEY_SYNC: "off", "timbre", "voice";
    SOURCE: "eg1", "eg2", "lfo1", "lfo2", "velocity", "key_track", "midi1", "midi2";
    DESTINATION:
        "pitch", "osc2_pitch", "osc1_control1", "noise_level", "cutoff", "amp", "pan",
        "lfo2_rate";
    TARGET:
        "none", "pitch", "step_length", "portamento", "osc1_control1", "osc1_control2",
        "osc2_semitone", "osc2_tune", "osc1_level", "osc2_level", "noise_level",
        "cutoff", "resonance", "filter_eg1_amount", "filter_key_track", "level", "pan",
        "eg1_attack", "eg1_decay", "eg1_sustain", "eg1_release", "eg2_attack",
        "eg2_decay", "eg2_sustain", "eg2_release", "lfo1_rate", "lfo2_rate",
        "patch1_amount", "patch2_amount", "patch3_amount", "patch4_amount";
    MOTION: "smooth", "step";
    SWITCH_JOB:
        "damper", "program_up", "program_down", "octave_up", "octave_down",
        "portamento", "arpeggiator";
    PEDAL_JOB: "volume", "expression", "pan", "aftertouch", "breath", "foot";
}

pub(super) const COMMON: &[Row] = rows! {
    tempo: 30, Wide(20, 300), 0x1F;
    mode: 16 & 0x30, MODE, 0x10;
    voice_share: 16 & 0xC0, Choice(&["1+3", "2+2", "3+1"]), 0x12;
    scale_key: 17 & 0xF0, KEY, 0x14;
    scale: 17 & 0x0F, SCALE, 0x13;
    split_point: 18, LEVEL, 0x11;
    delay_sync: 19 & 0x80, Flag, 0x29;
    delay_note: 19 & 0x0F, DELAY_NOTE, 0x2A;
    delay_time: 20, LEVEL, 0x16;
    delay_depth: 21, LEVEL, 0x17;
    delay_type: 22, Choice(&["stereo", "cross", "left_right"]), 0x15;
    mod_speed: 23, LEVEL, 0x19;
    mod_depth: 24, LEVEL, 0x1A;
    mod_type: 25, Choice(&["chorus_flanger", "ensemble", "phaser"]), 0x18;
    eq_high_frequency: 26, EQ_HIGH, 0x25;
    eq_high_gain: 27, Centred(12), 0x26;
    eq_low_frequency: 28, EQ_LOW, 0x27;
    eq_low_gain: 29, Centred(12), 0x28;
    arp_on: 32 & 0x80, Flag, 0x1B;
    arp_latch: 32 & 0x40, Flag, 0x1E;
    arp_target: 32 & 0x30, Choice(&["both", "timbre1", "timbre2"]), 0x21;
    arp_key_sync: 32 & 0x01, Flag, 0x22;
    arp_type: 33 & 0x0F, ARP_TYPE, 0x1C;
    arp_range: 33 & 0xF0, Plain(0, 3), 0x1D;
    arp_gate: 34, Plain(0, 100), 0x20;
    arp_resolution: 35, Choice(&["1/24", "1/16", "1/12", "1/8", "1/6", "1/4"]), 0x23;
    arp_swing: 36, Signed(-100, 100), 0x24;
};

pub(super) const TIMBRE: &[Row] = rows! {
    midi_channel: 0, Signed(-1, 15), 0x03;
    assign: 1 & 0xC0, ASSIGN, 0x00;
    eg2_reset: 1 & 0x20, Flag, 0x7D;
    eg1_reset: 1 & 0x10, Flag, 0x7C;
    multi_trigger: 1 & 0x08, Flag, 0x01;
    priority: 1 & 0x03, PRIORITY, 0x3E;
    unison_detune: 2, Plain(0, 99), 0x02;
    tune: 3, Centred(50), 0x05;
    bend_range: 4, Centred(12), 0x08;
    transpose: 5, Centred(24), 0x04;
    vibrato: 6, AMOUNT, 0x06;
    osc1_wave: 7, OSC1_WAVE, 0x09;
    osc1_control1: 8, LEVEL, 0x0A;
    osc1_control2: 9, LEVEL, 0x0B;
    dwgs_wave: 10, Plain(0, 63), 0x0C;
    osc2_modulation: 12 & 0x30, Choice(&["off", "ring", "sync", "ring_sync"]), 0x0E;
    osc2_wave: 12 & 0x03, Choice(&["saw", "square", "triangle"]), 0x0D;
    osc2_semitone: 13, Centred(24), 0x0F;
    osc2_tune: 14, AMOUNT, 0x10;
    portamento: 15, LEVEL, 0x07;
    osc1_level: 16, LEVEL, 0x11;
    osc2_level: 17, LEVEL, 0x12;
    noise_level: 18, LEVEL, 0x13;
    filter_type: 19, FILTER, 0x14;
    cutoff: 20, LEVEL, 0x15;
    resonance: 21, LEVEL, 0x16;
    filter_eg1_amount: 22, AMOUNT, 0x17;
    filter_velocity: 23, AMOUNT, 0x22;
    filter_key_track: 24, AMOUNT, 0x18;
    level: 25, LEVEL, 0x19;
    pan: 26, LEVEL, 0x1A;
    amp_by_gate: 27 & 0x40, Flag, 0x1B;
    distortion: 27 & 0x01, Flag, 0x1C;
    amp_velocity: 28, AMOUNT, 0x27;
    amp_key_track: 29, AMOUNT, 0x1D;
    eg1_attack: 30, LEVEL, 0x1E;
    eg1_decay: 31, LEVEL, 0x1F;
    eg1_sustain: 32, LEVEL, 0x20;
    eg1_release: 33, LEVEL, 0x21;
    eg2_attack: 34, LEVEL, 0x23;
    eg2_decay: 35, LEVEL, 0x24;
    eg2_sustain: 36, LEVEL, 0x25;
    eg2_release: 37, LEVEL, 0x26;
    lfo1_wave: 38 & 0x03, LFO1_WAVE, 0x28;
    lfo1_key_sync: 38 & 0x30, KEY_SYNC, 0x2C;
    lfo1_rate: 39, LEVEL, 0x29;
    lfo1_sync: 40 & 0x80, Flag, 0x2B;
    lfo1_note: 40 & 0x1F, LFO_NOTE, 0x2A;
    lfo2_wave: 41 & 0x03, LFO2_WAVE, 0x2D;
    lfo2_key_sync: 41 & 0x30, KEY_SYNC, 0x31;
    lfo2_rate: 42, LEVEL, 0x2E;
    lfo2_sync: 43 & 0x80, Flag, 0x30;
    lfo2_note: 43 & 0x1F, LFO_NOTE, 0x2F;
    patch1_source: 44 & 0x0F, SOURCE, 0x32;
    patch1_destination: 44 & 0xF0, DESTINATION, 0x33;
    patch1_amount: 45, AMOUNT, 0x34;
    patch2_source: 46 & 0x0F, SOURCE, 0x35;
    patch2_destination: 46 & 0xF0, DESTINATION, 0x36;
    patch2_amount: 47, AMOUNT, 0x37;
    patch3_source: 48 & 0x0F, SOURCE, 0x38;
    patch3_destination: 48 & 0xF0, DESTINATION, 0x39;
    patch3_amount: 49, AMOUNT, 0x3A;
    patch4_source: 50 & 0x0F, SOURCE, 0x3B;
    patch4_destination: 50 & 0xF0, DESTINATION, 0x3C;
    patch4_amount: 51, AMOUNT, 0x3D;
    sequencer_on: 52 & 0x80, Flag, 0x40;
    sequencer_loop: 52 & 0x40, Flag, 0x43;
    sequencer_resolution: 52 & 0x1F, STEP_NOTE, 0x45;
    sequencer_last_step: 53 & 0xF0, Plain(0, 15), 0x41;
    sequencer_direction: 53 & 0x0C, Choice(&["forward", "reverse", "alt1", "alt2"]), 0x42;
    sequencer_key_sync: 53 & 0x03, KEY_SYNC, 0x44;
    row1_target: 54, TARGET, 0x46;
    row1_motion: 55 & 0x01, MOTION, 0x47;
    row1_steps[16]: 56, AMOUNT, 0x48;
    row2_target: 72, TARGET, 0x58;
    row2_motion: 73 & 0x01, MOTION, 0x59;
    row2_steps[16]: 74, AMOUNT, 0x5A;
    row3_target: 90, TARGET, 0x6A;
    row3_motion: 91 & 0x01, MOTION, 0x6B;
    row3_steps[16]: 92, AMOUNT, 0x6C;
};

pub(super) const VOCODER: &[Row] = rows! {
    midi_channel: 0, Signed(-1, 15), 0x03;
    assign: 1 & 0xC0, ASSIGN, 0x00;
    eg2_reset: 1 & 0x20, Flag;
    eg1_reset: 1 & 0x10, Flag;
    multi_trigger: 1 & 0x08, Flag, 0x01;
    priority: 1 & 0x03, PRIORITY;
    unison_detune: 2, Plain(0, 99), 0x02;
    tune: 3, Centred(50), 0x09;
    bend_range: 4, Centred(12), 0x0C;
    transpose: 5, Centred(24), 0x08;
    vibrato: 6, AMOUNT, 0x0A;
    osc1_wave: 7, OSC1_WAVE, 0x10;
    osc1_control1: 8, LEVEL, 0x11;
    osc1_control2: 9, LEVEL, 0x12;
    dwgs_wave: 10, Plain(0, 63), 0x13;
    hpf_gate: 12 & 0x01, Flag, 0x1E;
    portamento: 14, LEVEL, 0x0B;
    osc1_level: 15, LEVEL, 0x18;
    instrument_level: 16, LEVEL, 0x19;
    noise_level: 17, LEVEL, 0x1A;
    hpf_level: 18, LEVEL, 0x1B;
    gate_sense: 19, LEVEL, 0x1C;
    threshold: 20, LEVEL, 0x1D;
    formant_shift: 21, Choice(&["none", "up1", "up2", "down1", "down2"]), 0x20;
    cutoff: 22, AMOUNT, 0x21;
    resonance: 23, LEVEL, 0x22;
    mod_source: 24, Plain(0, 7), 0x23;
    mod_amount: 25, AMOUNT, 0x24;
    follower_sense: 26, LEVEL, 0x25;
    level: 27, LEVEL, 0x28;
    direct_level: 28, LEVEL, 0x29;
    distortion: 29 & 0x01, Flag, 0x2A;
    amp_velocity: 30, AMOUNT, 0x2B;
    amp_key_track: 31, AMOUNT, 0x2C;
    eg1_attack: 32, LEVEL, 0x34;
    eg1_decay: 33, LEVEL, 0x35;
    eg1_sustain: 34, LEVEL, 0x36;
    eg1_release: 35, LEVEL, 0x37;
    eg2_attack: 36, LEVEL, 0x30;
    eg2_decay: 37, LEVEL, 0x31;
    eg2_sustain: 38, LEVEL, 0x32;
    eg2_release: 39, LEVEL, 0x33;
    lfo1_wave: 40 & 0x03, LFO1_WAVE, 0x38;
    lfo1_key_sync: 40 & 0x30, KEY_SYNC, 0x3C;
    lfo1_rate: 41, LEVEL, 0x39;
    lfo1_sync: 42 & 0x80, Flag, 0x3B;
    lfo1_note: 42 & 0x1F, LFO_NOTE, 0x3A;
    lfo2_wave: 43 & 0x03, LFO2_WAVE, 0x40;
    lfo2_key_sync: 43 & 0x30, KEY_SYNC, 0x44;
    lfo2_rate: 44, LEVEL, 0x41;
    lfo2_sync: 45 & 0x80, Flag, 0x43;
    lfo2_note: 45 & 0x1F, LFO_NOTE, 0x42;
    band_levels[16]: 46, LEVEL, 0x50;
    band_pans[16]: 62, Plain(1, 127), 0x60;
};

pub(super) const GLOBAL: &[Row] = rows! {
    tune: 0, Signed(-100, 100);
    transpose: 1, Signed(-12, 12);
    position: 2 & 0x01, Choice(&["after_keyboard", "before_tone_generator"]);
    fixed_velocity: 3, Plain(1, 127);
    velocity_curve: 4, Plain(0, 8);
    page_jump: 5 & 0x08, Flag;
    local_control: 5 & 0x04, Flag;
    page_memory: 5 & 0x02, Flag;
    memory_protect: 5 & 0x01, Flag;
    switch_reversed: 6 & 0x80, Flag;
    switch_latch: 6 & 0x40, Flag;
    switch_job: 6 & 0x0F, SWITCH_JOB;
    pedal_job: 7 & 0x07, PEDAL_JOB;
    clock: 8 & 0x03, Choice(&["internal", "external", "auto"]);
    midi_channel: 9 & 0x0F, Plain(0, 15);
    sync_controller: 10, CONTROLLER;
    timbre_controller: 11, CONTROLLER;
    midi1_source: 14, Plain(0, 97);
    midi2_source: 15, Plain(0, 97);
    sysex_on: 16 & 0x80, Flag;
    notes_received: 16 & 0x03, Choice(&["all", "even", "odd"]);
    bend_on: 17 & 0x40, Flag;
    control_change_on: 17 & 0x04, Flag;
    program_change_on: 17 & 0x01, Flag;
    cc_portamento: 18, CONTROLLER;
    cc_osc1_wave: 19, CONTROLLER;
    cc_osc1_control1: 20, CONTROLLER;
    cc_osc1_control2: 21, CONTROLLER;
    cc_osc2_wave: 22, CONTROLLER;
    cc_osc2_modulation: 23, CONTROLLER;
    cc_osc2_semitone: 24, CONTROLLER;
    cc_osc2_tune: 25, CONTROLLER;
    cc_osc1_level: 26, CONTROLLER;
    cc_osc2_level: 27, CONTROLLER;
    cc_noise_level: 28, CONTROLLER;
    cc_filter_type: 29, CONTROLLER;
    cc_cutoff: 30, CONTROLLER;
    cc_resonance: 31, CONTROLLER;
    cc_filter_eg1_amount: 32, CONTROLLER;
    cc_filter_key_track: 33, CONTROLLER;
    cc_level: 34, CONTROLLER;
    cc_pan: 35, CONTROLLER;
    cc_amp_by_gate: 36, CONTROLLER;
    cc_distortion: 37, CONTROLLER;
    cc_eg1_attack: 38, CONTROLLER;
    cc_eg1_decay: 39, CONTROLLER;
    cc_eg1_sustain: 40, CONTROLLER;
    cc_eg1_release: 41, CONTROLLER;
    cc_eg2_attack: 42, CONTROLLER;
    cc_eg2_decay: 43, CONTROLLER;
    cc_eg2_sustain: 44, CONTROLLER;
    cc_eg2_release: 45, CONTROLLER;
    cc_lfo1_wave: 46, CONTROLLER;
    cc_lfo1_rate: 47, CONTROLLER;
    cc_lfo2_wave: 48, CONTROLLER;
    cc_lfo2_rate: 49, CONTROLLER;
    cc_patch1_amount: 50, CONTROLLER;
    cc_patch2_amount: 51, CONTROLLER;
    cc_patch3_amount: 52, CONTROLLER;
    cc_patch4_amount: 53, CONTROLLER;
    cc_sequencer_on: 54, CONTROLLER;
    cc_mod_speed: 55, CONTROLLER;
    cc_mod_depth: 56, CONTROLLER;
    cc_delay_time: 57, CONTROLLER;
    cc_delay_depth: 58, CONTROLLER;
    cc_spare: 59, CONTROLLER;
    user_scale[12]: 60, Signed(-100, 100);
    program_map[128]: 72, Signed(-1, 127);
};
