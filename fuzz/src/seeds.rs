//! Sound inputs for each target, from the project's own examples and fixtures.

use std::fs;
use std::path::Path;

use stomprack_devices::ms2000::Memory;
use stomprack_dsp::convolver::Ir;
use stomprack_files::midi::{self, Event, Time};
use stomprack_files::{messages, model};
use stomprack_firmware::store::Store;
use stomprack_sysex::gmboop::{Device, Instrument, Message, Protocol, Strings};
use stomprack_sysex::ms2000::{Global, Program};
use stomprack_sysex::pedal::Bundle;
use vmidi::{Mode, Word};

use crate::stored::{FLASH_BYTES, RECORD_GAP};
use crate::{file_of, nowhere};

type Seeds = Vec<Vec<u8>>;

/// Notes with running status, an NRPN, a clock within a SysEx, and a song position.
const STREAM: &[u8] = b"\x90\x3C\x40\x3E\x40\xB0\x63\x01\x62\x02\x06\x40\x26\x01\xC0\x02\
    \xF0\x7E\x7F\xF8\x06\x01\xF7\xF2\x01\x02";

/// The file at `path` in the project, or those in that folder that end in `extension`.
fn found(path: &str, extension: &str) -> Seeds {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path);
    let mut paths = match fs::read_dir(&path) {
        Ok(entries) => entries.map(|entry| entry.unwrap().path()).collect(),
        Err(_) => vec![path],
    };
    paths.retain(|path| path.extension().is_some_and(|it| it == extension));
    paths.sort();
    assert!(!paths.is_empty());
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

fn events(file: &[u8]) -> Vec<Event> {
    midi::parse(nowhere(), file).unwrap().events
}

/// Each message of a file of hex text, by itself.
fn each_of(path: &str) -> Seeds {
    let events = events(&found(path, "hex")[0]);
    events.iter().map(|event| event.bytes().into()).collect()
}

pub fn patch() -> Seeds {
    [
        found("files/presets", "toml"),
        found("examples/patches", "toml"),
        found("files/tests/it/version-1.toml", "toml"),
        found("tests/fixtures/version-2/patch.toml", "toml"),
    ]
    .concat()
}

pub fn rack() -> Seeds {
    let mut seeds = [
        found("examples", "toml"),
        found("rack/tests/fixtures", "toml"),
        found("tests/fixtures/version-2/rack.toml", "toml"),
    ]
    .concat();
    for kind in stomprack_rack::modules::ALL {
        let knobs = kind.knobs.iter();
        let knobs = knobs.map(|it| format!("{} = '{}'\n", it.key, it.show_exactly(it.default)));
        let settings = kind.settings.iter();
        let settings = settings.map(|it| format!("{} = '{}'\n", it.key, it.default));
        let keys: String = knobs.chain(settings).collect();
        seeds.push(format!("[[module]]\ntype = '{}'\n{keys}", kind.key).into());
    }
    seeds
}

pub fn export() -> Seeds {
    found("tests/fixtures/version-1", "stomprack")
}

pub fn model() -> Seeds {
    let typed = [
        found("fuzz/seeds", "json"),
        found("plugin/tests/data", "nam"),
    ]
    .concat();
    let stored = |file: &Vec<u8>| model::parse(file, nowhere()).unwrap().model.to_bytes();
    [typed.iter().map(stored).collect(), typed].concat()
}

