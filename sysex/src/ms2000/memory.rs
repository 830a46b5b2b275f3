//! A program and the global settings, with every byte as it came.

use super::{Field, Nrpn, Section};
use crate::Error;

/// The number of programs in a bank, A01 to H16.
pub const PROGRAMS: usize = 128;
/// The number of characters in a program's name.
pub const NAME_LEN: usize = 12;

/// One sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Program(pub [u8; Self::LEN]);

/// A plain sawtooth with the filter open and no effects, called `INIT Program`.
impl Default for Program {
    fn default() -> Self {
        let mut program = Self([0; Self::LEN]);
        program.0[..NAME_LEN].copy_from_slice(b"INIT Program");
        for field in program.fields() {
            let value = match field.key() {
                "tempo" => 120,
                "midi_channel" => -1,
                "voice_share" | "assign" | "arp_resolution" => 1,
                "bend_range" => 2,
                "split_point" => 60,
                "pan" => 64,
                "arp_gate" => 80,
                "osc1_level" | "cutoff" | "level" | "eg1_sustain" | "eg2_sustain" => 127,
                _ => 0,
            };
            program.set(field, value).expect("the values are in range");
        }
        program
    }
}

impl Program {
    /// Its length in memory.
    pub const LEN: usize = 254;

    /// The name, without the spaces that pad it. A good one is ASCII.
    pub fn name(&self) -> &[u8] {
        let last = self.0[..NAME_LEN].iter().rposition(|byte| *byte != b' ');
        &self.0[..last.map_or(0, |last| last + 1)]
    }

    /// Sets the name: up to 12 characters of printable ASCII.
    pub fn set_name(&mut self, name: &str) -> Result<(), Error> {
        if name.len() > NAME_LEN || !name.bytes().all(is_letter) {
            return Err(Error::Invalid("name"));
        }
        self.0[..NAME_LEN].fill(b' ');
        self.0[..name.len()].copy_from_slice(name.as_bytes());
        Ok(())
    }

    /// The sections that it has in its mode.
    pub fn sections(&self) -> &'static [Section] {
        const VOCODER_MODE: u8 = 0x30;
        match self.0[16] & VOCODER_MODE {
            VOCODER_MODE => &[Section::Common, Section::Vocoder],
            _ => &[Section::Common, Section::Timbre1, Section::Timbre2],
        }
    }

    /// The fields that it has in its mode.
    pub fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        self.sections().iter().flat_map(|section| section.fields())
    }

    /// The value of `field`.
    pub fn get(&self, field: Field) -> i32 {
        field.read(&self.0)
    }

    /// Sets a field that it has in its mode, to a value that the synth allows.
    pub fn set(&mut self, field: Field, value: i32) -> Result<(), Error> {
        if !self.sections().contains(&field.section()) || !field.range().contains(&value) {
            return Err(Error::Invalid(field.key()));
        }
        field.write(&mut self.0, value)
    }

    /// Whether the name and every field are as the synth allows.
    pub fn is_in_range(&self) -> bool {
        let mut fields = self.fields();
        self.name().iter().copied().all(is_letter)
            && fields.all(|field| field.range().contains(&self.get(field)))
    }

    /// Carries out a parameter change. The numbers 0 to 11 are the letters of the name.
    pub fn change(&mut self, number: u16, value: i16) -> Result<(), Error> {
        if let Some(letter) = self.0[..NAME_LEN].get_mut(usize::from(number)) {
            let typed = u8::try_from(value).ok().filter(|byte| is_letter(*byte));
            *letter = typed.ok_or(Error::Invalid("name"))?;
            return Ok(());
        }
        let field = Field::numbered(number).ok_or(Error::Invalid("parameter number"))?;
        self.set(field, value.into())
    }

    /// Carries out an NRPN, as the synth does while its first timbre is selected.
    pub fn enter(&mut self, number: u16, data: u8) -> Result<(), Error> {
        let mut fields = self.fields().filter_map(|it| Some((it, Nrpn::of(it)?)));
        let found = fields.find(|(_, nrpn)| nrpn.number() == number);
        let (field, nrpn) = found.ok_or(Error::Invalid("NRPN"))?;
        let reach = match field.key() {
            "row1_steps" => self.step_reach("timbre1.row1_target"),
            "row2_steps" => self.step_reach("timbre1.row2_target"),
            _ => 63,
        };
        let scaled = nrpn.value(data) * reach;
        self.set(field, (scaled + 31 * scaled.signum()) / 63)
    }

    /// How far the steps of a sequencer row go, which depends on what the row moves.
    fn step_reach(&self, target: &str) -> i32 {
        match Field::named(target).and_then(|field| field.name_of(self.get(field))) {
            Some("pitch" | "osc2_semitone") => 24,
            Some("step_length") => 6,
            _ => 63,
        }
    }
}

fn is_letter(byte: u8) -> bool {
    (0x20..0x80).contains(&byte)
}

/// The global settings. Their fields are those of [`Section::Global`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Global(pub [u8; Self::LEN]);

impl Global {
    /// Their length in memory.
    pub const LEN: usize = 200;
}
