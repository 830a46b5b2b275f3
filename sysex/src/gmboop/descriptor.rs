//! Version 2's JSON descriptor, written afresh for each piece so that it needs no memory.

use core::fmt::{self, Display, Formatter, Write};

use super::{CHUNK_LEN, Capabilities, Device, Kind, Message, Strings};

/// A device's descriptor. It prints as its JSON.
pub(super) struct Descriptor<'a> {
    device: &'a Device<'a>,
    /// A hash of the content: hosts only compare revisions, and a hash outlives a power cut.
    pub revision: u32,
}

impl<'a> Descriptor<'a> {
    pub fn of(device: &'a Device<'a>) -> Self {
        let mut descriptor = Self {
            device,
            revision: 0,
        };
        // 32-bit FNV-1a.
        let mut hash = 0x811C_9DC5_u32;
        descriptor.each_byte(|byte| hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
        descriptor.revision = hash >> 1;
        descriptor
    }

    pub fn len(&self) -> usize {
        let mut len = 0;
        self.each_byte(|_| len += 1);
        len
    }

    pub fn chunk(&self, index: u16) -> Option<Message> {
        let mut text = heapless::String::new();
        let mut len = 0;
        self.each_byte(|byte| {
            if len / CHUNK_LEN == usize::from(index) {
                // The test above admits exactly as many bytes as there is room for.
                let _ = text.push(char::from(byte));
            }
            len += 1;
        });
        let total = len.div_ceil(CHUNK_LEN) as u16;
        (index < total).then_some(Message::Descriptor { total, index, text })
    }

    fn each_byte(&self, visit: impl FnMut(u8)) {
        struct Visitor<F>(F);
        impl<F: FnMut(u8)> Write for Visitor<F> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                text.bytes().for_each(&mut self.0);
                Ok(())
            }
        }
        // The visitor never fails.
        let _ = write!(Visitor(visit), "{self}");
    }
}

impl Display for Descriptor<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (revision, name) = (self.revision, Quoted(self.device.name));
        write!(out, r#"{{"gmb_descriptor":2,"revision":{revision},"#)?;
        write!(out, r#""device":{{"name":{name},"model":{name}}},"#)?;
        out.write_str(r#""instruments":["#)?;
        for (index, instrument) in self.device.instruments.iter().take(16).enumerate() {
            out.write_str(if index == 0 { "{" } else { ",{" })?;
            write_capabilities(out, &instrument.capabilities)?;
            if let Some(strings) = &instrument.strings {
                write_strings(out, strings)?;
            }
            out.write_str("}")?;
        }
        out.write_str("]}")
    }
}

fn write_capabilities(out: &mut Formatter, it: &Capabilities) -> fmt::Result {
    let (channel, name) = (it.channel, Quoted(&it.name));
    write!(
        out,
        r#""channel":{channel},"configured":true,"name":{name}"#
    )?;
    if it.program != 127 || it.kind == Kind::SoundEffects {
        write!(out, r#","gm_program":{}"#, it.program)?;
    }
    if let Some(kind) = it.kind.name().filter(|_| it.kind != Kind::Unknown) {
        write!(out, r#","type":"{kind}""#)?;
    }
    if let Some(subtype) = it.kind.subtype_name(it.subtype) {
        write!(out, r#","subtype":"{subtype}""#)?;
    }
    out.write_str(r#","notes":{"mode":"#)?;
    match it.discrete {
        true => write!(out, r#""discrete","list":{}}}"#, List(&it.notes))?,
        false => write!(out, r#""range","min":{},"max":{}}}"#, it.lowest, it.highest)?,
    }
    write!(out, r#","polyphony":{{"max":{}}}"#, it.polyphony)?;
    write!(out, r#","expression":{{"cc":{}}}"#, List(&it.controllers))
}

fn write_strings(out: &mut Formatter, it: &Strings) -> fmt::Result {
    let (count, frets) = (it.tuning.len(), it.frets);
    out.write_str(r#","physical":{"family":"strings","#)?;
    write!(out, r#""string_count":{count},"fret_count":{frets},"#)?;
    write!(out, r#""fretless":{},"capo":{},"#, it.fretless, it.capo)?;
    write!(out, r#""tuning":{}"#, List(&it.tuning))?;
    if it.selects_by_controller {
        let (string, fret) = (it.string_controller, it.fret_controller);
        out.write_str(r#","selection":{"mode":"hybrid","#)?;
        write!(out, r#""cc_string":{string},"cc_fret":{fret}}}"#)?;
    }
    out.write_str("}")
}

/// A JSON string in ASCII.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_char('"')?;
        for unit in self.0.encode_utf16() {
            match u8::try_from(unit) {
                Ok(plain @ b' '..=b'~') if plain != b'"' && plain != b'\\' => {
                    out.write_char(plain.into())?;
                }
                _ => write!(out, "\\u{unit:04x}")?,
            }
        }
        out.write_char('"')
    }
}

/// A JSON array of numbers.
struct List<'a>(&'a [u8]);

impl Display for List<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_char('[')?;
        for (index, number) in self.0.iter().enumerate() {
            write!(out, "{}{number}", if index == 0 { "" } else { "," })?;
        }
        out.write_char(']')
    }
}