pub fn audio() -> Seeds {
    let samples: Vec<u8> = (0..96).map(|byte| byte * 2 % 61).collect();
    let chunk = |name: &[u8], size: fn(u32) -> [u8; 4], body: &[u8]| {
        [name, &size(body.len() as u32), body].concat()
    };
    let wav = |[tag, channels, block, bits]: [u16; 4]| {
        let fields = [tag, channels, 44_100, 0, 0, 0, block, bits].map(u16::to_le_bytes);
        let format = chunk(b"fmt ", u32::to_le_bytes, fields.as_flattened());
        let data = chunk(b"data", u32::to_le_bytes, &samples);
        let body = [b"WAVE", &format[..], &data].concat();
        chunk(b"RIFF", u32::to_le_bytes, &body)
    };
    let aiff = |compression: &[u8; 4]| {
        // One channel of 24 frames, with 16 bits, at 48 kHz.
        let shape = b"\0\x01\0\0\0\x18\0\x10\x40\x0E\xBB\x80\0\0\0\0\0\0";
        let common = chunk(
            b"COMM",
            u32::to_be_bytes,
            &[shape, &compression[..]].concat(),
        );
        let sound = chunk(b"SSND", u32::to_be_bytes, &[&[0; 8], &samples[..]].concat());
        let body = [b"AIFC", &common[..], &sound].concat();
        chunk(b"FORM", u32::to_be_bytes, &body)
    };
    let wavs = [
        [1, 1, 1, 8],
        [1, 2, 4, 16],
        [1, 1, 4, 24],
        [3, 1, 4, 32],
        [6, 1, 1, 8],
        [2, 1, 32, 4],
        [0x11, 1, 32, 4],
    ];
    let written = file_of(&[], ".wav");
    let mut writer = stomprack_files::audio::Writer::create(written.path(), 96_000, 1).unwrap();
    writer.write(&[0.5, -0.25, 0.125]).unwrap();
    writer.finish().unwrap();
    let mut seeds = vec![
        fs::read(written.path()).unwrap(),
        Ir::new(vec![0.5, -0.25]).unwrap().to_bytes(),
    ];
    seeds.extend(wavs.map(wav));
    seeds.extend([b"NONE", b"sowt", b"fl32", b"ulaw"].map(aiff));
    seeds.extend([found("fuzz/seeds", "flac"), found("fuzz/seeds", "mp3")].concat());
    seeds
}

pub fn messages() -> Seeds {
    let dumps = [pedal(), gmboop(), stegosaurus(), ms2000(), universal()].concat();
    let json = |dump: &Vec<u8>| {
        let object = messages::to_json(vmidi::Message::parse(dump)?).ok()?;
        serde_json::to_vec(&object).ok()
    };
    let mut seeds: Seeds = dumps.iter().filter_map(json).collect();
    let mut events = Vec::new();
    vmidi::Parser::new([0; 64]).feed(STREAM, |message| {
        events.extend(Event::new(
            Time::from_frame(events.len() as u64, 1),
            message,
        ));
    });
    for extension in [".mid", ".syx", ".hex"] {
        let file = file_of(&[], extension);
        midi::write(file.path(), &events, 48_000).unwrap();
        seeds.push(fs::read(file.path()).unwrap());
    }
    seeds.push(b"00000000: f07e 7f06 01f7  .~....\n".into());
    seeds.extend(found("examples/stegosaurus", "hex"));
    seeds
}

pub fn flash() -> Seeds {
    let mut seeds = found("firmware/tests/it", "bin");
    let mut image = seeds[0].clone();
    image.resize(FLASH_BYTES, 0xFF);
    let (_, contents) = Store::open(&mut image).unwrap();
    let (mut first, mut second) = ([0; Bundle::MAX_BYTES], [0; Bundle::MAX_BYTES]);
    let patch = contents.state().unwrap().patch.to_bundle(&mut first);
    let setup = contents.setup().unwrap().to_bundle(&mut second);
    let (patch, setup) = (patch.unwrap().as_bytes(), setup.unwrap().as_bytes());
    let upload = [1_u32, 0x8000, 20, 0].map(u32::to_le_bytes);
    let records = [
        [&[3, 0], patch].concat(),
        [&[128, 0, 3, 1], patch].concat(),
        [&[129, 0], setup].concat(),
        [&[0, 1], upload.as_flattened(), b"\x01Cab"].concat(),
    ];
    seeds.push(records.join(&RECORD_GAP[..]));
    seeds.extend(records);
    seeds
}

pub fn state() -> Seeds {
    [
        found("plugin/tests/data", "state"),
        found("vcv/tests/data", "json"),
        vec![stomprack_plugin::State::default().to_bytes()],
    ]
    .concat()
}

pub fn backup() -> Seeds {
    [found("tests/it", "syx"), dumps(3)].concat()
}

/// The SysEx that loads each of the first factory presets.
fn dumps(count: usize) -> Seeds {
    let bank = stomprack_files::patch::factory_bank();
    let dump = |patch| stomprack_files::patch::to_sysex(patch).concat();
    bank.iter().flatten().take(count).map(dump).collect()
}

