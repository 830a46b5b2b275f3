//! Instrument types and subtypes, by the keys that GMBoop uses.

use crate::choice::choice;

choice! {
    /// An instrument's family. After `Unknown`, each covers eight General MIDI programs.
    Kind {
        Unknown = "unknown", Piano = "piano", ChromaticPercussion = "chromatic_percussion",
        Organ = "organ", Guitar = "guitar", Bass = "bass", Strings = "strings",
        Ensemble = "ensemble", Brass = "brass", Reed = "reed", Pipe = "pipe",
        SynthLead = "synth_lead", SynthPad = "synth_pad", SynthEffects = "synth_effects",
        Ethnic = "ethnic", Drums = "drums", SoundEffects = "sound_effects",
    }
}

/// Each family's subtypes, from 1.
const SUBTYPES: [&str; 17] = [
    "",
    "acoustic_grand bright_acoustic electric_grand honky_tonk electric_piano_1 electric_piano_2 \
     harpsichord clavinet",
    "celesta glockenspiel music_box vibraphone marimba xylophone tubular_bells dulcimer",
    "drawbar percussive_organ rock_organ church_organ reed_organ accordion harmonica \
     tango_accordion",
    "nylon steel jazz clean muted overdrive distortion harmonics",
    "acoustic finger pick fretless slap_1 slap_2 synth_bass_1 synth_bass_2",
    "violin viola cello contrabass tremolo pizzicato harp timpani",
    "string_ensemble_1 string_ensemble_2 synth_strings_1 synth_strings_2 choir_aahs voice_oohs \
     synth_voice orchestra_hit",
    "trumpet trombone tuba muted_trumpet french_horn brass_section synth_brass_1 synth_brass_2",
    "soprano_sax alto_sax tenor_sax baritone_sax oboe english_horn bassoon clarinet",
    "piccolo flute recorder pan_flute bottle shakuhachi whistle ocarina",
    "square sawtooth calliope chiff charang voice_lead fifths bass_lead",
    "new_age warm polysynth choir bowed metallic halo sweep",
    "rain soundtrack crystal atmosphere brightness goblins echoes sci_fi",
    "sitar banjo shamisen koto kalimba bagpipe fiddle shanai",
    "tinkle_bell agogo steel_drums woodblock taiko melodic_tom synth_drum reverse_cymbal \
     standard_kit jazz_kit electronic_kit brush_kit orchestra_kit",
    "guitar_fret breath seashore bird telephone helicopter applause gunshot",
];

impl Kind {
    /// Whether a host asks this family for block 7.
    pub fn has_strings(self) -> bool {
        matches!(
            self,
            Self::Guitar | Self::Bass | Self::Strings | Self::Ethnic
        )
    }

    /// The key of a subtype of this family. Subtype 0 is unspecified, and has none.
    pub fn subtype_name(self, subtype: u8) -> Option<&'static str> {
        self.subtypes().nth(usize::from(subtype.checked_sub(1)?))
    }

    /// The reverse of [`subtype_name`](Self::subtype_name).
    pub fn subtype_named(self, name: &str) -> Option<u8> {
        let index = self.subtypes().position(|known| known == name)?;
        Some(index as u8 + 1)
    }

    fn subtypes(self) -> impl Iterator<Item = &'static str> {
        let keys = SUBTYPES.get(usize::from(u8::from(self)));
        keys.unwrap_or(&"").split_ascii_whitespace()
    }
}