pub fn pedal() -> Seeds {
    let stock: [&[u8]; 6] = [
        b"\xF0\x7D\x03\x12\xF7",
        b"\xF0\x7D\x03\x32\xF7",
        b"\xF0\x7D\x03\x22\x00\x01\xF7\xF0\x7D\x03\x20\x00\x01\x40\xF7",
        b"\xF0\x7D\x21\x00\x01\xF7",
        b"\xF0\x7D\x03\x23\x01\x00\x7F\xF7",
        b"\xF0\x7D\x03\x25\x01\x40\x40\xF7",
    ];
    let own = each_of("files/src/messages/version-1.hex");
    let played = vec![[stock[2], STREAM].concat()];
    [own, dumps(8), stock.map(Vec::from).into(), played].concat()
}

pub fn gmboop() -> Seeds {
    let instruments = &[Instrument {
        strings: Some(Strings::default()),
        ..Instrument::default()
    }];
    let requests = [
        Message::IdentityRequest,
        Message::InstrumentsRequest,
        Message::CapabilitiesRequest { channel: 0 },
        Message::StringsRequest { channel: 0 },
        Message::DescriptorRequest { index: 0 },
        Message::DescriptorRequest { index: 1 },
    ];
    let mut seeds = found("fuzz/seeds", "descriptor");
    for protocol in [Protocol::Version1, Protocol::Version2] {
        let device = Device {
            protocol,
            id: 7,
            name: "Robot",
            firmware: [1, 0, 0],
            instruments,
        };
        let replies = requests.iter().filter_map(|request| {
            let mut sysex = Vec::new();
            device.answer(request)?.encode(&mut sysex);
            Some(sysex)
        });
        let replies: Seeds = replies.collect();
        seeds.push(replies.concat());
        seeds.extend(replies);
    }
    seeds
}

pub fn stegosaurus() -> Seeds {
    let bodies: [&[u8]; 6] = [
        b"\0\0\0\x01\x01\x01\0\x01\x07\x7F\0",
        b"\0\x01\0\x01",
        b"\0\x02\0\x05",
        b"\0\x03\0",
        b"\0\x04\0",
        b"\x01\x03\0\x05junk",
    ];
    let messages = bodies.map(|body| [b"\xF0\0SM\x01\0", body, b"\xF7"].concat());
    [
        found("devices/tests/it/version-1.toml", "toml"),
        found("examples/stegosaurus/feet.toml", "toml"),
        vec![messages.concat()],
        messages.into(),
    ]
    .concat()
}

pub fn ms2000() -> Seeds {
    let global = Memory {
        global: Some(Global([0; Global::LEN])),
        ..Memory::default()
    };
    let bank = Memory {
        programs: vec![Program::default(); 2],
        ..Memory::default()
    };
    let dumps = [Memory::single(0, Program::default()), global, bank];
    let mut seeds = dumps.map(|it| it.to_event(Time::ZERO).bytes().to_vec());
    // A bank that is cut short is salvaged.
    seeds[2].truncate(700);
    let change = b"\xF0\x42\x30\x58\x41\x01\x00\x05\x00\xF7".into();
    [seeds.into(), vec![change]].concat()
}

pub fn universal() -> Seeds {
    let messages: [&[u8]; 5] = [
        b"\xF0\x7E\x7F\x06\x01\xF7",
        b"\xF0\x7E\x00\x06\x02\x42\x58\x00\x01\x00\x01\x02\x03\x04\xF7",
        b"\xF0\x7F\x7F\x04\x01\x00\x40\xF7",
        b"\xF0\x7F\x7F\x01\x01\x21\x02\x03\x04\xF7",
        b"\xF0\x7F\x7F\x06\x02\xF7",
    ];
    messages.map(Vec::from).into()
}

pub fn midi() -> Seeds {
    let packets = b"\x09\x90\x3C\x40\x04\xF0\x7E\x7F\x0F\xF8\0\0\x07\x06\x01\xF7";
    vec![STREAM.into(), packets.into()]
}

pub fn vmidi() -> Seeds {
    let words = [
        [0x90, 60, 64],
        [0xF0, 0x7E, 0x7F],
        [0xF8, 0, 0],
        [6, 1, 0xF7],
    ];
    let floats = |mode| words.map(|word| Word(word).to_sample(mode).to_le_bytes());
    let [raw, scaled] = [Mode::Raw, Mode::Scaled].map(floats);
    vec![words.concat(), raw.concat(), scaled.concat()]
}
